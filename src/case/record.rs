//! The case with every default filled in. Written as TOML, it is a case file with the same results.

use toml::{Table, Value};

use super::Case;
use super::document::to_toml::to_toml;
use super::problem::keys::{Form, Numbers, SUBTABLES, VECTORS};
use super::scenario::Scenario;
use super::span::{Span, SpanEnd};
use super::sweep::{Spacing, Sweep, SweepAxis};
use super::tables::expect::Expectation;
use super::tables::export::Export;
use super::tables::external::External;
use super::tables::figures::Figures;
use super::tables::fit::{FitWindow, WindowEnd};
use crate::catalogue::Listing;
use crate::ephemeris::units::Dimension;
use crate::frame::SecondKind;
use crate::orbit::conic::Conics;

impl Case {
    /// The case as a file, with every default filled in. An external that was given in memory has no `file` there.
    pub fn to_toml(&self) -> String {
        to_toml(&self.record())
    }

    /// The tables of the case, with every default filled in.
    pub(crate) fn record(&self) -> Table {
        let theories: Vec<_> = self.plain_models().iter().map(|model| model.name()).collect();
        let reference = table([("method", self.method.name().into()), ("tolerance", self.tolerance.into())]);
        let mut record = table([
            ("title", self.title.as_str().into()),
            ("body", body_table(&self.scenario).into()),
            ("orbit", orbit_table(&self.scenario).into()),
            ("span", span_table(&self.span).into()),
            ("reference", reference.into()),
            ("compare", table([("theories", theories.into())]).into()),
            ("expect", expect_table(&self.expectations).into()),
        ]);

        insert_unless_empty(&mut record, "frame", frame_table(&self.scenario));
        if let Some(window) = &self.fit_window {
            insert(&mut record, "fit", fit_table(&self.models, window));
        }
        if let Some(sweep) = &self.sweep {
            insert(&mut record, "sweep", sweep_table(sweep));
        }
        if let Some(repeats) = self.timing_repeats {
            insert(&mut record, "timing", table([("repeats", integer(repeats))]));
        }
        insert_unless_empty(&mut record, "export", export_table(&self.export));
        insert_unless_empty(&mut record, "figures", figures_table(&self.figures));
        if !self.externals.is_empty() {
            let externals: Vec<_> = self.externals.iter().map(external_table).collect();
            insert(&mut record, "external", externals);
        }
        record
    }
}

