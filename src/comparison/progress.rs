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
    /// How many of its steps are done.
    pub done: usize,
    /// How many it has.
    pub total: usize,
    /// An estimate of the share of the stage that is done, from 0 to 1. It includes the integrations under way.
    pub fraction: f64,
    /// Whether a step has just ended.
    pub is_step: bool,
}

/// The caller's callback.
#[derive(Clone, Copy)]
pub(super) struct Observer<'a>(pub &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync));

/// An integration's progress is counted in so many parts.
const PARTS: f64 = 1e6;

/// Counts the work of one stage. Once the caller has asked to stop, it stops every later step and integration.
pub(super) struct Meter<'a> {
    observer: Observer<'a>,
    stage: Stage,
    done: AtomicUsize,
    total: usize,
    /// In [`PARTS`].
    integrated: AtomicU64,
    integrations: usize,
    is_cancelled: AtomicBool,
}

impl<'a> Observer<'a> {
    /// For a `stage` of `total` steps, with about so many `integrations`.
    pub fn meter(self, stage: Stage, total: usize, integrations: usize) -> Meter<'a> {
        let (done, integrated, is_cancelled) = Default::default();
        Meter { observer: self, stage, done, total, integrated, integrations, is_cancelled }
    }
}

impl Meter<'_> {
    /// Tells the caller of a further step.
    pub fn step(&self) -> Result<(), Error> {
        self.tell(self.done.fetch_add(1, Relaxed) + 1, true)
    }

    /// Tells the caller that so many steps are `done`.
    pub fn reach(&self, done: usize) -> Result<(), Error> {
        self.done.store(done, Relaxed);
        self.tell(done, true)
    }

    /// A cancelled integration can pass for a theory that does not apply, so ask this before any result is used.
    pub fn check(&self) -> Result<(), Error> {
        if self.is_cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn tell(&self, done: usize, is_step: bool) -> Result<(), Error> {
        self.check()?;
        let Self { stage, total, .. } = *self;
        let integrated = self.integrated.load(Relaxed) as f64 / PARTS / self.integrations as f64;
        let fraction = integrated.max(done as f64 / total.max(1) as f64).min(1.0);
        if self.observer.0(Progress { stage, done, total, fraction, is_step }).is_break() {
            self.is_cancelled.store(true, Relaxed);
        }
        self.check()
    }
}

impl Watch for Meter<'_> {
    fn add(&self, share: f64) {
        self.integrated.fetch_add((PARTS * share).round() as u64, Relaxed);
    }

    fn goes_on(&self) -> bool {
        self.tell(self.done.load(Relaxed), false).is_ok()
    }
}
