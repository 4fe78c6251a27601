//! GMAT's `.cof`: comments, a line `POTFIELD`, rows `RECOEF n m C S`, and `END`. The units are SI.
//!
//! The columns are fixed. So an order from 100 on touches its degree, and a minus sign the number before it. A zonal has no S.

use super::{
    GravityFormat, Header, Row, after_keyword, in_km, normalisation_flag, real_number, whole_number,
};
use crate::text::{Error, Line, excerpt, printable};

/// The columns that an order takes.
const ORDER_WIDTH: usize = 3;

/// The numbers in the `text` after a keyword, of which the first two are a degree and an order.
fn fields(text: &str) -> Vec<&str> {
    let mut fields = Vec::new();
    for mut word in text.split_whitespace() {
        if fields.is_empty() && word.len() > ORDER_WIDTH && word.bytes().all(|byte| byte.is_ascii_digit()) {
            let (degree, order) = word.split_at(word.len() - ORDER_WIDTH);
            fields.push(degree);
            word = order;
        }
        match start_of_second_number(word) {
            Some(place) => fields.extend([&word[..place], &word[place..]]),
            None => fields.push(word),
        }
    }
    fields
}

/// Where a negative number starts that touches the one before it, as in `1.0e-06-2.0e-06`.
fn start_of_second_number(word: &str) -> Option<usize> {
    // Each number has one decimal point, and the sign is the last minus between the two.
    let first_point = word.find('.')?;
    let second_point = word.rfind('.')?;
    Some(first_point + word[first_point..second_point].rfind('-')?)
}

pub(super) fn is_header(line: &Line) -> bool {
    after_keyword(line, "POTFIELD").is_some()
}

/// The header that has these `comments`, and then the `line` with `POTFIELD`.
pub(super) fn header(comments: &[Line], line: &Line) -> Result<Header, Error> {
    let [degree, _, _, mu, radius, flag] = fields(after_keyword(line, "POTFIELD").unwrap_or_default())[..]
    else {
        return Err(line.error(
            "this line must have six numbers: the degree, the order, a flag, μ, the radius, and a 1 if the model is normalised",
        ));
    };
    Ok(Header {
        format: GravityFormat::Cof,
        last_line: line.number,
        name: comments.iter().find_map(model_name),
        tide_system: None,
        mu_km3_s2: in_km(real_number(line, mu, "μ")?, 3),
        radius_km: in_km(real_number(line, radius, "the radius")?, 1),
        degree: whole_number(line, degree, "the degree")?,
        is_normalised: normalisation_flag(line, flag)?,
    })
}

/// The name in a `comment` such as `CCCCC  JGM-03 : [70x70]`.
fn model_name(comment: &Line) -> Option<String> {
    let (name, _) = after_keyword(comment, "CCCCC")?.split_once(": [")?;
    Some(printable(&excerpt(name.trim(), 60)))
}

pub(super) fn row(line: &Line) -> Result<Option<Row>, Error> {
    if let Some(numbers) = after_keyword(line, "RECOEF") {
        let mut fields = fields(numbers);
        if let [_, order, _] = fields[..]
            && whole_number(line, order, "the order")? == 0
        {
            fields.push("0");
        }
        Row::of_fields(line, fields.into_iter()).map(Some)
    } else if after_keyword(line, "END").is_some() {
        Ok(Some(Row::End))
    } else if after_keyword(line, "C").is_some() {
        Ok(None)
    } else {
        Err(line.error("this row must start with RECOEF, with END, or with C if it is a comment"))
    }
}
