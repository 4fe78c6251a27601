"""The theories and the references, outside any study. Every state is in the body's axes, with z along the pole."""

import json
import math
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from . import _core
from ._body import Body, unwrapped
from ._errors import InputError, warn
from ._inputs import Array, to_reals, to_states

THEORIES = tuple(_core.theory_names())
"""The names of the built-in theories. The two references are "taylor" and "dop853"."""


def propagate(theory: str, body: Body, state: ArrayLike, times: ArrayLike, *, tolerance: float | None = None) -> Array:
    """The states of one orbit at `times`, in seconds from the osculating `state`, in any order and on either side of it.

    `theory` is one of `THEORIES`, or the reference "taylor" or "dop853". Only the last takes a `tolerance`, whose
    default is 1e-15. The result has the shape (N, 6), or (6,) for one number, and is in km and km/s.

    Raises `NotApplicable` if the theory does not serve the orbit, and `InputError` for a bad argument. It warns as a
    study would: of a state in metres, an arc below the body's radius, or a series that is poor on this orbit.
    """
    compiled_body = unwrapped(body)
    start = to_states(state, "state")
    times_s = to_reals(times, "times", "s")
    return _core.propagate(theory, compiled_body, start, times_s, tolerance)


def end_states(
    theory: str, body: Body, starts: ArrayLike, times: ArrayLike, *, tolerance: float | None = None
) -> Array:
    """The last states of many orbits. `starts` has the shape (M, 6), as has the result, and `times` is one number or M.

    A row that the theory does not serve is NaN, and one warning tells of all such rows. The other arguments,
    the units and the warnings are those of `propagate`.
    """
    rows = to_states(starts, "starts")
    times_s = to_reals(times, "times", "s")
    ends, failures = _core.end_states(theory, unwrapped(body), rows, times_s, tolerance)
    if failures:
        count, first_row, reason = failures
        cause = f"{count} of {len(ends)} rows are NaN, since {theory} does not apply"
        warn([f"{cause}. The first is row {first_row}: {reason}"])
    return ends


class Asymptotes(NamedTuple):
    """The limits of a flyby, each with the keys that it has in a summary. One that does not exist is None."""

    incoming: dict[str, Any] | None
    outgoing: dict[str, Any] | None


def asymptotes(theory: str, body: Body, state: ArrayLike) -> Asymptotes:
    """The incoming and the outgoing asymptote of the orbit through `state`, by a theory or a reference.

    Each has `direction`, `v_infinity_km_s`, `c3_km2_s2`, `ra_deg`, `dec_deg`, `b_t_km` and `b_r_km`.
    As in a study, either reference finds them by the Taylor method.
    """
    both = json.loads(_core.asymptotes(theory, unwrapped(body), to_states(state, "state")))
    return Asymptotes(both["incoming_asymptote"], both["outgoing_asymptote"])


def rates(theory: str, body: Body, start: ArrayLike) -> dict[str, float | None]:
    """The mean rates of the bound orbit through the osculating state `start`. Those of "torus" are the true ones.

    The keys are `mean_anomaly_deg_day`, `argument_of_periapsis_deg_day` and `node_deg_day`. A rate is None if its angle
    has no meaning, as the node's on the equator, or the periapsis's on a frozen orbit.
    """
    found: dict[str, float | None] | None = json.loads(_core.rates(theory, unwrapped(body), to_states(start, "start")))
    if found is None:
        raise InputError(f"{theory} gives no mean rates: torus gives the true ones")
    return found


def _one_number(value: Any, name: str, unit: str) -> float:
    """The number in `value`, in this `unit`. An array of several is refused."""
    array = to_reals(value, name, unit)
    if array.ndim > 0:
        raise InputError(f"{name} has the shape {array.shape}, but must be one number")
    return float(array)


def gravity_assist(
    body: Body, *, v_infinity_km_s: Any, ra_deg: Any, dec_deg: Any, b_t_km: Any, b_r_km: Any
) -> dict[str, Any]:
    """The outgoing asymptote that follows from this incoming one, in the body's whole field, by `variation`.

    The arguments are those of the true limit, not of an osculating hyperbola. The result is as in `asymptotes`.
    """
    incoming = (
        _one_number(v_infinity_km_s, "v_infinity_km_s", "km/s"),
        math.radians(_one_number(ra_deg, "ra_deg", "deg")),
        math.radians(_one_number(dec_deg, "dec_deg", "deg")),
        _one_number(b_t_km, "b_t_km", "km"),
        _one_number(b_r_km, "b_r_km", "km"),
    )
    outgoing: dict[str, Any] = json.loads(_core.gravity_assist(unwrapped(body), incoming))
    return outgoing
