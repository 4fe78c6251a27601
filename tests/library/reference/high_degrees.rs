//! The integrators and their floors in fields of degree 36 to 360, against 128 bits.

use oblate::solver::Error;
use oblate::{Body, Method, State, Theory, Trajectory, Variation};

use crate::support::bound_orbits::study;
use crate::support::{Flyby, comparing, grazing, long};

#[test]
fn the_taylor_integrator_has_20_digits() {
    for orbit in long().into_iter().chain(grazing()) {
        let trajectory =
            Trajectory::zonal_problem(&orbit.body(), &orbit.start(), &orbit.times_s, Method::Taylor).unwrap();
        let states: Vec<_> = orbit.times_s.iter().map(|&t| trajectory.precise_state_at(t).unwrap()).collect();
        let errors = orbit.precise_errors(orbit.reference(), &states);
        let [position, velocity] = [0, 1].map(|part| errors[part] / orbit.largest(part));
        println!("{}: {position:.1e} of the radius, and {velocity:.1e} of the speed", orbit.name);
        assert!(position < 1e-20 && velocity < 1e-20, "{}", orbit.name);
    }
}

/// Checks the floors of a case and of a cell, with this `reference`, on the `orbits` of a degree above 12.
fn assert_no_floor_is_understated(reference: &str, orbits: impl Iterator<Item = Flyby>) {
    for orbit in orbits.filter(|orbit| orbit.body().degree() > 12) {
        let rest =
            format!("[reference]\n{reference}\n{}[sweep]\nzonal_scale = [1]", comparing(&["variation"]));
        let study = study(&orbit.case(&rest));
        let [position, velocity] = orbit.errors(orbit.reference(), study.states(orbit.reference()).unwrap());
        let own = &study.summary().reference;
        assert!((1.0..2.0).contains(&(own.error_floor_m / (1e3 * position))), "{}", orbit.name);
        assert!(own.velocity_floor_m_s >= 1e3 * velocity, "{}", orbit.name);

        // A cell is not scored if its arc dips below the radius.
        let dips = study.summary().warnings.concat().contains("below the body's radius");
        let of_cell = study.sweep().unwrap().rows().next().unwrap().error_floor_m;
        assert!(of_cell.map_or(dips, |floor| floor >= 1e3 * position), "{}", orbit.name);
    }
}

#[test]
fn no_floor_of_taylor_is_understated() {
    assert_no_floor_is_understated("method = 'taylor'", long().into_iter().chain(grazing()));
}

#[test]
fn no_floor_of_dop853_is_understated() {
    assert_no_floor_is_understated("tolerance = 1e-15", long().into_iter());
    assert_no_floor_is_understated("tolerance = 1e-10", grazing().into_iter());
}

#[test]
fn below_the_surface_at_degree_360_an_arc_is_finite_or_refused() {
    // At 0.9 of the radius the last zonal is 1e16 times what it is at the surface.
    let body: Body = grazing()[0].body();
    let mut refused = 0;
    for (radii, sinking) in [(1.0, 0.0), (0.99, 0.0), (0.95, 0.0), (0.905, 0.0), (1.01, 0.3), (1.01, 1.5)] {
        let start = State::new([radii * body.radius_km(), 0.0, 0.0], [-sinking, 0.9, 1.42]);
        let by = |method| {
            Trajectory::zonal_problem(&body, &start, &[600.0], method)
                .and_then(|arc| arc.state_at(600.0))
                .ok()
        };
        let truth = by(Method::Taylor);
        let ours = Variation::end_state(&body, &start, 600.0);
        assert!(truth.iter().chain(&by(Method::Dop853 { tolerance: 1e-15 })).all(State::is_finite));
        match ours {
            Ok(end) => assert!(
                (end.position_km - truth.unwrap().position_km).norm() < 2e-14 * body.radius_km(),
                "{radii}, {sinking}"
            ),
            Err(Error::NotFinite(_)) => panic!("{radii}, {sinking}: the refusal names no cause"),
            Err(_) => refused += 1,
        }
    }
    assert!((1..=4).contains(&refused), "{refused}");
}
