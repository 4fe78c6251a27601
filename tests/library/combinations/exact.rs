//! Another program, in 31 digits. Its axes, its conics and its integrator share no code with the crate.

use nalgebra::{Matrix3, Vector3};
use oblate::orbit::{Body, State};
use qd::Quad;

pub type Vector = Vector3<Quad>;
pub type Matrix = Matrix3<Quad>;

pub fn q(value: f64) -> Quad {
    value.into()
}

pub fn radians(degrees: f64) -> Quad {
    q(degrees) * Quad::PI / q(180.0)
}

pub fn norm(vector: &Vector) -> Quad {
    vector.dot(vector).sqrt()
}

pub fn unit(vector: Vector) -> Vector {
    vector / norm(&vector)
}

/// From the series of a 64th of the angle, doubled six times.
pub fn cos_sin(angle: Quad) -> (Quad, Quad) {
    let (mut sums, mut term) = ([Quad::ZERO; 4], Quad::ONE);
    for power in 0..24 {
        sums[power % 4] += term;
        term = term * angle / q(64.0 * (power + 1) as f64);
    }
    (0..6).fold((sums[0] - sums[2], sums[1] - sums[3]), |(c, s), _| (c * c - s * s, q(2.0) * c * s))
}

pub fn direction(ra_deg: f64, dec_deg: f64) -> Vector {
    let ((cos_ra, sin_ra), (cos_dec, sin_dec)) = (cos_sin(radians(ra_deg)), cos_sin(radians(dec_deg)));
    Vector::new(cos_dec * cos_ra, cos_dec * sin_ra, sin_dec)
}

/// Into the axes that are turned by this `angle` about this `axis`.
pub fn about(axis: usize, angle: Quad) -> Matrix {
    let ((cos, sin), (i, j), mut matrix) =
        (cos_sin(angle), ((axis + 1) % 3, (axis + 2) % 3), Matrix::identity());
    (matrix[(i, i)], matrix[(i, j)], matrix[(j, i)], matrix[(j, j)]) = (cos, sin, -sin, cos);
    matrix
}

/// From ICRF into the named axes. The angles of the frame bias are those of the IERS Conventions (2003).
pub fn from_icrf(axes: &str, pole: Vector) -> Matrix {
    let micro_arcseconds = |count: f64| radians(count) / q(3600e6);
    let obliquity = micro_arcseconds(84_381_448e3);
    match axes {
        "icrf" => Matrix::identity(),
        "ecliptic" => about(0, obliquity),
        "eme2000" => {
            about(0, micro_arcseconds(6819.2))
                * about(1, micro_arcseconds(-41_775.0) * cos_sin(obliquity).1)
                * about(2, micro_arcseconds(-14_600.0))
        }
        _ => {
            let x = if pole == Vector::z() { Vector::x() } else { unit(Vector::z().cross(&pole)) };
            Matrix::from_columns(&[x, pole.cross(&x), pole]).transpose()
        }
    }
}

/// A position and a velocity.
#[derive(Clone, Copy, Debug)]
pub struct Exact(pub Vector, pub Vector);

impl Exact {
    pub fn of(state: &State) -> Self {
        Self(state.position_km.map(q), state.velocity_km_s.map(q))
    }

    pub fn rounded(&self) -> State {
        State::new(self.0.map(|x| x.0 + x.1), self.1.map(|x| x.0 + x.1))
    }

    pub fn turned(&self, matrix: Matrix) -> Self {
        Self(matrix * self.0, matrix * self.1)
    }

    /// On a conic whose periapsis is along x, at the true anomaly `f`.
    pub fn at_anomaly(mu: Quad, periapsis: Quad, e: Quad, f: Quad) -> Self {
        let ((cos, sin), p) = (cos_sin(f), periapsis * (q(1.0) + e));
        Self(
            Vector::new(cos, sin, q(0.0)) * (p / (q(1.0) + e * cos)),
            Vector::new(-sin, e + cos, q(0.0)) * (mu / p).sqrt(),
        )
    }

