//! The measures of an error: the statistics that `[expect]` can limit, and the metrics that a sweep maps and ranks by.

/// A statistic of a theory's errors at the samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Statistic {
    /// The largest position error.
    Max,
    /// The position error at the last sample.
    Final,
    /// The root mean square of the position errors.
    Rms,
    /// The largest velocity error.
    Velocity,
}

impl Statistic {
    pub const ALL: [Self; 4] = [Self::Max, Self::Final, Self::Rms, Self::Velocity];

    /// The name that a case and the summary give the statistic.
    pub fn key(self) -> &'static str {
        match self {
            Self::Max => "max_position_error_m",
            Self::Final => "final_position_error_m",
            Self::Rms => "rms_position_error_m",
            Self::Velocity => "max_velocity_error_m_s",
        }
    }
}

/// The error that a sweep maps, sums up and ranks by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Metric {
    /// A statistic of the errors at the samples.
    Arc(Statistic),
    /// The length of the outgoing asymptote's error in B.
    BPlane,
    /// The angle by which the outgoing asymptote is off.
    Direction,
}

/// The key of `[sweep]` that says which error is good enough, for the metrics of one unit.
#[derive(Clone, Copy)]
pub(super) struct AccuracyKey {
    pub name: &'static str,
    pub unit: &'static str,
    pub default: f64,
}

impl AccuracyKey {
    // A metre at the end of a flyby comes with about a millimetre a second, and a nanoradian.
    const LENGTH: Self = Self { name: "accuracy_m", unit: "m", default: 1.0 };
    const SPEED: Self = Self { name: "accuracy_m_s", unit: "m/s", default: 1e-3 };
    const ANGLE: Self = Self { name: "accuracy_rad", unit: "rad", default: 1e-9 };

    pub const ALL: [Self; 3] = [Self::LENGTH, Self::SPEED, Self::ANGLE];
}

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

    /// The name that a case and the summary give the metric.
    pub fn key(self) -> &'static str {
        match self {
            Self::Arc(statistic) => statistic.key(),
            Self::BPlane => "b_plane_error_m",
            Self::Direction => "asymptote_direction_rad",
        }
    }

    /// What a sentence calls the metric.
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

    /// Whether the metric needs an outgoing asymptote.
    pub fn is_of_asymptote(self) -> bool {
        !matches!(self, Self::Arc(_))
    }

    /// The unit of the metric's values, as "m/s".
    pub fn unit(self) -> &'static str {
        self.accuracy_key().unit
    }

    /// The key that gives the wanted accuracy in this metric's unit.
    pub(super) fn accuracy_key(self) -> AccuracyKey {
        match self {
            Self::Arc(Statistic::Velocity) => AccuracyKey::SPEED,
            Self::Direction => AccuracyKey::ANGLE,
            Self::Arc(_) | Self::BPlane => AccuracyKey::LENGTH,
        }
    }
}
