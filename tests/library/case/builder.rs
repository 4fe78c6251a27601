//! A case and an external that are built in memory give the results of the same in files.

use std::path::Path;

use oblate::{Body, Case, CaseBuilder, ExternalStates, Kepler, Model, State, Study, Theory};
use serde_json::{Value, json};

use crate::support::{load_beside, near};

fn of_text(text: &str) -> CaseBuilder {
    text.parse::<toml::Table>()
        .unwrap()
        .iter()
        .fold(Case::builder(), |builder, (key, value)| builder.set(key, value))
}

/// Without the record of the case, which names the files.
fn results(case: Case) -> Value {
    let mut summary = serde_json::to_value(Study::run(case).unwrap().summary()).unwrap();
    summary["case"].take();
    summary
}

#[test]
fn every_shipped_case_can_be_built_from_its_tables() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases");
    let paths: Vec<_> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    assert!(paths.len() >= 15);
    for path in paths {
        let (loaded, text) = (Case::load(&path).unwrap(), std::fs::read_to_string(&path).unwrap());
        // The working directory is the crate's, and not the case's.
        let built = of_text(&text.replace("flown/", "cases/flown/")).build().unwrap();
        assert_eq!(built.to_toml().replace("cases/flown/", "flown/"), loaded.to_toml());
        assert_eq!(built.initial_state(), loaded.initial_state());

        let changed = Case::builder().file(&path).set("Title", "another").build().unwrap();
        assert_eq!(changed.to_toml(), loaded.to_toml().replacen(loaded.title(), "another", 1));
        assert!(changed.input_files().eq(loaded.input_files()));
    }
}

#[test]
fn a_body_a_state_and_times_keep_every_bit() {
    let body = Body::preset_with_zonals("neptune").unwrap().with_zonal(7, 1e-9 / 3.0).unwrap();
    let (state, times) = (State::new([1e5 / 3.0, 1e-300, -2e4], [-0.0, 80.0 / 3.0, 0.1]), [1e3 / 7.0, -0.1]);
    let builder = of_text(&near("")).body(&body).state(&state).times_s(&times);
    let case = builder
        .theory(Model::of::<Kepler>("mine"))
        .set("sweep.x_km", [4e4])
        .set("sweep.j2", json!({"from": 0, "to": 1e-3, "steps": 2}))
        .build()
        .unwrap();
    assert_eq!((case.body(), case.initial_state(), case.times_s()), (&body, &state, &times[..]));
    let study = Study::run(case).unwrap();
    assert_eq!(study.states("mine"), study.states("kepler"));
    assert!(study.sweep().unwrap().axes().eq([("x_km", &[4e4][..]), ("j2", &[0.0, 1e-3])]));
}

#[test]
fn an_external_in_memory_is_scored_as_its_table_is() {
    let frame = "[frame]\naxes = 'ecliptic'\nepoch = '1998-01-22T19:23:00 UTC'\n";
    let text = near(&format!(
        "{frame}[sweep]\ndegree = [2, 4]\neccentricity = [0.5, 2]\n[expect]\nmine.max_position_error_m = 1\n"
    ));
    let first = Study::run(Case::parse(text.split("[expect]").next().unwrap()).unwrap()).unwrap();
    let own = (0, *first.case().body(), *first.case().initial_state());
    // Backward, with a row repeated and a stretch left out.
    let times: Vec<_> =
        (0..=24).rev().chain([0]).filter(|i| !(3..9).contains(i)).map(|i| 3600.0 * f64::from(i)).collect();
    for (has_cells, has_velocity) in [(false, true), (false, false), (true, true), (true, false)] {
        let starts = if has_cells { first.sweep().unwrap().starts().collect() } else { vec![own] };
        let (mut rows, mut table) =
            (Vec::new(), format!("cell,t_s,x,y,z{}\n", if has_velocity { ",vx,vy,vz" } else { "" }));
        for (cell, body, start) in starts.into_iter().rev() {
            for &t in &times {
                let state = first
                    .case()
                    .frame()
                    .to_case_axes(&Model::named("floria-1").unwrap().end_state(&body, &start, t).unwrap());
                let values =
                    state.position_km.iter().chain(state.velocity_km_s.iter().filter(|_| has_velocity));
                table += &format!(
                    "{cell},{t}{}\n",
                    values.map(|value| format!(",{value:.16e}")).collect::<String>()
                );
                rows.push((cell, t, state));
            }
        }
        let (cells, times, states): (Vec<_>, Vec<_>, Vec<_>) = rows.into_iter().collect();
        let mut external = match has_velocity {
            true => ExternalStates::new("mine", times, states),
            false => {
                ExternalStates::of_positions("mine", times, states.iter().map(|state| state.position_km))
            }
        };
        if has_cells {
            external = external.in_cells(cells);
        } else {
            table = table.replacen("cell", "other", 1);
        }
        let in_memory = results(of_text(&text).external(external.in_family("ours", 1)).build().unwrap());
        let of_file =
            format!("{text}[[external]]\nname = 'mine'\nfile = 'a.csv'\nfamily = 'ours'\norder = 1");
        assert_eq!(in_memory, results(load_beside(of_file, &[("a.csv", table)]).unwrap()));
        assert!(in_memory["expect"][0]["message"].as_str().unwrap().contains("above the bound"));
        assert!(in_memory["warnings"].to_string().contains("no row from 7200 s to 32400 s"));
    }
}

