//! Reads the vector tables of JPL Horizons: as CSV, or as lines with or without labels, and within the API's JSON.
//!
//! The rows stand between `$$SOE` and `$$EOE`. If several tables were joined, each is a segment.

mod header;
mod rows;

use serde::Deserialize;

use super::dated::{self, Dated, lines};
use crate::text::{Error, Source, excerpt};
use header::Header;

/// The API's answer.
#[derive(Deserialize)]
struct Answer {
    result: Option<String>,
    error: Option<String>,
}

/// The table inside the API's JSON, or else the `source` as it is.
pub(super) fn unwrapped(source: Source) -> Result<Source, Error> {
    let rest = source.text.trim_start().strip_prefix('{');
    // An answer that was pasted below other text still has its line ends escaped.
    let is_pasted = source.text.contains("\\n$$SOE\\n") && source.text.contains("\"result\"");
    if !(is_pasted || rest.is_some_and(|rest| rest.trim_start().starts_with('"'))) {
        return Ok(source);
    }
    let refuse = |message: String| Error::in_file(&source.name, message);
    match serde_json::from_str(&source.text) {
        Err(error) => Err(refuse(format!(
            "this is not the valid JSON of Horizons’ API: {}",
            excerpt(&error.to_string(), 200)
        ))),
        Ok(Answer { error: Some(error), .. }) => {
            Err(refuse(format!("Horizons answered with an error: {}", excerpt(error.trim(), 300))))
        }
        Ok(Answer { result: Some(result), .. }) if result.contains("$$SOE") => {
            Ok(Source::new(&format!("{} (the text of its `result`)", source.name), result))
        }
        Ok(_) => {
            Err(refuse("this JSON has no `result` with a Horizons table between $$SOE and $$EOE".into()))
        }
    }
}

/// `None` if the file is not of this format.
pub(super) fn parse(source: &Source) -> Option<Result<Dated, Error>> {
    let is_table = ["$$SOE", "$$EOE"].iter().any(|mark| source.text.contains(mark))
        && lines(&source.text).any(|line| line == "$$SOE" || line == "$$EOE");
    let is_answer = lines(&source.text)
        .take(200)
        .any(|line| line.starts_with("Ephemeris / ") && line.ends_with("Horizons"));
    (is_table || is_answer).then(|| read(source))
}

fn read(source: &Source) -> Result<Dated, Error> {
    dated::check_line_lengths(source)?;
    let mut dated = Dated::new("a Horizons table");
    // Where the text before the next table starts, and the `$$SOE` of a table that is open.
    let (mut header_start, mut open) = (0, None::<&str>);
    let unclosed = |start: &str| source.error_at(start, "this table has no $$EOE: the file may be cut short");
    for line in lines(&source.text).filter(|line| ["$$SOE", "$$EOE"].contains(line)) {
        match (line, open.take()) {
            ("$$SOE", None) => open = Some(line),
            ("$$SOE", Some(start)) => return Err(unclosed(start)),
            (_, None) => return Err(source.error_at(line, "this table has no $$SOE")),
            (_, Some(start)) => {
                let (first, last) = (source.range_of(start), source.range_of(line));
                let header = Header::read(source, &source.text[header_start..first.start], start)?;
                dated.segments.push(header.segment.clone());
                rows::read(source, &header, &source.text[first.end..last.start], &mut dated)?;
                header_start = last.end;
            }
        }
    }
    open.map_or_else(|| dated.finished(source), |start| Err(unclosed(start)))
}
