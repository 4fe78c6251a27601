//! Horizons tables, CCSDS messages and STK ephemerides: read exactly, or refused by name.

use std::sync::LazyLock;

use oblate::comparison;
use oblate::orbit::State;
use proptest::prelude::*;

use crate::support::writers::{EPOCH, EXTERNAL, Track, flyby, load, run};
use crate::support::{assert_near, number, relative, seeded};

fn error_m(summary: &serde_json::Value) -> f64 {
    number(&summary["theories"]["mine"]["max_position_error_m"])
}

#[test]
fn an_exact_flyby_is_exact_in_every_format_axes_and_scale() {
    let (mut count, mut worst) = (0, 0.0_f64);
    for body in ["earth", "mars"] {
        for axes in ["icrf", "eme2000", "ecliptic"] {
            for scale in ["TDB", "TT", "TAI", "GPS", "UTC"] {
                let track = Track::new(body, axes, scale);
                let files = track.files().into_iter().map(|file| (file, String::new()));
                for (file, keys) in files.chain([(track.report(), format!("axes = '{axes}'"))]) {
                    let summary = run(&flyby(body, &format!("{EXTERNAL}{keys}")), &file);
                    let mine = &summary["theories"]["mine"];
                    assert!(
                        error_m(&summary) < 1e-6 && number(&mine["max_velocity_error_m_s"]) < 1e-9,
                        "{mine}\n{file}"
                    );
                    let is_one = file.contains("_OPM_");
                    assert_eq!(mine["own_times"]["samples"], if is_one { 1 } else { 12 });
                    assert!(
                        is_one || summary["warnings"] == serde_json::json!([]),
                        "{}",
                        summary["warnings"]
                    );
                    (count, worst) = (count + 1, worst.max(error_m(&summary)));
                }
            }
        }
    }
    println!("{count} files, the worst {worst:e} m");
    assert_eq!(count, 226);
}

fn from_file(frame: &str) -> String {
    format!(
        "[body]\nname = 'mars'\n{frame}\n[orbit]\nfile = 'data'\n[span]\nend_s = 7200\nsamples = 7\n[compare]\ntheories = []\n{EXTERNAL}"
    )
}

