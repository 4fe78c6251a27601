"""Runs a case, and hands out its results."""

import copy
import json
import operator
import os
import pickle
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core, _stored
from ._body import Body, wrapped
from ._case import Case, Externals, Source, Theories
from ._errors import Error, InputError, warn
from ._figure import Figure
from ._inputs import Array
from ._progress import Progress, ProgressLine
from ._signals import held_back

Table = NDArray[np.void]

_ERROR_COLUMNS = np.dtype(
    [(name, np.float64) for name in ["t_s", "position_m", "velocity_m_s", "radial_m", "transverse_m", "normal_m"]]
)

_MAX_THREADS = 1024


class Cell(NamedTuple):
    """One orbit of a sweep, with its state at t = 0 in the case's axes, and the time of its last sample."""

    number: int
    body: Body
    state: Array
    end_s: float


def _default_report_name(case: Case) -> str:
    """The stem of the case's file, or else the words of its title."""
    if case._path:
        return Path(case._path).stem
    words = re.findall(r"\w+", case.title.lower())
    return "-".join(words)[:100] or "case"


class Study:
    """The results of a case, from `run`. In a notebook it shows its answer, its main figure and its main table.

    A pickled study holds its numbers and its case. To draw or to write a report, it first runs that case again,
    all but its timing.
    """

    def __init__(self, case: Case, compiled: _core.Study) -> None:
        # Stored pickles hold these attributes by name. There the case is a pickle itself, or None if it cannot be one.
        self._case: Case | bytes | None = case
        self._compiled: _core.Study | None = compiled
        # After pickling, the answer to each question that `_ask` can put.
        self._kept: _stored.KeptAnswers = {}
        self._name = _default_report_name(case)
        self.summary: dict[str, Any] = json.loads(compiled.summary())
        """What `summary.json` holds."""
        self.timing: dict[str, Any] | None = json.loads(compiled.timing())
        """What `timing.json` holds, if the case has `[timing]`."""
        self.passed: bool = compiled.passed()
        """Whether every limit of `[expect]` holds."""
        self.names: tuple[str, ...] = tuple(compiled.names())
        """The references, theories and externals that have `states`."""

    def _ask(self, method: str, *arguments: str) -> Any:
        """What this `method` of the library's study returns. After pickling it is the answer that was kept."""
        if self._compiled is None:
            return self._kept.get((method, *arguments))
        return getattr(self._compiled, method)(*arguments)

    def _array(self, what: str, name: str) -> Array:
        """A copy of the "times", the "states" or the "errors" of `name`. If it has none, the error says why."""
        array = self._ask(what, name)
        if array is not None:
            return np.array(array)

        theories = self.summary["theories"]
        if reason := theories.get(name, {}).get("not_applicable"):
            cause = f"it does not apply: {reason}"
        else:
            # A reference has times and states, but no errors.
            others = [other for other in self.names if what != "errors" or other in theories]
            cause = f"those that have are {', '.join(others)}"
        raise InputError(f"{name!r} has no {what} on the case's own orbit: {cause}")

    def times(self, name: str) -> Array:
        """The times of `states(name)`: the case's samples, or an external's own."""
        return self._array("times", name)

    def states(self, name: str) -> Array:
        """The states of one of `names` in the case's axes, as in `states.csv`: (N, 6), or (N, 3) with no velocities."""
        return self._array("states", name)

    def errors(self, name: str) -> Table:
        """The errors of a theory or an external at each time: a structured array with the numbers of `errors.csv`.

        They are raw. One within three times the theory's `error_floor_m` in the summary is not resolved.
        """
        return self._array("errors", name).view(_ERROR_COLUMNS).reshape(-1)

    @property
    def sweep(self) -> Table | None:
        """A structured array with the rows and columns of `sweep.csv`, if there is a sweep. A missing number is NaN."""
        found = self._ask("sweep")
        if found is None:
            return None
        axes, numbers, word_places, words = found
        *point, position, floor, value, value_floor = numbers.T
        # Each row has two words, which the library gives by their places in `words`.
        theory, status = np.array(words)[word_places.reshape(-1, 2).T]

        columns = dict(zip(axes, point))
        columns.update(theory=theory, max_position_error_m=position, error_floor_m=floor, status=status)
        if metric := self.summary["sweep"].get("metric"):
            columns.update(metric=np.full(len(value), metric), value=value, value_floor=value_floor)

        table = np.empty(len(value), [(name, column.dtype) for name, column in columns.items()])
        for name, column in columns.items():
            table[name] = column
        return table

    @property
    def cells(self) -> list[Cell]:
        """Each orbit of the sweep that is studied, for an `External` to fly."""
        cells = self._compiled_or_rerun().cells()
        return [Cell(number, wrapped(body), np.array(state), end_s) for number, body, state, end_s in cells]

    def _compiled_or_rerun(self) -> _core.Study:
        """The library's study. After pickling it is made again, and must then have the same results."""
        if self._compiled is None:
            if self._case is None:
                raise Error("this study was pickled without its case, since pickle cannot take one of its functions")
            case = pickle.loads(self._case) if isinstance(self._case, bytes) else self._case
            rerun = _core.Study(case._compiled, None, None, self._kept.get(("stored_timing",)))
            if not _stored.has_same_numbers(rerun, self._kept, self.summary):
                raise Error("this study was pickled, and its case now gives other results: run the case again")
            self._compiled = rerun
            warn(_stored.difference_warnings(rerun, self.summary, self.timing), depth=2)
        return self._compiled

    @property
    def figures(self) -> list[str]:
        """The name of each figure that the study has."""
        return self._compiled_or_rerun().figure_names()

    def figure(self, name: str) -> Figure:
        """The figure of this name, such as "position-error", in the width and with the labels of `[figures]`."""
        drawn = self._compiled_or_rerun().figure(name)
        if drawn is None:
            raise InputError(f"this study has no figure {name!r}: it has {', '.join(self.figures)}")
        caption, svg = drawn
        return Figure(name, caption, svg)

    def write(self, out: str | os.PathLike[str] = "reports", *, name: str | None = None, figures: bool = True) -> Path:
        """Writes the report to the folder `out`/`name`, as the command does, and returns that folder.

        The default name is the stem of the case's file, or else is made from its title.
        """
        folder = Path(out, self._name if name is None else name)
        compiled = self._compiled_or_rerun()
        with held_back():
            compiled.write(folder, figures)
        return folder

    def __repr__(self) -> str:
        return str(self._ask("overview"))

    def _repr_html_(self) -> str | None:
        return None if self._compiled is None else self._compiled.html()

    def __copy__(self) -> "Study":
        twin = Study.__new__(Study)
        vars(twin).update(vars(self))
        return twin

    def __deepcopy__(self, memo: dict[int, Any]) -> "Study":
        """Copies only the dicts, since the case and the library's study never change."""
        twin = copy.copy(self)
        twin.summary = copy.deepcopy(self.summary, memo)
        twin.timing = copy.deepcopy(self.timing, memo)
        return twin

    def __getstate__(self) -> dict[str, Any]:
        questions: list[tuple[str, ...]] = [("overview",), ("sweep",), ("stored_timing",)]
        questions += [(what, name) for name in self.names for what in ("times", "states", "errors")]
        case = _pickled_if_possible(self._case) if isinstance(self._case, Case) else self._case
        kept = {question: self._ask(*question) for question in questions}
        return {**vars(self), "_case": case, "_compiled": None, "_kept": kept}


