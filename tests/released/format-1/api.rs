//! A user's program that names every public item of the release. It must go on building and running.

use std::error::Error as StdError;
use std::fmt::Debug;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use oblate::case::{self, Case};
use oblate::comparison::{self, Score, Study, Summary, TheorySummary, Verdict};
use oblate::orbit::{self, AngularMomentum, Body, Elements, PolarNodal, State, Vector3};
use oblate::reference::{self, Method, TOLERANCES, Trajectory};
use oblate::report::{self, Options};
use oblate::solver::{
    self, Delaunay, Direction, Floria, Formula, Hyperbola, Jacobi, Kepler, MAX_ORDER, Model, Theory,
    Transform, Variable, solve_kepler,
};

type Outcome<T = ()> = Result<T, Box<dyn StdError>>;

fn shared<T: Debug + Send + Sync + Unpin + 'static>() {}
fn cloned<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn compared<T: Clone + Debug + PartialEq + Send + Sync + Unpin + 'static>() {}
fn copied<T: Copy + Debug + PartialEq + Send + Sync + Unpin + 'static>() {}
fn error<T: StdError + Send + Sync + 'static>() {}
fn equatable<T: Eq>() {}
fn serialized<T: serde::Serialize>() {}
fn unwinds<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}

fn traits() {
    copied::<Body>();
    copied::<State>();
    copied::<Elements>();
    copied::<PolarNodal>();
    copied::<AngularMomentum>();
    copied::<Method>();
    copied::<Score>();
    copied::<Jacobi>();
    copied::<Hyperbola>();
    copied::<Delaunay>();
    copied::<Direction>();
    copied::<Variable>();
    equatable::<Direction>();
    equatable::<Variable>();
    compared::<Formula>();
    compared::<Verdict>();
    compared::<comparison::Error>();
    compared::<orbit::Error>();
    compared::<solver::Error>();
    compared::<reference::Error>();
    cloned::<Case>();
    cloned::<Model>();
    cloned::<Trajectory>();
    cloned::<Options>();
    cloned::<Kepler>();
    cloned::<Floria>();
    cloned::<Summary>();
    cloned::<TheorySummary>();
    shared::<Transform>();
    shared::<Study<'static>>();
    compared::<case::Error>();
    error::<orbit::Error>();
    error::<solver::Error>();
    error::<reference::Error>();
    error::<case::Error>();
    error::<comparison::Error>();
    error::<report::Error>();
    serialized::<Summary>();
    serialized::<TheorySummary>();
    serialized::<Score>();
    serialized::<Verdict>();
    unwinds::<Model>();
    unwinds::<Case>();
    unwinds::<Trajectory>();
    unwinds::<Floria<4>>();
}

