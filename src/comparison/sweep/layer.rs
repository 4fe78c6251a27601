//! One kind of error, of every theory in every cell. It is a few numbers each, so that millions fit in memory.

use super::status::Status;
use crate::comparison::scoring::Measured;

#[derive(Debug)]
pub(crate) struct Layer {
    theories: usize,
    /// For each cell, the reference's floor and the closed forms' rounding level; NaN where it has none.
    levels: Vec<[f64; 2]>,
    /// The theories whose levels are not the cell's.
    apart: Vec<usize>,
    /// For each cell and each of those theories, its two levels; NaN where it has none.
    own_levels: Vec<[f64; 2]>,
    /// For each cell and theory; NaN where it has no error.
    errors: Vec<f64>,
    statuses: Vec<Status>,
}

fn unless_nan(value: f64) -> Option<f64> {
    Some(value).filter(|value| !value.is_nan())
}

impl Layer {
    /// An empty one, with room for `cells`.
    pub(super) fn new(cells: usize, theories: usize, is_apart: impl Fn(&usize) -> bool) -> Self {
        Self {
            theories,
            levels: Vec::with_capacity(cells),
            apart: (0..theories).filter(is_apart).collect(),
            own_levels: Vec::new(),
            errors: Vec::with_capacity(cells * theories),
            statuses: Vec::with_capacity(cells * theories),
        }
    }

    /// Adds a cell with these `levels`. `error` gives each theory's, or why it has none.
    pub(super) fn push(
        &mut self,
        levels: [Option<f64>; 2],
        error: impl Fn(usize) -> Result<Measured, Status>,
    ) {
        let packed = |levels: [Option<f64>; 2]| levels.map(|level| level.unwrap_or(f64::NAN));
        self.levels.push(packed(levels));
        for theory in 0..self.theories {
            let error = error(theory);
            if self.apart.contains(&theory) {
                self.own_levels
                    .push(packed(error.map_or([None; 2], |error| [Some(error.floor), error.rounding])));
            }
            self.errors.push(error.map_or(f64::NAN, |error| error.value));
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

    /// That of the cell's reference.
    pub fn floor(&self, cell: usize) -> Option<f64> {
        unless_nan(self.levels[cell][0])
    }

    pub fn error(&self, cell: usize, theory: usize) -> Option<Measured> {
        let error = unless_nan(self.errors[cell * self.theories + theory])?;
        let [floor, rounding] = match self.apart.iter().position(|&other| other == theory) {
            Some(place) => self.own_levels[cell * self.apart.len() + place],
            None => self.levels[cell],
        };
        Some(Measured { rounding: unless_nan(rounding), ..Measured::new(error, floor) })
    }

    /// The highest rounding level of any cell.
    pub fn highest_rounding(&self) -> f64 {
        self.levels.iter().map(|[_, rounding]| *rounding).fold(0.0, f64::max)
    }
}
