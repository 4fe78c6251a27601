//! The lines from the first row on: which of them are rows, what is odd about them, and their states.

mod cell;
mod damage;
mod dates;
mod row;

use rustc_hash::FxHashSet;

use super::fields::is_blank;
use super::layout::{Layout, TimeReading};
use super::line::{Line, consume_lines, numbered_lines};
use super::preamble::{Preamble, is_other_header};
use super::quantity::Quantity;
use crate::ephemeris::request::Request;
use crate::ephemeris::trajectory::{DistinctRows, StateRow};
use crate::orbit::limits::{MAX_ROWS_OF_CELLS, MAX_SAMPLES};
use crate::sequence::median;
use crate::text::{Error, Source, plain};
use cell::CellColumns;
use row::RowReader;

const NO_VELOCITY: &str = "no velocity is read from its file: if its other columns hold one, name them vx, vy and vz, in its header or in `columns`, with their unit";

/// How to find and read the rows of a table. It borrows nothing from the text, which is freed as they are read.
pub(super) struct TableBody<'a> {
    filter: RowFilter,
    row_count: usize,
    reader: RowReader,
    /// `None` unless the rows are shared out among the cells of a sweep.
    cell_columns: Option<CellColumns<'a>>,
}

impl<'a> TableBody<'a> {
    /// Surveys the lines below the `preamble`. It refuses a second table, too many rows, and an unclear decimal mark.
    pub fn new(source: &Source, preamble: Preamble, request: &Request<'a>) -> Result<Self, Error> {
        let filter = RowFilter::new(&preamble);
        let Preamble { layout, delimiter, .. } = preamble;
        if let Some(line) = filter.comments(source).find(|line| is_other_header(line, &layout)) {
            return Err(line
                .error("this comment gives other columns or units than the rows above it have")
                .hint("put each table in a file of its own"));
        }

        let cell_columns = request.cells.and_then(|cells| CellColumns::new(&layout, cells));
        let most = if cell_columns.is_some() { MAX_ROWS_OF_CELLS } else { MAX_SAMPLES };
        let row_count = filter.rows(source).count();
        if row_count > most
            && let Some(extra) = filter.rows(source).nth(most)
        {
            return Err(extra.error(format!("the ephemeris has more rows than the limit of {most} samples")));
        }

        let reader = RowReader::new(filter.rows(source), delimiter, layout)?;
        Ok(Self { filter, row_count, reader, cell_columns })
    }

    pub fn layout(&self) -> &Layout {
        &self.reader.layout
    }

    /// What is odd about the rows, though they can be read.
    pub fn warnings(&self, source: &Source, request: &Request) -> Vec<String> {
        let rows = || self.filter.rows(source);
        let mut warnings = Vec::new();
        if self.has_room_for_velocity() && request.table.columns.is_none() {
            warnings.push(NO_VELOCITY.into());
        }

        let last_rows = rows().skip(self.row_count.saturating_sub(damage::ROWS_COMPARED));
        warnings.extend(damage::cut_off(source, last_rows, &self.reader));
        if let Some(first) = rows().next() {
            warnings.extend(damage::dashed_rows(source, first.number));
        }

        if let TimeReading::Dates(scale, _) = self.layout().time_reading {
            warnings.extend(dates::doubtful(rows(), scale, &self.reader));
        } else {
            let first_and_last = rows().take(1).chain(rows().skip(1).last());
            warnings.extend(dates::contradicted(first_and_last, &self.reader, request));
        }
        warnings
    }

    /// Whether no velocity is read, though the rows have enough fields for one.
    fn has_room_for_velocity(&self) -> bool {
        let of_cells = self.cell_columns.as_ref().map_or(0, CellColumns::count);
        !self.layout().has_velocity() && self.layout().width - of_cells >= Quantity::ALL.len()
    }

