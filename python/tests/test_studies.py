"""Cases, Python functions as theories, externals, and the results."""

import json
import threading
import traceback

import numpy as np
import pandas as pd
import pytest
from conftest import FRAME, ROOT, command, floria_2, low, near

import oblate

SCORES = [
    "max_position_error_m",
    "final_position_error_m",
    "rms_position_error_m",
    "max_velocity_error_m_s",
    "resolved",
]
SWEEP = {"j2": [5e-4, 1e-3, 2e-3]}


def scores(study, name):
    return [study.summary["theories"][name][key] for key in SCORES]


@pytest.mark.filterwarnings("ignore::oblate.OblateWarning")
@pytest.mark.parametrize("path", sorted((ROOT / "cases").glob("*.toml")), ids=lambda path: path.stem)
def test_the_summary_of_a_shipped_case_is_the_commands(path, tmp_path):
    outcome, study = command(path, "--out", tmp_path, "--no-figures"), oblate.run(path)
    assert study.summary == json.loads((tmp_path / path.stem / "summary.json").read_text())
    assert study.passed and outcome.returncode == 0


def test_the_arrays_the_figures_and_the_report_are_the_commands(tmp_path):
    sweep = {"periapsis_km": [3000, 7000], "inclination_deg": [10, 20], "metric": "b_plane_error_m"}
    path = tmp_path / "a.toml"
    path.write_text(oblate.Case(near(frame=FRAME, sweep=sweep, compare={"theories": ["floria-2"]})).to_toml())
    command(path, "--out", tmp_path / "theirs")
    with pytest.warns(oblate.OblateWarning, match="2 of 4 cells have no result") as caught:
        study = oblate.run(path)
    assert caught[0].filename == __file__

    def read(name):
        return pd.read_csv(tmp_path / "theirs/a" / name)

    pd.testing.assert_frame_equal(pd.DataFrame(study.sweep), read("sweep.csv"), check_exact=True)
    pd.testing.assert_frame_equal(
        pd.DataFrame(study.errors("floria-2")), read("errors.csv").iloc[:, 2:], check_exact=True
    )
    rows = np.vstack([np.column_stack([study.times(name), study.states(name)]) for name in study.names])
    assert np.array_equal(rows, read("states.csv").iloc[:, 1:])

    folder = study.write(tmp_path / "ours")
    files = {file.name: file.read_bytes() for file in (tmp_path / "theirs/a").iterdir()}
    assert {file.name: file.read_bytes() for file in folder.iterdir()} == files
    assert sorted(f"{name}.pdf" for name in study.figures) == sorted(name for name in files if name.endswith(".pdf"))
    for name in ["map-floria-2.pdf", "map-floria-2.png", "map-floria-2.svg"]:
        study.figure("map-floria-2").save(tmp_path / name)
        assert (tmp_path / name).read_bytes() == files[name]


def test_what_a_study_lacks_is_refused_with_what_it_has(tmp_path):
    with pytest.warns(oblate.OblateWarning):
        study = oblate.run(near(title="../A title", compare={"theories": ["floria", "secular-1"]}))
    assert study.sweep is None and study.timing is None and study.write(tmp_path, figures=False) == tmp_path / "a-title"
    for call, words in [
        (lambda: study.states("kepler"), "those that have are main-problem, deprit, floria"),
        (lambda: study.errors("secular-1"), "does not apply: it needs a bound orbit"),
        (lambda: study.figure("map"), "it has position-error"),
        (lambda: study.figure("trajectory").save(tmp_path / "a.jpg"), "must end in .pdf"),
    ]:
        with pytest.raises(oblate.InputError, match=words):
            call()
    with pytest.raises(OSError, match="cannot write"):
        study.write(tmp_path / "a-title/summary.json")


def test_a_bad_case_has_the_commands_message(tmp_path):
    path = tmp_path / "a.toml"
    for old, new in [("eccentricity", "ecc"), ("6911.0", "533")]:
        path.write_text(oblate.Case(near()).to_toml().replace(old, new))
        with pytest.raises(oblate.CaseError) as caught:
            oblate.run(path)
        assert f"error: {caught.value}\n" == command(path, "--out", tmp_path).stderr
    with pytest.raises(ValueError, match="`span.samples`: `samples` is 1, but must be a whole number"):
        oblate.run(near(span={"end_s": 1, "samples": 1}))


@pytest.mark.parametrize("tables", [near, low])
def test_a_function_is_a_theory_like_any_other(tables):
    bounds = {"mine": {"max_position_error_m": 1e-3}, "floria-2": {"max_position_error_m": 1e-3}}
    case = tables(frame=FRAME, sweep=SWEEP, compare={"theories": ["floria-2"]}, expect=bounds)
    case["span"] = {**case["span"], "initialize_at_s": 1000}
    study = oblate.run(case, theories={"mine": oblate.Theory(floria_2, order=2, any_time=True)})
    theories, swept = study.summary["theories"], study.summary["sweep"]
    assert scores(study, "mine") == scores(study, "floria-2") and np.array_equal(
        study.states("mine"), study.states("floria-2")
    )
    assert swept["theories"]["mine"] == swept["theories"]["floria-2"] and swept["best"][0]["ties"] == 3
    assert swept["observed_order"]["mine"] == pytest.approx(3, abs=0.05)
    messages = [verdict["message"].split(": ", 1)[1] for verdict in study.summary["expect"]]
    assert not study.passed and messages[0] == messages[1]
    if tables is low:
        assert theories["mine"] == theories["floria-2"]
    else:
        for key, error in theories["mine"]["flyby"].items():
            assert error["value"] == pytest.approx(theories["floria-2"]["flyby"][key]["value"], abs=error["floor"])


