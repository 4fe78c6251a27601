//! From a state to the elements and back. The elements osculate: their conic has the true r, R and τ at the true time.

use std::f64::consts::PI;

use nalgebra::{Rotation3, UnitQuaternion};

use super::rates::ZonalPerturbation;
use super::{ConicElements, Instant, OrbitConstants, SlowElements, TimeElement};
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

/// The constants and the elements of the orbit through a `state`. It takes the `energy` if that is known better from elsewhere.
#[inline(always)]
pub(in crate::solver) fn from_state<'a>(
    body: &'a Body,
    state: &State,
    energy: Option<f64>,
) -> Result<(OrbitConstants<'a>, SlowElements<f64>), Error> {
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
    let energy = match energy {
        Some(energy) => energy,
        None => state.kepler_energy_km2_s2(body) + potential,
    };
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
    let constants = OrbitConstants {
        body,
        energy,
        n: conic.n,
        first_conic: conic,
        first_apse: -point.f,
        time_element,
        phase,
    };
    Ok((constants, SlowElements { p, z, frame: frame_quaternion(radial, h.normalize()), time: 0.0 }))
}

/// The state that has these `elements` at τ = 0. Its energy follows from them.
pub(in crate::solver) fn to_state(body: &Body, elements: &SlowElements<f64>) -> State {
    let SlowElements { p, z, frame, .. } = *elements;
    let mu = body.mu_km3_s2();
    let kappa = (mu * p).sqrt();
    let r = p / (1.0 + z.re);
    let [radial, across] = turned_axes(frame, 1.0, 0.0);
    let p_theta = (mu * p - 2.0 * r * r * body.zonal_potential(r, radial.z)).sqrt();
    let motion =
        PolarMotion { radial, across, r, p_r: z.im * mu / kappa, p_theta, speed_across: p_theta / r };
    State::from_array(motion.state())
}

