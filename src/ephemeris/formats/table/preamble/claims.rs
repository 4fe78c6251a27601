//! The axes and the centre that a table's header names. They are never acted on, but the case must not contradict them.

use crate::ephemeris::formats::table::label::words;
use crate::ephemeris::notation::centre;
use crate::ephemeris::request::Request;
use crate::frame::Axes;
use crate::text::excerpt;

/// The ends of the words that name axes, each with the axes that it can mean. GMAT puts the centre before them.
/// The mark of a rotating frame can mean none.
const AXES_MARKS: [(&str, &[Axes]); 15] = [
    ("mj2000eq", &[Axes::Eme2000]),
    ("eme2000", &[Axes::Eme2000]),
    ("mj2000ec", &[Axes::Ecliptic]),
    ("eclipj2000", &[Axes::Ecliptic]),
    ("ecliptic", &[Axes::Ecliptic]),
    // SPICE's J2000 is ICRF, and STK's is EME2000.
    ("j2000", &[Axes::Eme2000, Axes::Icrf]),
    ("icrf", &[Axes::Icrf]),
    ("icrs", &[Axes::Icrf]),
    ("gcrf", &[Axes::Icrf]),
    ("gcrs", &[Axes::Icrf]),
    ("bodyinertial", &[Axes::Body]),
    ("fixed", &[]),
    ("itrf", &[]),
    ("itrs", &[]),
    ("ecef", &[]),
];

/// The names of axes of date, which turn with the pole and the equinox.
const OF_DATE_MARKS: [&str; 6] = ["mod", "tod", "moe", "toe", "teme", "cirs"];

/// A word of the header, with its neighbours.
struct Word<'a> {
    /// The word as the file has it.
    typed: &'a str,
    /// The word in lower case.
    lower: String,
    /// The word before it in lower case, or nothing.
    before: String,
    /// The word after it in lower case, or nothing.
    after: String,
}

/// What a word says of the axes.
struct AxesClaim<'a> {
    /// What stands before the mark in the word.
    prefix: &'a str,
    /// The axes that the word can mean. There are none for a rotating frame.
    axes: &'static [Axes],
}

impl<'a> Word<'a> {
    /// The word at this `index` of a text's `words`.
    fn new(words: &[&'a str], index: usize) -> Self {
        let lower = |index: usize| words.get(index).map_or(String::new(), |word| word.to_lowercase());
        Self {
            typed: words[index],
            lower: lower(index),
            before: index.checked_sub(1).map_or(String::new(), lower),
            after: lower(index + 1),
        }
    }

    /// The word as a message shows it.
    fn shown(&self) -> String {
        excerpt(self.typed, 40)
    }

    fn follows(&self, words: &[&str]) -> bool {
        words.contains(&self.before.as_str())
    }

    fn precedes(&self, words: &[&str]) -> bool {
        words.contains(&self.after.as_str())
    }

    /// The axes that the word names, unless it is used in another sense.
    fn axes_claim(&self) -> Option<AxesClaim<'_>> {
        let with_mark = |&(mark, axes): &(&str, &'static [Axes])| {
            Some(AxesClaim { prefix: self.lower.strip_suffix(mark)?, axes })
        };
        let claim = AXES_MARKS.iter().find_map(with_mark)?;
        let is_body = |word: &str| centre::preset(word).is_some() || word == "body";
        let is_other_sense = match self.lower.as_str() {
            // An epoch, or the ecliptic of that epoch.
            "j2000" => {
                self.follows(&["since", "past", "from", "after", "of", "ecliptic"])
                    || self.precedes(&["ecliptic"])
            }
            // As in "fixed step".
            "fixed" => !is_body(&self.before) && !self.precedes(&["position", "frame", "axes"]),
            // As in "prefixed".
            word => word.ends_with("fixed") && !is_body(claim.prefix),
        };
        if is_other_sense { None } else { Some(claim) }
    }

