//! Reads `[fit]`: which theories get a fitted start, and the window of samples that they are fitted to.

use super::external::External;
use crate::case::document::{MAX_NAMES, TomlEntry, TomlTable, same_name};
use crate::case::span::{self, DAY_S, Span, SpanEnd};
use crate::catalogue::Listing;
use crate::orbit::limits::TIME;
use crate::sequence::min_max;
use crate::text::{Error, plain};

/// The keys that can end the window.
const END_KEYS: [&str; 3] = ["end_s", "end_days", "revolutions"];

/// A sample is in the window if it misses an end by no more than this share of that time. Both are rounded.
const END_SLACK: f64 = 1e-9;

/// The times to which the theories are fitted. Like a span's, they count from t = 0. An end that is not given is the span's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FitWindow {
    pub start_s: Option<f64>,
    pub end: Option<WindowEnd>,
    /// Whether the span, and so the window, runs toward earlier times.
    runs_backward: bool,
}

/// How the case gives the end of a fit's window.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WindowEnd {
    Seconds(f64),
    Days(f64),
    /// After so many periods of the orbit, which in a sweep is each cell's own.
    Revolutions(f64),
}

impl FitWindow {
    /// The earliest and the latest time on an orbit with this period. Either may be infinite.
    ///
    /// `None` if the end is in revolutions, and the orbit has no period.
    pub fn limits_s(&self, period_s: Option<f64>) -> Option<(f64, f64)> {
        let far_s = if self.runs_backward { f64::NEG_INFINITY } else { f64::INFINITY };
        let end_s = match self.end {
            None => far_s,
            Some(WindowEnd::Seconds(seconds)) => seconds,
            Some(WindowEnd::Days(days)) => days * DAY_S,
            Some(WindowEnd::Revolutions(count)) => count * period_s?,
        };
        let start_s = self.start_s.unwrap_or(-far_s);
        let earliest_s = start_s.min(end_s);
        let latest_s = start_s.max(end_s);
        Some((earliest_s - END_SLACK * earliest_s.abs(), latest_s + END_SLACK * latest_s.abs()))
    }
}

/// `[fit]`, with its keys checked.
pub(crate) struct FitTable<'a> {
    table: TomlTable<'a>,
}

impl<'a> FitTable<'a> {
    pub fn new(entry: &TomlEntry<'a>) -> Result<Self, Error> {
        let keys = [&["theories", "start_s"][..], &END_KEYS].concat();
        Ok(Self { table: entry.table("[fit]", &keys)? })
    }

    /// The ones of the `known` theories that the table lists, if it has a list.
    pub fn listed<'k>(
        &self,
        known: &[&'k Listing],
        externals: &[External],
    ) -> Result<Option<Vec<&'k Listing>>, Error> {
        let Some(list) = self.table.get("theories") else { return Ok(None) };
        let names: Vec<_> = known.iter().map(|model| model.name()).collect();
        let mut chosen = Vec::<&Listing>::new();
        for item in list.list(1..=MAX_NAMES)? {
            let typed = item.text()?;
            if let Some(external) = externals.iter().find(|external| same_name(&external.name, typed)) {
                return Err(item
                    .error(format!("{} is an ephemeris, which cannot be fitted", external.name))
                    .hint(
                        "a fit starts the theory from other states: give it as a function, in Python or Rust",
                    ));
            }
            let model = known[item.index_among(&names)?];
            if chosen.iter().any(|other| other.name() == model.name()) {
                return Err(item.error(format!("`theories` lists \"{}\" twice", model.name())));
            }
            chosen.push(model);
        }
        Ok(Some(chosen))
    }

    /// The fitted twin of each of the `compared` theories that `is_chosen`. None may take the name of a theory or an external.
    pub fn fitted(
        &self,
        compared: &[Listing],
        is_chosen: impl Fn(&Listing) -> bool,
        externals: &[External],
    ) -> Result<Vec<Listing>, Error> {
        let fitted: Vec<_> = compared.iter().filter(|model| is_chosen(model)).map(Listing::fitted).collect();
        if fitted.is_empty() {
            return Err(self.table.error("[fit] has no theory to fit").hint("an ephemeris cannot be fitted"));
        }
        let external_names = externals.iter().map(|external| external.name.as_str());
        for taken in compared.iter().map(|model| model.name()).chain(external_names) {
            if let Some(twin) = fitted.iter().find(|model| same_name(model.name(), taken)) {
                let cause =
                    format!("the fit of {} is called \"{taken}\", but that name is taken", twin.plain_name());
                return Err(self.table.error(cause).hint("give your theory or your external another name"));
            }
        }
        Ok(fitted)
    }

    /// The window, for the nominal orbit's `span` and period.
    pub fn window(&self, span: &Span, period_s: Option<f64>) -> Result<FitWindow, Error> {
        let start_s = self.table.optional("start_s", |entry| entry.number(TIME))?;
        let end_entry = span::end_entry(&self.table, &END_KEYS)?;
        let end = match end_entry {
            Some(entry) => Some(read_end(entry)?),
            None => None,
        };
        let window = FitWindow { start_s, end, runs_backward: span.runs_backward() };

        let Some((earliest_s, latest_s)) = window.limits_s(period_s) else {
            let cause =
                "`revolutions` needs a period, but the orbit is not bound: give `end_s` or `end_days`";
            return Err(end_entry.map_or_else(|| self.table.error(cause), |entry| entry.error(cause)));
        };
        let (first_s, last_s) = min_max(&span.times);
        if latest_s < first_s || earliest_s > last_s {
            let cause = format!(
                "the window of [fit] is outside the span, which is from {} s to {} s",
                plain(first_s),
                plain(last_s)
            );
            return Err(self
                .table
                .error(cause)
                .hint("its times count from t = 0, and are negative before that"));
        }
        Ok(window)
    }
}

/// Reads one of the [`END_KEYS`], with the limits that it has in a span.
fn read_end(entry: &TomlEntry) -> Result<WindowEnd, Error> {
    Ok(match span::read_end(entry)? {
        SpanEnd::Days(days) => WindowEnd::Days(days),
        SpanEnd::Revolutions(count) => WindowEnd::Revolutions(count),
        _ => WindowEnd::Seconds(entry.number(TIME)?),
    })
}
