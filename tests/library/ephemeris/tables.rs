//! Plain tables as GMAT, STK and people's programs label them, and the keys that state what they do not say.

use serde_json::Value;

use crate::support::number;
use crate::support::writers::{AU, EPOCH, EXTERNAL, Track, flyby, load, run};

/// The exact flyby with no `[frame]`, and with these `keys` for its table.
fn case(body: &str, keys: &str) -> String {
    flyby(body, &format!("{EXTERNAL}{keys}")).replace(&format!("[frame]\nepoch = '{EPOCH}'\n"), "")
}

/// Its rows in units of so many s, km and km/s, each put in place of the `*` of `line`.
fn rows(body: &'static str, [time, length, speed]: [f64; 3], line: &str) -> String {
    let between = if line.contains(',') { "," } else { "  " };
    let row = |row: &crate::support::writers::Row| {
        let state = (0..6).map(|i| row.state[i] / if i < 3 { length } else { speed });
        let values: Vec<_> =
            [row.t_s / time].into_iter().chain(state).map(|value| format!("{value:e}")).collect();
        line.replace('*', &values.join(between)) + "\n"
    };
    Track::new(body, "body", "TT").rows.iter().map(row).collect()
}

fn is_exact(summary: &Value) -> bool {
    let mine = &summary["theories"]["mine"];
    number(&mine["max_position_error_m"]) < 1e-6
        && number(&mine["max_velocity_error_m_s"]) < 1e-9
        && mine["own_times"]["samples"] == 12
}

fn gmat(time: &str, system: &str) -> String {
    format!(
        "{time} {}",
        ["X", "Y", "Z", "VX", "VY", "VZ"].map(|name| format!("Sat.{system}.{name}")).join(" ")
    )
}

const KM: [f64; 3] = [1.0; 3];
const METRES: [f64; 3] = [1.0, 1e-3, 1e-3];
const STK: &str = "Time (EpSec)   x (km)   y (km)   z (km)   vx (km/sec)   vy (km/sec)   vz (km/sec)";

#[test]
fn a_table_that_says_what_it_holds_is_read_without_a_warning() {
    let secs = gmat("Sat.ElapsedSecs", "EarthMJ2000Eq");
    for (header, units, line) in [
        (secs.clone(), KM, "*"),
        (secs.replace(' ', ",") + ",", KM, "*,"),
        (gmat("T.ElapsedDays", "EarthICRF"), [86_400.0, 1.0, 1.0], "*"),
        (format!("{secs} Sat.Earth.RMAG Sat.ElapsedDays"), KM, "* 7 8"),
        (format!("Sat.UTCGregorian {secs}"), KM, "09 Mar 2031 06:00:00.000 *"),
        (format!("Sat.UTCGregorian {secs}").replace(' ', ","), KM, "09 Mar 2031 06:00:00.000,*"),
        (format!("Sat.A1ModJulian {secs}"), KM, "32934.75 *"),
        ("date t x y z vx vy vz".into(), KM, "2031-03-09 06:00:00 *"),
        ("date clock t x y z vx vy vz".into(), KM, "2031-03-09 06:00:00 *"),
        ("t x y z vx vy vz moon.x x_au".into(), KM, "* 1 2"),
        (
            format!(
                "    1 Feb 2031 10:00:00\nSatellite-Probe:  J2000 Position & Velocity\n\n{STK}\n------   ------"
            ),
            KM,
            "*",
        ),
        (
            "t (minutes),x (metres),y (metres),z (metres),vx (meters/second),vy [m s^-1],vz_mps,".into(),
            [60.0, 1e-3, 1e-3],
            "*,",
        ),
        ("t_days x_au y_au z_au vx_au_day vy_au_day vz_au_day".into(), [86_400.0, AU, AU / 86_400.0], "*"),
        ("# t x y z vx vy vz [m/s]".into(), [1.0, 1.0, 1e-3], "*"),
        ("t x y z [m] vx vy vz [m/s]".into(), METRES, "*"),
        ("# columns: t_min x_km y_km z_km vx vy vz".into(), [60.0, 1.0, 1.0], "*"),
        ("% columns: t x y z vx vy vz (h, m, m/s)".into(), [3600.0, 1e-3, 1e-3], "*"),
        ("# time in hours, then x y z in metres and vx vy vz in m/s".into(), [3600.0, 1e-3, 1e-3], "*"),
        ("# A fixed step, in seconds since J2000\nt x y z vx vy vz".into(), KM, "*"),
    ] {
        let table = format!("{header}\n{}", rows("earth", units, line));
        // A header returns on a new page, perhaps with other blanks.
        let (above, last) = header.rsplit_once('\n').unwrap_or(("", &header));
        for table in
            [format!("{table}{above}\n{}\n{}", last.replace("  ", " "), rows("earth", units, line)), table]
        {
            let summary = run(&case("earth", ""), &table);
            assert!(
                is_exact(&summary) && summary["warnings"] == serde_json::json!([]),
                "{}\n{table}",
                summary["warnings"]
            );
        }
    }
}

