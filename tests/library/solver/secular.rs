//! The closed form for many revolutions.

use std::cell::Cell;

use oblate::solver::{Error, SecularTransform};
use oblate::{AnyConic, Body, Case, Kepler, Method, Model, Secular, State, Theory, Trajectory};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::support::bound_orbits::{LOW, earth, state, study};
use crate::support::writers::{EXTERNAL, run};
use crate::support::{assert_near, bound, comparing, named, relative, seeded};

fn theories() -> [Model; 4] {
    [1, 2, 3, 4].map(|order| Model::named(&format!("secular-{order}")).unwrap())
}

fn field(degree: usize) -> Body {
    Body::preset_with_zonals("earth").unwrap().cut_at(degree)
}

fn is_beyond_limits(error: &Error) -> bool {
    matches!(error, Error::NearlyCritical { .. } | Error::J2NotDominant { .. } | Error::LongPeriodTerms(_))
}

/// Each order's largest error over three revolutions, over the largest radius.
fn errors(body: &Body, start: &State) -> [Result<f64, Error>; 4] {
    let times: Vec<_> = (0..=96).map(|k| f64::from(k) * start.period_s(body).unwrap() / 32.0).collect();
    let truth =
        Trajectory::zonal_problem(body, start, &times, Method::Taylor).unwrap().states_at(&times).unwrap();
    let size = truth.iter().map(|state| state.position_km.norm()).fold(0.0, f64::max);
    theories().map(|model| {
        let states = model.start(body, start)?.states_at(&times)?;
        Ok(states
            .iter()
            .zip(&truth)
            .map(|(a, b)| (a.position_km - b.position_km).norm() / size)
            .fold(0.0, f64::max))
    })
}

#[test]
fn each_order_has_its_listed_error_or_does_not_apply() {
    let mut counts = [0, 0];
    for orbit in bound() {
        let (body, start, times) = (orbit.body(), orbit.start(), &orbit.times_s);
        for model in theories() {
            let states = model.start(&body, &start).and_then(|theory| theory.states_at(times));
            let Some(listed) = orbit.max_position_error_m.get(model.name()) else {
                assert!(is_beyond_limits(&states.unwrap_err()));
                counts[0] += 1;
                continue;
            };
            let error = 1e3 * orbit.errors(orbit.reference(), &states.unwrap())[0];
            println!("{} on {}: {:.3} of the listed error", model.name(), orbit.name, error / listed);
            // The mean motion has 32 digits, so this allowance for rounding does not grow with the time.
            let rounding = 1e3 * 2e-14 * orbit.largest(0);
            assert!(
                (0.5 * listed..2.0 * listed + rounding).contains(&error),
                "{model:?} on {}: {error:e}",
                orbit.name
            );
            counts[1] += 1;
        }
    }
    assert_eq!(counts, [12, 44]);
}

#[test]
fn order_n_leaves_an_error_of_order_n_plus_one() {
    for (degree, orders) in [(2, 4), (6, 3)] {
        let scaled = |factor: f64| {
            let power = |n| if n == 2 { factor } else { factor * factor };
            (2..=degree).fold(field(2), |body, n| body.with_zonal(n, power(n) * field(6).zonal(n)).unwrap())
        };
        for (e, tilt, for_order_4) in
            [(0.0, 98.0, 2.0), (0.2, 40.0, 2.0), (0.7, 150.0, 2.0), (0.05, 0.0, 1.0)]
        {
            // The next order would bend the slope at a larger J2, and rounding at a smaller one. The equator has the largest terms.
            for (order, least) in (1..=orders).zip([0.125, 0.25, 0.5, for_order_4]) {
                let error = |factor| {
                    errors(&scaled(factor), &state(&field(2), e, tilt, 70.0))[order - 1].clone().unwrap()
                };
                let slope = (error(2.0 * least) / error(least)).log2();
                println!("order {order}, degree {degree}, e = {e}: {slope:.3}");
                assert_near(slope, order as f64 + 1.0, 0.15);
            }
        }
    }
}

