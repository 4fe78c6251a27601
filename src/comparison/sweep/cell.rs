//! One cell of a sweep: its orbit, its reference, and each theory's score.

use std::ops::Range;

use super::cell_scorer::{CellScorer, Reading};
use super::ignored_constants::DistanceFromConic;
use super::other_scoring::{OtherScoring, Peers};
use super::status::Status;
use crate::case::{Case, External, Sweep};
use crate::catalogue::{BrouwerConcern, Concern, Listing, Start};
use crate::comparison::external::{self, Assessment, coverage, mismatch};
use crate::comparison::scoring::{OrbitSetup, ReferenceArc, TheoryRun, WindowSamples, convergence};
use crate::comparison::{Error, kind};
use crate::ephemeris::Ephemeris;
use crate::reference::{self, IntegrationJob, Method, Trajectory, TwoRuns, Watch};

/// What a cell's warning is about. The report gives one warning on each topic for the whole sweep, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum WarningTopic {
    /// A series converges slowly, or not at all.
    Divergence,
    /// The body has zonals that the secular theory lacks.
    ZonalsLeftOut,
    /// The body has zonals that the zonal step lacks.
    BeyondZonalStep,
    /// The periodic terms of Brouwer's theory are large.
    LargeTermsOfBrouwer,
    /// The body has zonals that Brouwer's theory lacks.
    ZonalsLeftOutByBrouwer,
    /// The orbit is not the one that its numbers suggest.
    Orbit,
    /// The arc does not end at the radius that the case asks for.
    EndRadius,
    /// The samples are too few to find the largest error.
    Samples,
    /// The samples of the fit's window are too few.
    FitWindow,
    /// A `check` fails for the user's theory or external that has this number in the sweep's lineup.
    External { theory: usize, check: ExternalCheck },
}

/// The topic of a `concern` about a series.
fn topic_of(concern: &Concern) -> WarningTopic {
    match concern {
        Concern::ZonalsLeftOut => WarningTopic::ZonalsLeftOut,
        Concern::BeyondZonalStep(_) => WarningTopic::BeyondZonalStep,
        Concern::Brouwer(BrouwerConcern::ZonalsLeftOut) => WarningTopic::ZonalsLeftOutByBrouwer,
        Concern::Brouwer(_) => WarningTopic::LargeTermsOfBrouwer,
        _ => WarningTopic::Divergence,
    }
}

/// What can be wrong with the states of a user's theory or an external in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ExternalCheck {
    /// They are in other units or axes, or from another start. Any slip of a user's theory counts as this.
    Mismatch,
    /// Their error may be the rounding of their numbers.
    Rounding,
    /// Their times count another second than the case's.
    Seconds,
    /// Their field is about another pole.
    Pole,
    /// They leave out a part of the span.
    Gaps,
    /// They reach far beyond the span.
    Overreach,
    /// They do not end where the samples do.
    OtherEnds,
    /// They are too few to find the largest error.
    Sparse,
}

/// The results of one cell that has a reference. Theories are numbered as in [`Case::swept_lineup`].
pub(super) struct Cell {
    /// How far the reference's positions may be off.
    pub floor_m: f64,
    /// The reference's floor in the sweep's metric, if that is defined here.
    pub metric_floor: Option<f64>,
    /// The position error that a closed form's rounding can make.
    pub rounding_m: f64,
    /// What each theory gets, or why it gets nothing.
    pub readings: Vec<Result<Reading, Status>>,
    /// The theories and externals that are not scored in the usual way, in rising order.
    pub other_scoring: Vec<(usize, OtherScoring)>,
    /// How far each user's theory and external is from the two-body conic, if the sweep varies a constant of the body.
    pub distances_from_conic: Vec<(usize, DistanceFromConic)>,
    pub warnings: Vec<(WarningTopic, String)>,
}

/// The integrations of one cell that are done together with those of other cells.
struct Integrations {
    reference: Result<TwoRuns, reference::Error>,
    /// The theory `main-problem`, if it could join them.
    main_problem: Option<Trajectory>,
}

