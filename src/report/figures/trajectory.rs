//! The true trajectory beside the body. Lengths are in radii of the body.

use std::f64::consts::TAU;

use plotters::style::RGBColor;

use super::{Figure, FigureData};
use crate::comparison::Study;
use crate::orbit::{State, Vector3};
use crate::report::Topic;
use crate::report::plot::{
    Axis, Canvas, DataPoint, Fill, INK, LegendEntry, MarkerFace, PanelBox, PlotPanel, Sheet, Style, Swatch,
    Tiles, canvas_with_legend,
};
use crate::sequence::{argmin, linspace, min_max};
use crate::text::plain;

const BODY_COLOUR: RGBColor = RGBColor(0xb8, 0xc4, 0xd0);
const FIRST_PATH: Style = Style::solid(INK, 1.3);
const LAST_PATH: Style = Style { dash: &[5.0, 2.5], ..Style::solid(RGBColor(0xd5, 0x5e, 0x00), 1.3) };

/// The figure `trajectory` of a flyby: the whole arc, and a closer view.
pub(in crate::report) fn encounter_figure(study: &Study, sheet: Sheet) -> Figure {
    let body = study.case().body();
    let track = &study.nominal.tracks[0];
    let closest = closest_state(track);
    let closest_distance = closest.position_km.norm() / body.radius_km();
    let plane = ViewPlane::orbital(&closest);
    let paths = [plane.project(track, body.radius_km())];

    let whole = SquareView::around_paths_and_body(&paths);
    let encounter = SquareView { centre: (0.0, 0.0), half_side: 2.5 * closest_distance };
    let close = if encounter.half_side < whole.half_side {
        encounter
    } else {
        // An arc that is short beside its distance from the body is shown alone.
        let arc = SquareView::around(&paths[0]);
        SquareView { half_side: arc.half_side.max(0.01 * closest_distance), ..arc }
    };

    let name = if body.degree() > 2 { "zonal problem" } else { "Main Problem" };
    let mut canvas = new_canvas(sheet, &[(FIRST_PATH, name)]);
    for (index, view) in [whole, close].into_iter().enumerate() {
        draw_panel(&mut canvas, index, &plane, view, &paths);
    }
    let caption = format!(
        "The reference, projected on its orbital plane at the point closest to the body: first the whole arc with the body, and then a closer view. The unit is the body’s equatorial radius, {} km.",
        plain(body.radius_km())
    );
    Figure::new("trajectory", Topic::Orbit, caption, FigureData::InFile("states.csv"), canvas)
}

/// The figure `trajectory` of a bound orbit, whose first and last revolution show how far it has precessed.
pub(in crate::report) fn revolutions_figure(study: &Study, sheet: Sheet) -> Figure {
    let radius_km = study.case().body().radius_km();
    let tracks = &study.nominal.tracks;
    let is_one_arc = tracks.len() == 1;

    let mut canvas = if is_one_arc {
        new_canvas(sheet, &[(FIRST_PATH, "arc")])
    } else {
        new_canvas(sheet, &[(FIRST_PATH, "first revolution"), (LAST_PATH, "last revolution")])
    };
    let planes = [ViewPlane::orbital(&closest_state(&tracks[0])), ViewPlane::equator()];
    for (index, plane) in planes.iter().enumerate() {
        let paths: Vec<_> = tracks.iter().map(|track| plane.project(track, radius_km)).collect();
        draw_panel(&mut canvas, index, plane, SquareView::around_paths_and_body(&paths), &paths);
    }

    let subject = if is_one_arc { "The arc" } else { "The first and the last revolution" };
    let caption = format!(
        "{subject} of the reference, projected first on the orbital plane at the first point closest to the body, and then on the body’s equator. The unit is the body’s equatorial radius, {} km.",
        plain(radius_km)
    );
    Figure::new("trajectory", Topic::Orbit, caption, FigureData::InFile("states.csv"), canvas)
}

/// The state of the `track` that is closest to the body.
fn closest_state(track: &[(f64, State)]) -> State {
    let state_at = |index: usize| {
        let (_, state) = track[index];
        state
    };
    state_at(argmin(track.len(), |index| state_at(index).position_km.norm()))
}

/// The plane on which a panel projects the trajectory, by two unit vectors and their labels.
struct ViewPlane {
    x: Vector3<f64>,
    y: Vector3<f64>,
    x_label: &'static str,
    y_label: &'static str,
}

