//! Which of the theories of one order is the most accurate in a cell.

use serde::Serialize;

use super::grid::Grid;
use super::status::Status;
use crate::case::Lineup;
use crate::catalogue::Start;
use crate::comparison::Named;

/// The winner of a contest between theories, or why there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Best {
    /// This theory wins. Its lead is narrow unless every other error is at least [`CLEAR_LEAD`](Self::CLEAR_LEAD) times its own.
    Theory { theory: usize, is_narrow: bool },
    /// The smallest errors cannot be told apart.
    Tie,
    /// An external is scored over another span than the others.
    OtherSpan,
    /// There is no reference, no theory applies, or an external lacks its result.
    Unknown(Status),
}

/// A theory in a contest, with the range of its true error.
///
/// The range allows for the floor, for the theory's rounding, and for scoring in another way than the usual one.
struct Candidate {
    theory: usize,
    least_error: f64,
    most_error: f64,
}

impl Candidate {
    /// The `theory` with its worst error in the `cells`.
    fn new(grid: &Grid, theory: usize, cells: &[usize]) -> Self {
        let mut candidate = Self { theory, least_error: 0.0, most_error: 0.0 };
        for &cell in cells {
            let Some(error) = grid.error(cell, theory) else { continue };
            let factors = grid.factors(cell, theory);
            let rounding = error.rounding.unwrap_or(0.0);
            let least = if error.resolved { (error.value - error.floor - rounding).max(0.0) } else { 0.0 };
            let most = error.bound() + rounding;
            candidate.least_error = candidate.least_error.max(factors.least * least);
            candidate.most_error = candidate.most_error.max(factors.most * most);
        }
        candidate
    }
}

/// Why the `theory` lacks an error in some of the `cells`, if it does. Any other reason counts before its own refusal.
fn why_unscored(grid: &Grid, theory: usize, cells: &[usize]) -> Option<Status> {
    let unscored = cells.iter().filter(|&&cell| grid.error(cell, theory).is_none());
    let statuses = unscored.map(|&cell| grid.status(cell, theory));
    statuses.max_by_key(|&status| (!status.is_refusal(), status))
}

impl Best {
    /// A lead is clear if every other error is at least so many times the winner's.
    pub const CLEAR_LEAD: f64 = 2.0;

    /// The best of the `theories`, each judged by its worst error in the `cells`.
    /// One that does not apply, or is not fitted, in any of them is no candidate.
    pub fn among(grid: &Grid, theories: &[usize], cells: &[usize]) -> Self {
        let mut candidates = Vec::new();
        for &theory in theories {
            match why_unscored(grid, theory, cells) {
                Some(status) if status.is_refusal() => continue,
                Some(status) => return Self::Unknown(status),
                None => (),
            }
            if cells.iter().any(|&cell| grid.has_other_span(cell, theory)) {
                return Self::OtherSpan;
            }
            candidates.push(Candidate::new(grid, theory, cells));
        }

        candidates.sort_by(|a, b| a.most_error.total_cmp(&b.most_error));
        let Some((leader, others)) = candidates.split_first() else {
            return Self::Unknown(Status::NotApplicable);
        };
        let runner_up_error = others.iter().map(|other| other.least_error).fold(f64::INFINITY, f64::min);
        if leader.most_error < runner_up_error {
            let is_narrow = runner_up_error < Self::CLEAR_LEAD * leader.most_error;
            Self::Theory { theory: leader.theory, is_narrow }
        } else {
            Self::Tie
        }
    }
}

/// Whether all the `rivals` were scored in the cell, and there are several.
pub(crate) fn is_contested(grid: &Grid, rivals: &[usize], cell: usize) -> bool {
    rivals.len() > 1 && grid.all_have_results(cell, rivals)
}

/// In how many cells each theory of one order is the best.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// The order in J2.
    pub order: usize,
    /// The cells that each theory wins, even if a rival does not apply there.
    pub cells: Named<usize>,
    /// The cells in which the smallest errors cannot be told apart.
    pub ties: usize,
    /// The cells in which the theories could not be compared.
    pub unranked: usize,
    /// If a theory does not apply in some of the ranked cells, the count over the others. Rank the theories by that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub contested: Option<Contested>,
}

/// The ranked cells in which all the theories of one order apply. One that applies in no cell is not counted, and at least two must be left.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Contested {
    /// The number of such cells.
    pub cells: usize,
    /// How many of these cells each theory wins.
    pub wins: Named<usize>,
    /// In how many of these cells the smallest errors cannot be told apart.
    pub ties: usize,
}

impl Contested {
    /// Counts the winners among the `theories` in these `cells`. A cell in which they cannot be compared is left out.
    fn count(lineup: &Lineup, grid: &Grid, theories: &[usize], cells: impl Iterator<Item = usize>) -> Self {
        let mut wins = vec![0; lineup.entrants.len()];
        let mut ties = 0;
        for cell in cells {
            match Best::among(grid, theories, &[cell]) {
                Best::Theory { theory, .. } => wins[theory] += 1,
                Best::Tie => ties += 1,
                Best::OtherSpan | Best::Unknown(_) => (),
            }
        }
        let named_wins =
            theories.iter().map(|&theory| (lineup.entrants[theory].name, wins[theory])).collect();
        Self { cells: wins.iter().sum::<usize>() + ties, wins: named_wins, ties }
    }
}

impl Tally {
    /// A tally over all the `cells` for each order that has several theories of this `start`.
    pub(super) fn of_each_order(lineup: &Lineup, start: Start, grid: &Grid, cells: usize) -> Vec<Self> {
        let mut tallies = Vec::new();
        for (order, theories) in lineup.contests(start) {
            let rivals = grid.theories_with_results(theories.iter().copied());
            let contested_cells = (0..cells).filter(|&cell| is_contested(grid, &rivals, cell));
            let contested = Contested::count(lineup, grid, &theories, contested_cells);
            let ranked = Contested::count(lineup, grid, &theories, 0..cells);
            tallies.push(Self {
                order,
                unranked: cells - ranked.cells,
                contested: if contested.cells < ranked.cells { Some(contested) } else { None },
                cells: ranked.wins,
                ties: ranked.ties,
            });
        }
        tallies
    }

    /// The count that can be shown as a ranking.
    pub(crate) fn among_rivals(&self) -> Contested {
        self.contested.clone().unwrap_or_else(|| {
            let cells = self.cells.iter().map(|(_, wins)| wins).sum::<usize>() + self.ties;
            Contested { cells, wins: self.cells.clone(), ties: self.ties }
        })
    }
}
