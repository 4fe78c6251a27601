//! The error in the outgoing asymptote alone, which is all that a cell of a sweep needs of the encounter.

use super::limit::{Difference, Limit};
use crate::case::Metric;
use crate::comparison::scoring::{Measured, OrbitSetup, ReferenceArc, STATE_ROUNDING, TheoryRun};
use crate::ephemeris::Ephemeris;
use crate::orbit::{Side, b_plane_axes};
use crate::reference::escape;

/// The reference's outgoing asymptote.
pub(in crate::comparison) struct Departure(Limit);

/// The part of a `difference` that an asymptote's `metric` is about, in its unit.
fn part(metric: Metric, difference: Difference) -> f64 {
    if metric == Metric::Direction { difference.angle_rad } else { 1e3 * difference.b_km }
}

impl Departure {
    /// `None` if the orbit enters the body on its way out.
    pub fn new(setup: &OrbitSetup) -> Option<Self> {
        let (body, initial) = (&setup.problem.body, &setup.problem.state);
        let mut limit = Limit::of_reference(setup, &escape(body, initial, Side::Outgoing)?);
        if setup.start != *initial {
            // A later start has the error of the integration that led to it, and hands that on to every theory.
            let from_start = escape(body, &setup.start, Side::Outgoing)?.asymptote;
            limit.floor = limit.floor.plus(1.0, Difference::between(&limit.asymptote, &from_start));
        }
        Some(Self(limit))
    }

    fn error(&self, metric: Metric, own: &Limit) -> Option<Measured> {
        let (ours, theirs) = (&self.0.asymptote, &own.asymptote);
        let [b_t, b_r] = b_plane_axes(&ours.direction).map(|axis| (theirs.b_km - ours.b_km).dot(&axis));
        let error = Difference { b_km: b_t.hypot(b_r), ..Difference::between(theirs, ours) };
        Measured::finite(part(metric, error), part(metric, self.0.floor.plus(1.0, own.floor)))
    }

    pub fn floor(&self, metric: Metric) -> f64 {
        part(metric, self.0.floor)
    }

    pub fn of_theory(&self, metric: Metric, arc: &ReferenceArc, theory: &TheoryRun) -> Option<Measured> {
        self.error(metric, &Limit::of_run(arc, theory, Side::Outgoing)?)
    }

    /// Its rounding level is what the digits of the ephemeris can do to its asymptote.
    pub fn of_external(&self, metric: Metric, setup: &OrbitSetup, rows: &Ephemeris) -> Option<Measured> {
        let (limit, row) = Limit::of_ephemeris(setup, rows, Side::Outgoing)?;
        let [position_km, velocity_km_s] = rows.written_rounding();
        let relative = (position_km / row.position_km.norm()).max(velocity_km_s / row.velocity_km_s.norm());
        Some(self.error(metric, &limit)?.rounding_at(relative / STATE_ROUNDING * part(metric, limit.floor)))
    }
}