#[test]
fn keys_state_what_a_table_does_not_say() {
    let all = "columns = ['t', 'x', 'y', 'z', 'vx', 'vy', 'vz']";
    for (header, units, line, keys) in [
        ("", METRES, "*", "length_unit = 'm'"),
        ("", [60.0, 1.0, 1.0], "*", "time_unit = 'min'"),
        ("", [60.0, 1.0, 1.0 / 60.0], "*", "time_unit = 'min'"),
        ("", [86_400.0, AU, AU / 86_400.0], "*", "time_unit = 'days'\nlength_unit = 'au'"),
        ("", [1.0, 1.0, 1e-3], "*", "velocity_unit = 'm/s'"),
        ("", KM, "7 * 8", "columns = ['-', 't', 'x', 'y', 'z', 'vx', 'vy', 'vz', '-']"),
        ("", KM, "1 Jan 2000 12:00:00 *", "columns = ['-', 't', 'x', 'y', 'z', 'vx', 'vy', 'vz']"),
        ("a,b,c,d,e,f,g", KM, "*,", all),
        ("zeit_min X1[m] X2[m] X3[m] V1 V2 V3", [60.0, 1e-3, 1.0], "*", all),
        ("a b c d e f g\ns m m m m/s m/s m/s", METRES, "*", all),
        ("t x_eci y_eci z_eci vx_eci vy_eci vz_eci", METRES, "*", "length_unit = 'm'\nvelocity_unit = 'm/s'"),
    ] {
        let table = format!("{header}\n{}", rows("earth", units, line));
        let summary = run(&case("earth", keys), &table);
        assert!(
            is_exact(&summary) && summary["warnings"] == serde_json::json!([]),
            "{}\n{table}",
            summary["warnings"]
        );
        assert_eq!(run(&load(&case("earth", keys), &table).unwrap().to_toml(), &table), summary);
    }
    let reversed: String = rows("earth", KM, "*")
        .lines()
        .map(|line| {
            line.split("  ").collect::<Vec<_>>().into_iter().rev().collect::<Vec<_>>().join(" ") + "\n"
        })
        .collect();
    assert!(is_exact(&run(&case("earth", "columns = ['vz', 'vy', 'vx', 'z', 'y', 'x', 't']"), &reversed)));
}

#[test]
fn an_offset_is_subtracted_before_the_time_is_rounded_and_a_window_keeps_its_ends() {
    let times = |keys: &str, table: &str| {
        let own = &run(&case("earth", keys), table)["theories"]["mine"]["own_times"];
        ["earliest_s", "latest_s", "samples"].map(|key| number(&own[key]))
    };
    let table = "984074400.100000001 1e4 0 0\n9.840750001D+08 1e4 0 0\n984075600.1 1e4 0 0\n";
    assert_eq!(times("time_offset_s = 984074400.1", table), [1e-9, 1200.0, 3.0]);
    assert_eq!(
        times("time_offset_s = 984074400.1\nstart_s = 1200\nend_s = 600", table),
        [600.0, 1200.0, 2.0]
    );
    let days = "Sat.A1ModJulian Sat.X Sat.Y Sat.Z\n32934.75 1e4 0 0\n32934.76 1e4 0 0\n";
    assert_eq!(times("time_unit = 'days'\ntime_offset_s = 2845562400", days), [0.0, 864.0, 2.0]);
}

