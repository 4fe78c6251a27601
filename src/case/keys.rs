//! The numbers of `[body]` and `[orbit]`: their names, limits and labels. And the keys of `[span]`.
//!
//! The limits are far outside the solar system's values. They keep every product finite.

use std::ops::RangeInclusive;

use crate::orbit::Body;
use crate::orbit::limits::{COORDINATE, TIME};

pub(super) const SPAN_KEYS: [&str; 5] = ["start_s", "end_s", "samples", "times_s", "initialize_at_s"];

/// The part of a case that a number belongs to. The last five are the forms of `[orbit]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Body,
    Elements,
    Cartesian,
    PolarNodal,
    Jacobi,
    BPlane,
}

impl Form {
    pub fn table(self) -> &'static str {
        match self {
            Self::Body => "[body]",
            Self::Elements | Self::Cartesian => "[orbit]",
            Self::PolarNodal => "[orbit.polar_nodal]",
            Self::Jacobi => "[orbit.jacobi]",
            Self::BPlane => "[orbit.b_plane]",
        }
    }

    pub fn keys(self) -> impl Iterator<Item = &'static Key> {
        let is_shared = |key: &Key| ["v_infinity_km_s", "time_from_periapsis_s"].contains(&key.name);
        KEYS.iter().filter(move |key| key.form == self || (self == Self::BPlane && is_shared(key)))
    }

    pub fn names(self) -> Vec<&'static str> {
        self.keys().map(|key| key.name).collect()
    }
}

/// A number that a case can give, and a sweep can vary.
#[derive(Debug, PartialEq)]
pub(crate) struct Key {
    pub name: &'static str,
    /// For the axis of a figure.
    pub label: &'static str,
    pub(super) form: Form,
    pub allowed: RangeInclusive<f64>,
}

impl Key {
    /// n, if this is the key of Jₙ.
    pub(super) fn zonal_degree(&self) -> Option<usize> {
        self.name.strip_prefix('j')?.parse().ok()
    }

    /// The value that `body` has for this key, if it is that of μ, Rₑ or a zonal.
    pub fn constant_of(&self, body: &Body) -> Option<f64> {
        match self.name {
            "mu_km3_s2" => Some(body.mu_km3_s2()),
            "radius_km" => Some(body.radius_km()),
            _ => self.zonal_degree().map(|degree| body.zonal(degree)),
        }
    }
}

/// The keys `j3` to `j12`, each with its degree.
pub(super) fn higher_zonals() -> impl Iterator<Item = (usize, &'static Key)> {
    Form::Body.keys().filter_map(|key| Some((key.zonal_degree().filter(|&n| n > 2)?, key)))
}

const fn key(form: Form, name: &'static str, label: &'static str, allowed: RangeInclusive<f64>) -> Key {
    Key { name, label, form, allowed }
}

const LENGTH: RangeInclusive<f64> = 1e-6..=1e15;
const ZONAL: RangeInclusive<f64> = -100.0..=100.0;
const ANGLE: RangeInclusive<f64> = -720.0..=720.0;
const LIGHT_KM_S: f64 = 299_792.458;
const SPEED: RangeInclusive<f64> = -LIGHT_KM_S..=LIGHT_KM_S;
const MOMENTUM: RangeInclusive<f64> = 1e-15..=1e20;
const POLAR_MOMENTUM: RangeInclusive<f64> = -1e20..=1e20;

