"""A fitted start, outside any study. Every vector is in the body's axes, with z along the pole."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._body import Body, unwrapped
from ._case import Function, Theory, library_callback
from ._errors import InputError
from ._inputs import Array, to_reals, to_states
from ._propagate import propagate

_REFERENCES = ("taylor", "dop853")


@dataclass(frozen=True, eq=False)
class Fit:
    """The start that `fit` has found."""

    state: Array
    """The state at t = 0 to give the theory. It belongs to that theory, and is not the true state."""
    rms_km: float
    """The root mean square of the theory's distances from the positions. It is never above that of the guess."""
    floor_km: float
    """How far, as a root mean square, the theory's positions may be from those at the exact minimum."""


def fit(
    theory: str | Function | Theory,
    body: Body,
    times: ArrayLike,
    positions: ArrayLike,
    *,
    start: ArrayLike | None = None,
) -> Fit:
    """The state at t = 0 from which a theory has the least sum of squared distances from the `positions` at `times`.

    `theory` is a name, as in `propagate`, or a function `(body, state, times)`. `positions` has the shape (N, 3) or
    (N, 6). Velocities are not fitted. `start` is a guess of the state at t = 0, such as the true osculating one.
    Without it the positions need velocities, and the guess is the row nearest to t = 0, integrated to that time.

    Raises `NotFitted` if there is no useful minimum or the times cannot fix six numbers, and `NotApplicable` if the
    theory does not serve the guess. It warns as a study would, and of times that see too few phases of the orbit.
    """
    times_s = to_reals(times, "times", "s")
    rows = to_states(positions, "positions")
    guess = _first_guess(body, times_s, rows) if start is None else to_states(start, "start")

    name, function = _name_and_function(theory)
    callback = None if function is None else library_callback(name, function)
    return Fit(*_core.fit(name, callback, unwrapped(body), times_s, rows, guess))


def _name_and_function(theory: str | Function | Theory) -> tuple[str, Function | None]:
    """What messages call a `theory`, and its function unless it is built in."""
    if isinstance(theory, str):
        if theory.strip().lower() in _REFERENCES:
            return theory, lambda body, state, times: propagate(theory, body, state, times)
        return theory, None
    function = theory.function if isinstance(theory, Theory) else theory
    if not callable(function):
        raise TypeError("the theory must be a name or a function: an ephemeris cannot be fitted")
    return getattr(function, "__name__", "the function"), function


def _first_guess(body: Body, times_s: Array, rows: Array) -> Array:
    """The state at t = 0 of the orbit through the one of the `rows` that is nearest to that time."""
    if times_s.ndim != 1 or times_s.size == 0 or rows.shape != (times_s.size, 6):
        shapes = f"times has the shape {times_s.shape} and positions {rows.shape}"
        raise InputError(f"{shapes}: without `start`, they must be (N,) and (N, 6), with velocities for a first guess")
    nearest = np.argmin(np.abs(times_s))
    return propagate("dop853", body, rows[nearest], -times_s[nearest])
