//! The XML notation. The file is read as a stream, and no entity is expanded.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::block::{KeyBlock, KeyValue};
use super::message::{Message, MessageKind};
use crate::ephemeris::dated::DatedFile;
use crate::text::{Error, Source, excerpt};

/// The deepest nesting that is read. The standard nests seven deep at most.
const DEEPEST: usize = 32;

/// What a segment's data may hold besides states and comments. Any other element could be a misspelt state.
const OTHER_DATA: [&str; 5] = [
    "covarianceMatrix",
    "keplerianElements",
    "spacecraftParameters",
    "maneuverParameters",
    "userDefinedParameters",
];

/// Whether the `text` is XML, or a part of a CCSDS message in XML.
pub(crate) fn recognises(text: &str) -> bool {
    let start = text.trim_start();
    start.starts_with('<') && ["<?xml", "CCSDS_", "<stateVector"].iter().any(|mark| start.contains(mark))
}

pub(in crate::ephemeris) fn read(source: &Source) -> Result<DatedFile, Error> {
    let text = &source.text;
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut walk = ElementWalk {
        source,
        message: Message::new(source),
        open: Vec::new(),
        block: None,
        has_metadata: false,
    };
    loop {
        let start = text.floor_char_boundary(reader.buffer_position() as usize);
        let event = reader.read_event().map_err(|error| {
            let at = (reader.error_position() as usize).min(text.len());
            source.error(at..at, format!("this is not valid XML: {}", excerpt(&error.to_string(), 200)))
        })?;
        let end = text.floor_char_boundary(reader.buffer_position() as usize);
        let tag = &text[start..end];
        match event {
            Event::Start(element) => walk.enter(&element, tag, end)?,
            Event::End(_) => walk.leave(start)?,
            Event::DocType(_) => {
                return Err(source
                    .error_at(tag, "the file has a DOCTYPE, whose entities are not expanded")
                    .hint("a CCSDS message needs none: delete it, and write the values out"));
            }
            Event::Eof => return walk.finished(),
            _ => (),
        }
    }
}

/// An element that is not yet closed.
struct OpenElement<'a> {
    /// The name, without its namespace.
    name: &'a str,
    unit: Option<&'a str>,
    /// Where the content starts in the file.
    content_start: usize,
}

/// What is known at one point of the stream.
struct ElementWalk<'a> {
    source: &'a Source,
    message: Message<'a>,
    /// The elements that enclose this point, the outermost first.
    open: Vec<OpenElement<'a>>,
    /// The keys so far of the `<metadata>` or the `<stateVector>` that is open.
    block: Option<KeyBlock<'a>>,
    /// Whether the current segment has had its `<metadata>`.
    has_metadata: bool,
}

impl<'a> ElementWalk<'a> {
    /// Opens an `element`, whose `tag` is a part of the file that ends at `content_start`.
    fn enter(&mut self, element: &BytesStart, tag: &'a str, content_start: usize) -> Result<(), Error> {
        let source = self.source;
        // An error can point only at a part of the file's own text.
        let name = element.local_name().into_inner();
        let name = tag.find(name).map_or(tag, |at| &tag[at..at + name.len()]);
        let refuse = |message: &str| Err(source.error_at(name, message));
        if self.open.len() == DEEPEST {
            return refuse("the elements are nested too deeply for a CCSDS message");
        }

        let parent = self.open.last().map(|parent| parent.name);
        match (parent, name) {
            (None, "ndm") | (_, "COMMENT" | "MESSAGE_ID") => (),
            // Both kinds have the same elements, so the kind is only checked.
            (None | Some("ndm"), kind) if kind.len() == 3 => {
                let version = attribute(element, tag, "version").unwrap_or_default();
                MessageKind::new(source, kind, version)?;
            }
            (None, _) => return refuse("this XML is not a CCSDS message, which starts with <oem> or <opm>"),
            (_, "segment") => self.has_metadata = false,
            (_, "stateVector") if !self.has_metadata => {
                return refuse("this state has no <metadata> before it");
            }
            (_, "metadata" | "stateVector") => self.block = Some(KeyBlock::new(name)),
            (Some("data"), _) if !OTHER_DATA.contains(&name) => {
                return refuse("this element is not known in <data>");
            }
            (_, "maneuverParameters") => self.message.has_manoeuvre = true,
            _ => (),
        }
        self.open.push(OpenElement { name, unit: attribute(element, tag, "units"), content_start });
        Ok(())
    }

    /// Closes the innermost element, whose content ends at `content_end` of the file.
    fn leave(&mut self, content_end: usize) -> Result<(), Error> {
        let Some(element) = self.open.pop() else { return Ok(()) };
        let Some(block) = &mut self.block else { return Ok(()) };
        match element.name {
            "metadata" => {
                self.message.start_segment(block)?;
                self.has_metadata = true;
                self.block = None;
            }
            "stateVector" => {
                self.message.add_state(block)?;
                self.block = None;
            }
            key => {
                let value = without_cdata(self.source.text[element.content_start..content_end].trim());
                block.add(self.source, KeyValue { key, value, unit: element.unit })?;
            }
        }
        Ok(())
    }

    /// The states that have been read, unless an element is still open.
    fn finished(self) -> Result<DatedFile, Error> {
        if let Some(element) = self.open.last() {
            return Err(self
                .source
                .error_at(element.name, "this element is not closed: the file may be cut short"));
        }
        self.message.finished()
    }
}

/// The value of an attribute of the `element`, as a part of its `tag` in the file.
fn attribute<'a>(element: &BytesStart, tag: &'a str, name: &str) -> Option<&'a str> {
    let value = element.try_get_attribute(name).ok()??.value;
    tag.rfind(&*value).map(|start| &tag[start..start + value.len()])
}

/// The text inside a CDATA section, or else the `content` as it is.
fn without_cdata(content: &str) -> &str {
    let inside = content.strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>"));
    inside.map_or(content, str::trim)
}
