//! Epochs, poles and axes, and the forms of an orbit that mission designers use.

use oblate::case::Case;
use oblate::orbit::{State, Vector3};
use serde_json::Value;

use crate::support::writers::{EPOCH, EXTERNAL, Track, flyby, from_icrf, run, turned};
use crate::support::{assert_near, named, near, number, relative, summary};

fn vector(value: &Value) -> Vector3<f64> {
    Vector3::from_fn(|i, _| number(&value[i]))
}

#[test]
fn every_presets_pole_is_that_of_spice_or_erfa() {
    let (mut count, mut worst) = (0, 0.0_f64);
    for row in
        include_str!("../data/poles.csv").lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>())
    {
        let case = Case::parse(&flyby(row[0], "").replace(EPOCH, &format!("{} TDB", row[2]))).unwrap();
        let miss =
            (case.frame().pole().unwrap() - Vector3::from_fn(|i, _| row[4 + i].parse().unwrap())).norm();
        assert!(miss < 1e-12, "{row:?}: {miss:e}");
        (count, worst) = (count + 1, worst.max(miss));
    }
    println!("the worst is {worst:e} rad");
    assert_eq!(count, 45);
}

/// The time of a table's one row at this `date`, from the case's `epoch`, and the warnings.
fn time(epoch: &str, date: &str, scale: &str) -> (f64, String) {
    let summary =
        run(&flyby("earth", EXTERNAL).replace(EPOCH, epoch), &format!("date_{scale},x,y,z\n{date},1e4,0,0"));
    (number(&summary["theories"]["mine"]["own_times"]["latest_s"]), summary["warnings"].to_string())
}

#[test]
fn dates_are_those_of_erfa_and_a_nanosecond_survives() {
    for row in
        include_str!("../data/dates.csv").lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>())
    {
        assert_near(time(EPOCH, row[1], row[0]).0, row[3].parse().unwrap(), 3e-12);
    }
    assert_eq!(time("1989-08-25T00:00:00.000000001 TDB", "1989-08-25T00:00:00.000000002", "tdb").0, 1e-9);
    assert_near(time("2016-12-31T23:59:60.999999999 UTC", "2017-01-01T00:00:00", "utc").0, 1e-9, 2e-12);
    for epoch in [
        "1989-237T03:04:05 TT",
        "25 Aug 1989 03:04:05 tt",
        "1989-Aug-25 03:04:05.000 TT",
        "1989-08-25T03:03:32.816 TAI",
    ] {
        assert_eq!(time(epoch, "1989-08-25 03:04:05", "tt").0, 0.0);
    }
}

#[test]
fn utc_outside_the_table_of_leap_seconds_is_warned_of() {
    for (day, words) in [
        ("1971-12-31", "before 1972"),
        ("1955-01-01", "before 1972"),
        ("2031-03-09", "beyond the table of leap seconds"),
    ] {
        for (own, files, subject) in [("UTC", "tt", "the epoch"), ("TT", "utc", "its date")] {
            let warnings = time(&format!("{day} {own}"), &format!("{day}T00:00:00"), files).1;
            assert!(warnings.contains(&format!("{subject} {day}T00:00:00 UTC is {words}")), "{warnings}");
        }
    }
    assert!(!time("1972-01-01 UTC", "1972-01-01T00:00:00", "utc").1.contains("UTC"));
}