/// The orbit of the cell with this `index`, or why it has none.
fn set_up<'a>(
    case: &'a Case,
    sweep: &Sweep,
    index: usize,
    watch: &'a dyn Watch,
) -> Result<OrbitSetup<'a>, Status> {
    let problem = match case.scenario.problem_of_cell(sweep, index) {
        Ok(problem) => problem,
        Err(fault) if fault.is_bound_orbit => return Err(Status::BoundOrbit),
        Err(_) => return Err(Status::Invalid),
    };
    let span = case.span.of_orbit(&problem.body, &problem.state).map_err(|_| Status::Invalid)?;
    let error_model = kind::error_model(problem.kind);
    OrbitSetup::new(case, problem, span, error_model, case.method, watch).map_err(status_of)
}

/// The status of a cell whose reference fails with this `error`.
fn status_of(error: reference::Error) -> Status {
    if matches!(error, reference::Error::Impact { .. }) { Status::HitsBody } else { Status::Failed }
}

/// Integrates the references of all the `setups` at once, in vector lanes.
fn integrate_together(case: &Case, sweep: &Sweep, setups: &[&OrbitSetup]) -> Vec<Integrations> {
    let times: Vec<_> = setups.iter().map(|setup| setup.span.since_start(&setup.span.times)).collect();
    let jobs: Vec<_> = setups.iter().zip(&times).map(|(setup, times)| setup.job(times)).collect();
    let mut all: Vec<_> = TwoRuns::for_jobs(&jobs, case.method)
        .into_iter()
        .map(|reference| Integrations { reference, main_problem: None })
        .collect();

    // The Main Problem joins the lanes too, unless the metric needs more of it than its samples.
    let has_main_problem = case.models.iter().any(Listing::is_main_problem);
    if has_main_problem && case.method == Method::Taylor && !sweep.metric().is_of_asymptote() {
        let under_j2: Vec<IntegrationJob> = jobs.iter().map(|job| job.cut_at(2)).collect();
        for (integrations, trajectory) in all.iter_mut().zip(Trajectory::for_jobs(&under_j2)) {
            integrations.main_problem = trajectory.ok();
        }
    }
    all
}

/// A cell's reference at the samples, unless its `runs` have failed or it passes below the body's radius.
fn reference_arc<'a>(
    setup: &OrbitSetup<'a>,
    runs: Result<TwoRuns, reference::Error>,
) -> Result<ReferenceArc<'a>, Status> {
    let runs = runs.map_err(status_of)?;
    let arc = setup.arc_of_cell(&setup.span.times, runs).map_err(status_of)?;
    let is_clear = setup.lowest_km.min(arc.lowest_km()) >= arc.body.radius_km();
    if is_clear { Ok(arc) } else { Err(Status::HitsBody) }
}

/// A cell's reference at the times of an external's `rows`.
fn reference_at_rows<'a>(
    setup: &OrbitSetup<'a>,
    rows: &Ephemeris,
) -> Result<ReferenceArc<'a>, reference::Error> {
    let runs = TwoRuns::new(setup.job(&setup.span.since_start(&rows.times)), setup.case.method)?;
    setup.arc_of_cell(&rows.times, runs)
}

impl Cell {
    /// Runs the cells with these `indices`. One that has no reference gives its status.
    pub fn run_all(
        case: &Case,
        sweep: &Sweep,
        indices: Range<usize>,
        watch: &dyn Watch,
    ) -> Result<Vec<Result<Self, Status>>, Error> {
        let setups: Vec<_> = indices.clone().map(|index| set_up(case, sweep, index, watch)).collect();
        let valid_setups: Vec<_> = setups.iter().flatten().collect();
        let mut integrations = integrate_together(case, sweep, &valid_setups).into_iter();

        let mut cells = Vec::new();
        for (index, setup) in indices.zip(&setups) {
            let setup = match setup {
                Ok(setup) => setup,
                Err(status) => {
                    cells.push(Err(*status));
                    continue;
                }
            };
            let Integrations { reference, main_problem } =
                integrations.next().expect("one for each valid setup");
            cells.push(match reference_arc(setup, reference) {
                Ok(arc) => Ok(Self::new(&CellScorer::new(setup, index, sweep.metric()), &arc, main_problem)?),
                Err(status) => Err(status),
            });
        }
        Ok(cells)
    }

