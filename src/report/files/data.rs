//! The CSV, JSON and OEM files. A number is written with the digits that read back to the same `f64`.

use std::io::{self, Write};

use crate::case::Case;
use crate::catalogue::DEPRIT;
use crate::comparison::nominal::{ModelStates, PairedStates};
use crate::comparison::{Study, SweepResults, Timing};
use crate::ephemeris::write_oem;
use crate::frame::{Axes, POLE_COLUMNS};
use crate::orbit::State;
use crate::report::figures::CurveData;
use crate::report::wording::captions;

type CsvWriter<'a> = csv::Writer<&'a mut dyn Write>;

/// A name that a spreadsheet cannot take for a formula, wherever it splits the line.
fn spreadsheet_safe(name: &str) -> String {
    let defuse = |part: &str| {
        let is_like_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        if is_like_formula { format!("'{part}") } else { part.to_owned() }
    };
    name.split(';').map(defuse).collect::<Vec<_>>().join(";")
}

/// A writer of rows, which has written the `header`.
fn start_csv<'a>(out: &'a mut dyn Write, header: &[&str]) -> io::Result<CsvWriter<'a>> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).buffer_capacity(1 << 16).from_writer(out);
    writer.write_record(header)?;
    Ok(writer)
}

pub(super) fn write_json(value: &impl serde::Serialize, out: &mut dyn Write) -> io::Result<()> {
    let text = serde_json::to_string_pretty(value)? + "\n";
    out.write_all(text.as_bytes())
}

/// Writes `states.csv`: each model's states on the nominal orbit, in the case's axes.
pub(super) fn write_states(study: &Study, out: &mut dyn Write) -> io::Result<()> {
    let header = [&["model", "t_s"], &State::NAMES[..]].concat();
    let mut writer = start_csv(out, &header)?;
    let to_case_axes = study.case().frame().body_to_case();
    for ModelStates { name, times, states, has_velocity } in study.models() {
        let name = spreadsheet_safe(name);
        for (t, state) in times.iter().zip(states) {
            let [x, y, z, velocity @ ..] = to_case_axes.rotate_state(state).to_array();
            let velocity = if has_velocity { velocity.map(Some) } else { [None; 3] };
            writer.serialize((&name, t, x, y, z, velocity))?;
        }
    }
    writer.flush()
}

/// Writes the states of one `model` as an OEM.
pub(super) fn write_ephemeris(case: &Case, model: &ModelStates, out: &mut dyn Write) -> io::Result<()> {
    let field = captions::nominal_field(case);
    let comments = [
        format!("Written by oblate {} for the case: {}", env!("CARGO_PKG_VERSION"), case.title()),
        format!("These are the states of {}. The case's reference is {field}.", model.name),
    ];
    let centre = case.scenario.centre.unwrap_or("unnamed body");
    write_oem(out, case.frame(), [model.name, centre], &comments, model.times, model.states)
}

/// Writes `errors.csv`: each theory's errors at its samples, and then those of the closed form's check.
pub(super) fn write_errors(study: &Study, out: &mut dyn Write) -> io::Result<()> {
    let header =
        ["theory", "reference", "t_s", "position_m", "velocity_m_s", "radial_m", "transverse_m", "normal_m"];
    let mut writer = start_csv(out, &header)?;
    for pair in study.pairs() {
        write_error_rows(&mut writer, &pair, study.case().scenario.reference_name())?;
    }
    if let Some(pair) = study.closed_form_pair()
        && study.summary().theory(pair.model.name).is_some()
    {
        write_error_rows(&mut writer, &pair, DEPRIT)?;
    }
    writer.flush()
}

fn write_error_rows(writer: &mut CsvWriter, pair: &PairedStates, reference_name: &str) -> io::Result<()> {
    let name = spreadsheet_safe(pair.model.name);
    for error in pair.errors() {
        writer.serialize((&name, reference_name, error))?;
    }
    Ok(())
}

/// Writes `sweep.csv`: a row for each theory in each cell.
pub(super) fn write_sweep(results: SweepResults, out: &mut dyn Write) -> io::Result<()> {
    let metric = results.summary.metric;
    let mut header: Vec<_> = results.axes().map(|(key, _)| key).collect();
    header.extend(["theory", "max_position_error_m", "error_floor_m", "status"]);
    if metric.is_some() {
        header.extend(["metric", "value", "value_floor"]);
    }

    let mut writer = start_csv(out, &header)?;
    for row in results.rows() {
        let position_m = row.max_position_error_m.map(|error| error.value);
        let value = row.value.map(|error| error.value);
        let fields =
            (row.point, spreadsheet_safe(row.theory), position_m, row.error_floor_m, row.status.name());
        match metric {
            Some(key) => writer.serialize((fields, key, value, row.value_floor))?,
            None => writer.serialize(fields)?,
        }
    }
    writer.flush()
}

/// Writes `cells.csv`: all that another program needs to fly each cell.
pub(super) fn write_cells(case: &Case, results: SweepResults, out: &mut dyn Write) -> io::Result<()> {
    let sweep = results.sweep;
    let keys = case.scenario.keys_of_cells(sweep);
    // A coordinate that is swept has its column among the axes.
    let coordinates: Vec<_> = (0..6).filter(|&index| sweep.axis(State::NAMES[index]).is_none()).collect();
    // In the body's axes the pole is z. In any others a program must be told it.
    let has_pole_columns = case.frame().axes != Axes::Body;
    let pole = <[f64; 3]>::from(case.frame().pole_in_case_axes());
    let has_end_column = case.span.depends_on_orbit();

    let mut header = vec!["cell"];
    header.extend(keys.iter().map(|key| key.name));
    header.extend(coordinates.iter().map(|&index| State::NAMES[index]));
    if has_pole_columns {
        header.extend(POLE_COLUMNS);
    }
    if has_end_column {
        header.push("end_s");
    }

    let mut writer = start_csv(out, &header)?;
    for (cell, problem) in results.problems() {
        let mut values = case.scenario.values_in_cell(sweep, cell, &keys);
        let state = problem.in_case_axes().to_array();
        values.extend(coordinates.iter().map(|&index| state[index]));
        if has_pole_columns {
            values.extend(pole);
        }
        if has_end_column && let Ok(end_s) = case.span.end_for(&problem.body, &problem.state) {
            values.push(end_s);
        }
        writer.serialize((cell, values))?;
    }
    writer.flush()
}

/// Writes the points of a figure's `curves`.
pub(super) fn write_curves(curves: &[CurveData], out: &mut dyn Write) -> io::Result<()> {
    let mut writer = start_csv(out, &["quantity", "theory", "t_s", "size"])?;
    for CurveData { quantity, theory, points } in curves {
        let theory = spreadsheet_safe(theory);
        for point in points.iter().filter(|(_, size)| !size.is_nan()) {
            writer.serialize((quantity, &theory, point))?;
        }
    }
    writer.flush()
}

/// Writes `timing.csv`: a row for each measurement.
pub(super) fn write_timing(timing: &Timing, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = start_csv(out, &["method", "setting", "task", "position_error_m", "seconds"])?;
    for row in &timing.rows {
        let tolerance = row.tolerance.map(|tolerance| format!("{tolerance:e}"));
        writer.serialize((
            spreadsheet_safe(&row.method),
            tolerance,
            row.task,
            row.error.value,
            row.seconds,
        ))?;
    }
    writer.flush()
}
