"""What an argument may be, and what is said of one that is wrong."""

import datetime
import decimal
import fractions
import itertools
import warnings

import astropy.units as u
import numpy as np
import pandas as pd
import pint
import pytest
import xarray
from astropy.table import Column, MaskedColumn, QTable, Table
from astropy.time import Time, TimeDelta
from astropy.utils.masked import Masked
from conftest import ORBIT, near

import oblate

REGISTRY = pint.UnitRegistry()
TIMES = np.array([0.0, 60.0, 120.0])


@pytest.mark.parametrize(
    "times",
    [
        [0, 60, 120],
        range(0, 121, 60),
        (decimal.Decimal(0), fractions.Fraction(60), np.int8(120)),
        *(TIMES.astype(kind) for kind in ["u1", "i8", "f2", "f4", "g", ">f8", "O"]),
        np.array([120.0, 9, 60, 9, 0])[::-2],
        np.frombuffer(b"x" + TIMES.tobytes(), offset=1),
        np.rec.fromarrays([[1, 2, 3], TIMES], "u1, f8")["f1"],
        np.ma.array(TIMES),
        memoryview(TIMES),
        pd.Series(TIMES, index=[7, 8, 9]),
        [0, 1, 2] * u.min,
        [0 * u.h, 1 * u.min, 120],
        Column([0, 1, 2], unit="min"),
        REGISTRY.Quantity([0, 1, 2], "min"),
        np.array([0, 1, 2], "m8[m]"),
        np.ma.array([0.0, 1, 2] * u.min),
        Masked([0.0, 1, 2] * u.min),
        MaskedColumn([0, 1, 2], unit="min"),
        Column([0, 1, 2], name="t_min"),
        pd.Series([0, 1, 2], name="Time (min)"),
        Table(rows=[[0, 1, 120]], units=["h", "min", "s"])[0],
        TimeDelta(TIMES * u.s),
        xarray.DataArray(TIMES, attrs={"units": "s"}),
        xarray.DataArray([0, 1, 2], attrs={"units": "minutes"}),
        xarray.DataArray(REGISTRY.Quantity([0, 1, 2], "min")),
        pd.to_timedelta([0, 1, 2], unit="min"),
        [datetime.timedelta(0), pd.Timedelta(minutes=1), np.timedelta64(2, "m")],
    ],
    ids=lambda times: type(times).__name__,
)
def test_times_may_have_any_real_type_stride_or_unit(earth, start, times):
    assert np.array_equal(
        oblate.propagate("floria-1", earth, start, times), oblate.propagate("floria-1", earth, start, TIMES)
    )


def test_states_may_have_any_layout_or_come_as_quantities(earth):
    starts = np.array([[7000.0, 0, 0, 0, 12, 1], [0, 8000, 1000, -11, 0, 2]])
    expected, r, v = oblate.end_states("floria-2", earth, starts, 60), 1e3 * starts[:, :3], starts[:, 3:]
    for given in [
        starts.tolist(),
        np.asfortranarray(starts),
        starts.astype(int),
        pd.DataFrame(starts, columns=["unit", *"bcdef"]),
        (r * u.m, v * u.km / u.s),
        (REGISTRY.Quantity(r, "m"), REGISTRY.Quantity(v, "km/s")),
        [(position * u.m, velocity * u.km / u.s) for position, velocity in zip(r, v)],
        [[*(position * u.m), *(velocity * u.km / u.s)] for position, velocity in zip(r, v)],
    ]:
        assert np.array_equal(oblate.end_states("floria-2", earth, given, 1 * u.min), expected)


NAMES = ["x", "y", "z", "vx", "vy", "vz"]
METRES = dict(zip(NAMES, [7_000_000, 0, 1_000_000, 0, 12_000, 1000]))
UNITS = dict(zip(NAMES, 3 * [u.m] + 3 * [u.m / u.s]))
SHUFFLED = ["vz", "x", "vx", "y", "vy", "z"]


