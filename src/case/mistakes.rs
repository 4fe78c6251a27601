//! Numbers that are legal but look like this field's usual mistakes.

use super::keys::{Form, Key, higher_zonals};
use super::parameters::Parameters;
use super::sweep::Sweep;
use crate::catalogue::{Concern, RoughConic};
use crate::orbit::{Body, State};
use crate::text::{plain, to_digits};

pub(super) fn preset_near(value: f64, of: impl Fn(&Body) -> f64) -> Option<&'static str> {
    Body::presets().find(|(_, body)| (value / of(body) - 1.0).abs() < 0.002).map(|(name, _)| name)
}

/// A hint for a finite value beyond its key's limits.
pub(super) fn out_of_range(key: &Key, value: f64) -> Option<&'static str> {
    if !value.is_finite() || value.abs() <= *key.allowed.end() {
        None
    } else if key.name == "j2" {
        Some("tables often list J2 × 10⁶: Earth's 1082.6 is 1.0826e-3")
    } else if key.zonal_degree().is_some() {
        Some("tables often list a zonal × 10⁶: Jupiter's J4 of −586.6 is -5.866e-4")
    } else {
        key.name.contains("_km").then_some("is this an SI value? The key takes km, not metres")
    }
}

/// Warnings about the numbers as they were typed.
pub(super) fn in_numbers(parameters: &Parameters) -> Vec<String> {
    let Ok(body) = parameters.unscaled_body() else { return Vec::new() };
    let (mu, radius, j2) = (body.mu_km3_s2(), body.radius_km(), body.j2());
    let mut warnings = Vec::new();
    let typed = format!("`mu_km3_s2 = {}`", plain(mu));
    if let Some(name) = preset_near(1e-9 * mu, Body::mu_km3_s2) {
        warnings.push(format!("{typed} looks like the SI value for {name}, in m³/s²: divide it by 1e9"));
    } else if mu > 1e13 {
        warnings.push(format!(
            "{typed} is over 75 solar masses: if it is an SI value, in m³/s², divide it by 1e9"
        ));
    }
    if let Some(name) = preset_near(1e-3 * radius, Body::radius_km) {
        let typed = format!("`radius_km = {}`", plain(radius));
        warnings.push(format!("{typed} looks like the radius of {name} in metres: divide it by 1000"));
    }
    // Only the preset with the same μ counts: a study may try any J2 on any body.
    let model =
        preset_near(mu, Body::mu_km3_s2).and_then(|name| Some((name, Body::preset_with_zonals(name)?)));
    warnings.extend(in_j2(j2, model));
    warnings.extend(higher_zonals().filter_map(|(n, _)| in_zonal(&body, n, model)));
    if let Some(altitude) = parameters.numbers.altitude_km.filter(|km| (30.0..900.0).contains(&(km / radius)))
    {
        let (typed, radii) = (plain(altitude), altitude / radius);
        warnings.push(format!("`altitude_km = {typed}` is {radii:.0} radii of the body: is it in metres?"));
    }
    warnings
}

/// `model` is the preset with the same μ, with its name.
fn in_j2(j2: f64, model: Option<(&str, Body)>) -> Option<String> {
    let (typed, root) = (format!("`j2 = {}`", plain(j2)), 5_f64.sqrt());
    if let Some((name, model)) = model.filter(|(_, model)| (root * j2.abs() / model.j2() - 1.0).abs() < 0.002)
    {
        let meant = plain(model.j2());
        return Some(format!(
            "{typed} looks like the normalised C20 of {name}: J2 = −√5 × that C20 = {meant}"
        ));
    } else if j2 < 0.0 {
        let meant =
            plain(to_digits(-root * j2, (3..17).find(|digits| to_digits(j2, *digits) == j2).unwrap_or(17)));
        return Some(format!(
            "{typed} is negative, so the body is prolate: if this is C20, then J2 = −C20, and if it is the normalised C20 of a gravity file, then J2 = −√5 C20 = {meant}"
        ));
    }
    (j2 > 0.5).then(|| format!("{typed} is above 0.5, the J2 of a ring: is a power of ten missing?"))
}