#[test]
fn without_j2_it_is_keplers_ellipse() {
    let sphere = field(2).spherical();
    for (e, tilt) in [(0.0, 0.0), (0.3, 2_f64.atan().to_degrees()), (0.99, 180.0)] {
        let start = state(&sphere, e, tilt, -100.0);
        for t in [0.0, 3000.0, -20_000.0] {
            let kepler = AnyConic::<Kepler>::end_state(&sphere, &start, t).unwrap();
            for model in theories() {
                assert!(
                    relative(&model.end_state(&sphere, &start, t).unwrap(), &kepler) < 2e-14,
                    "{model:?}, {e}, {t}"
                );
            }
        }
    }
    // An exact circle has no periapsis at all.
    let (unit, circle) = (Body::new(1.0, 0.5, 0.0).unwrap(), State::new([1.0, 0.0, 0.0], [0.0, 1.0, 0.0]));
    let (sin, cos) = 1e6_f64.sin_cos();
    assert!(
        relative(
            &Secular::<2>::end_state(&unit, &circle, 1e6).unwrap(),
            &State::new([cos, sin, 0.0], [-sin, cos, 0.0])
        ) < 2e-15
    );
    assert!(errors(&unit.with_zonal(2, 1e-3).unwrap(), &circle)[3].clone().unwrap() < 1e-13);
}

#[test]
fn an_equatorial_orbit_stays_equatorial_under_even_zonals() {
    let even = field(6).with_zonal(3, 0.0).unwrap().with_zonal(5, 0.0).unwrap();
    for model in theories() {
        for speed in [7.6, -9.0] {
            let start = State::new([7000.0, 100.0, 0.0], [0.3, speed, 0.0]);
            let end = model.end_state(&even, &start, 1e7).unwrap();
            assert_eq!([end.position_km.z, end.velocity_km_s.z], [0.0; 2]);
            assert!(model.end_state(&field(3), &start, 1e7).unwrap().position_km.z.abs() > 1e-4);
        }
    }
}

#[test]
fn the_three_calls_agree_and_a_refused_orbit_does_not_affect_its_neighbours() {
    let tilt = |k: i32| if k == 21 { 63.4 } else { 1.4 * f64::from(k) };
    let starts: Vec<_> = (0..40)
        .map(|k| (state(&field(4), 0.02 * f64::from(k), tilt(k), 50.0), 1e5 * f64::from(k - 9)))
        .collect();
    for model in theories() {
        let singly: Vec<_> = starts.iter().map(|(start, t)| model.end_state(&field(4), start, *t)).collect();
        assert_eq!(model.end_states(&field(4), &starts), singly);
        assert!(singly[21].is_err() && singly.iter().flatten().count() == 39);
        let theory = model.start(&field(4), &starts[3].0).unwrap();
        let times: Vec<_> = starts.iter().map(|(_, t)| *t).collect();
        assert_eq!(theory.states_at(&times).unwrap()[3], singly[3].clone().unwrap());
        for t in [f64::NAN, f64::INFINITY, 1e300] {
            assert!(matches!(theory.state_at(t), Err(Error::NotFinite(_))));
        }
    }
}

