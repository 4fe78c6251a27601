//! Exact checks.

use super::*;
use crate::orbit::{Intermediary, PolarNodal, State};
use crate::solver::Transform;
use crate::solver::lie::algebra::checks::{Function, bracket, kepler, z};
use crate::solver::lie::workspace::Workspace;

fn v(degrees: &[usize]) -> Function {
    (1 - 2 * degrees.iter().sum::<usize>() as i128, GENERATOR.series(degrees).clone())
}

fn all_products() -> impl Iterator<Item = Vec<usize>> {
    products(&Body::preset_with_zonals("earth").unwrap(), 4).into_iter()
}

#[test]
fn each_term_solves_its_equation() {
    for degrees in all_products() {
        let known = match degrees[..] {
            [n] => z(n).1,
            [2, ref rest @ ..] => bracket(&z(2), &v(rest)),
            [n, m] => {
                let both = bracket(&z(n), &v(&[m])) + bracket(&z(m), &v(&[n]));
                both * PoissonSeries::ratio(1, if n == m { 4 } else { 2 })
            }
            _ => unreachable!(),
        };
        // {H₀, V} = −(1 + x)² D v
        assert!(!known.is_zero() && (known + bracket(&kepler(), &v(&degrees))).is_zero(), "{degrees:?}");
    }
}

#[test]
fn the_terms_have_the_sizes_that_a_separate_implementation_found() {
    let products: [&[usize]; 6] = [&[4], &[12], &[2, 4], &[2, 12], &[2, 2, 4], &[4, 4]];
    assert_eq!(products.map(|degrees| v(degrees).1.terms().count()), [90, 3822, 438, 8366, 1607, 1368]);
    let bits = |degrees: Vec<_>| {
        v(&degrees).1.terms().map(|(_, q)| q.numer().abs().max(*q.denom()).ilog2() + 1).max()
    };
    assert_eq!(all_products().map(bits).max(), Some(Some(51)));
}

#[test]
fn the_products_are_those_of_the_manual() {
    let pairs = (3..10).flat_map(|n| (n..10).map(move |m| vec![n, m]));
    let fourth =
        (3..10).map(|n| vec![2, 2, n]).chain(pairs).filter(|degrees| degrees.iter().sum::<usize>() <= 10);
    let listed = (3..=12).map(|n| vec![n]).chain((3..=12).map(|n| vec![2, n])).chain(fourth);
    assert!(all_products().eq(listed) && all_products().count() == 33);
}

#[test]
fn only_the_terms_in_use_are_derived() {
    let generator = ZonalGenerator::new();
    generator.flow(&Body::preset_with_zonals("neptune").unwrap(), 3);
    let derived = all_products()
        .filter(|degrees| !generator.series.get(degrees.clone(), PoissonSeries::default).is_zero());
    assert_eq!(derived.collect::<Vec<_>>(), [vec![4], vec![2, 4]]);
}

#[test]
fn the_flow_of_another_generator_is_its_map() {
    // The term of J2 itself is no part of the zonal step. It generates the first-order transform to Kepler's problem.
    let flow = FrameFlow {
        generator: GeneratorTable::new([(Product::from_degrees(&[2]), GENERATOR.series(&[2]))].into_iter()),
        leading: None,
    };
    let body = Body::new(398_600.0, 6378.0, 1e-6).unwrap();
    let state = PolarNodal::from_cartesian(&State::new([5e3, 4e3, 3e3], [-9.0, 5.0, 7.0])).unwrap();
    let (image, _) = flow.apply(&body, 1.0, state.to_nodal(), &mut Workspace::new(0.0));
    let flowed = PolarNodal::from_nodal(&image);
    let mapped =
        Transform::with_target(Intermediary::Kepler, 1).unwrap().to_osculating(&body, &state).unwrap();
    let [state, flowed, mapped] = [state, flowed, mapped].map(|state| state.to_cartesian().position_km);
    assert!((flowed - mapped).norm() < 1e-5 * (mapped - state).norm());
}
