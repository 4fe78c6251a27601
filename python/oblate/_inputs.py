"""From what users give to plain arrays. A quantity is converted to the unit that is needed, or refused."""

import datetime
import decimal
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _units
from ._errors import DatesError, InputError

Array = NDArray[np.float64]

_PLAIN = frozenset([float, int, np.float64])
_FLOAT = np.dtype(np.float64)

# No array and no table of ours is nested this deep. A list that holds itself is.
DEEPEST = 6


def is_list(value: Any) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray | memoryview)


def items(value: Any) -> list[Any]:
    """The items of a list, with their units if it is the row of a table."""
    return _units.cells(value) if _units.is_astropy_row(value) else list(value)


def _stacked(parts: list[Array], name: str) -> Array:
    if len({part.shape for part in parts}) > 1:
        raise InputError(f"{name} has rows of different lengths")
    return np.array(parts, dtype=np.float64)


def _number(value: Any, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real | decimal.Decimal):
        raise TypeError(f"{name} must hold real numbers, not {type(value).__name__}")
    try:
        return float(value)
    except OverflowError as error:
        raise InputError(f"{name} holds a number that is too large") from error


def _plain(value: Any) -> Array | None:
    """The usual inputs, by the shortest way, since a theory gives one state in less than a microsecond."""
    kind = type(value)
    if kind is np.ndarray:
        return value if value.dtype is _FLOAT and value.flags.carray else None
    if kind in _PLAIN or ((kind is list or kind is tuple) and _PLAIN.issuperset(map(type, value))):
        try:
            return np.array(value, _FLOAT)
        except OverflowError:
            return None
    return None


def reals(value: Any, name: str, unit: str, depth: int = 0) -> Array:
    """An aligned array of float64 in C's order, with the numbers of `value` in this `unit`."""
    if (plain := _plain(value)) is not None:
        return plain
    if depth > DEEPEST:
        raise InputError(f"{name} is nested too deeply")
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked values")
    if _units.is_date(value):
        raise DatesError(
            f"{name} must hold real numbers, not datetimes: these are dates, so subtract the date of the start from them"
        )
    if isinstance(value, datetime.timedelta):
        value = np.timedelta64(value) if type(value) is datetime.timedelta else value.to_timedelta64()  # type: ignore[attr-defined]
    if _units.is_astropy_duration(value):
        if value.masked and np.any(value.mask):
            raise InputError(f"{name} has masked values")
        value = value.to("s")
    if _units.unit_of(value) is not None:
        return reals(_units.converted(value, name, unit), name, unit, depth + 1)
    if is_list(value):
        return _stacked([reals(item, name, unit, depth + 1) for item in items(value)], name)

    array = np.asarray(value)
    if array.dtype.kind == "m" and unit in ("s", "day"):
        array = np.asarray(array / np.timedelta64(1, "s" if unit == "s" else "D"))
    elif array.dtype.kind == "O":
        is_held = array.ndim > 0 or array.item() is not value
        return reals(array.tolist(), name, unit, depth + 1) if is_held else np.array(_number(value, name))
    elif array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype.type.__name__.rstrip('_')}")
    elif unit == "s" and isinstance(label := getattr(value, "name", None), str):
        # A column of times may have its unit in its label, as `t_min` does.
        array = np.asarray(array.astype(_FLOAT) * (_core.time_unit_s(label) or 1.0))
    return np.array(array, _FLOAT, order="C")


def _is_annotated(value: Any, depth: int = 0) -> bool:
    """Whether it has a unit or labels, or holds something that has."""
    if _plain(value) is not None:
        return False
    if _units.unit_of(value) is not None or _units.columns(value) is not None:
        return True
    return _holds_annotated(value, depth)


def _holds_annotated(value: Any, depth: int) -> bool:
    if getattr(value, "ndim", 0) > 0 and np.asarray(value).dtype.kind == "O":
        value = np.asarray(value).tolist()
    return is_list(value) and depth < DEEPEST and any(_is_annotated(item, depth + 1) for item in value)


def by_labels(columns: list[tuple[str, Any]], name: str) -> Array | None:
    """The states in these `columns`, found by their labels. None if no label names a component."""
    named = _core.state_columns([label for label, _ in columns], name)
    return None if named is None else _joined(columns, named, name)


def _joined(columns: list[tuple[str, Any]], places: Sequence[tuple[int, float | None]], name: str) -> Array:
    """The states whose components are at these `places`, each with the size of the unit in its label."""
    components = []
    for component, (place, size) in enumerate(places):
        label, column = columns[place]
        numbers = reals(column, f"`{label}` of {name}", "km" if component < 3 else "km/s")
        components.append(numbers if size is None or _is_quantity(column) else size * numbers)
    return np.ascontiguousarray(np.moveaxis(_stacked(components, name), 0, -1))


def _is_quantity(column: Any) -> bool:
    """Whether it has a unit of its own, which then counts in place of its label's."""
    first = np.asarray(column).flat[0] if getattr(column, "dtype", None) == object and np.size(column) else column
    if is_list(first) and len(first) > 0:
        first = first[0]
    return _units.unit_of(first) is not None


def states(value: Any, name: str) -> Array:
    """Rows of a position in km, which a velocity in km/s may follow.

    A table or one of its rows is read by its labels, or in its own order if they name no component.
    One quantity has one unit. So with units, a state is six quantities, or the pair of its position and its velocity.
    Many states are a list of those, or one such pair of arrays.
    """
    if (plain := _plain(value)) is not None:
        return plain
    if (columns := _units.columns(value)) is not None:
        if (labelled := by_labels(columns, name)) is not None:
            return labelled
        if len(columns) in (3, 6) and _units.unit_of(value) is None and not isinstance(value, Mapping):
            return _joined(columns, [(place, None) for place in range(len(columns))], name)
    if (unit := _units.unit_of(value)) is not None:
        if np.shape(value)[-1:] != (3,):
            raise InputError(f"{name} is all in {unit}: give the pair (position, velocity), each with its unit")
        return reals(value, name, "km")
    if not _holds_annotated(value, 0):
        return reals(value, name, "km")
    parts = items(value if is_list(value) else np.asarray(value))
    has_quantities = any(_units.unit_of(part) is not None for part in parts)
    if has_quantities and len(parts) == 2:
        pair = [np.atleast_1d(reals(part, name, unit)) for part, unit in zip(parts, ["km", "km/s"])]
        return np.concatenate(list(_stacked(pair, name)), axis=-1)
    if has_quantities and all(np.ndim(part) == 0 for part in parts):
        return _stacked([reals(part, name, "km" if index < 3 else "km/s") for index, part in enumerate(parts)], name)
    return _stacked([states(part, name) for part in parts], name)
