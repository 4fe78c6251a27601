//! Where a figure or a table stands on the page.

/// What a section of the page answers. The sections come in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Question {
    /// Which intermediary is the best over the sweep.
    Best,
    Sweep,
    /// How the error grows on the case's own orbit.
    #[default]
    Growth,
    Zonals,
    /// What is [particular](super::Particulars) to the kind of orbit.
    Particular,
    Orbit,
    Checks,
}

impl Question {
    pub const ALL: [Self; 7] =
        [Self::Best, Self::Sweep, Self::Growth, Self::Zonals, Self::Particular, Self::Orbit, Self::Checks];

    /// Whether it is about the cells of the sweep, and not about the case's own orbit.
    pub fn is_of_sweep(self) -> bool {
        self <= Self::Sweep
    }
}
