//! From a state to the elements and back. The elements osculate: their conic has the true r, R and τ at the true time.

use std::f64::consts::PI;

use nalgebra::{Rotation3, UnitQuaternion};

use super::elements::{OrbitConstants, SlowElements, TimeElement};
use super::rates::ZonalPerturbation;
use crate::arithmetic::elementary::{arg, exp_i, plus_turns, turns};
use crate::arithmetic::{Complex, Real, Vector};
use crate::orbit::cartesian::{Cartesian, joined};
use crate::orbit::conic::{Conic, ConicPoint, Conics, starting_branch};
use crate::orbit::{Asymptote, Body, State, Vector3};
use crate::solver::Error;

/// Below this eccentricity at the start, the time element is σ.
const LOW_ECCENTRICITY: f64 = 0.5;

/// The parabola is taken as the ellipse whose K is this times −μ/p.
const PARABOLA: f64 = 1e-35;

/// The constants and the elements of the orbit through a `state`.
#[inline(always)]
pub(super) fn from_state(body: &Body, state: &State) -> Result<(OrbitConstants, SlowElements<f64>), Error> {
    state.check()?;
    let mu = body.mu_km3_s2();
    let r = state.position_km.norm();
    let h = state.angular_momentum_km2_s();
    let radial = state.position_km / r;
    let p_r = state.position_km.dot(&state.velocity_km_s) / r;
    let potential = body.zonal_potential(r, radial.z);

    // κ² = Θ² + 2r²U
    let kappa2 = h.norm_squared() + 2.0 * r * r * potential;
    if kappa2 <= 0.0 {
        return Err(Error::NoPericentre(kappa2));
    }
    let kappa = kappa2.sqrt();
    let p = kappa2 / mu;
    // z = p/r − 1 + iκR/μ
    let z = Complex { re: p / r - 1.0, im: kappa * p_r / mu };
    let energy = state.kepler_energy_km2_s2(body) + potential;
    let energy = if energy.abs() < PARABOLA * mu / p { -PARABOLA * mu / p } else { energy };

    let conic = Conic::new(body, energy, kappa, kappa2, Conics::All);
    let (conic, m, point) = conic.locate(body, r, p_r, starting_branch(p_r));
    let time_element = if conic.e < LOW_ECCENTRICITY { TimeElement::Epoch } else { TimeElement::Pericentre };
    let phase = match time_element {
        // −n t₀ = M
        TimeElement::Pericentre => m,
        // −n σ = M + ϖ = M − f
        TimeElement::Epoch => m - point.f,
    };
    if !(phase + conic.n + p).is_finite() {
        return Err(Error::NotFinite(0.0));
    }
    let constants = OrbitConstants { body: *body, energy, n: conic.n, time_element, phase };
    Ok((constants, SlowElements { p, z, frame: frame_quaternion(radial, h.normalize()), time: 0.0 }))
}

/// The constants and the elements at an `incoming` asymptote, where q = 0 and κ = Θ. Times on this orbit have no meaning.
pub(super) fn from_asymptote(body: &Body, incoming: &Asymptote) -> (OrbitConstants, SlowElements<f64>) {
    let mu = body.mu_km3_s2();
    let speed = incoming.v_infinity_km_s;
    let direction = incoming.direction.normalize();
    let h = incoming.b_km.cross(&direction) * speed;
    let constants = OrbitConstants {
        body: *body,
        energy: 0.5 * speed * speed,
        n: speed.powi(3) / mu,
        time_element: TimeElement::Pericentre,
        phase: 0.0,
    };
    let elements = SlowElements {
        p: h.norm_squared() / mu,
        z: Complex { re: -1.0, im: -h.norm() * speed / mu },
        frame: frame_quaternion(-direction, h.normalize()),
        time: 0.0,
    };
    (constants, elements)
}

/// The quaternion that turns x̂ to `radial`, and ẑ to `normal`.
#[inline(always)]
fn frame_quaternion(radial: Vector3<f64>, normal: Vector3<f64>) -> [f64; 4] {
    let axes = Rotation3::from_basis_unchecked(&[radial, normal.cross(&radial), normal]);
    let turn = UnitQuaternion::from_rotation_matrix(&axes);
    [turn.w, turn.i, turn.j, turn.k]
}

/// The conic of one set of elements.
pub(super) struct OsculatingConic<'a, T> {
    constants: &'a OrbitConstants,
    elements: SlowElements<T>,
    kappa: T,
    conic: Conic<T>,
    /// The τ of pericentre ϖ, with its whole turns.
    pub apse: T,
}

