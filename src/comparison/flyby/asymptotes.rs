//! The incoming and the outgoing asymptote as they are reported, and a theory's errors in them.
//!
//! They are in the case's axes. For an error, the theory's B is projected on the axes of the reference's B-plane.

use std::f64::consts::TAU;

use serde::{Serialize, Serializer};

use super::difference::AsymptoteDifference;
use super::estimate::AsymptoteEstimate;
use crate::comparison::scoring::Measured;
use crate::frame::Frame;
use crate::orbit::{Asymptote, Body, Side, State, Vector3, b_plane_axes, is_polar};
use crate::reference::{Escape, escape};
use crate::solver::Theory;

/// Both asymptotes of the reference, of a theory or of an ephemeris, where they can be found.
#[derive(Clone, Copy, Debug)]
pub(super) struct AsymptotePair {
    pub incoming: Option<AsymptoteEstimate>,
    pub outgoing: Option<AsymptoteEstimate>,
}

impl AsymptotePair {
    /// Finds the asymptote on each side, the incoming one first.
    pub fn new(on_side: impl Fn(Side) -> Option<AsymptoteEstimate>) -> Self {
        Self { incoming: on_side(Side::Incoming), outgoing: on_side(Side::Outgoing) }
    }

    /// The pair turned from the body's axes into the case's.
    pub fn in_case_axes(self, frame: &Frame) -> Self {
        let turned = |estimate: AsymptoteEstimate| AsymptoteEstimate {
            asymptote: frame.body_to_case().rotate_asymptote(&estimate.asymptote),
            ..estimate
        };
        Self { incoming: self.incoming.map(turned), outgoing: self.outgoing.map(turned) }
    }

    pub fn summary(&self) -> Asymptotes {
        Asymptotes {
            incoming_asymptote: self.incoming.map(AsymptoteSummary::new),
            outgoing_asymptote: self.outgoing.map(AsymptoteSummary::new),
        }
    }

    /// These asymptotes minus the `reference`'s.
    pub fn errors(&self, reference: &Self) -> AsymptoteErrors {
        let on_side = |estimate, reference| match (estimate, reference) {
            (Some(estimate), Some(reference)) => SideErrors::new(&estimate, &reference),
            _ => SideErrors::default(),
        };
        AsymptoteErrors {
            incoming: on_side(self.incoming, reference.incoming),
            outgoing: on_side(self.outgoing, reference.outgoing),
        }
    }
}

/// The two asymptotes of a flyby, where they can be found.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Asymptotes {
    /// The asymptote as t → −∞.
    pub incoming_asymptote: Option<AsymptoteSummary>,
    /// The asymptote as t → +∞.
    pub outgoing_asymptote: Option<AsymptoteSummary>,
}

impl Asymptotes {
    /// The asymptotes of a `theory` that starts from this `state`, in the body's axes.
    pub fn of_theory(body: &Body, state: &State, theory: &dyn Theory) -> Self {
        AsymptotePair::new(|side| AsymptoteEstimate::of_theory(body, state, theory, side)).summary()
    }

    /// The asymptotes of the true motion through this `state`, in the body's whole field and in its axes.
    pub fn of_reference(body: &Body, state: &State) -> Self {
        let summary = |Escape { asymptote, t_s, .. }| AsymptoteSummary { t_s: Some(t_s), ..asymptote.into() };
        Self {
            incoming_asymptote: escape(body, state, Side::Incoming).map(summary),
            outgoing_asymptote: escape(body, state, Side::Outgoing).map(summary),
        }
    }

    /// Each asymptote, after the word for its side.
    pub(crate) fn both(&self) -> [(&'static str, Option<AsymptoteSummary>); 2] {
        [("incoming", self.incoming_asymptote), ("outgoing", self.outgoing_asymptote)]
    }
}

/// An asymptote in the case's axes.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct AsymptoteSummary {
    /// A time so far out that the osculating hyperbola has this asymptote. A closed form needs none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub t_s: Option<f64>,
    /// For an external, the time of the row from which the reference went on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub carried_from_s: Option<f64>,
    /// The unit vector S along the velocity.
    pub direction: [f64; 3],
    /// The excess speed.
    pub v_infinity_km_s: f64,
    /// C3, the square of the excess speed.
    pub c3_km2_s2: f64,
    /// The right ascension of S, unless S is along z.
    pub ra_deg: Option<f64>,
    /// The declination of S.
    pub dec_deg: f64,
    /// B · T, with the axes of [`BPlane`](crate::orbit::BPlane).
    pub b_t_km: f64,
    /// B · R, with the axes of [`BPlane`](crate::orbit::BPlane).
    pub b_r_km: f64,
    /// The axis to which T is perpendicular.
    pub pole: &'static str,
}

/// The angle of the direction `s` above the xy plane.
fn declination(s: &Vector3<f64>) -> f64 {
    s.z.atan2(s.xy().norm())
}

