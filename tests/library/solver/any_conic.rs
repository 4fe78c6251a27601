//! The theories on an ellipse: their errors, their orders, and their limits.

use oblate::orbit::{Intermediary, PolarNodal};
use oblate::solver::{Error, Jacobi, TransformedKepler, WithZonals};
use oblate::{AnyConic, Body, Floria, Kepler, Method, Model, State, Theory, Trajectory, catalogue};

use crate::support::bound_orbits::{ECCENTRIC, LOW, earth, state, study};
use crate::support::{assert_near, bound, comparing, every_theory, named, number, relative, summary};

#[test]
fn every_theory_has_its_listed_error() {
    let mut count = 0;
    for orbit in bound() {
        let (body, start, times) = (orbit.body(), orbit.start(), &orbit.times_s);
        let allowed = 1e3 * (2e-14 * orbit.largest(0) + 2e-15 * orbit.largest(1) * times[12].abs());
        for model in Model::built_in() {
            let Some(listed) = orbit.max_position_error_m.get(model.name()) else { continue };
            let states = model.on_any_conic().start(&body, &start).unwrap().states_at(times).unwrap();
            let error = 1e3 * orbit.errors(orbit.reference(), &states)[0];
            println!("{} on {}: {:.3} of the listed error", model.name(), orbit.name, error / listed);
            // The list has three digits, so this is far tighter than 1.5 times, and holds from below too.
            assert_near(error, *listed, 0.02 * listed + allowed);
            count += 1;
        }
    }
    assert_eq!(count, 63);
}

#[test]
fn the_released_theories_still_refuse_an_ellipse() {
    let (body, start) = (named("molniya").body(), named("molniya").start());
    for model in catalogue::all() {
        assert!(matches!(model.end_state(&body, &start, 1e5), Err(Error::NotHyperbolic(_))), "{model:?}");
        let any = model.on_any_conic();
        assert_eq!((any.name(), any.order()), (model.name(), model.order()));
        assert_eq!(any.end_states(&body, &[(start, 1e5)]), [any.start(&body, &start).unwrap().state_at(1e5)]);
    }
    assert!(matches!(Jacobi::from_cartesian(&body, &start), Err(Error::NotHyperbolic(_))));
}

#[test]
fn a_theory_that_is_found_by_name_serves_an_ellipse() {
    let (body, start) = (named("molniya").body(), named("molniya").start());
    let truth = oblate::Trajectory::main_problem(&body, &start, &[1e4], oblate::Method::Taylor).unwrap();
    let truth = truth.state_at(1e4).unwrap();
    // Molniya's inclination is the critical one, which the secular theory, Brouwer's and the Fourier series refuse.
    let models = catalogue::models()
        .into_iter()
        .filter(|model| !matches!(model.family(), Some("secular" | "brouwer")) && model.name() != "torus");
    let mut count = 0;
    for listed in models {
        let model = Model::named(listed.name()).unwrap();
        let end = model.end_state(&body, &start, 1e4).unwrap();
        let allowed_km = if model.order() == Some(0) { 500.0 } else { 1.0 };
        assert!((end.position_km - truth.position_km).norm() < allowed_km, "{model:?}");
        assert_eq!(listed.end_states(&body, &[(start, 1e4)]), [Ok(end)]);
        assert_eq!(oblate::Propagator::new(&model, &body, &start).unwrap().state_at(1e4), Ok(end));
        count += 1;
    }
    assert_eq!(count, 21);
}

#[test]
fn on_a_hyperbola_the_theories_for_any_conic_give_the_same_bits() {
    let flyby = &crate::support::zonal()[0];
    for model in catalogue::all() {
        let states = |model: &Model| {
            model.start(&flyby.body(), &flyby.start()).unwrap().states_at(&flyby.times_s).unwrap()
        };
        assert_eq!(states(&model), states(&model.on_any_conic()), "{model:?}");
    }
}