    /// The rows in s, km and km/s, sorted by cell. This empties the text of the `source`.
    pub fn read_rows(&self, source: &mut Source) -> Result<Vec<StateRow>, Error> {
        let mut distinct = DistinctRows::with_capacity(self.row_count);
        consume_lines(source, |line| {
            if !self.filter.is_row(line) {
                return Ok(());
            }
            let row = self.reader.read(line, self.cell_columns.as_ref())?;
            distinct.add(row, line.number).map_err(|earlier| second_state(&row, line, earlier))
        })?;

        let mut rows = distinct.sorted_by_cell();
        if let Some(unit_s) = self.layout().speeds_may_be_per
            && are_speeds_per(unit_s, &rows)
        {
            for row in &mut rows {
                row.state.velocity_km_s /= unit_s;
            }
        }
        Ok(rows)
    }
}

/// Tells a table's rows from its other lines.
///
/// A header may return with its titles and units on every page, and where two files were joined.
struct RowFilter {
    /// The number of the first row's line.
    first_row: usize,
    /// The [`bare`] text of the header.
    header: Option<String>,
    /// The [`bare`] texts of the other lines before the first row.
    titles: FxHashSet<String>,
}

/// A line's text, without what may differ where it is repeated: a byte order mark, and outer blanks.
fn bare(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim()
}

impl RowFilter {
    fn new(preamble: &Preamble) -> Self {
        Self {
            first_row: preamble.first_row,
            header: preamble.header.map(|line| bare(line.text).to_owned()),
            titles: preamble.titles.iter().map(|line| bare(line.text).to_owned()).collect(),
        }
    }

    /// Whether the `line` repeats a title, or the header with any spacing.
    fn is_repeated(&self, line: &Line) -> bool {
        let text = bare(line.text);
        self.titles.contains(text)
            || self
                .header
                .as_ref()
                .is_some_and(|header| header.split_whitespace().eq(text.split_whitespace()))
    }

    fn is_row(&self, line: &Line) -> bool {
        line.number >= self.first_row && !is_blank(line.text) && !self.is_repeated(line) && !line.is_comment()
    }

    fn rows<'s>(&self, source: &'s Source) -> impl Iterator<Item = Line<'s>> {
        numbered_lines(source).filter(|line| self.is_row(line))
    }

    /// The comments among the rows, except those that repeat a line before them.
    fn comments<'s>(&self, source: &'s Source) -> impl Iterator<Item = Line<'s>> {
        numbered_lines(source)
            .filter(|line| line.number >= self.first_row && line.is_comment() && !self.is_repeated(line))
    }
}

/// The error for a `row` on this `line` whose time has another state on the `earlier` line.
fn second_state(row: &StateRow, line: &Line, earlier: u32) -> Error {
    let error = line.error(format!("t_s = {} has another state on line {earlier}", plain(row.t_s)));
    match row.cell {
        Some(cell) => error
            .hint(format!("cell {cell} needs one trajectory, with enough digits to tell its times apart")),
        None => error
            .hint("a file holds one trajectory, with enough digits to tell its times apart")
            .hint("to score one for each cell, the case needs a [sweep], and the header a column `cell`"),
    }
}

/// Whether the velocities of the `rows` are per `unit_s` seconds and not per second.
///
/// The two are at least sixty times apart, so the distance between successive rows tells.
fn are_speeds_per(unit_s: f64, rows: &[StateRow]) -> bool {
    // The path at the row's speed, over the chord, is about 1 or about `unit_s`.
    let path_over_chord = |row: &StateRow, next: &StateRow| {
        let chord_km = (next.state.position_km - row.state.position_km).norm();
        row.state.velocity_km_s.norm() * (next.t_s - row.t_s).abs() / chord_km
    };
    let steps = rows.windows(2).filter(|pair| pair[0].cell == pair[1].cell);
    let ratios = steps.map(|pair| path_over_chord(&pair[0], &pair[1])).filter(|ratio| ratio.is_finite());
    median(ratios).is_some_and(|ratio| ratio > unit_s.sqrt())
}
