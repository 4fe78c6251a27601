//! Error growth along the nominal orbit.

use super::Figure;
use super::curve_panels::{CurvePanels, on_scale_of};
use super::thinning::thinned;
use super::timeline::{PanelFloors, PlottedQuantity, TimeCurve, Timeline, axis_around_peaks, figure_data};
use crate::catalogue::Listing;
use crate::comparison::nominal::{Outline, PairedStates};
use crate::comparison::{Score, Study, TheorySummary};
use crate::report::plot::{Anchor, Axis, Canvas, DataPoint, Sheet, TITLE_HEIGHT, Tiles};
use crate::report::wording::remarks;
use crate::report::{Topic, kind_specific_content};

const FLOOR_NOTE: &str = "The grey band ends at the reference’s error floor: a curve in it, or within three times it, shows the reference’s error as much as the theory’s. A curve breaks where it is exactly zero.";

const FITTED_FLOOR_NOTE: &str =
    "In a panel of fitted starts, the band rises to the floor of any theory whose error is not resolved.";

/// The figures of the errors in position, its components and velocity, and then the check of the closed form.
pub(super) fn figures(study: &Study, sheet: Sheet) -> Vec<Figure> {
    // A case may compare nothing but an external with cells, which has no curve here.
    let has_curves = !study.summary().theories.is_empty();
    let mut figures = if has_curves { error_figures(study, sheet) } else { Vec::new() };
    figures.extend(closed_form_check(study, sheet));
    figures
}

/// The figures `position-error`, `error-components` and `velocity-error`.
fn error_figures(study: &Study, sheet: Sheet) -> Vec<Figure> {
    let plotter = GrowthPlotter::new(study, sheet);
    let [position, velocity, radial, transverse, normal] = error_curves(study);

    let [radial_label, transverse_label, normal_label] =
        plotter.component_names.map(|name| format!("|{name} error| (m)"));
    let components = [
        PlottedQuantity::new("radial_m", &radial_label, radial),
        PlottedQuantity::new("transverse_m", &transverse_label, transverse),
        PlottedQuantity::new("normal_m", &normal_label, normal),
    ];
    let are_all_lines = plotter.outline_notes.is_empty();
    let dips = if are_all_lines { " A sharp dip is a change of sign." } else { "" };
    let components_caption = format!(
        "Size of the position error along the reference’s radius, across it in the orbital plane, and normal to that plane.{dips}"
    );

    vec![
        plotter.figure(
            "position-error",
            "Position error of each theory against time.",
            &[PlottedQuantity::new("position_m", "Position error (m)", position)],
            FloorOf::Position,
        ),
        plotter.figure("error-components", &components_caption, &components, FloorOf::Position),
        plotter.figure(
            "velocity-error",
            "Velocity error of each theory against time.",
            &[PlottedQuantity::new("velocity_m_s", "Velocity error (m/s)", velocity)],
            FloorOf::Velocity,
        ),
    ]
}

/// The figure `closed-form-check`, if the study has made that check.
fn closed_form_check(study: &Study, sheet: Sheet) -> Option<Figure> {
    let pair = study.closed_form_pair()?;
    let check = &study.nominal.check;
    let [position, ..] = error_points(&pair, &check.outline);
    let curve = TimeCurve { theory: pair.model.name, points: position };
    let distance = [PlottedQuantity::new("position_m", "Distance from integrated Deprit (m)", vec![curve])];

    let timeline = Timeline::new(study, CurvePanels::single(study.case()), sheet);
    let floors = PanelFloors { reference: check.highest_floor_m, rivals: None };
    let canvas = draw_stacked(&timeline, &distance, floors);

    let caption = "Floría’s closed form against the integrated Deprit Hamiltonian (J2 only), which it solves exactly. The curve should stay in the shaded band, the estimated error of that integration.";
    let figure = Figure::new("closed-form-check", Topic::Checks, caption, figure_data(&distance), canvas);
    Some(figure.with_notes(outline_notes(&[&check.outline])).folded())
}

/// The theories' curves for each of [`SampleError::sizes`](crate::comparison::SampleError::sizes).
fn error_curves<'a>(study: &'a Study) -> [Vec<TimeCurve<'a>>; 5] {
    let mut by_size = [const { Vec::new() }; 5];
    for pair in study.pairs() {
        let Some(theory) = study.summary().theory(pair.model.name) else { continue };
        for (curves, points) in by_size.iter_mut().zip(error_points(&pair, &theory.outline)) {
            curves.push(TimeCurve { theory: pair.model.name, points });
        }
    }
    let [_, velocity, ..] = &mut by_size;
    velocity.retain(|curve| study.models().any(|model| model.name == curve.theory && model.has_velocity));
    by_size
}

