//! Why a theory gives no state.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::{LARGEST_RATIO, MAX_ORDER};
use crate::orbit::limits::IMPACT_RADII;
use crate::text::rounded;
use crate::{interrupt, orbit};

/// Why a theory gives no state. A study reports any of these but [`Failed`](Self::Failed) as "does not apply", and goes on.
///
/// Its message gives the cause, and names the theories that do serve the orbit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The numbers describe no orbit.
    Orbit(orbit::Error),
    /// The orbit is bound in the theory's own Hamiltonian, and the theory serves only hyperbolas: see [`AnyConic`](super::AnyConic).
    NotHyperbolic(f64),
    /// The intermediary's orbit has no pericentre: it falls into the centre.
    NoPericentre(f64),
    /// The terms of the series do not shrink from order to order. The value is J2 Rₑ²/p².
    Diverges(f64),
    /// The series divide by powers of the eccentricity, which is too small for them.
    NearlyCircular {
        /// The eccentricity of the state.
        eccentricity: f64,
        /// The least eccentricity at which the series holds: ten times its small parameter, such as |J2| Rₑ²/p².
        least: f64,
    },
    /// The result is not finite.
    NotFinite(f64),
    /// No series is derived to this order.
    Order(usize),
    /// A reason that a theory from another crate gives.
    Other(String),
    /// The series of the [`ZonalStep`](super::ZonalStep) does not converge. The value is Σ |Jₙ| (Rₑ/p)ⁿ (1 + e)ⁿ⁻¹ from J3 on.
    ZonalsDiverge(f64),
    /// The theory itself is at fault. This ends a study, with [`comparison::Error::Theory`](crate::comparison::Error::Theory).
    Failed(Failure),
    /// The orbit is not bound, and the theory serves only ellipses. The value is the energy.
    NotBound(f64),
    /// The series divide by 4 − 5 sin² I, which is too small for them.
    NearlyCritical {
        /// How far the inclination is from 63.435° or 116.565°.
        distance_deg: f64,
        /// The least distance at which the series holds.
        least_deg: f64,
    },
    /// The series divide the higher zonals by J2, which is too small for that. Or J2 itself is too large.
    J2NotDominant {
        /// γ = |λ| + Σ |Jₙ/J2| (Rₑ/p)ⁿ⁻², for n from 3 to the theory's highest degree.
        gamma: f64,
        /// |λ| = |J2| Rₑ²/p².
        lambda: f64,
    },
    /// The long-period terms are too large at any inclination on this side of the critical one. The value is their size.
    LongPeriodTerms(f64),
    /// Between the start and the wanted time, the arc passes below 0.9 of the body's radius.
    EntersBody,
    /// The iteration of [`Variation`](super::Variation) fails however short its steps, or would lose digits.
    NotConverging,
    /// The zonals are so strong, and the arc so long, that [`Variation`](super::Variation) cannot vouch for its digits.
    MayBeChaotic {
        /// The greatest r²|U|/κ² that is allowed.
        most: f64,
    },
    /// The time is too far from the start for a theory whose cost, or whose rounding, grows with it.
    TooManyRevolutions {
        /// The time from the start, in revolutions.
        revolutions: f64,
        /// The most revolutions that are allowed.
        most: f64,
    },
    /// The caller stopped the work, through [`interruptible`](crate::interruptible).
    Interrupted,
    /// A [fit](crate::fit()) has found no start for the theory, for this reason.
    NotFitted(String),
    /// The short-period terms of [`Brouwer`](super::Brouwer) are too large at periapsis. The value is |J2| Rₑ² a/r_p³.
    ShortPeriodTerms(f64),
    /// The ellipse is so near the parabola that the theory's elements would lose their digits.
    NearlyParabolic {
        /// The eccentricity of the orbit.
        eccentricity: f64,
        /// The eccentricity from which on an orbit is refused.
        most: f64,
    },
    /// The iteration for the mean elements of the start does not converge.
    NoMeanElements,
    /// The Fourier series of [`Torus`](super::Torus) does not converge.
    NoRegularMotion {
        /// How far the inclination is from 63.435° or 116.565°, if that is the likely cause.
        critical_distance_deg: Option<f64>,
    },
    /// The Fourier series of [`Torus`](super::Torus) needs a finer grid than is allowed.
    TooManyHarmonics {
        /// The most points that a grid may have.
        most: usize,
    },
}

// Only the catalogue knows the theories' names, so `catalogue/advice.rs` implements `Display`: the cause, then its advice.
impl std::error::Error for Error {}

impl From<orbit::Error> for Error {
    fn from(error: orbit::Error) -> Self {
        Self::Orbit(error)
    }
}

impl Error {
    /// Fails if the caller has asked to stop. Long loops call this now and then.
    pub(crate) fn if_interrupted() -> Result<(), Self> {
        if interrupt::is_requested() { Err(Self::Interrupted) } else { Ok(()) }
    }

