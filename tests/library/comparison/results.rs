//! The results as data: errors by sample, flyby metrics, and the cells of a sweep.

use oblate::comparison::Status;
use oblate::{Case, Floria, Method, Model, Side, Study, Theory, Trajectory};

use crate::support::{assert_near, comparing, near};

fn study(rest: &str) -> Study<'static> {
    Study::run(Case::parse(&near(&format!("[reference]\nmethod = 'taylor'\n{rest}"))).unwrap()).unwrap()
}

#[test]
fn the_errors_by_sample_are_the_theory_minus_an_integration() {
    // A study that owns its case can outlive the place that made it.
    let study = std::thread::spawn(|| study("")).join().unwrap();
    let (body, start, times) = (study.case().body(), study.case().initial_state(), study.case().times_s());
    let truth = Trajectory::main_problem(body, start, times, Method::Taylor).unwrap();
    let (errors, theory) = (study.errors("floria-1").unwrap(), Floria::<1>::new(body, start).unwrap());
    assert!(
        errors.iter().map(|error| error.t_s).eq(times.iter().copied())
            && study.times_s("floria-1") == Some(times)
    );
    for error in &errors {
        let (own, reference) = (theory.state_at(error.t_s).unwrap(), truth.state_at(error.t_s).unwrap());
        let offset = 1e3 * (own.position_km - reference.position_km);
        let (radial, normal) =
            (reference.position_km.normalize(), reference.angular_momentum_km2_s().normalize());
        let rebuilt =
            error.radial_m * radial + error.transverse_m * normal.cross(&radial) + error.normal_m * normal;
        assert!((rebuilt - offset).norm() < 1e-12 && error.position_m == offset.norm());
        assert_eq!(error.velocity_m_s, Some(1e3 * (own.velocity_km_s - reference.velocity_km_s).norm()));
    }
    assert!(study.errors("main-problem").is_none() && study.sweep().is_none() && study.timing().is_none());

    let (summary, limit) = (study.summary(), theory.exact_asymptote(Side::Outgoing).unwrap());
    let (flyby, reference) = (summary.theory("floria-1").unwrap().flyby.unwrap(), &summary.reference);
    let true_speed = reference.asymptotes.outgoing_asymptote.unwrap().v_infinity_km_s;
    assert_near(true_speed, (2.0 * start.main_problem_energy_km2_s2(body)).sqrt(), 1e-14);
    assert_eq!(
        flyby.asymptotes.outgoing.v_infinity_m_s.unwrap().value,
        1e3 * (limit.v_infinity_km_s - true_speed)
    );
    let nearest = truth.state_at(reference.closest_approach.unwrap().t_s).unwrap();
    assert_near(nearest.position_km.dot(&nearest.velocity_km_s), 0.0, 1e-6);
}

#[test]
fn each_cell_has_the_result_of_a_case_of_its_own() {
    let theories = comparing(&["floria-2", "cid"]);
    let swept = study(&format!("{theories}[sweep]\neccentricity = [0.5, 3]\nperiapsis_km = [6000, 9000]"));
    let results = swept.sweep().unwrap();
    let rows: Vec<_> = results.rows().collect();
    let statuses = [Status::BoundOrbit, Status::BoundOrbit, Status::HitsBody, Status::Ok];
    let expected = statuses
        .into_iter()
        .enumerate()
        .flat_map(|(cell, status)| ["floria-2", "cid"].map(|name| (cell, name, status)));
    assert!(rows.iter().map(|row| (row.cell, row.theory, row.status)).eq(expected));
    assert!(rows[..6].iter().all(|row| row.max_position_error_m.is_none() && row.error_floor_m.is_none()));
    assert_eq!((&rows[2].point, &rows[7].point), (&vec![0.5, 9000.0], &vec![3.0, 9000.0]));

    let [(3, body, state)] = results.starts().collect::<Vec<_>>()[..] else { panic!("one cell is a flyby") };
    let alone = Case::builder()
        .body(&body)
        .state(&state)
        .times_s(swept.case().times_s())
        .set("reference.method", "taylor");
    // A model of the catalogue stays what it is when a program passes it in.
    let alone = Study::run(alone.theory(Model::named("cid").unwrap()).build().unwrap()).unwrap();
    assert!(alone.summary().theory("cid").unwrap().integrated);
    for row in &rows[6..] {
        let error = alone.summary().theory(row.theory).unwrap().score.unwrap().max();
        assert_eq!((row.max_position_error_m, row.error_floor_m), (Some(error), Some(error.floor)));
        assert_eq!(results.summary.theories.get(row.theory).unwrap().worst_m.unwrap().value, error.value);
    }
}
