//! Other programs' ephemerides of a bound orbit: a right one earns no warning, and a wrong one does not pass.

use nalgebra::Rotation3;
use oblate::orbit::Vector3;
use oblate::{Case, Method, Model, State, Trajectory};

use crate::support::bound_orbits::{ECCENTRIC, LOW, earth};
use crate::support::writers::{EXTERNAL, run};
use crate::support::{assert_near, comparing, number};

type Rows = Vec<(f64, State)>;

/// The states of a theory, or of the `truth` on a clock that is fast by `rate`, at `count` times from day `from` to day `to`.
fn rows(orbit: &str, name: &str, rate: f64, (from, to, count): (f64, f64, u32)) -> Rows {
    let case = Case::parse(&earth(orbit, "end_s = 1", "")).unwrap();
    let times: Vec<_> =
        (0..count).map(|k| 86_400.0 * (from + (to - from) * f64::from(k) / f64::from(count - 1))).collect();
    let (body, start, own): (_, _, Vec<_>) =
        (case.body(), case.initial_state(), times.iter().map(|t| t * (1.0 + rate)).collect());
    let states = match Model::named(name) {
        Ok(model) => model.start(body, start).unwrap().states_at(&own).unwrap(),
        Err(_) => Trajectory::main_problem(body, start, &own, Method::Dop853 { tolerance: 1e-13 })
            .unwrap()
            .states_at(&own)
            .unwrap(),
    };
    times.into_iter().zip(states).collect()
}

