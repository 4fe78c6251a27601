//! Finds the theories of the catalogue: all of them, one by its name, or the one that a model is a copy of.

use super::listing::{Listing, Solution, Start};
use super::theories::{DEPRIT, LISTINGS, paper};
use crate::solver::Model;
use crate::text::{excerpt, printable};

/// Every theory that a case can name. Each serves flybys and bound orbits, except that the `secular` family, `brouwer` and `torus` serve only bound ones.
///
/// `cid`, `sterne`, `aksnes` and `vinti` are numerical integrations. Started from here they take Dop853 at its
/// tightest tolerance, and each call for states integrates again, so ask for all times at once.
///
/// ```
/// let models = oblate::catalogue::models();
/// let second_order: Vec<_> = models.iter().filter(|model| model.order() == Some(2)).map(|model| model.name()).collect();
/// assert_eq!(second_order, ["floria-2", "kepler-2", "cid-2", "sterne-2", "aksnes-2", "secular-2"]);
/// ```
pub fn models() -> Vec<Model> {
    LISTINGS.iter().map(|listing| listing.model.clone()).collect()
}

impl Model {
    /// The theory of the [catalogue](models) that has this name, in any letter case. It serves every orbit that the theory can.
    ///
    /// ```
    /// use oblate::{Body, Model, State};
    ///
    /// let earth = Body::preset("earth").expect("a preset");
    /// let flyby = State::new([50_058.2, 290_870.5, 122_727.0], [-1.026_07, -6.505_60, -2.457_23]);
    /// let low_orbit = State::new([7000.0, 0.0, 0.0], [0.0, 5.3, 5.4]);
    /// for start in [flyby, low_orbit] {
    ///     let end = Model::named("floria-1")?.end_state(&earth, &start, 3600.0)?;
    ///     let better = Model::named("variation")?.end_state(&earth, &start, 3600.0)?;
    ///     assert!((end.position_km - better.position_km).norm() < 0.2);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there is none. The message lists the names.
    pub fn named(name: &str) -> Result<Self, UnknownTheory> {
        match LISTINGS.iter().find(|listing| listing.name().eq_ignore_ascii_case(name.trim())) {
            Some(listing) => Ok(listing.model.clone()),
            None => Err(UnknownTheory(name.to_owned())),
        }
    }

    /// Whether the theory is one of the catalogue's numerical integrations, which take far more time and memory than a closed form.
    pub fn is_integrated(&self) -> bool {
        Listing::find(self).is_some_and(|listing| listing.integration().is_some())
    }
}

impl Listing {
    /// The listing of a `model` that a program gives. A copy of a built-in model keeps that model's solution and source.
    pub fn of(model: &Model) -> Self {
        let model = model.clone();
        match Self::find(&model) {
            Some(built_in) => Self { model, ..built_in.clone() },
            None => Self {
                model,
                solution: Solution::Other,
                source: None,
                place: None,
                started: Start::Osculating,
            },
        }
    }

    /// The entry of the catalogue that the `model` is a copy of.
    pub(super) fn find(model: &Model) -> Option<&'static Self> {
        LISTINGS.iter().find(|listing| listing.model.is_copy_of(model))
    }
}

/// A name that no theory of this crate has.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("no theory is called \"{}\": {}", printable(&excerpt(.0, 60)), hint_for_unknown(.0))]
pub struct UnknownTheory(String);

/// What to type in place of an unknown name.
fn hint_for_unknown(typed: &str) -> String {
    let names: Vec<_> = LISTINGS.iter().map(|listing| listing.name()).collect();
    called_here(typed, &names).unwrap_or_else(|| format!("the theories are {}", names.join(", ")))
}

/// A hint for someone who has `typed` the name of Deprit, such as `deprit-1`, for one of the `known` theories.
pub(crate) fn called_here(typed: &str, known: &[&str]) -> Option<String> {
    let typed = typed.trim().to_lowercase();
    let order_suffix = typed.strip_prefix(DEPRIT)?;
    let name = format!("{}{order_suffix}", paper().name());
    if !known.contains(&name.as_str()) {
        return None;
    }
    Some(format!("Deprit's intermediary is called `{name}` here, after Floría's solution of it"))
}
