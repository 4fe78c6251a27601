//! The gravity model that `file` names in `[body]`, and whether it serves the case.

use std::sync::Arc;

use crate::case::document::TomlEntry;
use crate::case::document::named_file::{Folder, NamedFile};
use crate::case::problem::keys::ZONAL;
use crate::gravity::{GravityModel, ModelCitation};
use crate::orbit::Body;
use crate::text::{Error, first_few, listed, rounded};

/// A file's μ is a preset's within this share. That of a planet's whole system is, except at Earth.
const MU_AGREEMENT: f64 = 0.002;

/// The tesseral terms rival the zonals from this ratio of their sizes on. It is 0.01 at Earth, 0.13 at Mars and above 0.5 at the Moon.
const RIVAL_RATIO: f64 = 0.25;

/// A gravity file, and the model in it.
#[derive(Clone, Debug)]
pub(crate) struct GravityFile {
    pub named: NamedFile,
    pub model: GravityModel,
    /// The model's μ, radius and zonals.
    pub(super) body: Arc<Body>,
}

impl GravityFile {
    /// Reads the file that `entry` names. It must be a model of the `preset`, if the case has one.
    pub(super) fn read(entry: &TomlEntry, folder: Folder, preset: Option<&str>) -> Result<Self, Error> {
        let named = folder.find(entry)?;
        let model = folder.read_gravity_model(&named)?;
        let refuse = |cause: String| entry.error(format!("{} {cause}", named.name));

        if let Some((n, j)) = (2..).zip(&model.zonals).find(|(_, j)| !ZONAL.contains(j)) {
            return Err(refuse(format!(
                "gives J{n} = {}, but a zonal must be within ±{}",
                rounded(*j, 4),
                ZONAL.end()
            )));
        }
        if let Some(name) = preset
            && let Some(preset) = Body::preset(name)
            && (model.mu_km3_s2 / preset.mu_km3_s2() - 1.0).abs() > MU_AGREEMENT
        {
            let other = Body::preset_near(model.mu_km3_s2, Body::mu_km3_s2).unwrap_or("another body");
            let [mu, meant] = [model.mu_km3_s2, preset.mu_km3_s2()].map(|mu| rounded(mu, 7));
            return Err(refuse(format!(
                "is a model of {other}, not of {name}: its μ is {mu} km³/s², and not {meant}"
            ))
            .hint("beside a file, `name` gives only the pole: correct it, or leave it out"));
        }
        let body = Body::from_zonals(model.mu_km3_s2, model.radius_km, &model.zonals)
            .map_err(|error| refuse(format!("gives no body: {error}")))?;
        Ok(Self { named, model, body: Arc::new(body) })
    }

    /// Refuses the file at `entry` for a case that gives no `degree`, unless a body can have all of it.
    pub(super) fn check_whole(&self, entry: &TomlEntry) -> Result<(), Error> {
        let last = self.model.last_zonal();
        let name = &self.named.name;
        if self.model.is_cut_short {
            let hint = format!(
                "get the whole file, or set `degree` to {last} or less to take the zonals that it has"
            );
            return Err(entry.error(self.shortfall()).hint(hint));
        }
        if self.model.degree > last {
            let message = format!("{name} goes to degree {}, but the limit is {last}", self.model.degree);
            return Err(entry.error(message).hint(format!("cut the field with `degree = {last}`, or less")));
        }
        Ok(())
    }

    /// Says what a file lacks that is cut short.
    pub(super) fn shortfall(&self) -> String {
        format!(
            "{} is cut short: its rows end before those of its header's degree {} do",
            self.named.name, self.model.degree
        )
    }

    /// What a report says of the model, in a case that takes it to this `degree`.
    pub fn citation(&self, degree: usize) -> ModelCitation {
        self.model.citation(&self.named.name, degree)
    }

    /// The warnings for a case that takes the model to this `degree`.
    pub(super) fn warnings(&self, degree: usize) -> Vec<String> {
        let name = &self.named.name;
        let mut warnings: Vec<_> =
            self.model.warnings.iter().map(|warning| format!("{name}: {warning}")).collect();
        if self.model.is_cut_short {
            warnings.push(format!("{}. The case takes only zonals that it has", self.shortfall()));
        }

        let missing = self.model.missing_degrees.iter().filter(|n| **n <= degree);
        let missing: Vec<_> = missing.map(|n| format!("J{n}")).collect();
        if !missing.is_empty() {
            warnings.push(format!("{name} has no row for {}, so 0 is taken", listed(&first_few(missing, 6))));
        }

        let ratio = self.citation(degree).tesseral_ratio;
        if ratio >= RIVAL_RATIO {
            warnings.push(format!(
                "the tesseral terms of {name} are left out, although they rival its zonals: to degree {degree} their size is {} of the zonals'. So a zonal field is a poor model of this body",
                rounded(ratio, 2)
            ));
        }
        warnings
    }
}
