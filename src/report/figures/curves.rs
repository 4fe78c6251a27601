//! A sweep over one axis: error curves, and the observed order if that axis is J2.

use std::collections::BTreeSet;

use super::bins::{Bin, bins, error_label, failure, hatching, sharing, worst};
use super::panels::Panels;
use super::{Data, Figure};
use crate::comparison::sweep::Status;
use crate::comparison::{Measured, Study, SweepResults};
use crate::report::place::Question;
use crate::report::plot::{Axis, FLOOR, Fill, GUIDE, Panel, Sheet, Swatch, floor_entry, legend};
use crate::report::sources;
use crate::report::tables::remarks;
use crate::sequence::min_max;
use crate::text::capitalised;

/// What one theory shows in one bin.
struct BinValue {
    x: f64,
    status: Status,
    error: Option<Measured>,
    failure: Option<Status>,
}

/// A theory's name, with what it shows in each bin.
type Curve<'a> = (&'a str, Vec<BinValue>);

impl BinValue {
    fn height(&self) -> f64 {
        self.error.map_or(f64::NAN, |error| error.value_or_bound())
    }
}

pub(super) fn figures(study: &Study, results: SweepResults, sheet: Sheet) -> Vec<Figure> {
    let (axis, grid) = (&results.sweep.axes[0], results.grid);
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
    let lineup = study.case.swept_lineup();
    let curves: Vec<Curve> =
        lineup.names().enumerate().map(|(theory, name)| (name, points(theory))).collect();
    let panels = Panels::of(study.case(), lineup);
    let figures = [
        orders(results, sheet, &panels, &curves),
        Some(errors(results, sheet, &panels, (&bins, x), &curves)),
    ];
    let noted = |figure: Figure| {
        figure.with_notes(panels.note()).with_notes(sources::integrated_rivals(study.case()))
    };
    figures.into_iter().flatten().map(noted).collect()
}

fn errors(
    results: SweepResults,
    sheet: Sheet,
    panels: &Panels,
    (bins, x): (&[Bin], Axis),
    curves: &[Curve],
) -> Figure {
    let (grid, metric) = (results.grid, results.sweep.metric());
    let mut entries = panels.legend(
        curves.iter().map(|(name, points)| (Swatch::of_curve(panels.style(name), points.len()), *name)),
    );
    entries.push(floor_entry());
    let points = curves.iter().flat_map(|(_, points)| points);
    let statuses: BTreeSet<_> =
        points.flat_map(|point| point.failure.into_iter().chain([point.status])).collect();
    entries.extend(statuses.into_iter().filter_map(|status| match status {
        Status::BelowFloor => Some((Swatch::Marker(GUIDE, false), "upper bound".into())),
        other => hatching(other).map(|(fill, words)| (Swatch::Patch(fill), words.to_owned())),
    }));
    let (mut canvas, top) = legend(sheet, &entries);
    let tiles = panels.tiles(sheet, top);

    let floors: Vec<_> = bins
        .iter()
        .map(|bin| min_max(bin.members.iter().filter_map(|cell| grid.metric().floor(*cell))).1)
        .collect();
    for (index, (title, curves)) in panels.share(curves).iter().enumerate() {
        let heights = curves.iter().flat_map(|(_, points)| points).map(BinValue::height);
        // The scale of one order may end above the floor.
        let below = floors.iter().filter(|_| !panels.is_split()).map(|floor| 0.3 * floor);
        let y = Axis::decades(&error_label(metric), heights.chain(below), tiles.labels());
        let y = panels.head(&mut canvas, &tiles, index, title, y);
        let mut panel = Panel::new(&mut canvas, tiles.frame(index), tiles.scale_under(index, &x), y);
        panel.grid();
        let (bottom, top) = (panel.y.min, panel.y.max);
        for (index, (bin, &floor)) in bins.iter().zip(&floors).enumerate() {
            if floor > bottom {
                panel.rectangle((bin.from, bottom), (bin.to, floor), Fill::Solid(FLOOR));
            }
            let status = curves.iter().filter_map(|(_, points)| points[index].failure).max();
            if let Some((fill, _)) = status.and_then(hatching) {
                panel.rectangle((bin.from, bottom), (bin.to, top), fill);
            }
        }
        for (name, points) in curves {
            let style = panels.style(name);
            let resolved = |point: &BinValue| {
                (point.x, if point.status == Status::BelowFloor { f64::NAN } else { point.height() })
            };
            panel.curve(&points.iter().map(resolved).collect::<Vec<_>>(), style);
            for point in points.iter().filter(|point| point.status == Status::BelowFloor) {
                panel.marker((point.x, point.height()), 2.6, style, false);
            }
        }
        panel.finish();
    }
    let caption = format!(
        "{} across the sweep. A hollow marker is an upper bound: the error is within three times its floor. A hatched band has a theory, or all, without a result.",
        capitalised(metric.noun())
    );
    let has_error = curves.iter().flat_map(|(_, points)| points).any(|point| point.error.is_some());
    Figure::new("sweep-error", Question::Sweep, caption, Data::File("sweep.csv"), canvas)
        .with_notes(sharing(&[bins]))
        .void_if(!has_error, "no cell has an error")
}

