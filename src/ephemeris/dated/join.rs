//! Joins the segments of a dated file into one trajectory, in a case's axes and at its times.

use rustc_hash::FxHashMap;

use super::breaks::{self, Break};
use super::{DatedFile, Segment, identity};
use crate::ephemeris::request::{Request, Window};
use crate::ephemeris::trajectory::{Ephemeris, StateRow};
use crate::frame::Frame;
use crate::orbit::State;
use crate::sequence::min_max;
use crate::text::{Error, Source};

/// Two states at one time differ if they are more than this fraction apart.
const LEAST_JUMP: f64 = 1e-14;

/// A segment, with the times of its rows from t = 0.
struct TimedSegment {
    segment: Segment,
    times: Vec<f64>,
}

/// A row of the joined trajectory, which remembers where it came from.
#[derive(Clone, Copy)]
struct JoinedRow {
    /// The row, in the axes of its segment.
    row: StateRow,
    /// The row's state in the case's axes.
    turned: State,
    /// The index of its segment, among those that belong.
    segment: usize,
    /// Where the row stands in the file.
    offset: usize,
}

/// The one trajectory that the segments of a `dated` file make up, within the window of the `request`.
pub(in crate::ephemeris) fn join(
    source: &Source,
    dated: DatedFile,
    request: &Request,
) -> Result<Ephemeris, Error> {
    let Some(calendar) = request.frame.calendar() else {
        // An epoch would not mend another centre or frame, so those are refused first.
        identity::which_belong(source, &dated.segments, None, request)?;
        return Err(no_epoch(source, &dated));
    };
    let DatedFile { segments, mut warnings, .. } = dated;
    let times_of = |segment: &Segment| segment.rows.iter().map(|row| calendar.time_of(&row.epoch)).collect();
    let times = segments.iter().map(times_of).collect();
    let segments = belonging_segments(source, segments, times, request)?;

    let has_velocity = segments.iter().all(|timed| timed.segment.has_velocity);
    let latest_s: Vec<_> =
        segments.iter().map(|timed| min_max(&timed.times)).map(|(_, latest)| latest).collect();
    let mut rows = joined_rows(segments, request.frame, has_velocity);
    request.window.require_any(&source.name, rows.iter().map(|joined| joined.row.t_s))?;
    rows.retain(|joined| request.window.contains(joined.row.t_s));

    let mut breaks = breaks::gaps_and_overlaps(&extents(&rows));
    let kept = without_repeats(source, &rows, &latest_s, request.window, &mut breaks)?;
    warnings.extend(breaks::warning(&breaks));

    let file_rows: Vec<_> = kept.iter().map(|joined| joined.row).collect();
    let in_file_axes = Ephemeris::new(&file_rows, has_velocity, warnings);
    Ok(Ephemeris {
        unturned: Some(in_file_axes.states),
        states: kept.iter().map(|joined| joined.turned).collect(),
        is_dated: true,
        ..in_file_axes
    })
}

/// The refusal of a `dated` file for a case that has no epoch.
fn no_epoch(source: &Source, dated: &DatedFile) -> Error {
    let first = &dated.segments[0];
    let message = format!("this is {}, with dates, but the case has no epoch", dated.format);
    let mut error = Error::in_file(&source.name, message).hint(format!(
        "give the date of t = 0 as `epoch` under [frame]; the file starts at \"{}\"",
        first.rows[0].epoch
    ));
    if let Ok(axes) = &first.axes {
        error = error
            .hint(format!("there, `axes` says which axes [orbit] is in; the file’s are \"{}\"", axes.key()));
    }
    error.hint("or start the flyby from this file, with `file` under [orbit]")
}

/// The `segments` that are of the case's trajectory, each with its list of `times`.
fn belonging_segments(
    source: &Source,
    segments: Vec<Segment>,
    times: Vec<Vec<f64>>,
    request: &Request,
) -> Result<Vec<TimedSegment>, Error> {
    let extents: Vec<_> = times.iter().map(min_max).collect();
    let belongs = identity::which_belong(source, &segments, Some(&extents), request)?;
    let timed = segments.into_iter().zip(times).map(|(segment, times)| TimedSegment { segment, times });
    Ok(timed.zip(belongs).filter(|(_, belongs)| *belongs).map(|(timed, _)| timed).collect())
}

/// The rows of all `segments`, in the file's order. Unless all have velocities, none keeps its own.
fn joined_rows(segments: Vec<TimedSegment>, frame: &Frame, has_velocity: bool) -> Vec<JoinedRow> {
    let mut rows = Vec::new();
    for (index, TimedSegment { segment, times }) in segments.into_iter().enumerate() {
        // A segment that belongs has axes, and a frame with an epoch has a pole.
        let rotation =
            segment.axes.ok().and_then(|axes| frame.rotation(axes, frame.axes)).unwrap_or_default();
        rows.extend(segment.rows.into_iter().zip(times).map(|(dated, t_s)| {
            let state =
                if has_velocity { dated.state } else { State::new(dated.state.position_km, [0.0; 3]) };
            let row = StateRow { cell: None, t_s, state, digits: dated.digits };
            JoinedRow { row, turned: rotation.rotate_state(&state), segment: index, offset: dated.offset }
        }));
    }
    rows
}

/// The earliest and the latest time of each segment that has any of these `rows`.
fn extents(rows: &[JoinedRow]) -> Vec<(f64, f64)> {
    let segments = rows.chunk_by(|one, next| one.segment == next.segment);
    segments.map(|rows| min_max(rows.iter().map(|joined| joined.row.t_s))).collect()
}

/// Keeps one row for each time. Where two segments differ at a time, the jump joins the `breaks`.
///
/// `latest_s` holds the latest time of each segment, which tells the one before a jump from the one after it.
fn without_repeats(
    source: &Source,
    rows: &[JoinedRow],
    latest_s: &[f64],
    window: Window,
    breaks: &mut Vec<Break>,
) -> Result<Vec<JoinedRow>, Error> {
    let mut index_of_time = FxHashMap::default();
    let mut kept: Vec<JoinedRow> = Vec::with_capacity(rows.len());
    for next in rows {
        let t_s = next.row.t_s;
        let index = *index_of_time.entry(t_s.to_bits()).or_insert(kept.len());
        let Some(held) = kept.get_mut(index) else {
            kept.push(*next);
            continue;
        };
        if held.segment == next.segment && held.row.state != next.row.state {
            let message = format!("this date has another state on line {}", source.line_number(held.offset));
            return Err(source
                .error(next.offset..next.offset, message)
                .hint("a manoeuvre needs a new segment"));
        }

        let position_km = (next.turned.position_km - held.turned.position_km).norm();
        let velocity_km_s = (next.turned.velocity_km_s - held.turned.velocity_km_s).norm();
        let is_jump = position_km > LEAST_JUMP * next.turned.position_km.norm()
            || velocity_km_s > LEAST_JUMP * next.turned.velocity_km_s.norm();
        if is_jump {
            let uses_later = later_state_continues_arc(t_s, window);
            let next_is_later = latest_s[next.segment] >= latest_s[held.segment];
            if uses_later == next_is_later {
                *held = *next;
            }
            breaks.push(Break::Jump { t_s, position_km, velocity_km_s, uses_later });
        }
    }
    Ok(kept)
}

/// Whether the state after a jump at `t_s` is the one to keep. That is the one on the side of t = 0, or inside the `window`.
fn later_state_continues_arc(t_s: f64, window: Window) -> bool {
    let (earliest, latest) = window.ends();
    let slack = Window::slack(t_s);
    t_s <= earliest.max(0.0) + slack && t_s < latest - slack
}