    /// Scores every theory and external against the `arc`. `main_problem` is the theory of that name, if it is already integrated.
    fn new(scorer: &CellScorer, arc: &ReferenceArc, main_problem: Option<Trajectory>) -> Result<Self, Error> {
        let mut cell = Self {
            floor_m: arc.floor.position_m,
            metric_floor: scorer.floor(arc),
            rounding_m: arc.rounding.max_position_m,
            readings: Vec::new(),
            other_scoring: Vec::new(),
            distances_from_conic: Vec::new(),
            warnings: Vec::new(),
        };
        let carried = cell.score_theories(scorer, arc, main_problem)?;
        cell.warn_of_series(scorer.setup, arc);
        cell.warn_of_arc(scorer.setup, arc);
        for external in scorer.setup.case.swept_externals() {
            let reading = cell.score_external(scorer, external, &carried, arc)?;
            cell.readings.push(reading);
        }
        Ok(cell)
    }

    /// Adds a reading for each theory of the case. Returns the numbers of the *carried* ones, which have no asymptote of their own.
    fn score_theories(
        &mut self,
        scorer: &CellScorer,
        arc: &ReferenceArc,
        main_problem: Option<Trajectory>,
    ) -> Result<Vec<usize>, Error> {
        let models = &scorer.setup.case.models;
        let mut carried = Vec::new();
        for (theory, model) in models.iter().enumerate() {
            if model.is_main_problem()
                && !model.is_fitted()
                && let Some(trajectory) = &main_problem
            {
                self.readings.push(scorer.of_cut_field(trajectory, arc).ok_or(Status::NotApplicable));
                continue;
            }
            let (run, reading) = match scorer.of_theory(model, arc)? {
                Ok(measured) => measured,
                Err(status) => {
                    self.readings.push(Err(status));
                    continue;
                }
            };
            if !model.is_built_in() && !model.is_fitted() {
                self.check_function(theory, scorer.setup, arc, &run);
            }
            if scorer.is_carried(&run) {
                carried.push(theory);
            }
            self.readings.push(Ok(reading));
        }

        for &theory in &carried {
            let peers = Peers::new(scorer, &self.readings);
            let factors =
                peers.carried_factors(models[theory].started, models[theory].order(), &carried, arc)?;
            self.other_scoring.push((theory, OtherScoring::Carried(factors)));
        }
        Ok(carried)
    }

    /// Adds a warning on the `topic`, if there is a `message`.
    fn warn(&mut self, topic: WarningTopic, message: Option<String>) {
        if let Some(message) = message {
            self.warnings.push((topic, message));
        }
    }

    /// Warns of series that converge slowly, or lack a part of the field.
    fn warn_of_series(&mut self, setup: &OrbitSetup, arc: &ReferenceArc) {
        let models = setup.case.plain_models();
        let scores: Vec<_> = self.readings.iter().map(|reading| Some(reading.ok()?.score)).collect();
        let concerns = convergence::concerns(models, &scores, arc);
        let first_on =
            |topic| concerns.iter().find(|concern| topic_of(concern) == topic).map(Concern::to_string);
        let divergence =
            first_on(WarningTopic::Divergence).or_else(|| convergence::stalled_orders(models, &scores, arc));
        self.warn(WarningTopic::Divergence, divergence);
        for topic in [
            WarningTopic::ZonalsLeftOut,
            WarningTopic::BeyondZonalStep,
            WarningTopic::LargeTermsOfBrouwer,
            WarningTopic::ZonalsLeftOutByBrouwer,
        ] {
            self.warn(topic, first_on(topic));
        }
    }

    /// Warns of an orbit or an end that is not what the case suggests, and of too few samples.
    fn warn_of_arc(&mut self, setup: &OrbitSetup, arc: &ReferenceArc) {
        self.warn(WarningTopic::Orbit, setup.error_model.warning(&setup.problem));
        self.warn(WarningTopic::EndRadius, setup.span.unexpected_end(&arc.states));
        self.warn(WarningTopic::FitWindow, WindowSamples::warning(setup.case, arc));
        if !setup.case.models.is_empty()
            && let Some(cause) = setup.error_model.undersampled(arc)
        {
            let message = format!(
                "the samples are too few to find the largest error, since they {cause}: raise `samples` under [span]"
            );
            self.warnings.push((WarningTopic::Samples, message));
        }
    }

