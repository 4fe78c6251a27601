//! The search for the minimum, by the method of Gauss and Newton.
//!
//! A theory that is half a revolution off would lead that method astray. So it is first fitted to the times nearest
//! to the start, as far as it still follows the positions, and the arc is then lengthened.

use super::chart::Offset;
use super::linear::{DifferenceSteps, Leverage, Linearization, NewtonStep};
use super::objective::{Objective, Trial, unless_refused};
use crate::catalogue::as_refusal;
use crate::orbit::State;
use crate::reference::{Method, Trajectory};
use crate::solver::Error;
use crate::text::{counted, rounded};

/// A theory follows the positions until it is this share of the radius from one.
const FOLLOWING_SHARE: f64 = 0.05;

/// A fitted theory that is still this share of the radius off, as a root mean square, has no useful minimum.
const STRAYING_SHARE: f64 = 0.1;

/// A part of the arc is fitted with at least so many positions.
const FEWEST_IN_PART: usize = 8;

/// The search ends when the next step would move the positions by this share of their errors.
const FINE: f64 = 1e-5;

/// A part of the arc needs no more than this in place of [`FINE`].
const ROUGH: f64 = 0.1;

/// A search that can go no further has still found the minimum, if the next step is under this share of the errors.
const CLOSE_ENOUGH: f64 = 0.01;

/// A step under this share of the radius is linear. If it does not help, the theory's own noise has been reached.
const LINEAR_SHARE: f64 = 1e-6;

/// How often the derivatives are taken again. Each time costs twelve ephemerides.
const MOST_RENEWALS: usize = 4;

/// How many steps are tried with one set of derivatives.
const MOST_STEPS: usize = 6;

/// The best start, with what is known of how well it is fixed.
pub(crate) struct Minimum {
    pub start: State,
    /// The theory's states from there, at the objective's times.
    pub states: Vec<State>,
    pub rms_km: f64,
    /// How far the positions may be from those at the exact minimum, as a root mean square.
    pub floor_km: f64,
    linear: Linearization,
}

impl Minimum {
    /// How much an uncertainty of the fitted positions grows at each of any `times_s`.
    pub fn leverages(&self, objective: &Objective, times_s: &[f64]) -> Result<Vec<Leverage>, Error> {
        self.linear.leverages(objective, times_s)
    }
}

/// Finds the start that meets the `objective` best, beginning at the `guess`.
pub(crate) fn minimize(objective: &Objective, guess: &State) -> Result<Minimum, Error> {
    if objective.count() < 2 {
        return Err(undetermined(objective));
    }
    let first = objective.trial(guess)?;
    let mut steps = DifferenceSteps::new();
    let near = approach(objective, first.clone(), &mut steps)?;
    let mut found = descend(objective, near, FINE, &mut steps)?.ok_or_else(|| undetermined(objective))?;

    // In the theory's noise, a step toward the minimum can raise the errors.
    if found.trial.rms_km > first.rms_km {
        found = Foothold::new(objective, first, &mut steps)?.ok_or_else(|| undetermined(objective))?;
    }
    check_straying(objective, &found.trial)?;
    let Foothold { trial, linear, step } = found;
    if step.rms_km > CLOSE_ENOUGH * trial.rms_km && !is_linear(objective, &step) {
        let rms = rounded(trial.rms_km, 3);
        return Err(Error::NotFitted(format!(
            "the search finds no minimum, and stops at an RMS of {rms} km"
        )));
    }

    // Large errors make each step fall short. Twice the next one covers all later ones, if each is half the last or less.
    let floor_km = 2.0 * step.rms_km;
    Ok(Minimum { start: trial.start, states: trial.states, rms_km: trial.rms_km, floor_km, linear })
}

/// The error for an objective with too few positions, or with positions that some change of the start does not move.
fn undetermined(objective: &Objective) -> Error {
    let samples = counted(objective.count(), "sample");
    Error::NotFitted(format!("the window, with its {samples}, cannot fix six numbers"))
}

/// Fails if even this fitted `trial` is far from the positions.
fn check_straying(objective: &Objective, trial: &Trial) -> Result<(), Error> {
    if objective.rms_share(trial.residuals_km.as_slice()) <= STRAYING_SHARE {
        return Ok(());
    }
    let cause = "the search finds no useful minimum, since the error stays above a tenth of the radius";
    Err(Error::NotFitted(cause.into()))
}

fn is_linear(objective: &Objective, step: &NewtonStep) -> bool {
    step.rms_km < LINEAR_SHARE * objective.rms_radius_km()
}

/// Fits ever longer parts of the arc, beginning with this `trial` of the whole. Returns one from which the whole can be fitted.
fn approach(objective: &Objective, trial: Trial, steps: &mut DifferenceSteps) -> Result<Trial, Error> {
    let Some(lost_s) = first_lost_s(objective, &trial) else { return Ok(trial) };
    let outward_s = outward_times_s(objective);
    let end_of_first_part_s = outward_s[FEWEST_IN_PART.min(outward_s.len()) - 1];
    let mut nearer = None;
    if lost_s <= end_of_first_part_s.abs() {
        nearer = unless_refused(lead_in(objective, &trial.start, end_of_first_part_s))?;
    }
    lengthen(objective, nearer.unwrap_or(trial), steps)
}

/// The objective's times, from the nearest to the start to the farthest.
fn outward_times_s(objective: &Objective) -> Vec<f64> {
    let mut times_s = objective.times_s.clone();
    times_s.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    times_s
}

