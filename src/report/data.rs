//! The CSV files and the OEMs. A number is written with the digits that read back to the same `f64`.

use std::io::{self, Write};

use crate::case::Case;
use crate::catalogue::DEPRIT;
use crate::comparison::nominal::ModelStates;
use crate::comparison::{Study, SweepResults, Timing};
use crate::ephemeris::write_oem;
use crate::frame::{Axes, POLE_COLUMNS};
use crate::orbit::State;
use crate::report::figures::Drawn;
use crate::report::setting;

/// A name that a spreadsheet cannot take for a formula, wherever it splits the line.
fn as_text(name: &str) -> String {
    let defuse = |part: &str| {
        if part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']) {
            format!("'{part}")
        } else {
            part.to_owned()
        }
    };
    name.split(';').map(defuse).collect::<Vec<_>>().join(";")
}

fn with_header<'a>(out: &'a mut dyn Write, header: &[&str]) -> io::Result<csv::Writer<&'a mut dyn Write>> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).buffer_capacity(1 << 16).from_writer(out);
    writer.write_record(header)?;
    Ok(writer)
}

pub(super) fn states(study: &Study, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = with_header(out, &[&["model", "t_s"], &State::NAMES[..]].concat())?;
    let to_case = study.case.frame().body_to_case();
    for ModelStates { name, times, states, has_velocity } in study.models() {
        let name = as_text(name);
        for (t, state) in times.iter().zip(states) {
            let [x, y, z, velocity @ ..] = to_case.state(state).to_array();
            let velocity = velocity.map(|component| has_velocity.then_some(component));
            writer.serialize((&name, t, x, y, z, velocity))?;
        }
    }
    writer.flush()
}

pub(super) fn oem(case: &Case, model: &ModelStates, out: &mut dyn Write) -> io::Result<()> {
    let comments = [
        format!("Written by oblate {} for the case: {}", env!("CARGO_PKG_VERSION"), case.title()),
        format!(
            "These are the states of {}. The case's reference is {}.",
            model.name,
            setting::own_field(case)
        ),
    ];
    let centre = case.scenario.centre.unwrap_or("unnamed body");
    write_oem(out, case.frame(), [model.name, centre], &comments, model.times, model.states)
}

pub(super) fn errors(study: &Study, out: &mut dyn Write) -> io::Result<()> {
    let header =
        ["theory", "reference", "t_s", "position_m", "velocity_m_s", "radial_m", "transverse_m", "normal_m"];
    let mut writer = with_header(out, &header)?;
    let checked = study.closed_form_pair().filter(|pair| study.summary().theory(pair.model.name).is_some());
    for (pair, reference) in study
        .pairs()
        .map(|pair| (pair, study.case.scenario.reference_name()))
        .chain(checked.map(|pair| (pair, DEPRIT)))
    {
        let name = as_text(pair.model.name);
        pair.errors().try_for_each(|error| writer.serialize((&name, reference, error)))?;
    }
    writer.flush()
}

pub(super) fn sweep(results: SweepResults, out: &mut dyn Write) -> io::Result<()> {
    let of_results = ["theory", "max_position_error_m", "error_floor_m", "status"];
    let metric = results.summary.metric;
    let of_metric = metric.iter().flat_map(|_| ["metric", "value", "value_floor"]);
    let header: Vec<_> = results.axes().map(|(key, _)| key).chain(of_results).chain(of_metric).collect();
    let mut writer = with_header(out, &header)?;
    for row in results.rows() {
        let [position, value] = [row.max_position_error_m, row.value].map(|error| Some(error?.value));
        let fields = (row.point, as_text(row.theory), position, row.error_floor_m, row.status.name());
        match metric {
            Some(key) => writer.serialize((fields, key, value, row.value_floor))?,
            None => writer.serialize(fields)?,
        }
    }
    writer.flush()
}

/// All that another program needs to fly each cell.
pub(super) fn cells(case: &Case, results: SweepResults, out: &mut dyn Write) -> io::Result<()> {
    let sweep = results.sweep;
    let keys = case.scenario.keys_of_cells(sweep);
    // A coordinate that is swept has its column among the axes.
    let coordinates: Vec<_> = (0..6).filter(|&index| sweep.axis(State::NAMES[index]).is_none()).collect();
    let names = keys.iter().map(|key| key.name).chain(coordinates.iter().map(|&index| State::NAMES[index]));
    // In the body's axes the pole is z. In any others a program must be told it.
    let pole = POLE_COLUMNS.into_iter().zip(<[f64; 3]>::from(case.frame().pole_in_case_axes()));
    let (pole_names, pole): (Vec<_>, Vec<_>) = pole.filter(|_| case.frame().axes != Axes::Body).unzip();
    let end = case.span.depends_on_orbit().then_some("end_s");
    let mut writer = with_header(
        out,
        &["cell"].into_iter().chain(names).chain(pole_names).chain(end).collect::<Vec<_>>(),
    )?;
    for (cell, problem) in results.problems() {
        let mut values = case.scenario.values_in_cell(sweep, cell, &keys);
        let state = problem.in_case_axes().to_array();
        values.extend(coordinates.iter().map(|&index| state[index]));
        values.extend(&pole);
        values.extend(end.and_then(|_| case.span.end_for(&problem.body, &problem.state).ok()));
        writer.serialize((cell, values))?;
    }
    writer.flush()
}

/// The points of a figure's `curves`.
pub(super) fn curves(curves: &[Drawn], out: &mut dyn Write) -> io::Result<()> {
    let mut writer = with_header(out, &["quantity", "theory", "t_s", "size"])?;
    for Drawn { quantity, theory, points } in curves {
        let theory = as_text(theory);
        for point in points.iter().filter(|(_, size)| !size.is_nan()) {
            writer.serialize((quantity, &theory, point))?;
        }
    }
    writer.flush()
}

pub(super) fn timing(timing: &Timing, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = with_header(out, &["method", "setting", "task", "position_error_m", "seconds"])?;
    for row in &timing.rows {
        let setting = row.tolerance.map(|tolerance| format!("{tolerance:e}"));
        writer.serialize((as_text(&row.method), setting, row.task, row.error.value, row.seconds))?;
    }
    writer.flush()
}
