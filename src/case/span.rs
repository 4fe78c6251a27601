//! Reads `[span]`.

use std::borrow::Cow;

use super::document::{Entry, TomlTable};
use super::keys::{LENGTH, SPAN_KEYS};
use crate::ephemeris::Window;
use crate::orbit::crossing::time_to_leave;
use crate::orbit::limits::{MAX_REVOLUTIONS, MAX_SAMPLES, TIME};
use crate::orbit::{Body, State};
use crate::sequence::{linspace, min_max};
use crate::text::{Error, plain, rounded};

pub(crate) const DAY_S: f64 = 86_400.0;

const ENDS: [&str; 4] = ["end_s", "end_days", "revolutions", "end_radius_km"];

/// When the theories are sampled, and when they start.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    /// Never empty, in the order given. If the end is in revolutions or at a radius, they depend on the orbit: see [`of_orbit`](Self::of_orbit).
    pub times: Vec<f64>,
    pub initialize_at: f64,
    pub end: End,
}

/// How the case gives the last sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum End {
    /// With all the others, one by one.
    Listed,
    Seconds,
    Days(f64),
    Revolutions(f64),
    /// Outbound at this distance, on the conic that osculates at t = 0.
    RadiusKm(f64),
}

impl Span {
    /// The time of the final error.
    pub fn last(&self) -> f64 {
        self.times[self.times.len() - 1]
    }

    /// Whether each orbit has its own times.
    pub fn depends_on_orbit(&self) -> bool {
        matches!(self.end, End::Revolutions(_) | End::RadiusKm(_))
    }

    /// The time of the last sample on the orbit that has this `state` at t = 0, or why there is none.
    pub fn end_for(&self, body: &Body, state: &State) -> Result<f64, String> {
        match self.end {
            End::Revolutions(count) => self.end_after(count, state.period_s(body)),
            End::RadiusKm(radius_km) => self.end_at(radius_km, body, state),
            _ => Ok(self.last()),
        }
    }

    fn end_after(&self, revolutions: f64, period_s: Option<f64>) -> Result<f64, String> {
        let period = period_s
            .ok_or("`revolutions` needs a period, but the orbit is not bound: give `end_s` or `end_days`")?;
        let end = revolutions * period;
        let place = if !TIME.contains(&end) {
            beyond_limit()
        } else if end == self.times[0] {
            "at `start_s`".into()
        } else {
            return Ok(end);
        };
        Err(format!("the period is {} s, so these `revolutions` end {place}", rounded(period, 6)))
    }

    fn end_at(&self, radius_km: f64, body: &Body, state: &State) -> Result<f64, String> {
        let end = time_to_leave(body, state, radius_km, self.times[0]).map_err(|error| error.to_string())?;
        let place = if !TIME.contains(&end) {
            beyond_limit()
        } else if end <= self.times[0] {
            "not after `start_s`".into()
        } else {
            return Ok(end);
        };
        let end = rounded(end, 6);
        Err(format!("the orbit is outbound at `end_radius_km` at t = {end} s, which is {place}"))
    }

