//! The drift of the Jacobi variables along the true trajectory.

use super::Figure;
use super::curve_panels::CurvePanels;
use super::timeline::{PlottedQuantity, TimeCurve, Timeline, axis_around_peaks, figure_data};
use crate::comparison::Study;
use crate::comparison::nominal::JacobiChange;
use crate::report::Topic;
use crate::report::plot::{Sheet, Tiles};

const CAPTION: &str = "Change of the Jacobi-type variables along the reference, after each order’s inverse map. An exact theory would keep them constant, so this is what the order does not absorb. N₀ is constant in the true motion, and is not shown. A ragged curve has reached the rounding of f64.";

const EQUATORIAL_NOTE: &str = "The orbit starts on the equator, so Θ₀ is left out too, and only the longitude of the pericentre is defined.";

/// The figure `jacobi-drift`, with a panel for each variable, if any theory has such variables.
pub(super) fn figure(study: &Study, sheet: Sheet) -> Option<Figure> {
    let is_equatorial = study.nominal.drifts.first()?.is_equatorial;
    let variables = drifting_variables(study, is_equatorial);

    let timeline = Timeline::new(study, CurvePanels::single(study.case()), sheet);
    let mut canvas = timeline.new_canvas(&variables[0].curves, None);
    let mut tiles = Tiles::paired(sheet, canvas.legend_bottom, variables.len());
    tiles.panel_height = sheet.wide_or_narrow(160.0, 112.0);
    for (index, variable) in variables.iter().enumerate() {
        let mut y = axis_around_peaks(&variable.label, variable.peaks(), tiles.most_y_labels());
        if !variable.peaks().any(|peak| peak > 0.0) {
            y.ticks.clear();
        }
        timeline.draw_panel(&mut canvas, &tiles, index, y, &variable.all_curves(), None);
    }

    let figure = Figure::new("jacobi-drift", Topic::Checks, CAPTION, figure_data(&variables), canvas);
    Some(figure.with_notes(is_equatorial.then_some(EQUATORIAL_NOTE)).folded())
}

/// The change of each variable that is defined on this orbit, and is not constant in the true motion.
fn drifting_variables<'a>(study: &'a Study, is_equatorial: bool) -> Vec<PlottedQuantity<'a>> {
    let variable = |key, label, read| PlottedQuantity::new(key, label, drift_curves(study, read));
    let apse_label = if is_equatorial { "|Δ(Q_{Θ} ± Q_{N})| (rad)" } else { "|ΔQ_{Θ}| (rad)" };

    let mut variables = vec![
        variable("q_k_s", "|ΔQ_{K} − Δt| (s)", |change| change.q_k),
        variable("q_theta_rad", apse_label, |change| change.q_theta),
    ];
    if !is_equatorial {
        variables.push(variable("q_n_rad", "|ΔQ_{N}| (rad)", |change| change.q_n));
    }
    variables.push(variable("k0_km2_s2", "|ΔK₀| (km²/s²)", |change| change.k0));
    if !is_equatorial {
        variables.push(variable("theta0_km2_s", "|ΔΘ₀| (km²/s)", |change| change.theta0));
    }
    variables
}

/// For each theory, the size of the change in the one variable that `read` picks.
fn drift_curves<'a>(study: &'a Study, read: fn(JacobiChange) -> f64) -> Vec<TimeCurve<'a>> {
    let track = &study.nominal.tracks[0];
    let mut curves = Vec::new();
    for drift in &study.nominal.drifts {
        let times = track.iter().map(|&(t_s, _)| t_s);
        let sizes = drift.changes.iter().map(|change| change.map_or(f64::NAN, read).abs());
        curves.push(TimeCurve { theory: &drift.name, points: times.zip(sizes).collect() });
    }
    curves
}
