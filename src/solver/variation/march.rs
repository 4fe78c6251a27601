//! Goes from panel to panel, forward or backward in time, and chooses their lengths.
//!
//! The panels depend only on the start, never on the times that are wanted. Only the current one is kept.
//!
//! A panel's polynomials have the order 16, but Gauss's rule gives its end the order 32. So the march takes long panels, which
//! are exact only at their ends. `sample.rs` halves one that holds a wanted time.

use std::f64::consts::{PI, TAU};

use pulp::Arch;

use super::iteration::{Findings, STRONGEST};
use super::osculating::Osculating;
use super::panel::Panel;
use super::rates::{Constants, Elements};
use crate::arithmetic::Dispatch;
use crate::solver::Error;

/// A panel is accepted if its [tail](Panel::tail) is below this. On the reference orbits, the ends begin to suffer at 1e-7.
const LARGEST_TAIL: f64 = 1e-9;
/// The next panel aims at this, so that few are rejected and one halving is enough.
const AIMED_TAIL: f64 = 1e-10;

/// Lengths here are *halves*: half of a panel's length in τ, in radians. These are that of the first panel, and the most for any.
const FIRST: f64 = 1.1;
const LONGEST: f64 = 1.6;
/// A half times the field's degree is at most this. Beyond that, the nodes could miss a faint high harmonic.
const LONGEST_TIMES_DEGREE: f64 = 9.0;
/// Near the depth at which an arc enters the body, halves this short leave no dip of over 1e-6 between two nodes.
const LONGEST_WHEN_LOW: f64 = 0.01;
/// On a hyperbola the last half is longer by this than it seems to need, since the asymptote moves as the elements do.
const BEYOND: f64 = 0.01;

/// A half is a multiple of this, so that a panel's middle and end are exact sums. The march ends where it would be shorter.
const GRID: f64 = 1.0 / (1 << 26) as f64;
/// It also ends when it has tried this many panels for each radian, after a first few.
const MOST_A_RADIAN: f64 = 300.0;

/// On a nearly radial arc the elements change far more than the state does, and their rounding shows in it. So the march ends
/// where they change by more than this many times the orbit's size in a radian.
const FASTEST: f64 = 30.0;

/// After so many panels, which take a few milliseconds, it asks whether the caller wants to stop.
const PANELS_A_CHECK: usize = 1024;

pub(super) struct March<'a> {
    pub panel: Panel<'a>,
    /// How long before or after the start the panel ends. It is infinite if the panel reaches an asymptote.
    pub end_s: f64,
    /// ϖ there, with its whole turns.
    end_apse: f64,
    /// The half that the next panel tries.
    next_half: f64,
    tries: f64,
    /// How many panels it has begun.
    panels: usize,
}

impl<'a> March<'a> {
    /// At the `start`, and facing in the direction of `sign`. Its panel is still empty.
    #[inline]
    pub fn new(arch: Arch, constants: &'a Constants, start: Elements<f64>, sign: f64) -> Self {
        let (panel, end_apse) = (Panel::empty(arch, constants, start), -start.z.angle());
        Self { panel, end_s: -1.0, end_apse, next_half: sign * FIRST, tries: 0.0, panels: 0 }
    }

    /// Goes on until the panel holds the time `t`, which may be infinite.
    pub fn reach(&mut self, t: f64) -> Result<(), Error> {
        t.dispatch(
            #[inline(always)]
            || {
                while self.end_s < t.abs() {
                    self.panels += 1;
                    if self.panels.is_multiple_of(PANELS_A_CHECK) {
                        Error::if_interrupted()?;
                    }
                    self.solve_next()?;
                    self.look_at_end()?;
                }
                Ok(())
            },
        )
    }

    /// Shortens the next panel until it is accepted. Toward the body, the panels get ever shorter and end at its depth limit.
    #[inline(always)]
    fn solve_next(&mut self) -> Result<(), Error> {
        let panel = &mut self.panel;
        (panel.start, panel.from, panel.apse) = (panel.end(), panel.to(), self.end_apse);
        let longest = LONGEST.min(LONGEST_TIMES_DEGREE / panel.constants.body.degree() as f64);
        loop {
            panel.half = (self.next_half.clamp(-longest, longest) / GRID).trunc() * GRID;
            panel.solve();
            let Findings { enters_body, is_low, is_strong } = panel.findings;
            let is_unsafe = enters_body || (is_low && panel.half.abs() > LONGEST_WHEN_LOW);
            // The tail grows as the 16th power of the length.
            let growth = (AIMED_TAIL / panel.tail).sqrt().sqrt().sqrt().sqrt().clamp(0.5, 2.0);
            self.next_half = panel.half * if is_unsafe { 0.5 } else { growth };
            self.tries += 1.0;
            if self.next_half.abs() < GRID || self.tries > MOST_A_RADIAN * (3.0 + panel.from.abs()) {
                return Err(if enters_body { Error::EntersBody } else { Error::NotConverging });
            } else if panel.tail < LARGEST_TAIL && !is_unsafe {
                if panel.largest_rate() > FASTEST {
                    return Err(Error::NotConverging);
                }
                // At first no error has had the time to grow. A flyby that has turned a whole circle may be trapped for good.
                let patience = if panel.constants.energy < 0.0 { PI } else { TAU };
                let may_be_chaotic = is_strong && panel.from.abs() > patience;
                return if may_be_chaotic { Err(Error::MayBeChaotic { most: STRONGEST }) } else { Ok(()) };
            }
        }
    }

    #[inline(always)]
    fn look_at_end(&mut self) -> Result<(), Error> {
        let (panel, sign) = (&self.panel, self.panel.half.signum());
        // ϖ turns by far less than a revolution in one panel, unless the orbit is round, and then its turns do not matter.
        let end = Osculating::new(panel.constants, panel.end(), panel.apse);
        (self.end_s, self.end_apse) = (sign * end.time_at(panel.to()), end.apse);
        if panel.constants.energy > 0.0 {
            let rest = end.at_infinity(sign).f + end.apse - panel.to();
            self.next_half = sign * self.next_half.abs().min(0.5 * rest.abs() + BEYOND);
        }
        if self.end_s.is_nan() { Err(Error::NotConverging) } else { Ok(()) }
    }
}