impl<'a, T: Real> OsculatingConic<'a, T> {
    /// The conic of the `elements`. They give ϖ only up to whole turns, and the value nearest to `rough_apse` is taken.
    #[inline(always)]
    pub fn new(constants: &'a OrbitConstants, elements: SlowElements<T>, rough_apse: T) -> Self {
        let SlowElements { p, z, .. } = elements;
        let kappa2 = constants.body.mu_km3_s2() * p;
        let kappa = kappa2.sqrt();
        let mut conic = Conic::new(&constants.body, p.constant(constants.energy), kappa, kappa2, Conics::All);
        let e2 = z.norm_squared();
        if constants.time_element == TimeElement::Epoch {
            // K and p have only half the digits of a small e.
            conic = conic.with_eccentricity(e2.sqrt());
        }
        // On a circle any ϖ will do.
        let wrapped_apse = e2.if_less(f64::MIN_POSITIVE, 0.0, -arg(z));
        let apse = plus_turns(wrapped_apse, turns(rough_apse - wrapped_apse));
        Self { constants, elements, kappa, conic, apse }
    }

    /// What the elements have added to the mean anomaly since the start.
    #[inline(always)]
    fn mean_anomaly_shift(&self) -> T {
        let of_time = -self.constants.n * self.elements.time;
        match self.constants.time_element {
            TimeElement::Pericentre => of_time,
            TimeElement::Epoch => of_time - self.apse,
        }
    }

    /// The point of the conic at the time `t`.
    #[inline(always)]
    pub fn at_time(&self, t: T) -> ConicPoint<T> {
        // Near the pericentre the phase and nt nearly cancel, so their sum is formed with a single rounding.
        let unperturbed = t.mul_add(self.constants.n, self.constants.phase);
        self.conic.at_mean_anomaly(unperturbed + self.mean_anomaly_shift())
    }

    /// The limit of a hyperbola on the side of this `sign`.
    #[inline(always)]
    pub fn at_infinity(&self, sign: T) -> ConicPoint<T> {
        self.conic.at_infinity(sign)
    }

    /// The unit vectors û along r and t̂ across it, at a `point` of the conic.
    #[inline(always)]
    fn directions(&self, point: &ConicPoint<T>) -> [Vector<T>; 2] {
        // τ = f + ϖ
        let Complex { re: cos, im: sin } = exp_i(point.f + self.apse);
        let zero = cos.constant(0.0);
        [self.in_body_axes(Vector::new(cos, sin, zero)), self.in_body_axes(Vector::new(-sin, cos, zero))]
    }

    /// Q a Q⁻¹, for a vector `a` in the axes of the quaternion Q = w + v.
    #[inline(always)]
    fn in_body_axes(&self, a: Vector<T>) -> Vector<T> {
        let [w, i, j, k] = self.elements.frame;
        let v = Vector::new(i, j, k);
        let norm2 = w.mul_add(w, i * i) + j.mul_add(j, k * k);
        // Q a Q⁻¹ = a + w t + v × t, with t = 2 (v × a)/|Q|²
        let t = v.cross(a) * (2.0 / norm2);
        a + (t * w + v.cross(t))
    }

    /// The position r û and the velocity R û + (κρ/r) t̂ at a `point` of the conic.
    #[inline(always)]
    pub fn state(&self, point: &ConicPoint<T>) -> Cartesian<T> {
        let body = &self.constants.body;
        let [radial, across] = self.directions(point);
        // The r is the conic's, since p/q would cancel far out.
        let r = point.r;
        let u =
            ZonalPerturbation::new(body, body.radius_km() / self.elements.p, body.radius_km() / r, radial.z);
        let speed_across = self.kappa * u.rho() / r;
        joined(radial * r, radial * point.p_r + across * speed_across)
    }
}

impl OsculatingConic<'_, f64> {
    /// The asymptote, if `point` is at infinity.
    pub fn asymptote(&self, point: &ConicPoint<f64>) -> Option<Asymptote> {
        let [radial, across] = self.directions(point).map(|unit| Vector3::from(unit.to_array()));
        Asymptote::new(radial * point.p_r.signum(), self.conic.sqrt_2k0, self.kappa * radial.cross(&across))
    }

    /// The time at which the conic is at `tau`. Beyond an asymptote it is infinite.
    #[inline(always)]
    pub fn time_at(&self, tau: f64) -> f64 {
        let Self { constants, conic, .. } = self;
        let z = self.elements.z * exp_i(tau);
        let f = tau - self.apse;
        if !conic.is_ellipse && (z.re <= -1.0 || f.abs() >= PI) {
            return f64::INFINITY.copysign(f);
        }
        // Rounding must not take q below its value at apoapsis.
        let q = (1.0 + z.re).max(-conic.e_minus_one);
        let r = self.elements.p / q;
        let p_r = z.im * constants.body.mu_km3_s2() / self.kappa;
        let (_, m, point) = conic.locate(&constants.body, r, p_r, f);
        // On a circle `locate` may count from another pericentre, but its M − f is the same.
        let m = if constants.time_element == TimeElement::Epoch { f + (m - point.f) } else { m };
        (m - self.mean_anomaly_shift() - constants.phase) / constants.n
    }
}
