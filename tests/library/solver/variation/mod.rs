//! The variation of Floría's constants.

mod anywhere;

use oblate::solver::Error;
use oblate::{
    Asymptote, Body, Case, Method, Side, State, Theory, Trajectory, Variation, Vector3, gravity_assist,
};

use crate::support::{
    all, all_zonal, assert_near, bound, comparing, grazing, long, named, near_with, number, relative, summary,
};

#[test]
fn it_is_at_rounding_on_every_reference_orbit() {
    let (mut count, mut worst) = (0, [0.0_f64; 2]);
    for orbit in all().into_iter().chain(all_zonal()).chain(bound()).chain(long()).chain(grazing()) {
        let (body, start) = (orbit.body(), orbit.start());
        let states = Variation::new(&body, &start).unwrap().states_at(&orbit.times_s).unwrap();
        let is_bound = start.period_s(&body).is_some();
        // The fastest sample is no faster than periapsis.
        let drift = if is_bound { 2e-15 * orbit.largest(1) } else { 0.0 };
        for ([position, velocity], t) in orbit.errors_by_time(&states).zip(&orbit.times_s) {
            let allowed = 2e-14 * orbit.largest(0) + drift * t.abs();
            assert!(position < allowed, "{} at {t}: {position:e}", orbit.name);
            // An error along the track turns the velocity too.
            let turn = orbit.largest(1) / body.radius_km();
            assert!(
                velocity < 2e-14 * orbit.largest(1) + turn * allowed,
                "{} at {t}: {velocity:e}",
                orbit.name
            );
            worst[usize::from(is_bound)] = worst[usize::from(is_bound)].max(position / allowed);
        }
        count += 1;
    }
    println!("worst share of the bound, on flybys and on bound orbits: {worst:.3?}");
    assert_eq!(count, 110);
}

#[test]
fn a_state_does_not_depend_on_the_other_times() {
    for orbit in
        ["saturn-close-8", "prisma-6", "gto-4"].map(named).into_iter().chain(long().into_iter().take(1))
    {
        let (body, start) = (orbit.body(), orbit.start());
        let theory = Variation::new(&body, &start).unwrap();
        // In no order, on both sides of the start, and some of them twice.
        let times: Vec<_> = (0..300).map(|k| f64::from(k * 37 % 211 - 60) * 1500.0).collect();
        let singly: Vec<_> = times.iter().map(|&t| Variation::end_state(&body, &start, t).unwrap()).collect();
        assert_eq!(theory.states_at(&times).unwrap(), singly);
        let starts: Vec<_> = times.iter().map(|&t| (start, t)).collect();
        assert_eq!(Variation::end_states(&body, &starts), singly.into_iter().map(Ok).collect::<Vec<_>>());
        assert!(relative(&theory.state_at(0.0).unwrap(), &start) < 5e-15);
        assert_eq!(theory.states_at(&[]), Ok(Vec::new()));
    }
}

#[test]
fn an_exact_circle_and_an_exact_parabola_have_their_known_motion() {
    let body = Body::new(2.0, 0.5, 0.0).unwrap();
    let end = Variation::end_state(&body, &State::new([2.0, 0.0, 0.0], [0.0, 1.0, 0.0]), 20.0).unwrap();
    let (sin, cos) = 10_f64.sin_cos();
    assert!(relative(&end, &State::new([2.0 * cos, 2.0 * sin, 0.0], [-sin, cos, 0.0])) < 5e-15);
    // Barker's equation: t = D + D³/3, with D = tan(f/2) = 3.
    let end = Variation::end_state(&body, &State::new([1.0, 0.0, 0.0], [0.0, 2.0, 0.0]), 12.0).unwrap();
    assert!(relative(&end, &State::new([-8.0, 6.0, 0.0], [-0.6, 0.2, 0.0])) < 5e-15);
}

