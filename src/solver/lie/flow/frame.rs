//! Moves a polar-nodal state along the flow of a generator, forward or backward. Vectors here are in the orbital frame.

use super::FrameFlow;
use super::rate::{FrameChange, FramePoint};
use crate::arithmetic::{Complex, Dispatch, Real, Vector};
use crate::orbit::Body;
use crate::orbit::nodal::{EQUATORIAL, Nodal};
use crate::solver::lie::workspace::Workspace;

impl<T: Real> FramePoint<T> {
    /// The point of a polar-nodal state.
    #[inline(always)]
    fn new(&Nodal { r, theta, p_r, p_theta, c, s, .. }: &Nodal<T>) -> Self {
        Self { r, p_r, p_theta, pole: Vector::new(s * theta.im, s * theta.re, c) }
    }

    /// The point after a change.
    #[inline(always)]
    fn after(&self, &FrameChange { planar, turn }: &FrameChange<T>) -> Self {
        // The pole is fixed in space, so in the frame it turns the other way.
        let pole = rotated(-turn, self.pole);
        Self {
            r: self.r + planar.r,
            p_r: self.p_r + planar.p_r,
            p_theta: self.p_theta + planar.p_theta,
            pole,
        }
    }
}

impl<T: Dispatch> FrameChange<T> {
    /// The flow of `sign` · V from `state`.
    #[inline(always)]
    pub fn new(
        flow: &FrameFlow,
        body: &Body,
        sign: f64,
        state: &Nodal<T>,
        workspace: &mut Workspace<T>,
    ) -> Self {
        let start = FramePoint::new(state);
        let Some(leading) = &flow.leading else {
            return start.euler_step(&flow.generator, body, sign, workspace);
        };
        let half_step = start.euler_step(leading, body, 0.5 * sign, workspace);
        let whole_step = start.after(&half_step).euler_step(&flow.generator, body, sign, workspace);
        // The whole step's rotation vector is in the midpoint's frame, and is needed in the start's.
        Self { turn: rotated(half_step.turn, whole_step.turn), ..whole_step }
    }

    /// The state after this change. Its r is NaN where the new r or Θ would not be positive.
    #[inline(always)]
    pub fn applied_to(&self, state: &Nodal<T>) -> Nodal<T> {
        let FramePoint { r, p_r, p_theta, pole: Vector { x: xi, y: chi, z: c } } =
            FramePoint::new(state).after(self);
        // s e^{iθ} = χ + iξ. On the equator any θ will do, since ν is found from it.
        let s2 = xi.mul_add(xi, chi * chi);
        let s = s2.sqrt();
        let theta = Complex {
            re: s2.if_less(EQUATORIAL, state.theta.re, chi / s),
            im: s2.if_less(EQUATORIAL, state.theta.im, xi / s),
        };
        // The new node lies θ behind the new û. Take it to the old frame, then to the old orbital plane with x
        // along the old node, and from there to the equator.
        let node = rotated(self.turn, Vector::new(theta.re, -theta.im, s.constant(0.0)));
        let in_plane = Complex { re: node.x, im: node.y } * state.theta;
        let nu = state.nu * Complex { re: in_plane.re, im: in_plane.im * state.c - node.z * state.s };

        let r_if_p_theta_is_positive = (-p_theta).if_less(0.0, r, f64::NAN);
        let r = (-r).if_less(0.0, r_if_p_theta_is_positive, f64::NAN);
        Nodal { r, theta, nu, p_r, p_theta, c, s }
    }
}

/// Cayley's rotation of a by ω, which is a + (ω × a + ω × (ω × a)/2)/(1 + ω²/4).
///
/// It keeps lengths, and needs no sine. Its angle is short by ω³/12, which is of order 6 in J2.
#[inline(always)]
fn rotated<T: Real>(omega: Vector<T>, a: Vector<T>) -> Vector<T> {
    let scale = 1.0 / (1.0 + 0.25 * (omega.x.squared() + omega.y.squared() + omega.z.squared()));
    let once = omega.cross(a);
    let twice = omega.cross(once);
    a + (once + twice * scale.constant(0.5)) * scale
}
