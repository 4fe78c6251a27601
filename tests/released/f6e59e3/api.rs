//! A user's program that names every public item which this release added. It must go on building and running.

use std::collections::BTreeMap;
use std::error::Error as StdError;
use std::ffi::OsString;
use std::fmt::Debug;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::Path;

use oblate::catalogue::{self, NoSeries, Series, UnknownTheory};
use oblate::comparison::{
    self, Approach, ApproachErrors, AsymptoteErrors, AsymptoteSummary, Asymptotes, BoundErrors, CellResult,
    Distribution, FlybyErrors, Measured, Measurement, Named, Progress, ReferenceSummary, SampleError,
    SideErrors, Speedup, Stage, Status, SweepResults, SweepSummary, Tally, Task, TheorySummary, Timing,
};
use oblate::report::{self, Drawing};
use oblate::solver::{self, Failure, Hyperbola, Jacobi, SecularTerm, SecularTransform, Subsidiary};
use oblate::{
    AnyConic, Asymptote, BPlane, Body, Case, CaseBuilder, ExternalStates, Floria, Kepler, Keplerian, Method,
    Model, Phase, Propagator, Score, Secular, Shape, Side, Size, State, Study, Summary, Theory, Trajectory,
    Variation, Vector3, gravity_assist, orbit, reference,
};

type Outcome<T = ()> = Result<T, Box<dyn StdError>>;

fn cloned<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn compared<T: Clone + Debug + PartialEq + Send + Sync + Unpin + 'static>() {}
fn copied<T: Copy + Debug + Send + Sync + Unpin + 'static>() {}
fn valued<T: Copy + Debug + PartialEq + Send + Sync + Unpin + 'static>() {}
fn defaulted<T: Default>() {}
fn equatable<T: Eq>() {}
fn ordered<T: Ord>() {}
fn serialized<T: serde::Serialize>() {}
fn error<T: StdError + Clone + PartialEq + Send + Sync + 'static>() {}
fn unwinds<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}

fn traits() {
    cloned::<(CaseBuilder, ExternalStates, Series, Propagator, Secular<4>, Variation)>();
    cloned::<(Distribution, Measurement, Named<f64>, ReferenceSummary, Speedup, SweepSummary, Tally)>();
    compared::<(CellResult, Drawing, Failure, SecularTerm)>();
    copied::<(Approach, ApproachErrors, AsymptoteErrors, AsymptoteSummary, Asymptotes, BoundErrors)>();
    copied::<(FlybyErrors, SideErrors, SweepResults)>();
    valued::<(Stage, Status, Task, Measured, Progress, SampleError, SecularTransform, Subsidiary)>();
    valued::<(Phase, Shape, Size, BPlane, Keplerian, AnyConic<Jacobi>)>();
    defaulted::<(CaseBuilder, ApproachErrors, AsymptoteErrors, Asymptotes, BoundErrors, FlybyErrors)>();
    defaulted::<(ReferenceSummary, SideErrors, TheorySummary)>();
    equatable::<(Stage, SecularTransform)>();
    ordered::<Status>();
    serialized::<(Task, Approach, ApproachErrors, AsymptoteErrors, AsymptoteSummary, Asymptotes)>();
    serialized::<(BoundErrors, Distribution, FlybyErrors, Measured, Named<f64>, ReferenceSummary)>();
    serialized::<(SampleError, Speedup, SweepSummary, Tally, Timing)>();
    error::<NoSeries>();
    error::<UnknownTheory>();
    unwinds::<(Failure, Model, Case, solver::Error, comparison::Error)>();
    let _: fn(Vec<OsString>) -> u8 = oblate::cli::main;
}

fn apart_km(one: State, other: State) -> f64 {
    (one.position_km - other.position_km).norm()
}

