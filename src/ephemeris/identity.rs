//! Which segments of a dated file are of the case's trajectory: one object, about the case's body, in known axes.

use super::dated::{self, Segment};
use super::{Request, centre};
use crate::text::{Error, Source, excerpt};

/// Whether two names are one. Letter case does not count, an underscore is a blank, and several blanks are one
/// (CCSDS 502.0-B-3, 7.5.9).
fn is_same(name: &str, other: &str) -> bool {
    let words =
        |name| str::split(name, [' ', '\t', '_']).filter(|word| !word.is_empty()).map(str::to_lowercase);
    words(name).eq(words(other))
}

/// Why a segment does not belong.
enum Fault<'a> {
    Frame(&'a str),
    Centre(&'a str, (String, String)),
    /// Its name for the object or the centre, and the first segment's.
    Name(&'a str, &'a str),
}

impl<'a> Fault<'a> {
    fn of(text: &'a str, segment: &Segment, first: &Segment, body: Option<&str>) -> Option<Self> {
        let own_centre = &text[segment.centre.clone()];
        let names = [
            segment.object.clone().zip(first.object.clone()),
            // A preset has several names, and each centre is checked against it.
            body.is_none().then(|| (segment.centre.clone(), first.centre.clone())),
        ];
        let mut names = names.into_iter().flatten().map(|(own, other)| (&text[own], &text[other]));
        let frame = segment.axes.clone().err().map(|name| Self::Frame(&text[name]));
        frame
            .or_else(|| centre::fault(own_centre, body).map(|fault| Self::Centre(own_centre, fault)))
            .or_else(|| {
                names.find(|(own, other)| !is_same(own, other)).map(|(own, other)| Self::Name(own, other))
            })
    }

    fn error(self, source: &Source) -> Error {
        match self {
            Self::Frame(name) => dated::other_frame(source, name, "ICRF, GCRF or EME2000"),
            Self::Centre(name, (cause, cure)) => source.error_at(name, cause).hint(cure),
            Self::Name(own, other) => {
                let [this, first] = [own, other].map(|name| excerpt(name, 60));
                let error =
                    source.error_at(own, format!("this segment is of {this}, but the first is of {first}"));
                error.hint("a file holds one trajectory: put each in a file of its own")
            }
        }
    }
}

/// Whether each of the `segments` belongs. One that does not is refused if it is needed.
///
/// `extents` are their earliest and latest times. With none, all segments are needed.
pub(super) fn belonging(
    source: &Source,
    segments: &[Segment],
    extents: Option<&[(f64, f64)]>,
    request: &Request,
) -> Result<Vec<bool>, Error> {
    let fault =
        |own: usize, first: usize| Fault::of(&source.text, &segments[own], &segments[first], request.body);
    let is_needed = |own: usize| extents.is_none_or(|extents| request.needed.is_entered(extents[own]));
    let touches = |own: usize| {
        extents
            .is_some_and(|extents| <[f64; 2]>::from(extents[own]).iter().any(|t| request.needed.contains(*t)))
    };
    // The others are compared with the first that is needed, or else with a sound one at an end of the needed times.
    let rank = |&own: &usize| match is_needed(own) {
        true => (false, false, false),
        false => (true, !touches(own), fault(own, own).is_some()),
    };
    let first = (0..segments.len()).min_by_key(rank).unwrap_or(0);
    let can_pick = "if this segment is not needed, leave it outside `start_s` and `end_s` of [[external]], or for [orbit] outside [span]";
    let belongs = |own: usize| match fault(own, first) {
        Some(fault) if own == first || is_needed(own) => {
            Err(fault.error(source).hints((segments.len() > 1).then_some(can_pick)))
        }
        fault => Ok(fault.is_none()),
    };
    (0..segments.len()).map(belongs).collect()
}
