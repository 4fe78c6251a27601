//! A two-body orbit as a paper or a mission designer states it.

use super::conic::{Conic, Conics};
use super::crossing::{Outbound, outbound_at};
use super::{Body, Elements, Error, PolarNodal, State, finite, require};

/// Osculating elements, each in any of its usual forms. [`Elements`] is the one form that a state converts back to.
///
/// ```
/// use oblate::orbit::{Body, Keplerian, Phase, Shape, Size};
///
/// let near = Keplerian {
///     size: Size::AltitudeKm(539.0),
///     shape: Shape::VInfinityKmS(6.851),
///     inclination_rad: 108_f64.to_radians(),
///     node_rad: 0.0,
///     argument_of_periapsis_rad: 0.0,
///     phase: Phase::TimeFromPeriapsisS(-43_200.0),
/// };
/// let earth = Body::preset("earth").expect("a preset");
/// let energy = near.to_cartesian(&earth)?.kepler_energy_km2_s2(&earth);
/// assert!(((2.0 * energy).sqrt() - 6.851).abs() < 1e-13);
/// # Ok::<(), oblate::orbit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Keplerian {
    /// How near the orbit passes.
    pub size: Size,
    /// How open the orbit is.
    pub shape: Shape,
    /// The inclination I, from 0 to π.
    pub inclination_rad: f64,
    /// The longitude of the ascending node.
    pub node_rad: f64,
    /// The argument of periapsis ω.
    pub argument_of_periapsis_rad: f64,
    /// Where on the orbit the state is.
    pub phase: Phase,
}

/// The size of a [`Keplerian`] orbit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Size {
    /// The periapsis distance q, from the centre.
    PeriapsisKm(f64),
    /// The height of periapsis above the body's radius.
    AltitudeKm(f64),
    /// The semi-major axis, of either sign. The shape must then be an eccentricity.
    SemiMajorAxisKm(f64),
}

/// The shape of a [`Keplerian`] orbit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// The eccentricity e.
    Eccentricity(f64),
    /// The excess speed of the osculating hyperbola. Deep in an oblate body's field, the true one is another.
    VInfinityKmS(f64),
    /// The square of the excess speed, which is twice the energy. It is negative on an ellipse.
    C3Km2S2(f64),
    /// The semi-major axis of a hyperbola, of either sign.
    SemiMajorAxisKm(f64),
    /// The semi-major axis of an ellipse, which is at least the periapsis distance.
    EllipticAxisKm(f64),
    /// The apoapsis distance of an ellipse, from the centre.
    ApoapsisKm(f64),
}

/// A place on a [`Keplerian`] orbit. An anomaly or a time is negative before periapsis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Phase {
    /// The true anomaly f.
    TrueAnomalyRad(f64),
    /// The mean anomaly M. The parabola has none but 0.
    MeanAnomalyRad(f64),
    /// The time since periapsis.
    TimeFromPeriapsisS(f64),
    /// The distance from the centre, on the way in to periapsis.
    InboundRadiusKm(f64),
}

impl Keplerian {
    /// The state, in the axes from which the angles count. Of the body, only μ and the radius are used.
    ///
    /// # Errors
    /// If an element is out of range, or the orbit has no point at this phase.
    pub fn to_cartesian(&self, body: &Body) -> Result<State, Error> {
        let periapsis = self.periapsis_km(body)?;
        let e_minus_one = self.shape.e_minus_one(body, periapsis)?;
        // A circle's can round to just below −1.
        let is_circle = (e_minus_one + 1.0).abs() < 2e-15;
        let e_minus_one = if is_circle { e_minus_one.max(-1.0) } else { e_minus_one };
        let Self { inclination_rad, node_rad, argument_of_periapsis_rad, .. } = *self;
        let orientation = Orientation { inclination_rad, node_rad, argument_of_periapsis_rad };
        state_on_conic(body, periapsis, e_minus_one, orientation, self.phase)
    }

    /// The periapsis distance q that the size gives.
    fn periapsis_km(&self, body: &Body) -> Result<f64, Error> {
        let periapsis = match (self.size, self.shape) {
            (Size::PeriapsisKm(periapsis), _) => periapsis,
            (Size::AltitudeKm(altitude), _) => body.radius_km() + altitude,
            (Size::SemiMajorAxisKm(axis), Shape::Eccentricity(e)) => axis_length(axis)? * (e - 1.0).abs(),
            (Size::SemiMajorAxisKm(_), _) => {
                let reason = "a semi-major axis gives the size only with an eccentricity";
                return Err(Error::degenerate("shape", reason));
            }
        };
        if periapsis <= 0.0 {
            let reason = format!("the periapsis is {periapsis} km from the centre, but must be above it");
            return Err(Error::degenerate("periapsis_km", reason));
        }
        finite("periapsis_km", periapsis)
    }
}

