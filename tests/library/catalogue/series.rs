//! The printed series of a theory.

use oblate::catalogue::{NoSeries, Series};
use oblate::{Case, Model};

use crate::support::{comparing, near};

fn titles(name: &str, degree: usize) -> Vec<String> {
    let text = Series::of(name, degree).unwrap().to_string();
    let formulas = text.split("\n\n").filter(|part| part.lines().any(|line| !line.starts_with('#')));
    formulas.map(|part| part.lines().next().unwrap()[2..].to_owned()).collect()
}

#[test]
fn each_theory_prints_the_series_that_it_takes() {
    // The generator and ten changes, for each order.
    assert_eq!([titles("floria-1", 12).len(), titles("Sterne-2", 2).len()], [11, 22]);
    assert_eq!(
        titles("kepler-3", 4)[33..],
        ["V/Theta, J3", "V/Theta, J4", "V/Theta, J2 J3", "V/Theta, J2 J4"]
    );
    assert_eq!(titles("secular-1", 2), ["W/Theta, J2", "S, J2", "S, J2^2"]);
    // δr = η p (2 − 3s² − s² cos 2θ)/4
    let change = "To the osculating variables: (change of r)/p, order 1\n(-1/4 + 3/4*c^2)\n+ (-1/4 + 1/4*c^2)*cos(2*theta)\n";
    let has_it = |name| Series::of(name, 2).unwrap().to_string().contains(change);
    assert!(has_it("floria-1") && !has_it("kepler-1"));
}

#[test]
fn what_has_no_series_says_so() {
    for name in ["kepler", "floria", "cid", "vinti", "variation", "torus"] {
        assert_eq!(Series::of(name, 2).unwrap_err(), NoSeries::NotSeries(name.into()));
    }
    assert_eq!(Series::of("floria-2", 13).unwrap_err(), NoSeries::Degree(13));
}

#[test]
fn deprits_intermediary_is_said_to_be_called_floria() {
    let of_case = |rest: &str| Case::parse(&near(rest)).unwrap_err().to_string();
    assert!(of_case(&comparing(&["deprit"])).contains("is called `floria` here"));
    assert!(
        of_case("[expect]\nDeprit-2 = { max_position_error_m = 1 }").contains("is called `floria-2` here")
    );
    assert!(Model::named("deprit-1").unwrap_err().to_string().contains("is called `floria-1` here"));
}