def test_a_table_or_its_row_is_read_by_its_labels_and_its_units(earth):
    expected = oblate.propagate("floria-2", earth, [value / 1e3 for value in METRES.values()], 60)
    in_km = {name: METRES[name] / 1e3 for name in SHUFFLED}
    labelled = {f"{name}_m_s" if "v" in name else f"{name.upper()} (m)": METRES[name] for name in SHUFFLED}
    table = Table({name: [METRES[name]] for name in SHUFFLED}, units=UNITS)
    unnamed = Table(rows=[list(METRES.values())], units=list(UNITS.values()))
    for row in [
        table[0],
        QTable(table)[0],
        unnamed[0],
        pd.Series(in_km),
        pd.Series({"name": "NEAR", "t_s": 5, **labelled}),
        pd.Series({label: value * UNITS[name] for name, (label, value) in zip(SHUFFLED, labelled.items())}),
        in_km,
        pd.DataFrame([in_km]).to_records()[0],
        xarray.DataArray(list(in_km.values()), coords={"component": SHUFFLED}),
    ]:
        assert np.array_equal(oblate.propagate("floria-2", earth, row, 60), expected)
        assert np.array_equal(oblate.end_states("floria-2", earth, [row, row], 60), [expected, expected])
    for rows in [table, QTable(table), unnamed, pd.DataFrame([in_km]), pd.DataFrame([labelled]).to_records()]:
        assert np.array_equal(oblate.end_states("floria-2", earth, rows, 60), [expected])
    orbit = {"position_km": table["z", "x", "y"][0], "velocity_km_s": pd.Series(in_km)[["vz", "vx", "vy"]]}
    assert np.array_equal(oblate.state(earth, **orbit), [value / 1e3 for value in METRES.values()])


def test_a_theorys_result_and_an_external_are_read_by_their_labels(earth):
    def shuffled(body, state, times):
        return pd.DataFrame(oblate.propagate("floria-1", body, state, times), columns=NAMES)[SHUFFLED]

    case = oblate.Case(near())
    externals = {"rows": (case.times, shuffled(case.body, case.state, case.times))}
    study = oblate.run(near(), theories={"mine": shuffled}, externals=externals)
    assert all(np.array_equal(study.states(name), study.states("floria-1")) for name in ["mine", "rows"])


@pytest.mark.parametrize("kind", ["f4", "i4", "u4"])
def test_a_quantity_is_converted_in_double_precision_whatever_its_type(earth, kind):
    r, v = np.array([7_000_000, 0, 0], kind), np.array([0, 12_000, 3000], kind)
    expected = oblate.propagate("floria-3", earth, [7000, 0, 0, 0, 12, 3], 86400)
    for make in [lambda value, unit: u.Quantity(value, unit, dtype=kind), REGISTRY.Quantity]:
        assert np.array_equal(oblate.propagate("floria-3", earth, (make(r, "m"), make(v, "m/s")), 86400), expected)
        days = make(np.array([1, 30_000], kind), "day")
        assert oblate.Case(near(span={"times_s": days})).times.tolist() == [86_400, 2_592_000_000]


@pytest.mark.parametrize(
    "dates",
    [
        pd.date_range("2021-11-05", periods=2, unit="s"),
        pd.Series(pd.date_range("2021-11-05", periods=2, tz="UTC")),
        pd.Timestamp("2021-11-05"),
        [datetime.date(2021, 11, 5)],
        Time(["2021-11-05", "2021-11-06"]),
    ],
    ids=lambda dates: type(dates).__name__,
)
def test_dates_are_called_dates(earth, start, dates):
    with pytest.raises(oblate.InputError, match="these are dates, so subtract"):
        oblate.propagate("kepler", earth, start, dates)
    with pytest.raises(oblate.CaseError, match="these are dates"):
        oblate.Case(near(span={"times_s": dates}))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: oblate.Body("moon", degree=400), "`body.degree`: `degree` is 400, but must be"),
        (lambda: oblate.Body("moon", tesserals={2: 1e-3}), "unknown key `tesserals`"),
        (lambda: oblate.Case(near(sweep={"j2": {"from": 0, "to": 1, "steps": 0}})), "`sweep.j2`: `steps` is 0"),
        (lambda: oblate.Case(near(span={"end_s": 1, "end_days": 1})), "`end_days` conflicts with `end_s`\n"),
        (lambda: oblate.Case(near(span={"times_s": np.zeros(3_000_000)})), "`times_s` has 3000000 values"),
        (lambda: oblate.Case(near(span={"times_s": range(10**12)})), "but the limit is 1000000"),
    ],
)
def test_an_error_names_the_argument_and_no_line_of_a_file(call, words):
    with pytest.raises(oblate.CaseError, match=words) as raised:
        call()
    assert "line" not in str(raised.value)


