//! Whether the centre that a file names is the case's body.

use super::Objection;
use crate::orbit::Body;
use crate::text::excerpt;

/// NAIF's numbers of the presets, and their other names.
const ALIASES: [(&str, &str); 10] = [
    ("10", "sun"),
    ("299", "venus"),
    ("399", "earth"),
    ("301", "moon"),
    ("luna", "moon"),
    ("499", "mars"),
    ("599", "jupiter"),
    ("699", "saturn"),
    ("799", "uranus"),
    ("899", "neptune"),
];

/// The preset that is called `name`, in lower case.
pub(crate) fn preset(name: &str) -> Option<&'static str> {
    let alias = ALIASES.iter().find(|(alias, _)| *alias == name).map(|(_, preset)| *preset);
    alias.or(Body::presets().map(|(preset, _)| preset).find(|preset| *preset == name))
}

/// Why states about `centre` cannot be about the case's `body`, if they cannot.
///
/// If neither of the two is a preset, there is nothing to compare.
pub(in crate::ephemeris) fn objection(centre: &str, body: Option<&str>) -> Option<Objection> {
    // Horizons writes "Earth (399)".
    let name = centre.split('(').next().unwrap_or(centre).trim().to_lowercase();
    let shown = excerpt(centre, 60);
    if is_barycentre(&name) {
        let cause = format!("the states are about {shown}, a barycentre, and not about the body’s centre");
        return Some(Objection::new(cause, advice_to_rewrite(body)));
    }
    if preset(&name) == body {
        return None;
    }
    let body_in_words = body.unwrap_or("another, by its `mu_km3_s2`");
    Some(Objection::new(
        format!("the states are about {shown}, but the case’s body is {body_in_words}"),
        format!("{}, or change [body]", advice_to_rewrite(body)),
    ))
}

/// Whether a `name` in lower case is that of a barycentre. NAIF numbers those from 0 to 9.
fn is_barycentre(name: &str) -> bool {
    name.contains("barycent") || ["ssb", "emb"].contains(&name) || matches!(name.parse(), Ok(0..=9_u8))
}

fn advice_to_rewrite(body: Option<&str>) -> String {
    let centre = match ALIASES.iter().find(|(_, preset)| Some(*preset) == body) {
        Some((number, preset)) => format!("{preset} (500@{number} in Horizons)"),
        None => "the body itself".into(),
    };
    format!("write the file again about the centre of {centre}")
}
