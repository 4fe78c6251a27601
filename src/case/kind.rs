//! The kinds of orbit that a case can study.

use crate::catalogue::{DEFAULT_COUNT, Listing};
use crate::orbit::conic::Conics;
use crate::orbit::{Body, State};

/// A kind of orbit. `comparison` and `report` each turn it into what is particular to that kind, in one place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// One periapsis between two asymptotes.
    Flyby,
    /// An orbit that has a period.
    Bound,
}

impl Kind {
    /// The kind of the orbit through `state`, in the body's whole field, if it is one of the `conics`.
    pub fn of(body: &Body, state: &State, conics: Conics) -> Option<Self> {
        let energy = state.zonal_problem_energy_km2_s2(body);
        match conics {
            _ if energy > 0.0 => Some(Self::Flyby),
            Conics::Hyperbolas => None,
            Conics::All if energy < 0.0 => Some(Self::Bound),
            // The parabola has no period, so it is a flyby.
            Conics::All => Some(Self::Flyby),
        }
    }

    /// What a sentence calls such an orbit.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Flyby => "flyby",
            Self::Bound => "orbit",
        }
    }

    /// What a caption calls a single such orbit. A reader would take "one orbit" for one revolution.
    pub fn single(self) -> &'static str {
        match self {
            Self::Flyby => "one flyby",
            Self::Bound => "a bound orbit",
        }
    }

    /// Whether a case of this kind compares this theory of the catalogue, unless it lists others.
    pub(super) fn compares(self, listing: &Listing) -> bool {
        match self {
            Self::Flyby => listing.place < Some(DEFAULT_COUNT),
            Self::Bound => listing.is_default_when_bound(),
        }
    }
}
