//! The Lie transform as a user sees it. Its exact identities are tested beside its derivation.

use oblate::orbit::{Body, Elements, PolarNodal, State};
use oblate::reference::{Method, Trajectory};
use oblate::solver::{Direction, Error, Floria, Model, Theory, Transform, Variable};

use crate::support::{assert_near, named, relative};

#[test]
fn halving_j2_divides_order_n_by_two_to_the_n_plus_one() {
    let flyby = named("jupiter-close");
    let error = |model: &Model, j2: f64| {
        let body = Body::new(flyby.body().mu_km3_s2(), flyby.body().radius_km(), j2).unwrap();
        let truth = Trajectory::main_problem(&body, &flyby.start(), &flyby.times_s, Method::Taylor).unwrap();
        let theory = model.start(&body, &flyby.start()).unwrap();
        let miss =
            |&t| (theory.state_at(t).unwrap().position_km - truth.state_at(t).unwrap().position_km).norm();
        flyby.times_s.iter().map(miss).fold(0.0, f64::max)
    };
    for (model, order) in Model::built_in()[1..].iter().zip(0..) {
        let ratio = error(model, flyby.body().j2()) / error(model, 0.5 * flyby.body().j2());
        assert_near(ratio.log2(), f64::from(order + 1), 0.1);
    }
}

#[test]
fn the_maps_and_the_jacobi_variables_make_up_the_theory() {
    let flyby = named("saturn-close");
    let (body, transform) = (flyby.body(), Transform::of_order(3).unwrap());
    let theory = Floria::<3>::new(&body, &flyby.start()).unwrap();
    let intermediary =
        transform.to_intermediary(&body, &PolarNodal::from_cartesian(&flyby.start()).unwrap()).unwrap();
    assert!(
        relative(
            &theory.jacobi().to_polar_nodal(&body).unwrap().to_cartesian(),
            &intermediary.to_cartesian()
        ) < 1e-14
    );
    for &t in &flyby.times_s {
        let by_parts =
            transform.to_osculating(&body, &theory.jacobi().after(t).to_polar_nodal(&body).unwrap()).unwrap();
        assert!(relative(&by_parts.to_cartesian(), &theory.state_at(t).unwrap()) < 1e-13);
    }
    assert_eq!(Transform::of_order(5).unwrap_err(), Error::Order(5));
}

/// Evaluates the plain text of a formula.
fn evaluate(formula: &str, [c, theta, e, f]: [f64; 4]) -> f64 {
    let split = |text: &str, marks: &[char]| {
        let mut depth = 0;
        let outside = |(_, mark): &(usize, char)| {
            depth += i32::from(*mark == '(') - i32::from(*mark == ')');
            depth == 0 && marks.contains(mark)
        };
        text.char_indices().filter(outside).last()
    };
    let (text, of) = (formula.trim(), |part: &str| evaluate(part, [c, theta, e, f]));
    match [&['+', '-'][..], &['*', '/'], &['^']].iter().find_map(|marks| split(text, marks)) {
        Some((at, '+')) => of(&text[..at]) + of(&text[at + 1..]),
        Some((at, '-')) => of(&text[..at]) - of(&text[at + 1..]),
        Some((at, '*')) => of(&text[..at]) * of(&text[at + 1..]),
        Some((at, '/')) => of(&text[..at]) / of(&text[at + 1..]),
        Some((at, _)) => of(&text[..at]).powf(of(&text[at + 1..])),
        None => match (text, text.strip_suffix(')').and_then(|call| call.split_once('('))) {
            (_, Some(("", inner))) => of(inner),
            (_, Some(("sin", inner))) => of(inner).sin(),
            (_, Some(("cos", inner))) => of(inner).cos(),
            ("", _) => 0.0,
            ("c", _) => c,
            ("theta", _) => theta,
            ("e", _) => e,
            ("f", _) => f,
            (number, _) => number.parse().unwrap(),
        },
    }
}

#[test]
fn the_printed_series_are_the_maps() {
    // η = −0.01, so that the fourth order stands far above rounding.
    let (body, p, eta) = (Body::new(1.0, 1.0, 0.09).unwrap(), 3.0, -0.01_f64);
    let elements = Elements {
        periapsis_km: 1.2,
        eccentricity: 1.5,
        inclination_rad: 0.7,
        node_rad: 0.2,
        argument_of_periapsis_rad: 0.4,
        true_anomaly_rad: -1.1,
    };
    let (state, transform) = (elements.to_polar_nodal(&body).unwrap(), Transform::of_order(4).unwrap());
    let total = state.momentum.total_km2_s();
    for (direction, mapped) in [
        (Direction::ToOsculating, transform.to_osculating(&body, &state).unwrap()),
        (Direction::ToIntermediary, transform.to_intermediary(&body, &state).unwrap()),
    ] {
        for (variable, change) in [
            (Variable::Radius, (mapped.radius_km - state.radius_km) / p),
            (
                Variable::RadialVelocity,
                (mapped.radial_velocity_km_s - state.radial_velocity_km_s) * p / total,
            ),
            (Variable::ArgumentOfLatitude, mapped.argument_of_latitude_rad - state.argument_of_latitude_rad),
            (Variable::Node, mapped.node_rad - state.node_rad),
            (Variable::AngularMomentum, mapped.momentum.total_km2_s() / total - 1.0),
        ] {
            let value = |line: &str| evaluate(line, [0.7_f64.cos(), -0.7, 1.5, -1.1]);
            let formulas = transform.corrections(direction, variable);
            let terms = formulas
                .iter()
                .zip(1..)
                .map(|(formula, n)| eta.powi(n) * formula.to_string().lines().map(value).sum::<f64>());
            assert_near(terms.sum(), change, 1e-15);
        }
        assert_near(mapped.momentum.polar_km2_s(), state.momentum.polar_km2_s(), 1e-15);
    }
}

