"""Times `torus` and `variation` beside heyoka at its best, on the orbit of a case over so many days.

    pip install . && pip install --only-binary :all: heyoka
    python benches/long_arc_timing.py cases/prisma-12.toml 30 365.25

Unlike `heyoka_timing.py` it does not run Dop853, and integrates the truth once, by the Taylor reference. So it suits a
long arc. Each ratio is the median of nine runs in turns, with their range. A theory's time includes the building of
its series and its Python call. heyoka's leaves out its compilation. Its tolerance is the most accurate one over the
ephemeris, of those up to 1e-13. The batch is eight neighbours of the orbit, which fill heyoka's vector lanes.
"""

import statistics
import sys
from collections.abc import Callable
from functools import partial

import heyoka as hy
import numpy as np
from heyoka_timing import LANES, RUNS, TOLERANCES, Array, Rival, seconds

import oblate

THEORIES = ["torus", "variation"]
SAMPLES = 1000
# A measurement lasts at least this long, in seconds.
SHORTEST_S = 0.01

Work = Callable[[], Array]


def error_m(positions: Array, truth: Array) -> float:
    return 1e3 * float(np.linalg.norm(positions[:, :3] - truth[:, :3], axis=1).max())


def cost_s(work: Work) -> float:
    first = seconds(work, 1)
    return first if first > SHORTEST_S else seconds(work, int(SHORTEST_S / first))


def compare(body: oblate.Body, start: Array, days: float) -> None:
    grid = np.linspace(0, days * 86400, SAMPLES)
    starts = np.array([[*start[:3], *(1 + 0.002 * place) * start[3:]] for place in range(LANES)])
    tasks = {"batch_states": starts, "end_s": grid[-1]}
    truth = oblate.propagate("taylor", body, start, grid)

    def error_at(tolerance: float) -> float:
        return error_m(Rival(body.table(), tasks, grid, tolerance, compact=True).positions("ephemeris"), truth)

    best = min((tolerance for tolerance in TOLERANCES if tolerance <= 1e-13), key=error_at)
    rival = Rival(body.table(), tasks, grid, best, compact=False)
    errors = {f"heyoka at {best:.0e}": error_m(rival.positions("ephemeris"), truth)}
    errors |= {name: error_m(oblate.propagate(name, body, start, grid), truth) for name in THEORIES}
    print(f"{days:g} days. Largest errors:", ", ".join(f"{name} {error:.2g} m" for name, error in errors.items()))

    calls: dict[str, Callable[[str], Array]] = {
        "end-state": lambda name: oblate.propagate(name, body, start, grid[-1]),
        "ephemeris": lambda name: oblate.propagate(name, body, start, grid),
        "batch": lambda name: oblate.end_states(name, body, starts, grid[-1]),
    }
    for task, call in calls.items():
        rival.positions(task)  # It is compiled before it is timed.
        works = [partial(rival.positions, task), *(partial(call, name) for name in THEORIES)]
        of_heyoka, *of_theories = np.array([[cost_s(work) for work in works] for _ in range(RUNS)]).T
        for name, own in zip(THEORIES, of_theories):
            ratios = of_heyoka / own
            spread = f"{statistics.median(ratios):.3g} ({ratios.min():.3g} to {ratios.max():.3g})"
            print(f"  {task}, {name}: {1e3 * statistics.median(own):.3g} ms, {spread} times as fast", flush=True)


def main(path: str, *spans_days: str) -> None:
    case = oblate.Case(path)
    print(f"heyoka {hy.__version__}, {LANES} lanes, {RUNS} runs")
    for days in spans_days:
        compare(case.body, case.state, float(days))


if __name__ == "__main__":
    main(*sys.argv[1:])