    /// The span of that orbit, or why it has none.
    pub fn of_orbit(&self, body: &Body, state: &State) -> Result<Cow<'_, Self>, String> {
        if !self.depends_on_orbit() {
            return Ok(Cow::Borrowed(self));
        }
        let times = linspace(self.times[0], self.end_for(body, state)?, self.times.len()).collect();
        Ok(Cow::Owned(Self { times, ..*self }))
    }

    /// A warning, if the orbit's own end is not where the case seems to mean it. `states` are the reference's at the samples.
    pub fn unexpected_end(&self, states: &[State]) -> Option<String> {
        self.ends_at_once(states.first()?).or_else(|| self.missed_radius(states.last()?))
    }

    /// If the end is under a thousandth of the local time scale r/v from the `first` sample.
    fn ends_at_once(&self, first: &State) -> Option<String> {
        let End::RadiusKm(asked) = self.end else { return None };
        let duration_s = self.last() - self.times[0];
        (duration_s * first.velocity_km_s.norm() < 1e-3 * first.position_km.norm()).then(|| {
            format!(
                "the samples span only {} s, since the first is almost at `end_radius_km = {}` and the orbit crosses that at once",
                rounded(duration_s, 3),
                plain(asked)
            )
        })
    }

    /// If the `last` sample is over 1 % from the radius that was asked for.
    fn missed_radius(&self, last: &State) -> Option<String> {
        let End::RadiusKm(asked) = self.end else { return None };
        let reached = last.position_km.norm();
        ((reached - asked).abs() > 0.01 * asked).then(|| {
            let [reached, asked] = [rounded(reached, 4), plain(asked)];
            format!("the arc ends {reached} km from the centre: `end_radius_km = {asked}` is on the two-body conic which osculates at t = 0")
        })
    }

    /// The times that are integrated: from t = 0 to the samples and to the models' start.
    pub(super) fn arc(&self) -> Window {
        let (earliest, latest) = min_max(self.times.iter().chain(&[0.0, self.initialize_at]));
        Window { start_s: Some(earliest), end_s: Some(latest) }
    }

    /// `times`, counted from the models' start instead of t = 0.
    pub fn since_start(&self, times: &[f64]) -> Vec<f64> {
        times.iter().map(|t| t - self.initialize_at).collect()
    }

    /// Whether the last sample is before the first or, if they are the same, before the models' start.
    pub fn runs_backward(&self) -> bool {
        self.last() < if self.times[0] == self.last() { self.initialize_at } else { self.times[0] }
    }
}

fn beyond_limit() -> String {
    format!("beyond the limit of {:e} s", TIME.end())
}

/// The span, and an error with no message yet at the key that ends it.
///
/// An end in revolutions or at a radius needs the orbit. Until [`Span::of_orbit`] supplies it, every sample is at `start_s`.
pub(super) fn read(root: &TomlTable) -> Result<(Span, Error), Error> {
    let table = root.require("span")?.table("[span]", &SPAN_KEYS)?;
    let initialize_at = table.number_or("initialize_at_s", TIME, 0.0)?;
    if let Some(list) = table.get("times_s") {
        if let Some(other) = SPAN_KEYS[..6].iter().find_map(|key| table.get(key)) {
            return Err(list.conflict(other, "give either times_s, or start_s, end_s and samples"));
        }
        let times = list.list(1..=MAX_SAMPLES)?.map(|item| item.number(TIME)).collect::<Result<_, _>>()?;
        return Ok((Span { times, initialize_at, end: End::Listed }, table.error("")));
    }
    let start = table.number_or("start_s", TIME, 0.0)?;
    let last = last_entry(&table)?;
    let (end, end_s) = match last.key {
        "end_days" => {
            let most = (TIME.end() / DAY_S).floor();
            last.number(-most..=most).map(|days| (End::Days(days), days * DAY_S))?
        }
        "revolutions" => (End::Revolutions(last.number(-MAX_REVOLUTIONS..=MAX_REVOLUTIONS)?), start),
        "end_radius_km" => (End::RadiusKm(last.number(LENGTH)?), start),
        _ => (End::Seconds, last.number(TIME)?),
    };
    let samples = table.get("samples").map_or(Ok(1001), |entry| entry.count(2, MAX_SAMPLES))?;
    let span = Span { times: linspace(start, end_s, samples).collect(), initialize_at, end };
    if start == end_s && !span.depends_on_orbit() {
        return Err(last
            .must_be("different from `start_s`")
            .hint(format!("for one instant, write times_s = [{end_s}]")));
    }
    Ok((span, last.error("")))
}

fn last_entry<'a, 'b>(table: &'b TomlTable<'a>) -> Result<&'b Entry<'a>, Error> {
    let mut given = table.entries.iter().filter(|entry| ENDS.contains(&entry.key));
    match (given.next(), given.next()) {
        (Some(first), Some(second)) => Err(second.conflict(first, &format!("give only one of: {}", ENDS.join(", ")))),
        (Some(only), None) => Ok(only),
        (None, _) => table.require(ENDS[0]).map_err(|error| {
            error.hint("or list the sample times in `times_s`, or give `end_days`, `end_radius_km`, or `revolutions` of a bound orbit")
        }),
    }
}
