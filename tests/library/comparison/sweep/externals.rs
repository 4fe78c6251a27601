//! An external that has a trajectory for each cell of a sweep.

use oblate::case::Case;
use oblate::comparison;
use oblate::orbit::State;
use oblate::solver::{Floria, Theory};
use serde_json::{Value, json};

use crate::support::{assert_near, comparing, load_beside, near, number};

const HEADER: &str = "cell,t_s,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s\n";
const EXTERNAL: &str = "[[external]]\nname = 'mine'\nfile = 'mine.csv'\n";

fn hours() -> Vec<f64> {
    (0..25).map(|hour| 3600.0 * f64::from(hour)).collect()
}

/// The rows of `floria-1` at `times` for one cell, which is the flyby of the `case`, with numbers as `write` gives them.
fn written(cell: usize, case: &str, times: &[f64], write: impl Fn(f64) -> String) -> String {
    let case = Case::parse(case).unwrap();
    let theory = Floria::<1>::new(case.body(), case.initial_state()).unwrap();
    let row = |&t: &f64| {
        let State { position_km: r, velocity_km_s: v } = theory.state_at(t).unwrap();
        format!("{cell},{t},{}\n", [r.x, r.y, r.z, v.x, v.y, v.z].map(&write).join(","))
    };
    times.iter().map(row).collect()
}

/// The same with every digit, for NEAR's flyby at each of these inclinations.
fn by_inclination(inclinations: &[(usize, f64)], times: &[f64]) -> String {
    let rows = |&(cell, degrees): &(usize, f64)| {
        written(cell, &near("").replace("= 108", &format!("= {degrees}")), times, |value| value.to_string())
    };
    inclinations.iter().map(rows).collect()
}

const ALL: [(usize, f64); 3] = [(0, 20.0), (1, 70.0), (2, 108.0)];

/// A sweep over those three inclinations, followed by `rest`.
fn sweep(rest: &str) -> String {
    near(&format!("{}[sweep]\ninclination_deg = [20, 70, 108]\n{EXTERNAL}{rest}", comparing(&["floria-1"])))
}

fn run(case: &str, table: &str) -> Result<Value, String> {
    let case = load_beside(case, &[("mine.csv", table)])?;
    Ok(serde_json::to_value(comparison::run(&case).unwrap().summary()).unwrap())
}

#[track_caller]
fn only_warning(summary: &Value) -> &str {
    assert_eq!(summary["warnings"].as_array().unwrap().len(), 1, "{}", summary["warnings"]);
    summary["warnings"][0].as_str().unwrap()
}

#[test]
fn a_table_of_a_built_in_theory_gets_that_theorys_statistics_in_any_order_of_rows() {
    let rows = by_inclination(&ALL, &hours());
    let mut by_time: Vec<_> = rows.lines().collect();
    by_time.sort_by_key(|row| row.split(',').nth(1).unwrap().parse::<u32>().unwrap());
    let as_floats =
        by_time.iter().rev().map(|row| row.replacen(',', ".000e+00,", 1).replace(',', "  ") + "\n");
    for table in [
        format!("{HEADER}{rows}"),
        format!("# {}{}", HEADER.replace(',', " "), as_floats.collect::<String>()),
    ] {
        let summary = run(&sweep(""), &table).unwrap();
        let theories = &summary["sweep"]["theories"];
        assert_eq!(theories["mine"], theories["floria-1"]);
        assert_eq!(theories["mine"]["statuses"], json!({ "ok": 3 }));
        assert!(summary["warnings"] == json!([]) && summary["theories"].get("mine").is_none());
    }
}

#[test]
fn each_cell_is_scored_at_its_own_times_and_a_stretch_left_out_is_warned_of() {
    let early: Vec<_> = (0..25).map(|index| 1000.0 * f64::from(index)).collect();
    let table = [HEADER, &by_inclination(&ALL[..1], &early), &by_inclination(&ALL[1..], &hours())].concat();
    let summary = run(&sweep(""), &table).unwrap();
    assert!(only_warning(&summary).starts_with(
        "mine: in 1 of 3 cells (the first is cell 0, with inclination_deg = 20), it is scored only from 0 s to 24000 s"
    ));
    assert!(only_warning(&summary).contains("it ends before periapsis"));

    let single = "[sweep]\ninclination_deg = [20]";
    let one_cell = run(
        &near(&format!("{single}\n{EXTERNAL}")),
        &(HEADER.to_owned() + &by_inclination(&ALL[..1], &early)),
    );
    let shortened = crate::support::summary(&near(single).replace("86400", "24000"));
    assert_eq!(
        one_cell.unwrap()["sweep"]["theories"]["mine"]["worst_m"],
        shortened["sweep"]["theories"]["floria-1"]["worst_m"]
    );
}

