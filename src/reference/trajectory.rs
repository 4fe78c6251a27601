//! An integrated arc, whichever equations and method made it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::dop853::Control;
use super::equations::{Deprit, Equations, MainProblem, ZonalProblem};
use super::rivals::Rival;
use super::{Error, IMPACT_RADII, Method, Path, TOLERANCES, closest_approach, dop853, taylor};
use crate::orbit::{self, Body, Intermediary, PolarNodal, State, finite};

/// A numerical solution that gives the state at any time of its span.
#[derive(Clone, Debug)]
pub struct Trajectory {
    radius_km: f64,
    span: RangeInclusive<f64>,
    path: Arc<dyn Path>,
}

fn control(tolerance: f64) -> Result<Control, Error> {
    if TOLERANCES.contains(&tolerance) {
        return Ok(Control::new(tolerance));
    }
    Err(orbit::Error::OutOfRange { name: "tolerance", value: tolerance, allowed: "from 1e-15 to 1e-3" }
        .into())
}

/// The shortest span that holds 0 and all `times`.
fn span(times: &[f64]) -> Result<RangeInclusive<f64>, Error> {
    times.iter().try_fold(0.0..=0.0, |span, &t| {
        Ok(finite("a time", t).map(|t| t.min(*span.start())..=t.max(*span.end()))?)
    })
}

impl Trajectory {
    /// Integrates the Main Problem from `start` at t = 0, far enough each way to reach all `times_s`.
    ///
    /// That is the field of J2 alone, whatever higher zonals the body has.
    ///
    /// # Errors
    /// If an argument is not valid, the arc passes below 0.9 of the body's radius, or the integration stalls.
    pub fn main_problem(body: &Body, start: &State, times_s: &[f64], method: Method) -> Result<Self, Error> {
        Self::zonal_problem(&body.cut_at(2), start, times_s, method)
    }

    /// The same with all of the body's zonals.
    ///
    /// # Errors
    /// As [`main_problem`](Self::main_problem).
    pub fn zonal_problem(body: &Body, start: &State, times_s: &[f64], method: Method) -> Result<Self, Error> {
        Self::with_nearest(body, start, times_s, method).map(|(trajectory, _)| trajectory)
    }

    /// As [`zonal_problem`](Self::zonal_problem), with the time and the state of the arc's point nearest
    /// to the centre. That is an end of the arc if periapsis is outside it.
    pub(crate) fn with_nearest(
        body: &Body,
        start: &State,
        times_s: &[f64],
        method: Method,
    ) -> Result<(Self, (f64, State)), Error> {
        let trajectory = match (method, body.degree()) {
            (Method::Dop853 { tolerance }, 2) => {
                Self::by_dop853(MainProblem::new(body), body, start, times_s, tolerance)
            }
            (Method::Dop853 { tolerance }, _) => {
                Self::by_dop853(ZonalProblem::new(body), body, start, times_s, tolerance)
            }
            (Method::Taylor, _) => {
                start.check()?;
                Self::by_taylor(&[taylor::Run { body, start, is_refined: false }], times_s).remove(0)
            }
        };
        trajectory?.clear_of_body()
    }

    /// The arc with its nearest point, unless that is an impact. The integrators look for one only where a step ends.
    pub(super) fn clear_of_body(self) -> Result<(Self, (f64, State)), Error> {
        let nearest = self.nearest()?;
        let radius_km = nearest.1.position_km.norm();
        if radius_km < IMPACT_RADII * self.radius_km {
            return Err(Error::Impact { radius_km });
        }
        Ok((self, nearest))
    }

    /// The same for Hamilton's equations of Deprit's intermediary, with Dop853 and no change of variables.
    ///
    /// # Errors
    /// If an argument is not valid, or the orbit falls into the centre.
    pub fn deprit(body: &Body, start: &State, times_s: &[f64], tolerance: f64) -> Result<Self, Error> {
        let control = control(tolerance)?;
        let (equations, y) = Deprit::new(body, &PolarNodal::from_cartesian(start)?);
        Self::new(body, span(times_s)?, |span| dop853::Path::new(equations, y, span, control))
    }

    /// The same for any `intermediary` of the family, in Cartesian coordinates. The velocity is its momentum.
    ///
    /// # Errors
    /// If an argument is not valid, or the orbit falls into the centre.
    pub fn intermediary(
        body: &Body,
        intermediary: Intermediary,
        start: &State,
        times_s: &[f64],
        tolerance: f64,
    ) -> Result<Self, Error> {
        Self::by_dop853(Rival::of_family(body, intermediary), body, start, times_s, tolerance)
    }

