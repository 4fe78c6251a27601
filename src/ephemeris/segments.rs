//! Joins the segments of a dated file into one trajectory, in a case's axes and at its times.

use super::dated::{Dated, Segment};
use super::{Ephemeris, Request, Row, Window, identity, outside_window};
use crate::orbit::State;
use crate::sequence::{argsort, min_max};
use crate::text::{Error, Source, plain, rounded};

/// The most gaps and jumps that a warning names.
const MOST_NAMED: usize = 20;

/// A row with its state in the case's axes, its segment's number, and its place in the file.
#[derive(Clone, Copy)]
struct Placed {
    row: Row,
    turned: State,
    segment: usize,
    offset: usize,
}

fn no_epoch(source: &Source, dated: &Dated) -> Error {
    let first = &dated.segments[0];
    let axes = first.axes.iter().map(|axes| {
        format!("there, `axes` says which axes [orbit] is in; the file’s are \"{}\"", axes.key())
    });
    Error::in_file(&source.name, format!("this is {}, with dates, but the case has no epoch", dated.format))
        .hint(format!(
            "give the date of t = 0 as `epoch` under [frame]; the file starts at \"{}\"",
            first.rows[0].epoch
        ))
        .hints(axes)
        .hint("or start the flyby from this file, with `file` under [orbit]")
}

pub(super) fn join(source: &Source, dated: Dated, request: &Request) -> Result<Ephemeris, Error> {
    let frame = request.frame;
    let Some(calendar) = frame.calendar() else {
        identity::belonging(source, &dated.segments, None, request)?;
        return Err(no_epoch(source, &dated));
    };
    let times_of = |segment: &Segment| segment.rows.iter().map(|row| calendar.time_of(&row.epoch)).collect();
    let times: Vec<Vec<f64>> = dated.segments.iter().map(times_of).collect();
    let spans: Vec<_> = times.iter().map(min_max).collect();
    let belongs = identity::belonging(source, &dated.segments, Some(&spans), request)?;
    let segments: Vec<_> =
        dated.segments.into_iter().zip(times).zip(belongs).filter(|(_, own)| *own).collect();
    let has_velocity = segments.iter().all(|((segment, _), _)| segment.has_velocity);
    let mut all = Vec::new();
    for (segment, ((Segment { axes, rows, .. }, times), _)) in segments.into_iter().enumerate() {
        // A segment that belongs has axes, and a frame with an epoch has a pole.
        let rotation = axes.ok().and_then(|axes| frame.rotation(axes, frame.axes)).unwrap_or_default();
        all.extend(rows.into_iter().zip(times).map(|(dated, t_s)| {
            let state =
                if has_velocity { dated.state } else { State::new(dated.state.position_km, [0.0; 3]) };
            let row = Row { cell: None, t_s, state, digits: dated.digits };
            Placed { row, turned: rotation.state(&state), segment, offset: dated.offset }
        }));
    }
    if !all.iter().any(|placed| request.window.contains(placed.row.t_s)) {
        return Err(outside_window(&source.name, all.iter().map(|placed| placed.row.t_s)));
    }
    let mut ends = vec![0.0; all[all.len() - 1].segment + 1];
    extents(&all).into_iter().for_each(|(segment, (_, last))| ends[segment] = last);
    all.retain(|placed| request.window.contains(placed.row.t_s));

    let mut breaks = gaps(&all);
    let kept = without_repeats(source, &all, &ends, request.window, &mut breaks)?;
    let more = (breaks.len() > MOST_NAMED).then(|| format!("{} more such breaks", breaks.len() - MOST_NAMED));
    let breaks = breaks.into_iter().take(MOST_NAMED).chain(more).reduce(|all, next| format!("{all}; {next}"));
    let warning = breaks.map(|breaks| {
        format!("its segments have {breaks}. No theory flies a manoeuvre: `start_s` and `end_s` under [[external]] can pick one segment")
    });
    let rows: Vec<_> = kept.iter().map(|placed| placed.row).collect();
    let written = Ephemeris::new(&rows, has_velocity, dated.warnings.into_iter().chain(warning).collect());
    let states = kept.iter().map(|placed| placed.turned).collect();
    Ok(Ephemeris { unturned: Some(written.states), states, is_dated: true, ..written })
}

/// The number of each segment that has rows, with its earliest and its latest time.
fn extents(rows: &[Placed]) -> Vec<(usize, (f64, f64))> {
    let segments = rows.chunk_by(|one, next| one.segment == next.segment);
    segments.map(|rows| (rows[0].segment, min_max(rows.iter().map(|placed| placed.row.t_s)))).collect()
}

/// A time without the microseconds by which TDB runs ahead of a file's scale.
fn shown(t_s: f64) -> String {
    plain((1e3 * t_s).round() / 1e3 + 0.0)
}

/// Each stretch between segments that none covers, and each that two cover.
fn gaps(rows: &[Placed]) -> Vec<String> {
    let extents = extents(rows);
    let mut in_time =
        argsort(extents.len(), |index| extents[index].1.0).into_iter().map(|index| extents[index].1);
    let mut covered = in_time.next().map_or(0.0, |(_, last)| last);
    let between = |(first, last): (f64, f64)| {
        let before = covered;
        covered = covered.max(last);
        let (kind, from, to) =
            if first > before { ("a gap", before, first) } else { ("an overlap", first, before.min(last)) };
        (shown(from) != shown(to)).then(|| format!("{kind} from t = {} s to {} s", shown(from), shown(to)))
    };
    in_time.filter_map(between).collect()
}

/// Keeps one row for each time. Where two segments differ at a time, the jump joins the `breaks`.
///
/// The state that is kept is the one on the side of t = 0, or inside the `window`, since that continues the arc.
/// `ends` holds the latest time of each segment.
fn without_repeats(
    source: &Source,
    rows: &[Placed],
    ends: &[f64],
    window: Window,
    breaks: &mut Vec<String>,
) -> Result<Vec<Placed>, Error> {
    let (earliest, latest) = window.ends();
    let (mut seen, mut kept) = (rustc_hash::FxHashMap::default(), Vec::<Placed>::with_capacity(rows.len()));
    for placed in rows {
        let t = placed.row.t_s;
        let index = *seen.entry(t.to_bits()).or_insert(kept.len());
        let Some(other) = kept.get_mut(index) else {
            kept.push(*placed);
            continue;
        };
        if other.segment == placed.segment && other.row.state != placed.row.state {
            let message = format!("this date has another state on line {}", source.line_number(other.offset));
            return Err(source
                .error(placed.offset..placed.offset, message)
                .hint("a manoeuvre needs a new segment"));
        }
        let (before, after) = (other.turned, placed.turned);
        let moved = (after.position_km - before.position_km).norm();
        let kicked = (after.velocity_km_s - before.velocity_km_s).norm();
        if moved > 1e-14 * after.position_km.norm() || kicked > 1e-14 * after.velocity_km_s.norm() {
            let wants_later = t <= earliest.max(0.0) + Window::slack(t) && t < latest - Window::slack(t);
            if wants_later == (ends[placed.segment] >= ends[other.segment]) {
                *other = *placed;
            }
            let [moved, kicked] = [moved, kicked].map(|size| rounded(1e3 * size, 3));
            let side = if wants_later { "after" } else { "before" };
            let t = shown(t);
            breaks.push(format!(
                "a jump of {moved} m and {kicked} m/s at t = {t} s (the state {side} it is used)"
            ));
        }
    }
    Ok(kept)
}