#[test]
fn a_bound_applies_to_the_worst_cell_and_a_cell_without_rows_fails_it() {
    let verdict = |cells: &[(usize, f64)], bound: f64| {
        let case = sweep(&format!("[expect]\nmine = {{ max_position_error_m = {bound} }}"));
        run(&case, &(HEADER.to_owned() + &by_inclination(cells, &hours()))).unwrap()
    };
    assert_eq!(verdict(&ALL, 1e3)["expect"][0]["passed"], true);
    let exceeded = &verdict(&ALL, 50.0)["expect"][0];
    assert!(
        exceeded["passed"] == false
            && exceeded["message"].as_str().unwrap().contains("(inclination_deg = 20), above")
    );

    let lacking = verdict(&[ALL[0], ALL[2]], 1e3);
    assert_eq!(lacking["sweep"]["theories"]["mine"]["statuses"], json!({ "no-rows": 1, "ok": 2 }));
    assert_eq!(lacking["expect"][0]["passed"], false);
    assert_eq!(
        only_warning(&lacking),
        "mine: it has no rows for 1 of 3 cells (the first is cell 1, with inclination_deg = 70)"
    );
}

#[test]
fn a_cell_that_is_no_flyby_needs_no_rows_and_rows_for_it_are_warned_of() {
    let case = near(&format!(
        "[sweep]\neccentricity = [0.5, 1.8135]\n{EXTERNAL}[expect]\nmine = {{ max_position_error_m = 50 }}"
    ));
    for (cells, is_warned) in [(&[(1, 108.0)][..], false), (&[(0, 108.0), (1, 108.0)], true)] {
        let summary = run(&case, &(HEADER.to_owned() + &by_inclination(cells, &hours()))).unwrap();
        assert_eq!(summary["sweep"]["theories"]["mine"]["statuses"], json!({ "bound": 1, "ok": 1 }));
        assert_eq!(summary["expect"][0]["passed"], true);
        assert_eq!(
            summary["warnings"].to_string().contains("mine: its rows are not scored in 1 of 2 cells"),
            is_warned
        );
    }
}

#[test]
fn an_unknown_cell_is_refused_with_its_line() {
    let rows = by_inclination(&ALL, &hours());
    for cell in ["3", "-1", "1.5", "1e30", "two", ""] {
        let error = run(&sweep(""), &format!("{HEADER}{rows}{cell},9,7000,0,0,0,12,0\n")).unwrap_err();
        assert!(
            error.contains(&format!(
                "mine.csv:77: cell (column 1) is `{cell}`, but this sweep has the cells 0 to 2"
            )),
            "{error}"
        );
    }
    let twice = run(&sweep(""), &format!("{HEADER}{rows}1,0,7000,0,0,0,12,0\n")).unwrap_err();
    assert!(
        twice.contains("another state on line 27") && twice.contains("cell 1 needs one trajectory"),
        "{twice}"
    );
    assert!(run(&sweep(""), &rows).unwrap_err().contains("needs a header that names its column `cell`"));
}

#[test]
fn rows_from_another_sweep_are_warned_of_even_if_it_is_a_thousandth_of_a_degree_off() {
    for degrees in [70.001, 108.0] {
        let table = HEADER.to_owned() + &by_inclination(&[ALL[0], (1, degrees), ALL[2]], &hours());
        let summary = run(&sweep(""), &table).unwrap();
        let warning = only_warning(&summary);
        assert!(warning.starts_with(
            "mine: in 1 of 3 cells (the first is cell 1, with inclination_deg = 70), its first"
        ));
        assert!(warning.contains("from another sweep"));
    }
    let in_metres =
        written(0, &near("").replace("= 108", "= 20"), &hours(), |value| (1e3 * value).to_string());
    let table = [HEADER, &in_metres, &by_inclination(&ALL[1..], &hours())].concat();
    assert!(only_warning(&run(&sweep(""), &table).unwrap()).ends_with(
        "it seems to be in metres, not km; what the table does not say, state under [[external]] with \
         `length_unit`, `time_unit`, `time_offset_s`, `columns` or `axes`"
    ));
}

const J2: [f64; 6] = [1e-5, 3e-5, 1e-4, 1e-3, 2e-3, 4e-3];

/// A sweep over [`J2`], and its table with so many `digits`.
fn over_j2(digits: usize) -> (String, String) {
    let write = |value: f64| format!("{value:.*e}", digits - 1);
    let rows = J2.iter().enumerate().map(|(cell, j2)| {
        let case = near("").replace("[orbit]", &format!("j2 = {j2}\n[orbit]"));
        written(cell, &case, &hours(), write).replace('\n', &format!(",{j2:.3e}\n"))
    });
    let case = near(&format!("{}[sweep]\nj2 = {J2:?}\n{EXTERNAL}", comparing(&["floria-1"])));
    (case, HEADER.replace('\n', ",J2\n") + &rows.collect::<String>())
}

