//! How far the Jacobi variables drift along the true trajectory.
//!
//! After an exact inverse map they would be constant, so their drift is what an order leaves out.

use std::f64::consts::TAU;

use crate::catalogue::{Listing, Solution};
use crate::comparison::scoring::ReferenceArc;
use crate::orbit::conic::Conics;
use crate::orbit::{Intermediary, PolarNodal, State};
use crate::solver::Chain;

/// The drift under one theory's inverse map.
#[derive(Debug)]
pub(crate) struct Drift {
    pub name: String,
    /// Whether the orbit has no node. Then only Q_Θ ± Q_N has a meaning: it takes the place of Q_Θ.
    pub is_equatorial: bool,
    /// The change at each point of the track, if the map holds there.
    pub changes: Vec<Option<JacobiChange>>,
}

/// The change since the start in Q_K − t, Q_Θ, Q_N, K₀ and Θ₀.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JacobiChange {
    pub q_k: f64,
    pub q_theta: f64,
    pub q_n: f64,
    pub k0: f64,
    pub theta0: f64,
}

impl Drift {
    /// The drift along the `track` under the inverse map of the `model`.
    ///
    /// `None` unless the model is a `floria` theory that applies, on a hyperbola. Near a circle, Q_K and Q_Θ mean nothing by themselves.
    pub(super) fn new(model: &Listing, arc: &ReferenceArc, track: &[(f64, State)]) -> Option<Self> {
        let Solution::ClosedForm(target @ Intermediary::Deprit, order) = model.solution else { return None };
        if arc.period_s.is_some() {
            return None;
        }
        let jacobi =
            |state: &State| Chain::new(&arc.body, target, order, Conics::Hyperbolas).jacobi(state).ok();
        let start = jacobi(&arc.start)?;
        // An odd zonal tilts an equatorial orbit a little, but too little for its node to mean anything.
        let is_equatorial = PolarNodal::from_cartesian(&arc.start).ok()?.momentum.sin_inclination() == 0.0;
        let wrapped = |angle: f64| angle - TAU * (angle / TAU).round();
        let change = |(t, state): &(f64, State)| {
            let now = jacobi(state)?;
            let apse = now.argument_of_pericentre_rad - start.argument_of_pericentre_rad;
            let node = now.node_rad - start.node_rad;
            let q_theta = if is_equatorial { apse + start.momentum.cos_inclination() * node } else { apse };
            Some(JacobiChange {
                q_k: now.time_from_pericentre_s - start.time_from_pericentre_s - t,
                q_theta: wrapped(q_theta),
                q_n: wrapped(node),
                k0: now.energy_km2_s2 - start.energy_km2_s2,
                theta0: now.momentum.total_km2_s() - start.momentum.total_km2_s(),
            })
        };
        Some(Self {
            name: model.name().to_owned(),
            is_equatorial,
            changes: track.iter().map(change).collect(),
        })
    }
}
