//! An external that a program gives in memory.

use crate::orbit::{State, Vector3};

/// Somebody else's states, for [`CaseBuilder::external`](crate::CaseBuilder::external). They are scored like a plain
/// table under `[[external]]`, so they are **in the case's axes**, and their times count from t = 0, in any order.
#[derive(Clone, Debug)]
pub struct ExternalStates {
    pub(super) name: String,
    pub(super) times_s: Vec<f64>,
    pub(super) states: Vec<State>,
    pub(super) has_velocity: bool,
    /// The cell of each row, if the rows are a sweep's.
    pub(super) cells: Option<Vec<usize>>,
    /// The family and the order in J2, if they are stated.
    pub(super) family: Option<(String, usize)>,
}

impl ExternalStates {
    /// A state for each time.
    pub fn new(name: impl Into<String>, times_s: impl Into<Vec<f64>>, states: impl Into<Vec<State>>) -> Self {
        Self {
            name: name.into(),
            times_s: times_s.into(),
            states: states.into(),
            has_velocity: true,
            cells: None,
            family: None,
        }
    }

    /// A position for each time, and no velocity.
    pub fn of_positions(
        name: impl Into<String>,
        times_s: impl Into<Vec<f64>>,
        positions_km: impl IntoIterator<Item = impl Into<Vector3<f64>>>,
    ) -> Self {
        let states: Vec<_> =
            positions_km.into_iter().map(|position| State::new(position, [0.0; 3])).collect();
        Self { has_velocity: false, ..Self::new(name, times_s, states) }
    }

    /// Puts each row in one of the `cells` of the case's sweep. The rows are then scored in the sweep only.
    #[must_use]
    pub fn in_cells(self, cells: impl Into<Vec<usize>>) -> Self {
        Self { cells: Some(cells.into()), ..self }
    }

    /// Makes the external the member of `family` that has this `order` in J2, so that it competes with that order.
    #[must_use]
    pub fn in_family(self, family: impl Into<String>, order: usize) -> Self {
        Self { family: Some((family.into(), order)), ..self }
    }
}
