//! What an unknown key or name was probably meant to be.

use super::keys::{Form, KEYS, SPAN_KEYS};
use crate::catalogue::called_here;
use crate::orbit::Body;

/// Symbols and names from the literature, with the key that stands for each.
const ALIASES: [(&[&str], &str); 18] = [
    (&["gm", "gm_km3_s2"], "mu_km3_s2"),
    (&["re", "re_km", "equatorial_radius_km"], "radius_km"),
    (&["q", "rp", "rp_km", "perigee", "perigee_km", "pericentre_km", "pericenter_km"], "periapsis_km"),
    (&["ra_km", "apogee", "apogee_km", "apocentre_km", "apocenter_km"], "apoapsis_km"),
    (&["days", "duration_days"], "end_days"),
    (&["orbits", "revs", "periods"], "revolutions"),
    (&["e", "ecc"], "eccentricity"),
    (&["vinf", "v_inf", "vinf_km_s", "v_inf_km_s"], "v_infinity_km_s"),
    (&["a", "a_km", "sma", "sma_km"], "semi_major_axis_km"),
    (&["i", "i_deg", "inc", "inc_deg"], "inclination_deg"),
    (&["raan", "raan_deg"], "node_deg"),
    (&["argp", "argp_deg", "aop_deg"], "argument_of_periapsis_deg"),
    (&["rtol", "atol", "tol"], "tolerance"),
    (&["max_degree", "n_max", "nmax", "lmax", "order"], "degree"),
    (&["ra", "ra_deg", "pole"], "pole_ra_deg"),
    (&["dec", "dec_deg"], "pole_dec_deg"),
    (&["frame", "ref_frame"], "axes"),
    (&["scale", "time_scale", "time_system"], "seconds"),
];

/// `key` without the unit at its end.
fn stem(key: &str) -> &str {
    const UNITS: [&str; 14] =
        ["km", "km2", "km3", "m", "m2", "m3", "s", "s2", "deg", "rad", "min", "h", "days", "au"];
    match key.rsplit_once('_') {
        Some((rest, unit)) if UNITS.contains(&unit) => stem(rest),
        _ => key,
    }
}

/// For a key such as `c40`, `c_4_0`, `j_4` or `j14`.
fn zonal(typed: &str) -> Option<String> {
    let typed = typed.replace('_', "");
    let stokes = typed.strip_prefix('c').and_then(|rest| rest.strip_suffix('0'));
    let n: u8 = stokes.or(typed.strip_prefix('j'))?.parse().ok()?;
    Some(match (usize::from(n), stokes) {
        (n @ 2..=Body::MAX_DEGREE, Some(_)) => {
            format!("did you mean `j{n}`? J{n} = −C{n}0, or −√{} times the normalised C{n}0", 2 * n + 1)
        }
        (2..=Body::MAX_DEGREE, None) => format!("did you mean `j{n}`?"),
        _ => format!("the zonal harmonics are `j2` to `j{}`", Body::MAX_DEGREE),
    })
}

pub(super) fn suggestion(typed: &str, known: &[&str]) -> Option<String> {
    let typed: String = typed.trim().to_lowercase().chars().take(80).collect();
    if let Some(hint) = called_here(&typed, known) {
        return Some(hint);
    }
    // Of `end_s` and `end_days`, the first is meant unless the unit is a day.
    if ["end_d", "end_day"].contains(&&typed[..]) && known.contains(&"end_days") {
        return Some("did you mean `end_days`?".into());
    }
    if let Some(key) = known.iter().find(|key| stem(key) == stem(&typed) && stem(key) != **key) {
        return Some(format!(
            "did you mean `{key}`? The unit is part of the key, and the value must be in that unit"
        ));
    }
    if let Some((_, key)) =
        ALIASES.iter().find(|(aliases, key)| aliases.contains(&typed.as_str()) && known.contains(key))
    {
        return Some(format!("did you mean `{key}`?"));
    }
    if let Some(hint) = zonal(&typed).filter(|_| known.contains(&"j2")) {
        return Some(hint);
    }
    let form = KEYS.iter().find(|key| key.name == typed).map(|key| key.form);
    if form == Some(Form::Cartesian) {
        return Some(format!(
            "write `position_km = [x, y, z]` and `velocity_km_s = [vx, vy, vz]` in [orbit]; `{typed}` is only an axis of a [sweep]"
        ));
    }
    let of_frame = ["epoch", "axes", "pole_ra_deg", "pole_dec_deg", "seconds"].contains(&typed.as_str());
    let home =
        form.map(Form::table).or((typed == "bound").then_some("[orbit]")).or(of_frame.then_some("[frame]"));
    if let Some(table) = home.or(SPAN_KEYS.contains(&typed.as_str()).then_some("[span]")) {
        return Some(format!("`{typed}` belongs in {table}"));
    }
    let scores = known.iter().rev().map(|key| (strsim::jaro_winkler(&typed, &key.to_lowercase()), key));
    let (score, key) = scores.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (score > 0.75).then(|| format!("did you mean `{key}`?"))
}
