"""A fitted start: in a study, in a direct call, and for SGP4."""

import pickle
import runpy

import numpy as np
import pytest
from conftest import FRAME, ROOT, low, near

import oblate


def floria_1(body, state, times):
    return oblate.propagate("floria-1", body, state, times)


def positions_of_floria_1(body, state, times):
    return floria_1(body, state, times)[:, :3]


@pytest.fixture
def orbit(earth):
    """A true start, and a day of times with the true states."""
    start = oblate.state(earth, bound=True, altitude_km=700, eccentricity=0.05, inclination_deg=50)
    times = np.linspace(-20000, 66400, 300)
    return start, times, oblate.propagate("taylor", earth, start, times)


@pytest.mark.parametrize("make", [near, low])
def test_a_copy_of_a_theory_gets_its_fitted_scores(make):
    case = make(frame=FRAME, compare={"theories": ["floria-1"]}, fit={"end_s": 60000}, sweep={"zonal_scale": [0.5, 1]})
    copies = {"mine": oblate.Theory(floria_1, order=1), "bare": positions_of_floria_1}
    study = oblate.run(case, theories=copies)
    theories = study.summary["theories"]
    for name in ["mine-fit", "bare-fit"]:
        for key in ["fit", "max_position_error_m", "rms_position_error_m", "error_floor_m"]:
            assert theories[name][key] == theories["floria-1-fit"][key]
        errors = study.sweep["max_position_error_m"]
        assert list(errors[study.sweep["theory"] == name]) == list(errors[study.sweep["theory"] == "floria-1-fit"])
    assert theories["mine-fit"]["fit"]["rms_position_error_m"] < theories["mine"]["rms_position_error_m"]

    sweep = study.summary["sweep"]
    assert sweep["observed_order"]["mine-fit"] == pytest.approx(2, abs=0.02)
    assert sweep["best_fitted"][0]["ties"] == 2

    stored = pickle.loads(pickle.dumps(study))
    assert np.array_equal(stored.states("mine-fit"), study.states("mine-fit"))
    assert "mine-fit" in stored.figure("position-error").svg


@pytest.mark.parametrize("end_s", [86400, -86400])
def test_a_function_gets_its_times_in_the_order_of_the_span(end_s):
    def orderly(body, state, times):
        assert np.all(np.sign(end_s) * np.diff(times) > 0)
        return floria_1(body, state, times)

    case = near(span={"end_s": end_s, "samples": 101}, compare={"theories": []}, fit={"end_s": 0.6 * end_s})
    assert oblate.run(case, theories={"mine": orderly}).summary["theories"]["mine-fit"]["fit"]["samples"] == 61


def test_a_direct_fit_is_the_studys_by_name_and_by_function():
    study = oblate.run(low(compare={"theories": ["floria-1"]}, fit={}))
    case = oblate.Case(low())
    entry = study.summary["theories"]["floria-1-fit"]["fit"]
    truth = study.states("main-problem")
    for theory in ["floria-1", floria_1, oblate.Theory(positions_of_floria_1)]:
        for positions in [truth, truth[:, :3]]:
            found = oblate.fit(theory, case.body, case.times, positions, start=case.state)
            assert list(found.state) == list(entry["start"].values())
            assert 1e3 * found.rms_km == pytest.approx(entry["rms_position_error_m"], rel=1e-12)
            assert found.floor_km < 1e-4 * found.rms_km


@pytest.mark.parametrize("theory", ["variation", "dop853"])
def test_noisy_positions_give_the_true_start_and_their_own_noise(theory, earth, orbit):
    start, times, truth = orbit
    noise_km = 0.01
    noisy = truth + np.random.default_rng(1).normal(0, [noise_km] * 3 + [1e-3] * 3, truth.shape)
    found = oblate.fit(theory, earth, times, noisy)
    assert found.rms_km == pytest.approx(np.sqrt(3) * noise_km, rel=0.1)
    assert np.linalg.norm(found.state[:3] - start[:3]) < 0.3 * noise_km


def test_a_flown_track_is_fitted_better_than_it_is_started():
    case = oblate.Case(ROOT / "cases/galileo-flown.toml")
    study = oblate.run(case)
    # A rotation changes no distance, and at Earth these axes are within a tenth of a degree of the body's.
    found = oblate.fit("variation", case.body, study.times("flown"), study.states("flown"))
    assert 1e3 * found.rms_km < study.summary["theories"]["flown"]["rms_position_error_m"]


def test_what_cannot_be_fitted_is_refused_with_its_cause(earth, orbit):
    start, times, truth = orbit
    with_nan = truth.copy()
    with_nan[7, 2] = np.nan
    refusals = [
        (("floria", times, truth[:, :3], None), oblate.InputError, "without `start`"),
        (("floria", times, truth[:-1], start), oblate.InputError, "a row for each time"),
        (("floria", times, with_nan, start), oblate.InputError, r"positions\[7, 2\] is NaN"),
        (("floria", times, truth, start[:3]), oblate.InputError, r"must be \(6,\)"),
        (("flora", times, truth, start), oblate.InputError, "no theory is called"),
        ((truth, times, truth, start), TypeError, "an ephemeris cannot be fitted"),
        (("floria", times[:1], truth[:1], start), oblate.NotFitted, "cannot fix six numbers"),
        (("floria", times, 1e3 * truth, start), oblate.NotFitted, "no useful minimum"),
        (("brouwer", times, truth, 2 * start), oblate.NotApplicable, "bound orbit"),
    ]
    for (theory, some_times, positions, guess), exception, cause in refusals:
        with pytest.raises(exception, match=cause):
            oblate.fit(theory, earth, some_times, positions, start=guess)


def test_a_functions_exception_and_the_warnings_reach_the_caller(earth, orbit):
    start, times, truth = orbit
    with pytest.raises(ZeroDivisionError):
        oblate.fit(lambda body, state, times: 1 / 0, earth, times, truth, start=start)
    for theory in ["floria-1", floria_1]:
        with pytest.warns(oblate.OblateWarning, match="too few phases") as caught:
            oblate.fit(theory, earth, times[70:80], truth[70:80], start=start)
        assert [warning.filename for warning in caught] == [__file__]


def test_sgp4_is_scored_fairly():
    theories = runpy.run_path(str(ROOT / "examples/fair_sgp4.py"))["study"].summary["theories"]
    print({name: theory["max_position_error_m"] for name, theory in theories.items()})
    assert theories["sgp4"]["max_position_error_m"] > 1000
    assert theories["sgp4-fit"]["max_position_error_m"] < 100
