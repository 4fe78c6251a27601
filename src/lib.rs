//! Closed-form flybys and orbits of an oblate planet, in a zonal field of any degree to 360, and a harness that measures the error of any such theory.
//!
//! Propagate a flyby with Floría's solution at third order in J2, and check it against an integration:
//!
//! ```
//! use oblate::{Body, Floria, Method, State, Theory, Trajectory};
//!
//! let earth = Body::preset("earth").expect("a preset");
//! let start = State::new([50_058.2, 290_870.5, 122_727.0], [-1.026_07, -6.505_60, -2.457_23]);
//! let day = 86_400.0;
//!
//! let closed = Floria::<3>::new(&earth, &start)?.state_at(day)?;
//! let truth = Trajectory::main_problem(&earth, &start, &[day], Method::Taylor)?.state_at(day)?;
//! assert!((closed.position_km - truth.position_km).norm() < 1e-7); // a tenth of a millimetre
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For a planet's higher zonals, start from `Body::preset_in_full`, and check against `Trajectory::zonal_problem`.
//!
//! Or run a whole study, as the `oblate` command does:
//!
//! ```
//! use oblate::{Case, Study};
//!
//! let study = Study::run(Case::parse(Case::EXAMPLE)?)?;
//! let score = study.summary().theory("floria-2").and_then(|theory| theory.score).expect("it applies");
//! assert!(score.resolved && score.max_position_error_m < 0.1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Start from |
//! |---|---|
//! | State an orbit by its elements, its excess speed or its B-plane | [`Keplerian`], [`BPlane`] |
//! | Propagate any orbit in a whole zonal field, to rounding | [`Variation`] |
//! | Go from an incoming asymptote to the outgoing one | [`gravity_assist`] |
//! | Propagate a bound orbit | [`Secular`], [`AnyConic`], [`Brouwer`] |
//! | Have a bound orbit to rounding at any time, its true mean rates, or the frozen orbit beside it | [`Torus`], [`frozen`] |
//! | Choose a theory by its name, for any orbit | [`Model::named`], [`catalogue::models`] |
//! | Share a started theory between threads | [`Propagator`] |
//! | Judge a theory of your own | [`Theory`], [`Model::of`], [`ExternalStates`] |
//! | Fit a theory's start to some positions | [`fit()`], [`CaseBuilder::fit`] |
//! | Make a case without a file | [`CaseBuilder`] |
//! | Check the orbit that you give a theory, as a study would | [`Warnings`] |
//! | Show progress, or cancel | [`Study::run_with`], [`interruptible`] |
//! | Read the results | [`Study::summary`], [`Study::errors`], [`Study::sweep`] |
//!
//! The feature `report` adds the figures and files, and `cli` the command. Both are on by default.

// The comparison also prepares what only the report reads.
#![cfg_attr(not(feature = "report"), allow(dead_code, unused_imports))]

mod arithmetic;
pub mod case;
pub mod catalogue;
#[cfg(feature = "cli")]
pub mod cli;
pub mod comparison;
mod ephemeris;
mod fit;
pub mod frame;
mod gravity;
mod interrupt;
pub mod orbit;
pub mod reference;
#[cfg(feature = "report")]
pub mod report;
mod sequence;
pub mod solver;
mod text;

pub use case::{Case, CaseBuilder, ExternalStates};
pub use catalogue::Warnings;
pub use comparison::{Score, Study, Summary};
pub use fit::{Fit, fit};
pub use interrupt::interruptible;
pub use orbit::{Asymptote, BPlane, Body, Keplerian, Phase, Shape, Side, Size, State, Vector3};
pub use reference::{Method, Trajectory};
pub use solver::{
    AnyConic, Brouwer, Floria, Kepler, MeanRates, Model, Propagator, Secular, Theory, Torus, Variation,
    frozen, gravity_assist,
};