    /// Checks the states of the user's `theory` as an external's are checked.
    fn check_function(&mut self, theory: usize, setup: &OrbitSetup, arc: &ReferenceArc, run: &TheoryRun) {
        let slip = external::check_function(setup, arc, &run.states, &run.score);
        self.warn(WarningTopic::External { theory, check: ExternalCheck::Mismatch }, slip);

        // After a revolution the cells start in different places, which changes the distance from the conic by itself.
        let starts_early = arc.period_s.is_none_or(|period| setup.span.initialize_at_s.abs() < period);
        if starts_early
            && let Some(distance) =
                DistanceFromConic::new(setup.case, &setup.start, &arc.times, &run.states, &arc.states)
        {
            self.distances_from_conic.push((theory, distance));
        }
    }

    /// Scores the rows that the next `external` has for this cell. The theories in `carried` have no asymptote of their own.
    fn score_external(
        &mut self,
        scorer: &CellScorer,
        external: &External,
        carried: &[usize],
        arc: &ReferenceArc,
    ) -> Result<Result<Reading, Status>, Error> {
        let Some(rows) = &external.ephemeris.of_cell(scorer.cell) else {
            return Ok(Err(Status::NoRows));
        };
        let setup = scorer.setup;
        let samples = &setup.span.times;
        let theory = self.readings.len();

        let has_other_times = rows.times != *samples;
        let mut other_arc = None;
        if has_other_times {
            let Ok(integrated) = reference_at_rows(setup, rows) else { return Ok(Err(Status::Failed)) };
            other_arc = Some(integrated);
        }
        let arc_at_rows = other_arc.as_ref().unwrap_or(arc);

        let start = &setup.problem.state;
        if let Some(distance) =
            DistanceFromConic::new(setup.case, start, &rows.times, &rows.states, &arc_at_rows.states)
        {
            self.distances_from_conic.push((theory, distance));
        }
        let mismatch = mismatch::warning_in_cell(rows, arc_at_rows, setup);
        let assessment = Assessment::new(setup, rows, arc_at_rows, arc, mismatch.is_some());

        let order = external.family.as_ref().map(|(_, order)| *order);
        let peers = Peers::new(scorer, &self.readings);
        // A gap that holds no sample is one in the built-in theories' scores too.
        let misses_samples = assessment.gaps.iter().any(|gap| gap.holds_any(samples));
        if assessment.other_ends.is_some() || misses_samples {
            self.other_scoring.push((theory, OtherScoring::OtherSpan));
        } else if scorer.metric.is_of_asymptote() {
            self.other_scoring.push((
                theory,
                OtherScoring::Carried(peers.carried_factors(
                    Start::Osculating,
                    order,
                    carried,
                    arc_at_rows,
                )?),
            ));
        } else if has_other_times && let Some(order) = order {
            self.other_scoring.push((
                theory,
                OtherScoring::OtherTimes(peers.other_times_factors(order, arc_at_rows, rows)?),
            ));
        }

        let reading = scorer.of_external(rows, assessment.score, arc_at_rows);
        let overreach = coverage::overreach_warning(&rows.times, arc, setup.case.span.initialize_at_s);
        self.warn_of_external(theory, mismatch, overreach, assessment);
        Ok(Ok(reading))
    }

    /// Adds the warnings about the rows of the external that has the number `theory`.
    fn warn_of_external(
        &mut self,
        theory: usize,
        mismatch: Option<String>,
        overreach: Option<String>,
        assessment: Assessment,
    ) {
        // A gap or an overreach already explains why the rows end elsewhere.
        let is_explained = assessment.gaps_warning.is_some() || overreach.is_some();
        let other_ends = if is_explained { None } else { assessment.other_ends };
        let findings = [
            (ExternalCheck::Mismatch, mismatch),
            (ExternalCheck::Rounding, assessment.rounding),
            (ExternalCheck::Seconds, assessment.seconds),
            (ExternalCheck::Pole, assessment.pole),
            (ExternalCheck::Gaps, assessment.gaps_warning),
            (ExternalCheck::Overreach, overreach),
            (ExternalCheck::OtherEnds, other_ends),
            (ExternalCheck::Sparse, assessment.sparse),
        ];
        for (check, finding) in findings {
            self.warn(WarningTopic::External { theory, check }, finding);
        }
    }
}