impl ViewPlane {
    /// The orbital plane at the `closest` state, with x along its position and y along its motion.
    fn orbital(closest: &State) -> Self {
        let x = closest.position_km.normalize();
        let y = closest.angular_momentum_km2_s().normalize().cross(&x);
        Self { x, y, x_label: "Towards closest point (radii)", y_label: "Along the motion there (radii)" }
    }

    fn equator() -> Self {
        Self { x: Vector3::x(), y: Vector3::y(), x_label: "x (radii)", y_label: "y (radii)" }
    }

    /// The `track` in this plane, in units of `radius_km`.
    fn project(&self, track: &[(f64, State)], radius_km: f64) -> Vec<DataPoint> {
        let positions = track.iter().map(|(_, state)| state.position_km);
        positions
            .map(|position| (position.dot(&self.x) / radius_km, position.dot(&self.y) / radius_km))
            .collect()
    }
}

/// The part of a plane that a panel shows.
struct SquareView {
    centre: DataPoint,
    half_side: f64,
}

impl SquareView {
    /// The square that holds `points` with a margin.
    fn around(points: &[DataPoint]) -> Self {
        let (left, right) = min_max(points.iter().map(|(x, _)| x));
        let (bottom, top) = min_max(points.iter().map(|(_, y)| y));
        Self {
            centre: (0.5 * (left + right), 0.5 * (bottom + top)),
            half_side: 0.55 * (right - left).max(top - bottom),
        }
    }

    fn around_paths_and_body(paths: &[Vec<DataPoint>]) -> Self {
        let mut points = paths.concat();
        points.extend([(-1.0, -1.0), (1.0, 1.0)]);
        Self::around(&points)
    }
}

/// A new canvas with the legend of the paths, each by its style and name.
fn new_canvas(sheet: Sheet, paths: &[(Style, &str)]) -> Canvas {
    let mut entries: Vec<_> =
        paths.iter().map(|&(style, name)| LegendEntry::new(Swatch::Line(style), name)).collect();
    entries.extend([
        LegendEntry::new(Swatch::Marker(FIRST_PATH, MarkerFace::Hollow), "earliest sample"),
        LegendEntry::new(Swatch::Marker(FIRST_PATH, MarkerFace::Filled), "latest sample"),
        LegendEntry::new(Swatch::Patch(Fill::Solid(BODY_COLOUR)), "body"),
    ]);
    canvas_with_legend(sheet, &entries)
}

/// The box of the first or the second panel. Both are square, and leave room for long numbers on their scales.
fn square_frame(canvas: &Canvas, index: usize) -> PanelBox {
    let sheet = canvas.sheet;
    let tiles = Tiles {
        left: 76.0,
        column_gap: 80.0,
        row_gap: 52.0,
        ..Tiles::paired(sheet, canvas.legend_bottom, 2)
    };
    let side = tiles.frame(0).width().min(sheet.wide_or_narrow(f64::INFINITY, 270.0));
    let frame = Tiles { panel_height: side, ..tiles }.frame(index);
    PanelBox { right: frame.left + side, ..frame }
}

/// Draws the body and one or two `paths` in the first or the second panel.
fn draw_panel(
    canvas: &mut Canvas,
    index: usize,
    plane: &ViewPlane,
    view: SquareView,
    paths: &[Vec<DataPoint>],
) {
    let SquareView { centre: (x, y), half_side } = view;
    let x_axis = Axis::linear(plane.x_label, (x - half_side, x + half_side), 6.0);
    let y_axis = Axis::linear(plane.y_label, (y - half_side, y + half_side), 6.0);
    let frame = square_frame(canvas, index);
    let mut panel = PlotPanel::new(canvas, frame, x_axis, y_axis);

    let disc = linspace(0.0, TAU, 121).map(|angle| panel.pixel((angle.cos(), angle.sin()))).collect();
    panel.canvas.polygon(disc, BODY_COLOUR);
    for (path, style) in paths.iter().zip([FIRST_PATH, LAST_PATH]) {
        panel.line(path, style);
    }
    if let Some(earliest) = paths.iter().flatten().next() {
        panel.marker(*earliest, 3.4, FIRST_PATH, MarkerFace::Hollow);
    }
    if let Some(latest) = paths.iter().flatten().next_back() {
        panel.marker(*latest, 3.4, FIRST_PATH, MarkerFace::Filled);
    }
    panel.finish();
}