    /// The same for the motion in [Vinti's potential](State::vinti_energy_km2_s2).
    ///
    /// # Errors
    /// If an argument is not valid, J2 is negative, or the arc comes within Rₑ √J2 of the centre.
    pub fn vinti(body: &Body, start: &State, times_s: &[f64], tolerance: f64) -> Result<Self, Error> {
        if body.j2() < 0.0 {
            let allowed = "0 or more for Vinti's potential";
            return Err(orbit::Error::OutOfRange { name: "j2", value: body.j2(), allowed }.into());
        }
        let radius_km = body.radius_km() * body.j2().sqrt();
        let is_inside = |state: &State| state.position_km.norm() <= radius_km;
        match Self::by_dop853(Rival::vinti(body, radius_km), body, start, times_s, tolerance) {
            Ok(trajectory) if !is_inside(&trajectory.nearest()?.1) => Ok(trajectory),
            Ok(_) | Err(Error::Impact { .. }) => Err(Error::FocalCircle { radius_km }),
            Err(other) => Err(other),
        }
    }

    /// The same arc with shorter steps.
    pub(crate) fn refined(&self) -> Result<Self, Error> {
        Ok(Self { path: self.path.refined(&self.span)?, ..self.clone() })
    }

    fn new<P: Path + 'static>(
        body: &Body,
        span: RangeInclusive<f64>,
        path: impl FnOnce(&RangeInclusive<f64>) -> Result<P, Error>,
    ) -> Result<Self, Error> {
        Ok(Self { radius_km: body.radius_km(), path: Arc::new(path(&span)?), span })
    }

    fn by_dop853(
        equations: impl Equations<6>,
        body: &Body,
        start: &State,
        times: &[f64],
        tolerance: f64,
    ) -> Result<Self, Error> {
        let control = control(tolerance)?;
        start.check()?;
        Self::new(body, span(times)?, |span| {
            dop853::Path::new(equations, start.to_array().into(), span, control)
        })
    }

    /// The trajectory of each of the `runs`, which share the vector lanes.
    pub(super) fn by_taylor(runs: &[taylor::Run], times: &[f64]) -> Vec<Result<Self, Error>> {
        let span = match span(times) {
            Ok(span) => span,
            Err(error) => return vec![Err(error); runs.len()],
        };
        let trajectories = runs.iter().zip(taylor::Path::of_all(runs, &span)).map(|(run, path)| {
            run.start.check()?;
            Self::new(run.body, span.clone(), |_| path)
        });
        trajectories.collect()
    }

    /// The state at a time between 0 and the times that were asked for.
    ///
    /// # Errors
    /// If the time is outside that span.
    pub fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.precise_state_at(t_s).map(|(state, _)| state)
    }

    /// The states at many times, in any order.
    ///
    /// # Errors
    /// As [`state_at`](Self::state_at).
    pub fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        let mut states = Vec::with_capacity(times_s.len());
        for &t in times_s {
            states.push(self.state_at(t)?);
        }
        Ok(states)
    }

    /// The state, and the remainder that rounding it to `f64` left over (zero for Dop853).
    ///
    /// # Errors
    /// As [`state_at`](Self::state_at).
    pub fn precise_state_at(&self, t_s: f64) -> Result<(State, State), Error> {
        if !self.span.contains(&t_s) {
            return Err(Error::OutsideSpan { t_s });
        }
        self.path.state_at(t_s)
    }

    fn nearest(&self) -> Result<(f64, State), Error> {
        let mut points = self.path.nodes();
        let (first, last) = (*self.span.start(), *self.span.end());
        points.retain(|(t, _)| first < *t && *t < last);
        points.insert(0, (first, self.state_at(first)?));
        points.push((last, self.state_at(last)?));

        let inward = |state: &State| state.position_km.dot(&state.velocity_km_s) < 0.0;
        let radius = |point: &(f64, State)| point.1.position_km.norm();
        let ends = [points[0], points[points.len() - 1]];
        let mut nearest = ends[usize::from(radius(&ends[1]) < radius(&ends[0]))];
        for pair in points.windows(2).filter(|pair| inward(&pair[0].1) && !inward(&pair[1].1)) {
            let minimum = closest_approach(|t| self.state_at(t), pair[0].0, pair[1].0)?;
            nearest = minimum.filter(|minimum| radius(minimum) <= radius(&nearest)).unwrap_or(nearest);
        }
        Ok(nearest)
    }
}
