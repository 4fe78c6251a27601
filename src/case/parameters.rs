//! From the numbers of `[body]` and `[orbit]` to a body and an unbound state.

use super::keys::{Form, Key, higher_zonals};
use crate::frame::{Rotation, pole};
use crate::orbit::{self, AngularMomentum, Body, Elements, PolarNodal, State, b_plane_axes};
use crate::solver::{self, Jacobi};

/// A complete set of numbers for the body and one form of the orbit, each within its limits.
#[derive(Clone, Debug)]
pub(crate) struct Parameters {
    pub(super) form: Form,
    pub(super) numbers: Vec<(&'static Key, f64)>,
    /// The preset with all the zonals of its model, from which `degree` chooses.
    pub(super) model: Option<Body>,
    /// From the case's axes into the body's.
    pub(super) to_body: Rotation,
    /// Whether the Cartesian numbers are a file's row that has been turned into the case's axes, or carried to t = 0.
    pub(super) is_converted: bool,
}

/// Why the numbers together are no flyby.
#[derive(Debug)]
pub(crate) struct Fault {
    pub is_bound_orbit: bool,
    /// The keys to blame, the likeliest first.
    pub(super) keys: &'static [&'static str],
    pub(super) message: String,
}

/// The keys that set the energy, the angular momentum and the periapsis, in each form.
const ENERGY: &[&str] = &[
    "eccentricity",
    "v_infinity_km_s",
    "c3_km2_s2",
    "semi_major_axis_km",
    "vx_km_s",
    "p_r_km_s",
    "k0_km2_s2",
];
const MOMENTUM: &[&str] =
    &["semi_major_axis_km", "eccentricity", "vx_km_s", "p_nu_km2_s", "n0_km2_s", "b_t_km"];
pub(super) const SIZE: &[&str] =
    &["periapsis_km", "altitude_km", "semi_major_axis_km", "x_km", "p_theta_km2_s", "theta0_km2_s", "b_t_km"];

impl Fault {
    fn new(keys: &'static [&'static str], message: impl ToString) -> Self {
        Self { is_bound_orbit: false, keys, message: message.to_string() }
    }

    fn bound(hamiltonian: &str, energy: f64) -> Self {
        let message = format!(
            "the orbit is bound in {hamiltonian}: its energy is {energy:.4e} km²/s², but must be positive for a flyby"
        );
        Self { is_bound_orbit: true, keys: ENERGY, message }
    }
}

impl From<orbit::Error> for Fault {
    fn from(error: orbit::Error) -> Self {
        Self::new(
            if matches!(error, orbit::Error::BeyondAsymptote { .. }) {
                &["true_anomaly_deg"]
            } else {
                MOMENTUM
            },
            error,
        )
    }
}

impl From<solver::Error> for Fault {
    fn from(error: solver::Error) -> Self {
        match error {
            solver::Error::NotHyperbolic(energy) => Self::bound("the Hamiltonian of these variables", energy),
            solver::Error::Orbit(error) => error.into(),
            other => Self::new(SIZE, format!("these variables describe no orbit: {other}")),
        }
    }
}

impl Parameters {
    pub fn get(&self, name: &str) -> Option<f64> {
        self.numbers.iter().find(|(key, _)| key.name == name).map(|(_, value)| *value)
    }

    pub(super) fn set(&mut self, key: &'static Key, value: f64) {
        match self.numbers.iter_mut().find(|(known, _)| known.name == key.name) {
            Some(number) => number.1 = value,
            None => self.numbers.push((key, value)),
        }
    }

    /// Sets the six numbers of the Cartesian form.
    pub(super) fn set_state(&mut self, state: &State) {
        Form::Cartesian.keys().zip(state.to_array()).for_each(|(key, value)| self.set(key, value));
    }

    /// The `state` that these numbers resolve to, back in the case's axes. A Cartesian state keeps its every bit.
    pub fn in_case_axes(&self, state: &State) -> State {
        match self.form {
            Form::Cartesian => State::from_array(self.all(self.form)),
            _ => self.to_body.inverse().state(state),
        }
    }

