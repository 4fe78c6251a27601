//! How much of an error's peak the times of an arc can miss, by falling in the wrong phases of the orbit.

use std::f64::consts::{PI, TAU};

use super::ellipse::Ellipse;
use super::laps::phases;
use crate::comparison::scoring::ReferenceArc;
use crate::sequence::{min_max, widest_gap};

/// The times should see at least this share of an error's peak.
pub(super) const LEAST_SEEN: f64 = 0.75;

/// Why the times of the `arc` would miss the peak of a drift or of a periodic error, if they would. The words follow "since they".
pub(super) fn undersampled(arc: &ReferenceArc) -> Option<&'static str> {
    let ellipse = Ellipse::new(&arc.body, &arc.start);
    let period_s = ellipse.period_s();
    let (first, last) = min_max(&arc.times);
    if last - first < period_s {
        return None;
    }
    let farthest_s = first.abs().max(last.abs());

    // A drift along the track is largest where speed × time is, and there is a periapsis in the last period.
    let seen_km = arc.samples().map(|(t, state)| t.abs() * state.velocity_km_s.norm()).fold(0.0, f64::max);
    if seen_km < LEAST_SEEN * ellipse.periapsis_speed() * (farthest_s - period_s) {
        return Some("miss the late periapses");
    }

    // A periodic error swings once or twice a revolution, and may grow. Its peak can hide in the widest gap between phases.
    let late_from_s = (0.5 * farthest_s).min(farthest_s - period_s);
    let can_hide_peak = |harmonic: f64| {
        let late_times = arc.times.iter().filter(|t| t.abs() >= late_from_s);
        let angles = late_times.map(|t| harmonic * ellipse.mean_motion() * t);
        (0.5 * widest_gap(angles, PI)).cos() < LEAST_SEEN
    };
    if can_hide_peak(1.0) || can_hide_peak(2.0) {
        return Some("fall in too few phases of the orbit");
    }
    None
}

/// The least share of a periodic error's peak that these `rows` of the `arc` see, wherever in the orbit that peak is.
///
/// The error is taken to grow with the time, and to swing three times a revolution: in the true anomaly, which hurries through
/// periapsis, or in the eccentric one.
pub(super) fn share_of_peak_seen(arc: &ReferenceArc, rows: &[usize]) -> f64 {
    let ellipse = Ellipse::new(&arc.body, &arc.start);
    let (_, farthest_s) = min_max(rows.iter().map(|&row| arc.times[row].abs()));
    // Each phase has its peak in the last revolution.
    let last_revolution_s = (farthest_s - ellipse.period_s()).max(f64::MIN_POSITIVE);
    let sighting = |row: usize, angle: f64| Sighting {
        angle,
        growth: (arc.times[row].abs() / last_revolution_s).min(1.0),
    };

    let phases = phases(arc);
    let in_true = least_seen(rows.iter().map(|&row| sighting(row, phases[row].true_anomaly)));
    if !ellipse.is_eccentric() {
        return in_true;
    }
    let eccentric_anomaly = |row: usize| ellipse.eccentric_anomaly(phases[row].true_anomaly).rem_euclid(TAU);
    let in_eccentric = least_seen(rows.iter().map(|&row| sighting(row, eccentric_anomaly(row))));
    in_true.min(in_eccentric)
}

/// What one row sees of a periodic error that grows.
#[derive(Clone, Copy, Default)]
struct Sighting {
    /// The row's anomaly, from 0 to 2π.
    angle: f64,
    /// The share of its final size that the error has reached by then.
    growth: f64,
}

/// The least share of the peak of cos 3(angle − φ), over all φ, that some `sightings` see.
fn least_seen(sightings: impl Iterator<Item = Sighting>) -> f64 {
    const SECTORS: usize = 256;
    // A row that is over a twelfth of a turn from the peak sees nothing of it.
    const REACH: usize = SECTORS / 12;

    // In each narrow sector, the row at which the error has grown most stands for all.
    let mut strongest = [Sighting::default(); SECTORS];
    for sighting in sightings {
        let sector = (sighting.angle / TAU * SECTORS as f64) as usize % SECTORS;
        if sighting.growth > strongest[sector].growth {
            strongest[sector] = sighting;
        }
    }

    let seen_of_peak_in = |sector: usize| {
        let peak = TAU * sector as f64 / SECTORS as f64;
        let nearby = (0..=2 * REACH).map(|step| strongest[(sector + SECTORS - REACH + step) % SECTORS]);
        nearby.map(|Sighting { angle, growth }| growth * (3.0 * (angle - peak)).cos()).fold(0.0, f64::max)
    };
    (0..SECTORS).map(seen_of_peak_in).fold(1.0, f64::min)
}
