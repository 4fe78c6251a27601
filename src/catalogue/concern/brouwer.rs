//! What makes the states of Brouwer's theory doubtful, on an orbit that it serves.

use std::fmt;

use super::{LARGE_PARAMETER, RoughConic, may_lose_to_kepler};
use crate::orbit::Body;
use crate::solver::{Brouwer, BrouwerLimits};
use crate::text::rounded;

/// The theory refuses a band around the critical inclination. In one that is so many times as wide, its error can be ten times the usual.
const DOUBTFUL_BAND: f64 = 2.0;

/// A reason to doubt Brouwer's theory. `Display` gives the warning.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BrouwerConcern {
    /// The body has zonals above J5.
    ZonalsLeftOut,
    /// The long-period terms are large at this inclination.
    NearlyCritical { distance_deg: f64 },
    /// The long-period terms are large at any inclination.
    WeakJ2 { gamma: f64, may_lose_to_kepler: bool },
    /// The short-period terms are large at periapsis. The value is |J2| Rₑ² a/r_p³.
    ShortPeriodTerms(f64),
}

impl BrouwerConcern {
    /// Tells `found` of each concern on this `conic`.
    #[inline]
    pub(super) fn find(body: &Body, conic: &RoughConic, mut found: impl FnMut(Self)) {
        if body.degree() > Brouwer::MAX_DEGREE {
            found(Self::ZonalsLeftOut);
        }
        let limits = BrouwerLimits::on_conic(
            body,
            conic.semi_latus_rectum_km,
            conic.eccentricity,
            conic.sin2_inclination,
        );
        let long_period = limits.long_period;
        if long_period.is_within_widened_band(DOUBTFUL_BAND) {
            found(Self::NearlyCritical { distance_deg: long_period.distance_deg() });
        }
        // A large λ makes γ and β large too, and has a warning of its own.
        if long_period.lambda > LARGE_PARAMETER {
            return;
        }
        let gamma = long_period.gamma;
        let may_lose_to_kepler = may_lose_to_kepler(1, gamma, long_period.lambda);
        if gamma > LARGE_PARAMETER || may_lose_to_kepler {
            found(Self::WeakJ2 { gamma, may_lose_to_kepler });
        }
        if limits.beta > LARGE_PARAMETER {
            found(Self::ShortPeriodTerms(limits.beta));
        }
    }
}

impl fmt::Display for BrouwerConcern {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ZonalsLeftOut => write!(
                out,
                "Brouwer’s theory leaves out the zonals above J{}, so their whole effect is in its error",
                Brouwer::MAX_DEGREE
            ),
            Self::NearlyCritical { distance_deg } => write!(
                out,
                "Brouwer’s theory may lose accuracy this near the critical inclination: the orbit is {}° from it",
                rounded(distance_deg, 3)
            ),
            Self::WeakJ2 { gamma, may_lose_to_kepler } => {
                let gamma = rounded(gamma, 4);
                write!(
                    out,
                    "Brouwer’s theory may lose accuracy, since J2 barely dominates the higher zonals: γ is {gamma}"
                )?;
                if may_lose_to_kepler {
                    write!(out, ". Over a few revolutions, it may be farther off than Kepler’s ellipse")
                } else {
                    write!(out, ", above {LARGE_PARAMETER}")
                }
            }
            Self::ShortPeriodTerms(beta) => write!(
                out,
                "Brouwer’s theory may lose accuracy on an orbit this eccentric or this low: |J2| Rₑ² a/r_p³ is {}, above {LARGE_PARAMETER}",
                rounded(beta, 4)
            ),
        }
    }
}
