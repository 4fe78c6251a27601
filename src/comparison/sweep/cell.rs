//! One cell of a sweep: its orbit, its reference, and each theory's score.

use std::ops::Range;

use super::gauge::{Gauge, Reading};
use super::status::Status;
use crate::case::{Case, External, Metric, Statistic, Sweep};
use crate::catalogue::Listing;
use crate::comparison::Error;
use crate::comparison::arc::{Flight, ReferenceArc, convergence};
use crate::comparison::external::{Assessment, coverage, final_row, mismatch};
use crate::ephemeris::Ephemeris;
use crate::reference::{self, Method, Trajectory, TwoRuns, Watch};
use crate::sequence::min_max;

/// What a cell's warning is about. The report gives one warning on each topic for the whole sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Divergence,
    ZonalsLeftOut,
    /// What [`Motion::warning`](crate::comparison::arc::Motion::warning) finds.
    Orbit,
    EndRadius,
    Samples,
    /// The external with this number among the sweep's theories, and which of its checks failed.
    External(usize, usize),
}

/// What an external's own times mean for its rank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sampling {
    /// They leave out a part of the case's span, or reach beyond it.
    OtherSpan,
    /// They cover the span, but may find a peak of the error that the samples miss, or miss one that they find.
    /// So at the samples its error would be larger by a factor between these two.
    OtherTimes([f64; 2]),
}

pub(super) struct Cell {
    pub floor_m: f64,
    /// The reference's floor in the sweep's metric, if that is defined here.
    pub metric_floor: Option<f64>,
    pub rounding_m: f64,
    /// In the order of [`Case::swept_lineup`].
    pub readings: Vec<Result<Reading, Status>>,
    /// The externals whose rows are not at the case's samples.
    pub sampling: Vec<(usize, Sampling)>,
    pub warnings: Vec<(Topic, String)>,
}

