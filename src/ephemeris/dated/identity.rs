//! Which segments of a dated file are of the case's trajectory: one object, about the case's body, in known axes.

use std::ops::Range;

use super::{Segment, field};
use crate::ephemeris::notation::{Objection, centre};
use crate::ephemeris::request::{Request, Window};
use crate::text::{Error, Source, excerpt};

/// Whether two names are one. Letter case does not count, an underscore is a blank, and several blanks are one
/// (CCSDS 502.0-B-3, 7.5.9).
fn is_same_name(name: &str, other: &str) -> bool {
    let words =
        |name| str::split(name, [' ', '\t', '_']).filter(|word| !word.is_empty()).map(str::to_lowercase);
    words(name).eq(words(other))
}

/// Why a segment does not belong. Each name is a part of the file's text.
enum Misfit<'a> {
    /// The segment's frame is not one that is read.
    Frame { name: &'a str },
    /// The segment's centre is not the case's body.
    Centre { name: &'a str, objection: Objection },
    /// The segment has another name for the object or the centre than the first segment has.
    OtherName { name: &'a str, first: &'a str },
}

impl<'a> Misfit<'a> {
    /// Checks a `segment` against the case's `body`, and against the `first` segment of the trajectory.
    fn find(text: &'a str, segment: &Segment, first: &Segment, body: Option<&str>) -> Option<Self> {
        let text_at = |range: &Range<usize>| &text[range.clone()];
        if let Err(name) = &segment.axes {
            return Some(Self::Frame { name: text_at(name) });
        }
        let centre = text_at(&segment.centre);
        if let Some(objection) = centre::objection(centre, body) {
            return Some(Self::Centre { name: centre, objection });
        }
        if let (Some(object), Some(first_object)) = (&segment.object, &first.object)
            && !is_same_name(text_at(object), text_at(first_object))
        {
            return Some(Self::OtherName { name: text_at(object), first: text_at(first_object) });
        }
        // A preset has several names, and each centre has been checked against it.
        if body.is_none() && !is_same_name(centre, text_at(&first.centre)) {
            return Some(Self::OtherName { name: centre, first: text_at(&first.centre) });
        }
        None
    }

    fn into_error(self, source: &Source) -> Error {
        match self {
            Self::Frame { name } => field::other_frame(source, name, "ICRF, GCRF or EME2000"),
            Self::Centre { name, objection } => source.error_at(name, objection.cause).hint(objection.cure),
            Self::OtherName { name, first } => {
                let message = format!(
                    "this segment is of {}, but the first is of {}",
                    excerpt(name, 60),
                    excerpt(first, 60)
                );
                source
                    .error_at(name, message)
                    .hint("a file holds one trajectory: put each in a file of its own")
            }
        }
    }
}

/// How much a segment matters to the case, the most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Relevance {
    Needed,
    /// The segment only touches an end of the needed times.
    AtAnEnd,
    Outside,
}

impl Relevance {
    /// The relevance of a segment that runs from `earliest` to `latest`.
    fn new((earliest, latest): (f64, f64), needed: Window) -> Self {
        if needed.is_entered((earliest, latest)) {
            Self::Needed
        } else if needed.contains(earliest) || needed.contains(latest) {
            Self::AtAnEnd
        } else {
            Self::Outside
        }
    }
}

/// Whether each of the `segments` belongs. One that does not is refused if it is needed.
///
/// `extents` are their earliest and latest times. With none, all segments are needed.
pub(super) fn which_belong(
    source: &Source,
    segments: &[Segment],
    extents: Option<&[(f64, f64)]>,
    request: &Request,
) -> Result<Vec<bool>, Error> {
    const CAN_PICK: &str = "if this segment is not needed, leave it outside `start_s` and `end_s` of [[external]], or for [orbit] outside [span]";

    let misfit = |index: usize, first: usize| {
        Misfit::find(&source.text, &segments[index], &segments[first], request.body)
    };
    let relevance = |index: usize| match extents {
        Some(extents) => Relevance::new(extents[index], request.needed),
        None => Relevance::Needed,
    };
    let is_needed = |index: usize| relevance(index) == Relevance::Needed;

    // The others are compared with the first that is needed, or else with a sound one at an end of the needed times.
    let is_unsound_spare = |index: usize| !is_needed(index) && misfit(index, index).is_some();
    let first =
        (0..segments.len()).min_by_key(|&index| (relevance(index), is_unsound_spare(index))).unwrap_or(0);

    let belongs = |index: usize| match misfit(index, first) {
        None => Ok(true),
        Some(misfit) if index == first || is_needed(index) => {
            let error = misfit.into_error(source);
            Err(if segments.len() > 1 { error.hint(CAN_PICK) } else { error })
        }
        Some(_) => Ok(false),
    };
    (0..segments.len()).map(belongs).collect()
}
