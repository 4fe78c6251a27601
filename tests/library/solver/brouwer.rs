//! Brouwer's theory.

use std::cell::Cell;

use oblate::catalogue::{NoSeries, Series};
use oblate::solver::Error;
use oblate::{
    AnyConic, Body, Brouwer, Kepler, Keplerian, Method, Model, Phase, Shape, Size, State, Theory, Trajectory,
    Warnings,
};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::support::bound_orbits::{ECCENTRIC, LOW, earth, state};
use crate::support::{Dice, assert_near, comparing, number, relative, seeded, summary};

const CRITICAL_DEG: f64 = 63.434_948_822_922;

fn field(name: &str, degree: usize) -> Body {
    Body::preset_with_zonals(name).unwrap().cut_at(degree)
}

/// A start whose periapsis is so many `radii` from the centre. The angles are I, the node, the argument of periapsis and f, in degrees.
fn orbit(body: &Body, radii: f64, e: f64, [tilt, node, apse, anomaly]: [f64; 4]) -> State {
    let elements = Keplerian {
        size: Size::PeriapsisKm(radii * body.radius_km()),
        shape: Shape::Eccentricity(e),
        inclination_rad: tilt.to_radians(),
        node_rad: node.to_radians(),
        argument_of_periapsis_rad: apse.to_radians(),
        phase: Phase::TrueAnomalyRad(anomaly.to_radians()),
    };
    elements.to_cartesian(body).unwrap()
}

/// A random start, which is often circular, equatorial, polar or near one of the theory's limits.
fn random_start(dice: &mut Dice, body: &Body) -> (State, f64) {
    let any_e = dice.between(0.0, 0.99);
    let e = dice.pick(&[0.0, 1e-12, 1e-3, any_e, any_e, 0.98]);
    let any_tilt = dice.between(0.0, 180.0);
    let near_critical = CRITICAL_DEG + dice.between(-5.0, 5.0);
    let tilt = dice.pick(&[0.0, 1e-9, 90.0, 180.0, any_tilt, any_tilt, near_critical, 180.0 - near_critical]);
    let angles = [tilt, dice.between(0.0, 360.0), dice.between(0.0, 360.0), dice.between(-180.0, 180.0)];
    let mut start = orbit(body, 1.0 + dice.between(0.1, 2.0).powi(2), e, angles);
    if tilt == 180.0 {
        // The sine of the rounded π is not 0.
        start.position_km.z = 0.0;
        start.velocity_km_s.z = 0.0;
    }
    (start, e)
}

/// The largest error over three revolutions, in km.
fn largest_error(body: &Body, start: &State) -> f64 {
    let times: Vec<_> = (0..=96).map(|k| f64::from(k) * start.period_s(body).unwrap() / 32.0).collect();
    let truth =
        Trajectory::zonal_problem(body, start, &times, Method::Taylor).unwrap().states_at(&times).unwrap();
    let states = Brouwer::new(body, start).unwrap().states_at(&times).unwrap();
    let errors =
        states.iter().zip(&truth).map(|(state, truth)| (state.position_km - truth.position_km).norm());
    errors.fold(0.0, f64::max)
}

/// The expected errors are those of a separate implementation.
#[test]
fn the_shipped_orbits_have_their_known_errors() {
    for (name, expected_m) in [("topex", 44_850.0), ("prisma", 27_600.0), ("gto", 149_900.0)] {
        let path = format!("{}/cases/{name}.toml", env!("CARGO_MANIFEST_DIR"));
        let mut case: toml::Table = std::fs::read_to_string(path).unwrap().parse().unwrap();
        case.retain(|table, _| ["body", "orbit", "span", "reference"].contains(&table));
        let results = summary(&format!("{case}{}", comparing(&["brouwer"])));
        let error_m = number(&results["theories"]["brouwer"]["max_position_error_m"]);
        assert_near(error_m, expected_m, 0.01 * expected_m);
        assert!(!results["warnings"].to_string().contains("Brouwer"), "{name}");
    }
}

