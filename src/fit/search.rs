//! The search for the minimum that belongs to the guess.
//!
//! A theory that is half a revolution off would lead a descent astray. So it is first fitted to the times nearest
//! to the start, as far as it still follows the positions, and the arc is then lengthened.

use super::descent::{Foothold, descend};
use super::differences::DifferenceSteps;
use super::linear::Linearization;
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

/// The best start, with what is known of how well it is fixed.
pub(crate) struct Minimum {
    pub start: State,
    /// The theory's states from there, at the objective's times.
    pub states: Vec<State>,
    pub rms_km: f64,
    /// How far the positions may be from those at the exact minimum, as a root mean square.
    pub floor_km: f64,
    /// The derivatives at the start, which tell how far that floor can move any other state.
    pub linear: Linearization,
}

/// Finds the start that meets the `objective` best, beginning at the `guess`.
pub(crate) fn minimize(objective: &Objective, guess: &State) -> Result<Minimum, Error> {
    if objective.count() < 2 {
        return Err(undetermined(objective));
    }
    let first = objective.trial(guess)?;
    let mut steps = DifferenceSteps::new();
    let near = match unless_refused(approach(objective, &first, &mut steps))?.flatten() {
        Some(near) if near.rms_km < first.rms_km => near,
        // The parts of the arc were not needed, or have led nowhere. The guess may still be near the minimum of the whole.
        _ => {
            check_straying(objective, &first)?;
            first.clone()
        }
    };
    let mut found = descend(objective, near, FINE, &mut steps)?.ok_or_else(|| undetermined(objective))?;

    // In the theory's noise, a step toward the minimum can raise the errors.
    if found.trial.rms_km > first.rms_km {
        found = Foothold::new(objective, first, &mut steps)?.ok_or_else(|| undetermined(objective))?;
    }
    check_straying(objective, &found.trial)?;
    if !found.is_minimum(objective) {
        let rms = rounded(found.trial.rms_km, 3);
        return Err(Error::NotFitted(format!(
            "the search finds no minimum, and stops at an RMS of {rms} km"
        )));
    }

    let Foothold { trial, linear, step, .. } = found;
    // Where the errors are large, a step covers only a part of the way, and further ones would follow.
    // If each is at most half the last, they add up to twice the first. The term in FINE allows for a slower end.
    let floor_km = 2.0 * (step.rms_km + FINE * trial.rms_km);
    Ok(Minimum { start: trial.start, states: trial.states, rms_km: trial.rms_km, floor_km, linear })
}

/// The error for an objective with too few positions, or with positions that some change of the start does not move.
fn undetermined(objective: &Objective) -> Error {
    let samples = counted(objective.count(), "sample");
    Error::NotFitted(format!("the window, with its {samples}, cannot fix six numbers"))
}

/// Fails if this `trial`, the best so far, is far from the positions.
fn check_straying(objective: &Objective, trial: &Trial) -> Result<(), Error> {
    if trial.rms_km <= STRAYING_SHARE * objective.rms_radius_km {
        return Ok(());
    }
    let cause = "the search finds no useful minimum, since the error stays above a tenth of the radius";
    Err(Error::NotFitted(cause.into()))
}

/// Fits ever longer parts of the arc, and returns a trial from which the whole can be fitted.
///
/// `None` if the given `trial` already follows all the positions.
fn approach(
    objective: &Objective,
    trial: &Trial,
    steps: &mut DifferenceSteps,
) -> Result<Option<Trial>, Error> {
    let Some(lost_s) = first_lost_s(objective, trial) else { return Ok(None) };
    let outward_s = outward_times_s(objective);
    let end_of_first_part_s = outward_s[FEWEST_IN_PART.min(outward_s.len()) - 1];
    let mut nearer = None;
    if lost_s <= end_of_first_part_s.abs() {
        nearer = unless_refused(lead_in(objective, &trial.start, end_of_first_part_s))?;
    }
    lengthen(objective, nearer.unwrap_or_else(|| trial.clone()), steps).map(Some)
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
    if first_lost_s(&on_the_way, &near).is_none() {
        return objective.trial(&near.start);
    }
    objective.trial(&fit_part(&on_the_way, &near.start, &mut steps)?)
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
