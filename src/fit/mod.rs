//! A fitted start: the state from which a theory comes closest to some positions, by least squares.
//!
//! It needs nothing but the theory's states, so it serves any theory. Times are seconds from the start, and vectors are in the body's axes.

// Each file builds on the ones before it:
//
// - `objective`: the positions, and how far the theory is from them
// - `chart`: six coordinates for the states near a start
// - `differences`: the theory's derivatives in those coordinates
// - `linear`: the step that they suggest
// - `descent`: the steps to a minimum nearby
// - `search`: the way to the right minimum, over ever longer arcs
//
// `coverage` warns of times that make a fit look better than it is.
mod chart;
mod coverage;
mod descent;
mod differences;
mod linear;
mod objective;
mod search;

pub(crate) use coverage::coverage_warning;
pub(crate) use linear::Leverage;
pub(crate) use objective::Objective;
pub(crate) use search::{Minimum, minimize};

use crate::catalogue::Warnings;
use crate::orbit::{Body, State, Vector3, finite, positive};
use crate::sequence::argmin;
use crate::solver::{Error, Model};

/// The start that [`fit`] has found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The state at t = 0 to give the theory. It belongs to that theory, and is not the true state.
    pub state: State,
    /// The root mean square of the theory's distances from the positions. It is never above that of the guess.
    pub rms_km: f64,
    /// How far, as a root mean square, the theory's positions may be from those at the exact minimum.
    pub floor_km: f64,
    /// What is doubtful about the times or the orbit, in the words of a study.
    pub warnings: Vec<String>,
}

/// Finds the state at t = 0 from which the `model` has the least sum of squared distances from the `positions_km` at `times_s`.
///
/// The search begins at the `guess`. The true osculating state is a good one, however far the theory drifts from it.
///
/// ```
/// use oblate::{Body, Method, Model, State, Trajectory, fit};
///
/// let earth = Body::preset("earth").expect("a preset");
/// let start = State::new([7000.0, 0.0, 0.0], [0.0, 5.3, 5.4]);
/// let times: Vec<_> = (0..=200).map(|step| 400.0 * f64::from(step)).collect();
/// let truth = Trajectory::main_problem(&earth, &start, &times, Method::Taylor)?.states_at(&times)?;
/// let positions: Vec<_> = truth.iter().map(|state| state.position_km).collect();
///
/// let model = Model::named("floria")?;
/// let unfitted = model.end_state(&earth, &start, times[200])?;
/// assert!((unfitted.position_km - positions[200]).norm() > 100.0);
/// assert!(fit(&model, &earth, &times, &positions, &start)?.rms_km < 2.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NotFitted`] if there is no useful minimum, or the times cannot fix six numbers, or the two lists differ in length.
/// [`Error::Orbit`] for a number that is not finite. The theory's own error if it does not apply at the guess.
pub fn fit(
    model: &Model,
    body: &Body,
    times_s: &[f64],
    positions_km: &[Vector3<f64>],
    guess: &State,
) -> Result<Fit, Error> {
    check_input(times_s, positions_km, guess)?;
    let propagate = |start: &State, times_s: &[f64]| {
        Error::if_interrupted()?;
        model.start(body, start)?.states_at(times_s)
    };
    let objective = Objective::new(body, &propagate, times_s.to_vec(), positions_km.to_vec());
    let minimum = minimize(&objective, guess).map_err(|error| match error {
        Error::NotFitted(cause) if seem_in_metres(times_s, positions_km, guess) => {
            Error::NotFitted(format!("{cause}. The positions seem to be in metres, where km are needed"))
        }
        other => other,
    })?;

    let mut concerns = Warnings::new(body, Some(model));
    concerns.check(&minimum.start, times_s, &minimum.states);
    let mut warnings = concerns.messages();
    warnings.extend(coverage_warning(times_s, minimum.start.period_s(body)));
    Ok(Fit { state: minimum.start, rms_km: minimum.rms_km, floor_km: minimum.floor_km, warnings })
}

/// Whether the position nearest to t = 0 is hundreds of times as far from the centre as the `guess`.
fn seem_in_metres(times_s: &[f64], positions_km: &[Vector3<f64>], guess: &State) -> bool {
    let Some(nearest) = positions_km.get(argmin(times_s.len(), |index| times_s[index].abs())) else {
        return false;
    };
    (300.0..3000.0).contains(&(nearest.norm() / guess.position_km.norm()))
}

/// Refuses lists of different lengths, a number that is not finite, and a position at the centre.
fn check_input(times_s: &[f64], positions_km: &[Vector3<f64>], guess: &State) -> Result<(), Error> {
    if times_s.len() != positions_km.len() {
        let cause = format!("there are {} times, but {} positions", times_s.len(), positions_km.len());
        return Err(Error::NotFitted(cause));
    }
    for (&t, position) in times_s.iter().zip(positions_km) {
        finite("a time", t)?;
        positive("the distance of a position from the centre", position.norm())?;
    }
    Ok(guess.check()?)
}
