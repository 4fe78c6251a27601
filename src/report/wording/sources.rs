//! Where the theories and the constants of a study come from.

use serde::Serialize;

use crate::case::{Case, External};
use crate::gravity::ModelCitation;
use crate::text::{first_few, listed, printable, rounded};

/// The source of a theory or an external that has no other.
const FROM_PROGRAM: &str = "supplied by the program that ran this study.";

/// A sentence names no more constants than this, which are all of them up to degree 12.
const MOST_CONSTANTS: usize = 13;

/// A source, with the theories that come from it.
#[derive(Serialize)]
pub(in crate::report) struct Citation {
    /// Separated by commas.
    names: String,
    source: String,
}

impl Citation {
    fn new(names: &str, source: &str) -> Self {
        Self { names: printable(names), source: printable(source) }
    }
}

/// A citation for each source of the case's theories, and then one for each external.
pub(in crate::report) fn theory_citations(case: &Case) -> Vec<Citation> {
    let mut names_by_source = Vec::<(&str, Vec<String>)>::new();
    for model in case.plain_models() {
        let source = model.source.unwrap_or(FROM_PROGRAM);
        let name = name_with_label(case, model.name());
        match names_by_source.iter_mut().find(|(known, _)| *known == source) {
            Some((_, names)) => names.push(name),
            None => names_by_source.push((source, vec![name])),
        }
    }

    let mut citations: Vec<_> =
        names_by_source.iter().map(|(source, names)| Citation::new(&names.join(", "), source)).collect();
    for External { name, file, .. } in &case.externals {
        let source = match file {
            Some(file) => format!("read from the file {}.", file.name),
            None => FROM_PROGRAM.into(),
        };
        citations.push(Citation::new(&name_with_label(case, name), &source));
    }
    citations
}

/// A theory's `name`, and its label if the case gives it one.
fn name_with_label(case: &Case, name: &str) -> String {
    let label = case.label(name);
    if label == name { name.to_owned() } else { format!("{name} (“{label}”)") }
}

/// Where the pole comes from, if the case has one.
pub(in crate::report) fn pole_source(case: &Case) -> Option<&'static str> {
    case.frame().pole()?;
    Some(if case.scenario.pole_deg.is_some() {
        "given by the case."
    } else if case.scenario.centre == Some("earth") {
        "the true pole of date (IAU 2006/2000A), by routines derived from the IAU’s SOFA software."
    } else {
        "the IAU’s north pole at the epoch, from NAIF’s pck00011.tpc. At Venus and Uranus it is opposite to the spin."
    })
}

/// Where the body's constants come from.
pub(in crate::report) fn constants_source(case: &Case) -> String {
    let sweep = case.sweep.as_ref();
    let published = match (case.scenario.model_citation(sweep), case.scenario.preset_source()) {
        (Some(citation), _) => format!("{}.", gravity_model(&citation)),
        (None, Some((name, source))) => format!("the preset “{name}”, from {source}."),
        (None, None) => return "given by the case.".into(),
    };

    let changed: Vec<_> =
        case.scenario.changed_constants(sweep).iter().map(|key| key.name.to_owned()).collect();
    if changed.is_empty() {
        return published;
    }
    format!("{published} The case sets its own {}.", listed(&first_few(changed, MOST_CONSTANTS)))
}

/// Cites a gravity model with its tide system, and says what is left out of it. The words have no last full stop.
pub(super) fn gravity_model(citation: &ModelCitation) -> String {
    let ModelCitation { file, format, name, tide_system, degree, tesseral_ratio } = citation;
    let model = name.as_ref().map_or("the model".into(), |name| format!("the model {name}"));
    let tides = tide_system
        .as_ref()
        .map_or("which states no tide system".into(), |system| format!("whose tide system is {system}"));
    let tesserals = match tesseral_ratio {
        0.0 => "It has no tesseral terms up to the degree that is taken".into(),
        _ => format!(
            "Its tesseral terms are left out: up to the degree that is taken, their size is {} of the zonals’",
            rounded(*tesseral_ratio, 2)
        ),
    };
    format!("{model} of degree {degree}, from the {format} file {}, {tides}. {tesserals}", printable(file))
}