#[test]
fn a_refusal_names_its_cause_and_the_theories_that_apply() {
    let refusal = |body: &Body, start: &State| Secular::<2>::new(body, start).unwrap_err();
    for tilt in [63.2, 116.4] {
        let error = refusal(&field(2), &state(&field(2), 0.01, tilt, 0.0));
        let Error::NearlyCritical { distance_deg, least_deg } = error else { panic!("{error}") };
        assert_near(distance_deg, ((tilt - 90.0_f64).abs() - 26.565).abs(), 1e-3);
        // λ = 8.15e-4, and 4 − 5 sin² I changes by 4 for each radian.
        assert_near(least_deg, (8.15e-4_f64.sqrt() / 4.0).to_degrees(), 5e-3);
        assert!(error.to_string().contains("use floria-1"));
    }
    let lumpy = field(2).with_zonal(5, 4e-4).unwrap();
    assert!(matches!(refusal(&lumpy, &state(&lumpy, 0.6, 90.0, 0.0)), Error::LongPeriodTerms(_)));
    let venus = Body::preset_with_zonals("venus").unwrap();
    for body in [venus, field(3).with_zonal(2, 0.0).unwrap(), field(2).with_zonal(2, 0.5).unwrap()] {
        let error = refusal(&body, &state(&body, 0.01, 30.0, 0.0));
        assert!(
            matches!(error, Error::J2NotDominant { .. }) && error.to_string().contains("use floria-1"),
            "{error}"
        );
    }
    let (no_j2, faint) = (field(3).with_zonal(2, 0.0).unwrap(), field(2).with_zonal(2, 1e-12).unwrap());
    assert!(refusal(&no_j2, &state(&no_j2, 0.01, 30.0, 0.0)).to_string().contains("but J2 is 0:"));
    // With λ = 7.5e-13 the widest limit is |d|⁵ ≥ 700 (0.05 e λ)². The critical inclination is 63.434949°.
    let narrow = refusal(&faint, &state(&faint, 0.01, 63.434_95, 0.0)).to_string();
    assert!(narrow.contains("at least 3.59e-5°") && narrow.contains("is 1.18e-6°"), "{narrow}");
    assert!(matches!(refusal(&field(2), &state(&field(2), 1.5, 30.0, 0.0)), Error::NotBound(_)));
    assert!(matches!(refusal(&field(2), &State::new([7e3, 0.0, 0.0], [1.0, 0.0, 0.0])), Error::Orbit(_)));
}

/// Most draws are just outside the band γ/d² ≤ 1, where large long-period terms can wreck the transform.
#[test]
fn it_returns_no_state_where_its_series_has_failed() {
    let (served, all) = (Cell::new(0), Cell::new(0));
    let draws =
        (-5.0..-1.7, prop::array::uniform4(-1.0..1.0), -3.0..-1.0, 0.0..0.99, -1.0..1.0, -180.0..180.0);
    let result = TestRunner::new(seeded(300)).run(
        &draws,
        |(log_j2, higher, log_ratio, e, side, f): (_, [f64; 4], _, f64, f64, _)| {
            let (j2, ratio) = (10_f64.powf(log_j2), 10_f64.powf(log_ratio));
            let zonals = [j2].into_iter().chain(higher.map(|share| share * ratio * j2));
            let body = zonals.zip(2..).fold(field(2), |body, (j, n)| body.with_zonal(n, j).unwrap());
            let size = body.radius_km() / ((body.radius_km() + 900.0) * (1.0 + e));
            let gamma = j2 * size * size
                + (3..=6).map(|n| (body.zonal(n) / j2).abs() * size.powi(n as i32 - 2)).sum::<f64>();
            let d = gamma.sqrt() * (side.signum() + 3.0 * side.powi(3));
            let start = state(&body, e, (0.8 - d / 5.0).min(1.0).sqrt().asin().to_degrees(), f);
            prop_assume!(start.period_s(&body).is_some());
            all.set(all.get() + 1);
            match errors(&body, &start) {
                [Ok(first), _, Ok(third), _] => {
                    // Order 1 leaves the square of the long-period terms, and two more orders gain a digit even at the band's edge.
                    let expected = gamma * gamma / d.abs().powi(3);
                    prop_assert!(first < (2.0 * expected).min(0.03), "{first:e} for {expected:e}");
                    prop_assert!(third < 0.2 * first, "{first:e}, {third:e}");
                    served.set(served.get() + 1);
                }
                others => prop_assert!(
                    others.iter().filter_map(|result| result.as_ref().err()).all(is_beyond_limits)
                ),
            }
            Ok(())
        },
    );
    result.unwrap();
    println!("{} of {} are served", served.get(), all.get());
    assert!(4 * served.get() > all.get());
}

