//! Writes each figure as SVG, PDF and PNG, with a CSV file of its curves if no other file has them.

use rayon::prelude::*;

use super::data;
use super::staging::Staging;
use crate::case::Case;
use crate::report::figures::{self, Figure, FigureData, Picture, RenderedFigure};
use crate::report::plot::{ParsedSvg, Sheet};
use crate::report::{Error, render_error};

/// From this many cells on, the figures are drawn one at a time.
const LARGE_SWEEP_CELLS: usize = 10_000;

/// A wider figure is drawn a second time, for the screen of a phone.
const WIDEST_ON_PHONE_MM: f64 = 100.0;

/// A figure with the bytes of its files.
struct ExportedFigure {
    rendered: RenderedFigure,
    pdf: Vec<u8>,
    png: Vec<u8>,
}

impl ExportedFigure {
    /// Renders a `figure`, and its `narrow` layout if it has one.
    fn new(case: &Case, figure: Figure, narrow: Option<Figure>) -> Result<Self, Error> {
        let name = &figure.name;
        let picture = Picture::new(case, name, &figure.canvas)?;
        let parsed = ParsedSvg::new(&picture.svg).map_err(render_error(name))?;
        let pdf = parsed.to_pdf().map_err(render_error(name))?;
        let png = parsed.to_png().map_err(render_error(name))?;
        drop(parsed);

        let narrow_picture = match narrow {
            Some(narrow) => Some(Picture::new(case, name, &narrow.canvas)?),
            None => None,
        };
        Ok(Self { rendered: RenderedFigure { figure, picture, narrow_picture }, pdf, png })
    }

    /// Writes the files under the figure's name, and under its alias if the case asks for that.
    fn write(&self, case: &Case, staging: &mut Staging) -> Result<(), Error> {
        let RenderedFigure { figure, picture, .. } = &self.rendered;
        for (extension, bytes) in [("svg", picture.svg.as_bytes()), ("pdf", &self.pdf), ("png", &self.png)] {
            for name in figure.names().filter(|name| *name == figure.name || case.figures.includes(name)) {
                staging.write_bytes(&format!("{name}.{extension}"), bytes)?;
            }
        }
        if let FigureData::Curves(curves) = &figure.data {
            staging.write(&figure.data_file(), |out| data::write_curves(curves, out))?;
        }
        Ok(())
    }
}

/// Writes the files of those figures that the case asks for. `draw` lays all of them out on a sheet.
pub(super) fn write(
    case: &Case,
    draw: impl Fn(Sheet) -> Vec<Figure>,
    staging: &mut Staging,
) -> Result<Vec<RenderedFigure>, Error> {
    let sheet = figures::sheet_for(case);
    let narrow_figures = if sheet.width_mm > WIDEST_ON_PHONE_MM { draw(Sheet::COLUMN) } else { Vec::new() };
    let mut narrow_figures = narrow_figures.into_iter();
    let mut wanted = Vec::new();
    for figure in draw(sheet) {
        let narrow = narrow_figures.next();
        if figure.names().any(|name| case.figures.includes(name)) {
            wanted.push((figure, narrow));
        }
    }

    // Each figure takes tens of MB while it is drawn. A large sweep needs that memory, and hardly notices the time.
    let is_large_sweep = case.sweep.as_ref().is_some_and(|sweep| sweep.cells() >= LARGE_SWEEP_CELLS);
    let least_per_thread = if is_large_sweep { wanted.len() } else { 1 };
    let exports: Vec<_> = wanted
        .into_par_iter()
        .with_min_len(least_per_thread)
        .map(|(figure, narrow)| ExportedFigure::new(case, figure, narrow))
        .collect::<Result<_, Error>>()?;

    for export in &exports {
        export.write(case, staging)?;
    }
    Ok(exports.into_iter().map(|export| export.rendered).collect())
}
