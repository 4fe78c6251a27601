//! The central body.

use super::{Error, finite, positive};

/// An oblate body: a point mass and the J2 term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Body {
    mu_km3_s2: f64,
    radius_km: f64,
    j2: f64,
}

/// Each radius is the one that belongs to the J2 value. `docs/case-file.md` names the models.
#[rustfmt::skip]
const PRESETS: [(&str, f64, f64, f64); 9] = [
    ("sun",     132_712_440_041.279_42,  696_000.0,  2.196_139_151_652_982_5e-7),
    ("venus",   324_858.592_079,         6_051.0,    4.404_435_325e-6),
    ("earth",   398_600.441_5,           6_378.136_3, 1.082_626_174e-3),
    ("moon",    4_902.799_967_088_64,    1_738.0,    2.032_286_524e-4),
    ("mars",    42_828.373_620_699_09,   3_396.0,    1.956_608_644e-3),
    ("jupiter", 126_686_534.196_012_8,   71_492.0,   1.469_657_2e-2),
    ("saturn",  37_931_206.275_443_14,   60_330.0,   1.629_056_319e-2),
    ("uranus",  5_793_951.322_279_009,   25_559.0,   3.510_685_385e-3),
    ("neptune", 6_835_099.502_439_672,   25_225.0,   3.408_428_531e-3),
];

impl Body {
    /// A body from μ, its equatorial radius and the unnormalised J2 = −C₂₀ (negative if prolate).
    ///
    /// # Errors
    /// If μ or the radius is not positive, or a number is not finite.
    pub fn new(mu_km3_s2: f64, radius_km: f64, j2: f64) -> Result<Self, Error> {
        Ok(Self {
            mu_km3_s2: positive("mu_km3_s2", mu_km3_s2)?,
            radius_km: positive("radius_km", radius_km)?,
            j2: finite("j2", j2)?,
        })
    }

    /// The preset of this name, in any letter case.
    pub fn preset(name: &str) -> Option<Self> {
        Self::presets().find(|(preset, _)| preset.eq_ignore_ascii_case(name)).map(|(_, body)| body)
    }

    /// Every preset with its name.
    pub fn presets() -> impl Iterator<Item = (&'static str, Self)> {
        PRESETS.into_iter().map(|(name, mu_km3_s2, radius_km, j2)| (name, Self { mu_km3_s2, radius_km, j2 }))
    }

    /// The gravitational parameter μ.
    pub fn mu_km3_s2(&self) -> f64 {
        self.mu_km3_s2
    }

    /// The equatorial radius Rₑ.
    pub fn radius_km(&self) -> f64 {
        self.radius_km
    }

    /// The zonal coefficient J2. The paper's ε is −J2.
    pub fn j2(&self) -> f64 {
        self.j2
    }

    /// The same body with J2 = 0.
    #[must_use]
    pub fn spherical(&self) -> Self {
        Self { j2: 0.0, ..*self }
    }

    /// ε Rₑ² = −J2 Rₑ², in km². The Hamiltonians depend on J2 and Rₑ only through it.
    pub(crate) fn epsilon_radius2_km2(&self) -> f64 {
        -self.j2 * self.radius_km * self.radius_km
    }
}