fn ellipse(earth: &Body) -> Outcome<State> {
    let _ = [Size::PeriapsisKm(7e3), Size::SemiMajorAxisKm(8e3)];
    let _ = [Shape::ApoapsisKm(9e3), Shape::C3Km2S2(9.0), Shape::EllipticAxisKm(8e3)];
    let _ = [Shape::SemiMajorAxisKm(8e3), Shape::VInfinityKmS(3.0)];
    let _ = [Phase::TimeFromPeriapsisS(1.0), Phase::TrueAnomalyRad(1.0)];
    let elements = Keplerian {
        size: Size::AltitudeKm(700.0),
        shape: Shape::Eccentricity(0.3),
        inclination_rad: 0.7,
        node_rad: 1.0,
        argument_of_periapsis_rad: 2.0,
        phase: Phase::MeanAnomalyRad(0.5),
    };
    let parabola = Keplerian { shape: Shape::Eccentricity(1.0), ..elements };
    assert!(matches!(parabola.to_cartesian(earth), Err(orbit::Error::NoMeanAnomaly)));
    let too_far = Keplerian { phase: Phase::InboundRadiusKm(1e6), ..elements };
    assert!(matches!(too_far.to_cartesian(earth), Err(orbit::Error::Degenerate { .. })));
    Ok(State::from_array(elements.to_cartesian(earth)?.to_array()))
}

fn bound_theories(earth: &Body, start: &State) -> Outcome {
    let end_s: f64 = 3.0 * start.period_s(earth).ok_or("no period")?;
    let truth = Trajectory::zonal_problem(earth, start, &[end_s], Method::Taylor)?.state_at(end_s)?;
    assert!(apart_km(Secular::<3>::end_state(earth, start, end_s)?, truth) < 1e-5);
    assert!(apart_km(Variation::end_state(earth, start, end_s)?, truth) < 1e-8);

    let model = Model::named("floria-2")?.on_any_conic();
    let end = model.end_state(earth, start, end_s)?;
    assert!(apart_km(end, truth) < 1e-2 && model.end_states(earth, &[(*start, end_s)]) == [Ok(end)]);
    assert!(catalogue::on_any_conic().iter().any(|model| model.name() == "secular-4"));
    let propagator = Propagator::new(&model, earth, start)?;
    assert_eq!(propagator.states_at(&[end_s])?, [propagator.state_at(end_s)?]);
    assert_eq!(propagator.exact_asymptote(Side::Outgoing), None);
    let shared = Model::of_shared::<AnyConic<Kepler>>("shared");
    let from_closure = Model::from_shared_fn("closure", AnyConic::<Kepler>::new);
    assert_eq!(shared.end_state(earth, start, end_s)?, from_closure.end_state(earth, start, end_s)?);

    let floria = AnyConic::<Floria<1>>::new(earth, start)?;
    assert!(floria.has_velocity() && floria.serves_any_time());
    let conic: Hyperbola = floria.subsidiary();
    let AnyConic(jacobi) = floria.jacobi();
    assert!(conic.eccentricity < 1.0 && jacobi.energy_km2_s2 < 0.0);
    let variables = AnyConic::<Jacobi>::from_cartesian(earth, start)?;
    let Subsidiary { eccentricity_minus_one, .. } = variables.subsidiary(earth)?;
    let again = AnyConic::<Jacobi>::from_delaunay(earth, &variables.to_delaunay(earth)?)?;
    assert!(eccentricity_minus_one < 0.0);
    assert!(apart_km(again.to_polar_nodal(earth)?.to_cartesian(), *start) < 1e-8);

    let too_long = Trajectory::zonal_problem(earth, start, &[1e12], Method::Taylor);
    assert!(matches!(too_long, Err(reference::Error::TooLong { revolutions }) if revolutions > 1e5));
    let _ = reference::Error::Cancelled;
    Ok(())
}