fn charts() -> Outcome<(Body, State)> {
    let body: Body = Body::preset("earth").ok_or("no preset")?;
    assert_eq!(Body::new(body.mu_km3_s2(), body.radius_km(), body.j2())?, body);
    assert_eq!(Body::presets().find(|(name, _)| *name == "earth"), Some(("earth", body)));
    assert_eq!(body.spherical().j2(), 0.0);

    let elements = Elements {
        periapsis_km: 6911.0,
        eccentricity: 1.8135,
        inclination_rad: 1.9,
        node_rad: 1.5,
        argument_of_periapsis_rad: 2.5,
        true_anomaly_rad: -2.0,
    };
    let polar: PolarNodal = elements.to_polar_nodal(&body)?;
    let PolarNodal { radius_km, argument_of_latitude_rad, node_rad, radial_velocity_km_s, momentum } = polar;
    assert_eq!(
        PolarNodal { radius_km, argument_of_latitude_rad, node_rad, radial_velocity_km_s, momentum },
        polar
    );
    assert!((Elements::from_polar_nodal(&body, &polar).eccentricity - 1.8135).abs() < 1e-13);
    let again = AngularMomentum::new(momentum.total_km2_s(), momentum.polar_km2_s())?;
    let tilted = AngularMomentum::from_inclination(again.total_km2_s(), again.inclination_rad())?;
    assert!((tilted.sin_inclination().atan2(tilted.cos_inclination()) - 1.9).abs() < 1e-13);

    let state: State = polar.to_cartesian();
    let State { position_km, velocity_km_s } = state;
    assert_eq!(State::new(position_km, velocity_km_s), State { position_km, velocity_km_s });
    assert!(State::new([0.0; 3], Vector3::zeros()) == State::default() && state.is_finite());
    let h: Vector3<f64> = state.angular_momentum_km2_s();
    assert!((h.z - PolarNodal::from_cartesian(&state)?.momentum.polar_km2_s()).abs() < 1e-9);
    assert!((state.kepler_energy_km2_s2(&body) - polar.kepler_energy_km2_s2(&body)).abs() < 1e-12);
    assert!(
        (state.main_problem_energy_km2_s2(&body) - polar.main_problem_energy_km2_s2(&body)).abs() < 1e-12
    );
    assert!(polar.deprit_energy_km2_s2(&body) > 0.0);

    let bad = Body::new(-1.0, 1.0, 0.0).unwrap_err();
    assert!(matches!(bad, orbit::Error::OutOfRange { name: "mu_km3_s2", value: -1.0, allowed: _ }));
    assert!(matches!(solver::Error::from(bad.clone()), solver::Error::Orbit(_)));
    assert!(matches!(reference::Error::from(bad), reference::Error::Orbit(_)));
    assert_eq!(PolarNodal::from_cartesian(&State::default()), Err(orbit::Error::ZeroAngularMomentum));
    assert!(matches!(
        Elements { true_anomaly_rad: 3.0, ..elements }.to_polar_nodal(&body),
        Err(orbit::Error::BeyondAsymptote { anomaly_rad: 3.0, limit_rad: _ })
    ));
    Ok((body, state))
}

fn variables(body: &Body, state: &State) -> Outcome {
    let jacobi = Jacobi::from_cartesian(body, state)?;
    let Jacobi { time_from_pericentre_s, argument_of_pericentre_rad, node_rad, energy_km2_s2, momentum } =
        jacobi;
    let built =
        Jacobi { time_from_pericentre_s, argument_of_pericentre_rad, node_rad, energy_km2_s2, momentum };
    let later = Jacobi::from_polar_nodal(body, &built.after(60.0).to_polar_nodal(body)?)?;
    assert!((later.time_from_pericentre_s - time_from_pericentre_s - 60.0).abs() < 1e-9);

    let Delaunay { mean_anomaly_rad, action_km2_s, .. } = jacobi.to_delaunay(body)?;
    let set = Delaunay { mean_anomaly_rad, argument_of_pericentre_rad, node_rad, action_km2_s, momentum };
    assert!((Jacobi::from_delaunay(body, &set)?.energy_km2_s2 - energy_km2_s2).abs() < 1e-12);

    let shape: Hyperbola = jacobi.hyperbola(body)?;
    let sizes: [f64; 5] = [
        shape.semi_major_axis_km,
        shape.semi_latus_rectum_km,
        shape.kappa_km2_s,
        shape.mean_motion_rad_s,
        shape.pericentre_km,
    ];
    assert!(sizes.iter().all(|size| *size > 0.0) && (shape.delta_theta + shape.delta_nu - 1.0).abs() < 1e-3);
    let anomaly: f64 = solve_kepler(shape.eccentricity_minus_one, mean_anomaly_rad)?;
    assert!((shape.eccentricity * anomaly.sinh() - anomaly - mean_anomaly_rad).abs() < 1e-12);

    let transform: &'static Transform = Transform::of_order(2)?;
    let polar = PolarNodal::from_cartesian(state)?;
    let back = transform.to_osculating(body, &transform.to_intermediary(body, &polar)?)?;
    assert!((back.radius_km - polar.radius_km).abs() < 1e-4);
    let generators: Vec<Formula> = transform.generators();
    assert!(generators[0].to_latex().contains("\\sin") && generators[0].to_string().contains("sin"));
    for direction in [Direction::ToOsculating, Direction::ToIntermediary] {
        let (Direction::ToOsculating | Direction::ToIntermediary) = direction;
        use Variable::{AngularMomentum, ArgumentOfLatitude, Node, RadialVelocity, Radius};
        for variable in [Radius, RadialVelocity, ArgumentOfLatitude, Node, AngularMomentum] {
            let (Radius | RadialVelocity | ArgumentOfLatitude | Node | AngularMomentum) = variable;
            assert_eq!(transform.corrections(direction, variable).len(), 2);
        }
    }
    assert_eq!(Transform::of_order(MAX_ORDER + 1).unwrap_err(), solver::Error::Order(MAX_ORDER + 1));
    Ok(())
}

