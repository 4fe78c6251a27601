//! Error growth along the flyby.

use super::Figure;
use super::thin::thinned;
use super::timeline::{Curve, Timeline, peaks};
use crate::comparison::Study;
use crate::comparison::flyby::PairedStates;
use crate::report::field;
use crate::report::plot::{Axis, Canvas, PanelBox};

const FLOOR: &str = "The shaded band ends at the reference’s error floor: a curve in it, or within three times it, shows the reference’s error as much as the theory’s. A curve breaks where it is exactly zero.";

/// Position, velocity, and the sizes of the three components.
fn curves(pair: &PairedStates) -> [Vec<(f64, f64)>; 5] {
    thinned(pair.model.times, |sample| {
        let error = pair.error(sample);
        let [radial, transverse, normal] = error.components.map(f64::abs);
        [error.position, error.velocity, radial, transverse, normal]
    })
}

/// One panel for each label, one above the other, on the same scale.
fn stack(timeline: &Timeline, panels: &[(&str, &[Curve])], floor: f64) -> Canvas {
    let (mut canvas, top) = timeline.canvas(panels[0].1, true);
    let highest: Vec<_> = panels.iter().flat_map(|(_, curves)| peaks(curves)).collect();
    // Room below the floor, and more if a whole curve runs there.
    let lowest = highest.iter().map(|peak| 0.03 * peak.max(1e-3 * floor)).fold(0.2 * floor, f64::min);
    let (height, labels) = if panels.len() == 1 { (320.0, 10) } else { (160.0, 6) };
    for (index, (label, curves)) in panels.iter().enumerate() {
        let y = Axis::decades(label, highest.iter().copied().chain([floor, lowest]), labels);
        let frame = PanelBox::wide(top + index as f64 * (height + 16.0), height);
        timeline.panel(&mut canvas, frame, y, curves, Some(floor), index + 1 == panels.len());
    }
    canvas
}

pub(super) fn figures(study: &Study) -> Vec<Figure> {
    let timeline = Timeline::new(study, 8.0);
    let mut by_quantity = [const { Vec::new() }; 5];
    for pair in study.pairs() {
        for (quantity, points) in curves(&pair)
            .into_iter()
            .enumerate()
            .filter(|(quantity, _)| *quantity != 1 || pair.model.has_velocity)
        {
            by_quantity[quantity].push((pair.model.name, points));
        }
    }
    let [position, velocity, radial, transverse, normal] = &by_quantity;
    let summary = study.summary();
    // An external's times can have a higher floor than the case's.
    let scores = || summary.theories.iter().filter_map(|theory| theory.own_times.and(theory.score));
    let floor = scores().map(|score| score.error_floor_m).fold(summary.reference.error_floor_m, f64::max);
    let velocity_floor =
        scores().map(|score| score.velocity_floor_m_s).fold(summary.reference.velocity_floor_m_s, f64::max);

    let field = field::of_flyby(study.case);
    let components = [
        ("|Radial error| (m)", &radial[..]),
        ("|Transverse error| (m)", transverse),
        ("|Normal error| (m)", normal),
    ];
    let mut figures = vec![
        Figure::new(
            "position-error",
            format!("Position error of each theory against {field}. {FLOOR}"),
            stack(&timeline, &[("Position error (m)", position)], floor),
        ),
        Figure::new(
            "velocity-error",
            format!("Velocity error against {field}. {FLOOR}"),
            stack(&timeline, &[("Velocity error (m/s)", velocity)], velocity_floor),
        ),
        Figure::new(
            "error-components",
            format!(
                "Size of the position error against {field}: along the reference’s radius, across it in the orbital plane, and normal to that plane. A sharp dip is a change of sign."
            ),
            stack(&timeline, &components, floor),
        ),
    ];
    if let Some((pair, check)) = study.closed_form_pair().zip(summary.closed_form_check) {
        let [position, ..] = curves(&pair);
        figures.push(Figure::new(
            "closed-form-check",
            "Floría’s closed form against the integrated Deprit Hamiltonian (J2 only), which it solves exactly. The curve should stay in the shaded band, the estimated error of that integration.",
            stack(&timeline, &[("Distance from integrated Deprit (m)", &[(pair.model.name, position)])], check.error_floor_m),
        ));
    }
    figures
}
