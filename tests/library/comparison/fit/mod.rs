//! A fitted start in a study.

mod exact;
mod published;
mod sweeps;
mod windows;

use oblate::comparison::FitSummary;
use oblate::{Case, Score, Study};

/// An inclined ellipse at Earth, followed by the keys of `[span]` and any further tables.
fn ellipse(rest: &str) -> String {
    format!(
        "[body]\nname = 'earth'\n[orbit]\nbound = true\naltitude_km = 700\neccentricity = 0.1\ninclination_deg = 50\n\
         argument_of_periapsis_deg = 30\ntrue_anomaly_deg = 60\n[span]\n{rest}"
    )
}

fn run(case: &str) -> Study<'static> {
    Study::run(Case::parse(case).unwrap_or_else(|error| panic!("{error}"))).unwrap()
}

#[track_caller]
fn score(study: &Study, name: &str) -> Score {
    let theory = study.summary().theory(name).unwrap();
    theory.score.unwrap_or_else(|| panic!("{name}: {:?}", theory.not_applicable))
}

#[track_caller]
fn fit_of(study: &Study, name: &str) -> FitSummary {
    let theory = study.summary().theory(name).unwrap();
    theory.fit.unwrap_or_else(|| panic!("{name}: {:?}", theory.not_applicable))
}

fn warns(study: &Study, words: &str) -> bool {
    study.summary().warnings.iter().any(|warning| warning.contains(words))
}
