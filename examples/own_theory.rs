//! Scores a theory of your own beside the built-in ones: `cargo run --example own_theory`.

use oblate::solver::Error;
use oblate::{Body, Case, Kepler, Model, State, Study, Theory, report};

/// Kepler's hyperbola, with its speed changed so that it has the Main Problem's energy.
struct EnergyMatched(Kepler);

impl Theory for EnergyMatched {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        // v′²/2 − μ/r = M
        let potential = body.mu_km3_s2() / state.position_km.norm();
        let speed = (2.0 * (state.main_problem_energy_km2_s2(body) + potential)).sqrt();
        Kepler::new(body, &State::new(state.position_km, speed * state.velocity_km_s.normalize())).map(Self)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.0.state_at(t_s)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/cases/galileo.toml");
    let case = Case::builder().file(path).theory(Model::of::<EnergyMatched>("energy-matched")).build()?;
    let study = Study::run(case)?;
    report::write(&study, "reports/own-theory", &report::Options::default())?;
    print!("{}", report::overview(&study));
    Ok(())
}
