//! Bad input, and slips that are legal but suspect.

use oblate::case::Case;
use oblate::comparison;

use crate::support::{near, summary};

const ELEMENTS: &str = "periapsis_km = 6911\neccentricity = 1.8135\ninclination_deg = 108\nnode_deg = 88\nargument_of_periapsis_deg = 145\ntime_from_periapsis_s = -43200";

/// The message for NEAR's case with `from` replaced by `to`. An empty `from` appends.
fn refusal(from: &str, to: &str) -> String {
    let text = if from.is_empty() { near(to) } else { near("").replacen(from, to, 1) };
    match Case::parse(&text).map(|case| comparison::run(&case).map(|_| ())) {
        Err(error) | Ok(Err(comparison::Error::Input(error))) => error.to_string(),
        other => panic!("{to} gives {other:?}"),
    }
}

fn messages(changes: &[(&str, &str)]) -> String {
    let theories: Vec<_> = oblate::catalogue::models().iter().map(|model| model.name().to_owned()).collect();
    let messages: Vec<_> = changes.iter().map(|(from, to)| refusal(from, to)).collect();
    messages.join("\n\n").replace(&theories.join(", "), "[the catalogue]")
}

#[test]
fn keys() {
    insta::assert_snapshot!(messages(&[
        ("eccentricity", "eccentricty"),
        ("periapsis_km", "periapsis"),
        ("inclination_deg", "inclination_rad"),
        ("node_deg", "raan"),
        ("name = 'earth'", "name = 'earth'\nC20 = -1e-3"),
        ("[span]\n", ""),
        ("[span]", "[spam]"),
        ("node_deg = 88", "node_deg = 88\nNode_Deg = 89"),
        ("node_deg = 88", "altitude_km = 533"),
        ("node_deg = 88", "semi_major_axis_km = -8495"),
        ("node_deg = 88", "true_anomaly_deg = 10"),
        ("node_deg = 88", "position_km = [1, 2, 3]"),
        ("samples = 25", "times_s = [1]"),
        ("eccentricity = 1.8135\n", ""),
        ("[span]\nend_s = 86400\nsamples = 25", ""),
        ("name = 'earth'", "j2 = 1e-3"),
        ("'earth'", "'jupitr'"),
        ("", "[compare]\ntheories = ['floria-5']"),
        ("", "[compare]\ntheories = ['kepler']\n[expect]\nfloria = { max_position_error_m = 1 }"),
        ("", "[expect]\nfloria = {}"),
        ("", "[expect]\nfloria = 0.1"),
        ("", "[sweep]\nv_infinity_km_s = [3, 4]"),
        ("", "[[external]]\nname = 'Kepler'\nfile = 'a.csv'"),
    ]));
}

#[test]
fn values() {
    insta::assert_snapshot!(messages(&[
        ("1.8135", "nan"),
        ("86400", "-inf"),
        ("108", "181"),
        ("6911", "\"6911 km\""),
        ("1.8135", "0.5"),
        ("time_from_periapsis_s = -43200", "true_anomaly_deg = 130"),
        (ELEMENTS, "position_km = [7000, 0, 7000]\nvelocity_km_s = [9, 0, 9]"),
        (ELEMENTS, "position_km = [7000,5, 0, 0]\nvelocity_km_s = [0, 12, 0]"),
        (ELEMENTS, "position_km = [7000, 0, 0]\nvelocity_km_s = [0, 12, 0]\n[sweep]\nj2 = [1e-3, 1e-3]"),
        ("name = 'earth'", "name = 'earth'\nj2 = 1082.6"),
        ("", "[sweep]\nj2 = { from = 0, to = 1e-3, steps = 5, scale = 'log' }"),
        ("", "[sweep]\nj2 = [1]\nnode_deg = [1]\neccentricity = [2]"),
    ]));
}