#[test]
fn an_orbit_within_the_limits_returns_its_start() {
    let served = Cell::new(0);
    let refused = Cell::new(0);
    let not_converged = Cell::new(0);
    let check = |numbers: Vec<f64>| {
        let mut dice = Dice(numbers);
        let body = field(dice.pick(&["earth", "mars", "jupiter", "saturn", "moon"]), dice.pick(&[2, 5, 12]));
        let (start, e) = random_start(&mut dice, &body);
        match Brouwer::end_state(&body, &start, 0.0) {
            Ok(found) => {
                // The iteration stops at a miss of 1e-14, and a miss in e moves the body by twice itself.
                // At periapsis, a miss in the mean anomaly is magnified by (1 − e)^(−3/2).
                let rounding = 2e-14 / (1.0 - e).powf(1.5);
                prop_assert!(relative(&found, &start) < rounding, "{:e}", relative(&found, &start));
                served.update(|count| count + 1);
            }
            Err(Error::NoMeanElements) => not_converged.update(|count| count + 1),
            Err(error) => {
                prop_assert!(!matches!(error, Error::NotFinite(_)), "{error}");
                refused.update(|count| count + 1);
            }
        }
        Ok(())
    };
    TestRunner::new(seeded(5000)).run(&prop::collection::vec(0.0..1.0, 11).no_shrink(), check).unwrap();
    assert!(served.get() > 3 * refused.get(), "{served:?} and {refused:?}");
    // Within the limits the iteration fails on some three orbits in a million.
    assert!(100_000 * not_converged.get() < served.get(), "{not_converged:?} beside {served:?}");
}

#[test]
fn the_error_is_of_the_second_order_on_any_orbit() {
    let scaled = |scale: f64| {
        let earth = field("earth", 5);
        let zonal = |n| earth.zonal(n) * if n == 2 { scale } else { scale * scale };
        (2..=5).fold(earth, |body, n| body.with_zonal(n, zonal(n)).unwrap())
    };
    for e in [0.0, 0.01, 0.3, 0.8] {
        for tilt in [0.0, 30.0, 90.0, 98.0, 150.0, 180.0] {
            let start = state(&scaled(1.0), e, tilt, 50.0);
            let ratio = largest_error(&scaled(0.01), &start) / largest_error(&scaled(0.001), &start);
            assert!((ratio.log10() - 2.0).abs() < 0.01, "e = {e}, I = {tilt}: {ratio}");
        }
    }
}

#[test]
fn an_equatorial_orbit_leaves_its_plane_only_under_an_odd_zonal() {
    for speed in [7.6, -7.6] {
        let start = State::new([7000.0, 0.0, 0.0], [0.3, speed, 0.0]);
        let end = |degree| Brouwer::end_state(&field("earth", degree), &start, 1e6).unwrap();
        assert_eq!([end(2).position_km.z, end(2).velocity_km_s.z], [0.0; 2]);
        assert_ne!(end(3).position_km.z, 0.0);
    }
}

#[test]
fn without_zonals_it_is_keplers_ellipse_at_any_inclination() {
    let sphere = field("earth", 2).spherical();
    for e in [0.0, 0.5, 0.9] {
        for tilt in [0.0, CRITICAL_DEG, 120.0, 180.0] {
            let start = state(&sphere, e, tilt, 50.0);
            let ellipse = AnyConic::<Kepler>::end_state(&sphere, &start, -3e4).unwrap();
            assert!(relative(&Brouwer::end_state(&sphere, &start, -3e4).unwrap(), &ellipse) < 1e-13);
        }
    }
}

#[test]
fn a_batch_and_an_ephemeris_have_the_bits_of_single_calls() {
    let check = |numbers: Vec<f64>| {
        let mut dice = Dice(numbers);
        let body = field(dice.pick(&["earth", "jupiter"]), dice.pick(&[2, 5]));
        let mut starts: Vec<_> =
            (0..37).map(|_| (random_start(&mut dice, &body).0, dice.between(-1e7, 1e7))).collect();
        // One refusal sends its whole vector to the single calls, so the batch is also run without them.
        for _ in 0..2 {
            let singly: Vec<_> =
                starts.iter().map(|(start, t)| Brouwer::new(&body, start)?.state_at(*t)).collect();
            prop_assert_eq!(Brouwer::end_states(&body, &starts), singly);
            starts.retain(|(start, _)| Brouwer::new(&body, start).is_ok());
        }

        let theory = Brouwer::new(&body, &starts[0].0).unwrap();
        let times: Vec<_> = starts.iter().map(|(_, t)| *t).collect();
        let singly: Vec<_> = times.iter().map(|t| theory.state_at(*t).unwrap()).collect();
        prop_assert_eq!(theory.states_at(&times).unwrap(), singly);
        Ok(())
    };
    TestRunner::new(seeded(40)).run(&prop::collection::vec(0.0..1.0, 400).no_shrink(), check).unwrap();
}

