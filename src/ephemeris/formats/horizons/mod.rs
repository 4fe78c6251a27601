//! Reads the vector tables of JPL Horizons: as CSV, or as lines with or without labels, and within the API's JSON.
//!
//! The rows stand between `$$SOE` and `$$EOE`. If several tables were joined, each is a segment.

mod header;
mod json;
mod rows;
mod time;

pub(super) use json::unwrap_json;

use crate::ephemeris::dated::DatedFile;
use crate::ephemeris::notation::lines::{check_line_lengths, filled_lines};
use crate::text::{Error, Source};
use header::VectorHeader;

/// The line before a table's rows.
const START_MARK: &str = "$$SOE";

/// The line after a table's rows.
const END_MARK: &str = "$$EOE";

fn is_mark(line: &str) -> bool {
    line == START_MARK || line == END_MARK
}

/// Whether the `text` has the marks of a table, or the title of one of Horizons' answers.
pub(super) fn recognises(text: &str) -> bool {
    // A search of the whole text is quicker than one line by line, and rules out most files.
    let has_marks = (text.contains(START_MARK) || text.contains(END_MARK)) && filled_lines(text).any(is_mark);
    let is_title = |line: &str| line.starts_with("Ephemeris / ") && line.ends_with("Horizons");
    has_marks || filled_lines(text).take(200).any(is_title)
}

pub(super) fn read(source: &Source) -> Result<DatedFile, Error> {
    check_line_lengths(source)?;
    let mut dated = DatedFile::new("a Horizons table");
    let mut marks = filled_lines(&source.text).filter(|line| is_mark(line));
    // Where the text before the next table starts.
    let mut header_start = 0;
    while let Some(start_mark) = marks.next() {
        if start_mark != START_MARK {
            return Err(source.error_at(start_mark, "this table has no $$SOE"));
        }
        let Some(end_mark @ END_MARK) = marks.next() else {
            return Err(source.error_at(start_mark, "this table has no $$EOE: the file may be cut short"));
        };
        let start = source.range_of(start_mark);
        let end = source.range_of(end_mark);

        let header = VectorHeader::read(source, &source.text[header_start..start.start], start_mark)?;
        dated.segments.push(header.empty_segment.clone());
        rows::read(source, &header, &source.text[start.end..end.start], &mut dated)?;
        header_start = end.end;
    }
    dated.finished(source)
}