#[test]
fn limits() {
    insta::assert_snapshot!(messages(&[
        ("25", "1000001"),
        ("25", "2.5"),
        ("86400", "1.1e12"),
        ("86400", "0"),
        ("", "[reference]\ntolerance = 1e-20"),
        (
            "",
            "[sweep]\nj2 = { from = 0, to = 1, steps = 10000000 }\nnode_deg = { from = 0, to = 1, steps = 10000000 }"
        ),
        ("end_s = 86400\nsamples = 25", &format!("times_s = [{}]", "1,".repeat(1_000_001))),
        ("end_s = 86400\nsamples = 25", &format!("times_s = [{}]", "1,".repeat(3_000_000))),
    ]));
}

#[test]
fn text_that_would_exhaust_the_parser_is_refused_first() {
    for piece in ["[", "\n", "a.", "k=1\n"] {
        assert!(refusal("", &piece.repeat(7_100_000)).contains("than a case can have"), "{piece}");
    }
}

#[test]
fn what_is_not_toml() {
    insta::assert_snapshot!(messages(&[
        ("1.8135", "1,8135"),
        ("-43200", "−43200"),
        ("'earth'", "“earth”"),
        ("1.8135", "1.8135D+00"),
        ("6911", "6911 km"),
        ("108", "108°"),
        ("1.8135", "1.8135×10^0"),
        ("86400", "24*3600"),
        ("6911", "6911."),
        ("88", "088"),
        ("86400", "86 400"),
        (" = 88", "\u{a0}= 88"),
        ("'earth'", "earth"),
        ("88", "88;"),
        ("[span]", "% MATLAB\n[span]"),
        ("", "[[external]]\nfile = \"C:\\Users\\me\\a.csv\""),
    ]));
}

#[test]
fn an_arc_deep_in_the_body_is_refused_with_the_likely_cure() {
    for (periapsis, words) in [("533", "did you mean `altitude_km = 533`?"), ("5730", "below 0.9")] {
        let message = refusal("6911", periapsis);
        assert!(message.starts_with("case:4: ") && message.contains(words), "{message}");
    }
    // Only the arc counts: this one ends long before periapsis.
    assert_eq!(
        summary(&near("").replace("6911", "5000").replace("86400", "3600"))["warnings"],
        serde_json::json!([])
    );
}

#[test]
fn the_usual_slips_get_a_hint() {
    let body = "name = 'earth'";
    for (from, to, words) in [
        (body, "name = 'earth'\nj2 = -1.08263e-3", "prolate"),
        (body, "name = 'earth'\nj2 = -4.84165e-4", "normalised C20"),
        (body, "name = 'earth'\nj2 = 4.84165e-4", "normalised C20"),
        (body, "name = 'earth'\nmu_km3_s2 = 3.986004415e14", "SI value"),
        ("6911", "6911000", "in metres"),
        ("periapsis_km = 6911", "altitude_km = 533000", "in metres"),
        ("eccentricity = 1.8135", "v_infinity_km_s = 6851", "m/s"),
    ] {
        let warnings =
            summary(&near("[compare]\ntheories = ['kepler']").replace(from, to))["warnings"].to_string();
        assert!(warnings.contains(words), "{to}: {warnings}");
    }
    assert!(refusal(body, "name = 'earth'\nradius_km = 6378137").contains("in metres"));
}

#[test]
fn an_error_points_at_its_column_even_far_along_a_line() {
    let times = format!("times_s = [{}'é', 3]", "1000, ".repeat(5000));
    let error = Case::parse(&near("").replace("end_s = 86400\nsamples = 25", &times)).unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(11), Some(30_012)));
    let message = error.to_string();
    let mut lines = message.lines().skip_while(|line| !line.contains("1000, 'é'"));
    let column = |line: &str, mark: char| line.chars().position(|c| c == mark).unwrap();
    assert_eq!(column(lines.next().unwrap(), '\''), column(lines.next().unwrap(), '^'), "{message}");
    assert!(message.len() < 400, "{message}");
}