#[test]
fn the_orbit_can_be_a_files_first_state_or_its_state_at_the_epoch() {
    let track = Track::new("mars", "eme2000", "UTC");
    for file in [track.oem(), track.xml("oem"), track.stk()] {
        let summary = run(&from_file(""), &file);
        assert!(error_m(&summary) < 1e-6 && summary["warnings"] == serde_json::json!([]));
        assert_eq!(
            (&summary["frame"]["axes"], &summary["frame"]["epoch"]),
            (&"eme2000".into(), &EPOCH.into())
        );
        assert_near(number(&summary["elements"]["cartesian"]["y_km"]), track.rows[0].state[1], 1e-11);
        // Written out, the case has an epoch, and still has the same results.
        assert_eq!(
            run(&load(&from_file(""), &file).unwrap().to_toml(), &file)["theories"],
            summary["theories"]
        );
    }
    assert_eq!(run(&from_file(""), &track.opm())["frame"]["epoch"], "2016-12-31T23:59:60.5 UTC");

    // Mars's pole moves by 1e-9 rad in that hour, which is a few hundredths of a millimetre here.
    let at = |epoch: &str| from_file(&format!("[frame]\nepoch = '{epoch}'"));
    for (epoch, is_carried) in [("2017-01-01T00:00:37 TAI", false), ("2016-12-31T23:50:00 TDB", true)] {
        let summary = run(&at(epoch), &track.oem());
        assert!(error_m(&summary) < 1e-4 && summary["frame"]["axes"] == "body");
        assert_eq!(summary["warnings"].to_string().contains("is carried there"), is_carried);
    }
    let early = load(&at("2016-12-31T23:00:00 TDB"), &track.oem()).unwrap_err();
    assert!(early.contains("no state at the epoch") && early.contains(EPOCH), "{early}");
    assert!(load(&from_file(""), "0 7000 0 0").unwrap_err().contains("needs a velocity"));
    assert!(
        load(&from_file("").replace("[span]", "node_deg = 1\n[span]"), "")
            .unwrap_err()
            .contains("conflicts with `file`")
    );
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    let track = Track::new("earth", "icrf", "UTC");
    let (oem, opm, xml, stk) = (track.oem(), track.opm(), track.xml("oem"), track.stk());
    let (csv, labelled) = (track.horizons("csv delta"), track.horizons("old"));
    let entity = "<!DOCTYPE oem [<!ENTITY a \"EARTH\">]>\n<oem ";
    for (file, from, to, words) in [
        (&oem, "ICRF", "ITRF2014", "the frame ITRF2014 rotates"),
        (&oem, "ICRF", "TOD", "the frame TOD is of date"),
        (&oem, "ICRF", "MCI", "the frame MCI is not one that is known"),
        (&oem, "= UTC", "= UT1", "UT1 cannot be converted without outside data"),
        (&oem, "= UTC", "= TAI", "only UTC has leap seconds"),
        (&oem, "EARTH", "EARTH BARYCENTER", "a barycentre"),
        (&oem, "EARTH", "3", "a barycentre"),
        (&oem, "EARTH", "MOON", "about MOON, but the case’s body is earth"),
        (&oem, "CENTER_NAME", "CENTRE_NAME", "has no CENTER_NAME"),
        (&oem, "META_STOP\n", "", "KEY = value"),
        (&oem, "T00:05", "T05:00", "not between its segment’s START_TIME and STOP_TIME"),
        (&oem, "T00:05", "T00:15", "another state on line"),
        (&oem, "_OEM_", "_OMM_", "a CCSDS OMM"),
        (&oem, "VERS = 2.0", "VERS = 4.0", "the version is `4.0`"),
        (&opm, "[km/s]", "[m/s]", "the unit of X_DOT is `m/s`"),
        (&opm, "\nY =", "\nX =", "X is given twice"),
        (&track.horizons("json"), "{\"signature", "```json\n{\"signature", "not the valid JSON of Horizons"),
        (&xml, "<oem ", entity, "entities are not expanded"),
        (&xml, "EARTH", "&a;", "about &a;"),
        (&xml, "units=\"km\"", "units=\"m\"", "the unit of Z is `m`"),
        (&xml, "stateVector>", "statevector>", "not known in <data>"),
        (&xml, "<body>", &"<a>".repeat(100_000), "nested too deeply"),
        (&xml, "</segment></body></oem>", "", "not closed"),
        (&stk, "CoordinateSystem ICRF", "CoordinateSystem Fixed", "the frame Fixed rotates"),
        (&stk, "CoordinateSystem ICRF", "", "STK takes the rotating frame"),
        (&stk, "Lagrange", "Lagrange\nDistanceUnits Kilometers", "`DistanceUnits` is not known"),
        (&stk, "Lagrange", "Lagrange\nDistanceUnit Feet", "DistanceUnit is `Feet`"),
        (&stk, "Lagrange", "Lagrange\nTimeFormat JDate", "TimeFormat is `JDate`"),
        (&stk, "TimePosVel", "LLATimePosVel", "not Cartesian vectors"),
        (&stk, "Points 12", "Points 11", "the number of rows, 12"),
        (&stk, "END Ephemeris", "", "cut short"),
        (&csv, "GEOMETRIC", "LT CORRECTED", "VEC_CORR = NONE"),
        (&csv, "cartesian states", "osculating elements", "not vectors"),
        (&csv, "Output units", "RA format: DEG\nOutput units", "an observer table"),
        (&csv, "BODY CENTER", "Goldstone", "the site Goldstone"),
        (&csv, "earth (99)", "Earth-Moon Barycenter (3)", "500@399"),
        (&csv, "ICRF", "FK4/B1950", "the frame FK4/B1950"),
        (&csv, "X, Y, Z, VX", "LT, RG, RR, VX", "no whole vectors of position"),
        (&csv, "68.183949", "67.183949", "delta-T is not TDB − UTC"),
        (&csv, "00:05:00", "00:06:00", "from the row’s Julian date"),
        (&csv, "$$EOE", "", "no $$EOE"),
        (
            &labelled,
            "Earth Mean Equator and Equinox of Reference Epoch",
            "Body Mean Equator and Node of Date",
            "is of date",
        ),
        (&labelled, "Coordinate systm", "Coordinates", "needs the line `Coordinate systm`"),
        (&labelled, " VY=", " VZ=", "but VY is due"),
        (
            &"{\"error\": \"No such record\"}".into(),
            "",
            "",
            "Horizons answered with an error: No such record",
        ),
    ] {
        assert!(file.contains(from), "{from}");
        let message = load(&flyby("earth", EXTERNAL), &file.replace(from, to)).map(|_| ()).expect_err(words);
        assert!(message.contains(words), "{words}\n{message}");
    }
    let undated = flyby("earth", EXTERNAL).replace(&format!("epoch = '{EPOCH}'"), "");
    for file in [&oem, &xml, &stk, &csv, &track.report()] {
        let message = load(&undated, file).unwrap_err();
        assert!(
            message.contains("the case has no epoch") && message.contains("`epoch` under [frame]"),
            "{message}"
        );
    }
    let keyed = load(&flyby("earth", &format!("{EXTERNAL}length_unit = 'm'")), &stk).unwrap_err();
    assert!(keyed.contains("is for a plain table, but this file is an STK ephemeris"), "{keyed}");
}

