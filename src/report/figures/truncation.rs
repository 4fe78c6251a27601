//! Which order and which degree are needed: the error of each cut field, beside that of each theory.

use super::theory_style::curve_style;
use super::{Figure, FigureData};
use crate::case::Case;
use crate::catalogue::Start;
use crate::comparison::{Measured, Study};
use crate::report::Topic;
use crate::report::plot::{
    Axis, DataPoint, FLOOR_SHADE, INK, LegendEntry, MarkerFace, PlotPanel, Sheet, Style, Swatch, Tick, Tiles,
    canvas_with_legend,
};

const CUT_FIELD: Style = Style::solid(INK, 0.9);

const CAPTION: &str = "Largest position error of the field cut at a lower degree (markers), and of each theory with all the zonals that it takes (level lines). For a given accuracy, both the theory’s line and the degree’s marker must lie below it. A theory whose error is not resolved has no line, and the lines of one order can hide each other.";

/// The largest position error of the field cut at one degree.
struct CutError {
    degree: usize,
    error: Measured,
}

impl CutError {
    fn point(&self) -> DataPoint {
        (self.degree as f64, self.error.value_or_bound())
    }
}

/// The largest position error of a theory, which is drawn as a level line.
struct TheoryLevel<'a> {
    name: &'a str,
    error_m: f64,
}

/// The figure `degree-error`, if the field has a lower degree to be cut at.
pub(super) fn figure(study: &Study, sheet: Sheet) -> Option<Figure> {
    let case = study.case();
    let summary = study.summary();
    let cut_degrees: Vec<_> = summary.truncation.iter().map(|cut| cut.degree).collect();
    let x = degree_axis(&cut_degrees, case.body().degree())?;
    let cuts: Vec<_> = summary
        .truncation
        .iter()
        .filter_map(|cut| Some(CutError { degree: cut.degree, error: cut.score?.max() }))
        .collect();
    let levels = theory_levels(study);
    let floor_m = summary.reference.error_floor_m;

    let mut canvas = canvas_with_legend(sheet, &legend(case, &levels, &cuts));
    let tiles = Tiles::stacked(sheet, canvas.legend_bottom, 1);
    let mut heights: Vec<_> = cuts.iter().map(|cut| cut.error.value_or_bound()).collect();
    heights.extend(levels.iter().map(|level| level.error_m));
    heights.push(0.3 * floor_m);
    let y = Axis::decades("Largest position error (m)", heights, tiles.most_y_labels());

    let mut panel = PlotPanel::new(&mut canvas, tiles.frame(0), x, y);
    panel.grid();
    panel.fill_below(floor_m, FLOOR_SHADE);
    for level in levels {
        panel.level_line(level.error_m, curve_style(case, level.name));
    }
    panel.line(&cuts.iter().map(CutError::point).collect::<Vec<_>>(), CUT_FIELD);
    for cut in cuts {
        panel.marker(cut.point(), 3.4, CUT_FIELD, MarkerFace::filled_if(cut.error.resolved));
    }
    panel.finish();
    let figure =
        Figure::new("degree-error", Topic::Zonals, CAPTION, FigureData::InFile("summary.json"), canvas);
    Some(figure.naming_starts(study.case(), &study.case().nominal_lineup().with_start(Start::Osculating)))
}

/// The closed forms whose error is resolved. Any other would only draw the reference's own.
fn theory_levels<'a>(study: &'a Study) -> Vec<TheoryLevel<'a>> {
    let level = |name: &'a str| {
        let error = study.summary().theory(name)?.score?.max();
        error.resolved.then_some(TheoryLevel { name, error_m: error.value })
    };
    study.case().closed_forms().filter_map(|model| level(model.name())).collect()
}

fn legend(case: &Case, levels: &[TheoryLevel], cuts: &[CutError]) -> Vec<LegendEntry> {
    let mut entries = Vec::new();
    for level in levels {
        entries.push(LegendEntry::new(Swatch::Line(curve_style(case, level.name)), case.label(level.name)));
    }
    entries.push(LegendEntry::new(Swatch::MarkedLine(CUT_FIELD), "cut field, integrated"));
    if cuts.iter().any(|cut| !cut.error.resolved) {
        entries.push(LegendEntry::hollow_marker("upper bound"));
    }
    entries.push(LegendEntry::floor());
    entries
}

/// An axis for the `cuts` of a field of the `whole_degree`, if there are any. It is logarithmic if they skip degrees.
fn degree_axis(cuts: &[usize], whole_degree: usize) -> Option<Axis> {
    let last_cut = *cuts.last()? as f64;
    let label = format!("Degree at which the field is cut (the whole field has {whole_degree})");
    let has_every_degree = cuts.len() == whole_degree - 2;
    let axis = if has_every_degree {
        let mut axis = Axis::linear(&label, (1.5, last_cut + 0.5), 1.0);
        axis.ticks = cuts.iter().map(|&degree| Tick::major(degree as f64, degree.to_string())).collect();
        axis
    } else {
        Axis::log(&label, (1.8, 1.1 * last_cut))
    };
    Some(axis.with_short_label(format!("Last degree kept (the field has {whole_degree})")))
}
