//! Times pieces of work side by side.

use std::time::Instant;

use crate::comparison::Error;
use crate::sequence::median;

/// The least time of one measurement, in seconds: far above the clock's resolution.
const SHORTEST: f64 = 1e-3;

pub(super) type Work<'a> = Box<dyn Fn() + 'a>;

fn seconds(work: &Work, calls: usize) -> f64 {
    let start = Instant::now();
    (0..calls).for_each(|_| work());
    start.elapsed().as_secs_f64()
}

/// The median time of one call of each piece.
///
/// Each round measures every piece once, so a slow spell of the machine falls on all alike.
/// `go_on` is told how many rounds are done, from 0 on, and `None` between two pieces.
pub(super) fn medians(
    pieces: &[&Work],
    rounds: usize,
    go_on: impl Fn(Option<usize>) -> Result<(), Error>,
) -> Result<Vec<f64>, Error> {
    go_on(Some(0))?;
    // Finding the number of calls also warms up.
    let enough = |work: &Work| {
        (0..30).map(|power| 1 << power).find(|&calls| seconds(work, calls) >= SHORTEST).unwrap_or(1)
    };
    let calls: Vec<usize> =
        pieces.iter().map(|work| go_on(None).map(|()| enough(work))).collect::<Result<_, _>>()?;
    let mut samples = vec![Vec::new(); pieces.len()];
    for round in 1..=rounds {
        for ((work, &calls), samples) in pieces.iter().zip(&calls).zip(&mut samples) {
            go_on(None)?;
            // Refill the caches that the piece before has used.
            seconds(work, calls / 4);
            samples.push(seconds(work, calls) / calls as f64);
        }
        go_on(Some(round))?;
    }
    Ok(samples.into_iter().filter_map(median).collect())
}

/// The processor's name, as far as the system tells it.
pub(super) fn processor() -> String {
    let linux = std::fs::read_to_string("/proc/cpuinfo").ok().and_then(|info| {
        info.lines()
            .find_map(|line| Some(line.strip_prefix("model name")?.split_once(':')?.1.trim().to_owned()))
    });
    let name = linux
        .or_else(|| std::env::var("PROCESSOR_IDENTIFIER").ok())
        .unwrap_or_else(|| "unnamed processor".into());
    format!("{name} ({})", std::env::consts::ARCH)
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