#[test]
fn an_arc_is_served_until_it_enters_the_body_and_never_after() {
    let earth = Body::preset_with_zonals("earth").unwrap();
    // Its periapsis is 1700 km from the centre. It is at 0.9 of the radius between 5800 and 6000 s; a conic would be far out again at 13,000 s.
    let start = State::new([50_000.0, 0.0, 0.0], [-6.5, 0.6, 0.45]);
    let theory = Variation::new(&earth, &start).unwrap();
    let truth = Trajectory::zonal_problem(&earth, &start, &[5800.0], Method::Taylor)
        .unwrap()
        .state_at(5800.0)
        .unwrap();
    assert!((theory.state_at(5800.0).unwrap().position_km - truth.position_km).norm() < 1e-9);
    for t in [6000.0, 13_000.0, 1e9] {
        assert_eq!(theory.state_at(t), Err(Error::EntersBody));
        assert_eq!(theory.states_at(&[0.0, t, -100.0]), Err(Error::EntersBody));
    }
    assert_eq!(theory.asymptote(Side::Outgoing), Err(Error::EntersBody));
    assert!(theory.asymptote(Side::Incoming).is_ok());
    assert_eq!(
        Variation::end_state(&earth, &State::new([3000.0, 0.0, 0.0], [0.0, 20.0, 0.0]), 0.0),
        Err(Error::EntersBody)
    );
}

#[test]
fn a_shallow_dip_between_two_nodes_is_not_missed() {
    let sphere = Body::new(1.0, 1.0, 0.0).unwrap();
    for k in 0..40 {
        let speed = 0.3 + 0.1 * f64::from(k);
        // B² = q² + 2μq/v∞²
        let aimed = |q: f64| {
            let b_km = Vector3::y() * (q * q + 2.0 * q / (speed * speed)).sqrt();
            gravity_assist(&sphere, &Asymptote { direction: Vector3::x(), v_infinity_km_s: speed, b_km })
        };
        assert!(aimed(0.900_01).is_ok());
        assert_eq!(aimed(0.899_99), Err(Error::EntersBody));
    }
}

#[test]
fn what_it_cannot_do_is_an_error_that_names_the_cause() {
    let (earth, low) = (named("prisma").body(), named("prisma").start());
    let end = |body: &Body, start: &State, t| Variation::end_state(body, start, t).unwrap_err();
    assert!(matches!(end(&earth, &low, 1e300), Error::TooManyRevolutions { .. }));
    assert!(matches!(end(&earth, &low, f64::NAN), Error::NotFinite(_)));
    assert!(matches!(end(&earth, &named("earth-near").start(), f64::INFINITY), Error::NotFinite(_)));
    assert!(matches!(end(&earth, &State::new([7e3, 0.0, 0.0], [1.0, 0.0, 0.0]), 1.0), Error::Orbit(_)));
    assert!(matches!(
        end(&earth, &State::new([7e3, 0.0, 0.0], [1.0, 0.01, 0.0]), 1.0),
        Error::NoPericentre(_)
    ));
    let wide = State::new([11_000.0, 0.0, 0.0], [0.0, 4.0, 5.5]);
    assert!(matches!(end(&earth.with_zonal(2, 0.5).unwrap(), &wide, 1e5), Error::MayBeChaotic { .. }));
    assert!(matches!(
        Variation::new(&earth, &low).unwrap().asymptote(Side::Outgoing),
        Err(Error::NotHyperbolic(_))
    ));
}