#[test]
fn what_is_unclear_is_refused_with_the_key_that_settles_it() {
    let all = "columns = ['t', 'x', 'y', 'z', 'vx', 'vy', 'vz']";
    let body = rows("earth", KM, "*");
    for (above, keys, words) in [
        (&*gmat("Sat.A1ModJulian", "EarthMJ2000Eq"), "", "are dates in days"),
        ("# MJD x y z vx vy vz", "time_unit = 'days'", "`time_offset_s`"),
        ("JDTDB b c d e f g", all, "are dates in days"),
        ("t(yr) x y z vx vy vz", "", "state that as `time_unit`"),
        ("a b[ft] c[ft] d[ft] e f g", all, "state that as `length_unit`"),
        ("t x[m] y[km] z vx vy vz", "", "is ambiguous"),
        ("t_min x y z vx vy vz", "time_unit = 's'", "another unit than `time_unit"),
        ("t a.x a.y a.z b.x b.y b.z", "", "both hold x_km"),
        (
            &format!("# t x y z vx vy vz\n{body}# t z y x vx vy vz"),
            "",
            "other columns or units than the rows above",
        ),
        ("", "columns = ['t', 'x', 'y', 'z']", "has 7 columns, but `columns` names 4"),
        ("", "columns = ['t', 'x', 'y', 'z', 'vx', '-', '-']", "has no \"vy\""),
        ("", "columns = ['t', 'x', 'x', 'z']", "twice"),
        ("", "length_unit = 'ft'", "km, m or au"),
        ("", "axes = 'icrf'", "the body’s pole"),
        ("0 7000 0\n0 0 12\n0", "", "wrapped over several lines"),
        ("date,x,y,z\n2031-03-09T06:00:00,1,2,3", "", "no header names a time scale"),
    ] {
        let message = load(&case("earth", keys), &format!("{above}\n{body}")).map(|_| ()).expect_err(above);
        assert!(message.contains(words) && !message.contains("write t_s"), "{message}");
    }
}

#[test]
fn a_header_that_is_not_followed_or_that_the_case_contradicts_is_warned_of() {
    let icrf = "[frame]\naxes = 'icrf'\npole_ra_deg = 0\npole_dec_deg = 90";
    for (body, above, keys, words) in [
        ("earth", "when north east up a b c", "", "line 1 of its file looks like a header"),
        ("earth", "# tau q1 q2 q3 p1 p2 p3", "", "looks like a header"),
        (
            "earth",
            "# t x y z [m] vx vy vz\nt x y z vx vy vz",
            "",
            "line 1 of its file gives other columns or units",
        ),
        ("earth", "# t_ms x y z vx vy vz", "", "the unit of its column `t_ms` is not known"),
        (
            "earth",
            "t z y x vx vy vz",
            "columns = ['t', 'x', 'y', 'z', 'vx', 'vy', 'vz']",
            "its header calls it `z`",
        ),
        ("earth", &gmat("Sat.ElapsedSecs", "EarthMJ2000Ec"), "", "set `axes = \"ecliptic\"`"),
        ("earth", &gmat("Sat.ElapsedSecs", "EarthMJ2000Eq"), icrf, "set `axes = \"eme2000\"`"),
        (
            "mars",
            &gmat("Sat.ElapsedSecs", "MarsMJ2000Eq"),
            "",
            "names `MarsMJ2000Eq`, but its rows are read in the body’s axes",
        ),
        ("mars", &format!("Probe: J2000 Position & Velocity\n{STK}"), "", "names `J2000`"),
        ("earth", &gmat("Sat.ElapsedSecs", "EarthFixed"), "", "a rotating frame"),
        ("earth", &gmat("Sat.ElapsedSecs", "LunaICRF"), "", "names `LunaICRF` as the centre"),
        ("earth", "# Heliocentric states\nt x y z vx vy vz", "", "as the centre"),
    ] {
        let summary = run(&case(body, keys), &format!("{above}\n{}", rows(body, KM, "*")));
        let warnings = summary["warnings"].as_array().unwrap();
        assert!(
            warnings.len() == 1 && warnings[0].as_str().unwrap().contains(words),
            "{above}: {warnings:?}"
        );
    }
}
