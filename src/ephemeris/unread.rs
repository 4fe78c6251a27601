//! Names the formats of satellites' orbits that are not read, so that they are not taken for damaged tables.

use crate::text::{Error, Source};

/// A format's mark is sought in so many lines that are not empty.
const HEAD: usize = 12;

const ROTATE: &str = "its positions are in axes that are fixed to the Earth: turn them into ICRF, as astropy or Orekit can, and write a CCSDS OEM or a plain table";
const RUN_SGP4: &str = "its mean elements belong to SGP4 and are no osculating state: run SGP4, turn its states from TEME into ICRF, and write a CCSDS OEM or a plain table";
const REWRITE: &str = "write the line of each state, without the three lines of its covariance, as a CCSDS OEM in EME2000 and UTC. Its date is the year, the day of the year and hhmmss, and its units are km and km/s";

struct Format {
    name: &'static str,
    is_its_line: fn(&str) -> bool,
    cure: &'static str,
}

const FORMATS: [Format; 5] = [
    Format { name: "an SP3 file", is_its_line: is_sp3, cure: ROTATE },
    Format { name: "a CPF file of laser ranging", is_its_line: is_cpf, cure: ROTATE },
    Format {
        name: "an Earth Explorer orbit file",
        is_its_line: |line| line.contains("<Earth_Explorer_File"),
        cure: ROTATE,
    },
    Format { name: "a two-line element set (TLE)", is_its_line: is_tle, cure: RUN_SGP4 },
    Format {
        name: "an ephemeris in Starlink’s layout",
        is_its_line: |line| line.starts_with("ephemeris_start:"),
        cure: REWRITE,
    },
];

/// As `#dP2017  5 21 …`: the version, P or V, and the year.
fn is_sp3(line: &str) -> bool {
    match line.as_bytes() {
        [b'#', b'a'..=b'd', b'P' | b'V', rest @ ..] => {
            rest.len() > 4 && rest[..4].iter().all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

fn is_cpf(line: &str) -> bool {
    line.split_whitespace().take(2).map(str::to_ascii_uppercase).eq(["H1", "CPF"])
}

/// As `1 25544U 98067A   08264.51782528 …`, which has its decimal points in fixed columns.
fn is_tle(line: &str) -> bool {
    let bytes = line.as_bytes();
    line.starts_with("1 ")
        && bytes.len() >= 62
        && b"UCS".contains(&bytes[7])
        && bytes[23] == b'.'
        && bytes[34] == b'.'
}

/// The error for a `source` in one of those formats.
pub(super) fn refusal(source: &Source) -> Option<Error> {
    let mut head = source.text.lines().map(str::trim).filter(|line| !line.is_empty()).take(HEAD);
    head.find_map(|line| {
        let Format { name, cure, .. } = FORMATS.iter().find(|format| (format.is_its_line)(line))?;
        Some(source.error_at(line, format!("this is {name}, which is not read")).hint(*cure))
    })
}
