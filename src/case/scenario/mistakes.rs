//! Numbers that are legal but look like this field's usual mistakes.

use super::MOST_NAMED_ZONALS;
use super::field::FieldSource;
use crate::case::problem::keys::{Form, Key};
use crate::case::problem::parameters::Parameters;
use crate::case::sweep::Sweep;
use crate::catalogue::{Concern, RoughConic};
use crate::orbit::{Body, State};
use crate::text::{first_few, plain, to_digits};

/// A preset, with its zonals to J12. Above that, two models of one body differ too much to show a slip.
#[derive(Clone, Copy)]
struct FullPreset {
    name: &'static str,
    model: Body,
}

/// Whether `value` is within this `fraction` of `meant`.
fn is_near(value: f64, meant: f64, fraction: f64) -> bool {
    (value / meant - 1.0).abs() < fraction
}

/// A hint for a finite value beyond its key's limits.
pub(super) fn out_of_range(key: &Key, value: f64) -> Option<&'static str> {
    if !value.is_finite() || value.abs() <= *key.allowed.end() {
        None
    } else if key.name == "j2" {
        Some("tables often list J2 × 10⁶: Earth's 1082.6 is 1.0826e-3")
    } else if key.zonal_degree().is_some() {
        Some("tables often list a zonal × 10⁶: Jupiter's J4 of −586.6 is -5.866e-4")
    } else if key.name.contains("_km") {
        Some("is this an SI value? The key takes km, not metres")
    } else {
        None
    }
}

/// Warnings about the numbers as they were typed.
pub(super) fn in_numbers(parameters: &Parameters) -> Vec<String> {
    let Ok(body) = parameters.unscaled_body() else { return Vec::new() };
    // Only the preset with the same μ counts: a study may try any J2 on any body.
    let preset = Body::preset_near(body.mu_km3_s2(), Body::mu_km3_s2)
        .and_then(|name| Some(FullPreset { name, model: Body::preset_with_zonals(name)? }));

    let mut warnings = Vec::new();
    warnings.extend(mu_in_si_units(body.mu_km3_s2()));
    warnings.extend(radius_in_metres(body.radius_km()));
    warnings.extend(in_j2(body.j2(), preset));
    let of_higher_zonals = body.higher_zonals().filter_map(|(n, _)| in_higher_zonal(&body, n, preset));
    warnings.extend(of_higher_zonals.take(MOST_NAMED_ZONALS));
    if let Some(altitude) = parameters.numbers.altitude_km {
        warnings.extend(altitude_in_metres(altitude, body.radius_km()));
    }
    warnings
}

/// A warning, if `mu` seems to be in m³/s².
fn mu_in_si_units(mu: f64) -> Option<String> {
    let typed = format!("`mu_km3_s2 = {}`", plain(mu));
    if let Some(name) = Body::preset_near(1e-9 * mu, Body::mu_km3_s2) {
        Some(format!("{typed} looks like the SI value for {name}, in m³/s²: divide it by 1e9"))
    } else if mu > 1e13 {
        Some(format!("{typed} is over 75 solar masses: if it is an SI value, in m³/s², divide it by 1e9"))
    } else {
        None
    }
}

/// A warning, if `radius` is a preset's in metres.
fn radius_in_metres(radius: f64) -> Option<String> {
    let name = Body::preset_near(1e-3 * radius, Body::radius_km)?;
    Some(format!(
        "`radius_km = {}` looks like the radius of {name} in metres: divide it by 1000",
        plain(radius)
    ))
}

/// A warning, if `altitude` would be a usual one in metres.
fn altitude_in_metres(altitude: f64, radius_km: f64) -> Option<String> {
    let radii = altitude / radius_km;
    if !(30.0..900.0).contains(&radii) {
        return None;
    }
    Some(format!("`altitude_km = {}` is {radii:.0} radii of the body: is it in metres?", plain(altitude)))
}

/// A warning, if `j2` looks like a C20 or is too large. `preset` is the one with the body's μ.
fn in_j2(j2: f64, preset: Option<FullPreset>) -> Option<String> {
    let typed = format!("`j2 = {}`", plain(j2));
    let sqrt_5 = 5_f64.sqrt();
    if let Some(FullPreset { name, model }) = preset
        && is_near(sqrt_5 * j2.abs(), model.j2(), 0.002)
    {
        let meant = plain(model.j2());
        Some(format!("{typed} looks like the normalised C20 of {name}: J2 = −√5 × that C20 = {meant}"))
    } else if j2 < 0.0 {
        let typed_digits = (3..17).find(|digits| to_digits(j2, *digits) == j2).unwrap_or(17);
        let meant = plain(to_digits(-sqrt_5 * j2, typed_digits));
        Some(format!(
            "{typed} is negative, so the body is prolate: if this is C20, then J2 = −C20, and if it is the normalised C20 of a gravity file, then J2 = −√5 C20 = {meant}"
        ))
    } else if j2 > 0.5 {
        Some(format!("{typed} is above 0.5, the J2 of a ring: is a power of ten missing?"))
    } else {
        None
    }
}

