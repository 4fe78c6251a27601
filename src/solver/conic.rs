//! The paper's subsidiary quantities, and the motion along its precessing hyperbola.

use super::Error;
use super::elementary::atan_ratio;
use super::kepler_equation::{anomaly, mean_anomaly};
use crate::orbit::Body;
use crate::orbit::real::{Phasor, Real};

/// The semi-latus rectum p = Θ²/μ and the small parameter η = ε Rₑ²/p².
#[inline(always)]
pub(super) fn small_parameter<T: Real>(body: &Body, momentum: T) -> (T, T) {
    let p = (momentum * momentum).times(1.0 / body.mu_km3_s2());
    (p, p.constant(body.flattening_km2()) / (p * p))
}

/// How the intermediary changes the angular motion: all that depends on Θ₀ and N₀ alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precession<T> {
    /// κ² − Θ₀².
    pub barrier: T,
    pub kappa2: T,
    pub kappa: T,
    /// Δ_θ − 1.
    pub apsidal: T,
    /// Δ_ν.
    pub nodal: T,
}

impl<T: Real> Precession<T> {
    #[inline(always)]
    pub fn new(body: &Body, momentum: T, c: T) -> Self {
        let (_, eta) = small_parameter(body, momentum);
        let c2 = c * c;
        // κ² = Θ₀² k²,  k² = 1 + η (3c² − 1)/2
        let stretch = eta * c2.affine(1.5, -0.5);
        let k = stretch.plus(1.0).sqrt();
        let barrier = momentum * momentum * stretch;
        Self {
            barrier,
            kappa2: momentum.mul_add(momentum, barrier),
            kappa: momentum * k,
            // Δ_θ = [1 + η (1 − 6c²)/2]/k
            apsidal: (eta * c2.affine(-3.0, 0.5) - stretch / k.plus(1.0)) / k,
            // Δ_ν = 3ηc/(2k)
            nodal: (eta * c).times(1.5) / k,
        }
    }

    /// K₀ = H₀ + (κ² − Θ₀²)/(2r²).
    #[inline(always)]
    pub fn energy(&self, kepler_energy: T, r: T) -> T {
        self.barrier.mul_add(r.constant(0.5) / (r * r), kepler_energy)
    }
}

/// The hyperbola of the radial motion. It is NaN unless K₀ and κ² are positive.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conic<T> {
    pub precession: Precession<T>,
    /// K₀.
    pub energy: T,
    pub a: T,
    pub e: T,
    /// e − 1.
    pub excess: T,
    pub n: T,
    /// b = a √(e² − 1).
    b: T,
    /// v∞ = √(2K₀).
    speed: T,
    /// e √(μa).
    radial_scale: T,
}

/// A point of the hyperbola.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point<T> {
    pub r: T,
    pub radial: T,
    /// e^{if}.
    pub anomaly: Phasor<T>,
    pub f: T,
}

impl<T: Real> Conic<T> {
    #[inline(always)]
    pub fn new(body: &Body, precession: Precession<T>, energy: T) -> Self {
        let mu = body.mu_km3_s2();
        let speed2 = energy + energy;
        let speed = speed2.sqrt();
        // a = μ/(2K₀),  e² − 1 = 2K₀κ²/μ²
        let a = energy.constant(mu) / speed2;
        let e2_excess = (speed2 * precession.kappa2).times(1.0 / (mu * mu));
        let e = e2_excess.plus(1.0).sqrt();
        Self {
            precession,
            energy,
            a,
            e,
            excess: e2_excess / e.plus(1.0),
            n: speed / a,
            b: precession.kappa / speed,
            speed,
            radial_scale: e * (energy.constant(mu) / speed),
        }
    }

    /// The mean anomaly and the point at (r, R).
    #[inline(always)]
    pub fn locate(&self, body: &Body, r: T, radial: T) -> (T, Point<T>) {
        // sinh F = rR/(e √(μa)) holds on both sides of the pericentre; the cosh relation does not.
        let reach = r / r.constant(body.mu_km3_s2());
        let sinh = reach * radial * self.speed / self.e;
        let cosh = (reach + reach).mul_add(self.energy, r.constant(1.0)) / self.e;
        (mean_anomaly(self.excess, sinh, cosh), self.point(sinh))
    }

    /// The point at mean anomaly M.
    #[inline(always)]
    pub fn at(&self, m: T) -> Point<T> {
        // sinh F = (M + F)/e damps the rounding of F, where sinh(F) would magnify it.
        self.point((m + anomaly(self.excess, m)) * self.e.recip())
    }

    /// The point at sinh F.
    #[inline(always)]
    pub fn point(&self, sinh: T) -> Point<T> {
        let sinh2 = sinh * sinh;
        let cosh_plus_one = sinh.mul_add(sinh, sinh.constant(1.0)).sqrt().plus(1.0);
        let cosh_excess = sinh2 / cosh_plus_one;
        // tan(f/2) = b sinh F/[r₀ (cosh F + 1)]
        let half = atan_ratio(self.b * sinh.abs(), self.a * self.excess * cosh_plus_one);
        // r = a (e cosh F − 1),  r cos f = a (e − cosh F),  r sin f = b sinh F
        let r = self.a * self.e.mul_add(cosh_excess, self.excess);
        let inverse = r.recip();
        Point {
            r,
            radial: self.radial_scale * sinh * inverse,
            anomaly: Phasor {
                re: self.a * (self.excess - cosh_excess) * inverse,
                im: self.b * sinh * inverse,
            },
            f: (half + half).times_sign_of(sinh),
        }
    }
}

impl Conic<f64> {
    /// The same hyperbola in every lane of `like`.
    #[inline(always)]
    pub fn splat<T: Real>(&self, like: T) -> Conic<T> {
        Conic {
            precession: Precession {
                barrier: like.constant(self.precession.barrier),
                kappa2: like.constant(self.precession.kappa2),
                kappa: like.constant(self.precession.kappa),
                apsidal: like.constant(self.precession.apsidal),
                nodal: like.constant(self.precession.nodal),
            },
            energy: like.constant(self.energy),
            a: like.constant(self.a),
            e: like.constant(self.e),
            excess: like.constant(self.excess),
            n: like.constant(self.n),
            b: like.constant(self.b),
            speed: like.constant(self.speed),
            radial_scale: like.constant(self.radial_scale),
        }
    }

    /// Refuses an orbit that is no hyperbola.
    pub fn check(&self) -> Result<(), Error> {
        if self.precession.kappa2 <= 0.0 {
            Err(Error::NoPericentre(self.precession.kappa2))
        } else if self.energy <= 0.0 {
            Err(Error::NotHyperbolic(self.energy))
        } else if (self.b + self.n + self.excess + self.radial_scale).is_finite() {
            Ok(())
        } else {
            Err(Error::NotFinite(0.0))
        }
    }
}
