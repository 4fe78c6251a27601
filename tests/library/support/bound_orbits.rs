//! Cases and states of bound orbits that several tests share.

use oblate::{Body, Case, Keplerian, Phase, Shape, Size, State, Study};

/// An Earth orbit with these keys of `[orbit]` and of `[span]`, followed by `rest`.
pub fn earth(orbit: &str, span: &str, rest: &str) -> String {
    format!("[body]\nname = 'earth'\n[orbit]\nbound = true\n{orbit}\n[span]\n{span}\n{rest}")
}

pub const LOW: &str =
    "altitude_km = 700\neccentricity = 0.001\ninclination_deg = 52\nnode_deg = 40\ntrue_anomaly_deg = 70";
pub const ECCENTRIC: &str = "altitude_km = 700\neccentricity = 0.72\ninclination_deg = 52\nargument_of_periapsis_deg = 20\nmean_anomaly_deg = 100";

pub fn study(case: &str) -> Study<'static> {
    Study::run(Case::parse(case).unwrap_or_else(|error| panic!("{error}"))).unwrap()
}

/// A start 900 km above the body at periapsis.
pub fn state(body: &Body, e: f64, tilt_deg: f64, f_deg: f64) -> State {
    let (size, shape, phase) =
        (Size::AltitudeKm(900.0), Shape::Eccentricity(e), Phase::TrueAnomalyRad(f_deg.to_radians()));
    let elements = Keplerian {
        size,
        shape,
        inclination_rad: tilt_deg.to_radians(),
        node_rad: 1.0,
        argument_of_periapsis_rad: 2.0,
        phase,
    };
    elements.to_cartesian(body).unwrap()
}
