//! The reference data, and what several tests share.

pub mod bound_orbits;
pub mod gravity;
pub mod writers;

use std::collections::BTreeMap;

use oblate::case::Case;
use oblate::comparison;
use oblate::orbit::{Body, State};
use oblate::solver::Model;
use proptest::test_runner::{Config, RngSeed};
use qd::Quad;
use serde::Deserialize;

/// An orbit of the reference data: a flyby, or one of the bound ones.
#[derive(Deserialize)]
pub struct Flyby {
    pub name: String,
    mu_km3_s2: f64,
    radius_km: f64,
    /// J2, J3, …, if the file has them as a list.
    #[serde(default, rename = "zonals")]
    listed_zonals: Vec<f64>,
    position_km: [f64; 3],
    velocity_km_s: [f64; 3],
    pub times_s: Vec<f64>,
    #[serde(default)]
    pub max_position_error_m: BTreeMap<String, f64>,
    /// `j2` and above, if the file has them as keys.
    #[serde(flatten)]
    zonals: BTreeMap<String, f64>,
    #[serde(skip)]
    rows: Vec<(String, [Quad; 6])>,
}

/// Decimal digits to double-double.
fn quad(text: &str) -> Quad {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let ten = Quad::from(10.0);
    let digits = mantissa.chars().filter_map(|c| c.to_digit(10));
    let whole = digits.fold(Quad::ZERO, |sum, digit| (sum * ten).add_accurate(f64::from(digit).into()));
    let power = exponent.parse::<i32>().unwrap() - places;
    let scale = (0..power.abs()).fold(Quad::ONE, |scale, _| scale * ten);
    let size = if power < 0 { whole / scale } else { whole * scale };
    if text.starts_with('-') { -size } else { size }
}

