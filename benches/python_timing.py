"""Times the Python package beside the same calls from Rust, and beside heyoka and SciPy's DOP853, all on NEAR's flyby.

    pip install . scipy && pip install --only-binary :all: heyoka
    python benches/python_timing.py

It needs Linux. Each figure is the median of nine runs in turns, with their range. An integrator is timed at the loosest tolerance at
which it is as accurate as the theory, or else at its best, which a * marks. Its time includes its Python call, but not
heyoka's compilation. Of the 100,000 flybys it flies a few, and its time is scaled up.
"""

import json
import os
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import heyoka as hy
import numpy as np
from heyoka_timing import LANES, RUNS, seconds, zonal_problem
from scipy.integrate import solve_ivp

import oblate

Array = Any
Work = Callable[[], Array]

COUNT = 100_000
END_S = 86400.0
NEAR: dict[str, Any] = {"periapsis_km": 6911, "eccentricity": 1.8135, "inclination_deg": 108, "node_deg": 88}
THEORIES = [("kepler", 2), ("floria-1", 2), ("floria-3", 2), ("variation", 2), ("variation", 12)]
TASKS = ["one", "times", "flybys"]
TIMES = np.linspace(0, END_S, COUNT)


def rust_program() -> str:
    command = ["cargo", "bench", "--bench", "calls", "--no-default-features", "--no-run", "--message-format", "json"]
    lines = subprocess.check_output(command, cwd=Path(__file__).parent, text=True).splitlines()
    return next(str(path) for line in lines if (path := json.loads(line).get("executable")))


def ours(name: str, body: oblate.Body, starts: Array, task: str) -> Work:
    if task == "flybys":
        return partial(oblate.end_states, name, body, starts, END_S)
    return partial(oblate.propagate, name, body, starts[0], TIMES if task == "times" else END_S)


def by_heyoka(body: oblate.Body, starts: Array, tolerance: float) -> dict[str, Work]:
    system = zonal_problem(body.table(), float)
    single = hy.taylor_adaptive(system, starts[0], tol=tolerance)
    lanes = hy.taylor_adaptive_batch(system, starts[:LANES].T.copy(), tol=tolerance)

    def one() -> Array:
        single.state[:], single.time = starts[0], 0.0
        single.propagate_until(END_S)
        return single.state.copy()

    def times() -> Array:
        single.state[:], single.time = starts[0], 0.0
        return single.propagate_grid(TIMES)[-1]

    def group(first: int) -> Array:
        lanes.state[:] = starts[first : first + LANES].T
        lanes.set_time(0.0)
        lanes.propagate_until(END_S)
        return lanes.state.T.copy()

    return {"one": one, "times": times, "flybys": lambda: np.vstack([group(i) for i in range(0, 128, LANES)])}


def by_scipy(body: oblate.Body, starts: Array, tolerance: float) -> dict[str, Work]:
    mu, radius, zonals = body.mu_km3_s2, body.radius_km, body.zonals

    def rates(_: float, state: Array) -> list[float]:
        x, y, z, vx, vy, vz = state.tolist()
        r = (x * x + y * y + z * z) ** 0.5
        # The slopes of Legendre's polynomials at z/r follow from their recurrence.
        sine, radial, polar, power, below, slope = z / r, -1.0, 0.0, radius / r, 1.0, 3 * z / r
        for n, j in zonals.items():
            power, above = power * radius / r, ((2 * n + 1) * sine * slope - (n + 1) * below) / n
            radial, polar, below, slope = radial + j * power * above, polar - j * power * slope, slope, above
        size = mu / r**3
        return [vx, vy, vz, size * radial * x, size * radial * y, size * (radial * z + polar * r)]

    def fly(start: Array, times: Array = None) -> Array:
        return solve_ivp(rates, (0, END_S), start, "DOP853", times, rtol=tolerance, atol=tolerance).y.T

    return {
        "one": lambda: fly(starts[0])[-1],
        "times": lambda: fly(starts[0], TIMES),
        "flybys": lambda: np.array([fly(start)[-1] for start in starts[:4]]),
    }


