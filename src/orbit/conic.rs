//! Kepler's conic of the energy K₀ and the angular momentum κ, in the symbols of Floría (1994).
//!
//! The paper has the hyperbola. On an ellipse only the sign of K₀ changes, and the hyperbolic functions of F become
//! circular ones of E. There the anomalies count revolutions: M and f are never wrapped.
//!
//! Near e = 1 the printed formulas subtract almost equal numbers. Here e − 1, and cosh F − 1 or 1 − cos E, are each
//! computed directly, and kept as numbers of their own.

use std::f64::consts::FRAC_PI_2;

use super::Body;
use super::kepler_equation::{
    elliptic_mean_anomaly, half_eccentric_anomaly, hyperbolic_anomaly, hyperbolic_mean_anomaly,
    rough_eccentric_anomaly, rough_hyperbolic_sine,
};
use crate::arithmetic::elementary::{arg, atan_ratio, exp_i, plus_turns, turns};
use crate::arithmetic::{Complex, Double, Real};

/// The parabola is taken as the ellipse with this 1 − e², which no `f64` can tell from it.
const PARABOLA: f64 = 1e-40;

/// Beyond this mean anomaly, an `f64` no longer tells where on an ellipse the body is.
const LAST_ANOMALY: f64 = 1e15;

/// The conics that a theory or a case accepts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Conics {
    Hyperbolas,
    All,
}

/// One conic in each lane.
///
/// All lanes hold ellipses, or all hyperbolas. A lane is NaN if its K₀ has the other sign, or its κ² is not positive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conic<T> {
    pub is_ellipse: bool,
    /// The energy K₀.
    pub k0: T,
    /// a = μ/|2K₀|.
    pub a: T,
    /// b = a √|e² − 1|.
    pub b: T,
    pub e: T,
    pub e_minus_one: T,
    /// The mean motion.
    pub n: T,
    /// √|2K₀|, which on a hyperbola is v∞.
    pub sqrt_2k0: T,
    /// e √(μa).
    pub e_sqrt_mu_a: T,
}

/// A point of the conic.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ConicPoint<T> {
    pub r: T,
    pub p_r: T,
    /// The true anomaly.
    pub f: T,
    /// e^{if}.
    pub exp_if: Complex<T>,
}

/// The branch of f for a start whose radial velocity is `p_r`.
///
/// A state gives f only up to whole turns. A *branch* is an angle that chooses among the values f + 2πk: the nearest one is taken.
/// This one is ±π/2 with the sign of `p_r`, so the start gets its f from −π to π. A nearby state then gets a nearby f,
/// even if apoapsis lies between the two.
#[inline(always)]
pub(crate) fn starting_branch<T: Real>(p_r: T) -> T {
    p_r.constant(FRAC_PI_2).times_sign_of(p_r)
}

/// The mean motion n = (−2K)^(3/2)/μ of an ellipse, to the 32 digits of its `energy` K.
#[inline(always)]
pub(crate) fn extended_mean_motion<T: Real>(mu: f64, energy: Double<T>) -> Double<T> {
    let minus_twice_energy = energy.scaled(-2.0);
    (minus_twice_energy * minus_twice_energy.sqrt()).over(mu)
}

impl<T: Real> Conic<T> {
    /// The conic of the energy `k0` and the angular momentum `kappa`, whose square is `kappa2`.
    ///
    /// On a near-circular ellipse this loses half the digits of e. [`with_eccentricity`](Self::with_eccentricity) restores them.
    #[inline(always)]
    pub fn new(body: &Body, k0: T, kappa: T, kappa2: T, conics: Conics) -> Self {
        let mu = body.mu_km3_s2();
        let is_ellipse = conics == Conics::All && k0.all_less(f64::MIN_POSITIVE);
        let k0 = if is_ellipse {
            let of_parabola = -0.5 * PARABOLA * mu * mu / kappa2;
            k0.min(of_parabola)
        } else {
            k0
        };
        // |2K₀|
        let speed2 = if is_ellipse { -2.0 * k0 } else { 2.0 * k0 };
        let sqrt_2k0 = speed2.sqrt();
        let a = mu / speed2;

        // e² = 1 + 2K₀κ²/μ². On a circle it can round to just below 0.
        let e2_minus_one = 2.0 * k0 * kappa2 * (mu * mu).recip();
        let e2 = 1.0 + e2_minus_one;
        let e = if is_ellipse { e2.if_less(-8.0 * f64::EPSILON, e2, e2.abs()).sqrt() } else { e2.sqrt() };
        Self {
            is_ellipse,
            k0,
            a,
            b: kappa / sqrt_2k0,
            e,
            e_minus_one: e2_minus_one / (e + 1.0),
            // μ = n²a³ = |2K₀| a
            n: sqrt_2k0 / a,
            sqrt_2k0,
            e_sqrt_mu_a: e * (mu / sqrt_2k0),
        }
    }

