//! From the numbers of `[body]` and `[orbit]` to a body and a state.

use std::sync::Arc;

use super::fault::{OrbitFault, SIZE_KEYS};
use super::forms::required;
use super::keys::{Form, Key, Numbers, ZONAL, higher_zonals};
use crate::case::kind::Kind;
use crate::frame::Rotation;
use crate::orbit::conic::Conics;
use crate::orbit::{Body, Keplerian, Phase, Shape, State};
use crate::text::rounded;

/// The numbers of the body and of one form of the orbit, each within its limits.
#[derive(Clone, Debug)]
pub(crate) struct Parameters {
    pub(in crate::case) form: Form,
    pub numbers: Numbers,
    /// The conics that are allowed: all of them if the case has `bound = true`.
    pub conics: Conics,
    /// The J2, J3, … from which `degree` chooses: those of `zonals`, of a file or of a preset.
    pub(in crate::case) model_zonals: Option<Arc<[f64]>>,
    /// The rotation from the case's axes into the body's.
    pub(in crate::case) to_body: Rotation,
    /// Whether the Cartesian numbers are a file's row that has been turned into the case's axes, or carried to t = 0.
    pub(in crate::case) is_converted: bool,
}

/// What is to be solved, on the nominal orbit or in a cell.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub parameters: Parameters,
    pub body: Body,
    /// The osculating state at t = 0, in the body's axes.
    pub state: State,
    pub kind: Kind,
}

impl Parameters {
    /// The body in use. A higher zonal counts as of order 2, so it takes the square of `zonal_scale`.
    pub(in crate::case) fn body(&self) -> Result<Body, OrbitFault> {
        let mut zonals = self.unscaled_zonals()?;
        let Some(scale) = self.numbers.zonal_scale else { return self.body_with(&zonals) };

        for (n, value) in (2..).zip(&mut zonals) {
            *value *= if n == 2 { scale } else { scale * scale };
            if !ZONAL.contains(value) {
                let value = rounded(*value, 4);
                let limit = ZONAL.end();
                let message =
                    format!("`zonal_scale` makes J{n} = {value}, but a zonal must be within ±{limit}");
                return Err(OrbitFault::new(&["zonal_scale"], message));
            }
        }
        self.body_with(&zonals)
    }

    /// The body with the zonals as they are typed, before `zonal_scale`.
    pub(in crate::case) fn unscaled_body(&self) -> Result<Body, OrbitFault> {
        self.body_with(&self.unscaled_zonals()?)
    }

    /// The body that has the case's μ and radius, and these `zonals`.
    fn body_with(&self, zonals: &[f64]) -> Result<Body, OrbitFault> {
        Ok(Body::from_zonals(required(self.numbers.mu_km3_s2)?, required(self.numbers.radius_km)?, zonals)?)
    }

    /// J2, J3, … as they are typed or chosen, before `zonal_scale`.
    fn unscaled_zonals(&self) -> Result<Vec<f64>, OrbitFault> {
        let last = self.numbers.last_zonal().max(self.numbers.degree.unwrap_or(2.0) as usize);
        let higher = higher_zonals().take(last - 2).map(|(n, key)| self.zonal(n, key).unwrap_or(0.0));
        Ok([required(self.numbers.j2)?].into_iter().chain(higher).collect())
    }

    /// The Jₙ of this `key`, if the body has one.
    ///
    /// `degree` chooses from a model's zonals, to which the keys add. Without a model it chooses from the keys.
    pub(in crate::case) fn zonal(&self, n: usize, key: &Key) -> Option<f64> {
        let stated = self.numbers[key];
        match (&self.model_zonals, self.numbers.degree) {
            (Some(_), Some(degree)) if n as f64 <= degree => {
                Some(self.stated_or_of_model(key).unwrap_or(0.0))
            }
            (None, Some(degree)) if n as f64 > degree => None,
            _ => stated,
        }
    }

    /// The number of this `key`. A zonal that has none takes the model's, whatever `degree` says.
    pub(in crate::case) fn stated_or_of_model(&self, key: &Key) -> Option<f64> {
        self.numbers[key].or_else(|| self.model_zonals.as_ref()?.get(key.zonal_degree()? - 2).copied())
    }

