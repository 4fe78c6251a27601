//! The figures and tables as the template takes them: numbered, linked, and with each note said once.

use base64::Engine;
use serde::Serialize;

use crate::report::drawing::{Finished, Picture};
use crate::report::place::Question;
use crate::report::tables::{Table, plain};
use crate::text::printable;

#[derive(Serialize)]
struct Image {
    base64: String,
    width: f64,
    height: f64,
}

impl Image {
    fn new(Picture { svg, size: [width, height] }: &Picture) -> Self {
        Self { base64: base64::engine::general_purpose::STANDARD.encode(svg), width: *width, height: *height }
    }
}

/// A figure or a table.
#[derive(Default, Serialize)]
pub(super) struct Item {
    #[serde(skip)]
    pub question: Question,
    #[serde(skip)]
    pub is_folded: bool,
    /// The stem of its files.
    name: String,
    kind: &'static str,
    number: usize,
    caption: String,
    /// The words of each link, and its file.
    pub links: Vec<(&'static str, String)>,
    image: Option<Image>,
    narrow: Option<Image>,
    rows: Vec<Vec<String>>,
    /// The notes that stand under it, each with its number.
    notes: Vec<(usize, String)>,
    /// The numbers of those that apply to it too, but stand elsewhere.
    see: Vec<usize>,
}

impl Item {
    pub fn of_figure(Finished { figure, picture, narrow }: &Finished) -> Self {
        let formats = [("PDF", "pdf"), ("SVG", "svg"), ("PNG", "png")]
            .map(|(words, end)| (words, format!("{}.{end}", figure.name)));
        // Folded maps stand several abreast, so they take the narrow form on any screen.
        let (image, narrow) = match narrow {
            Some(narrow) if figure.is_folded && figure.question.is_of_sweep() => (narrow, None),
            _ => (picture, narrow.as_ref()),
        };
        Self {
            question: figure.question,
            is_folded: figure.is_folded,
            name: figure.name.clone(),
            kind: "Figure",
            caption: printable(&figure.caption),
            links: formats.into_iter().chain([("data", figure.data_file())]).collect(),
            image: Some(Image::new(image)),
            narrow: narrow.map(Image::new),
            notes: figure.notes.iter().map(|note| (0, printable(note))).collect(),
            ..Self::default()
        }
    }

    pub fn of_table(table: &Table) -> Self {
        Self {
            question: table.question,
            is_folded: table.is_folded,
            name: format!("table-{}", table.name),
            kind: "Table",
            caption: plain::words(&table.caption) + ".",
            links: Vec::from_iter((!table.name.is_empty()).then(|| ("LaTeX", table.file()))),
            rows: plain::cells(table),
            notes: table.notes().into_iter().map(|note| (0, printable(note))).collect(),
            ..Self::default()
        }
    }
}

/// Numbers the `items`, which are in the order of the page, and their notes.
///
/// A note stands under the first item that needs it and is not folded away, or else under the first that needs it.
pub(super) fn number(items: &mut [&mut Item]) {
    let home = |note: &str| {
        let needs = |index: &usize| items[*index].notes.iter().any(|(_, own)| own == note);
        (0..items.len()).filter(needs).min_by_key(|&index| items[index].is_folded)
    };
    let mut notes = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let own = item.notes.iter().filter(|(_, note)| home(note) == Some(index));
        notes.extend(own.map(|(_, note)| (index, note.clone())));
    }
    for index in 0..items.len() {
        items[index].number = items[..=index].iter().filter(|other| other.kind == items[index].kind).count();
        let item = &mut items[index];
        let needed = std::mem::take(&mut item.notes);
        for ((home, note), number) in notes.iter().zip(1..) {
            if *home == index {
                item.notes.push((number, note.clone()));
            } else if needed.iter().any(|(_, own)| own == note) {
                item.see.push(number);
            }
        }
    }
}
