//! Takes a table out of the JSON in which Horizons' API answers.

use serde::Deserialize;

use crate::text::{Error, Source, excerpt};

/// The API's answer.
#[derive(Deserialize)]
struct Answer {
    result: Option<String>,
    error: Option<String>,
}

/// The table inside the API's JSON, or else the `source` as it is.
pub(crate) fn unwrap_json(source: Source) -> Result<Source, Error> {
    if !is_json(&source.text) {
        return Ok(source);
    }
    let refusal = |message: String| Error::in_file(&source.name, message);
    let answer: Answer = serde_json::from_str(&source.text).map_err(|error| {
        refusal(format!("this is not the valid JSON of Horizons’ API: {}", excerpt(&error.to_string(), 200)))
    })?;
    if let Some(error) = answer.error {
        return Err(refusal(format!("Horizons answered with an error: {}", excerpt(error.trim(), 300))));
    }
    match answer.result {
        Some(result) if result.contains("$$SOE") => {
            Ok(Source::new(&format!("{} (the text of its `result`)", source.name), result))
        }
        _ => Err(refusal("this JSON has no `result` with a Horizons table between $$SOE and $$EOE".into())),
    }
}

/// Whether the `text` is meant as JSON, valid or not.
fn is_json(text: &str) -> bool {
    let opens_object =
        text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    // An answer that was pasted below other text still has its line ends escaped.
    let is_pasted = text.contains("\\n$$SOE\\n") && text.contains("\"result\"");
    opens_object || is_pasted
}
