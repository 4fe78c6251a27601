//! The right-hand sides for Dop853. None may depend on t: `ode_solvers` evaluates two stages at wrong times.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use nalgebra::{SVector, Vector4, Vector6};

use super::IMPACT_RADII;
use crate::orbit::{AngularMomentum, Body, PolarNodal, State};

/// A system whose variables stand for a [`State`].
pub(super) trait Equations<const N: usize>:
    Copy + Debug + Send + Sync + RefUnwindSafe + 'static
{
    fn derivative(&self, y: &SVector<f64, N>) -> SVector<f64, N>;
    fn state(&self, y: &SVector<f64, N>) -> State;
    /// Whether `y` is so near the centre that the equations no longer apply.
    fn has_hit(&self, y: &SVector<f64, N>) -> bool;
}

/// The Main Problem in Cartesian coordinates.
#[derive(Clone, Copy, Debug)]
pub(super) struct MainProblem {
    mu: f64,
    /// 3 J2 Rₑ²/2.
    zonal: f64,
    impact_radius2: f64,
}

impl MainProblem {
    pub fn new(body: &Body) -> Self {
        let radius = body.radius_km();
        Self {
            mu: body.mu_km3_s2(),
            zonal: 1.5 * body.j2() * radius * radius,
            impact_radius2: (IMPACT_RADII * radius).powi(2),
        }
    }
}

impl Equations<6> for MainProblem {
    #[inline]
    fn derivative(&self, y: &Vector6<f64>) -> Vector6<f64> {
        // r̈ = −(μ/r³) {r + (3 J2 Rₑ²/2r²) [(1 − 5z²/r²) r + 2z ẑ]}
        let inverse2 = 1.0 / (y[0] * y[0] + y[1] * y[1] + y[2] * y[2]);
        let central = -self.mu * inverse2 * inverse2.sqrt();
        let zonal = self.zonal * inverse2;
        let radial = 1.0 + zonal * (1.0 - 5.0 * y[2] * y[2] * inverse2);
        let (xy_factor, z_factor) = (central * radial, central * (radial + 2.0 * zonal));
        Vector6::new(y[3], y[4], y[5], xy_factor * y[0], xy_factor * y[1], z_factor * y[2])
    }

    #[inline]
    fn state(&self, y: &Vector6<f64>) -> State {
        State::from_array((*y).into())
    }

    #[inline]
    fn has_hit(&self, y: &Vector6<f64>) -> bool {
        y.xyz().norm_squared() < self.impact_radius2
    }
}

/// The Main Problem with the higher zonals. It is a type of its own so that J2 alone pays nothing for them.
#[derive(Clone, Copy, Debug)]
pub(super) struct ZonalProblem {
    main: MainProblem,
    body: Body,
}

/// For each n, the factors in P′ₙ₊₁ = [(2n + 1)/n] u P′ₙ − [(n + 1)/n] P′ₙ₋₁.
const LEGENDRE: [(f64, f64); Body::MAX_DEGREE + 1] = {
    let (mut factors, mut n) = ([(0.0, 0.0); _], 1);
    while n < factors.len() {
        factors[n] = ((2 * n + 1) as f64 / n as f64, (n + 1) as f64 / n as f64);
        n += 1;
    }
    factors
};

impl ZonalProblem {
    pub fn new(body: &Body) -> Self {
        Self { main: MainProblem::new(body), body: *body }
    }
}

impl Equations<6> for ZonalProblem {
    #[inline]
    fn derivative(&self, y: &Vector6<f64>) -> Vector6<f64> {
        // r̈ = −(μ/r²) {r̂ − Σ Jₙ (Rₑ/r)ⁿ [P′ₙ₊₁(u) r̂ − P′ₙ(u) ẑ]}, with u = z/r.
        // Nothing is divided by the cosine of the latitude, so the poles are ordinary points.
        let inverse2 = 1.0 / (y[0] * y[0] + y[1] * y[1] + y[2] * y[2]);
        let inverse = inverse2.sqrt();
        let (u, ratio) = (y[2] * inverse, self.body.radius_km() * inverse);
        // P′₂ and P′₃
        let (mut slope, mut next_slope, mut power) = (3.0 * u, 7.5 * u * u - 1.5, ratio * ratio);
        let (mut radial, mut polar) = (self.body.j2() * power * next_slope, self.body.j2() * power * slope);
        for (n, j) in self.body.higher_zonals() {
            (slope, next_slope) = (next_slope, LEGENDRE[n].0 * u * next_slope - LEGENDRE[n].1 * slope);
            power *= ratio;
            radial += j * power * next_slope;
            polar += j * power * slope;
        }
        let central = -self.main.mu * inverse2;
        let factor = central * inverse * (1.0 - radial);
        Vector6::new(y[3], y[4], y[5], factor * y[0], factor * y[1], factor * y[2] + central * polar)
    }

    #[inline]
    fn state(&self, y: &Vector6<f64>) -> State {
        self.main.state(y)
    }

    #[inline]
    fn has_hit(&self, y: &Vector6<f64>) -> bool {
        self.main.has_hit(y)
    }
}

/// Hamilton's equations of Deprit's intermediary in (r, θ, ν, R). Θ and N are constant.
#[derive(Clone, Copy, Debug)]
pub(super) struct Deprit {
    mu: f64,
    momentum: AngularMomentum,
    /// A in H = H₀ + A (3c² − 1)/r², that is −J2 μ² Rₑ²/(4Θ²).
    strength: f64,
}

impl Deprit {
    pub fn new(body: &Body, state: &PolarNodal) -> (Self, Vector4<f64>) {
        let (mu, momentum) = (body.mu_km3_s2(), state.momentum);
        let strength = -body.j2() * (mu * body.radius_km() / (2.0 * momentum.total_km2_s())).powi(2);
        let PolarNodal { radius_km, argument_of_latitude_rad, node_rad, radial_velocity_km_s, .. } = *state;
        let y = Vector4::new(radius_km, argument_of_latitude_rad, node_rad, radial_velocity_km_s);
        (Self { mu, momentum, strength }, y)
    }
}

impl Equations<4> for Deprit {
    #[inline]
    fn derivative(&self, y: &Vector4<f64>) -> Vector4<f64> {
        let (total, c) = (self.momentum.total_km2_s(), self.momentum.cos_inclination());
        let inverse2 = 1.0 / (y[0] * y[0]);
        Vector4::new(
            // ṙ = ∂H/∂R,  θ̇ = ∂H/∂Θ,  ν̇ = ∂H/∂N,  Ṙ = −∂H/∂r
            y[3],
            (total + self.strength * (2.0 - 12.0 * c * c) / total) * inverse2,
            6.0 * self.strength * c / total * inverse2,
            ((total * total + 2.0 * self.strength * (3.0 * c * c - 1.0)) / y[0] - self.mu) * inverse2,
        )
    }

    fn state(&self, y: &Vector4<f64>) -> State {
        let state = PolarNodal {
            radius_km: y[0],
            argument_of_latitude_rad: y[1],
            node_rad: y[2],
            radial_velocity_km_s: y[3],
            momentum: self.momentum,
        };
        state.to_cartesian()
    }

    fn has_hit(&self, y: &Vector4<f64>) -> bool {
        y[0] <= 0.0
    }
}
