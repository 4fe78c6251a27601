//! Writes a report into its folder: which files it has, and in what order they are made.

mod data;
mod figure_files;
mod staging;

use std::path::Path;

use super::tables::{self, Table, latex};
use super::{Error, Options, figures, page, render_error};
use crate::case::Case;
use crate::comparison::{Study, Timing};
use staging::Staging;

/// Writes the report of `study` into `folder`, in place of the previous one.
///
/// Files that the previous run wrote and this one does not are removed. No other file is.
///
/// # Errors
/// If anything cannot be written.
pub fn write(study: &Study, folder: impl AsRef<Path>, options: &Options) -> Result<(), Error> {
    let folder = folder.as_ref();
    let case = study.case();
    let mut staging = Staging::new(folder, options.stop.as_deref())?;

    write_data(study, &mut staging)?;
    if let Some(timing) = study.timing() {
        write_timing(study, timing, options, &mut staging)?;
    }

    let figures = if options.figures {
        Some(figure_files::write(case, |sheet| figures::all(study, sheet), &mut staging)?)
    } else {
        None
    };
    let tables = tables::all(study);
    let report_name = folder.file_name().unwrap_or_default().to_string_lossy();
    write_latex(case, &report_name, &tables, &mut staging)?;

    let html = page::report_html(study, &tables, figures.as_deref()).map_err(render_error("report.html"))?;
    staging.write_bytes("report.html", html)?;
    staging.write("summary.json", |out| data::write_json(study.summary(), out))?;
    staging.commit(case.input_files())
}

/// Writes the states and errors of the nominal orbit, and the results of the sweep.
fn write_data(study: &Study, staging: &mut Staging) -> Result<(), Error> {
    let case = study.case();
    staging.write("states.csv", |out| data::write_states(study, out))?;
    staging.write("errors.csv", |out| data::write_errors(study, out))?;

    let is_exported = |name: &str| case.export.oem.iter().any(|exported| exported == name);
    for model in study.models().filter(|model| model.has_velocity && is_exported(model.name)) {
        staging.write(&format!("{}.oem", model.name), |out| data::write_ephemeris(case, &model, out))?;
    }

    if let Some(results) = study.sweep() {
        staging.write("sweep.csv", |out| data::write_sweep(results, out))?;
        if case.export.cells {
            staging.write("cells.csv", |out| data::write_cells(case, results, out))?;
        }
    }
    Ok(())
}

/// Writes the timing's data, figure and page. They change with every run, so no other file holds any of them.
fn write_timing(
    study: &Study,
    timing: &Timing,
    options: &Options,
    staging: &mut Staging,
) -> Result<(), Error> {
    staging.write("timing.csv", |out| data::write_timing(timing, out))?;
    staging.write("timing.json", |out| data::write_json(timing, out))?;

    let figures = if options.figures {
        let draw = |sheet| vec![figures::work_precision::figure(study, timing, sheet)];
        figure_files::write(study.case(), draw, staging)?
    } else {
        Vec::new()
    };
    let html = page::timing_html(study, timing, &figures).map_err(render_error("timing.html"))?;
    staging.write_bytes("timing.html", html)
}

/// Writes each table to a file of its own, and all of them to `table.tex`.
fn write_latex(case: &Case, report_name: &str, tables: &[Table], staging: &mut Staging) -> Result<(), Error> {
    let floats: Vec<_> = tables.iter().map(|table| latex::table_float(case, report_name, table)).collect();
    for (table, float) in tables.iter().zip(&floats) {
        staging.write_bytes(&table.file_name(), [latex::PREAMBLE, float].concat())?;
    }
    staging.write_bytes("table.tex", latex::PREAMBLE.to_owned() + &floats.join("\n"))
}
