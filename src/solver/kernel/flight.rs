//! Osculating state → inverse map → Floría → direct map → osculating state.

use crate::orbit::nodal::{Cartesian, Nodal, kepler_energy};
use crate::orbit::real::{Phasor, Real};
use crate::orbit::{Asymptote, Body, PolarNodal, Side, State};
use crate::solver::conic::{Conic, Point, Precession, small_parameter};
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
            // e² = 1 + 2H₀Θ²/μ². Below e = 1/2 there is no flyby, and the series' divisors could fake one.
            let e2_excess = (energy * start.momentum * start.momentum).times(2.0 / body.mu_km3_s2().powi(2));
            let change = shift.kepler_energy_change(body, &start, &mapped);
            energy = e2_excess.if_less(energy.constant(-0.75), energy.constant(f64::NAN), energy + change);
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
        self.osculating(direct, body, coefficients, powers, point).to_cartesian()
    }

    /// The osculating state at a point of the intermediary's hyperbola.
    #[inline(always)]
    fn osculating(
        &self,
        direct: &Map,
        body: &Body,
        coefficients: &impl Coefficients<T>,
        powers: &mut Powers<T>,
        point: Point<T>,
    ) -> Nodal<T> {
        // θ = Q_Θ + Δ_θ f and ν = Q_N + Δ_ν f, taken from their values at t = 0.
        let swept = point.f - self.f;
        let theta = self.pericentre * point.anomaly * cis(self.conic.precession.apsidal * swept);
        let state = Nodal { r: point.r, radial: point.radial, theta, ..self.start };
        let regression = self.conic.precession.nodal * swept;
        if direct.is_identity() {
            return Nodal { node: state.node * cis(regression), ..state };
        }
        // The series do not depend on ν, so the node is turned once for both.
        let mut shift = direct.shift(body, &state, coefficients, powers);
        shift.node = shift.node + regression;
        shift.apply(&state)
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
        if mapped && !self.conic.energy.is_nan() {
            return self.conic.check();
        }
        // The transform keeps the energy, so K₀ is the Main Problem's.
        Err(match osculating.main_problem_energy_km2_s2(body) {
            energy @ ..=0.0 => Error::NotHyperbolic(energy),
            _ => Error::Diverges(-small_parameter(body, osculating.angular_momentum_km2_s().norm()).1),
        })
    }

    /// The limit of the osculating state. In polar-nodal variables, r × v keeps its digits at any distance.
    pub(in crate::solver) fn asymptote(&self, direct: &Map, body: &Body, side: Side) -> Option<Asymptote> {
        // At sinh F = 1e40, every variable but r has its limit to far below rounding.
        let (point, weights) = (self.conic.point(1e40 * side.sign()), Weights::new(body, &self.start));
        let far = self.osculating(direct, body, &weights, &mut Powers::new(0.0), point);
        let velocity = State::from_array(far.to_cartesian()).velocity_km_s;
        let normal = [far.s * far.node.im, -far.s * far.node.re, far.c];
        Asymptote::new(velocity.normalize(), far.radial.abs(), normal.map(|x| far.momentum * x).into())
    }

    pub(in crate::solver) fn jacobi(&self) -> Jacobi {
        Jacobi::on_conic(&self.conic, &PolarNodal::from_nodal(&self.start), self.m, self.f)
    }
}