/// How long before or after the start the `trial` first fails to follow the positions, if it does.
fn first_lost_s(objective: &Objective, trial: &Trial) -> Option<f64> {
    let shares = objective.squared_shares(trial.residuals_km.as_slice());
    let lost = objective.times_s.iter().zip(shares).filter(|(_, share2)| *share2 > FOLLOWING_SHARE.powi(2));
    lost.map(|(t, _)| t.abs()).min_by(f64::total_cmp)
}

/// A trial for a theory that is lost before it reaches the first few positions, which end at `end_s`.
///
/// The integrated orbit through the `guess` stands in for the positions that are missing on the way there.
fn lead_in(objective: &Objective, guess: &State, end_s: f64) -> Result<Trial, Error> {
    // Four times in each doubling of the arc, over sixteen doublings.
    let times_s: Vec<_> = (-64..=0).map(|step| end_s * (f64::from(step) / 4.0).exp2()).collect();
    let states =
        Trajectory::zonal_problem(objective.body, guess, &times_s, Method::Dop853 { tolerance: 1e-12 })
            .and_then(|trajectory| trajectory.states_at(&times_s))
            .map_err(as_refusal)?;
    let on_the_way =
        objective.with_positions(times_s, states.iter().map(|state| state.position_km).collect());

    let mut steps = DifferenceSteps::new();
    let near = lengthen(&on_the_way, on_the_way.trial(guess)?, &mut steps)?;
    let start = fit_part(&on_the_way, &near.start, &mut steps)?;
    objective.trial(&start)
}

/// Fits the part of the arc that the `trial` follows, and so on, until it follows the whole or the part is the whole.
///
/// Each part is at least twice as long as the last.
fn lengthen(objective: &Objective, mut trial: Trial, steps: &mut DifferenceSteps) -> Result<Trial, Error> {
    let distances_s: Vec<_> = outward_times_s(objective).into_iter().map(f64::abs).collect();
    let mut least_count = FEWEST_IN_PART;
    while let Some(lost_s) = first_lost_s(objective, &trial) {
        let followed = distances_s.partition_point(|distance| *distance < lost_s);
        let count = followed.max(least_count);
        if count >= objective.count() {
            break;
        }
        let reach_s = distances_s[count - 1];
        let start = fit_part(&objective.within(reach_s), &trial.start, steps)?;
        // A short part can suggest a start that the theory does not serve on the whole arc.
        if let Some(nearer) = unless_refused(objective.trial(&start))? {
            trial = nearer;
        }
        least_count = distances_s.partition_point(|distance| *distance <= 2.0 * reach_s).max(count + 1);
    }
    Ok(trial)
}

/// Roughly the best start for a `part` of the arc. It is the `guess` if that part cannot fix six numbers.
fn fit_part(part: &Objective, guess: &State, steps: &mut DifferenceSteps) -> Result<State, Error> {
    let Some(found) = descend(part, part.trial(guess)?, ROUGH, steps)? else { return Ok(*guess) };
    check_straying(part, &found.trial)?;
    Ok(found.trial.start)
}

/// A trial, with the derivatives at its start and the step that they suggest.
struct Foothold {
    trial: Trial,
    linear: Linearization,
    step: NewtonStep,
}

impl Foothold {
    /// `None` if the positions cannot fix six numbers.
    fn new(objective: &Objective, trial: Trial, steps: &mut DifferenceSteps) -> Result<Option<Self>, Error> {
        let Some(linear) = Linearization::new(objective, &trial.start, steps)? else { return Ok(None) };
        let step = linear.step(&trial);
        Ok(Some(Self { trial, linear, step }))
    }

    /// Takes steps with these derivatives for as long as that pays. `None` if no step helps.
    fn advance(&self, objective: &Objective, tolerance: f64) -> Result<Option<Trial>, Error> {
        let mut best: Option<Trial> = None;
        let mut offset = Offset::zeros();
        let mut step = self.step;
        let mut share_of_step = 1.0;
        for _ in 0..MOST_STEPS {
            let tried_offset = offset + share_of_step * step.offset;
            let tried = unless_refused(objective.trial(&self.linear.start_at(&tried_offset)))?;
            let may_be_noise = is_linear(objective, &step);

            if let Some(tried) = tried {
                // Near the minimum the RMS is flat. The size of the next step shows progress far more sharply.
                let next = self.linear.step(&tried);
                if next.rms_km <= tolerance * tried.rms_km {
                    return Ok(Some(tried));
                }
                if next.rms_km < 0.5 * step.rms_km {
                    best = Some(tried);
                    offset = tried_offset;
                    step = next;
                    share_of_step = 1.0;
                    continue;
                }
                if !may_be_noise && tried.rms_km < best.as_ref().unwrap_or(&self.trial).rms_km {
                    return Ok(Some(tried));
                }
            }
            if may_be_noise || best.is_some() {
                break;
            }
            share_of_step *= 0.25;
        }
        Ok(best)
    }
}

/// Steps from a `trial` until the next step is this `tolerance` of the errors, or no step helps.
///
/// It always ends with fresh derivatives, so the last step tells how far the minimum is. `None` if the positions cannot fix six numbers.
fn descend(
    objective: &Objective,
    trial: Trial,
    tolerance: f64,
    steps: &mut DifferenceSteps,
) -> Result<Option<Foothold>, Error> {
    let mut foothold = Foothold::new(objective, trial, steps)?;
    for _ in 0..MOST_RENEWALS {
        let Some(current) = &foothold else { break };
        if current.step.rms_km <= tolerance * current.trial.rms_km {
            break;
        }
        let Some(better) = current.advance(objective, tolerance)? else { break };
        foothold = Foothold::new(objective, better, steps)?;
    }
    Ok(foothold)
}