#[test]
fn a_series_that_divides_by_e_does_not_apply_near_a_circle_and_says_what_does() {
    for e in ["0", "0.001"] {
        let case = earth(&LOW.replace("0.001", e), "revolutions = 3", &every_theory())
            .replace("'earth'", "'earth'\ndegree = 4");
        for theory in &study(&case).summary().theories {
            let needs_e = theory.name.ends_with(['2', '3', '4']) || theory.name == "kepler-1";
            assert_eq!(
                theory.not_applicable.as_ref().map(|reason| reason.contains("use secular-1")),
                needs_e.then_some(true),
                "{}",
                theory.name
            );
        }
    }
    // In a batch, such an orbit does not affect its neighbours.
    let earth = Body::preset("earth").unwrap();
    let starts: Vec<_> =
        (0..20).map(|k| (state(&earth, if k == 7 { 0.0 } else { 0.3 }, 40.0, f64::from(k)), 1e5)).collect();
    let ends = AnyConic::<TransformedKepler<1>>::end_states(&earth, &starts);
    assert!(matches!(ends[7], Err(Error::NearlyCircular { .. })) && ends.iter().flatten().count() == 19);
}

/// The first maps can move a start across apoapsis. If a later map then took f on another branch, it would be off by a revolution's drift.
#[test]
fn all_maps_agree_on_the_branch_at_apoapsis() {
    let earth = Body::preset_with_zonals("earth").unwrap().cut_at(4);
    for f in [180.0, -180.0, 179.999, -179.999, 179.9, -179.9] {
        let start = state(&earth, 0.2, 40.0, f);
        let times: Vec<_> =
            (-20..=20).map(|k| f64::from(k) * start.period_s(&earth).unwrap() / 10.0).collect();
        let truth = Trajectory::zonal_problem(&earth, &start, &times, Method::Taylor)
            .unwrap()
            .states_at(&times)
            .unwrap();
        let wrapped = Model::of::<WithZonals<AnyConic<Floria<4>>, 4>>("wrapped");
        let named = |name| Model::named(name).unwrap();
        for (model, bound_km) in
            [(named("floria-4"), 1e-7), (named("kepler-4"), 1e-6), (wrapped, 1e-7), (named("cid-2"), 2e-3)]
        {
            let states = model.start(&earth, &start).unwrap().states_at(&times).unwrap();
            let error = states
                .iter()
                .zip(&truth)
                .map(|(a, b)| (a.position_km - b.position_km).norm())
                .fold(0.0, f64::max);
            assert!(error < bound_km, "{model:?} from {f}°: {error:e} km");
        }
    }
}

#[test]
fn the_errors_are_continuous_across_the_parabola_and_across_one_half() {
    // With J2 the true energy, and each theory's own, change sign somewhere within 0.002 of e = 1.
    let near_one: Vec<_> =
        (-20..=20).map(|k| 1.0 + 1e-4 * f64::from(k)).chain([1.0 - 1e-13, 1.0 + 1e-13]).collect();
    for (mut values, change) in [(near_one, 0.01), (vec![0.5 - 1e-9, 0.5, 0.5 + 1e-9], 1e-3)] {
        values.sort_by(f64::total_cmp);
        let orbit = "altitude_km = 700\ninclination_deg = 30\nargument_of_periapsis_deg = 50\ntime_from_periapsis_s = -1500";
        let rest =
            format!("[reference]\nmethod = 'taylor'\n{}[sweep]\neccentricity = {values:?}", every_theory());
        let study = study(&earth(orbit, "end_s = 40000\nsamples = 41", &rest));
        for model in catalogue::all() {
            let rows = study.sweep().unwrap().rows().filter(|row| row.theory == model.name());
            let errors: Vec<_> =
                rows.map(|row| row.max_position_error_m.unwrap_or_else(|| panic!("{row:?}"))).collect();
            for pair in errors.windows(2) {
                let noise = 2.0 * (pair[0].rounding.unwrap_or(0.0) + pair[0].floor);
                assert!(
                    (pair[1].value - pair[0].value).abs() <= change * pair[0].value + noise,
                    "{model:?}: {pair:?}"
                );
            }
        }
    }
}

