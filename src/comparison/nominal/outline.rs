//! How an error is drawn against time, so that the curve shows no more and no less than is known.

use crate::comparison::scoring::SampleError;

#[derive(Clone, Debug)]
pub(crate) enum Outline {
    /// A line through the samples, and through these further errors between them.
    Line(Vec<SampleError>),
    /// For each of [`SampleError::sizes`], the time and the height of its peak in each of some revolutions.
    Envelope([Vec<(f64, f64)>; 5]),
    /// The samples alone. They are too far apart for a line, and in too few phases of the orbit for an envelope.
    Points,
}

impl Default for Outline {
    fn default() -> Self {
        Self::Line(Vec::new())
    }
}