/// The warnings about these `rows`, on a span of the same days.
fn warnings(orbit: &str, rows: &Rows, (from, to): (f64, f64), has_velocity: bool) -> Vec<String> {
    let line = |(t, state): &(f64, State)| {
        let numbers = state.position_km.iter().chain(state.velocity_km_s.iter().filter(|_| has_velocity));
        format!("{t:?}{}\n", numbers.map(|number| format!(" {number:.16e}")).collect::<String>())
    };
    let case = earth(
        orbit,
        &format!("start_s = {}\nend_days = {to}", from * 86_400.0),
        &(comparing(&[]) + EXTERNAL),
    );
    let summary = run(&case, &rows.iter().map(line).collect::<String>());
    summary["warnings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|warning| warning.as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn orekits_eckstein_hechler_has_its_known_error_and_no_warning() {
    let case = "[body]\nmu_km3_s2 = 398600.4415\nradius_km = 6378.1363\nj2 = 1.08262668355e-3\nj3 = -2.53265648533e-6\n\
                j4 = -1.61962159137e-6\nj5 = -2.27296082869e-7\nj6 = 5.40681239107e-7\n[orbit]\nbound = true\n\
                position_km = [0.05463274741487572, -3130.2258498843044, 7043.832619733525]\n\
                velocity_km_s = [7.190766251678138, 0.000125502546845313, 2.011828978986179e-15]\n[span]\nend_days = 1\n";
    let summary =
        run(&format!("{case}{EXTERNAL}"), include_str!("../../../data/orekit-eckstein-hechler-topex.csv"));
    let theory = &summary["theories"]["mine"];
    assert_near(number(&theory["max_position_error_m"]), 66.1717, 5e-5);
    assert_near(number(&theory["final_position_error_m"]), 64.3894, 5e-5);
    // The manual sets this beside it.
    assert!(number(&summary["theories"]["secular-2"]["max_position_error_m"]) < 0.6);
    assert!(
        theory["periodic_error_m"]["resolved"] == true && summary["warnings"] == serde_json::json!([]),
        "{summary}"
    );
}

#[test]
fn an_honest_theory_earns_no_warning_though_it_is_half_a_revolution_off() {
    let circle = "altitude_km = 400\neccentricity = 0\ninclination_deg = 0";
    for (orbit, count) in [(LOW, 700), (circle, 700), (ECCENTRIC, 3000)] {
        for (name, rate) in
            [("kepler", 0.0), ("floria", 0.0), ("floria-1", 0.0), ("truth", 1e-7), ("truth", -0.01)]
        {
            for (days, has_velocity) in [((0.0, 20.0), true), ((15.0, 20.0), false)] {
                let rows = rows(orbit, name, rate, (days.0, days.1, count));
                assert_eq!(warnings(orbit, &rows, days, has_velocity), [""; 0], "{name} {rate} on {orbit}");
            }
        }
    }
}

#[test]
fn rows_a_revolution_apart_are_called_too_few_and_nothing_else() {
    let case = Case::parse(&earth(LOW, "end_s = 1", "")).unwrap();
    let days = 30.0 * case.initial_state().period_s(case.body()).unwrap() / 86_400.0;
    let warnings = warnings(LOW, &rows(LOW, "kepler", 0.0, (0.0, days, 31)), (0.0, days), true);
    assert!(warnings.len() == 1 && warnings[0].contains("too few phases"), "{warnings:?}");
}

#[test]
fn a_wrong_unit_frame_or_epoch_is_named_even_in_a_poor_theory() {
    let turned =
        |turn: Rotation3<f64>, state: State| State::new(turn * state.position_km, turn * state.velocity_km_s);
    let tilt = |angle: f64, state| turned(Rotation3::from_axis_angle(&Vector3::x_axis(), angle), state);
    let spin = Vector3::z() * 7.292_115e-5;
    let fixed = |t: f64, State { position_km: r, velocity_km_s: v }| {
        turned(Rotation3::new(-t * spin), State::new(r, v - spin.cross(&r)))
    };
    type Slip<'a> = &'a dyn Fn(f64, State) -> (f64, State);
    // Each with its words, and whether it shows without the first days.
    let slips: [(Slip, &str, bool); 9] = [
        (&|t, state| (t, State::new(1e3 * state.position_km, 1e3 * state.velocity_km_s)), "in metres", true),
        (
            &|t, state| (t, State::new(state.position_km / 6378.1363, state.velocity_km_s)),
            "its first state",
            true,
        ),
        (
            &|t, state| (t, State::new(state.position_km, 1e3 * state.velocity_km_s)),
            "metres per second",
            true,
        ),
        (&|t, state| (t, tilt(0.409, state)), "frame", true),
        (&|t, state| (t, fixed(t, state)), "frame", true),
        (&|t, state| (t, tilt(0.002, state)), "frame", false),
        (&|t, state| (t / 60.0, state), "minutes", false),
        (&|t, state| (t * 1e3, state), "milliseconds", false),
        (&|t, state| (t - 69.184, state), "another epoch", false),
    ];
    for orbit in [LOW, ECCENTRIC] {
        for (slip, words, shows_late) in slips {
            for days in [(0.0, 0.5), (9.0, 10.0)].into_iter().take(1 + usize::from(shows_late)) {
                let rows: Rows = rows(orbit, "floria", 0.0, (days.0, days.1, 200))
                    .into_iter()
                    .map(|(t, state)| slip(t, state))
                    .collect();
                let warnings = warnings(orbit, &rows, days, true);
                assert!(
                    warnings.iter().any(|warning| warning.contains(words)),
                    "{words} from day {}: {warnings:?}",
                    days.0
                );
            }
        }
    }
    // Positions alone, in axes that turn with the Earth and start as the inertial ones.
    let rows: Rows = rows(LOW, "floria-1", 0.0, (0.0, 1.0, 200))
        .into_iter()
        .map(|(t, state)| (t, fixed(t, state)))
        .collect();
    assert!(warnings(LOW, &rows, (0.0, 1.0), false)[0].contains("rotating frame"));
}

#[test]
fn dense_rows_around_a_burn_make_no_gaps_of_the_ordinary_steps_and_hide_no_real_one() {
    let span = (0.0, 1.0 / 6.0);
    let mut all = rows(LOW, "truth", 0.0, (span.0, span.1, 81));
    all.extend(rows(LOW, "truth", 0.0, (0.081, 0.085, 181)));
    assert_eq!(warnings(LOW, &all, span, true), [""; 0]);
    all.retain(|(t, _)| !(1000.0..3000.0).contains(t));
    let [gap] = &warnings(LOW, &all, span, true)[..] else { panic!() };
    assert!(gap.contains("no row from 900 s to 3060 s, so"), "{gap}");
}

#[test]
fn mean_elements_typed_as_osculating_ones_are_named() {
    // Mean and osculating elements differ by some km in the size, or some hundredths of a degree in the angles.
    for typed in
        [LOW.replace("= 700", "= 704"), LOW.replace("= 0.001", "= 0.0017"), LOW.replace("= 52", "= 52.02")]
    {
        for (first_s, has_velocity) in [(0.0, true), (0.0, false), (30.0, true)] {
            let span = (first_s / 86_400.0, 0.5);
            let found = warnings(&typed, &rows(LOW, "truth", 0.0, (span.0, span.1, 301)), span, has_velocity)
                .join("\n");
            // A change of the inclination alone is a rotation too.
            let cause = if typed.contains("52.02") { "its first state" } else { "not mean ones" };
            assert!(found.contains(cause), "{typed} from {first_s}: {found}");
        }
    }
}