#[test]
fn a_body_without_a_name_is_known_by_its_mu() {
    let case = |mu: &str| {
        flyby("earth", EXTERNAL).replace(
            "name = 'earth'\n[frame]",
            &format!(
                "mu_km3_s2 = {mu}\nradius_km = 6378\nj2 = 0\n[frame]\npole_ra_deg = 0\npole_dec_deg = 90"
            ),
        )
    };
    let (earth, ceres) = (
        Track::new("earth", "icrf", "TT").oem(),
        Track::new("earth", "icrf", "TT").oem().replace("EARTH", "CERES"),
    );
    let loads = [("398600", &earth), ("398600", &ceres), ("62.6", &earth), ("62.6", &ceres)]
        .map(|(mu, file)| load(&case(mu), file).is_ok());
    assert_eq!(loads, [true, false, false, true]);
}

#[test]
fn an_oem_may_have_what_the_standard_allows() {
    let track = Track::new("earth", "eme2000", "TT");
    let oem = track.oem();
    let covariance = "COVARIANCE_START\nEPOCH = 2017-01-01T00:00:00\n1\n2 3\n4 5 6\n1 2 3 4\n1 2 3 4 5\n1 2 3 4 5 6\nCOVARIANCE_STOP";
    let accelerated: String = oem
        .lines()
        .map(|line| format!("{line}{}\n", if line.starts_with("201") { " 0 0 0" } else { "" }))
        .collect();
    for file in [
        oem.replace("2016-12-31", "2016-366").replace("2017-01-01", "2017-001").replace(".184 ", ".184Z "),
        oem.replace("EARTH", "Earth").replace("EME2000", "j2000").replace("= TT", "= tt"),
        format!("{oem}{covariance}"),
        accelerated,
        oem.trim_end().to_owned(),
        format!("{oem}{oem}").replacen("OBJECT_NAME", "MASS = 1\nOBJECT_NAME", 1),
        track.xml("oem").replace("<oem ", "<ndm><oem ").replace("</oem>", "</oem></ndm>").replace('\n', ""),
    ] {
        let summary = run(&flyby("earth", EXTERNAL), &file);
        assert!(
            error_m(&summary) < 1e-6 && summary["theories"]["mine"]["own_times"]["samples"] == 12,
            "{file}"
        );
    }
}

