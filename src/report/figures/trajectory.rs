//! The true trajectory beside the body.

use std::f64::consts::TAU;

use plotters::style::RGBColor;

use super::{Data, Figure};
use crate::comparison::Study;
use crate::orbit::{State, Vector3};
use crate::report::place::Question;
use crate::report::plot::{Axis, Canvas, Fill, INK, Panel, PanelBox, Sheet, Style, Swatch, Tiles, legend};
use crate::sequence::{argmin, linspace, min_max};
use crate::text::plain;

const BODY: RGBColor = RGBColor(0xb8, 0xc4, 0xd0);
const PATH: Style = Style::solid(INK, 1.3);
const LAST: Style = Style { dash: &[5.0, 2.5], ..Style::solid(RGBColor(0xd5, 0x5e, 0x00), 1.3) };
const IN_PLANE: [&str; 2] = ["Towards closest point (radii)", "Along the motion there (radii)"];

/// Its centre, and half its side.
type Square = ((f64, f64), f64);

/// The square that holds `points` with a margin.
fn square_around(points: &[(f64, f64)]) -> Square {
    let (xs, ys) = (min_max(points.iter().map(|point| point.0)), min_max(points.iter().map(|point| point.1)));
    ((0.5 * (xs.0 + xs.1), 0.5 * (ys.0 + ys.1)), 0.55 * (xs.1 - xs.0).max(ys.1 - ys.0))
}

/// The axes of the orbital plane of a `state`: along its position, and along its motion.
fn plane_of(state: &State) -> [Vector3<f64>; 2] {
    let out = state.position_km.normalize();
    [out, state.angular_momentum_km2_s().normalize().cross(&out)]
}

/// The point of the `track` that is closest to the body.
fn closest(track: &[(f64, State)]) -> State {
    track[argmin(track.len(), |point| track[point].1.position_km.norm())].1
}

/// The `track` along two axes, in radii of the body.
fn projected(study: &Study, track: &[(f64, State)], [x, y]: [Vector3<f64>; 2]) -> Vec<(f64, f64)> {
    let radius = study.case.body().radius_km();
    track
        .iter()
        .map(|(_, state)| (state.position_km.dot(&x) / radius, state.position_km.dot(&y) / radius))
        .collect()
}

/// A canvas with the legend of these `lines`, and the height at which its panels can start.
fn canvas(sheet: Sheet, lines: &[(Style, &str)]) -> (Canvas, f64) {
    let others = [
        (Swatch::Marker(PATH, false), "earliest sample"),
        (Swatch::Marker(PATH, true), "latest sample"),
        (Swatch::Patch(Fill::Solid(BODY)), "body"),
    ];
    let entries = lines.iter().map(|&(style, name)| (Swatch::Line(style), name)).chain(others);
    legend(sheet, &entries.map(|(swatch, name)| (swatch, name.to_owned())).collect::<Vec<_>>())
}

/// The body and the `paths` in a `square`, in the first or the second panel.
fn draw(
    (canvas, top): &mut (Canvas, f64),
    index: usize,
    labels: [&str; 2],
    ((x, y), half): Square,
    paths: &[Vec<(f64, f64)>],
) {
    let [x_axis, y_axis] = [(labels[0], x), (labels[1], y)]
        .map(|(label, mid)| Axis::linear(label, (mid - half, mid + half), 6.0));
    // Both panels are square, and leave room for long numbers on their scales.
    let tiles = Tiles { left: 76.0, gaps: (80.0, 52.0), ..Tiles::paired(canvas.sheet, *top, 2) };
    let side = (tiles.frame(0).right - tiles.left).min(canvas.sheet.pick(f64::INFINITY, 270.0));
    let frame = Tiles { height: side, ..tiles }.frame(index);
    let mut panel = Panel::new(canvas, PanelBox { right: frame.left + side, ..frame }, x_axis, y_axis);
    let disc = linspace(0.0, TAU, 121).map(|angle| panel.pixel((angle.cos(), angle.sin()))).collect();
    panel.canvas.polygon(disc, BODY);
    paths.iter().zip([PATH, LAST]).for_each(|(path, style)| panel.line(path, style));
    let mut points = paths.iter().flatten();
    for (point, is_last) in [(points.clone().next(), false), (points.next_back(), true)] {
        if let Some(point) = point {
            panel.marker(*point, 3.4, PATH, is_last);
        }
    }
    panel.finish();
}

fn with_body(paths: &[Vec<(f64, f64)>]) -> Square {
    square_around(&[&paths.concat()[..], &[(-1.0, -1.0), (1.0, 1.0)]].concat())
}

/// Of a flyby.
pub(in crate::report) fn of_encounter(study: &Study, sheet: Sheet) -> Figure {
    let (track, radius) = (&study.nominal.tracks[0], study.case.body().radius_km());
    let nearest = closest(track);
    let (paths, closest) =
        ([projected(study, track, plane_of(&nearest))], nearest.position_km.norm() / radius);
    let mut canvas = canvas(
        sheet,
        &[(PATH, if study.case.body().degree() > 2 { "zonal problem" } else { "Main Problem" })],
    );

    // An arc that is short beside its distance from the body is shown alone.
    let (whole, encounter, arc) = (with_body(&paths), ((0.0, 0.0), 2.5 * closest), square_around(&paths[0]));
    let close = if encounter.1 < whole.1 { encounter } else { (arc.0, arc.1.max(0.01 * closest)) };
    for (index, square) in [whole, close].into_iter().enumerate() {
        draw(&mut canvas, index, IN_PLANE, square, &paths);
    }
    let caption = format!(
        "The reference, projected on its orbital plane at the point closest to the body: first the whole arc with the body, and then a closer view. The unit is the body’s equatorial radius, {} km.",
        plain(radius)
    );
    Figure::new("trajectory", Question::Orbit, caption, Data::File("states.csv"), canvas.0)
}

/// Of a bound orbit, whose first and last revolution show how far it has precessed.
pub(in crate::report) fn of_revolutions(study: &Study, sheet: Sheet) -> Figure {
    let tracks = &study.nominal.tracks;
    let (mut canvas, subject) = match tracks.len() {
        1 => (canvas(sheet, &[(PATH, "arc")]), "The arc"),
        _ => (
            canvas(sheet, &[(PATH, "first revolution"), (LAST, "last revolution")]),
            "The first and the last revolution",
        ),
    };
    let views = [
        (IN_PLANE, plane_of(&closest(&tracks[0]))),
        (["x (radii)", "y (radii)"], [Vector3::x(), Vector3::y()]),
    ];
    for (index, (labels, axes)) in views.into_iter().enumerate() {
        let paths: Vec<_> = tracks.iter().map(|track| projected(study, track, axes)).collect();
        draw(&mut canvas, index, labels, with_body(&paths), &paths);
    }
    let caption = format!(
        "{subject} of the reference, projected first on the orbital plane at the first point closest to the body, and then on the body’s equator. The unit is the body’s equatorial radius, {} km.",
        plain(study.case.body().radius_km())
    );
    Figure::new("trajectory", Question::Orbit, caption, Data::File("states.csv"), canvas.0)
}
