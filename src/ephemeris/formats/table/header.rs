//! Finds which column of a header holds which quantity, and in which unit.

use super::columns::{Columns, QuantityColumn};
use super::fields::{DELIMITERS, Delimiter};
use super::label::{Meaning, Unit};
use super::quantity::Quantity;
use crate::ephemeris::notation::units::{Dimension, letters};
use crate::text::excerpt;

/// A line that may be the header.
pub(super) struct HeaderLine {
    labels: Vec<String>,
    /// What each label says, if it names a quantity.
    meanings: Vec<Option<Meaning>>,
    /// How many labels name a quantity.
    pub known: usize,
}

impl HeaderLine {
    /// The `line`, split in the way that finds the most quantities.
    pub fn new(line: &str) -> Self {
        Self::best_split(line, |_| true).unwrap_or_else(|| Self::split_by(line, Delimiter::Blanks))
    }

    /// The `line` as `width` labels, if it can be split so.
    pub fn of_width(line: &str, width: usize) -> Option<Self> {
        Self::best_split(line, |header| header.labels.len() == width)
    }

    /// A header whose `labels` are already apart.
    pub fn of_labels(labels: Vec<String>) -> Self {
        Self::with_units(labels, &ListedUnits::default())
    }

    /// Of the ways to split the `line` whose result `fits`, the first that finds the most quantities.
    fn best_split(line: &str, fits: impl Fn(&Self) -> bool) -> Option<Self> {
        let splits = DELIMITERS.into_iter().map(|delimiter| Self::split_by(line, delimiter));
        splits.filter(fits).reduce(|best, next| if next.known > best.known { next } else { best })
    }

    fn split_by(line: &str, delimiter: Delimiter) -> Self {
        let (line, listed) = ListedUnits::split_off(line).unwrap_or((line, ListedUnits::default()));
        Self::with_units(split_labels(line, delimiter), &listed)
    }

    /// Finds what the `labels` mean. The `listed` units are for those that state none.
    fn with_units(mut labels: Vec<String>, listed: &ListedUnits) -> Self {
        rename_uvw(&mut labels);
        let candidates: Vec<_> = labels.iter().map(|label| Meaning::of_label(label)).collect();
        let best_ranks = Quantity::ALL.map(|quantity| {
            candidates
                .iter()
                .flatten()
                .filter(|meaning| meaning.quantity == quantity)
                .map(Meaning::rank)
                .min()
        });

        let counts = |meaning: &Meaning| {
            meaning.is_plain || best_ranks[meaning.quantity as usize] == Some(meaning.rank())
        };
        let with_listed_unit = |meaning: Meaning| Meaning {
            unit: meaning.unit.or_size(listed.size(meaning.quantity.dimension())),
            ..meaning
        };
        let meanings: Vec<_> =
            candidates.into_iter().map(|meaning| meaning.filter(counts).map(with_listed_unit)).collect();
        Self { known: meanings.iter().flatten().count(), labels, meanings }
    }

    /// Whether most labels name a quantity, as they do not in a sentence that mentions x, y and z.
    pub fn is_plausible(&self, width: usize) -> bool {
        self.known >= 2
            && (self.labels.len() == width || self.known == width || 2 * self.known > self.labels.len())
    }

    /// The columns, if each label stands over one field.
    pub fn columns(&self) -> Result<Columns, String> {
        let quantities = self.columns_from(Quantity::Time)?;
        Ok(Columns { quantities, labels: self.labels.clone(), width: self.labels.len(), is_prose: false })
    }

    /// The columns of rows of `width` fields, from a line that may be prose around the names, such as
    /// "columns: t in min, x y z [m]".
    pub fn columns_for(&self, width: usize, is_comment: bool) -> Result<Columns, String> {
        let label_by_label = self.columns();
        let fits_rows = match &label_by_label {
            // A row may leave its last, unneeded columns empty.
            Ok(columns) => {
                columns.width == width
                    || (!is_comment && columns.quantities.iter().all(|column| column.field < width))
            }
            Err(_) => !is_comment && self.labels.len() == width,
        };
        if fits_rows || self.known != width {
            return Ok(Columns { is_prose: is_comment, ..label_by_label? });
        }
        Ok(Columns { is_prose: true, ..self.without_prose().columns()? })
    }

    /// The header with only the labels that name a quantity. Each may take its unit from the next word but "in".
    fn without_prose(&self) -> Self {
        let mut labels = Vec::new();
        let mut meanings = Vec::new();
        for (field, meaning) in self.named_fields() {
            let next_word = self.labels[field + 1..].iter().find(|word| letters(word) != "in");
            let size = next_word.and_then(|word| meaning.quantity.dimension().size(word));
            labels.push(self.labels[field].clone());
            meanings.push(Some(Meaning { unit: meaning.unit.or_size(size), ..meaning }));
        }
        Self { labels, meanings, known: self.known }
    }

    /// The index and the meaning of each label that names a quantity.
    fn named_fields(&self) -> impl Iterator<Item = (usize, Meaning)> {
        self.meanings.iter().enumerate().filter_map(|(field, meaning)| Some((field, (*meaning)?)))
    }

    /// The column of each quantity from the `first` on. Those of the velocity may all be missing.
    pub fn columns_from(&self, first: Quantity) -> Result<Vec<QuantityColumn>, String> {
        let wanted: &[Quantity] = if self.has_velocity() { &Quantity::ALL } else { &Quantity::REQUIRED };
        wanted
            .iter()
            .filter(|quantity| **quantity >= first)
            .map(|quantity| self.column_of(*quantity))
            .collect()
    }

