//! Chooses the cell that gives the nominal orbit the numbers that the case left to its sweep.

use rayon::prelude::*;

use crate::case::kind::Kind;
use crate::case::problem::keys::Form;
use crate::case::problem::parameters::Parameters;
use crate::case::span::Span;
use crate::case::sweep::{Sweep, SweepAxis, point_on};
use crate::orbit::{Body, Elements, PolarNodal};

/// The height above the surface that is preferred, in units of J2 Rₑ. The true arc passes up to about J2 Rₑ below the osculating periapsis.
const SAFE_MARGIN: f64 = 2.0;

/// Fills in the numbers that only the `sweep` gives, and returns them in words.
///
/// They come from the first cell whose periapsis is 2 J2 Rₑ above the body. If there is none, the first that
/// is above the surface serves, and failing that the very first.
pub(super) fn complete(parameters: &mut Parameters, sweep: &Sweep, span: Option<&Span>) -> Option<String> {
    let axes: Vec<_> = sweep.axes.iter().filter(|axis| parameters.numbers[axis.key].is_none()).collect();
    if axes.is_empty() {
        return None;
    }
    let varies_body = axes.iter().any(|axis| axis.key.form == Form::Body);
    let shared_body = if varies_body { None } else { parameters.body().ok() };
    let search = CellSearch { axes: &axes, shared_body, span };

    let cell = match search.first_above(parameters, 0, 0.0) {
        Some(above_surface) => {
            search.first_above(parameters, above_surface, SAFE_MARGIN).unwrap_or(above_surface)
        }
        None => 0,
    };
    search.fill(parameters, cell);

    let values: Vec<_> =
        axes.iter().filter_map(|axis| Some(axis.describe(parameters.numbers[axis.key]?))).collect();
    Some(values.join(" and "))
}

/// A search through the grid of the axes whose numbers are missing.
struct CellSearch<'a> {
    axes: &'a [&'a SweepAxis],
    /// The body, if all cells have the same. There may be ten million to try, so it is built once.
    shared_body: Option<Body>,
    span: Option<&'a Span>,
}

impl CellSearch<'_> {
    /// Gives the `parameters` the values of `cell`.
    fn fill(&self, parameters: &mut Parameters, cell: usize) {
        for (key, value) in point_on(self.axes.iter().copied(), cell) {
            parameters.numbers[key] = Some(value);
        }
    }

    /// The first cell from `first_cell` on whose periapsis is `margin` J2 Rₑ above the surface.
    fn first_above(&self, parameters: &Parameters, first_cell: usize, margin: f64) -> Option<usize> {
        let cells = self.axes.iter().map(|axis| axis.values.len()).product();
        let try_cell = |trial: &mut Parameters, cell: usize| {
            self.fill(trial, cell);
            self.is_above(trial, margin)?.then_some(cell)
        };
        (first_cell..cells)
            .into_par_iter()
            .by_exponential_blocks()
            .map_with(parameters.clone(), try_cell)
            .find_map_first(|cell| cell)
    }

    /// Whether periapsis is `margin` J2 Rₑ above the surface. `None` if the case cannot study this orbit at all.
    fn is_above(&self, parameters: &Parameters, margin: f64) -> Option<bool> {
        let body = self.shared_body.or_else(|| parameters.body().ok())?;
        let state = parameters.state(&body).ok()?;
        Kind::of(&body, &state, parameters.conics)?;
        if let Some(span) = self.span {
            span.end_for(&body, &state).ok()?;
        }

        let polar_nodal = PolarNodal::from_cartesian(&state).ok()?;
        let periapsis_km = Elements::from_polar_nodal(&body, &polar_nodal).periapsis_km;
        Some(periapsis_km >= body.radius_km() * (1.0 + margin * body.j2().abs()))
    }
}