impl Shape {
    /// e − 1, for an orbit with this `periapsis` distance q.
    fn e_minus_one(self, body: &Body, periapsis: f64) -> Result<f64, Error> {
        let mu = body.mu_km3_s2();
        // e − 1 = q/a = q v∞²/μ,  C3 = v∞²
        match self {
            Self::Eccentricity(e) => Ok(e - 1.0),
            Self::VInfinityKmS(speed) => {
                require("v_infinity_km_s", speed, speed >= 0.0, "zero or more")?;
                Ok(periapsis * speed * speed / mu)
            }
            Self::C3Km2S2(c3) => {
                check_at_least_circular("c3_km2_s2", c3, -mu / periapsis)?;
                Ok(periapsis * c3 / mu)
            }
            Self::SemiMajorAxisKm(axis) => Ok(periapsis / axis_length(axis)?),
            Self::EllipticAxisKm(axis) => {
                check_at_least_circular("semi_major_axis_km", axis, periapsis)?;
                Ok(-periapsis / axis)
            }
            Self::ApoapsisKm(apoapsis) => {
                check_at_least_circular("apoapsis_km", apoapsis, periapsis)?;
                Ok(-2.0 * periapsis / (periapsis + apoapsis))
            }
        }
    }
}

/// How a conic lies in space. By default it is in the xy plane, with its periapsis along x.
#[derive(Clone, Copy, Default)]
pub(super) struct Orientation {
    inclination_rad: f64,
    node_rad: f64,
    argument_of_periapsis_rad: f64,
}

/// The state at this `phase`. The conic is given by e − 1, which near the parabola has more digits than e.
pub(super) fn state_on_conic(
    body: &Body,
    periapsis: f64,
    e_minus_one: f64,
    orientation: Orientation,
    phase: Phase,
) -> Result<State, Error> {
    // The elements hold a true anomaly. Any other phase is reached from the periapsis.
    let Orientation { inclination_rad, node_rad, argument_of_periapsis_rad } = orientation;
    let elements = Elements {
        periapsis_km: periapsis,
        eccentricity: 1.0 + e_minus_one,
        inclination_rad,
        node_rad,
        argument_of_periapsis_rad,
        true_anomaly_rad: if let Phase::TrueAnomalyRad(f) = phase { f } else { 0.0 },
    };
    let state = elements.to_polar_nodal(body)?;
    let momentum = state.momentum.total_km2_s();
    let energy = 0.5 * body.mu_km3_s2() * e_minus_one / periapsis;
    let conic = Conic::new(body, energy, momentum, momentum * momentum, Conics::All);
    let conic = if conic.is_ellipse { conic.with_eccentricity(elements.eccentricity) } else { conic };

    let moved_to = |r: f64, p_r: f64, f: f64| {
        let argument_of_latitude_rad = argument_of_periapsis_rad + f;
        let moved = PolarNodal { radius_km: r, argument_of_latitude_rad, radial_velocity_km_s: p_r, ..state };
        Ok(moved.checked()?.to_cartesian())
    };
    let time = match phase {
        Phase::InboundRadiusKm(r) => {
            let Outbound { p_r, f } = outbound_at(body, periapsis, e_minus_one, "start_radius_km", r)?;
            return moved_to(r, -p_r, -f);
        }
        Phase::TimeFromPeriapsisS(time) if time != 0.0 => time,
        Phase::MeanAnomalyRad(anomaly) if anomaly != 0.0 && e_minus_one == 0.0 => {
            return Err(Error::NoMeanAnomaly);
        }
        Phase::MeanAnomalyRad(anomaly) if anomaly != 0.0 => anomaly / conic.n,
        _ => return Ok(state.to_cartesian()),
    };
    let point = conic.at_mean_anomaly(conic.n * time);
    if !(point.r + point.p_r + point.f).is_finite() {
        return Err(Error::degenerate("phase", "the orbit has no finite state at this time or mean anomaly"));
    }
    moved_to(point.r, point.p_r, point.f)
}

/// Refuses the `value` of an element that is below that of the `circle` through the periapsis.
fn check_at_least_circular(name: &'static str, value: f64, circle: f64) -> Result<(), Error> {
    if finite(name, value)? >= circle - 4.0 * f64::EPSILON * circle.abs() {
        return Ok(());
    }
    let cure = if name == "apoapsis_km" { ": it counts from the centre" } else { "" };
    let reason = format!(
        "`{name}` is {value}, but must be at least {circle}, as on the circle through periapsis{cure}"
    );
    Err(Error::degenerate(name, reason))
}

/// |a|, for a semi-major axis of either sign that is not too near 0.
fn axis_length(axis_km: f64) -> Result<f64, Error> {
    let reason = "`semi_major_axis_km` must be at least 1e-12 in size, of either sign";
    if axis_km.abs() < 1e-12 {
        Err(Error::degenerate("semi_major_axis_km", reason))
    } else {
        Ok(axis_km.abs())
    }
}
