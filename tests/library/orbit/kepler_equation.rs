//! Kepler's equation, against residuals in double-double arithmetic.

use oblate::solver::solve_kepler;
use qd::Quad;

/// sinh F − F.
fn sinh_excess(f: f64) -> Quad {
    let f = Quad::from(f);
    let terms = (1..120).scan(f, |term, k| {
        *term = *term * f * f / Quad::from(f64::from(2 * k * (2 * k + 1)));
        Some(*term)
    });
    terms.fold(Quad::ZERO, Quad::add_accurate)
}

#[test]
fn it_is_solved_to_a_few_ulp_over_the_whole_range() {
    let mut worst: f64 = 0.0;
    for excess in (0..=90).map(|i| 10_f64.powf(-12.0 + 0.2 * f64::from(i))) {
        for m in (0..=600).map(|i| 10_f64.powf(-30.0 + 0.07 * f64::from(i))) {
            let f = solve_kepler(excess, m).unwrap();
            assert_eq!(solve_kepler(excess, -m), Ok(-f));
            let tail = sinh_excess(f);
            let residual =
                (Quad::from(excess) * tail.add_accurate(f.into())).add_accurate(tail).sub_accurate(m.into());
            let slope = excess * f.cosh() + 2.0 * (0.5 * f).sinh().powi(2);
            worst = worst.max((residual.0 / slope / f).abs());
        }
        assert_eq!(solve_kepler(excess, 0.0), Ok(0.0));
    }
    println!("worst relative error of F: {worst:.2e}");
    assert!(worst < 3.0 * f64::EPSILON);
}

#[test]
fn bad_arguments_are_errors() {
    for (excess, m) in [(0.0, 1.0), (-0.5, 1.0), (f64::NAN, 1.0), (1.0, f64::INFINITY), (1.0, 1e300)] {
        assert!(solve_kepler(excess, m).is_err(), "{excess} {m}");
    }
}
