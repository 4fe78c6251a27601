//! What makes a theory's states doubtful, as far as the body and the start tell. A study and a direct call both warn of these.

mod brouwer;

use std::f64::consts::TAU;
use std::fmt;
use std::mem::discriminant;

pub(crate) use brouwer::BrouwerConcern;

use super::{Listing, Solution};
use crate::orbit::limits::IMPACT_RADII;
use crate::orbit::{Body, State};
use crate::solver::{MAX_ORDER, SecularLimits, SecularTransform, ZonalStep};
use crate::text::rounded;

/// Above this |J2| Rₑ²/p², an order gains little more than a digit. A grazing pass at Saturn has 0.004.
pub(crate) const LARGE_PARAMETER: f64 = 0.02;

/// Above this γ/d², where d = 4 − 5 sin² I, an order of the secular theory gains less than a digit.
const NEARLY_CRITICAL: f64 = 0.2;

/// A periapsis beyond so many radii suggests a distance in metres, which would put it at 1000 radii or more.
pub(super) const FARTHEST_RADII: f64 = 900.0;

/// An excess speed above this suggests a speed in metres per second. No real flyby has it.
pub(super) const FASTEST_KM_S: f64 = 500.0;

/// A reason to doubt a theory's states. `Display` gives the warning.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Concern {
    /// The periapsis is so far out that a distance may be in metres.
    FarPeriapsis { radii: f64 },
    /// The excess speed is so high that it may be in metres per second.
    FastEscape { speed_km_s: f64 },
    /// The arc dips below the body's radius.
    BelowSurface { lowest_km: f64, radius_km: f64 },
    /// The arc goes so deep that the zonal field has no meaning.
    EntersBody,
    /// The series in J2 may not converge. The value is |J2| Rₑ²/p².
    LargeJ2(f64),
    /// The series of the zonal step may not converge. The value is its small parameter.
    LargeZonals(f64),
    /// The secular series may not converge at this inclination. The value is γ/d², with d = 4 − 5 sin² I.
    NearlyCritical(f64),
    /// The secular theory may be worse than Kepler's ellipse at the orders from 1 to `last_poor_order`. That is 0 if there are none.
    WeakJ2 { gamma: f64, last_poor_order: usize },
    /// The body has zonals above those of the secular theory.
    ZonalsLeftOut,
    /// The body has zonals above J12, and a series around an intermediary is used: at order 1, at a higher one, or at both.
    BeyondZonalStep(ChainOrders),
    /// A doubt about Brouwer's theory alone.
    Brouwer(BrouwerConcern),
}

/// The two-body conic that osculates at a state, to a few digits. It takes a few nanoseconds, so that every orbit of a batch can be checked.
#[derive(Clone, Copy)]
pub(crate) struct RoughConic {
    semi_latus_rectum_km: f64,
    pub eccentricity: f64,
    pub periapsis_km: f64,
    sin2_inclination: f64,
    /// Twice the energy.
    c3_km2_s2: f64,
}

impl RoughConic {
    #[inline]
    pub fn new(body: &Body, State { position_km: r, velocity_km_s: v }: &State) -> Self {
        let mu = body.mu_km3_s2();
        let h = r.cross(v);
        let p = h.norm_squared() / mu;
        let c3 = v.norm_squared() - 2.0 * mu / r.norm();
        // e² = 1 + C3 p/μ
        let e = (1.0 + c3 * p / mu).max(0.0).sqrt();
        Self {
            semi_latus_rectum_km: p,
            eccentricity: e,
            periapsis_km: p / (1.0 + e),
            sin2_inclination: 1.0 - h.z * h.z / h.norm_squared(),
            c3_km2_s2: c3,
        }
    }

    /// Whether the conic is an ellipse that goes around more than `count` times in `t_s` seconds. The mean motion is (−C3)^(3/2)/μ.
    #[inline]
    pub fn revolves_more_than(&self, count: f64, t_s: f64, body: &Body) -> bool {
        -self.c3_km2_s2.powi(3) * t_s * t_s > (count * TAU * body.mu_km3_s2()).powi(2)
    }
}

