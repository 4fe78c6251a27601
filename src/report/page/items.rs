//! The figures and tables as `items.html` takes them: numbered, linked, and with each note said once.

use base64::Engine;
use serde::Serialize;

use crate::report::Topic;
use crate::report::figures::{Picture, RenderedFigure};
use crate::report::tables::{Table, plain};
use crate::report::wording::without_math_marks;
use crate::text::printable;

/// An SVG that stands in the page itself, with its size in pixels.
#[derive(Serialize)]
struct EmbeddedImage {
    base64: String,
    width: f64,
    height: f64,
}

impl EmbeddedImage {
    fn new(picture: &Picture) -> Self {
        let base64 = base64::engine::general_purpose::STANDARD.encode(&picture.svg);
        Self { base64, width: picture.width, height: picture.height }
    }
}

/// A link from a caption to a file of the report.
#[derive(Serialize)]
pub(super) struct FileLink {
    text: &'static str,
    file: String,
}

/// A note with its number, which counts through the whole page.
#[derive(Serialize)]
struct NumberedNote {
    number: usize,
    text: String,
}

/// Whether an item is a figure or a table. The page prints the variant's name.
#[derive(Clone, Copy, Default, PartialEq, Serialize)]
enum ItemKind {
    #[default]
    Figure,
    Table,
}

/// A figure or a table. [`assign_numbers`] numbers it and its notes.
#[derive(Default, Serialize)]
pub(super) struct PageItem {
    #[serde(skip)]
    pub topic: Topic,
    #[serde(skip)]
    pub is_folded: bool,
    /// The stem of its files, which is its anchor too.
    name: String,
    kind: ItemKind,
    /// Counts the items of its kind, from 1.
    number: usize,
    caption: String,
    pub links: Vec<FileLink>,
    /// A figure's picture.
    image: Option<EmbeddedImage>,
    /// A figure's picture for the screen of a phone, if it has another there.
    narrow_image: Option<EmbeddedImage>,
    /// A table's texts, with the headings as the first row.
    rows: Vec<Vec<String>>,
    /// Every note that applies to the item, wherever that will stand.
    #[serde(skip)]
    needed_notes: Vec<String>,
    /// The notes that stand under the item.
    notes: Vec<NumberedNote>,
    /// The numbers of the notes that apply to the item, but stand under another.
    notes_elsewhere: Vec<usize>,
}

impl PageItem {
    pub fn from_figure(rendered: &RenderedFigure) -> Self {
        let RenderedFigure { figure, picture, narrow_picture } = rendered;
        let format_link =
            |text, extension: &str| FileLink { text, file: format!("{}.{extension}", figure.name) };
        let mut item = Self {
            topic: figure.topic,
            is_folded: figure.is_folded,
            name: figure.name.clone(),
            kind: ItemKind::Figure,
            caption: printable(&figure.caption),
            links: vec![
                format_link("PDF", "pdf"),
                format_link("SVG", "svg"),
                format_link("PNG", "png"),
                FileLink { text: "data", file: figure.data_file() },
            ],
            needed_notes: figure.notes.iter().map(|note| printable(note)).collect(),
            ..Self::default()
        };

        // Folded maps stand several abreast, so they take the narrow form on any screen.
        if figure.is_folded && figure.topic.is_about_sweep() {
            item.image = Some(EmbeddedImage::new(narrow_picture.as_ref().unwrap_or(picture)));
        } else {
            item.image = Some(EmbeddedImage::new(picture));
            item.narrow_image = narrow_picture.as_ref().map(EmbeddedImage::new);
        }
        item
    }

    pub fn from_table(table: &Table) -> Self {
        let has_file = !table.name.is_empty();
        Self {
            topic: table.topic,
            is_folded: table.is_folded,
            name: format!("table-{}", table.name),
            kind: ItemKind::Table,
            caption: without_math_marks(&table.caption) + ".",
            links: if has_file {
                vec![FileLink { text: "LaTeX", file: table.file_name() }]
            } else {
                Vec::new()
            },
            rows: plain::text_rows(table),
            needed_notes: table.notes().into_iter().map(printable).collect(),
            ..Self::default()
        }
    }
}

/// A note, with the index of the item that it stands under.
struct PlacedNote {
    home: usize,
    text: String,
}

/// The notes of all the `items`, in the order of the page.
///
/// A note stands under the first item that needs it and is not folded away, or else under the first that needs it.
fn place_notes(items: &[&mut PageItem]) -> Vec<PlacedNote> {
    let home_of = |note: &String| {
        let needing = (0..items.len()).filter(|&index| items[index].needed_notes.contains(note));
        needing.min_by_key(|&index| items[index].is_folded)
    };
    let mut placed = Vec::new();
    for (index, item) in items.iter().enumerate() {
        for note in &item.needed_notes {
            if home_of(note) == Some(index) {
                placed.push(PlacedNote { home: index, text: note.clone() });
            }
        }
    }
    placed
}

/// Numbers the `items`, which are in the order of the page, and their notes.
pub(super) fn assign_numbers(items: Vec<&mut PageItem>) {
    let notes = place_notes(&items);
    let mut figure_count = 0;
    let mut table_count = 0;
    for (index, item) in items.into_iter().enumerate() {
        let count = match item.kind {
            ItemKind::Figure => &mut figure_count,
            ItemKind::Table => &mut table_count,
        };
        *count += 1;
        item.number = *count;

        for (note, number) in notes.iter().zip(1..) {
            if note.home == index {
                item.notes.push(NumberedNote { number, text: note.text.clone() });
            } else if item.needed_notes.contains(&note.text) {
                item.notes_elsewhere.push(number);
            }
        }
    }
}
