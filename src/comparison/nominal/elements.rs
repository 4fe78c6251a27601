//! The state at t = 0 in each chart, for the summary.

use serde::Serialize;

use crate::case::Problem;
use crate::comparison::scoring::Named;
use crate::orbit::State;
use crate::solver::{AnyConic, Error, Floria, Jacobi, Theory};

/// The first set is in the case's axes. The others are the paper's variables about the body's equator, taken from the osculating state with no transform.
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
        let [jacobi, subsidiary, delaunay] =
            of_the_paper(problem).map_or([None, None, None], |sets| sets.map(Some));
        let cartesian = State::NAMES.into_iter().zip(problem.in_case_axes().to_array()).collect();
        Self { cartesian, jacobi, subsidiary, delaunay }
    }
}

fn of_the_paper(Problem { parameters, body, state, .. }: &Problem) -> Result<[Named<f64>; 3], Error> {
    let jacobi = Jacobi::of_cartesian(body, state, parameters.conics)?;
    let (conic, delaunay) =
        (AnyConic::<Floria>::new(body, state)?.subsidiary(), AnyConic(jacobi).to_delaunay(body)?);
    let (total, polar) = (jacobi.momentum.total_km2_s(), jacobi.momentum.polar_km2_s());
    Ok([
        Named::from_iter([
            ("q_k_s", jacobi.time_from_pericentre_s),
            ("q_theta_deg", jacobi.argument_of_pericentre_rad.to_degrees()),
            ("q_n_deg", jacobi.node_rad.to_degrees()),
            ("k0_km2_s2", jacobi.energy_km2_s2),
            ("theta0_km2_s", total),
            ("n0_km2_s", polar),
        ]),
        Named::from_iter([
            ("a_km", conic.semi_major_axis_km),
            ("e", conic.eccentricity),
            ("p_km", conic.semi_latus_rectum_km),
            ("kappa_km2_s", conic.kappa_km2_s),
            ("n_rad_s", conic.mean_motion_rad_s),
            ("delta_theta", conic.delta_theta),
            ("delta_nu", conic.delta_nu),
            ("r0_km", conic.pericentre_km),
        ]),
        Named::from_iter([
            ("l_deg", delaunay.mean_anomaly_rad.to_degrees()),
            ("g_deg", delaunay.argument_of_pericentre_rad.to_degrees()),
            ("h_deg", delaunay.node_rad.to_degrees()),
            ("big_l_km2_s", delaunay.action_km2_s),
            ("big_g_km2_s", total),
            ("big_h_km2_s", polar),
        ]),
    ])
}