#[test]
fn a_time_without_a_state_is_named() {
    let earth = field("earth", 5);
    let theory = Brouwer::new(&earth, &state(&earth, 0.1, 30.0, 0.0)).unwrap();
    for t in [1e30, f64::INFINITY] {
        assert_eq!(theory.states_at(&[0.0, 60.0, t, 120.0]), Err(Error::NotFinite(t)));
    }
}

#[test]
fn a_refusal_gives_its_cause_and_what_to_take_instead() {
    let earth = field("earth", 5);
    let sphere = earth.spherical();
    let pear = sphere.with_zonal(3, 1e-6).unwrap();
    let venus = field("venus", 5);
    for (body, radii, e, tilt, words) in [
        (&earth, 1.1, 1.5, 30.0, "it needs a bound orbit"),
        (&earth, 1.1, 0.0, 63.0, "from the critical one, but the orbit's is 0.435° from it"),
        (&earth, 1.1, 0.72, 116.0, "from the critical one, but the orbit's is 0.565° from it"),
        (&pear, 1.1, 0.1, 30.0, "but J2 is 0"),
        (&venus, 1.1, 0.1, 30.0, "dominates the higher zonals"),
        (&earth, 1.1, 0.995, 30.0, "|J2| Rₑ² a/r_p³ is 0.1789, but must be below 0.1"),
        (&earth, 0.1, 0.8, 30.0, "its periapsis too low"),
        (&sphere, 1.1, 0.9999, 30.0, "an eccentricity below 0.999, but the orbit's is 0.9999"),
    ] {
        let start = orbit(body, radii, e, [tilt, 10.0, 20.0, 100.0]);
        let error = Brouwer::new(body, &start).unwrap_err();
        let message = error.to_string();
        assert!(
            message.contains(words) && message.contains(": use ") && message.contains("variation"),
            "{message}"
        );
        assert_eq!(Brouwer::end_states(body, &[(start, 60.0)]), [Err(error)]);
    }

    let falling = State::new([7000.0, 0.0, 0.0], [-1.0, 0.0, 0.0]);
    let unknown = State::new([7000.0, f64::NAN, 0.0], [0.0, 7.5, 1.0]);
    for end in Brouwer::end_states(&earth, &[(falling, 60.0), (unknown, 60.0), (State::default(), 60.0)]) {
        assert!(matches!(end, Err(Error::Orbit(_))), "{end:?}");
    }
}

#[test]
fn the_band_around_the_critical_inclination_is_as_wide_as_its_refusal_says() {
    for (degree, e, expected_deg) in [(2, 0.0, 0.41), (5, 0.0, 0.93), (2, 0.72, 0.53), (5, 0.72, 0.96)] {
        let earth = field("earth", degree);
        for side in [-1.0, 1.0] {
            let start = |distance_deg: f64| state(&earth, e, CRITICAL_DEG + side * distance_deg, 50.0);
            let error = Brouwer::new(&earth, &start(0.01)).unwrap_err();
            let Error::NearlyCritical { least_deg, .. } = error else { panic!("{error}") };
            assert_near(least_deg, expected_deg, 0.02);
            assert!(Brouwer::new(&earth, &start(0.99 * least_deg)).is_err());
            // The mean inclination must clear the band too, and so the edge is a little further out.
            let at_edge = largest_error(&earth, &start(1.1 * least_deg));
            let far_from_it = largest_error(&earth, &start(15.0));
            assert!(at_edge < 100.0 * far_from_it, "{at_edge} and {far_from_it} km");
        }
    }
}

