//! What a fitted start costs: `cargo bench --bench fit`. Every figure is a ratio within this one run.

use std::error::Error;
use std::hint::black_box;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use oblate::{Body, Case, Model, State, Study, Theory, fit, solver};

/// The shipped cases, each with the theories that are fitted on it.
const FITS: [(&str, &[&str]); 4] = [
    ("flyby", &["kepler", "floria", "cid", "sterne", "floria-1", "floria-4", "variation"]),
    ("topex", &["floria", "cid", "floria-1", "brouwer", "secular-1", "secular-2", "secular-4", "variation"]),
    ("prisma", &["floria", "brouwer"]),
    ("gto", &["floria", "floria-2", "brouwer"]),
];

/// Each time is the least of so many.
const REPEATS: usize = 5;

/// A theory that counts the states that it gives.
struct Counting {
    theory: Box<dyn Theory>,
    states: Arc<AtomicUsize>,
}

impl Theory for Counting {
    fn new(_: &Body, _: &State) -> Result<Self, solver::Error> {
        Err(solver::Error::Other("it needs a theory to count".into()))
    }

    fn state_at(&self, t_s: f64) -> Result<State, solver::Error> {
        Ok(self.states_at(&[t_s])?[0])
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, solver::Error> {
        self.states.fetch_add(times_s.len(), Ordering::Relaxed);
        self.theory.states_at(times_s)
    }
}

/// The time of the `first` work over that of the `second`. They take turns, so that a busy machine slows both.
fn ratio<A, B>(first: impl Fn() -> A, second: impl Fn() -> B) -> f64 {
    let mut first_s = f64::INFINITY;
    let mut second_s = f64::INFINITY;
    for _ in 0..REPEATS {
        first_s = first_s.min(seconds(&first));
        second_s = second_s.min(seconds(&second));
    }
    first_s / second_s
}

fn seconds<T>(work: impl Fn() -> T) -> f64 {
    let began = Instant::now();
    black_box(work());
    began.elapsed().as_secs_f64()
}

/// Prints what the fit of the theory with this `name` costs on the orbit of a `study`.
fn print_cost(case_name: &str, study: &Study, name: &str) -> Result<(), Box<dyn Error>> {
    let case = study.case();
    let times_s = case.times_s();
    let reference = study.states(study.summary().reference.model).ok_or("no reference")?;
    let positions_km: Vec<_> = reference.iter().map(|state| state.position_km).collect();
    let fit_of = |model: &Model| fit(model, case.body(), times_s, &positions_km, case.initial_state());

    let model = Model::named(name)?;
    let states = Arc::new(AtomicUsize::new(0));
    let counter = states.clone();
    let counted = model.clone();
    fit_of(&Model::from_fn(name, move |body, state| {
        Ok(Counting { theory: counted.start(body, state)?, states: counter.clone() })
    }))?;
    let by_count = states.load(Ordering::Relaxed) as f64 / times_s.len() as f64;

    let ephemeris = || model.start(case.body(), case.initial_state())?.states_at(times_s);
    let by_time = ratio(|| fit_of(&model), ephemeris);
    println!("{case_name:8}{name:12}{by_count:10.0}{by_time:10.0}");
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let builder =
        |name: &str| Case::builder().file(format!("{}/cases/{name}.toml", env!("CARGO_MANIFEST_DIR")));

    println!(
        "A fit, in ephemerides of its theory:\n{:8}{:12}{:>10}{:>10}",
        "Case", "Theory", "By count", "By time"
    );
    for (case_name, theories) in FITS {
        let study = Study::run(builder(case_name).build()?)?;
        for name in theories {
            print_cost(case_name, &study, name)?;
        }
    }

    let plain = builder("topex").build()?;
    let fitted = builder("topex").fit().build()?;
    let whole = ratio(|| Study::run(fitted.clone()), || Study::run(plain.clone()));
    println!("\nThe study of topex takes {whole:.2} times as long with [fit].");
    Ok(())
}