fn flyby(earth: &Body) -> Outcome<State> {
    let aim = BPlane {
        v_infinity_km_s: 6.85,
        ra_rad: 4.5,
        dec_rad: -0.35,
        b_t_km: -4238.0,
        b_r_km: -12134.0,
        phase: Phase::InboundRadiusKm(1e5),
    };
    let incoming: Asymptote = aim.asymptote()?;
    let outgoing = AsymptoteSummary::from(gravity_assist(earth, &incoming)?);
    assert!((outgoing.v_infinity_km_s - 6.85).abs() < 1e-12);
    let start = aim.to_cartesian(earth)?;
    let variation = Variation::new(earth, &start)?;
    let limit = variation.asymptote(Side::Outgoing)?;
    let of_theory = Asymptotes::of_theory(earth, &start, &variation).outgoing_asymptote.ok_or("none")?;
    let of_reference = Asymptotes::of_reference(earth, &start).incoming_asymptote.ok_or("none")?;
    assert_eq!(Vector3::from(of_theory.direction), limit.direction);
    let AsymptoteSummary { b_r_km, b_t_km, c3_km2_s2, dec_deg, .. } = of_reference;
    let _: [f64; 4] = [b_r_km, b_t_km, c3_km2_s2, dec_deg];
    let _: [Option<f64>; 3] = [of_reference.carried_from_s, of_reference.ra_deg, of_reference.t_s];
    assert_eq!(of_reference.pole, "z");
    assert!(matches!(Secular::<1>::new(earth, &start), Err(solver::Error::NotBound(energy)) if energy > 0.0));
    Ok(start)
}

fn numbers_of(error: &solver::Error) -> Vec<f64> {
    use solver::Error::*;
    match *error {
        J2NotDominant { gamma, lambda } => vec![gamma, lambda],
        NearlyCritical { distance_deg, least_deg } => vec![distance_deg, least_deg],
        TooManyRevolutions { revolutions, most } => vec![revolutions, most],
        LongPeriodTerms(size) | MayBeChaotic { most: size } => vec![size],
        EntersBody | NotConverging => vec![0.0],
        _ => Vec::new(),
    }
}

fn series(earth: &Body) -> Outcome {
    let series = Series::of("secular-1", 3)?;
    assert!(series.to_string().contains("# S, J2\n(-1/2 + 3/4*s^2)\n"));
    assert!(series.to_latex().contains("\\begin{align*}"));
    assert!(matches!(Series::of("floria-1", 13), Err(NoSeries::Degree(13))));
    assert!(matches!(Series::of("kepler", 2), Err(NoSeries::NotSeries(name)) if name == "kepler"));
    let unknown: UnknownTheory = Model::named("none").err().ok_or("it is known")?;
    assert!(matches!(NoSeries::from(unknown), NoSeries::Unknown(_)));
    assert!(matches!(NoSeries::from(solver::Error::Order(9)), NoSeries::Solver(_)));
    let transform = SecularTransform::of_order(1)?;
    let term: &SecularTerm = &transform.generator(&earth.cut_at(3))[1];
    assert_eq!((&term.degrees[..], term.j2_power, &term.name()[..]), (&[3][..], -1, "J3/J2"));
    assert!(transform.kappa(earth)[0].formula.to_latex().starts_with("& "));
    assert_eq!(SecularTransform::MAX_DEGREE, 6);
    Ok(())
}

