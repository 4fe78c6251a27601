"""Integrates seeded flybys, aimed at the edges, with heyoka in 128-bit arithmetic.

It wrote data/more-flybys and data/more-zonal, each as .toml and .csv.
The tests read those and do not need heyoka.

    pip install --only-binary :all: heyoka
    python tests/more_flybys.py tests/data
"""

import math
import random
import sys
from pathlib import Path

import heyoka as hy
import numpy as np

Q = hy.real128
X, Y, Z, VX, VY, VZ = hy.make_vars("x", "y", "z", "vx", "vy", "vz")
BODIES = [
    (398600.4415, 6378.1363, 1.082626174e-3),
    (126686534.1960128, 71492.0, 1.4696572e-2),
    (37931206.27544314, 60330.0, 1.629056319e-2),
    (4902.79996708864, 1738.0, 2.032286524e-4),
    (4.463e-4, 16.0, 0.05),
]


def flyby(rng):
    """A body, a state on a two-body hyperbola, and times on both sides of it."""
    mu, radius, j2 = rng.choice(BODIES)
    q = radius * rng.uniform(1.05, 4)
    excess = 10 ** rng.uniform(-6, 3)
    e, a = 1 + excess, q / excess
    far = q * 10 ** rng.uniform(0.5, 3)
    reach = math.acosh((far / a + 1) / e)
    anomaly = reach * rng.choice([-1, -1, 0, 0.3, 1])

    def since_periapsis(anomaly):
        return math.sqrt(a**3 / mu) * (e * math.sinh(anomaly) - anomaly)

    b, r = a * math.sqrt(excess * (e + 1)), a * (e * math.cosh(anomaly) - 1)
    rate = math.sqrt(mu / a) / r
    position = complex(a * (e - math.cosh(anomaly)), b * math.sinh(anomaly))
    velocity = rate * complex(-a * math.sinh(anomaly), b * math.cosh(anomaly))
    tilt = math.radians(rng.choice([0, 1e-7, 63.43, 90, 180 - 1e-5, *(rng.uniform(0, 180) for _ in range(4))]))
    apse, node = (complex(math.cos(x), math.sin(x)) for x in (rng.uniform(0, 7), rng.uniform(0, 7)))

    def in_space(planar):
        planar *= apse
        level = complex(planar.real, planar.imag * math.cos(tilt)) * node
        return [level.real, level.imag, planar.imag * math.sin(tilt)]

    times = [since_periapsis(reach * x) - since_periapsis(anomaly) for x in (-1, -0.4, -0.02, 0.1, 0.6, 1)]
    return (mu, radius, j2), in_space(position), in_space(velocity), times


def integrator(hamiltonian, coordinates, momenta):
    system = hy.hamiltonian(hamiltonian, coordinates, momenta)
    return hy.taylor_adaptive(system, [Q(1)] * 6, fp_type=Q, compact_mode=True)


def legendre(n, u):
    """From the explicit sum, since the product uses recurrences."""
    terms = (
        (-1) ** k
        * math.comb(n, k)
        * math.comb(2 * n - 2 * k, n)
        / 2**n
        * math.prod([u] * (n - 2 * k), start=hy.expression(1.0))
        for k in range(n // 2 + 1)
    )
    return hy.sum(list(terms))


def higher_zonals(rng, j2):
    """A body's J2 to J12: some with J2 = 0, some with one higher zonal alone."""
    last = rng.choice([3, 4, 7, 12, 12])
    degrees = [last] if rng.random() < 0.3 else range(3, last + 1)
    zonals = {n: rng.uniform(-1, 1) * j2 * 10 ** rng.uniform(-3, -1) for n in degrees}
    return {2: rng.choice([0.0, j2, j2]), **zonals}


def write(path, count, hamiltonians, kepler, zonals_of):
    """The Hamiltonians' parameters are μ and each Jn Rⁿ."""
    models = {name: integrator(h, [X, Y, Z], [VX, VY, VZ]) for name, h in hamiltonians.items()}
    energies = hy.cfunc([kepler, *hamiltonians.values()], [X, Y, Z, VX, VY, VZ], fp_type=Q, compact_mode=True)
    rng = random.Random(1994)
    cases, rows = [], ["case,model,t_s,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s"]
    while len(cases) < count:
        (gm, radius, j2), position, velocity, times = flyby(rng)
        start, zonals = np.array([Q(value) for value in position + velocity]), zonals_of(rng, j2)
        scaled = [math.prod([Q(radius)] * n, start=Q(zonals.get(n, 0.0))) for n in range(2, energies.nparams + 1)]
        parameters = np.array([Q(gm), *scaled])
        if min(energies(start, pars=parameters)) <= 0:
            continue
        name, keys = f"random-{len(cases)}", "".join(f"j{n} = {j!r}\n" for n, j in zonals.items())
        cases.append(
            f'[[case]]\nname = "{name}"\nmu_km3_s2 = {gm!r}\nradius_km = {radius!r}\n{keys}'
            f"position_km = {position}\nvelocity_km_s = {velocity}\ntimes_s = {times}\n"
        )
        for model, solver in models.items():
            for t in times:
                solver.state[:], solver.pars[:], solver.time = start, parameters, Q(0)
                solver.propagate_until(Q(t))
                rows.append(",".join([name, model, repr(t), *(str(value) for value in solver.state)]))
    path.with_suffix(".toml").write_text("\n".join(cases))
    path.with_suffix(".csv").write_text("\n".join(rows) + "\n")


def main(folder):
    mu, oblateness = hy.par[0], hy.par[1]
    r2 = X * X + Y * Y + Z * Z
    r = hy.sqrt(r2)
    kepler = (VX * VX + VY * VY + VZ * VZ) / 2 - mu / r
    n = X * VY - Y * VX
    h2 = (Y * VZ - Z * VY) ** 2 + (Z * VX - X * VZ) ** 2 + n * n
    # All in Cartesian variables, so that none shares a chart with the product.
    with_j2 = {
        "main-problem": kepler + oblateness * mu * (3 * Z * Z / r2 - 1) / (2 * r2 * r),
        "deprit": kepler - oblateness * mu * mu * (3 * n * n / h2 - 1) / (4 * r2 * h2),
    }
    write(folder / "more-flybys", 32, with_j2, kepler, lambda _, j2: {2: j2})
    zonal = kepler + mu * hy.sum([hy.par[k - 1] * legendre(k, Z / r) / r ** (k + 1) for k in range(2, 13)])
    write(folder / "more-zonal", 24, {"zonal-problem": zonal}, kepler, higher_zonals)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
