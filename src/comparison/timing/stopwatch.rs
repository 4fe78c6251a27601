//! Times pieces of work side by side.

use std::time::Instant;

use crate::comparison::Error;
use crate::sequence::median;

/// The least time of one measurement, in seconds: far above the clock's resolution.
const SHORTEST_S: f64 = 1e-3;

/// One call of what is timed.
pub(super) type Work<'a> = Box<dyn Fn() + 'a>;

/// A moment at which no clock is running, so that the caller can show progress or stop.
#[derive(Clone, Copy)]
pub(super) enum Pause {
    /// So many rounds are done, from 0 on.
    AfterRounds(usize),
    BetweenPieces,
}

/// The time of so many `calls` of the `work`.
fn seconds(work: &Work, calls: usize) -> f64 {
    let start = Instant::now();
    for _ in 0..calls {
        work();
    }
    start.elapsed().as_secs_f64()
}

/// How many calls of the `work` take long enough to be measured. Finding that also warms the work up.
fn calls_needed(work: &Work) -> usize {
    let mut powers_of_two = (0..30).map(|power| 1 << power);
    powers_of_two.find(|&calls| seconds(work, calls) >= SHORTEST_S).unwrap_or(1)
}

/// The median time of one call of each piece. An error from `on_pause` ends the timing.
///
/// Each round measures every piece once, so a slow spell of the machine falls on all alike.
pub(super) fn medians(
    pieces: &[&Work],
    rounds: usize,
    on_pause: impl Fn(Pause) -> Result<(), Error>,
) -> Result<Vec<f64>, Error> {
    on_pause(Pause::AfterRounds(0))?;
    let mut calls = Vec::new();
    for work in pieces {
        on_pause(Pause::BetweenPieces)?;
        calls.push(calls_needed(work));
    }

    let mut samples = vec![Vec::new(); pieces.len()];
    for round in 1..=rounds {
        for (piece, work) in pieces.iter().enumerate() {
            on_pause(Pause::BetweenPieces)?;
            let calls = calls[piece];
            // Refill the caches that the piece before has used.
            seconds(work, calls / 4);
            samples[piece].push(seconds(work, calls) / calls as f64);
        }
        on_pause(Pause::AfterRounds(round))?;
    }
    Ok(samples.into_iter().filter_map(median).collect())
}

/// The processor's name, as far as the system tells it.
pub(super) fn processor() -> String {
    let on_windows = || std::env::var("PROCESSOR_IDENTIFIER").ok();
    let name = processor_on_linux().or_else(on_windows).unwrap_or_else(|| "unnamed processor".into());
    format!("{name} ({})", std::env::consts::ARCH)
}

fn processor_on_linux() -> Option<String> {
    let info = std::fs::read_to_string("/proc/cpuinfo").ok()?;
    let line = info.lines().find(|line| line.starts_with("model name"))?;
    let (_, name) = line.split_once(':')?;
    Some(name.trim().to_owned())
}

/// How many `f64` the vector registers in use hold.
pub(super) fn vector_width() -> usize {
    struct Width;
    impl pulp::WithSimd for Width {
        type Output = usize;

        fn with_simd<S: pulp::Simd>(self, _: S) -> usize {
            S::F64_LANES
        }
    }
    pulp::Arch::new().dispatch(Width)
}
