"""Direct calls and users' functions get the library's warnings."""

import warnings

import numpy as np
import pytest
from conftest import low, near

import oblate

JUPITER = oblate.Body("jupiter", degree=12)
AIM = {"v_infinity_km_s": 5.6, "ra_deg": 40, "dec_deg": 5, "b_t_km": 730_000, "b_r_km": 0}
GRAZING = oblate.state(JUPITER, b_plane={**AIM, "start_radius_km": 4.8e7})
EARTH = oblate.Body("earth", degree=12)
LOW = [7000, 0, 0, 0, 5.3, 5.4]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: oblate.gravity_assist(JUPITER, **AIM), r"passes 665\d\.\d+ km below"),
        (lambda: oblate.asymptotes("variation", JUPITER, GRAZING), r"passes 665\d\.\d+ km below"),
        (lambda: oblate.propagate("dop853", JUPITER, GRAZING, 1.4e7), r"passes 665\d\.\d+ km below"),
        (
            lambda: oblate.end_states("floria-2", JUPITER, [GRAZING] * 3, [1, 1.4e7, 1.4e7]),
            "2 of 3 rows, first in row 1",
        ),
        (lambda: oblate.propagate("floria-1", EARTH, [7000, 0, 0, 0, 4, 4], 4000), "below 0.9 of the body's radius"),
        (lambda: oblate.propagate("secular-2", EARTH, LOW, 60), "leave out the zonals above J6"),
        (lambda: oblate.propagate("brouwer", EARTH, LOW, 60), "leaves out the zonals above J5"),
        (lambda: oblate.propagate("kepler", EARTH, [7000, 0, 0, 0, 5300, 5400], 60), "metres per second"),
    ],
)
def test_a_direct_call_warns_once_at_the_users_line(call, words):
    with pytest.warns(oblate.OblateWarning, match=words) as caught:
        call()
    assert [warning.filename for warning in caught] == [__file__]


def test_a_refusal_names_metres_if_they_are_the_cause():
    with pytest.raises(oblate.NotApplicable, match="hint: .* in metres"):
        oblate.propagate("secular-1", EARTH, 1e3 * np.array(LOW), 60)


@pytest.mark.filterwarnings("error")
def test_sound_calls_and_the_calls_of_a_theory_in_a_study_are_silent():
    oblate.propagate("floria-1", EARTH, LOW, np.linspace(0, 1e6, 50))
    oblate.end_states("variation", JUPITER, [GRAZING], 60)
    oblate.gravity_assist(JUPITER, **{**AIM, "b_t_km": 9e5})
    case = low(body=EARTH, compare={"theories": ["floria-1"]})
    oblate.run(case, theories={"mine": lambda *given: oblate.propagate("secular-2", *given)})


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda body, state, times: 1e3 * oblate.propagate("variation", body, state, times), "in metres, not km"),
        (lambda body, state, times: oblate.propagate("variation", body, state, times).astype("f4"), "single precision"),
        (lambda _, state, times: oblate.propagate("floria-1", EARTH, state, times)[:, :3], "do not follow the body"),
    ],
)
def test_a_function_gets_an_externals_checks(function, words):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        oblate.run(near(sweep={"zonal_scale": [0.5, 1]}), theories={"mine": function})
    assert any(str(own.message).startswith("mine: ") and words in str(own.message) for own in caught)


def test_the_map_of_a_function_has_its_name_whatever_is_compared():
    sweep = {"node_deg": [0, 1], "eccentricity": [2, 3]}
    for compared, alias in [(None, "map-theory-7"), (["kepler"], "map-theory-2")]:
        case = near(sweep=sweep, compare={"theories": compared})
        study = oblate.run(case, theories={"mine": lambda *given: oblate.propagate("kepler-1", *given)})
        assert study.figures.count("map-mine") == 1 and study.figure(alias).svg == study.figure("map-mine").svg
