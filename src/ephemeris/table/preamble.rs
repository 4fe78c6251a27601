//! Finds the first row, and reads the titles, header and units before it.

use super::ecsv;
use super::fields::{Delimiter, comment};
use super::header::{Header, default_names};
use super::layout::{Columns, Layout};
use super::line::Line;
use crate::ephemeris::{Request, number};
use crate::text::{Error, counted};

const NAME_THEM: &str = "say what the columns hold under [[external]], as `columns = [\"t\", \"x\", \"y\", \"z\", \"-\"]`, with `time_unit` and `length_unit` unless they are s and km";

/// The most lines that may stand before the first row.
const PREAMBLE: usize = 10_000;

/// Where the table starts, and how to read it.
pub(super) struct Preamble<'a> {
    /// The place of the first row among the lines that are not empty.
    pub first: usize,
    pub delimiter: Delimiter,
    pub layout: Layout,
    pub header: Option<Line<'a>>,
    /// The other lines before the first row.
    pub titles: Vec<Line<'a>>,
}

pub(super) fn read<'a>(
    file: &str,
    lines: impl Iterator<Item = Line<'a>> + Clone,
    request: &Request,
) -> Result<Preamble<'a>, Error> {
    let head: Vec<_> = lines.clone().take(PREAMBLE).collect();
    let no_rows = || {
        Error::in_file(file, "the file has no row of numbers")
            .hint("it must be a table of times and positions, a Horizons vector table, a CCSDS OEM or OPM, or an STK ephemeris")
    };

    // A title, such as a date, can look like a row. If a full header follows within three lines, it was a title.
    let first_numbers = head.iter().position(Line::looks_like_row).ok_or_else(no_rows)?;
    let is_header = |line: &Line| Header::new(line.content()).columns().is_ok();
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
    // Fortran programs often write the number of rows first. Any other lone number is refused below.
    let mut titles = head[..first].to_vec();
    if let Some(place) = titles.iter().position(|line| line.count().is_some())
        && titles[place].count()
            == Some(lines.skip(first).filter(|line| comment(line.text).is_none()).count())
    {
        titles.remove(place);
    }

    let described = ecsv::take_columns(&mut titles);
    let (row, stated) = (&head[first], request.table.columns.as_deref());
    let delimiter = delimiter(&titles, row, stated);
    let mut warnings = Vec::new();
    let (mut columns, index) = match stated {
        Some(names) => stated_columns(&titles, row, delimiter, names, &mut warnings)?,
        None => own_columns(&titles, row, delimiter)?,
    };
    let (fields, header) = (delimiter.split(row.text), index.map(|index| titles[index]));
    let others = check_titles(&titles, index, (delimiter, fields.len()), &mut columns, stated.is_some())?;
    let mut layout = ecsv::with_units(columns, &described)
        .and_then(|columns| columns.layout(&fields, request))
        .map_err(|(cause, cure)| header.unwrap_or(*row).error(cause).hint(cure))?;
    warnings.extend(unread_header(&others, &layout, header.is_none() && stated.is_none()));
    layout.warnings.extend(warnings);
    titles.retain(|line| Some(line.number) != header.map(|header| header.number));
    Ok(Preamble { first, delimiter, layout, header, titles })
}

/// Between blanks, a calendar date is one field if that gives the row as many fields as there are names.
fn delimiter(preamble: &[Line], row: &Line, stated: Option<&[&str]>) -> Delimiter {
    let (delimiter, _) = Delimiter::of_row(row.text);
    let is_named = |width: usize| {
        let fits =
            |line: &Line| Header::of_width(line.content(), width).is_some_and(|header| header.known >= 2);
        stated.map_or_else(|| preamble.iter().any(fits), |names| names.len() == width)
    };
    let serves = |joining: &Delimiter| {
        let joined = joining.split(row.text).len();
        delimiter == Delimiter::Blanks && joined < delimiter.split(row.text).len() && is_named(joined)
    };
    let joining = [false, true].map(|with_scale| Delimiter::BlanksAroundDates { with_scale });
    joining.into_iter().find(serves).unwrap_or(delimiter)
}

/// The columns that the case `names`, and the place of the header among the lines before the `first` row.
fn stated_columns(
    preamble: &[Line],
    first: &Line,
    delimiter: Delimiter,
    names: &[&str],
    warnings: &mut Vec<String>,
) -> Result<(Columns, Option<usize>), Error> {
    let (mut columns, width) = (Columns::stated(names), delimiter.split(first.text).len());
    if width != names.len() {
        return Err(first
            .error(format!("the row has {}, but `columns` names {}", counted(width, "column"), names.len()))
            .hint("name every column, with \"-\" for one that is to be ignored"));
    }
    // The header is the line that names the most quantities, or else the last line above any units.
    let last = preamble.iter().rposition(|line| !columns.clone().take_units(line.content()));
    let headers = preamble.iter().enumerate().filter_map(|(index, line)| {
        let is_row = delimiter.split(line.text).first().is_some_and(|field| number::is_numeric(field));
        let is_last =
            Some(index) == last && (!is_row || default_names(&delimiter.split(line.text)).is_some());
        let header = Header::of_width(line.content(), width)?;
        (header.known >= 2 || is_last).then_some((index, header))
    });
    let header =
        headers.max_by_key(|(index, header)| (header.known, comment(preamble[*index].text).is_none()));
    let index = header.map(|(index, header)| {
        warnings.extend(header.label(&mut columns));
        index
    });
    Ok((columns, index))
}

