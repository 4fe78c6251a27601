//! What can become of a theory in a cell of a sweep.

/// What became of one theory in one cell. Where cells share a bin of a figure, the
/// status that comes last in this list is the one shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// The error is not resolved.
    BelowFloor,
    /// The error is resolved, but small enough to be the rounding of the theory's arithmetic, or of its file.
    Rounding,
    /// The error is resolved.
    Ok,
    /// The cell's orbit is bound, and the case lacks `bound = true`.
    BoundOrbit,
    /// The cell's arc passes below the body's radius.
    HitsBody,
    /// The cell's numbers describe no orbit.
    Invalid,
    /// The theory does not apply.
    NotApplicable,
    /// The reference could not be integrated.
    Failed,
    /// An external's table has nothing for this cell.
    NoRows,
    /// The sweep's metric is not defined: the reference or the theory has no asymptote, or an external no velocities.
    NoMetric,
    /// The fit finds no start for the theory.
    NotFitted,
}

impl Status {
    /// The status as `sweep.csv` writes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok | Self::Rounding => "ok",
            Self::BelowFloor => "below-floor",
            Self::BoundOrbit => "bound",
            Self::HitsBody => "hits-body",
            Self::Invalid => "invalid-orbit",
            Self::NotApplicable => "not-applicable",
            Self::Failed => "reference-failed",
            Self::NoRows => "no-rows",
            Self::NoMetric => "no-metric",
            Self::NotFitted => "not-fitted",
        }
    }

    /// Whether the theory itself has nothing to offer in the cell. A ranking then goes on without it.
    pub(crate) fn is_refusal(self) -> bool {
        matches!(self, Self::NotApplicable | Self::NotFitted)
    }

    /// Whether the cell has an orbit of a kind that the case studies.
    pub(crate) fn is_studied(self) -> bool {
        !matches!(self, Self::BoundOrbit | Self::HitsBody | Self::Invalid)
    }
}
