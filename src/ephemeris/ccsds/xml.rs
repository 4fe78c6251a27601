//! The XML notation. The file is read as a stream, and no entity is expanded.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::message::{self, Block, Entry, Message};
use crate::ephemeris::dated::Dated;
use crate::text::{Error, Source, excerpt};

/// The standard nests seven deep at most.
const DEEPEST: usize = 32;

/// What a segment's data may hold besides states and comments. Any other element could be a misspelt state.
const OTHER_DATA: [&str; 5] = [
    "covarianceMatrix",
    "keplerianElements",
    "spacecraftParameters",
    "maneuverParameters",
    "userDefinedParameters",
];

pub(super) fn is_xml(text: &str) -> bool {
    let start = text.trim_start();
    start.starts_with('<') && ["<?xml", "CCSDS_", "<stateVector"].iter().any(|mark| start.contains(mark))
}

/// An element that is not yet closed.
struct Open<'a> {
    /// Without its namespace.
    name: &'a str,
    unit: Option<&'a str>,
    /// Where its content starts.
    content: usize,
}

/// The value of an attribute of the `element`, as a part of its `tag` in the file.
fn attribute<'a>(element: &BytesStart, tag: &'a str, name: &str) -> Option<&'a str> {
    let value = element.try_get_attribute(name).ok()??.value;
    tag.rfind(&*value).map(|start| &tag[start..start + value.len()])
}

pub(super) fn read(source: &Source) -> Result<Dated, Error> {
    let (text, mut reader) = (&source.text[..], Reader::from_str(&source.text));
    reader.config_mut().expand_empty_elements = true;
    let (mut message, mut open, mut block) = (Message::new(source), Vec::<Open>::new(), None::<Block>);
    let mut has_metadata = false;
    loop {
        let start = text.floor_char_boundary(reader.buffer_position() as usize);
        let event = reader.read_event().map_err(|error| {
            let at = (reader.error_position() as usize).min(text.len());
            source.error(at..at, format!("this is not valid XML: {}", excerpt(&error.to_string(), 200)))
        })?;
        let end = text.floor_char_boundary(reader.buffer_position() as usize);
        let tag = &text[start..end];
        match event {
            Event::Start(element) => {
                let name = element.local_name().into_inner();
                let name = tag.find(name).map_or(tag, |at| &tag[at..at + name.len()]);
                let refuse = |message: &str| Err(source.error_at(name, message));
                match (open.last().map(|parent| parent.name), name) {
                    _ if open.len() == DEEPEST => {
                        return refuse("the elements are nested too deeply for a CCSDS message");
                    }
                    (None, "ndm") | (_, "COMMENT" | "MESSAGE_ID") => (),
                    (None | Some("ndm"), kind) if kind.len() == 3 => {
                        let version = attribute(&element, tag, "version").unwrap_or_default();
                        message::is_oem(source, kind, version)?;
                    }
                    (None, _) => {
                        return refuse("this XML is not a CCSDS message, which starts with <oem> or <opm>");
                    }
                    (_, "segment") => has_metadata = false,
                    (_, "stateVector") if !has_metadata => {
                        return refuse("this state has no <metadata> before it");
                    }
                    (_, "metadata" | "stateVector") => block = Some(Block::new(name)),
                    (Some("data"), _) if !OTHER_DATA.contains(&name) => {
                        return refuse("this element is not known in <data>");
                    }
                    _ => message.has_manoeuvre |= name == "maneuverParameters",
                }
                open.push(Open { name, unit: attribute(&element, tag, "units"), content: end });
            }
            Event::End(_) => match (open.pop(), &mut block) {
                (Some(Open { name: "metadata", .. }), Some(own)) => {
                    message.segment(own)?;
                    (has_metadata, block) = (true, None);
                }
                (Some(Open { name: "stateVector", .. }), Some(own)) => {
                    message.state(own)?;
                    block = None;
                }
                (Some(Open { name, unit, content }), Some(own)) => {
                    let value = text[content..start].trim();
                    let in_cdata = value.strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>"));
                    own.add(source, Entry { key: name, value: in_cdata.map_or(value, str::trim), unit })?;
                }
                _ => (),
            },
            Event::DocType(_) => {
                return Err(source
                    .error_at(tag, "the file has a DOCTYPE, whose entities are not expanded")
                    .hint("a CCSDS message needs none: delete it, and write the values out"));
            }
            Event::Eof => {
                return match open.last() {
                    Some(element) => Err(source
                        .error_at(element.name, "this element is not closed: the file may be cut short")),
                    None => message.finished(),
                };
            }
            _ => (),
        }
    }
}
