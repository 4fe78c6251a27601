//! Finds which column of a header holds which quantity, and in which unit.

use super::fields::{DELIMITERS, Delimiter};
use super::label::{self, COLUMNS, Meaning, Unit};
use super::layout::Columns;
use crate::ephemeris::units::{Dimension, letters};
use crate::text::excerpt;

/// The labels of a header line. Between blanks, a bracketed unit belongs to the label before it.
fn labels(line: &str, delimiter: Delimiter) -> Vec<String> {
    let mut labels = Vec::<String>::new();
    for field in delimiter.split(line) {
        match labels.last_mut() {
            Some(last) if delimiter == Delimiter::Blanks && field.starts_with(['(', '[']) => *last += field,
            _ => labels.push(field.to_owned()),
        }
    }
    with_velocity_names(labels)
}

/// Renames u, v and w to vx, vy and vz, if all three are there. A v by itself could be the speed.
fn with_velocity_names(mut labels: Vec<String>) -> Vec<String> {
    let place = |letter: &str| {
        let is_called = |label: &String| {
            let first = label.split(|c: char| !c.is_alphanumeric()).next();
            first.is_some_and(|word| word.eq_ignore_ascii_case(letter)) && Meaning::of(label).is_none()
        };
        labels.iter().position(is_called)
    };
    if let [Some(u), Some(v), Some(w)] = ["u", "v", "w"].map(place) {
        [(u, "vx"), (v, "vy"), (w, "vz")]
            .into_iter()
            .for_each(|(index, name)| labels[index].replace_range(..1, name));
    }
    labels
}

/// The line without a list of units at its end, such as "(s, km, km/s)", and the size of each kind in that list.
fn without_unit_list(line: &str) -> Option<(&str, [Option<f64>; 3])> {
    let (before, list) = line.trim_end().strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    let mut sizes = [None; 3];
    for unit in list.split(',') {
        let (kind, size) = Dimension::ALL.into_iter().find_map(|kind| Some((kind, kind.size(unit)?)))?;
        if sizes[kind as usize].replace(size).is_some_and(|other| other != size) {
            return None;
        }
    }
    list.contains(',').then_some((before, sizes))
}

/// A line that may be the header.
pub(super) struct Header {
    pub labels: Vec<String>,
    meanings: Vec<Option<Meaning>>,
    /// How many labels name a quantity.
    pub known: usize,
}

impl Header {
    fn split_by(line: &str, delimiter: Delimiter) -> Self {
        let (line, listed) = without_unit_list(line).unwrap_or((line, [None; 3]));
        Self::with_units(labels(line, delimiter), listed)
    }

    pub fn of_labels(labels: Vec<String>) -> Self {
        Self::with_units(with_velocity_names(labels), [None; 3])
    }

    /// `listed` has the size of each kind of unit, for the labels that state none.
    fn with_units(labels: Vec<String>, listed: [Option<f64>; 3]) -> Self {
        let all: Vec<_> = labels.iter().map(|label| Meaning::of(label)).collect();
        let best: [_; 7] = std::array::from_fn(|quantity| {
            all.iter().flatten().filter(|meaning| meaning.quantity == quantity).map(Meaning::rank).min()
        });
        let kept = |meaning: Option<Meaning>| {
            let mut meaning = meaning.filter(|own| own.is_plain || Some(own.rank()) == best[own.quantity])?;
            if let (Unit::Unstated, Some(size)) =
                (meaning.unit, listed[label::kind(meaning.quantity) as usize])
            {
                meaning.unit = Unit::Size(size);
            }
            Some(meaning)
        };
        let meanings: Vec<_> = all.into_iter().map(kept).collect();
        Self { known: meanings.iter().flatten().count(), labels, meanings }
    }

    /// Of the ways to split the line, the first that finds the most quantities.
    fn best(line: &str, fits: impl Fn(&Self) -> bool) -> Option<Self> {
        let splits = DELIMITERS.into_iter().map(|delimiter| Self::split_by(line, delimiter));
        splits.filter(fits).reduce(|best, next| if next.known > best.known { next } else { best })
    }

    pub fn new(line: &str) -> Self {
        Self::best(line, |_| true).unwrap_or_else(|| Self::split_by(line, Delimiter::Blanks))
    }

    /// The line as `width` labels, if it can be split so.
    pub fn of_width(line: &str, width: usize) -> Option<Self> {
        Self::best(line, |header| header.labels.len() == width)
    }

    /// Whether most labels name a quantity, as they do not in a sentence that mentions x, y and z.
    pub fn is_plausible(&self, width: usize) -> bool {
        self.known >= 2
            && (self.labels.len() == width || self.known == width || 2 * self.known > self.labels.len())
    }

