//! Osculating state → inverse map → Floría → direct map → osculating state.

use crate::orbit::nodal::{Cartesian, Nodal, kepler_energy};
use crate::orbit::real::{Phasor, Real};
use crate::orbit::{Body, PolarNodal, State};
use crate::solver::conic::{Conic, Precession, small_parameter};
use crate::solver::elementary::cis;
use crate::solver::lie::{Coefficients, Map, Powers, Weights};
use crate::solver::{Error, Jacobi};

/// One orbit of the intermediary, or one in each lane.
#[derive(Clone, Copy, Debug)]
pub(in crate::solver) struct Flight<T> {
    /// The intermediary's state at t = 0.
    start: Nodal<T>,
    conic: Conic<T>,
    /// M and f at t = 0.
    m: T,
    f: T,
    /// e^{i(θ − f)} at t = 0.
    pericentre: Phasor<T>,
}

impl<T: Real> Flight<T> {
    #[inline(always)]
    pub(super) fn new<C: Coefficients<T> + From<Weights<T>>>(
        inverse: &Map,
        body: &Body,
        state: &Cartesian<T>,
        powers: &mut Powers<T>,
    ) -> Self {
        let mut start = Nodal::from_cartesian(state);
        let mut energy = kepler_energy(body.mu_km3_s2(), state);
        if !inverse.is_identity() {
            let shift = inverse.shift(body, &start, &C::from(Weights::new(body, &start)), powers);
            let mapped = shift.apply(&start);
            energy = energy + shift.kepler_energy_change(body, &start, &mapped);
            start = mapped;
        }
        let precession = Precession::new(body, start.momentum, start.c);
        let conic = Conic::new(body, precession, precession.energy(energy, start.r));
        let (m, point) = conic.locate(body, start.r, start.radial);
        Self { start, conic, m, f: point.f, pericentre: start.theta * point.anomaly.conj() }
    }

    /// The osculating state at time t, from the direct map's coefficients for this orbit.
    #[inline(always)]
    pub(super) fn at(
        &self,
        direct: &Map,
        body: &Body,
        coefficients: &impl Coefficients<T>,
        powers: &mut Powers<T>,
        t: T,
    ) -> Cartesian<T> {
        let point = self.conic.at(self.conic.n.mul_add(t, self.m));
        // θ = Q_Θ + Δ_θ f and ν = Q_N + Δ_ν f, taken from their values at t = 0.
        let swept = point.f - self.f;
        let theta = self.pericentre * point.anomaly * cis(self.conic.precession.apsidal * swept);
        let state = Nodal { r: point.r, radial: point.radial, theta, ..self.start };
        let regression = self.conic.precession.nodal * swept;
        if direct.is_identity() {
            return Nodal { node: state.node * cis(regression), ..state }.to_cartesian();
        }
        // The series do not depend on ν, so the node is turned once for both.
        let mut shift = direct.shift(body, &state, coefficients, powers);
        shift.node = shift.node + regression;
        shift.apply(&state).to_cartesian()
    }

    #[inline(always)]
    pub(super) fn start(&self) -> &Nodal<T> {
        &self.start
    }

    /// Whether Θ is clear of the rounding of r × v in every lane: a quick `State::check`.
    #[inline(always)]
    pub(super) fn has_plane(&self) -> bool {
        ((self.start.r * self.start.radial).abs().times(4.0 * f64::EPSILON) - self.start.momentum)
            .all_less(0.0)
    }
}

impl Flight<f64> {
    /// The same orbit in every lane of `like`.
    #[inline(always)]
    pub(super) fn splat<T: Real>(&self, like: T) -> Flight<T> {
        Flight {
            start: self.start.splat(like),
            conic: self.conic.splat(like),
            m: like.constant(self.m),
            f: like.constant(self.f),
            pericentre: self.pericentre.splat(like),
        }
    }

    /// Names the reason, if this is no orbit of the intermediary.
    #[inline]
    pub(super) fn check(&self, body: &Body, osculating: &State) -> Result<(), Error> {
        let mapped = (self.start.r + self.start.s).is_finite();
        if !(mapped && self.has_plane()) {
            osculating.check()?;
        }
        if !mapped {
            return Err(Error::Diverges(
                -small_parameter(body, osculating.angular_momentum_km2_s().norm()).1,
            ));
        }
        self.conic.check()
    }

    pub(in crate::solver) fn jacobi(&self) -> Jacobi {
        Jacobi::on_conic(&self.conic, &PolarNodal::from_nodal(&self.start), self.m, self.f)
    }
}
