//! Finds the first row, and reads the titles, header and units before it.

use super::fields::{Delimiter, comment};
use super::header::{Header, Layout, default_names};
use super::line::Line;
use super::number;
use crate::text::Error;

const ORDER: &str = "name the columns t_s, x_km, y_km, z_km and optionally vx_km_s, vy_km_s, vz_km_s, or give just those, in that order, with no header";

/// The most lines that may stand before the first row.
const PREAMBLE: usize = 10_000;

/// Where the table starts, and how to read it.
pub(super) struct Preamble<'a> {
    /// The place of the first row among the lines that are not empty.
    pub first: usize,
    pub delimiter: Delimiter,
    pub layout: Layout,
    pub header: Option<Line<'a>>,
}

pub(super) fn read<'a>(
    file: &str,
    lines: impl Iterator<Item = Line<'a>> + Clone,
) -> Result<Preamble<'a>, Error> {
    let head: Vec<_> = lines.clone().take(PREAMBLE).collect();
    let no_rows = || Error::in_file(file, "the file has no row of numbers").hint(ORDER);

    // A title, such as a date, can look like a row. If a full header follows within three lines, it was a title.
    let first_numbers = head.iter().position(Line::looks_like_row).ok_or_else(no_rows)?;
    let is_header = |line: &Line| Header::new(line.content()).layout().is_ok();
    let after_header = match head[..first_numbers].iter().any(is_header) {
        true => 0,
        false => head
            .iter()
            .take(first_numbers + 4)
            .position(|line| comment(line.text).is_none() && is_header(line))
            .unwrap_or(0),
    };
    let first =
        after_header + head[after_header..].iter().position(Line::looks_like_row).ok_or_else(no_rows)?;
    let (delimiter, _) = Delimiter::of_row(head[first].text);
    // Fortran programs often write the number of rows first. Any other lone number is refused below.
    let mut preamble = head[..first].to_vec();
    if let Some(place) = preamble.iter().position(|line| line.count().is_some())
        && preamble[place].count()
            == Some(lines.skip(first).filter(|line| comment(line.text).is_none()).count())
    {
        preamble.remove(place);
    }
    let (layout, header) = layout(&preamble, &head[first], delimiter)?;
    Ok(Preamble { first, delimiter, layout, header })
}

/// The layout that the lines before the `first` row give, and the header among them.
fn layout<'a>(
    preamble: &[Line<'a>],
    first: &Line,
    delimiter: Delimiter,
) -> Result<(Layout, Option<Line<'a>>), Error> {
    let fields = delimiter.split(first.text);
    let width = fields.len();
    let headers = preamble.iter().map(|line| Header::new(line.content())).enumerate();
    // Take the line that names the most quantities, and of equals the last. Take a comment only if no other line serves.
    let header = headers
        .filter(|(_, header)| header.is_plausible(width))
        .max_by_key(|(index, header)| (comment(preamble[*index].text).is_none(), header.known));
    let unnamed = preamble
        .iter()
        .enumerate()
        .find_map(|(index, line)| Some((index, default_names(&delimiter.split(line.text))?)));
    let (mut layout, index) = match (header, unnamed) {
        (Some((index, header)), _) => {
            let line = &preamble[index];
            let layout = header.layout_for(width, comment(line.text).is_some());
            (layout.map_err(|message| line.error(message).hint(ORDER))?, Some(index))
        }
        (None, Some((index, skipped))) => {
            (Layout::documented(skipped, delimiter.split(preamble[index].text).len()), Some(index))
        }
        (None, None) => {
            let skipped = fields.iter().take_while(|field| field.is_empty()).count();
            if ![4, 7].contains(&(width - skipped)) {
                return Err(first
                    .error(format!(
                        "the file has no header, so it must have 4 or 7 columns, but has {}",
                        width - skipped
                    ))
                    .hint(ORDER)
                    .hints(
                        [5, 8]
                            .contains(&(width - skipped))
                            .then_some("a table for a sweep needs a header that names its column `cell`"),
                    ));
            }
            (Layout::documented(skipped, width), None)
        }
    };
    // R quotes the name of each row, and gives that column no heading.
    if width == layout.width + 1 && first.text.starts_with("\"1\"") {
        layout = layout.after_row_name();
    }
    for (position, line) in preamble.iter().enumerate() {
        let below_header = index.is_none_or(|index| position > index);
        if Some(position) == index
            || (below_header && layout.take_units(line.content()))
            || comment(line.text).is_some()
        {
            continue;
        }
        let fields = delimiter.split(line.text);
        let numeric = fields
            .iter()
            .filter(|field| number::is_numeric(field) || field.eq_ignore_ascii_case("nan"))
            .count();
        let full = fields.len() == width;
        if below_header && (index.is_some() || numeric == fields.len()) {
            return Err(line
                .error("this line is not a row of numbers, nor of units that are known")
                .hints(line.count().map(|_| "if it counts the rows, it is wrong: the file may be cut short"))
                .hint("start it with # if it is a comment"));
        }
        if full && 2 * numeric >= width {
            return Err(line
                .error("a row of numbers stands before the header")
                .hint("start it with # if it is a comment"));
        }
        // Between blanks, a title can have as many words as the table has columns. A row starts with its time.
        let timed = fields.first().is_some_and(|field| number::is_numeric(field));
        let labelled =
            delimiter != Delimiter::Blanks || Header::new(line.text).known > 0 || numeric > 1 || timed;
        if index.is_none() && full && labelled {
            return Err(line
                .error("this is a damaged row, or a header whose names are not known")
                .hint(ORDER)
                .hint("start it with # if it is a title"));
        }
    }
    Ok((layout, index.map(|index| preamble[index])))
}
