//! Tables as the text of a case file, with one key on each line.

use toml::{Table, Value};

fn name(key: &str) -> String {
    let is_bare =
        !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
    // A JSON string stays on one line, as a key must.
    if is_bare { key.to_owned() } else { serde_json::json!(key).to_string() }
}

fn assignment((key, value): (&String, &Value)) -> String {
    format!("{} = {}", name(key), inline(value))
}

fn inline(value: &Value) -> String {
    match value {
        // The `toml` crate would write 1e-15 with all its zeros.
        Value::Float(number) if number.is_finite() => format!("{number:?}"),
        Value::Array(items) => format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        Value::Table(table) => {
            format!("{{ {} }}", table.iter().map(assignment).collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    }
}

/// Inner tables stay inline. As sections they would move behind the lists, and could swap a sweep's axes.
pub(super) fn written(root: &Table) -> String {
    let lines = |table: &Table| table.iter().map(|entry| assignment(entry) + "\n").collect::<String>();
    let (mut keys, mut sections) = (String::new(), String::new());
    for (key, value) in root {
        let header = name(key);
        match value {
            Value::Table(table) => sections += &format!("\n[{header}]\n{}", lines(table)),
            Value::Array(items) if !items.is_empty() && items.iter().all(Value::is_table) => {
                sections.extend(
                    items
                        .iter()
                        .filter_map(Value::as_table)
                        .map(|table| format!("\n[[{header}]]\n{}", lines(table))),
                );
            }
            _ => keys += &(assignment((key, value)) + "\n"),
        }
    }
    keys + &sections
}