#[test]
fn the_first_generator_in_latex() {
    let expected = [
        r"& \left(-\tfrac{3}{8} + \tfrac{3}{8} c^{2}\right) e \sin(f - 2 \theta) \\",
        r"& + \left(-\tfrac{1}{4} + \tfrac{3}{4} c^{2}\right) e \sin(f) \\",
        r"& + \left(\tfrac{3}{8} - \tfrac{3}{8} c^{2}\right) \sin(2 \theta) \\",
        r"& + \left(\tfrac{1}{8} - \tfrac{1}{8} c^{2}\right) e \sin(f + 2 \theta)",
    ];
    assert_eq!(Transform::of_order(1).unwrap().generators()[0].to_latex(), expected.join("\n"));
}

#[test]
fn a_theory_names_why_it_does_not_apply() {
    let earth = Body::preset("earth").unwrap();
    let start = |position: [f64; 3], velocity: [f64; 3]| {
        Floria::<0>::new(&earth, &State::new(position, velocity)).unwrap_err()
    };
    assert!(
        matches!(start([7000.0, 0.0, 0.0], [0.0, 7.5, 0.0]), Error::NotHyperbolic(energy) if energy < 0.0)
    );
    assert!(
        matches!(start([7000.0, 0.0, 0.0], [20.0, 0.5, 0.0]), Error::NoPericentre(kappa2) if kappa2 < 0.0)
    );
    assert_eq!(start([7000.0, 0.0, 0.0], [20.0, 0.0, 0.0]), oblate::orbit::Error::ZeroAngularMomentum.into());
    assert!(start([f64::NAN, 0.0, 0.0], [20.0, 1.0, 0.0]).to_string().contains("x_km is NaN"));
    let steep = State::new([7000.0, 0.0, 0.0], [20.0, 0.1, 0.1]);
    assert!(matches!(Floria::<2>::new(&earth, &steep), Err(Error::Diverges(_))));
}

#[test]
fn without_j2_the_transform_changes_nothing_even_on_a_circle() {
    let body = Body::new(4.0, 1.0, 0.0).unwrap();
    let circle = PolarNodal::from_cartesian(&State::new([4.0, 0.0, 0.0], [0.0, 0.0, 1.0])).unwrap();
    for transform in (0..=4).map(|order| Transform::of_order(order).unwrap()) {
        assert_eq!(transform.to_intermediary(&body, &circle), Ok(circle));
    }
}

#[test]
fn the_transform_refuses_where_its_series_does_not_hold() {
    let earth = Body::preset("earth").unwrap();
    let (mut mapped, mut refused) = (0, 0);
    for (power, step) in (0..=48).flat_map(|power| (0..12).map(move |step| (power, step))) {
        let elements = Elements {
            periapsis_km: 7000.0,
            eccentricity: if power == 48 { 0.0 } else { 0.9 * 10_f64.powf(-0.25 * f64::from(power)) },
            inclination_rad: 0.26 * f64::from(step),
            node_rad: 0.0,
            argument_of_periapsis_rad: f64::from(step),
            true_anomaly_rad: 0.5 * f64::from(step) - 2.9,
        };
        let state = elements.to_polar_nodal(&earth).unwrap();
        for (order, transform) in (1..=4).map(|order| (order, Transform::of_order(order).unwrap())) {
            for result in [transform.to_intermediary(&earth, &state), transform.to_osculating(&earth, &state)]
            {
                match result {
                    // J2 Rₑ is 7 km, and at apoapsis the lever is up to ten times p.
                    Ok(other) => {
                        let shift =
                            (other.to_cartesian().position_km - state.to_cartesian().position_km).norm();
                        assert!(shift < 70.0, "{shift} km at order {order} for {elements:?}");
                        mapped += 1;
                    }
                    Err(error) => {
                        assert!(matches!(error, Error::NearlyCircular { .. }), "{error}");
                        assert!(order > 1 && elements.eccentricity < 0.01);
                        refused += 1;
                    }
                }
            }
        }
        for model in Model::built_in() {
            let error = model.start(&earth, &state.to_cartesian()).err();
            assert!(
                matches!(error, Some(Error::NotHyperbolic(..0.0))),
                "{model:?} for {elements:?}: {error:?}"
            );
        }
        assert!(Floria::<4>::end_states(&earth, &[(state.to_cartesian(), 1.0)])[0].is_err());
    }
    assert!(mapped > 1000 && refused > 1000);

    // Almost straight up, p is a twentieth of the radius.
    let steep = PolarNodal::from_cartesian(&State::new([7000.0, 0.0, 3000.0], [11.0, 1.5, 5.5])).unwrap();
    assert!(matches!(Transform::of_order(1).unwrap().to_osculating(&earth, &steep), Err(Error::Diverges(_))));
}
