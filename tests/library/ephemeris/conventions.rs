//! Files in which two conventions meet: seconds, axes, clocks, centres and names.

use std::fs;

use oblate::comparison;
use serde_json::{Value, json};

use crate::support::writers::{EXTERNAL, Track, flyby, load, run};
use crate::support::{assert_near, number};

/// A case of `tests/data/samples`, and its file.
fn sample(name: &str, extension: &str) -> (String, String) {
    let read = |file: &str| fs::read_to_string(format!("tests/data/samples/{name}/{file}")).unwrap();
    let data = format!("data.{extension}");
    (read("case.toml").replace(&data, "data"), read(&data))
}

fn error_m(summary: &Value, name: &str) -> f64 {
    number(&summary["theories"][name]["max_position_error_m"])
}

fn warnings(summary: &Value) -> String {
    summary["warnings"].as_array().unwrap().iter().flat_map(Value::as_str).collect()
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "{words:?} is not in: {text}");
}

#[test]
fn a_file_in_atomic_seconds_is_warned_of_and_is_exact_in_those() {
    let (case, file) = sample("atomic-seconds", "oem");
    let unstated = run(&case, &file);
    assert_near(error_m(&unstated, "ext"), 0.195, 0.001);
    assert_says(&warnings(&unstated), "set `seconds = \"tt\"`");
    let stated = run(&format!("{case}[frame]\nseconds = 'TT'"), &file);
    assert!(error_m(&stated, "ext") < 3e-6 && stated["warnings"] == json!([]));
    assert_eq!(stated["theories"]["ext"]["own_times"]["latest_s"], 86_400.0);
    assert_eq!([&stated["frame"]["seconds"], &stated["case"]["frame"]["seconds"]], ["tt"; 2]);
    assert_says(
        &load(&format!("{case}[frame]\nseconds = 'utc'"), &file).unwrap_err(),
        "same atomic seconds as \"tt\"",
    );
}

#[test]
fn the_seconds_are_named_if_they_can_be_a_tenth_of_the_error() {
    // A weaker J2 is a theory's error, here of 1.4 m and of 42 m, beside the 0.195 m of the seconds.
    let (case, file) = sample("atomic-seconds", "oem");
    for (change, is_named) in [(1e-5, true), (3e-4, false)] {
        let summary = run(
            &case.replace("[orbit]", &format!("j2 = {}\n[orbit]", 1.082626174e-3 * (1.0 - change))),
            &file,
        );
        assert_eq!(error_m(&summary, "ext") < 1.95, is_named);
        assert_eq!(warnings(&summary).contains("`seconds"), is_named);
    }
}

#[test]
fn the_floor_covers_the_rounding_of_a_start_that_is_turned() {
    let (case, file) = sample("turned-start", "csv");
    let summary = run(&case, &file);
    let (error, floor) = (error_m(&summary, "exact"), number(&summary["reference"]["error_floor_m"]));
    assert!(5e-7 < error && error < floor && floor < 3.0 * error, "{error} {floor}");
    assert!(summary["theories"]["exact"]["resolved"] == false && summary["warnings"] == json!([]));
}

#[test]
fn a_flight_that_leaves_its_file_is_warned_of_and_the_epoch_that_is_named_cures_it() {
    let (case, file) = sample("far-start", "oem");
    let cure = "epoch = \"2026-03-05T12:00:00 TDB\"";
    // The asymptotes are wrong too, even if the span ends long before the encounter.
    for end in ["691200", "600"] {
        assert_says(&warnings(&run(&case.replace("691200", end), &file)), cure);
    }
    let centred = case.replace("end_s = 691200", "start_s = -345600\nend_s = 345600");
    let cured = run(&format!("{centred}[frame]\naxes = 'icrf'\n{cure}"), &file);
    assert_near(number(&cured["reference"]["closest_approach"]["radius_km"]), 9600.0, 1e-3);
    assert_eq!(cured["warnings"], json!([]));
}

#[test]
fn an_epoch_beside_a_file_keeps_the_bodys_axes_and_says_so() {
    let file = Track::new("neptune", "icrf", "UTC").oem();
    let with = |frame: &str| {
        run(
            &format!(
                "[body]\nname = 'neptune'\n[orbit]\nfile = 'data'\n[span]\nend_s = 60\n[frame]\n{frame}"
            ),
            &file,
        )
    };
    let epoch = "epoch = '2016-12-31T23:00:00 UTC'\n";
    let (dropped, confirmed) = (with(epoch), with(&format!("{epoch}axes = 'body'")));
    assert_says(&warnings(&dropped), "set `axes = \"icrf\"`");
    assert!(dropped["reference"] == confirmed["reference"] && confirmed["warnings"] == json!([]));
    assert_eq!(with(&format!("{epoch}axes = 'icrf'"))["reference"], with("")["reference"]);
}

#[test]
fn dates_that_contradict_the_epoch_are_warned_of() {
    let (case, file) = sample("two-clocks", "csv");
    assert_says(&warnings(&run(&case, &file)), "its date, 20 Aug 2024 21:00:00.000, is at t = -3600 s");
    let right = case.replace("T22:", "T21:");
    assert_eq!(run(&right, &file)["warnings"], json!([]));
    assert_says(&warnings(&run(&right.replace("UTC", "TDB"), &file)), "is at t = 69.183 s");

    // The offset that the warning gives makes an external agree.
    let (typed, _) = sample("ecsv", "ecsv");
    let late = typed.replace("T21:", "T22:");
    assert_says(&warnings(&run(&late, &file)), "`time_offset_s = 3600`");
    assert!(!warnings(&run(&format!("{late}time_offset_s = 3600"), &file)).contains("contradict"));

    let julian = |label: &str, zero: f64| {
        let row = |line: &str| {
            let rest = line.split_once(',').unwrap().1;
            let days =
                rest.split(',').next().unwrap().parse::<f64>().map(|t| format!("{:.8}", zero + t / 86_400.0));
            format!("{},{rest}\n", days.unwrap_or(label.into()))
        };
        file.lines().map(row).collect::<String>()
    };
    for table in
        [julian("jd_utc", 2_460_543.375), julian("mjd", 60_542.875), julian("Sat.UTCModJulian", 30_543.375)]
    {
        assert_eq!(run(&right, &table)["warnings"], json!([]));
        assert_says(&warnings(&run(&case, &table)), "its dates contradict the epoch");
    }
}