#[test]
fn a_builder_refuses_bad_input_with_its_cause() {
    let (base, state) = (|| of_text(&near("")), State::new([7e3, 0.0, 0.0], [0.0, 12.0, 0.0]));
    let other = Kepler::end_state(&Body::preset("earth").unwrap(), &state, 1.0).unwrap();
    let one = |name: &str| ExternalStates::new(name, [0.0], [state]);
    let swept = || base().set("sweep.j2", [1e-3, 2e-3]);
    let refusals = [
        (Case::builder(), "needs the table [body]"),
        (Case::builder().file("no such.toml"), "no such.toml: the file cannot be read"),
        (base().set("orbit.ecc", 2), "did you mean `eccentricity`?"),
        (base().set("orbit.eccentricity", f64::NAN), "`eccentricity` is nan"),
        (base().set("orbit.eccentricity", 0.5), "the orbit is bound"),
        (base().set("orbit.eccentricity", None::<f64>), "`orbit.eccentricity` cannot have this value"),
        (base().set("span.end_s.x", 1), "what should hold `x` is not a table"),
        (base().set("a\"\nb = 1", 1), "unknown key"),
        (base().times_s(&[]), "`times_s` has 0 values"),
        (base().theory(Model::of::<Kepler>("Floria")), "no other theory"),
        (base().external(one("floria")), "no other theory"),
        (base().external(one("a")).external(one(" A")), "no other theory"),
        (base().external(one("a\nb")), "on one line"),
        ((0..17).fold(base(), |builder, i| builder.external(one(&i.to_string()))), "can have 16 externals"),
        (base().external(one("a").in_family("b", 21)), "an order from 0 to 20"),
        (base().external(one("a").in_cells([0])), "has no [sweep]"),
        (swept().external(one("a").in_cells([2])), "index 0 is 2, but this sweep has the cells 0 to 1"),
        (swept().external(one("a").in_cells([0, 1])), "2 cells for 1 time"),
        (base().external(ExternalStates::new("a", [], [])), "it has 0 times"),
        (base().external(ExternalStates::new("a", [0.0, 1.0], [state])), "1 state for 2 times"),
        (base().external(ExternalStates::new("a", [0.0, 2e12], [state; 2])), "t_s at index 1"),
        (
            base().external(ExternalStates::of_positions("a", [0.0], [[0.0, f64::NAN, 0.0]])),
            "y_km at index 0 is NaN",
        ),
        (
            base().external(ExternalStates::new("a", [0.0, -0.0], [state, other])),
            "two states, at the indices 0 and 1",
        ),
        (
            base()
                .external(ExternalStates::of_positions("a", [0.0], [[7e3; 3]]))
                .set("expect.a.max_velocity_error_m_s", 1),
            "has no velocities",
        ),
    ];
    for (builder, cause) in refusals {
        let message = builder.build().expect_err(cause).to_string();
        assert!(message.contains(cause), "{cause}: {message}");
    }
}

#[cfg(feature = "report")]
#[test]
fn the_report_of_a_case_in_memory_says_where_its_external_is_from() {
    let first = Study::run(Case::parse(&near("")).unwrap()).unwrap();
    let copy = ExternalStates::new("<copy>", first.case().times_s(), first.states("floria").unwrap());
    let study = Study::run(of_text(&near("")).external(copy).build().unwrap()).unwrap();
    let (folder, mut options) = (tempfile::tempdir().unwrap(), oblate::report::Options::default());
    options.figures = false;
    oblate::report::write(&study, folder.path().join("report"), &options).unwrap();
    let page = std::fs::read_to_string(folder.path().join("report/report.html")).unwrap();
    assert!(page.contains("<b>&lt;copy&gt;</b>: supplied by the program"));
    assert!(
        page.contains("cannot run it again</b>, since a program supplied &lt;copy&gt;")
            && !page.contains("case.toml")
    );
}

#[test]
fn a_case_whose_files_are_given_in_memory_needs_no_disk() {
    let real = Case::load(concat!(env!("CARGO_MANIFEST_DIR"), "/cases/galileo-flown.toml")).unwrap();
    let mut builder = Case::builder().file("nowhere/case.toml");
    for (path, name) in real.input_files().zip(["case.toml", "flown/galileo.oem"]) {
        builder = builder.content(format!("nowhere/{name}"), std::fs::read(path).unwrap());
    }
    assert_eq!(builder.clone().build().unwrap().to_toml(), real.to_toml());
    assert_eq!(builder.clone().build_state().unwrap().0, *real.initial_state());
    assert_eq!(builder.build_body().unwrap().0, *real.body());
}

#[test]
fn a_theory_that_must_be_compared_need_not_be_listed() {
    let mine = || oblate::Model::of::<oblate::Kepler>("mine");
    let names = |builder: oblate::CaseBuilder| {
        Study::run(builder.build().unwrap()).unwrap().names().skip(2).collect::<Vec<_>>().join(" ")
    };
    let listing = |theories: &[&str]| of_text(&near("")).set("compare.theories", theories);
    assert_eq!(names(listing(&["floria"]).theory(mine())), "floria");
    assert_eq!(names(listing(&["floria"]).compare(mine())), "floria mine");
    assert_eq!(names(listing(&["mine", "floria"]).compare(mine())), "mine floria");
    assert_eq!(names(listing(&[]).compare(mine())), "mine");
}