    /// The columns of rows of `width` fields, from a line that may be prose around the names, such as
    /// "columns: t in min, x y z [m]".
    pub fn columns_for(&self, width: usize, is_comment: bool) -> Result<Columns, String> {
        let strict = self.columns();
        let fits = match &strict {
            // A row may leave its last, unneeded columns empty.
            Ok(columns) => {
                columns.width == width
                    || (!is_comment && columns.fields.iter().all(|(field, _)| *field < width))
            }
            Err(_) => !is_comment && self.labels.len() == width,
        };
        if fits || self.known != width {
            return strict.map(|columns| Columns { is_prose: is_comment, ..columns });
        }
        let named = self.meanings.iter().enumerate().filter_map(|(field, meaning)| {
            let mut meaning = (*meaning)?;
            let next = self.labels[field + 1..].iter().find(|word| letters(word) != "in");
            if let (Unit::Unstated, Some(size)) =
                (meaning.unit, next.and_then(|word| label::kind(meaning.quantity).size(word)))
            {
                meaning.unit = Unit::Size(size);
            }
            Some((self.labels[field].clone(), Some(meaning)))
        });
        let (labels, meanings) = named.unzip();
        Ok(Columns { is_prose: true, ..Self { labels, meanings, known: width }.columns()? })
    }

    pub fn columns(&self) -> Result<Columns, String> {
        let fields = self.fields_from(0)?;
        Ok(Columns { fields, labels: self.labels.clone(), width: self.labels.len(), is_prose: false })
    }

    /// The place and the unit of each of [`COLUMNS`], from the `first` on. Those of the velocity may all be missing.
    pub fn fields_from(&self, first: usize) -> Result<Vec<(usize, Unit)>, String> {
        let named =
            || self.meanings.iter().enumerate().filter_map(|(field, meaning)| Some((field, (*meaning)?)));
        // A velocity under a dotted name, beside a position under a plain one, is another object's.
        let has_plain_position = named().any(|(_, meaning)| meaning.quantity == 1 && meaning.is_plain);
        let has_velocity =
            named().any(|(_, meaning)| meaning.quantity > 3 && (meaning.is_plain || !has_plain_position));
        let mut fields = Vec::new();
        for (wanted, name) in COLUMNS.iter().enumerate().take(if has_velocity { 7 } else { 4 }).skip(first) {
            // A label such as x_error is another column, unless it is the only x.
            let mut candidates: Vec<_> = named().filter(|(_, meaning)| meaning.quantity == wanted).collect();
            candidates.sort_by_key(|(_, meaning)| meaning.rank());
            fields.push(match candidates[..] {
                [] => return Err(format!("the header has no column {name}")),
                // Of several columns of dates, any will do.
                [(first, one), (second, other), ..]
                    if one.rank() == other.rank() && (wanted > 0 || !one.rank().0) =>
                {
                    return Err(format!("columns {} and {} both hold {name}", first + 1, second + 1));
                }
                [(field, meaning), ..] => (field, meaning.unit),
            });
        }
        Ok(fields)
    }

    /// Takes this header's labels and units for the `columns` that the case states. Warns where the two disagree.
    pub fn label(self, columns: &mut Columns) -> Option<String> {
        let mut warning = None;
        for (quantity, (field, unit)) in columns.fields.iter_mut().enumerate() {
            let label = &self.labels[*field];
            let meaning = Meaning::of(label).map(|meaning| self.meanings[*field].unwrap_or(meaning));
            *unit = match meaning {
                Some(meaning) if meaning.quantity == quantity && meaning.unit != Unit::Unknown => {
                    meaning.unit
                }
                _ => Unit::at_end(quantity, label),
            };
            if meaning.is_some_and(|meaning| meaning.quantity != quantity) {
                let (label, name) = (excerpt(label, 40), COLUMNS[quantity]);
                warning.get_or_insert(format!(
                    "`columns` takes column {} for {name}, but its header calls it `{label}`",
                    *field + 1
                ));
            }
            // A bracket holds a unit, even if that is not known.
            if *unit == Unit::Unstated && label.ends_with([')', ']']) {
                *unit = Unit::Unknown;
            }
        }
        for (own, label) in columns.labels.iter_mut().zip(self.labels).filter(|(own, _)| own.is_empty()) {
            *own = label;
        }
        warning
    }
}

/// For a line of the names that pandas, R and MATLAB give by default (0, 1, …; V1, …; Var1, …): the
/// number of unnamed index columns before them.
pub(super) fn default_names(fields: &[&str]) -> Option<usize> {
    let unnamed = fields.iter().take_while(|field| field.is_empty()).count();
    let counts = |(prefix, first): (&str, usize)| {
        fields[unnamed..].iter().zip(first..).all(|(field, number)| *field == format!("{prefix}{number}"))
    };
    (fields.len() - unnamed >= 4 && [("", 0), ("V", 1), ("Var", 1)].into_iter().any(counts))
        .then_some(unnamed)
}
