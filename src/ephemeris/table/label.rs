//! What the label of a column says: its quantity, and its unit.

use crate::ephemeris::units::{Dimension, letters};
use crate::frame::TimeScale;

/// The columns in the order of a file without a header.
pub(super) const COLUMNS: [&str; 7] = ["t_s", "x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s"];

/// What people call each column, in lower case and without its unit.
const NAMES: [&[&str]; 7] = [
    &["t", "time"],
    &["x", "rx", "posx", "positionx"],
    &["y", "ry", "posy", "positiony"],
    &["z", "rz", "posz", "positionz"],
    &["vx", "xdot", "dxdt", "velx", "velocityx"],
    &["vy", "ydot", "dydt", "vely", "velocityy"],
    &["vz", "zdot", "dzdt", "velz", "velocityz"],
];

/// The frames that a label may name beside its quantity and its unit, as `x_eci_km` does. `claims.rs` warns of one that is not the case's.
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

/// The kind of unit that the column of a `quantity` has.
pub(super) fn kind(quantity: usize) -> Dimension {
    Dimension::ALL[quantity.div_ceil(3)]
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    Unstated,
    /// In s, km or km/s.
    Size(f64),
    /// The label goes on after the name, but not with a unit that is known.
    Unknown,
    /// A count of days from a distant origin.
    Julian,
}

impl Unit {
    fn of(quantity: usize, text: &str) -> Self {
        match kind(quantity).size(text) {
            Some(size) => Self::Size(size),
            None if text.is_empty() => Self::Unstated,
            None if text.contains("jd") || text.contains("julian") || text == "jdate" => Self::Julian,
            None => Self::Unknown,
        }
    }

    /// The unit that ends a `label` whose name is not known, as in `X1 [m]`.
    pub fn at_end(quantity: usize, label: &str) -> Self {
        let words = words(label);
        let size = (1..words.len()).find_map(|first| kind(quantity).size(&words[first..].concat()));
        size.map_or(Self::Unstated, Self::Size)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Meaning {
    /// The place in [`COLUMNS`].
    pub quantity: usize,
    pub unit: Unit,
    /// Whether the label starts with one of [`NAMES`]. Any other counts only if no such column serves.
    pub is_plain: bool,
}

pub(super) fn words(label: &str) -> Vec<&str> {
    label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(MOST_WORDS).collect()
}

impl Meaning {
    /// Of a label such as `X (km)`, `v_x_km_s`, `Sat.EarthMJ2000Eq.X` or `Sat.ElapsedDays`.
    pub fn of(label: &str) -> Option<Self> {
        let after_dots = label.match_indices('.').take(MOST_WORDS).map(|(dot, _)| &label[dot + 1..]);
        let dotted = after_dots.filter_map(Self::undotted).map(|meaning| Self { is_plain: false, ..meaning });
        Self::undotted(label).into_iter().chain(dotted).min_by_key(|meaning| meaning.unit == Unit::Unknown)
    }

    fn undotted(label: &str) -> Option<Self> {
        let all = words(label);
        let words: Vec<_> = all.iter().copied().filter(|word| !is_frame(word)).collect();
        let names_a_frame = words.len() < all.len();
        let named = (1..=words.len().min(2)).rev().find_map(|count| {
            let name = words[..count].concat().to_lowercase();
            let quantity = NAMES.iter().position(|names| names.contains(&name.as_str()))?;
            // WebGeocalc's `Time at Target` is another instant than the row's.
            let is_other_instant = words.get(count).is_some_and(|word| word.eq_ignore_ascii_case("at"));
            // `t_j2000_s` counts from another epoch than the case's.
            if quantity == 0 && names_a_frame {
                return Some(Self { quantity, unit: Unit::Unknown, is_plain: true });
            }
            let is_plain = !is_other_instant && !names_a_frame;
            Some(Self { quantity, unit: Unit::of(quantity, &letters(&words[count..].concat())), is_plain })
        });
        named.or_else(|| Some(Self { quantity: 0, unit: other_time(label)?, is_plain: false }))
    }

    /// Of two columns of one quantity, that with the lower rank is read.
    pub fn rank(&self) -> (bool, bool, u64) {
        // The unit nearest to the documented one is the likeliest to have all the digits.
        let distance = if let Unit::Size(size) = self.unit { size.ln().abs() } else { 0.0 };
        (matches!(self.unit, Unit::Unknown | Unit::Julian), !self.is_plain, distance.to_bits())
    }
}

/// The unit of a column of times that is not called t or time: GMAT's and STK's names, and those of dates.
fn other_time(label: &str) -> Option<Unit> {
    let (all, first) = (letters(label), letters(words(label).first()?));
    match all.strip_prefix("elapsed") {
        Some(rest) => Some(Unit::of(0, rest.strip_prefix("time").unwrap_or(rest))),
        None if first.starts_with("ep") && first == all && Dimension::Time.size(&all).is_some() => {
            Some(Unit::of(0, &all))
        }
        None if first.contains("julian") || first.starts_with("jd") || first == "mjd" => Some(Unit::Julian),
        None => (["date", "datetime", "timestamp", "epoch"].contains(&&*first) || scale(&first).is_some())
            .then_some(Unit::Unknown),
    }
}

/// The time scale that the `label` of a column of dates names, as `Sat.UTCGregorian` and `Time (UTCG)` do.
pub(super) fn scale(label: &str) -> Option<TimeScale> {
    words(label).into_iter().rev().find_map(|word| {
        let word = word.to_lowercase();
        let name = word.strip_suffix("gregorian").or(word.strip_suffix('g')).unwrap_or(&word);
        TimeScale::named(if name == "tdt" { "tt" } else { name })
    })
}
