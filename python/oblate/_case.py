"""A case, with the theories and the externals that Python adds to it."""

import operator
import os
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _inputs, _tables
from ._body import Body, table_in_case, wrapped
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

    With `cells`, each row belongs to that cell of the sweep. With an `order` in J2 the external competes with the
    theories of that order, in its `family` or in one of its own name.
    """

    times: ArrayLike
    states: ArrayLike
    _: KW_ONLY
    cells: ArrayLike | None = None
    order: int | None = None
    family: str | None = None


Theories = Mapping[str, Function | Theory]
Externals = Mapping[str, tuple[ArrayLike, ArrayLike] | External]


# An order or a cell's number must be below this, to fit the library's integers on any machine.
_INTEGER_LIMIT = 2**32


def _family(name: str, entrant: Theory | External) -> tuple[str, int] | None:
    """The family and the order of the theory or the external of this `name`, if it states either."""
    if entrant.order is None and entrant.family is None:
        return None
    if entrant.order is None or not 0 <= operator.index(entrant.order) < _INTEGER_LIMIT:
        raise CaseError(f"{name} needs an order of 0 or more, but it is {entrant.order}")
    family = name if entrant.family is None else entrant.family
    return (family, operator.index(entrant.order))


def _to_theory(name: str, value: Function | Theory) -> Theory:
    """A user's `value` as a `Theory` whose function can be called."""
    theory = value if isinstance(value, Theory) else Theory(value)
    if not callable(theory.function):
        raise TypeError(f"the theory {name} must be a function: arrays of times and states belong under `externals`")
    return theory


def library_callback(name: str, function: Function) -> Callable[[_core.Body, Array, Array], Array]:
    """A user's `function` in the form that the library calls: with the library's body, and a plain array as result."""

    def call(body: _core.Body, state: Array, times: Array) -> Array:
        return _inputs.to_states(function(wrapped(body), state, times), f"the result of the theory {name}")

    return call


def _to_external(name: str, value: tuple[ArrayLike, ArrayLike] | External) -> External:
    """A user's `value` as an `External` of plain arrays. They are copies, so later changes do not reach them."""
    if not isinstance(value, External):
        if not isinstance(value, tuple | list) or len(value) != 2:
            raise TypeError(f"the external {name} must be the pair (times, states), or an oblate.External")
        value = External(*value)
    times = _inputs.to_reals(value.times, f"the first array of {name}", "s").copy()
    states = _inputs.to_states(value.states, f"the second array of {name}").copy()
    cells = None if value.cells is None else _to_cell_numbers(name, value.cells)
    return External(times, states, cells=cells, order=value.order, family=value.family)


def _to_cell_numbers(name: str, value: ArrayLike) -> NDArray[np.int64]:
    """The cells of the external of this `name`, as an array of whole numbers."""
    cells = _inputs.to_reals(value, f"the cells of {name}", "")
    is_cell_number = (cells >= 0) & (cells < _INTEGER_LIMIT) & (cells == np.floor(cells))
    if cells.ndim != 1 or not np.all(is_cell_number):
        raise CaseError(f"the cells of {name} must be a list of whole numbers from 0 on")
    return cells.astype(np.int64)


class Case:
    """A case that has been read and checked: from the path of its file, or from a dict of the same tables.

    In a dict, `body` may be a `Body`. `theories` are functions by name, each compared whether `[compare]` lists it or
    not. `externals` are pairs of times and states by name. A bad case raises `CaseError`.

    A pickled case holds its files, or a digest of a gravity file, so it runs on another machine too.
    """

    def __init__(self, source: Source, *, theories: Theories | None = None, externals: Externals | None = None) -> None:
        # Stored pickles hold these attributes by name.
        self._path: str | None = None
        self._tables: dict[str, Any] = {}
        if isinstance(source, Mapping):
            tables = {key: table_in_case(value) if isinstance(value, Body) else value for key, value in source.items()}
            self._tables = _tables.plain_table(tables)
        else:
            self._path = _portable_path(source)
        self._theories = {name: _to_theory(name, value) for name, value in (theories or {}).items()}
        self._externals = {name: _to_external(name, value) for name, value in (externals or {}).items()}
        self._contents: list[tuple[str, bytes]] = []
        self._compile()

        # The files' contents are kept for a pickle. A gravity file may be huge, so its digest takes its place.
        gravity = self._compiled.gravity_digest()
        digests = dict([gravity]) if gravity else {}
        files = sorted(path for path in set(self._compiled.input_files()) if path.is_file())
        self._contents = [(_portable_path(path), digests.get(path) or path.read_bytes()) for path in files]

    def _compile(self) -> None:
        """Has the library read and check the case."""
        functions = [
            (name, library_callback(name, theory.function), _family(name, theory), bool(theory.any_time))
            for name, theory in self._theories.items()
        ]
        externals = [
            (
                name,
                np.asarray(external.times),
                np.asarray(external.states),
                _cell_list(external),
                _family(name, external),
            )
            for name, external in self._externals.items()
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
        self._contents = [(_portable_path(path), content) for path, content in self._contents]
        self._compile()


def _portable_path(path: str | os.PathLike[str]) -> str:
    """A path as text with forward slashes, which any Python on any system can unpickle and follow."""
    return os.fsdecode(path).replace(os.sep, "/")


def _cell_list(external: External) -> list[int] | None:
    """The cell of each row of an `external` as a list of Python's integers, if it has cells."""
    return None if external.cells is None else [int(cell) for cell in np.asarray(external.cells)]
