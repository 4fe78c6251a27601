//! An integrated arc, whichever equations and method made it.

use std::ops::RangeInclusive;

use super::dop853::Control;
use super::equations::{Deprit, MainProblem, ZonalProblem};
use super::rivals::Rival;
use super::{Error, IMPACT_RADII, Method, TOLERANCES, closest_approach, dop853, taylor};
use crate::orbit::{self, Body, Intermediary, PolarNodal, State, finite};

/// A numerical solution that gives the state at any time of its span.
#[derive(Clone, Debug)]
pub struct Trajectory {
    body: Body,
    start: State,
    span: RangeInclusive<f64>,
    path: Path,
}

#[derive(Clone, Copy, Debug)]
enum Scheme {
    Dop853(Control),
    Taylor { is_refined: bool },
    Deprit(Control),
    Rival(Rival, Control),
}

#[derive(Clone, Debug)]
enum Path {
    Dop853(dop853::Path<MainProblem, 6>),
    ZonalDop853(dop853::Path<ZonalProblem, 6>),
    Taylor(taylor::Path),
    Deprit(dop853::Path<Deprit, 4>),
    Rival(Rival, dop853::Path<Rival, 6>),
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
        let scheme = match method {
            Method::Dop853 { tolerance } => Scheme::Dop853(control(tolerance)?),
            Method::Taylor => Scheme::Taylor { is_refined: false },
        };
        Self::new(body, start, times_s, scheme)?.clear_of_body()
    }

    /// The arc with its nearest point, unless that is an impact. The integrators look for one only where a step ends.
    pub(super) fn clear_of_body(self) -> Result<(Self, (f64, State)), Error> {
        let nearest = self.nearest()?;
        let radius_km = nearest.1.position_km.norm();
        if radius_km < IMPACT_RADII * self.body.radius_km() {
            return Err(Error::Impact { radius_km });
        }
        Ok((self, nearest))
    }

    /// The same for Hamilton's equations of Deprit's intermediary, with Dop853 and no change of variables.
    ///
    /// # Errors
    /// If an argument is not valid, or the orbit falls into the centre.
    pub fn deprit(body: &Body, start: &State, times_s: &[f64], tolerance: f64) -> Result<Self, Error> {
        Self::new(body, start, times_s, Scheme::Deprit(control(tolerance)?))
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
        Self::new(
            body,
            start,
            times_s,
            Scheme::Rival(Rival::of_family(body, intermediary), control(tolerance)?),
        )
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
        let scheme = Scheme::Rival(Rival::vinti(body, radius_km), control(tolerance)?);
        match Self::new(body, start, times_s, scheme) {
            Ok(trajectory) if !is_inside(&trajectory.nearest()?.1) => Ok(trajectory),
            Ok(_) | Err(Error::Impact { .. }) => Err(Error::FocalCircle { radius_km }),
            Err(other) => Err(other),
        }
    }

    /// The same arc with shorter steps.
    pub(crate) fn refined(&self) -> Result<Self, Error> {
        let scheme = match &self.path {
            Path::Dop853(path) => Scheme::Dop853(path.refined()),
            Path::ZonalDop853(path) => Scheme::Dop853(path.refined()),
            Path::Taylor(_) => Scheme::Taylor { is_refined: true },
            Path::Deprit(path) => Scheme::Deprit(path.refined()),
            Path::Rival(equations, path) => Scheme::Rival(*equations, path.refined()),
        };
        Self::new(&self.body, &self.start, &[*self.span.start(), *self.span.end()], scheme)
    }

    fn new(body: &Body, start: &State, times: &[f64], scheme: Scheme) -> Result<Self, Error> {
        start.check()?;
        let span = span(times)?;
        let y = start.to_array().into();
        let path = match scheme {
            Scheme::Dop853(control) if body.degree() == 2 => {
                Path::Dop853(dop853::Path::new(MainProblem::new(body), y, &span, control)?)
            }
            Scheme::Dop853(control) => {
                Path::ZonalDop853(dop853::Path::new(ZonalProblem::new(body), y, &span, control)?)
            }
            Scheme::Taylor { is_refined } => {
                return Self::by_taylor(&[taylor::Run { body, start, is_refined }], times).remove(0);
            }
            Scheme::Deprit(control) => {
                let (equations, y) = Deprit::new(body, &PolarNodal::from_cartesian(start)?);
                Path::Deprit(dop853::Path::new(equations, y, &span, control)?)
            }
            Scheme::Rival(equations, control) => {
                Path::Rival(equations, dop853::Path::new(equations, y, &span, control)?)
            }
        };
        Ok(Self { body: *body, start: *start, span, path })
    }

    /// The trajectory of each of the `runs`, which share the vector lanes.
    pub(super) fn by_taylor(runs: &[taylor::Run], times: &[f64]) -> Vec<Result<Self, Error>> {
        let span = match span(times) {
            Ok(span) => span,
            Err(error) => return vec![Err(error); runs.len()],
        };
        let trajectories = runs.iter().zip(taylor::Path::of_all(runs, &span)).map(|(run, path)| {
            run.start.check()?;
            Ok(Self { body: *run.body, start: *run.start, span: span.clone(), path: Path::Taylor(path?) })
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
        Ok(match &self.path {
            Path::Dop853(path) => (path.state_at(t_s)?, State::default()),
            Path::ZonalDop853(path) => (path.state_at(t_s)?, State::default()),
            Path::Taylor(path) => path.state_at(t_s),
            Path::Deprit(path) => (path.state_at(t_s)?, State::default()),
            Path::Rival(_, path) => (path.state_at(t_s)?, State::default()),
        })
    }

    fn nearest(&self) -> Result<(f64, State), Error> {
        let mut points = match &self.path {
            Path::Dop853(path) => path.nodes(),
            Path::ZonalDop853(path) => path.nodes(),
            Path::Taylor(path) => path.nodes(),
            Path::Deprit(path) => path.nodes(),
            Path::Rival(_, path) => path.nodes(),
        };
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
