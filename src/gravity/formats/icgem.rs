//! ICGEM's `.gfc`: free text, keywords up to `end_of_head`, and then rows `gfc n m C S …`. The units are SI.

use super::{GravityFormat, Header, Row, after_keyword, in_km, real_number, whole_number};
use crate::text::{Error, Line, excerpt, printable};

/// The keys of the rows that hold a coefficient. With `gfct` it is the value at the model's epoch.
const COEFFICIENT_KEYS: [&str; 2] = ["gfc", "gfct"];

/// The keys of the rows that hold a trend or a periodic term.
const TIME_VARIABLE_KEYS: [&str; 4] = ["trnd", "dot", "acos", "asin"];

pub(super) fn ends_header(line: &Line) -> bool {
    after_keyword(line, "end_of_head").is_some()
}

/// A keyword's value, with its line.
struct Keyword<'a> {
    line: Line<'a>,
    /// All that follows the keyword.
    value: &'a str,
}

impl<'a> Keyword<'a> {
    /// The last of the `lines` that starts with one of these `names`. Free text may start with one too, but it comes first.
    fn find(lines: &[Line<'a>], names: &[&str]) -> Option<Self> {
        lines.iter().rev().find_map(|&line| {
            let (name, value) = line.text.trim().split_once(char::is_whitespace)?;
            is_among(name, names).then_some(Self { line, value: value.trim() })
        })
    }

    /// The value's first word, which a remark may follow.
    fn word(&self) -> &'a str {
        self.value.split_whitespace().next().unwrap_or(self.value)
    }

    /// The refusal of a value that is none of the `known` ones.
    fn refusal(&self, known: &str) -> Error {
        self.line.error_at(self.value, format!("this is `{}`, but must be {known}", excerpt(self.value, 40)))
    }
}

fn is_among(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// The header that has these `lines`, and then the line `end`.
pub(super) fn header(lines: &[Line], end: &Line) -> Result<Header, Error> {
    let start = lines.iter().rposition(|line| after_keyword(line, "begin_of_head").is_some());
    let lines = &lines[start.unwrap_or(0)..];
    let optional = |name| Keyword::find(lines, &[name]);
    let required = |names: &[&str]| {
        Keyword::find(lines, names)
            .ok_or_else(|| end.error(format!("the header has no `{}`", names.join("` or `"))))
    };

    if let Some(product) = optional("product_type")
        && !is_among(product.word(), &["gravity_field"])
    {
        return Err(product.refusal("gravity_field"));
    }
    let mu = required(&["earth_gravity_constant", "gravity_constant"])?;
    let radius = required(&["radius"])?;
    let degree = required(&["max_degree"])?;
    Ok(Header {
        format: GravityFormat::Icgem,
        last_line: end.number,
        name: optional("modelname").map(|name| printable(&excerpt(name.value, 60))),
        tide_system: optional("tide_system").and_then(|system| tide_system(system.value)),
        mu_km3_s2: in_km(real_number(&mu.line, mu.word(), "μ")?, 3),
        radius_km: in_km(real_number(&radius.line, radius.word(), "the radius")?, 1),
        degree: whole_number(&degree.line, degree.word(), "the degree")?,
        is_normalised: optional("norm").map_or(Ok(true), |norm| is_normalised(&norm))?,
    })
}

/// The tide system that the keyword's `value` names, as "tide-free" for `tide_free`.
fn tide_system(value: &str) -> Option<String> {
    let system = printable(&excerpt(value, 30)).to_lowercase().replace(['_', ' '], "-");
    if system == "unknown" { None } else { Some(system) }
}

fn is_normalised(norm: &Keyword) -> Result<bool, Error> {
    match norm.word().to_lowercase().as_str() {
        "fully_normalized" => Ok(true),
        "unnormalized" => Ok(false),
        _ => Err(norm.refusal("fully_normalized or unnormalized")),
    }
}

pub(super) fn row(line: &Line) -> Result<Row, Error> {
    let mut fields = line.text.split_whitespace();
    let key = fields.next().unwrap_or_default();
    if is_among(key, &COEFFICIENT_KEYS) {
        Row::of_fields(line, fields)
    } else if is_among(key, &TIME_VARIABLE_KEYS) {
        Ok(Row::TimeVariable)
    } else {
        let known = [&COEFFICIENT_KEYS[..], &TIME_VARIABLE_KEYS].concat().join(", ");
        Err(line.error_at(
            key,
            format!("this row starts with `{}`, but must start with one of: {known}", excerpt(key, 40)),
        ))
    }
}
