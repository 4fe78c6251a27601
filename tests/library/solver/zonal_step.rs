//! The closed forms in a zonal field: their order, their symmetries, and the step by itself.

use oblate::orbit::{Body, Elements, Side, State};
use oblate::reference::{Method, Trajectory};
use oblate::solver::{Error, Floria, Model, Theory, WithZonals, ZonalStep};

use crate::support::{all, all_zonal, assert_near, named, number, relative, summary, zonal};

fn orders() -> impl Iterator<Item = (i32, Model)> {
    (2..).zip(Model::built_in().split_off(3))
}

fn with_zonals(body: &Body, zonals: &[(usize, f64)]) -> Body {
    zonals.iter().fold(body.spherical(), |body, &(n, j)| body.with_zonal(n, j).unwrap())
}

/// The largest distance of `states` from the Taylor integration, in km.
fn miss(body: &Body, start: &State, times: &[f64], states: &[State]) -> f64 {
    let truth =
        Trajectory::zonal_problem(body, start, times, Method::Taylor).unwrap().states_at(times).unwrap();
    states
        .iter()
        .zip(truth)
        .map(|(state, truth)| (state.position_km - truth.position_km).norm())
        .fold(0.0, f64::max)
}

/// The power of λ in a theory's error on the orbit of a listed flyby, in the field that `zonals` gives for λ.
fn observed_order(model: &Model, flyby: &str, zonals: impl Fn(f64) -> Vec<(usize, f64)>) -> f64 {
    let flyby = named(flyby);
    let [whole, half] = [1.0, 0.5].map(|lambda| {
        let body = with_zonals(&flyby.body(), &zonals(lambda));
        let states = model.start(&body, &flyby.start()).unwrap().states_at(&flyby.times_s).unwrap();
        miss(&body, &flyby.start(), &flyby.times_s, &states)
    });
    (whole / half).log2()
}

const ORBITS: [&str; 5] = [
    "earth-near-4",
    "earth-equatorial-4",
    "earth-retrograde-equatorial-6",
    "earth-polar-j3",
    "earth-e1.00001-6",
];

#[test]
fn at_degree_4_the_error_of_order_n_goes_as_lambda_to_the_n_plus_1() {
    for (orbit, (order, model)) in
        ORBITS.into_iter().flat_map(|orbit| orders().map(move |order| (orbit, order)))
    {
        // Earth's own field is scaled up, so that order 4 is well above rounding.
        let earth = Body::preset_with_zonals("earth").unwrap();
        let zonals = |lambda: f64| {
            [(2, 1), (3, 2), (4, 2)]
                .map(|(n, power)| (n, earth.zonal(n) * (5.0 * lambda).powi(power)))
                .to_vec()
        };
        let observed = observed_order(&model, orbit, zonals);
        assert!((observed - f64::from(order + 1)).abs() < 0.1, "order {order} on {orbit}: {observed}");
    }
}

#[test]
fn without_j2_the_error_is_the_square_of_the_zonals_and_at_order_4_their_cube() {
    for (orbit, (order, model)) in
        ORBITS.into_iter().flat_map(|orbit| orders().map(move |order| (orbit, order)))
    {
        let observed = observed_order(&model, orbit, |lambda| {
            vec![(3, 2e-3 * lambda), (4, -1e-3 * lambda), (5, 1e-3 * lambda)]
        });
        assert!(
            (observed - if order < 4 { 2.0 } else { 3.0 }).abs() < 0.05,
            "order {order} on {orbit}: {observed}"
        );
    }
}

#[test]
fn each_degree_is_absorbed_with_its_product_with_j2() {
    // What a missing term in Jₙ or J2 Jₙ would leave goes as λ² or λ³.
    for degree in 3..=12 {
        let zonals = |lambda: f64| vec![(2, 2e-3 * lambda), (degree, 3e-4 * lambda * lambda)];
        let observed = observed_order(&Model::of::<Floria<3>>(""), "earth-near-4", zonals);
        assert!((observed - 4.0).abs() < 0.1, "J{degree}: {observed}");
    }
}

#[test]
fn on_seeded_fields_order_4_absorbs_99_per_cent_of_what_j2_alone_misses() {
    for flyby in all_zonal() {
        let (body, start, times) = (flyby.body(), flyby.start(), &flyby.times_s);
        let fourth = |body: &Body| Floria::<4>::new(body, &start).unwrap().states_at(times).unwrap();
        let [error, without_step] =
            [body, body.cut_at(2)].map(|body| flyby.errors("zonal-problem", &fourth(&body))[0]);
        // The theory also keeps its own error in J2, and its rounding.
        let own = miss(&body.cut_at(2), &start, times, &fourth(&body.cut_at(2))) + 2e-14 * flyby.largest(0);
        assert!(error < 0.01 * without_step + own, "{}: {error:e} km", flyby.name);
    }
}

