//! Extreme valid numbers and damaged text give finite results or a clear error.

use std::cell::Cell;

use oblate::case::Case;
use oblate::comparison;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::Value;

use crate::support::seeded;

/// JSON has no NaN, so one shows as a null where none belongs.
fn assert_finite(key: &str, value: &Value) {
    const OPTIONAL: [&str; 22] = [
        "jacobi",
        "subsidiary",
        "delaunay",
        "closest_approach",
        "outgoing_asymptote",
        "asymptote",
        "ra_deg",
        "closed_form_check",
        "closest_approach_time_s",
        "closest_approach_radius_m",
        "asymptote_direction_rad",
        "v_infinity_m_s",
        "b_t_m",
        "b_r_m",
        "c3_m2_s2",
        "ra_rad",
        "dec_rad",
        "median_m",
        "p95_m",
        "worst_m",
        "worst_at",
        "max_velocity_error_m_s",
    ];
    let no_frame = serde_json::json!({ "axes": "body", "epoch": null, "pole": null });
    match value {
        _ if key == "frame" && *value == no_frame => (),
        Value::Object(map) => map.iter().for_each(|(key, value)| assert_finite(key, value)),
        Value::Array(items) => items.iter().for_each(|item| assert_finite(key, item)),
        Value::String(text) => {
            assert!(key == "title" || !(text.contains("NaN") || text.contains(" inf ")), "{text}")
        }
        other => assert!(
            !other.is_null() || OPTIONAL.contains(&key.trim_start_matches("incoming_")),
            "{key} is not finite"
        ),
    }
}

/// Runs the whole pipeline, and tells whether the case had results.
fn survives(case: &[u8], ephemeris: &[u8], figures: bool) -> bool {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("case.toml"), case).unwrap();
    std::fs::write(folder.path().join("mine.csv"), ephemeris).unwrap();
    let case = match Case::load(folder.path().join("case.toml")) {
        Ok(case) => case,
        Err(error) => {
            assert!(
                error.to_string().contains(folder.path().to_str().unwrap())
                    && !error.to_string().contains("is NaN,"),
                "{error}"
            );
            return false;
        }
    };
    let Ok(study) =
        comparison::run(&case).inspect_err(|error| assert!(!error.to_string().contains("NaN"), "{error}"))
    else {
        return false;
    };
    assert_finite("", &serde_json::to_value(study.summary()).unwrap());

    #[cfg(feature = "report")]
    {
        let mut options = oblate::report::Options::default();
        options.figures = figures;
        oblate::report::write(&study, folder.path().join("out"), &options).unwrap();
        for path in folder.path().join("out").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path
                .extension()
                .is_some_and(|extension| ["csv", "svg", "tex"].iter().any(|text| extension == *text))
            {
                let text = std::fs::read_to_string(&path).unwrap();
                assert!(
                    !["NaN", ",inf", "-inf", "2147483647"].iter().any(|word| text.contains(word)),
                    "{}",
                    path.display()
                );
            }
        }
    }
    #[cfg(not(feature = "report"))]
    let _ = figures;
    true
}

/// Sizes over the whole range of exponents, with its ends and ordinary values favoured.
fn size(low: i32, high: i32, usual: f64) -> impl Strategy<Value = f64> {
    let power = |exponent: f64| 10_f64.powf(exponent);
    prop_oneof![3 => (0.0..1.0).prop_map(move |x| usual * power(x)), 2 => (f64::from(low)..f64::from(high)).prop_map(power), 1 => prop::sample::select(vec![low, high]).prop_map(|n| format!("1e{n}").parse().unwrap())]
}

fn signed(low: i32, high: i32, usual: f64) -> impl Strategy<Value = f64> {
    (size(low, high, usual), prop::sample::select(vec![1.0, 1.0, -1.0, -1.0, 0.0]))
        .prop_map(|(size, sign)| size * sign)
}