    /// The ellipse with the semi-major axis `a` and the eccentricity `e`.
    #[inline(always)]
    pub fn ellipse(body: &Body, a: T, e: T) -> Self {
        // |2K₀| = μ/a
        let speed2 = body.mu_km3_s2() / a;
        let sqrt_2k0 = speed2.sqrt();
        Self {
            is_ellipse: true,
            k0: -0.5 * speed2,
            a,
            b: a * ((1.0 - e) * (1.0 + e)).sqrt(),
            e,
            e_minus_one: e - 1.0,
            n: sqrt_2k0 / a,
            sqrt_2k0,
            e_sqrt_mu_a: e * a * sqrt_2k0,
        }
    }

    /// The ellipse with an `e` that is known better from elsewhere.
    #[inline(always)]
    pub fn with_eccentricity(self, e: T) -> Self {
        // e − 1 = −(b/a)²/(1 + e),  √(μa) = a √|2K₀|
        let e_minus_one = -(self.b / self.a).squared() / (e + 1.0);
        Self { e, e_minus_one, e_sqrt_mu_a: e * self.a * self.sqrt_2k0, ..self }
    }

    /// Finds where r and p_r have these values. It gives the conic with the e that they imply, the mean anomaly M, and the point.
    ///
    /// On an ellipse, f is on this [`branch`](first_branch).
    #[inline(always)]
    pub fn locate(self, body: &Body, r: T, p_r: T, branch: T) -> (Self, T, ConicPoint<T>) {
        let r_over_mu = r / body.mu_km3_s2();
        // e sinh F = r p_r/√(μa) gives the sign of F, which the paper's e cosh F = 1 + r/a cannot.
        // On an ellipse the same two numbers are e sin E and e cos E.
        let e_sin = r_over_mu * p_r * self.sqrt_2k0;
        let e_cos = 2.0 * r_over_mu * self.k0 + 1.0;
        if !self.is_ellipse {
            let sinh = e_sin / self.e;
            let cosh = e_cos / self.e;
            return (self, hyperbolic_mean_anomaly(self.e_minus_one, sinh, cosh), self.at_sinh(sinh));
        }

        let ellipse = self.with_eccentricity(e_sin.mul_add(e_sin, e_cos * e_cos).sqrt());
        // On a circle any anomaly will do.
        let anomaly = ellipse.e.if_less(1e-100, 0.0, arg(Complex { re: e_cos, im: e_sin }));
        let half_angle = exp_i(0.5 * anomaly);
        let m = elliptic_mean_anomaly(-ellipse.e_minus_one, anomaly, 2.0 * half_angle.re * half_angle.im);
        let point = ellipse.at_half_angle(half_angle);
        let whole_turns = turns(branch - point.f);
        (ellipse, plus_turns(m, whole_turns), ConicPoint { f: plus_turns(point.f, whole_turns), ..point })
    }

    /// The point at the mean anomaly M = e sinh F − F, or M = E − e sin E.
    #[inline(always)]
    pub fn at_mean_anomaly(&self, m: T) -> ConicPoint<T> {
        if !self.is_ellipse {
            // Evaluating sinh F would magnify the rounding of F. Kepler's equation gives it as (M + F)/e.
            return self.at_sinh((m + hyperbolic_anomaly(self.e_minus_one, m)) * (1.0 / self.e));
        }
        let whole_turns = turns(m.abs().if_less(LAST_ANOMALY, m, f64::NAN));
        let wrapped_m = plus_turns(m, -whole_turns);
        let point = self.at_half_angle(half_eccentric_anomaly(self.e, -self.e_minus_one, wrapped_m));
        ConicPoint { f: plus_turns(point.f, whole_turns), ..point }
    }

