//! A user's program that names every public item which this release added. It must go on building and running.

use std::error::Error as StdError;
use std::fmt::Debug;
use std::path::Path;

use oblate::case::{self, Case};
use oblate::catalogue;
use oblate::comparison::{self, Score, Truncation};
use oblate::frame::Frame;
use oblate::orbit::{Asymptote, Body, Intermediary, PolarNodal, Side, State, Vector3};
use oblate::reference::{self, Method, Trajectory};
use oblate::solver::{
    self, Floria, Formula, Kepler, MAX_ORDER, Model, Theory, Transform, TransformedKepler, WithZonals,
    ZonalStep, ZonalTerm,
};

type Outcome<T = ()> = Result<T, Box<dyn StdError>>;

fn cloned<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn compared<T: Clone + Debug + PartialEq + Send + Sync + Unpin + 'static>() {}
fn copied<T: Copy + Debug + PartialEq + Send + Sync + Unpin + 'static>() {}
fn defaulted<T: Copy + Default>() {}
fn equatable<T: Eq>() {}
fn serialized<T: serde::Serialize>() {}
fn unwinds<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}

fn traits() {
    copied::<Asymptote>();
    copied::<Side>();
    copied::<Intermediary>();
    copied::<ZonalStep>();
    equatable::<Side>();
    equatable::<Intermediary>();
    equatable::<ZonalStep>();
    compared::<ZonalTerm>();
    cloned::<Frame>();
    cloned::<Truncation>();
    cloned::<TransformedKepler<2>>();
    cloned::<WithZonals<Kepler, 2>>();
    defaulted::<Frame>();
    serialized::<Frame>();
    serialized::<Truncation>();
    unwinds::<Frame>();
    unwinds::<TransformedKepler<4>>();
    unwinds::<WithZonals<Floria<2>, 4>>();
}

fn apart_km(one: State, other: State) -> f64 {
    (one.position_km - other.position_km).norm()
}

fn zonals(state: &State) -> Outcome<Body> {
    let body: Body = Body::preset_with_zonals("earth").ok_or("no preset")?;
    let (highest, degree, j3): (usize, usize, f64) = (Body::MAX_DEGREE, body.degree(), body.zonal(3));
    assert_eq!((highest, degree), (12, 12));
    assert_eq!(body.cut_at(2).with_zonal(3, j3)?, body.cut_at(3));
    assert!(body.with_zonal(13, 1e-6).is_err());

    let (body, end) = (body.cut_at(4), 86_400.0);
    let truth = Trajectory::zonal_problem(&body, state, &[end], Method::Taylor)?.state_at(end)?;
    let energy = |state: &State| -> f64 { state.zonal_problem_energy_km2_s2(&body) };
    assert!((energy(&truth) - energy(state)).abs() < 1e-13);
    assert!(apart_km(Floria::<4>::end_state(&body, state, end)?, truth) < 1e-8);
    assert!(apart_km(TransformedKepler::<4>::end_state(&body, state, end)?, truth) < 1e-8);
    assert!(apart_km(WithZonals::<Floria<4>, 4>::end_state(&body, state, end)?, truth) < 1e-8);
    let around = WithZonals::<_, 4>::around(&body, state, |body: &Body, state: &State| {
        TransformedKepler::<4>::new(body, state)
    })?;
    assert!(apart_km(around.state_at(end)?, truth) < 1e-8);

    let step: ZonalStep = ZonalStep::of_order(4)?;
    assert!(apart_km(step.to_osculating(&body, &step.to_main_problem(&body, state)?)?, *state) < 1e-8);
    let terms: Vec<ZonalTerm> = step.generator(&body);
    let ZonalTerm { degrees, formula, .. } = terms[0].clone();
    let (degrees, formula): (Vec<usize>, Formula) = (degrees, formula);
    assert!(degrees == [3] && !formula.to_latex().is_empty());
    assert_eq!(ZonalStep::of_order(MAX_ORDER + 1), Err(solver::Error::Order(MAX_ORDER + 1)));

    let lumpy = body.with_zonal(4, 9e3)?;
    assert!(matches!(Floria::<2>::new(&lumpy, state), Err(solver::Error::ZonalsDiverge(0.0..))));
    let circular = PolarNodal::from_cartesian(&State::new([7e3, 0.0, 0.0], [0.0, 5.336, 5.336]))?;
    assert!(matches!(
        Transform::of_order(2)?.to_intermediary(&body, &circular),
        Err(solver::Error::NearlyCircular { eccentricity: 0.0..1e-3, least: 0.0.. })
    ));
    Ok(body.cut_at(2))
}

