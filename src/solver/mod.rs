//! Closed forms: Kepler's equation, Floría's variables and the Lie transforms.
//!
//! The symbols are those of Floría (1994), with ε = −J2. The semi-axis a is positive. The anomalies and
//! Q_K are never wrapped. Times are seconds from the state that a theory was built from.
//! M is the mean anomaly, except in the Lie transform, where it is the Main Problem's Hamiltonian.
//!
//! To read the source, start at `floria.rs`: it puts the paper's solution inside the maps of `chain.rs`.
//!
//! | Files | Their job |
//! |---|---|
//! | `theory`, `model`, `propagator`, `mean_rates`, `error` | What every theory offers, and how one is chosen at run time |
//! | `precession`, `intermediary`, `jacobi` | The paper's formulas |
//! | `lie` | The series that change the variables |
//! | `floria`, `kepler`, `any_conic`, `secular`, `with_zonals` | The closed forms, made of those two |
//! | `brouwer` | Brouwer's theory, which is a closed form in the classical elements, with symbols of its own |
//! | `kernel` | Runs a closed form on one number or in vector lanes, and so makes it a [`Theory`] |
//! | `elements` | The paper's constants as slow variables, with their rates in any zonal field |
//! | `variation`, `torus` | The two theories that solve those rates to rounding: by quadratures, and as a Fourier series |

mod any_conic;
mod brouwer;
mod chain;
mod closed_form;
mod elements;
mod error;
mod floria;
mod intermediary;
mod jacobi;
mod kepler;
mod kernel;
mod lie;
mod mean_rates;
mod model;
mod precession;
mod propagator;
mod revolutions;
mod secular;
mod theory;
mod torus;
mod variation;
mod with_zonals;

pub use any_conic::AnyConic;
pub use brouwer::Brouwer;
pub(crate) use brouwer::BrouwerLimits;
pub(crate) use chain::Chain;
pub use error::{Error, Failure};
pub use floria::Floria;
pub use jacobi::{Delaunay, Hyperbola, Jacobi, Subsidiary};
pub use kepler::{Kepler, TransformedKepler, solve_kepler};
pub(crate) use kernel::ChainTheory;
pub use lie::{Direction, Formula, SecularTerm, SecularTransform, Transform, Variable, ZonalStep, ZonalTerm};
pub use mean_rates::MeanRates;
pub use model::Model;
pub(crate) use model::{BoxedTheory, Starter};
pub use propagator::Propagator;
pub(crate) use revolutions::Revolutions;
pub use secular::Secular;
pub(crate) use secular::SecularLimits;
pub use theory::Theory;
pub(crate) use theory::check_states;
pub use torus::{Torus, TorusElement, TorusSeries, TorusTerm, frozen};
pub use variation::{Variation, gravity_assist};
pub use with_zonals::WithZonals;

/// The highest order in J2 to which the series are derived.
pub const MAX_ORDER: usize = 4;

/// The ratio of one order's terms to those of the order before grows with the small parameter, such as
/// |η| max(e, 1), and with that parameter over e. A state is not mapped where either is above this.
const LARGEST_RATIO: f64 = 0.1;
