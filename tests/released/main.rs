//! What was released keeps working: its API, and the keys, columns, exit codes and results of its cases.

#[path = "format-1/api.rs"]
mod api_139125e;
#[path = "d8f0a92/api.rs"]
mod api_d8f0a92;
#[path = "f6e59e3/api.rs"]
mod api_f6e59e3;
mod matching;

use std::fs;
use std::path::Path;
use std::process::Command;

use rayon::prelude::*;
use serde_json::Value;

use matching::Matcher;

/// Stored results that were wrong, as (case, part of the key's path). They keep their keys.
type Corrected = &'static [(&'static str, &'static str)];

const CORRECTED_SINCE_139125E: Corrected = &[
    // The asymptote osculated at the latest sample. It is now the limit.
    ("any", "/outgoing_asymptote"),
    ("any", "/flyby/asymptote_direction_rad"),
    ("any", "/flyby/v_infinity_m_s"),
    ("any", "/flyby/b_t_m"),
    ("any", "/flyby/b_r_m"),
    // Nothing said that `v_infinity_km_s` is not the true excess speed.
    ("excess-speed", "/warnings"),
];

const CORRECTED_SINCE_D8F0A92: Corrected = &[
    // The floors left out the rounding of a start that is turned into the body's axes.
    ("carried", "/error_floor_m"),
    ("carried", "/velocity_floor_m_s"),
    // Nothing said that an `epoch` drops the axes of the orbit's file.
    ("carried", "/warnings"),
];

const CORRECTED_SINCE_F6E59E3: Corrected = &[
    // It was taken about the line of the mean leads, which could leave more than the whole error.
    ("any", "/periodic_error_m"),
    // Two theories that do not apply in the same cells had a warning each.
    ("across-the-parabola", "/warnings"),
];

#[test]
fn a_program_written_against_each_release_runs() {
    api_139125e::main(tempfile::tempdir().unwrap().path()).unwrap();
    api_d8f0a92::main(tempfile::tempdir().unwrap().path()).unwrap();
    api_f6e59e3::main(tempfile::tempdir().unwrap().path()).unwrap();
}

fn text(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

fn json(path: &Path) -> Value {
    serde_json::from_str(&text(path)).unwrap()
}

/// Runs a stored case, and lists every way in which its report differs from the stored one.
fn differences(case: &Path, stored: &Path, corrected: Corrected) -> Vec<String> {
    let (out, name) = (tempfile::tempdir().unwrap(), case.file_stem().unwrap().to_str().unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_oblate"));
    let run = command.arg(case).arg("--out").arg(out.path()).output().unwrap();
    let (outcome, report) = (json(&stored.join("outcome.json")), out.path().join(name));
    assert_eq!(outcome["exit"], run.status.code().unwrap(), "{name}");
    let files: Vec<_> = outcome["files"].as_array().unwrap().iter().flat_map(Value::as_str).collect();
    assert_eq!(report.exists(), !files.is_empty(), "{name}");
    if files.is_empty() {
        return Vec::new();
    }

    let summary = json(&stored.join("summary.json"));
    let corrected = corrected.iter().filter(|(case, _)| ["any", name].contains(case)).map(|(_, key)| *key);
    let mut matcher = Matcher::new(&summary, corrected.collect());
    for file in files {
        let (old, new) = (stored.join(file), report.join(file));
        assert!(new.exists(), "{name} has no {file}");
        let path = format!("{name}/{file}");
        match file {
            "summary.json" => matcher.results(&path, &summary, &json(&new)),
            "timing.json" => matcher.keys(&path, &json(&old), &json(&new)),
            _ if file.ends_with(".csv") => matcher.table(&path, &text(&old), &text(&new)),
            _ if file.ends_with(".oem") => matcher.oem(&path, &text(&old), &text(&new)),
            _ => (),
        }
    }
    matcher.differences
}

fn keeps_its_results(folder: &str, cases: usize, corrected: Corrected) {
    let release = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(folder);
    let stored: Vec<_> = release.join("results").read_dir().unwrap().map(Result::unwrap).collect();
    assert_eq!(stored.len(), cases);
    let case = |entry: &fs::DirEntry| release.join("cases").join(entry.file_name()).with_extension("toml");
    let all: Vec<_> =
        stored.par_iter().flat_map(|entry| differences(&case(entry), &entry.path(), corrected)).collect();
    assert!(all.is_empty(), "{}", all.join("\n"));
}

#[test]
fn the_cases_of_139125e_keep_their_results() {
    keeps_its_results("format-1", 17, CORRECTED_SINCE_139125E);
}

#[test]
fn the_cases_of_d8f0a92_keep_their_results() {
    keeps_its_results("d8f0a92", 12, CORRECTED_SINCE_D8F0A92);
}

#[test]
fn the_cases_of_f6e59e3_keep_their_results() {
    keeps_its_results("f6e59e3", 11, CORRECTED_SINCE_F6E59E3);
}

#[test]
fn an_integrated_theory_may_move_within_its_floor_and_no_farther() {
    let release = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/f6e59e3");
    let stored = json(&release.join("results/backward/summary.json"));
    let floor_m = stored["theories"]["vinti"]["error_floor_m"].as_f64().unwrap();
    let count = |theory: &str, change_m: f64| {
        let mut now = stored.clone();
        let error = &mut now["theories"][theory]["max_position_error_m"];
        *error = (error.as_f64().unwrap() + change_m).into();
        let mut matcher = Matcher::new(&stored, Vec::new());
        matcher.results("", &stored, &now);
        matcher.differences.len()
    };
    assert_eq!(count("vinti", 0.9 * floor_m), 0);
    assert_eq!(count("vinti", 3.0 * floor_m), 1);
    assert_eq!(count("secular-2", 0.9 * floor_m), 1);
}

#[test]
fn a_lost_key_or_a_changed_result_is_noticed() {
    let release = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/format-1");
    let stored = json(&release.join("results/flyby/summary.json"));
    let count = |change: fn(&mut Value)| {
        let (mut now, mut matcher) = (stored.clone(), Matcher::new(&stored, Vec::new()));
        change(&mut now);
        matcher.results("", &stored, &now);
        matcher.differences.len()
    };
    assert_eq!(count(|now| now["a_new_key"] = 1.into()), 0);
    assert_eq!(count(|now| drop(now["reference"].as_object_mut().unwrap().remove("method"))), 1);
    assert_eq!(count(|now| now["theories"]["floria-2"]["max_position_error_m"] = 0.0475.into()), 1);
    assert_eq!(count(|now| now["theories"]["floria-3"]["resolved"] = false.into()), 1);
    assert_eq!(count(|now| now["warnings"] = vec!["new"].into()), 1);
}