/// A warning about the body's Jₙ. `preset` is the one with the body's μ.
///
/// A higher zonal can have either sign, so only that preset's model can show a C for a J.
fn in_higher_zonal(body: &Body, n: usize, preset: Option<FullPreset>) -> Option<String> {
    let value = body.zonal(n);
    let remark = if let Some(remark) = preset.and_then(|preset| in_other_convention(value, n, preset)) {
        remark
    } else if value.abs() > body.j2().abs().max(0.01) {
        // No planet or moon has a higher zonal above 0.001, and an irregular body has a larger J2.
        "is larger than J2, and than any planet's: is it in units of 1e-6?".into()
    } else {
        return None;
    };
    Some(format!("`j{n} = {}` {remark}", plain(value)))
}

/// A way in which tables give a zonal.
struct ZonalConvention {
    /// The table's number divided by Jₙ.
    factor: f64,
    name: String,
    /// How Jₙ follows from the table's number, as the start of an equation.
    rule: String,
}

impl ZonalConvention {
    /// Jₙ and Cₙ₀, each plain and normalised.
    fn all(n: usize) -> [Self; 4] {
        let square = 2 * n + 1;
        let normalised = (square as f64).sqrt().recip();
        [
            Self { factor: 1.0, name: format!("J{n}"), rule: String::new() },
            Self { factor: -1.0, name: format!("C{n}0"), rule: format!("−C{n}0 = ") },
            Self {
                factor: normalised,
                name: format!("normalised J{n}"),
                rule: format!("√{square} × that = "),
            },
            Self {
                factor: -normalised,
                name: format!("normalised C{n}0"),
                rule: format!("−√{square} × that = "),
            },
        ]
    }
}

/// The end of a warning, if `value` is the Jₙ of the `preset` in another convention or unit.
fn in_other_convention(value: f64, n: usize, preset: FullPreset) -> Option<String> {
    let meant = preset.model.zonal(n);
    let conventions = ZonalConvention::all(n);
    for (scale, unit) in [(1.0, ""), (1e6, " in units of 1e-6")] {
        for ZonalConvention { factor, name, rule } in &conventions {
            let is_right = *factor == 1.0 && scale == 1.0;
            // The 2 % allows for another model of the same body.
            if !is_right && is_near(value, meant * factor * scale, 0.02) {
                return Some(format!(
                    "looks like the {name} of {}{unit}: J{n} = {rule}{}",
                    preset.name,
                    plain(meant)
                ));
            }
        }
    }
    None
}

/// A warning, if a preset or a file keeps zonals that belong to its own radius, but is given another. The field depends on Jₙ Rₑⁿ.
pub(super) fn in_radius(
    field: &FieldSource,
    parameters: &Parameters,
    sweep: Option<&Sweep>,
    swept_degree: Option<usize>,
) -> Option<String> {
    let name = field.owner()?;
    let model = field.published.as_deref()?;
    let body = parameters.body().ok()?;
    let degree = body.degree().max(swept_degree.unwrap_or(2));
    let kept = kept_zonals(model, parameters, sweep, degree);
    if kept.is_empty() {
        return None;
    }

    let radius = plain(model.radius_km());
    let cause = format!("the zonals of {name} belong to a radius of {radius} km, and are not rescaled");
    let ratio = model.radius_km() / body.radius_km();
    if ratio == 1.0 {
        return is_swept(sweep, "radius_km").then(|| {
            format!("{cause}: the sweep over `radius_km` changes the field, which depends on Jₙ Rₑⁿ")
        });
    }

    // Enough digits to show the change.
    let digits = if (ratio - 1.0).abs() < 1e-5 { 9 } else { 6 };
    let rescaled: Vec<_> = kept
        .iter()
        .map(|&n| format!("`j{n} = {:.digits$e}`", model.zonal(n) * ratio.powi(n as i32)))
        .collect();
    let change_percent = 100.0 * (ratio.powi(-2) - 1.0);
    Some(format!(
        "{cause}: `radius_km = {}` changes J2 Rₑ² by {} %. To keep the field, leave `radius_km` out, or give {}",
        plain(body.radius_km()),
        plain(to_digits(change_percent, 2)),
        first_few(rescaled, MOST_NAMED_ZONALS).join(", ")
    ))
}

/// The degrees, up to `degree`, of the zonals that the case takes unchanged from the published `model`.
fn kept_zonals(model: &Body, parameters: &Parameters, sweep: Option<&Sweep>, degree: usize) -> Vec<usize> {
    let mut kept = Vec::new();
    for key in Form::Body.keys() {
        let Some(n) = key.zonal_degree() else { continue };
        if n > degree || model.zonal(n) == 0.0 || is_swept(sweep, key.name) {
            continue;
        }
        // A swept `degree` takes the zonals from the model in each cell.
        let value = if is_swept(sweep, "degree") {
            parameters.stated_or_of_model(key)
        } else {
            parameters.numbers[key]
        };
        if value == Some(model.zonal(n)) {
            kept.push(n);
        }
    }
    kept
}

fn is_swept(sweep: Option<&Sweep>, key: &str) -> bool {
    sweep.is_some_and(|sweep| sweep.axis(key).is_some())
}

/// Warnings about the orbit that the numbers give.
pub(super) fn in_state(body: &Body, state: &State) -> Vec<String> {
    let mut warnings = Vec::new();
    Concern::of_units(body, &RoughConic::new(body, state), |concern| warnings.push(concern.to_string()));
    warnings
}
