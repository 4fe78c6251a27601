//! Groups the times of an arc into laps. A lap has times in every phase of the orbit, so the largest and the mean
//! error over it do not depend on where those times happen to fall. It takes one revolution, or more if the times are sparse.

use std::f64::consts::{PI, TAU};

use super::ellipse::Ellipse;
use super::probes::A_REVOLUTION;
use crate::comparison::scoring::ReferenceArc;
use crate::sequence::{argsort, min_max};

/// A lap of rows has one in each of so many equal sectors of an [`Anomaly`].
const SECTORS: u32 = 8;

#[derive(Clone, Copy)]
pub(super) enum Anomaly {
    /// A mean over time needs rows that are spread in this.
    Mean,
    /// A peak needs rows near periapsis too.
    True,
}

/// The indices of some of the arc's times, each with the share of a period that it stands for.
pub(super) type Lap = Vec<(usize, f64)>;

/// The mean and the true anomaly at each time of the `arc`, from 0 to 2π. Near a circle they count from any origin.
fn phases(arc: &ReferenceArc) -> Vec<[f64; 2]> {
    let ellipse = Ellipse::new(&arc.body, &arc.start);
    let phase = |(t, state)| match ellipse.is_eccentric() {
        true => Ellipse::new(&arc.body, state).anomalies,
        false => [ellipse.mean_motion() * t; 2],
    };
    arc.samples().map(phase).map(|angles| angles.map(|angle| angle.rem_euclid(TAU))).collect()
}

/// The weights of the trapezoidal rule around the circle of mean anomalies.
fn weighted(mut indices: Vec<usize>, phases: &[[f64; 2]]) -> Lap {
    indices.sort_by(|a, b| phases[*a][0].total_cmp(&phases[*b][0]));
    let count = indices.len();
    let phase = |place: usize| phases[indices[place % count]][0] + TAU * (place / count) as f64;
    (count..2 * count)
        .map(|place| (indices[place % count], (phase(place + 1) - phase(place - 1)) / (2.0 * TAU)))
        .collect()
}

/// For an `arc` at the times of the probes.
pub(super) fn of_probes(arc: &ReferenceArc) -> Vec<Lap> {
    let (phases, laps) = (phases(arc), 0..arc.times.len() / A_REVOLUTION);
    laps.map(|lap| weighted((lap * A_REVOLUTION..(lap + 1) * A_REVOLUTION).collect(), &phases)).collect()
}

/// For any times, in the order of time. Those that are left over join the last lap.
pub(super) fn of_rows(arc: &ReferenceArc, anomaly: Anomaly) -> Vec<Lap> {
    let (phases, period) = (phases(arc), Ellipse::new(&arc.body, &arc.start).period_s());
    let (mut laps, mut lap, mut sectors) = (Vec::new(), Vec::<usize>::new(), 0_u32);
    for row in argsort(arc.times.len(), |row| arc.times[row]) {
        if sectors.count_ones() == SECTORS && arc.times[row] - arc.times[lap[0]] >= period * (1.0 - 1e-6) {
            laps.push(std::mem::take(&mut lap));
            sectors = 0;
        }
        lap.push(row);
        // The offset keeps times that divide the period evenly off the borders.
        sectors |= 1 << ((phases[row][anomaly as usize] / TAU * f64::from(SECTORS) + 0.01) as u32 % SECTORS);
    }
    match laps.last_mut() {
        Some(last) if sectors.count_ones() < SECTORS => last.append(&mut lap),
        _ => laps.extend((sectors.count_ones() == SECTORS).then_some(lap)),
    }
    laps.into_iter().map(|lap| weighted(lap, &phases)).collect()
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
    let growth = |row: usize| (arc.times[row].abs() / last_revolution_s).min(1.0);

    let phases = phases(arc);
    let true_anomaly = |row: usize| phases[row][Anomaly::True as usize];
    let in_true = least_seen(rows.iter().map(|&row| (true_anomaly(row), growth(row))));
    if !ellipse.is_eccentric() {
        return in_true;
    }
    let eccentric_anomaly = |row: usize| ellipse.eccentric_anomaly(true_anomaly(row)).rem_euclid(TAU);
    in_true.min(least_seen(rows.iter().map(|&row| (eccentric_anomaly(row), growth(row)))))
}

/// The least share of the peak of cos 3(angle − φ), over all φ, that some `points` see. Each is an angle, and a factor on what it sees.
fn least_seen(points: impl Iterator<Item = (f64, f64)>) -> f64 {
    const FINE_SECTORS: usize = 256;
    // In each narrow sector, the point with the largest factor stands for all.
    let mut strongest = [(0.0, 0.0); FINE_SECTORS];
    for (angle, factor) in points {
        let kept = &mut strongest[(angle / TAU * FINE_SECTORS as f64) as usize % FINE_SECTORS];
        if factor > kept.1 {
            *kept = (angle, factor);
        }
    }
    // A point that is over a twelfth of a turn from the peak sees nothing of it.
    const REACH: usize = FINE_SECTORS / 12;
    let seen_of_peak_in = |sector: usize| {
        let peak = TAU * sector as f64 / FINE_SECTORS as f64;
        let nearby =
            (0..=2 * REACH).map(|step| strongest[(sector + FINE_SECTORS - REACH + step) % FINE_SECTORS]);
        nearby.map(|(angle, factor)| factor * (3.0 * (angle - peak)).cos()).fold(0.0, f64::max)
    };
    (0..FINE_SECTORS).map(seen_of_peak_in).fold(1.0, f64::min)
}

/// The times should see at least this share of an error's peak.
pub(super) const LEAST_SEEN: f64 = 0.75;

/// Why the times of the `arc` would miss the peak of a drift or of a periodic error, if they would. The words follow "since they".
pub(super) fn undersampled(arc: &ReferenceArc) -> Option<&'static str> {
    let (ellipse, (first, last)) = (Ellipse::new(&arc.body, &arc.start), min_max(&arc.times));
    let (period, farthest) = (ellipse.period_s(), first.abs().max(last.abs()));
    if last - first < period {
        return None;
    }
    // A drift along the track is largest where speed × time is, and there is a periapsis in the last period.
    let seen = arc.samples().map(|(t, state)| t.abs() * state.velocity_km_s.norm()).fold(0.0, f64::max);
    if seen < LEAST_SEEN * ellipse.periapsis_speed() * (farthest - period) {
        return Some("miss the late periapses");
    }
    // A periodic error swings once or twice a revolution, and may grow. Its peak can hide in the widest gap between phases.
    let late = arc.times.iter().filter(|t| t.abs() >= (0.5 * farthest).min(farthest - period));
    let widest_gap = |harmonic: f64| {
        let mut angles: Vec<_> =
            late.clone().map(|t| (harmonic * ellipse.mean_motion() * t).rem_euclid(PI)).collect();
        angles.sort_by(f64::total_cmp);
        angles.push(angles[0] + PI);
        angles.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max)
    };
    let is_hidden = |harmonic: &f64| (0.5 * widest_gap(*harmonic)).cos() < LEAST_SEEN;
    [1.0, 2.0].iter().any(is_hidden).then_some("fall in too few phases of the orbit")
}
