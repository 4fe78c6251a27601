//! Finds the first row, and reads the titles, header and units before it.

mod claims;
mod ecsv;
mod find_columns;
mod titles;

pub(super) use titles::is_other_header;

use super::fields::{BestSplit, Delimiter, is_blank};
use super::header::HeaderLine;
use super::layout::Layout;
use super::line::{Line, numbered_lines};
use super::quantity::Quantity;
use crate::ephemeris::request::Request;
use crate::frame::Axes;
use crate::text::{Error, Source};

/// The advice for a table whose header is missing or not understood.
const NAME_THEM: &str = "say what the columns hold under [[external]], as `columns = [\"t\", \"x\", \"y\", \"z\", \"-\"]`, with `time_unit` and `length_unit` unless they are s and km";

/// The most lines that may stand before the first row.
const MOST_LINES: usize = 10_000;

/// Where the table starts, and how to read it.
pub(super) struct Preamble<'a> {
    /// The number of the first row's line.
    pub first_row: usize,
    pub delimiter: Delimiter,
    pub layout: Layout,
    pub header: Option<Line<'a>>,
    /// The lines before the first row, other than the header.
    pub titles: Vec<Line<'a>>,
    pub warnings: Vec<String>,
}

/// The first row of a table, which the lines above it must fit.
struct FirstRow<'a> {
    line: Line<'a>,
    delimiter: Delimiter,
    fields: Vec<&'a str>,
}

impl<'a> Preamble<'a> {
    pub fn read(source: &'a Source, request: &Request) -> Result<Self, Error> {
        let filled = numbered_lines(source).filter(|line| !is_blank(line.text));
        let mut above: Vec<_> = filled.clone().take(MOST_LINES).collect();
        let first = first_row_index(&above).ok_or_else(|| {
            Error::in_file(&source.name, "the file has no row of numbers")
                .hint("it must be a table of times and positions, a Horizons vector table, a CCSDS OEM or OPM, or an STK ephemeris")
        })?;
        let line = above[first];
        above.truncate(first);
        remove_row_count(&mut above, filled.skip(first));
        let ecsv_units = ecsv::take_units(&mut above);

        let stated = request.table.columns.as_deref();
        let delimiter = choose_delimiter(&above, &line, stated);
        let row = FirstRow { line, delimiter, fields: delimiter.split(line.text) };
        let mut found = match stated {
            Some(names) => find_columns::from_case(&above, &row, names)?,
            None => find_columns::from_table(&above, &row)?,
        };
        let header = found.header_index.map(|index| above[index]);
        let unexplained = titles::take_units_and_check(&above, &row, &mut found)?;

        let layout = ecsv::with_units(found.columns, &ecsv_units)
            .and_then(|columns| Layout::new(columns, &row.fields, request))
            .map_err(|objection| header.unwrap_or(line).error(objection.cause).hint(objection.cure))?;

        let is_order_assumed = header.is_none() && stated.is_none();
        let mut warnings = Vec::new();
        warnings.extend(layout.assumed_unit.clone());
        warnings.extend(found.warning);
        warnings.extend(titles::unread_header(&unexplained, &layout, is_order_assumed));

        if let Some(index) = found.header_index {
            above.remove(index);
        }
        Ok(Self { first_row: line.number, delimiter, layout, header, titles: above, warnings })
    }

    /// The warnings for axes or a centre that the titles or the label of x name, if the table is read in these `axes`.
    pub fn contradicted_claims(&self, axes: Axes, request: &Request) -> Vec<String> {
        let x_label = self.layout.labels.get(self.layout.field(Quantity::X)).map(String::as_str);
        let texts = x_label.into_iter().chain(self.titles.iter().map(|line| line.text));
        claims::contradicted(texts, axes, request)
    }
}

/// The index of the first row among these `lines`.
///
/// A title, such as a date, can look like a row. If a full header follows within three lines, it was a title.
fn first_row_index(lines: &[Line]) -> Option<usize> {
    let first_numbers = lines.iter().position(Line::looks_like_row)?;
    let is_header = |line: &Line| HeaderLine::new(line.content()).columns().is_ok();
    if lines[..first_numbers].iter().any(is_header) {
        return Some(first_numbers);
    }
    let mut nearby = lines.iter().take(first_numbers + 4);
    let Some(header) = nearby.position(|line| !line.is_comment() && is_header(line)) else {
        return Some(first_numbers);
    };
    Some(header + lines[header..].iter().position(Line::looks_like_row)?)
}

/// Drops the first lone number `above` the `rows`, if it counts them. Fortran programs often write that.
/// Any other lone number is refused later.
fn remove_row_count<'a>(above: &mut Vec<Line>, rows: impl Iterator<Item = Line<'a>>) {
    let Some(index) = above.iter().position(|line| line.lone_integer().is_some()) else { return };
    let row_count = rows.filter(|line| !line.is_comment()).count();
    if above[index].lone_integer() == Some(row_count) {
        above.remove(index);
    }
}

/// The delimiter of the first `row`. Between blanks, a calendar date is one field if that gives the row as many
/// fields as there are names, either `stated` by the case or on a line `above`.
fn choose_delimiter(above: &[Line], row: &Line, stated: Option<&[&str]>) -> Delimiter {
    let delimiter = BestSplit::of_line(row.text).delimiter;
    if delimiter != Delimiter::Blanks {
        return delimiter;
    }
    let has_names_for = |width: usize| match stated {
        Some(names) => names.len() == width,
        None => above
            .iter()
            .filter_map(|line| HeaderLine::of_width(line.content(), width))
            .any(|header| header.known >= 2),
    };
    let word_count = delimiter.split(row.text).len();
    for with_scale in [false, true] {
        let around_dates = Delimiter::BlanksAroundDates { with_scale };
        let width = around_dates.split(row.text).len();
        if width < word_count && has_names_for(width) {
            return around_dates;
        }
    }
    delimiter
}