def test_a_quantity_in_a_table_takes_the_unit_of_its_key():
    body = oblate.Body(mu_km3_s2=4e14 * u.m**3 / u.s**2, radius_km=REGISTRY.Quantity(6e6, "m"), j2=0.1 * u.percent)
    assert (body.mu_km3_s2, body.radius_km, body.j2) == pytest.approx((4e5, 6e3, 1e-3))
    sweep = {
        "inclination_deg": {"from": 0 * u.rad, "to": np.pi * u.rad, "steps": np.int64(3)},
        "periapsis_km": [7, 8] * u.Mm,
    }
    text = oblate.Case(near(span={"end_s": 2 * u.h, "samples": None}, sweep=sweep)).to_toml()
    assert all(
        words in text for words in ["end_s = 7200.0", "to = 180.0, steps = 3", "periapsis_km = [7000.0, 8000.0]"]
    )
    with pytest.raises(oblate.CaseError, match="`revolutions` is in turn, which cannot be converted to a pure number"):
        oblate.Case(near(span={"revolutions": REGISTRY.Quantity(2, "revolution")}))
    with pytest.raises(oblate.CaseError, match="`periapsis_km` is in s, which cannot be converted to km"):
        oblate.state(body, **{**ORBIT, "periapsis_km": 7000 * u.s})


class Labelled(list):
    units = "furlong"


@pytest.mark.parametrize(
    ("changed", "error", "words"),
    [
        ({"theory": "floria-9"}, ValueError, 'no theory is called "floria-9".*variation.*taylor'),
        ({"theory": "deprit"}, ValueError, "is called `floria` here"),
        ({"tolerance": 1e-9}, ValueError, "only dop853"),
        ({"theory": "dop853", "tolerance": 1}, ValueError, "from 1e-15 to 1e-3"),
        ({"body": "earth"}, TypeError, "must be an oblate.Body"),
        ({"state": [1, 2, 3]}, ValueError, r"state has the shape \(3,\), but must be \(6,\)"),
        ({"state": [7000, 0, 0, 0, np.nan, 0]}, ValueError, r"state\[4\] is NaN"),
        ({"state": [7000, 0, 0, 9, 0, 0]}, ValueError, "angular momentum is zero"),
        ({"state": np.ones(6) * u.km}, ValueError, "give the pair"),
        ({"state": (np.ones(3) * u.km, np.ones(3) * u.km)}, ValueError, "cannot be converted to km/s"),
        ({"times": [[1, 2], [3, 4]]}, ValueError, r"times has the shape \(2, 2\)"),
        ({"times": [[1, 2], [3]]}, ValueError, "different lengths"),
        ({"times": [0, np.inf]}, ValueError, r"times\[1\] is inf"),
        ({"times": [10**400]}, ValueError, "too large"),
        ({"times": np.ma.array([1.0, 2.0], mask=[0, 1])}, ValueError, "masked"),
        ({"times": Masked([1.0, 2.0] * u.s, mask=[0, 1])}, ValueError, "masked"),
        ({"times": np.ma.array([1.0, 2.0] * u.s, mask=[0, 1])}, ValueError, "masked"),
        ({"state": pd.Series(1.0, ["x", "y", "z", "vx", "vy", "speed"])}, ValueError, "no column vz_km_s"),
        ({"state": pd.Series(1.0, ["x_ft", "y", "z", "vx", "vy", "vz"])}, ValueError, "`x_ft` is not known"),
        ({"state": pd.Series(1.0, ["a", "e", "i", "node", "w", "M"])}, ValueError, "orbital elements"),
        ({"times": [1, 2] * u.km}, ValueError, "times is in km, which cannot be converted to s"),
        ({"times": Labelled([1, 2])}, ValueError, "furlong"),
        ({"times": np.array([1j])}, TypeError, "real numbers, not complex"),
        ({"times": ["60"]}, TypeError, "real numbers, not str"),
        ({"times": [True]}, TypeError, "real numbers, not bool"),
        ({"times": None}, TypeError, "real numbers, not NoneType"),
        ({"times": np.array(["2020-01-01"], "M8[D]")}, TypeError, "real numbers, not datetime"),
        ({"theory": "taylor", "state": [5000, 0, 0, 0, 14, 0]}, oblate.NotApplicable, "below 0.9"),
    ],
)
def test_a_bad_argument_raises_an_error_that_says_so(earth, start, changed, error, words):
    with pytest.raises(error, match=words):
        oblate.propagate(**{"theory": "floria", "body": earth, "state": start, "times": TIMES, **changed})