/// One theory's points for each of [`SampleError::sizes`](crate::comparison::SampleError::sizes).
fn error_points(pair: &PairedStates, outline: &Outline) -> [Vec<DataPoint>; 5] {
    let sample_times = pair.model.times;
    let at_sample = |sample: usize| pair.error(sample).sizes();
    match outline {
        Outline::Envelope(peaks) => peaks.clone(),
        Outline::Line(probes) => {
            let times: Vec<_> =
                sample_times.iter().copied().chain(probes.iter().map(|probe| probe.t_s)).collect();
            let samples = sample_times.len();
            thinned(
                &times,
                |index| if index < samples { at_sample(index) } else { probes[index - samples].sizes() },
            )
        }
        Outline::Points => thinned(sample_times, at_sample).map(with_break_after_each),
    }
}

/// Keeps a line from joining the `points`. A curve breaks at a NaN.
fn with_break_after_each(points: Vec<DataPoint>) -> Vec<DataPoint> {
    points.into_iter().flat_map(|(t_s, size)| [(t_s, size), (t_s, f64::NAN)]).collect()
}

/// Explains those of the `outlines` that are not plain lines.
fn outline_notes(outlines: &[&Outline]) -> Vec<&'static str> {
    let mut notes = Vec::new();
    if outlines.iter().any(|outline| matches!(outline, Outline::Envelope(_))) {
        notes.push("A curve is the envelope: it joins the largest values of single revolutions.");
    }
    if outlines.iter().any(|outline| matches!(outline, Outline::Points)) {
        notes.push("Points alone are rows too sparse to show the error between them.");
    }
    notes
}

/// Draws one panel for each quantity, one above the other, on the same scale.
fn draw_stacked(timeline: &Timeline, quantities: &[PlottedQuantity], floors: PanelFloors) -> Canvas {
    let floor = floors.reference;
    let mut heights: Vec<_> = quantities.iter().flat_map(PlottedQuantity::peaks).collect();
    // Room below the floor, and more if a whole curve runs there.
    let lowest = heights.iter().map(|peak| 0.03 * peak.max(1e-3 * floor)).fold(0.2 * floor, f64::min);
    heights.extend([floor, lowest]);
    heights.extend(floors.rivals);

    let mut canvas = timeline.new_canvas(&quantities[0].curves, Some(floors));
    let tiles = Tiles::stacked(timeline.sheet, canvas.legend_bottom, quantities.len());
    for (index, quantity) in quantities.iter().enumerate() {
        let y = Axis::decades(&quantity.label, heights.iter().copied(), tiles.most_y_labels());
        timeline.draw_panel(&mut canvas, &tiles, index, y, &quantity.all_curves(), Some(floors));
    }
    canvas
}

/// Which of a score's two floors a figure shades.
#[derive(Clone, Copy)]
enum FloorOf {
    Position,
    Velocity,
}

impl FloorOf {
    /// The reference's floor at the samples.
    fn reference(self, study: &Study) -> f64 {
        let reference = &study.summary().reference;
        match self {
            Self::Position => reference.error_floor_m,
            Self::Velocity => reference.velocity_floor_m_s,
        }
    }

    /// The higher of a `theory`'s floors at its samples and at the probes, if it has either.
    fn theory(self, theory: &TheorySummary) -> Option<f64> {
        let floor = |score: Score| match self {
            Self::Position => score.error_floor_m,
            Self::Velocity => score.velocity_floor_m_s,
        };
        theory.score.into_iter().chain(theory.probed).map(floor).reduce(f64::max)
    }
}

/// What the three figures of the theories' errors share.
struct GrowthPlotter<'a> {
    study: &'a Study<'a>,
    timeline: Timeline<'a>,
    component_names: [&'static str; 3],
    outline_notes: Vec<&'static str>,
}

impl<'a> GrowthPlotter<'a> {
    fn new(study: &'a Study, sheet: Sheet) -> Self {
        let case = study.case();
        let outlines: Vec<_> = study.summary().theories.iter().map(|theory| &theory.outline).collect();
        Self {
            study,
            timeline: Timeline::new(study, CurvePanels::new(case, case.nominal_lineup()), sheet),
            component_names: kind_specific_content(study).component_names,
            outline_notes: outline_notes(&outlines),
        }
    }

