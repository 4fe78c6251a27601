"""The theories and the references, outside any study."""

import csv
import json

import numpy as np
import pandas as pd
import pytest
import tomllib
from conftest import ORBIT, ROOT, command, low, near

import oblate


@pytest.mark.filterwarnings("ignore::oblate.OblateWarning")
@pytest.mark.parametrize("reference", ["taylor", "dop853"])
@pytest.mark.parametrize("tables", [near, low])
def test_every_theory_has_the_bits_of_the_command(tables, reference, earth, tmp_path):
    case = oblate.Case(tables(body=earth, reference={"method": reference}, compare={"theories": oblate.THEORIES}))
    (tmp_path / "a.toml").write_text(case.to_toml())
    summary = json.loads(command(tmp_path / "a.toml", "--out", tmp_path, "--no-figures", "--json").stdout)
    rows = pd.read_csv(tmp_path / "a/states.csv").groupby("model")
    assert len(oblate.THEORIES) == 27
    for name in [*oblate.THEORIES, reference]:
        own = summary["theories"].get(name, summary["reference"])
        if "not_applicable" in own:
            with pytest.raises(oblate.NotApplicable, match=own["not_applicable"][:20]):
                oblate.propagate(name, earth, case.state, case.times)
            continue
        expected = rows.get_group("zonal-problem" if name == reference else name).to_numpy()[:, 2:].astype(float)
        assert np.array_equal(oblate.propagate(name, earth, case.state, case.times), expected), name
        assert np.array_equal(oblate.propagate(name, earth, case.state, case.times[-1]), expected[-1]), name
        assert np.array_equal(oblate.end_states(name, earth, [case.state] * 3, case.times[-1]), expected[[-1] * 3]), (
            name
        )
        if tables is near:
            assert oblate.asymptotes(name, earth, case.state) == (own["incoming_asymptote"], own["outgoing_asymptote"])


def test_the_reference_and_variation_meet_the_128_bit_data():
    orbits = tomllib.loads((ROOT / "tests/data/zonal.toml").read_text())["case"]
    rows = list(csv.reader((ROOT / "tests/data/zonal.csv").read_text().splitlines()))
    for orbit in orbits:
        body = oblate.Body(
            **{key: value for key, value in orbit.items() if key in ("mu_km3_s2", "radius_km") or key[0] == "j"}
        )
        truth = np.array([row[3:6] for row in rows if row[0] == orbit["name"]], dtype=float)
        for name in ["taylor", "variation"]:
            states = oblate.propagate(name, body, orbit["position_km"] + orbit["velocity_km_s"], orbit["times_s"])
            assert np.abs(states[:, :3] - truth).max() < 2e-14 * np.abs(truth).max()
    assert len(orbits) == 12


def test_a_row_that_fails_is_nan_with_one_warning(earth, start):
    starts = np.tile(start, (2000, 1))
    starts[[700, 1500]] = [7000, 0, 0, 0, 7.55, 0.1], [7000, 0, 0, 12, 0, 0]
    times = np.arange(2000.0)
    with pytest.warns(oblate.OblateWarning, match="2 of 2000 rows are NaN.* row 700: .*eccentricity") as caught:
        ends = oblate.end_states("floria-3", earth, starts, times)
    assert len(caught) == 1 and caught[0].filename == __file__
    expected = oblate.propagate("floria-3", earth, start, times)
    expected[[700, 1500]] = np.nan
    assert np.array_equal(ends, expected, equal_nan=True)


def test_nothing_in_gives_nothing_out(earth, start):
    for name in ["floria-2", "cid", "variation", "taylor", "dop853"]:
        assert oblate.propagate(name, earth, start, []).shape == (0, 6)
        assert oblate.end_states(name, earth, np.empty((0, 6)), 1).shape == (0, 6)


def test_a_gravity_assist_ends_on_the_reference_asymptote(earth, start):
    incoming, outgoing = oblate.asymptotes("taylor", earth, start)
    keys = ["v_infinity_km_s", "ra_deg", "dec_deg", "b_t_km", "b_r_km"]
    found = oblate.gravity_assist(earth, **{key: incoming[key] for key in keys})
    assert [found[key] for key in keys] == pytest.approx([outgoing[key] for key in keys], rel=1e-13)
    with pytest.raises(oblate.NotApplicable, match="below 0.9"):
        oblate.gravity_assist(earth, **{**{key: incoming[key] for key in keys}, "b_t_km": 0, "b_r_km": 100})
    assert oblate.asymptotes("variation", earth, [7000, 0, 0, 0, 7.5, 1]) == (None, None)


def test_a_state_takes_every_form_of_the_orbit(earth, start):
    assert np.array_equal(start, oblate.Case(near(body=earth)).state)
    sphere = oblate.Body("earth", j2=0)
    aim = {
        key: value
        for key, value in oblate.asymptotes("kepler", sphere, start).incoming.items()
        if key[:2] in ("v_", "ra", "de", "b_")
    }
    assert oblate.state(earth, b_plane={**aim, "time_from_periapsis_s": -43200}) == pytest.approx(start, rel=1e-13)
    ellipse = oblate.state(earth, periapsis_km=7000, semi_major_axis_km=14000, inclination_deg=0, mean_anomaly_deg=180)
    assert ellipse[0] == pytest.approx(-21000)
    tilted = oblate.state(earth, **ORBIT, frame={"axes": "icrf", "pole_ra_deg": 0, "pole_dec_deg": 0})
    assert tilted[2] == pytest.approx(start[0])
    with pytest.raises(oblate.CaseError, match="bound in the zonal field"):
        oblate.state(earth, periapsis_km=7000, eccentricity=0.5, inclination_deg=0, bound=False)


def test_a_body_has_the_rules_of_a_case():
    body = oblate.Body("Jupiter", degree=4, j3=1e-7)
    assert (body.name, body.degree, body.j3, body.j12, body.radius_km) == ("jupiter", 4, 1e-7, 0, 71492)
    assert eval(repr(body)) == body != oblate.Body("jupiter") and len({body, eval(repr(body))}) == 1
    with pytest.warns(oblate.OblateWarning, match="looks like the SI value"):
        oblate.Body(mu_km3_s2=3.986004415e14, radius_km=6378, j2=1e-3)
    for keys, words in [
        ({"name": "pluto"}, "one of: sun"),
        ({"name": "mars", "degree": 12}, "ends at J10"),
        ({"gm": 1}, "did you mean `mu_km3_s2`"),
        ({"mu_km3_s2": 1, "radius_km": 1}, "needs `j2`"),
        ({"name": "earth", "j2": float("nan")}, "`j2` is nan"),
    ]:
        with pytest.raises(oblate.CaseError, match=words):
            oblate.Body(**keys)