#[test]
fn a_frame_that_is_not_whole_is_refused() {
    for (keys, words) in [
        ("epoch = '1989-08-25T00:00:00'", "the time scale is needed"),
        ("epoch = 1989-08-25T00:00:00", "in quotes"),
        ("epoch = '1989-08-25T00:00:00 UT1'", "scale is not one that is known"),
        ("epoch = '1989-08-25T00:00:00Z TDB'", "Z means UTC"),
        ("epoch = '1989-02-29 TDB'", "no such day"),
        ("epoch = '1989-366 TDB'", "no such day"),
        ("epoch = '1989-08-25T24:00:00 TDB'", "no such time"),
        ("epoch = '2015-12-31T23:59:60 UTC'", "no leap second"),
        ("epoch = '25.08.1989 TDB'", "not a date"),
        ("epoch = '1500-01-01 TDB'", "1600 to 9999"),
        ("axes = 'icrf'", "give `epoch`"),
        ("axes = 'J2000'", "\"icrf\" in Horizons"),
        ("pole_ra_deg = 10", "needs `pole_dec_deg`"),
        ("[export]\noem = ['kepler']", "no epoch"),
        ("epoch = '2000-01-01 TT'\n[export]\noem = ['cid']", "must be compared"),
        ("epoch = '9999-12-31T12:00 TT'\n[export]\noem = ['kepler']", "cannot hold an end of the span"),
    ] {
        let message = Case::parse(&near(&format!("[frame]\n{keys}"))).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let unnamed = named("earth-near").case("[frame]\nepoch = '2000-01-01 TT'");
    assert!(Case::parse(&unnamed).unwrap_err().to_string().contains("give `pole_ra_deg`"));
}

#[test]
fn the_same_flyby_has_the_same_errors_in_any_axes_and_its_results_turn_with_them() {
    let own = Case::parse(&flyby("mars", "")).unwrap();
    let (pole, plain) = (own.frame().pole().unwrap(), summary(&flyby("mars", "")));
    assert_eq!(vector(&plain["frame"]["pole"]), pole);
    for axes in ["icrf", "eme2000", "ecliptic"] {
        let matrix = from_icrf(axes, pole) * from_icrf("body", pole).transpose();
        let state = turned(matrix, own.initial_state());
        let text = format!(
            "[body]\nname = 'mars'\n[frame]\naxes = '{axes}'\nepoch = '{EPOCH}'\n[orbit]\nposition_km = {:?}\nvelocity_km_s = {:?}\n\
             [span]\nend_s = 7200\nsamples = 7\n{EXTERNAL}",
            state.position_km.as_slice(),
            state.velocity_km_s.as_slice()
        );
        // A table with no dates is in the case's axes.
        let rows = Track::new("mars", axes, "TDB").rows;
        let table: String = rows
            .iter()
            .map(|row| format!("{},{}\n", row.t_s, row.state.map(|x| x.to_string()).join(",")))
            .collect();
        let ours = run(&text, &table);
        let error = |summary: &Value, name: &str| number(&summary["theories"][name]["max_position_error_m"]);
        assert!(error(&ours, "mine") < 1e-6);
        assert_near(error(&ours, "kepler"), error(&plain, "kepler"), 1e-6);
        assert_eq!(ours["elements"]["cartesian"]["z_km"], state.position_km.z);
        assert_near(
            number(&ours["elements"]["jacobi"]["q_n_deg"]),
            number(&plain["elements"]["jacobi"]["q_n_deg"]),
            1e-11,
        );
        for side in ["incoming_asymptote", "outgoing_asymptote"] {
            let s_and_b = |summary: &Value| {
                let asymptote = &summary["reference"][side];
                let s = vector(&asymptote["direction"]);
                let t = s.cross(&Vector3::z()).normalize();
                State::new(s, number(&asymptote["b_t_km"]) * t + number(&asymptote["b_r_km"]) * s.cross(&t))
            };
            assert!(relative(&s_and_b(&ours), &turned(matrix, &s_and_b(&plain))) < 1e-13);
        }

        // Classical elements are in the case's axes too, and the paper's variables are not.
        let in_axes =
            |text: &str| Case::parse(&text.replace("[frame]", &format!("[frame]\naxes = '{axes}'"))).unwrap();
        let elements = in_axes(&flyby("mars", ""));
        assert!(relative(&turned(matrix, elements.initial_state()), own.initial_state()) < 1e-14);
        assert!(
            relative(&elements.frame().to_case_axes(elements.initial_state()), own.initial_state()) < 1e-14
        );
        assert!(
            relative(&elements.frame().to_body_axes(own.initial_state()), elements.initial_state()) < 1e-14
        );
        let jacobi = toml::to_string(&plain["elements"]["jacobi"]).unwrap();
        let paper = in_axes(&format!(
            "[body]\nname = 'mars'\n[frame]\nepoch = '{EPOCH}'\n[orbit.jacobi]\n{jacobi}[span]\nend_s = 1"
        ));
        assert!(relative(paper.initial_state(), own.initial_state()) < 1e-13);
    }
}

#[test]
fn a_pole_can_be_given_and_is_recorded() {
    let case = |ra: f64, dec: f64| {
        Case::parse(&near(&format!("[frame]\naxes = 'icrf'\npole_ra_deg = {ra}\npole_dec_deg = {dec}")))
            .unwrap()
    };
    assert_eq!(case(30.0, 90.0).initial_state(), Case::parse(&near("")).unwrap().initial_state());
    // With the pole along x, the node is along y.
    let state = State::new([1.0, 2.0, 3.0], [4.0, 5.0, 6.0]);
    assert_eq!(case(0.0, 0.0).frame().to_body_axes(&state), State::new([2.0, 3.0, 1.0], [5.0, 6.0, 4.0]));
    let tilted = case(299.4, 43.0);
    assert_eq!(Case::parse(&tilted.to_toml()).unwrap().initial_state(), tilted.initial_state());
}

#[test]
fn c3_is_the_square_of_the_excess_speed() {
    let state = |shape: &str| {
        *Case::parse(&near("").replace("eccentricity = 1.8135", shape)).unwrap().initial_state()
    };
    assert!(
        relative(&state("c3_km2_s2 = 46.92"), &state(&format!("v_infinity_km_s = {}", 46.92_f64.sqrt())))
            < 1e-14
    );
    let both = near("").replace("eccentricity", "c3_km2_s2 = 46.92\neccentricity");
    assert!(Case::parse(&both).unwrap_err().to_string().contains("only one of"));
}

#[test]
fn the_b_plane_gives_the_hyperbola_that_has_that_incoming_asymptote() {
    // NEAR's osculating hyperbola, from the outside data.
    let row = include_str!("../data/asymptotes.csv")
        .lines()
        .find(|line| line.starts_with("earth-near,kepler,incoming"))
        .unwrap();
    let [speed, x, y, z, b_t, b_r] =
        std::array::from_fn(|i| row.split(',').nth(3 + i).unwrap().parse::<f64>().unwrap());
    let (ra, dec) = (y.atan2(x).to_degrees(), z.asin().to_degrees());
    let case = |rest: &str| {
        format!(
            "[body]\nname = 'earth'\n[orbit.b_plane]\nv_infinity_km_s = {speed}\nra_deg = {ra}\ndec_deg = {dec}\nb_t_km = {b_t}\nb_r_km = {b_r}\n\
             time_from_periapsis_s = -43200\n[span]\nend_s = 86400\nsamples = 5\n[compare]\ntheories = ['kepler']\n{rest}"
        )
    };
    let own = Case::parse(&case("")).unwrap();
    assert!(relative(own.initial_state(), &named("earth-near").start()) < 1e-13);
    assert_eq!(Case::parse(&own.to_toml()).unwrap().initial_state(), own.initial_state());
    // It reads back in other axes, and along z.
    let tilted = case("[frame]\naxes = 'ecliptic'\nepoch = '1998-01-23 TDB'");
    for text in [tilted.replace(&dec.to_string(), "-90"), tilted] {
        let asymptote = &summary(&text)["theories"]["kepler"]["incoming_asymptote"];
        for (key, value) in [("v_infinity_km_s", speed), ("b_t_km", b_t), ("b_r_km", b_r)] {
            assert_near(number(&asymptote[key]) / value, 1.0, 1e-12);
        }
    }
    for (key, value) in [
        ("v_infinity_km_s", speed),
        ("ra_deg", ra),
        ("dec_deg", dec),
        ("b_t_km", b_t),
        ("b_r_km", b_r),
        ("time_from_periapsis_s", -43_200.0),
    ] {
        // A needed key may be left to the sweep. The time has a default, so it stays.
        let text = case(&format!("[sweep]\n{key} = [{value}, {}]", 1.01 * value));
        let left_out = text.replace(&format!("{key} = {value}\n"), "");
        let swept = summary(if key == "time_from_periapsis_s" { &text } else { &left_out });
        assert!(swept["sweep"]["cells"] == 2 && swept["warnings"] == serde_json::json!([]), "{key}");
        assert_eq!(swept["elements"], summary(&case(""))["elements"]);
    }
    for (text, words) in [
        (case("").replace(&b_t.to_string(), "0").replace(&b_r.to_string(), "0"), "aim at the centre"),
        (case("").replace(&speed.to_string(), "0"), "must be above 0"),
        (case("").replace("dec_deg", "# dec_deg"), "[orbit.b_plane] needs `dec_deg`"),
        (case("[sweep]\ninclination_deg = [1, 2]"), "give one form"),
    ] {
        let message = Case::parse(&text).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn hints_about_a_case_lead_to_the_cure() {
    for (text, words) in [
        (near("").replace("node_deg", "semi_major_axis_km = -8495\nnode_deg"), "together are one too many"),
        (near("").replace("node_deg", "x_km"), "write `position_km = [x, y, z]`"),
        (near("").replace("node_deg", "epoch"), "`epoch` belongs in [frame]"),
        (format!("```toml\n{}```\n", near("")), "Markdown fence"),
        (format!("Here is the case:\n\n~~~\n{}~~~\n", near("")), "Markdown fence"),
    ] {
        let message = Case::parse(&text).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
