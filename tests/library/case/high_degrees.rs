//! Cases with zonals above J12: their keys, their cut fields, and the series in them.

use oblate::{Body, Case, Model, Warnings, catalogue};
use serde_json::json;

use crate::support::bound_orbits::state;
use crate::support::{assert_near, comparing, long, near, near_with, number, summary};

fn body(keys: &str) -> Body {
    *Case::parse(&near_with(keys, "")).unwrap().body()
}

#[test]
fn the_presets_go_on_with_the_zonals_of_the_reference_data() {
    let degrees = Body::presets().map(|(name, _)| Body::preset_in_full(name).unwrap().degree());
    assert_eq!(degrees.collect::<Vec<_>>(), [2, 70, 120, 120, 10, 12, 8, 4, 4]);
    for (preset, orbit) in [("earth", "near-120"), ("moon", "moon-120")] {
        let data = long().into_iter().find(|known| known.name == orbit).unwrap().body();
        let preset = Body::preset_in_full(preset).unwrap();
        assert_eq!(preset.zonals()[11..], data.zonals()[11..]);
        assert!((2..=12).all(|n| (preset.zonal(n) / data.zonal(n) - 1.0).abs() < 1e-9));
    }
}

#[test]
fn a_body_has_up_to_360_degrees() {
    assert_eq!(Body::from_zonals(1.0, 1.0, &[1e-9; 359]).unwrap().degree(), Body::MAX_FIELD_DEGREE);
    assert!(
        Body::from_zonals(1.0, 1.0, &[1e-9; 360]).is_err()
            && Body::from_zonals(1.0, 1.0, &[0.0, f64::NAN]).is_err()
    );
    let moon = Body::preset_in_full("moon").unwrap();
    assert_eq!(moon.with_zonal(3, 0.0).unwrap().zonals()[2..], moon.zonals()[2..]);
    assert_eq!(Case::builder().body(&moon).build_body().unwrap(), (moon, Vec::new()));
}

#[test]
fn a_list_gives_the_zonals_and_the_keys_override_them() {
    let earth = Body::preset_in_full("earth").unwrap();
    assert_eq!(body("degree = 70"), earth.cut_at(70));
    let changed = body("degree = 20\nj13 = 0\nJ360 = 1e-9");
    assert_eq!(
        [12, 13, 20, 21, 360].map(|n| changed.zonal(n)),
        [earth.zonal(12), 0.0, earth.zonal(20), 0.0, 1e-9]
    );

    assert_eq!(body("zonals = [1e-3, 0, 2e-6]").zonals(), [1e-3, 0.0, 2e-6]);
    assert_eq!(body("zonals = { 4 = 2e-6, 2 = 1e-3 }"), body("zonals = [1e-3, 0, 2e-6]"));
    assert_eq!(body("zonals = [1e-3, 1e-6, 2e-6]\ndegree = 3\nj2 = 2e-3").zonals(), [2e-3, 1e-6]);
    let from_degree_0 = summary(&near_with("zonals = [0, 0, 1e-3]", &comparing(&["kepler"])));
    assert!(from_degree_0["warnings"][0].as_str().unwrap().contains("drop its first two numbers"));
}

#[test]
fn the_recorded_case_gives_the_same_results() {
    let rest = comparing(&["variation"]);
    for case in [
        near_with("degree = 20\nj25 = 1e-7", &rest),
        near_with("zonals = [1e-3, 1e-6, 2e-6, 3e-6]", &format!("{rest}[sweep]\ndegree = [3, 5]")),
        near(&format!("{rest}[sweep]\ndegree = [12, 30]\nj20 = [0, 1e-6]")),
    ] {
        assert_eq!(summary(&Case::parse(&case).unwrap().to_toml()), summary(&case));
    }
}