impl Concern {
    /// Whether the two concerns differ at most in their numbers.
    pub fn has_cause_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Brouwer(one), Self::Brouwer(other)) => discriminant(one) == discriminant(other),
            _ => discriminant(self) == discriminant(other),
        }
    }

    /// Tells `found` of each sign that the state of this `conic` is in metres.
    #[inline]
    pub fn of_units(body: &Body, conic: &RoughConic, mut found: impl FnMut(Self)) {
        if conic.periapsis_km >= FARTHEST_RADII * body.radius_km() {
            found(Self::FarPeriapsis { radii: conic.periapsis_km / body.radius_km() });
        }
        if conic.c3_km2_s2 > FASTEST_KM_S * FASTEST_KM_S {
            found(Self::FastEscape { speed_km_s: conic.c3_km2_s2.sqrt() });
        }
    }

    /// Tells `found` of each sign that one of the `series` converges slowly on this `conic`, or lacks a part of the field.
    #[inline]
    pub fn of_series(series: SeriesInUse, body: &Body, conic: &RoughConic, mut found: impl FnMut(Self)) {
        if !series.in_j2 {
            return;
        }
        if series.secular_order.is_some() && body.degree() > SecularTransform::MAX_DEGREE {
            found(Self::ZonalsLeftOut);
        }
        if series.chains.any() && body.degree() > Body::MAX_DEGREE {
            found(Self::BeyondZonalStep(series.chains));
        }
        let lambda = body.epsilon_radius2_km2().abs() / conic.semi_latus_rectum_km.powi(2);
        if lambda > LARGE_PARAMETER {
            found(Self::LargeJ2(lambda));
        }
        if series.in_higher_zonals && body.degree() > 2 {
            let gamma = ZonalStep::gamma(body, conic.semi_latus_rectum_km, conic.eccentricity);
            if gamma > LARGE_PARAMETER {
                found(Self::LargeZonals(gamma));
            }
        }
        if let Some(order) = series.secular_order
            && let Some(concern) = Self::of_secular(order, body, conic, lambda)
        {
            found(concern);
        }
        if series.has_brouwer {
            BrouwerConcern::find(body, conic, |concern| found(Self::Brouwer(concern)));
        }
    }

    /// The concern about the secular theory of this `order`, if there is one. `lambda` is λ = |J2| Rₑ²/p².
    #[inline]
    fn of_secular(order: usize, body: &Body, conic: &RoughConic, lambda: f64) -> Option<Self> {
        let limits = SecularLimits::on_conic(
            body,
            conic.semi_latus_rectum_km,
            conic.eccentricity,
            conic.sin2_inclination,
        );
        let gamma = limits.gamma;
        if limits.resonance() > NEARLY_CRITICAL {
            return Some(Self::NearlyCritical(limits.resonance()));
        }
        let last_poor_order =
            (1..=MAX_ORDER).take_while(|&order| may_lose_to_kepler(order, gamma, lambda)).count();
        let is_slow = gamma > LARGE_PARAMETER && lambda <= LARGE_PARAMETER;
        let is_poor = order <= last_poor_order;
        if is_slow || is_poor { Some(Self::WeakJ2 { gamma, last_poor_order }) } else { None }
    }
}

/// Whether long-period terms that are cut at this `order` may leave a larger error than Kepler's ellipse has.
#[inline]
fn may_lose_to_kepler(order: usize, gamma: f64, lambda: f64) -> bool {
    // Order N leaves some (γ/2)^(N + 1) of the orbit's size, and Kepler's ellipse some λ in each radian.
    // Order 4 adds nothing in the higher zonals, so it counts as order 3.
    (0.5 * gamma).powi(order.min(3) as i32 + 1) > lambda
}

/// The orders at which a set of theories takes the chain of transforms around an intermediary.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ChainOrders {
    /// Order 1, which takes J2 alone.
    has_first: bool,
    /// An order from 2 on, which takes J2 to J12.
    has_higher: bool,
}

impl ChainOrders {
    fn any(self) -> bool {
        self.has_first || self.has_higher
    }
}

/// The kinds of series that a set of theories evaluates.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SeriesInUse {
    in_j2: bool,
    in_higher_zonals: bool,
    /// The lowest order of the secular theory in the set.
    secular_order: Option<usize>,
    has_brouwer: bool,
    chains: ChainOrders,
}

