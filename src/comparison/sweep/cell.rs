//! One cell of a sweep: its flyby, its reference, and each theory's score.

use std::ops::Range;

use super::status::Status;
use crate::case::{Case, Parameters, Sweep};
use crate::catalogue::Settings;
use crate::comparison::common::{Prediction, ReferenceArc, Score, convergence, excess_speed, start_state};
use crate::comparison::external::{self, coverage, mismatch, noise};
use crate::ephemeris::Ephemeris;
use crate::orbit::{Body, State};
use crate::reference::{self, Method, Trajectory, TwoRuns};
use crate::sequence::min_max;
use crate::solver::{Integration, Model};

/// What a cell's warning is about. The report gives one warning on each topic for the whole sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Divergence,
    ExcessSpeed,
    /// The external with this number among the sweep's theories, and which of its checks failed.
    External(usize, usize),
}

pub(super) struct Cell {
    pub floor_m: f64,
    pub rounding_m: f64,
    /// In the order of [`Case::swept_lineup`].
    pub scores: Vec<Result<Score, Status>>,
    /// The externals whose rows leave out a long stretch of the case's span, or reach beyond it.
    pub other_span: Vec<usize>,
    pub warnings: Vec<(Topic, String)>,
}

/// A cell's flyby, before it is integrated.
struct Flyby {
    parameters: Parameters,
    body: Body,
    /// The state at t = 0.
    state: State,
    /// The state from which the models start, and the least radius on the way there.
    start: State,
    lowest: f64,
}

impl Flyby {
    fn new(case: &Case, sweep: &Sweep, index: usize) -> Result<Self, Status> {
        let parameters = sweep.parameters(&case.flyby.parameters, index);
        let (body, state) = parameters
            .resolve()
            .map_err(|fault| if fault.is_bound_orbit { Status::BoundOrbit } else { Status::Invalid })?;
        let (start, lowest) = start_state(case, &body, &state, case.method).map_err(status)?;
        Ok(Self { parameters, body, state, start, lowest })
    }
}

fn status(error: reference::Error) -> Status {
    if matches!(error, reference::Error::Impact { .. }) { Status::HitsBody } else { Status::Failed }
}

fn is_main_problem(model: &Model) -> bool {
    model.integration == Some(Integration::MainProblem)
}

impl Cell {
    /// Runs the cells with these `indices`. Their references are integrated together, in vector lanes.
    pub fn run_all(case: &Case, sweep: &Sweep, indices: Range<usize>) -> Vec<Result<Self, Status>> {
        let flybys: Vec<_> = indices.clone().map(|index| Flyby::new(case, sweep, index)).collect();
        let starts: Vec<_> = flybys.iter().flatten().map(|flyby| (&flyby.body, &flyby.start)).collect();
        let times = case.span.since_start(case.times_s());
        let mut runs = TwoRuns::of_all(&starts, &times, case.method).into_iter();
        let is_wanted = case.method == Method::Taylor && case.models.iter().any(is_main_problem);
        let mut main_problems =
            reference::main_problems(if is_wanted { &starts } else { &[] }, &times).into_iter();
        let score = |(index, flyby): (usize, Result<Flyby, Status>)| {
            let (flyby, main_problem) = (flyby?, main_problems.next().and_then(Result::ok));
            Self::new(case, index, flyby, runs.next().ok_or(Status::Failed)?.map_err(status)?, main_problem)
        };
        indices.zip(flybys).map(score).collect()
    }

    /// `main_problem` is the theory of that name, if it is already integrated.
    fn new(
        case: &Case,
        index: usize,
        flyby: Flyby,
        runs: TwoRuns,
        main_problem: Option<Trajectory>,
    ) -> Result<Self, Status> {
        let Flyby { parameters, body, state, start, lowest } = flyby;
        let arc = ReferenceArc::of_cell(case, &body, &state, &start, case.times_s(), runs).map_err(status)?;
        if lowest.min(arc.nearest.1.position_km.norm()) < body.radius_km() {
            return Err(Status::HitsBody);
        }
        let settings = Settings { main_problem: case.method, tolerance: case.tolerance };
        let score = |model| match &main_problem {
            Some(known) if is_main_problem(model) => arc.score_of_cut(known).ok(),
            _ => Prediction::new(model, &arc, settings).ok().map(|prediction| prediction.score),
        };
        let scores: Vec<_> = case.models.iter().map(score).collect();
        let divergence = convergence::warnings(&case.models, &scores, &arc).into_iter().next();

        let mut cell = Self {
            floor_m: arc.floor.position_m,
            rounding_m: arc.rounding.max_position_m,
            scores: scores.into_iter().map(|score| score.ok_or(Status::NotApplicable)).collect(),
            other_span: Vec::new(),
            warnings: Vec::new(),
        };
        cell.warn(Topic::Divergence, divergence);
        cell.warn(Topic::ExcessSpeed, excess_speed::warning(&parameters, &body, &state));
        for external in case.swept_externals() {
            let rows = external.ephemeris.of_cell(index).ok_or(Status::NoRows);
            let score = rows.and_then(|rows| cell.score_external(case, &rows, &state, &arc));
            cell.scores.push(score);
        }
        Ok(cell)
    }

    fn warn(&mut self, topic: Topic, message: Option<String>) {
        self.warnings.extend(message.map(|message| (topic, message)));
    }

    /// Scores the next external's `rows` for this cell, whose state at t = 0 is `initial`.
    fn score_external(
        &mut self,
        case: &Case,
        rows: &Ephemeris,
        initial: &State,
        arc: &ReferenceArc,
    ) -> Result<Score, Status> {
        let own_arc = match rows.times == case.times_s() {
            true => arc,
            false => &TwoRuns::new(&arc.body, &arc.start, &case.span.since_start(&rows.times), case.method)
                .and_then(|runs| {
                    ReferenceArc::of_cell(case, &arc.body, initial, &arc.start, &rows.times, runs)
                })
                .map_err(|_| Status::Failed)?,
        };
        let start_s = case.span.initialize_at;
        let gaps = coverage::gaps(case.times_s(), &rows.times, arc, start_s);
        let (periapsis_s, (first, last)) = (arc.nearest.0, min_max(&arc.times));
        let periapsis_s = (first < periapsis_s && periapsis_s < last).then_some(periapsis_s + start_s);
        let mismatch = mismatch::in_cell(rows, own_arc);
        let noise = mismatch.is_none().then(|| noise::finding(rows, own_arc)).flatten();
        let (theory, left_out) = (self.scores.len(), coverage::finding(&rows.times, &gaps, periapsis_s));
        let beyond = coverage::overreach(&rows.times, arc, start_s);
        if left_out.is_some() || beyond.is_some() {
            self.other_span.push(theory);
        }
        for (check, finding) in [mismatch, noise, left_out, beyond].into_iter().enumerate() {
            self.warn(Topic::External(theory, check), finding);
        }
        // An error as small as f64's rounding, or the file's last digit, must not flatten the observed order.
        let mut rounding = own_arc.rounding;
        rounding.max_position_m = rounding.max_position_m.max(1e3 * noise::written_rounding(rows)[0]);
        Ok(Score { rounding: Some(rounding), ..external::score(case, rows, own_arc) })
    }

    pub fn status(&self, theory: usize) -> Status {
        match self.scores[theory] {
            Err(status) => status,
            Ok(score) if !score.resolved => Status::BelowFloor,
            Ok(score) if score.max().may_be_rounding() => Status::Rounding,
            Ok(_) => Status::Ok,
        }
    }
}