#[test]
fn a_field_is_cut_at_sixteen_degrees_at_most() {
    let short = |keys: &str| near_with(keys, &comparing(&["kepler"])).replace("86400", "60");
    let cuts = |keys: &str| -> Vec<f64> {
        summary(&short(keys))["truncation"]
            .as_array()
            .unwrap()
            .iter()
            .map(|cut| number(&cut["degree"]))
            .collect()
    };
    assert_eq!(cuts("degree = 18"), (2..18).map(f64::from).collect::<Vec<_>>());
    for whole in [19, 36, 70, 120, 199, 360] {
        let mut cuts = cuts(&format!("j{whole} = 1e-9"));
        assert!(
            cuts.len() == 16 && cuts[0] == 2.0 && cuts.contains(&6.0) && cuts.contains(&12.0),
            "{cuts:?}"
        );
        cuts.push(f64::from(whole));
        assert!(cuts.windows(2).all(|pair| pair[0] < pair[1] && pair[1] <= 1.5 * pair[0]), "{cuts:?}");
    }
}

#[test]
fn a_cut_field_is_that_of_the_lower_degree() {
    let whole = summary(&near_with("degree = 40", &comparing(&["kepler"])));
    let cut = whole["truncation"].as_array().unwrap().iter().find(|cut| cut["degree"] == 20).unwrap();
    let [first, second] = [20, 40].map(|degree| {
        let case = Case::parse(&near_with(&format!("degree = {degree}"), "")).unwrap();
        Model::named("variation").unwrap().end_state(case.body(), case.initial_state(), 86_400.0).unwrap()
    });
    assert_near(
        number(&cut["final_position_error_m"]),
        1e3 * (first.position_km - second.position_km).norm(),
        1e-4,
    );
}

#[test]
fn a_series_around_an_intermediary_ignores_the_zonals_above_j12() {
    let earth = Body::preset_in_full("earth").unwrap();
    let mut lone = vec![0.0; 19];
    (lone[0], lone[18]) = (earth.j2(), 1e-3);
    let lone = Body::from_zonals(earth.mu_km3_s2(), earth.radius_km(), &lone).unwrap();
    for body in [earth, lone] {
        let start = state(&body, 1.8, 50.0, -60.0);
        for name in ["floria-1", "floria-2", "kepler-3", "cid-2"] {
            let end = |body: &Body| Model::named(name).unwrap().end_state(body, &start, 5000.0).unwrap();
            assert_eq!(end(&body), end(&body.cut_at(12)), "{name}");
        }
    }
}

#[test]
fn each_series_says_what_it_leaves_out_in_a_call_a_study_and_a_sweep() {
    let earth = Body::preset_in_full("earth").unwrap().cut_at(13);
    let start = state(&earth, 0.6, 50.0, 0.0);
    let orbit = format!(
        "[body]\nname = 'earth'\n[orbit]\nbound = true\nposition_km = {:?}\nvelocity_km_s = {:?}\n[span]\nend_s = 3000\nsamples = 41\n",
        start.position_km.as_slice(),
        start.velocity_km_s.as_slice()
    );
    for model in catalogue::models().iter().filter(|model| model.order() <= Some(2)) {
        let words = match (model.family(), model.order()) {
            (Some("secular"), _) => "above J6",
            (Some("brouwer"), _) => "above J5",
            (_, None | Some(0)) | (Some("vinti"), _) => "",
            (_, Some(1)) => "above J2 at order 1",
            _ => "above J12, so",
        };
        let mut warnings = Warnings::new(&earth, Some(model));
        warnings.check(&start, &[3000.0], &[model.end_state(&earth, &start, 3000.0).unwrap()]);
        let found = warnings.messages();
        assert!(
            found.len() == usize::from(!words.is_empty()) && found.concat().contains(words),
            "{}: {found:?}",
            model.name()
        );
        let case = orbit.replace("[orbit]", "degree = 13\n[orbit]") + &comparing(&[model.name()]);
        assert_eq!(summary(&case)["warnings"], json!(found));
    }
    let swept =
        summary(&format!("{orbit}{}[sweep]\ndegree = [12, 13, 30]", comparing(&["floria-1", "floria-2"])));
    let warnings = swept["warnings"].to_string();
    assert!(
        warnings.contains("in 2 of 3 cells") && warnings.contains("above J12, and at order 1 all above J2"),
        "{warnings}"
    );
}
