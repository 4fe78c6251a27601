//! A user's function gets the checks that an external gets.

use oblate::solver::Error;
use oblate::{Body, Case, CaseBuilder, ExternalStates, Model, State, Study, Theory};

use crate::support::assert_near;

/// The state at a time, from a body and a start.
type Function = fn(&Body, &State, f64) -> State;

struct Started(Function, Body, State);

impl Theory for Started {
    fn new(_: &Body, _: &State) -> Result<Self, Error> {
        Err(Error::Other("it needs its function".into()))
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        Ok(self.0(&self.1, &self.2, t_s))
    }

    fn serves_any_time(&self) -> bool {
        false
    }
}

fn built_in(name: &str, body: &Body, start: &State, t_s: f64) -> State {
    Model::named(name).unwrap().end_state(body, start, t_s).unwrap()
}

fn honest(body: &Body, start: &State, t_s: f64) -> State {
    built_in("floria-1", body, start, t_s)
}

fn each_number(state: State, change: fn(f64) -> f64) -> State {
    State::from_array(state.to_array().map(change))
}

fn base(eccentricity: f64, end_s: f64) -> CaseBuilder {
    Case::builder()
        .set("body.name", "earth")
        .set("orbit.bound", true)
        .set("orbit.periapsis_km", 7000)
        .set("orbit.eccentricity", eccentricity)
        .set("orbit.inclination_deg", 40)
        .set("orbit.argument_of_periapsis_deg", 30)
        .set("span.end_s", end_s)
        .set("span.samples", 301)
        .set("compare.theories", ["floria-1"])
}

/// A study with the `function`, and with its states in each cell as the external `rows`.
fn study(builder: CaseBuilder, function: Function) -> Study<'static> {
    let first = Study::run(builder.clone().build().unwrap()).unwrap();
    let times = first.case().times_s();
    let (mut cells, mut states) = (Vec::new(), Vec::new());
    for (cell, body, start) in first.sweep().iter().flat_map(|sweep| sweep.starts()) {
        cells.extend(vec![cell; times.len()]);
        states.extend(times.iter().map(|t| function(&body, &start, *t)));
    }
    let mut builder =
        builder.compare(Model::from_fn("mine", move |body, start| Ok(Started(function, *body, *start))));
    if !cells.is_empty() {
        let all_times = times.repeat(cells.len() / times.len());
        builder = builder.external(ExternalStates::new("rows", all_times, states).in_cells(cells));
    }
    Study::run(builder.build().unwrap()).unwrap()
}

fn warnings(study: &Study, name: &str) -> String {
    let own = study.summary().warnings.iter().filter(|warning| warning.starts_with(&format!("{name}: ")));
    own.cloned().collect::<Vec<_>>().join("\n")
}

#[test]
fn other_units_are_named_on_the_own_orbit_and_in_the_cells() {
    let slips: [(Function, &str); 5] = [
        (honest, ""),
        (|body, start, t| each_number(honest(body, start, t), |x| 1e3 * x), "in metres, not km"),
        (|body, start, t| honest(body, start, 60.0 * t), "may be minutes"),
        (|body, start, t| honest(body, start, t / 60.0), "minutes for seconds"),
        (
            |body, start, t| each_number(built_in("variation", body, start, t), |x| f64::from(x as f32)),
            "single precision",
        ),
    ];
    for (eccentricity, end_s) in [(0.01, 2e4), (2.0, 3e3)] {
        for (function, cause) in slips {
            let study = study(base(eccentricity, end_s).set("sweep.inclination_deg", [30, 50]), function);
            let (of_function, of_rows) = (warnings(&study, "mine"), warnings(&study, "rows"));
            if cause.is_empty() {
                assert_eq!(of_function + &of_rows, "");
            } else {
                assert!(
                    of_function.matches(cause).count() == 2 && of_rows.contains(cause),
                    "{cause}: {of_function}\n{of_rows}"
                );
            }
        }
    }
}

#[test]
fn minutes_are_named_even_if_the_samples_are_revolutions_apart() {
    let study = study(base(0.01, 1e6).set("span.samples", 3), |body, start, t| honest(body, start, 60.0 * t));
    assert!(warnings(&study, "mine").contains("may be minutes"), "{:?}", study.summary().warnings);
}

#[test]
fn single_precision_does_not_flatten_a_functions_slope() {
    let single: Function =
        |body, start, t| each_number(built_in("secular-1", body, start, t), |x| f64::from(x as f32));
    let study = study(base(0.1, 2e4).set("sweep.zonal_scale", [0.125, 0.25, 0.5, 1.0, 2.0, 4.0]), single);
    let slopes = study.summary().sweep.as_ref().unwrap().observed_order.as_ref().unwrap();
    assert_near(*slopes.get("mine").unwrap(), 2.0, 0.05);
    assert_near(*slopes.get("mine").unwrap(), *slopes.get("rows").unwrap(), 1e-6);
}

#[test]
fn constants_that_ignore_the_body_get_a_warning_and_no_order() {
    let fixed: Function = |_, start, t| honest(&Body::preset("earth").unwrap(), start, t);
    let kepler: Function = |body, start, t| built_in("kepler", body, start, t);
    let sweeps: [(&str, &[f64]); 4] = [
        ("zonal_scale", &[0.25, 0.5, 1.0]),
        ("j2", &[0.0, 1e-4, 1e-2]),
        ("radius_km", &[5000.0, 6000.0]),
        ("mu_km3_s2", &[398_600.0, 400_000.0]),
    ];
    for (eccentricity, end_s) in [(0.01, 2e4), (2.0, 3e3)] {
        for (key, values) in sweeps {
            let line = base(eccentricity, end_s).set(&format!("sweep.{key}"), values);
            for builder in [line.clone(), line.set("sweep.inclination_deg", [30, 50])] {
                for (function, is_fixed) in [(fixed, true), (honest, false), (kepler, false)] {
                    let study = study(builder.clone(), function);
                    let slopes = study.summary().sweep.as_ref().unwrap().observed_order.as_ref();
                    for name in ["mine", "rows"] {
                        let is_named =
                            warnings(&study, name).contains(&format!("do not follow the body as `{key}`"));
                        assert_eq!(is_named, is_fixed, "{name} over {key} at e = {eccentricity}");
                        assert!(slopes.is_none_or(|slopes| slopes.get(name).is_none() == is_fixed));
                    }
                }
            }
        }
    }
}
