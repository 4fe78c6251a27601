//! Refuses an arc of too many revolutions, before any work is done.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::Case;
use super::problem::parameters::Problem;
use super::sweep::Sweep;
use super::tables::external::External;
use crate::orbit::conic::Conics;
use crate::orbit::limits::MAX_REVOLUTIONS;
use crate::reference::{self, IMPACT_RADII, IntegrationJob};
use crate::sequence::min_max;
use crate::text::{Error, rounded};

const SHORTEN_SPAN: &str =
    "shorten the span; if the period is not what you meant, check the units of [body] and [orbit]";
const CUT_EXTERNAL: &str =
    "check the unit and the origin of its times, or cut it with `start_s` and `end_s` under [[external]]";

/// The earliest and the latest of `times`.
fn ends(times: &[f64]) -> [f64; 2] {
    min_max(times).into()
}

impl Case {
    /// Refuses the case if the reference would refuse its nominal arc, an external's or a cell's as too long.
    ///
    /// `end_place` points at the key that ends the span.
    pub(super) fn check_arc_length(&self, end_place: &Error) -> Result<(), Error> {
        if self.conics() == Conics::Hyperbolas {
            return Ok(());
        }
        let nominal = &self.scenario.nominal;
        // The ends of the samples that are the same on every orbit. An end in revolutions or at a radius is not one of them.
        let fixed_ends =
            if self.span.depends_on_orbit() { [self.times_s()[0]; 2] } else { ends(self.times_s()) };

        if let Some(cause) = self.why_too_long(nominal, &fixed_ends, &[]) {
            return Err(end_place.saying(cause).hint(SHORTEN_SPAN));
        }
        for External { name, ephemeris, .. } in self.nominal_externals() {
            if let Some(cause) = self.why_too_long(nominal, &fixed_ends, &ends(&ephemeris.times)) {
                return Err(end_place.saying(format!("with the rows of {name}, {cause}")).hint(CUT_EXTERNAL));
            }
        }
        if let Some(sweep) = &self.sweep
            && !self.is_every_cell_short(sweep)
            && let Some(cause) = self.why_a_cell_is_too_long(sweep, &fixed_ends)
        {
            return Err(end_place.saying(cause).hint(SHORTEN_SPAN));
        }
        Ok(())
    }

    /// Why the arc of `problem` is too long, if it is. It must reach the span's end, the `fixed_ends` and the `row_times` of externals.
    fn why_too_long(&self, problem: &Problem, fixed_ends: &[f64], row_times: &[f64]) -> Option<String> {
        let period_s = problem.period_s()?;
        let end_s = self.span.end_for(&problem.body, &problem.state).ok()?;
        let times = [fixed_ends, &[end_s, self.span.initialize_at_s], row_times].concat();
        match IntegrationJob::new(&problem.body, &problem.state, &times, &()).check_length() {
            Err(error @ reference::Error::TooLong { .. }) => {
                Some(format!("{error}: the period is {} s", rounded(period_s, 6)))
            }
            _ => None,
        }
    }

    /// Whether not even an orbit that skims the body could be too long. So most sweeps need no search.
    fn is_every_cell_short(&self, sweep: &Sweep) -> bool {
        let (first_sample, last_sample) = min_max(self.times_s());
        let span_times = [0.0, first_sample, last_sample, self.span.initialize_at_s];
        let row_times = self.swept_externals().flat_map(|external| &external.ephemeris.times);
        let (earliest, latest) = min_max(row_times.chain(&span_times));

        // T = 2π √(r³/μ)
        let body = self.body();
        let skimming_period_s = TAU * ((IMPACT_RADII * body.radius_km()).powi(3) / body.mu_km3_s2()).sqrt();
        let is_period_fixed = sweep.axis("mu_km3_s2").is_none() && sweep.axis("radius_km").is_none();
        is_period_fixed && 2.0 * (latest - earliest) < MAX_REVOLUTIONS * skimming_period_s
    }

    /// The message for the first cell of the `sweep` whose arc is too long, if there is one.
    fn why_a_cell_is_too_long(&self, sweep: &Sweep, fixed_ends: &[f64]) -> Option<String> {
        let check = |cell: usize| {
            let problem = self.scenario.problem_of_cell(sweep, cell).ok()?;
            let ephemerides = self.swept_externals().filter_map(|external| external.ephemeris.of_cell(cell));
            let row_times: Vec<_> = ephemerides.flat_map(|rows| ends(&rows.times)).collect();
            let cause = self.why_too_long(&problem, fixed_ends, &row_times)?;
            Some((cell, cause))
        };
        let (cell, cause) =
            (0..sweep.cells()).into_par_iter().by_exponential_blocks().find_map_first(check)?;
        Some(format!("in the cell with {}, {cause}", sweep.describe(cell)))
    }
}
