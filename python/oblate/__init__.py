"""Closed-form flybys and orbits of an oblate planet, and a harness that measures the error of any such theory.

>>> import oblate
>>> earth = oblate.Body("earth", degree=4)
>>> start = oblate.state(earth, periapsis_km=6911, eccentricity=1.8135, inclination_deg=108)
>>> oblate.propagate("floria-3", earth, start, [-600, 0, 600]).shape
(3, 6)

Lengths are in km and times in seconds, unless a name ends in another unit. A quantity of astropy or Pint is converted.
`run` takes a case, and measures the built-in theories and your own against a numerical integration.
"""

from ._body import Body, state
from ._case import Case, External, Theory
from ._core import VERSION
from ._errors import CaseError, Error, InputError, NotApplicable, NotFitted, OblateWarning
from ._figure import Figure
from ._fit import Fit, fit
from ._progress import Progress
from ._propagate import THEORIES, Asymptotes, asymptotes, end_states, gravity_assist, propagate, rates
from ._study import Cell, Study, run
from ._torus import TorusSeries, frozen, torus_series

__version__ = VERSION

__all__ = [
    "THEORIES",
    "Asymptotes",
    "Body",
    "Case",
    "CaseError",
    "Cell",
    "Error",
    "External",
    "Figure",
    "Fit",
    "InputError",
    "NotApplicable",
    "NotFitted",
    "OblateWarning",
    "Progress",
    "Study",
    "Theory",
    "TorusSeries",
    "asymptotes",
    "end_states",
    "fit",
    "frozen",
    "gravity_assist",
    "propagate",
    "rates",
    "run",
    "state",
    "torus_series",
]
