//! CCSDS orbit ephemeris and orbit parameter messages (OEM and OPM; CCSDS 502.0-B, versions 1 to 3).
//!
//! `kvn` and `xml` know the two syntaxes. Both gather their keys in a `block`, and hand that to `message`, which knows their meaning.

mod block;
pub(super) mod kvn;
mod message;
mod write;
pub(super) mod xml;

pub(crate) use write::write_oem;
