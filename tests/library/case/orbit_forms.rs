//! Every form of `[orbit]` gives the state that it should.

use oblate::case::Case;
use oblate::orbit::{Elements, PolarNodal};

use crate::support::{named, near, number, relative, summary};

fn earth(orbit: &str) -> String {
    format!("[body]\nname = 'earth'\n[span]\nend_s = 60\nsamples = 2\n[orbit]\n{orbit}")
}

#[test]
fn every_form_gives_the_state_of_the_reference_data() {
    let flyby = named("earth-near");
    let (body, polar) = (flyby.body(), PolarNodal::from_cartesian(&flyby.start()).unwrap());
    let a = 6911.0 / 0.8135;
    let (speed, f) = (
        (body.mu_km3_s2() / a).sqrt(),
        Elements::from_polar_nodal(&body, &polar).true_anomaly_rad.to_degrees(),
    );
    let shapes = [
        "periapsis_km = 6911\neccentricity = 1.8135".to_owned(),
        "altitude_km = 532.8637\neccentricity = 1.8135".to_owned(),
        format!("periapsis_km = 6911\nv_infinity_km_s = {speed}"),
        format!("periapsis_km = 6911\nsemi_major_axis_km = {a}"),
        format!("altitude_km = 532.8637\nsemi_major_axis_km = -{a}"),
        format!("eccentricity = 1.8135\nsemi_major_axis_km = -{a}"),
    ];
    let phases = [
        "time_from_periapsis_s = -43_200".to_owned(),
        format!("true_anomaly_deg = {f}"),
        format!("true_anomaly_deg = {}", f + 360.0),
        format!("mean_anomaly_deg = {}", (-43_200.0 * speed / a).to_degrees()),
    ];
    let angles = "inclination_deg = 108\nnode_deg = 88\nargument_of_periapsis_deg = 145";
    let mut orbits: Vec<_> = shapes
        .iter()
        .flat_map(|shape| phases.iter().map(move |phase| format!("{shape}\n{angles}\n{phase}")))
        .collect();
    orbits.push(format!(
        "[orbit.polar_nodal]\nr_km = {}\ntheta_deg = {}\nnu_deg = {}\np_r_km_s = {}\np_theta_km2_s = {}\np_nu_km2_s = {}",
        polar.radius_km,
        polar.argument_of_latitude_rad.to_degrees(),
        polar.node_rad.to_degrees(),
        polar.radial_velocity_km_s,
        polar.momentum.total_km2_s(),
        polar.momentum.polar_km2_s()
    ));
    orbits.push(format!(
        "[orbit.jacobi]\n{}",
        toml::to_string(&summary(&near(""))["elements"]["jacobi"]).unwrap()
    ));
    for orbit in orbits {
        let case = Case::parse(&earth(&orbit)).unwrap();
        assert!(relative(case.initial_state(), &flyby.start()) < 1e-13, "{orbit}");
    }
}

#[test]
fn the_recorded_case_is_a_case_with_the_same_results() {
    let sweep = "[expect]\nfloria = { rms_position_error_m = 1e6 }\n[sweep]\nj2 = { from = 1e-3, to = 2e-3, steps = 2, scale = 'log' }\nnode_deg = [3, 1]";
    let jacobi = "[orbit.jacobi]\nq_k_s = -9\nq_theta_deg = 1\nq_n_deg = 2\nk0_km2_s2 = 20\ntheta0_km2_s = 9e4\nn0_km2_s = -1e4";
    for case in [near(sweep), named("earth-backward").case("initialize_at_s = -100"), earth(jacobi)] {
        assert_eq!(summary(&Case::parse(&case).unwrap().to_toml()).to_string(), summary(&case).to_string());
    }
}

#[test]
fn a_preset_can_be_overridden() {
    let body = &summary(&near("").replace("name = 'earth'", "Name = 'Earth'\nJ2 = 2e-3"))["case"]["body"];
    assert_eq!(
        (number(&body["j2"]), number(&body["radius_km"]), body["name"].as_str()),
        (2e-3, 6378.1363, Some("earth"))
    );
}

#[test]
fn the_sign_of_the_energy_is_the_main_problems() {
    // Over the pole J2 raises the energy, and in the equator it lowers it.
    let polar = summary(&earth(
        "periapsis_km = 7000\neccentricity = 0.9999\ninclination_deg = 90\nargument_of_periapsis_deg = 90",
    ));
    assert!(polar["theories"]["kepler"]["not_applicable"].as_str().unwrap().contains("K₀"));
    assert!(polar["theories"]["kepler"].get("max_position_error_m").is_none());
    assert!(number(&polar["theories"]["floria-2"]["max_position_error_m"]) < 0.1);
    let equatorial = Case::parse(&earth("periapsis_km = 7000\neccentricity = 1.0001\ninclination_deg = 0"));
    assert!(equatorial.unwrap_err().to_string().contains("bound in the Main Problem"));
}
