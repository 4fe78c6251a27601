//! Reads `[span]`.

use super::document::Table;
use super::keys::TIME;
use super::{Error, MAX_SAMPLES};

pub(super) const KEYS: [&str; 5] = ["start_s", "end_s", "samples", "times_s", "initialize_at_s"];

/// When the theories are sampled, and when they start.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    /// Never empty, in the order given.
    pub times: Vec<f64>,
    pub initialize_at: f64,
    /// Whether the times were listed one by one.
    pub(super) listed: bool,
}

impl Span {
    /// The time of the final error.
    pub fn last(&self) -> f64 {
        self.times[self.times.len() - 1]
    }

    /// Whether the last sample is before the first or, if they are the same, before the models' start.
    pub fn runs_backward(&self) -> bool {
        self.last() < if self.times[0] == self.last() { self.initialize_at } else { self.times[0] }
    }
}

/// `count` evenly spaced values, with both ends exact.
pub(crate) fn evenly_spaced(first: f64, last: f64, count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(
        move |i| if i + 1 == count { last } else { first + (last - first) * i as f64 / (count - 1) as f64 },
    )
}

pub(super) fn read(root: &Table) -> Result<Span, Error> {
    let table = root.require("span")?.table("[span]", &KEYS)?;
    let initialize_at = table.number_or("initialize_at_s", TIME, 0.0)?;
    if let Some(list) = table.get("times_s") {
        if let Some(other) = KEYS[..3].iter().find_map(|key| table.get(key)) {
            return Err(list.conflict(other, "give either times_s, or start_s, end_s and samples"));
        }
        let times = list.list(1..=MAX_SAMPLES)?.map(|item| item.number(TIME)).collect::<Result<_, _>>()?;
        return Ok(Span { times, initialize_at, listed: true });
    }
    let start = table.number_or("start_s", TIME, 0.0)?;
    let last = table.require("end_s").map_err(|error| error.hint("or list the sample times in `times_s`"))?;
    let end = last.number(TIME)?;
    let samples = table.get("samples").map_or(Ok(1001), |entry| entry.count(2, MAX_SAMPLES))?;
    if start == end {
        return Err(last
            .must_be("different from `start_s`")
            .hint(format!("for one instant, write times_s = [{end}]")));
    }
    Ok(Span { times: evenly_spaced(start, end, samples).collect(), initialize_at, listed: false })
}
