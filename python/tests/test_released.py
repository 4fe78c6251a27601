"""What a release could run or store still works."""

import json
import pickle
import runpy

import numpy as np
import pytest
from conftest import ROOT

import oblate

RELEASE = ROOT / "tests/released/f6e59e3"

pytestmark = pytest.mark.filterwarnings("ignore::oblate.OblateWarning")


def stored(name):
    return pickle.loads((RELEASE / f"pickles/{name}.pickle").read_bytes())


def test_its_script_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert runpy.run_path(str(RELEASE / "api.py"))["study"].passed


def test_its_body_and_its_figure_open(tmp_path):
    assert stored("body").table() == oblate.Body("earth", degree=4).table()
    stored("figure").save(tmp_path / "map.pdf")
    assert (tmp_path / "map.pdf").read_bytes().startswith(b"%PDF")


def test_its_cases_run_with_their_functions_and_without_their_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    then = json.loads((RELEASE / "results/bound-external/summary.json").read_text())["theories"]["rows"]
    now = oblate.run(stored("case-from-files")).summary["theories"]["rows"]
    assert now["max_position_error_m"] == pytest.approx(then["max_position_error_m"], abs=then["error_floor_m"])
    then, now = stored("study"), oblate.run(stored("case"))
    assert now.names == then.names
    assert all(np.allclose(now.states(name), then.states(name), rtol=0, atol=1e-7) for name in then.names)


@pytest.mark.parametrize("name", ["study", "timed-study"])
def test_its_studies_keep_their_numbers_and_still_draw_and_write(name, tmp_path):
    study = stored(name)
    theory = study.names[-1]
    largest = study.summary["theories"][theory]["max_position_error_m"]
    assert study.errors(theory)["position_m"].max() == pytest.approx(largest) and theory in repr(study)
    assert len(study.cells) == (4 if name == "study" else 0) and "<svg" in study.figure("position-error").svg
    written = json.loads((study.write(tmp_path, figures=False) / "summary.json").read_text())
    assert written["theories"][theory]["max_position_error_m"] == pytest.approx(largest, abs=1e-4)


@pytest.mark.parametrize(("name", "words"), [("study", "periodic_error_m"), ("timed-study", "measured again")])
def test_its_studies_say_where_a_new_report_differs_from_them(name, words):
    with pytest.warns(oblate.OblateWarning, match=words):
        stored(name).figure("position-error")
