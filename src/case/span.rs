//! The sample times of a case, and how `[span]` gives them.

use std::borrow::Cow;

use super::document::{TomlEntry, TomlTable};
use super::problem::keys::{LENGTH, SPAN_KEYS};
use crate::ephemeris::Window;
use crate::orbit::crossing::time_to_leave;
use crate::orbit::limits::{MAX_REVOLUTIONS, MAX_SAMPLES, TIME};
use crate::orbit::{Body, State};
use crate::sequence::{linspace, min_max};
use crate::text::{Error, plain, rounded};

pub(crate) const DAY_S: f64 = 86_400.0;

const DEFAULT_SAMPLES: usize = 1001;

/// The keys that can end the span.
const END_KEYS: [&str; 4] = ["end_s", "end_days", "revolutions", "end_radius_km"];

/// The keys of evenly spaced samples, whose place `times_s` takes.
const EVEN_SAMPLE_KEYS: [&str; 6] =
    ["start_s", "end_s", "end_days", "revolutions", "end_radius_km", "samples"];

/// When the theories are sampled, and when they start.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    /// The sample times, in the order given, and never empty. If the end is in revolutions or at a radius, they depend on the orbit: see [`of_orbit`](Self::of_orbit).
    pub times: Vec<f64>,
    /// The time at which the theories take their state from the reference.
    pub initialize_at_s: f64,
    pub end: SpanEnd,
}

/// How the case gives the last sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SpanEnd {
    /// By `times_s`, which lists every sample.
    Listed,
    /// By `end_s`.
    Seconds,
    /// By `end_days`.
    Days(f64),
    /// After so many periods of the orbit.
    Revolutions(f64),
    /// Outbound at this distance, on the conic that osculates at t = 0.
    RadiusKm(f64),
}

impl Span {
    /// The time of the first sample.
    fn first(&self) -> f64 {
        self.times[0]
    }

    /// The time of the final error.
    pub fn last(&self) -> f64 {
        self.times[self.times.len() - 1]
    }

    /// Whether each orbit has its own times.
    pub fn depends_on_orbit(&self) -> bool {
        matches!(self.end, SpanEnd::Revolutions(_) | SpanEnd::RadiusKm(_))
    }

    /// The time of the last sample on the orbit that has this `state` at t = 0, or why there is none.
    pub fn end_for(&self, body: &Body, state: &State) -> Result<f64, String> {
        match self.end {
            SpanEnd::Revolutions(count) => self.end_after(count, state.period_s(body)),
            SpanEnd::RadiusKm(radius_km) => self.end_at(radius_km, body, state),
            _ => Ok(self.last()),
        }
    }

    /// The time after so many `revolutions` from t = 0, or why it cannot end the span.
    fn end_after(&self, revolutions: f64, period_s: Option<f64>) -> Result<f64, String> {
        let period = period_s
            .ok_or("`revolutions` needs a period, but the orbit is not bound: give `end_s` or `end_days`")?;
        let end = revolutions * period;
        let place = if !TIME.contains(&end) {
            beyond_limit()
        } else if end == self.first() {
            "at `start_s`".into()
        } else {
            return Ok(end);
        };
        Err(format!("the period is {} s, so these `revolutions` end {place}", rounded(period, 6)))
    }

    /// The time at which the conic of `state` is outbound at `radius_km`, or why it cannot end the span.
    fn end_at(&self, radius_km: f64, body: &Body, state: &State) -> Result<f64, String> {
        let end = time_to_leave(body, state, radius_km, self.first()).map_err(|error| error.to_string())?;
        let place = if !TIME.contains(&end) {
            beyond_limit()
        } else if end <= self.first() {
            "not after `start_s`".into()
        } else {
            return Ok(end);
        };
        let end = rounded(end, 6);
        Err(format!("the orbit is outbound at `end_radius_km` at t = {end} s, which is {place}"))
    }

    /// The span of the orbit that has this `state` at t = 0, or why it has none.
    pub fn of_orbit(&self, body: &Body, state: &State) -> Result<Cow<'_, Self>, String> {
        if !self.depends_on_orbit() {
            return Ok(Cow::Borrowed(self));
        }
        let times = linspace(self.first(), self.end_for(body, state)?, self.times.len()).collect();
        Ok(Cow::Owned(Self { times, ..*self }))
    }

    /// A warning, if the orbit's own end is not where the case seems to mean it. `states` are the reference's at the samples.
    pub fn unexpected_end(&self, states: &[State]) -> Option<String> {
        self.ends_at_once(states.first()?).or_else(|| self.missed_radius(states.last()?))
    }

    /// A warning, if the end is under a thousandth of the local time scale r/v from the `first` sample.
    fn ends_at_once(&self, first: &State) -> Option<String> {
        let SpanEnd::RadiusKm(asked) = self.end else { return None };
        let duration_s = self.last() - self.first();
        let is_brief = duration_s * first.velocity_km_s.norm() < 1e-3 * first.position_km.norm();
        is_brief.then(|| {
            format!(
                "the samples span only {} s, since the first is almost at `end_radius_km = {}` and the orbit crosses that at once",
                rounded(duration_s, 3),
                plain(asked)
            )
        })
    }

    /// A warning, if the `last` sample is over 1 % from the radius that was asked for.
    fn missed_radius(&self, last: &State) -> Option<String> {
        let SpanEnd::RadiusKm(asked) = self.end else { return None };
        let reached = last.position_km.norm();
        let is_missed = (reached - asked).abs() > 0.01 * asked;
        is_missed.then(|| {
            let reached = rounded(reached, 4);
            let asked = plain(asked);
            format!("the arc ends {reached} km from the centre: `end_radius_km = {asked}` is on the two-body conic which osculates at t = 0")
        })
    }

    /// The times that are integrated: from t = 0 to the samples and to the models' start.
    pub(super) fn arc(&self) -> Window {
        let (earliest, latest) = min_max(self.times.iter().chain(&[0.0, self.initialize_at_s]));
        Window { start_s: Some(earliest), end_s: Some(latest) }
    }

    /// `times`, counted from the models' start instead of t = 0.
    pub fn since_start(&self, times: &[f64]) -> Vec<f64> {
        times.iter().map(|t| t - self.initialize_at_s).collect()
    }

    /// Whether the last sample is before the first or, if they are the same, before the models' start.
    pub fn runs_backward(&self) -> bool {
        let origin = if self.first() == self.last() { self.initialize_at_s } else { self.first() };
        self.last() < origin
    }
}