/// A warning, if a preset keeps zonals that belong to its own radius, but is given another. The field depends on Jₙ Rₑⁿ.
pub(super) fn in_radius(
    preset: Option<&str>,
    parameters: &Parameters,
    sweep: Option<&Sweep>,
    swept_degree: Option<usize>,
) -> Option<String> {
    let (name, model, body) = (preset?, parameters.model?, parameters.body().ok()?);
    let is_swept = |key: &str| sweep.is_some_and(|sweep| sweep.axis(key).is_some());
    let degree = body.degree().max(swept_degree.unwrap_or(2));
    let kept = |key: &Key| {
        let n = key.zonal_degree().filter(|n| *n <= degree && model.zonal(*n) != 0.0)?;
        let is_chosen = parameters.numbers[key].map_or(is_swept("degree"), |value| value == model.zonal(n));
        (is_chosen && !is_swept(key.name)).then_some(n)
    };
    let kept: Vec<_> = Form::Body.keys().filter_map(kept).collect();
    let (radius, ratio) = (plain(model.radius_km()), model.radius_km() / body.radius_km());
    let cause = format!("the zonals of {name} belong to a radius of {radius} km, and are not rescaled");
    if kept.is_empty() || ratio == 1.0 {
        return (!kept.is_empty() && is_swept("radius_km")).then(|| {
            format!("{cause}: the sweep over `radius_km` changes the field, which depends on Jₙ Rₑⁿ")
        });
    }
    // Enough digits to show the change.
    let digits = if (ratio - 1.0).abs() < 1e-5 { 9 } else { 6 };
    let rescaled: Vec<_> = kept
        .iter()
        .map(|&n| format!("`j{n} = {:.digits$e}`", model.zonal(n) * ratio.powi(n as i32)))
        .collect();
    Some(format!(
        "{cause}: `radius_km = {}` changes J2 Rₑ² by {} %. To keep the field, leave `radius_km` out, or give {}",
        plain(body.radius_km()),
        plain(to_digits(100.0 * (ratio.powi(-2) - 1.0), 2)),
        rescaled.join(", ")
    ))
}

/// A warning about the body's Jₙ. `model` is the preset with the same μ, with its name and all its zonals.
///
/// A higher zonal can have either sign, so only that model can show a C for a J.
fn in_zonal(body: &Body, n: usize, model: Option<(&str, Body)>) -> Option<String> {
    let (value, root) = (body.zonal(n), 2 * n + 1);
    let typed = || format!("`j{n} = {}`", plain(value));
    if let Some((name, model)) = model {
        let meant = model.zonal(n);
        let forms = [
            (1.0, format!("J{n}"), String::new()),
            (-1.0, format!("C{n}0"), format!("−C{n}0 = ")),
            ((root as f64).sqrt().recip(), format!("normalised J{n}"), format!("√{root} × that = ")),
            (-(root as f64).sqrt().recip(), format!("normalised C{n}0"), format!("−√{root} × that = ")),
        ];
        let slips = [(1.0, ""), (1e6, " in units of 1e-6")]
            .into_iter()
            .flat_map(|unit| forms.iter().map(move |form| (form, unit)));
        // The first combination is the right one, and is skipped. The 2 % allows for another model of the same body.
        for ((factor, form, rule), (scale, unit)) in slips.skip(1) {
            if (value / (meant * factor * scale) - 1.0).abs() < 0.02 {
                let (typed, meant) = (typed(), plain(meant));
                return Some(format!("{typed} looks like the {form} of {name}{unit}: J{n} = {rule}{meant}"));
            }
        }
    }
    // No planet or moon has a higher zonal above 0.001, and an irregular body has a larger J2.
    (value.abs() > body.j2().abs().max(0.01))
        .then(|| format!("{} is larger than J2, and than any planet's: is it in units of 1e-6?", typed()))
}

/// Warnings about the orbit that the numbers give.
pub(super) fn in_state(body: &Body, state: &State) -> Vec<String> {
    let mut warnings = Vec::new();
    Concern::of_units(body, &RoughConic::new(body, state), |concern| warnings.push(concern.to_string()));
    warnings
}