fn own_orbit(study: &Study) -> Outcome {
    let summary: &Summary = study.summary();
    let reference: &ReferenceSummary = &summary.reference;
    assert_eq!((reference.model, reference.degree, reference.method), ("zonal-problem", 4, "dop853"));
    let _: [f64; 3] =
        [reference.closed_form_rounding_m, reference.energy_drift, reference.polar_momentum_drift];
    let _: [f64; 2] = [reference.error_floor_m, reference.velocity_floor_m_s];
    assert_eq!([reference.period_s, reference.revolutions], [None; 2]);
    let Approach { t_s, radius_km, .. } = reference.closest_approach.ok_or("no approach")?;
    assert!(t_s > 0.0 && radius_km > 6378.0 && reference.asymptotes.outgoing_asymptote.is_some());

    let theory = summary.theory("floria-1").ok_or("no theory")?;
    assert!(!theory.semi_analytic && theory.bound.is_none() && theory.asymptotes.is_some());
    let score: Score = theory.score.ok_or("no score")?;
    let largest @ Measured { value, floor, resolved, rounding, .. } = score.max();
    assert!(resolved && rounding.is_some() && !largest.may_be_rounding() && largest.bound() == value + floor);
    let FlybyErrors { approach, asymptotes, .. } = theory.flyby.ok_or("no flyby")?;
    let AsymptoteErrors { incoming, outgoing, .. } = asymptotes;
    let SideErrors { b_r_m, b_t_m, c3_m2_s2, dec_rad, direction_rad, ra_rad, v_infinity_m_s, .. } = outgoing;
    let of_approach = [approach.closest_approach_radius_m, approach.closest_approach_time_s];
    let of_limits = [b_r_m, b_t_m, c3_m2_s2, dec_rad, direction_rad, ra_rad, v_infinity_m_s, incoming.b_t_m];
    assert!(of_approach.iter().chain(&of_limits).all(Option::<Measured>::is_some));

    let errors: Vec<SampleError> = study.errors("floria-1").ok_or("no errors")?;
    let SampleError { t_s, position_m, velocity_m_s, radial_m, transverse_m, normal_m, .. } = errors[2];
    assert!(velocity_m_s.is_some() && Some(t_s) == study.times_s("floria-1").map(|times| times[2]));
    assert!((Vector3::new(radial_m, transverse_m, normal_m).norm() - position_m).abs() < 1e-9);
    assert!(study.names().any(|name| name == "positions") && !study.has_velocity("positions"));
    Ok(())
}

fn sweep(results: SweepResults) -> Outcome {
    assert_eq!(results.axes().len(), 2);
    assert_eq!(results.metric(), "max_position_error_m");
    let (_, body, start) = results.starts().next().ok_or("no cell")?;
    assert_eq!(results.end_s(&body, &start), Some(26_000.0));
    let row: CellResult = results.rows().next().ok_or("no row")?;
    assert_eq!(
        (row.cell, row.point, row.theory, row.status.name()),
        (0, vec![1e-3, -2e-6], "floria-1", "ok")
    );
    assert_eq!((row.max_position_error_m, row.error_floor_m), (row.value, row.value_floor));
    use Status::*;
    let others =
        [BelowFloor, Rounding, BoundOrbit, HitsBody, Invalid, NotApplicable, Failed, NoRows, NoMetric];
    assert!(row.status == Ok && !others.contains(&row.status));

    let summary: &SweepSummary = results.summary;
    assert!(summary.cells == 4 && summary.metric.is_none() && summary.closed_form_rounding_m > 0.0);
    let _: &Option<Named<f64>> = &summary.observed_order;
    let spread: &Distribution = summary.theories.get("floria-1").ok_or("no theory")?;
    assert_eq!([spread.median_m, spread.p95_m, spread.worst_m], spread.percentiles);
    assert_eq!((&spread.statuses, spread.other_span), (&BTreeMap::from([("ok", 4)]), None::<NonZeroUsize>));
    assert_eq!(spread.worst_at.iter().flat_map(Named::iter).count(), 2);
    let Tally { order, cells, ties, unranked, .. } = &summary.best[0];
    assert_eq!((*order, cells.iter().map(|(_, count)| count).sum::<usize>() + ties + unranked), (1, 4));
    assert_eq!(Named::from_iter([("one", 1)]).get("one"), Some(&1));
    Result::Ok(())
}

fn timing(timing: &Timing) {
    let _: (bool, &String, usize) = (timing.debug_build, &timing.processor, timing.vector_width);
    assert!(timing.repeats == 1 && timing.derivation_s.get("secular-1").is_some());
    let Measurement { error, method, seconds, task, tolerance, .. } = &timing.rows[0];
    assert!(error.resolved && method == "secular-1" && *seconds > 0.0 && tolerance.is_none());
    assert_eq!([*task, Task::Ephemeris, Task::Batch].map(<&str>::from), ["end-state", "ephemeris", "batch"]);
    let Speedup { as_accurate, ratio, task, theory, tolerance, .. } = &timing.speedups[0];
    assert!(*as_accurate && ratio * tolerance > 0.0 && *task == Task::EndState && theory == method);
}

