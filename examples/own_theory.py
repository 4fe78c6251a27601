"""The observed order of the tutorial's own theory, with no files: `python examples/own_theory.py`."""

import numpy as np
from numpy.typing import NDArray

import oblate

Array = NDArray[np.float64]
STEP_S = 60


def mine(body: oblate.Body, state: Array, times: Array) -> Array:
    """The variation of parameters to first order, for times that are whole steps after the start."""
    steps = np.rint(times / STEP_S).astype(int)
    middles = (np.arange(steps.max()) + 0.5) * STEP_S
    kicked = oblate.propagate("kepler", body, state, middles)
    position, r = kicked[:, :3], np.linalg.norm(kicked[:, :3], axis=1, keepdims=True)
    # J2 acts over each step as one kick. Flown back to t = 0, the kick is a change of the initial state.
    size = -1.5 * body.j2 * body.mu_km3_s2 * body.radius_km**2 * STEP_S / r**5
    kicked[:, 3:] += size * (np.array([1, 1, 3]) - 5 * (position[:, 2:] / r) ** 2) * position
    changes = oblate.end_states("kepler", body, kicked, -middles) - state
    varied = state + np.vstack([np.zeros(6), changes.cumsum(axis=0)])
    return oblate.end_states("kepler", body, varied[steps], times)


case = {
    "body": {"name": "earth"},
    "orbit": {
        "periapsis_km": 6911,
        "eccentricity": 1.8135,
        "inclination_deg": 108,
        "node_deg": 88,
        "argument_of_periapsis_deg": 145,
        "time_from_periapsis_s": -43200,
    },
    "span": {"end_s": 86400, "samples": 289},
    "reference": {"method": "taylor"},
    "compare": {"theories": ["floria", "sterne-1", "floria-2"]},
    "sweep": {"j2": {"from": 1e-4, "to": 1e-3, "steps": 7, "scale": "log"}},
    "expect": {"mine": {"max_position_error_m": 50}},
}
study = oblate.run(case, theories={"mine": oblate.Theory(mine, order=1)})
print(study)
print(f"The slope of mine is {study.summary['sweep']['observed_order']['mine']:.2f}, which is its order plus one.")
