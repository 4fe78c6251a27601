//! One cell of a sweep: its orbit, its reference, and each theory's score.

use std::ops::Range;

use super::cell_scorer::{CellScorer, Reading};
use super::perturbation::Perturbation;
use super::sampling::{Peers, Sampling};
use super::status::Status;
use crate::case::{Case, External, Sweep};
use crate::catalogue::{Concern, Listing};
use crate::comparison::Error;
use crate::comparison::external::{self, Assessment, coverage, mismatch};
use crate::comparison::scoring::{OrbitSetup, ReferenceArc, TheoryRun, convergence};
use crate::reference::{self, Method, Trajectory, TwoRuns, Watch};

/// What a cell's warning is about. The report gives one warning on each topic for the whole sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Divergence,
    ZonalsLeftOut,
    /// What [`ErrorModel::warning`](crate::comparison::scoring::Motion::warning) finds.
    Orbit,
    EndRadius,
    Samples,
    /// The user's theory or external with this number among the sweep's theories, and which of its checks failed.
    External(usize, usize),
}

pub(super) struct Cell {
    pub floor_m: f64,
    /// The reference's floor in the sweep's metric, if that is defined here.
    pub metric_floor: Option<f64>,
    pub rounding_m: f64,
    /// In the order of [`Case::swept_lineup`].
    pub readings: Vec<Result<Reading, Status>>,
    /// The theories and externals that are not measured as the built-in theories are, in rising order.
    pub sampling: Vec<(usize, Sampling)>,
    /// Of the user's theories and externals, if the sweep varies a constant of the body.
    pub perturbations: Vec<(usize, Perturbation)>,
    pub warnings: Vec<(Topic, String)>,
}

fn setup<'a>(
    case: &'a Case,
    sweep: &Sweep,
    index: usize,
    watch: &'a dyn Watch,
) -> Result<OrbitSetup<'a>, Status> {
    let problem = case.scenario.problem_of_cell(sweep, index);
    let problem =
        problem.map_err(|fault| if fault.is_bound_orbit { Status::BoundOrbit } else { Status::Invalid })?;
    let span = case.span.of_orbit(&problem.body, &problem.state).map_err(|_| Status::Invalid)?;
    OrbitSetup::new(case, problem, span, case.method, watch).map_err(status)
}

fn status(error: reference::Error) -> Status {
    if matches!(error, reference::Error::Impact { .. }) { Status::HitsBody } else { Status::Failed }
}