def _pickled_if_possible(case: Case) -> bytes | None:
    """The pickle of a `case`, or None. A lambda in it must not keep a study's numbers from reaching another process."""
    try:
        return pickle.dumps(case)
    except (pickle.PicklingError, AttributeError, TypeError):
        return None


def run(
    case: Case | Source,
    *,
    theories: Theories | None = None,
    externals: Externals | None = None,
    progress: bool | Callable[[Progress], object] = False,
    threads: int | None = None,
) -> Study:
    """Measures every theory of a case against the reference. The case's warnings become `OblateWarning`s.

    `case` is a `Case`, or the path or the dict from which one is made with these `theories` and `externals`.
    `progress=True` shows a line on standard error, and a function is given each `Progress`.
    `threads` defaults to one for each core, and changes no result.

    An exception in one of the `theories` ends the study, and is raised here.
    """
    if not isinstance(case, Case):
        case = Case(case, theories=theories, externals=externals)
    elif theories or externals:
        raise TypeError("a Case already has its theories and externals: give them to oblate.Case")
    if threads is not None and not 1 <= operator.index(threads) <= _MAX_THREADS:
        raise InputError(f"threads is {threads}, but must be from 1 to {_MAX_THREADS}")

    line = ProgressLine()
    show = progress if callable(progress) else line

    def listener(stage: str, done: int, total: int, fraction: float) -> None:
        show(Progress(stage, done, total, fraction))

    try:
        compiled = _core.Study(case._compiled, threads, listener if progress else None)
    finally:
        line.close()
    study = Study(case, compiled)
    warn(study.summary["warnings"])
    return study
