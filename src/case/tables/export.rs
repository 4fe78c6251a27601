//! Reads `[export]`.

use crate::case::document::{MAX_NAMES, TomlEntry};
use crate::case::scenario::Scenario;
use crate::case::span::Span;
use crate::case::sweep::Sweep;
use crate::catalogue::Listing;
use crate::frame::Frame;
use crate::sequence::min_max;
use crate::text::Error;

/// The files that a case asks for beside its report.
#[derive(Clone, Debug, Default)]
pub(crate) struct Export {
    /// Whether to write `cells.csv`.
    pub cells: bool,
    /// The reference or the theories to write as OEMs. Each name can be a file's.
    pub oem: Vec<String>,
}

/// What is to be exported from a case that compares these `models`.
pub(crate) fn read(
    entry: Option<&TomlEntry>,
    sweep: Option<&Sweep>,
    scenario: &Scenario,
    span: &Span,
    models: &[Listing],
) -> Result<Export, Error> {
    let mut export = Export::default();
    let Some(entry) = entry else { return Ok(export) };
    let table = entry.table("[export]", &["cells", "oem"])?;

    if let Some(cells) = table.get("cells") {
        export.cells = cells.boolean()?;
        if export.cells && sweep.is_none() {
            return Err(cells.error("`cells` asks for the cells of a sweep, but the case has no [sweep]"));
        }
    }
    if let Some(list) = table.get("oem") {
        let mut names = vec![scenario.reference_name()];
        names.extend(models.iter().map(|model| model.name()));
        export.oem = read_oem_names(list, &names)?;
        if !export.oem.is_empty() {
            check_dates(list, &scenario.frame, span)?;
        }
    }
    Ok(export)
}

/// The ones of these `names` that `list` holds.
fn read_oem_names(list: &TomlEntry, names: &[&str]) -> Result<Vec<String>, Error> {
    let mut chosen = Vec::new();
    for item in list.list(0..=MAX_NAMES)? {
        let name =
            item.choice(names).map_err(|error| error.hint("a theory must be compared to be exported"))?;
        if !can_name_a_file(name) {
            return Err(
                item.must_be("a name that can be a file’s: ASCII letters, digits, -, _ and inner dots")
            );
        }
        if chosen.iter().any(|other| other == name) {
            return Err(item.error(format!("`oem` lists \"{name}\" twice")));
        }
        chosen.push(name.to_owned());
    }
    Ok(chosen)
}

fn can_name_a_file(name: &str) -> bool {
    !name.starts_with('.') && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte))
}

/// Refuses the `list` of OEMs, unless both ends of the `span` have a date.
fn check_dates(list: &TomlEntry, frame: &Frame, span: &Span) -> Result<(), Error> {
    let Some(calendar) = frame.calendar() else {
        return Err(list
            .error("an OEM has dates, but the case has no epoch")
            .hint("give the date of t = 0 as `epoch` under [frame]"));
    };
    let (earliest, latest) = min_max(&span.times);
    for t_s in [earliest, latest] {
        if let Err(cause) = calendar.date_at(t_s) {
            return Err(list.error(format!("an OEM cannot hold an end of the span: {cause}")));
        }
    }
    Ok(())
}
