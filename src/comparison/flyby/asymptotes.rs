//! The incoming and the outgoing asymptote as they are reported, and a theory's errors in them.
//!
//! They are in the case's axes. For an error, the theory's B is projected on the axes of the reference's B-plane.

use std::f64::consts::TAU;

use serde::{Serialize, Serializer};

use super::limit::{Difference, Limit};
use crate::comparison::scoring::Measured;
use crate::frame::Frame;
use crate::orbit::{Asymptote, Body, Side, State, Vector3, b_plane_axes, is_polar};
use crate::reference::{Escape, escape};
use crate::solver::Theory;

/// The limits of one model, in the order of [`Side::BOTH`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits([Option<Limit>; 2]);

impl Limits {
    /// `limit` gives each in the body's axes.
    pub fn new(frame: &Frame, limit: impl Fn(Side) -> Option<Limit>) -> Self {
        let turned =
            |limit: Limit| Limit { asymptote: frame.body_to_case().asymptote(&limit.asymptote), ..limit };
        Self(Side::BOTH.map(|side| limit(side).map(turned)))
    }

    pub fn summary(&self) -> Asymptotes {
        let [incoming_asymptote, outgoing_asymptote] = self.0.map(|limit| limit.map(AsymptoteSummary::new));
        Asymptotes { incoming_asymptote, outgoing_asymptote }
    }

    /// These limits minus the `reference`'s.
    pub fn errors(&self, reference: &Self) -> AsymptoteErrors {
        let [incoming, outgoing] = [0, 1].map(|side| {
            let both = self.0[side].zip(reference.0[side]);
            both.map_or_else(SideErrors::default, |(own, reference)| SideErrors::new(&own, &reference))
        });
        AsymptoteErrors { incoming, outgoing }
    }
}

/// The two limits of a flyby, where they can be found.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Asymptotes {
    /// As t → −∞.
    pub incoming_asymptote: Option<AsymptoteSummary>,
    /// As t → +∞.
    pub outgoing_asymptote: Option<AsymptoteSummary>,
}

impl Asymptotes {
    /// Those of a `theory` that starts from this `state`, in the body's axes.
    pub fn of_theory(body: &Body, state: &State, theory: &dyn Theory) -> Self {
        Limits(Side::BOTH.map(|side| Limit::of_theory(body, state, theory, side))).summary()
    }

    /// Those of the true motion through this `state`, in the body's whole field and in its axes.
    pub fn of_reference(body: &Body, state: &State) -> Self {
        let summary = |Escape { asymptote, t_s, .. }| AsymptoteSummary { t_s: Some(t_s), ..asymptote.into() };
        let [incoming_asymptote, outgoing_asymptote] =
            Side::BOTH.map(|side| escape(body, state, side).map(summary));
        Self { incoming_asymptote, outgoing_asymptote }
    }

    /// Each with the word for its side.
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
    /// Its square.
    pub c3_km2_s2: f64,
    /// The right ascension of S, unless S is along z.
    pub ra_deg: Option<f64>,
    /// The declination of S.
    pub dec_deg: f64,
    /// B · T, with the axes of [`BPlane`](crate::orbit::BPlane).
    pub b_t_km: f64,
    /// B · R.
    pub b_r_km: f64,
    /// The axis to which T is perpendicular.
    pub pole: &'static str,
}

fn declination(s: &Vector3<f64>) -> f64 {
    s.z.atan2(s.xy().norm())
}

impl AsymptoteSummary {
    fn new(Limit { asymptote, t_s, carried_from_s, .. }: Limit) -> Self {
        Self { t_s, carried_from_s, ..asymptote.into() }
    }
}

impl From<Asymptote> for AsymptoteSummary {
    fn from(asymptote: Asymptote) -> Self {
        let s = asymptote.direction;
        let [b_t_km, b_r_km] = b_plane_axes(&s).map(|axis| asymptote.b_km.dot(&axis));
        Self {
            t_s: None,
            carried_from_s: None,
            direction: s.into(),
            v_infinity_km_s: asymptote.v_infinity_km_s,
            c3_km2_s2: asymptote.v_infinity_km_s.powi(2),
            ra_deg: (!is_polar(&s)).then(|| s.y.atan2(s.x).rem_euclid(TAU).to_degrees() % 360.0),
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
    /// In the excess speed.
    pub v_infinity_m_s: Option<Measured>,
    /// In B, along the reference's T.
    pub b_t_m: Option<Measured>,
    /// In B, along the reference's R.
    pub b_r_m: Option<Measured>,
    /// In the square of the excess speed.
    pub c3_m2_s2: Option<Measured>,
    /// In the right ascension.
    pub ra_rad: Option<Measured>,
    /// In the declination.
    pub dec_rad: Option<Measured>,
}

impl SideErrors {
    fn new(own: &Limit, reference: &Limit) -> Self {
        let floor = reference.floor.plus(1.0, own.floor);
        let (own, reference) = (own.asymptote, reference.asymptote);
        let (s, s0) = (own.direction, reference.direction);
        let [b_t_m, b_r_m] = b_plane_axes(&s0)
            .map(|axis| Measured::finite(1e3 * (own.b_km - reference.b_km).dot(&axis), 1e3 * floor.b_km));
        let speed = own.v_infinity_km_s - reference.v_infinity_km_s;
        let sum = own.v_infinity_km_s + reference.v_infinity_km_s;
        let turn = s0.xy().perp(&s.xy()).atan2(s0.xy().dot(&s.xy()));
        Self {
            direction_rad: Measured::finite(Difference::between(&own, &reference).angle_rad, floor.angle_rad),
            v_infinity_m_s: Measured::finite(1e3 * speed, 1e3 * floor.speed_km_s),
            b_t_m,
            b_r_m,
            c3_m2_s2: Measured::finite(1e6 * speed * sum, 1e6 * floor.speed_km_s * sum),
            ra_rad: Measured::finite(turn, floor.angle_rad / s0.xy().norm())
                .filter(|_| !is_polar(&s) && !is_polar(&s0)),
            dec_rad: Measured::finite(declination(&s) - declination(&s0), floor.angle_rad),
        }
    }
}

/// A theory's errors in both asymptotes.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct AsymptoteErrors {
    /// As t → −∞.
    pub incoming: SideErrors,
    /// As t → +∞.
    pub outgoing: SideErrors,
}

impl Serialize for AsymptoteErrors {
    /// One flat map, in which the outgoing side's keys have no prefix.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entries = |(prefix, errors): (&str, SideErrors)| {
            [
                ("asymptote_direction_rad", errors.direction_rad),
                ("v_infinity_m_s", errors.v_infinity_m_s),
                ("b_t_m", errors.b_t_m),
                ("b_r_m", errors.b_r_m),
                ("c3_m2_s2", errors.c3_m2_s2),
                ("ra_rad", errors.ra_rad),
                ("dec_rad", errors.dec_rad),
            ]
            .map(|(key, error)| (format!("{prefix}{key}"), error))
        };
        serializer
            .collect_map([("", self.outgoing), ("incoming_", self.incoming)].into_iter().flat_map(entries))
    }
}