impl SeriesInUse {
    /// Whether no orbit that clears the body can raise a concern about these series, in a field of this `degree`.
    /// Then Rₑ/p < 1, so each parameter is under `zonal_share` = Σ |Jₙ|.
    pub fn are_safe_above_surface(self, degree: usize, zonal_share: f64) -> bool {
        let has_long_period_terms = self.secular_order.is_some() || self.has_brouwer;
        !self.in_j2
            || (!has_long_period_terms && degree <= Body::MAX_DEGREE && zonal_share <= LARGE_PARAMETER)
    }

    /// The series that these `theories` evaluate between them.
    pub fn by<'a>(theories: impl IntoIterator<Item = &'a Listing>) -> Self {
        let mut series = Self::default();
        for theory in theories {
            series.in_j2 |= theory.is_series();
            series.in_higher_zonals |= theory.order().is_some_and(|order| order >= 2);
            series.has_brouwer |= theory.solution == Solution::Brouwer;
            if theory.is_series() && !theory.has_long_period_terms() {
                series.chains.has_first |= theory.order() == Some(1);
                series.chains.has_higher |= theory.order() > Some(1);
            }
            if let Solution::Secular(order) = theory.solution {
                series.secular_order = Some(series.secular_order.map_or(order, |lowest| lowest.min(order)));
            }
        }
        series
    }
}

impl fmt::Display for Concern {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::FarPeriapsis { radii } => write!(
                out,
                "the periapsis is {} radii from the body: is a distance in metres, where km are needed?",
                rounded(radii, 4)
            ),
            Self::FastEscape { speed_km_s } => write!(
                out,
                "the excess speed is {} km/s: is a speed in metres per second (m/s), where km/s are needed?",
                rounded(speed_km_s, 4)
            ),
            Self::BelowSurface { lowest_km, radius_km } => {
                write!(
                    out,
                    "the arc passes {:.3} km below the body's radius of {radius_km} km",
                    radius_km - lowest_km
                )
            }
            Self::EntersBody => write!(
                out,
                "the arc passes below {IMPACT_RADII} of the body's radius, where the zonal field has no meaning"
            ),
            Self::LargeJ2(lambda) => write!(
                out,
                "the series may not converge: J2 Rₑ²/p² is {}, above {LARGE_PARAMETER}",
                rounded(lambda, 4)
            ),
            Self::LargeZonals(gamma) => write!(
                out,
                "the series in the higher zonals may not converge: Σ |Jn| (Rₑ/p)ⁿ (1 + e)ⁿ⁻¹ is {}, above {LARGE_PARAMETER}",
                rounded(gamma, 4)
            ),
            Self::NearlyCritical(resonance) => write!(
                out,
                "the secular series may not converge this near the critical inclination: γ/(4 − 5 sin² I)² is {resonance:.3}, above {NEARLY_CRITICAL}"
            ),
            Self::WeakJ2 { gamma, last_poor_order } => {
                let gamma = rounded(gamma, 4);
                write!(
                    out,
                    "the secular series may converge slowly, since J2 barely dominates the higher zonals: γ is {gamma}"
                )?;
                match last_poor_order {
                    0 => write!(out, ", above {LARGE_PARAMETER}"),
                    1 => write!(
                        out,
                        ". Over a few revolutions, order 1 may be farther off than Kepler’s ellipse"
                    ),
                    _ => write!(
                        out,
                        ". Over a few revolutions, the orders up to {last_poor_order} may be farther off than Kepler’s ellipse"
                    ),
                }
            }
            Self::ZonalsLeftOut => write!(
                out,
                "the secular theories leave out the zonals above J{}, apart from their share of the energy, so a higher order may gain nothing",
                SecularTransform::MAX_DEGREE
            ),
            Self::BeyondZonalStep(ChainOrders { has_first, has_higher }) => {
                let last = Body::MAX_DEGREE;
                let left_out = match (has_first, has_higher) {
                    (true, true) => format!("the zonals above J{last}, and at order 1 all above J2"),
                    (true, false) => "the zonals above J2 at order 1".into(),
                    (false, _) => format!("the zonals above J{last}"),
                };
                write!(
                    out,
                    "the series around an intermediary leave out {left_out}, so their whole effect is in the error"
                )
            }
            Self::Brouwer(concern) => concern.fmt(out),
        }
    }
}