fn flight<'a>(
    case: &'a Case,
    sweep: &Sweep,
    index: usize,
    watch: &'a dyn Watch,
) -> Result<Flight<'a>, Status> {
    let problem = sweep.parameters(&case.scenario.own.parameters, index).resolve();
    let problem =
        problem.map_err(|fault| if fault.is_bound_orbit { Status::BoundOrbit } else { Status::Invalid })?;
    let span = case.span.of_orbit(&problem.body, &problem.state).map_err(|_| Status::Invalid)?;
    Flight::new(case, problem, span, case.method, watch).map_err(status)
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
        let flights: Vec<_> = indices.clone().map(|index| flight(case, sweep, index, watch)).collect();
        let times: Vec<_> =
            flights.iter().flatten().map(|flight| flight.span.since_start(&flight.span.times)).collect();
        let courses: Vec<_> =
            flights.iter().flatten().zip(&times).map(|(flight, times)| flight.course(times)).collect();
        let mut runs = TwoRuns::of_all(&courses, case.method).into_iter();
        // The Main Problem joins the lanes too, unless the metric needs more of it than its samples.
        let is_wanted = case.method == Method::Taylor
            && case.models.iter().any(Listing::is_main_problem)
            && !sweep.metric().is_of_asymptote();
        let cut: Vec<_> = courses.iter().filter(|_| is_wanted).map(|course| course.cut_at(2)).collect();
        let mut main_problems = Trajectory::of_all(&cut).into_iter();
        let mut reference = |flight: Result<Flight<'a>, Status>| {
            let (flight, main_problem) = (flight?, main_problems.next().and_then(Result::ok));
            let runs = runs.next().ok_or(Status::Failed)?;
            let arc = runs.and_then(|runs| flight.arc_of_cell(&flight.span.times, runs)).map_err(status)?;
            let is_clear = flight.lowest_km.min(arc.lowest_km()) >= arc.body.radius_km();
            if is_clear { Ok((flight, arc, main_problem)) } else { Err(Status::HitsBody) }
        };
        let score = |(index, flight)| match reference(flight) {
            Ok((flight, arc, main_problem)) => {
                Self::new(&Gauge::new(&flight, index, sweep.metric()), arc, main_problem).map(Ok)
            }
            Err(status) => Ok(Err(status)),
        };
        indices.zip(flights).map(score).collect()
    }

    /// `main_problem` is the theory of that name, if it is already integrated.
    fn new(gauge: &Gauge, arc: ReferenceArc, main_problem: Option<Trajectory>) -> Result<Self, Error> {
        let (flight, case) = (gauge.flight, gauge.flight.case);
        let read = |model: &Listing| match &main_problem {
            Some(known) if model.is_main_problem() => {
                Ok(arc.score_of_cut(known).ok().map(|score| gauge.reading(score, |_| None)))
            }
            _ => gauge.of_theory(model, &arc),
        };
        let readings = case.models.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let scores: Vec<_> = readings.iter().map(|reading| reading.map(|reading| reading.score)).collect();
        let divergence = convergence::warnings(&case.models, &scores, &arc).into_iter().next();
        let left_out = convergence::zonals_left_out(&case.models, &scores, &arc);

        let mut cell = Self {
            floor_m: arc.floor.position_m,
            metric_floor: gauge.floor(&arc),
            rounding_m: arc.rounding.max_position_m,
            readings: readings.into_iter().map(|reading| reading.ok_or(Status::NotApplicable)).collect(),
            sampling: Vec::new(),
            warnings: Vec::new(),
        };
        cell.warn(Topic::Divergence, divergence);
        cell.warn(Topic::ZonalsLeftOut, left_out);
        cell.warn(Topic::Orbit, flight.motion.warning(&flight.problem));
        cell.warn(Topic::EndRadius, case.span.missed_radius(&arc.states));
        let sparse = flight.motion.undersampled(&arc).filter(|_| !case.models.is_empty());
        cell.warn(Topic::Samples, sparse.map(|cause| {
            format!("the samples are too few to find the largest error, since they {cause}: raise `samples` under [span]")
        }));
        for external in case.swept_externals() {
            let reading = cell.score_external(gauge, external, &arc)?;
            cell.readings.push(reading);
        }
        Ok(cell)
    }

    fn warn(&mut self, topic: Topic, message: Option<String>) {
        self.warnings.extend(message.map(|message| (topic, message)));
    }

    /// Scores the rows that the next `external` has for this cell.
    fn score_external(
        &mut self,
        gauge: &Gauge,
        external: &External,
        arc: &ReferenceArc,
    ) -> Result<Result<Reading, Status>, Error> {
        let Some(rows) = &external.ephemeris.of_cell(gauge.cell) else { return Ok(Err(Status::NoRows)) };
        let (flight, theory) = (gauge.flight, self.readings.len());
        let (case, samples) = (flight.case, &flight.span.times);
        let at_rows = (rows.times != *samples).then(|| {
            let runs = TwoRuns::new(flight.course(&flight.span.since_start(&rows.times)), case.method)?;
            flight.arc_of_cell(&rows.times, runs)
        });
        let Ok(own_arc) = at_rows.as_ref().map_or(Ok(arc), Result::as_ref) else {
            return Ok(Err(Status::Failed));
        };
        let mismatch = mismatch::in_cell(rows, own_arc, flight.problem.kind);
        let Assessment { score, rounding, seconds, pole, gaps, left_out, other_ends, sparse } =
            Assessment::new(flight, rows, [own_arc, arc], mismatch.is_some());
        let beyond = coverage::overreach(&rows.times, arc, case.span.initialize_at);
        // A gap that holds no sample is one in the built-in theories' scores too.
        if other_ends.is_some() || gaps.iter().any(|gap| gap.holds_any(samples)) {
            self.sampling.push((theory, Sampling::OtherSpan));
        } else if let Some((_, order)) = external.family.as_ref().filter(|_| rows.times != *samples) {
            self.sampling.push((theory, self.other_times(gauge, *order, own_arc, rows)?));
        }
        let other_ends = other_ends.filter(|_| left_out.is_none() && beyond.is_none());
        for (check, finding) in
            [mismatch, rounding, seconds, pole, left_out, beyond, other_ends, sparse].into_iter().enumerate()
        {
            self.warn(Topic::External(theory, check), finding);
        }
        Ok(Ok(gauge.of_external(rows, score, own_arc)))
    }

    /// What the times of the `rows` do to the errors of the case's theories of this `order`. `own_arc` is the reference at those times.
    fn other_times(
        &self,
        gauge: &Gauge,
        order: usize,
        own_arc: &ReferenceArc,
        rows: &Ephemeris,
    ) -> Result<Sampling, Error> {
        let final_arc = match gauge.metric {
            // Rows can be in any order, so the final one need not be the last.
            Metric::Arc(Statistic::Final) => own_arc.at_sample(final_row(gauge.flight, rows)).ok(),
            Metric::Arc(_) => None,
            // A built-in theory's asymptote does not depend on the times.
            _ => return Ok(Sampling::OtherTimes([1.0; 2])),
        };
        let mut factors = vec![1.0];
        for (model, reading) in gauge.flight.case.models.iter().zip(&self.readings) {
            if let Ok(at_samples) = reading.and_then(Reading::of_metric)
                && at_samples.resolved
                && model.order() == Some(order)
                && let Some(Reading { value: Some(at_rows), .. }) =
                    gauge.of_theory(model, final_arc.as_ref().unwrap_or(own_arc))?
            {
                factors.push(at_samples.value / at_rows.value_or_bound());
            }
        }
        Ok(Sampling::OtherTimes(min_max(factors).into()))
    }
}
