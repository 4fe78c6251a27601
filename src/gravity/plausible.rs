//! Checks that a file has the units and the normalisation that it claims. What cannot be right is refused, and a doubt earns a warning.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use super::formats::{GravityFormat, Header};
use super::model::GravityModel;
use crate::orbit::Body;
use crate::text::{Error, plain, rounded};

/// The constant of gravitation in km³/s² for each g/cm³ and km³, to the digits that a rough density needs.
const GRAVITATION: f64 = 6.674e-8;

/// Every body's mean density is well within this range, in g/cm³. Metres for km in μ or in the radius change it by 1e9.
const DENSITIES: RangeInclusive<f64> = 1e-3..=1e3;

/// No planet's radius is above this, in km. The Sun's is known by its μ.
const LARGEST_RADIUS_KM: f64 = 80_000.0;

/// Two models of one body agree in J2 Rₑ² within this share, also in different tide systems.
const J2_AGREEMENT: f64 = 0.05;

/// Normalised coefficients have about one size at every order. The wrong normalisation changes order 5 against order 1 by 300 or more.
const BALANCES: RangeInclusive<f64> = 0.01..=100.0;

/// Refuses a `header` whose μ and radius cannot be in its format's units. Gives a warning if they may not be.
pub(super) fn check_units(file: &str, header: &Header) -> Result<Option<String>, Error> {
    let Header { mu_km3_s2: mu, radius_km: radius, format, .. } = *header;
    let reading = format!("the header gives μ = {} km³/s² and a radius of {} km", plain(mu), plain(radius));
    let convention = match format {
        GravityFormat::Shadr => "a PDS SHADR header has the radius in km first, and then μ in km³/s²",
        GravityFormat::Icgem | GravityFormat::Cof => "this format has μ in m³/s² and the radius in metres",
    };
    let refuse = |cause: &str| Err(Error::in_file(file, format!("{reading}, {cause}")).hint(convention));

    let density = mu / (GRAVITATION * 4.0 / 3.0 * PI * radius.powi(3));
    if !(mu > 0.0 && DENSITIES.contains(&density)) {
        return refuse(&format!("which no body has: its density would be {} g/cm³", rounded(density, 2)));
    }
    if Body::preset_near(mu, Body::mu_km3_s2).is_some() {
        return Ok(None);
    }

    // With both in the other unit the density is right, and only the size can tell.
    let (factor, other_unit) =
        if format == GravityFormat::Shadr { (1e-3_f64, "metres") } else { (1e3, "km") };
    if let Some(name) = Body::preset_near(mu * factor.powi(3), Body::mu_km3_s2) {
        return refuse(&format!("which are those of {name} if the file is in {other_unit}"));
    }
    let is_doubtful = match format {
        GravityFormat::Shadr => radius > LARGEST_RADIUS_KM,
        GravityFormat::Icgem | GravityFormat::Cof => radius * factor <= LARGEST_RADIUS_KM,
    };
    Ok(is_doubtful.then(|| {
        format!("{reading}: if that is not the body's size, the file is in {other_unit}, but {convention}")
    }))
}

/// Refuses a `model` whose J2 shows that the `header` has the wrong normalisation. Gives a warning if it may have.
///
/// That needs a preset with the same μ. For any other body there is only the `balance` of its tesseral terms.
pub(super) fn check_normalisation(
    file: &str,
    header: &Header,
    model: &GravityModel,
    balance: Option<f64>,
) -> Result<Option<String>, Error> {
    let claim = if header.is_normalised { "normalised" } else { "unnormalised" };
    let preset = Body::preset_near(model.mu_km3_s2, Body::mu_km3_s2)
        .and_then(|name| Some((name, Body::preset(name)?)));
    let Some((name, preset)) = preset else {
        let Some(balance) = balance.filter(|balance| !BALANCES.contains(balance)) else { return Ok(None) };
        return Ok(Some(format!(
            "the header calls the coefficients {claim}, but they do not look so: once normalised, those of high order are {} times those of low order, where about 1 is usual",
            rounded(balance, 2)
        )));
    };

    let j2 = model.zonals[0];
    let ratio = j2 / preset.j2() * (model.radius_km / preset.radius_km()).powi(2);
    let is_near = |value: f64, meant: f64| (value / meant - 1.0).abs() < J2_AGREEMENT;
    if is_near(ratio, 1.0) {
        return Ok(None);
    }
    let finding = format!(
        "it gives J2 = {} for a radius of {} km, but {name} has {} for {} km",
        rounded(j2, 5),
        plain(model.radius_km),
        rounded(preset.j2(), 5),
        plain(preset.radius_km())
    );
    let sqrt_5 = 5_f64.sqrt();
    if is_near(ratio.abs(), sqrt_5) || is_near(ratio.abs(), sqrt_5.recip()) {
        let message = format!("the header calls the coefficients {claim}, but they are not: {finding}");
        Err(Error::in_file(file, message)
            .hint("the two differ by √5, as the normalised C20 and the unnormalised one do"))
    } else if is_near(ratio, -1.0) {
        Err(Error::in_file(file, format!("the coefficients have the wrong sign: {finding}"))
            .hint("a file holds Cn0, which is −Jn"))
    } else {
        Ok(Some(finding))
    }
}