#[test]
fn the_observed_order_is_not_flattened_by_the_digits_of_the_file() {
    for digits in [17, 9] {
        let (case, table) = over_j2(digits);
        let summary = run(&case, &table).unwrap();
        assert_near(number(&summary["sweep"]["observed_order"]["mine"]), 2.0, 0.02);
        assert_eq!(
            summary["warnings"].to_string().contains("rounding of its states to 9 digits"),
            digits == 9
        );
        assert!(!summary["warnings"].to_string().contains("another sweep"));
    }
}

#[test]
fn an_axis_or_a_constant_that_the_table_repeats_must_be_the_cells() {
    let (case, table) = over_j2(17);
    let with_mu = table.replace('\n', ",398600.4415\n").replacen("398600.4415", "mu_km3_s2", 1);
    assert!(run(&case, &with_mu).is_ok());
    let other_mu = run(&case.replace("[orbit]", "mu_km3_s2 = 398601\n[orbit]"), &with_mu).unwrap_err();
    assert!(other_mu.contains("mu_km3_s2 (column 10) is `398600.4415`, but cell 0"), "{other_mu}");

    assert!(
        run(&case, &table.replace("2.000e-3", "NaN")).unwrap_err().contains("`NaN`, but must be a number")
    );
    assert!(run(&case.replace("0.002,", "0.0020004,"), &table.replace("2.000e-3", "0.002")).is_err());
    assert!(run(&case.replace("0.002,", "0.0020004,"), &table).is_ok());
    let error = run(&case.replace("0.002,", "0.002001,"), &table).unwrap_err();
    assert!(
        error.contains("mine.csv:102: j2 (column 9) is `2.000e-3`, but cell 4 of this sweep has 2.001e-3"),
        "{error}"
    );
    assert!(error.contains("run the case without this [[external]]"), "{error}");
}

#[test]
fn without_a_sweep_a_column_of_cells_is_ignored() {
    let table = |cells| HEADER.to_owned() + &by_inclination(cells, &hours());
    let theories = &run(&near(EXTERNAL), &table(&ALL[2..])).unwrap()["theories"];
    assert_eq!(theories["mine"]["max_position_error_m"], theories["floria-1"]["max_position_error_m"]);
    assert!(run(&near(EXTERNAL), &table(&ALL)).unwrap_err().contains("the case needs a [sweep]"));
    assert!(Case::parse(&near("[export]\ncells = true")).unwrap_err().to_string().contains("has no [sweep]"));
    assert!(
        Case::parse(&near("[export]\ncells = 'true'")).unwrap_err().to_string().contains("true or false")
    );
    assert!(Case::parse(&near("[export]\ncells = false")).is_ok());
}

#[test]
fn an_external_with_an_order_competes_in_it() {
    let table = HEADER.to_owned() + &by_inclination(&ALL, &hours());
    let best = |keys: &str| run(&sweep(keys), &table).map(|summary| summary["sweep"]["best"].clone());
    let tied = json!([{ "order": 1, "cells": { "floria-1": 0, "mine": 0 }, "ties": 3, "unranked": 0 }]);
    assert_eq!([best("order = 1"), best("family = 'floria'\norder = 1")], [Ok(tied.clone()), Ok(tied)]);
    assert_eq!([best(""), best("order = 2")], [Ok(Value::Null), Ok(Value::Null)]);
    assert!(best("family = 'ours'").unwrap_err().contains("needs `order`"));
    assert!(best("order = 1.5").unwrap_err().contains("a whole number from 0 to 20"));
}

#[test]
fn rows_over_another_span_are_warned_of_and_not_ranked() {
    let stretched = |factor: f64| hours().iter().map(|t| factor * t).collect::<Vec<_>>();
    for (factor, words) in [(0.4, "it ends before periapsis"), (2.0, "to 172800 s, beyond the span")] {
        let table =
            [HEADER, &by_inclination(&ALL[..1], &stretched(factor)), &by_inclination(&ALL[1..], &hours())]
                .concat();
        let summary = run(&sweep("order = 1"), &table).unwrap();
        assert!(summary["warnings"].to_string().contains(words), "{}", summary["warnings"]);
        assert_eq!(summary["sweep"]["theories"]["mine"]["other_span"], 1);
        let ranked = json!([{ "order": 1, "cells": { "floria-1": 0, "mine": 0 }, "ties": 2, "unranked": 1 }]);
        assert_eq!(summary["sweep"]["best"], ranked);
    }
}