#[test]
fn a_report_warns_near_the_critical_inclination_and_of_zonals_that_are_left_out() {
    let warnings = |tilt: &str, degree: usize, rest: &str| {
        let case = earth(&LOW.replace("= 52", tilt), "revolutions = 3", rest)
            .replace("'earth'", &format!("'earth'\ndegree = {degree}"));
        study(&case).summary().warnings.clone()
    };
    assert_eq!(warnings("= 52", 6, ""), [""; 0]);
    assert_eq!(warnings("= 64", 7, &comparing(&["floria-1"])), [""; 0]);
    assert!(warnings("= 64", 2, "")[0].contains("this near the critical inclination"));
    let lunar = earth("altitude_km = 100\neccentricity = 0.6\ninclination_deg = 90", "revolutions = 2", "");
    assert!(
        study(&lunar.replace("'earth'", "'moon'\ndegree = 6")).summary().warnings[0]
            .contains("barely dominates")
    );
    let [left_out] = &warnings("= 52", 7, "")[..] else { panic!() };
    assert!(left_out.contains("leave out the zonals above J6"));
    let swept = warnings("= 52", 2, "[sweep]\ndegree = [2, 6, 8, 12]");
    assert!(
        swept.iter().any(|warning| warning.contains("2 of 4 cells") && warning.contains("above J6")),
        "{swept:?}"
    );
}

#[test]
fn it_is_a_default_of_a_bound_orbit_but_takes_no_name_from_a_user() {
    let names = |case: Case| -> Vec<_> {
        oblate::Study::run(case)
            .unwrap()
            .summary()
            .theories
            .iter()
            .map(|theory| theory.name.clone())
            .collect()
    };
    let case = earth(LOW, "revolutions = 1", "");
    let ours = ["kepler", "floria", "floria-1", "secular-1", "secular-2", "secular-3", "secular-4"];
    assert_eq!(names(Case::parse(&case).unwrap()), ours);
    let own = Case::parse_with(&case, &[Model::of::<AnyConic<Kepler>>("Secular-4")]).unwrap();
    assert_eq!(names(own), [&ours[..6], &["Secular-4"]].concat());

    let topex = named("topex");
    let start = topex.start().position_km;
    let rows = format!("0 {:?} {:?} {:?}\n", start.x, start.y, start.z);
    let summary = run(&topex.case(&EXTERNAL.replace("mine", "secular-1")), &rows);
    assert!(summary["theories"]["secular-1"]["own_times"].is_object());
}

#[test]
fn the_series_print_as_text_and_as_latex() {
    let transform = SecularTransform::of_order(1).unwrap();
    let (w, k) = (transform.generator(&field(3)), transform.kappa(&field(3)));
    assert_eq!([&w[0], &w[1], &k[0], &k[1]].map(|term| term.name()), ["J2", "J3/J2", "J2", "J2^2"]);
    assert_eq!(
        k[1].formula.to_string(),
        "(-5/8 + 21/16*s^2 - 21/32*s^4)\n+ (-3/16 + 3/16*s^2 + 15/128*s^4)*ehat"
    );
    assert!(k[1].formula.to_latex().ends_with("\\hat{e}"));
    // Brouwer's long-period term of J3 has no divisor. That of J2 has one.
    assert_eq!(w[1].formula.to_string(), "(1/2*s)*e*cos(f - theta)");
    assert!(w[0].formula.to_string().contains("*d^(-1)*e^2*sin(2*f - 2*theta)"));
    assert!(w[0].formula.to_latex().contains("d^{-1} e^{2} \\sin(2 f - 2 \\theta)"));
    assert_eq!(SecularTransform::of_order(5), Err(Error::Order(5)));
}
