//! Applies one direction of the transform to a state.

use super::sum::{MapArguments, OneOrbit, OneState, Summation};
use super::table::SeriesTable;
use crate::arithmetic::Real;
use crate::arithmetic::elementary::exp_i;
use crate::orbit::nodal::Nodal;
use crate::orbit::{Body, Elements, PolarNodal};
use crate::solver::Error;
use crate::solver::lie::planar::{PlanarChange, eccentricity_vector};
use crate::solver::lie::{LARGEST_RATIO, check_eccentricity};
use crate::solver::precession::{eta, semi_latus_rectum};

/// exp(L) or exp(−L), cut at one order.
#[derive(Debug)]
pub(in crate::solver) struct LieMap {
    pub(super) table: SeriesTable,
}

/// What a map adds to each variable. N does not change.
struct Corrections<T> {
    r: T,
    p_r: T,
    theta: T,
    nu: T,
    /// d = δΘ/(Θ s²).
    d: T,
}

impl LieMap {
    /// The image of a state whose node has first been advanced by `nu_change`.
    #[inline(always)]
    pub fn apply<T: Real>(
        &self,
        body: &Body,
        state: &Nodal<T>,
        nu_change: T,
        summation: &mut impl Summation<T>,
    ) -> Nodal<T> {
        if self.table.order == 0 {
            return Nodal { nu: state.nu * exp_i(nu_change), ..*state };
        }
        // The series do not depend on ν, so one rotation serves for both changes of the node.
        let delta = self.corrections(body, state, summation);
        Corrections { nu: delta.nu + nu_change, ..delta }.added_to(state)
    }

    /// The image of a state whose two-body energy is `h0`, and the image's [energy](PlanarChange::energy_after).
    #[inline(always)]
    pub fn apply_with_energy<T: Real>(
        &self,
        body: &Body,
        state: &Nodal<T>,
        h0: T,
        summation: &mut impl Summation<T>,
    ) -> (Nodal<T>, T) {
        if self.table.order == 0 {
            return (*state, h0);
        }
        let delta = self.corrections(body, state, summation);
        let image = delta.added_to(state);
        let change = PlanarChange {
            r: delta.r,
            p_r: delta.p_r,
            p_theta: state.p_theta * (state.s.squared() * delta.d),
        };
        (image, change.energy_after(body, state, h0))
    }

    /// The image of a `state` whose true anomaly is on this `branch`, if the series hold there.
    pub fn checked(&self, body: &Body, state: &PolarNodal, branch: f64) -> Result<PolarNodal, Error> {
        let nodal = state.checked()?.to_nodal();
        let eta = eta(body, nodal.p_theta);
        let e = Elements::from_polar_nodal(body, state).eccentricity;
        if eta == 0.0 {
            // Every term vanishes, even where its 1/e is not finite.
            return Ok(*state);
        }
        if self.table.order > 0 && eta.abs() * e.max(1.0) > LARGEST_RATIO {
            return Err(Error::Diverges(-eta));
        }
        if self.table.degrees.divides_by_e() {
            check_eccentricity(e, eta.abs())?;
        }

        let mut summation = OneState::new();
        summation.workspace().set_branch(branch);
        let delta = self.corrections(body, &nodal, &mut summation);
        // The angles are added as numbers, so that they are not wrapped.
        let mapped = PolarNodal {
            argument_of_latitude_rad: state.argument_of_latitude_rad + delta.theta,
            node_rad: state.node_rad + delta.nu,
            ..PolarNodal::from_nodal(&delta.added_to(&nodal))
        };
        mapped.checked().map_err(|_| Error::Diverges(-eta))
    }

    /// What the map adds to each variable of a `state`.
    #[inline(always)]
    fn corrections<T: Real>(
        &self,
        body: &Body,
        state: &Nodal<T>,
        summation: &mut impl Summation<T>,
    ) -> Corrections<T> {
        let Nodal { r, theta, p_r, p_theta, c, .. } = *state;
        let p = semi_latus_rectum(body, p_theta);
        let z = eccentricity_vector(body, r, p_r, p_theta);
        let arguments = MapArguments { eta: eta(body, p_theta), c2: c * c, z, theta };
        // The series are δr/p, δR r²/(pΘ), d, δθ and δν/c.
        let [of_r, of_p_r, d, of_theta, of_nu] = summation.sum(&self.table, &arguments);
        Corrections { r: of_r * p, p_r: of_p_r * (p_theta / r * (p / r)), theta: of_theta, nu: of_nu * c, d }
    }

    /// A summation of this map's series for many states, which all have the Θ and N of `state`.
    #[inline(always)]
    pub fn on_one_orbit<T: Real>(&self, body: &Body, state: &Nodal<f64>, like: T) -> OneOrbit<T> {
        OneOrbit::new(&self.table, eta(body, state.p_theta), state.c * state.c, like)
    }
}

impl<T: Real> Corrections<T> {
    /// The corrected state. Its r is NaN where the new r or Θ would not be positive.
    #[inline(always)]
    fn added_to(&self, state: &Nodal<T>) -> Nodal<T> {
        let Nodal { r, theta, nu, p_r, p_theta, c, s } = *state;
        // Θ′ = Θ (1 + s²d) and N′ = N. So c′ = c/(1 + s²d) and s′ = s √(1 + 2d + s²d²)/(1 + s²d),
        // which leaves an equatorial orbit exactly equatorial.
        let s2d = s * s * self.d;
        let over_ratio = 1.0 / (1.0 + s2d);
        let r = r + self.r;
        let r_if_p_theta_is_positive = (-s2d).if_less(1.0, r, f64::NAN);
        Nodal {
            r: (-r).if_less(0.0, r_if_p_theta_is_positive, f64::NAN),
            theta: theta * exp_i(self.theta),
            nu: nu * exp_i(self.nu),
            p_r: p_r + self.p_r,
            p_theta: p_theta + p_theta * s2d,
            c: c * over_ratio,
            s: s * (1.0 + self.d * (2.0 + s2d)).sqrt() * over_ratio,
        }
    }
}
