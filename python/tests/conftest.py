"""These tests need the package installed, and `cargo build` for the command that it is set against."""

import os
import subprocess
from pathlib import Path

import pytest

import oblate

ROOT = Path(__file__).parents[2]
ORBIT = {
    "periapsis_km": 6911,
    "eccentricity": 1.8135,
    "inclination_deg": 108,
    "node_deg": 88,
    "argument_of_periapsis_deg": 145,
    "time_from_periapsis_s": -43200,
}
FRAME = {"axes": "ecliptic", "epoch": "2020-01-01T00:00:00 TDB"}


def near(**tables):
    return {"body": {"name": "earth"}, "orbit": ORBIT, "span": {"end_s": 86400, "samples": 25}, **tables}


def low(**tables):
    orbit = {"bound": True, "altitude_km": 700, "eccentricity": 0.1, "inclination_deg": 50}
    return near(orbit=orbit, span={"revolutions": 12, "samples": 400}, **tables)


def floria_2(body, state, times):
    return oblate.propagate("floria-2", body, state, times)


def command(*arguments):
    """Runs the executable that Cargo built."""
    executable = os.environ.get("OBLATE", ROOT / "target/debug/oblate")
    return subprocess.run([executable, *arguments], capture_output=True, text=True, check=False)


@pytest.fixture
def earth():
    return oblate.Body("earth", degree=4)


@pytest.fixture
def start(earth):
    return oblate.state(earth, **ORBIT)
