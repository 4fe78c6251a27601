//! What an unknown key or name was probably meant to be.

use crate::case::problem::keys::{FRAME_KEYS, Form, KEYS, SPAN_KEYS};
use crate::catalogue::{Start, called_here};
use crate::orbit::Body;

/// Symbols and names from the literature, with the key that stands for each.
const ALIASES: [(&[&str], &str); 19] = [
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
    (&["model", "gravity_file", "gravity_model", "potential_file"], "file"),
    (&["ra", "ra_deg", "pole"], "pole_ra_deg"),
    (&["dec", "dec_deg"], "pole_dec_deg"),
    (&["frame", "ref_frame"], "axes"),
    (&["scale", "time_scale", "time_system"], "seconds"),
];

/// `key` without the unit at its end.
fn without_unit(key: &str) -> &str {
    const UNITS: [&str; 14] =
        ["km", "km2", "km3", "m", "m2", "m3", "s", "s2", "deg", "rad", "min", "h", "days", "au"];
    match key.rsplit_once('_') {
        Some((rest, unit)) if UNITS.contains(&unit) => without_unit(rest),
        _ => key,
    }
}

/// The hint for a key such as `c40`, `c_4_0`, `j_4` or `j400`.
fn zonal_hint(typed: &str) -> Option<String> {
    let typed = typed.replace('_', "");
    let stokes_degree = typed.strip_prefix('c').and_then(|rest| rest.strip_suffix('0'));
    let n: u16 = stokes_degree.or(typed.strip_prefix('j'))?.parse().ok()?;
    let n = usize::from(n);

    Some(if !(2..=Body::MAX_FIELD_DEGREE).contains(&n) {
        format!("the zonal harmonics are `j2` to `j{}`", Body::MAX_FIELD_DEGREE)
    } else if stokes_degree.is_some() {
        format!("did you mean `j{n}`? J{n} = −C{n}0, or −√{} times the normalised C{n}0", 2 * n + 1)
    } else {
        format!("did you mean `j{n}`?")
    })
}

/// The hint for a `known` key that was typed with another unit, or with none.
fn unit_hint(typed: &str, known: &[&str]) -> Option<String> {
    // Of `end_s` and `end_days`, the first is meant unless the unit is a day.
    if ["end_d", "end_day"].contains(&typed) && known.contains(&"end_days") {
        return Some("did you mean `end_days`?".into());
    }
    let has_unit = |key: &str| without_unit(key) != key;
    let key = known.iter().find(|key| has_unit(key) && without_unit(key) == without_unit(typed))?;
    Some(format!("did you mean `{key}`? The unit is part of the key, and the value must be in that unit"))
}

/// The hint for one of the [`ALIASES`] of a `known` key.
fn alias_hint(typed: &str, known: &[&str]) -> Option<String> {
    let (_, key) = ALIASES.iter().find(|(aliases, key)| aliases.contains(&typed) && known.contains(key))?;
    Some(format!("did you mean `{key}`?"))
}

/// The hint for a key that belongs in another table.
fn table_hint(typed: &str) -> Option<String> {
    let form = KEYS.iter().find(|key| key.name == typed).map(|key| key.form);
    let table = match form {
        Some(Form::Cartesian) => {
            return Some(format!(
                "write `position_km = [x, y, z]` and `velocity_km_s = [vx, vy, vz]` in [orbit]; `{typed}` is only an axis of a [sweep]"
            ));
        }
        Some(form) => form.table(),
        None if typed == "bound" => "[orbit]",
        None if FRAME_KEYS.contains(&typed) => "[frame]",
        None if SPAN_KEYS.contains(&typed) => "[span]",
        None => return None,
    };
    Some(format!("`{typed}` belongs in {table}"))
}

/// The hint for the name of a fitted theory, where only its plain twin is `known`.
fn fit_hint(typed: &str, known: &[&str]) -> Option<String> {
    let plain = typed.strip_suffix(Start::Fitted.suffix()).filter(|plain| known.contains(plain))?;
    Some(format!("`{typed}` comes with [fit], if that fits `{plain}`"))
}

/// The hint for a misspelling of a `known` key. Of two that are as near, the earlier one is taken.
fn spelling_hint(typed: &str, known: &[&str]) -> Option<String> {
    let scored = known.iter().rev().map(|key| (strsim::jaro_winkler(typed, &key.to_lowercase()), key));
    let (similarity, key) = scored.max_by(|(a, _), (b, _)| a.total_cmp(b))?;
    (similarity > 0.75).then(|| format!("did you mean `{key}`?"))
}

/// A hint at what was meant by `typed`, which is none of the `known` keys or names.
pub(super) fn suggestion(typed: &str, known: &[&str]) -> Option<String> {
    let typed: String = typed.trim().to_lowercase().chars().take(80).collect();
    let takes_zonals = known.contains(&"j2");
    fit_hint(&typed, known)
        .or_else(|| called_here(&typed, known))
        .or_else(|| unit_hint(&typed, known))
        .or_else(|| alias_hint(&typed, known))
        .or_else(|| if takes_zonals { zonal_hint(&typed) } else { None })
        .or_else(|| table_hint(&typed))
        .or_else(|| spelling_hint(&typed, known))
}
