//! Whether the centre that a file names is the case's body.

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
pub(super) fn preset(name: &str) -> Option<&'static str> {
    let alias = ALIASES.iter().find(|(alias, _)| *alias == name).map(|(_, preset)| *preset);
    alias.or(Body::presets().map(|(preset, _)| preset).find(|preset| *preset == name))
}

/// The cause and the cure, if states about `centre` cannot be about the case's `body`.
///
/// If neither of the two is a preset, there is nothing to compare.
pub(super) fn fault(centre: &str, body: Option<&str>) -> Option<(String, String)> {
    // Horizons writes "Earth (399)".
    let name = centre.split('(').next().unwrap_or(centre).trim().to_lowercase();
    let shown = excerpt(centre, 60);
    let again = format!(
        "write the file again about the centre of {}",
        match ALIASES.iter().find(|(_, preset)| Some(*preset) == body) {
            Some((number, preset)) => format!("{preset} (500@{number} in Horizons)"),
            None => "the body itself".into(),
        }
    );
    let is_barycentre =
        name.contains("barycent") || ["ssb", "emb"].contains(&&*name) || matches!(name.parse(), Ok(0..=9_u8));
    if is_barycentre {
        let cause = format!("the states are about {shown}, a barycentre, and not about the body’s centre");
        return Some((cause, again));
    }
    let case = body.unwrap_or("another, by its `mu_km3_s2`");
    (preset(&name) != body).then(|| {
        let cause = format!("the states are about {shown}, but the case’s body is {case}");
        (cause, format!("{again}, or change [body]"))
    })
}
