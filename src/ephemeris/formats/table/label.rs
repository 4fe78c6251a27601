//! What the label of a column says: its quantity, and its unit.

use super::quantity::Quantity;
use crate::ephemeris::notation::units::{Dimension, letters};
use crate::frame::{DateText, TimeScale};

/// The frames that a label may name beside its quantity and its unit, as `x_eci_km` does. `preamble/claims.rs` warns of one that is not the case's.
const FRAMES: [&str; 20] = [
    "eci",
    "mci",
    "lci",
    "inertial",
    "icrf",
    "icrs",
    "gcrf",
    "gcrs",
    "j2000",
    "eme2000",
    "mj2000eq",
    "ecliptic",
    "eclipj2000",
    "ecef",
    "itrf",
    "itrs",
    "teme",
    "tod",
    "mod",
    "cirs",
];

fn is_frame(word: &str) -> bool {
    FRAMES.iter().any(|frame| word.eq_ignore_ascii_case(frame))
}

/// The most words of a label that are looked at.
const MOST_WORDS: usize = 12;

/// What a table says of the unit of a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    Unstated,
    /// A unit of this size in s, km or km/s.
    Size(f64),
    /// The label goes on after the name, but not with a unit that is known.
    Unknown,
    /// A count of days from a distant origin.
    Julian,
}

impl Unit {
    /// The unit of a `quantity` whose name is followed by these [`letters`].
    fn parse(quantity: Quantity, text: &str) -> Self {
        match quantity.dimension().size(text) {
            Some(size) => Self::Size(size),
            None if text.is_empty() => Self::Unstated,
            None if text.contains("jd") || text.contains("julian") || text == "jdate" => Self::Julian,
            None => Self::Unknown,
        }
    }

    /// The unit that ends a `label` whose name is not known, as in `X1 [m]`.
    pub fn at_end(quantity: Quantity, label: &str) -> Self {
        let words = words(label);
        let size = (1..words.len()).find_map(|first| quantity.dimension().size(&words[first..].concat()));
        size.map_or(Self::Unstated, Self::Size)
    }

    /// This unit, or one of this `size` if none is stated.
    pub fn or_size(self, size: Option<f64>) -> Self {
        match (self, size) {
            (Self::Unstated, Some(size)) => Self::Size(size),
            _ => self,
        }
    }
}

/// What a label says of its column.
#[derive(Clone, Copy, Debug)]
pub(super) struct Meaning {
    pub quantity: Quantity,
    pub unit: Unit,
    /// Whether the label starts with a usual name of the quantity. Any other counts only if no such column serves.
    pub is_plain: bool,
}

/// Orders the columns of one quantity. The least is read, and the fields count in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    /// Whether the unit is unknown, or the column holds Julian dates.
    pub has_odd_unit: bool,
    is_not_plain: bool,
    /// The bits of |ln size|, which sort as that does. The unit nearest to the documented one is the likeliest to have all the digits.
    unit_distance: u64,
}

/// The first runs of letters and digits in a `label`.
pub(super) fn words(label: &str) -> Vec<&str> {
    label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(MOST_WORDS).collect()
}

impl Meaning {
    /// The meaning of a label such as `X (km)`, `v_x_km_s`, `Sat.EarthMJ2000Eq.X` or `Sat.ElapsedDays`.
    pub fn of_label(label: &str) -> Option<Self> {
        let whole = Self::from_start(label);
        let after_dots = label.match_indices('.').take(MOST_WORDS).map(|(dot, _)| &label[dot + 1..]);
        let dotted =
            after_dots.filter_map(Self::from_start).map(|meaning| Self { is_plain: false, ..meaning });
        // The first reading whose unit is not unknown, or else the first of all.
        whole.into_iter().chain(dotted).min_by_key(|meaning| meaning.unit == Unit::Unknown)
    }

    /// The meaning of a `label` that starts with the name of its quantity.
    fn from_start(label: &str) -> Option<Self> {
        let mut words = words(label);
        let names_a_frame = words.iter().any(|word| is_frame(word));
        words.retain(|word| !is_frame(word));

        // A name has two words, as `v_x` does, or one.
        for name_length in (1..=words.len().min(2)).rev() {
            let (name, rest) = words.split_at(name_length);
            let Some(quantity) = Quantity::named(&name.concat().to_lowercase()) else { continue };
            // `t_j2000_s` counts from another epoch than the case's.
            if quantity == Quantity::Time && names_a_frame {
                return Some(Self { quantity, unit: Unit::Unknown, is_plain: true });
            }
            // WebGeocalc's `Time at Target` is another instant than the row's.
            let is_other_instant = rest.first().is_some_and(|word| word.eq_ignore_ascii_case("at"));
            let unit = Unit::parse(quantity, &letters(&rest.concat()));
            return Some(Self { quantity, unit, is_plain: !is_other_instant && !names_a_frame });
        }
        Some(Self { quantity: Quantity::Time, unit: other_time_unit(label)?, is_plain: false })
    }

    /// How well this column would serve, beside others of its quantity.
    pub fn rank(&self) -> Rank {
        let distance = if let Unit::Size(size) = self.unit { size.ln().abs() } else { 0.0 };
        Rank {
            has_odd_unit: matches!(self.unit, Unit::Unknown | Unit::Julian),
            is_not_plain: !self.is_plain,
            unit_distance: distance.to_bits(),
        }
    }
}

/// The unit of a column of times that is not called t or time: GMAT's and STK's names, and those of dates.
fn other_time_unit(label: &str) -> Option<Unit> {
    let whole = letters(label);
    let first = letters(words(label).first()?);
    if let Some(rest) = whole.strip_prefix("elapsed") {
        Some(Unit::parse(Quantity::Time, rest.strip_prefix("time").unwrap_or(rest)))
    } else if first.starts_with("ep") && first == whole && Dimension::Time.size(&whole).is_some() {
        Some(Unit::parse(Quantity::Time, &whole))
    } else if first.contains("julian") || first.starts_with("jd") || first == "mjd" {
        Some(Unit::Julian)
    } else if ["date", "datetime", "timestamp", "epoch"].contains(&&*first) || time_scale(&first).is_some() {
        Some(Unit::Unknown)
    } else {
        None
    }
}

/// The time scale that the `label` of a column of dates names, as `Sat.UTCGregorian` and `Time (UTCG)` do.
pub(super) fn time_scale(label: &str) -> Option<TimeScale> {
    words(label).into_iter().rev().find_map(|word| {
        let word = word.to_lowercase();
        let name = word.strip_suffix("gregorian").or(word.strip_suffix('g')).unwrap_or(&word);
        TimeScale::named(if name == "tdt" { "tt" } else { name })
    })
}

/// The time scale of a column of dates: that of its `label`, or else that which its `first` date ends in.
pub(super) fn scale_of_dates(label: &str, first: &str) -> Option<TimeScale> {
    let date = DateText::new(first);
    let by_offset = date.has_zero_offset.then_some(TimeScale::Utc);
    time_scale(label).or(date.scale).or(by_offset)
}
