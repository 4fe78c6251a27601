//! Units of time, length and speed, as files spell them.

/// The spellings of each unit, of which a case uses the first, and its size in s or km.
type Units = &'static [(&'static [&'static str], f64)];

const TIMES: Units = &[
    (&["s", "sec", "secs", "second", "seconds", "epsec"], 1.0),
    (&["min", "mins", "minute", "minutes", "epmin"], 60.0),
    (&["h", "hr", "hrs", "hour", "hours", "ephr"], 3600.0),
    (&["days", "d", "day", "epday"], 86_400.0),
];

const LENGTHS: Units = &[
    (&["km", "kilometre", "kilometres", "kilometer", "kilometers"], 1.0),
    (&["m", "metre", "metres", "meter", "meters"], 1e-3),
    (&["au"], 149_597_870.7),
];

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dimension {
    Time,
    Length,
    Speed,
}

/// The `text` in lower case, without its punctuation.
pub(in crate::ephemeris) fn letters(text: &str) -> String {
    text.to_lowercase().chars().filter(char::is_ascii_alphanumeric).collect()
}

/// The size of the one of these `units` that has this `spelling`.
fn size_in(units: Units, spelling: &str) -> Option<f64> {
    units.iter().find(|(spellings, _)| spellings.contains(&spelling)).map(|(_, size)| *size)
}

impl Dimension {
    pub const ALL: [Self; 3] = [Self::Time, Self::Length, Self::Speed];

    /// The key under which a case states a table's unit of this dimension.
    pub fn key(self) -> &'static str {
        match self {
            Self::Time => "time_unit",
            Self::Length => "length_unit",
            Self::Speed => "velocity_unit",
        }
    }

    /// The units that are known, for a message.
    pub fn choices(self) -> &'static str {
        match self {
            Self::Time => "s, min, h or days",
            Self::Length => "km, m or au",
            Self::Speed => "a length over a time, such as km/s, m/s or au/day",
        }
    }

    /// The size of a `unit` of this dimension in s, km or km/s. Letter case and punctuation do not matter.
    pub fn size(self, unit: &str) -> Option<f64> {
        let unit = letters(unit);
        match self {
            Self::Time => size_in(TIMES, &unit),
            Self::Length => size_in(LENGTHS, &unit),
            Self::Speed => speed_size(&unit),
        }
    }
}

/// The size in km/s of a `unit` such as km/s, km s-1, kmps or km per second, given as its [`letters`].
fn speed_size(unit: &str) -> Option<f64> {
    const LONGEST_LENGTH: usize = "kilometres".len();
    // Nothing marks where the length ends and the time starts, so each place is tried.
    (1..unit.len().min(LONGEST_LENGTH + 1)).find_map(|middle| {
        let (length, time) = unit.trim_end_matches('1').split_at_checked(middle)?;
        let time = if time == "ps" { "s" } else { time.strip_prefix("per").unwrap_or(time) };
        Some(size_in(LENGTHS, length)? / size_in(TIMES, time)?)
    })
}

/// How many of the unit `to` make one of the unit `from`, if both are times, lengths or speeds that a table may have.
///
/// ```
/// assert_eq!(oblate::case::unit_ratio("minutes", "s"), Some(60.0));
/// assert_eq!(oblate::case::unit_ratio("km", "s"), None);
/// ```
pub fn unit_ratio(from: &str, to: &str) -> Option<f64> {
    Dimension::ALL.into_iter().find_map(|dimension| Some(dimension.size(from)? / dimension.size(to)?))
}
