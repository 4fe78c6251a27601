//! CCSDS orbit ephemeris and orbit parameter messages (OEM and OPM; CCSDS 502.0-B, versions 1 to 3).
//!
//! `kvn` and `xml` know the two syntaxes. Both hand their keys to `message`, which knows their meaning.

mod kvn;
mod message;
mod write;
mod xml;

pub(crate) use write::write_oem;

use super::dated::Dated;
use crate::text::{Error, Source};

/// `None` if the file is not of this format.
pub(super) fn parse(source: &Source) -> Option<Result<Dated, Error>> {
    match () {
        () if xml::is_xml(&source.text) => Some(xml::read(source)),
        () if kvn::is_kvn(&source.text) => Some(kvn::read(source)),
        () => None,
    }
}
