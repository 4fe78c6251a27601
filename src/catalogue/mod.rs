//! Every theory of this crate by name, with its family, its order and its source.
//!
//! A flyby compares the first six by default, and a bound orbit the closed forms that serve a circle too.
//! Any other runs only where `[compare]` names it, so a new entry changes no stored case.
//! No other part knows a theory by its name: each asks its `Listing`.

mod concern;
mod integrated;
mod listing;
mod series;
mod sources;
mod warnings;

use std::sync::LazyLock;

pub(crate) use concern::{Concern, LARGE_PARAMETER, RoughConic, SeriesInUse};
pub(crate) use integrated::{Integrated, Settings};
pub(crate) use listing::{Integration, Listing, Solution};
pub use series::{NoSeries, Series};
pub use warnings::Warnings;

use crate::orbit::Intermediary::{self, Aksnes, Cid, Deprit, Kepler, Sterne};
use crate::orbit::conic::Conics;
use crate::reference::IntegrationJob;
use crate::solver::{self, AnyConic, Floria, Model, Secular, Theory, TransformedKepler, Variation};
use crate::text::{excerpt, printable};

/// How many entries, from the first on, make up [`Model::built_in`].
pub(crate) const DEFAULT_COUNT: usize = 6;

// What the files call the references: J2 alone, a body's whole field, and Deprit's intermediary.
pub(crate) const MAIN_PROBLEM: &str = "main-problem";
pub(crate) const ZONAL_PROBLEM: &str = "zonal-problem";
pub(crate) const DEPRIT: &str = "deprit";

pub(crate) static LISTINGS: LazyLock<Vec<Listing>> = LazyLock::new(|| {
    let mut listings = vec![
        closed_form::<solver::Kepler>("kepler", Kepler, 0, sources::KEPLER),
        closed_form::<Floria<0>>("floria", Deprit, 0, sources::FLORIA),
        closed_form::<Floria<1>>("floria", Deprit, 1, sources::FLORIA),
        closed_form::<Floria<2>>("floria", Deprit, 2, sources::FLORIA),
        closed_form::<Floria<3>>("floria", Deprit, 3, sources::FLORIA),
        closed_form::<Floria<4>>("floria", Deprit, 4, sources::FLORIA),
        closed_form::<TransformedKepler<1>>("kepler", Kepler, 1, sources::KEPLER),
        closed_form::<TransformedKepler<2>>("kepler", Kepler, 2, sources::KEPLER),
        closed_form::<TransformedKepler<3>>("kepler", Kepler, 3, sources::KEPLER),
        closed_form::<TransformedKepler<4>>("kepler", Kepler, 4, sources::KEPLER),
    ];
    listings.extend(rival("cid", Cid, sources::CID));
    listings.extend(rival("sterne", Sterne, sources::STERNE));
    listings.extend(rival("aksnes", Aksnes, sources::AKSNES));
    // Vinti's potential has all of J2's first order without a transform, so it competes at order 1.
    listings.push(integrated("vinti", Integration::Vinti, sources::VINTI).in_family("vinti", 1));
    listings.extend([secular::<1>(), secular::<2>(), secular::<3>(), secular::<4>()]);
    listings.push(of_one_form(
        Model::of_shared::<Variation>("variation"),
        Solution::SemiAnalytic,
        sources::VARIATION,
    ));
    // A new theory goes last: the colours of the families follow this order.
    listings.into_iter().zip(0..).map(|(listing, place)| Listing { place: Some(place), ..listing }).collect()
});

/// The intermediaries and their transforms, in the forms that refuse a bound orbit. [`on_any_conic`] has every theory that a case can name.
///
/// `cid`, `sterne`, `aksnes` and `vinti` are numerical integrations. Started from here they take Dop853 at its
/// tightest tolerance, and each call for states integrates again, so ask for all times at once.
///
/// ```
/// use oblate::{Body, Model, State};
///
/// let earth = Body::preset("earth").expect("a preset");
/// let start = State::new([50_058.2, 290_870.5, 122_727.0], [-1.026_07, -6.505_60, -2.457_23]);
/// let end = |name| Model::named(name).expect("in the catalogue").end_state(&earth, &start, 86_400.0);
/// assert!((end("cid-2")?.position_km - end("kepler-4")?.position_km).norm() < 1e-4);
/// # Ok::<(), oblate::solver::Error>(())
/// ```
pub fn all() -> Vec<Model> {
    LISTINGS
        .iter()
        .filter(|listing| listing.any_conic.is_some())
        .map(|listing| listing.model.clone())
        .collect()
}

/// Every theory that a case can name. Here those of [`all`] serve bound orbits too, as `variation` does.
/// The `secular` family serves only bound orbits.
pub fn on_any_conic() -> Vec<Model> {
    LISTINGS.iter().map(|listing| listing.clone().on(Conics::All).model).collect()
}

/// The paper's solution, which every case checks against the integrated intermediary.
pub(crate) fn paper() -> &'static Listing {
    &LISTINGS[1]
}

/// The theory that every case with a higher zonal scores. In any other it is the reference.
pub(crate) fn main_problem() -> Listing {
    integrated(MAIN_PROBLEM, Integration::MainProblem, sources::MAIN_PROBLEM)
}

/// As `floria` at order 0, and `floria-2` at order 2.
fn name(family: &str, order: usize) -> String {
    if order == 0 { family.into() } else { format!("{family}-{order}") }
}