#[test]
fn gaps_and_jumps_between_segments_are_named_and_a_window_picks_a_side() {
    let track = Track::new("earth", "icrf", "UTC");
    let part = |rows: std::ops::Range<usize>| Track { rows: track.rows[rows].into(), ..track.clone() };
    let scored = |file: &str, window: &str| {
        let summary = run(&flyby("earth", &format!("{EXTERNAL}{window}")), file);
        let mine = &summary["theories"]["mine"];
        (
            mine["own_times"]["samples"].as_u64().unwrap(),
            number(&mine["max_velocity_error_m_s"]).round(),
            summary["warnings"].to_string(),
        )
    };
    let in_other_axes = Track {
        rows: Track::new("earth", "eme2000", "UTC").rows[3..].into(),
        axes: "eme2000",
        ..track.clone()
    };
    assert_eq!(scored(&(part(0..4).oem() + &in_other_axes.segment()), ""), (12, 0.0, "[]".into()));
    assert!(
        scored(&(part(0..3).oem() + &part(3..12).segment()), "")
            .2
            .contains("a gap from t = 1800 s to 2700 s")
    );
    let other = part(0..4).oem() + &part(3..12).segment().replace("PROBE", "ORBITER");
    assert!(load(&flyby("earth", EXTERNAL), &other).unwrap_err().contains("one trajectory"));

    // A kick of 5 m/s in the first row of the second segment.
    let mut kicked = part(3..12);
    kicked.rows[0].state[4] += 0.005;
    let in_one = Track { rows: [&track.rows[..4], &kicked.rows].concat(), ..track.clone() };
    for file in [part(0..4).oem() + &kicked.segment(), in_one.stk()] {
        let (rows, speed, warnings) = scored(&file, "");
        assert!(
            (rows, speed) == (12, 0.0) && warnings.contains("a jump of 0 m and 5 m/s at t = 2700 s"),
            "{warnings}"
        );
        // That row is 0.9 µs after 2700 s of TDB.
        let sides = ["end_s = 2700", "start_s = 2700"]
            .map(|window| scored(&file, window))
            .map(|(rows, speed, _)| (rows, speed));
        assert_eq!(sides, [(4, 0.0), (9, 5.0)]);
    }
    let empty = load(&flyby("earth", &format!("{EXTERNAL}start_s = 8000")), &track.oem()).unwrap_err();
    assert!(empty.contains("no row lies between") && empty.contains("from t = 0 s to 7201"), "{empty}");
}

#[test]
fn old_dates_in_ut_need_their_delta_t() {
    let table = |row: &str| {
        let track = Track::new("earth", "icrf", "UTC");
        let text = Track { rows: track.rows[..1].into(), ..track }.horizons("labels");
        let line = text.lines().find(|line| line.contains("A.D.")).unwrap();
        text.replace(line, row)
    };
    let case = flyby("earth", EXTERNAL).replace(EPOCH, "1950-01-19T00:00:00 TDB");
    let row = "2433300.500000000 = A.D. 1950-Jan-19 00:00:00.0000 UT1";
    assert!(load(&case, &table(row)).unwrap_err().contains("UT1, which cannot be converted"));
    let summary = run(&case, &table(&format!("{row} [del_T=     28.950881 s]")));
    assert_eq!(summary["theories"]["mine"]["own_times"]["latest_s"], 28.950881);
    assert!(summary["warnings"][0].as_str().unwrap().contains("before 1972"));
}