#[test]
fn the_step_adds_no_rounding_beyond_the_stated_level() {
    for flyby in all() {
        let summary = summary(&flyby.case("[compare]\ntheories = ['kepler']"));
        let level_km = 1e-3 * number(&summary["reference"]["closed_form_rounding_m"]);
        let body = with_zonals(&flyby.body(), &[(3, 1e-30)]);
        let states = Floria::<4>::new(&body, &flyby.start()).unwrap().states_at(&flyby.times_s).unwrap();
        let ratio = miss(&body, &flyby.start(), &flyby.times_s, &states) / level_km;
        assert!(ratio <= 1.0, "{}: {ratio}", flyby.name);
    }
}

#[test]
fn an_equatorial_orbit_stays_so_under_even_zonals_and_follows_the_force_of_j3() {
    let even = [(2, 1e-3), (4, -2e-5), (6, 1e-5), (12, 1e-5)];
    for sense in [1.0, -1.0] {
        let (earth, start) =
            (Body::preset("earth").unwrap(), State::new([7000.0, 0.0, 0.0], [0.0, 12.0 * sense, 0.0]));
        let times = [-3e4, -5.0, 0.0, 5.0, 3e4];
        let all_models = |body: &Body| -> Vec<Vec<State>> {
            let integrated = [Method::Taylor, Method::Dop853 { tolerance: 1e-15 }].map(|method| {
                Trajectory::zonal_problem(body, &start, &times, method).unwrap().states_at(&times).unwrap()
            });
            let closed =
                orders().map(|(_, model)| model.start(body, &start).unwrap().states_at(&times).unwrap());
            closed.chain(integrated).collect()
        };
        for state in all_models(&with_zonals(&earth, &even)).concat() {
            assert_eq!((state.position_km.z, state.velocity_km_s.z), (0.0, 0.0));
        }
        for j3 in [-2.5e-6, 2.5e-6] {
            // P₃ = −(3/2) z/r near the equator, so the force there is (3/2) μ J3 Rₑ³/r⁵ towards the north.
            let force = 1.5 * earth.mu_km3_s2() * j3 * earth.radius_km().powi(3) / 7000_f64.powi(5);
            for states in all_models(&with_zonals(&earth, &[(2, 1e-3), (3, j3)])) {
                assert_near(
                    (states[3].velocity_km_s.z - states[1].velocity_km_s.z) / (10.0 * force),
                    1.0,
                    0.01,
                );
                assert!(states[0].position_km.z * j3 > 0.0 && states[4].position_km.z * j3 > 0.0);
            }
        }
    }
}

fn assert_all_calls_agree<const ORDER: usize>() {
    for flyby in zonal() {
        let (body, start) = (flyby.body(), flyby.start());
        let theory = Floria::<ORDER>::new(&body, &start).unwrap();
        let states = theory.states_at(&flyby.times_s).unwrap();
        let one_by_one = flyby.times_s.iter().map(|&t| theory.state_at(t).unwrap());
        assert_eq!(one_by_one.collect::<Vec<_>>(), states);
        // A flyby that fails spoils no other.
        let circular = State::new(
            [body.radius_km(), 0.0, 0.0],
            [0.0, (body.mu_km3_s2() / body.radius_km()).sqrt(), 0.0],
        );
        let batch: Vec<_> =
            flyby.times_s.iter().cycle().take(40).map(|&t| (start, t)).chain([(circular, 1.0)]).collect();
        let mut ends = Floria::<ORDER>::end_states(&body, &batch);
        assert!(matches!(ends.pop(), Some(Err(Error::NotHyperbolic(_)))));
        assert!(ends.into_iter().zip(states.iter().cycle()).all(|(end, state)| end == Ok(*state)));

        let wrapped = WithZonals::<Floria<ORDER>, ORDER>::new(&body, &start).unwrap();
        for ((&t, state), other) in
            flyby.times_s.iter().zip(&states).zip(wrapped.states_at(&flyby.times_s).unwrap())
        {
            assert!(
                (other.position_km - state.position_km).norm() < 2e-14 * flyby.largest(0),
                "{}",
                flyby.name
            );
            assert_eq!(wrapped.state_at(t), Ok(other));
        }
    }
}

#[test]
fn the_three_calls_and_the_wrapper_agree() {
    assert_all_calls_agree::<2>();
    assert_all_calls_agree::<3>();
    assert_all_calls_agree::<4>();
}

#[test]
fn orders_0_and_1_ignore_the_higher_zonals() {
    let flyby = named("saturn-close-8");
    for model in &Model::built_in()[..3] {
        let end = |body: Body| model.start(&body, &flyby.start()).unwrap().state_at(2e5);
        assert_eq!(end(flyby.body()), end(flyby.body().cut_at(2)));
    }
}

/// The Main Problem, integrated.
struct Exact(Body, State);

