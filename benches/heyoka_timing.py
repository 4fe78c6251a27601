"""Times heyoka beside oblate, on the tasks of a case with [timing] or the cells of a [sweep], and prints the ratios.

Each ratio is the median of nine runs, with their range. An end state is also set against Dop853,
as oblate measures it. A * marks an integrator that never reaches the theory's accuracy.

Over many revolutions at a high degree this is slow: `long_arc_timing.py` takes seconds there.

Neither the build nor the tests need this.

    pip install --only-binary :all: heyoka
    cargo build --release
    python benches/heyoka_timing.py target/release/oblate cases/timing.toml
    python benches/heyoka_timing.py target/release/oblate benches/near-12.toml
    python benches/heyoka_timing.py target/release/oblate cases/earth-map.toml

A sweep runs with J2 alone and at degree 4. A cell's time is that of the whole command on one thread, without
figures, over the number of cells. Against it stands one 128-bit run of heyoka at a tolerance of 1e-22.

heyoka's compilation is not timed, and the time of a Python call that integrates over nothing is
subtracted. Errors are taken against heyoka in 128-bit arithmetic. Its tolerance is chosen in its compact mode,
which compiles at once, and that tolerance is then timed in its default mode, which runs faster.
"""

import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import heyoka as hy
import numpy as np
import tomllib

# A parsed JSON or CSV object, and a NumPy array or an object of heyoka, which has no type stubs.
Record = dict[str, Any]
Array = Any

LANES = 8
RUNS = 9
TOLERANCES = [10 ** (-k / 2) for k in range(6, 33)]


def run_oblate(binary: str, case: str) -> tuple[dict[tuple[str, str], Record], Record, Record]:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([binary, case, "--out", out, "--no-figures", "--quiet"], check=True)
        report = Path(out) / Path(case).stem
        rows = list(csv.DictReader((report / "timing.csv").read_text().splitlines()))
        timing = json.loads((report / "timing.json").read_text())
        body = json.loads((report / "summary.json").read_text())["case"]["body"]
    return {(row["method"], row["task"]): row for row in rows if not row["setting"]}, timing, body


def main_problem(body: Record, number: type) -> list[Any]:
    mu, radius, j2 = (number(body[key]) for key in ("mu_km3_s2", "radius_km", "j2"))
    x, y, z, vx, vy, vz = hy.make_vars("x", "y", "z", "vx", "vy", "vz")
    r2 = hy.sum([x**2, y**2, z**2])
    central = hy.expression(-mu) * r2**-1.5
    zonal = hy.expression(number(1.5) * j2 * radius * radius) / r2
    across = 1.0 + zonal * (1.0 - 5.0 * z**2 / r2)
    level = central * across
    return [(x, vx), (y, vy), (z, vz), (vx, level * x), (vy, level * y), (vz, central * (across + 2.0 * zonal) * z)]


def zonal_problem(body: Record, number: type) -> list[Any]:
    """With A[n] = R^(n-1) P'_n(z/r)/r^(n+2), which costs heyoka one product and one quotient a degree."""
    zonals = {int(key[1:]): number(value) for key, value in body.items() if key[0] == "j" and value}
    if max(zonals, default=2) == 2:
        return main_problem(body, number)
    mu, radius = number(body["mu_km3_s2"]), number(body["radius_km"])
    x, y, z, vx, vy, vz = hy.make_vars("x", "y", "z", "vx", "vy", "vz")
    r2 = hy.sum([x**2, y**2, z**2])
    a = [hy.expression(0.0), r2**-1.5]
    for n in range(1, max(zonals) + 1):
        first, second = (hy.expression(number(k) * radius / number(n)) for k in (2 * n + 1, number(n + 1) * radius))
        a.append((first * (z * a[n]) - second * a[n - 1]) / r2)
    radial = hy.sum([hy.expression(-mu) * a[1]] + [hy.expression(mu * j) * a[n + 1] for n, j in zonals.items()])
    polar = hy.sum([hy.expression(-mu * j * radius) * a[n] for n, j in zonals.items()])
    return [(x, vx), (y, vy), (z, vz), (vx, radial * x), (vy, radial * y), (vz, radial * z + polar)]


