//! The fitted errors that two other optimisers have found, and the orders that theory predicts.

use oblate::{Case, Model, Study, Theory, Variation, fit};

use super::{fit_of, run, score, warns};
use crate::support::{assert_near, comparing, near};

/// A shipped case with these `theories`, each fitted over all its samples.
fn shipped(name: &str, theories: &[&str]) -> Study<'static> {
    let builder = Case::builder().file(format!("{}/cases/{name}.toml", env!("CARGO_MANIFEST_DIR")));
    let builder = builder.set("compare.theories", theories).set("expect", toml::Table::new());
    Study::run(builder.fit().build().unwrap()).unwrap()
}

/// Each row has a theory, and in metres its largest plain error, its largest fitted error and its fitted RMS.
fn check(name: &str, rows: &[(&str, f64, f64, f64)]) {
    let study = shipped(name, &rows.iter().map(|(theory, ..)| *theory).collect::<Vec<_>>());
    for &(theory, plain_m, largest_m, rms_m) in rows {
        let fitted = format!("{theory}-fit");
        assert_near(score(&study, theory).max_position_error_m, plain_m, 1e-2 * plain_m);
        assert_near(score(&study, &fitted).max_position_error_m, largest_m, 1e-2 * largest_m);
        assert_near(score(&study, &fitted).rms_position_error_m, rms_m, 1e-3 * rms_m);
        assert_eq!(fit_of(&study, &fitted).rms_position_error_m, score(&study, &fitted).rms_position_error_m);
        assert_eq!(fit_of(&study, &fitted).max_prediction_error_m, None);
    }
}

#[test]
fn the_flyby_has_the_published_minima() {
    check(
        "flyby",
        &[
            ("kepler", 141.7e3, 5.259e3, 2763.3),
            ("floria", 51.45e3, 2.013e3, 982.02),
            ("cid", 13.49e3, 1.363e3, 444.20),
            ("sterne", 24.03e3, 3.500e3, 1505.9),
            ("floria-1", 35.37, 1.409, 0.7863),
        ],
    );
}

#[test]
fn the_bound_orbits_have_the_published_minima() {
    check(
        "topex",
        &[
            ("floria", 15_430e3, 2.020e3, 1230.8),
            ("floria-1", 2.070e3, 609.1, 280.80),
            ("brouwer", 44.85e3, 8.449, 4.551),
            ("secular-1", 21.15, 1.453, 0.76953),
            ("secular-2", 33.67e-3, 6.298e-3, 3.8024e-3),
        ],
    );
    check("prisma", &[("brouwer", 27.60e3, 17.76, 9.9399)]);
    check("gto", &[("floria", 12_080e3, 3.992e3, 2604.8), ("brouwer", 149.9e3, 49.54, 13.131)]);
}

#[test]
fn keplers_ellipse_is_not_fitted_where_the_plane_turns_far() {
    let study = shipped("topex", &["kepler"]);
    let fitted = study.summary().theory("kepler-fit").unwrap();
    assert!(fitted.score.is_none() && fitted.fit.is_none() && study.states("kepler-fit").is_none());
    assert!(fitted.not_applicable.as_ref().unwrap().contains("no useful minimum"));
    assert!(warns(&study, "kepler-fit is not fitted"));
}

#[test]
fn fitted_errors_have_their_theorys_order() {
    let theories = ["floria", "cid", "floria-1", "sterne-1", "floria-2"];
    let rest =
        comparing(&theories) + "[reference]\nmethod = 'taylor'\n[fit]\n[sweep]\nzonal_scale = [0.5, 1, 2]";
    let study = run(&near(&rest).replace("samples = 25", "samples = 101"));
    let slopes = study.summary().sweep.as_ref().unwrap().observed_order.as_ref().unwrap();
    for (theory, slope) in theories.into_iter().zip([1.0, 1.0, 2.0, 2.0, 3.0]) {
        assert_near(*slopes.get(&format!("{theory}-fit")).unwrap(), slope, 0.02);
    }
}

/// A wrong long-period term shows only over a turn of the periapsis, which takes longer as J2 falls.
#[test]
fn brouwers_theory_has_the_slope_two_over_a_turn_of_the_periapsis() {
    for (eccentricity, inclination_deg) in [(0.4, 30), (0.2, 45), (0.0, 140)] {
        let rms_m = |scale: f64| {
            let case = Case::parse(&format!(
                "[body]\nname = 'earth'\ndegree = 5\nzonal_scale = {scale}\n[orbit]\nbound = true\naltitude_km = 600\n\
                 eccentricity = {eccentricity}\ninclination_deg = {inclination_deg}\nargument_of_periapsis_deg = 40\n\
                 [span]\nend_days = {}",
                100.0 / scale
            ))
            .unwrap();
            // This is the true motion to rounding, and far quicker than an integration.
            let truth =
                Variation::new(case.body(), case.initial_state()).unwrap().states_at(case.times_s()).unwrap();
            let positions: Vec<_> = truth.iter().map(|state| state.position_km).collect();
            let brouwer = Model::named("brouwer").unwrap();
            1e3 * fit(&brouwer, case.body(), case.times_s(), &positions, case.initial_state()).unwrap().rms_km
        };
        let [whole, half, quarter] = [1.0, 0.5, 0.25].map(rms_m);
        println!("e = {eccentricity}: slopes {} and {}", (whole / half).log2(), (half / quarter).log2());
        assert_near((whole / quarter).log2() / 2.0, 2.0, 0.05);
    }
}
