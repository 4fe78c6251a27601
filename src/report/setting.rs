//! The words for what was flown, and for the field that errors are against.
//!
//! The page says them once. Each caption in LaTeX has them, since its table is printed alone. A symbol stands between two `$`.

use std::f64::consts::TAU;

use super::tables::plain::given;
use crate::case::{Case, DAY_S, End, Key, Sweep, SweepAxis};
use crate::frame::Axes;
use crate::orbit::conic::Conics;
use crate::orbit::{Elements, PolarNodal};
use crate::sequence::min_max;
use crate::text::{capitalised, counted, listed, to_digits};

/// A caption lists no more of a body's constants than this.
const MOST_CONSTANTS: usize = 4;

fn field(degree: Option<usize>, scale: Option<f64>) -> String {
    let field = match degree {
        Some(2) => "the integrated Main Problem (J2 only)".into(),
        Some(degree) => format!("the integrated zonal field to degree {degree}"),
        None => "the integrated zonal field to each cell’s degree".into(),
    };
    let Some(scale) = scale.filter(|scale| *scale != 1.0) else { return field };
    let others = if degree == Some(2) { "" } else { " and the higher zonals by its square" };
    format!("{field}, with J2 scaled by {}{others}", given(scale, ""))
}

/// On the case's own orbit.
pub(super) fn own_field(case: &Case) -> String {
    field(Some(case.body().degree()), case.scenario.zonal_scale())
}

/// In the cells of the `sweep`.
pub(super) fn swept_field(case: &Case, sweep: &Sweep) -> String {
    let scale = case.scenario.zonal_scale().filter(|_| sweep.axis("zonal_scale").is_none());
    field(case.scenario.swept_degree.filter(|_| sweep.axis("degree").is_none()), scale)
}

/// As " of Earth", with each constant that is not the preset's and that the `sweep` does not vary.
fn of_body(case: &Case, sweep: Option<&Sweep>) -> String {
    let name = case.scenario.preset_source().map_or("a body".into(), |(name, _)| {
        format!("{}{}", if ["sun", "moon"].contains(&name) { "the " } else { "" }, capitalised(name))
    });
    let own = case
        .scenario
        .changed_constants(None)
        .into_iter()
        .filter(|key| sweep.is_none_or(|sweep| sweep.axis(key.name).is_none()));
    let stated = |key: &Key| {
        Some(format!("{} = {}", symbol(key), given(to_digits(case.scenario.value_of(key)?, 10), key.unit())))
    };
    let mut constants: Vec<_> = own.filter_map(stated).collect();
    if constants.len() > MOST_CONSTANTS {
        constants.splice(MOST_CONSTANTS - 1.., ["further zonals of its own".into()]);
    }
    if constants.is_empty() {
        format!(" of {name}")
    } else {
        format!(" of {name} (with {})", listed(&constants))
    }
}

/// Where the theories start, unless that is t = 0.
fn start(case: &Case) -> String {
    let start_s = Some(case.span.initialize_at).filter(|t| *t != 0.0);
    start_s.map_or(String::new(), |t| format!(", with the theories started at $t$ = {}", given(t, "s")))
}

/// Where the samples begin, unless they run forward from t = 0.
fn first_sample(case: &Case) -> String {
    let (earliest, _) = min_max(case.times_s());
    if earliest == 0.0 {
        String::new()
    } else {
        format!(" from $t$ = {}", given(to_digits(earliest, 7), "s"))
    }
}

/// As "over 24 h".
fn duration(case: &Case) -> String {
    let (first, last) = min_max(case.times_s());
    let units = [(DAY_S, "days", 3.0), (3600.0, "h", 2.0), (60.0, "min", 2.0), (1.0, "s", 0.0)];
    match units.into_iter().find(|(unit, _, least)| last > first && last - first >= unit * least) {
        Some((unit, name, _)) => {
            format!("over {}{}", given(to_digits((last - first) / unit, 4), name), first_sample(case))
        }
        None => format!("at $t$ = {}", given(first, "s")),
    }
}

/// The case's own orbit, by the elements that osculate at t = 0.
pub(super) fn own_orbit(case: &Case) -> String {
    let polar = PolarNodal::from_cartesian(case.initial_state());
    let elements = polar.map(|polar| in_words(&Elements::from_polar_nodal(case.body(), &polar)));
    let (orbit, body) = (case.kind().single(), of_body(case, None));
    let elements = elements.map_or(String::new(), |elements| format!(" (at $t$ = 0, osculating {elements})"));
    format!("{orbit}{body} {}{elements}{}", duration(case), start(case))
}

