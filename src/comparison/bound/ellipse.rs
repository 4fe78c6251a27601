//! The ellipse that a bound orbit follows on average, as a yardstick for sizes and phases.

use std::f64::consts::{PI, TAU};

use crate::orbit::conic::{Conic, Conics};
use crate::orbit::kepler_equation::elliptic_mean_anomaly;
use crate::orbit::{Body, State};

/// A place along an ellipse.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlaceOnEllipse {
    pub mean_anomaly: f64,
    pub true_anomaly: f64,
}

impl PlaceOnEllipse {
    /// The place with both anomalies reduced to the range from 0 to 2π.
    pub fn within_one_turn(self) -> Self {
        Self {
            mean_anomaly: self.mean_anomaly.rem_euclid(TAU),
            true_anomaly: self.true_anomaly.rem_euclid(TAU),
        }
    }
}

/// The ellipse that has the true energy and passes through a state. The osculating ellipse would not do: at the periapsis of
/// an eccentric orbit it can have quite another period, or none.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ellipse {
    conic: Conic<f64>,
    /// Where the state lies on the ellipse, with both anomalies from −π to π.
    pub phase: PlaceOnEllipse,
    /// Σ |Jₙ| (Rₑ/q)ⁿ, the largest share of the zonals in the potential at periapsis.
    pub zonal_share: f64,
}

impl Ellipse {
    pub fn new(body: &Body, state: &State) -> Self {
        let r = state.position_km.norm();
        let energy = state.zonal_problem_energy_km2_s2(body);
        let potential = energy - state.kepler_energy_km2_s2(body);

        // κ² = Θ² + 2r²U takes up the zonals' potential U, so the radial motion is Kepler's at this instant.
        let momentum2 = state.angular_momentum_km2_s().norm_squared();
        let kappa2 = (momentum2 + 2.0 * r * r * potential).max(1e-6 * momentum2);
        // A later state of an orbit that is barely bound can round to a positive energy.
        let conic = Conic::new(body, energy.min(0.0), kappa2.sqrt(), kappa2, Conics::All);
        let radial_speed = state.position_km.dot(&state.velocity_km_s) / r;
        let (conic, mean_anomaly, point) = conic.locate(body, r, radial_speed, 0.0);

        let periapsis_km = (kappa2 / body.mu_km3_s2() / (1.0 + conic.e)).max(0.5 * body.radius_km());
        let share = |n: usize| body.zonal(n).abs() * (body.radius_km() / periapsis_km).powi(n as i32);
        Self {
            conic,
            phase: PlaceOnEllipse { mean_anomaly, true_anomaly: point.f },
            zonal_share: (2..=body.degree()).map(share).sum(),
        }
    }

    pub fn eccentricity(&self) -> f64 {
        self.conic.e
    }

    /// Whether the periapsis stays in its place. On a rounder orbit the zonals move it about within each revolution.
    pub fn is_eccentric(&self) -> bool {
        self.conic.e > (20.0 * self.zonal_share).clamp(0.05, 0.4)
    }

    pub fn mean_motion(&self) -> f64 {
        self.conic.n
    }

    pub fn period_s(&self) -> f64 {
        TAU / self.conic.n
    }

    /// a(1 − e).
    pub fn periapsis_km(&self) -> f64 {
        self.conic.a * -self.conic.e_minus_one
    }

    /// a(1 + e).
    pub fn apoapsis_km(&self) -> f64 {
        self.conic.a * (1.0 + self.conic.e)
    }

    /// The speed na, which is that of the circle with the same period.
    pub fn circular_speed(&self) -> f64 {
        self.conic.sqrt_2k0
    }

    pub fn periapsis_speed(&self) -> f64 {
        self.conic.sqrt_2k0 * self.conic.b / self.periapsis_km()
    }

    /// The perimeter over the period, from Ramanujan's approximation. That is within 0.04 %.
    pub fn mean_speed(&self) -> f64 {
        let Conic { a, b, .. } = self.conic;
        let h = 3.0 * ((a - b) / (a + b)).powi(2);
        PI * (a + b) * (1.0 + h / (10.0 + (4.0 - h).sqrt())) / self.period_s()
    }

    /// The eccentric anomaly E, from −π to π:  tan(E/2) = √[(1 − e)/(1 + e)] tan(f/2)
    pub fn eccentric_anomaly(&self, true_anomaly: f64) -> f64 {
        let ratio = -self.conic.e_minus_one / (1.0 + self.conic.e);
        2.0 * (ratio.sqrt() * (0.5 * true_anomaly).tan()).atan()
    }

    /// The mean anomalies of `count` points that are even in the eccentric anomaly, and of as many that are even in the
    /// true one. The first resolve apoapsis, and the others periapsis.
    pub fn spread_mean_anomalies(&self, count: usize) -> impl Iterator<Item = f64> {
        let one_minus_e = -self.conic.e_minus_one;
        (0..2 * count).map(move |index| {
            let angle = PI * (index as f64 / count as f64 - 1.0);
            let anomaly = if index % 2 == 0 { angle } else { self.eccentric_anomaly(angle) };
            elliptic_mean_anomaly(one_minus_e, anomaly, anomaly.sin())
        })
    }
}
