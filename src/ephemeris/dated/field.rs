//! Reads a number or a date from a field of a dated file, and refuses the frames and time systems that are not read.

use crate::ephemeris::notation::number;
use crate::frame::{Epoch, TimeScale};
use crate::text::{Error, Source, excerpt};

/// The finite number in a `field`. Fortran's D may stand for E.
pub(crate) fn parse_number(source: &Source, field: &str) -> Result<f64, Error> {
    let parsed = field.parse().or_else(|_| field.replace(['D', 'd'], "e").parse());
    parsed.ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
        let cause = if number::is_numeric(field) {
            "it is not a plain number"
        } else {
            number::why_unreadable(field, '.')
        };
        source.error_at(field, format!("a value is `{}`: {cause}", excerpt(field, 40)))
    })
}

/// The date in a `field`, which is in this time `scale`.
pub(crate) fn parse_epoch(source: &Source, field: &str, scale: TimeScale) -> Result<Epoch, Error> {
    Epoch::parse(field, scale).map_err(|cause| bad_date(source, field, cause))
}

/// The refusal of a `field` that is no date, for this `cause`.
pub(crate) fn bad_date(source: &Source, field: &str, cause: &str) -> Error {
    source.error_at(field, format!("a date is `{}`: {cause}", excerpt(field, 40)))
}

/// The refusal of the frame that is called `name`. `known` are the format's names for those that are read.
pub(crate) fn other_frame(source: &Source, name: &str, known: &str) -> Error {
    let upper = name.to_uppercase();
    let rotating = ["ITR", "FIXED", "IAU_", "ECEF", "EFG", "TDR", "GRC", "ROTATING"];
    let cause = if rotating.iter().any(|mark| upper.contains(mark)) {
        "rotates with the body"
    } else if upper.contains("DATE") || ["TOD", "MOD", "TEME"].contains(&&*upper) {
        "is of date, so its axes turn"
    } else {
        "is not one that is known"
    };
    source
        .error_at(name, format!("the frame {} {cause}", excerpt(name, 60)))
        .hint(format!("write the file again in {known}"))
}

/// The refusal of the time system that is called `name`.
pub(crate) fn other_scale(source: &Source, name: &str) -> Error {
    let needs_data = ["UT1", "MET", "MRT", "SCLK", "GMST"].contains(&&*name.to_uppercase());
    let cause =
        if needs_data { "cannot be converted without outside data" } else { "is not one that is known" };
    source
        .error_at(name, format!("the time system {} {cause}", excerpt(name, 60)))
        .hint(format!("write the file again in {}", TimeScale::LIST))
}
