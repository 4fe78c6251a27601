//! How a caller follows a run, and stops it.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

use super::Error;
use crate::reference::Watch;

/// A part of a study.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The case's own orbit. Its steps are the theories and the externals.
    Orbit,
    /// The sweep. Its steps are the cells.
    Sweep,
    /// The timing. Its steps are the repeats.
    Timing,
}

/// How far a study has come. It is told after each step, and some tens of times a second during a long integration.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The part that is running.
    pub stage: Stage,
    /// How many of the stage's steps are done.
    pub done: usize,
    /// How many steps the stage has.
    pub total: usize,
    /// An estimate of the share of the stage that is done, from 0 to 1. It includes the integrations under way.
    pub fraction: f64,
    /// Whether a step has just ended.
    pub is_step: bool,
}

/// The caller's callback.
#[derive(Clone, Copy)]
pub(super) struct Observer<'a>(pub &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync));

/// An integration's progress is counted in whole parts, so that an atomic integer can hold it.
const PARTS_PER_INTEGRATION: f64 = 1e6;

/// Counts the work of one stage. Once the caller has asked to stop, it stops every later step and integration.
pub(super) struct Meter<'a> {
    observer: Observer<'a>,
    stage: Stage,
    steps_done: AtomicUsize,
    steps: usize,
    /// How much has been integrated, in [`PARTS_PER_INTEGRATION`].
    parts_integrated: AtomicU64,
    /// About how many integrations the stage has.
    integrations: usize,
    is_cancelled: AtomicBool,
}

impl<'a> Observer<'a> {
    /// A meter for a `stage` of so many `steps`, with about so many `integrations`.
    pub fn meter(self, stage: Stage, steps: usize, integrations: usize) -> Meter<'a> {
        Meter {
            observer: self,
            stage,
            steps_done: AtomicUsize::new(0),
            steps,
            parts_integrated: AtomicU64::new(0),
            integrations,
            is_cancelled: AtomicBool::new(false),
        }
    }
}

impl Meter<'_> {
    /// Tells the caller of a further step.
    pub fn step(&self) -> Result<(), Error> {
        self.tell(self.steps_done.fetch_add(1, Relaxed) + 1, true)
    }

    /// Tells the caller that so many steps are `done`.
    pub fn reach(&self, done: usize) -> Result<(), Error> {
        self.steps_done.store(done, Relaxed);
        self.tell(done, true)
    }

    /// Fails if the caller has asked to stop.
    ///
    /// A cancelled integration can pass for a theory that does not apply, so ask this before any result is used.
    pub fn check(&self) -> Result<(), Error> {
        if self.is_cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Calls the caller's callback, and notes whether it asks to stop.
    fn tell(&self, done: usize, is_step: bool) -> Result<(), Error> {
        self.check()?;
        let integrations_done = self.parts_integrated.load(Relaxed) as f64 / PARTS_PER_INTEGRATION;
        let share_integrated = integrations_done / self.integrations as f64;
        let share_of_steps = done as f64 / self.steps.max(1) as f64;
        let fraction = share_integrated.max(share_of_steps).min(1.0);

        let Observer(callback) = self.observer;
        let answer = callback(Progress { stage: self.stage, done, total: self.steps, fraction, is_step });
        if answer.is_break() {
            self.is_cancelled.store(true, Relaxed);
        }
        self.check()
    }
}

impl Watch for Meter<'_> {
    fn add(&self, share: f64) {
        self.parts_integrated.fetch_add((PARTS_PER_INTEGRATION * share).round() as u64, Relaxed);
    }

    fn should_continue(&self) -> bool {
        self.tell(self.steps_done.load(Relaxed), false).is_ok()
    }
}
