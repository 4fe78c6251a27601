//! What a reader of a sweep's results should know. Each warning counts the cells that it is about.

use std::collections::BTreeMap;

use super::cell::WarningTopic;
use super::grid::{Grid, SharedWarning};
use super::status::Status;
use super::summary::SweepSummary;
use crate::case::{Case, Sweep};
use crate::text::{listed, plain};

/// Every warning about a finished sweep.
pub(in crate::comparison) fn warnings(
    case: &Case,
    sweep: &Sweep,
    grid: &Grid,
    summary: &SweepSummary,
) -> Vec<String> {
    let names = summary.theories.iter().map(|(name, _)| name).collect();
    let mut writer = WarningWriter { case, sweep, grid, summary, names, warnings: Vec::new() };
    writer.cells_without_results();
    writer.theories_without_results();
    writer.faults_of_each_theory();
    writer.theories_without_order();
    writer.rows_of_unstudied_cells();
    writer.unfair_setups();
    writer.warnings_of_cells();
    writer.warnings
}

/// The `names` with their verb, as "a has" or "a and b have".
fn subject(names: &[&str], singular: &str, plural: &str) -> String {
    format!("{} {}", listed(names), if names.len() == 1 { singular } else { plural })
}

/// Some cells of the sweep: at least one.
struct SomeCells {
    count: usize,
    first: usize,
}

/// A finished sweep, and the warnings about it so far. Each method that takes `&mut self` adds those of one kind.
struct WarningWriter<'a> {
    case: &'a Case,
    sweep: &'a Sweep,
    grid: &'a Grid,
    summary: &'a SweepSummary,
    /// The name of each theory and external, by its number.
    names: Vec<&'a str>,
    warnings: Vec<String>,
}

impl<'a> WarningWriter<'a> {
    /// The cells that pass the `test`, if any does.
    fn cells_where(&self, test: impl Fn(usize) -> bool) -> Option<SomeCells> {
        let mut passing = (0..self.sweep.cells()).filter(|&cell| test(cell));
        let first = passing.next()?;
        Some(SomeCells { count: 1 + passing.count(), first })
    }

    /// The cells that have a reference, and in which the `theory` has this `status`.
    fn cells_with(&self, theory: usize, status: Status) -> Option<SomeCells> {
        self.cells_where(|cell| self.grid.failure(cell).is_none() && self.grid.status(cell, theory) == status)
    }