/// The constants and the elements at an `incoming` asymptote, where q = 0 and κ = Θ. Times on this orbit have no meaning.
pub(in crate::solver) fn from_asymptote<'a>(
    body: &'a Body,
    incoming: &Asymptote,
) -> (OrbitConstants<'a>, SlowElements<f64>) {
    let mu = body.mu_km3_s2();
    let speed = incoming.v_infinity_km_s;
    let direction = incoming.direction.normalize();
    let h = incoming.b_km.cross(&direction) * speed;
    let energy = 0.5 * speed * speed;
    let z = Complex { re: -1.0, im: -h.norm() * speed / mu };
    let constants = OrbitConstants {
        body,
        energy,
        n: speed.powi(3) / mu,
        first_conic: Conic::new(body, energy, h.norm(), h.norm_squared(), Conics::Hyperbolas),
        first_apse: -z.angle(),
        time_element: TimeElement::Pericentre,
        phase: 0.0,
    };
    let elements = SlowElements {
        p: h.norm_squared() / mu,
        z,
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
pub(in crate::solver) struct OsculatingConic<'a, T> {
    constants: &'a OrbitConstants<'a>,
    elements: ConicElements<T>,
    kappa: T,
    conic: Conic<T>,
}

impl<'a, T: Real> OsculatingConic<'a, T> {
    /// The conic of the `elements`.
    #[inline(always)]
    pub fn new(constants: &'a OrbitConstants<'a>, elements: ConicElements<T>) -> Self {
        let kappa2 = constants.body.mu_km3_s2() * elements.p;
        let kappa = kappa2.sqrt();
        // K and p have only half the digits of a small e.
        let e = if constants.time_element == TimeElement::Epoch { Some(elements.z.norm()) } else { None };
        let conic = constants.first_conic.with_momentum(constants.body, kappa, kappa2, e);
        Self { constants, elements, kappa, conic }
    }

    /// The τ of pericentre ϖ, with its whole turns.
    #[inline(always)]
    pub fn apse(&self) -> T {
        let wrapped = -arg(self.toward_apse());
        plus_turns(wrapped, turns(self.elements.rough_apse - wrapped))
    }

    /// A number whose argument is −ϖ. That is Z, except on a circle, where any ϖ will do.
    #[inline(always)]
    fn toward_apse(&self) -> Complex<T> {
        let z = self.elements.z;
        Complex { re: z.norm_squared().if_less(f64::MIN_POSITIVE, 1.0, z.re), im: z.im }
    }

    /// What the elements have added to the mean anomaly since the start.
    #[inline(always)]
    fn mean_anomaly_shift(&self) -> T {
        let of_time = -self.constants.n * self.elements.time;
        match self.constants.time_element {
            TimeElement::Pericentre => of_time,
            TimeElement::Epoch => of_time - self.apse(),
        }
    }

    /// The mean anomaly at an `instant`.
    #[inline(always)]
    pub fn mean_anomaly(&self, instant: Instant<T>) -> T {
        instant.uniform_anomaly + self.mean_anomaly_shift()
    }

    /// The mean anomaly in which the body would move by its own distance at pericentre: |e − 1|^(3/2)/√(1 + e).
    #[inline(always)]
    pub fn mean_anomaly_of_passage(&self) -> T {
        let gap = self.conic.e_minus_one.abs();
        gap * (gap / (1.0 + self.conic.e)).sqrt()
    }

    /// The point of the conic at an `instant`.
    #[inline(always)]
    pub fn at_time(&self, instant: Instant<T>) -> ConicPoint<T> {
        self.conic.at_mean_anomaly(self.mean_anomaly(instant))
    }

    /// The limit of a hyperbola on the side of this `sign`.
    #[inline(always)]
    pub fn at_infinity(&self, sign: T) -> ConicPoint<T> {
        self.conic.at_infinity(sign)
    }

    /// The anomaly τ = f + ϖ at an `instant`.
    #[inline(always)]
    pub fn anomaly(&self, instant: Instant<T>) -> T {
        self.at_time(instant).f + self.apse()
    }

    /// The anomaly τ at an `instant`, to a few thousandths.
    #[inline(always)]
    pub fn rough_anomaly(&self, instant: Instant<T>) -> T {
        self.conic.rough_true_anomaly(self.mean_anomaly(instant)) + self.apse()
    }

    /// How far a `point` of the conic is beyond the anomaly τ of this `exp_i_tau`, up to whole turns. A large step is understated.
    #[inline(always)]
    pub fn step_to(&self, point: &ConicPoint<T>, exp_i_tau: Complex<T>) -> T {
        // Z e^{iτ} has the argument τ − ϖ. So `turn` has the argument of the step, whose tangent stands for it up to 45°.
        let turn = point.exp_if * (self.toward_apse() * exp_i_tau).conj();
        turn.im / turn.re.max(turn.im.abs())
    }

    /// The motion at a `point` of the conic, which is a small `step` beyond the τ of its elements. The `frame` is that at the point.
    ///
    /// The conic osculates, so its r and τ are off only by the square of the step. Its R and κ are off by the step itself, and are mended.
    #[inline(always)]
    pub fn motion(
        &self,
        point: &ConicPoint<T>,
        frame: [T; 4],
        exp_i_tau: Complex<T>,
        step: T,
    ) -> PolarMotion<T> {
        let body = self.constants.body;
        let p = self.elements.p;
        let Complex { re: cos, im: sin } =
            exp_i_tau * Complex { re: step.squared().mul_add(-0.5, 1.0), im: step };
        let [radial, across] = turned_axes(frame, cos, sin);
        // The r is the conic's, since p/q would cancel far out.
        let over_r = 1.0 / point.r;
        let u = ZonalPerturbation::new(body, body.radius_km() / p, body.radius_km() * over_r, radial.z);

        // δκ/κ = −y u_q δτ. At a fixed r and K that gives δR = p κ u_q δτ/r², and Θ² = κ² (1 − 2u − 2y u_q δτ).
        let impulse = u.by_q * step;
        let y = self.kappa * point.p_r * body.mu_km3_s2().recip();
        let p_theta = self.kappa * y.mul_add(impulse, u.u).mul_add(-2.0, 1.0).sqrt();
        let p_r = (p * self.kappa * over_r.squared()).mul_add(impulse, point.p_r);
        PolarMotion { radial, across, r: point.r, p_r, p_theta, speed_across: p_theta * over_r }
    }
}

/// The axes x̂ and ŷ of the quaternion Q = `frame`, turned about its ẑ by the angle of this `cos` and `sin`.
#[inline(always)]
fn turned_axes<T: Real>([w, i, j, k]: [T; 4], cos: T, sin: T) -> [Vector<T>; 2] {
    // Q is a unit quaternion only to its rounding, so the first two columns of its matrix are divided by |Q|².
    let scale = 2.0 / (w.mul_add(w, i * i) + j.mul_add(j, k * k));
    let x_axis = Vector::new(
        j.mul_add(j, k * k).mul_add(-scale, 1.0),
        i.mul_add(j, w * k) * scale,
        i.mul_add(k, -(w * j)) * scale,
    );
    let y_axis = Vector::new(
        i.mul_add(j, -(w * k)) * scale,
        i.mul_add(i, k * k).mul_add(-scale, 1.0),
        j.mul_add(k, w * i) * scale,
    );
    [x_axis * cos + y_axis * sin, y_axis * cos + x_axis * -sin]
}

/// The motion at one instant, along the radius and across it.
pub(in crate::solver) struct PolarMotion<T> {
    /// The unit vector û along r.
    radial: Vector<T>,
    /// The unit vector t̂ across r, in the direction of the motion.
    across: Vector<T>,
    pub r: T,
    p_r: T,
    p_theta: T,
    /// Θ/r.
    speed_across: T,
}

impl<T: Real> PolarMotion<T> {
    /// The position r û and the velocity R û + (Θ/r) t̂.
    #[inline(always)]
    pub fn state(&self) -> Cartesian<T> {
        joined(self.radial * self.r, self.radial * self.p_r + self.across * self.speed_across)
    }
}

impl PolarMotion<f64> {
    /// The asymptote, if this motion is at infinity on an orbit with these `constants`.
    pub fn asymptote(&self, constants: &OrbitConstants) -> Option<Asymptote> {
        let [radial, across] = [self.radial, self.across].map(|unit| Vector3::from(unit.to_array()));
        let speed = (2.0 * constants.energy).sqrt();
        Asymptote::new(radial * self.p_r.signum(), speed, self.p_theta * radial.cross(&across))
    }
}

impl OsculatingConic<'_, f64> {
    /// The time at which the conic is at `tau`. Beyond an asymptote it is infinite.
    #[inline(always)]
    pub fn time_at(&self, tau: f64) -> f64 {
        let Self { constants, conic, .. } = self;
        let z = self.elements.z * exp_i(tau);
        let f = tau - self.apse();
        if !conic.is_ellipse && (z.re <= -1.0 || f.abs() >= PI) {
            return f64::INFINITY.copysign(f);
        }
        // Rounding must not take q below its value at apoapsis.
        let q = (1.0 + z.re).max(-conic.e_minus_one);
        let r = self.elements.p / q;
        let p_r = z.im * constants.body.mu_km3_s2() / self.kappa;
        let (_, m, point) = conic.locate(constants.body, r, p_r, f);
        // On a circle `locate` may count from another pericentre, but its M − f is the same.
        let m = if constants.time_element == TimeElement::Epoch { f + (m - point.f) } else { m };
        (m - self.mean_anomaly_shift() - constants.phase) / constants.n
    }
}
