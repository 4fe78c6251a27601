//! Reads what is to be measured: `[reference]`, `[compare]`, `[expect]` and `[timing]`.

use super::document::{Entry, same};
use super::external::External;
use super::scenario::Scenario;
use crate::catalogue::{self, DEFAULT_COUNT, LISTINGS, Listing};
use crate::reference::{Method, TOLERANCES};
use crate::text::Error;

/// A statistic of a theory's errors that `[expect]` can bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Statistic {
    Max,
    Final,
    Rms,
    Velocity,
}

impl Statistic {
    pub const ALL: [Self; 4] = [Self::Max, Self::Final, Self::Rms, Self::Velocity];

    pub fn key(self) -> &'static str {
        match self {
            Self::Max => "max_position_error_m",
            Self::Final => "final_position_error_m",
            Self::Rms => "rms_position_error_m",
            Self::Velocity => "max_velocity_error_m_s",
        }
    }
}

/// One bound of `[expect]`.
#[derive(Clone, Debug)]
pub(crate) struct Expectation {
    pub theory: String,
    pub statistic: Statistic,
    pub limit: f64,
}

/// The method for the reference, and the tolerance of every Dop853 integration.
pub(super) fn reference(entry: Option<&Entry>) -> Result<(Method, f64), Error> {
    let (mut taylor, mut tolerance) = (false, *TOLERANCES.start());
    if let Some(entry) = entry {
        let table = entry.table("[reference]", &["method", "tolerance"])?;
        taylor =
            table.get("method").map(|method| method.choice(&["dop853", "taylor"])).transpose()? == Some(1);
        tolerance = table.number_or("tolerance", TOLERANCES, tolerance).map_err(|error| {
            error.hint(
                "this is Dop853's tolerance; `method = \"taylor\"` is far more accurate, and needs none",
            )
        })?;
    }
    Ok((if taylor { Method::Taylor } else { Method::Dop853 { tolerance } }, tolerance))
}

/// The theories to compare: those that `[compare]` names, or else the default ones for its kind of orbit and the user's own.
///
/// The `defaults` are the six of a flyby, and then the user's own. Those that must be `compared` and the externals may be listed or not,
/// and so may the Main Problem, which comes last if the case has higher zonals.
pub(super) fn theories(
    entry: Option<&Entry>,
    defaults: &[Listing],
    compared: &[String],
    externals: &[External],
    scenario: &Scenario,
) -> Result<Vec<Listing>, Error> {
    let main_problem = scenario.is_zonal().then(catalogue::main_problem);
    let on_conics = |listing: &Listing| listing.clone().on(scenario.nominal.parameters.conics);
    let others =
        || main_problem.iter().map(|model| model.name()).chain(externals.iter().map(|own| &own.name[..]));
    // A user's theory or external keeps its name when the catalogue gains a theory of that name.
    let is_free = |model: &&Listing| {
        !defaults.iter().map(|model| model.name()).chain(others()).any(|name| same(name, model.name()))
    };
    let table = entry.map(|entry| entry.table("[compare]", &["theories"])).transpose()?;
    let Some(list) = table.as_ref().and_then(|table| table.get("theories")) else {
        let (built_in, own) = defaults.split_at(DEFAULT_COUNT);
        let ours = built_in.iter().chain(LISTINGS.iter().filter(is_free));
        let ours = ours.filter(|listing| scenario.nominal.kind.compares(listing));
        return Ok(ours.chain(own).map(on_conics).chain(main_problem.clone()).collect());
    };
    let known: Vec<_> = defaults.iter().chain(LISTINGS.iter().filter(is_free)).collect();
    let names: Vec<_> = known.iter().map(|model| model.name()).chain(others()).collect();
    let mut chosen = Vec::new();
    for item in list.list(usize::from(others().next().is_none() && compared.is_empty())..=1000)? {
        let index = item.choice(&names)?;
        if chosen.contains(&index) {
            return Err(item.error(format!("`theories` lists \"{}\" twice", names[index])));
        }
        chosen.push(index);
    }
    let unlisted =
        |index: &usize| compared.iter().any(|name| name == names[*index]) && !chosen.contains(index);
    chosen.extend((0..known.len()).filter(unlisted).collect::<Vec<_>>());
    Ok(chosen
        .into_iter()
        .filter_map(|index| known.get(index).copied().map(on_conics))
        .chain(main_problem)
        .collect())
}

pub(super) fn expectations<'a>(
    entry: Option<&Entry<'a>>,
    models: &'a [Listing],
    externals: &'a [External],
) -> Result<Vec<Expectation>, Error> {
    let Some(entry) = entry else { return Ok(Vec::new()) };
    let of_externals = externals.iter().map(|external| &external.name[..]);
    let names: Vec<_> = models.iter().map(|model| model.name()).chain(of_externals).collect();
    let keys = Statistic::ALL.map(Statistic::key);
    let mut expectations = Vec::new();
    for theory in entry.table("[expect], which takes the compared theories", &names)?.entries {
        let (name, table) = (theory.key, theory.table(&format!("the bounds of {}", theory.key), &keys)?);
        if table.entries.is_empty() {
            return Err(table.error(format!("`{name}` has no bound: give one of {}", keys.join(", "))));
        }
        let lacks_velocity = externals.iter().any(|own| own.name == name && !own.ephemeris.has_velocity);
        for statistic in Statistic::ALL {
            let Some(limit) = table.get(statistic.key()) else { continue };
            if statistic == Statistic::Velocity && lacks_velocity {
                let cause = format!("the ephemeris of {name} has no velocities");
                return Err(limit.error(format!("`{}` cannot be checked: {cause}", limit.key)));
            }
            expectations.push(Expectation {
                theory: name.to_owned(),
                statistic,
                limit: limit.number(1e-30..=1e30)?,
            });
        }
    }
    Ok(expectations)
}

/// How many times each timing is repeated.
pub(super) fn timing(entry: &Entry) -> Result<usize, Error> {
    entry.table("[timing]", &["repeats"])?.get("repeats").map_or(Ok(9), |repeats| repeats.count(1, 101))
}
