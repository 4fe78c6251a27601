//! Notices a user's theory or an external that keeps its own constants while the sweep varies the body's, as SGP4 would.
//!
//! Its distance from a fixed two-body conic then stays the same from cell to cell, while the reference's changes.

use std::collections::BTreeMap;

use crate::case::{Case, Sweep};
use crate::comparison::scoring::two_body;
use crate::orbit::State;
use crate::sequence::argmin;

/// The keys that every theory of J2 must follow. The higher zonals are not among them, since a theory may leave those out.
const KEYS_OF_CONSTANTS: [&str; 4] = ["mu_km3_s2", "radius_km", "j2", "zonal_scale"];

/// The numbers of the sweep's axes that vary one of the [`KEYS_OF_CONSTANTS`].
fn axes_of_constants(sweep: &Sweep) -> impl Iterator<Item = usize> {
    (0..sweep.axes.len()).filter(|&axis| KEYS_OF_CONSTANTS.contains(&sweep.axes[axis].key.name))
}

/// How far a theory and the reference are from the two-body conic through their start, at one time in one cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct DistanceFromConic {
    theory_km: f64,
    reference_km: f64,
}

impl DistanceFromConic {
    /// Measures a theory's `states` and the `reference`'s, at `times` from the `start`. `None` unless the sweep varies a constant, and both are near the conic.
    pub fn new(
        case: &Case,
        start: &State,
        times: &[f64],
        states: &[State],
        reference: &[State],
    ) -> Option<Self> {
        let varies_a_constant = axes_of_constants(case.sweep.as_ref()?).count() > 0;
        if !varies_a_constant {
            return None;
        }
        // The time is late on a flyby. On a bound orbit it is within the first revolution, before a drift can wrap around.
        let distance_from_wanted = |t: f64| match case.scenario.nominal.period_s() {
            _ if t == 0.0 => f64::INFINITY,
            Some(period) => (t.abs() - 0.77 * period).abs(),
            None => -t.abs(),
        };
        let row = argmin(times.len(), |row| distance_from_wanted(times[row]));
        // The conic has the same μ in every cell.
        let conic = two_body::state(case.body(), start, times[row])?.position_km;
        let theory_km = (states[row].position_km - conic).norm();
        let reference_km = (reference[row].position_km - conic).norm();
        let is_near = theory_km.max(reference_km) < 0.3 * conic.norm();
        if is_near { Some(Self { theory_km, reference_km }) } else { None }
    }
}

/// The least and the greatest distances from the conic along one [`GridLine`].
#[derive(Clone, Copy, Debug)]
struct Extremes {
    least: DistanceFromConic,
    most: DistanceFromConic,
}

impl Extremes {
    fn include(&mut self, DistanceFromConic { theory_km, reference_km }: DistanceFromConic) {
        self.least.theory_km = self.least.theory_km.min(theory_km);
        self.least.reference_km = self.least.reference_km.min(reference_km);
        self.most.theory_km = self.most.theory_km.max(theory_km);
        self.most.reference_km = self.most.reference_km.max(reference_km);
    }

    /// Whether the theory's distance stays the same. `None` if the reference's hardly changes either.
    fn is_fixed(&self) -> Option<bool> {
        let Self { least, most } = self;
        let theory_change = 1.0 - least.theory_km / most.theory_km;
        let reference_change = 1.0 - least.reference_km / most.reference_km;
        // Kepler's conic has no perturbation, and is a true theory of order 0.
        let is_perturbed = least.theory_km > 1e-3 * most.reference_km;
        if reference_change > 0.1 {
            Some(is_perturbed && theory_change < 0.1 * reference_change)
        } else {
            None
        }
    }
}

/// One theory on one line of cells, along which only a constant of the body varies.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct GridLine {
    theory: usize,
    /// The axis of that constant.
    axis: usize,
    /// The line's place on the other axis.
    place: usize,
}

/// Collects the distances from the conic over a whole sweep, to find the theories that ignore a constant.
#[derive(Debug, Default)]
pub(super) struct IgnoredConstants(BTreeMap<GridLine, Extremes>);

impl IgnoredConstants {
    /// Notes the `distance` of one `theory` in one `cell`.
    pub fn add(&mut self, sweep: &Sweep, cell: usize, theory: usize, distance: DistanceFromConic) {
        // The last axis runs fastest.
        let stride = sweep.axes.get(1).map_or(1, |axis| axis.values.len());
        for axis in axes_of_constants(sweep) {
            let place = if axis == 0 { cell % stride } else { cell / stride };
            let line = GridLine { theory, axis, place };
            let extremes = self.0.entry(line).or_insert(Extremes { least: distance, most: distance });
            extremes.include(distance);
        }
    }

    /// The key of a constant that the `theory` ignores on most of the lines that can tell.
    pub fn ignored_by(&self, sweep: &Sweep, theory: usize) -> Option<&'static str> {
        let is_ignored = |&axis: &usize| {
            let lines = self
                .0
                .range(GridLine { theory, axis, place: 0 }..=GridLine { theory, axis, place: usize::MAX });
            let findings: Vec<_> = lines.filter_map(|(_, extremes)| extremes.is_fixed()).collect();
            let fixed = findings.iter().filter(|is_fixed| **is_fixed).count();
            2 * fixed > findings.len()
        };
        let axis = axes_of_constants(sweep).find(is_ignored)?;
        Some(sweep.axes[axis].key.name)
    }
}
