//! What is kept of a gravity file.

use serde::{Deserialize, Serialize};

/// A digest starts with this. Stored pickles hold digests, so a later release must still read this one.
const DIGEST_MARK: &[u8] = b"oblate gravity digest 1\n";

/// A gravity model's constants and zonals, and the size of its other terms.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct GravityModel {
    /// The model's name, if the file states it.
    pub name: Option<String>,
    /// The name of the file's format.
    pub format: String,
    /// The tide system, such as "tide-free", if the file states it.
    pub tide_system: Option<String>,
    pub mu_km3_s2: f64,
    pub radius_km: f64,
    /// The degree that the header states.
    pub degree: usize,
    /// The unnormalised J2, J3, … They end at degree 360, or where a file that is cut short does.
    pub zonals: Vec<f64>,
    /// The degrees of those `zonals` that have no row, and are taken as 0.
    pub missing_degrees: Vec<usize>,
    /// For each degree of the `zonals`, Σ (C̄ₙₘ² + S̄ₙₘ²) over the orders from 1 on.
    pub tesseral_powers: Vec<f64>,
    /// Whether the rows end before those that the header promises.
    pub is_cut_short: bool,
    /// What is doubtful about the file, whichever part of it is used.
    pub warnings: Vec<String>,
}

/// What a report says of the model. It is `gravity_model` in `summary.json`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ModelCitation {
    /// The file, as the case names it.
    pub file: String,
    pub format: String,
    pub name: Option<String>,
    pub tide_system: Option<String>,
    /// The degree that the file's header states.
    pub degree: usize,
    /// The [`tesseral_ratio`](GravityModel::tesseral_ratio) up to the highest degree that the case takes.
    pub tesseral_ratio: f64,
}

impl GravityModel {
    /// The degree of the last of the `zonals`.
    pub fn last_zonal(&self) -> usize {
        self.zonals.len() + 1
    }

    /// The root mean square of the tesseral terms' potential over that of the zonals', at the model's radius and up to this `degree`.
    fn tesseral_ratio(&self, degree: usize) -> f64 {
        // C̄ₙ₀² = Jₙ²/(2n + 1)
        let of_zonals: f64 = (2..=degree).zip(&self.zonals).map(|(n, j)| j * j / (2 * n + 1) as f64).sum();
        let of_tesserals: f64 = self.tesseral_powers.iter().take(degree - 1).sum();
        (of_tesserals / of_zonals.max(f64::MIN_POSITIVE)).sqrt().min(f64::MAX)
    }

    /// The citation for a case that takes the model from this `file`, up to this `degree`.
    pub fn citation(&self, file: &str, degree: usize) -> ModelCitation {
        ModelCitation {
            file: file.to_owned(),
            format: self.format.clone(),
            name: self.name.clone(),
            tide_system: self.tide_system.clone(),
            degree: self.degree,
            tesseral_ratio: self.tesseral_ratio(degree),
        }
    }

    /// A few kilobytes that can stand for the content of the file.
    pub fn digest(&self) -> Vec<u8> {
        let json = serde_json::to_vec(self).expect("it has only text, numbers and lists");
        [DIGEST_MARK, &json].concat()
    }

    /// The model, if `content` is its [digest](Self::digest).
    pub(super) fn from_digest(content: &[u8]) -> Option<Self> {
        serde_json::from_slice(content.strip_prefix(DIGEST_MARK)?).ok()
    }
}