fn extreme_cases() -> impl Strategy<Value = String> {
    let body = (size(-15, 18, 1e5), size(-6, 15, 600.0), signed(-300, 2, 1e-3))
        .prop_map(|(mu, radius, j2)| format!("mu_km3_s2 = {mu:e}\nradius_km = {radius:e}\nj2 = {j2:e}"));
    let tilt = prop_oneof![prop::sample::select(vec![0.0, 1e-300, 90.0, 180.0]), 0.0..180.0];
    let elements = (size(-6, 15, 7e3), size(-16, 11, 0.3), tilt, signed(-300, 12, 1e4)).prop_map(|(q, excess, tilt, t)| {
        format!("periapsis_km = {q:e}\neccentricity = {:e}\ninclination_deg = {tilt:e}\ntime_from_periapsis_s = {t:e}", 1.0 + excess)
    });
    let vector =
        |low, high, usual| [signed(low, high, usual), signed(low, high, usual), signed(low, high, usual)];
    let cartesian = (vector(-300, 18, 7e3), vector(-300, 5, 8.0))
        .prop_map(|(r, v)| format!("position_km = {r:?}\nvelocity_km_s = {v:?}"));
    let span = (
        prop::collection::vec(signed(-300, 12, 1e4), 1..5),
        prop_oneof![3 => Just(0.0), 1 => signed(-300, 12, 1e3)],
    );
    let rest = prop::sample::select(vec![
        "",
        "[reference]\nmethod = 'taylor'",
        "[reference]\ntolerance = 1e-3",
        "[sweep]\nj2 = [0, -1e-300, 1e-3, 100]",
        "[sweep]\nmu_km3_s2 = [1e-15, 1e18]\nradius_km = [1e-6]",
        "[sweep]\nradius_km = { from = 1e-6, to = 1e15, steps = 3, scale = 'log' }",
    ]);
    (body, prop_oneof![elements, cartesian], span, rest)
        .prop_map(|(body, orbit, (times, start), rest)| format!("[body]\n{body}\n[orbit]\n{orbit}\n[span]\ntimes_s = {times:?}\ninitialize_at_s = {start:e}\n{rest}"))
}

/// `text` with a few bytes cut out or put in.
fn damaged(text: String) -> impl Strategy<Value = Vec<u8>> {
    let pieces = prop::sample::select(vec![
        "", "\n", ",", ";", "\"", "'", "[", "]", "{", "=", "-", "e99", ".", "#", "\\", "\0", "é", "−",
        "\u{feff}", " ", "\t",
    ]);
    let insert = prop_oneof![4 => pieces.prop_map(|piece| piece.as_bytes().to_vec()), 1 => prop::collection::vec(any::<u8>(), 1..3)];
    prop::collection::vec((any::<prop::sample::Index>(), 0..4_usize, insert), 1..4).prop_map(move |edits| {
        let mut bytes = text.clone().into_bytes();
        for (at, cut, insert) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..(at + cut).min(bytes.len()), insert);
        }
        bytes
    })
}

const EPHEMERIS: &str = "Title\nt_s;x_km;y_km;z_km;vx_km_s;vy_km_s;vz_km_s\n0;50058,2;290870,5;122727;-1,026;-6,506;-2,457\n60;4,9997D4;290480;122580;-1;-6,5;-2,5\n";

fn with_external() -> String {
    crate::support::near(
        "[expect]\nmine = { rms_position_error_m = 1 }\n[[external]]\nname = \"mine\"\nfile = \"mine.csv\"\n",
    )
}

#[test]
fn the_samples_are_sound_before_the_damage() {
    assert!(survives(with_external().as_bytes(), EPHEMERIS.as_bytes(), false));
}

#[test]
fn extreme_numbers() {
    let (config, with_results) = (seeded(400), Cell::new(0));
    let run = |(case, figures): (String, bool)| {
        with_results.set(with_results.get() + u32::from(survives(case.as_bytes(), b"", figures)));
        Ok(())
    };
    TestRunner::new(config.clone()).run(&(extreme_cases(), prop::bool::weighted(0.1)), run).unwrap();
    // About half are flybys. The others are refused, mostly because they are bound or enter the body.
    let share = f64::from(with_results.get()) / f64::from(config.cases);
    assert!(share > 0.45, "{share} of the cases have results");
}

#[test]
fn extreme_zonals() {
    let (config, with_results) = (seeded(150), Cell::new(0));
    let run = |(case, degree, value, figures): (String, usize, f64, bool)| {
        let case = case.replace("[orbit]", &format!("j{degree} = {value:e}\n[orbit]"));
        with_results.set(with_results.get() + u32::from(survives(case.as_bytes(), b"", figures)));
        Ok(())
    };
    let cases = (extreme_cases(), 3..=12_usize, signed(-300, 2, 1e-5), prop::bool::weighted(0.1));
    TestRunner::new(config.clone()).run(&cases, run).unwrap();
    assert!(with_results.get() > config.cases / 3, "{} of the cases have results", with_results.get());
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_case(case in damaged(with_external())) {
        survives(&case, EPHEMERIS.as_bytes(), false);
    }

    #[test]
    fn a_damaged_ephemeris(ephemeris in damaged(EPHEMERIS.into())) {
        survives(with_external().as_bytes(), &ephemeris, false);
    }
}