/// A theory with only the required methods.
struct Mine(Kepler);

impl Theory for Mine {
    fn new(body: &Body, state: &State) -> Result<Self, solver::Error> {
        Kepler::new(body, state).map(Self).map_err(|error| solver::Error::Other(error.to_string()))
    }

    fn state_at(&self, t_s: f64) -> Result<State, solver::Error> {
        self.0.state_at(t_s)
    }
}

fn calls<T: Theory>(body: &Body, state: &State) -> Outcome<State> {
    let (theory, end) = (T::new(body, state)?, T::end_state(body, state, 9e3)?);
    assert_eq!((theory.state_at(9e3)?, theory.states_at(&[9e3])?), (end, vec![end]));
    assert_eq!(T::end_states(body, &[(*state, 9e3)]), [Ok(end)]);
    Ok(end)
}

fn theories(body: &Body, state: &State) -> Outcome {
    let ends = [
        calls::<Kepler>(body, state)?,
        calls::<Floria>(body, state)?,
        calls::<Floria<1>>(body, state)?,
        calls::<Floria<2>>(body, state)?,
        calls::<Floria<3>>(body, state)?,
        calls::<Floria<4>>(body, state)?,
    ];
    let models: Vec<Model> = Model::built_in();
    let names: Vec<&str> = models.iter().map(Model::name).collect();
    assert_eq!(names, ["kepler", "floria", "floria-1", "floria-2", "floria-3", "floria-4"]);
    for (model, end) in models.iter().zip(ends) {
        let theory: Box<dyn Theory> = model.start(body, state)?;
        assert_eq!(theory.state_at(9e3)?, end);
    }
    assert_eq!(calls::<Mine>(body, state)?, ends[0]);
    assert!(Floria::<0>::new(body, state)?.jacobi().time_from_pericentre_s < 0.0);

    let start = |velocity: [f64; 3]| Floria::<0>::new(body, &State::new([7e3, 0.0, 0.0], velocity));
    assert!(matches!(start([0.0, 7.5, 0.0]), Err(solver::Error::NotHyperbolic(..0.0))));
    assert!(matches!(start([20.0, 0.5, 0.0]), Err(solver::Error::NoPericentre(..0.0))));
    let steep = State::new([7e3, 0.0, 0.0], [20.0, 0.1, 0.1]);
    assert!(matches!(Floria::<2>::new(body, &steep), Err(solver::Error::Diverges(0.0..))));
    assert!(matches!(Kepler::end_state(body, state, f64::NAN), Err(solver::Error::NotFinite(_))));

    let tolerances: RangeInclusive<f64> = TOLERANCES;
    let dop853 = Method::Dop853 { tolerance: *tolerances.start() };
    assert_eq!([dop853.name(), Method::Taylor.name()], ["dop853", "taylor"]);
    for method in [dop853, Method::Taylor] {
        let truth = Trajectory::main_problem(body, state, &[9e3], method)?;
        let (end, _rest): (State, State) = truth.precise_state_at(9e3)?;
        assert_eq!((truth.state_at(9e3)?, truth.states_at(&[9e3])?), (end, vec![end]));
        assert!((end.position_km - ends[5].position_km).norm() < 1e-8);
        assert_eq!(truth.state_at(1e4), Err(reference::Error::OutsideSpan { t_s: 1e4 }));
        let falling = State::new([7e3, 0.0, 0.0], [-20.0, 0.5, 0.0]);
        let impact = Trajectory::main_problem(body, &falling, &[9e3], method).unwrap_err();
        assert!(matches!(impact, reference::Error::Impact { radius_km: ..7e3 }));
    }
    let intermediary = Trajectory::deprit(body, state, &[9e3], 1e-15)?.state_at(9e3)?;
    assert!((intermediary.position_km - ends[1].position_km).norm() < 1e-8);
    let stalled = comparison::Error::from(reference::Error::Stalled { t_s: 1.0 });
    assert!(matches!(stalled, comparison::Error::Reference(_)));
    Ok(())
}