impl Theory for Exact {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        assert_eq!(body.degree(), 2);
        Ok(Self(*body, *state))
    }

    fn state_at(&self, t: f64) -> Result<State, Error> {
        Ok(Trajectory::main_problem(&self.0, &self.1, &[t], Method::Taylor).unwrap().state_at(t).unwrap())
    }
}

#[test]
fn the_step_fits_around_a_theory_that_is_not_ours() {
    let flyby = named("mars-4");
    let states = WithZonals::<Exact, 4>::new(&flyby.body(), &flyby.start())
        .unwrap()
        .states_at(&flyby.times_s)
        .unwrap();
    // `floria-4`'s own error in J2 is under a micrometre here, so its listed error is the step's.
    assert_near(
        1e3 * flyby.errors("zonal-problem", &states)[0] / flyby.max_position_error_m["floria-4"],
        1.0,
        0.1,
    );
}

#[test]
fn the_step_keeps_the_energy_and_is_undone_by_its_inverse() {
    let flyby = named("saturn-close-8");
    let body = flyby.body();
    let state = Floria::<4>::end_state(&body, &flyby.start(), 129_000.0).unwrap();
    let higher = (state.zonal_problem_energy_km2_s2(&body) - state.main_problem_energy_km2_s2(&body)).abs();
    for (order, bound) in [(2, 0.1), (3, 2e-3), (4, 2e-4)] {
        let step = ZonalStep::of_order(order).unwrap();
        let image = step.to_main_problem(&body, &state).unwrap();
        let left = (image.main_problem_energy_km2_s2(&body) - state.zonal_problem_energy_km2_s2(&body)).abs();
        assert!(left < bound * higher, "{order}: {:e}", left / higher);
        assert!(
            relative(&step.to_osculating(&body, &image).unwrap(), &state) < 1e-2 * relative(&image, &state)
        );
    }
}

#[test]
fn the_asymptote_is_the_limit_of_the_states() {
    let flyby = named("saturn-close-8");
    let theory = Floria::<4>::new(&flyby.body(), &flyby.start()).unwrap();
    for (side, t) in [(Side::Incoming, -1e18), (Side::Outgoing, 1e18)] {
        let (limit, far) = (theory.exact_asymptote(side).unwrap(), theory.state_at(t).unwrap().velocity_km_s);
        assert!((limit.direction * limit.v_infinity_km_s - far).norm() < 1e-11);
    }
}

#[test]
fn the_step_refuses_what_its_series_cannot_map() {
    let (body, step) = (Body::preset_with_zonals("earth").unwrap(), ZonalStep::of_order(4).unwrap());
    let state = |periapsis_km, eccentricity, true_anomaly_rad| {
        let elements = Elements {
            periapsis_km,
            eccentricity,
            inclination_rad: 1.0,
            node_rad: 0.0,
            argument_of_periapsis_rad: 1.0,
            true_anomaly_rad,
        };
        elements.to_polar_nodal(&body).unwrap().to_cartesian()
    };
    assert!(matches!(
        step.to_osculating(&body, &state(7000.0, 1e-3, 0.0)),
        Err(Error::NearlyCircular { .. })
    ));
    let steep = state(300.0, 1.5, -2.29);
    assert!(matches!(step.to_main_problem(&body, &steep), Err(Error::ZonalsDiverge(_))));
    assert!(matches!(Floria::<2>::new(&body, &steep), Err(Error::ZonalsDiverge(_))));
    assert!(matches!(step.to_main_problem(&body, &State::default()), Err(Error::Orbit(_))));
    assert_eq!(step.to_main_problem(&body.cut_at(2), &steep), Ok(steep));
    assert_eq!(ZonalStep::of_order(5), Err(Error::Order(5)));
    assert!(
        body.with_zonal(13, 0.0).is_err()
            && body.with_zonal(1, 0.0).is_err()
            && body.with_zonal(3, f64::NAN).is_err()
    );
}

#[test]
fn the_generator_is_printed_with_exact_coefficients() {
    let terms = ZonalStep::of_order(4).unwrap().generator(&Body::preset_with_zonals("uranus").unwrap());
    let degrees: Vec<_> = terms.iter().map(|term| &term.degrees[..]).collect();
    assert_eq!(degrees, [&[4][..], &[2, 4], &[2, 2, 4], &[4, 4]]);
    // The mean of (1 + x)³ P₄ over f is (1 + 3e²/2) (3/8 − 15s²/8 + 105s⁴/64), plus terms in the periapsis's angle.
    let (text, latex) = (terms[0].formula.to_string(), terms[0].formula.to_latex());
    assert!(
        text.contains("+ (3/8 - 15/8*s^2 + 105/64*s^4)*f\n+ (9/16 - 45/16*s^2 + 315/128*s^4)*e^2*f"),
        "{text}"
    );
    assert!(
        latex.contains(r"\left(\tfrac{3}{8} - \tfrac{15}{8} s^{2} + \tfrac{105}{64} s^{4}\right) f"),
        "{latex}"
    );
}
