//! The numbers of `[body]` and `[orbit]`: their names, limits and labels. And the keys of `[span]` and `[frame]`.
//!
//! The limits are far outside the solar system's values. They keep every product finite.

use std::ops::{Index, IndexMut, RangeInclusive};
use std::sync::LazyLock;

use crate::orbit::Body;
use crate::orbit::limits::{COORDINATE, TIME};
use crate::text::subscript;

/// The keys of `[frame]`.
pub(crate) const FRAME_KEYS: [&str; 5] = ["axes", "epoch", "pole_ra_deg", "pole_dec_deg", "seconds"];

/// The keys of `[span]`.
pub(crate) const SPAN_KEYS: [&str; 8] =
    ["start_s", "end_s", "end_days", "revolutions", "end_radius_km", "samples", "times_s", "initialize_at_s"];

/// The keys that the B-plane form shares with the elements.
const SHARED_WITH_B_PLANE: [&str; 3] = ["v_infinity_km_s", "time_from_periapsis_s", "start_radius_km"];

/// The part of a case that a number belongs to. All but `Body` are the forms of `[orbit]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Body,
    Elements,
    Cartesian,
    PolarNodal,
    Jacobi,
    BPlane,
}

impl Form {
    /// The header of the table that holds the keys of this form.
    pub fn table(self) -> &'static str {
        match self {
            Self::Body => "[body]",
            Self::Elements | Self::Cartesian => "[orbit]",
            Self::PolarNodal => "[orbit.polar_nodal]",
            Self::Jacobi => "[orbit.jacobi]",
            Self::BPlane => "[orbit.b_plane]",
        }
    }

    /// The keys of this form, in the order of [`KEYS`].
    pub fn keys(self) -> impl Iterator<Item = &'static Key> {
        let is_shared = move |key: &Key| self == Self::BPlane && SHARED_WITH_B_PLANE.contains(&key.name);
        KEYS.iter().filter(move |key| key.form == self || is_shared(key))
    }

    /// The names of this form's keys.
    pub fn names(self) -> Vec<&'static str> {
        self.keys().map(|key| key.name).collect()
    }
}

/// A number that a case can give, and a sweep can vary.
#[derive(Debug)]
pub(crate) struct Key {
    pub name: &'static str,
    /// The label of an axis in a figure. It ends with the unit in brackets, if there is one.
    pub label: &'static str,
    /// The heading of a column. Like `label`, it writes a subscript as `_{K}`.
    pub symbol: &'static str,
    pub(in crate::case) form: Form,
    pub allowed: RangeInclusive<f64>,
    slot: Slot,
}

/// Where [`Numbers`] keeps the value of a key.
#[derive(Debug)]
enum Slot {
    /// A field of the key's own name.
    Field { get: fn(&Numbers) -> &Option<f64>, get_mut: fn(&mut Numbers) -> &mut Option<f64> },
    /// The place of this degree among the higher zonals.
    HigherZonal(usize),
}

impl Key {
    /// The key of the higher zonal of degree `n`. It is made once, and its texts last as long as the program.
    fn of_higher_zonal(n: usize) -> Self {
        let symbol = format!("J{}", subscript(n)).leak();
        let name = format!("j{n}").leak();
        Self { name, label: symbol, symbol, form: Form::Body, allowed: ZONAL, slot: Slot::HigherZonal(n) }
    }