def test_a_function_is_called_on_the_callers_thread_and_only_within_the_span():
    calls = []

    def mine(body, state, times):
        calls.append((threading.get_ident(), times.min(), times.max()))
        return floria_2(body, state, times)

    case = near(span={"end_s": 86400}, sweep={"eccentricity": np.linspace(1.5, 3, 40), "metric": "b_plane_error_m"})
    study = oblate.run(case, theories={"mine": mine}, threads=4)
    assert calls == [(threading.get_ident(), 0, 86400)] * 41
    own, built_in = (study.summary["theories"][name] for name in ["mine", "floria-2"])
    assert own["outgoing_asymptote"]["carried_from_s"] == 86400
    for key in ["b_t_m", "closest_approach_radius_m"]:
        assert own["flyby"][key]["value"] == pytest.approx(built_in["flyby"][key]["value"], rel=0.05)
    assert study.summary["sweep"]["theories"]["mine"]["statuses"] == {"ok": 40}
    assert "mine cannot be extended: in each cell, its last state is carried to infinity" in repr(study)


@pytest.mark.parametrize("tables", [near, low])
def test_a_function_may_give_positions_alone(tables, tmp_path):
    bounds = {"mine": {"max_velocity_error_m_s": 1e9}}
    case = tables(frame=FRAME, compare={"theories": ["floria-2"]}, export={"oem": ["mine"]}, expect=bounds)
    with pytest.warns(oblate.OblateWarning, match="mine has no velocities, so its OEM is not written"):
        study = oblate.run(case, theories={"mine": lambda *given: floria_2(*given)[:, :3]})
    own, built_in = (study.summary["theories"][name] for name in ["mine", "floria-2"])
    assert scores(study, "mine")[:4] == [*scores(study, "floria-2")[:3], None] and not study.passed
    assert own.get("flyby") is None and own.get("along_track_drift_m_day") == built_in.get("along_track_drift_m_day")
    assert np.array_equal(study.states("mine"), study.states("floria-2")[:, :3])
    assert np.isnan(study.errors("mine")["velocity_m_s"]).all()
    assert "mine" not in study.figure("velocity-error").svg and "mine" in study.figure("position-error").svg
    assert not (study.write(tmp_path, figures=False) / "mine.oem").exists()


def test_a_function_may_say_that_it_does_not_apply():
    def mine(body, state, times):
        if body.j2 > 1e-3:
            raise oblate.NotApplicable("J2 is too large")
        return floria_2(body, state, times) * (1 if body.j2 < 1e-3 else np.nan)

    with pytest.warns(oblate.OblateWarning):
        study = oblate.run(near(sweep=SWEEP), theories={"mine": mine})
    assert study.summary["theories"]["mine"] == {"not_applicable": "J2 is too large"}
    assert list(study.sweep[study.sweep["theory"] == "mine"]["status"]) == ["ok", "not-applicable", "not-applicable"]


def test_an_exception_reaches_the_caller_with_its_traceback():
    raised = KeyError("mine")

    def faulty(body, state, times):
        if body.j2 == 2e-3:
            raise raised
        return floria_2(body, state, times)

    with pytest.raises(KeyError) as caught:
        oblate.run(near(sweep=SWEEP), theories={"mine": faulty})
    assert caught.value is raised and traceback.extract_tb(caught.tb)[-1].line == "raise raised"
    assert raised.__notes__ == ["It comes from the theory mine, in cell 2 of the sweep."]
    with pytest.raises(
        oblate.InputError, match=r"result of the theory mine has the shape \(6, 25\), but must be \(25, 6\)"
    ):
        oblate.run(near(), theories={"mine": lambda *given: floria_2(*given).T})
    with pytest.raises(oblate.CaseError, match="a name that no other theory"):
        oblate.run(near(), theories={"floria": floria_2})


def test_an_external_is_a_pair_of_arrays_in_the_cases_axes():
    first = oblate.run(near(frame=FRAME))
    times, states = first.times("floria-1"), first.states("floria-1")
    study = oblate.run(
        near(frame=FRAME), externals={"whole": (times, states), "positions": (times[::-1], states[::-1, :3])}
    )
    assert scores(study, "whole")[:4] == pytest.approx(scores(first, "floria-1")[:4], rel=1e-6)
    assert scores(study, "positions")[:3] == pytest.approx(scores(first, "floria-1")[:3], rel=1e-6)
    assert scores(study, "positions")[3] is None
    states[3, 1] = np.nan
    with pytest.raises(oblate.CaseError, match="whole"):
        oblate.run(near(), externals={"whole": (times, states)})


@pytest.mark.filterwarnings("ignore:floria-4 has no observed order")
def test_an_external_may_have_rows_for_each_cell():
    first = oblate.run(near(sweep=SWEEP))
    times = first.times("floria-2")
    ends = [cell.end_s for cell in oblate.run(low(sweep={"eccentricity": [0.1, 0.2]})).cells]
    assert ends[0] == oblate.Case(low()).times[-1] < ends[1]
    states = np.vstack([floria_2(cell.body, cell.state, times) for cell in first.cells])
    cells = np.repeat([cell.number for cell in first.cells], len(times))
    study = oblate.run(
        near(sweep=SWEEP), externals={"mine": oblate.External(np.tile(times, 3), states, cells=cells, order=2)}
    )
    orders = study.summary["sweep"]["observed_order"]
    assert orders["mine"] == orders["floria-2"] and study.summary["sweep"]["best"][-1]["ties"] == 3