fn studies(earth: &Body, [bound, flyby]: [State; 2], folder: &Path) -> Outcome {
    let times: Vec<_> = (0..=260).map(|step| 100.0 * f64::from(step)).collect();
    let base = Case::builder().body(earth).state(&flyby).times_s(&times);
    assert_eq!(base.clone().build_body()?, (*earth, Vec::new()));
    assert_eq!(base.clone().build_state()?, (flyby, Vec::new()));
    let states = Floria::<2>::new(earth, &flyby)?.states_at(&times)?;
    let positions = states.iter().map(|state| state.position_km);
    let builder = base
        .clone()
        .set("compare.theories", ["floria-1"])
        .set("sweep.j2", [1e-3, 2e-3])
        .set("sweep.j3", [-2e-6, 0.0])
        .theory(Model::of::<Kepler>("unlisted"))
        .compare(Model::of::<solver::TransformedKepler<1>>("mine").in_family("mine", 1))
        .external(ExternalStates::of_positions("positions", times.clone(), positions))
        .external(
            ExternalStates::new("cells", times.clone(), states).in_cells([0; 261]).in_family("cells", 2),
        );
    let study: Study<'static> = Study::run(builder.clone().build()?)?;
    assert_eq!(study.case().times_s(), times);
    own_orbit(&study)?;
    sweep(study.sweep().ok_or("no sweep")?)?;

    assert!(report::figure_names(&study).contains(&"position-error".into()));
    let Drawing { name, caption, svg, .. } = report::figure(&study, "map-theory-2")?.ok_or("no map")?;
    assert!(name == "map-theory-2" && caption.contains("mine"));
    assert!(report::pdf(&svg)?.starts_with(b"%PDF") && report::png(&svg)?.starts_with(b"\x89PNG"));
    assert!(report::result_html(&study)?.contains("<table>"));
    let only_map = Study::run(builder.clone().set("figures.only", ["map-theory-2"]).build()?)?;
    report::write(&only_map, folder, &report::Options::default())?;
    assert!(folder.join("map-theory-2.pdf").exists());

    let stop_at_sweep = |Progress { stage, done, total, fraction, is_step, .. }| {
        assert!(
            done <= total && fraction <= 1.0 && [Stage::Orbit, Stage::Sweep, Stage::Timing].contains(&stage)
        );
        if stage == Stage::Sweep && is_step { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    assert!(matches!(Study::run_with(builder.build()?, stop_at_sweep), Err(comparison::Error::Cancelled)));
    let broken = Model::from_fn::<Kepler>("broken", |_, _| Err(solver::Error::Failed(Failure::new("a bug"))));
    let Err(comparison::Error::Theory { name, cell, failure, .. }) = Study::run(base.theory(broken).build()?)
    else {
        return Err("it did not fail".into());
    };
    assert_eq!((&name[..], cell, &failure.cause().to_string()[..]), ("broken", None, "a bug"));

    let text =
        "[orbit]\nbound = true\n[span]\nrevolutions = 3\nsamples = 101\n[compare]\ntheories = ['secular-1']";
    let builder = Case::builder().file("a.toml").content("a.toml", text.as_bytes()).body(earth);
    let builder = builder.state(&bound).set("orbit.bound", true).set("timing.repeats", 1);
    let study = Study::run(builder.build()?)?;
    let errors: BoundErrors = study.summary().theories[0].bound.ok_or("not bound")?;
    assert!(errors.along_track_drift_m_day.and(errors.periodic_error_m).is_some());
    assert_eq!(errors.fitted_until_s, None::<f64>);
    timing(study.timing().ok_or("no timing")?);
    Ok(())
}

pub fn main(folder: &Path) -> Outcome {
    traits();
    let earth = Body::preset_with_zonals("earth").ok_or("no preset")?.cut_at(4);
    let starts = [ellipse(&earth)?, flyby(&earth)?];
    bound_theories(&earth, &starts[0])?;
    assert_eq!(numbers_of(&solver::Error::NotConverging), [0.0]);
    series(&earth)?;
    studies(&earth, starts, folder)
}
