//! Reads `[compare]`, and adds the theories of `[fit]`.

use super::external::External;
use super::fit::FitTable;
use crate::case::document::{MAX_NAMES, TomlEntry, same_name};
use crate::case::scenario::Scenario;
use crate::catalogue::{self, DEFAULT_COUNT, LISTINGS, Listing};
use crate::text::Error;

/// The theories to compare: those that `[compare]` names, or else the default ones for the kind of orbit and the user's.
///
/// The `defaults` are the six of a flyby, and then the user's. The theories that are `always_compared` and the externals
/// may be listed or not. So may the Main Problem, which comes last if the case has higher zonals.
///
/// A theory that the `fit` lists is compared too. The fitted theories follow all the plain ones.
pub(crate) fn read(
    entry: Option<&TomlEntry>,
    fit: Option<&FitTable>,
    defaults: &[Listing],
    always_compared: &[String],
    externals: &[External],
    scenario: &Scenario,
) -> Result<Vec<Listing>, Error> {
    let main_problem = scenario.is_zonal().then(catalogue::main_problem);
    // These are compared in any case, so it changes nothing to list them.
    let mut implied_names: Vec<_> = main_problem.iter().map(|model| model.name()).collect();
    implied_names.extend(externals.iter().map(|external| external.name.as_str()));

    // A user's theory or external keeps its name when the catalogue gains a theory of that name.
    let taken: Vec<_> =
        defaults.iter().map(|model| model.name()).chain(implied_names.iter().copied()).collect();
    let is_free = |listing: &&Listing| !taken.iter().any(|name| same_name(name, listing.name()));
    let rest_of_catalogue = LISTINGS.iter().filter(is_free);
    let known: Vec<_> = defaults.iter().chain(rest_of_catalogue.clone()).collect();

    let table = match entry {
        Some(entry) => Some(entry.table("[compare]", &["theories"])?),
        None => None,
    };
    let mut chosen = match table.as_ref().and_then(|table| table.get("theories")) {
        Some(list) => read_list(list, &known, &implied_names, always_compared)?,
        None => {
            let (built_in, of_user) = defaults.split_at(DEFAULT_COUNT);
            let kind = scenario.nominal.kind;
            let of_kind = built_in.iter().chain(rest_of_catalogue).filter(|listing| kind.compares(listing));
            of_kind.chain(of_user).collect()
        }
    };

    let mut listed_in_fit = None;
    if let Some(fit) = fit {
        let candidates: Vec<_> = known.iter().copied().chain(&main_problem).collect();
        listed_in_fit = fit.listed(&candidates, externals)?;
    }
    for &model in listed_in_fit.iter().flatten() {
        if !model.is_main_problem() && !is_among(model, &chosen) {
            chosen.push(model);
        }
    }

    let conics = scenario.nominal.parameters.conics;
    let mut models: Vec<_> = chosen.into_iter().map(|listing| listing.clone().on(conics)).collect();
    models.extend(main_problem.clone());
    if let Some(fit) = fit {
        let is_chosen = |model: &Listing| listed_in_fit.as_ref().is_none_or(|listed| is_among(model, listed));
        models.extend(fit.fitted(&models, is_chosen, externals)?);
    }
    Ok(models)
}

/// Whether one of the `others` has the name of this `model`.
fn is_among(model: &Listing, others: &[&Listing]) -> bool {
    others.iter().any(|other| other.name() == model.name())
}

/// The `known` theories that `list` names, and then the other ones that are `always_compared`.
///
/// The list may also hold the `implied_names`, which are passed over.
fn read_list<'a>(
    list: &TomlEntry,
    known: &[&'a Listing],
    implied_names: &[&str],
    always_compared: &[String],
) -> Result<Vec<&'a Listing>, Error> {
    let names: Vec<_> = known.iter().map(|model| model.name()).chain(implied_names.iter().copied()).collect();
    let has_nothing_else = implied_names.is_empty() && always_compared.is_empty();
    let least_length = if has_nothing_else { 1 } else { 0 };

    let mut indices = Vec::new();
    for item in list.list(least_length..=MAX_NAMES)? {
        let index = item.index_among(&names)?;
        if indices.contains(&index) {
            return Err(item.error(format!("`theories` lists \"{}\" twice", names[index])));
        }
        indices.push(index);
    }
    for (index, model) in known.iter().enumerate() {
        if always_compared.iter().any(|name| name == model.name()) && !indices.contains(&index) {
            indices.push(index);
        }
    }
    Ok(indices.into_iter().filter_map(|index| known.get(index).copied()).collect())
}