fn load(stem: &str, models: usize) -> Vec<Flyby> {
    let read = |extension| {
        std::fs::read_to_string(format!("{}/tests/data/{stem}.{extension}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    };
    let mut flybys =
        toml::from_str::<BTreeMap<String, Vec<Flyby>>>(&read("toml")).unwrap().remove("case").unwrap();
    for line in read("csv").lines().skip(1) {
        let fields: Vec<_> = line.split(',').collect();
        let flyby = flybys.iter_mut().find(|flyby| flyby.name == fields[0]).unwrap();
        assert_eq!(fields[2].parse(), Ok(flyby.times_s[flyby.rows.len() % flyby.times_s.len()]));
        flyby.rows.push((fields[1].to_owned(), std::array::from_fn(|i| quad(fields[3 + i]))));
    }
    assert!(flybys.iter().all(|flyby| flyby.rows.len() == models * flyby.times_s.len()));
    flybys
}

/// The sixteen flybys that list each theory's error.
pub fn listed() -> Vec<Flyby> {
    let flybys = load("flybys", 2);
    assert_eq!(flybys.len(), 16);
    flybys
}

pub fn all() -> Vec<Flyby> {
    listed().into_iter().chain(load("more-flybys", 2)).collect()
}

/// The twelve flybys with higher zonals that list each theory's error.
pub fn zonal() -> Vec<Flyby> {
    let flybys = load("zonal", 1);
    assert_eq!(flybys.len(), 12);
    flybys
}

/// Those, and 24 seeded ones.
pub fn all_zonal() -> Vec<Flyby> {
    zonal().into_iter().chain(load("more-zonal", 1)).collect()
}

/// The fourteen bound orbits.
pub fn bound() -> Vec<Flyby> {
    let orbits = load("bound", 1);
    assert_eq!(orbits.len(), 14);
    orbits
}

/// The six orbits in fields of degree 36 to 120, and the three long arcs.
pub fn long() -> Vec<Flyby> {
    let orbits = load("long", 1);
    assert_eq!(orbits.len(), 9);
    orbits
}

/// The three arcs that graze a body of degree 360.
pub fn grazing() -> Vec<Flyby> {
    let arcs = load("degree-360", 1);
    assert_eq!(arcs.len(), 3);
    arcs
}

pub fn named(name: &str) -> Flyby {
    listed().into_iter().chain(zonal()).chain(bound()).chain(long()).find(|flyby| flyby.name == name).unwrap()
}

fn distances(row: &[Quad; 6], high: &State, low: &State) -> [f64; 2] {
    [0, 1].map(|part| {
        let of = |state: &State| [state.position_km, state.velocity_km_s][part];
        (0..3)
            .map(|i| Quad(of(high)[i], of(low)[i]).sub_accurate(row[3 * part + i]).0.powi(2))
            .sum::<f64>()
            .sqrt()
    })
}

impl Flyby {
    pub fn body(&self) -> Body {
        let mut zonals = self.listed_zonals.clone();
        for (key, j) in &self.zonals {
            let place = key[1..].parse::<usize>().unwrap() - 2;
            zonals.resize(zonals.len().max(place + 1), 0.0);
            zonals[place] = *j;
        }
        Body::from_zonals(self.mu_km3_s2, self.radius_km, &zonals).unwrap()
    }

    pub fn start(&self) -> State {
        State::new(self.position_km, self.velocity_km_s)
    }

    /// `main-problem` or `zonal-problem`.
    pub fn reference(&self) -> &str {
        &self.rows[0].0
    }

    fn truth(&self, model: &str) -> impl Iterator<Item = &[Quad; 6]> {
        self.rows.iter().filter(move |(own, _)| own == model).map(|(_, row)| row)
    }

    /// The largest radius (`part` 0) or speed (`part` 1) at the samples.
    pub fn largest(&self, part: usize) -> f64 {
        self.truth(self.reference())
            .map(|row| row[3 * part..][..3].iter().map(|x| x.0 * x.0).sum::<f64>().sqrt())
            .fold(0.0, f64::max)
    }

    /// The largest distance from `model` in position and in velocity, of states given as a sum of two.
    pub fn precise_errors(&self, model: &str, states: &[(State, State)]) -> [f64; 2] {
        assert_eq!(states.len(), self.times_s.len());
        let each = || self.truth(model).zip(states).map(|(row, (high, low))| distances(row, high, low));
        [0, 1].map(|part| each().map(|both| both[part]).max_by(f64::total_cmp).unwrap())
    }

    /// Each state's distance from the reference, in position and in velocity.
    pub fn errors_by_time(&self, states: &[State]) -> impl Iterator<Item = [f64; 2]> {
        assert_eq!(states.len(), self.times_s.len());
        self.truth(self.reference()).zip(states).map(|(row, state)| distances(row, state, &State::default()))
    }

    pub fn errors(&self, model: &str, states: &[State]) -> [f64; 2] {
        self.precise_errors(model, &states.iter().map(|state| (*state, State::default())).collect::<Vec<_>>())
    }

    /// The flyby as a case file, followed by `rest`.
    pub fn case(&self, rest: &str) -> String {
        let Self { mu_km3_s2, radius_km, position_km, velocity_km_s, times_s, .. } = self;
        let mut zonals: String = self.zonals.iter().map(|(key, j)| format!("{key} = {j:?}\n")).collect();
        if !self.listed_zonals.is_empty() {
            zonals += &format!("zonals = {:?}\n", self.listed_zonals);
        }
        let bound = if self.start().period_s(&self.body()).is_some() { "bound = true\n" } else { "" };
        format!(
            "[body]\n{zonals}mu_km3_s2 = {mu_km3_s2:?}\nradius_km = {radius_km:?}\n[orbit]\n{bound}position_km = {position_km:?}\n\
             velocity_km_s = {velocity_km_s:?}\n[span]\ntimes_s = {times_s:?}\n{rest}"
        )
    }
}

/// NEAR's geometry at Earth with 25 samples, followed by `rest`.
pub fn near(rest: &str) -> String {
    format!(
        "[body]\nname = 'earth'\n[orbit]\nperiapsis_km = 6911\neccentricity = 1.8135\ninclination_deg = 108\nnode_deg = 88\n\
         argument_of_periapsis_deg = 145\ntime_from_periapsis_s = -43200\n[span]\nend_s = 86400\nsamples = 25\n{rest}"
    )
}

/// The same with `body` among the keys of `[body]`.
pub fn near_with(body: &str, rest: &str) -> String {
    near(rest).replace("[orbit]", &format!("{body}\n[orbit]"))
}

/// The table `[compare]` with these theories.
pub fn comparing(theories: &[&str]) -> String {
    format!("[compare]\ntheories = {theories:?}\n")
}

/// The same with the whole catalogue.
pub fn every_theory() -> String {
    comparing(&oblate::catalogue::all().iter().map(Model::name).collect::<Vec<_>>())
}

/// `summary.json` of a case.
pub fn summary(case: &str) -> serde_json::Value {
    let case = Case::parse(case).unwrap_or_else(|error| panic!("{error}"));
    serde_json::to_value(comparison::run(&case).unwrap().summary()).unwrap()
}

#[track_caller]
/// Loads a case from a folder that also holds these `files`, each a path and its content.
pub fn load_beside(case: impl AsRef<[u8]>, files: &[(&str, impl AsRef<[u8]>)]) -> Result<Case, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    std::fs::write(folder.path().join("case.toml"), case).unwrap();
    Case::load(folder.path().join("case.toml")).map_err(|error| error.to_string())
}

pub fn number(value: &serde_json::Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value:e} is not within {tolerance:e} of {expected:e}");
}

/// The larger of the position's and the velocity's difference, each relative to that of `expected`.
pub fn relative(state: &State, expected: &State) -> f64 {
    let position = (state.position_km - expected.position_km).norm() / expected.position_km.norm();
    let velocity = (state.velocity_km_s - expected.velocity_km_s).norm() / expected.velocity_km_s.norm();
    [position, velocity].into_iter().max_by(f64::total_cmp).unwrap()
}

/// The same cases on every run, unless `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1994),
        failure_persistence: None,
        max_global_rejects: 10 * cases,
        ..Config::default()
    }
}

/// Numbers from 0 to 1, each used once.
pub struct Dice(pub Vec<f64>);

impl Dice {
    pub fn between(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * self.0.pop().unwrap()
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.between(0.0, options.len() as f64) as usize]
    }
}