#[rustfmt::skip]
pub(super) static KEYS: [Key; 48] = [
    key(Form::Body, "mu_km3_s2", "μ (km³/s²)", 1e-15..=1e18),
    key(Form::Body, "radius_km", "Radius of the body (km)", LENGTH),
    key(Form::Body, "j2", "J₂", ZONAL),
    key(Form::Body, "j3", "J₃", ZONAL),
    key(Form::Body, "j4", "J₄", ZONAL),
    key(Form::Body, "j5", "J₅", ZONAL),
    key(Form::Body, "j6", "J₆", ZONAL),
    key(Form::Body, "j7", "J₇", ZONAL),
    key(Form::Body, "j8", "J₈", ZONAL),
    key(Form::Body, "j9", "J₉", ZONAL),
    key(Form::Body, "j10", "J₁₀", ZONAL),
    key(Form::Body, "j11", "J₁₁", ZONAL),
    key(Form::Body, "j12", "J₁₂", ZONAL),
    key(Form::Body, "degree", "Degree of the zonal field", 2.0..=Body::MAX_DEGREE as f64),

    key(Form::Elements, "periapsis_km", "Periapsis distance (km)", LENGTH),
    key(Form::Elements, "altitude_km", "Periapsis altitude (km)", -1e15..=1e15),
    key(Form::Elements, "eccentricity", "Eccentricity", 0.0..=1e12),
    key(Form::Elements, "v_infinity_km_s", "Osculating excess speed at t = 0 (km/s)", 0.0..=LIGHT_KM_S),
    key(Form::Elements, "c3_km2_s2", "Osculating C3 at t = 0 (km²/s²)", 0.0..=LIGHT_KM_S * LIGHT_KM_S),
    key(Form::Elements, "semi_major_axis_km", "Semi-major axis (km)", COORDINATE),
    key(Form::Elements, "inclination_deg", "Inclination (°)", 0.0..=180.0),
    key(Form::Elements, "node_deg", "Longitude of the node (°)", ANGLE),
    key(Form::Elements, "argument_of_periapsis_deg", "Argument of periapsis (°)", ANGLE),
    key(Form::Elements, "time_from_periapsis_s", "Initial time from periapsis (s)", TIME),
    key(Form::Elements, "true_anomaly_deg", "Initial true anomaly (°)", -360.0..=360.0),
    key(Form::Elements, "mean_anomaly_deg", "Initial mean anomaly (°)", -1e14..=1e14),

    key(Form::Cartesian, "x_km", "Initial x (km)", COORDINATE),
    key(Form::Cartesian, "y_km", "Initial y (km)", COORDINATE),
    key(Form::Cartesian, "z_km", "Initial z (km)", COORDINATE),
    key(Form::Cartesian, "vx_km_s", "Initial velocity along x (km/s)", SPEED),
    key(Form::Cartesian, "vy_km_s", "Initial velocity along y (km/s)", SPEED),
    key(Form::Cartesian, "vz_km_s", "Initial velocity along z (km/s)", SPEED),

    key(Form::PolarNodal, "r_km", "Initial r (km)", LENGTH),
    key(Form::PolarNodal, "theta_deg", "Initial θ (°)", ANGLE),
    key(Form::PolarNodal, "nu_deg", "Initial ν (°)", ANGLE),
    key(Form::PolarNodal, "p_r_km_s", "Initial radial velocity (km/s)", SPEED),
    key(Form::PolarNodal, "p_theta_km2_s", "Initial Θ (km²/s)", MOMENTUM),
    key(Form::PolarNodal, "p_nu_km2_s", "N (km²/s)", POLAR_MOMENTUM),

    key(Form::Jacobi, "q_k_s", "Initial Q_{K} (s)", TIME),
    key(Form::Jacobi, "q_theta_deg", "Q_{Θ} (°)", ANGLE),
    key(Form::Jacobi, "q_n_deg", "Q_{N} (°)", ANGLE),
    key(Form::Jacobi, "k0_km2_s2", "K₀ (km²/s²)", -4e10..=4e10),
    key(Form::Jacobi, "theta0_km2_s", "Θ₀ (km²/s)", MOMENTUM),
    key(Form::Jacobi, "n0_km2_s", "N₀ (km²/s)", POLAR_MOMENTUM),

    key(Form::BPlane, "ra_deg", "Right ascension of the incoming asymptote (°)", ANGLE),
    key(Form::BPlane, "dec_deg", "Declination of the incoming asymptote (°)", -90.0..=90.0),
    key(Form::BPlane, "b_t_km", "B·T (km)", -1e15..=1e15),
    key(Form::BPlane, "b_r_km", "B·R (km)", -1e15..=1e15),
];

/// The forms of `[orbit]` that have a table of their own, each with its key.
pub(super) const SUBTABLES: [(&str, Form); 3] =
    [("polar_nodal", Form::PolarNodal), ("jacobi", Form::Jacobi), ("b_plane", Form::BPlane)];

/// The lists of the Cartesian form, each with its three keys.
pub(super) fn vectors() -> impl Iterator<Item = (&'static str, Vec<&'static Key>)> {
    ["position_km", "velocity_km_s"]
        .into_iter()
        .enumerate()
        .map(|(i, name)| (name, Form::Cartesian.keys().skip(3 * i).take(3).collect()))
}
