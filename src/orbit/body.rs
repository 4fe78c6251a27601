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
const PRESETS: [(&str, Body); 9] = [
    ("sun",     Body { mu_km3_s2: 132_712_440_041.279_42,  radius_km: 696_000.0,   j2: 2.196_139_151_652_982_5e-7 }),
    ("venus",   Body { mu_km3_s2: 324_858.592_079,         radius_km: 6_051.0,     j2: 4.404_435_325e-6 }),
    ("earth",   Body { mu_km3_s2: 398_600.441_5,           radius_km: 6_378.136_3, j2: 1.082_626_174e-3 }),
    ("moon",    Body { mu_km3_s2: 4_902.799_967_088_64,    radius_km: 1_738.0,     j2: 2.032_286_524e-4 }),
    ("mars",    Body { mu_km3_s2: 42_828.373_620_699_09,   radius_km: 3_396.0,     j2: 1.956_608_644e-3 }),
    ("jupiter", Body { mu_km3_s2: 126_686_534.196_012_8,   radius_km: 71_492.0,    j2: 1.469_657_2e-2 }),
    ("saturn",  Body { mu_km3_s2: 37_931_206.275_443_14,   radius_km: 60_330.0,    j2: 1.629_056_319e-2 }),
    ("uranus",  Body { mu_km3_s2: 5_793_951.322_279_009,   radius_km: 25_559.0,    j2: 3.510_685_385e-3 }),
    ("neptune", Body { mu_km3_s2: 6_835_099.502_439_672,   radius_km: 25_225.0,    j2: 3.408_428_531e-3 }),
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
        PRESETS.into_iter()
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