#[test]
fn the_gravity_assist_leads_from_the_references_incoming_asymptote_to_its_outgoing_one() {
    let (mut count, mut worst) = (0, 0.0_f64);
    for flyby in crate::support::listed().into_iter().chain(crate::support::zonal()) {
        let summary = summary(&flyby.case(&comparing(&["kepler"])));
        let [incoming, outgoing] = ["incoming", "outgoing"].map(|side| {
            let own = &summary["reference"][format!("{side}_asymptote")];
            let direction = Vector3::from_fn(|i, _| number(&own["direction"][i]));
            let along_t = direction.cross(&Vector3::z()).normalize();
            let b_km = number(&own["b_t_km"]) * along_t + number(&own["b_r_km"]) * direction.cross(&along_t);
            Asymptote { direction, v_infinity_km_s: number(&own["v_infinity_km_s"]), b_km }
        });
        let ours = gravity_assist(&flyby.body(), &incoming).unwrap();
        let miss = (ours.direction - outgoing.direction)
            .norm()
            .max((ours.b_km - outgoing.b_km).norm() / outgoing.b_km.norm());
        assert!(miss < 2e-14, "{}: {miss:e}", flyby.name);
        assert_near(ours.v_infinity_km_s / outgoing.v_infinity_km_s, 1.0, 2e-15);
        (count, worst) = (count + 1, worst.max(miss));
    }
    println!("worst in the direction, or in B over its length: {worst:e}");
    assert_eq!(count, 28);
}

#[test]
fn the_gravity_assist_refuses_a_malformed_asymptote_and_a_collision() {
    let earth = Body::preset_with_zonals("earth").unwrap();
    let good = Asymptote { direction: Vector3::z(), v_infinity_km_s: 7.0, b_km: Vector3::new(2e4, 0.0, 0.0) };
    assert!(gravity_assist(&earth, &good).is_ok());
    for (bad, words) in [
        (Asymptote { direction: 7.0 * good.direction, ..good }, "the length of the direction"),
        (Asymptote { v_infinity_km_s: f64::NAN, ..good }, "v_infinity_km_s"),
        (Asymptote { b_km: Vector3::zeros(), ..good }, "the length of b_km"),
        (Asymptote { b_km: Vector3::new(2e4, 0.0, 50.0), ..good }, "along the direction"),
        (Asymptote { b_km: 0.3 * good.b_km, ..good }, "below 0.9 of the body's radius"),
    ] {
        let error = gravity_assist(&earth, &bad).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_report_calls_it_semi_analytic_and_gives_it_no_order() {
    let rest = comparing(&["floria-1", "kepler-1", "variation"])
        + "[reference]\nmethod = 'taylor'\n[sweep]\nj2 = [1e-4, 1e-3, 1e-2, 1e-1]\naccuracy_m = 1e-3";
    let study = oblate::Study::run(Case::parse(&near_with("", &rest)).unwrap()).unwrap();
    let summary = serde_json::to_value(study.summary()).unwrap();
    assert_eq!(summary["theories"]["variation"]["semi_analytic"], true);
    assert!(number(&summary["sweep"]["theories"]["variation"]["worst_m"]["value"]) < 2e-6);
    let ranked = [&summary["sweep"]["observed_order"], &summary["sweep"]["best"], &summary["warnings"]];
    assert!(ranked.iter().all(|part| !part.to_string().contains("variation")), "{ranked:?}");
}

#[test]
fn it_is_at_rounding_in_a_turned_sweep_across_the_parabola() {
    let case = "[body]\nname = 'saturn'\ndegree = 8\n[frame]\naxes = 'icrf'\nepoch = '2030-01-01T00:00:00 TDB'\n\
                [orbit]\nbound = true\naltitude_km = 9000\ntime_from_periapsis_s = -9000\n\
                [span]\nend_days = 2\ninitialize_at_s = 20000\nsamples = 101\n[reference]\nmethod = 'taylor'\n\
                [sweep]\neccentricity = [0, 0.5, 0.999, 1, 1.001, 10]\ninclination_deg = [0, 63.4, 180]\n";
    let swept = &summary(&format!("{case}{}", comparing(&["variation"])))["sweep"]["theories"]["variation"];
    let statuses = swept["statuses"].as_object().unwrap();
    assert!(statuses.keys().all(|status| ["below-floor", "rounding"].contains(&&status[..])), "{swept}");
    assert!(number(&swept["worst_m"]["value"]) < 1e-4, "{swept}");
}