    /// The unit that ends the label, or "" if the number has none.
    pub fn unit(&self) -> &'static str {
        self.label.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')).map_or("", |(_, unit)| unit)
    }

    /// The degree n, if this is the key of Jₙ.
    pub fn zonal_degree(&self) -> Option<usize> {
        match self.slot {
            Slot::HigherZonal(n) => Some(n),
            Slot::Field { .. } => (self.name == "j2").then_some(2),
        }
    }

    /// Whether this is the key of μ, of Rₑ or of a zonal up to this `degree`.
    pub(in crate::case) fn is_constant_to(&self, degree: usize) -> bool {
        match self.zonal_degree() {
            Some(n) => n <= degree,
            None => ["mu_km3_s2", "radius_km"].contains(&self.name),
        }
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

/// The keys `j3` to `j360`, each with its degree.
pub(crate) fn higher_zonals() -> impl Iterator<Item = (usize, &'static Key)> {
    (3..=Body::MAX_FIELD_DEGREE).zip(&KEYS[PLACE_OF_J3..])
}

/// The `names` of some keys, separated by commas. If the keys of the zonals are among them, most give way to an ellipsis.
pub(crate) fn abridged(names: &[&str]) -> String {
    let last_zonal = format!("j{}", Body::MAX_FIELD_DEGREE);
    let place_of = |wanted: &str| names.iter().position(|name| *name == wanted);
    match place_of("j3").zip(place_of(&last_zonal)) {
        Some((first, last)) if first < last => [&names[..=first], &["…"], &names[last..]].concat().join(", "),
        _ => names.join(", "),
    }
}

/// Among the [`KEYS`], the higher zonals follow μ, Rₑ and J2.
const PLACE_OF_J3: usize = 3;

/// Declares each key together with its field of [`Numbers`]. The higher zonals are added to both.
macro_rules! keys {
    ($($form:ident, $name:ident, $symbol:literal, $label:literal, $allowed:expr;)*) => {
        /// The value of each key that has one, in the key's own unit.
        #[derive(Clone, Debug, Default)]
        pub(crate) struct Numbers {
            $(pub $name: Option<f64>,)*
            /// J3, J4, …, no further than any has been set.
            higher_zonals: Vec<Option<f64>>,
        }

        /// Every number of `[body]` and `[orbit]`.
        pub(crate) static KEYS: LazyLock<Vec<Key>> = LazyLock::new(|| {
            let mut keys = vec![$(Key {
                name: stringify!($name), label: $label, symbol: $symbol, form: Form::$form, allowed: $allowed,
                slot: Slot::Field { get: |numbers| &numbers.$name, get_mut: |numbers| &mut numbers.$name },
            }),*];
            keys.splice(PLACE_OF_J3..PLACE_OF_J3, (3..=Body::MAX_FIELD_DEGREE).map(Key::of_higher_zonal));
            keys
        });
    };
}

impl Numbers {
    /// The degree of the last zonal that has a number, and at least 2.
    pub(in crate::case) fn last_zonal(&self) -> usize {
        self.higher_zonals.iter().rposition(Option::is_some).map_or(2, |place| place + 3)
    }

    /// Forgets the zonals above this `degree`.
    pub(in crate::case) fn cut_at(&mut self, degree: usize) {
        self.higher_zonals.truncate(degree.saturating_sub(2));
    }
}

impl Index<&Key> for Numbers {
    type Output = Option<f64>;

    fn index(&self, key: &Key) -> &Option<f64> {
        match key.slot {
            Slot::Field { get, .. } => get(self),
            Slot::HigherZonal(n) => self.higher_zonals.get(n - 3).unwrap_or(&None),
        }
    }
}

impl IndexMut<&Key> for Numbers {
    fn index_mut(&mut self, key: &Key) -> &mut Option<f64> {
        match key.slot {
            Slot::Field { get_mut, .. } => get_mut(self),
            Slot::HigherZonal(n) => {
                self.higher_zonals.resize(self.higher_zonals.len().max(n - 2), None);
                &mut self.higher_zonals[n - 3]
            }
        }
    }
}

// The ranges that several keys share.
pub(crate) const LENGTH: RangeInclusive<f64> = 1e-6..=1e15;
pub(crate) const ZONAL: RangeInclusive<f64> = -100.0..=100.0;
const ANGLE: RangeInclusive<f64> = -720.0..=720.0;
const LIGHT_KM_S: f64 = 299_792.458;
const SPEED: RangeInclusive<f64> = -LIGHT_KM_S..=LIGHT_KM_S;
const MOMENTUM: RangeInclusive<f64> = 1e-15..=1e20;
const POLAR_MOMENTUM: RangeInclusive<f64> = -1e20..=1e20;

// Form, name, symbol, label and allowed range.
keys! {
    Body, mu_km3_s2, "μ", "μ (km³/s²)", 1e-15..=1e18;
    Body, radius_km, "R_{e}", "Radius of the body (km)", LENGTH;
    Body, j2, "J₂", "J₂", ZONAL;
    Body, degree, "degree", "Degree of the zonal field", 2.0..=Body::MAX_FIELD_DEGREE as f64;
    Body, zonal_scale, "scale", "Scale of the zonals", -1e6..=1e6;

    Elements, periapsis_km, "q", "Periapsis distance (km)", LENGTH;
    Elements, altitude_km, "h", "Periapsis altitude (km)", -1e15..=1e15;
    Elements, eccentricity, "e", "Eccentricity", 0.0..=1e12;
    Elements, v_infinity_km_s, "v∞", "Osculating excess speed at t = 0 (km/s)", 0.0..=LIGHT_KM_S;
    Elements, c3_km2_s2, "C3", "Osculating C3 at t = 0 (km²/s²)", -LIGHT_KM_S * LIGHT_KM_S..=LIGHT_KM_S * LIGHT_KM_S;
    Elements, semi_major_axis_km, "a", "Semi-major axis (km)", COORDINATE;
    Elements, apoapsis_km, "Q", "Apoapsis distance (km)", LENGTH;
    Elements, inclination_deg, "I", "Inclination (°)", 0.0..=180.0;
    Elements, node_deg, "Ω", "Longitude of the node (°)", ANGLE;
    Elements, argument_of_periapsis_deg, "ω", "Argument of periapsis (°)", ANGLE;
    Elements, time_from_periapsis_s, "t_{p}", "Initial time from periapsis (s)", TIME;
    Elements, true_anomaly_deg, "f", "Initial true anomaly (°)", -360.0..=360.0;
    Elements, mean_anomaly_deg, "M", "Initial mean anomaly (°)", -1e14..=1e14;
    Elements, start_radius_km, "r₀", "Initial distance (km)", LENGTH;

    Cartesian, x_km, "x", "Initial x (km)", COORDINATE;
    Cartesian, y_km, "y", "Initial y (km)", COORDINATE;
    Cartesian, z_km, "z", "Initial z (km)", COORDINATE;
    Cartesian, vx_km_s, "v_{x}", "Initial velocity along x (km/s)", SPEED;
    Cartesian, vy_km_s, "v_{y}", "Initial velocity along y (km/s)", SPEED;
    Cartesian, vz_km_s, "v_{z}", "Initial velocity along z (km/s)", SPEED;

    PolarNodal, r_km, "r", "Initial r (km)", LENGTH;
    PolarNodal, theta_deg, "θ", "Initial θ (°)", ANGLE;
    PolarNodal, nu_deg, "ν", "Initial ν (°)", ANGLE;
    PolarNodal, p_r_km_s, "R", "Initial radial velocity (km/s)", SPEED;
    PolarNodal, p_theta_km2_s, "Θ", "Initial Θ (km²/s)", MOMENTUM;
    PolarNodal, p_nu_km2_s, "N", "N (km²/s)", POLAR_MOMENTUM;

    Jacobi, q_k_s, "Q_{K}", "Initial Q_{K} (s)", TIME;
    Jacobi, q_theta_deg, "Q_{Θ}", "Q_{Θ} (°)", ANGLE;
    Jacobi, q_n_deg, "Q_{N}", "Q_{N} (°)", ANGLE;
    Jacobi, k0_km2_s2, "K₀", "K₀ (km²/s²)", -4e10..=4e10;
    Jacobi, theta0_km2_s, "Θ₀", "Θ₀ (km²/s)", MOMENTUM;
    Jacobi, n0_km2_s, "N₀", "N₀ (km²/s)", POLAR_MOMENTUM;

    BPlane, ra_deg, "RA", "Right ascension of the incoming asymptote (°)", ANGLE;
    BPlane, dec_deg, "Dec", "Declination of the incoming asymptote (°)", -90.0..=90.0;
    BPlane, b_t_km, "B·T", "B·T (km)", -1e15..=1e15;
    BPlane, b_r_km, "B·R", "B·R (km)", -1e15..=1e15;
}

/// The forms of `[orbit]` that have a table of their own, each with its key.
pub(crate) const SUBTABLES: [(&str, Form); 3] =
    [("polar_nodal", Form::PolarNodal), ("jacobi", Form::Jacobi), ("b_plane", Form::BPlane)];

/// The lists of the Cartesian form. Together they hold its six keys, in order.
pub(crate) const VECTORS: [&str; 2] = ["position_km", "velocity_km_s"];