    /// The same at a time from periapsis, by Newton's method on e sinh F − F = n t, or on E − e sin E = n t.
    pub fn at_time(mu: Quad, periapsis: Quad, e: Quad, t: f64) -> Self {
        if e.0 < 1.0 {
            let a = periapsis / (q(1.0) - e);
            let (n, b) = ((mu / (a * a * a)).sqrt(), a * (q(1.0) - e * e).sqrt());
            let m = n * q(t) - Quad::PI * q(2.0 * (n.0 * t / std::f64::consts::TAU).floor());
            let newton = |x: Quad, _| x - (x - e * cos_sin(x).1 - m) / (q(1.0) - e * cos_sin(x).0);
            let (cos, sin) = cos_sin((0..30).fold(Quad::PI, newton));
            let velocity = Vector::new(-a * sin, b * cos, q(0.0)) * (n / (q(1.0) - e * cos));
            return Self(Vector::new(a * (cos - e), b * sin, q(0.0)), velocity);
        }
        let a = periapsis / (e - q(1.0));
        let (n, b) = ((mu / (a * a * a)).sqrt(), a * (e * e - q(1.0)).sqrt());
        let cosh_sinh = |x: Quad| ((x.exp() + (-x).exp()) * q(0.5), (x.exp() - (-x).exp()) * q(0.5));
        let newton = |x: Quad, _| x - (e * cosh_sinh(x).1 - x - n * q(t)) / (e * cosh_sinh(x).0 - q(1.0));
        let (cosh, sinh) = cosh_sinh((0..30).fold(q((n.0 * t / (e.0 - 1.0)).asinh()), newton));
        Self(
            Vector::new(a * (e - cosh), b * sinh, q(0.0)),
            Vector::new(-a * sinh, b * cosh, q(0.0)) * (n / (e * cosh - q(1.0))),
        )
    }
}

/// A zonal field about any pole.
pub struct Field {
    pub body: Body,
    pub pole: Vector,
}

impl Field {
    /// μ/r² (−u + Σ Jₙ (Rₑ/r)ⁿ (P′ₙ₊₁(s) u − P′ₙ(s) pole)), where u is along r and s = u · pole.
    fn acceleration(&self, position: Vector) -> Vector {
        let inverse = norm(&position).recip();
        let (u, ratio) = (position * inverse, q(self.body.radius_km()) * inverse);
        let s = u.dot(&self.pole);
        let (mut slopes, mut power, mut radial, mut polar) = ([q(1.0), q(3.0) * s], ratio, q(-1.0), q(0.0));
        for n in 2..=self.body.degree() {
            let degree = n as f64;
            slopes = [
                slopes[1],
                (q(2.0 * degree + 1.0) * s * slopes[1] - q(degree + 1.0) * slopes[0]) / q(degree),
            ];
            power *= ratio;
            radial += q(self.body.zonal(n)) * power * slopes[1];
            polar -= q(self.body.zonal(n)) * power * slopes[0];
        }
        (u * radial + self.pole * polar) * (q(self.body.mu_km3_s2()) * inverse * inverse)
    }

    /// One step of order 16: leapfrog with 1 to 8 substeps, extrapolated to none.
    fn step(&self, start: Exact, length: Quad) -> Exact {
        let mut table = Vec::<Exact>::new();
        for count in 1..=8 {
            let (h, Exact(mut r, mut v)) = (length / q(count as f64), start);
            for _ in 0..count {
                r += v * (h * q(0.5));
                v += self.acceleration(r) * h;
                r += v * (h * q(0.5));
            }
            table.push(Exact(r, v));
            for row in (1..count).rev() {
                let weight = q((row * row) as f64) / q((count * count - row * row) as f64);
                let (fine, coarse) = (table[row], table[row - 1]);
                table[row - 1] =
                    Exact(fine.0 + (fine.0 - coarse.0) * weight, fine.1 + (fine.1 - coarse.1) * weight);
            }
        }
        table[0]
    }

    /// The states at the rising `times`, from `start` at t = 0.
    pub fn fly(&self, start: Exact, times: &[Quad]) -> Vec<Exact> {
        let (mut now, mut state) = (q(0.0), start);
        let to = |&t: &Quad| {
            loop {
                let (left, longest) = (t - now, 0.1 * norm(&state.0).0 / norm(&state.1).0);
                let is_last = left.0.abs() <= longest;
                let length = if is_last { left } else { q(longest.copysign(left.0)) };
                (now, state) = (now + length, self.step(state, length));
                if is_last {
                    return state;
                }
            }
        };
        times.iter().map(to).collect()
    }
}

#[test]
fn this_program_meets_the_reference_data() {
    for flyby in crate::support::zonal() {
        let field = Field { body: flyby.body(), pole: Vector::z() };
        let states =
            field.fly(Exact::of(&flyby.start()), &flyby.times_s.iter().copied().map(q).collect::<Vec<_>>());
        let split = |Exact(r, v): &Exact| {
            (State::new(r.map(|x| x.0), v.map(|x| x.0)), State::new(r.map(|x| x.1), v.map(|x| x.1)))
        };
        let [error, _] = flyby.precise_errors("zonal-problem", &states.iter().map(split).collect::<Vec<_>>());
        assert!(error < 1e-18 * flyby.largest(0), "{}: {:e}", flyby.name, error / flyby.largest(0));
    }
}
