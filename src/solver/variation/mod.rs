//! The variation of Floría's constants: any zonal field, by quadratures.
//!
//! The paper offers its variables as a base for perturbation studies. The module `elements` has them, with their rates,
//! and finds the state at a time from any source of them.
//!
//! The source here is a panel (`panel.rs`): a stretch of the orbit, over which `iteration.rs` integrates the rates by the rule in
//! `quadrature.rs`. `march.rs` joins such panels, and `halving.rs` refines one that holds a wanted time.
//! `exact_panel.rs` then gives its elements to the search, with a first guess of τ as a polynomial in the time of `stretched_time.rs`.

mod exact_panel;
mod halving;
mod iteration;
mod march;
mod panel;
mod quadrature;
mod stretched_time;

use std::f64::consts::TAU;

use pulp::Arch;

use super::elements::search::{self, TIMES_PER_BLOCK};
use super::elements::{OrbitConstants, SlowElements, osculating};
use super::{Error, Theory};
use crate::arithmetic::Dispatch;
use crate::orbit::limits::MAX_REVOLUTIONS;
use crate::orbit::{Asymptote, Body, Side, State};
use exact_panel::ExactPanel;
use halving::{EndTimes, Visit, visit_exact_parts};
use march::March;

/// Ten times the revolutions that a case allows. That takes seconds, and a time that is wrong by many digits must not take years.
const MOST_REVOLUTIONS: f64 = 10.0 * MAX_REVOLUTIONS;

/// The theory `variation`: the motion in a body's whole zonal field, on any conic, to the rounding of `f64`.
///
/// It is semi-analytic. The paper's constants are allowed to vary, and are found by quadratures whose lengths it chooses itself.
/// It has no order, no tolerance and nothing to derive. Its cost grows with the number of revolutions, and each call starts
/// again from t = 0, so ask for all times at once. A state does not depend on which other times were asked for.
///
/// It returns [`Error::EntersBody`] for the times after the arc has passed below 0.9 of the body's radius,
/// [`Error::NotConverging`] or [`Error::NoPericentre`] on a nearly radial arc, and [`Error::MayBeChaotic`] in a field far stronger than any planet's.
///
/// ```
/// use oblate::{Body, Method, State, Theory, Trajectory, Variation};
///
/// let saturn = Body::preset_with_zonals("saturn").expect("a preset");
/// let start = State::new([-39_223.0, -1_675_705.0, -201_788.0], [1.7675, 10.5174, 1.234]);
/// let end = 4.0 * 86_400.0;
///
/// let ours = Variation::end_state(&saturn, &start, end)?;
/// let truth = Trajectory::zonal_problem(&saturn, &start, &[end], Method::Taylor)?.state_at(end)?;
/// assert!((ours.position_km - truth.position_km).norm() < 1e-8); // ten micrometres
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Variation {
    body: Body,
    start: State,
}

impl Variation {
    /// The true asymptote on this `side`. It is an exact limit.
    ///
    /// # Errors
    /// If the orbit is bound, or enters the body on the way, or the iteration fails.
    pub fn asymptote(&self, side: Side) -> Result<Asymptote, Error> {
        VariedOrbit::through(&self.body, &self.start)?.asymptote(side)
    }
}

/// One orbit by its constants and its first elements. It borrows its body, which is too large to copy for each orbit of a batch.
struct VariedOrbit<'a> {
    constants: OrbitConstants<'a>,
    start: SlowElements<f64>,
}

impl<'a> VariedOrbit<'a> {
    /// The orbit that has this `state` at t = 0.
    fn through(body: &'a Body, state: &State) -> Result<Self, Error> {
        let (constants, start) = 0.0.dispatch(
            #[inline(always)]
            || osculating::from_state(body, state, None),
        )?;
        Ok(Self { constants, start })
    }

    /// The true asymptote on this `side`.
    fn asymptote(&self, side: Side) -> Result<Asymptote, Error> {
        if self.constants.energy <= 0.0 {
            return Err(Error::NotHyperbolic(self.constants.energy));
        }
        let mut found = None;
        self.visit_panels(Arch::new(), &[side.sign() * f64::INFINITY], &mut |panel, ends, _| {
            found = search::asymptote(&ExactPanel::new(panel, ends), side);
            Ok(())
        })?;
        found.ok_or(Error::NotConverging)
    }

    /// Marches along `times` that have one sign and lead away from 0, and `visit`s the panels that hold them.
    fn visit_panels(&self, arch: Arch, mut times: &[f64], visit: &mut Visit) -> Result<(), Error> {
        let Some(&last) = times.last() else { return Ok(()) };
        let revolutions = self.constants.n * last.abs() / TAU;
        if self.constants.energy < 0.0 && revolutions > MOST_REVOLUTIONS {
            return Err(Error::TooManyRevolutions { revolutions, most: MOST_REVOLUTIONS });
        }

        let sign = if last < 0.0 { -1.0 } else { 1.0 };
        let mut march = March::new(arch, &self.constants, self.start, sign);
        while let Some(&first) = times.first() {
            march.reach(first)?;
            let (inside, later) = times.split_at(times.partition_point(|t| t.abs() <= march.end_s));
            let ends = EndTimes { near_s: sign * march.start_s, far_s: sign * march.end_s };
            visit_exact_parts(&march.panel, ends, inside, visit)?;
            times = later;
        }
        Ok(())
    }

