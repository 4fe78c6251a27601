//! A sweep over one axis: error curves, and the observed order if that axis is J2.

use std::collections::BTreeSet;

use super::bins::{Bin, bins, failure, hatching, sharing, worst};
use super::{Figure, look};
use crate::case::SweepAxis;
use crate::comparison::sweep::{Grid, Status};
use crate::comparison::{Measured, Study};
use crate::report::field;
use crate::report::plot::{Axis, Canvas, FLOOR, Fill, GUIDE, Panel, PanelBox, Swatch, floor_entry, legend};
use crate::sequence::min_max;

const ERROR: &str = "Largest position error (m)";

/// What one theory shows in one bin.
struct BinValue {
    x: f64,
    status: Status,
    error: Option<Measured>,
    failure: Option<Status>,
}

impl BinValue {
    fn height(&self) -> f64 {
        self.error.map_or(f64::NAN, |error| error.value_or_bound())
    }
}

pub(super) fn figures(study: &Study, axis: &SweepAxis, grid: &Grid) -> Vec<Figure> {
    let (bins, x) = bins(axis);
    let points = |theory: usize| {
        let point = |bin: &Bin| {
            let cells = || bin.members.iter().copied();
            let cell = worst(grid, theory, cells()).unwrap_or(bin.members[0]);
            BinValue {
                x: axis.values[cell],
                status: grid.status(cell, theory),
                error: grid.error(cell, theory),
                failure: failure(grid, theory, cells()),
            }
        };
        bins.iter().map(point).collect()
    };
    let curves: Vec<(&str, Vec<BinValue>)> =
        study.case.models.iter().enumerate().map(|(theory, model)| (model.name(), points(theory))).collect();
    [Some(errors(study, grid, &bins, x, &curves)), orders(study, &curves)].into_iter().flatten().collect()
}

fn errors(study: &Study, grid: &Grid, bins: &[Bin], x: Axis, curves: &[(&str, Vec<BinValue>)]) -> Figure {
    let points = || curves.iter().flat_map(|(_, points)| points);
    let mut entries: Vec<_> = curves
        .iter()
        .map(|(name, points)| {
            (Swatch::of_curve(look::style(study.case, name), points.len()), (*name).to_owned())
        })
        .collect();
    entries.push(floor_entry());
    let statuses: BTreeSet<_> =
        points().flat_map(|point| point.failure.into_iter().chain([point.status])).collect();
    entries.extend(statuses.into_iter().filter_map(|status| match status {
        Status::BelowFloor => Some((Swatch::Marker(GUIDE, false), "upper bound".into())),
        other => hatching(other).map(|(fill, words)| (Swatch::Patch(fill), words.to_owned())),
    }));
    let mut canvas = Canvas::new();
    let top = legend(&mut canvas, &entries);

    let floors: Vec<_> =
        bins.iter().map(|bin| min_max(bin.members.iter().filter_map(|cell| grid.floor(*cell))).1).collect();
    let y = Axis::decades(
        ERROR,
        points().map(BinValue::height).chain(floors.iter().map(|floor| 0.3 * floor)),
        10,
    );
    let mut panel = Panel::new(&mut canvas, PanelBox::wide(top, 320.0), x, y);
    panel.grid();
    let (bottom, top) = (panel.y.min, panel.y.max);
    for (index, (bin, floor)) in bins.iter().zip(floors).enumerate() {
        if floor > 0.0 {
            panel.rectangle((bin.from, bottom), (bin.to, floor), Fill::Solid(FLOOR));
        }
        let status = curves.iter().filter_map(|(_, points)| points[index].failure).max();
        if let Some((fill, _)) = status.and_then(hatching) {
            panel.rectangle((bin.from, bottom), (bin.to, top), fill);
        }
    }
    for (name, points) in curves {
        let style = look::style(study.case, name);
        let resolved = |point: &BinValue| {
            (point.x, if point.status == Status::BelowFloor { f64::NAN } else { point.height() })
        };
        panel.curve(&points.iter().map(resolved).collect::<Vec<_>>(), style);
        for point in points.iter().filter(|point| point.status == Status::BelowFloor) {
            panel.marker((point.x, point.height()), 2.6, style, false);
        }
    }
    panel.finish();
    let field = field::of_sweep(study.case);
    let caption = format!(
        "Largest position error over the arc against {field}, across the sweep. A hollow marker is an upper bound: the error is within three times the reference’s floor. A hatched band has a theory, or all, without a result."
    );
    Figure::new("sweep-error", format!("{caption}{}", sharing(&[bins])), canvas)
}

fn orders(study: &Study, curves: &[(&str, Vec<BinValue>)]) -> Option<Figure> {
    let fits = Some(&study.summary().sweep.as_ref()?.fits).filter(|fits| !fits.0.is_empty())?;
    let shown = || {
        curves.iter().flat_map(|(_, points)| points).filter(|point| point.x != 0.0 && point.error.is_some())
    };
    let entry = |(name, _): &(&str, _)| {
        let slope = fits.get(name).map_or("no fit".into(), |fit| format!("slope {:.2}", fit.order));
        (Swatch::MarkedLine(look::style(study.case, name)), format!("{name}: {slope}"))
    };
    let mut entries: Vec<_> = curves.iter().map(entry).collect();
    entries.extend(
        shown()
            .any(|point| point.status != Status::Ok)
            .then(|| (Swatch::Marker(GUIDE, false), "not fitted".into())),
    );
    let mut canvas = Canvas::new();
    let top = legend(&mut canvas, &entries);

    let (least, most) = min_max(shown().map(|point| point.x.abs()));
    let x =
        Axis::log(if shown().any(|point| point.x < 0.0) { "|J₂|" } else { "J₂" }, (least / 1.2, most * 1.2));
    let mut panel = Panel::new(
        &mut canvas,
        PanelBox::wide(top, 320.0),
        x,
        Axis::decades(ERROR, shown().map(BinValue::height), 10),
    );
    panel.grid();
    for (name, points) in curves {
        let style = look::style(study.case, name);
        if let Some(fit) = fits.get(name) {
            let (from, to) = min_max(
                points
                    .iter()
                    .filter(|point| point.status == Status::Ok && point.x != 0.0)
                    .map(|point| point.x.abs()),
            );
            panel.line(&[from, to].map(|j2| (j2, (fit.intercept + fit.order * j2.ln()).exp())), style);
        }
        points.iter().for_each(|point| {
            panel.marker((point.x.abs(), point.height()), 2.8, style, point.status == Status::Ok)
        });
    }
    panel.finish();
    let field = field::of_sweep(study.case);
    let caption = format!(
        "Observed order in J₂ against {field}: each line is a least-squares fit to the filled markers, and its slope is the power of J₂ in the theory’s error. A hollow marker is not resolved by the reference, or is within the closed form’s rounding, and is left out."
    );
    Some(Figure::new("observed-order", caption, canvas))
}
