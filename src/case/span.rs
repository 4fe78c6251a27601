//! Reads `[span]`.

use super::document::TomlTable;
use super::keys::SPAN_KEYS;
use crate::ephemeris::Window;
use crate::orbit::limits::{MAX_SAMPLES, TIME};
use crate::sequence::{linspace, min_max};
use crate::text::Error;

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

pub(super) fn read(root: &TomlTable) -> Result<Span, Error> {
    let table = root.require("span")?.table("[span]", &SPAN_KEYS)?;
    let initialize_at = table.number_or("initialize_at_s", TIME, 0.0)?;
    if let Some(list) = table.get("times_s") {
        if let Some(other) = SPAN_KEYS[..3].iter().find_map(|key| table.get(key)) {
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
    Ok(Span { times: linspace(start, end, samples).collect(), initialize_at, listed: false })
}
