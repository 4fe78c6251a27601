//! The list of this crate's theories. Each has one [`Model`], which serves every orbit that the theory can.

use std::marker::PhantomData;
use std::sync::{Arc, LazyLock};

use super::listing::{Integration, Listing, Solution};
use super::sources;
use crate::orbit::conic::Conics;
use crate::orbit::{Body, Intermediary, State};
use crate::solver::{
    BoxedTheory, Brouwer, ChainTheory, Error, Floria, Kepler, Model, Secular, Starter, Torus,
    TransformedKepler, Variation,
};

/// How many of the [`LISTINGS`], from the first on, a flyby compares by default.
pub(crate) const DEFAULT_COUNT: usize = 6;

/// What the files call the motion under J2 alone.
pub(crate) const MAIN_PROBLEM: &str = "main-problem";
/// What the files call the motion in a body's whole field.
pub(crate) const ZONAL_PROBLEM: &str = "zonal-problem";
/// What the files call the integration of Deprit's intermediary.
pub(crate) const DEPRIT: &str = "deprit";

/// The place of the paper's solution in [`LISTINGS`].
const PLACE_OF_PAPER: usize = 1;

/// Every theory that a case can name. A new one goes last, since the colours of the families follow this order.
pub(crate) static LISTINGS: LazyLock<Vec<Listing>> = LazyLock::new(|| {
    let mut listings = vec![
        closed_form::<Kepler>("kepler", sources::KEPLER),
        closed_form::<Floria<0>>("floria", sources::FLORIA),
        closed_form::<Floria<1>>("floria", sources::FLORIA),
        closed_form::<Floria<2>>("floria", sources::FLORIA),
        closed_form::<Floria<3>>("floria", sources::FLORIA),
        closed_form::<Floria<4>>("floria", sources::FLORIA),
        closed_form::<TransformedKepler<1>>("kepler", sources::KEPLER),
        closed_form::<TransformedKepler<2>>("kepler", sources::KEPLER),
        closed_form::<TransformedKepler<3>>("kepler", sources::KEPLER),
        closed_form::<TransformedKepler<4>>("kepler", sources::KEPLER),
    ];
    listings.extend(rival("cid", Intermediary::Cid, sources::CID));
    listings.extend(rival("sterne", Intermediary::Sterne, sources::STERNE));
    listings.extend(rival("aksnes", Intermediary::Aksnes, sources::AKSNES));
    // Vinti's potential has all of J2's first order without a transform, so it competes at order 1.
    listings.push(integrated("vinti".into(), Integration::Vinti, sources::VINTI).in_family("vinti", 1));
    listings.extend([secular::<1>(), secular::<2>(), secular::<3>(), secular::<4>()]);
    let variation = Model::of_shared::<Variation>("variation");
    listings.push(Listing::built_in(variation, Solution::SemiAnalytic, sources::VARIATION));
    let brouwer = Model::of_shared::<Brouwer>("brouwer");
    listings.push(Listing::built_in(brouwer, Solution::Brouwer, sources::BROUWER).in_family("brouwer", 1));
    let torus = Model::of_shared::<Torus>("torus");
    listings.push(Listing::built_in(torus, Solution::NumericalSeries, sources::TORUS));

    for (place, listing) in listings.iter_mut().enumerate() {
        listing.place = Some(place);
    }
    listings
});

/// The paper's solution, which every case checks against the integrated intermediary.
pub(crate) fn paper() -> &'static Listing {
    &LISTINGS[PLACE_OF_PAPER]
}

/// The motion under J2 alone, which every case with a higher zonal scores as a theory. In any other case it is the reference.
pub(crate) fn main_problem() -> Listing {
    integrated(MAIN_PROBLEM.into(), Integration::MainProblem, sources::MAIN_PROBLEM)
}

/// The name of a member of a family: `floria` at order 0, and `floria-2` at order 2.
fn name(family: &str, order: usize) -> String {
    if order == 0 { family.into() } else { format!("{family}-{order}") }
}

/// The paper's solution inside the chain of the type `T`.
fn closed_form<T: ChainTheory + Send + Sync + 'static>(family: &str, source: &'static str) -> Listing {
    let model = Model::new(name(family, T::ORDER), Arc::new(ChainStarter::<T>(PhantomData)));
    Listing::built_in(model, Solution::ClosedForm(T::TARGET, T::ORDER), source).in_family(family, T::ORDER)
}

fn secular<const ORDER: usize>() -> Listing {
    let family = "secular";
    let model = Model::of_shared::<Secular<ORDER>>(name(family, ORDER));
    Listing::built_in(model, Solution::Secular(ORDER), sources::SECULAR).in_family(family, ORDER)
}

/// An integrated intermediary, bare and at orders 1 and 2.
fn rival(family: &str, intermediary: Intermediary, source: &'static str) -> [Listing; 3] {
    [0, 1, 2].map(|order| {
        let integration = Integration::Intermediary(intermediary, order);
        integrated(name(family, order), integration, source).in_family(family, order)
    })
}

/// A theory that is a numerical integration.
fn integrated(name: String, integration: Integration, source: &'static str) -> Listing {
    Listing::built_in(Model::new(name, Arc::new(integration)), Solution::Integrated(integration), source)
}

/// Starts the theory `T` on the conics that its model is to serve.
struct ChainStarter<T>(PhantomData<T>);

impl<T: ChainTheory + Send + Sync + 'static> Starter for ChainStarter<T> {
    fn start(&self, conics: Conics, body: &Body, state: &State) -> Result<BoxedTheory, Error> {
        T::start_on(conics, body, state).map(BoxedTheory::shareable)
    }

    fn end_state(&self, conics: Conics, body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        T::end_state_on(conics, body, state, t_s)
    }

    fn end_states(&self, conics: Conics, body: &Body, starts: &[(State, f64)]) -> Vec<Result<State, Error>> {
        T::end_states_on(conics, body, starts)
    }
}
