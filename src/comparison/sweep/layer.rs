//! One kind of error, of every theory in every cell. It is a few numbers each, so that millions fit in memory.

use super::status::Status;
use crate::comparison::scoring::Measured;

/// A number that may be missing, in the space of one `f64`. NaN stands for `None`.
#[derive(Clone, Copy, Debug)]
struct Packed(f64);

impl Packed {
    fn new(value: Option<f64>) -> Self {
        Self(value.unwrap_or(f64::NAN))
    }

    fn get(self) -> Option<f64> {
        if self.0.is_nan() { None } else { Some(self.0) }
    }
}

/// The two levels under which an error means little: the reference's floor, and the theory's rounding.
#[derive(Clone, Copy, Debug)]
pub(super) struct Levels {
    floor: Packed,
    rounding: Packed,
}

impl Levels {
    /// There is neither a floor nor a level of rounding, as where there is no result.
    pub const NONE: Self = Self { floor: Packed(f64::NAN), rounding: Packed(f64::NAN) };

    pub fn new(floor: Option<f64>, rounding: Option<f64>) -> Self {
        Self { floor: Packed::new(floor), rounding: Packed::new(rounding) }
    }
}

/// The errors by one metric. Most theories share the levels of their cell, so those are stored once.
#[derive(Debug)]
pub(crate) struct Layer {
    /// How many theories each cell has.
    theories: usize,
    /// For each cell, the reference's floor and the closed forms' rounding level.
    cell_levels: Vec<Levels>,
    /// The theories whose levels are not the cell's.
    with_own_levels: Vec<usize>,
    /// The levels for each cell, and each theory of `with_own_levels`.
    own_levels: Vec<Levels>,
    /// The error for each cell and theory.
    errors: Vec<Packed>,
    /// The status for each cell and theory.
    statuses: Vec<Status>,
}

impl Layer {
    /// An empty layer, with room for so many `cells` and `theories`.
    pub(super) fn new(cells: usize, theories: usize, has_own_levels: impl Fn(usize) -> bool) -> Self {
        Self {
            theories,
            cell_levels: Vec::with_capacity(cells),
            with_own_levels: (0..theories).filter(|&theory| has_own_levels(theory)).collect(),
            own_levels: Vec::new(),
            errors: Vec::with_capacity(cells * theories),
            statuses: Vec::with_capacity(cells * theories),
        }
    }

    /// Adds a cell with these `levels`. `error_of` gives each theory's error, or why it has none.
    pub(super) fn push(&mut self, levels: Levels, error_of: impl Fn(usize) -> Result<Measured, Status>) {
        self.cell_levels.push(levels);
        for theory in 0..self.theories {
            let error = error_of(theory);
            if self.with_own_levels.contains(&theory) {
                self.own_levels.push(match error {
                    Ok(error) => Levels::new(Some(error.floor), error.rounding),
                    Err(_) => Levels::NONE,
                });
            }
            self.errors.push(Packed::new(error.ok().map(|error| error.value)));
            self.statuses.push(match error {
                Err(status) => status,
                Ok(error) if !error.resolved => Status::BelowFloor,
                Ok(error) if error.may_be_rounding() => Status::Rounding,
                Ok(_) => Status::Ok,
            });
        }
    }

    pub fn status(&self, cell: usize, theory: usize) -> Status {
        self.statuses[cell * self.theories + theory]
    }

    /// The floor of the cell's reference, if it has one.
    pub fn floor(&self, cell: usize) -> Option<f64> {
        self.cell_levels[cell].floor.get()
    }

    /// The floor of the theory's error, or else of the cell's reference, if there is one.
    pub fn floor_of_theory(&self, cell: usize, theory: usize) -> Option<f64> {
        match self.error(cell, theory) {
            Some(error) => Some(error.floor),
            None => self.floor(cell),
        }
    }

    /// The theory's error with its levels, if it has one in this cell.
    pub fn error(&self, cell: usize, theory: usize) -> Option<Measured> {
        let error = self.errors[cell * self.theories + theory].get()?;
        let levels = match self.with_own_levels.iter().position(|&other| other == theory) {
            Some(place) => self.own_levels[cell * self.with_own_levels.len() + place],
            None => self.cell_levels[cell],
        };
        let Packed(floor) = levels.floor;
        Some(Measured { rounding: levels.rounding.get(), ..Measured::new(error, floor) })
    }

    /// The highest rounding level of any cell.
    pub fn highest_rounding(&self) -> f64 {
        self.cell_levels.iter().filter_map(|levels| levels.rounding.get()).fold(0.0, f64::max)
    }
}
