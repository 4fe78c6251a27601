"""Times heyoka beside oblate, on the tasks of a case with [timing], and prints the ratios.

Neither the build nor the tests need this.

    pip install --only-binary :all: heyoka
    cargo build --release
    python tests/heyoka_timing.py target/release/oblate cases/timing.toml

heyoka's compilation is not timed, and the time of a Python call that integrates over nothing is
subtracted. Errors are taken against heyoka in 128-bit arithmetic.
"""

import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import heyoka as hy
import numpy as np

LANES = 8
ROUNDS = 5
TOLERANCES = [10 ** (-k / 2) for k in range(6, 33)]


def run_oblate(binary, case):
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([binary, case, "--out", out, "--no-figures", "--quiet"], check=True)
        report = Path(out) / Path(case).stem
        rows = list(csv.DictReader((report / "timing.csv").read_text().splitlines()))
        tasks = json.loads((report / "timing.json").read_text())["tasks"]
        body = json.loads((report / "summary.json").read_text())["case"]["body"]
    return {(row["method"], row["task"]): row for row in rows if not row["setting"]}, tasks, body


def main_problem(body, number):
    mu, radius, j2 = (number(body[key]) for key in ("mu_km3_s2", "radius_km", "j2"))
    x, y, z, vx, vy, vz = hy.make_vars("x", "y", "z", "vx", "vy", "vz")
    r2 = hy.sum([x**2, y**2, z**2])
    central = hy.expression(-mu) * r2**-1.5
    zonal = hy.expression(number(1.5) * j2 * radius * radius) / r2
    across = 1.0 + zonal * (1.0 - 5.0 * z**2 / r2)
    level = central * across
    return [(x, vx), (y, vy), (z, vz), (vx, level * x), (vy, level * y), (vz, central * (across + 2.0 * zonal) * z)]


def truth(body, tasks, grid):
    q = hy.real128
    solver = hy.taylor_adaptive(main_problem(body, q), [q(1)] * 6, fp_type=q, compact_mode=True)

    def positions(start, times):
        solver.state[:], solver.time = [q(value) for value in start], q(0)
        for t in times:
            solver.propagate_until(q(t))
            yield [float(value) for value in solver.state[:3]]

    starts = tasks["batch_states"]
    ends = [next(positions(start, [tasks["end_s"]])) for start in starts]
    return {"batch": np.array(ends), "ephemeris": np.array(list(positions(starts[0], grid)))}


def seconds(work, calls):
    start = time.perf_counter()
    for _ in range(calls):
        work()
    return (time.perf_counter() - start) / calls


class Rival:
    """heyoka at one tolerance."""

    def __init__(self, body, tasks, grid, tolerance):
        system, starts = main_problem(body, float), np.array(tasks["batch_states"])
        self.tolerance, self.grid, self.end, self.start = tolerance, grid, tasks["end_s"], starts[0]
        self.groups = [starts[i : i + LANES].T.copy() for i in range(0, len(starts) - LANES + 1, LANES)]
        self.single = hy.taylor_adaptive(system, self.start, tol=tolerance)
        self.lanes = hy.taylor_adaptive_batch(system, self.groups[0], tol=tolerance)

    def batch(self, end):
        ends = []
        for group in self.groups:
            self.lanes.state[:] = group
            self.lanes.set_time(0.0)
            self.lanes.propagate_until(end)
            ends.append(self.lanes.state[:3].T.copy())
        return np.concatenate(ends)

    def ephemeris(self, grid):
        self.single.state[:], self.single.time = self.start, 0.0
        return self.single.propagate_grid(grid)[-1][:, :3]

    def positions(self, task):
        return self.batch(self.end) if task == "batch" else self.ephemeris(self.grid)

    def cost(self, task):
        if task == "batch":
            spent = seconds(lambda: self.batch(self.end), 3) - seconds(lambda: self.batch(0.0), 3)
            return spent / (LANES * len(self.groups))
        return seconds(lambda: self.ephemeris(self.grid), 20) - seconds(lambda: self.ephemeris(self.grid[:1]), 20)


def main(binary, case):
    ours, tasks, body = run_oblate(binary, case)
    grid = np.linspace(*tasks["ephemeris_s"], tasks["ephemeris_samples"])
    if grid[0] != 0:
        sys.exit("heyoka's grid starts at the initial state: the case's span must start there too")
    exact = truth(body, tasks, grid)
    rivals = [Rival(body, tasks, grid, tolerance) for tolerance in TOLERANCES]

    def error_m(rival, task):
        positions = rival.positions(task)
        return 1e3 * np.linalg.norm(positions - exact[task][: len(positions)], axis=1).max()

    # The loosest tolerance that is as accurate, or else the most accurate.
    matches = {}
    for task in ("batch", "ephemeris"):
        errors = [(rival, error_m(rival, task)) for rival in rivals]
        for key in (key for key in ours if key[1] == task):
            enough = (pair for pair in errors if pair[1] <= float(ours[key]["position_error_m"]))
            matches[key] = next(enough, min(errors, key=lambda pair: pair[1]))

    # The two take turns, so that a slow spell of the machine falls on both.
    times = {key: [] for key in matches}
    for _ in range(ROUNDS):
        ours = run_oblate(binary, case)[0]
        for key, (rival, _) in matches.items():
            theirs = statistics.median(rival.cost(key[1]) for _ in range(5))
            times[key].append((float(ours[key]["seconds"]), theirs))

    print(f"heyoka {hy.__version__}, {LANES} lanes")
    print("task,theory,error_m,seconds,heyoka_tolerance,heyoka_error_m,heyoka_seconds,ratio")
    for (theory, task), (rival, error) in matches.items():
        own, theirs = (statistics.median(column) for column in zip(*times[theory, task]))
        own_error = float(ours[theory, task]["position_error_m"])
        print(
            f"{task},{theory},{own_error:.2e},{own:.2e},{rival.tolerance:.0e},{error:.2e},{theirs:.2e},{theirs / own:.1f}"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
