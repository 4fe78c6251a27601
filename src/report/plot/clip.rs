//! Cuts a line segment at the edges of a box.

/// A place (u, v) in shares of a box's sides. The box itself is the unit square.
pub(super) type BoxFractions = (f64, f64);

/// The part of a segment inside the unit square (Liang and Barsky's method).
pub(super) fn clip((u0, v0): BoxFractions, (u1, v1): BoxFractions) -> Option<[BoxFractions; 2]> {
    // The shares of the segment at which it enters and leaves the square.
    let mut enter = 0.0_f64;
    let mut leave = 1.0_f64;
    for (start, change) in [(u0, u1 - u0), (v0, v1 - v0)] {
        let runs_alongside = change == 0.0 && !(0.0..=1.0).contains(&start);
        if !change.is_finite() || runs_alongside {
            return None;
        }
        if change != 0.0 {
            let at_zero = -start / change;
            let at_one = (1.0 - start) / change;
            enter = enter.max(at_zero.min(at_one));
            leave = leave.min(at_zero.max(at_one));
        }
    }

    // An end that is not cut stays exact, so that the next segment joins it.
    let point_at =
        |share: f64| if share == 1.0 { (u1, v1) } else { (u0 + share * (u1 - u0), v0 + share * (v1 - v0)) };
    if enter <= leave { Some([point_at(enter), point_at(leave)]) } else { None }
}
