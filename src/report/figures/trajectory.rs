//! The true trajectory beside the body.

use std::f64::consts::TAU;

use plotters::style::RGBColor;

use super::Figure;
use crate::comparison::Study;
use crate::orbit::State;
use crate::report::field;
use crate::report::plot::{Axis, Fill, INK, Panel, PanelBox, Style, Swatch, legend};
use crate::sequence::{argmin, linspace, min_max};
use crate::text::plain;

const BODY: RGBColor = RGBColor(0xb8, 0xc4, 0xd0);
const PATH: Style = Style::solid(INK, 1.3);
const SIDE: f64 = 236.0;

/// The centre and half the side of a square that holds `points` with a margin.
fn square_around(points: &[(f64, f64)]) -> ((f64, f64), f64) {
    let (xs, ys) = (min_max(points.iter().map(|point| point.0)), min_max(points.iter().map(|point| point.1)));
    ((0.5 * (xs.0 + xs.1), 0.5 * (ys.0 + ys.1)), 0.55 * (xs.1 - xs.0).max(ys.1 - ys.0))
}

pub(super) fn figure(study: &Study) -> Figure {
    let (track, radius) = (&study.own.track, study.case.body().radius_km());
    let nearest = track[argmin(track.len(), |point| track[point].1.position_km.norm())].1;
    let out = nearest.position_km.normalize();
    let along = nearest.angular_momentum_km2_s().normalize().cross(&out);
    let point = |(_, state): &(_, State)| {
        (state.position_km.dot(&out) / radius, state.position_km.dot(&along) / radius)
    };
    let path: Vec<_> = track.iter().map(point).collect();
    let closest = nearest.position_km.norm() / radius;

    let (first, last) = (Swatch::Marker(PATH, false), Swatch::Marker(PATH, true));
    let entries = [
        (Swatch::Line(PATH), if study.case.body().degree() > 2 { "zonal problem" } else { "Main Problem" }),
        (first, "earliest sample"),
        (last, "latest sample"),
        (Swatch::Patch(Fill::Solid(BODY)), "body"),
    ];
    let (mut canvas, top) = legend(&entries.map(|(swatch, name)| (swatch, name.to_owned())));

    let whole = square_around(&[&path[..], &[(-1.0, -1.0), (1.0, 1.0)]].concat());
    // An arc that is short beside its distance from the body is shown alone.
    let (encounter, arc) = (((0.0, 0.0), 2.5 * closest), square_around(&path));
    let close = if encounter.1 < whole.1 { encounter } else { (arc.0, arc.1.max(0.01 * closest)) };
    for (left, ((x, y), half)) in [(72.0, whole), (386.0, close)] {
        let x_axis = Axis::linear("Towards closest point (radii)", (x - half, x + half), 6.0);
        let y_axis = Axis::linear("Along the motion there (radii)", (y - half, y + half), 6.0);
        let frame = PanelBox { left, right: left + SIDE, top, bottom: top + SIDE };
        let mut panel = Panel::new(&mut canvas, frame, x_axis, y_axis);
        let disc = linspace(0.0, TAU, 121).map(|angle| panel.pixel((angle.cos(), angle.sin()))).collect();
        panel.canvas.polygon(disc, BODY);
        panel.line(&path, PATH);
        panel.marker(path[0], 3.4, PATH, false);
        panel.marker(path[path.len() - 1], 3.4, PATH, true);
        panel.finish();
    }
    let caption = format!(
        "The trajectory in {}, projected on its orbital plane at the point closest to the body: the whole arc with the body (left) and a closer view (right). The unit is the body’s equatorial radius, {} km.",
        field::of_own(study.case()),
        plain(radius)
    );
    Figure::new("trajectory", caption, canvas)
}