fn closed_form<T: Theory + Send + Sync + 'static>(
    family: &str,
    target: Intermediary,
    order: usize,
    source: &'static str,
) -> Listing
where
    AnyConic<T>: Theory,
{
    let model = Model::of_shared::<T>(name(family, order)).in_family(family, order);
    let any_conic = Some(Model::of_shared::<AnyConic<T>>(model.name()));
    Listing {
        model,
        any_conic,
        solution: Solution::ClosedForm(target, order),
        source: Some(source),
        place: None,
    }
}

fn secular<const ORDER: usize>() -> Listing {
    let model = Model::of_shared::<Secular<ORDER>>(name("secular", ORDER)).in_family("secular", ORDER);
    of_one_form(model, Solution::Secular(ORDER), sources::SECULAR)
}

/// A theory that has no separate form for hyperbolas.
fn of_one_form(model: Model, solution: Solution, source: &'static str) -> Listing {
    Listing { model, any_conic: None, solution, source: Some(source), place: None }
}

/// An integrated intermediary, bare and at orders 1 and 2.
fn rival(family: &str, intermediary: Intermediary, source: &'static str) -> [Listing; 3] {
    [0, 1, 2].map(|order| {
        integrated(&name(family, order), Integration::Intermediary(intermediary, order), source)
            .in_family(family, order)
    })
}

fn integrated(name: &str, integration: Integration, source: &'static str) -> Listing {
    let on = |conics| {
        Model::from_shared_fn(name, move |body, state| {
            Integrated::over(
                integration,
                Settings { conics, ..Settings::FINEST },
                IntegrationJob::new(body, state, &[], &()),
            )
        })
    };
    let (model, any_conic) = (on(Conics::Hyperbolas), Some(on(Conics::All)));
    Listing {
        model,
        any_conic,
        solution: Solution::Integrated(integration),
        source: Some(source),
        place: None,
    }
}

impl Listing {
    /// The listing of a `model` that a program gives. A copy of a built-in model keeps that model's solution and source.
    pub fn of(model: &Model) -> Self {
        let known = Self::find(model);
        let other = Self {
            model: model.clone(),
            any_conic: None,
            solution: Solution::Other,
            source: None,
            place: None,
        };
        known.map_or(other, |known| Self { model: model.clone(), ..known.clone() })
    }

    /// The entry of the catalogue that the `model` is a copy of.
    fn find(model: &Model) -> Option<&'static Self> {
        let is_it = |listing: &&Self| {
            listing.any_conic.iter().chain([&listing.model]).any(|own| own.is_copy_of(model))
        };
        LISTINGS.iter().find(is_it)
    }

    fn in_family(self, family: &str, order: usize) -> Self {
        Self { model: self.model.in_family(family, order), ..self }
    }
}

/// A name that no theory of this crate has.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("no theory is called \"{}\": {}", printable(&excerpt(.0, 60)), instead_of(.0))]
pub struct UnknownTheory(String);

fn instead_of(typed: &str) -> String {
    let names: Vec<_> = LISTINGS.iter().map(|listing| listing.name()).collect();
    called_here(typed, &names).unwrap_or_else(|| format!("the theories are {}", names.join(", ")))
}

/// A hint, if one of the `known` theories is `typed` with the name of its intermediary.
pub(crate) fn called_here(typed: &str, known: &[&str]) -> Option<String> {
    let name = paper().name().to_owned() + typed.trim().to_lowercase().strip_prefix(DEPRIT)?;
    known
        .contains(&&name[..])
        .then(|| format!("Deprit's intermediary is called `{name}` here, after Floría's solution of it"))
}

impl Model {
    /// The theory of the [catalogue](on_any_conic) that has this name, in any letter case.
    ///
    /// # Errors
    /// If there is none. The message lists the names.
    pub fn named(name: &str) -> Result<Self, UnknownTheory> {
        let listing = LISTINGS.iter().find(|listing| listing.name().eq_ignore_ascii_case(name.trim()));
        listing.map(|listing| listing.model.clone()).ok_or_else(|| UnknownTheory(name.to_owned()))
    }

    /// The same theory for bound orbits too, if it is one of the [catalogue](all). Any other is returned as it is.
    ///
    /// ```
    /// use oblate::{Body, Model, State};
    ///
    /// let earth = Body::preset("earth").expect("a preset");
    /// let low = State::new([7000.0, 0.0, 0.0], [0.0, 5.3, 5.4]);
    /// let model = Model::named("floria-1")?;
    /// assert!(model.end_state(&earth, &low, 86_400.0).is_err());
    /// assert!(model.on_any_conic().end_state(&earth, &low, 86_400.0).is_ok());
    /// # Ok::<(), oblate::catalogue::UnknownTheory>(())
    /// ```
    #[must_use]
    pub fn on_any_conic(&self) -> Self {
        Listing::of(self).on(Conics::All).model
    }

    /// Whether it is one of the catalogue's numerical integrations, which take far more time and memory than a closed form.
    pub fn is_integrated(&self) -> bool {
        Listing::find(self).is_some_and(|listing| listing.integration().is_some())
    }

    /// The theories that a flyby compares by default, from the least accurate to the most: `kepler`,
    /// `floria` and `floria-1` to `floria-4`. [`catalogue::on_any_conic`](on_any_conic) has every theory of this crate.
    pub fn built_in() -> Vec<Self> {
        all().into_iter().take(DEFAULT_COUNT).collect()
    }
}
