//! The typed forms of an orbit, and theories that are chosen by name and shared between threads.

use std::f64::consts::{FRAC_PI_2, PI};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use oblate::orbit::{Elements, Error, PolarNodal};
use oblate::{
    BPlane, Body, Case, Floria, Kepler, Keplerian, Model, Phase, Propagator, Shape, Side, Size, State,
    Theory, Vector3, catalogue, solver,
};
use proptest::prelude::*;

use crate::support::{assert_near, near, relative, seeded};

fn earth() -> Body {
    Body::preset("earth").unwrap()
}

fn of_near() -> Keplerian {
    Keplerian {
        size: Size::PeriapsisKm(6911.0),
        shape: Shape::Eccentricity(1.8135),
        inclination_rad: 108_f64.to_radians(),
        node_rad: 88_f64.to_radians(),
        argument_of_periapsis_rad: 145_f64.to_radians(),
        phase: Phase::TimeFromPeriapsisS(-43_200.0),
    }
}

const AIMED: BPlane = BPlane {
    v_infinity_km_s: 6.85,
    ra_rad: 4.5,
    dec_rad: -0.3,
    b_t_km: -4238.0,
    b_r_km: -12_134.0,
    phase: Phase::MeanAnomalyRad(-30.0),
};

#[test]
fn every_way_to_state_one_orbit_gives_the_state_of_its_case() {
    let (body, expected) = (earth(), *Case::parse(&near("")).unwrap().initial_state());
    assert_eq!(of_near().to_cartesian(&body), Ok(expected));

    let (mu, axis) = (body.mu_km3_s2(), 6911.0 / 0.8135);
    let anomaly =
        Elements::from_polar_nodal(&body, &PolarNodal::from_cartesian(&expected).unwrap()).true_anomaly_rad;
    // Kepler's equation, from the true anomaly.
    let hyperbolic = 2.0 * ((0.8135_f64 / 2.8135).sqrt() * (anomaly / 2.0).tan()).atanh();
    let mean = 1.8135 * hyperbolic.sinh() - hyperbolic;
    assert_near(mean / (mu / axis).sqrt() * axis, -43_200.0, 1e-8);
    let others = [
        Keplerian { size: Size::AltitudeKm(6911.0 - body.radius_km()), ..of_near() },
        Keplerian { size: Size::SemiMajorAxisKm(-axis), ..of_near() },
        Keplerian { shape: Shape::SemiMajorAxisKm(axis), ..of_near() },
        Keplerian { shape: Shape::VInfinityKmS((mu / axis).sqrt()), ..of_near() },
        Keplerian { shape: Shape::C3Km2S2(mu / axis), ..of_near() },
        Keplerian { phase: Phase::TrueAnomalyRad(anomaly), ..of_near() },
        Keplerian { phase: Phase::MeanAnomalyRad(mean), ..of_near() },
    ];
    for other in others {
        assert!(relative(&other.to_cartesian(&body).unwrap(), &expected) < 1e-13, "{other:?}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_aimed_flyby_comes_in_along_its_asymptote(
        speed in 0.1..30.0, ra in -PI..PI, dec in -1.5..1.5_f64, b_t in -1e5..1e5, b_r in 7e3..1e5, time in -1e5..1e5,
    ) {
        let phase = Phase::TimeFromPeriapsisS(time);
        let aimed = BPlane { v_infinity_km_s: speed, ra_rad: ra, dec_rad: dec, b_t_km: b_t, b_r_km: b_r, phase };
        let flight = Kepler::new(&earth(), &aimed.to_cartesian(&earth()).unwrap()).unwrap();
        let asymptote = flight.exact_asymptote(Side::Incoming).unwrap();
        let s = Vector3::new(dec.cos() * ra.cos(), dec.cos() * ra.sin(), dec.sin());
        let t = s.cross(&Vector3::z()).normalize();
        prop_assert!((asymptote.direction - s).norm() < 1e-9 && (asymptote.v_infinity_km_s / speed - 1.0).abs() < 1e-9);
        prop_assert!((asymptote.b_km - b_t * t - b_r * s.cross(&t)).norm() < 1e-4);
        let periapsis = flight.state_at(-time).unwrap();
        prop_assert!(periapsis.position_km.normalize().dot(&periapsis.velocity_km_s.normalize()).abs() < 1e-4);
    }
}

#[test]
fn a_form_that_gives_no_orbit_is_refused_with_its_cause() {
    let keplerian = [
        (Keplerian { size: Size::AltitudeKm(-7000.0), ..of_near() }, "from the centre"),
        (Keplerian { size: Size::PeriapsisKm(f64::NAN), ..of_near() }, "periapsis_km is NaN"),
        (Keplerian { size: Size::SemiMajorAxisKm(0.0), ..of_near() }, "at least 1e-12"),
        (
            Keplerian { size: Size::SemiMajorAxisKm(9e3), shape: Shape::C3Km2S2(9.0), ..of_near() },
            "only with an eccentricity",
        ),
        (
            Keplerian { shape: Shape::Eccentricity(1.0), phase: Phase::MeanAnomalyRad(1.0), ..of_near() },
            "a parabola has no mean",
        ),
        (Keplerian { shape: Shape::ApoapsisKm(800.0), ..of_near() }, "it counts from the centre"),
        (Keplerian { shape: Shape::VInfinityKmS(-7.0), ..of_near() }, "v_infinity_km_s is -7.0"),
        (Keplerian { shape: Shape::C3Km2S2(f64::INFINITY), ..of_near() }, "c3_km2_s2 is inf"),
        (Keplerian { inclination_rad: 108.0, ..of_near() }, "from 0 to π"),
        (Keplerian { node_rad: f64::NAN, ..of_near() }, "node_rad is NaN"),
        (Keplerian { phase: Phase::TrueAnomalyRad(3.0), ..of_near() }, "beyond the asymptote"),
        (Keplerian { phase: Phase::TimeFromPeriapsisS(f64::NAN), ..of_near() }, "no finite state"),
    ];
    let aimed = [
        (BPlane { v_infinity_km_s: 0.0, ..AIMED }, "must be above 0"),
        (BPlane { v_infinity_km_s: -6.85, ..AIMED }, "must be above 0"),
        (BPlane { b_t_km: 0.0, b_r_km: 0.0, ..AIMED }, "aim at the centre"),
        (BPlane { ra_rad: f64::NAN, ..AIMED }, "ra_rad is NaN"),
        (BPlane { dec_rad: -20.4, ..AIMED }, "from −π/2 to π/2"),
    ];
    let refusals = keplerian.map(|(form, cause)| (form.to_cartesian(&earth()), cause));
    for (state, cause) in
        refusals.into_iter().chain(aimed.map(|(form, cause)| (form.to_cartesian(&earth()), cause)))
    {
        assert!(
            state.as_ref().is_err_and(|error: &Error| error.to_string().contains(cause)),
            "{cause}: {state:?}"
        );
    }
    assert!(BPlane { dec_rad: FRAC_PI_2, ..AIMED }.to_cartesian(&earth()).unwrap().is_finite());
}

#[test]
fn every_theory_is_found_by_name_and_gives_its_states_on_any_thread() {
    let (body, start, times) = (earth(), of_near().to_cartesian(&earth()).unwrap(), [0.0, 4e4, 9e4]);
    for model in catalogue::all() {
        let named = Model::named(&model.name().to_uppercase()).unwrap();
        assert_eq!((named.name(), named.order()), (model.name(), model.order()));
        let (expected, shared) =
            (model.start(&body, &start).unwrap(), Propagator::new(&named, &body, &start).unwrap());
        let (states, limit) = std::thread::scope(|scope| {
            scope.spawn(|| (shared.states_at(&times), shared.exact_asymptote(Side::Outgoing))).join().unwrap()
        });
        assert_eq!((states, limit), (expected.states_at(&times), expected.exact_asymptote(Side::Outgoing)));
        assert_eq!(named.end_states(&body, &[(start, 9e4)]), [shared.state_at(9e4)]);
    }
    let refusal = Model::named("floria-5").unwrap_err().to_string();
    assert!(refusal.contains("\"floria-5\"") && refusal.contains("floria-4, kepler-1"), "{refusal}");
}

/// It cannot leave its thread.
struct Local(Rc<Kepler>);

impl Theory for Local {
    fn new(body: &Body, state: &State) -> Result<Self, solver::Error> {
        Ok(Self(Kepler::new(body, state)?.into()))
    }

    fn state_at(&self, t_s: f64) -> Result<State, solver::Error> {
        self.0.state_at(t_s)
    }
}

#[test]
fn a_shared_theory_starts_once_and_any_other_still_crosses_threads() {
    let (body, start, starts) =
        (earth(), of_near().to_cartesian(&earth()).unwrap(), Arc::new(AtomicUsize::new(0)));
    let count = starts.clone();
    let shared = Model::from_shared_fn("shared", move |body, state| {
        count.fetch_add(1, Ordering::Relaxed);
        Floria::<0>::new(&body.spherical(), state)
    });
    let bound = State::new([7e3, 0.0, 0.0], [0.0, 8.0, 0.0]);
    for model in [Model::of::<Local>("local"), shared] {
        let propagator = Propagator::new(&model, &body, &start).unwrap();
        let threads = [1e3, 2e3]
            .map(|t| (propagator.clone(), t))
            .map(|(own, t)| (t, std::thread::spawn(move || own.state_at(t))));
        for (t, thread) in threads {
            assert_eq!(thread.join().unwrap(), Kepler::end_state(&body, &start, t));
        }
        assert!(matches!(Propagator::new(&model, &body, &bound), Err(solver::Error::NotHyperbolic(_))));
    }
    assert_eq!(starts.load(Ordering::Relaxed), 2);
}
