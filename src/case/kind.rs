//! The kinds of orbit that a case can study.

use crate::orbit::{Body, State};

/// `comparison` and `report` each turn it into what is particular to that kind, in one place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// One periapsis between two asymptotes.
    Flyby,
}

impl Kind {
    /// That of the orbit through `state`, in the body's whole field.
    pub fn of(body: &Body, state: &State) -> Option<Self> {
        (state.zonal_problem_energy_km2_s2(body) > 0.0).then_some(Self::Flyby)
    }

    /// What a sentence calls such an orbit.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Flyby => "flyby",
        }
    }
}
