//! The state at t = 0 in each chart, for the summary.

use serde::Serialize;

use crate::case::Problem;
use crate::comparison::Named;
use crate::orbit::State;
use crate::solver::{AnyConic, Error, Floria, Jacobi, Theory};

/// The state at t = 0 in Cartesian coordinates, in the case's axes, and in the paper's variables.
///
/// The paper's are about the body's equator, and are taken from the osculating state with no transform.
/// They are absent where `floria` does not apply.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ElementSets {
    cartesian: Named<f64>,
    jacobi: Option<Named<f64>>,
    subsidiary: Option<Named<f64>>,
    delaunay: Option<Named<f64>>,
}

impl ElementSets {
    pub fn new(problem: &Problem) -> Self {
        let cartesian = State::NAMES.into_iter().zip(problem.in_case_axes().to_array()).collect();
        let mut sets = Self { cartesian, jacobi: None, subsidiary: None, delaunay: None };
        // Where the paper's solution does not apply, its own entry in the summary says why.
        _ = sets.add_variables_of_paper(problem);
        sets
    }

    /// Fills in the three sets of the paper, or none of them.
    fn add_variables_of_paper(
        &mut self,
        Problem { parameters, body, state, .. }: &Problem,
    ) -> Result<(), Error> {
        let jacobi = Jacobi::from_cartesian_on(body, state, parameters.conics)?;
        let conic = AnyConic::<Floria>::new(body, state)?.subsidiary();
        let delaunay = AnyConic(jacobi).to_delaunay(body)?;
        let total = jacobi.momentum.total_km2_s();
        let polar = jacobi.momentum.polar_km2_s();

        self.jacobi = Some(Named::from_iter([
            ("q_k_s", jacobi.time_from_pericentre_s),
            ("q_theta_deg", jacobi.argument_of_pericentre_rad.to_degrees()),
            ("q_n_deg", jacobi.node_rad.to_degrees()),
            ("k0_km2_s2", jacobi.energy_km2_s2),
            ("theta0_km2_s", total),
            ("n0_km2_s", polar),
        ]));
        self.subsidiary = Some(Named::from_iter([
            ("a_km", conic.semi_major_axis_km),
            ("e", conic.eccentricity),
            ("p_km", conic.semi_latus_rectum_km),
            ("kappa_km2_s", conic.kappa_km2_s),
            ("n_rad_s", conic.mean_motion_rad_s),
            ("delta_theta", conic.delta_theta),
            ("delta_nu", conic.delta_nu),
            ("r0_km", conic.pericentre_km),
        ]));
        self.delaunay = Some(Named::from_iter([
            ("l_deg", delaunay.mean_anomaly_rad.to_degrees()),
            ("g_deg", delaunay.argument_of_pericentre_rad.to_degrees()),
            ("h_deg", delaunay.node_rad.to_degrees()),
            ("big_l_km2_s", delaunay.action_km2_s),
            ("big_g_km2_s", total),
            ("big_h_km2_s", polar),
        ]));
        Ok(())
    }
}
