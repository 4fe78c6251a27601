//! The drift of the Jacobi variables along the true trajectory.

use super::panels::Panels;
use super::timeline::{Curve, Timeline, drawn, peaks};
use super::{Data, Figure};
use crate::comparison::Study;
use crate::comparison::nominal::Change;
use crate::report::place::Question;
use crate::report::plot::{Axis, Sheet, Tiles};
use crate::sequence::min_max;

pub(super) fn figure(study: &Study, sheet: Sheet) -> Option<Figure> {
    let (drifts, track) = (&study.nominal.drifts, &study.nominal.tracks[0]);
    let equatorial = drifts.first()?.equatorial;
    let apse = if equatorial { "|Δ(Q_{Θ} ± Q_{N})| (rad)" } else { "|ΔQ_{Θ}| (rad)" };
    let curves = |of: fn(Change) -> f64| -> Vec<Curve> {
        let point = |((t, _), change): (&(f64, _), &Option<Change>)| (*t, change.map_or(f64::NAN, of).abs());
        let points = |changes| track.iter().zip(changes).map(point).collect();
        drifts.iter().map(|drift| (&drift.name[..], points(&drift.changes))).collect()
    };
    let mut panels = vec![
        ("|ΔQ_{K} − Δt| (s)", "q_k_s", curves(|change| change.q_k)),
        (apse, "q_theta_rad", curves(|change| change.q_theta)),
    ];
    panels.extend((!equatorial).then(|| ("|ΔQ_{N}| (rad)", "q_n_rad", curves(|change| change.q_n))));
    panels.push(("|ΔK₀| (km²/s²)", "k0_km2_s2", curves(|change| change.k0)));
    panels.extend((!equatorial).then(|| ("|ΔΘ₀| (km²/s)", "theta0_km2_s", curves(|change| change.theta0))));

    let timeline = Timeline::new(study, Panels::one(study.case()), sheet);
    let (mut canvas, top) = timeline.canvas(&panels[0].2, None);
    let tiles = Tiles { height: sheet.pick(160.0, 112.0), ..Tiles::paired(sheet, top, panels.len()) };
    for (index, (label, _, curves)) in panels.iter().enumerate() {
        let curves = &curves.iter().collect::<Vec<_>>();
        let (lowest, highest) = min_max(peaks(curves).filter(|peak| *peak > 0.0));
        let mut y = Axis::decades(label, [0.01 * lowest, highest], tiles.labels());
        y.ticks.retain(|_| highest > 0.0);
        timeline.panel(&mut canvas, (&tiles, index), y, curves, None);
    }
    let caption = "Change of the Jacobi-type variables along the reference, after each order’s inverse map. An exact theory would keep them constant, so this is what the order does not absorb. N₀ is constant in the true motion, and is not shown. A ragged curve has reached the rounding of f64.";
    let note = "The orbit starts on the equator, so Θ₀ is left out too, and only the longitude of the pericentre is defined.";
    let data = Data::Curves(panels.iter().flat_map(|(_, key, curves)| drawn(key, curves)).collect());
    Some(
        Figure::new("jacobi-drift", Question::Checks, caption, data, canvas)
            .with_notes(equatorial.then_some(note))
            .folded(),
    )
}