#[test]
fn axes_of_date_in_a_header_are_warned_of() {
    let (case, file) = sample("two-clocks", "csv");
    let said = |file: &str| warnings(&run(&case.replace("T22:", "T21:"), file));
    for name in ["EarthMODEq", "EarthMODEc", "EarthTODEq", "TEME", "TEMEOfDate", "TrueOfDate", "MeanOfDate"] {
        assert_says(&said(&file.replace("EarthICRF", name)), &format!("`{name}`, axes of date"));
    }
    assert_says(&said(&format!("# true equator of date\n{file}")), "axes of date");
    assert_eq!(said(&format!("# angles mod 360, by our method\n{file}")), "");
}

#[test]
fn a_date_may_end_in_its_scale_or_in_a_zero_offset() {
    let (case, file) = sample("webgeocalc", "csv");
    let pandas = file.replace("UTC calendar date", "datetime").replace(" UTC", "+00:00");
    for table in [&file, &pandas, &pandas.replace("+00:00", "Z"), &file.replace("UTC calendar date", "date")]
    {
        assert_near(error_m(&run(&case, table), "ext"), 7e-6, 1e-6);
    }
    assert_says(
        &load(&case, &file.replace("21:10:00.000000 UTC", "21:10:00.000000 TDB")).unwrap_err(),
        "another time scale",
    );
    let zoned = file.replace("21:10:00.000000 UTC", "22:10:00.000000+01:00");
    for table in [zoned, pandas.replace("+00:00", "+02:00")] {
        assert_says(&load(&case, &table).unwrap_err(), "time zone");
    }
}

#[test]
fn an_ecsv_header_gives_the_units() {
    let (case, file) = sample("ecsv", "ecsv");
    let block = file
        .replace("{name", "name")
        .replace(", unit", "\n#   unit")
        .replace(", datatype", "\n#   datatype")
        .replace('}', "");
    for table in [&file, &block] {
        let summary = run(&case, table);
        assert!(error_m(&summary, "ext") < 1e-6 && summary["warnings"] == json!([]));
    }
    assert_says(
        &load(&case, &file.replace("unit: m,", "unit: pc,")).unwrap_err(),
        "`pc`, which is not known",
    );
    assert!(load(&format!("{case}length_unit = 'km'"), &file).is_err());
}

#[test]
fn stks_older_keyword_is_read_and_rotating_rows_are_called_that() {
    let (case, file) = sample("old-stk", "e");
    assert!(error_m(&run(&case, &file), "ext") < 1e-4);
    assert_says(
        &load(&case, &file.replace("EphemerisEci", "EphemerisEcf")).unwrap_err(),
        "rotate with the body",
    );
}

#[test]
fn a_segment_outside_the_window_does_not_matter() {
    let (case, file) = sample("two-centres", "oem");
    let rotating = file.replacen("SUN", "EARTH", 1).replacen("EME2000", "ITRF2000", 1);
    for (file, cause) in [(&file, "SUN"), (&rotating, "ITRF2000")] {
        assert!(error_m(&run(&case, file), "ext") < 1e-4);
        assert_says(&load(&case.replace("start_s = 1\n", ""), file).unwrap_err(), cause);
    }
}

#[test]
fn names_of_objects_are_compared_as_the_standard_says() {
    let track = Track::new("earth", "icrf", "TDB");
    let part = |rows: std::ops::Range<usize>| Track { rows: track.rows[rows].into(), ..track.clone() };
    let named = |first, second| {
        part(0..6).oem().replace("PROBE", first) + &part(5..12).segment().replace("PROBE", second)
    };
    let case = flyby("earth", EXTERNAL);
    assert_says(
        &load(&case, &named("PROBE [A]", "PROBE [B]")).unwrap_err(),
        "of PROBE [B], but the first is of PROBE [A]",
    );
    for other in ["VOYAGER_2", "Voyager   2"] {
        let case = load(&case, &named("VOYAGER 2", other)).unwrap();
        assert_eq!(comparison::run(&case).unwrap().states("mine").unwrap().len(), 12);
    }
}

#[test]
fn a_binary_file_is_named_for_what_it_is() {
    let numbers: Vec<u8> = (0..500).flat_map(|index| (f64::from(index) * 1234.5678).to_le_bytes()).collect();
    let files: [(&[u8], &str); 6] = [
        (b"DAF/SPK \x02\0\0\0\x06\0\0\0", "a SPICE SPK kernel"),
        (b"\x89HDF\r\n\x1a\n", "an HDF5 file"),
        (b"\x93NUMPY\x01\0", "a NumPy array"),
        (b"\x1f\x8b\x08", "a gzip archive"),
        (b"", "it is binary"),
        (&[0; 3000], "it is binary"),
    ];
    for (head, name) in files {
        let refusal =
            crate::support::load_beside(flyby("earth", EXTERNAL), &[("data", [head, &numbers].concat())]);
        assert_says(&refusal.unwrap_err(), name);
    }
}
