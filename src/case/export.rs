//! Reads `[export]`.

use super::document::Entry;
use super::scenario::Scenario;
use super::span::Span;
use crate::catalogue::Listing;
use crate::frame::Frame;
use crate::sequence::min_max;
use crate::text::Error;

/// The files that a case asks for beside its report.
#[derive(Clone, Debug, Default)]
pub(crate) struct Export {
    pub cells: bool,
    /// The reference or the theories to write as OEMs. Each name can be a file's.
    pub oem: Vec<String>,
}

pub(super) fn read(
    entry: Option<&Entry>,
    has_sweep: bool,
    scenario: &Scenario,
    span: &Span,
    models: &[Listing],
) -> Result<Export, Error> {
    let Some(entry) = entry else { return Ok(Export::default()) };
    let table = entry.table("[export]", &["cells", "oem"])?;
    let cells = match table.get("cells") {
        Some(cells) if cells.boolean()? && !has_sweep => {
            return Err(cells.error("`cells` asks for the cells of a sweep, but the case has no [sweep]"));
        }
        Some(cells) => cells.boolean()?,
        None => false,
    };
    let names: Vec<_> =
        [scenario.reference_name()].into_iter().chain(models.iter().map(|model| model.name())).collect();
    let oem = table.get("oem").map(|list| oem(list, &scenario.frame, span, &names)).transpose()?;
    Ok(Export { cells, oem: oem.unwrap_or_default() })
}

fn oem(list: &Entry, frame: &Frame, span: &Span, names: &[&str]) -> Result<Vec<String>, Error> {
    let mut chosen = Vec::new();
    for item in list.list(0..=1000)? {
        let name = names
            [item.choice(names).map_err(|error| error.hint("a theory must be compared to be exported"))?];
        if name.starts_with('.')
            || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte))
        {
            return Err(
                item.must_be("a name that can be a file’s: ASCII letters, digits, -, _ and inner dots")
            );
        } else if chosen.iter().any(|other| other == name) {
            return Err(item.error(format!("`oem` lists \"{name}\" twice")));
        }
        chosen.push(name.to_owned());
    }
    if !chosen.is_empty() {
        let no_epoch = || {
            list.error("an OEM has dates, but the case has no epoch")
                .hint("give the date of t = 0 as `epoch` under [frame]")
        };
        let (calendar, (first, last)) = (frame.calendar().ok_or_else(no_epoch)?, min_max(&span.times));
        for t_s in [first, last] {
            calendar
                .date_at(t_s)
                .map_err(|cause| list.error(format!("an OEM cannot hold an end of the span: {cause}")))?;
        }
    }
    Ok(chosen)
}
