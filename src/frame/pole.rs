//! The presets' north poles in ICRF.
//!
//! Earth's is the true pole of date (IAU 2006/2000A). The others are the IAU's, as NAIF's `pck00011.tpc`
//! gives them. At Venus and Uranus the IAU's north pole is opposite to the spin.

use sofars::consts::DJ00;

use super::epoch::{Epoch, SecondKind};
use crate::orbit::Vector3;

/// The IAU's series for a body's pole. In degrees, with T in Julian centuries of TDB from J2000:
///
/// RA = ra₀ + ra₁ T + Σ a sin(θ₀ + θ₁ T),   Dec = dec₀ + dec₁ T + Σ d cos(θ₀ + θ₁ T)
struct PoleModel {
    name: &'static str,
    /// ra₀ and ra₁.
    ra: [f64; 2],
    /// dec₀ and dec₁.
    dec: [f64; 2],
    /// The periodic terms, each as a, d, θ₀ and θ₁.
    terms: &'static [[f64; 4]],
}

#[rustfmt::skip]
static MODELS: [PoleModel; 8] = [
    PoleModel { name: "sun", ra: [286.13, 0.0], dec: [63.87, 0.0], terms: &[] },
    PoleModel { name: "venus", ra: [272.76, 0.0], dec: [67.16, 0.0], terms: &[] },
    PoleModel { name: "moon", ra: [269.9949, 0.0031], dec: [66.5392, 0.013], terms: &[
        [-3.8787, 1.5419, 125.045, -1935.5364525],
        [-0.1204, 0.0239, 250.089, -3871.072905],
        [0.07, -0.0278, 260.008, 475263.3328725],
        [-0.0172, 0.0068, 176.625, 487269.629985],
        [0.0072, -0.0029, 311.589, 964468.49931],
        [0.0, 0.0009, 134.963, 477198.869325],
        [-0.0052, 0.0008, 15.134, -5806.6093575],
        [0.0043, -0.0009, 25.053, 473327.79642],
    ] },
    PoleModel { name: "mars", ra: [317.269202, -0.10927547], dec: [54.432516, -0.05827105], terms: &[
        [6.8e-05, 0.0, 198.991226, 19139.4819985],
        [0.000238, 0.0, 226.292679, 38280.8511281],
        [5.2e-05, 0.0, 249.663391, 57420.7251593],
        [9e-06, 0.0, 266.18351, 76560.636795],
        [0.419057, 0.0, 79.398797, 0.5042615],
        [0.0, 5.1e-05, 122.433576, 19139.9407476],
        [0.0, 0.000141, 43.058401, 38280.8753272],
        [0.0, 3.1e-05, 57.663379, 57420.7517205],
        [0.0, 5e-06, 79.476401, 76560.6495004],
        [0.0, 1.591274, 166.325722, 0.5042615],
    ] },
    PoleModel { name: "jupiter", ra: [268.056595, -0.006499], dec: [64.495303, 0.002413], terms: &[
        [0.000117, 5e-05, 99.360714, 4850.4046],
        [0.000938, 0.000404, 175.895369, 1191.9605],
        [0.001432, 0.000617, 300.323162, 262.5475],
        [3e-05, -1.3e-05, 114.012305, 6070.2476],
        [0.00215, 0.000926, 49.511251, 64.3],
    ] },
    PoleModel { name: "saturn", ra: [40.589, -0.036], dec: [83.537, -0.004], terms: &[] },
    PoleModel { name: "uranus", ra: [257.311, 0.0], dec: [-15.175, 0.0], terms: &[] },
    PoleModel { name: "neptune", ra: [299.36, 0.0], dec: [43.46, 0.0], terms: &[
        [0.7, -0.51, 357.85, 52.316],
    ] },
];

/// The unit vector with this right ascension and declination.
pub(crate) fn direction(ra_deg: f64, dec_deg: f64) -> Vector3<f64> {
    crate::orbit::direction(ra_deg.to_radians(), dec_deg.to_radians())
}

/// The pole of the preset with this `name`, at the `epoch`.
pub(crate) fn of_preset(name: &str, epoch: &Epoch) -> Option<Vector3<f64>> {
    let days = epoch.since_j2000(SecondKind::Tdb).to_f64() / 86_400.0;
    if name == "earth" {
        // The third row of the precession-nutation matrix. Its time is TT, whose 2 ms from TDB move it by 1e-14 rad.
        return Some(sofars::pnp::pnm06a(DJ00, days)[2].into());
    }

    let model = MODELS.iter().find(|model| model.name == name)?;
    let centuries = days / 36_525.0;
    let linear = |[at_j2000, rate]: [f64; 2]| at_j2000 + rate * centuries;
    let mut ra = linear(model.ra);
    let mut dec = linear(model.dec);
    for &[a, d, theta_0, theta_1] in model.terms {
        let (sin, cos) = linear([theta_0, theta_1]).to_radians().sin_cos();
        ra += a * sin;
        dec += d * cos;
    }
    Some(direction(ra, dec))
}
