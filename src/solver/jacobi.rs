//! Floría's Jacobi-type variables, and the Delaunay-type set of his remark 2.
//!
//! They label the orbits of `intermediary.rs`, which has the motion along them.

use super::Error;
use super::intermediary::IntermediaryOrbit;
use super::precession::{Precession, eta};
use crate::orbit::conic::{Conic, Conics, starting_branch};
use crate::orbit::{self, AngularMomentum, Body, PolarNodal, State, finite};

/// The canonical variables (Q_K, Q_Θ, Q_N; K₀, Θ₀, N₀) of Deprit's intermediary.
///
/// Only Q_K changes along an orbit. With a [spherical](Body::spherical) body they are the
/// classical elements of a two-body hyperbola. [`AnyConic`](super::AnyConic) has them for an ellipse too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Jacobi {
    /// Q_K = t − t₀, the time since the pericentre.
    pub time_from_pericentre_s: f64,
    /// Q_Θ = θ − Δ_θ f.
    pub argument_of_pericentre_rad: f64,
    /// Q_N = ν − Δ_ν f.
    pub node_rad: f64,
    /// K₀, the value of Deprit's Hamiltonian.
    pub energy_km2_s2: f64,
    /// Θ₀ and N₀.
    pub momentum: AngularMomentum,
}

/// The subsidiary quantities of a set of [`Jacobi`] variables.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Subsidiary {
    /// a = μ/|2K₀|, which is positive.
    pub semi_major_axis_km: f64,
    /// e = √(1 + 2K₀κ²/μ²).
    pub eccentricity: f64,
    /// e − 1, computed without the cancellation that it would have near e = 1.
    pub eccentricity_minus_one: f64,
    /// p = κ²/μ.
    pub semi_latus_rectum_km: f64,
    /// The modified angular momentum κ.
    pub kappa_km2_s: f64,
    /// n = √(μ/a³).
    pub mean_motion_rad_s: f64,
    /// Δ_θ = ∂κ/∂Θ₀.
    pub delta_theta: f64,
    /// Δ_ν = ∂κ/∂N₀.
    pub delta_nu: f64,
    /// r₀ = a |e − 1|.
    pub pericentre_km: f64,
}

/// An older name of [`Subsidiary`], which serves ellipses too. It is kept for the programs that use it.
#[doc(hidden)]
pub type Hyperbola = Subsidiary;

impl Subsidiary {
    pub(super) fn new(body: &Body, precession: &Precession<f64>, conic: &Conic<f64>) -> Self {
        Self {
            semi_major_axis_km: conic.a,
            eccentricity: conic.e,
            eccentricity_minus_one: conic.e_minus_one,
            semi_latus_rectum_km: precession.kappa2 / body.mu_km3_s2(),
            kappa_km2_s: precession.kappa,
            mean_motion_rad_s: conic.n,
            delta_theta: 1.0 + precession.delta_theta_minus_one,
            delta_nu: precession.delta_nu,
            pericentre_km: conic.a * conic.e_minus_one.abs(),
        }
    }
}

/// The Delaunay-type variables (l, g, h; L, G, H).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Delaunay {
    /// l = n Q_K.
    pub mean_anomaly_rad: f64,
    /// g = Q_Θ.
    pub argument_of_pericentre_rad: f64,
    /// h = Q_N.
    pub node_rad: f64,
    /// L = −μ/√(2K₀) on a hyperbola, and +μ/√(−2K₀) on an ellipse.
    pub action_km2_s: f64,
    /// G = Θ₀ and H = N₀.
    pub momentum: AngularMomentum,
}

impl Jacobi {
    /// From a polar-nodal state of the intermediary.
    ///
    /// An osculating state of the true orbit is taken as it is, as the paper takes it, which leaves an error of O(J2).
    /// [`Floria::jacobi`](super::Floria::jacobi) first maps such a state to the intermediary's.
    ///
    /// # Errors
    /// If the state is not valid, or K₀ or κ² is not positive.
    pub fn from_polar_nodal(body: &Body, state: &PolarNodal) -> Result<Self, Error> {
        let state = state.checked()?;
        Self::with_kepler_energy(body, &state, state.kepler_energy_km2_s2(body), Conics::Hyperbolas)
    }