impl Cell {
    /// Runs the cells with these `indices`. Their references are integrated together, in vector lanes.
    pub fn run_all<'a>(
        case: &'a Case,
        sweep: &Sweep,
        indices: Range<usize>,
        watch: &'a dyn Watch,
    ) -> Result<Vec<Result<Self, Status>>, Error> {
        let flights: Vec<_> = indices.clone().map(|index| setup(case, sweep, index, watch)).collect();
        let times: Vec<_> =
            flights.iter().flatten().map(|setup| setup.span.since_start(&setup.span.times)).collect();
        let courses: Vec<_> =
            flights.iter().flatten().zip(&times).map(|(setup, times)| setup.job(times)).collect();
        let mut runs = TwoRuns::of_all(&courses, case.method).into_iter();
        // The Main Problem joins the lanes too, unless the metric needs more of it than its samples.
        let is_wanted = case.method == Method::Taylor
            && case.models.iter().any(Listing::is_main_problem)
            && !sweep.metric().is_of_asymptote();
        let cut: Vec<_> = courses.iter().filter(|_| is_wanted).map(|job| job.cut_at(2)).collect();
        let mut main_problems = Trajectory::of_all(&cut).into_iter();
        let mut reference = |setup: Result<OrbitSetup<'a>, Status>| {
            let (setup, main_problem) = (setup?, main_problems.next().and_then(Result::ok));
            let runs = runs.next().ok_or(Status::Failed)?;
            let arc = runs.and_then(|runs| setup.arc_of_cell(&setup.span.times, runs)).map_err(status)?;
            let is_clear = setup.lowest_km.min(arc.lowest_km()) >= arc.body.radius_km();
            if is_clear { Ok((setup, arc, main_problem)) } else { Err(Status::HitsBody) }
        };
        let score = |(index, setup)| match reference(setup) {
            Ok((setup, arc, main_problem)) => {
                Self::new(&CellScorer::new(&setup, index, sweep.metric()), arc, main_problem).map(Ok)
            }
            Err(status) => Ok(Err(status)),
        };
        indices.zip(flights).map(score).collect()
    }

    /// `main_problem` is the theory of that name, if it is already integrated.
    fn new(
        cell_scorer: &CellScorer,
        arc: ReferenceArc,
        main_problem: Option<Trajectory>,
    ) -> Result<Self, Error> {
        let (setup, case) = (cell_scorer.setup, cell_scorer.setup.case);
        let mut cell = Self {
            floor_m: arc.floor.position_m,
            metric_floor: cell_scorer.floor(&arc),
            rounding_m: arc.rounding.max_position_m,
            readings: Vec::new(),
            sampling: Vec::new(),
            perturbations: Vec::new(),
            warnings: Vec::new(),
        };
        let mut carried = Vec::new();
        for (theory, model) in case.models.iter().enumerate() {
            let reading = if let Some(known) = main_problem.as_ref().filter(|_| model.is_main_problem()) {
                arc.score_of_cut(known).ok().map(|score| cell_scorer.reading(score, |_| None))
            } else if let Some((reading, theory_run)) = cell_scorer.of_theory(model, &arc)? {
                if !model.is_built_in() {
                    cell.check_function(theory, setup, &arc, &theory_run);
                }
                if cell_scorer.is_carried(&theory_run) {
                    carried.push(theory);
                }
                Some(reading)
            } else {
                None
            };
            cell.readings.push(reading.ok_or(Status::NotApplicable));
        }
        for &theory in &carried {
            let factors = Peers::new(cell_scorer, &cell.readings).carried_factors(
                case.models[theory].order(),
                &carried,
                &arc,
            )?;
            cell.sampling.push((theory, Sampling::Carried(factors)));
        }

        let scores: Vec<_> = cell.readings.iter().map(|reading| Some(reading.ok()?.score)).collect();
        let concerns = convergence::concerns(&case.models, &scores, &arc);
        let left_out = concerns.iter().find(|concern| **concern == Concern::ZonalsLeftOut);
        let slow = concerns.iter().find(|concern| **concern != Concern::ZonalsLeftOut);
        let divergence =
            slow.map(Concern::to_string).or_else(|| convergence::stalled_orders(&case.models, &scores, &arc));
        cell.warn(Topic::Divergence, divergence);
        cell.warn(Topic::ZonalsLeftOut, left_out.map(Concern::to_string));
        cell.warn(Topic::Orbit, setup.error_model.warning(&setup.problem));
        cell.warn(Topic::EndRadius, setup.span.unexpected_end(&arc.states));
        let sparse = setup.error_model.undersampled(&arc).filter(|_| !case.models.is_empty());
        cell.warn(Topic::Samples, sparse.map(|cause| {
            format!("the samples are too few to find the largest error, since they {cause}: raise `samples` under [span]")
        }));
        for external in case.swept_externals() {
            let reading = cell.score_external(cell_scorer, external, &carried, &arc)?;
            cell.readings.push(reading);
        }
        Ok(cell)
    }

    fn warn(&mut self, topic: Topic, message: Option<String>) {
        self.warnings.extend(message.map(|message| (topic, message)));
    }

    /// Checks the states of the user's `theory` as an external's are checked.
    fn check_function(
        &mut self,
        theory: usize,
        setup: &OrbitSetup,
        arc: &ReferenceArc,
        theory_run: &TheoryRun,
    ) {
        let TheoryRun { states, score, .. } = theory_run;
        self.warn(Topic::External(theory, 0), external::check_function(setup, arc, states, score));
        // After a revolution the cells start in different places, which changes the perturbation by itself.
        if arc.period_s.is_none_or(|period| setup.span.initialize_at.abs() < period) {
            let perturbation = Perturbation::new(setup.case, &setup.start, &arc.times, states, &arc.states);
            self.perturbations.extend(perturbation.map(|own| (theory, own)));
        }
    }

    /// Scores the rows that the next `external` has for this cell. The theories in `carried` have no asymptote of their own.
    fn score_external(
        &mut self,
        cell_scorer: &CellScorer,
        external: &External,
        carried: &[usize],
        arc: &ReferenceArc,
    ) -> Result<Result<Reading, Status>, Error> {
        let Some(rows) = &external.ephemeris.of_cell(cell_scorer.cell) else {
            return Ok(Err(Status::NoRows));
        };
        let (setup, theory) = (cell_scorer.setup, self.readings.len());
        let (case, samples) = (setup.case, &setup.span.times);
        let at_rows = (rows.times != *samples).then(|| {
            let runs = TwoRuns::new(setup.job(&setup.span.since_start(&rows.times)), case.method)?;
            setup.arc_of_cell(&rows.times, runs)
        });
        let Ok(own_arc) = at_rows.as_ref().map_or(Ok(arc), Result::as_ref) else {
            return Ok(Err(Status::Failed));
        };
        let mismatch = mismatch::in_cell(rows, own_arc, setup);
        let perturbation =
            Perturbation::new(case, &setup.problem.state, &rows.times, &rows.states, &own_arc.states);
        self.perturbations.extend(perturbation.map(|own| (theory, own)));
        let Assessment { score, rounding, seconds, pole, gaps, left_out, other_ends, sparse } =
            Assessment::new(setup, rows, [own_arc, arc], mismatch.is_some());
        let beyond = coverage::overreach(&rows.times, arc, case.span.initialize_at);
        let order = external.family.as_ref().map(|(_, order)| *order);
        let peers = Peers::new(cell_scorer, &self.readings);
        // A gap that holds no sample is one in the built-in theories' scores too.
        if other_ends.is_some() || gaps.iter().any(|gap| gap.holds_any(samples)) {
            self.sampling.push((theory, Sampling::OtherSpan));
        } else if cell_scorer.metric.is_of_asymptote() {
            self.sampling.push((theory, Sampling::Carried(peers.carried_factors(order, carried, own_arc)?)));
        } else if let Some(order) = order.filter(|_| rows.times != *samples) {
            self.sampling.push((theory, Sampling::OtherTimes(peers.other_times(order, own_arc, rows)?)));
        }
        let other_ends = other_ends.filter(|_| left_out.is_none() && beyond.is_none());
        for (check, finding) in
            [mismatch, rounding, seconds, pole, left_out, beyond, other_ends, sparse].into_iter().enumerate()
        {
            self.warn(Topic::External(theory, check), finding);
        }
        Ok(Ok(cell_scorer.of_external(rows, score, own_arc)))
    }
}