    /// The theories that have this `status` anywhere, grouped by the number of cells in which they have it.
    fn theories_by_count(&self, status: Status) -> BTreeMap<usize, Vec<&'a str>> {
        let mut groups = BTreeMap::<usize, Vec<&str>>::new();
        for (theory, name) in self.names.iter().enumerate() {
            if let Some(cells) = self.cells_with(theory, status) {
                groups.entry(cells.count).or_default().push(name);
            }
        }
        groups
    }

    /// A `count` of cells in words, as "3 of 40 cells".
    fn share(&self, count: usize) -> String {
        format!("{count} of {} cells", self.sweep.cells())
    }

    /// Some cells in words, with the number of the first. An external's author knows a cell by its number.
    fn numbered(&self, SomeCells { count, first }: SomeCells) -> String {
        format!("{} (the first is cell {first}, with {})", self.share(count), self.sweep.describe(first))
    }

    fn cells_without_results(&mut self) {
        for status in [Status::BoundOrbit, Status::HitsBody, Status::Invalid, Status::Failed] {
            if let Some(cells) = self.cells_where(|cell| self.grid.failure(cell) == Some(status)) {
                let share = self.share(cells.count);
                self.warnings.push(format!("{share} have no result, with the status {}", status.name()));
            }
        }
    }

    fn theories_without_results(&mut self) {
        for (count, names) in self.theories_by_count(Status::NotApplicable) {
            self.warnings.push(format!(
                "{} not apply in {}",
                subject(&names, "does", "do"),
                self.share(count)
            ));
        }
        for (count, names) in self.theories_by_count(Status::NotFitted) {
            self.warnings.push(format!(
                "{} not fitted in {}: the search finds no useful minimum there, or the window cannot fix six numbers",
                subject(&names, "is", "are"),
                self.share(count)
            ));
        }
        let metric = self.sweep.metric();
        let needs = if metric.is_of_asymptote() {
            "a flyby, and velocities from which an outgoing asymptote follows"
        } else {
            "velocities"
        };
        for (count, names) in self.theories_by_count(Status::NoMetric) {
            let subject = subject(&names, "has", "have");
            self.warnings.push(format!(
                "{subject} no {} in {}: that needs {needs}",
                metric.key(),
                self.share(count)
            ));
        }
    }

    /// Warns of an external whose rows are missing or cannot be scored, and of any theory that ignores a swept constant.
    fn faults_of_each_theory(&mut self) {
        for (theory, name) in self.names.iter().enumerate() {
            if let Some(cells) = self.cells_with(theory, Status::NoRows) {
                self.warnings.push(format!("{name}: it has no rows for {}", self.numbered(cells)));
            }
            if let Some(cells) = self.cells_with(theory, Status::Failed) {
                let cells = self.numbered(cells);
                self.warnings
                    .push(format!("{name}: the reference cannot be integrated to its times in {cells}"));
            }
            if let Some(key) = self.grid.ignored_constants.ignored_by(self.sweep, theory) {
                let no_order =
                    if self.summary.observed_order.is_some() { ", and it has no observed order" } else { "" };
                self.warnings.push(format!(
                    "{name}: its states do not follow the body as `{key}` varies, so it seems to have constants of its own. Its errors in the cells are those of the wrong constants{no_order}"
                ));
            }
        }
    }

    /// Warns of the theories that should show an order, but have too few usable cells.
    fn theories_without_order(&mut self) {
        let Some(lines) = &self.summary.order_lines else { return };
        let mut names = Vec::new();
        let lineup = self.case.swept_lineup();
        for (theory, entrant) in lineup.entrants.iter().enumerate() {
            let is_already_warned_of =
                self.grid.ignored_constants.ignored_by(self.sweep, lineup.plain_place(theory)).is_some();
            if entrant.may_have_order() && lines.get(entrant.name).is_none() && !is_already_warned_of {
                names.push(entrant.name);
            }
        }
        if names.is_empty() {
            return;
        }
        let is_bound = self.case.scenario.nominal.period_s().is_some();
        let small = if is_bound { ", but small beside the orbit," } else { "" };
        self.warnings.push(format!(
            "{} no observed order: that needs errors above the floor and above rounding{small} at values of |J2| a factor of two apart",
            subject(&names, "has", "have")
        ));
    }

    fn rows_of_unstudied_cells(&mut self) {
        let is_unstudied = |cell| self.grid.failure(cell).is_some_and(|status| !status.is_studied());
        for external in self.case.swept_externals() {
            let has_rows = |cell| external.ephemeris.of_cell(cell).is_some();
            if let Some(cells) = self.cells_where(|cell| is_unstudied(cell) && has_rows(cell)) {
                self.warnings.push(format!(
                    "{}: its rows are not scored in {}, which are no {} and so are not in cells.csv: is it from another sweep?",
                    external.name,
                    self.numbered(cells),
                    self.case.kind().noun()
                ));
            }
        }
    }

    /// Warns of a case whose keys would make a ranking or a slope mislead.
    fn unfair_setups(&mut self) {
        let initialize_at_s = self.case.span.initialize_at_s;
        let uses_cells_file = self.case.export.cells || self.case.swept_externals().next().is_some();
        if initialize_at_s != 0.0 && uses_cells_file {
            self.warnings.push(format!(
                "cells.csv has the states at t = 0, but the built-in theories start at `initialize_at_s = {}`: a theory that is flown from that file has another start, so do not rank it against them",
                plain(initialize_at_s)
            ));
        }
        if self.sweep.is_over_j2() && !self.case.has_slopes() {
            self.warnings.push(
                "the higher zonals stay fixed while J2 varies, so a slope would not tell the order of a theory, and none is shown: sweep `zonal_scale` in place of `j2`"
                    .into(),
            );
        }
    }

    /// Gives the warnings that single cells raised, once for each topic.
    fn warnings_of_cells(&mut self) {
        for (topic, &SharedWarning { count, first, ref message }) in &self.grid.warnings {
            self.warnings.push(match *topic {
                WarningTopic::External { theory, .. } => {
                    format!(
                        "{}: in {}, {message}",
                        self.names[theory],
                        self.numbered(SomeCells { count, first })
                    )
                }
                _ => format!("in {}, first at {}, {message}", self.share(count), self.sweep.describe(first)),
            });
        }
    }
}