    /// Appends to `states` the state at each of the `times`, which have one sign and lead away from 0.
    ///
    /// After each block of them it calls `on_block`, which may take the states away.
    fn append_outward(
        &self,
        arch: Arch,
        times: &[f64],
        states: &mut Vec<State>,
        mut on_block: impl FnMut(&mut Vec<State>),
    ) -> Result<(), Error> {
        self.visit_panels(arch, times, &mut |panel, ends, inside| {
            let panel = &ExactPanel::new(panel, ends);
            for block in inside.chunks(TIMES_PER_BLOCK) {
                if block.len() == TIMES_PER_BLOCK {
                    Error::if_interrupted()?;
                }
                search::append_states(arch, panel, block, states)?;
                on_block(states);
            }
            Ok(())
        })
    }

    /// The state at the one time `t`.
    fn state_at(&self, t: f64) -> Result<State, Error> {
        if !t.is_finite() {
            return Err(Error::NotFinite(t));
        }
        let mut found = None;
        self.visit_panels(Arch::new(), &[t], &mut |panel, ends, _| {
            found = Some(search::state_at(&ExactPanel::new(panel, ends), t)?);
            Ok(())
        })?;
        found.ok_or(Error::NotConverging)
    }

    /// The states at any `times`, found with the instructions of `arch`.
    fn states_with(&self, arch: Arch, times: &[f64]) -> Result<Vec<State>, Error> {
        // With no early exit, the comparisons take vector instructions. A NaN fails them.
        let is_rising = times.windows(2).fold(true, |all, pair| all & (pair[0] <= pair[1]));
        let leads_forward = is_rising && times.first() >= Some(&0.0) && times.last() < Some(&f64::INFINITY);
        if !leads_forward {
            return self.states_in_any_order(arch, times);
        }
        let mut states = Vec::with_capacity(times.len());
        self.append_outward(arch, times, &mut states, |_| ())?;
        Ok(states)
    }

    /// The states at `times` in any order, from one march forward and one backward.
    fn states_in_any_order(&self, arch: Arch, times: &[f64]) -> Result<Vec<State>, Error> {
        if let Some(t) = times.iter().find(|t| !t.is_finite()) {
            return Err(Error::NotFinite(*t));
        }
        let mut places: Vec<_> = (0..times.len()).collect();
        places.sort_unstable_by(|&one, &other| times[one].total_cmp(&times[other]));
        let count_before = places.partition_point(|&place| times[place] < 0.0);
        let (backward, forward) = places.split_at_mut(count_before);
        backward.reverse();

        // Each block goes straight to its places, so that the states are not held twice.
        let mut states = vec![State::default(); times.len()];
        for places in [forward, backward] {
            let outward: Vec<_> = places.iter().map(|&place| times[place]).collect();
            let mut next_places = places.iter();
            self.append_outward(arch, &outward, &mut Vec::new(), |block| {
                for (state, place) in block.drain(..).zip(&mut next_places) {
                    states[*place] = state;
                }
            })?;
        }
        Ok(states)
    }
}

impl Theory for Variation {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        VariedOrbit::through(body, state)?;
        Ok(Self { body: *body, start: *state })
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        Self::end_state(&self.body, &self.start, t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        VariedOrbit::through(&self.body, &self.start)?.states_with(Arch::new(), times_s)
    }

    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        VariedOrbit::through(body, state)?.state_at(t_s)
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.asymptote(side).ok()
    }
}

/// The outgoing asymptote of the flyby that has this true `incoming` one, in the body's whole zonal field.
///
/// This is the gravity assist of patched conics, with the planet's real field in place of a point mass. It is found by
/// [`Variation`], to the rounding of `f64`. Both asymptotes are in the body's axes.
///
/// ```
/// use oblate::{Asymptote, Body, Vector3, gravity_assist};
///
/// let jupiter = Body::preset_with_zonals("jupiter").expect("a preset");
/// let incoming = Asymptote { direction: Vector3::x(), v_infinity_km_s: 10.0, b_km: Vector3::new(0.0, 4e5, 3e5) };
/// let real = gravity_assist(&jupiter, &incoming)?;
/// let point_mass = gravity_assist(&jupiter.spherical(), &incoming)?;
/// assert!(real.direction.angle(&point_mass.direction) > 0.01);
/// # Ok::<(), oblate::solver::Error>(())
/// ```
///
/// # Errors
/// If the direction is not a unit vector, the speed is not positive, or B is zero or not across the direction.
/// Also if the flyby enters the body, or the iteration fails.
pub fn gravity_assist(body: &Body, incoming: &Asymptote) -> Result<Asymptote, Error> {
    incoming.check()?;
    let (constants, start) = osculating::from_asymptote(body, incoming);

    // q = B²/(a + √(a² + B²))
    let a = body.mu_km3_s2() / incoming.v_infinity_km_s.powi(2);
    let b = incoming.b_km.norm();
    let periapsis = b * b / (a + a.hypot(b));
    let is_deep = periapsis < 0.5 * body.radius_km();

    let flyby = VariedOrbit { constants, start };
    match flyby.asymptote(Side::Outgoing) {
        // Aimed deep inside the body, the iteration fails before it sees the impact.
        Err(Error::NotConverging) if is_deep => Err(Error::EntersBody),
        outgoing => outgoing,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_gives_the_numbers_of_the_scalar_path() {
        let body = Body::preset_with_zonals("saturn").unwrap();
        let times: Vec<f64> = (-50..320).map(|i| 810.0 * f64::from(i)).collect();
        for speed in [14.7675, 19.0, 30.0] {
            let start = State::new([-39223.0, -167570.0, -20178.0], [speed, 3.5174, 8.234]);
            let orbit = VariedOrbit::through(&body, &start).unwrap();
            let scalar: Vec<_> =
                times.iter().map(|&t| Variation::end_state(&body, &start, t).unwrap()).collect();
            for arch in crate::arithmetic::instruction_sets() {
                assert_eq!(orbit.states_with(arch, &times).unwrap(), scalar);
            }
        }
    }
}
