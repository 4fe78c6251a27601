//! Reads `[frame]`.

use super::document::{Entry, TomlTable};
use crate::frame::{Axes, Date, DateText, Epoch, Frame, Second, TimeScale, pole};
use crate::text::{Error, excerpt};

const KEYS: [&str; 5] = ["axes", "epoch", "pole_ra_deg", "pole_dec_deg", "seconds"];

pub(super) fn axes(entry: &Entry) -> Result<Axes, Error> {
    let j2000 = "J2000 means \"icrf\" in Horizons and SPICE, and \"eme2000\" in STK, GMAT and Orekit";
    let is_j2000 = entry.text()?.to_lowercase().contains("j2000");
    let choice =
        entry.choice(&Axes::ALL.map(Axes::key)).map_err(|error| error.hints(is_j2000.then_some(j2000)))?;
    Ok(Axes::ALL[choice])
}

fn epoch(entry: &Entry) -> Result<Epoch, Error> {
    let form = format!(
        "a date and its time scale in quotes, as \"1989-08-25T00:00:00 TDB\", in {}",
        TimeScale::LIST
    );
    let text = entry.text().map_err(|_| entry.must_be(&form))?.trim();
    let refuse = |cause: &str| {
        entry.error(format!("`epoch` is \"{}\": {cause}", excerpt(text, 60))).hint(format!("write {form}"))
    };
    let written = DateText::new(text);
    match written.scale {
        Some(scale) if written.has_zero_offset && scale != TimeScale::Utc => {
            Err(refuse("its +00:00 or Z means UTC, but its scale is another"))
        }
        Some(scale) => Epoch::parse(text, scale).map_err(refuse),
        None if written.is_date() => {
            Err(refuse("the time scale is needed, since UTC and TDB are about a minute apart"))
        }
        None => {
            let date = text.rsplit_once(char::is_whitespace).map_or(text, |(date, _)| date);
            Err(refuse(Date::parse(date.trim()).err().unwrap_or("its time scale is not one that is known")))
        }
    }
}

fn second(entry: &Entry) -> Result<Second, Error> {
    let atomic = "TAI, GPS and UTC count the same atomic seconds as \"tt\"";
    Ok(Second::ALL[entry.choice(&Second::ALL.map(Second::key)).map_err(|error| error.hint(atomic))?])
}

/// The frame, and the right ascension and declination of the pole if the case gives those.
///
/// `first` is the date and the axes of the first state in the orbit's file. They serve unless `[frame]` has an epoch.
pub(super) fn read(
    root: &TomlTable,
    body: &TomlTable,
    preset: Option<&str>,
    first: Option<(Epoch, Axes)>,
    warnings: &mut Vec<String>,
) -> Result<(Frame, Option<[f64; 2]>), Error> {
    let table = root.get("frame").map(|entry| entry.table("[frame]", &KEYS)).transpose()?;
    let get = |key: &str| table.as_ref().and_then(|table| table.get(key));
    let (axes, epoch) = (get("axes").map(axes).transpose()?, get("epoch").map(epoch).transpose()?);
    let second = get("seconds").map(second).transpose()?.unwrap_or_default();
    if let (Some((_, own)), Some(_), None) = (first, epoch, axes) {
        warnings.push(format!(
            "[frame] has an `epoch` but no `axes`, so the report and any plain table are in the body’s axes, and not in the {} of the file of [orbit]: set `axes = \"{}\"` for those, or `axes = \"body\"` to confirm",
            own.in_words(),
            own.key()
        ));
    }
    // A file warns of its own dates.
    let own_epoch = epoch.filter(|epoch| first.is_none_or(|(first, _)| first != *epoch));
    warnings.extend(own_epoch.and_then(|epoch| Some(format!("the epoch {}", epoch.warning()?))));
    let first = first.filter(|_| epoch.is_none());
    let (axes, epoch) =
        (axes.or(first.map(|(_, axes)| axes)).unwrap_or_default(), epoch.or(first.map(|(epoch, _)| epoch)));

    let angles = match &table {
        Some(table) if get("pole_ra_deg").or(get("pole_dec_deg")).is_some() => Some([
            table.require("pole_ra_deg")?.number(-360.0..=360.0)?,
            table.require("pole_dec_deg")?.number(-90.0..=90.0)?,
        ]),
        _ => None,
    };
    let of_preset = || pole::of_preset(preset?, &epoch?);
    let pole = angles.map(|[ra, dec]| pole::direction(ra, dec)).or_else(of_preset);
    if pole.is_none() && (axes != Axes::Body || epoch.is_some()) {
        let cure = match preset {
            Some(_) => {
                "give `epoch` under [frame] for the preset’s pole at that date, or `pole_ra_deg` and `pole_dec_deg`"
            }
            None => {
                "a body without a `name` has none of its own: give `pole_ra_deg` and `pole_dec_deg` under [frame], in ICRF"
            }
        };
        let place = table.as_ref().unwrap_or(body);
        return Err(place.error("the case needs the direction of the body’s pole").hint(cure));
    }
    Ok((Frame { axes, epoch, second, pole }, angles))
}