def test_no_input_crashes_or_panics(earth, start):
    """A panic is no `Exception`, so it would fail the test."""
    loop, nest = [], {}
    loop.append(loop)
    nest["body"] = nest
    odd = [
        None,
        "",
        "\ud800",
        "a\0",
        b"x",
        object(),
        loop,
        nest,
        {1: 2},
        {"": {"": []}},
        set(),
        [],
        [[]],
        2**200,
        -1,
        0,
        5e-324,
        1e308,
    ]
    odd += [
        np.nan,
        np.zeros((2,) * 9),
        np.zeros(6),
        np.full(6, 1e308),
        np.full((1, 6), 5e-324),
        [1e-300, 0, 0, 0, 1e300, 0],
        np.array(None),
    ]
    calls = [
        *(
            lambda x, name=name: oblate.propagate(name, earth, x, [0, 1])
            for name in ["floria-2", "secular-1", "variation", "vinti", "taylor", "dop853"]
        ),
        *(
            lambda x, name=name: oblate.propagate(name, earth, start, x)
            for name in ["floria-2", "variation", "cid", "taylor", "dop853"]
        ),
        *(lambda x, name=name: oblate.asymptotes(name, earth, x) for name in ["kepler", "variation", "taylor"]),
        lambda x: oblate.propagate(x, earth, start, 1),
        lambda x: oblate.end_states("variation", earth, x, 1),
        lambda x: oblate.end_states("floria-2", earth, [start], x),
        lambda x: oblate.gravity_assist(earth, v_infinity_km_s=x, ra_deg=0, dec_deg=0, b_t_km=2e4, b_r_km=0),
        lambda x: oblate.gravity_assist(earth, v_infinity_km_s=7, ra_deg=0, dec_deg=0, b_t_km=x, b_r_km=0),
        lambda x: oblate.Body(x),
        lambda x: oblate.Body("earth", j3=x),
        lambda x: oblate.state(earth, **{**ORBIT, "eccentricity": x}),
        lambda x: oblate.run(x),
        lambda x: oblate.run(near(title=x)),
        lambda x: oblate.run(near(sweep={"j2": x})),
        lambda x: oblate.run(near(), theories={"mine": lambda *_: x}),
        lambda x: oblate.run(near(), theories={"mine": oblate.Theory(print, order=x)}, threads=x),
        lambda x: oblate.run(near(), externals={"mine": (x, [start])}),
        lambda x: oblate.run(near(), externals={"mine": oblate.External([1], [start], cells=x)}),
        lambda x: oblate.Figure("a", "b", x).save("/nowhere/a.png"),
    ]
    refused = 0
    for call, value in itertools.product(calls, odd):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", oblate.OblateWarning)
            try:
                call(value)
            except (oblate.Error, TypeError, ValueError, OSError):
                refused += 1
    assert 0.8 < refused / (len(calls) * len(odd)) < 1