/// All the `elements` on which an error in a zonal field depends. That leaves out the node, and any angle that is not defined.
fn in_words(elements: &Elements) -> String {
    let to_decimals = |value: f64, decimals: usize| format!("{value:.decimals$}").parse().unwrap_or(f64::NAN);
    let degrees = |radians: f64| to_decimals(radians.to_degrees(), 3);
    let in_one_turn = |radians: f64| given(degrees(radians.rem_euclid(TAU)) % 360.0, "°");
    // Near the circle and the parabola, what counts is the distance from them.
    let e = elements.eccentricity;
    let e = to_decimals(e, (4.0 - e.min((e - 1.0).abs()).log10().floor()).clamp(0.0, 12.0) as usize);
    let inclination = degrees(elements.inclination_rad);
    let is_equatorial = inclination % 180.0 == 0.0;

    let mut parts = vec![
        format!("periapsis {}", given(to_digits(elements.periapsis_km, 6), "km")),
        format!("eccentricity {}", given(e, "")),
        format!("inclination {} to the equator", given(inclination, "°")),
    ];
    let (apse, anomaly) = (elements.argument_of_periapsis_rad, elements.true_anomaly_rad);
    if e > 0.0 {
        if !is_equatorial {
            parts.push(format!("argument of periapsis {}", in_one_turn(apse)));
        }
        parts.push(format!("true anomaly {}", given(degrees(anomaly), "°")));
    } else if !is_equatorial {
        parts.push(format!("argument of latitude {}", in_one_turn(apse + anomaly)));
    }
    parts.join(", ")
}

/// The symbol of a `key`, marked as one unless it is a word.
pub(super) fn symbol(Key { symbol, .. }: &Key) -> String {
    let is_word = symbol.len() > 1 && symbol.bytes().all(|byte| byte.is_ascii_alphabetic());
    if is_word { (*symbol).to_owned() } else { format!("${symbol}$") }
}

/// What a sentence calls a `key`, as "inclination I".
fn name(key: &Key) -> String {
    let (words, marked) = (key.label.trim_end_matches(&format!(" ({})", key.unit())), symbol(key));
    match words.split_at_checked(1) {
        _ if key.name == "zonal_scale" => "a scale on J2 (squared on any higher zonal)".into(),
        // A label that ends with its symbol needs no other.
        _ if words == key.symbol => marked,
        _ if words.strip_prefix("Initial ") == Some(key.symbol) => format!("initial {marked}"),
        Some((initial, rest)) if marked != key.symbol => format!("{}{rest} {marked}", initial.to_lowercase()),
        Some((initial, rest)) => format!("{}{rest}", initial.to_lowercase()),
        None => marked,
    }
}

/// As "inclination I from 0° to 180°".
fn range(axis: &SweepAxis) -> String {
    let (name, unit, (least, most)) = (name(axis.key), axis.key.unit(), min_max(&axis.values));
    let [least, most] = [least, most].map(|value| given(axis.rounded(value), unit));
    if least == most { format!("{name} = {least}") } else { format!("{name} from {least} to {most}") }
}

/// The orbits and the field: those of the `sweep` if one is given, or else the case's own.
pub(super) fn orbits_and_field(case: &Case, sweep: Option<&Sweep>) -> (String, String) {
    match sweep {
        Some(sweep) => (swept_orbits(case, sweep), swept_field(case, sweep)),
        None => (own_orbit(case), own_field(case)),
    }
}

/// The orbits of the `sweep`.
fn swept_orbits(case: &Case, sweep: &Sweep) -> String {
    let span = match case.span.end {
        End::Revolutions(count) => format!(
            "over {} revolutions{}",
            given(count.abs(), ""),
            if count < 0.0 { " backward" } else { "" }
        ),
        End::RadiusKm(radius) => format!("until it is outbound at {}", given(radius, "km")),
        _ => duration(case),
    };
    let first_s = case.times_s()[0];
    let is_late = case.span.depends_on_orbit() && first_s != 0.0;
    let span = if is_late { format!("{span}, sampled from $t$ = {}", given(first_s, "s")) } else { span };
    let noun = if case.conics() == Conics::All { "orbit" } else { case.kind().noun() };
    let fixed =
        |(key, value): (&Key, f64)| format!("{} = {}", name(key), given(to_digits(value, 10), key.unit()));
    let ranges: Vec<_> = case
        .scenario
        .fixed_elements(sweep)
        .into_iter()
        .map(fixed)
        .chain(sweep.axes.iter().map(range))
        .collect();
    // The elements count from the case's axes, whose plane a reader would take for the equator.
    let axes = Some(case.frame().axes).filter(|axes| *axes != Axes::Body && case.scenario.is_in_case_axes());
    let axes = axes.map_or(String::new(), |axes| format!(" (the orbit is given in {})", axes.in_words()));
    let (orbits, body) = (counted(sweep.cells(), noun), of_body(case, Some(sweep)));
    format!("{orbits}{body} with {}{axes}, each {span}{}", listed(&ranges), start(case))
}
