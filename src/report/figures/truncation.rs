//! Which order and which degree are needed: the error of each cut field, beside that of each theory.

use super::{Data, Figure, look};
use crate::comparison::{Measured, Study};
use crate::report::place::Question;
use crate::report::plot::{
    Axis, FLOOR, Fill, GUIDE, INK, Panel, Sheet, Style, Swatch, Tiles, floor_entry, legend,
};

const CUT: Style = Style::solid(INK, 0.9);

pub(super) fn figure(study: &Study, sheet: Sheet) -> Option<Figure> {
    let (case, summary) = (study.case(), study.summary());
    let last = summary.truncation.last()?.degree;
    let cuts: Vec<(f64, Measured)> =
        summary.truncation.iter().filter_map(|cut| Some((cut.degree as f64, cut.score?.max()))).collect();
    // An error that is not resolved would only draw the reference's own.
    let theories: Vec<(&str, f64)> = case
        .closed_forms()
        .filter_map(|model| Some((model.name(), summary.theory(model.name())?.score?.max())))
        .filter(|(_, error)| error.resolved)
        .map(|(name, error)| (name, error.value))
        .collect();

    let entry =
        |(name, _): &(&str, f64)| (Swatch::Line(look::style(case, name)), case.label(name).to_owned());
    let mut entries: Vec<_> = theories.iter().map(entry).collect();
    entries.push((Swatch::MarkedLine(CUT), "cut field, integrated".into()));
    let has_bound = cuts.iter().any(|(_, error)| !error.resolved);
    entries.extend(has_bound.then(|| (Swatch::Marker(GUIDE, false), "upper bound".into())));
    entries.push(floor_entry());
    let (mut canvas, top) = legend(sheet, &entries);
    let tiles = Tiles::stacked(sheet, top, 1);

    let floor = summary.reference.error_floor_m;
    let points: Vec<_> = cuts.iter().map(|(degree, error)| (*degree, error.value_or_bound())).collect();
    let heights = points.iter().map(|point| point.1).chain(theories.iter().map(|theory| theory.1));
    let y = Axis::decades("Largest position error (m)", heights.chain([0.3 * floor]), tiles.labels());
    let label = format!("Degree at which the field is cut (the whole field has {})", last + 1);
    let x = Axis {
        ticks: (2..=last).map(|degree| (degree as f64, Some(degree.to_string()))).collect(),
        ..Axis::linear(&label, (1.5, last as f64 + 0.5), 1.0)
            .or_short(format!("Last degree kept (the field has {})", last + 1))
    };
    let (left, right, bottom) = (x.min, x.max, y.min);
    let mut panel = Panel::new(&mut canvas, tiles.frame(0), x, y);
    panel.grid();
    panel.rectangle((left, bottom), (right, floor), Fill::Solid(FLOOR));
    for (name, error) in theories {
        panel.line(&[(left, error), (right, error)], look::style(case, name));
    }
    panel.line(&points, CUT);
    for (point, (_, error)) in points.into_iter().zip(cuts) {
        panel.marker(point, 3.4, CUT, error.resolved);
    }
    panel.finish();
    let caption = "Largest position error of the field cut at each degree (markers), and of each theory with all the zonals that it takes (level lines). For a given accuracy, both the theory’s line and the degree’s marker must lie below it. A theory whose error is not resolved has no line, and the lines of one order can hide each other.";
    Some(Figure::new("degree-error", Question::Zonals, caption, Data::File("summary.json"), canvas))
}
