//! Goes from panel to panel, forward or backward in time, and chooses their lengths.
//!
//! The panels depend only on the start, never on the times that are wanted. Only the current one is kept.
//!
//! A panel's polynomials have the order 16, but Gauss's rule gives its end the order 32. So the march takes long panels, which
//! are exact only at their ends. `halving.rs` halves one that holds a wanted time.

use std::f64::consts::{PI, TAU};

use pulp::Arch;

use super::iteration::{Hazards, LARGEST_SAFE_U};
use super::panel::Panel;
use crate::arithmetic::Dispatch;
use crate::solver::Error;
use crate::solver::elements::osculating::OsculatingConic;
use crate::solver::elements::{OrbitConstants, SlowElements};

/// A panel is accepted if its [truncation](Panel::truncation) is below this. On the reference orbits, the ends begin to suffer at 1e-7.
const LARGEST_TRUNCATION: f64 = 1e-9;
/// The next panel aims at this truncation, so that few are rejected and one halving is enough.
const AIMED_TRUNCATION: f64 = 1e-10;

/// Half the length in τ that the first panel tries, in radians.
const FIRST_HALF_WIDTH: f64 = 1.1;
/// The first half-width under J2 alone, whose rates have fewer harmonics.
const FIRST_HALF_WIDTH_OF_J2: f64 = 1.5;
/// No panel has a larger half-width, in radians.
const LARGEST_HALF_WIDTH: f64 = 1.6;
/// A half-width times the field's degree is at most this. Beyond that, the nodes could miss a faint high harmonic.
const LARGEST_HALF_WIDTH_TIMES_DEGREE: f64 = 9.0;
/// Near the depth at which an arc enters the body, this half-width leaves no dip of over 1e-6 between two nodes.
const LARGEST_HALF_WIDTH_WHEN_LOW: f64 = 0.01;
/// On a hyperbola the last half-width is larger by this than it seems to need, since the asymptote moves as the elements do.
const ASYMPTOTE_MARGIN: f64 = 0.01;
/// A half-width is a multiple of this, so that a panel's middle and end are exact sums. The march ends where it would be smaller.
const HALF_WIDTH_UNIT: f64 = 1.0 / (1 << 26) as f64;

/// The march ends when it has tried this many panels for each radian, after a first few.
const MOST_TRIES_PER_RADIAN: f64 = 300.0;

/// On a nearly radial arc the elements change far more than the state does, and their rounding shows in it. So the march ends
/// where they change by more than this many times the orbit's size in a radian.
const LARGEST_RATE: f64 = 30.0;

/// After so many panels, which take a few milliseconds, the march asks whether the caller wants to stop.
const PANELS_PER_INTERRUPT_CHECK: usize = 1024;

/// The progress along an orbit in one direction of time.
pub(super) struct March<'a> {
    /// The current panel.
    pub panel: Panel<'a>,
    /// How long before or after the start the panel begins.
    pub start_s: f64,
    /// How long before or after the start the panel ends. It is infinite if the panel reaches an asymptote.
    pub end_s: f64,
    /// ϖ at the panel's end, with its whole turns.
    end_apse: f64,
    /// The half-width that the next panel tries.
    next_half_width: f64,
    /// How many panels have been solved, the rejected ones included.
    tries: f64,
    /// How many panels have been begun.
    panels: usize,
}

impl<'a> March<'a> {
    /// A march that stands at the `start`, and faces in the direction of `sign`. Its panel is still empty.
    #[inline]
    pub fn new(arch: Arch, constants: &'a OrbitConstants<'a>, start: SlowElements<f64>, sign: f64) -> Self {
        let half_width = if constants.body.degree() == 2 { FIRST_HALF_WIDTH_OF_J2 } else { FIRST_HALF_WIDTH };
        Self {
            panel: Panel::empty(arch, constants, start),
            start_s: 0.0,
            // The empty panel must not seem to hold t = 0.
            end_s: -1.0,
            end_apse: constants.first_apse,
            next_half_width: sign * half_width,
            tries: 0.0,
            panels: 0,
        }
    }