    /// How far each component of the resolved `state` may be from that of the state in the case's axes, turned exactly.
    pub fn turn_rounding(&self, state: &State) -> State {
        let lost = self.to_body.rounding(&self.in_case_axes(state), state);
        let earlier = if self.is_converted { f64::EPSILON } else { 0.0 };
        State::new(
            lost.position_km.abs().add_scalar(earlier * state.position_km.norm()),
            lost.velocity_km_s.abs().add_scalar(earlier * state.velocity_km_s.norm()),
        )
    }

    /// The numbers of a form's first `N` keys, none of which is optional.
    fn all<const N: usize>(&self, form: Form) -> [f64; N] {
        let mut keys = form.keys();
        std::array::from_fn(|_| keys.next().and_then(|key| self.get(key.name)).unwrap_or(f64::NAN))
    }

    pub(super) fn body(&self) -> Result<Body, Fault> {
        let [mu, radius, j2] = self.all(Form::Body);
        let mut body = Body::new(mu, radius, j2)?;
        for (degree, key) in higher_zonals() {
            body = self.zonal(degree, key).map_or(Ok(body), |value| body.with_zonal(degree, value))?;
        }
        Ok(body)
    }

    /// The Jₙ of this `key`, if the body has one.
    ///
    /// `degree` chooses from a preset's model, to which the keys add. Without a preset it chooses from the keys.
    pub(super) fn zonal(&self, n: usize, key: &Key) -> Option<f64> {
        let is_chosen = self.get("degree").map(|degree| n as f64 <= degree);
        match self.model {
            Some(model) => self.get(key.name).or((is_chosen == Some(true)).then(|| model.zonal(n))),
            None => self.get(key.name).filter(|_| is_chosen != Some(false)),
        }
    }

    /// The body, and the osculating state at t = 0 in the body's axes.
    pub fn resolve(&self) -> Result<(Body, State), Fault> {
        let body = self.body()?;
        let state = self.state(&body)?;
        unbound(&body, &state).map(|()| (body, state))
    }

    /// That state, bound or not. The paper's variables are given in the body's axes.
    pub(super) fn state(&self, body: &Body) -> Result<State, Fault> {
        let state = match self.form {
            Form::Body | Form::Elements => self.on_conic(body, self.shape(body)?, Rotation::default())?,
            Form::BPlane => self.of_b_plane(body)?,
            Form::Cartesian => self.to_body.state(&State::from_array(self.all(self.form))),
            Form::PolarNodal => {
                let [r, theta, nu, radial, total, polar] = self.all(self.form);
                let state = PolarNodal {
                    radius_km: r,
                    argument_of_latitude_rad: theta.to_radians(),
                    node_rad: nu.to_radians(),
                    radial_velocity_km_s: radial,
                    momentum: AngularMomentum::new(total, polar)?,
                };
                state.to_cartesian()
            }
            Form::Jacobi => {
                let [q_k, q_theta, q_n, energy, total, polar] = self.all(self.form);
                let jacobi = Jacobi {
                    time_from_pericentre_s: q_k,
                    argument_of_pericentre_rad: q_theta.to_radians(),
                    node_rad: q_n.to_radians(),
                    energy_km2_s2: energy,
                    momentum: AngularMomentum::new(total, polar)?,
                };
                jacobi.to_polar_nodal(body)?.to_cartesian()
            }
        };
        state.check()?;
        Ok(state)
    }

    /// The periapsis distance and e − 1.
    fn shape(&self, body: &Body) -> Result<(f64, f64), Fault> {
        let axis = self.get("semi_major_axis_km").map(f64::abs);
        if axis.is_some_and(|axis| axis < 1e-12) {
            return Err(Fault::new(
                &["semi_major_axis_km"],
                "`semi_major_axis_km` must be at least 1e-12 in size, of either sign",
            ));
        }
        let e_minus_one = self.get("eccentricity").map(|e| e - 1.0);
        let given =
            self.get("periapsis_km").or(self.get("altitude_km").map(|altitude| body.radius_km() + altitude));
        let periapsis =
            given.or(axis.zip(e_minus_one).map(|(a, e_minus_one)| a * e_minus_one.abs())).unwrap_or(f64::NAN);
        if periapsis <= 0.0 {
            return Err(Fault::new(
                SIZE,
                format!("the periapsis is {periapsis} km from the centre, but must be above it"),
            ));
        }
        // e − 1 = q/a = q v∞²/μ,  C3 = v∞²
        let q_c3 = self.get("v_infinity_km_s").map(|speed| periapsis * speed * speed);
        let from_speed =
            q_c3.or(self.get("c3_km2_s2").map(|c3| periapsis * c3)).map(|q_c3| q_c3 / body.mu_km3_s2());
        Ok((periapsis, e_minus_one.or(from_speed).or(axis.map(|a| periapsis / a)).unwrap_or(f64::NAN)))
    }