fn studies(folder: &Path) -> Outcome {
    let text = format!(
        "{}\n[expect]\nfloria-2 = {{ max_position_error_m = 1 }}\n[sweep]\ninclination_deg = [10, 20]",
        Case::EXAMPLE
    );
    let (path, mine): (PathBuf, [Model; 1]) = (folder.join("case.toml"), [Model::of::<Mine>("mine")]);
    std::fs::write(&path, &text)?;
    let case: Case = Case::load(&path)?;
    for other in [Case::parse(&text)?, Case::parse_with(&text, &mine)?, Case::load_with(&path, &mine)?] {
        assert_eq!(other.to_toml(), case.to_toml());
    }
    let (title, body, state, times): (&str, &Body, &State, &[f64]) =
        (case.title(), case.body(), case.initial_state(), case.times_s());
    assert_eq!(case.input_files().collect::<Vec<&Path>>(), [&path]);
    let refusal: case::Error = Case::parse("\nwhat = 1").unwrap_err();
    assert_eq!(refusal.line(), Some(2));
    assert!(matches!(comparison::Error::from(refusal), comparison::Error::Input(_)));

    let cells = AtomicUsize::new(0);
    comparison::run_with_progress(&case, &|_: usize, total: usize| cells.store(total, Ordering::Relaxed))?;
    let study: Study<'_> = comparison::run(&case)?;
    assert!(study.passed() && cells.into_inner() == 2);
    assert_eq!(study.states("kepler"), Some(&Kepler::new(body, state)?.states_at(times)?[..]));
    assert!(study.states("main-problem").is_some() && study.states("deprit").is_some());

    let summary: &Summary = study.summary();
    let (check, theories, warnings): (Option<Score>, &Vec<TheorySummary>, &Vec<String>) =
        (summary.closed_form_check, &summary.theories, &summary.warnings);
    assert!(check.is_some() && theories.len() == 6 && warnings.is_empty());
    let TheorySummary { name, score, not_applicable, .. } = summary.theory("floria-2").ok_or("no theory")?;
    assert_eq!((name.as_str(), not_applicable), ("floria-2", &None::<String>));
    let score: Score = score.ok_or("no score")?;
    assert!(score.resolved && score.error_floor_m == summary.error_floor_m());
    assert!(score.rms_position_error_m.max(score.final_position_error_m) <= score.max_position_error_m);
    assert!(score.max_velocity_error_m_s > Some(score.velocity_floor_m_s));
    let Verdict { theory, key, bound, passed, message, .. } = summary.expect[0].clone();
    let key: &'static str = key;
    assert!(theory == "floria-2" && bound == 1.0 && passed && message.contains(key));

    let mut options = Options::default();
    (options.figures, options.stop) = (false, Some(Arc::new(AtomicBool::new(false))));
    report::write(&study, folder.join("report"), &options)?;
    assert!(report::overview(&study).starts_with(title));
    match report::write(&study, &path, &options) {
        Err(report::Error::Write { path: failed, source }) => {
            assert!(failed == path && source.kind() != std::io::ErrorKind::NotFound)
        }
        Err(report::Error::Render { name, reason }) => panic!("{name}: {reason}"),
        other => panic!("{other:?}"),
    }
    Ok(())
}

pub fn main(folder: &Path) -> Outcome {
    traits();
    let (body, state) = charts()?;
    variables(&body, &state)?;
    theories(&body, &state)?;
    studies(folder)
}
