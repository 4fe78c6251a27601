//! Fitted theories in the cells of a sweep, and in its rankings.

use oblate::comparison::{Status, Tally};
use oblate::{Body, Case, Floria, Model, Study, Theory};

use super::{ellipse, run, score, warns};
use crate::support::{assert_near, comparing, near};

fn wins(tally: &Tally) -> Vec<(&str, usize)> {
    tally.cells.iter().map(|(name, wins)| (name, *wins)).collect()
}

#[test]
fn each_start_has_its_own_ranking_and_the_fit_changes_nothing_of_the_plain_one() {
    let theories = comparing(&["floria", "cid", "sterne"]);
    let case = ellipse(&format!(
        "revolutions = 5\nsamples = 101\n{theories}[sweep]\ninclination_deg = [30, 50, 80]\n"
    ));
    let plain = run(&case);
    let both = run(&(case + "[fit]"));
    let sweep = both.summary().sweep.as_ref().unwrap();
    assert_eq!(wins(&sweep.best[0]), [("floria", 0), ("cid", 0), ("sterne", 3)]);
    assert_eq!(wins(&sweep.best_fitted[0]), [("floria-fit", 0), ("cid-fit", 3), ("sterne-fit", 0)]);
    assert_eq!(wins(&sweep.best[0]), wins(&plain.summary().sweep.as_ref().unwrap().best[0]));

    // The middle cell is the case's own orbit.
    for row in both.sweep().unwrap().rows().filter(|row| row.cell == 1) {
        let in_cell = row.max_position_error_m.unwrap();
        assert_near(in_cell.value, score(&both, row.theory).max_position_error_m, in_cell.floor);
    }
}

#[test]
fn a_cell_that_is_not_fitted_has_its_status_and_leaves_the_plain_statistics_whole() {
    // The plane of the polar orbit stands still. That of the other turns by 85°.
    let theories = comparing(&["kepler", "floria", "floria-1", "secular-1"]);
    let case = ellipse(&format!(
        "end_days = 25\nsamples = 3001\n{theories}[sweep]\ninclination_deg = [50, 90]\n[fit]"
    ));
    let study = run(&case.replace("eccentricity = 0.1", "eccentricity = 0.01"));
    let results = study.sweep().unwrap();
    let statuses: Vec<_> =
        results.rows().filter(|row| row.theory == "kepler-fit").map(|row| row.status).collect();
    assert_eq!(statuses, [Status::NotFitted, Status::Ok]);
    assert!(warns(&study, "kepler-fit is not fitted in 1 of 2 cells"));

    assert!(results.summary.shared.is_none());
    assert_eq!(results.summary.shared_fitted.as_ref().unwrap().cells, 1);
    assert_eq!(wins(&results.summary.best_fitted[0]), [("kepler-fit", 0), ("floria-fit", 2)]);
    assert_eq!(results.summary.best_fitted[0].contested.as_ref().unwrap().cells, 1);
}

#[test]
fn a_window_in_revolutions_is_each_cells_own_and_a_flyby_has_none() {
    let rest = format!("end_days = 1\nsamples = 201\n{}[fit]\nrevolutions = 2\n", comparing(&["floria"]));
    let swept = run(&ellipse(&format!("{rest}[sweep]\neccentricity = [0.5, 1.5]")));
    let alone = run(&ellipse(&rest).replace("eccentricity = 0.1", "eccentricity = 0.5"));
    let rows: Vec<_> = swept.sweep().unwrap().rows().filter(|row| row.theory == "floria-fit").collect();
    let in_cell = rows[0].max_position_error_m.unwrap();
    assert_near(in_cell.value, score(&alone, "floria-fit").max_position_error_m, in_cell.floor);
    assert_eq!(rows[1].status, Status::NotFitted);
}

#[test]
fn a_theory_with_constants_of_its_own_gets_no_slope_from_a_fit() {
    let fixed = Model::from_fn("fixed", |_, state| Floria::<1>::new(&Body::preset("earth").unwrap(), state));
    let case = near(&(comparing(&["floria-1", "fixed"]) + "[fit]\n[sweep]\nzonal_scale = [0.25, 0.5, 2]"));
    let study = Study::run(Case::parse_with(&case, &[fixed]).unwrap()).unwrap();
    let slopes = study.summary().sweep.as_ref().unwrap().observed_order.as_ref().unwrap();
    assert_eq!(slopes.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["floria-1", "floria-1-fit"]);
    assert_eq!(study.summary().warnings.len(), 1, "{:?}", study.summary().warnings);
}