/// The columns that the lines before the `first` row give, and the place of the header among those.
fn own_columns(
    preamble: &[Line],
    first: &Line,
    delimiter: Delimiter,
) -> Result<(Columns, Option<usize>), Error> {
    let fields = delimiter.split(first.text);
    let width = fields.len();
    let headers = preamble.iter().map(|line| Header::new(line.content())).enumerate();
    // Take the line that names the most quantities, and of equals the last. Take a comment only if no other line serves.
    let header = headers
        .filter(|(_, header)| header.is_plausible(width))
        .max_by_key(|(index, header)| (comment(preamble[*index].text).is_none(), header.known));
    let unnamed = preamble.iter().enumerate().find_map(|(index, line)| {
        let names = delimiter.split(line.text);
        Some((Some(index), default_names(&names)?, names.len()))
    });
    let (columns, index) = match header {
        Some((index, header)) => {
            let line = &preamble[index];
            let columns = header.columns_for(width, comment(line.text).is_some());
            (columns.map_err(|message| line.error(message).hint(NAME_THEM))?, Some(index))
        }
        None => {
            let (index, skipped, width) =
                unnamed.unwrap_or((None, fields.iter().take_while(|field| field.is_empty()).count(), width));
            if ![4, 7].contains(&(width - skipped)) {
                return Err(no_header(first, width - skipped));
            }
            (Columns::documented(skipped, width), index)
        }
    };
    // R quotes the name of each row, and gives that column no heading.
    let has_row_names = width == columns.width + 1 && first.text.starts_with("\"1\"");
    Ok((if has_row_names { columns.after_row_name() } else { columns }, index))
}

fn no_header(first: &Line, width: usize) -> Error {
    let error = first.error(format!(
        "the file has no header whose names are known, so it must have 4 or 7 columns, but has {width}"
    ));
    let wrapped =
        "if its rows are wrapped over several lines, as Fortran’s `print *` does, write each on one line";
    let cell = "a table for a sweep needs a header that names its column `cell`, or \"cell\" in `columns`";
    let hints = [(width < 7, wrapped), (width > 3, NAME_THEM), ([5, 8].contains(&width), cell)];
    error.hints(hints.into_iter().filter_map(|(applies, hint)| applies.then_some(hint)))
}

/// Takes any line of units, and refuses a line that is a damaged row. Returns those left, but for the header at `index`.
fn check_titles<'a>(
    preamble: &[Line<'a>],
    index: Option<usize>,
    (delimiter, width): (Delimiter, usize),
    columns: &mut Columns,
    is_stated: bool,
) -> Result<Vec<Line<'a>>, Error> {
    let mut others = Vec::new();
    for (position, line) in preamble.iter().enumerate() {
        let below_header = index.is_none_or(|index| position > index);
        if Some(position) == index || (below_header && columns.take_units(line.content())) {
            continue;
        }
        others.push(*line);
        if comment(line.text).is_some() {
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
                .hint("start it with # if it is a comment; if it holds units, they must then be stated under [[external]]"));
        }
        if full && 2 * numeric >= width {
            return Err(line
                .error("a row of numbers stands before the header")
                .hint("start it with # if it is a comment"));
        }
        // Between blanks, a title can have as many words as the table has columns. A row starts with its time.
        let timed = fields.first().is_some_and(|field| number::is_numeric(field));
        let labelled = !delimiter.is_blanks() || Header::new(line.text).known > 0 || numeric > 1 || timed;
        if index.is_none() && full && labelled {
            return Err(line
                .error("this is a damaged row, or a header whose names are not known")
                .hints((!is_stated).then_some(NAME_THEM))
                .hint("start it with # if it is a title"));
        }
    }
    Ok(others)
}

/// Whether the `line` is a whole header that says something else than the `layout`.
pub(super) fn is_other_header(line: &Line, layout: &Layout) -> bool {
    let header = Header::new(line.content());
    let columns = header.is_plausible(layout.width).then(|| header.columns_for(layout.width, true));
    columns.is_some_and(|columns| {
        columns.is_ok_and(|own| own.width == layout.width && layout.differs_from(&own))
    })
}

/// A warning, if one of the `titles` looks like a header and was not followed. `is_assumed` if nothing names the columns.
fn unread_header(titles: &[Line], layout: &Layout, is_assumed: bool) -> Option<String> {
    let has_names = |line: &&Line| {
        let is_last = titles.last().is_some_and(|last| last.number == line.number);
        Header::new(line.content()).known >= 3
            || (is_last && Header::of_width(line.content(), layout.width).is_some())
    };
    match titles.iter().find(|line| is_other_header(line, layout)) {
        Some(line) => Some(format!("line {} of its file gives other columns or units than those that are read: check which is right", line.number)),
        None => titles.iter().filter(|_| is_assumed).rfind(has_names).map(|line| {
            format!(
                "line {} of its file looks like a header, but is not understood, so the columns are read as t, x, y and z in s and km: to confirm or change that, {NAME_THEM}",
                line.number
            )
        }),
    }
}
