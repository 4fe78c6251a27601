//! Reads the tables of a case, in the order in which they depend on each other.

use std::path::Path;

use super::Case;
use super::document::named_file::{Folder, MemoryFiles};
use super::document::{TomlEntry, TomlTable, syntax};
use super::scenario::Scenario;
use super::scenario::read::read_scenario;
use super::span::{self, SpanTable};
use super::sweep::Sweep;
use super::sweep::read::read_sweep;
use super::tables::external::{External, ExternalReader};
use super::tables::external_states::ExternalStates;
use super::tables::figures::{self, Figures};
use super::tables::fit::FitTable;
use super::tables::{compare, expect, export, settings};
use crate::catalogue::{DEFAULT_COUNT, LISTINGS, Listing};
use crate::solver::Model;
use crate::text::{Error, Source, capitalised, excerpt, printable};

/// The title and the tables that a case can have.
#[rustfmt::skip]
pub(super) const ROOT_KEYS: &[&str] = &[
    "title", "body", "orbit", "frame", "span", "reference",
    "compare", "fit", "expect", "sweep", "timing", "external", "export", "figures",
];

/// What a program adds to the text of a case.
#[derive(Clone, Debug, Default)]
pub(super) struct Additions {
    /// The user's theories.
    pub theories: Vec<Model>,
    /// The names of the user's theories that are compared even if `[compare]` does not list them.
    pub always_compared: Vec<String>,
    pub externals: Vec<ExternalStates>,
    pub files: MemoryFiles,
}

impl Additions {
    /// The user's `theories`, and nothing else.
    pub fn of_theories(theories: &[Model]) -> Self {
        Self { theories: theories.to_vec(), ..Self::default() }
    }
}

impl Case {
    /// Reads the case in `source`. The files that it names are sought beside `path`.
    pub(super) fn read(source: &Source, path: Option<&Path>, additions: Additions) -> Result<Self, Error> {
        let document = syntax::parse(source)?;
        let root = TomlTable::root(source, document.get_ref(), ROOT_KEYS)?;
        let folder = Folder::of_case(path, &additions.files);
        let mut warnings = Vec::new();

        let title = root.optional("title", TomlEntry::text)?;
        let sweep_table = root.optional("sweep", |entry| read_sweep(entry, &mut warnings))?;

        // The orbit's file needs the span, but a fault of [body] or [orbit] is reported first.
        let span_table = span::read(&root);
        let valid_span = span_table.as_ref().ok().map(|table| &table.span);
        let scenario = read_scenario(&root, folder, sweep_table.as_ref(), valid_span, &mut warnings)?;
        let sweep = sweep_table.map(|table| table.sweep);
        let SpanTable { span, end_place } = span_table?;
        let span = span
            .of_orbit(&scenario.nominal.body, &scenario.nominal.state)
            .map_err(|cause| end_place.saying(cause))?
            .into_owned();

        let reference = settings::read_reference(root.get("reference"))?;
        let timing_repeats = root.optional("timing", settings::read_timing_repeats)?;

        let mut defaults = LISTINGS[..DEFAULT_COUNT].to_vec();
        defaults.extend(additions.theories.iter().map(Listing::of));
        let externals =
            read_externals(source, &root, folder, &scenario, sweep.as_ref(), &defaults, additions.externals)?;
        for External { name, ephemeris, .. } in &externals {
            warnings.extend(ephemeris.warnings.iter().map(|warning| format!("{name}: {warning}")));
        }

        let fit = root.optional("fit", FitTable::new)?;
        let models = compare::read(
            root.get("compare"),
            fit.as_ref(),
            &defaults,
            &additions.always_compared,
            &externals,
            &scenario,
        )?;
        let fit_window = match &fit {
            Some(table) => Some(table.window(&span, scenario.nominal.period_s())?),
            None => None,
        };
        let expectations = expect::read(root.get("expect"), &models, &externals)?;
        let export = export::read(root.get("export"), sweep.as_ref(), &scenario, &span, &models)?;

        let mut case = Self {
            title: title.map_or_else(|| default_title(path, &scenario), str::to_owned),
            is_titled: title.is_some(),
            path: path.map(Path::to_owned),
            scenario,
            span,
            method: reference.method,
            tolerance: reference.tolerance,
            models,
            fit_window,
            externals,
            expectations,
            sweep,
            timing_repeats,
            export,
            figures: Figures::default(),
            warnings,
        };
        // Which figures exist depends on all the rest.
        if let Some(entry) = root.get("figures") {
            case.figures = figures::read(entry, &case)?;
        }
        if source.is_code_page_guessed {
            case.warnings.extend(code_page_warning(title, &case));
        }
        case.check_arc_length(&end_place)?;
        Ok(case)
    }
}

/// The externals of `[[external]]`, and then the ones `in_memory`. None may have the name of one of the `theories`.
fn read_externals(
    source: &Source,
    root: &TomlTable,
    folder: Folder,
    scenario: &Scenario,
    sweep: Option<&Sweep>,
    theories: &[Listing],
    in_memory: Vec<ExternalStates>,
) -> Result<Vec<External>, Error> {
    let refuse = |message| Error::in_file(&source.name, message);
    let mut reader = ExternalReader::new(scenario, sweep, theories).map_err(refuse)?;
    if let Some(entry) = root.get("external") {
        reader.read_tables(entry, folder)?;
    }
    for states in in_memory {
        reader.add_states(states).map_err(refuse)?;
    }
    Ok(reader.externals)
}

/// The stem of the file's name. With no file, the case is named after its kind: "Flyby".
fn default_title(path: Option<&Path>, scenario: &Scenario) -> String {
    match path.and_then(Path::file_stem) {
        Some(stem) => stem.to_string_lossy().into_owned(),
        None => capitalised(scenario.nominal.kind.noun()),
    }
}

/// The warning for a file whose code page was guessed, if a text in it depends on that.
fn code_page_warning(title: Option<&str>, case: &Case) -> Option<String> {
    let from_files = || case.externals.iter().filter(|external| external.file.is_some());
    let names = from_files().map(|external| external.name.as_str());
    let families = from_files().flat_map(|external| &external.family).map(|(family, _)| family.as_str());
    let labels = case.figures.labels.iter().map(|label| label.text.as_str());

    let mut texts = title.into_iter().chain(names).chain(families).chain(labels);
    let doubtful = texts.find(|text| !text.is_ascii())?;
    let text = excerpt(&printable(doubtful), 60);
    Some(format!(
        "the case file is not UTF-8 and was read as Windows-1252: if \"{text}\" looks wrong, save it as UTF-8"
    ))
}
