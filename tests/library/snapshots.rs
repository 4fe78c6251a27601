//! The shipped cases' summaries. A snapshot shows only that nothing changed.

use serde_json::Value;

use crate::support::{number, summary};

const MASK: &str = "near the floor";

fn digits(value: f64, count: usize) -> Value {
    format!("{value:.*e}", count - 1).into()
}

/// Three digits of each number, and nothing that rounding or the reference's floor could change.
///
/// Errors are cut at `quantum` metres, and in proportion for other units.
fn masked(key: &str, value: &Value, quantum: f64, is_error: bool) -> Option<Value> {
    if key.contains("floor")
        || key.ends_with("drift")
        || ["resolved", "rounding", "version", "case"].contains(&key)
    {
        return None;
    }
    // To three digits, a closed form's own asymptote is the reference's.
    if key.ends_with("_asymptote") && value.get("t_s").is_none() {
        return None;
    }
    // The floor of a periodic error includes a few percent of it, for what lies between the probes.
    let least_floors = if key == "periodic_error_m" { 10.0 } else { 1e3 };
    Some(match value {
        Value::Object(map)
            if map.contains_key("value")
                && number(&map["value"]).abs() < least_floors * number(&map["floor"]) =>
        {
            MASK.into()
        }
        Value::Object(map) if map.contains_key("value") => masked(key, &map["value"], quantum, true)?,
        Value::Object(map) if key == "statuses" => map
            .iter()
            .filter(|(status, _)| !["ok", "below-floor"].contains(&status.as_str()))
            .map(|(k, v)| (k.clone(), v.clone()))
            .collect(),
        // Which of two errors near the floor is the smaller is a matter of chance.
        Value::Object(map) if key == "best" && number(&map["order"]) > 2.0 => return None,
        Value::Object(map) if key == "observed_order" => {
            map.iter().map(|(name, order)| (name.clone(), digits(number(order), 2))).collect()
        }
        Value::Object(map) => {
            // The place of an error that is masked is a matter of chance.
            let placed = map.get("worst_m").is_none_or(|worst| number(&worst["value"]) > quantum);
            let kept = map.iter().filter(|(key, _)| placed || *key != "worst_at");
            kept.filter_map(|(key, value)| {
                Some((key.clone(), masked(key, value, quantum, key.contains("_error_"))?))
            })
            .collect()
        }
        Value::Array(items) => items.iter().filter_map(|item| masked(key, item, quantum, false)).collect(),
        Value::Number(_) if value.is_f64() && is_error => {
            let step = quantum
                * [("_rad", 1e-8), ("_s", 1e-3)]
                    .iter()
                    .find(|(unit, _)| key.ends_with(unit))
                    .map_or(1.0, |(_, factor)| *factor);
            if number(value).abs() < step {
                MASK.into()
            } else {
                digits((number(value) / step).round() * step, 3)
            }
        }
        Value::Number(_) if value.is_f64() => {
            digits(if number(value).abs() < 1e-9 { 0.0 } else { number(value) }, 3)
        }
        other => other.clone(),
    })
}

#[test]
fn the_shipped_cases() {
    let mut count = 0;
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/cases")).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            continue;
        }
        // Small versions of the sweeps. Run times are no part of a summary.
        let changes = [
            ("steps = 48", "steps = 3"),
            ("to = 180, steps = 37", "to = 80, steps = 3"),
            ("steps = 17", "steps = 3"),
            ("to = 90, steps = 19", "to = 80, steps = 3"),
            ("to = 0.8, steps = 9", "to = 0.8, steps = 2"),
            ("to = 10, steps = 12", "to = 10, steps = 2"),
            ("from = 0, to = 90, steps = 10", "from = 40, to = 80, steps = 2"),
            ("steps = 13", "steps = 5"),
            ("steps = 45", "steps = 3"),
            ("\"flown/", "\"cases/flown/"),
        ];
        let case = changes
            .iter()
            .fold(std::fs::read_to_string(&path).unwrap(), |case, (from, to)| case.replace(from, to));
        let summary = summary(case.split("[timing]").next().unwrap());
        let quantum =
            10_f64.powf((30.0 * number(&summary["reference"]["closed_form_rounding_m"])).log10().ceil());
        assert!(number(&summary["reference"]["error_floor_m"]) < 0.1 * quantum);
        let text = serde_json::to_string_pretty(&masked("", &summary, quantum, false)).unwrap();
        insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), text);
        count += 1;
    }
    assert_eq!(count, 27);
}
