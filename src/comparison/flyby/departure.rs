//! The error in the outgoing asymptote alone, which is all that a cell of a sweep needs of the encounter.

use super::difference::AsymptoteDifference;
use super::estimate::{AsymptoteEstimate, CarriedAsymptote, floor_of_fit};
use crate::case::Metric;
use crate::comparison::scoring::{Measured, OrbitSetup, ReferenceArc, STATE_ROUNDING, TheoryRun};
use crate::ephemeris::{Ephemeris, StateVector};
use crate::orbit::{Side, b_plane_axes};
use crate::reference::escape;

/// Measures outgoing asymptotes against the reference's.
pub(in crate::comparison) struct Departure {
    reference: AsymptoteEstimate,
}

/// The part of a `difference` that an asymptote's `metric` is about, in the metric's unit.
fn in_metric(metric: Metric, difference: AsymptoteDifference) -> f64 {
    if metric == Metric::Direction { difference.angle_rad } else { 1e3 * difference.b_km }
}

impl Departure {
    /// `None` if the orbit enters the body on its way out.
    pub fn new(setup: &OrbitSetup) -> Option<Self> {
        let body = &setup.problem.body;
        let initial = &setup.problem.state;
        let mut reference = AsymptoteEstimate::of_reference(setup, &escape(body, initial, Side::Outgoing)?);
        if setup.start != *initial {
            // A later start has the error of the integration that led to it, and hands that on to every theory.
            let from_start = escape(body, &setup.start, Side::Outgoing)?.asymptote;
            let handed_on = AsymptoteDifference::between(&reference.asymptote, &from_start);
            reference.floor = reference.floor.plus(handed_on);
        }
        Some(Self { reference })
    }

    /// How far the reference's asymptote may be off in this `metric`.
    pub fn floor(&self, metric: Metric) -> f64 {
        in_metric(metric, self.reference.floor)
    }

    /// A theory's error in this `metric`, if it has an outgoing asymptote.
    pub fn of_theory(&self, metric: Metric, arc: &ReferenceArc, run: &TheoryRun) -> Option<Measured> {
        self.error(metric, &AsymptoteEstimate::of_run(arc, run, Side::Outgoing)?)
    }

    /// What the uncertainty of a theory's fitted start adds to its floor in this `metric`.
    pub fn floor_of_fit(&self, metric: Metric, arc: &ReferenceArc, run: &TheoryRun) -> f64 {
        in_metric(metric, floor_of_fit(&arc.body, run, &self.reference.asymptote))
    }

    /// An ephemeris's error in this `metric`. The rounding level is what the digits of its `rows` can do to its asymptote.
    pub fn of_external(&self, metric: Metric, setup: &OrbitSetup, rows: &Ephemeris) -> Option<Measured> {
        let CarriedAsymptote { estimate, from } =
            CarriedAsymptote::of_ephemeris(setup, rows, Side::Outgoing)?;
        let relative = |vector: StateVector| rows.rounding_of(vector) / vector.of(&from).norm();
        let relative_rounding = relative(StateVector::Position).max(relative(StateVector::Velocity));
        // The estimate's floor is the effect of a relative rounding of `STATE_ROUNDING`.
        let level = relative_rounding / STATE_ROUNDING * in_metric(metric, estimate.floor);
        Some(self.error(metric, &estimate)?.rounding_at(level))
    }

    /// The error of an `estimate`, whose B is projected on the reference's B-plane.
    fn error(&self, metric: Metric, estimate: &AsymptoteEstimate) -> Option<Measured> {
        let reference = &self.reference.asymptote;
        let b_error = estimate.asymptote.b_km - reference.b_km;
        let [b_t, b_r] = b_plane_axes(&reference.direction).map(|axis| b_error.dot(&axis));
        let error = AsymptoteDifference {
            b_km: b_t.hypot(b_r),
            ..AsymptoteDifference::between(&estimate.asymptote, reference)
        };
        let floor = self.reference.floor.plus(estimate.floor);
        Measured::finite(in_metric(metric, error), in_metric(metric, floor))
    }
}
