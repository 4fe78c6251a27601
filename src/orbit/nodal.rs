//! Cartesian to polar-nodal and back, for scalars and vectors alike.

use super::real::{Phasor, Real};

/// x, y, z, vx, vy, vz.
pub(crate) type Cartesian<T> = [T; 6];

/// A polar-nodal state in the form that the arithmetic wants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nodal<T> {
    pub r: T,
    /// R = ṙ.
    pub radial: T,
    /// e^{iθ}.
    pub theta: Phasor<T>,
    /// e^{iν}.
    pub node: Phasor<T>,
    /// Θ.
    pub momentum: T,
    /// cos I.
    pub c: T,
    /// sin I, carried apart because √(1 − c²) destroys small inclinations.
    pub s: T,
}

impl<T: Real> Nodal<T> {
    #[inline(always)]
    pub fn from_cartesian(state: &Cartesian<T>) -> Self {
        let [x, y, z, vx, vy, vz] = *state;
        let [hx, hy, hz] = angular_momentum(state);
        let r = x.mul_add(x, y.mul_add(y, z * z)).sqrt();
        let equatorial2 = hx.mul_add(hx, hy * hy);
        let momentum = hz.mul_add(hz, equatorial2).sqrt();
        let equatorial = equatorial2.sqrt();
        let (c, s) = (hz / momentum, equatorial / momentum);
        // The node lies along ẑ × h. Where the squares underflow, the orbit counts as equatorial.
        let tiny = r.constant(1e-290);
        let node = Phasor {
            re: equatorial2.if_less(tiny, r.constant(1.0), -hy / equatorial),
            im: equatorial2.if_less(tiny, r.constant(0.0), hx / equatorial),
        };
        // r Θ s e^{iθ} = (ẑ × h) · r + i z Θ
        let length = equatorial2.if_less(tiny, r, r * equatorial);
        let theta = Phasor {
            re: equatorial2.if_less(tiny, x, y.mul_add(hx, -(x * hy))) / length,
            im: equatorial2.if_less(tiny, y.times_sign_of(hz), z * momentum) / length,
        };
        Self { r, radial: x.mul_add(vx, y.mul_add(vy, z * vz)) / r, theta, node, momentum, c, s }
    }

    #[inline(always)]
    pub fn to_cartesian(self) -> Cartesian<T> {
        // In the orbital plane, x along the node: position r e^{iθ}, velocity (R + iΘ/r) e^{iθ}.
        let [x, y, z] = self.to_space(Phasor { re: self.r * self.theta.re, im: self.r * self.theta.im });
        let [vx, vy, vz] = self.to_space(Phasor { re: self.radial, im: self.momentum / self.r } * self.theta);
        [x, y, z, vx, vy, vz]
    }

    #[inline(always)]
    fn to_space(self, planar: Phasor<T>) -> [T; 3] {
        let equatorial = Phasor { re: planar.re, im: planar.im * self.c } * self.node;
        [equatorial.re, equatorial.im, planar.im * self.s]
    }
}

impl Nodal<f64> {
    /// The same state in every lane of `like`.
    #[inline(always)]
    pub fn splat<T: Real>(&self, like: T) -> Nodal<T> {
        Nodal {
            r: like.constant(self.r),
            radial: like.constant(self.radial),
            theta: self.theta.splat(like),
            node: self.node.splat(like),
            momentum: like.constant(self.momentum),
            c: like.constant(self.c),
            s: like.constant(self.s),
        }
    }
}

/// r × v. Far from the body the two are almost parallel, so the products must be error-free.
#[inline(always)]
pub(crate) fn angular_momentum<T: Real>(state: &Cartesian<T>) -> [T; 3] {
    let [x, y, z, vx, vy, vz] = *state;
    [determinant(y, vz, z, vy), determinant(z, vx, x, vz), determinant(x, vy, y, vx)]
}

/// ab − cd to 1.5 ulp (Kahan's algorithm).
#[inline(always)]
fn determinant<T: Real>(a: T, b: T, c: T, d: T) -> T {
    let product = c * d;
    a.mul_add(b, -product) - c.mul_add(d, -product)
}

/// v²/2 − μ/r. Near e = 1 the terms cancel, so each carries its own rounding error.
#[inline(always)]
pub(crate) fn kepler_energy<T: Real>(mu: f64, state: &Cartesian<T>) -> T {
    let [x, y, z, vx, vy, vz] = *state;
    let (r2, r2_error) = sum_of_squares(x, y, z);
    let (v2, v2_error) = sum_of_squares(vx, vy, vz);
    let mu = x.constant(mu);
    let r = r2.sqrt();
    let inverse = r.recip();
    let r_error = ((-r).mul_add(r, r2) + r2_error) * inverse.times(0.5);
    let potential = mu * inverse;
    let potential_error = ((-potential).mul_add(r, mu) - potential * r_error) * inverse;
    (v2.times(0.5) - potential) + (v2_error.times(0.5) - potential_error)
}

/// x² + y² + z² and its rounding error.
#[inline(always)]
fn sum_of_squares<T: Real>(x: T, y: T, z: T) -> (T, T) {
    let (xx, yy, zz) = (x * x, y * y, z * z);
    let (partial, first) = two_sum(xx, yy);
    let (sum, second) = two_sum(partial, zz);
    (sum, (x.mul_add(x, -xx) + y.mul_add(y, -yy)) + (z.mul_add(z, -zz) + (first + second)))
}

/// a + b and its rounding error (Knuth).
#[inline(always)]
fn two_sum<T: Real>(a: T, b: T) -> (T, T) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
}
