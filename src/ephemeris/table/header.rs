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
    /// Each field's label, or nothing if the table has no header.
    labels: Vec<String>,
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
            let mut labels = labels(line, delimiter);
            // A column called v could be the speed. It is taken for vy only if u and w are there too.
            let place = |letter: char| {
                labels.iter().position(|label| {
                    label
                        .split(|c: char| !c.is_alphanumeric())
                        .next()
                        .is_some_and(|word| word.eq_ignore_ascii_case(&letter.to_string()))
                        && quantity(label).is_none()
                })
            };
            if let [Some(u), Some(v), Some(w)] = ['u', 'v', 'w'].map(place) {
                [(u, "vx"), (v, "vy"), (w, "vz")]
                    .into_iter()
                    .for_each(|(index, name)| labels[index].replace_range(..1, name));
            }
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
        self.known >= 2
            && (self.labels.len() == width || self.known == width || 2 * self.known > self.labels.len())
    }

    /// The layout for rows of `width` fields, from a line that may be prose around the names, such as
    /// "columns: t x y z (s, km)". Prose gives only the order, since its units cover several columns.
    pub fn layout_for(&self, width: usize, is_comment: bool) -> Result<Layout, String> {
        let strict = self.layout();
        let fits = match &strict {
            // A row may leave its last, unneeded columns empty.
            Ok(layout) => {
                layout.width == width
                    || (!is_comment && layout.columns.iter().all(|(field, _)| *field < width))
            }
            Err(_) => !is_comment && self.labels.len() == width,
        };
        if fits || self.known != width {
            return strict;
        }
        let labels =
            self.labels.iter().filter_map(|label| Some(COLUMNS[quantity(label)?.0].to_owned())).collect();
        Self { labels, known: width }.layout()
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
        Ok(Layout { columns, labels: self.labels.clone(), width: self.labels.len() })
    }
}

/// For a line of the names that pandas, R and MATLAB give by default (0, 1, …; V1, …; Var1, …): the
/// number of unnamed index columns before them.
pub(super) fn default_names(fields: &[&str]) -> Option<usize> {
    let unnamed = fields.iter().take_while(|field| field.is_empty()).count();
    let counts = |(prefix, first): (&str, usize)| {
        fields[unnamed..].iter().zip(first..).all(|(field, number)| *field == format!("{prefix}{number}"))
    };
    ([4, 7].contains(&(fields.len() - unnamed)) && [("", 0), ("V", 1), ("Var", 1)].into_iter().any(counts))
        .then_some(unnamed)
}

impl Layout {
    /// The field of the first column with this `name`, in any letter case and punctuation.
    pub fn field_of(&self, name: &str) -> Option<usize> {
        self.labels.iter().position(|label| letters(label) == letters(name))
    }

    /// The same layout for rows that start with one more field, their name.
    pub fn after_row_name(self) -> Self {
        Self {
            columns: self.columns.into_iter().map(|(field, factor)| (field + 1, factor)).collect(),
            labels: [vec![String::new()], self.labels].concat(),
            width: self.width + 1,
        }
    }

    /// The documented order, after `skipped` empty fields.
    pub fn documented(skipped: usize, width: usize) -> Self {
        Self { columns: (skipped..width).map(|field| (field, 1.0)).collect(), labels: Vec::new(), width }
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
