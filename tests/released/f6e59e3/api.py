"""A user's script that names every public item of the Python package. It must go on running, in an empty folder."""

import pickle
import warnings
from pathlib import Path

import numpy as np

import oblate

earth = oblate.Body("earth", degree=4)
own = oblate.Body(mu_km3_s2=earth.mu_km3_s2, radius_km=earth.radius_km, j2=earth.j2, j3=earth.j3, j4=earth.j4)
assert own == earth and hash(own) == hash(earth) and (own.name, earth.name) == (None, "earth")
assert earth.degree == 4 and list(earth.zonals) == [2, 3, 4] and earth.j12 == 0
assert oblate.Body(**earth.table()) == eval(repr(earth)) == pickle.loads(pickle.dumps(earth))
assert isinstance(oblate.__version__, str) and {"kepler", "secular-4", "variation", "vinti"} <= set(oblate.THEORIES)

orbit = {"periapsis_km": 6911, "eccentricity": 1.8135, "inclination_deg": 108, "time_from_periapsis_s": -600}
start = oblate.state(earth, **orbit)
turned = oblate.state(earth, frame={"axes": "ecliptic", "epoch": "2020-01-01T00:00:00 TDB"}, **orbit)
assert abs(np.linalg.norm(turned[:3]) - np.linalg.norm(start[:3])) < 1e-9
times = np.linspace(0, 1800, 31)
truth = oblate.propagate("taylor", earth, start, times)
assert abs(oblate.propagate(theory="floria-3", body=earth, state=start, times=times) - truth).max() < 1e-5
assert abs(oblate.propagate("dop853", earth, list(start), 1800, tolerance=1e-12) - truth[-1]).max() < 1e-5
ends = oblate.end_states(theory="variation", body=earth, starts=truth, times=1800 - times, tolerance=None)
assert abs(ends - truth[-1]).max() < 1e-8
incoming, outgoing = limits = oblate.asymptotes(theory="variation", body=earth, state=start)
assert isinstance(limits, oblate.Asymptotes) and limits.incoming is incoming and limits.outgoing is outgoing
aim = {key: incoming[key] for key in ["v_infinity_km_s", "ra_deg", "dec_deg", "b_t_km", "b_r_km"]}
assert np.allclose(oblate.gravity_assist(earth, **aim)["direction"], outgoing["direction"], atol=1e-12)


def raised(call):
    try:
        call()
    except oblate.Error as error:
        return error


assert isinstance(raised(lambda: oblate.propagate("secular-1", earth, start, 1)), oblate.NotApplicable)
assert isinstance(raised(lambda: oblate.propagate("none", earth, start, 1)), oblate.InputError)
assert isinstance(raised(lambda: oblate.Body("pluto")), oblate.CaseError)
assert issubclass(oblate.CaseError, oblate.InputError) and issubclass(oblate.InputError, ValueError)
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    assert np.isnan(oblate.end_states("secular-1", earth, [start], 1)).all()
assert [warning.category for warning in caught] == [oblate.OblateWarning]


def mine(body, state, times):
    return oblate.propagate("kepler-1", body, state, times)


tables = {
    "title": "A script",
    "body": earth,
    "orbit": orbit,
    "span": {"times_s": times},
    "compare": {"theories": ["floria-1"]},
    "sweep": {"inclination_deg": [30, 60], "eccentricity": {"from": 1.5, "to": 2, "steps": 2}},
    "expect": {"mine": {"max_position_error_m": 1e4}},
    "figures": {"only": ["position-error", "map-theory-2"]},
}
cells = oblate.run(tables, theories={"mine": mine}).cells
assert isinstance(cells[0], oblate.Cell)
rows = [oblate.propagate("floria-2", body, state, np.linspace(0, end_s, 31)) for _, body, state, end_s in cells]
numbers = np.repeat([cell.number for cell in cells], 31)
case = oblate.Case(
    source=tables,
    theories={"mine": oblate.Theory(function=mine, order=1, family="ours", any_time=True)},
    externals={
        "pair": (times, truth[:, :3]),
        "swept": oblate.External(
            times=np.tile(times, 4), states=np.vstack(rows), cells=numbers, order=2, family="ours"
        ),
    },
)
assert (case.title, case.body) == ("A script", earth) and "[sweep]" in case.to_toml()
assert np.array_equal(case.state, start) and np.array_equal(case.times, times)

seen = []
study = oblate.run(case=case, progress=seen.append, threads=2)
assert isinstance(study, oblate.Study) and seen[-1] == oblate.Progress(stage="sweep", done=4, total=4, fraction=1)
assert study.passed and study.timing is None and study.summary["format"] == 1
assert {"zonal-problem", "floria-1", "mine", "pair"} <= set(study.names)
assert study.states(name="pair").shape == (31, 3) and np.array_equal(study.times(name="mine"), times)
columns = ("t_s", "position_m", "velocity_m_s", "radial_m", "transverse_m", "normal_m")
assert study.errors(name="mine").dtype.names[:6] == columns
columns = ("inclination_deg", "eccentricity", "theory", "max_position_error_m", "error_floor_m", "status")
assert study.sweep.dtype.names[:6] == columns
assert "position-error" in study.figures and "mine" in repr(study) and "<img" in study._repr_html_()

figure = study.figure(name="map-theory-2")
assert figure == oblate.Figure(name="map-theory-2", caption=figure.caption, svg=figure.svg) and "mine" in figure.caption
figure.save(path="map.pdf")
assert Path("map.pdf").read_bytes().startswith(b"%PDF") and figure._repr_svg_() == figure.svg
assert study.write() == Path("reports/a-script") and Path("reports/a-script/map-theory-2.png").exists()
assert (study.write(out="other", name="bare", figures=False) / "summary.json").exists()
