//! The words for the field that errors are against. Every caption has them, since it may be printed alone.

use crate::case::Case;

fn of_degree(degree: usize) -> String {
    match degree {
        2 => "the integrated Main Problem (J2 only)".into(),
        _ => format!("the integrated zonal field to degree {degree}"),
    }
}

/// For the case's own orbit.
pub(super) fn of_own(case: &Case) -> String {
    of_degree(case.body().degree())
}

/// For the cells of the sweep.
pub(super) fn of_sweep(case: &Case) -> String {
    match case.sweep.as_ref().and_then(|sweep| sweep.axis("degree")) {
        Some(_) => "the integrated zonal field to each cell’s degree".into(),
        None => of_degree(case.scenario.swept_degree.unwrap_or(2)),
    }
}