    /// From a Cartesian state of the intermediary. Near e = 1 this keeps more digits of K₀ than the
    /// way through [`from_polar_nodal`](Self::from_polar_nodal), whose note on osculating states holds here too.
    ///
    /// # Errors
    /// If the state is not valid, or K₀ or κ² is not positive.
    pub fn from_cartesian(body: &Body, state: &State) -> Result<Self, Error> {
        Self::from_cartesian_on(body, state, Conics::Hyperbolas)
    }

    /// From a Cartesian state of the intermediary, on one of these `conics`.
    pub(crate) fn from_cartesian_on(body: &Body, state: &State, conics: Conics) -> Result<Self, Error> {
        let polar_nodal = PolarNodal::from_cartesian(state)?;
        Self::with_kepler_energy(body, &polar_nodal, state.kepler_energy_km2_s2(body), conics)
    }

    /// From a `state` that has this two-body energy, on one of these `conics`.
    fn with_kepler_energy(
        body: &Body,
        state: &PolarNodal,
        kepler_energy: f64,
        conics: Conics,
    ) -> Result<Self, Error> {
        // On an ellipse, this counts the true anomaly from the nearest pericentre.
        let branch = starting_branch(state.radial_velocity_km_s);
        let start = state.to_nodal();
        let orbit =
            IntermediaryOrbit::through(body, eta(body, start.p_theta), &start, kepler_energy, conics, branch);
        orbit.precession.check_orbit_exists(&orbit.conic)?;
        finite("the mean anomaly", orbit.m0)?;
        Ok(Self::from_orbit(&orbit, state))
    }

    /// The variables of the `orbit` that starts at `state`. Q_Θ and Q_N are its θ and ν at the pericentre.
    pub(super) fn from_orbit(orbit: &IntermediaryOrbit<f64>, state: &PolarNodal) -> Self {
        let to_pericentre = orbit.at_point(orbit.conic.pericentre());
        Self {
            time_from_pericentre_s: orbit.m0 / orbit.conic.n,
            argument_of_pericentre_rad: state.argument_of_latitude_rad + to_pericentre.theta_change,
            node_rad: state.node_rad + to_pericentre.nu_change,
            energy_km2_s2: orbit.conic.k0,
            momentum: state.momentum,
        }
    }

    /// The polar-nodal state, by the generalized Kepler equation.
    ///
    /// # Errors
    /// If a number is not finite, or K₀ or κ² is not positive.
    pub fn to_polar_nodal(&self, body: &Body) -> Result<PolarNodal, Error> {
        self.polar_nodal_on(body, Conics::Hyperbolas)
    }

    /// The polar-nodal state, if the orbit is one of these `conics`.
    pub(crate) fn polar_nodal_on(&self, body: &Body, conics: Conics) -> Result<PolarNodal, Error> {
        let (precession, conic) = self.precession_and_conic(body, conics)?;
        let pericentre = PolarNodal {
            radius_km: conic.a * conic.e_minus_one.abs(),
            argument_of_latitude_rad: self.argument_of_pericentre_rad,
            node_rad: self.node_rad,
            radial_velocity_km_s: 0.0,
            momentum: self.momentum,
        };
        let orbit = IntermediaryOrbit::from_pericentre(precession, conic, &pericentre.to_nodal());
        let motion = orbit.at_time(finite("Q_K", self.time_from_pericentre_s)?);
        let state = PolarNodal {
            radius_km: motion.state.r,
            argument_of_latitude_rad: self.argument_of_pericentre_rad + motion.theta_change,
            node_rad: self.node_rad + motion.nu_change,
            radial_velocity_km_s: motion.state.p_r,
            momentum: self.momentum,
        };
        Ok(state.checked()?)
    }

    /// The variables on the same orbit, `seconds` later (or earlier, if negative).
    #[must_use]
    pub fn after(&self, seconds: f64) -> Self {
        Self { time_from_pericentre_s: self.time_from_pericentre_s + seconds, ..*self }
    }

