//! Chooses the cell that gives the case's own orbit the numbers that it left to its sweep.

use rayon::prelude::*;

use super::keys::Form;
use super::kind::Kind;
use super::parameters::Parameters;
use super::span::Span;
use super::sweep::{Sweep, point_on};
use crate::orbit::{Elements, PolarNodal};

/// Fills in those numbers, and returns them in words.
///
/// They come from the first cell whose periapsis is 2 J2 Rₑ above the body. If there is none, the first that
/// is above the surface serves, and failing that the very first.
pub(super) fn complete(parameters: &mut Parameters, sweep: &Sweep, span: Option<&Span>) -> Option<String> {
    let missing: Vec<_> = sweep.axes.iter().filter(|axis| parameters.numbers[axis.key].is_none()).collect();
    if missing.is_empty() {
        return None;
    }
    let cells = missing.iter().map(|axis| axis.values.len()).product();
    let fill = |parameters: &mut Parameters, cell: usize| {
        point_on(missing.iter().copied(), cell)
            .for_each(|(key, value)| parameters.numbers[key] = Some(value));
    };
    // There may be ten million cells to try, so the body is built once if they share it.
    let shared = parameters.body().ok().filter(|_| missing.iter().all(|axis| axis.key.form != Form::Body));
    let clears = |parameters: &Parameters, margin: f64| {
        let body = shared.or_else(|| parameters.body().ok())?;
        let state = parameters
            .state(&body)
            .ok()
            .filter(|state| Kind::of(&body, state, parameters.conics).is_some())?;
        if let Some(span) = span {
            span.end_for(&body, &state).ok()?;
        }
        let periapsis =
            Elements::from_polar_nodal(&body, &PolarNodal::from_cartesian(&state).ok()?).periapsis_km;
        Some(periapsis >= body.radius_km() * (1.0 + margin * body.j2().abs()))
    };
    let first_above = |from: usize, margin: f64| {
        let check = |own: &mut Parameters, cell: usize| {
            fill(own, cell);
            clears(own, margin)?.then_some(cell)
        };
        (from..cells)
            .into_par_iter()
            .by_exponential_blocks()
            .map_with(parameters.clone(), check)
            .find_map_first(|cell| cell)
    };
    // The true arc passes up to about J2 Rₑ below the osculating periapsis.
    let cell = first_above(0, 0.0).map_or(0, |cell| first_above(cell, 2.0).unwrap_or(cell));
    fill(parameters, cell);
    let values = missing.into_iter().filter_map(|axis| Some(axis.describe(parameters.numbers[axis.key]?)));
    Some(values.collect::<Vec<_>>().join(" and "))
}