impl AsymptoteSummary {
    fn new(estimate: AsymptoteEstimate) -> Self {
        let AsymptoteEstimate { asymptote, t_s, carried_from_s, .. } = estimate;
        Self { t_s, carried_from_s, ..asymptote.into() }
    }
}

impl From<Asymptote> for AsymptoteSummary {
    fn from(asymptote: Asymptote) -> Self {
        let s = asymptote.direction;
        let [b_t_km, b_r_km] = b_plane_axes(&s).map(|axis| asymptote.b_km.dot(&axis));
        // An angle just below 2π can round to 360°.
        let ra_deg = s.y.atan2(s.x).rem_euclid(TAU).to_degrees() % 360.0;
        Self {
            t_s: None,
            carried_from_s: None,
            direction: s.into(),
            v_infinity_km_s: asymptote.v_infinity_km_s,
            c3_km2_s2: asymptote.v_infinity_km_s.powi(2),
            ra_deg: if is_polar(&s) { None } else { Some(ra_deg) },
            dec_deg: declination(&s).to_degrees(),
            b_t_km,
            b_r_km,
            pole: if is_polar(&s) { "x" } else { "z" },
        }
    }
}

/// A theory's asymptote minus the reference's. All are absent if either has none on that side.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SideErrors {
    /// The angle between the two directions.
    pub direction_rad: Option<Measured>,
    /// The error in the excess speed.
    pub v_infinity_m_s: Option<Measured>,
    /// The error in B, along the reference's T.
    pub b_t_m: Option<Measured>,
    /// The error in B, along the reference's R.
    pub b_r_m: Option<Measured>,
    /// The error in the square of the excess speed.
    pub c3_m2_s2: Option<Measured>,
    /// The error in the right ascension.
    pub ra_rad: Option<Measured>,
    /// The error in the declination.
    pub dec_rad: Option<Measured>,
}

impl SideErrors {
    fn new(estimate: &AsymptoteEstimate, reference: &AsymptoteEstimate) -> Self {
        let floor = reference.floor.plus(estimate.floor);
        let theory = estimate.asymptote;
        let reference = reference.asymptote;
        let s = theory.direction;
        let s0 = reference.direction;

        let b_error = theory.b_km - reference.b_km;
        let [b_t_m, b_r_m] =
            b_plane_axes(&s0).map(|axis| Measured::finite(1e3 * b_error.dot(&axis), 1e3 * floor.b_km));

        // v² − v₀² = (v − v₀)(v + v₀)
        let speed_error = theory.v_infinity_km_s - reference.v_infinity_km_s;
        let speed_sum = theory.v_infinity_km_s + reference.v_infinity_km_s;

        let ra_rad = if is_polar(&s) || is_polar(&s0) {
            None
        } else {
            let turn_about_z = s0.xy().perp(&s.xy()).atan2(s0.xy().dot(&s.xy()));
            Measured::finite(turn_about_z, floor.angle_rad / s0.xy().norm())
        };
        let angle_rad = AsymptoteDifference::between(&theory, &reference).angle_rad;
        Self {
            direction_rad: Measured::finite(angle_rad, floor.angle_rad),
            v_infinity_m_s: Measured::finite(1e3 * speed_error, 1e3 * floor.speed_km_s),
            b_t_m,
            b_r_m,
            c3_m2_s2: Measured::finite(1e6 * speed_error * speed_sum, 1e6 * floor.speed_km_s * speed_sum),
            ra_rad,
            dec_rad: Measured::finite(declination(&s) - declination(&s0), floor.angle_rad),
        }
    }

    /// Each error under its key in `summary.json`, which starts with this `prefix`.
    fn keyed(&self, prefix: &str) -> [(String, Option<Measured>); 7] {
        let errors = [
            ("asymptote_direction_rad", self.direction_rad),
            ("v_infinity_m_s", self.v_infinity_m_s),
            ("b_t_m", self.b_t_m),
            ("b_r_m", self.b_r_m),
            ("c3_m2_s2", self.c3_m2_s2),
            ("ra_rad", self.ra_rad),
            ("dec_rad", self.dec_rad),
        ];
        errors.map(|(key, error)| (format!("{prefix}{key}"), error))
    }
}

/// A theory's errors in both asymptotes.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct AsymptoteErrors {
    /// The errors in the asymptote as t → −∞.
    pub incoming: SideErrors,
    /// The errors in the asymptote as t → +∞.
    pub outgoing: SideErrors,
}

impl Serialize for AsymptoteErrors {
    /// One flat map, in which the outgoing side's keys have no prefix.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let sides = [("", self.outgoing), ("incoming_", self.incoming)];
        serializer.collect_map(sides.into_iter().flat_map(|(prefix, errors)| errors.keyed(prefix)))
    }
}
