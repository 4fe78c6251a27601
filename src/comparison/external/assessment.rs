//! Scores an ephemeris, and runs the checks that it gets both on the nominal orbit and in a cell.

use super::convention::ConventionCheck;
use super::coverage::{self, Gap};
use super::rounding;
use super::score::score_ephemeris;
use crate::comparison::scoring::{OrbitSetup, ReferenceArc, Score};
use crate::ephemeris::Ephemeris;

/// An ephemeris's score, with the warnings that it earns.
pub(in crate::comparison) struct Assessment {
    pub score: Score,
    /// The warning that the score may be the rounding of the ephemeris, and not its theory's error.
    pub rounding: Option<String>,
    /// The warning that the score may come from times that count another second than the case's.
    pub seconds: Option<String>,
    /// The warning that the score may come from a field about another pole.
    pub pole: Option<String>,
    /// The long stretches of the span that have no row.
    pub gaps: Vec<Gap>,
    /// The warning that names the `gaps`.
    pub gaps_warning: Option<String>,
    /// The warning for rows that do not end where the samples do.
    pub other_ends: Option<String>,
    /// The warning for rows that are too few to find the largest error.
    pub sparse: Option<String>,
}

impl Assessment {
    /// `at_rows` is the reference at the ephemeris's times, and `at_samples` at the case's.
    /// If [`mismatch`](super::mismatch) has found a gross cause of the error, no slight one is sought.
    pub fn new(
        setup: &OrbitSetup,
        ephemeris: &Ephemeris,
        at_rows: &ReferenceArc,
        at_samples: &ReferenceArc,
        is_mismatched: bool,
    ) -> Self {
        let rows = &ephemeris.times;
        let samples = &setup.span.times;
        let start_s = setup.span.initialize_at_s;
        let gaps = coverage::find_gaps(samples, rows, at_samples, start_s);
        let periapsis_s = setup.error_model.periapsis_s(at_samples).map(|t| t + start_s);

        let mut assessment = Self {
            score: score_ephemeris(setup, ephemeris, at_rows),
            rounding: None,
            seconds: None,
            pole: None,
            gaps_warning: coverage::gaps_warning(rows, &gaps, periapsis_s),
            gaps,
            other_ends: coverage::other_ends_warning(samples, rows, start_s),
            sparse: None,
        };
        if !is_mismatched {
            assessment.seek_slight_causes(setup, ephemeris, at_rows);
        }
        assessment
    }

    /// Adds the warnings that a gross cause of the error would make idle.
    fn seek_slight_causes(&mut self, setup: &OrbitSetup, ephemeris: &Ephemeris, arc: &ReferenceArc) {
        self.rounding = rounding::within_rows(ephemeris, arc, &self.score);
        if self.score.resolved && setup.case.frame().pole().is_some() {
            let check = ConventionCheck::new(setup.case, ephemeris, arc);
            self.seconds = check.other_seconds();
            self.pole = check.other_pole(&setup.problem.state);
        }
        self.sparse = (arc.error_model.undersampled(arc))
            .map(|cause| format!("its rows are too few to find its largest error, since they {cause}"));
    }
}
