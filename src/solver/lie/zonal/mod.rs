//! The zonal step: the flow of the generator in `generator.rs`, as the library offers it and as the theories take it.

mod generator;

use super::algebra::bracket::Inclination::Sine;
use super::algebra::product::set_of_zonals;
use super::flow::FrameFlow;
use super::memo::Memo;
use super::planar::eccentricity_vector;
use super::workspace::Workspace;
use super::{Formula, LARGEST_RATIO, MAX_ORDER, check_eccentricity};
use crate::arithmetic::{Dispatch, Real};
use crate::orbit::nodal::Nodal;
use crate::orbit::{Body, State};
use crate::solver::Error;
use crate::solver::precession::{eta, semi_latus_rectum};
use generator::{GENERATOR, ZonalGenerator, products};

/// The change of variables that turns motion under J2 to J12 into the Main Problem, cut at one order.
///
/// A higher zonal counts as of order 2 in J2. So orders 0 and 1 change nothing, order 2 has the terms in
/// Jₙ, order 3 adds those in J2 Jₙ, and order 4 those in J2² Jₙ and Jₙ Jₘ whose degrees add up to 10 or less.
/// Each term is derived in exact rational arithmetic when a body first needs it. The zonals above J12 are left out.
///
/// `Floria` takes this step by itself, and [`WithZonals`](crate::solver::WithZonals) puts it around any other theory.
///
/// The series serve an eccentric orbit, and by themselves one passage of it, since they take the true anomaly from −π to π. With γ = Σ |Jₙ| (Rₑ/p)ⁿ (1 + e)ⁿ⁻¹ over the
/// higher zonals, a state is refused if γ is above 0.1, or if e is below 10 γ. From order 3 on, so is one
/// whose e is below 10 |J2| Rₑ²/p².
///
/// ```
/// use oblate::orbit::Body;
/// use oblate::solver::ZonalStep;
///
/// let earth = Body::preset_with_zonals("earth").expect("a preset").cut_at(3);
/// let terms = ZonalStep::of_order(3)?.generator(&earth);
/// assert_eq!([&terms[0].degrees, &terms[1].degrees], [&vec![3], &vec![2, 3]]);
/// assert!(terms[0].formula.to_string().starts_with("(5/16*s^3)*e*cos(f - 3*theta)"));
/// # Ok::<(), oblate::solver::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ZonalStep {
    pub(in crate::solver) order: usize,
}

/// One term of the generator V = Θ Σ (the product of its Jₙ (Rₑ/p)ⁿ) · formula.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ZonalTerm {
    /// The degree n of each factor of the product: `[2, 2, 4]` for J2² J4.
    pub degrees: Vec<usize>,
    /// The term's series, in s = sin I.
    pub formula: Formula,
}

impl ZonalStep {
    /// The step through J2^`order`.
    ///
    /// # Errors
    /// If the order is above [`MAX_ORDER`].
    pub fn of_order(order: usize) -> Result<Self, Error> {
        if order <= MAX_ORDER { Ok(Self { order }) } else { Err(Error::Order(order)) }
    }

    /// The state of the Main Problem for an osculating one: the flow of −V.
    ///
    /// # Errors
    /// If the state is not valid, or the series does not hold there.
    pub fn to_main_problem(&self, body: &Body, osculating: &State) -> Result<State, Error> {
        self.checked(body, -1.0, osculating, 0.0)
    }

    /// The osculating state for one of the Main Problem: the flow of +V.
    ///
    /// # Errors
    /// If the state is not valid, or the series does not hold there.
    pub fn to_osculating(&self, body: &Body, main_problem: &State) -> Result<State, Error> {
        self.checked(body, 1.0, main_problem, 0.0)
    }

    /// The terms of the generator that are not 0 for this body, from the lowest order up.
    pub fn generator(&self, body: &Body) -> Vec<ZonalTerm> {
        let term = |degrees: Vec<usize>| ZonalTerm {
            formula: Formula::new(GENERATOR.series(&degrees).clone(), Sine),
            degrees,
        };
        products(body, self.order).into_iter().map(term).collect()
    }

    /// Repeats all the work of the first use, so that it can be timed.
    pub(crate) fn derive_again(order: usize, body: &Body) {
        std::hint::black_box(ZonalGenerator::new().flow(body, order));
    }

