//! How a caller follows a run, and stops it.

use std::ops::ControlFlow;

use super::Error;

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

/// How far a study has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The part that is running.
    pub stage: Stage,
    /// How many of its steps are done.
    pub done: usize,
    /// How many it has.
    pub total: usize,
}

/// The caller's callback.
#[derive(Clone, Copy)]
pub(super) struct Observer<'a>(pub &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync));

impl Observer<'_> {
    pub fn tell(self, stage: Stage, done: usize, total: usize) -> Result<(), Error> {
        self.0(Progress { stage, done, total }).continue_value().ok_or(Error::Cancelled)
    }
}
