//! The case with every default filled in. Written as TOML, it is a case file with the same results.

use toml::{Table, Value};

use super::figures::Figures;
use super::keys::{Form, SUBTABLES, VECTORS};
use super::span::End;
use super::sweep::{Spacing, SweepAxis};
use super::written::written;
use super::{Case, External};
use crate::ephemeris::units::Dimension;
use crate::frame::Second;
use crate::orbit::conic::Conics;

fn table<const N: usize>(entries: [(&str, Value); N]) -> Table {
    entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

/// The entries that have a value.
fn present<'a>(entries: impl IntoIterator<Item = (&'a str, Option<Value>)>) -> Table {
    entries.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect()
}

fn whole(count: usize) -> Value {
    Value::Integer(count as i64)
}

fn axis(axis: &SweepAxis) -> Value {
    let scale = match axis.spacing {
        Spacing::Listed => return axis.values.clone().into(),
        Spacing::Linear => "linear",
        Spacing::Log => "log",
    };
    let steps = axis.values.len();
    let (from, to) = (axis.values[0].into(), axis.values[steps - 1].into());
    table([("from", from), ("to", to), ("steps", whole(steps)), ("scale", scale.into())]).into()
}

fn external(external: &External) -> Table {
    let file = external.file.as_ref().map(|file| file.name.as_str().into());
    let mut keys = present([("name", Some(external.name.as_str().into())), ("file", file)]);
    if let Some((family, order)) = &external.family {
        keys.extend(table([("family", family.as_str().into()), ("order", whole(*order))]));
    }
    let (window, stated) = (external.window, &external.table);
    let units = Dimension::ALL.into_iter().zip(&stated.units);
    keys.extend(present([
        ("start_s", window.start_s.map(Value::from)),
        ("end_s", window.end_s.map(Value::from)),
        ("columns", stated.columns.clone().map(Value::from)),
        ("time_offset_s", stated.time_offset_s.map(Value::from)),
        ("axes", stated.axes.map(|axes| axes.key().into())),
    ]));
    keys.extend(present(
        units.map(|(kind, unit)| (kind.key(), unit.as_ref().map(|(name, _)| name.as_str().into()))),
    ));
    keys
}

impl Case {
    fn numbers(&self, form: Form) -> Table {
        let numbers = &self.scenario.nominal.parameters.numbers;
        present(form.keys().map(|key| (key.name, numbers[key].map(Value::from))))
    }

    /// The case as a file, with every default filled in. An external that was given in memory has no `file` there.
    pub fn to_toml(&self) -> String {
        written(&self.record())
    }

    pub(crate) fn record(&self) -> Table {
        let parameters = &self.scenario.nominal.parameters;
        let mut body: Table =
            self.scenario.preset.iter().map(|&name| ("name".to_owned(), name.into())).collect();
        body.extend(self.numbers(Form::Body));
        let form = match (parameters.form, &self.scenario.file) {
            (_, Some(file)) => table([("file", file.name.as_str().into())]),
            (Form::Body | Form::Elements, _) => self.numbers(Form::Elements),
            (Form::Cartesian, _) => {
                let state = self.scenario.nominal.in_case_axes().to_array();
                present(VECTORS.into_iter().zip(state.chunks(3).map(|vector| Some(vector.to_vec().into()))))
            }
            (own, _) => {
                present(SUBTABLES.map(|(name, form)| (name, (form == own).then(|| self.numbers(own).into()))))
            }
        };
        let mut orbit = present([("bound", (self.conics() == Conics::All).then_some(true.into()))]);
        orbit.extend(form);
        let times = &self.span.times;
        let even = |key: &str, end: f64| {
            table([("start_s", times[0].into()), (key, end.into()), ("samples", whole(times.len()))])
        };
        let mut span = match self.span.end {
            End::Listed => table([("times_s", times.clone().into())]),
            End::Seconds => even("end_s", self.span.last()),
            End::Days(days) => even("end_days", days),
            End::Revolutions(count) => even("revolutions", count),
            End::RadiusKm(radius) => even("end_radius_km", radius),
        };
        span.insert("initialize_at_s".into(), self.span.initialize_at.into());
        let theories: Vec<_> = self.models.iter().map(|model| model.name()).collect();
        let mut expect = Table::new();
        for bound in &self.expectations {
            if let Value::Table(expectations) = expect.entry(&bound.theory).or_insert(Table::new().into()) {
                expectations.insert(bound.statistic.key().into(), bound.limit.into());
            }
        }

        let reference = table([("method", self.method.name().into()), ("tolerance", self.tolerance.into())]);
        let mut record = table([
            ("title", self.title.as_str().into()),
            ("body", body.into()),
            ("orbit", orbit.into()),
            ("span", span.into()),
            ("reference", reference.into()),
            ("compare", table([("theories", theories.into())]).into()),
            ("expect", expect.into()),
        ]);
        let (frame, pole) = (self.frame(), self.scenario.pole_deg);
        let is_atomic = frame.second == Second::Tt;
        if frame.pole().is_some() || is_atomic {
            let keys = present([
                ("axes", Some(frame.axes.key().into())),
                ("epoch", frame.epoch.map(|epoch| epoch.to_string().into())),
                ("seconds", (frame.epoch.is_some() || is_atomic).then(|| frame.second.key().into())),
                ("pole_ra_deg", pole.map(|[ra, _]| ra.into())),
                ("pole_dec_deg", pole.map(|[_, dec]| dec.into())),
            ]);
            record.insert("frame".into(), keys.into());
        }
        if let Some(sweep) = &self.sweep {
            let mut axes: Table =
                sweep.axes.iter().map(|each| (each.key.name.to_owned(), axis(each))).collect();
            axes.extend(present([
                ("metric", sweep.stated_metric.map(|metric| metric.key().into())),
                (sweep.metric().accuracy_key(), Some(sweep.accuracy.into())),
            ]));
            record.insert("sweep".into(), axes.into());
        }
        if let Some(repeats) = self.timing_repeats {
            record.insert("timing".into(), table([("repeats", whole(repeats))]).into());
        }
        let export = present([
            ("cells", self.export.cells.then_some(true.into())),
            ("oem", Some(self.export.oem.clone()).filter(|names| !names.is_empty()).map(Value::from)),
        ]);
        let Figures { width_mm, only, labels } = &self.figures;
        let labels: Table =
            labels.iter().map(|(name, label)| (name.clone(), label.as_str().into())).collect();
        let figures = present([
            ("width_mm", width_mm.map(Value::from)),
            ("only", only.clone().map(Value::from)),
            ("labels", (!labels.is_empty()).then(|| labels.into())),
        ]);
        for (name, keys) in [("export", export), ("figures", figures)] {
            record.extend((!keys.is_empty()).then(|| (name.into(), keys.into())));
        }
        if !self.externals.is_empty() {
            record.insert("external".into(), self.externals.iter().map(external).collect::<Vec<_>>().into());
        }
        record
    }
}
