//! From the numbers of `[body]` and `[orbit]` to a body and a state.

use super::fault::{Fault, SIZE};
use super::forms::need;
use super::keys::{Form, Key, Numbers, ZONAL, higher_zonals};
use super::kind::Kind;
use crate::frame::Rotation;
use crate::orbit::conic::Conics;
use crate::orbit::{Body, Keplerian, Phase, Shape, State};
use crate::text::rounded;

/// The numbers of the body and of one form of the orbit, each within its limits.
#[derive(Clone, Debug)]
pub(crate) struct Parameters {
    pub(super) form: Form,
    pub numbers: Numbers,
    /// All, if the case has `bound = true`.
    pub conics: Conics,
    /// The preset with all the zonals of its model, from which `degree` chooses.
    pub(super) model: Option<Body>,
    /// From the case's axes into the body's.
    pub(super) to_body: Rotation,
    /// Whether the Cartesian numbers are a file's row that has been turned into the case's axes, or carried to t = 0.
    pub(super) is_converted: bool,
}

/// What is to be solved, on the case's own orbit or in a cell.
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
    pub(super) fn body(&self) -> Result<Body, Fault> {
        let body = self.unscaled_body()?;
        let Some(scale) = self.numbers.zonal_scale else { return Ok(body) };
        (2..=body.degree()).try_fold(body, |scaled, n| {
            let value = body.zonal(n) * if n == 2 { scale } else { scale * scale };
            if !ZONAL.contains(&value) {
                let (value, most) = (rounded(value, 4), ZONAL.end());
                let message =
                    format!("`zonal_scale` makes J{n} = {value}, but a zonal must be within ±{most}");
                return Err(Fault::new(&["zonal_scale"], message));
            }
            Ok(scaled.with_zonal(n, value)?)
        })
    }

    /// With the zonals as they are typed.
    pub(super) fn unscaled_body(&self) -> Result<Body, Fault> {
        let Numbers { mu_km3_s2, radius_km, j2, .. } = self.numbers;
        let mut body = Body::new(need(mu_km3_s2)?, need(radius_km)?, need(j2)?)?;
        for (degree, key) in higher_zonals() {
            body = self.zonal(degree, key).map_or(Ok(body), |value| body.with_zonal(degree, value))?;
        }
        Ok(body)
    }

    /// The Jₙ of this `key`, if the body has one.
    ///
    /// `degree` chooses from a preset's model, to which the keys add. Without a preset it chooses from the keys.
    pub(super) fn zonal(&self, n: usize, key: &Key) -> Option<f64> {
        let is_chosen = self.numbers.degree.map(|degree| n as f64 <= degree);
        match self.model {
            Some(model) => self.numbers[key].or((is_chosen == Some(true)).then(|| model.zonal(n))),
            None => self.numbers[key].filter(|_| is_chosen != Some(false)),
        }
    }

    pub fn resolve(self) -> Result<Problem, Fault> {
        let body = self.body()?;
        let state = self.state(&body)?;
        Ok(Problem { kind: self.kind(&body, &state)?, parameters: self, body, state })
    }

    /// The state at t = 0 in the body's axes, of whatever kind its orbit is. The paper's variables are given in those axes.
    pub(super) fn state(&self, body: &Body) -> Result<State, Fault> {
        let Self { numbers, to_body, .. } = self;
        let state = match self.form {
            Form::Body | Form::Elements => self.of_elements(body, numbers.keplerian(self.conics)?)?,
            Form::BPlane => to_body.state(&numbers.b_plane()?.to_cartesian(body)?),
            Form::Cartesian => to_body.state(&need(numbers.cartesian())?),
            Form::PolarNodal => numbers.polar_nodal()?.to_cartesian(),
            Form::Jacobi => numbers.jacobi()?.state_on(self.conics, body)?.to_cartesian(),
        };
        state.check()?;
        Ok(state)
    }

    fn of_elements(&self, body: &Body, elements: Keplerian) -> Result<State, Fault> {
        let is_closed = matches!(
            elements.shape,
            Shape::Eccentricity(..=1.0)
                | Shape::VInfinityKmS(0.0)
                | Shape::C3Km2S2(..=0.0)
                | Shape::ApoapsisKm(_)
        );
        let is_timed = matches!(elements.phase, Phase::MeanAnomalyRad(value) | Phase::TimeFromPeriapsisS(value) if value != 0.0);
        if self.conics == Conics::Hyperbolas && is_closed && is_timed {
            // If the orbit is bound, that is the fault to tell.
            let at_periapsis = Keplerian { phase: Phase::TrueAnomalyRad(0.0), ..elements };
            self.kind(body, &self.of_elements(body, at_periapsis)?)?;
            return Err(Fault::new(
                &["time_from_periapsis_s", "mean_anomaly_deg"],
                "a time or a mean anomaly needs an eccentricity above 1: give `true_anomaly_deg` instead",
            ));
        }
        Ok(self.to_body.state(&elements.to_cartesian(body)?))
    }

    fn kind(&self, body: &Body, state: &State) -> Result<Kind, Fault> {
        let energy = state.zonal_problem_energy_km2_s2(body);
        if !energy.is_finite() {
            return Err(Fault::new(SIZE, "the position is at the centre of the body"));
        }
        let problem = if body.degree() > 2 { "the zonal field" } else { "the Main Problem" };
        Kind::of(body, state, self.conics).ok_or_else(|| Fault::bound(problem, energy))
    }
}

impl Problem {
    pub fn period_s(&self) -> Option<f64> {
        self.state.period_s(&self.body)
    }

    /// The state in the case's axes. One that was given so keeps its every bit.
    pub fn in_case_axes(&self) -> State {
        let Parameters { numbers, to_body, .. } = &self.parameters;
        numbers.cartesian().unwrap_or_else(|| to_body.inverse().state(&self.state))
    }

    /// How far each component of the state may be from that of the state in the case's axes, turned exactly.
    pub fn turn_rounding(&self) -> State {
        let Self { parameters, state, .. } = self;
        let lost = parameters.to_body.rounding(&self.in_case_axes(), state);
        let earlier = if parameters.is_converted { f64::EPSILON } else { 0.0 };
        State::new(
            lost.position_km.abs().add_scalar(earlier * state.position_km.norm()),
            lost.velocity_km_s.abs().add_scalar(earlier * state.velocity_km_s.norm()),
        )
    }
}
