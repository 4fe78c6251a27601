//! Finds which column holds which quantity, and in which unit.

use super::fields::{DELIMITERS, Delimiter};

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

/// Units of time, length and speed, without punctuation, and their size in s, km and km/s.
const UNITS: [&[(&[&str], f64)]; 3] = [
    &[
        (&["s", "sec", "seconds"], 1.0),
        (&["min"], 60.0),
        (&["h", "hr", "hours"], 3600.0),
        (&["d", "day", "days"], 86_400.0),
    ],
    &[(&["km"], 1.0), (&["m"], 1e-3)],
    &[(&["kms", "kms1", "kmsec", "kmps"], 1.0), (&["ms", "ms1", "msec", "mps"], 1e-3)],
];

/// Where the quantities stand in a row.
#[derive(Debug)]
pub(super) struct Layout {
    /// For t, x, y, z and perhaps vx, vy, vz: the field, and the factor to s, km or km/s.
    pub columns: Vec<(usize, f64)>,
    /// The number of fields in a full row.
    pub width: usize,
}

fn letters(text: &str) -> String {
    text.to_lowercase().chars().filter(char::is_ascii_alphanumeric).collect()
}

/// The factor of a unit for column `quantity`. No unit means the documented one.
fn factor(quantity: usize, unit: &str) -> Option<f64> {
    let known = UNITS[quantity.div_ceil(3)].iter().find(|(names, _)| names.contains(&unit));
    known.map(|(_, factor)| *factor).or(unit.is_empty().then_some(1.0))
}

/// The quantity that a label such as `X (km)` or `v_x_km_s` names, and the rest of the label.
fn quantity(label: &str) -> Option<(usize, String)> {
    let words: Vec<_> =
        label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(12).collect();
    (1..=words.len().min(2)).rev().find_map(|count| {
        let name = words[..count].concat().to_lowercase();
        Some((
            NAMES.iter().position(|names| names.contains(&name.as_str()))?,
            letters(&words[count..].concat()),
        ))
    })
}

/// The labels of a header line. Between blanks, a bracketed unit belongs to the label before it.
fn labels(line: &str, delimiter: Delimiter) -> Vec<String> {
    let mut labels = Vec::<String>::new();
    for field in delimiter.split(line) {
        match labels.last_mut() {
            Some(last) if delimiter == Delimiter::Blanks && field.starts_with(['(', '[']) => *last += field,
            _ => labels.push(field.to_owned()),
        }
    }
    labels
}

/// A line that may be the header.
pub(super) struct Header {
    labels: Vec<String>,
    /// How many labels name a quantity.
    pub known: usize,
}

impl Header {
    pub fn new(line: &str) -> Self {
        let read = |delimiter| {
            let labels = labels(line, delimiter);
            Self { known: labels.iter().filter(|label| quantity(label).is_some()).count(), labels }
        };
        DELIMITERS
            .into_iter()
            .map(read)
            .reduce(|best, next| if next.known > best.known { next } else { best })
            .unwrap_or_else(|| read(Delimiter::Blanks))
    }

    /// Whether most labels name a quantity, as they do not in a sentence that mentions x, y and z.
    pub fn is_plausible(&self, width: usize) -> bool {
        self.known >= 2 && (self.labels.len() == width || 2 * self.known > self.labels.len())
    }

    pub fn layout(&self) -> Result<Layout, String> {
        let named: Vec<_> = self
            .labels
            .iter()
            .enumerate()
            .filter_map(|(field, label)| Some((field, quantity(label)?)))
            .collect();
        let has_velocity = named.iter().any(|(_, (quantity, _))| *quantity > 3);
        let mut columns = Vec::new();
        for (wanted, name) in COLUMNS.iter().enumerate().take(if has_velocity { 7 } else { 4 }) {
            let candidates = || named.iter().filter(|(_, (quantity, _))| *quantity == wanted);
            // A label such as x_error is another column, unless it is the only x.
            let usable: Vec<_> =
                candidates().filter_map(|(field, (_, unit))| Some((*field, factor(wanted, unit)?))).collect();
            columns.push(match (&usable[..], candidates().next()) {
                ([column], _) => *column,
                ([first, second, ..], _) => {
                    return Err(format!("columns {} and {} both hold {name}", first.0 + 1, second.0 + 1));
                }
                ([], Some((field, _))) => {
                    return Err(format!(
                        "the unit of column `{}` is not known: write {name}",
                        self.labels[*field]
                    ));
                }
                ([], None) => return Err(format!("the header has no column {name}")),
            });
        }
        Ok(Layout { columns, width: self.labels.len() })
    }
}

impl Layout {
    /// The documented order, after `skipped` empty fields.
    pub fn documented(skipped: usize, width: usize) -> Self {
        Self { columns: (skipped..width).map(|field| (field, 1.0)).collect(), width }
    }

    /// Takes the units from a line that holds nothing else, and tells whether it is such a line.
    pub fn take_units(&mut self, line: &str) -> bool {
        let factors = DELIMITERS.into_iter().find_map(|delimiter| {
            let fields = delimiter.split(line);
            let unit =
                |field: usize| fields.get(field).map(|unit| letters(unit)).filter(|unit| !unit.is_empty());
            self.columns
                .iter()
                .enumerate()
                .map(|(quantity, (field, _))| factor(quantity, &unit(*field)?))
                .collect::<Option<Vec<_>>>()
        });
        for (column, factor) in self.columns.iter_mut().zip(factors.iter().flatten()) {
            column.1 = *factor;
        }
        factors.is_some()
    }
}