#[test]
fn the_parabola_itself_has_barkers_motion() {
    // μ = 2 and r = 1 make v = 2 exactly parabolic. Then t = D + D³/3, with D = tan(f/2).
    let (body, start) = (Body::new(2.0, 0.5, 0.0).unwrap(), State::new([1.0, 0.0, 0.0], [0.0, 2.0, 0.0]));
    for d in [0.0, 0.5, -3.0, 300.0] {
        let exact =
            State::new([1.0 - d * d, 2.0 * d, 0.0], [-2.0 * d / (1.0 + d * d), 2.0 / (1.0 + d * d), 0.0]);
        assert!(
            relative(&AnyConic::<Kepler>::end_state(&body, &start, d + d * d * d / 3.0).unwrap(), &exact)
                < 2e-15
        );
    }
    let case = "[body]\nmu_km3_s2 = 2\nradius_km = 0.5\nj2 = 0\n[orbit]\nbound = true\nposition_km = [1, 0, 0]\nvelocity_km_s = [0, 2, 0]\n[span]\nend_s = 9";
    assert!(
        study(case).summary().theories.iter().all(|theory| theory.score.unwrap().max_position_error_m < 1e-9)
    );
}

#[test]
fn every_family_has_its_observed_order() {
    let sweep = "[reference]\nmethod = 'taylor'\n[sweep]\nj2 = [5e-4, 1e-3, 2e-3]";
    let eccentric = ECCENTRIC.replace("0.72", "0.3");
    for (orbit, expected) in [(&eccentric[..], 20), (LOW, 10)] {
        let summary = summary(&earth(orbit, "revolutions = 4\nsamples = 201", &(every_theory() + sweep)));
        let orders = summary["sweep"]["observed_order"].as_object().unwrap();
        assert_eq!(orders.len(), expected);
        for (name, slope) in orders {
            let order = Model::named(name).unwrap().order().unwrap() as f64;
            assert!((number(slope) - (order + 1.0)).abs() < 0.15, "{name}: {slope}");
        }
    }
    // Half a revolution off, an error no longer grows with J2. That is no order 0.
    let lost = summary(&earth(LOW, "revolutions = 200", &(comparing(&["kepler", "floria-1"]) + sweep)));
    assert_eq!(lost["sweep"]["observed_order"].as_object().unwrap().keys().collect::<Vec<_>>(), ["floria-1"]);
}

#[test]
fn the_elliptic_variables_solve_the_intermediary() {
    let earth = Body::preset("earth").unwrap();
    for (e, tilt) in [(0.01, 0.0), (0.3, 63.4), (0.9, 180.0)] {
        let (start, t) = (state(&earth, e, tilt, -130.0), -123_456.0);
        let AnyConic(jacobi) = AnyConic::<Jacobi>::from_cartesian(&earth, &start).unwrap();
        let later = AnyConic(jacobi.after(t)).to_polar_nodal(&earth).unwrap();
        let truth = Trajectory::intermediary(&earth, Intermediary::Deprit, &start, &[t], 1e-15)
            .unwrap()
            .state_at(t)
            .unwrap();
        assert!(relative(&later.to_cartesian(), &truth) < 1e-10);
        assert_near(
            jacobi.energy_km2_s2,
            PolarNodal::from_cartesian(&start).unwrap().deprit_energy_km2_s2(&earth),
            1e-13,
        );

        let (set, conic) =
            (AnyConic(jacobi).to_delaunay(&earth).unwrap(), AnyConic(jacobi).subsidiary(&earth).unwrap());
        assert_near(set.action_km2_s, (earth.mu_km3_s2() * conic.semi_major_axis_km).sqrt(), 1e-9);
        let back = AnyConic::<Jacobi>::from_delaunay(&earth, &set).unwrap().to_polar_nodal(&earth).unwrap();
        assert!(relative(&back.to_cartesian(), &start) < 1e-12);
    }
    // The summary's e has all its digits on a circle.
    let circle = summary(
        &crate::support::bound_orbits::earth(&LOW.replace("0.001", "0"), "end_s = 9", "")
            .replace("'earth'", "'earth'\nj2 = 0"),
    );
    assert!(
        number(&circle["elements"]["subsidiary"]["e"]) < 1e-15
            && number(&circle["elements"]["delaunay"]["big_l_km2_s"]) > 0.0
    );
}