fn rivals(body: &Body, state: &State) -> Outcome {
    use Intermediary::{Aksnes, Cid, Deprit, Kepler, Sterne};
    let weights: [[i8; 4]; 5] = [Kepler, Deprit, Cid, Sterne, Aksnes].map(Intermediary::weights);
    assert_eq!(weights, [[0, 0, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0], [0, 1, 1, 0], [1, 0, 1, 0]]);
    let transform: &'static Transform = Transform::with_target(Cid, 2)?;
    assert_eq!(transform.generators().len(), 2);

    let cid = Trajectory::intermediary(body, Cid, state, &[9e3], 1e-15)?.state_at(9e3)?;
    let energy = |state: &State| -> f64 { state.intermediary_energy_km2_s2(body, Cid) };
    assert!((energy(&cid) - energy(state)).abs() < 1e-11);
    let vinti = Trajectory::vinti(body, state, &[9e3], 1e-15)?.state_at(9e3)?;
    assert!((vinti.vinti_energy_km2_s2(body) - state.vinti_energy_km2_s2(body)).abs() < 1e-11);
    let falling = State::new([7e3, 0.0, 0.0], [-20.0, 0.1, 0.0]);
    let focal = Trajectory::vinti(body, &falling, &[9e3], 1e-12).unwrap_err();
    assert!(matches!(focal, reference::Error::FocalCircle { radius_km: 200.0..220.0 }));

    let models: Vec<Model> = catalogue::all();
    let names: Vec<&str> = models.iter().map(Model::name).collect();
    assert!(names.join(" ").starts_with(
        "kepler floria floria-1 floria-2 floria-3 floria-4 kepler-1 kepler-2 kepler-3 kepler-4 \
         cid cid-1 cid-2 sterne sterne-1 sterne-2 aksnes aksnes-1 aksnes-2 vinti"
    ));
    let (family, order): (Option<&str>, Option<usize>) = (models[12].family(), models[12].order());
    assert_eq!((family, order), (Some("cid"), Some(2)));
    assert!(apart_km(models[10].start(body, state)?.state_at(9e3)?, cid) < 1e-8);
    let bound = State::new([7e3, 0.0, 0.0], [0.0, 8.0, 5.0]);
    for model in &models[..20] {
        assert!(matches!(model.start(body, &bound).err(), Some(solver::Error::NotHyperbolic(_))));
    }
    Ok(())
}

/// A theory that states its own asymptotes. It cannot be sent to another thread.
struct Mine(std::rc::Rc<Kepler>);

impl Theory for Mine {
    fn new(body: &Body, state: &State) -> Result<Self, solver::Error> {
        Ok(Self(Kepler::new(body, state)?.into()))
    }

    fn state_at(&self, t_s: f64) -> Result<State, solver::Error> {
        self.0.state_at(t_s)
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        let (Side::Incoming | Side::Outgoing) = side;
        let Asymptote { direction, v_infinity_km_s, b_km } = self.0.exact_asymptote(side)?;
        let (direction, b_km): (Vector3<f64>, Vector3<f64>) = (direction, b_km);
        Some(Asymptote { direction, v_infinity_km_s, b_km })
    }
}

fn studies(folder: &Path) -> Outcome {
    let scale = 1.0;
    let with_setting = move |body: &Body, state: &State| {
        Mine::new(&Body::new(scale * body.mu_km3_s2(), body.radius_km(), 0.0)?, state)
    };
    let mine = [Model::from_fn("mine", with_setting).in_family("ours", 0), Model::of::<Mine>("also")];
    let text = Case::EXAMPLE.replace("# degree", "degree").replace("samples = 1001", "samples = 11");
    let path = folder.join("case.toml");
    let text = text.replace("theories =", "# theories =");
    std::fs::write(&path, text + "[frame]\naxes = 'icrf'\nepoch = '1998-01-22T19:23:00 UTC'")?;
    let case = Case::load_with(&path, &mine)?;

    let frame: &Frame = case.frame();
    let pole: Option<Vector3<f64>> = frame.pole();
    assert!(pole.is_some_and(|pole| pole.z > 0.999) && Frame::default().pole().is_none());
    let start: &State = case.initial_state();
    assert!(apart_km(frame.to_body_axes(&frame.to_case_axes(start)), *start) < 1e-9);

    let study = comparison::run(&case)?;
    assert_eq!(study.states("zonal-problem").map(|states| states[0]), Some(*start));
    assert_eq!(study.states("mine"), study.states("kepler"));
    let integrated = |name| study.summary().theory(name).map(|theory| theory.integrated);
    assert_eq!([integrated("main-problem"), integrated("mine")], [Some(true), Some(false)]);
    let cuts: &Vec<Truncation> = &study.summary().truncation;
    let Truncation { degree, score, not_applicable, .. } = cuts[1].clone();
    let (score, not_applicable): (Option<Score>, Option<String>) = (score, not_applicable);
    assert!(degree == 3_usize && score.is_some_and(|score| score.resolved) && not_applicable.is_none());

    let refusal: case::Error = Case::parse("\n  what = 1").unwrap_err();
    assert_eq!(refusal.column(), Some(3_usize));
    Ok(())
}

pub fn main(folder: &Path) -> Outcome {
    traits();
    let state = State::new([50_058.2, 290_870.5, 122_727.0], [-1.026_07, -6.505_60, -2.457_23]);
    rivals(&zonals(&state)?, &state)?;
    studies(folder)
}
