//! Reads `[body]`, `[orbit]` and `[frame]` together, since each depends on the others.

use super::field::FieldSource;
use super::frame::{FrameTable, read_frame};
use super::orbit_file::{OrbitFile, RowRounding};
use super::orbit_keys::OrbitKeys;
use super::{Scenario, degree, mistakes, nominal_cell};
use crate::case::document::TomlTable;
use crate::case::document::named_file::Folder;
use crate::case::problem::fault::{ALLOW_BOUND, OrbitFault, SIZE_KEYS};
use crate::case::problem::keys::Form;
use crate::case::problem::parameters::{Parameters, Problem};
use crate::case::span::Span;
use crate::case::sweep::Sweep;
use crate::case::sweep::read::SweepTable;
use crate::ephemeris::{File, Window};
use crate::frame::Frame;
use crate::orbit::{Body, State};
use crate::text::Error;

/// The scenario of the case at `root`. The `span` is `None` if it is not read, or is not valid.
pub(crate) fn read_scenario<'a>(
    root: &TomlTable<'a>,
    folder: Folder,
    sweep_table: Option<&SweepTable<'a>>,
    span: Option<&Span>,
    warnings: &mut Vec<String>,
) -> Result<Scenario, Error> {
    let keys = OrbitKeys::read(root, folder, sweep_table)?;
    let preset = keys.field.preset;
    let sweep = sweep_table.map(|table| &table.sweep);

    // The orbit's file can give the epoch and the axes, but its rows need the frame.
    let file = keys.orbit.optional("file", |entry| folder.find(entry))?;
    let opened = match &file {
        Some(file) => Some(folder.open(file)?),
        None => None,
    };
    let start_of_file = opened.as_ref().and_then(File::first_epoch_and_axes);
    let FrameTable { frame, pole_deg } = read_frame(root, &keys.body, preset, start_of_file, warnings)?;

    let mut parameters = keys.parameters(&frame)?;
    let centre = preset.or_else(|| Body::preset_near(parameters.numbers.mu_km3_s2?, Body::mu_km3_s2));
    let orbit_file = match keys.orbit.get("file").zip(opened) {
        Some((entry, opened)) => {
            Some(OrbitFile::read(entry, opened, &frame, centre, known_arc(span), warnings)?)
        }
        None => None,
    };

    // The numbers that are still missing come from the file, the preset and the sweep.
    if let Some(orbit_file) = &orbit_file {
        orbit_file.set_state(&mut parameters);
    }
    degree::take_zonals(&mut parameters, sweep);
    let from_sweep = sweep.and_then(|sweep| nominal_cell::complete(&mut parameters, sweep, span));
    degree::check(&keys, sweep_table, &parameters)?;
    if let Some(orbit_file) = &orbit_file {
        orbit_file.carry_to_epoch(&frame, &mut parameters)?;
    }

    let swept_degree = sweep.map(|sweep| degree::highest_in(sweep, &parameters));
    warnings.extend(body_warnings(&keys.field, &parameters, sweep, swept_degree));

    let nominal = parameters.resolve().map_err(|fault| refusal(fault, &keys, warnings))?;
    warnings.extend(mistakes::in_state(&nominal.body, &nominal.state));
    if let Some(orbit_file) = &orbit_file
        && let Some(span) = span
        && let Ok(span) = span.of_orbit(&nominal.body, &nominal.state)
    {
        warnings.extend(orbit_file.departure_warning(&nominal, &frame, span.arc()));
    }

    let start_rounding = start_rounding(&nominal, orbit_file.as_ref());
    let cure = cure_for_impact(&nominal.parameters, orbit_file.as_ref());
    let impact_place = keys.place_of(SIZE_KEYS).hint(cure).hints(&*warnings);
    Ok(Scenario {
        field: keys.field,
        nominal,
        start_rounding,
        frame,
        pole_deg,
        file,
        centre,
        swept_degree,
        from_sweep,
        impact_place,
    })
}

/// Reads `[body]` by itself.
pub(crate) fn read_body(root: &TomlTable, folder: Folder, warnings: &mut Vec<String>) -> Result<Body, Error> {
    let keys = OrbitKeys::read(root, folder, None)?;
    let mut parameters = keys.parameters(&Frame::default())?;
    degree::take_zonals(&mut parameters, None);
    degree::check(&keys, None, &parameters)?;

    warnings.extend(body_warnings(&keys.field, &parameters, None, None));
    parameters.body().map_err(|fault| keys.place_of(&fault.keys).saying(fault.message))
}

/// The warnings about the numbers as they were typed, and about the `field` that they change. The `sweep` goes up to the `swept_degree`.
fn body_warnings(
    field: &FieldSource,
    parameters: &Parameters,
    sweep: Option<&Sweep>,
    swept_degree: Option<usize>,
) -> Vec<String> {
    let mut warnings = mistakes::in_numbers(parameters);
    warnings.extend(field.list_warning());
    warnings.extend(mistakes::in_radius(field, parameters, sweep, swept_degree));
    warnings.extend(degree::left_out_warning(parameters, sweep));
    if let Some(file) = &field.file {
        warnings.extend(file.warnings(degree::highest_chosen(parameters, sweep)));
    }
    warnings
}

/// The times that will be integrated, if they are known before the orbit is.
fn known_arc(span: Option<&Span>) -> Window {
    match span {
        Some(span) if !span.depends_on_orbit() => span.arc(),
        _ => Window::default(),
    }
}

/// The error for a `fault` of the nominal orbit. The `warnings` become its hints, since they may name the cause.
fn refusal(fault: OrbitFault, keys: &OrbitKeys, warnings: &[String]) -> Error {
    let error = keys.place_of(&fault.keys).saying(fault.message).hints(warnings);
    if fault.is_bound_orbit { error.hint(ALLOW_BOUND) } else { error }
}

/// The hint for an arc that enters the body, which depends on how the orbit is given.
fn cure_for_impact(parameters: &Parameters, file: Option<&OrbitFile>) -> String {
    if let Some(periapsis) = parameters.numbers.periapsis_km {
        format!("did you mean `altitude_km = {periapsis}`? `periapsis_km` counts from the centre")
    } else if parameters.form == Form::BPlane {
        "B is how far the asymptote misses the centre, and periapsis is nearer".into()
    } else if file.is_some() {
        "shorten [span] to the part of the file that is above the body".into()
    } else {
        "distances count from the centre; if a height above the surface was meant, give `altitude_km`".into()
    }
}

/// How far each component of the `nominal` state may be from the one that the case means.
///
/// A typed state is exact. A file has only so many digits, and any other form is converted in `f64`.
fn start_rounding(nominal: &Problem, file: Option<&OrbitFile>) -> State {
    let relative = match file {
        Some(_) => f64::EPSILON,
        None if nominal.parameters.form == Form::Cartesian => 0.0,
        None => 4.0 * f64::EPSILON,
    };
    let of_file = file.map_or(RowRounding::default(), OrbitFile::rounding);
    let position_km = of_file.position_km + relative * nominal.state.position_km.norm();
    let velocity_km_s = of_file.velocity_km_s + relative * nominal.state.velocity_km_s.norm();
    State::new([position_km; 3], [velocity_km_s; 3])
}
