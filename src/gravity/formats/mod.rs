//! The three formats, each of which has a header and then a row for each coefficient.

mod cof;
mod icgem;
mod shadr;

use crate::ephemeris::number;
use crate::text::{Error, Line, LineStream, excerpt};

/// A header is sought in so many bytes at the start of a file.
const HEAD_BYTES: usize = 1 << 18;

/// The highest degree or order that a file may state.
const LARGEST_DEGREE: f64 = 100_000.0;

/// A format of gravity files.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum GravityFormat {
    Icgem,
    Shadr,
    Cof,
}

impl GravityFormat {
    pub fn name(self) -> &'static str {
        match self {
            Self::Icgem => "ICGEM",
            Self::Shadr => "PDS SHADR",
            Self::Cof => "GMAT .cof",
        }
    }
}

/// What a file says before its rows.
#[derive(Debug)]
pub(super) struct Header {
    pub format: GravityFormat,
    /// The number of the header's last line.
    pub last_line: usize,
    pub name: Option<String>,
    pub tide_system: Option<String>,
    pub mu_km3_s2: f64,
    pub radius_km: f64,
    pub degree: usize,
    /// Whether the coefficients are fully normalised, so that Jₙ = −√(2n + 1) C̄ₙ₀.
    pub is_normalised: bool,
}

impl Header {
    /// Finds the header among the first `lines` of the `file`, and so its format.
    pub fn find(file: &str, mut lines: LineStream) -> Result<Self, Error> {
        let mut texts = Vec::new();
        let mut bytes = 0;
        while bytes < HEAD_BYTES
            && let Some(line) = lines.next_line()?
        {
            bytes += line.text.len() + 1;
            texts.push(line.text.to_owned());
        }
        let head: Vec<_> = (1..).zip(&texts).map(|(number, text)| Line { file, number, text }).collect();

        // The free text of an ICGEM file may quote the header of the file that it was made from, so that format is tried first.
        if let Some(end) = head.iter().position(icgem::ends_header) {
            icgem::header(&head[..end], &head[end])
        } else if let Some(place) = head.iter().position(cof::is_header) {
            cof::header(&head[..place], &head[place])
        } else if let Some(line) = head.iter().find(|line| shadr::is_header(line)) {
            shadr::header(line)
        } else {
            Err(Error::in_file(file, "this is not a gravity file in a format that is read")
                .hint("an ICGEM file has a line `end_of_head`, and GMAT's .cof a line `POTFIELD`")
                .hint("a PDS SHADR table starts with the radius, μ, its uncertainty, the degree, the order and a 1 if it is normalised")
                .hint("the zonals of any other file can be listed in [body], as `zonals = [J2, J3, …]`"))
        }
    }
}

/// A line after the header that says something.
pub(super) enum Row {
    /// The coefficients Cₙₘ and Sₙₘ of one degree and order.
    Coefficients { degree: usize, order: usize, c: f64, s: f64 },
    /// A term by which the field varies with time.
    TimeVariable,
    /// The mark that ends a `.cof` file.
    End,
}

impl Row {
    /// The row on this `line` of a file in this `format`. `None` for an empty line or a comment.
    pub fn read(format: GravityFormat, line: &Line) -> Result<Option<Self>, Error> {
        let text = line.text.trim_start();
        if text.is_empty() || text.starts_with('#') {
            return Ok(None);
        }
        match format {
            GravityFormat::Icgem => icgem::row(line).map(Some),
            GravityFormat::Shadr => shadr::row(line),
            GravityFormat::Cof => cof::row(line),
        }
    }

    /// The row whose first `fields` are n, m, C and S. Without an S, a C that is cut short could not be told from a whole one.
    fn of_fields<'a>(line: &Line, mut fields: impl Iterator<Item = &'a str>) -> Result<Self, Error> {
        let mut next = |what: &str| {
            let lacking = || line.error(format!("this row ends before {what}: is the file cut short?"));
            fields.next().ok_or_else(lacking)
        };
        Ok(Self::Coefficients {
            degree: whole_number(line, next("its degree")?, "the degree")?,
            order: whole_number(line, next("its order")?, "the order")?,
            c: real_number(line, next("its C")?, "C")?,
            s: real_number(line, next("its S")?, "S")?,
        })
    }
}

/// The value of a `field` with a decimal point. A comma would be a decimal one, since no format here groups thousands.
fn parse(field: &str) -> Option<f64> {
    if field.contains(',') { None } else { number::parse(field, '.') }
}

/// The number in a `field` of this `line`. Messages call it `what`.
fn real_number(line: &Line, field: &str, what: &str) -> Result<f64, Error> {
    let refuse = || {
        let message =
            format!("{what} is `{}`, but must be a finite number with a decimal point", excerpt(field, 40));
        line.error_at(field, message)
    };
    parse(field).ok_or_else(refuse)
}

/// The degree or the order in a `field` of this `line`. Messages call it `what`.
fn whole_number(line: &Line, field: &str, what: &str) -> Result<usize, Error> {
    match parse(field) {
        Some(value) if value.fract() == 0.0 && (0.0..=LARGEST_DEGREE).contains(&value) => Ok(value as usize),
        _ => {
            let typed = excerpt(field, 40);
            Err(line.error_at(
                field,
                format!("{what} is `{typed}`, but must be a whole number from 0 to {LARGEST_DEGREE}"),
            ))
        }
    }
}

/// Whether the coefficients are normalised, by the flag in a `field` of this `line`.
fn normalisation_flag(line: &Line, field: &str) -> Result<bool, Error> {
    match parse(field) {
        Some(1.0) => Ok(true),
        Some(0.0) => Ok(false),
        _ => {
            let typed = excerpt(field, 40);
            Err(line.error_at(
                field,
                format!("the normalisation is `{typed}`, but only 1 (full) and 0 (none) are known"),
            ))
        }
    }
}

/// A `value` in metres to this `power`, as one in km. The decimal point is moved, so that each format gives the same bits.
fn in_km(value: f64, power: i32) -> f64 {
    let text = format!("{value:e}");
    let moved = |(digits, exponent): (&str, &str)| {
        format!("{digits}e{}", exponent.parse::<i32>().ok()? - 3 * power).parse().ok()
    };
    text.split_once('e').and_then(moved).unwrap_or(f64::NAN)
}

/// What follows the `keyword` with which the `line` starts, in any letter case.
fn after_keyword<'a>(line: &Line<'a>, keyword: &str) -> Option<&'a str> {
    let (start, rest) = line.text.trim_start().split_at_checked(keyword.len())?;
    start.eq_ignore_ascii_case(keyword).then_some(rest)
}