#[test]
fn a_call_and_a_study_have_the_same_warnings() {
    let model = Model::named("brouwer").unwrap();
    for (name, degree, radii, e, tilt, words) in [
        ("earth", 5, 1.1, 0.1, 50.0, ""),
        ("earth", 6, 1.1, 0.1, 50.0, "Brouwer’s theory leaves out the zonals above J5"),
        ("earth", 2, 1.1, 0.0, 64.0, "this near the critical inclination: the orbit is 0.565° from it"),
        ("earth", 2, 1.1, 0.97, 30.0, "this eccentric or this low: |J2| Rₑ² a/r_p³ is 0.02982"),
        ("venus", 4, 6.6, 0.1, 30.0, "barely dominates"),
        ("venus", 4, 50.0, 0.1, 30.0, "farther off than Kepler"),
    ] {
        let body = field(name, degree);
        let start = orbit(&body, radii, e, [tilt, 0.0, 0.0, 100.0]);
        let times = [1000.0];
        let states = model.start(&body, &start).and_then(|theory| theory.states_at(&times));
        let mut warnings = Warnings::new(&body, Some(&model));
        warnings.check(&start, &times, &states.unwrap_or_default());
        let found = warnings.messages();
        assert!(found.len() == usize::from(!words.is_empty()) && found.concat().contains(words), "{found:?}");

        let case = format!(
            "[body]\nname = '{name}'\ndegree = {degree}\n[orbit]\nbound = true\nposition_km = {:?}\nvelocity_km_s = {:?}\n[span]\nend_s = 1000\n{}",
            start.position_km.as_slice(),
            start.velocity_km_s.as_slice(),
            comparing(&["brouwer"])
        );
        assert_eq!(summary(&case)["warnings"], serde_json::json!(found));
    }
}

#[test]
fn a_study_in_which_it_does_not_apply_says_only_that() {
    let orbit = LOW.replace("inclination_deg = 52", "inclination_deg = 63.4");
    let case =
        earth(&orbit, "end_s = 1000", &comparing(&["brouwer"])).replace("[orbit]", "degree = 12\n[orbit]");
    let results = summary(&case);
    let [warning] = &results["warnings"].as_array().unwrap()[..] else { panic!("{results}") };
    assert!(warning.as_str().unwrap().starts_with("brouwer does not apply: its series needs an inclination"));
}

#[test]
fn a_batch_counts_each_cause_apart() {
    let earth = field("earth", 6);
    let mut warnings = Warnings::new(&earth, Some(&Model::named("brouwer").unwrap()));
    for tilt in [30.0, 65.0, 90.0] {
        let start = state(&earth, 0.0, tilt, 0.0);
        warnings.check(&start, &[60.0], &[Brouwer::end_state(&earth, &start, 60.0).unwrap()]);
    }
    let [zonals, critical] = &warnings.messages()[..] else { panic!("{warnings:?}") };
    assert!(zonals.starts_with("in 3 of 3 rows") && zonals.contains("above J5"), "{zonals}");
    assert!(
        critical.starts_with("in 1 of 3 rows, first in row 1") && critical.contains("critical"),
        "{critical}"
    );
}

#[test]
fn a_sweep_over_the_degree_counts_the_cells_in_which_each_theory_lacks_zonals() {
    let rest = format!("{}[sweep]\ndegree = [5, 6, 7]", comparing(&["secular-1", "brouwer"]));
    let warnings = summary(&earth(LOW, "revolutions = 2", &rest))["warnings"].to_string();
    for expected in [
        "in 1 of 3 cells, first at degree = 7, the secular theories leave out the zonals above J6",
        "in 2 of 3 cells, first at degree = 6, Brouwer’s theory leaves out the zonals above J5",
    ] {
        assert!(warnings.contains(expected), "{warnings}");
    }
}

#[test]
fn a_sweep_over_the_scale_shows_the_first_order() {
    let rest = format!("{}[sweep]\nzonal_scale = [0.25, 0.5, 1]", comparing(&["brouwer"]));
    let case =
        earth(ECCENTRIC, "revolutions = 20\nsamples = 4001", &rest).replace("[orbit]", "degree = 5\n[orbit]");
    assert_near(number(&summary(&case)["sweep"]["observed_order"]["brouwer"]), 2.0, 0.02);
}

#[test]
fn it_is_of_the_first_order_but_has_no_series_to_print() {
    assert_eq!(Model::named("brouwer").unwrap().order(), Some(1));
    let error = Series::of("brouwer", 2).unwrap_err();
    assert_eq!(error, NoSeries::NotSeries("brouwer".into()));
    assert!(error.to_string().ends_with("secular-4"), "{error}");
}
