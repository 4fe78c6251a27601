//! Compares a report with a stored one. They may differ by rounding, as between two platforms,
//! and the results of an integrated theory by its floor.

use serde_json::Value;

pub struct Matcher {
    /// How far rounding can move a position or its error, in metres.
    slack_m: f64,
    /// Each integrated theory with its floor in metres: that on the case's own orbit, or in its worst cell if that is higher.
    integrated: Vec<(String, f64)>,
    corrected: Vec<&'static str>,
    pub differences: Vec<String>,
}

/// The columns of the CSV files that hold results. The others tell which row it is.
fn is_result(column: &str) -> bool {
    ["x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s", "status", "seconds", "value", "value_floor"]
        .contains(&column)
        || ["_m", "_m_s"].iter().any(|end| column.ends_with(end))
}

impl Matcher {
    pub fn new(summary: &Value, corrected: Vec<&'static str>) -> Self {
        let rounding = |part: &str| summary[part]["closed_form_rounding_m"].as_f64().unwrap_or(0.0);
        let mut integrated = Vec::new();
        for (name, theory) in summary["theories"].as_object().unwrap() {
            if theory["integrated"] == true {
                let floors =
                    [&theory["error_floor_m"], &summary["sweep"]["theories"][name]["worst_m"]["floor"]];
                integrated
                    .push((name.clone(), floors.into_iter().flat_map(Value::as_f64).fold(0.0, f64::max)));
            }
        }
        Self {
            integrated,
            slack_m: 3.0 * rounding("reference").max(rounding("sweep")),
            corrected,
            differences: Vec::new(),
        }
    }

    fn differ(&mut self, path: &str, stored: impl std::fmt::Display, now: impl std::fmt::Display) {
        self.differences.push(format!("{path}: was {stored}, is {now}"));
    }

    /// The slack in the unit of the key. A time is a length over 1 km/s, a speed a length over 1000 s, and a drift one over a day.
    fn slack(&self, path: &str) -> f64 {
        // A sweep's `value` has the unit of its metric, which ends the name of its row.
        let key = path.trim_end_matches("/value");
        let units =
            [("_m", 1.0), ("_m_day", 1.0), ("_km", 1e-3), ("_km_s", 1e-6), ("_s", 1e-3), ("_rad", 1e-8)];
        let is_named = |name: &str| path.split(['/', ',']).any(|part| part == name);
        let floor_m =
            self.integrated.iter().find(|(name, _)| is_named(name)).map_or(0.0, |(_, floor)| *floor);
        let slack_m = self.slack_m.max(floor_m);
        units.iter().find(|(unit, _)| key.ends_with(unit)).map_or(1e-13, |(_, factor)| factor * slack_m)
    }

    fn number(&mut self, path: &str, stored: f64, now: f64) {
        let key = path.rsplit('/').next().unwrap();
        let agree = if key.contains("floor") || key.contains("drift") {
            // These are themselves made of rounding.
            stored.max(now) <= 3.0 * stored.min(now) + 1e-15
        } else if path.contains("observed_order") {
            (stored - now).abs() < 0.02
        } else {
            (stored - now).abs() <= self.slack(path) + 1e-14 * stored.abs()
        };
        if !agree {
            self.differ(path, stored, now);
        }
    }

    /// Every stored key is still there, with a value of the same type.
    pub fn keys(&mut self, path: &str, stored: &Value, now: &Value) {
        match (stored, now) {
            (Value::Object(stored), Value::Object(now)) => {
                for (key, value) in stored {
                    match now.get(key) {
                        Some(now) => self.keys(&format!("{path}/{key}"), value, now),
                        None => self.differ(&format!("{path}/{key}"), value, "missing"),
                    }
                }
            }
            (Value::Array(stored), Value::Array(now)) if stored.len() <= now.len() => {
                stored.iter().zip(now).for_each(|(stored, now)| self.keys(path, stored, now));
            }
            // Warnings may be merged.
            (Value::Array(_), Value::Array(now)) if path.ends_with("/warnings") && !now.is_empty() => (),
            (Value::Null, _) | (Value::Number(_), Value::Number(_)) => (),
            (Value::Bool(_), Value::Bool(_)) | (Value::String(_), Value::String(_)) => (),
            _ => self.differ(path, stored, now),
        }
    }

