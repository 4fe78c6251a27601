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
    /// dy/dt, for the variables `y`.
    fn derivative(&self, y: &SVector<f64, N>) -> SVector<f64, N>;
    /// The state that the variables `y` stand for.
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
    /// The square of the distance below which an arc has hit the body.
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
    fn derivative(&self, variables: &Vector6<f64>) -> Vector6<f64> {
        let [[x, y, z, vx, vy, vz]] = variables.data.0;
        // r̈ = −(μ/r³) {r + (3 J2 Rₑ²/2r²) [(1 − 5z²/r²) r + 2z ẑ]}
        let over_r2 = 1.0 / (x * x + y * y + z * z);
        let central = -self.mu * over_r2 * over_r2.sqrt();
        let zonal = self.zonal * over_r2;
        let radial = 1.0 + zonal * (1.0 - 5.0 * z * z * over_r2);
        let xy_factor = central * radial;
        let z_factor = central * (radial + 2.0 * zonal);
        Vector6::new(vx, vy, vz, xy_factor * x, xy_factor * y, z_factor * z)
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
static LEGENDRE: [(f64, f64); Body::MAX_FIELD_DEGREE + 1] = {
    let mut factors = [(0.0, 0.0); _];
    let mut n = 1;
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
    fn derivative(&self, variables: &Vector6<f64>) -> Vector6<f64> {
        let [[x, y, z, vx, vy, vz]] = variables.data.0;
        // r̈ = −(μ/r²) {r̂ − Σ Jₙ (Rₑ/r)ⁿ [P′ₙ₊₁(u) r̂ − P′ₙ(u) ẑ]}, with u = z/r.
        // Nothing is divided by the cosine of the latitude, so the poles are ordinary points.
        let over_r2 = 1.0 / (x * x + y * y + z * z);
        let over_r = over_r2.sqrt();
        let u = z * over_r;
        let radius_over_r = self.body.radius_km() * over_r;

        // P′ₙ, P′ₙ₊₁ and (Rₑ/r)ⁿ, from n = 2 on
        let mut slope = 3.0 * u;
        let mut next_slope = 7.5 * u * u - 1.5;
        let mut power = radius_over_r * radius_over_r;
        let mut radial = self.body.j2() * power * next_slope;
        let mut polar = self.body.j2() * power * slope;
        for (n, j) in self.body.higher_zonals() {
            let (of_current, of_lower) = LEGENDRE[n];
            let lower_slope = slope;
            slope = next_slope;
            next_slope = of_current * u * slope - of_lower * lower_slope;
            power *= radius_over_r;
            radial += j * power * next_slope;
            polar += j * power * slope;
        }

        let central = -self.main.mu * over_r2;
        let factor = central * over_r * (1.0 - radial);
        Vector6::new(vx, vy, vz, factor * x, factor * y, factor * z + central * polar)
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
    /// The equations of the orbits that have this angular `momentum`.
    pub fn new(body: &Body, momentum: AngularMomentum) -> Self {
        let mu = body.mu_km3_s2();
        let strength = -body.j2() * (mu * body.radius_km() / (2.0 * momentum.total_km2_s())).powi(2);
        Self { mu, momentum, strength }
    }

    /// The (r, θ, ν, R) of a `state`.
    pub fn variables(state: &PolarNodal) -> Vector4<f64> {
        Vector4::new(
            state.radius_km,
            state.argument_of_latitude_rad,
            state.node_rad,
            state.radial_velocity_km_s,
        )
    }
}

impl Equations<4> for Deprit {
    #[inline]
    fn derivative(&self, y: &Vector4<f64>) -> Vector4<f64> {
        let [[r, _, _, p_r]] = y.data.0;
        let p_theta = self.momentum.total_km2_s();
        let c = self.momentum.cos_inclination();
        let over_r2 = 1.0 / (r * r);
        Vector4::new(
            // ṙ = ∂H/∂R
            p_r,
            // θ̇ = ∂H/∂Θ
            (p_theta + self.strength * (2.0 - 12.0 * c * c) / p_theta) * over_r2,
            // ν̇ = ∂H/∂N
            6.0 * self.strength * c / p_theta * over_r2,
            // Ṙ = −∂H/∂r
            ((p_theta * p_theta + 2.0 * self.strength * (3.0 * c * c - 1.0)) / r - self.mu) * over_r2,
        )
    }

    fn state(&self, y: &Vector4<f64>) -> State {
        let [[radius_km, argument_of_latitude_rad, node_rad, radial_velocity_km_s]] = y.data.0;
        let momentum = self.momentum;
        PolarNodal { radius_km, argument_of_latitude_rad, node_rad, radial_velocity_km_s, momentum }
            .to_cartesian()
    }

    fn has_hit(&self, y: &Vector4<f64>) -> bool {
        let [[r, ..]] = y.data.0;
        r <= 0.0
    }
}
