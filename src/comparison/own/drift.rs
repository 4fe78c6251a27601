//! How far the Jacobi variables drift along the true trajectory.
//!
//! After an exact inverse map they would be constant, so their drift is what an order leaves out.

use std::f64::consts::TAU;

use crate::catalogue::{Listing, Solution};
use crate::comparison::arc::ReferenceArc;
use crate::orbit::{Intermediary, PolarNodal, State};
use crate::solver::Chain;

/// The drift under one theory's inverse map.
#[derive(Debug)]
pub(crate) struct Drift {
    pub name: String,
    /// With no node, only Q_Θ ± Q_N has a meaning: it takes the place of Q_Θ, and Q_N stays 0.
    pub equatorial: bool,
    /// At each point of the track, the change since the start in Q_K − t, Q_Θ, Q_N, K₀ and Θ₀.
    pub changes: Vec<Option<[f64; 5]>>,
}

impl Drift {
    /// `None` unless the model is a `floria` theory that applies.
    pub(super) fn new(model: &Listing, arc: &ReferenceArc, track: &[(f64, State)]) -> Option<Self> {
        let Solution::ClosedForm(target @ Intermediary::Deprit, order) = model.solution else { return None };
        let jacobi = |state: &State| Chain::new(&arc.body, target, order).jacobi(state).ok();
        let start = jacobi(&arc.start)?;
        // An odd zonal tilts an equatorial orbit a little, but too little for its node to mean anything.
        let equatorial = PolarNodal::from_cartesian(&arc.start).ok()?.momentum.sin_inclination() == 0.0;
        let wrapped = |angle: f64| angle - TAU * (angle / TAU).round();
        let change = |(t, state): &(f64, State)| {
            let now = jacobi(state)?;
            let (apse, node) = (
                now.argument_of_pericentre_rad - start.argument_of_pericentre_rad,
                now.node_rad - start.node_rad,
            );
            let (apse, node) =
                if equatorial { (apse + start.momentum.cos_inclination() * node, 0.0) } else { (apse, node) };
            Some([
                now.time_from_pericentre_s - start.time_from_pericentre_s - t,
                wrapped(apse),
                wrapped(node),
                now.energy_km2_s2 - start.energy_km2_s2,
                now.momentum.total_km2_s() - start.momentum.total_km2_s(),
            ])
        };
        Some(Self { name: model.name().to_owned(), equatorial, changes: track.iter().map(change).collect() })
    }
}