    /// The subsidiary quantities a, e, p, κ, n, Δ_θ, Δ_ν and r₀.
    ///
    /// # Errors
    /// If K₀ or κ² is not positive.
    pub fn hyperbola(&self, body: &Body) -> Result<Subsidiary, Error> {
        self.subsidiary_on(body, Conics::Hyperbolas)
    }

    /// The subsidiary quantities, if the orbit is one of these `conics`.
    pub(super) fn subsidiary_on(&self, body: &Body, conics: Conics) -> Result<Subsidiary, Error> {
        let (precession, conic) = self.precession_and_conic(body, conics)?;
        Ok(Subsidiary::new(body, &precession, &conic))
    }

    /// The Delaunay-type variables.
    ///
    /// # Errors
    /// If K₀ or κ² is not positive.
    pub fn to_delaunay(&self, body: &Body) -> Result<Delaunay, Error> {
        self.delaunay_on(body, Conics::Hyperbolas)
    }

    /// The Delaunay-type variables, if the orbit is one of these `conics`.
    pub(super) fn delaunay_on(&self, body: &Body, conics: Conics) -> Result<Delaunay, Error> {
        let (_, conic) = self.precession_and_conic(body, conics)?;
        Ok(Delaunay {
            mean_anomaly_rad: conic.n * self.time_from_pericentre_s,
            argument_of_pericentre_rad: self.argument_of_pericentre_rad,
            node_rad: self.node_rad,
            // L has the opposite sign of K₀, and so tells the kind of conic.
            action_km2_s: -conic.k0.signum() * body.mu_km3_s2() / conic.sqrt_2k0,
            momentum: self.momentum,
        })
    }

    /// From the Delaunay-type variables.
    ///
    /// # Errors
    /// Unless L is negative and κ² is positive.
    pub fn from_delaunay(body: &Body, set: &Delaunay) -> Result<Self, Error> {
        orbit::positive("−L", -set.action_km2_s)?;
        Self::from_delaunay_on(body, set, Conics::Hyperbolas)
    }

    /// From the Delaunay-type variables of one of these `conics`.
    pub(super) fn from_delaunay_on(body: &Body, set: &Delaunay, conics: Conics) -> Result<Self, Error> {
        let action = orbit::positive("|L|", set.action_km2_s.abs())?;
        let at_pericentre = Self {
            time_from_pericentre_s: 0.0,
            argument_of_pericentre_rad: set.argument_of_pericentre_rad,
            node_rad: set.node_rad,
            // |K₀| = μ²/(2L²), and K₀ has the opposite sign of L.
            energy_km2_s2: -0.5 * set.action_km2_s.signum() * (body.mu_km3_s2() / action).powi(2),
            momentum: set.momentum,
        };
        let l = finite("l", set.mean_anomaly_rad)?;
        let (_, conic) = at_pericentre.precession_and_conic(body, conics)?;
        Ok(at_pericentre.after(l / conic.n))
    }

    /// The quantities κ, Δ_θ and Δ_ν of these variables, and their conic, if that is one of these `conics`.
    fn precession_and_conic(
        &self,
        body: &Body,
        conics: Conics,
    ) -> Result<(Precession<f64>, Conic<f64>), Error> {
        let p_theta = self.momentum.total_km2_s();
        let precession = Precession::new(eta(body, p_theta), p_theta, self.momentum.cos_inclination());
        let conic = precession.conic(body, finite("K₀", self.energy_km2_s2)?, conics);
        // e² = 1 + 2K₀κ²/μ² is negative there, so e is NaN.
        let is_below_circle = conic.is_ellipse && conic.e.is_nan() && precession.kappa2 > 0.0;
        if is_below_circle {
            let allowed = "at least −μ²/(2κ²), that of the circular orbit";
            return Err(orbit::Error::OutOfRange { name: "K₀", value: self.energy_km2_s2, allowed }.into());
        }
        precession.check_orbit_exists(&conic)?;
        Ok((precession, conic))
    }
}
