//! Reads `[frame]`.

use crate::case::document::{TomlEntry, TomlTable};
use crate::case::problem::keys::FRAME_KEYS;
use crate::frame::{Axes, Date, DateText, Epoch, Frame, SecondKind, TimeScale, pole};
use crate::text::{Error, excerpt};

/// A frame as `[frame]` gives it.
pub(super) struct FrameTable {
    pub frame: Frame,
    /// The pole's right ascension and declination, if the case gives them.
    pub pole_deg: Option<[f64; 2]>,
}

/// Reads the frame of a case with this `body` and `preset`.
///
/// `start_of_file` is the date and the axes of the first state in the orbit's file. They serve unless `[frame]` has an epoch.
pub(super) fn read_frame(
    root: &TomlTable,
    body: &TomlTable,
    preset: Option<&str>,
    start_of_file: Option<(Epoch, Axes)>,
    warnings: &mut Vec<String>,
) -> Result<FrameTable, Error> {
    let table = root.optional("frame", |entry| entry.table("[frame]", &FRAME_KEYS))?;
    let stated = match &table {
        Some(table) => StatedFrame::read(table)?,
        None => StatedFrame::default(),
    };
    warnings.extend(stated.warnings(start_of_file));

    let from_file = if stated.epoch.is_none() { start_of_file } else { None };
    let axes = stated.axes.or(from_file.map(|(_, axes)| axes)).unwrap_or_default();
    let epoch = stated.epoch.or(from_file.map(|(epoch, _)| epoch));
    let pole = match stated.pole_deg {
        Some([ra, dec]) => Some(pole::direction(ra, dec)),
        None => preset.zip(epoch).and_then(|(preset, epoch)| pole::of_preset(preset, &epoch)),
    };

    let needs_pole = axes != Axes::Body || epoch.is_some();
    if needs_pole && pole.is_none() {
        return Err(missing_pole(table.as_ref().unwrap_or(body), preset));
    }
    let second = stated.second.unwrap_or_default();
    Ok(FrameTable { frame: Frame { axes, epoch, second_kind: second, pole }, pole_deg: stated.pole_deg })
}

/// The keys that `[frame]` has.
#[derive(Default)]
struct StatedFrame {
    axes: Option<Axes>,
    epoch: Option<Epoch>,
    second: Option<SecondKind>,
    pole_deg: Option<[f64; 2]>,
}

impl StatedFrame {
    fn read(table: &TomlTable) -> Result<Self, Error> {
        Ok(Self {
            axes: table.optional("axes", read_axes)?,
            epoch: table.optional("epoch", read_epoch)?,
            second: table.optional("seconds", read_second)?,
            pole_deg: read_pole(table)?,
        })
    }

    /// The warnings that a stated epoch earns.
    fn warnings(&self, start_of_file: Option<(Epoch, Axes)>) -> Vec<String> {
        let Some(epoch) = self.epoch else { return Vec::new() };
        let mut warnings = Vec::new();
        if let Some((_, file_axes)) = start_of_file
            && self.axes.is_none()
        {
            warnings.push(format!(
                "[frame] has an `epoch` but no `axes`, so the report and any plain table are in the body’s axes, and not in the {} of the file of [orbit]: set `axes = \"{}\"` for those, or `axes = \"body\"` to confirm",
                file_axes.in_words(),
                file_axes.key()
            ));
        }
        // A file warns of its own dates.
        let is_date_of_file = start_of_file.is_some_and(|(file_epoch, _)| file_epoch == epoch);
        if !is_date_of_file && let Some(warning) = epoch.warning() {
            warnings.push(format!("the epoch {warning}"));
        }
        warnings
    }
}

/// The axes that `entry` names.
pub(crate) fn read_axes(entry: &TomlEntry) -> Result<Axes, Error> {
    let two_meanings = "J2000 means \"icrf\" in Horizons and SPICE, and \"eme2000\" in STK, GMAT and Orekit";
    let is_j2000 = entry.text()?.to_lowercase().contains("j2000");
    entry
        .variant(&Axes::ALL, Axes::key)
        .map_err(|error| if is_j2000 { error.hint(two_meanings) } else { error })
}

/// The date at `entry`, which must name its time scale.
fn read_epoch(entry: &TomlEntry) -> Result<Epoch, Error> {
    let form = format!(
        "a date and its time scale in quotes, as \"1989-08-25T00:00:00 TDB\", in {}",
        TimeScale::LIST
    );
    let text = entry.text().map_err(|_| entry.must_be(&form))?.trim();
    let refuse = |cause: &str| {
        entry.error(format!("`epoch` is \"{}\": {cause}", excerpt(text, 60))).hint(format!("write {form}"))
    };

    let parts = DateText::new(text);
    match parts.scale {
        Some(scale) if parts.has_zero_offset && scale != TimeScale::Utc => {
            Err(refuse("its +00:00 or Z means UTC, but its scale is another"))
        }
        Some(scale) => Epoch::parse(text, scale).map_err(refuse),
        None if parts.is_date() => {
            Err(refuse("the time scale is needed, since UTC and TDB are about a minute apart"))
        }
        None => {
            // If all but the last word is a date, that word was meant as the scale.
            let date = text.rsplit_once(char::is_whitespace).map_or(text, |(date, _)| date);
            Err(refuse(Date::parse(date.trim()).err().unwrap_or("its time scale is not one that is known")))
        }
    }
}

/// The kind of second that `entry` names.
fn read_second(entry: &TomlEntry) -> Result<SecondKind, Error> {
    let atomic = "TAI, GPS and UTC count the same atomic seconds as \"tt\"";
    entry.variant(&SecondKind::ALL, SecondKind::key).map_err(|error| error.hint(atomic))
}

/// The pole's right ascension and declination. A `table` has both, or neither.
fn read_pole(table: &TomlTable) -> Result<Option<[f64; 2]>, Error> {
    if table.get("pole_ra_deg").is_none() && table.get("pole_dec_deg").is_none() {
        return Ok(None);
    }
    let ra_deg = table.require("pole_ra_deg")?.number(-360.0..=360.0)?;
    let dec_deg = table.require("pole_dec_deg")?.number(-90.0..=90.0)?;
    Ok(Some([ra_deg, dec_deg]))
}

/// The error, at this `table`, for a case that needs the body's pole and does not give it.
fn missing_pole(table: &TomlTable, preset: Option<&str>) -> Error {
    let cure = if preset.is_some() {
        "give `epoch` under [frame] for the preset’s pole at that date, or `pole_ra_deg` and `pole_dec_deg`"
    } else {
        "a body without a `name` has none of its own: give `pole_ra_deg` and `pole_dec_deg` under [frame], in ICRF"
    };
    table.error("the case needs the direction of the body’s pole").hint(cure)
}
