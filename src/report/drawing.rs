//! From the figures of a study to their files, and to the pictures on its page.

use rayon::prelude::*;

use super::figures::{Data, Figure};
use super::folder::Staging;
use super::plot::{self, Canvas, Parsed, Sheet};
use super::{Error, data, rendering};
use crate::case::Case;

/// From this many cells on, the figures are drawn one at a time.
const LARGE_SWEEP: usize = 10_000;

/// An SVG, with its size in pixels.
#[derive(Clone)]
pub(super) struct Picture {
    pub svg: String,
    pub size: [f64; 2],
}

/// A figure whose files are written.
pub(super) struct Finished {
    pub figure: Figure,
    /// As in those files.
    pub picture: Picture,
    /// The same for the screen of a phone, unless it is that narrow already.
    pub narrow: Option<Picture>,
}

impl Figure {
    /// The file that has its numbers.
    pub fn data_file(&self) -> String {
        match self.data {
            Data::File(name) => name.into(),
            Data::Curves(_) => format!("{}.csv", self.name),
        }
    }
}

/// The sheet on which the figures' files are drawn.
pub(super) fn sheet(case: &Case) -> Sheet {
    case.figures.width_mm.map_or(Sheet::PAGE, |width_mm| Sheet { width_mm })
}

pub(super) fn picture(case: &Case, name: &str, canvas: &Canvas) -> Result<Picture, Error> {
    let svg = plot::svg(canvas, case.title()).map_err(rendering(name))?;
    Ok(Picture { svg, size: [canvas.sheet.width(), canvas.height.ceil()] })
}

/// Writes the files of those figures that the case asks for. `draw` lays all of them out on a sheet.
pub(super) fn write(
    case: &Case,
    draw: impl Fn(Sheet) -> Vec<Figure>,
    staging: &mut Staging,
) -> Result<Vec<Finished>, Error> {
    let sheet = sheet(case);
    let mut narrow = if sheet.width_mm > 100.0 { draw(Sheet::COLUMN) } else { Vec::new() }.into_iter();
    let pairs = draw(sheet).into_iter().map(|figure| (figure, narrow.next()));
    let pairs: Vec<_> =
        pairs.filter(|(figure, _)| figure.names().any(|name| case.figures.includes(name))).collect();
    let finish = |(figure, narrow): (Figure, Option<Figure>)| {
        let (name, own) = (&figure.name, picture(case, &figure.name, &figure.canvas)?);
        let files = Parsed::new(&own.svg)
            .and_then(|parsed| Ok([parsed.pdf()?, parsed.png()?]))
            .map_err(rendering(name))?;
        let narrow = narrow.map(|narrow| picture(case, name, &narrow.canvas)).transpose()?;
        Ok((Finished { figure, picture: own, narrow }, files))
    };
    // Each figure takes tens of MB while it is drawn. A large sweep needs that memory, and hardly notices the time.
    let is_large = case.sweep.as_ref().is_some_and(|sweep| sweep.cells() >= LARGE_SWEEP);
    let in_turn = if is_large { pairs.len() } else { 1 };
    let all: Vec<_> =
        pairs.into_par_iter().with_min_len(in_turn).map(finish).collect::<Result<_, Error>>()?;
    for (Finished { figure, picture, .. }, [pdf, png]) in &all {
        for (extension, bytes) in [("svg", picture.svg.as_bytes()), ("pdf", pdf), ("png", png)] {
            for name in figure.names().filter(|name| *name == figure.name || case.figures.includes(name)) {
                staging.write_bytes(&format!("{name}.{extension}"), bytes)?;
            }
        }
        if let Data::Curves(curves) = &figure.data {
            staging.write(&figure.data_file(), |out| data::curves(curves, out))?;
        }
    }
    Ok(all.into_iter().map(|(finished, _)| finished).collect())
}
