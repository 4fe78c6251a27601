//! Groups the times of an arc into laps. A lap has times in every phase of the orbit, so the largest and the mean
//! error over it do not depend on where those times happen to fall. It takes one revolution, or more if the times are sparse.

use std::f64::consts::TAU;

use super::ellipse::{Ellipse, PlaceOnEllipse};
use super::probes::PROBES_PER_REVOLUTION;
use crate::comparison::scoring::ReferenceArc;
use crate::sequence::argsort;

/// A lap of rows has one in each of so many equal sectors of an [`Anomaly`].
const SECTORS: u32 = 8;

/// The angle in which the rows of a lap must be spread.
#[derive(Clone, Copy)]
pub(super) enum Anomaly {
    /// The mean anomaly, for a mean over time.
    Mean,
    /// The true anomaly, for a peak, which needs rows near periapsis too.
    True,
}

/// One time of a lap.
#[derive(Clone, Copy)]
pub(super) struct LapPoint {
    /// The index among the arc's times.
    pub row: usize,
    /// The share of a period that it stands for.
    pub weight: f64,
}

/// The times of one lap, in the order of their mean anomalies.
pub(super) type Lap = Vec<LapPoint>;

/// The phase at each time of the `arc`, with both anomalies from 0 to 2π. Near a circle they count from any origin.
pub(super) fn phases(arc: &ReferenceArc) -> Vec<PlaceOnEllipse> {
    let ellipse = Ellipse::new(&arc.body, &arc.start);
    let phase = |(t, state)| {
        if ellipse.is_eccentric() {
            Ellipse::new(&arc.body, state).phase
        } else {
            let angle = ellipse.mean_motion() * t;
            PlaceOnEllipse { mean_anomaly: angle, true_anomaly: angle }
        }
    };
    arc.samples().map(phase).map(PlaceOnEllipse::within_one_turn).collect()
}

/// The lap of these `rows`, with the weights of the trapezoidal rule around the circle of mean anomalies.
fn weighted_lap(mut rows: Vec<usize>, phases: &[PlaceOnEllipse]) -> Lap {
    rows.sort_by(|&a, &b| phases[a].mean_anomaly.total_cmp(&phases[b].mean_anomaly));
    let count = rows.len();
    // An index goes on round the circle, so in the second turn each row has a neighbour on both sides.
    let anomaly = |index: usize| phases[rows[index % count]].mean_anomaly + TAU * (index / count) as f64;
    let point = |index: usize| LapPoint {
        row: rows[index % count],
        weight: (anomaly(index + 1) - anomaly(index - 1)) / (2.0 * TAU),
    };
    (count..2 * count).map(point).collect()
}

/// The laps of an `arc` at the times of the probes: one for each probed revolution.
pub(super) fn of_probes(arc: &ReferenceArc) -> Vec<Lap> {
    let phases = phases(arc);
    let lap = |revolution: usize| {
        let first = revolution * PROBES_PER_REVOLUTION;
        weighted_lap((first..first + PROBES_PER_REVOLUTION).collect(), &phases)
    };
    (0..arc.times.len() / PROBES_PER_REVOLUTION).map(lap).collect()
}

/// The laps of an `arc` at any times, in the order of time. Rows that are left over join the last lap.
pub(super) fn of_rows(arc: &ReferenceArc, anomaly: Anomaly) -> Vec<Lap> {
    let phases = phases(arc);
    let period_s = Ellipse::new(&arc.body, &arc.start).period_s();

    let mut laps = Vec::new();
    let mut lap: Vec<usize> = Vec::new();
    let mut visited = VisitedSectors::default();
    for row in argsort(arc.times.len(), |row| arc.times[row]) {
        if visited.has_all() && arc.times[row] - arc.times[lap[0]] >= period_s * (1.0 - 1e-6) {
            laps.push(std::mem::take(&mut lap));
            visited = VisitedSectors::default();
        }
        lap.push(row);
        visited.add(match anomaly {
            Anomaly::Mean => phases[row].mean_anomaly,
            Anomaly::True => phases[row].true_anomaly,
        });
    }

    if visited.has_all() {
        laps.push(lap);
    } else if let Some(last) = laps.last_mut() {
        last.append(&mut lap);
    }
    laps.into_iter().map(|rows| weighted_lap(rows, &phases)).collect()
}

/// The sectors of the orbit in which a lap has a row so far, one bit for each.
#[derive(Default)]
struct VisitedSectors {
    bits: u32,
}

impl VisitedSectors {
    /// Marks the sector that holds this `angle`, which is from 0 to 2π.
    fn add(&mut self, angle: f64) {
        // The offset keeps times that divide the period evenly off the borders.
        let sector = (angle / TAU * f64::from(SECTORS) + 0.01) as u32 % SECTORS;
        self.bits |= 1 << sector;
    }

    fn has_all(&self) -> bool {
        self.bits.count_ones() == SECTORS
    }
}