    /// The state on the two-body hyperbola that comes in along S, and would miss the centre by B.
    fn of_b_plane(&self, body: &Body) -> Result<State, Fault> {
        let [speed, _, ra, dec, b_t, b_r] = self.all(Form::BPlane);
        let (a, b) = (body.mu_km3_s2() / (speed * speed), b_t.hypot(b_r));
        // q = B²/(a + √(a² + B²))
        let periapsis = b * b / (a + a.hypot(b));
        if !a.is_finite() {
            return Err(Fault::new(
                ENERGY,
                "`v_infinity_km_s` must be above 0 for the orbit to have a B-plane",
            ));
        } else if periapsis == 0.0 {
            return Err(Fault::new(SIZE, "`b_t_km` and `b_r_km` aim at the centre of the body"));
        }
        let s = pole::direction(ra, dec);
        let [t, r] = b_plane_axes(&s);
        let along_b = (b_t * t + b_r * r) / b;
        // Periapsis is along a S + B, and the angular momentum along B × S.
        let (out, normal) = ((a * s + b * along_b) / a.hypot(b), along_b.cross(&s));
        self.on_conic(
            body,
            (periapsis, periapsis / a),
            Rotation::into_axes([out, normal.cross(&out), normal]).inverse(),
        )
    }

    /// The state on a conic of this periapsis distance and e − 1, in the body's axes.
    ///
    /// The case's angles place it in some axes, and `to_case` leads from those into the case's.
    fn on_conic(
        &self,
        body: &Body,
        (periapsis, e_minus_one): (f64, f64),
        to_case: Rotation,
    ) -> Result<State, Fault> {
        let radians = |name| self.get(name).unwrap_or(0.0).to_radians();
        let in_body_axes = |state: PolarNodal| self.to_body.state(&to_case.state(&state.to_cartesian()));
        let elements = Elements {
            periapsis_km: periapsis,
            eccentricity: 1.0 + e_minus_one,
            inclination_rad: radians("inclination_deg"),
            node_rad: radians("node_deg"),
            argument_of_periapsis_rad: radians("argument_of_periapsis_deg"),
            true_anomaly_rad: radians("true_anomaly_deg"),
        };
        let state = elements.to_polar_nodal(body)?;
        let (time, mean_anomaly) =
            (self.get("time_from_periapsis_s").unwrap_or(0.0), radians("mean_anomaly_deg"));
        if time == 0.0 && mean_anomaly == 0.0 {
            return Ok(in_body_axes(state));
        }
        if e_minus_one <= 0.0 {
            unbound(body, &in_body_axes(state))?;
            let message =
                "a time or a mean anomaly needs an eccentricity above 1: give `true_anomaly_deg` instead";
            return Err(Fault::new(&["time_from_periapsis_s", "mean_anomaly_deg"], message));
        }
        // Without J2 the Jacobi variables are the classical elements.
        let two_body = body.spherical();
        let at_periapsis = Jacobi {
            time_from_pericentre_s: 0.0,
            argument_of_pericentre_rad: elements.argument_of_periapsis_rad,
            node_rad: elements.node_rad,
            energy_km2_s2: 0.5 * body.mu_km3_s2() * e_minus_one / periapsis,
            momentum: state.momentum,
        };
        let n = at_periapsis.hyperbola(&two_body)?.mean_motion_rad_s;
        Ok(in_body_axes(at_periapsis.after(time + mean_anomaly / n).to_polar_nodal(&two_body)?))
    }
}

fn unbound(body: &Body, state: &State) -> Result<(), Fault> {
    let energy = state.zonal_problem_energy_km2_s2(body);
    if !energy.is_finite() {
        return Err(Fault::new(SIZE, "the position is at the centre of the body"));
    }
    let problem = if body.degree() > 2 { "the zonal field" } else { "the Main Problem" };
    if energy > 0.0 { Ok(()) } else { Err(Fault::bound(problem, energy)) }
}
