//! What a report says of the theories and the constants that it used.

use crate::case::{Case, External};
use crate::catalogue::Listing;
use crate::text::{listed, printable};

const SUPPLIED: &str = "supplied by the program that ran this study.";

/// The heading of the column or the panel for one order.
pub(super) fn order_title(order: Option<usize>) -> String {
    order.map_or("No order".into(), |order| format!("Order {order}"))
}

/// A sentence that names the rival intermediaries which are integrated, if the case has any.
pub(super) fn integrated_rivals(case: &Case) -> Option<String> {
    let mut rivals = case.lineup();
    rivals.0.retain(|entrant| entrant.model.is_some_and(Listing::is_integrated_rival));
    let families: Vec<_> = rivals.families().iter().map(|first| case.label(first.family)).collect();
    (!families.is_empty()).then(|| {
        let families = listed(&families);
        format!("Integrated numerically, with that integration’s error in their floors: {families}.")
    })
}

/// The names of the theories that share a source, with that source. The externals come last.
pub(super) fn of_theories(case: &Case) -> Vec<[String; 2]> {
    let mut sources = Vec::<(Vec<String>, &str)>::new();
    let called = |name: &str| match case.label(name) {
        label if label == name => name.to_owned(),
        label => format!("{name} (“{label}”)"),
    };
    for model in &case.models {
        let source = model.source.unwrap_or(SUPPLIED);
        match sources.iter_mut().find(|(_, known)| *known == source) {
            Some((names, _)) => names.push(called(model.name())),
            None => sources.push((vec![called(model.name())], source)),
        }
    }
    let theories = sources.into_iter().map(|(names, source)| [names.join(", "), source.to_owned()]);
    let externals = case.externals.iter().map(|External { name, file, .. }| {
        let from_file = file.as_ref().map(|file| format!("read from the file {}.", file.name));
        [called(name), from_file.unwrap_or(SUPPLIED.into())]
    });
    theories.chain(externals).map(|texts| texts.map(|text| printable(&text))).collect()
}

/// Where the pole comes from, if the case has one.
pub(super) fn of_pole(case: &Case) -> Option<&'static str> {
    case.frame().pole().map(|_| match (case.scenario.pole_deg, case.scenario.centre) {
        (Some(_), _) => "given by the case.",
        (None, Some("earth")) => "the true pole of date (IAU 2006/2000A), by routines derived from the IAU’s SOFA software.",
        (None, _) => "the IAU’s north pole at the epoch, from NAIF’s pck00011.tpc. At Venus and Uranus it is opposite to the spin.",
    })
}

/// Where the body's constants come from.
pub(super) fn of_constants(case: &Case) -> String {
    let Some((name, source)) = case.scenario.preset_source() else { return "given by the case.".into() };
    match &case.scenario.changed_constants(case.sweep.as_ref()).iter().map(|key| key.name).collect::<Vec<_>>()
        [..]
    {
        [] => format!("the preset “{name}”, from {source}."),
        own => format!("the preset “{name}”, from {source}. The case sets its own {}.", listed(own)),
    }
}
