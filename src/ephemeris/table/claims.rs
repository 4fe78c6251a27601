//! The axes and the centre that a table's header names. They are never acted on, but the case must not contradict them.

use super::label::words;
use crate::ephemeris::{Request, centre};
use crate::frame::Axes;
use crate::text::excerpt;

/// The ends of the words that name axes, each with the axes that it can mean. GMAT puts the centre before them.
const MARKS: [(&str, &[Axes]); 15] = [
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

/// A word of the header, with the words before and after it. All are in lower case but `typed`.
struct Word<'a> {
    typed: &'a str,
    around: [String; 3],
}

impl Word<'_> {
    /// What stands before the mark in the word, and the axes that it can mean. None can mean a rotating frame.
    fn axes(&self) -> Option<(&str, &'static [Axes])> {
        let [before, word, after] = &self.around;
        let (prefix, axes) = MARKS.iter().find_map(|(mark, axes)| Some((word.strip_suffix(mark)?, *axes)))?;
        let is_other_sense = match &**word {
            "j2000" => {
                ["since", "past", "from", "after", "of", "ecliptic"].contains(&&**before)
                    || after == "ecliptic"
            }
            // As in "fixed step".
            "fixed" => {
                centre::preset(before).is_none()
                    && before != "body"
                    && !["position", "frame", "axes"].contains(&&**after)
            }
            _ => word.ends_with("fixed") && centre::preset(prefix).is_none() && prefix != "body",
        };
        (!is_other_sense).then_some((prefix, axes))
    }

    /// Whether it names axes of date, as MOD, `EarthTODEq`, `TEMEOfDate` and "true equator of date" do.
    fn is_of_date(&self) -> bool {
        let [before, word, after] = &self.around;
        let bare = word.strip_suffix("eq").or(word.strip_suffix("ec")).unwrap_or(word);
        let has_mark = |mark: &&str| match bare.strip_suffix(mark) {
            // Alone and in lower case, "mod" is more likely another word.
            Some("") => self.typed != word || word != "mod" || before == "x" || after == "x",
            Some(prefix) => centre::preset(prefix).is_some(),
            None => false,
        };
        let is_named = ["mod", "tod", "moe", "toe", "teme", "cirs"].iter().any(has_mark)
            || ["ofdate", "ofepoch"].iter().any(|mark| word.ends_with(mark))
            || (word == "of"
                && after == "date"
                && ["true", "mean", "equator", "equinox", "ecliptic"].contains(&&**before));
        is_named && before != "from" && after != "julian"
    }

    /// The preset that it names as the centre, or "barycentre".
    fn centre(&self) -> Option<&'static str> {
        let [_, word, after] = &self.around;
        let prefix = self.axes().map_or("", |(prefix, _)| prefix);
        match &**word {
            "heliocentric" => Some("sun"),
            "geocentric" => Some("earth"),
            _ if word.contains("barycent") || prefix == "ssb" => Some("barycentre"),
            _ if ["centred", "centered"].contains(&&**after) => centre::preset(word),
            _ => centre::preset(prefix),
        }
    }
}

/// The warnings about the `texts` of a header, whose table is taken to be in these `axes`.
pub(super) fn contradicted<'a>(
    texts: impl Iterator<Item = &'a str>,
    axes: Axes,
    request: &Request,
) -> Vec<String> {
    let mut all = Vec::new();
    for text in texts {
        let typed: Vec<_> = text.split_whitespace().flat_map(words).collect();
        let lower = |index: usize| typed.get(index).map_or(String::new(), |word| word.to_lowercase());
        let word = |index: usize| Word {
            typed: typed[index],
            around: [index.wrapping_sub(1), index, index + 1].map(lower),
        };
        let is_claim = |word: &Word| word.axes().is_some() || word.centre().is_some() || word.is_of_date();
        all.extend((0..typed.len()).map(word).filter(is_claim));
    }
    // With no pole given, a case about Earth may well take the equator of J2000 for Earth's own.
    let is_earthly = request.frame.pole.is_none() && request.body == Some("earth");
    let agrees = |named: &[Axes]| {
        named.contains(&axes)
            || (is_earthly && named.iter().any(|named| [Axes::Icrf, Axes::Eme2000].contains(named)))
    };
    // A title may name several, as in "from ICRF to the ecliptic". One that agrees is enough.
    let named = || all.iter().filter_map(|word| Some((excerpt(word.typed, 40), word.axes()?.1)));
    let of_axes = named().next().filter(|_| !named().any(|(_, named)| agrees(named))).map(|(word, named)| match named {
        [] => format!("its header names `{word}`, a rotating frame, but its rows are read as inertial: write them again in inertial axes"),
        [meant, ..] => format!(
            "its header names `{word}`, but its rows are read in {}: if [orbit] is in the table’s axes too, set `axes = \"{}\"` under [frame], and otherwise under [[external]]; either needs the case’s `epoch` or pole",
            axes.in_words(),
            meant.key()
        ),
    });
    let of_date = all.iter().find(|word| word.is_of_date()).map(|word| {
        let name = if word.around[1] == "of" { word.around.join(" ") } else { excerpt(word.typed, 40) };
        format!(
            "its header names `{name}`, axes of date, which turn as the pole and the equinox move, but its rows are read in {}, which do not: write them again in ICRF or EME2000",
            axes.in_words()
        )
    });
    let centres = || all.iter().filter_map(|word| Some((excerpt(word.typed, 40), word.centre()?)));
    let of_centre = centres()
        .next()
        .filter(|_| !centres().any(|(_, centre)| Some(centre) == request.body))
        .map(|(word, _)| {
            let body = request.body.unwrap_or("the case’s body");
            format!(
                "its header names `{word}` as the centre, but its rows must count from the centre of {body}"
            )
        });
    of_date.or(of_axes).into_iter().chain(of_centre).collect()
}