fn table<const N: usize>(entries: [(&str, Value); N]) -> Table {
    entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

fn integer(count: usize) -> Value {
    Value::Integer(count as i64)
}

fn insert(table: &mut Table, key: &str, value: impl Into<Value>) {
    table.insert(key.to_owned(), value.into());
}

fn insert_if_some(table: &mut Table, key: &str, value: Option<impl Into<Value>>) {
    if let Some(value) = value {
        insert(table, key, value);
    }
}

fn insert_unless_empty(table: &mut Table, key: &str, inner: Table) {
    if !inner.is_empty() {
        insert(table, key, inner);
    }
}

/// The keys of this `form` that have a number.
fn numbers_table(numbers: &Numbers, form: Form) -> Table {
    form.keys().filter_map(|key| Some((key.name.to_owned(), numbers[key]?.into()))).collect()
}

fn body_table(scenario: &Scenario) -> Table {
    let mut body = Table::new();
    insert_if_some(&mut body, "name", scenario.field.preset);
    insert_if_some(&mut body, "file", scenario.field.file.as_ref().map(|file| file.named.name.as_str()));
    insert_if_some(&mut body, "zonals", scenario.field.listed.as_deref().map(<[f64]>::to_vec));
    body.extend(numbers_table(&scenario.nominal.parameters.numbers, Form::Body));
    body
}

/// `[orbit]`, in the form that the case gives it.
fn orbit_table(scenario: &Scenario) -> Table {
    let parameters = &scenario.nominal.parameters;
    let mut orbit = Table::new();
    if parameters.conics == Conics::All {
        insert(&mut orbit, "bound", true);
    }

    if let Some(file) = &scenario.file {
        insert(&mut orbit, "file", file.name.as_str());
    } else if parameters.form == Form::Cartesian {
        let state = scenario.nominal.in_case_axes().to_array();
        for (key, vector) in VECTORS.into_iter().zip(state.chunks(3)) {
            insert(&mut orbit, key, vector.to_vec());
        }
    } else if let Some(&(key, form)) = SUBTABLES.iter().find(|(_, form)| *form == parameters.form) {
        insert(&mut orbit, key, numbers_table(&parameters.numbers, form));
    } else {
        orbit.extend(numbers_table(&parameters.numbers, Form::Elements));
    }
    orbit
}

fn span_table(span: &Span) -> Table {
    let times = &span.times;
    let even_samples = |end_key: &str, end: f64| {
        table([("start_s", times[0].into()), (end_key, end.into()), ("samples", integer(times.len()))])
    };
    let mut keys = match span.end {
        SpanEnd::Listed => table([("times_s", times.clone().into())]),
        SpanEnd::Seconds => even_samples("end_s", span.last()),
        SpanEnd::Days(days) => even_samples("end_days", days),
        SpanEnd::Revolutions(count) => even_samples("revolutions", count),
        SpanEnd::RadiusKm(radius) => even_samples("end_radius_km", radius),
    };
    insert(&mut keys, "initialize_at_s", span.initialize_at_s);
    keys
}

/// `[fit]`, for a case that compares these `models`.
fn fit_table(models: &[Listing], window: &FitWindow) -> Table {
    let fitted = models.iter().filter(|model| model.is_fitted());
    let mut keys = table([("theories", fitted.map(Listing::plain_name).collect::<Vec<_>>().into())]);
    insert_if_some(&mut keys, "start_s", window.start_s);
    match window.end {
        Some(WindowEnd::Seconds(seconds)) => insert(&mut keys, "end_s", seconds),
        Some(WindowEnd::Days(days)) => insert(&mut keys, "end_days", days),
        Some(WindowEnd::Revolutions(count)) => insert(&mut keys, "revolutions", count),
        None => (),
    }
    keys
}

/// `[expect]`, with a table of limits for each theory.
fn expect_table(expectations: &[Expectation]) -> Table {
    let mut expect = Table::new();
    for Expectation { theory, statistic, limit } in expectations {
        if let Value::Table(limits) = expect.entry(theory).or_insert(Table::new().into()) {
            insert(limits, statistic.key(), *limit);
        }
    }
    expect
}

/// `[frame]`, which is empty for the default frame.
fn frame_table(scenario: &Scenario) -> Table {
    let frame = &scenario.frame;
    let is_atomic = frame.second_kind == SecondKind::Tt;
    let mut keys = Table::new();
    if frame.pole().is_none() && !is_atomic {
        return keys;
    }

    insert(&mut keys, "axes", frame.axes.key());
    insert_if_some(&mut keys, "epoch", frame.epoch.map(|epoch| epoch.to_string()));
    if frame.epoch.is_some() || is_atomic {
        insert(&mut keys, "seconds", frame.second_kind.key());
    }
    if let Some([ra_deg, dec_deg]) = scenario.pole_deg {
        insert(&mut keys, "pole_ra_deg", ra_deg);
        insert(&mut keys, "pole_dec_deg", dec_deg);
    }
    keys
}

fn sweep_table(sweep: &Sweep) -> Table {
    let mut keys = Table::new();
    for axis in &sweep.axes {
        insert(&mut keys, axis.key.name, axis_values(axis));
    }
    insert_if_some(&mut keys, "metric", sweep.stated_metric.map(|metric| metric.key()));
    insert(&mut keys, sweep.metric().accuracy_key().name, sweep.accuracy);
    keys
}

/// The values of an `axis`, as a list or as a range.
fn axis_values(axis: &SweepAxis) -> Value {
    let scale = match axis.spacing {
        Spacing::Listed => return axis.values.clone().into(),
        Spacing::Linear => "linear",
        Spacing::Log => "log",
    };
    let steps = axis.values.len();
    let from = axis.values[0];
    let to = axis.values[steps - 1];
    table([("from", from.into()), ("to", to.into()), ("steps", integer(steps)), ("scale", scale.into())])
        .into()
}

fn export_table(export: &Export) -> Table {
    let mut keys = Table::new();
    if export.cells {
        insert(&mut keys, "cells", true);
    }
    if !export.oem.is_empty() {
        insert(&mut keys, "oem", export.oem.clone());
    }
    keys
}

fn figures_table(figures: &Figures) -> Table {
    let labels = figures.labels.iter().map(|label| (label.name.clone(), label.text.as_str().into()));
    let mut keys = Table::new();
    insert_if_some(&mut keys, "width_mm", figures.width_mm);
    insert_if_some(&mut keys, "only", figures.only.clone());
    insert_unless_empty(&mut keys, "labels", labels.collect());
    keys
}

fn external_table(external: &External) -> Table {
    let mut keys = table([("name", external.name.as_str().into())]);
    insert_if_some(&mut keys, "file", external.file.as_ref().map(|file| file.name.as_str()));
    if let Some((family, order)) = &external.family {
        insert(&mut keys, "family", family.as_str());
        insert(&mut keys, "order", integer(*order));
    }
    insert_if_some(&mut keys, "start_s", external.window.start_s);
    insert_if_some(&mut keys, "end_s", external.window.end_s);

    let plain_table = &external.table;
    insert_if_some(&mut keys, "columns", plain_table.columns.clone());
    insert_if_some(&mut keys, "time_offset_s", plain_table.time_offset_s);
    insert_if_some(&mut keys, "axes", plain_table.axes.map(|axes| axes.key()));
    for (dimension, unit) in Dimension::ALL.into_iter().zip(&plain_table.units) {
        insert_if_some(&mut keys, dimension.key(), unit.as_ref().map(|(name, _)| name.as_str()));
    }
    keys
}
