//! How files of any format write their lines, their numbers, their units and the names of bodies.

pub(super) mod centre;
pub(super) mod lines;
pub(crate) mod number;
pub(crate) mod units;

/// What is wrong with something that a file says, before that is tied to a place in it.
pub(super) struct Objection {
    pub cause: String,
    /// What the user can do about it.
    pub cure: String,
}

impl Objection {
    pub fn new(cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { cause: cause.into(), cure: cure.into() }
    }
}
