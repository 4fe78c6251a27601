//! Closed forms: Kepler's equation, Floría's variables and the Lie transforms.
//!
//! The symbols are those of Floría (1994), with ε = −J2. The semi-axis a is positive. The anomalies and
//! Q_K are never wrapped. Times are seconds from the state that a theory was built from.
//! M is the mean anomaly, except in the Lie transform, where it is the Main Problem's Hamiltonian.
//!
//! To read the source, start at `floria.rs`: it puts the paper's solution inside the maps of `chain.rs`.

mod any_conic;
mod chain;
mod closed_form;
mod failure;
mod floria;
mod intermediary;
mod jacobi;
mod kepler;
mod kernel;
mod lie;
mod model;
mod precession;
mod propagator;
mod revolutions;
mod secular;
mod theory;
mod variation;
mod with_zonals;

pub use any_conic::AnyConic;
pub(crate) use chain::Chain;
pub use failure::Failure;
pub use floria::Floria;
pub use jacobi::{Delaunay, Hyperbola, Jacobi, Subsidiary};
pub use kepler::{Kepler, TransformedKepler, solve_kepler};
pub use lie::{
    Direction, Formula, MAX_ORDER, SecularTerm, SecularTransform, Transform, Variable, ZonalStep, ZonalTerm,
};
pub use model::Model;
pub use propagator::Propagator;
pub(crate) use revolutions::Revolutions;
pub(crate) use secular::Limits as SecularLimits;
pub use secular::Secular;
pub use theory::Theory;
pub use variation::{Variation, gravity_assist};
pub use with_zonals::WithZonals;

use crate::orbit::limits::IMPACT_RADII;
use crate::text::rounded;
use crate::{interrupt, orbit};
use lie::LARGEST_RATIO;

/// The theories of a bound orbit that divide neither by J2 nor by 4 − 5 sin² I.
const WITHOUT_RESONANCE: &str = "use floria-1 or variation, or on an eccentric orbit floria-2 to floria-4";

/// Why a theory gives no state. A study reports any of these but [`Failed`](Self::Failed) as "does not apply", and goes on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The numbers describe no orbit.
    #[error(transparent)]
    Orbit(#[from] orbit::Error),
    /// The orbit is bound in the theory's own Hamiltonian, and the theory serves only hyperbolas: see [`AnyConic`].
    #[error("its own energy K₀ = {} km²/s² is not positive", rounded(*.0, 4))]
    NotHyperbolic(f64),
    /// The intermediary's orbit has no pericentre: it falls into the centre.
    #[error("its own κ² = {} km⁴/s² is not positive", rounded(*.0, 4))]
    NoPericentre(f64),
    /// The terms of the series do not shrink from order to order. The value is J2 Rₑ²/p².
    #[error("its series diverges, at J2 Rₑ²/p² = {}", rounded(*.0, 4))]
    Diverges(f64),
    /// The series divide by powers of the eccentricity, which is too small for them.
    #[error(
        "its series needs an eccentricity of at least {}, but the orbit's is {}: use secular-1 to secular-4 where those apply, or floria-1 or variation",
        rounded(*.least, 4),
        rounded(*.eccentricity, 4)
    )]
    NearlyCircular {
        /// The eccentricity of the state.
        eccentricity: f64,
        /// The least at which the series holds: ten times its small parameter, such as |J2| Rₑ²/p².
        least: f64,
    },
    /// The result is not finite.
    #[error("it gives no finite state at t = {0:?} s")]
    NotFinite(f64),
    /// No series is derived to this order.
    #[error("the order is {0}, but must be at most {MAX_ORDER}")]
    Order(usize),
    /// A reason that a theory from another crate gives.
    #[error("{0}")]
    Other(String),
    /// The series of the [`ZonalStep`] does not converge. The value is Σ |Jₙ| (Rₑ/p)ⁿ (1 + e)ⁿ⁻¹ from J3 on.
    #[error("its series in the higher zonals diverges, at Σ |Jn| (Rₑ/p)ⁿ (1 + e)ⁿ⁻¹ = {}", rounded(*.0, 4))]
    ZonalsDiverge(f64),
    /// The theory itself is at fault. This ends a study, with [`comparison::Error::Theory`](crate::comparison::Error::Theory).
    #[error("{0}")]
    Failed(Failure),
    /// The orbit is not bound, and the theory serves only ellipses. The value is the energy.
    #[error("it needs a bound orbit, but the energy {} km²/s² is not negative: use floria-1 to floria-4, or variation", rounded(*.0, 4))]
    NotBound(f64),
    /// The series divide by 4 − 5 sin² I, which is too small for them.
    #[error(
        "its series needs an inclination at least {}° from the critical one, but the orbit's is {}° from it: {WITHOUT_RESONANCE}",
        rounded(*.least_deg, 3),
        rounded(*.distance_deg, 3)
    )]
    NearlyCritical {
        /// How far the inclination is from 63.435° or 116.565°.
        distance_deg: f64,
        /// The least distance at which the series holds.
        least_deg: f64,
    },
    /// The series divide the higher zonals by J2, which is too small for that. Or J2 itself is too large.
    #[error(
        "its series needs a J2 that is small but dominates the higher zonals, with γ at most {LARGEST_RATIO}, but {}: {WITHOUT_RESONANCE}",
        if *.lambda == 0.0 { "J2 is 0".to_owned() } else { format!("γ is {} and |J2| Rₑ²/p² is {}", rounded(*.gamma, 4), rounded(*.lambda, 4)) }
    )]
    J2NotDominant {
        /// γ = |λ| + Σ |Jₙ/J2| (Rₑ/p)ⁿ⁻², for n from 3 to 6.
        gamma: f64,
        /// |λ| = |J2| Rₑ²/p².
        lambda: f64,
    },
    /// The long-period terms are too large at any inclination on this side of the critical one. The value is their size.
    #[error("its long-period terms, of the size {}, are too large at this eccentricity: {WITHOUT_RESONANCE}", rounded(*.0, 4))]
    LongPeriodTerms(f64),
    /// Between the start and the wanted time, the arc passes below 0.9 of the body's radius.
    #[error("the arc passes below {IMPACT_RADII} of the body's radius")]
    EntersBody,
    /// The iteration of [`Variation`] fails however short its steps, or would lose digits.
    #[error(
        "its iteration does not converge to rounding: the arc is too nearly radial for the strength of the zonals"
    )]
    NotConverging,
    /// The zonals are so strong, and the arc so long, that [`Variation`] cannot vouch for its digits.
    #[error(
        "the zonals' potential U reaches r²|U|/κ² above {most}, so on an arc this long the motion can be chaotic, and rounding errors can grow without limit"
    )]
    MayBeChaotic {
        /// The most that is allowed.
        most: f64,
    },
    /// The time is too far from the start for a theory whose cost grows with it.
    #[error("the time is {} revolutions from the start, but must be at most {most:e}", rounded(*.revolutions, 4))]
    TooManyRevolutions {
        /// How many the time is.
        revolutions: f64,
        /// How many are allowed.
        most: f64,
    },
    /// The caller stopped the work, through [`interruptible`](crate::interruptible).
    #[error("it was interrupted")]
    Interrupted,
}

impl Error {
    /// Long loops call this now and then.
    pub(crate) fn if_interrupted() -> Result<(), Self> {
        if interrupt::is_requested() { Err(Self::Interrupted) } else { Ok(()) }
    }
}