    /// Whether a label names a component of the velocity. One under a dotted name, beside a position under a plain one,
    /// is another object's.
    fn has_velocity(&self) -> bool {
        let meanings = || self.meanings.iter().flatten();
        let has_plain_position =
            meanings().any(|meaning| meaning.quantity == Quantity::X && meaning.is_plain);
        let mut speeds = meanings().filter(|meaning| meaning.quantity.dimension() == Dimension::Speed);
        speeds.any(|meaning| meaning.is_plain || !has_plain_position)
    }

    /// The best column of a `quantity`. A label such as x_error is another column, unless it is the only x.
    fn column_of(&self, quantity: Quantity) -> Result<QuantityColumn, String> {
        let name = quantity.label();
        let mut candidates: Vec<_> =
            self.named_fields().filter(|(_, meaning)| meaning.quantity == quantity).collect();
        candidates.sort_by_key(|(_, meaning)| meaning.rank());
        let Some(&(field, best)) = candidates.first() else {
            return Err(format!("the header has no column {name}"));
        };
        // Of several columns of dates, any will do.
        let holds_dates = quantity == Quantity::Time && best.rank().has_odd_unit;
        if let Some((other_field, other)) = candidates.get(1)
            && other.rank() == best.rank()
            && !holds_dates
        {
            return Err(format!("columns {} and {} both hold {name}", field + 1, other_field + 1));
        }
        Ok(QuantityColumn { quantity, field, unit: best.unit })
    }

    /// Gives this header's labels and units to the `columns` that the case states. Returns a warning where the two first disagree.
    pub fn apply_to(self, columns: &mut Columns) -> Option<String> {
        let mut warning = None;
        for column in &mut columns.quantities {
            let label = &self.labels[column.field];
            // A label that lost to a better one of its quantity still means what it says.
            let meaning = Meaning::of_label(label).map(|alone| self.meanings[column.field].unwrap_or(alone));
            column.unit = unit_of_stated(column.quantity, label, meaning);

            let disagrees = meaning.is_some_and(|meaning| meaning.quantity != column.quantity);
            if disagrees && warning.is_none() {
                warning = Some(format!(
                    "`columns` takes column {} for {}, but its header calls it `{}`",
                    column.field + 1,
                    column.quantity.label(),
                    excerpt(label, 40)
                ));
            }
        }
        for (stated, label) in columns.labels.iter_mut().zip(self.labels) {
            if stated.is_empty() {
                *stated = label;
            }
        }
        warning
    }
}

/// The unit of a column that the case takes for this `quantity`, and whose `label` has this `meaning`.
fn unit_of_stated(quantity: Quantity, label: &str, meaning: Option<Meaning>) -> Unit {
    let unit = match meaning {
        Some(meaning) if meaning.quantity == quantity && meaning.unit != Unit::Unknown => meaning.unit,
        _ => Unit::at_end(quantity, label),
    };
    // A bracket holds a unit, even if that is not known.
    if unit == Unit::Unstated && label.ends_with([')', ']']) { Unit::Unknown } else { unit }
}

/// The labels of a header line. Between blanks, a bracketed unit belongs to the label before it.
fn split_labels(line: &str, delimiter: Delimiter) -> Vec<String> {
    let mut labels = Vec::<String>::new();
    for field in delimiter.split(line) {
        match labels.last_mut() {
            Some(last) if delimiter == Delimiter::Blanks && field.starts_with(['(', '[']) => *last += field,
            _ => labels.push(field.to_owned()),
        }
    }
    labels
}

/// Renames u, v and w to vx, vy and vz, if all three are there. A v by itself could be the speed.
fn rename_uvw(labels: &mut [String]) {
    let place = |letter: &str| {
        let is_called = |label: &String| {
            let first = label.split(|c: char| !c.is_alphanumeric()).next();
            first.is_some_and(|word| word.eq_ignore_ascii_case(letter)) && Meaning::of_label(label).is_none()
        };
        labels.iter().position(is_called)
    };
    if let [Some(u), Some(v), Some(w)] = ["u", "v", "w"].map(place) {
        labels[u].replace_range(..1, "vx");
        labels[v].replace_range(..1, "vy");
        labels[w].replace_range(..1, "vz");
    }
}

/// The units in a list at the end of a header, such as "(s, km, km/s)".
#[derive(Default)]
struct ListedUnits {
    /// The size for each of [`Dimension::ALL`].
    sizes: [Option<f64>; 3],
}

impl ListedUnits {
    /// The `line` before its list of units, and that list. A list has two or more known units, and one size for each dimension.
    fn split_off(line: &str) -> Option<(&str, Self)> {
        let (before, list) = line.trim_end().strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
        if !list.contains(',') {
            return None;
        }
        let mut listed = Self::default();
        for unit in list.split(',') {
            let (dimension, size) =
                Dimension::ALL.into_iter().find_map(|dimension| Some((dimension, dimension.size(unit)?)))?;
            if listed.size(dimension).is_some_and(|earlier| earlier != size) {
                return None;
            }
            listed.sizes[dimension as usize] = Some(size);
        }
        Some((before, listed))
    }

    fn size(&self, dimension: Dimension) -> Option<f64> {
        self.sizes[dimension as usize]
    }
}
