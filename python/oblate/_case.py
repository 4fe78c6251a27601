"""A case, with the theories and the externals that Python adds to it."""

import operator
import os
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _inputs, _tables
from ._body import Body, wrapped
from ._errors import CaseError
from ._inputs import Array

Function = Callable[[Body, Array, Array], ArrayLike]
Source = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Theory:
    """A function `(body, state, times)` that returns a row for each time: a state, or a position alone.

    It works in the body's axes, in km and km/s, and `times` are seconds from the osculating `state`: on either side
    of it and in any order, as the case has them. It may raise `NotApplicable`. It is called on the thread of `run`.

    With an `order` in J2 it competes with the theories of that order, in its `family` or in one of its own name.
    It is asked only for times within the case's span. Set `any_time` if it is cheap at any time up to 1e20 s or so, on
    either side: its closest approach and its asymptotes are then its own, and not found from its samples.
    """

    function: Function
    _: KW_ONLY
    order: int | None = None
    family: str | None = None
    any_time: bool = False


@dataclass(frozen=True)
class External:
    """States that were computed elsewhere, in the case's axes: (N,) times, and (N, 6) states or (N, 3) positions.

    With `cells`, each row belongs to that cell of the sweep. `order` and `family` are as for a `Theory`.
    """

    times: ArrayLike
    states: ArrayLike
    _: KW_ONLY
    cells: ArrayLike | None = None
    order: int | None = None
    family: str | None = None


Theories = Mapping[str, Function | Theory]
Externals = Mapping[str, tuple[ArrayLike, ArrayLike] | External]


def _family(name: str, given: Theory | External) -> tuple[str, int] | None:
    if given.order is None and given.family is None:
        return None
    if given.order is None or not 0 <= operator.index(given.order) < 2**32:
        raise CaseError(f"{name} needs an order of 0 or more, but it is {given.order}")
    return (name if given.family is None else given.family, operator.index(given.order))


def _theory(name: str, given: Function | Theory) -> Theory:
    theory = given if isinstance(given, Theory) else Theory(given)
    if not callable(theory.function):
        raise TypeError(f"the theory {name} must be a function: arrays of times and states belong under `externals`")
    return theory


def _adapted(name: str, function: Function) -> Callable[[_core.Body, Array, Array], Array]:
    """The function as the library calls it."""

    def call(body: _core.Body, state: Array, times: Array) -> Array:
        return _inputs.states(function(wrapped(body), state, times), f"the result of the theory {name}")

    return call


def _external(name: str, given: tuple[ArrayLike, ArrayLike] | External) -> External:
    """A copy in plain arrays, which later changes to the user's own do not reach."""
    if not isinstance(given, External):
        if not isinstance(given, tuple | list) or len(given) != 2:
            raise TypeError(f"the external {name} must be the pair (times, states), or an oblate.External")
        given = External(*given)
    times = _inputs.reals(given.times, f"the first array of {name}", "s").copy()
    states = _inputs.states(given.states, f"the second array of {name}").copy()
    cells = None if given.cells is None else _inputs.reals(given.cells, f"the cells of {name}", "")
    if cells is not None and (
        cells.ndim != 1 or not np.all((cells >= 0) & (cells < 2**32) & (cells == np.floor(cells)))
    ):
        raise CaseError(f"the cells of {name} must be a list of whole numbers from 0 on")
    whole = None if cells is None else cells.astype(np.int64)
    return External(times, states, cells=whole, order=given.order, family=given.family)


class Case:
    """A case that has been read and checked: from the path of its file, or from a dict of the same tables.

    In a dict, `body` may be a `Body`. `theories` are functions by name, each compared whether `[compare]` lists it or
    not. `externals` are pairs of times and states by name. A bad case raises `CaseError`.

    A pickled case holds its files, so it runs on another machine too.
    """

    def __init__(self, source: Source, *, theories: Theories | None = None, externals: Externals | None = None) -> None:
        self._path: str | None = None
        self._tables: dict[str, Any] = {}
        if isinstance(source, Mapping):
            tables = {key: value.table() if isinstance(value, Body) else value for key, value in source.items()}
            self._tables = _tables.table(tables)
        else:
            self._path = _portable(source)
        self._theories = {name: _theory(name, given) for name, given in (theories or {}).items()}
        self._externals = {name: _external(name, given) for name, given in (externals or {}).items()}
        self._contents: list[tuple[str, bytes]] = []
        self._compile()
        files = sorted(path for path in set(self._compiled.input_files()) if path.is_file())
        self._contents = [(_portable(path), path.read_bytes()) for path in files]

    def _compile(self) -> None:
        functions = [
            (name, _adapted(name, theory.function), _family(name, theory), bool(theory.any_time))
            for name, theory in self._theories.items()
        ]
        externals = [
            (name, np.asarray(own.times), np.asarray(own.states), _listed(own.cells), _family(name, own))
            for name, own in self._externals.items()
        ]
        self._compiled = _core.Case(self._path, self._tables, self._contents, functions, externals)

    @property
    def title(self) -> str:
        """The title, or else the stem of the file's name."""
        return self._compiled.title()

    @property
    def body(self) -> Body:
        """The body of the case's own orbit."""
        return wrapped(self._compiled.body())

    @property
    def state(self) -> Array:
        """The osculating state at t = 0, in the case's axes."""
        return self._compiled.state()

    @property
    def times(self) -> Array:
        """The samples of the case's own orbit, in seconds."""
        return self._compiled.times()

    def to_toml(self) -> str:
        """The case as the text of a file, with every default filled in."""
        return self._compiled.to_toml()

    def __repr__(self) -> str:
        return f"<oblate.Case {self.title!r}>"

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_compiled"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # An older pickle holds `Path`s.
        self._contents = [(_portable(path), content) for path, content in self._contents]
        self._compile()


def _portable(path: str | os.PathLike[str]) -> str:
    """A path as text with forward slashes, which any Python on any system can unpickle and follow."""
    return os.fsdecode(path).replace(os.sep, "/")


def _listed(cells: ArrayLike | None) -> list[int] | None:
    return None if cells is None else [int(cell) for cell in np.asarray(cells)]