    /// The body, the state and the kind of orbit that these numbers give.
    pub fn resolve(self) -> Result<Problem, OrbitFault> {
        let body = self.body()?;
        let state = self.state(&body)?;
        let kind = self.kind(&body, &state)?;
        Ok(Problem { parameters: self, body, state, kind })
    }

    /// The state at t = 0 in the body's axes, of whatever kind its orbit is. The paper's variables are given in those axes.
    pub(in crate::case) fn state(&self, body: &Body) -> Result<State, OrbitFault> {
        let Self { numbers, to_body, .. } = self;
        let state = match self.form {
            Form::Body | Form::Elements => self.state_of_elements(body, numbers.keplerian(self.conics)?)?,
            Form::BPlane => to_body.rotate_state(&numbers.b_plane()?.to_cartesian(body)?),
            Form::Cartesian => to_body.rotate_state(&required(numbers.cartesian())?),
            Form::PolarNodal => numbers.polar_nodal()?.to_cartesian(),
            Form::Jacobi => numbers.jacobi()?.polar_nodal_on(body, self.conics)?.to_cartesian(),
        };
        state.check()?;
        Ok(state)
    }

    /// The state that the `elements` give, in the body's axes.
    fn state_of_elements(&self, body: &Body, elements: Keplerian) -> Result<State, OrbitFault> {
        let is_closed = matches!(
            elements.shape,
            Shape::Eccentricity(..=1.0)
                | Shape::VInfinityKmS(0.0)
                | Shape::C3Km2S2(..=0.0)
                | Shape::ApoapsisKm(_)
        );
        let is_timed = match elements.phase {
            Phase::MeanAnomalyRad(value) | Phase::TimeFromPeriapsisS(value) => value != 0.0,
            _ => false,
        };
        if self.conics == Conics::Hyperbolas && is_closed && is_timed {
            // If the orbit is bound, that is the fault to tell.
            let at_periapsis = Keplerian { phase: Phase::TrueAnomalyRad(0.0), ..elements };
            self.kind(body, &self.state_of_elements(body, at_periapsis)?)?;
            return Err(OrbitFault::new(
                &["time_from_periapsis_s", "mean_anomaly_deg"],
                "a time or a mean anomaly needs an eccentricity above 1: give `true_anomaly_deg` instead",
            ));
        }
        Ok(self.to_body.rotate_state(&elements.to_cartesian(body)?))
    }

    /// The kind of the orbit through `state`, if the case allows it.
    fn kind(&self, body: &Body, state: &State) -> Result<Kind, OrbitFault> {
        let energy = state.zonal_problem_energy_km2_s2(body);
        if !energy.is_finite() {
            return Err(OrbitFault::new(SIZE_KEYS, "the position is at the centre of the body"));
        }
        let hamiltonian = if body.degree() > 2 { "the zonal field" } else { "the Main Problem" };
        Kind::of(body, state, self.conics).ok_or_else(|| OrbitFault::bound_orbit(hamiltonian, energy))
    }
}

impl Problem {
    /// The period, if the orbit is bound.
    pub fn period_s(&self) -> Option<f64> {
        self.state.period_s(&self.body)
    }

    /// The state in the case's axes. One that was given so keeps its every bit.
    pub fn in_case_axes(&self) -> State {
        let Parameters { numbers, to_body, .. } = &self.parameters;
        numbers.cartesian().unwrap_or_else(|| to_body.inverse().rotate_state(&self.state))
    }

    /// How far each component of the state may be from that of the state in the case's axes, turned exactly.
    pub fn turn_rounding(&self) -> State {
        let Self { parameters, state, .. } = self;
        let lost = parameters.to_body.rounding(&self.in_case_axes(), state);
        let of_conversion = if parameters.is_converted { f64::EPSILON } else { 0.0 };
        State::new(
            lost.position_km.abs().add_scalar(of_conversion * state.position_km.norm()),
            lost.velocity_km_s.abs().add_scalar(of_conversion * state.velocity_km_s.norm()),
        )
    }
}