#[test]
fn the_shipped_flown_tracks_are_missed_as_an_independent_integration_misses_them() {
    // From SciPy's DOP853, with ERFA's and CSPICE's poles: Kepler, J2, and J2 to J4.
    for (name, misses_m) in [("galileo", [16_490.0, 73.7, 50.5]), ("voyager-2", [435_600.0, 2161.0, 4199.0])]
    {
        let text = std::fs::read_to_string(format!("cases/{name}-flown.toml"))
            .unwrap()
            .replace("\"flown/", "\"cases/flown/");
        for (field, miss) in ["j2 = 0", "", "degree = 4"].into_iter().zip(misses_m) {
            let summary = crate::support::summary(&text.replace("degree = 4", field));
            assert_near(number(&summary["theories"]["flown"]["max_position_error_m"]) / miss, 1.0, 1e-3);
            assert_eq!(summary["warnings"], serde_json::json!([]));
        }
    }
}

/// The states of a file with its warnings, or the refusal.
fn read(file: &str) -> Result<(Vec<State>, String), String> {
    let case = load(&flyby("earth", EXTERNAL), file)?;
    let study = comparison::run(&case).map_err(|error| error.to_string())?;
    let error = study.summary().theory("mine").unwrap().score.unwrap().max_position_error_m;
    assert!(error < 1e-3, "{error} m\n{file}");
    Ok((study.states("mine").unwrap().into(), study.summary().warnings.join(" ")))
}

#[test]
fn a_horizons_calendar_date_is_read_whatever_its_column_is_called() {
    let table = Track::new("earth", "icrf", "UTC").horizons("csv");
    assert!(table.contains("Calendar"));
    assert_eq!(read(&table.replace("Calendar", "Kalender")).unwrap(), read(&table).unwrap());
}

/// A file of each format, with its states.
static UNDAMAGED: LazyLock<Vec<(String, Vec<State>)>> = LazyLock::new(|| {
    let files = Track::new("earth", "icrf", "UTC").files();
    files.iter().map(|file| (file.clone(), read(file).unwrap().0)).collect()
});

/// Whether this byte is a number's sign, or its first or last digit. A blank in its place leaves another number.
fn is_end_of_number(text: &str, byte: usize) -> bool {
    let is_part = |c: char| c.is_ascii_digit() || ".E-".contains(c);
    let is_inside = text[..byte].ends_with(is_part) && text[byte + 1..].starts_with(is_part);
    !is_inside && matches!(text.as_bytes()[byte], b'0'..=b'9' | b'-')
}

proptest! {
    #![proptest_config(seeded(1500))]

    /// A number that has become another valid number is not among the faults, since no reader can see that.
    #[test]
    fn a_damaged_file_gives_the_right_rows_or_a_clear_error(
        kind in 0..11_usize,
        damage in 0..6_usize,
        places in prop::array::uniform2(any::<prop::sample::Index>()),
        noise in prop::sample::select(&["x", "<", "=", ",", "\n", "*", "NaN", "é", "\"", "$", "#", "\t", "&"][..]),
    ) {
        let (whole, right) = &UNDAMAGED[kind];
        let (mut text, mut lines) = (whole.clone(), whole.split_inclusive('\n').collect::<Vec<_>>());
        let (byte, [line, other]) = (places[0].index(whole.len()), places.map(|place| place.index(lines.len())));
        match damage {
            0 => text.truncate(byte),
            1 => text.insert_str(byte, noise),
            2 if noise.trim().is_empty() && is_end_of_number(whole, byte) => text.insert_str(byte, noise),
            2 => text.replace_range(byte..=byte, noise),
            3 => drop(lines.remove(line)),
            4 => lines.insert(line, lines[line]),
            _ => lines.insert(line, lines[other]),
        }
        let text = if damage < 3 { text } else { lines.concat() };
        match read(&text) {
            Ok((states, warnings)) => {
                prop_assert!(states.iter().all(|state| right.iter().any(|own| relative(state, own) < 1e-13)), "{text}");
                // Only a whole row that was deleted can go unnoticed.
                let is_short = states.len() < right.len() - usize::from(damage == 3);
                prop_assert!(!is_short || warnings.contains("cut short"), "{text}");
            }
            Err(message) => prop_assert!(message.contains("data") && message.len() < 1500, "{message}"),
        }
    }
}
