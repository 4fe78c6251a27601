//! The message of a theory that refuses an orbit: the solver's cause, and the theories to take in its place.

use std::fmt;

use crate::solver::Error;

/// The theories that serve an orbit which was refused with this `error`, if any can be named.
fn alternatives(error: &Error) -> Option<&'static str> {
    match error {
        Error::NearlyCircular { .. }
        | Error::ShortPeriodTerms(_)
        | Error::NearlyParabolic { .. }
        | Error::NoMeanElements => Some("secular-1 to secular-4 where those apply, or floria-1 or variation"),
        Error::NotBound(_) => Some("floria-1 to floria-4, or variation"),
        // These alternatives divide neither by J2 nor by 4 − 5 sin² I.
        Error::NearlyCritical { .. } | Error::J2NotDominant { .. } | Error::LongPeriodTerms(_) => {
            Some("floria-1 or variation, or on an eccentric orbit floria-2 to floria-4")
        }
        Error::NoRegularMotion { .. } | Error::TooManyHarmonics { .. } => Some("variation"),
        _ => None,
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = self.cause_in_words();
        match alternatives(self) {
            Some(theories) => write!(formatter, "{cause}: use {theories}"),
            None => formatter.write_str(&cause),
        }
    }
}
