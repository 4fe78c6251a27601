//! Refuses an arc of too many revolutions, before any work is done.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::parameters::Problem;
use super::{Case, External};
use crate::orbit::conic::Conics;
use crate::orbit::limits::MAX_REVOLUTIONS;
use crate::reference::{self, IMPACT_RADII, IntegrationJob};
use crate::sequence::min_max;
use crate::text::{Error, rounded};

impl Case {
    /// `end` points at the key that ends the span.
    pub(super) fn check_length(&self, end: &Error) -> Result<(), Error> {
        let own = &self.scenario.nominal;
        if own.parameters.conics == Conics::Hyperbolas {
            return Ok(());
        }
        let refuse = |place: &str, cause: String| {
            let cure = "shorten the span; if the period is not what you meant, check the units of [body] and [orbit]";
            Err(end.clone().saying(format!("{place}{cause}")).hint(cure))
        };
        let (earliest, latest) = min_max(self.times_s());
        // The ends of the samples that are the same on every orbit. An end in revolutions or at a radius is not one of them.
        let fixed = if self.span.depends_on_orbit() { [self.times_s()[0]; 2] } else { [earliest, latest] };
        let excess = |problem: &Problem, rows: &[f64]| {
            let period_s = problem.period_s()?;
            let end_s = self.span.end_for(&problem.body, &problem.state).ok()?;
            let times = [&fixed, &[end_s, self.span.initialize_at][..], rows].concat();
            match IntegrationJob::new(&problem.body, &problem.state, &times, &()).check_length() {
                Err(error @ reference::Error::TooLong { .. }) => {
                    Some(format!("{error}: the period is {} s", rounded(period_s, 6)))
                }
                _ => None,
            }
        };
        if let Some(cause) = excess(own, &[]) {
            return refuse("", cause);
        }
        for External { name, ephemeris, .. } in self.nominal_externals() {
            if let Some(cause) = excess(own, &<[f64; 2]>::from(min_max(&ephemeris.times))) {
                let cure = "check the unit and the origin of its times, or cut it with `start_s` and `end_s` under [[external]]";
                return Err(end.clone().saying(format!("with the rows of {name}, {cause}")).hint(cure));
            }
        }

        let Some(sweep) = &self.sweep else { return Ok(()) };
        // Most sweeps need no search: not even an orbit that skims the body could be too long.
        let rows = self.swept_externals().flat_map(|external| &external.ephemeris.times);
        let (first, last) = min_max(rows.chain(&[0.0, earliest, latest, self.span.initialize_at]));
        let skimming_s = TAU * ((IMPACT_RADII * own.body.radius_km()).powi(3) / own.body.mu_km3_s2()).sqrt();
        let is_fixed = ["mu_km3_s2", "radius_km"].iter().all(|key| sweep.axis(key).is_none());
        if is_fixed && 2.0 * (last - first) < MAX_REVOLUTIONS * skimming_s {
            return Ok(());
        }
        let in_cell = |cell: usize| {
            let problem = sweep.parameters(&own.parameters, cell).resolve().ok()?;
            let rows = self.swept_externals().filter_map(|external| external.ephemeris.of_cell(cell));
            let ends: Vec<_> = rows.flat_map(|rows| <[f64; 2]>::from(min_max(&rows.times))).collect();
            Some((cell, excess(&problem, &ends)?))
        };
        match (0..sweep.cells()).into_par_iter().by_exponential_blocks().find_map_first(in_cell) {
            Some((cell, cause)) => refuse(&format!("in the cell with {}, ", sweep.describe(cell)), cause),
            None => Ok(()),
        }
    }
}
