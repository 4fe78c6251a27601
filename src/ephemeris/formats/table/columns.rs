//! What a table says of its columns: where each quantity stands, and in which unit.

use super::fields::DELIMITERS;
use super::label::Unit;
use super::quantity::Quantity;
use crate::ephemeris::notation::Objection;
use crate::ephemeris::request::TableKeys;
use crate::text::excerpt;

/// The column of one quantity.
#[derive(Clone, Copy, Debug)]
pub(super) struct QuantityColumn {
    pub quantity: Quantity,
    /// The index among the fields of a row.
    pub field: usize,
    pub unit: Unit,
}

impl QuantityColumn {
    fn without_unit(quantity: Quantity, field: usize) -> Self {
        Self { quantity, field, unit: Unit::Unstated }
    }
}

/// What a table says of its columns.
#[derive(Clone, Debug)]
pub(super) struct Columns {
    /// The columns of t, x, y, z and perhaps vx, vy, vz, in that order.
    pub quantities: Vec<QuantityColumn>,
    /// Each field's label, or nothing if the table has no header.
    pub labels: Vec<String>,
    /// The number of fields in a full row.
    pub width: usize,
    /// Whether the labels are from a comment or a sentence, where the words after a name need not be its unit.
    pub is_prose: bool,
}

impl Columns {
    /// Columns in the documented order, after `skipped` empty fields.
    pub fn documented(skipped: usize, width: usize) -> Self {
        let fields = Quantity::ALL.into_iter().zip(skipped..width);
        let quantities =
            fields.map(|(quantity, field)| QuantityColumn::without_unit(quantity, field)).collect();
        Self { quantities, labels: Vec::new(), width, is_prose: false }
    }

    /// The columns that the key `columns` gives these `names`.
    pub fn stated(names: &[&str]) -> Self {
        let column = |(quantity, wanted): (Quantity, &str)| {
            let field = names.iter().position(|name| *name == wanted)?;
            Some(QuantityColumn::without_unit(quantity, field))
        };
        let label = |name: &&str| if *name == "cell" { "cell".into() } else { String::new() };
        Self {
            quantities: Quantity::ALL.into_iter().zip(TableKeys::COLUMN_NAMES).map_while(column).collect(),
            labels: names.iter().map(label).collect(),
            width: names.len(),
            is_prose: false,
        }
    }

    /// Moves every column on by one, for rows that start with one more field: their name.
    pub fn skip_row_name(&mut self) {
        for column in &mut self.quantities {
            column.field += 1;
        }
        self.labels.insert(0, String::new());
        self.width += 1;
    }

    /// The column of the time.
    pub fn time(&self) -> &QuantityColumn {
        &self.quantities[Quantity::Time as usize]
    }

    /// The size of each quantity's unit, if the `line` is one of units: it has a known one in each quantity's field.
    pub fn units_on(&self, line: &str) -> Option<Vec<f64>> {
        DELIMITERS.into_iter().find_map(|delimiter| {
            let units = delimiter.split(line);
            let size = |column: &QuantityColumn| column.quantity.dimension().size(units.get(column.field)?);
            self.quantities.iter().map(size).collect()
        })
    }

    /// Gives the quantities units of these `sizes`. Julian dates stay dates.
    pub fn set_units(&mut self, sizes: &[f64]) {
        for (column, size) in self.quantities.iter_mut().zip(sizes) {
            if column.unit != Unit::Julian {
                column.unit = Unit::Size(*size);
            }
        }
    }

    /// What a message calls a `column`: its label, or else the documented one.
    pub fn shown_label(&self, column: &QuantityColumn) -> String {
        let label = self.labels.get(column.field).filter(|label| !label.is_empty());
        excerpt(label.map_or(column.quantity.label(), String::as_str), 60)
    }

    /// The unit of a `column`. One that is given once for a vector, as in `x y z [m]`, holds for all three components.
    pub fn unit(&self, column: &QuantityColumn) -> Result<Unit, Objection> {
        if column.unit != Unit::Unstated {
            return Ok(column.unit);
        }
        let components =
            self.quantities.iter().filter(|other| other.quantity.vector() == column.quantity.vector());
        let mut sizes = components.map(|other| other.unit).filter(|unit| matches!(unit, Unit::Size(_)));
        let Some(first) = sizes.next() else { return Ok(Unit::Unstated) };
        if sizes.all(|size| size == first) {
            return Ok(first);
        }
        let label = self.shown_label(column);
        Err(Objection::new(
            format!("the unit of column `{label}` is ambiguous, since the other two components differ"),
            "give each column its unit",
        ))
    }
}