    /// Goes on until the panel holds the time `t`, which may be infinite.
    pub fn reach(&mut self, t: f64) -> Result<(), Error> {
        t.dispatch(
            #[inline(always)]
            || {
                while self.end_s < t.abs() {
                    self.panels += 1;
                    if self.panels.is_multiple_of(PANELS_PER_INTERRUPT_CHECK) {
                        Error::if_interrupted()?;
                    }
                    self.panel.advance(self.end_apse);
                    self.start_s = self.end_s.max(0.0);
                    self.shorten_until_accepted()?;
                    self.check_accuracy_is_kept()?;
                    self.locate_end()?;
                }
                Ok(())
            },
        )
    }

    /// Solves the panel, and again shorter until it is accepted. Toward the body, the panels get ever shorter and end at its depth limit.
    #[inline(always)]
    fn shorten_until_accepted(&mut self) -> Result<(), Error> {
        let panel = &mut self.panel;
        let degree = panel.constants.body.degree() as f64;
        let largest = LARGEST_HALF_WIDTH.min(LARGEST_HALF_WIDTH_TIMES_DEGREE / degree);
        loop {
            let wanted = self.next_half_width.clamp(-largest, largest);
            panel.half_width = (wanted / HALF_WIDTH_UNIT).trunc() * HALF_WIDTH_UNIT;
            panel.solve();
            self.tries += 1.0;

            let Hazards { enters_body, is_low, .. } = panel.hazards;
            let is_unsafe = enters_body || (is_low && panel.half_width.abs() > LARGEST_HALF_WIDTH_WHEN_LOW);
            // The truncation grows as the 16th power of the length.
            let growth = (AIMED_TRUNCATION / panel.truncation).sqrt().sqrt().sqrt().sqrt().clamp(0.5, 2.0);
            self.next_half_width = panel.half_width * if is_unsafe { 0.5 } else { growth };

            let most_tries = MOST_TRIES_PER_RADIAN * (3.0 + panel.start_tau.abs());
            if self.next_half_width.abs() < HALF_WIDTH_UNIT || self.tries > most_tries {
                return Err(if enters_body { Error::EntersBody } else { Error::NotConverging });
            }
            if panel.truncation < LARGEST_TRUNCATION && !is_unsafe {
                return Ok(());
            }
        }
    }

    /// Refuses an accepted panel in which rounding errors could grow: on a nearly radial arc, or on a long one in a strong field.
    #[inline(always)]
    fn check_accuracy_is_kept(&self) -> Result<(), Error> {
        let panel = &self.panel;
        if panel.largest_rate > LARGEST_RATE {
            return Err(Error::NotConverging);
        }
        // At first no error has had the time to grow. A flyby that has turned a whole circle may be trapped for good.
        let safe_tau = if panel.constants.energy < 0.0 { PI } else { TAU };
        if panel.hazards.is_strong && panel.start_tau.abs() > safe_tau {
            return Err(Error::MayBeChaotic { most: LARGEST_SAFE_U });
        }
        Ok(())
    }

    /// Finds the time and ϖ at the panel's end. On a hyperbola it keeps the next panel from reaching far past the asymptote.
    #[inline(always)]
    fn locate_end(&mut self) -> Result<(), Error> {
        let panel = &self.panel;
        let sign = panel.half_width.signum();
        // ϖ turns by far less than a revolution in one panel, unless the orbit is round, and then its turns do not matter.
        let end = OsculatingConic::new(panel.constants, panel.end_elements().of_conic(panel.rough_apse));
        self.end_s = sign * end.time_at(panel.end_tau());
        self.end_apse = end.apse();
        if panel.constants.energy > 0.0 {
            let to_asymptote = end.at_infinity(sign).f + self.end_apse - panel.end_tau();
            let enough = 0.5 * to_asymptote.abs() + ASYMPTOTE_MARGIN;
            self.next_half_width = sign * self.next_half_width.abs().min(enough);
        }
        if self.end_s.is_nan() { Err(Error::NotConverging) } else { Ok(()) }
    }
}
