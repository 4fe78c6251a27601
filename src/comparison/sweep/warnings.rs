//! What a reader of a sweep's results should know. Each warning counts the cells that it is about.

use std::collections::BTreeMap;

use super::cell::Topic;
use super::grid::{Grid, Warned};
use super::statistics::SweepSummary;
use super::status::Status;
use crate::case::{Case, Sweep};
use crate::text::{listed, plain};

/// As "a has" or "a and b have".
fn subject(names: &[&str], singular: &str, plural: &str) -> String {
    format!("{} {}", listed(names), if names.len() == 1 { singular } else { plural })
}

pub(in crate::comparison) fn warnings(
    case: &Case,
    sweep: &Sweep,
    grid: &Grid,
    summary: &SweepSummary,
) -> Vec<String> {
    let (cells, mut warnings) = (sweep.cells(), Vec::new());
    // How many cells pass the `test`, and the first of them, if any does.
    let find = |test: &dyn Fn(usize) -> bool| {
        let first = (0..cells).find(|&cell| test(cell))?;
        Some(((first..cells).filter(|&cell| test(cell)).count(), first))
    };
    // An external's author knows a cell by its number.
    let numbered = |(count, first): (usize, usize)| {
        format!("{count} of {cells} cells (the first is cell {first}, with {})", sweep.describe(first))
    };

    for status in [Status::BoundOrbit, Status::HitsBody, Status::Invalid, Status::Failed] {
        if let Some((count, _)) = find(&|cell| grid.failure(cell) == Some(status)) {
            warnings
                .push(format!("{count} of {cells} cells have no result, with the status {}", status.name()));
        }
    }
    let names: Vec<_> = summary.theories.iter().map(|(name, _)| name).collect();
    let with = |theory: usize, status| {
        find(&|cell| grid.failure(cell).is_none() && grid.status(cell, theory) == status)
    };
    // The theories that have a `status` in as many cells, with that count.
    let by_count = |status| {
        let mut groups = BTreeMap::<usize, Vec<&str>>::new();
        for (theory, name) in names.iter().enumerate() {
            if let Some((count, _)) = with(theory, status) {
                groups.entry(count).or_default().push(name);
            }
        }
        groups
    };
    for (count, names) in by_count(Status::NotApplicable) {
        warnings.push(format!("{} not apply in {count} of {cells} cells", subject(&names, "does", "do")));
    }
    for (count, names) in by_count(Status::NoMetric) {
        let metric = sweep.metric();
        let needs = match metric.is_of_asymptote() {
            true => "a flyby, and velocities from which an outgoing asymptote follows",
            false => "velocities",
        };
        let subject = subject(&names, "has", "have");
        warnings
            .push(format!("{subject} no {} in {count} of {cells} cells: that needs {needs}", metric.key()));
    }
    let lineup = case.swept_lineup();
    let mut unfitted = Vec::new();
    for (theory, name) in names.iter().copied().enumerate() {
        if let Some(found) = with(theory, Status::NoRows) {
            warnings.push(format!("{name}: it has no rows for {}", numbered(found)));
        }
        if let Some(found) = with(theory, Status::Failed) {
            let cells = numbered(found);
            warnings.push(format!("{name}: the reference cannot be integrated to its times in {cells}"));
        }
        if let Some(key) = grid.perturbations.ignored_by(sweep, theory) {
            let no_order =
                if summary.observed_order.is_some() { ", and it has no observed order" } else { "" };
            warnings.push(format!(
                "{name}: its states do not follow the body as `{key}` varies, so it seems to have constants of its own. Its errors in the cells are those of the wrong constants{no_order}"
            ));
        } else if summary.fits.as_ref().is_some_and(|fits| fits.get(name).is_none())
            && lineup.0[theory].may_have_order()
        {
            unfitted.push(name);
        }
    }
    if !unfitted.is_empty() {
        let small =
            if case.scenario.nominal.period_s().is_some() { ", but small beside the orbit," } else { "" };
        warnings.push(format!(
            "{} no observed order: that needs errors above the floor and above rounding{small} at values of |J2| a factor of two apart",
            subject(&unfitted, "has", "have")
        ));
    }
    for external in case.swept_externals() {
        let is_left_out = |cell| grid.failure(cell).is_some_and(|status| !status.is_studied());
        if let Some(found) = find(&|cell| is_left_out(cell) && external.ephemeris.of_cell(cell).is_some()) {
            warnings.push(format!(
                "{}: its rows are not scored in {}, which are no {} and so are not in cells.csv: is it from another sweep?",
                external.name,
                numbered(found), case.kind().noun()
            ));
        }
    }
    if case.span.initialize_at != 0.0 && (case.export.cells || case.swept_externals().next().is_some()) {
        warnings.push(format!(
            "cells.csv has the states at t = 0, but the built-in theories start at `initialize_at_s = {}`: a theory that is flown from that file has another start, so do not rank it against them",
            plain(case.span.initialize_at)
        ));
    }
    if summary.observed_order.is_some() && summary.fits.is_none() {
        warnings.push(
            "the higher zonals stay fixed while J2 varies, so a slope would not tell the order of a theory, and none is shown: sweep `zonal_scale` in place of `j2`"
                .into(),
        );
    }
    for (topic, Warned { count, first, message }) in &grid.warned {
        warnings.push(match *topic {
            Topic::External(theory, _) => {
                format!("{}: in {}, {message}", summary.theories.0[theory].0, numbered((*count, *first)))
            }
            _ => format!("in {count} of {cells} cells, first at {}, {message}", sweep.describe(*first)),
        });
    }
    warnings
}
