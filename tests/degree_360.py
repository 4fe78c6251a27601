"""Integrates three arcs that graze a body of degree 360, with heyoka in 128-bit arithmetic.

It wrote data/degree-360.toml and .csv. The tests read those and do not need heyoka.

    pip install --only-binary :all: heyoka
    python tests/degree_360.py tests/data
"""

import math
import random
import sys
from pathlib import Path

import heyoka as hy
import numpy as np

Q = hy.real128
MU, RADIUS, DEGREE = 4902.8, 1738.0, 360

# A name, the state at t = 0 and the times. Each arc passes within 3 km of the radius, and the second over a pole.
ARCS = [
    ("skimming", [1738.5, 0.0, 0.0, 0.0, 0.5, 1.6036], [-300.0, 40.0, 700.0, 1500.0]),
    ("fast-over-the-pole", [-6000.0, 0.0, 1746.0, 20.0, 0.0, 0.0], [100.0, 280.0, 300.0, 330.0, 900.0]),
    ("slow-flyby", [1740.0, 10.0, 30.0, -0.05, 1.4, 2.1], [-5000.0, -100.0, 60.0, 20000.0]),
]


def moon_like_zonals():
    """J2, and random higher zonals with the sizes of the Moon's: 3e-4/n² when normalised."""
    rng = random.Random(360)
    higher = [rng.gauss(0, 1) * 3e-4 / n**2 * math.sqrt(2 * n + 1) for n in range(3, DEGREE + 1)]
    return [float(f"{value:.3e}") for value in [2.032e-4, *higher]]


def equations(zonals):
    """The force from the derivatives of the potential in r and ξ = z/r, which is not the form that the product takes."""
    x, y, z, vx, vy, vz = hy.make_vars("x", "y", "z", "vx", "vy", "vz")
    r = hy.sqrt(x * x + y * y + z * z)
    xi, ratio = z / r, Q(RADIUS) / r
    legendre, slopes, power = [hy.expression(Q(1)), xi], [hy.expression(Q(0)), hy.expression(Q(1))], ratio
    by_r, by_xi = [], []
    for n, j in enumerate(zonals, start=2):
        slopes.append(slopes[n - 2] + Q(2 * n - 1) * legendre[n - 1])
        legendre.append(Q(2 * n - 1) / Q(n) * (xi * legendre[n - 1]) - Q(n - 1) / Q(n) * legendre[n - 2])
        power = power * ratio
        by_r.append(Q(j) * Q(n + 1) * (power * legendre[n]))
        by_xi.append(Q(j) * (power * slopes[n]))
    central = Q(MU) / (r * r)
    along_r = central * (hy.sum(by_r) + xi * hy.sum(by_xi) - 1.0) / r
    rates = [vx, vy, vz, along_r * x, along_r * y, along_r * z - central * hy.sum(by_xi)]
    return list(zip([x, y, z, vx, vy, vz], rates))


def main(folder):
    zonals = moon_like_zonals()
    solver = hy.taylor_adaptive(equations(zonals), [Q(1)] * 6, fp_type=Q, compact_mode=True)
    cases, rows = [], ["case,model,t_s,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s"]
    for name, start, times in ARCS:
        cases.append(
            f'[[case]]\nname = "{name}"\nmu_km3_s2 = {MU}\nradius_km = {RADIUS}\nzonals = {zonals}\n'
            f"position_km = {start[:3]}\nvelocity_km_s = {start[3:]}\ntimes_s = {times}\n"
        )
        for t in times:
            solver.state[:], solver.time = np.array([Q(value) for value in start]), Q(0)
            # A short limit on the steps keeps them from passing over a faint harmonic.
            solver.propagate_until(Q(t), max_delta_t=Q(0.02 * RADIUS / math.hypot(*start[3:])))
            rows.append(",".join([name, "zonal-problem", repr(t), *(str(value) for value in solver.state)]))
    (folder / "degree-360.toml").write_text("\n".join(cases))
    (folder / "degree-360.csv").write_text("\n".join(rows) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
