//! The drift of the Jacobi variables along the true trajectory.

use super::Figure;
use super::panels::Panels;
use super::timeline::{Curve, Timeline, peaks};
use crate::comparison::Study;
use crate::comparison::own::Change;
use crate::report::field;
use crate::report::plot::{Axis, PanelBox, WIDTH};
use crate::sequence::min_max;

pub(super) fn figure(study: &Study) -> Option<Figure> {
    let (drifts, track) = (&study.own.drifts, &study.own.tracks[0]);
    let equatorial = drifts.first()?.equatorial;
    let apse = if equatorial { "|Δ(Q_{Θ} ± Q_{N})| (rad)" } else { "|ΔQ_{Θ}| (rad)" };
    let curves = |of: fn(Change) -> f64| -> Vec<Curve> {
        let point = |((t, _), change): (&(f64, _), &Option<Change>)| (*t, change.map_or(f64::NAN, of).abs());
        let points = |changes| track.iter().zip(changes).map(point).collect();
        drifts.iter().map(|drift| (&drift.name[..], points(&drift.changes))).collect()
    };
    let mut panels =
        vec![("|ΔQ_{K} − Δt| (s)", curves(|change| change.q_k)), (apse, curves(|change| change.q_theta))];
    panels.extend((!equatorial).then(|| ("|ΔQ_{N}| (rad)", curves(|change| change.q_n))));
    panels.push(("|ΔK₀| (km²/s²)", curves(|change| change.k0)));
    panels.extend((!equatorial).then(|| ("|ΔΘ₀| (km²/s)", curves(|change| change.theta0))));

    let timeline = Timeline::new(study, Panels::one(study.case()), 5.0);
    let (mut canvas, top) = timeline.canvas(&panels[0].1, None);
    for (index, (label, curves)) in panels.iter().enumerate() {
        let (left, top) =
            (72.0 + (index % 2) as f64 * (WIDTH - 12.0) / 2.0, top + (index / 2) as f64 * 176.0);
        let curves = &curves.iter().collect::<Vec<_>>();
        let (lowest, highest) = min_max(peaks(curves).filter(|peak| *peak > 0.0));
        let mut y = Axis::decades(label, [0.01 * lowest, highest], 6);
        y.ticks.retain(|_| highest > 0.0);
        let frame = PanelBox { left, right: left + 234.0, top, bottom: top + 160.0 };
        timeline.panel(&mut canvas, frame, y, curves, None, index + 2 >= panels.len());
    }
    let caption = format!(
        "Change of the Jacobi-type variables along the trajectory in {}, after each order’s inverse map. An exact theory would keep them constant, so this is what the order does not absorb. N₀ is constant in the true motion, and is not shown. A ragged curve has reached the rounding of f64.",
        field::of_own(study.case())
    );
    let note = if equatorial {
        " The orbit starts on the equator, so Θ₀ is left out too, and only the longitude of the pericentre is defined."
    } else {
        ""
    };
    Some(Figure::new("jacobi-drift", format!("{caption}{note}"), canvas))
}