    /// Whether it names axes of date, as MOD, `EarthTODEq`, `TEMEOfDate` and "true equator of date" do.
    fn is_of_date(&self) -> bool {
        let word = self.lower.as_str();
        let without_plane = word.strip_suffix("eq").or(word.strip_suffix("ec")).unwrap_or(word);
        let has_mark = |mark: &&str| match without_plane.strip_suffix(mark) {
            // Alone and in lower case, "mod" is more likely another word.
            Some("") => self.typed != "mod" || self.follows(&["x"]) || self.precedes(&["x"]),
            Some(prefix) => centre::preset(prefix).is_some(),
            None => false,
        };
        let is_spelt_out = self.follows(&["true", "mean", "equator", "equinox", "ecliptic"])
            && word == "of"
            && self.precedes(&["date"]);
        let is_named = OF_DATE_MARKS.iter().any(has_mark)
            || word.ends_with("ofdate")
            || word.ends_with("ofepoch")
            || is_spelt_out;
        is_named && !self.follows(&["from"]) && !self.precedes(&["julian"])
    }

    /// The preset that it names as the centre, or "barycentre".
    fn centre(&self) -> Option<&'static str> {
        let prefix = self.axes_claim().map_or("", |claim| claim.prefix);
        match self.lower.as_str() {
            "heliocentric" => Some("sun"),
            "geocentric" => Some("earth"),
            word if word.contains("barycent") || prefix == "ssb" => Some("barycentre"),
            word if self.precedes(&["centred", "centered"]) => centre::preset(word),
            _ => centre::preset(prefix),
        }
    }

    /// Whether it names any axes or centre.
    fn is_claim(&self) -> bool {
        self.axes_claim().is_some() || self.centre().is_some() || self.is_of_date()
    }
}

/// The warnings about the `texts` of a header, whose table is taken to be in these `axes`.
pub(super) fn contradicted<'a>(
    texts: impl Iterator<Item = &'a str>,
    axes: Axes,
    request: &Request,
) -> Vec<String> {
    let mut claims = Vec::new();
    for text in texts {
        let words: Vec<_> = text.split_whitespace().flat_map(words).collect();
        claims.extend((0..words.len()).map(|index| Word::new(&words, index)).filter(Word::is_claim));
    }
    let about_axes = axes_of_date(&claims, axes).or_else(|| other_axes(&claims, axes, request));
    let about_centre = other_centre(&claims, request.body);
    about_axes.into_iter().chain(about_centre).collect()
}

/// A warning, if one of the `claims` names axes of date.
fn axes_of_date(claims: &[Word], axes: Axes) -> Option<String> {
    let word = claims.iter().find(|word| word.is_of_date())?;
    let name = if word.lower == "of" { format!("{} of {}", word.before, word.after) } else { word.shown() };
    Some(format!(
        "its header names `{name}`, axes of date, which turn as the pole and the equinox move, but its rows are read in {}, which do not: write them again in ICRF or EME2000",
        axes.in_words()
    ))
}

/// A warning, if the `claims` name axes, but never those in which the table is read.
fn other_axes(claims: &[Word], axes: Axes, request: &Request) -> Option<String> {
    // With no pole given, a case about Earth may well take the equator of J2000 for Earth's own.
    let accepts_j2000 = request.frame.pole.is_none() && request.body == Some("earth");
    let agrees =
        |named: &Axes| *named == axes || (accepts_j2000 && matches!(named, Axes::Icrf | Axes::Eme2000));
    // A title may name several, as in "from ICRF to the ecliptic". One that agrees is enough.
    if claims.iter().filter_map(Word::axes_claim).any(|claim| claim.axes.iter().any(agrees)) {
        return None;
    }

    let (word, claim) = claims.iter().find_map(|word| Some((word.shown(), word.axes_claim()?)))?;
    Some(match claim.axes.first() {
        None => format!(
            "its header names `{word}`, a rotating frame, but its rows are read as inertial: write them again in inertial axes"
        ),
        Some(meant) => format!(
            "its header names `{word}`, but its rows are read in {}: if [orbit] is in the table’s axes too, set `axes = \"{}\"` under [frame], and otherwise under [[external]]; either needs the case’s `epoch` or pole",
            axes.in_words(),
            meant.key()
        ),
    })
}

/// A warning, if the `claims` name a centre, but never the case's `body`.
fn other_centre(claims: &[Word], body: Option<&str>) -> Option<String> {
    if claims.iter().filter_map(Word::centre).any(|centre| Some(centre) == body) {
        return None;
    }
    let word = claims.iter().find(|word| word.centre().is_some())?.shown();
    let body = body.unwrap_or("the case’s body");
    Some(format!(
        "its header names `{word}` as the centre, but its rows must count from the centre of {body}"
    ))
}
