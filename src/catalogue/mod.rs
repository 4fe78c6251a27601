//! Every theory of this crate by name, with its family, its order and its source.
//!
//! A case compares the first six by default. Any other runs only where `[compare]` names it, so a
//! new entry changes no stored case.

mod integrated;
mod sources;

pub(crate) use integrated::{Integrated, Settings};

use crate::orbit::Intermediary;
use crate::solver::{self, Floria, Integration, Model, TransformedKepler};

/// How many entries, from the first on, make up [`Model::built_in`].
pub(crate) const DEFAULT_COUNT: usize = 6;

/// Every theory that a case can name.
///
/// `cid`, `sterne`, `aksnes` and `vinti` are numerical integrations. Started from here they take Dop853 at its
/// tightest tolerance, and each call for states integrates again, so ask for all times at once.
///
/// ```
/// use oblate::orbit::{Body, State};
///
/// let earth = Body::preset("earth").expect("a preset");
/// let start = State::new([50_058.2, 290_870.5, 122_727.0], [-1.026_07, -6.505_60, -2.457_23]);
/// let end = |name: &str| {
///     let model = oblate::catalogue::all().into_iter().find(|model| model.name() == name);
///     model.expect("in the catalogue").start(&earth, &start)?.state_at(86_400.0)
/// };
/// assert!((end("cid-2")?.position_km - end("kepler-4")?.position_km).norm() < 1e-4);
/// # Ok::<(), oblate::solver::Error>(())
/// ```
pub fn all() -> Vec<Model> {
    let mut models = vec![
        Model::of::<solver::Kepler>("kepler").in_family("kepler", 0).citing(sources::KEPLER),
        floria::<0>(),
        floria::<1>(),
        floria::<2>(),
        floria::<3>(),
        floria::<4>(),
        kepler::<1>(),
        kepler::<2>(),
        kepler::<3>(),
        kepler::<4>(),
    ];
    models.extend(rival("cid", Intermediary::Cid, sources::CID));
    models.extend(rival("sterne", Intermediary::Sterne, sources::STERNE));
    models.extend(rival("aksnes", Intermediary::Aksnes, sources::AKSNES));
    // Vinti's potential has all of J2's first order without a transform, so it competes at order 1.
    models.push(integrated("vinti", Integration::Vinti).in_family("vinti", 1).citing(sources::VINTI));
    // A new theory goes last: the colours of the families follow this order.
    for (place, model) in models.iter_mut().enumerate() {
        model.place = Some(place);
    }
    models
}

/// As `floria` at order 0, and `floria-2` at order 2.
fn name(family: &str, order: usize) -> String {
    if order == 0 { family.into() } else { format!("{family}-{order}") }
}

fn floria<const ORDER: usize>() -> Model {
    let mut model = Model::of::<Floria<ORDER>>(name("floria", ORDER)).in_family("floria", ORDER);
    model.transform = Some((Intermediary::Deprit, ORDER));
    model.citing(sources::FLORIA)
}

fn kepler<const ORDER: usize>() -> Model {
    let mut model = Model::of::<TransformedKepler<ORDER>>(name("kepler", ORDER)).in_family("kepler", ORDER);
    model.transform = Some((Intermediary::Kepler, ORDER));
    model.citing(sources::KEPLER)
}

/// An integrated intermediary, bare and at orders 1 and 2.
fn rival(family: &str, intermediary: Intermediary, source: &'static str) -> [Model; 3] {
    [0, 1, 2].map(|order| {
        let integration = Integration::Intermediary(intermediary, order);
        integrated(&name(family, order), integration).in_family(family, order).citing(source)
    })
}

fn integrated(name: &str, integration: Integration) -> Model {
    let mut model = Model::from_fn(name, move |body, state| {
        Integrated::over(integration, Settings::FINEST, body, state, &[])
    });
    model.integration = Some(integration);
    model
}

/// `main-problem`, which every case with a higher zonal scores. In any other it is the reference.
pub(crate) fn main_problem() -> Model {
    integrated("main-problem", Integration::MainProblem).citing(sources::MAIN_PROBLEM)
}

impl Model {
    /// The theories that a case compares by default, from the least accurate to the most: `kepler`,
    /// `floria` and `floria-1` to `floria-4`. [`catalogue::all`](all) has every theory of this crate.
    pub fn built_in() -> Vec<Self> {
        all().into_iter().take(DEFAULT_COUNT).collect()
    }

    fn citing(mut self, source: &'static str) -> Self {
        self.source = Some(source);
        self
    }
}