def truth(body: Record, tasks: Record, grid: Array) -> dict[str, Array]:
    q = hy.real128
    solver = hy.taylor_adaptive(zonal_problem(body, q), [q(1)] * 6, fp_type=q, compact_mode=True)

    def positions(start: list[float], times: Array) -> Iterator[list[float]]:
        solver.state[:], solver.time = [q(value) for value in start], q(0)
        for t in times:
            solver.propagate_until(q(t))
            yield [float(value) for value in solver.state[:3]]

    starts = tasks["batch_states"]
    ends = [next(positions(start, [tasks["end_s"]])) for start in starts]
    return {
        "end-state": np.array(ends[:1]),
        "batch": np.array(ends),
        "ephemeris": np.array(list(positions(starts[0], grid))),
    }


def seconds(work: Callable[[], object], calls: int) -> float:
    start = time.perf_counter()
    for _ in range(calls):
        work()
    return (time.perf_counter() - start) / calls


class Rival:
    """heyoka at one tolerance."""

    def __init__(self, body: Record, tasks: Record, grid: Array, tolerance: float, compact: bool) -> None:
        starts = np.array(tasks["batch_states"])
        self.tolerance, self.grid, self.end, self.start = tolerance, grid, tasks["end_s"], starts[0]
        self.groups = [starts[i : i + LANES].T.copy() for i in range(0, len(starts) - LANES + 1, LANES)]
        self.system = zonal_problem(body, float)
        self.options = {"tol": tolerance, "compact_mode": compact}

    @cached_property
    def single(self) -> Any:
        return hy.taylor_adaptive(self.system, self.start, **self.options)

    @cached_property
    def lanes(self) -> Any:
        return hy.taylor_adaptive_batch(self.system, self.groups[0], **self.options)

    def batch(self, end: float) -> Array:
        ends = []
        for group in self.groups:
            self.lanes.state[:] = group
            self.lanes.set_time(0.0)
            self.lanes.propagate_until(end)
            ends.append(self.lanes.state[:3].T.copy())
        return np.concatenate(ends)

    def end_state(self, end: float) -> Array:
        self.single.state[:], self.single.time = self.start, 0.0
        self.single.propagate_until(end)
        return self.single.state[None, :3].copy()

    def ephemeris(self, grid: Array) -> Array:
        self.single.state[:], self.single.time = self.start, 0.0
        return self.single.propagate_grid(grid)[-1][:, :3]

    def positions(self, task: str) -> Array:
        if task == "ephemeris":
            return self.ephemeris(self.grid)
        return self.batch(self.end) if task == "batch" else self.end_state(self.end)

    def cost(self, task: str) -> float:
        if task == "end-state":
            return seconds(lambda: self.end_state(self.end), 20) - seconds(lambda: self.end_state(0.0), 20)
        if task == "batch":
            spent = seconds(lambda: self.batch(self.end), 3) - seconds(lambda: self.batch(0.0), 3)
            return spent / (LANES * len(self.groups))
        return seconds(lambda: self.ephemeris(self.grid), 20) - seconds(lambda: self.ephemeris(self.grid[:1]), 20)


