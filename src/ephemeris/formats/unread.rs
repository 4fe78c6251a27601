//! Names the formats of satellites' orbits that are not read, so that they are not taken for damaged tables.

use crate::ephemeris::notation::lines::filled_lines;
use crate::text::{Error, Source};

/// A format's mark is sought in so many lines that are not empty.
const LINES_SEARCHED: usize = 12;

// What to do with a file of each kind.
const ROTATE: &str = "its positions are in axes that are fixed to the Earth: turn them into ICRF, as astropy or Orekit can, and write a CCSDS OEM or a plain table";
const RUN_SGP4: &str = "its mean elements belong to SGP4 and are no osculating state: run SGP4, turn its states from TEME into ICRF, and write a CCSDS OEM or a plain table";
const REWRITE: &str = "write the line of each state, without the three lines of its covariance, as a CCSDS OEM in EME2000 and UTC. Its date is the year, the day of the year and hhmmss, and its units are km and km/s";

/// A format that is recognised only to be refused.
struct UnreadFormat {
    name: &'static str,
    /// Whether a line has the mark of this format.
    has_mark: fn(&str) -> bool,
    cure: &'static str,
}

const FORMATS: [UnreadFormat; 5] = [
    UnreadFormat { name: "an SP3 file", has_mark: is_sp3, cure: ROTATE },
    UnreadFormat { name: "a CPF file of laser ranging", has_mark: is_cpf, cure: ROTATE },
    UnreadFormat {
        name: "an Earth Explorer orbit file",
        has_mark: |line| line.contains("<Earth_Explorer_File"),
        cure: ROTATE,
    },
    UnreadFormat { name: "a two-line element set (TLE)", has_mark: is_tle, cure: RUN_SGP4 },
    UnreadFormat {
        name: "an ephemeris in Starlink’s layout",
        has_mark: |line| line.starts_with("ephemeris_start:"),
        cure: REWRITE,
    },
];

/// Whether the line starts like `#dP2017  5 21 …`: the version, P or V, and the year.
fn is_sp3(line: &str) -> bool {
    match line.as_bytes() {
        [b'#', b'a'..=b'd', b'P' | b'V', rest @ ..] => {
            rest.len() > 4 && rest[..4].iter().all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

/// Whether the line starts with `H1 CPF`.
fn is_cpf(line: &str) -> bool {
    line.split_whitespace().take(2).map(str::to_ascii_uppercase).eq(["H1", "CPF"])
}

/// Whether the line is like `1 25544U 98067A   08264.51782528 …`, which has its decimal points in fixed columns.
fn is_tle(line: &str) -> bool {
    let bytes = line.as_bytes();
    line.starts_with("1 ")
        && bytes.len() >= 62
        && b"UCS".contains(&bytes[7])
        && bytes[23] == b'.'
        && bytes[34] == b'.'
}

/// Refuses a `source` that is in one of the [`FORMATS`].
pub(super) fn refuse(source: &Source) -> Result<(), Error> {
    for line in filled_lines(&source.text).take(LINES_SEARCHED) {
        if let Some(format) = FORMATS.iter().find(|format| (format.has_mark)(line)) {
            let message = format!("this is {}, which is not read", format.name);
            return Err(source.error_at(line, message).hint(format.cure));
        }
    }
    Ok(())
}
