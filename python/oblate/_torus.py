"""What only the Fourier series of a bound orbit gives. Every state is in the body's axes, with z along the pole."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._body import Body, unwrapped
from ._inputs import Array, to_states

_THEORY = "torus"
_TERM = np.dtype([("element", "U6"), ("j", np.int64), ("k", np.int64), ("coefficient", np.complex128)])


def frozen(body: Body, start: ArrayLike) -> Array:
    """The state of the frozen orbit beside `start`: the one that has only the eccentricity which the zonals force.

    It keeps the direction of the position, the orbital plane and the semi-latus rectum. Raises `NotApplicable` where
    the theory "torus" does not apply.
    """
    return _core.frozen(_THEORY, unwrapped(body), to_states(start, "start"))


@dataclass(frozen=True, eq=False)
class TorusSeries:
    """The elements of one orbit as Fourier series in φ1 = (1 + δ_ζ) τ and φ2 = (1 + δ_a + δ_b) τ.

    The manual's page on the theory "torus" defines the symbols.
    """

    delta_zeta: float
    delta_a: float
    delta_b: float
    time_rate_s: float
    """The mean rate of the time element, in seconds for each radian of τ."""
    terms: NDArray[Any]
    """A structured array with a row for each term, `coefficient` exp(i (`j` φ1 + `k` φ2)).

    Its `element` is "zeta", "a", "b", "p_km" or "time_s".
    """


def torus_series(body: Body, start: ArrayLike) -> TorusSeries:
    """The series that the theory "torus" finds for the orbit through the osculating state `start`."""
    frequencies, rows = _core.torus_series(_THEORY, unwrapped(body), to_states(start, "start"))
    terms = np.array([(element, j, k, complex(re, im)) for element, j, k, re, im in rows], dtype=_TERM)
    delta_zeta, delta_a, delta_b, time_rate_s = frequencies
    return TorusSeries(delta_zeta, delta_a, delta_b, time_rate_s, terms)