def time_cells(binary: str, text: str, folder: Path) -> tuple[list[float], list[float], float]:
    """The times of a cell and of heyoka's run, in turns, and how far that run is from one at full precision."""
    case, report = folder / "map.toml", folder / "map"
    command: list[str | Path] = [binary, case, "--out", folder, "--no-figures", "--quiet", "--threads", "1"]
    case.write_text(text + "\n[export]\ncells = true\n")
    subprocess.run(command, check=True)
    cells = list(csv.DictReader((report / "cells.csv").read_text().splitlines()))
    record = json.loads((report / "summary.json").read_text())["case"]
    case.write_text(text)

    q, span = hy.real128, record["span"]
    grid = np.array([q(t) for t in np.linspace(span["start_s"], span["end_s"], span["samples"])])
    keys = ("x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s")
    starts = [[q(float(cell[key])) for key in keys] for cell in cells[:: max(1, len(cells) // 50)]]
    system = zonal_problem(record["body"], q)
    rival = hy.taylor_adaptive(system, starts[0], fp_type=q, tol=q(1e-22))
    exact = hy.taylor_adaptive(system, starts[0], fp_type=q, compact_mode=True)

    def fly(solver: Any, times: Array) -> Array:
        states = []
        for start in starts:
            solver.state[:], solver.time = start, q(0)
            states.append(solver.propagate_grid(times)[-1][:, :3])
        return np.array(states)

    ours, theirs = [], []
    for _ in range(RUNS):
        ours.append(seconds(lambda: subprocess.run(command, check=True), 1) / len(cells))
        theirs.append((seconds(lambda: fly(rival, grid), 1) - seconds(lambda: fly(rival, grid[:1]), 1)) / len(starts))
    truths = fly(exact, grid)
    errors = abs(fly(rival, grid) - truths).max(axis=(1, 2)) / abs(truths).max(axis=(1, 2))
    return ours, theirs, float(errors.max())


def sweep(binary: str, text: str) -> None:
    print(f"heyoka {hy.__version__}, 128 bits at 1e-22, {RUNS} runs")
    print("degree,cell_seconds,heyoka_seconds,median_ratio,lowest_ratio,highest_ratio,heyoka_error_over_radius")
    for degree in (2, 4):
        with tempfile.TemporaryDirectory() as out:
            ours, theirs, error = time_cells(binary, text.replace("[body]", f"[body]\ndegree = {degree}"), Path(out))
        ratios = [rival / own for own, rival in zip(ours, theirs)]
        figures = (*map(statistics.median, (ours, theirs, ratios)), min(ratios), max(ratios), error)
        print(degree, *(f"{figure:.3g}" for figure in figures), sep=",")


def main(binary: str, case: str) -> None:
    text = Path(case).read_text()
    if "timing" not in tomllib.loads(text):
        return sweep(binary, text)
    ours, timing, body = run_oblate(binary, case)
    tasks = timing["tasks"]
    first, last = tasks["ephemeris_s"]
    grid = np.linspace(first, last, tasks["ephemeris_samples"])
    if grid[0] != 0:
        sys.exit("heyoka's grid starts at the initial state: the case's span must start there too")
    exact = truth(body, tasks, grid)
    rivals = [Rival(body, tasks, grid, tolerance, compact=True) for tolerance in TOLERANCES]

    @cache
    def at_full_speed(tolerance: float) -> Rival:
        return Rival(body, tasks, grid, tolerance, compact=False)

    def error_m(rival: Rival, task: str) -> float:
        positions = rival.positions(task)
        return 1e3 * float(np.linalg.norm(positions - exact[task][: len(positions)], axis=1).max())

    # The loosest tolerance that is as accurate, or else the most accurate.
    matches = {}
    for task in exact:
        errors = [(rival, error_m(rival, task)) for rival in rivals]
        for key in (key for key in ours if key[1] == task):
            enough = (pair for pair in errors if pair[1] <= float(ours[key]["position_error_m"]))
            rival, error = next(enough, min(errors, key=lambda pair: pair[1]))
            matches[key] = (at_full_speed(rival.tolerance), error)
            at_full_speed(rival.tolerance).positions(task)  # It is compiled before it is timed.

    # The two take turns, so that a slow spell of the machine falls on both.
    runs, derivations = defaultdict(list), defaultdict(list)
    for _ in range(RUNS):
        ours, timing, _ = run_oblate(binary, case)
        for speedup in (speedup for speedup in timing["speedups"] if speedup["task"] == "end-state"):
            key = speedup["theory"], "end-state"
            runs[key, "dop853", speedup["as_accurate"]].append((speedup["ratio"], float(ours[key]["seconds"])))
        for key, (rival, error) in matches.items():
            own, theirs = float(ours[key]["seconds"]), statistics.median(rival.cost(key[1]) for _ in range(5))
            runs[key, "heyoka", error <= float(ours[key]["position_error_m"])].append((theirs / own, own))
        for theory, spent in timing["derivation_s"].items():
            derivations[theory].append(spent)

    print(f"heyoka {hy.__version__}, {LANES} lanes, {RUNS} runs")
    print("task,theory,against,median_seconds,median_ratio,lowest_ratio,highest_ratio")
    for ((theory, task), against, as_accurate), pairs in runs.items():
        ratios, times = zip(*pairs)
        figures = (statistics.median(times), statistics.median(ratios), min(ratios), max(ratios))
        print(task, theory, against + ("" if as_accurate else "*"), *(f"{figure:.3g}" for figure in figures), sep=",")
    for theory, spells in derivations.items():
        print(f"derivation,{theory},,{statistics.median(spells):.3g},,,")


if __name__ == "__main__":
    main(*sys.argv[1:])
