//! `zonal_scale`, and the order of a zonal theory.

use oblate::{Body, Case};

use crate::support::{assert_near, comparing, near_with, number, summary};

#[test]
fn j2_takes_the_scale_and_each_higher_zonal_its_square() {
    let (case, earth) = (
        Case::parse(&near_with("degree = 4\nj6 = 1e-6\nzonal_scale = -0.5", "")).unwrap(),
        Body::preset_with_zonals("earth").unwrap(),
    );
    let zonals = [2, 3, 4, 5, 6].map(|n| case.body().zonal(n));
    assert_eq!(zonals, [-0.5 * earth.j2(), 0.25 * earth.zonal(3), 0.25 * earth.zonal(4), 0.0, 0.25e-6]);
    // The record is not scaled twice, and what was typed is no slip.
    assert_eq!(Case::parse(&case.to_toml()).unwrap().body(), case.body());
    assert_eq!(summary(&case.to_toml())["warnings"], serde_json::json!([]));
    let message = Case::parse(&near_with("zonal_scale = 1e6", "")).unwrap_err().to_string();
    assert!(message.contains("`zonal_scale` makes J2 = 1083"), "{message}");
}

#[test]
fn a_sweep_over_it_gives_each_theory_its_order_plus_one() {
    let flyby =
        [("kepler", 1.0), ("floria-1", 2.0), ("floria-2", 3.0), ("floria-3", 4.0), ("main-problem", 2.0)];
    let bound = [("secular-1", 2.0), ("secular-2", 3.0)];
    for (orbit, metric, slopes) in [
        ("eccentricity = 1.8135", "max_position_error_m", &flyby[..]),
        ("eccentricity = 1.8135", "b_plane_error_m", &flyby),
        ("eccentricity = 0.2\nbound = true", "rms_position_error_m", &bound),
    ] {
        let names: Vec<_> = slopes.iter().map(|(name, _)| *name).collect();
        let rest = format!(
            "{}[reference]\nmethod = 'taylor'\n[sweep]\nzonal_scale = [2, 4]\nmetric = '{metric}'",
            comparing(&names)
        );
        let results = summary(
            &near_with("degree = 4", &rest).replace("eccentricity = 1.8135", orbit).replace("86400", "60000"),
        );
        for (name, slope) in slopes {
            assert_near(number(&results["sweep"]["observed_order"][name]), *slope, 0.1);
        }
        // The case's own orbit is about the real planet.
        assert_eq!(results["case"]["body"]["zonal_scale"], 1.0);
        assert!(!results["warnings"].to_string().contains("stay fixed"));
    }
}