def error(states: Array, truth: Array) -> float:
    states, truth = np.atleast_2d(states), np.atleast_2d(truth)
    rows = min(len(states), len(truth))
    return float(np.linalg.norm(states[:rows, :3] - truth[:rows, :3], axis=1).max())


def spread(values: list[float]) -> str:
    return f"{statistics.median(values):.3g} ({min(values):.3g} to {max(values):.3g})"


def compare(program: str, name: str, degree: int, task: str) -> None:
    body = oblate.Body("earth", degree=degree)
    start = oblate.state(body, **NEAR, argument_of_periapsis_deg=145, time_from_periapsis_s=-43200)
    starts = start * np.column_stack([np.ones((COUNT, 3)), *[1 + 0.02 * np.random.default_rng(1).random(COUNT)] * 3])
    starts[0] = start
    work, truth = ours(name, body, starts, task), ours("taylor", body, starts[:128], task)()
    own_error, rivals = error(work(), truth), {}
    for label, make, tolerances in [("heyoka", by_heyoka, range(3, 17)), ("SciPy", by_scipy, range(3, 14))]:
        tried = [make(body, starts, 10.0**-digits)[task] for digits in tolerances]
        errors = [error(rival(), truth) for rival in tried]
        enough = [rival for rival, miss in zip(tried, errors) if miss <= own_error]
        rival = enough[0] if enough else tried[int(np.argmin(errors))]
        rivals[label + ("" if enough else "*")] = (rival, COUNT / len(rival()) if task == "flybys" else 1)

    calls, runs = 20_000 if task == "one" else 3, []
    with tempfile.NamedTemporaryFile() as file:
        np.column_stack([starts, TIMES if task == "times" else np.full(COUNT, END_S)]).astype("<f8").tofile(file.name)
        for _ in range(RUNS):
            rust = float(subprocess.check_output([program, name, task, str(degree), str(calls), file.name]))
            # Like the Rust program, it first lets the allocator settle.
            seconds(work, 3)
            python = seconds(work, calls)
            runs.append(
                (rust, python, [scale * seconds(rival, 20 if task == "one" else 2) for rival, scale in rivals.values()])
            )
    to_rust = [1e6 * (python - rust) if task == "one" else python / rust for rust, python, _ in runs]
    line = f"{name}, degree {degree}, {task}: {spread([1e6 * python for _, python, _ in runs])} µs; "
    line += f"{spread(to_rust)} {'µs more than' if task == 'one' else 'times'} Rust"
    for place, label in enumerate(rivals):
        line += f"; {label} {spread([others[place] / python for _, python, others in runs])}"
    print(line, flush=True)


def interrupt_s() -> float:
    """From Ctrl-C to the exception, in a large sweep of integrated theories."""
    sweep = {key: {"from": 1.1, "to": 9, "steps": 1000} for key in ("eccentricity", "node_deg")}
    compared = {"theories": ["floria-4", "cid-2", "sterne-2", "aksnes-2", "vinti"]}
    case = {"body": {"name": "earth", "degree": 12}, "orbit": NEAR, "span": {"end_days": 1}}
    # A job in the background starts with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    due = time.perf_counter() + 3
    threading.Timer(3, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        oblate.run({**case, "sweep": sweep, "compare": compared})
    except KeyboardInterrupt:
        return time.perf_counter() - due
    raise RuntimeError("the sweep ended before it was interrupted")


def main() -> None:
    program, cores = rust_program(), os.sched_getaffinity(0)
    # The cores of a shared machine differ in speed, so both sides take the same one.
    os.sched_setaffinity(0, {min(cores)})
    for name, degree in THEORIES:
        for task in TASKS:
            compare(program, name, degree, task)
    os.sched_setaffinity(0, cores)
    print(f"Ctrl-C stops a sweep in {spread([interrupt_s() for _ in range(RUNS)])} s")


if __name__ == "__main__":
    main()
