//! Which of the theories of one order is the most accurate in a cell.

use serde::Serialize;

use super::grid::Grid;
use super::status::Status;
use crate::case::Lineup;
use crate::comparison::scoring::Named;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Best {
    /// The lead is narrow unless every other error is at least [`CLEAR_LEAD`](Self::CLEAR_LEAD) times its own.
    Theory { theory: usize, is_narrow: bool },
    /// The smallest errors cannot be told apart.
    Tie,
    /// An external is scored over another span than the others.
    OtherSpan,
    /// There is no reference, no theory applies, or an external lacks its result.
    Unknown(Status),
}

/// The least and the most that the theory's true error can be, measured as a built-in theory's is and apart from its rounding.
fn range(grid: &Grid, cell: usize, theory: usize) -> Option<[f64; 2]> {
    let error = grid.error(cell, theory)?;
    let [low, high] = grid.factors(cell, theory);
    let rounding = error.rounding.unwrap_or(0.0);
    let least = if error.resolved { (error.value - error.floor - rounding).max(0.0) } else { 0.0 };
    Some([low * least, high * (error.bound() + rounding)])
}

impl Best {
    pub const CLEAR_LEAD: f64 = 2.0;

    /// The best of the `theories`, each judged by its worst error in the `cells`.
    /// One that does not apply in all of them is no candidate.
    pub fn among(grid: &Grid, theories: &[usize], cells: &[usize]) -> Self {
        let mut candidates = Vec::new();
        for &theory in theories {
            let unscored = cells.iter().filter(|&&cell| grid.error(cell, theory).is_none());
            match unscored
                .map(|&cell| grid.status(cell, theory))
                .max_by_key(|&status| (status != Status::NotApplicable, status))
            {
                Some(Status::NotApplicable) => continue,
                Some(status) => return Self::Unknown(status),
                None => (),
            }
            if cells.iter().any(|&cell| grid.has_other_span(cell, theory)) {
                return Self::OtherSpan;
            }
            let ranges = cells.iter().filter_map(|&cell| range(grid, cell, theory));
            candidates.push((theory, ranges.fold([0.0_f64; 2], |a, b| [a[0].max(b[0]), a[1].max(b[1])])));
        }
        candidates.sort_by(|(_, a), (_, b)| a[1].total_cmp(&b[1]));
        let [(theory, [_, most]), ref others @ ..] = candidates[..] else {
            return Self::Unknown(Status::NotApplicable);
        };
        let runner_up = others.iter().map(|(_, [least, _])| *least).fold(f64::INFINITY, f64::min);
        if most < runner_up {
            Self::Theory { theory, is_narrow: runner_up < Self::CLEAR_LEAD * most }
        } else {
            Self::Tie
        }
    }
}

/// Whether all the `rivals` have an error in the cell, and there are several.
pub(crate) fn is_contested(grid: &Grid, rivals: &[usize], cell: usize) -> bool {
    rivals.len() > 1 && grid.is_shared(cell, rivals)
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
    /// How many there are.
    pub cells: usize,
    /// How many of them each theory wins.
    pub wins: Named<usize>,
    /// In how many the smallest errors cannot be told apart.
    pub ties: usize,
}

impl Tally {
    pub(super) fn of_each_order(lineup: &Lineup, grid: &Grid, cells: usize) -> Vec<Self> {
        let tally = |(order, theories): (usize, Vec<usize>)| {
            let count = |includes: &dyn Fn(usize) -> bool| {
                let mut wins = vec![0; lineup.0.len()];
                let mut ties = 0;
                for cell in (0..cells).filter(|&cell| includes(cell)) {
                    match Best::among(grid, &theories, &[cell]) {
                        Best::Theory { theory, .. } => wins[theory] += 1,
                        Best::Tie => ties += 1,
                        Best::OtherSpan | Best::Unknown(_) => (),
                    }
                }
                let named = theories.iter().map(|&theory| (lineup.0[theory].name, wins[theory])).collect();
                Contested { cells: wins.iter().sum::<usize>() + ties, wins: named, ties }
            };
            let rivals = grid.with_results(theories.iter().copied());
            let ranked = count(&|_| true);
            let contested = count(&|cell| is_contested(grid, &rivals, cell));
            Self {
                order,
                unranked: cells - ranked.cells,
                contested: (contested.cells < ranked.cells).then_some(contested),
                cells: ranked.wins,
                ties: ranked.ties,
            }
        };
        lineup.contests().into_iter().map(tally).collect()
    }

    /// The count that can be shown as a ranking.
    pub(crate) fn among_rivals(&self) -> Contested {
        self.contested.clone().unwrap_or_else(|| {
            let cells = self.cells.iter().map(|(_, wins)| wins).sum::<usize>() + self.ties;
            Contested { cells, wins: self.cells.clone(), ties: self.ties }
        })
    }
}