    /// Every stored key is still there, with the same value unless that was corrected.
    pub fn results(&mut self, path: &str, stored: &Value, now: &Value) {
        if self.corrected.iter().any(|part| path.contains(part)) || path.ends_with("/version") {
            return self.keys(path, stored, now);
        }
        match (stored, now) {
            (Value::Object(map), Value::Object(_)) => {
                // Chance decides whether an error at the level of rounding is resolved, and where it is worst.
                let errors = [
                    (&stored["value"], self.slack(path)),
                    (&stored["max_position_error_m"], self.slack_m),
                    (&stored["median_m"]["value"], self.slack_m),
                ];
                let is_noise = errors
                    .iter()
                    .any(|(error, slack)| error.as_f64().is_some_and(|size| size.abs() < *slack));
                for (key, value) in map {
                    let path = format!("{path}/{key}");
                    match now.get(key) {
                        None => self.differ(&path, value, "missing"),
                        Some(_) if is_noise && ["resolved", "statuses", "worst_at"].contains(&&key[..]) => (),
                        Some(now) => self.results(&path, value, now),
                    }
                }
            }
            (Value::Array(stored), Value::Array(now)) if stored.len() == now.len() => {
                stored.iter().zip(now).for_each(|(stored, now)| self.results(path, stored, now));
            }
            (Value::Number(stored), Value::Number(now)) => {
                self.number(path, stored.as_f64().unwrap(), now.as_f64().unwrap());
            }
            _ if stored == now => (),
            _ => self.differ(path, stored, now),
        }
    }

    /// An OEM has the stored keys, and the stored state at each date.
    pub fn oem(&mut self, path: &str, stored: &str, now: &str) {
        let keys = |text: &str| {
            let lines = text.lines().filter(|line| line.contains(" = ") && !line.starts_with("COMMENT"));
            lines.collect::<Vec<_>>().join("; ")
        };
        if keys(stored) != keys(now) {
            self.differ(path, keys(stored), keys(now));
        }
        let as_table = |text: &str| {
            let rows = text.split_once("META_STOP").unwrap().1.trim().replace(' ', ",");
            format!("date,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s\n{rows}")
        };
        self.table(path, &as_table(stored), &as_table(now));
    }

    /// The header starts with the stored one, and each stored row is still there.
    pub fn table(&mut self, path: &str, stored: &str, now: &str) {
        let (header, new_header) = (stored.lines().next().unwrap(), now.lines().next().unwrap());
        if !format!("{new_header},").starts_with(&format!("{header},")) {
            return self.differ(path, header, new_header);
        }
        let columns: Vec<_> = header.split(',').collect();
        // A sweep's axis is a number that the platform's `powf` may round differently.
        let name = |row: &str| {
            let fields = row.split(',').zip(&columns).filter(|(_, column)| !is_result(column));
            let rounded = |field: &str| field.parse().map_or(field.to_owned(), |x: f64| format!("{x:.9e}"));
            fields.map(|(field, _)| rounded(field)).collect::<Vec<_>>().join(",")
        };
        let rows: std::collections::HashMap<_, _> = now.lines().map(|row| (name(row), row)).collect();
        for old in stored.lines().skip(1) {
            let Some(new) = rows.get(&name(old)) else {
                self.differ(path, old, "missing");
                continue;
            };
            let mut is_noise = false;
            for ((old_field, new_field), column) in old.split(',').zip(new.split(',')).zip(&columns) {
                let path = format!("{path}/{}/{column}", name(old));
                match (old_field.parse::<f64>(), new_field.parse()) {
                    _ if *column == "seconds" || self.corrected.iter().any(|part| path.contains(part)) => (),
                    (Ok(old), Ok(new)) => {
                        is_noise |= *column == "max_position_error_m" && old < self.slack_m;
                        self.number(&path, old, new);
                    }
                    _ if old_field == new_field || is_noise => (),
                    _ => self.differ(&path, old_field, new_field),
                }
            }
        }
    }
}
