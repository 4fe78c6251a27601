//! Shows on the terminal how far a study has come.

use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressStyle};

use crate::case::Case;
use crate::comparison::{self, Progress, Stage, Study};

/// The position of a full bar.
const BAR_LENGTH: u64 = 1_000_000;

/// Runs the `case`. A bar shows only on a terminal, and only once a sweep or a long integration moves it.
pub(super) fn run_study(case: Case, is_quiet: bool) -> Result<Study<'static>, comparison::Error> {
    let bar = match ProgressStyle::with_template("{wide_bar} {percent} % {msg}, {eta} left") {
        Ok(style) if !is_quiet => ProgressBar::no_length().with_style(style),
        _ => ProgressBar::hidden(),
    };
    let study = Study::run_with(case, |progress| {
        if !bar.is_hidden() {
            advance(&bar, progress);
        }
        ControlFlow::Continue(())
    });
    bar.finish_and_clear();
    study
}

/// Moves the `bar` to this `progress`. Within a stage it never moves back.
fn advance(bar: &ProgressBar, progress: Progress) {
    let message = match progress.stage {
        Stage::Sweep => format!("of the sweep, {}/{} cells", progress.done, progress.total),
        Stage::Orbit if !progress.is_step => "of the integrations".into(),
        _ => return,
    };
    // The sweep starts again from the left.
    let starts_sweep = progress.stage == Stage::Sweep && !bar.message().contains("sweep");
    if bar.length().is_none() || starts_sweep {
        bar.reset();
        bar.set_length(BAR_LENGTH);
    }
    let position = (progress.fraction * BAR_LENGTH as f64) as u64;
    bar.set_message(message);
    bar.set_position(position.max(bar.position()));
}