/// How a message says that a time is too large.
fn beyond_limit() -> String {
    format!("beyond the limit of {:e} s", TIME.end())
}

/// A span as `[span]` gives it.
pub(super) struct SpanTable {
    /// An end in revolutions or at a radius needs the orbit. Until [`Span::of_orbit`] supplies it, every sample is at `start_s`.
    pub span: Span,
    /// An error with no message yet, at the key that ends the span.
    pub end_place: Error,
}

/// Reads `[span]`.
pub(super) fn read(root: &TomlTable) -> Result<SpanTable, Error> {
    let table = root.require("span")?.table("[span]", &SPAN_KEYS)?;
    let initialize_at_s = table.number_or("initialize_at_s", TIME, 0.0)?;
    let Some(list) = table.get("times_s") else { return read_even_samples(&table, initialize_at_s) };

    if let Some(other) = EVEN_SAMPLE_KEYS.iter().find_map(|key| table.get(key)) {
        return Err(list.conflict(other, "give either times_s, or start_s, end_s and samples"));
    }
    let times = list.list(1..=MAX_SAMPLES)?.map(|item| item.number(TIME)).collect::<Result<_, _>>()?;
    Ok(SpanTable { span: Span { times, initialize_at_s, end: SpanEnd::Listed }, end_place: table.error("") })
}

/// Reads a span that has a start, an end and a number of samples.
fn read_even_samples(table: &TomlTable, initialize_at_s: f64) -> Result<SpanTable, Error> {
    let start_s = table.number_or("start_s", TIME, 0.0)?;
    let end_entry = match end_entry(table, &END_KEYS)? {
        Some(entry) => entry,
        None => {
            let cure = "or list the sample times in `times_s`, or give `end_days`, `end_radius_km`, or `revolutions` of a bound orbit";
            table.require("end_s").map_err(|error| error.hint(cure))?
        }
    };
    let end = read_end(end_entry)?;
    let end_s = match end {
        SpanEnd::Seconds => end_entry.number(TIME)?,
        SpanEnd::Days(days) => days * DAY_S,
        // The other ends need the orbit.
        _ => start_s,
    };
    let samples = table.optional("samples", |entry| entry.count(2, MAX_SAMPLES))?.unwrap_or(DEFAULT_SAMPLES);

    let span = Span { times: linspace(start_s, end_s, samples).collect(), initialize_at_s, end };
    if start_s == end_s && !span.depends_on_orbit() {
        return Err(end_entry
            .must_be("different from `start_s`")
            .hint(format!("for one instant, write times_s = [{end_s}]")));
    }
    Ok(SpanTable { span, end_place: end_entry.error("") })
}

/// The kind of end that one of the [`END_KEYS`] gives, with its number unless that is in seconds.
pub(super) fn read_end(entry: &TomlEntry) -> Result<SpanEnd, Error> {
    Ok(match entry.key {
        "end_days" => {
            let most_days = (TIME.end() / DAY_S).floor();
            SpanEnd::Days(entry.number(-most_days..=most_days)?)
        }
        "revolutions" => SpanEnd::Revolutions(entry.number(-MAX_REVOLUTIONS..=MAX_REVOLUTIONS)?),
        "end_radius_km" => SpanEnd::RadiusKm(entry.number(LENGTH)?),
        _ => SpanEnd::Seconds,
    })
}

/// The entry of `table` that has one of these `end_keys`, if there is one. Two are refused.
pub(super) fn end_entry<'a, 'b>(
    table: &'b TomlTable<'a>,
    end_keys: &[&str],
) -> Result<Option<&'b TomlEntry<'a>>, Error> {
    let mut ends = table.entries.iter().filter(|entry| end_keys.contains(&entry.key));
    match (ends.next(), ends.next()) {
        (Some(first), Some(second)) => {
            Err(second.conflict(first, &format!("give only one of: {}", end_keys.join(", "))))
        }
        (only, _) => Ok(only),
    }
}
