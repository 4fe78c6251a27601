//! From a state to the elements and back. The elements osculate: their conic has the true r, R and τ at the true time.

use std::f64::consts::PI;

use nalgebra::{Rotation3, UnitQuaternion};

use super::rates::{Constants, Elements, Perturbation, TimeElement};
use crate::arithmetic::elementary::{arg, exp_i, plus_turns, turns};
use crate::arithmetic::{Complex, Real, cross, plus, times};
use crate::orbit::cartesian::Cartesian;
use crate::orbit::conic::{Conic, Conics, Point, first_branch};
use crate::orbit::{Asymptote, Body, State, Vector3};
use crate::solver::Error;

/// Below this eccentricity at the start, the time element is σ.
const ROUND: f64 = 0.5;

/// The parabola is taken as the ellipse whose K is this times −μ/p.
const PARABOLA: f64 = 1e-35;

/// The constants and the elements of the orbit through a `state`.
#[inline(always)]
pub(super) fn from_state(body: &Body, state: &State) -> Result<(Constants, Elements<f64>), Error> {
    state.check()?;
    let (mu, r, h) = (body.mu_km3_s2(), state.position_km.norm(), state.angular_momentum_km2_s());
    let (radial, p_r) = (state.position_km / r, state.position_km.dot(&state.velocity_km_s) / r);
    let potential = body.zonal_potential(r, radial.z);
    let kappa2 = h.norm_squared() + 2.0 * r * r * potential;
    if kappa2 <= 0.0 {
        return Err(Error::NoPericentre(kappa2));
    }
    let (kappa, p) = (kappa2.sqrt(), kappa2 / mu);
    let z = Complex { re: p / r - 1.0, im: kappa * p_r / mu };
    let energy = state.kepler_energy_km2_s2(body) + potential;
    let energy = if energy.abs() < PARABOLA * mu / p { -PARABOLA * mu / p } else { energy };

    let conic = Conic::new(body, energy, kappa, kappa2, Conics::All);
    let (conic, m, point) = conic.locate(body, r, p_r, first_branch(p_r));
    // At the start −n t₀ = M, and −n σ = M + ϖ = M − f.
    let (time_element, phase) =
        if conic.e < ROUND { (TimeElement::Epoch, m - point.f) } else { (TimeElement::Pericentre, m) };
    if !(phase + conic.n + p).is_finite() {
        return Err(Error::NotFinite(0.0));
    }
    let constants = Constants { body: *body, energy, n: conic.n, time_element, phase };
    Ok((constants, Elements { p, z, frame: frame(radial, h.normalize()), time: 0.0 }))
}

/// The same at an `incoming` asymptote, where q = 0 and κ = Θ. Times on this orbit have no meaning.
pub(super) fn from_asymptote(body: &Body, incoming: &Asymptote) -> (Constants, Elements<f64>) {
    let (mu, speed, along) = (body.mu_km3_s2(), incoming.v_infinity_km_s, incoming.direction.normalize());
    let h = incoming.b_km.cross(&along) * speed;
    let (p, z) = (h.norm_squared() / mu, Complex { re: -1.0, im: -h.norm() * speed / mu });
    let (energy, n) = (0.5 * speed * speed, speed.powi(3) / mu);
    let constants = Constants { body: *body, energy, n, time_element: TimeElement::Pericentre, phase: 0.0 };
    (constants, Elements { p, z, frame: frame(-along, h.normalize()), time: 0.0 })
}

/// The quaternion that turns x̂ to `radial`, and ẑ to `normal`.
#[inline(always)]
fn frame(radial: Vector3<f64>, normal: Vector3<f64>) -> [f64; 4] {
    let axes = Rotation3::from_basis_unchecked(&[radial, normal.cross(&radial), normal]);
    let turn = UnitQuaternion::from_rotation_matrix(&axes);
    [turn.w, turn.i, turn.j, turn.k]
}

/// The conic of one set of elements.
pub(super) struct Osculating<'a, T> {
    constants: &'a Constants,
    elements: Elements<T>,
    kappa: T,
    conic: Conic<T>,
    /// ϖ, with its whole turns.
    pub apse: T,
}