fn orders(results: SweepResults, sheet: Sheet, panels: &Panels, curves: &[Curve]) -> Option<Figure> {
    let (key, metric) = (results.sweep.axes[0].key, results.sweep.metric());
    let fits = results.summary.fits.as_ref().filter(|fits| !fits.0.is_empty())?;
    let is_shown = |point: &&BinValue| point.x != 0.0 && point.error.is_some();
    let shown = || curves.iter().flat_map(|(_, points)| points).filter(is_shown);
    // The slopes stand in the legend or, if that names families, in the panels' titles.
    let slopes = |curves: &[&Curve]| {
        let (least, most) = min_max(curves.iter().filter_map(|(name, _)| Some(fits.get(name)?.slope)));
        match [least, most].map(|slope| format!("{slope:.2}")) {
            _ if least > most => "no fit".into(),
            [least, most] if least == most => format!("slope {least}"),
            [least, most] => format!("slopes {least} to {most}"),
        }
    };
    let mut entries =
        panels.legend(curves.iter().map(|(name, _)| (Swatch::MarkedLine(panels.style(name)), *name)));
    for ((_, text), curve) in entries.iter_mut().zip(curves).filter(|_| !panels.is_split()) {
        *text += &format!(": {}", slopes(&[curve]));
    }
    if shown().any(|point| point.status != Status::Ok) {
        entries.push((Swatch::Marker(GUIDE, false), "not fitted".into()));
    }
    let (mut canvas, top) = legend(sheet, &entries);
    let tiles = panels.tiles(sheet, top);

    let (least, most) = min_max(shown().map(|point| point.x.abs()));
    let bar = if shown().any(|point| point.x < 0.0) { "|" } else { "" };
    let x = Axis::log(&format!("{bar}{}{bar}", key.label), (least / 1.2, most * 1.2));
    for (index, (title, curves)) in panels.share(curves).iter().enumerate() {
        let heights = curves.iter().flat_map(|(_, points)| points).filter(is_shown).map(BinValue::height);
        let y = Axis::decades(&error_label(metric), heights, tiles.labels());
        let y = panels.head(&mut canvas, &tiles, index, &format!("{title}: {}", slopes(curves)), y);
        let mut panel = Panel::new(&mut canvas, tiles.frame(index), tiles.scale_under(index, &x), y);
        panel.grid();
        for (name, points) in curves {
            let style = panels.style(name);
            if let Some(fit) = fits.get(name) {
                let fitted = points.iter().filter(|point| point.status == Status::Ok && point.x != 0.0);
                let (from, to) = min_max(fitted.map(|point| point.x.abs()));
                panel.line(&[from, to].map(|j2| (j2, (fit.intercept + fit.slope * j2.ln()).exp())), style);
            }
            points.iter().for_each(|point| {
                panel.marker((point.x.abs(), point.height()), 2.8, style, point.status == Status::Ok)
            });
        }
        panel.finish();
    }
    let caption = "Observed order: each line is a least-squares fit to the filled markers. A hollow marker is not resolved by the reference, or is within the theory’s rounding, and is left out.";
    Some(
        Figure::new("observed-order", Question::Sweep, caption, Data::File("sweep.csv"), canvas)
            .with_notes([remarks::SLOPE]),
    )
}
