"""The Fourier series of a bound orbit: its rates, its terms and the frozen orbit."""

import numpy as np
import pytest

import oblate

EARTH = oblate.Body("earth", degree=12)
ORBIT = {"altitude_km": 700, "eccentricity": 0.01, "inclination_deg": 98}
START = oblate.state(EARTH, **ORBIT)
CALLS = [lambda body, start: oblate.rates("torus", body, start), oblate.frozen, oblate.torus_series]


def test_the_rates_are_those_of_a_study():
    tables = {"orbit": {"bound": True, **ORBIT}, "span": {"revolutions": 2}, "compare": {"theories": ["torus"]}}
    study = oblate.run({"body": EARTH, **tables})
    rates = oblate.rates("Torus", EARTH, START)
    assert rates == study.summary["theories"]["torus"]["rates"]
    assert list(rates) == ["mean_anomaly_deg_day", "argument_of_periapsis_deg_day", "node_deg_day"]


def test_the_node_of_the_reference_turns_at_the_mean_rate():
    days = 20
    ends = oblate.propagate("taylor", EARTH, START, [0, days * 86400])
    normals = np.cross(ends[:, :3], ends[:, 3:])
    turned_deg = np.degrees(np.diff(np.arctan2(normals[:, 0], -normals[:, 1])))[0]
    assert turned_deg == pytest.approx(days * oblate.rates("torus", EARTH, START)["node_deg_day"], abs=0.02)


def test_a_frozen_orbit_has_no_constant_term_in_zeta_and_no_periapsis():
    start = oblate.frozen(EARTH, START)
    terms = oblate.torus_series(EARTH, start).terms
    constant = terms[(terms["element"] == "zeta") & (terms["j"] == 0) & (terms["k"] == 0)]
    assert abs(constant["coefficient"].sum()) < 2e-15
    assert oblate.rates("torus", EARTH, start)["argument_of_periapsis_deg_day"] is None


def test_the_terms_sum_to_the_start():
    terms = oblate.torus_series(EARTH, START).terms
    total = {name: terms["coefficient"][terms["element"] == name].sum() for name in set(terms["element"])}
    assert set(total) == {"zeta", "a", "b", "p_km", "time_s"}
    assert total["p_km"] / (1 + total["zeta"].real) == pytest.approx(np.linalg.norm(START[:3]), rel=1e-14)
    assert abs(total["b"]) == pytest.approx(np.sin(np.radians(49)), rel=1e-14)
    assert abs(total["time_s"]) < 1e-13


@pytest.mark.parametrize("call", CALLS)
def test_each_call_refuses_and_warns_as_propagate_does(call):
    with pytest.raises(oblate.NotApplicable, match="torus does not apply.*critical one.*use variation"):
        call(EARTH, oblate.state(EARTH, altitude_km=700, eccentricity=0.7, inclination_deg=63.43))
    with pytest.raises(oblate.NotApplicable, match="(?s)needs a bound orbit.*hint: .*metres"):
        call(EARTH, 1e3 * START)
    with pytest.raises(oblate.InputError, match="shape"):
        call(EARTH, [START, START])
    with pytest.warns(oblate.OblateWarning, match="below the body's radius"):
        call(EARTH, [6300, 0, 0, 0, 5.6, 5.6])


@pytest.mark.parametrize("name", ["floria", "taylor"])
def test_a_theory_without_rates_names_one_that_has_them(name):
    with pytest.raises(oblate.InputError, match=f"{name} gives no mean rates.*torus"):
        oblate.rates(name, EARTH, START)