    /// γ = Σ |Jₙ| (Rₑ/p)ⁿ (1 + e)ⁿ⁻¹ over J3 to J12, which is about the size of the step.
    pub(crate) fn small_parameter(body: &Body, state: &State) -> f64 {
        let (gamma, _) = Self::gamma_and_eccentricity(body, &Nodal::from_cartesian(&state.to_array()));
        gamma
    }

    /// γ = Σ |Jₙ| (Rₑ/p)ⁿ (1 + e)ⁿ⁻¹ over J3 to J12, on a conic with the semi-latus rectum `p` and the eccentricity `e`.
    #[inline(always)]
    pub(crate) fn gamma<T: Real>(body: &Body, p: T, e: T) -> T {
        let ratio = body.radius_km() / p;
        let mut gamma = e.constant(0.0);
        // (Rₑ/p)ⁿ (1 + e)ⁿ⁻¹, from n = 2 on
        let mut size = ratio * ratio * (1.0 + e);
        for (_, j) in body.higher_zonals_to(Body::MAX_DEGREE) {
            size = size * ratio * (1.0 + e);
            gamma = gamma + j.abs() * size;
        }
        gamma
    }

    /// The step's [γ](Self::gamma) at a `state`, and the state's eccentricity.
    #[inline(always)]
    pub(in crate::solver) fn gamma_and_eccentricity<T: Real>(body: &Body, state: &Nodal<T>) -> (T, T) {
        let e = eccentricity_vector(body, state.r, state.p_r, state.p_theta).norm();
        (Self::gamma(body, semi_latus_rectum(body, state.p_theta), e), e)
    }

    /// Whether the step changes anything for this body.
    #[inline(always)]
    pub(in crate::solver) fn acts(self, body: &Body) -> bool {
        self.order >= 2 && body.higher_zonals_to(Body::MAX_DEGREE).any(|(_, j)| j != 0.0)
    }

    /// The flow of −V from a state whose two-body energy is `h0`, and the image's two-body energy.
    #[inline(always)]
    pub(in crate::solver) fn inverse<T: Dispatch>(
        self,
        body: &Body,
        state: Nodal<T>,
        h0: T,
        workspace: &mut Workspace<T>,
    ) -> (Nodal<T>, T) {
        if !self.acts(body) {
            return (state, h0);
        }
        let (image, change) = self.flow(body).apply(body, -1.0, state, workspace);
        (image, change.energy_after(body, &state, h0))
    }

    /// The image of a `state` under the flow of +V.
    #[inline(always)]
    pub(in crate::solver) fn direct<T: Dispatch>(
        self,
        body: &Body,
        state: Nodal<T>,
        workspace: &mut Workspace<T>,
    ) -> Nodal<T> {
        if !self.acts(body) {
            return state;
        }
        let (image, _) = self.flow(body).apply(body, 1.0, state, workspace);
        image
    }

    /// The flow of V. It is made on first use, and serves every body that has the same set of zonals.
    fn flow(self, body: &Body) -> &'static FrameFlow {
        static FLOWS: Memo<(usize, usize), FrameFlow> = Memo::new();
        let key = (self.order, set_of_zonals(body, Body::MAX_DEGREE));
        FLOWS.get(key, || GENERATOR.flow(body, self.order))
    }

    /// The flow of `sign` · V from a `state` whose true anomaly is on this `branch`, if the series hold there.
    pub(in crate::solver) fn checked(
        self,
        body: &Body,
        sign: f64,
        state: &State,
        branch: f64,
    ) -> Result<State, Error> {
        state.check()?;
        if !self.acts(body) {
            return Ok(*state);
        }
        let nodal = Nodal::from_cartesian(&state.to_array());
        let (gamma, e) = Self::gamma_and_eccentricity(body, &nodal);
        if gamma > LARGEST_RATIO {
            return Err(Error::ZonalsDiverge(gamma));
        }
        let eta = if self.order > 2 { eta(body, nodal.p_theta).abs() } else { 0.0 };
        check_eccentricity(e, gamma.max(eta))?;

        let mut workspace = Workspace::new(0.0);
        workspace.set_branch(branch);
        let (image, _) = self.flow(body).apply(body, sign, nodal, &mut workspace);
        let image = State::from_array(image.to_cartesian());
        if image.is_finite() { Ok(image) } else { Err(Error::ZonalsDiverge(gamma)) }
    }
}