#[test]
fn a_later_start_of_the_built_in_theories_is_warned_of_and_is_not_taken_for_another_sweep() {
    let case = sweep("").replace("samples = 25", "samples = 25\ninitialize_at_s = 86400");
    let summary = run(&case, &(HEADER.to_owned() + &by_inclination(&ALL, &hours()))).unwrap();
    assert!(only_warning(&summary).contains("start at `initialize_at_s = 86400`"));
}

#[test]
fn single_precision_counts_as_rounding() {
    let table =
        HEADER.to_owned() + &written(0, &near(""), &hours(), |value| f64::from(value as f32).to_string());
    let summary = run(&near(&format!("[sweep]\ninclination_deg = [108]\n{EXTERNAL}")), &table).unwrap();
    let coordinates = table.lines().skip(1).flat_map(|row| row.split(',').skip(2).take(3));
    let largest_m = coordinates.map(|text| 1e3 * text.parse::<f64>().unwrap().abs()).fold(0.0, f64::max);
    let rounding = number(&summary["sweep"]["theories"]["mine"]["worst_m"]["rounding"]);
    assert_near(rounding, f64::from(f32::EPSILON) * largest_m, 1e-9);
}

/// The ties and the unranked cells when `floria-1` meets its copy, which has rows at these `times`.
fn contest(case: &str, times: &[f64]) -> (Value, [u64; 2]) {
    let summary = run(case, &(HEADER.to_owned() + &by_inclination(&ALL, times))).unwrap();
    let counts = ["ties", "unranked"].map(|key| summary["sweep"]["best"][0][key].as_u64().unwrap());
    (summary, counts)
}

#[test]
fn a_copy_of_a_theory_never_beats_it_by_its_choice_of_times() {
    let case = sweep("order = 1");
    let (half_open, counts) = contest(&case, &hours()[..24]);
    assert!(counts == [0, 3] && only_warning(&half_open).contains("to 82800 s, another span"));
    assert_eq!(half_open["sweep"]["theories"]["mine"]["other_span"], 3);
    assert_eq!(contest(&case, &[hours(), vec![86_500.0]].concat()).1, [0, 3]);
    // The row at the start has no error to add.
    assert_eq!(contest(&case, &hours()[1..]).1, [3, 0]);

    // Samples with a hole, which the copy shares.
    let uneven = [&hours()[..3], &hours()[20..]].concat();
    assert_eq!(
        contest(&case.replace("end_s = 86400\nsamples = 25", &format!("times_s = {uneven:?}")), &uneven).1,
        [3, 0]
    );

    // At 70° the error peaks at periapsis, which the copy's rows step over. So it finds a smaller largest error.
    let short = case.replace("end_s = 86400\nsamples = 25", "start_s = 42720\nend_s = 43440\nsamples = 13");
    let rows = by_inclination(&[(0, 70.0)], &[42_720.0, 42_900.0, 43_080.0, 43_260.0, 43_440.0]);
    let coarse = run(&short.replace("[20, 70, 108]", "[70]"), &(HEADER.to_owned() + &rows)).unwrap();
    let worst = |name: &str| number(&coarse["sweep"]["theories"][name]["worst_m"]["value"]);
    assert!(worst("mine") < worst("floria-1") - 1e-3, "{} {}", worst("mine"), worst("floria-1"));
    assert_eq!(coarse["sweep"]["best"][0]["ties"], 1);
}

#[test]
fn a_table_from_a_higher_degree_or_about_another_pole_is_refused() {
    let with = |column: &str, value: &str| {
        let rows = by_inclination(&ALL, &hours()).replace('\n', &format!(",{value}\n"));
        run(&sweep(""), &(HEADER.replace('\n', &format!(",{column}\n")) + &rows))
    };
    for column in ["j3", "J4", "j12", "pole_x"] {
        assert!(
            with(column, "-2.53e-6").unwrap_err().contains("is `-2.53e-6`, but cell 0 of this sweep has 0")
        );
        assert_eq!(with(column, "0.0").unwrap()["warnings"], json!([]));
    }
}

#[test]
fn a_table_that_is_flown_about_z_of_other_axes_is_told_so() {
    let case = sweep("[frame]\naxes = 'icrf'\nepoch = '2013-10-09T07:21:00 UTC'");
    let summary = run(&case, &(HEADER.to_owned() + &by_inclination(&ALL[1..], &hours())));
    assert!(
        summary.unwrap()["warnings"]
            .to_string()
            .contains("take z for the pole. In those axes the body’s pole is (0.001357")
    );
}
