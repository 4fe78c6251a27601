//! The phrases for what was flown, and for the field that errors are against.
//!
//! The page says them once. Each caption in LaTeX has them, since its table is printed alone. A symbol stands between two `$`.

use std::f64::consts::TAU;

use super::quantities::in_full;
use crate::case::{Case, DAY_S, Key, SpanEnd, Sweep, SweepAxis};
use crate::frame::Axes;
use crate::orbit::conic::Conics;
use crate::orbit::{Elements, PolarNodal};
use crate::sequence::min_max;
use crate::text::{capitalised, counted, listed, to_digits};

/// A caption lists no more of a body's constants than this.
const MOST_CONSTANTS: usize = 4;

/// Names the field of the reference: that of the `sweep` if one is given, or else that of the nominal orbit.
pub(in crate::report) fn field(case: &Case, sweep: Option<&Sweep>) -> String {
    match sweep {
        Some(sweep) => swept_field(case, sweep),
        None => nominal_field(case),
    }
}

/// Describes the orbits of the `sweep` if one is given, or else the nominal orbit.
pub(in crate::report) fn orbits(case: &Case, sweep: Option<&Sweep>) -> String {
    match sweep {
        Some(sweep) => swept_orbits(case, sweep),
        None => nominal_orbit(case),
    }
}

/// Names the field of the reference on the nominal orbit.
pub(in crate::report) fn nominal_field(case: &Case) -> String {
    field_phrase(Some(case.body().degree()), case.scenario.zonal_scale())
}

/// Names the field of the reference in the cells of the `sweep`.
pub(in crate::report) fn swept_field(case: &Case, sweep: &Sweep) -> String {
    let degree = if sweep.axis("degree").is_some() { None } else { case.scenario.swept_degree };
    let zonal_scale = if sweep.axis("zonal_scale").is_some() { None } else { case.scenario.zonal_scale() };
    field_phrase(degree, zonal_scale)
}

/// Names a field. It has no `degree` if that varies from cell to cell.
fn field_phrase(degree: Option<usize>, zonal_scale: Option<f64>) -> String {
    let field = match degree {
        Some(2) => "the integrated Main Problem (J2 only)".into(),
        Some(degree) => format!("the integrated zonal field to degree {degree}"),
        None => "the integrated zonal field to each cell’s degree".into(),
    };
    let Some(scale) = zonal_scale.filter(|scale| *scale != 1.0) else { return field };
    let higher_zonals = if degree == Some(2) { "" } else { " and the higher zonals by its square" };
    format!("{field}, with J2 scaled by {}{higher_zonals}", in_full(scale, ""))
}

/// Describes the nominal orbit, by the elements that osculate at t = 0.
pub(in crate::report) fn nominal_orbit(case: &Case) -> String {
    let orbit = case.kind().single();
    let body = body_phrase(case, None);
    let elements = match PolarNodal::from_cartesian(case.initial_state()) {
        Ok(polar) => {
            let elements = Elements::from_polar_nodal(case.body(), &polar);
            format!(" (at $t$ = 0, osculating {})", elements_phrase(&elements))
        }
        Err(_) => String::new(),
    };
    format!("{orbit} of {body} {}{elements}{}", duration_phrase(case), start_clause(case))
}

/// Describes the orbits of the `sweep`, by the elements that they share and the ranges of its axes.
fn swept_orbits(case: &Case, sweep: &Sweep) -> String {
    let noun = if case.conics() == Conics::All { "orbit" } else { case.kind().noun() };
    let orbits = counted(sweep.cells(), noun);
    let body = body_phrase(case, Some(sweep));

    let mut elements = Vec::new();
    for (key, value) in case.scenario.fixed_elements(sweep) {
        elements.push(format!("{} = {}", key_phrase(key), value_phrase(key, value)));
    }
    elements.extend(sweep.axes.iter().map(range_phrase));

    // The elements count from the case's axes, whose plane a reader would take for the equator.
    let axes = case.frame().axes;
    let axes_note = if axes != Axes::Body && case.scenario.is_in_case_axes() {
        format!(" (the orbit is given in {})", axes.in_words())
    } else {
        String::new()
    };
    let span = cell_span_phrase(case);
    format!("{orbits} of {body} with {}{axes_note}, each {span}{}", listed(&elements), start_clause(case))
}

/// Names the body, with its gravity file's model, and each constant that the case changes and that the `sweep` does not vary.
fn body_phrase(case: &Case, sweep: Option<&Sweep>) -> String {
    let name = match case.scenario.preset_source() {
        Some((name @ ("sun" | "moon"), _)) => format!("the {}", capitalised(name)),
        Some((name, _)) => capitalised(name),
        None => "a body".into(),
    };

    let mut constants = Vec::from_iter(gravity_model_phrase(case));
    for key in case.scenario.changed_constants(None) {
        let is_swept = sweep.is_some_and(|sweep| sweep.axis(key.name).is_some());
        if !is_swept && let Some(value) = case.scenario.value_of(key) {
            constants.push(format!("{} = {}", marked_symbol(key), value_phrase(key, value)));
        }
    }
    if constants.len() > MOST_CONSTANTS {
        constants.truncate(MOST_CONSTANTS - 1);
        constants.push("further zonals of its own".into());
    }
    if constants.is_empty() { name } else { format!("{name} (with {})", listed(&constants)) }
}

/// Names the model of the case's gravity file, if it has one.
fn gravity_model_phrase(case: &Case) -> Option<String> {
    let file = case.scenario.field.file.as_ref()?;
    let name = file.model.name.as_ref().unwrap_or(&file.named.name);
    // Any other character could be taken for one of a caption's marks.
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || "-_./ ".contains(c));
    Some(if is_plain { format!("the gravity model {name}") } else { "a gravity model from a file".into() })
}

