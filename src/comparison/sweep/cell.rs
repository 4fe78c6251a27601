//! One cell of a sweep: its flyby, its reference, and each theory's score.

use crate::case::{Case, Sweep};
use crate::catalogue::Settings;
use crate::comparison::common::{Prediction, ReferenceArc, Score, convergence, excess_speed, start_state};
use crate::reference;

/// What became of one theory in one cell. Where cells share a bin of a figure, the
/// status that comes last in this list is the one shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    BelowFloor,
    /// Resolved, but small enough to be the closed form's `f64` rounding.
    Rounding,
    Ok,
    BoundOrbit,
    HitsBody,
    Invalid,
    NotApplicable,
    Failed,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok | Self::Rounding => "ok",
            Self::BelowFloor => "below-floor",
            Self::BoundOrbit => "bound",
            Self::HitsBody => "hits-body",
            Self::Invalid => "invalid-orbit",
            Self::NotApplicable => "not-applicable",
            Self::Failed => "reference-failed",
        }
    }

    /// Whether the cell is a flyby at all.
    pub(super) fn is_flyby(self) -> bool {
        !matches!(self, Self::BoundOrbit | Self::HitsBody | Self::Invalid)
    }
}

pub(super) struct Cell {
    pub floor_m: f64,
    pub rounding_m: f64,
    pub scores: Vec<Option<Score>>,
    /// Its first sign of divergence, and the warning about its excess speed.
    pub warnings: [Option<String>; 2],
}

impl Cell {
    pub fn run(case: &Case, sweep: &Sweep, index: usize) -> Result<Self, Status> {
        let parameters = sweep.parameters(&case.flyby.parameters, index);
        let (body, state) = parameters
            .resolve()
            .map_err(|fault| if fault.is_bound_orbit { Status::BoundOrbit } else { Status::Invalid })?;
        let status = |error| {
            if matches!(error, reference::Error::Impact { .. }) { Status::HitsBody } else { Status::Failed }
        };
        let (start, lowest) = start_state(case, &body, &state, case.method).map_err(status)?;
        let arc = ReferenceArc::of_cell(case, &body, &state, &start).map_err(status)?;
        if lowest.min(arc.nearest.1.position_km.norm()) < body.radius_km() {
            return Err(Status::HitsBody);
        }
        let settings = Settings { main_problem: case.method, tolerance: case.tolerance };
        let score = |model| Prediction::new(model, &arc, settings).ok().map(|prediction| prediction.score);
        let scores: Vec<_> = case.models.iter().map(score).collect();
        let divergence = convergence::warnings(&case.models, &scores, &arc).into_iter().next();
        Ok(Self {
            floor_m: arc.floor.position_m,
            rounding_m: arc.rounding.max_position_m,
            scores,
            warnings: [divergence, excess_speed::warning(&parameters, &body, &state)],
        })
    }

    pub fn status(&self, theory: usize) -> Status {
        match self.scores[theory] {
            None => Status::NotApplicable,
            Some(score) if !score.resolved => Status::BelowFloor,
            Some(score) if score.max().may_be_rounding() => Status::Rounding,
            Some(_) => Status::Ok,
        }
    }
}
