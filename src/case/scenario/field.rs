//! Where the body's constants come from, before its keys change them: a preset, a gravity file, or the list `zonals`.

use std::sync::Arc;

use super::gravity_file::GravityFile;
use crate::case::document::named_file::Folder;
use crate::case::document::{TomlEntry, TomlTable};
use crate::case::problem::keys::ZONAL;
use crate::orbit::Body;
use crate::text::Error;

/// The keys of `[body]` that are no single number.
pub(super) const FIELD_KEYS: [&str; 3] = ["name", "file", "zonals"];

/// What `name`, `file` and `zonals` say.
#[derive(Clone, Debug)]
pub(crate) struct FieldSource {
    /// The name of the body's preset, if the case names one.
    pub preset: Option<&'static str>,
    pub file: Option<GravityFile>,
    /// The J2, J3, … of `zonals`.
    pub(in crate::case) listed: Option<Arc<[f64]>>,
    /// The constants as they are published: the file's, or else the preset's.
    pub(super) published: Option<Arc<Body>>,
}

impl FieldSource {
    /// Reads the [`FIELD_KEYS`] of this `body`.
    pub(super) fn read(body: &TomlTable, folder: Folder) -> Result<Self, Error> {
        if let Some((file, zonals)) = body.get("file").zip(body.get("zonals")) {
            return Err(zonals.conflict(
                file,
                "each gives the whole field: remove one. A key such as `j3` changes one zonal",
            ));
        }
        let preset = body.optional("name", read_preset)?;
        let file = body.optional("file", |entry| GravityFile::read(entry, folder, preset))?;
        let listed = body.optional("zonals", read_zonals)?;

        let published = match &file {
            Some(file) => Some(file.body.clone()),
            None => preset.and_then(Body::preset_in_full).map(Arc::new),
        };
        Ok(Self { preset, file, listed: listed.map(Arc::from), published })
    }

    /// The J2, J3, … from which `degree` chooses, if there are any.
    pub(super) fn zonals(&self) -> Option<Arc<[f64]>> {
        match (&self.listed, &self.file) {
            (Some(listed), _) => Some(listed.clone()),
            (None, Some(file)) => Some(file.model.zonals.as_slice().into()),
            (None, None) => Some(self.published.as_ref()?.zonals().into()),
        }
    }

    /// Whether the case takes all of those zonals unless it gives a `degree`. Of a preset it takes J2 alone.
    pub(super) fn is_whole_by_default(&self) -> bool {
        self.file.is_some() || self.listed.is_some()
    }

    /// The degree to which the gravity model goes, if the case has one. A file's can be above the limit of a body.
    pub fn model_degree(&self) -> Option<usize> {
        match &self.file {
            Some(file) => Some(file.model.degree),
            None => Some(self.zonals()?.len() + 1),
        }
    }

    /// What a message calls the owner of the published constants: the file, or else the preset.
    pub(super) fn owner(&self) -> Option<&str> {
        self.file.as_ref().map(|file| file.named.name.as_str()).or(self.preset)
    }

    /// A warning, if `zonals` seems to start before J2.
    pub(super) fn list_warning(&self) -> Option<String> {
        match self.listed.as_deref()? {
            [0.0 | 1.0 | -1.0, 0.0, third, ..] if *third != 0.0 => {
                Some("`zonals` is read as J2, J3, …, but looks like a list from degree 0: if it is, drop its first two numbers".into())
            }
            [0.0, second, ..] if *second != 0.0 => {
                Some("`zonals` is read as J2, J3, …, so J2 is 0: if the list starts at degree 1, drop its first number".into())
            }
            _ => None,
        }
    }
}

pub(super) fn preset_names() -> Vec<&'static str> {
    Body::presets().map(|(name, _)| name).collect()
}

fn read_preset(entry: &TomlEntry) -> Result<&'static str, Error> {
    let cure = "for another body, leave `name` out and give mu_km3_s2, radius_km and j2, or a gravity `file`";
    entry.choice(&preset_names()).map_err(|error| error.hint(cure))
}

/// The J2, J3, … at `entry`: a list, or a table whose keys are the degrees, as Python's `Body.zonals` is.
fn read_zonals(entry: &TomlEntry) -> Result<Vec<f64>, Error> {
    if !entry.is_table() {
        let items = entry
            .list(1..=Body::MAX_FIELD_DEGREE - 1)
            .map_err(|error| error.hint("they are J2, J3, … up to J360 at most"))?;
        return items.map(|item| item.number(ZONAL)).collect();
    }

    let mut zonals = vec![0.0];
    for (n, item) in entry.numbered_items(2..=Body::MAX_FIELD_DEGREE)? {
        zonals.resize(zonals.len().max(n - 1), 0.0);
        zonals[n - 2] = item.number(ZONAL)?;
    }
    Ok(zonals)
}