/// Says where the theories start, after a comma. Empty if they start at t = 0.
fn start_clause(case: &Case) -> String {
    let start_s = case.span.initialize_at_s;
    if start_s == 0.0 {
        String::new()
    } else {
        format!(", with the theories started at $t$ = {}", in_full(start_s, "s"))
    }
}

/// Says how long the nominal orbit is sampled, as "over 24 h", and from when, unless that is t = 0.
fn duration_phrase(case: &Case) -> String {
    let (earliest_s, latest_s) = min_max(case.times_s());
    let duration_s = latest_s - earliest_s;
    let (unit_s, unit) = if duration_s >= 3.0 * DAY_S {
        (DAY_S, "days")
    } else if duration_s >= 2.0 * 3600.0 {
        (3600.0, "h")
    } else if duration_s >= 2.0 * 60.0 {
        (60.0, "min")
    } else if duration_s > 0.0 {
        (1.0, "s")
    } else {
        return format!("at $t$ = {}", in_full(earliest_s, "s"));
    };

    let duration = in_full(to_digits(duration_s / unit_s, 4), unit);
    if earliest_s == 0.0 {
        format!("over {duration}")
    } else {
        format!("over {duration} from $t$ = {}", in_full(to_digits(earliest_s, 7), "s"))
    }
}

/// Says how long each cell of a sweep is flown, as "over 10 revolutions".
fn cell_span_phrase(case: &Case) -> String {
    let span = match case.span.end {
        SpanEnd::Revolutions(count) => {
            let direction = if count < 0.0 { " backward" } else { "" };
            format!("over {} revolutions{direction}", in_full(count.abs(), ""))
        }
        SpanEnd::RadiusKm(radius) => format!("until it is outbound at {}", in_full(radius, "km")),
        _ => duration_phrase(case),
    };
    let first_s = case.times_s()[0];
    if case.span.depends_on_orbit() && first_s != 0.0 {
        format!("{span}, sampled from $t$ = {}", in_full(first_s, "s"))
    } else {
        span
    }
}

/// Lists the `elements` on which an error in a zonal field depends. That leaves out the node, and any angle that is not defined.
fn elements_phrase(elements: &Elements) -> String {
    let degrees = |radians: f64| to_decimals(radians.to_degrees(), 3);
    let in_one_turn = |radians: f64| in_full(degrees(radians.rem_euclid(TAU)) % 360.0, "°");
    let e = rounded_eccentricity(elements.eccentricity);
    let inclination_deg = degrees(elements.inclination_rad);
    let is_equatorial = inclination_deg % 180.0 == 0.0;

    let mut parts = vec![
        format!("periapsis {}", in_full(to_digits(elements.periapsis_km, 6), "km")),
        format!("eccentricity {}", in_full(e, "")),
        format!("inclination {} to the equator", in_full(inclination_deg, "°")),
    ];
    let apse = elements.argument_of_periapsis_rad;
    let anomaly = elements.true_anomaly_rad;
    if e > 0.0 {
        if !is_equatorial {
            parts.push(format!("argument of periapsis {}", in_one_turn(apse)));
        }
        parts.push(format!("true anomaly {}", in_full(degrees(anomaly), "°")));
    } else if !is_equatorial {
        parts.push(format!("argument of latitude {}", in_one_turn(apse + anomaly)));
    }
    parts.join(", ")
}

/// Rounds `e` to five digits of its distance from the circle or the parabola. Near them, that is what counts.
fn rounded_eccentricity(e: f64) -> f64 {
    let distance = e.min((e - 1.0).abs());
    let decimals = (4.0 - distance.log10().floor()).clamp(0.0, 12.0) as usize;
    to_decimals(e, decimals)
}

fn to_decimals(value: f64, decimals: usize) -> f64 {
    format!("{value:.decimals$}").parse().unwrap_or(f64::NAN)
}

/// The symbol of a `key`, marked as one unless it is a word.
pub(in crate::report) fn marked_symbol(key: &Key) -> String {
    let symbol = key.symbol;
    let is_word = symbol.len() > 1 && symbol.bytes().all(|byte| byte.is_ascii_alphabetic());
    if is_word { symbol.to_owned() } else { format!("${symbol}$") }
}

/// What a sentence calls a `key`, as "inclination I".
fn key_phrase(key: &Key) -> String {
    if key.name == "zonal_scale" {
        return "a scale on J2 (squared on any higher zonal)".into();
    }
    let label = key.label.trim_end_matches(&format!(" ({})", key.unit()));
    let symbol = marked_symbol(key);

    // A label that ends with its symbol needs no other.
    if label == key.symbol {
        return symbol;
    }
    if label.strip_prefix("Initial ") == Some(key.symbol) {
        return format!("initial {symbol}");
    }

    let Some((first_letter, rest)) = label.split_at_checked(1) else { return symbol };
    let noun = format!("{}{rest}", first_letter.to_lowercase());
    let symbol_is_word = symbol == key.symbol;
    if symbol_is_word { noun } else { format!("{noun} {symbol}") }
}

/// The `value` of a `key` to ten digits, with its unit.
fn value_phrase(key: &Key, value: f64) -> String {
    in_full(to_digits(value, 10), key.unit())
}

/// The range of an `axis`, as "inclination I from 0° to 180°".
fn range_phrase(axis: &SweepAxis) -> String {
    let name = key_phrase(axis.key);
    let (least, most) = min_max(&axis.values);
    let least = in_full(axis.rounded(least), axis.key.unit());
    let most = in_full(axis.rounded(most), axis.key.unit());
    if least == most { format!("{name} = {least}") } else { format!("{name} from {least} to {most}") }
}
