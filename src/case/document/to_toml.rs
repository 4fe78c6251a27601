//! Writes tables as the text of a case file, with one key on each line.

use toml::{Table, Value};

/// The text of the document `root`: its plain keys, and then a section for each table.
///
/// Inner tables stay inline. As sections they would move behind the lists, and could swap a sweep's axes.
pub(crate) fn to_toml(root: &Table) -> String {
    let mut plain_keys = String::new();
    let mut sections = String::new();
    for (key, value) in root {
        let header = key_text(key);
        match value {
            Value::Table(table) => sections += &format!("\n[{header}]\n{}", lines(table)),
            Value::Array(items) if !items.is_empty() && items.iter().all(Value::is_table) => {
                for table in items.iter().filter_map(Value::as_table) {
                    sections += &format!("\n[[{header}]]\n{}", lines(table));
                }
            }
            _ => plain_keys += &(assignment(key, value) + "\n"),
        }
    }
    plain_keys + &sections
}

/// A line for each key of `table`.
fn lines(table: &Table) -> String {
    table.iter().map(|(key, value)| assignment(key, value) + "\n").collect()
}

fn assignment(key: &str, value: &Value) -> String {
    format!("{} = {}", key_text(key), value_text(value))
}

/// `key`, in quotes if it needs them.
fn key_text(key: &str) -> String {
    let is_bare =
        !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
    // A JSON string stays on one line, as a key must.
    if is_bare { key.to_owned() } else { serde_json::json!(key).to_string() }
}

/// `value` in its inline form.
fn value_text(value: &Value) -> String {
    match value {
        // The `toml` crate would write 1e-15 with all its zeros.
        Value::Float(number) if number.is_finite() => format!("{number:?}"),
        Value::Array(items) => {
            let items: Vec<_> = items.iter().map(value_text).collect();
            format!("[{}]", items.join(", "))
        }
        Value::Table(table) => {
            let assignments: Vec<_> = table.iter().map(|(key, value)| assignment(key, value)).collect();
            format!("{{ {} }}", assignments.join(", "))
        }
        other => other.to_string(),
    }
}