impl<'a, T: Real> Osculating<'a, T> {
    /// Of all the values that Z allows, ϖ is the nearest to `near`.
    #[inline(always)]
    pub fn new(constants: &'a Constants, elements: Elements<T>, near: f64) -> Self {
        let Elements { p, z, .. } = elements;
        let kappa2 = constants.body.mu_km3_s2() * p;
        let kappa = kappa2.sqrt();
        let mut conic = Conic::new(&constants.body, p.constant(constants.energy), kappa, kappa2, Conics::All);
        let e2 = z.re.mul_add(z.re, z.im.squared());
        if constants.time_element == TimeElement::Epoch {
            // K and p have only half the digits of a small e.
            conic = conic.with_eccentricity(e2.sqrt());
        }
        // On a circle any ϖ will do.
        let apse = e2.if_less(f64::MIN_POSITIVE, 0.0, -arg(z));
        Self { constants, elements, kappa, conic, apse: plus_turns(apse, turns(near - apse)) }
    }

    /// What the elements have added to the mean anomaly since the start.
    #[inline(always)]
    fn shift(&self) -> T {
        let of_time = -self.constants.n * self.elements.time;
        if self.constants.time_element == TimeElement::Epoch { of_time - self.apse } else { of_time }
    }

    #[inline(always)]
    pub fn at_time(&self, t: T) -> Point<T> {
        // Near the pericentre the phase and nt nearly cancel, so their sum is formed with a single rounding.
        self.conic.at_mean_anomaly(t.mul_add(self.constants.n, self.constants.phase) + self.shift())
    }

    /// The limit on the side of this `sign`.
    #[inline(always)]
    pub fn at_infinity(&self, sign: T) -> Point<T> {
        self.conic.at_infinity(sign)
    }

    /// The unit vectors û along r and t̂ across it, at a `point` of the conic.
    #[inline(always)]
    pub fn directions(&self, point: &Point<T>) -> [[T; 3]; 2] {
        let Complex { re: cos, im: sin } = exp_i(point.f + self.apse);
        let zero = cos.constant(0.0);
        [self.turned([cos, sin, zero]), self.turned([-sin, cos, zero])]
    }

    /// Q a Q⁻¹ = a + 2 [w (v × a) + v × (v × a)]/|Q|², for Q = w + v.
    #[inline(always)]
    fn turned(&self, a: [T; 3]) -> [T; 3] {
        let [w, i, j, k] = self.elements.frame;
        let once = times(2.0 / (w.mul_add(w, i * i) + j.mul_add(j, k * k)), cross([i, j, k], a));
        plus(&a, 1.0, &plus(&times(w, once), 1.0, &cross([i, j, k], once)))
    }

    /// The position r û and the velocity R û + (κρ/r) t̂. The r is the conic's, since p/q would cancel far out.
    #[inline(always)]
    pub fn state(&self, point: &Point<T>) -> Cartesian<T> {
        let ([radial, across], body) = (self.directions(point), &self.constants.body);
        let u = Perturbation::new(
            body,
            body.radius_km() / self.elements.p,
            body.radius_km() / point.r,
            radial[2],
        );
        let [x, y, z] = times(point.r, radial);
        let [vx, vy, vz] =
            plus(&times(point.p_r, radial), 1.0, &times(self.kappa * u.rho() / point.r, across));
        [x, y, z, vx, vy, vz]
    }
}

impl Osculating<'_, f64> {
    /// The asymptote, if `point` is at infinity.
    pub fn asymptote(&self, point: &Point<f64>) -> Option<Asymptote> {
        let [radial, across] = self.directions(point).map(Vector3::from);
        Asymptote::new(radial * point.p_r.signum(), self.conic.speed, self.kappa * radial.cross(&across))
    }

    /// The time at which the conic is at `tau`. Beyond an asymptote it is infinite.
    #[inline(always)]
    pub fn time_at(&self, tau: f64) -> f64 {
        let (Self { constants, conic, .. }, z, f) = (self, self.elements.z * exp_i(tau), tau - self.apse);
        if !conic.is_ellipse && (z.re <= -1.0 || f.abs() >= PI) {
            return f64::INFINITY.copysign(f);
        }
        // Rounding must not take q below its value at apoapsis.
        let r = self.elements.p / (1.0 + z.re).max(-conic.e_minus_one);
        let (_, m, point) =
            conic.locate(&constants.body, r, z.im * constants.body.mu_km3_s2() / self.kappa, f);
        // On a circle `locate` may count from another pericentre, but its M − f is the same.
        let m = if constants.time_element == TimeElement::Epoch { f + (m - point.f) } else { m };
        (m - self.shift() - constants.phase) / constants.n
    }
}