    /// The cause in words. In them, "it" is the theory.
    pub(crate) fn cause_in_words(&self) -> String {
        match self {
            Self::Orbit(error) => error.to_string(),
            Self::NotHyperbolic(energy) => {
                format!("its own energy K₀ = {} km²/s² is not positive", rounded(*energy, 4))
            }
            Self::NoPericentre(kappa2) => format!("its own κ² = {} km⁴/s² is not positive", rounded(*kappa2, 4)),
            Self::Diverges(parameter) => format!("its series diverges, at J2 Rₑ²/p² = {}", rounded(*parameter, 4)),
            Self::NearlyCircular { eccentricity, least } => format!(
                "its series needs an eccentricity of at least {}, but the orbit's is {}",
                rounded(*least, 4),
                rounded(*eccentricity, 4)
            ),
            Self::NotFinite(t_s) => format!("it gives no finite state at t = {t_s:?} s"),
            Self::Order(order) => format!("the order is {order}, but must be at most {MAX_ORDER}"),
            Self::Other(reason) => reason.clone(),
            Self::ZonalsDiverge(gamma) => format!(
                "its series in the higher zonals diverges, at Σ |Jn| (Rₑ/p)ⁿ (1 + e)ⁿ⁻¹ = {}",
                rounded(*gamma, 4)
            ),
            Self::Failed(failure) => failure.to_string(),
            Self::NotBound(energy) => {
                format!("it needs a bound orbit, but the energy {} km²/s² is not negative", rounded(*energy, 4))
            }
            Self::NearlyCritical { distance_deg, least_deg } => format!(
                "its series needs an inclination at least {}° from the critical one, but the orbit's is {}° from it",
                rounded(*least_deg, 3),
                rounded(*distance_deg, 3)
            ),
            Self::J2NotDominant { gamma, lambda } => {
                let found = if *lambda == 0.0 {
                    "J2 is 0".to_owned()
                } else {
                    format!("γ is {} and |J2| Rₑ²/p² is {}", rounded(*gamma, 4), rounded(*lambda, 4))
                };
                format!(
                    "its series needs a J2 that is small but dominates the higher zonals, with γ at most {LARGEST_RATIO}, but {found}"
                )
            }
            Self::LongPeriodTerms(size) => format!(
                "its long-period terms, of the size {}, are too large at this eccentricity",
                rounded(*size, 4)
            ),
            Self::EntersBody => format!("the arc passes below {IMPACT_RADII} of the body's radius"),
            Self::NotConverging => {
                "its iteration does not converge to rounding: the arc is too nearly radial for the strength of the zonals"
                    .into()
            }
            Self::MayBeChaotic { most } => format!(
                "the zonals' potential U reaches r²|U|/κ² above {most}, so on an arc this long the motion can be chaotic, and rounding errors can grow without limit"
            ),
            Self::TooManyRevolutions { revolutions, most } => format!(
                "the time is {} revolutions from the start, but must be at most {most:e}",
                rounded(*revolutions, 4)
            ),
            Self::Interrupted => "it was interrupted".into(),
            Self::NotFitted(cause) => format!("it is not fitted: {cause}"),
            Self::ShortPeriodTerms(beta) => format!(
                "the orbit is too eccentric, or its periapsis too low, for its short-period terms: |J2| Rₑ² a/r_p³ is {}, but must be below {LARGEST_RATIO}",
                rounded(*beta, 4)
            ),
            Self::NearlyParabolic { eccentricity, most } => format!(
                "its elements need an eccentricity below {most}, but the orbit's is {}",
                rounded(*eccentricity, 7)
            ),
            Self::NoMeanElements => "its iteration for the mean elements of the start does not converge".into(),
            Self::NoRegularMotion { critical_distance_deg: Some(distance) } => format!(
                "its Fourier series does not converge: the inclination is {}° from the critical one, where the periapsis stands still",
                rounded(*distance, 3)
            ),
            Self::NoRegularMotion { critical_distance_deg: None } => {
                "its Fourier series does not converge: in this field the eccentricity and the periapsis do not move regularly enough"
                    .into()
            }
            Self::TooManyHarmonics { most } => {
                format!("its Fourier series would need over {most} harmonics to reach rounding")
            }
        }
    }
}

/// A fault of a theory itself, as opposed to an orbit that it does not serve.
///
/// It holds any error whole, so that this can reach whoever ran the study. Two are equal if one is a copy of the other.
#[derive(Clone, Debug)]
pub struct Failure(Arc<dyn std::error::Error + Send + Sync>);

// `Arc<dyn Error>` lacks these two, which users' code may require of the errors that hold it.
impl UnwindSafe for Failure {}
impl RefUnwindSafe for Failure {}

impl Failure {
    /// Makes a failure from an error, or from a message.
    pub fn new(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self(cause.into().into())
    }

    /// The error that was given. `downcast_ref` recovers its type.
    pub fn cause(&self) -> &(dyn std::error::Error + Send + Sync + 'static) {
        &*self.0
    }
}

impl PartialEq for Failure {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
