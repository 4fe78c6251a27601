"""Scores a theory of your own in every cell of a sweep: python3 examples/round_trip.py [OBLATE [FOLDER]]

It needs only the standard library. Put your theory in place of `position`.
"""

import csv
import json
import math
import subprocess
import sys
from pathlib import Path

CASE = """
[body]
name = "jupiter"

[orbit]
periapsis_km = 114000
eccentricity = 1.07
inclination_deg = 128
time_from_periapsis_s = -172800

[span]
end_s = 345600
samples = 101

[sweep]
j2 = { from = 0.002, to = 0.02, steps = 9, scale = "log" }

[export]
cells = true
"""

ANSWER = """
[[external]]
name = "mine"
file = "mine.csv"
order = 0

[expect]
mine = { max_position_error_m = 3e7 }
"""

TIMES_S = [345600 * sample / 100 for sample in range(101)]


def position(cell: dict[str, float], t_s: float) -> list[float]:
    """Kepler's hyperbola by Lagrange's f and g. It ignores J2, so its error grows as J2 to the power 1."""
    mu = cell["mu_km3_s2"]
    r = [cell[f"{axis}_km"] for axis in "xyz"]
    v = [cell[f"v{axis}_km_s"] for axis in "xyz"]
    radius = math.hypot(*r)
    a = 1 / (math.hypot(*v) ** 2 / mu - 2 / radius)
    n = math.sqrt(mu / a**3)
    e_sinh, e_cosh = sum(x * u for x, u in zip(r, v)) / math.sqrt(mu * a), 1 + radius / a
    e, first = math.sqrt(e_cosh**2 - e_sinh**2), math.atanh(e_sinh / e_cosh)

    # Newton's method for M = e sinh F - F, from a start beyond the root.
    mean = e_sinh - first + n * t_s
    anomaly = math.asinh(mean / (e - 1))
    for _ in range(50):
        anomaly -= (e * math.sinh(anomaly) - anomaly - mean) / (e * math.cosh(anomaly) - 1)
    change = anomaly - first
    f, g = 1 - a / radius * (math.cosh(change) - 1), t_s - (math.sinh(change) - change) / n
    return [f * x + g * u for x, u in zip(r, v)]


def main(oblate: str = "oblate", folder_name: str = "reports/round-trip") -> None:
    folder = Path(folder_name)
    folder.mkdir(parents=True, exist_ok=True)
    case, report = folder / "study.toml", folder / "study"

    # 1. The first run writes each cell's constants and its state at t = 0.
    case.write_text(CASE)
    subprocess.run([oblate, case, "--out", folder, "--quiet", "--no-figures"], check=True)

    # 2. The answer is one table with a column `cell`. Python writes every digit of a float.
    # The column `j2` is optional: with it, a table that is left over from another sweep is refused.
    with open(report / "cells.csv", newline="") as cells, open(folder / "mine.csv", "w", newline="") as mine:
        table = csv.writer(mine)
        table.writerow(["cell", "j2", "t_s", "x_km", "y_km", "z_km"])
        for row in csv.DictReader(cells):
            cell = {key: float(value) for key, value in row.items()}
            table.writerows([row["cell"], row["j2"], t_s, *position(cell, t_s)] for t_s in TIMES_S)

    # 3. The second run scores it beside the built-in theories, and fails if the bound does.
    case.write_text(CASE + ANSWER)
    subprocess.run([oblate, case, "--out", folder], check=True)
    summary = json.loads((report / "summary.json").read_text(encoding="utf-8"))
    order = summary["sweep"]["observed_order"]["mine"]
    print(f"The error of my theory grows as J2 to the power {order:.2f}.")
    if abs(order - 1) > 0.1:
        sys.exit("It should be 1.")


if __name__ == "__main__":
    main(*sys.argv[1:])
