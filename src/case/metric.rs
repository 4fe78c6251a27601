//! The error that a sweep maps, sums up and ranks by.

use super::study::Statistic;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Metric {
    /// Of the errors at the samples.
    Arc(Statistic),
    /// The length of the outgoing asymptote's error in B.
    BPlane,
    /// The angle by which the outgoing asymptote is off.
    Direction,
}

/// For each unit, the key of the accuracy that is good enough, and its default.
/// A metre at the end of a flyby comes with about a millimetre a second, and a nanoradian.
pub(super) const ACCURACIES: [(&str, &str, f64); 3] =
    [("m", "accuracy_m", 1.0), ("m/s", "accuracy_m_s", 1e-3), ("rad", "accuracy_rad", 1e-9)];

impl Metric {
    pub const DEFAULT: Self = Self::Arc(Statistic::Max);

    pub(super) const ALL: [Self; 6] = [
        Self::DEFAULT,
        Self::Arc(Statistic::Final),
        Self::Arc(Statistic::Rms),
        Self::Arc(Statistic::Velocity),
        Self::BPlane,
        Self::Direction,
    ];

    pub fn key(self) -> &'static str {
        match self {
            Self::Arc(statistic) => statistic.key(),
            Self::BPlane => "b_plane_error_m",
            Self::Direction => "asymptote_direction_rad",
        }
    }

    /// What a sentence calls it.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Arc(Statistic::Max) => "largest position error",
            Self::Arc(Statistic::Final) => "final position error",
            Self::Arc(Statistic::Rms) => "RMS position error",
            Self::Arc(Statistic::Velocity) => "largest velocity error",
            Self::BPlane => "outgoing B-plane error",
            Self::Direction => "outgoing direction error",
        }
    }

    pub fn is_of_asymptote(self) -> bool {
        !matches!(self, Self::Arc(_))
    }

    pub fn unit(self) -> &'static str {
        self.accuracy().0
    }

    pub(super) fn accuracy_key(self) -> &'static str {
        self.accuracy().1
    }

    /// Its row of [`ACCURACIES`].
    pub(super) fn accuracy(self) -> (&'static str, &'static str, f64) {
        match self {
            Self::Arc(Statistic::Velocity) => ACCURACIES[1],
            Self::Direction => ACCURACIES[2],
            _ => ACCURACIES[0],
        }
    }
}
