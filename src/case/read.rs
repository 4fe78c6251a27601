//! Reads the tables of a case, in the order in which they depend on each other.

use std::path::Path;

use super::document::TomlTable;
use super::external::{self, External, Externals};
use super::named_file::Folder;
use super::supplied::Supplied;
use super::{Case, export, figures, scenario, span, study, sweep, syntax};
use crate::catalogue::Listing;
use crate::solver::Model;
use crate::text::{Error, Source, capitalised, excerpt, printable};

#[rustfmt::skip]
pub(super) const KEYS: &[&str] = &[
    "title", "body", "orbit", "frame", "span", "reference",
    "compare", "expect", "sweep", "timing", "external", "export", "figures",
];

impl Case {
    pub(super) fn read(
        source: &Source,
        path: Option<&Path>,
        Supplied { theories, compared, externals: in_memory, contents }: Supplied,
    ) -> Result<Self, Error> {
        let (document, mut warnings) = (syntax::parse(source)?, Vec::new());
        let root = TomlTable::root(source, document.get_ref(), KEYS)?;
        let title = root.get("title").map(|title| title.text()).transpose()?;
        let sweep = root.get("sweep").map(|entry| sweep::read(entry, &mut warnings)).transpose()?;
        let folder = Folder::of_case(path, &contents);
        // The orbit's file needs the span, but a fault of [body] or [orbit] is reported first.
        let span = span::read(&root);
        let given = span.as_ref().ok().map(|(span, _)| span);
        let scenario = scenario::read(&root, folder, sweep.as_ref(), given, &mut warnings)?;
        let ((span, end), sweep) = (span?, sweep.map(|(sweep, _)| sweep));
        let span = span
            .of_orbit(&scenario.nominal.body, &scenario.nominal.state)
            .map_err(|cause| end.clone().saying(cause))?
            .into_owned();
        let (method, tolerance) = study::reference(root.get("reference"))?;
        let timing_repeats = root.get("timing").map(study::timing).transpose()?;

        let refuse = |message| Error::in_file(&source.name, message);
        let defaults: Vec<_> = Model::built_in().iter().chain(&theories).map(Listing::of).collect();
        let taken = external::taken_names(scenario.reference_name(), &defaults).map_err(refuse)?;
        let mut externals = Externals { scenario: &scenario, sweep: sweep.as_ref(), taken, list: Vec::new() };
        externals.read(root.get("external"), folder)?;
        in_memory.into_iter().try_for_each(|states| externals.add(states)).map_err(refuse)?;
        let externals = externals.list;
        for External { name, ephemeris, .. } in &externals {
            warnings.extend(ephemeris.warnings.iter().map(|warning| format!("{name}: {warning}")));
        }

        let models = study::theories(root.get("compare"), &defaults, &compared, &externals, &scenario)?;
        let expectations = study::expectations(root.get("expect"), &models, &externals)?;
        let export = export::read(root.get("export"), sweep.is_some(), &scenario, &span, &models)?;
        // With no title and no file, the case is named after its kind: "Flyby".
        let noun = capitalised(scenario.nominal.kind.noun());
        let stem = path.and_then(Path::file_stem).map(|stem| stem.to_string_lossy().into_owned());
        let path = path.map(Path::to_owned);
        let mut case = Self {
            title: title.map(str::to_owned).or(stem).unwrap_or(noun),
            is_titled: title.is_some(),
            path,
            scenario,
            span,
            method,
            tolerance,
            models,
            externals,
            expectations,
            sweep,
            timing_repeats,
            export,
            figures: figures::Figures::default(),
            warnings,
        };
        if let Some(entry) = root.get("figures") {
            case.figures = figures::read(entry, &case)?;
        }
        case.warnings.extend(guessed_text(title, &case).filter(|_| source.guessed));
        case.check_length(&end).map(|()| case)
    }
}

/// The warning for a file whose code page was guessed, if a text in it depends on that.
fn guessed_text(title: Option<&str>, case: &Case) -> Option<String> {
    let of_file = || case.externals.iter().filter(|external| external.file.is_some());
    let families = of_file().filter_map(|external| Some(&external.family.as_ref()?.0[..]));
    let labels = case.figures.labels.iter().map(|(_, label)| &label[..]);
    let mut texts =
        title.into_iter().chain(of_file().map(|external| &external.name[..])).chain(families).chain(labels);
    let text = excerpt(&printable(texts.find(|text| !text.is_ascii())?), 60);
    Some(format!(
        "the case file is not UTF-8 and was read as Windows-1252: if \"{text}\" looks wrong, save it as UTF-8"
    ))
}