    /// The true anomaly at the mean anomaly M to a few thousandths, in half the time that [the point](Self::at_mean_anomaly) takes.
    #[inline(always)]
    pub fn rough_true_anomaly(&self, m: T) -> T {
        if !self.is_ellipse {
            return self.at_sinh(rough_hyperbolic_sine(self.e, self.e_minus_one, m.abs())).f.times_sign_of(m);
        }
        let whole_turns = turns(m);
        let wrapped_m = plus_turns(m, -whole_turns);
        let anomaly = rough_eccentric_anomaly(self.e, -self.e_minus_one, wrapped_m.abs());
        let f = self.at_half_angle(exp_i(0.5 * anomaly)).f;
        plus_turns(f.times_sign_of(wrapped_m), whole_turns)
    }

    /// The limit of a hyperbola on the side of this `sign`. At sinh F = 1e40, every variable but r has reached it to far below rounding.
    #[inline(always)]
    pub fn at_infinity(&self, sign: T) -> ConicPoint<T> {
        self.at_sinh(1e40 * sign)
    }

    /// The pericentre, of a hyperbola or an ellipse.
    #[inline(always)]
    pub fn pericentre(&self) -> ConicPoint<T> {
        self.at_sinh(self.a.constant(0.0))
    }

    /// The point of a hyperbola at which sinh F has this value. For 0 it serves an ellipse too.
    #[inline(always)]
    fn at_sinh(&self, sinh: T) -> ConicPoint<T> {
        let cosh_plus_one = sinh.mul_add(sinh, 1.0).sqrt() + 1.0;
        self.at(sinh, sinh.squared() / cosh_plus_one, [sinh.abs(), cosh_plus_one])
    }

    /// The point of an ellipse at which e^{iE/2} has this value.
    #[inline(always)]
    fn at_half_angle(&self, Complex { re: cos, im: sin }: Complex<T>) -> ConicPoint<T> {
        let point = self.at(2.0 * sin * cos, 2.0 * sin.squared(), [sin.abs(), cos]);
        // Just past apoapsis, sin E has changed its sign and E has not.
        ConicPoint { f: point.f.abs().times_sign_of(sin), ..point }
    }

    /// The point with this sinh F and cosh F − 1, and the numerator and denominator of tanh |F/2|.
    /// On an ellipse these are sin E, 1 − cos E and tan |E/2|.
    #[inline(always)]
    fn at(&self, sine: T, versine: T, [numerator, denominator]: [T; 2]) -> ConicPoint<T> {
        let Self { a, b, e, .. } = *self;
        let gap = self.e_minus_one.abs();
        // r = a (e cosh F − 1),  or a (1 − e cos E)
        let r = a * e.mul_add(versine, gap);
        let over_r = 1.0 / r;
        // tan(f/2) = b tanh(F/2)/(a |e − 1|)
        let f = 2.0 * atan_ratio(b * numerator, a * gap * denominator);
        ConicPoint {
            r,
            // p_r = e √(μa) sinh F/r
            p_r: self.e_sqrt_mu_a * sine * over_r,
            f: f.times_sign_of(sine),
            // r cos f = a (e − cosh F),  or a (cos E − e);  r sin f = b sinh F
            exp_if: Complex { re: a * (gap - versine) * over_r, im: b * sine * over_r },
        }
    }
}

impl Conic<f64> {
    /// The conic in each lane that has this one's energy, and the angular momentum `kappa`, whose square is `kappa2`.
    ///
    /// It takes the eccentricity `e` if that is known better from elsewhere.
    #[inline(always)]
    pub fn with_momentum<T: Real>(&self, body: &Body, kappa: T, kappa2: T, e: Option<T>) -> Conic<T> {
        let mu = body.mu_km3_s2();
        // e² = 1 + 2K₀κ²/μ²
        let e2_minus_one = 2.0 * self.k0 * kappa2 * (mu * mu).recip();
        let e = match e {
            Some(e) => e,
            None => (1.0 + e2_minus_one).sqrt(),
        };
        Conic {
            is_ellipse: self.is_ellipse,
            k0: e.constant(self.k0),
            a: e.constant(self.a),
            b: kappa * self.sqrt_2k0.recip(),
            e,
            e_minus_one: e2_minus_one / (e + 1.0),
            n: e.constant(self.n),
            sqrt_2k0: e.constant(self.sqrt_2k0),
            e_sqrt_mu_a: e * (mu / self.sqrt_2k0),
        }
    }
}
