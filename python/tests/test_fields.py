"""Fields above degree 12, lists of zonals, and gravity files."""

import math
import pickle

import numpy as np
import pytest
from conftest import ORBIT, near

import oblate

ICGEM = """modelname  made-up
earth_gravity_constant 3.986004415e14
radius 6378136.3
max_degree 400
tide_system tide_free
end_of_head
"""


@pytest.fixture
def model(tmp_path):
    """An Earth of degree 400, whose file has 2.5 MB."""
    rows = (
        f"gfc {n} {m} {-4.84165e-4 if (n, m) == (2, 0) else 1e-5 / n**2:.6e} 0.0\n"
        for n in range(2, 401)
        for m in range(n + 1)
    )
    path = tmp_path / "model.gfc"
    path.write_text(ICGEM + "".join(rows))
    return path


def test_a_body_takes_its_own_zonals_back():
    moon = oblate.Body("moon", degree=120)
    assert (moon.degree, moon.j120, moon.j360) == (120, moon.zonals[120], 0) and not hasattr(moon, "j361")
    constants = {"mu_km3_s2": moon.mu_km3_s2, "radius_km": moon.radius_km}
    values = list(moon.zonals.values())
    for zonals in (moon.zonals, values, np.array(values)):
        assert oblate.Body(**constants, zonals=zonals) == moon
    assert oblate.Body("moon", zonals=moon.zonals, degree=50, j60=1e-7).zonals[60] == 1e-7
    assert pickle.loads(pickle.dumps(moon)) == eval(repr(moon)) == moon


def test_variation_takes_the_whole_field_and_a_series_says_that_it_does_not():
    earth = oblate.Body("earth", degree=120)
    start = oblate.state(earth, **ORBIT)
    truth = oblate.propagate("taylor", earth, start, 86400)
    assert np.linalg.norm(oblate.propagate("variation", earth, start, 86400) - truth) < 1e-8
    with pytest.warns(oblate.OblateWarning, match="leave out the zonals above J12"):
        oblate.propagate("floria-2", earth, start, 86400)


def test_a_function_gets_each_cells_whole_field():
    def mine(body, state, times):
        return oblate.propagate("variation", body, state, times)

    sweep = {"degree": [13, 60], "zonal_scale": [0.5, 1]}
    study = oblate.run(near(sweep=sweep, compare={"theories": []}), theories={"mine": mine})
    assert study.summary["sweep"]["theories"]["mine"]["worst_m"]["value"] < 1e-4


def test_a_file_gives_a_body_that_needs_it_no_longer(model):
    with pytest.raises(oblate.CaseError, match="the limit is 360"):
        oblate.Body(file=model)
    with pytest.raises(oblate.CaseError, match="a model of earth, not of mars"):
        oblate.Body("mars", file=model, degree=20)
    body = oblate.Body("earth", file=model, degree=20)
    assert (body.degree, body.j2) == (20, math.sqrt(5) * 4.84165e-4)

    def run():
        return oblate.run(near(body=body, compare={"theories": ["variation"]})).summary

    cited = run()
    model.unlink()
    uncited = run()
    assert cited["gravity_model"]["name"] == "made-up" and "gravity_model" not in uncited
    assert cited["theories"] == uncited["theories"]
    assert pickle.loads(pickle.dumps(body)) == body


def test_a_pickled_study_holds_only_a_digest_of_its_gravity_file(model, tmp_path):
    case = oblate.Case(near(body={"file": model, "degree": 30}, compare={"theories": ["variation"]}))
    study = oblate.run(case)
    stored_case, stored_study = pickle.dumps(case), pickle.dumps(study)
    model.unlink()
    assert len(stored_case) < 30_000
    assert oblate.run(pickle.loads(stored_case)).summary == study.summary

    page = (pickle.loads(stored_study).write(tmp_path) / "report.html").read_text()
    assert "the model made-up of degree 400" in page and "tide-free" in page and "tesseral terms are left out" in page
    assert "a body (with the gravity model made-up)" in page
