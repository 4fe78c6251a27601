//! The results that are too many for the summary: states, errors by sample, and the cells of a sweep.

use super::nominal::{ModelStates, NominalStates, PairedStates};
use super::sweep::Grid;
use super::{Measured, SampleError, Status, Study, SweepSummary, Timing};
use crate::case::{Case, Problem, Sweep};
use crate::catalogue::{DEPRIT, paper};
use crate::orbit::{Body, State};

impl Study<'_> {
    /// The states of the reference (`main-problem` or `zonal-problem`), of `deprit` or of a theory at the
    /// case's times, or those of an external at its own. An external with cells has none.
    ///
    /// Like [`Case::initial_state`], they are in the body's axes: [`Case::frame`] turns them into the case's.
    pub fn states(&self, model: &str) -> Option<&[State]> {
        self.models().find(|found| found.name == model).map(|found| found.states)
    }

    /// The times of the [`states`](Self::states) of this `model`.
    pub fn times_s(&self, model: &str) -> Option<&[f64]> {
        self.models().find(|found| found.name == model).map(|found| found.times)
    }

    /// Whether the [`states`](Self::states) of this `model` have velocities. If not, the numbers in their place are meaningless.
    pub fn has_velocity(&self, model: &str) -> bool {
        self.models().any(|found| found.name == model && found.has_velocity)
    }

    /// The names of all that have [`states`](Self::states).
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.models().map(|model| model.name)
    }

    /// The errors of a theory or an external at its [times](Self::times_s), as in `errors.csv`.
    ///
    /// They are raw numbers. One that is within three times the floor of its [`Score`](super::Score) is not resolved.
    pub fn errors(&self, theory: &str) -> Option<Vec<SampleError>> {
        self.pairs().find(|pair| pair.model.name == theory).map(|pair| pair.errors().collect())
    }

    /// The results in every cell, if the case has a sweep.
    pub fn sweep(&self) -> Option<SweepResults<'_>> {
        Some(SweepResults {
            case: self.case(),
            sweep: self.case.sweep.as_ref()?,
            grid: self.grid.as_ref()?,
            summary: self.summary().sweep.as_ref()?,
        })
    }

    /// Cost against accuracy, if the case has `[timing]`.
    pub fn timing(&self) -> Option<&Timing> {
        self.timing.as_ref()
    }

    /// The `states` of a model that has them at the case's samples.
    fn at_samples<'a>(&'a self, name: &'a str, states: &'a [State]) -> ModelStates<'a> {
        ModelStates { name, times: self.case.times_s(), states, has_velocity: true }
    }

    /// Every model that has states, the references first.
    pub(crate) fn models(&self) -> impl Iterator<Item = ModelStates<'_>> {
        let reference = self.at_samples(self.case.scenario.reference_name(), &self.nominal.reference);
        let deprit = self.nominal.check.deprit.as_ref().map(|states| self.at_samples(DEPRIT, states));
        let compared = self.pairs().map(|pair| pair.model);
        [reference].into_iter().chain(deprit).chain(compared)
    }

    /// Every theory and external that has states, beside the reference.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = PairedStates<'_>> {
        let NominalStates { reference, theories, external_references, .. } = &self.nominal;
        let theories = self.case.models.iter().zip(theories).filter_map(|(model, states)| {
            let score = self.summary().theory(model.name())?.score?;
            let states = self.at_samples(model.name(), states.as_ref()?);
            Some(PairedStates {
                model: ModelStates { has_velocity: score.has_velocity(), ..states },
                reference,
            })
        });
        let externals =
            self.case.nominal_externals().zip(external_references).map(|(external, reference)| {
                let rows = &external.ephemeris;
                let model = ModelStates {
                    name: &external.name,
                    times: &rows.times,
                    states: &rows.states,
                    has_velocity: rows.has_velocity,
                };
                PairedStates { model, reference }
            });
        theories.chain(externals)
    }

    /// The paper's solution beside the integrated intermediary.
    pub(crate) fn closed_form_pair(&self) -> Option<PairedStates<'_>> {
        let closed_form = self.nominal.check.floria.as_ref()?;
        let integrated = self.nominal.check.deprit.as_ref()?;
        Some(PairedStates { model: self.at_samples(paper().name(), closed_form), reference: integrated })
    }
}

/// A sweep's grid. Its cells count from 0, with the last axis fastest.
#[derive(Clone, Copy, Debug)]
pub struct SweepResults<'a> {
    case: &'a Case,
    pub(crate) sweep: &'a Sweep,
    pub(crate) grid: &'a Grid,
    /// The statistics over the cells.
    pub summary: &'a SweepSummary,
}

/// One theory in one cell: a row of `sweep.csv`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CellResult<'a> {
    /// The cell's number.
    pub cell: usize,
    /// The cell's value on each of the [axes](SweepResults::axes).
    pub point: Vec<f64>,
    /// The theory or the external.
    pub theory: &'a str,
    /// The theory's largest position error, if it has one.
    pub max_position_error_m: Option<Measured>,
    /// The floor of the position error, or else of the cell's reference, if there is one.
    pub error_floor_m: Option<f64>,
    /// Whether the error is resolved, or why there is none.
    pub status: Status,
    /// The theory's error by the sweep's [metric](SweepResults::metric), if it has one.
    pub value: Option<Measured>,
    /// The floor of `value`, or else of the cell's reference, if there is one.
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
        let results = *self;
        (0..self.sweep.cells()).flat_map(move |cell| {
            let theories = results.summary.theories.iter().enumerate();
            theories.map(move |(place, (theory, _))| results.row(cell, place, theory))
        })
    }

    /// The result in one `cell` of the `theory`, which has this `place` in the sweep's lineup.
    fn row(&self, cell: usize, place: usize, theory: &'a str) -> CellResult<'a> {
        let by_position = &self.grid.position;
        let by_metric = self.grid.metric_errors();
        CellResult {
            cell,
            point: self.sweep.point(cell).map(|(_, value)| value).collect(),
            theory,
            max_position_error_m: by_position.error(cell, place),
            error_floor_m: by_position.floor_of_theory(cell, place),
            status: by_position.status(cell, place),
            value: by_metric.error(cell, place),
            value_floor: by_metric.floor_of_theory(cell, place),
        }
    }

    /// Each cell that `cells.csv` would list, with its body and its state at t = 0. Like
    /// [`Case::initial_state`], that is in the body's axes.
    pub fn starts(&self) -> impl Iterator<Item = (usize, Body, State)> + use<'a> {
        self.problems().map(|(cell, problem)| (cell, problem.body, problem.state))
    }

    /// The time of the last sample of the orbit with this `body` and `start`. With `revolutions` or `end_radius_km`, each cell has its own.
    pub fn end_s(&self, body: &Body, start: &State) -> Option<f64> {
        self.case.span.end_for(body, start).ok()
    }

    /// Each cell that has an orbit to study, with that orbit.
    pub(crate) fn problems(&self) -> impl Iterator<Item = (usize, Problem)> + use<'a> {
        let Self { case, sweep, grid, .. } = *self;
        let cells = (0..sweep.cells()).filter(move |&cell| grid.failure(cell).is_none_or(Status::is_studied));
        cells.filter_map(|cell| Some((cell, case.scenario.problem_of_cell(sweep, cell).ok()?)))
    }
}