    /// The figure of one quantity, or of the three components.
    fn figure(&self, name: &str, caption: &str, quantities: &[PlottedQuantity], floor_of: FloorOf) -> Figure {
        let panels = &self.timeline.panels;
        let canvas = if !panels.is_split() {
            draw_stacked(&self.timeline, quantities, self.floors(&quantities[0].all_curves(), floor_of))
        } else if let [quantity] = quantities {
            self.draw_in_panels(quantity, floor_of)
        } else {
            self.draw_components_in_rows(quantities, floor_of)
        };
        Figure::new(name, Topic::ErrorGrowth, caption, figure_data(quantities), canvas)
            .with_notes([FLOOR_NOTE])
            .with_notes(self.study.case().fit_window.map(|_| FITTED_FLOOR_NOTE))
            .with_notes(self.outline_notes.iter().copied())
            .with_notes(panels.note())
            .with_notes(remarks::integrated_rivals(self.study.case()))
            .naming_starts(self.study.case(), &self.study.case().nominal_lineup())
            .empty_if(quantities[0].curves.is_empty(), "no theory has that error here")
    }

    /// The floors under the `curves` of one panel.
    fn floors(&self, curves: &[&TimeCurve], floor_of: FloorOf) -> PanelFloors {
        let mut floors = PanelFloors { reference: floor_of.reference(self.study), rivals: None };
        for theory in curves.iter().filter_map(|curve| self.study.summary().theory(curve.theory)) {
            let Some(floor) = floor_of.theory(theory) else { continue };
            // At an external's times, or at the probes, the reference can have a higher floor than at the samples.
            let is_probed_closed_form = theory.probed.is_some() && !theory.integrated;
            let raises_band = match theory.fit {
                // Each fit has a floor of its own, which is far under its curve unless that is not resolved.
                Some(_) => theory.score.is_some_and(|score| !score.resolved),
                None => theory.external_times.is_some() || is_probed_closed_form,
            };
            if raises_band {
                floors.reference = floors.reference.max(floor);
            }
            if self.study.case().model(&theory.name).is_some_and(Listing::is_integrated_rival) {
                floors.rivals = Some(floors.rivals.map_or(floor, |highest| highest.max(floor)));
            }
        }
        floors
    }

    /// A new canvas with the legend of all the curves of a `quantity`.
    fn new_canvas(&self, quantity: &PlottedQuantity, floor_of: FloorOf) -> Canvas {
        self.timeline.new_canvas(&quantity.curves, Some(self.floors(&quantity.all_curves(), floor_of)))
    }

    /// Draws one `quantity`, with a panel for each start or order.
    fn draw_in_panels(&self, quantity: &PlottedQuantity, floor_of: FloorOf) -> Canvas {
        let panels = &self.timeline.panels;
        let mut canvas = self.new_canvas(quantity, floor_of);
        let tiles = panels.tiles(self.timeline.sheet, canvas.legend_bottom);
        let groups = panels.group(&quantity.curves);
        for (index, group) in groups.iter().enumerate() {
            let peaks = on_scale_of(group, &groups).map(|curve| curve.peak());
            let y = axis_around_peaks(&quantity.label, peaks, tiles.most_y_labels());
            let y = panels.write_headings(&mut canvas, &tiles, index, &group.title, y);
            let floors = self.floors(&group.curves, floor_of);
            self.timeline.draw_panel(&mut canvas, &tiles, index, y, &group.curves, Some(floors));
        }
        canvas
    }

    /// Draws the three `components` side by side, with a row for each start or order. The panels of a row share a scale.
    fn draw_components_in_rows(&self, components: &[PlottedQuantity], floor_of: FloorOf) -> Canvas {
        let sheet = self.timeline.sheet;
        let columns: Vec<_> =
            components.iter().map(|component| self.timeline.panels.group(&component.curves)).collect();
        let rows = columns[0].len();

        let mut canvas = self.new_canvas(&components[0], floor_of);
        let tiles = Tiles {
            columns: columns.len(),
            panel_height: sheet.wide_or_narrow(112.0, 90.0),
            column_gap: sheet.wide_or_narrow(20.0, 10.0),
            ..Tiles::stacked(sheet, canvas.legend_bottom + TITLE_HEIGHT, columns.len() * rows)
        };
        for (column, groups) in columns.iter().enumerate() {
            let heading =
                sheet.wide_or_narrow(components[column].label.as_str(), self.component_names[column]);
            let frame = tiles.frame(column);
            canvas.text(heading, (frame.middle_x(), frame.top - 9.0), Anchor::Middle);

            for (row, group) in groups.iter().enumerate() {
                let index = tiles.columns * row + column;
                let peaks_in_row =
                    columns.iter().flat_map(|groups| on_scale_of(group, groups)).map(|curve| curve.peak());
                let y = axis_around_peaks(
                    &format!("{} (m)", group.short_title),
                    peaks_in_row,
                    tiles.most_y_labels(),
                );
                let y = if tiles.is_leftmost(index) { y } else { y.without_text() };
                let floors = self.floors(&group.curves, floor_of);
                self.timeline.draw_panel(&mut canvas, &tiles, index, y, &group.curves, Some(floors));
            }
        }
        canvas
    }
}
