//! The results that are too many for the summary: states, errors by sample, and the cells of a sweep.

use super::sweep::Grid;
use super::{Measured, SampleError, Status, Study, SweepSummary, Timing};
use crate::case::{Case, Problem, Sweep};
use crate::orbit::{Body, State};

impl Study<'_> {
    /// The states of the reference (`main-problem` or `zonal-problem`), of `deprit` or of a theory at the
    /// case's times, or those of an external at its own. An external with cells has none.
    ///
    /// Like [`Case::initial_state`], they are in the body's axes: [`Case::frame`] turns them into the case's.
    pub fn states(&self, model: &str) -> Option<&[State]> {
        self.models().find(|own| own.name == model).map(|own| own.states)
    }

    /// The times of those [`states`](Self::states).
    pub fn times_s(&self, model: &str) -> Option<&[f64]> {
        self.models().find(|own| own.name == model).map(|own| own.times)
    }

    /// Whether those states have velocities. If not, the velocities are meaningless.
    pub fn has_velocity(&self, model: &str) -> bool {
        self.models().any(|own| own.name == model && own.has_velocity)
    }

    /// The names of all that have [`states`](Self::states).
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.models().map(|own| own.name)
    }

    /// The errors of a theory or an external at those times, as in `errors.csv`.
    ///
    /// They are raw numbers. One that is within three times the floor of its [`Score`](super::Score) is not resolved.
    pub fn errors(&self, theory: &str) -> Option<Vec<SampleError>> {
        self.pairs().find(|pair| pair.model.name == theory).map(|pair| pair.errors().collect())
    }

    /// The results in every cell, if the case has a sweep.
    pub fn sweep(&self) -> Option<SweepResults<'_>> {
        let (case, summary) = (self.case(), self.summary().sweep.as_ref()?);
        Some(SweepResults { case, sweep: case.sweep.as_ref()?, grid: self.grid.as_ref()?, summary })
    }

    /// Cost against accuracy, if the case has `[timing]`.
    pub fn timing(&self) -> Option<&Timing> {
        self.timing.as_ref()
    }
}

/// A sweep's grid. Its cells count from 0, with the last axis fastest.
#[derive(Clone, Copy, Debug)]
pub struct SweepResults<'a> {
    case: &'a Case,
    pub(crate) sweep: &'a Sweep,
    pub(crate) grid: &'a Grid,
    /// The statistics over its cells.
    pub summary: &'a SweepSummary,
}

/// One theory in one cell: a row of `sweep.csv`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CellResult<'a> {
    /// The cell's number.
    pub cell: usize,
    /// Its value on each of the [axes](SweepResults::axes).
    pub point: Vec<f64>,
    /// The theory or the external.
    pub theory: &'a str,
    /// Its largest position error, if it has one.
    pub max_position_error_m: Option<Measured>,
    /// The floor of that error, or else of the cell's reference, if there is one.
    pub error_floor_m: Option<f64>,
    /// Whether the error is resolved, or why there is none.
    pub status: Status,
    /// Its error by the sweep's [metric](SweepResults::metric), if it has one.
    pub value: Option<Measured>,
    /// The floor of that error, or else of the cell's reference, if there is one.
    pub value_floor: Option<f64>,
}

impl<'a> SweepResults<'a> {
    /// Each swept key, with its values.
    pub fn axes(&self) -> impl ExactSizeIterator<Item = (&'static str, &'a [f64])> + use<'a> {
        self.sweep.axes.iter().map(|axis| (axis.key.name, &axis.values[..]))
    }

    /// The key of the error that the statistics are of. It ends with its unit.
    pub fn metric(&self) -> &'static str {
        self.sweep.metric().key()
    }

    /// Every theory's result in every cell, cell by cell.
    pub fn rows(&self) -> impl Iterator<Item = CellResult<'a>> + use<'a> {
        let Self { sweep, grid, summary, .. } = *self;
        (0..sweep.cells()).flat_map(move |cell| {
            summary.theories.iter().enumerate().map(move |(place, (theory, _))| {
                let [(max_position_error_m, error_floor_m), (value, value_floor)] =
                    [&grid.position, grid.metric()].map(|layer| {
                        let error = layer.error(cell, place);
                        (error, error.map(|error| error.floor).or(layer.floor(cell)))
                    });
                let status = grid.position.status(cell, place);
                let point = sweep.point(cell).map(|(_, value)| value).collect();
                CellResult {
                    cell,
                    point,
                    theory,
                    max_position_error_m,
                    error_floor_m,
                    status,
                    value,
                    value_floor,
                }
            })
        })
    }

    /// Each cell that `cells.csv` would list, with its body and its state at t = 0. Like
    /// [`Case::initial_state`], that is in the body's axes.
    pub fn starts(&self) -> impl Iterator<Item = (usize, Body, State)> + use<'a> {
        self.problems().map(|(cell, problem)| (cell, problem.body, problem.state))
    }

    /// The time of the last sample of the orbit that starts so. With `revolutions` or `end_radius_km`, each cell has its own.
    pub fn end_s(&self, body: &Body, start: &State) -> Option<f64> {
        self.case.span.end_for(body, start).ok()
    }

    pub(crate) fn problems(&self) -> impl Iterator<Item = (usize, Problem)> + use<'a> {
        let Self { case, sweep, grid, .. } = *self;
        let cells = (0..sweep.cells()).filter(move |&cell| grid.failure(cell).is_none_or(Status::is_studied));
        cells.filter_map(|cell| Some((cell, case.scenario.problem_of_cell(sweep, cell).ok()?)))
    }
}
