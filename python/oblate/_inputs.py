"""From what users give to plain arrays and tables. A quantity is converted to the unit that is needed, or refused."""

import datetime
import decimal
import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import CaseError, InputError

Array = NDArray[np.float64]

_PLAIN = frozenset([float, int, np.float64])
_FLOAT = np.dtype(np.float64)

# No array and no table of ours is nested this deep. A list that holds itself is.
_DEEPEST = 6

# The unit that each ending of a key stands for. An ending comes before those that it ends with.
_UNITS = {
    "_km3_s2": "km**3/s**2",
    "_km2_s2": "km**2/s**2",
    "_km2_s": "km**2/s",
    "_km_s": "km/s",
    "_m_s": "m/s",
    "_km": "km",
    "_mm": "mm",
    "_m": "m",
    "_s": "s",
    "_days": "day",
    "_deg": "deg",
    "_rad": "rad",
}


def _unit_of(value: Any) -> Any:
    """The unit that a quantity of astropy, Pint or a like library carries, or else None."""
    # A table may have a column that is called "unit".
    if hasattr(value, "columns"):
        return None
    unit = getattr(value, "unit", None)
    return getattr(value, "units", None) if unit is None else unit


def _converted(value: Any, name: str, unit: str) -> Any:
    """The bare numbers of a quantity in this unit."""
    try:
        if not hasattr(value, "m_as"):
            return value.to(unit).value
        # To Pint an angle is a pure number, so it would make 2π of one revolution.
        roots = [type(value)(1, own).to_root_units().units for own in (value.units, unit)]
        if roots[0] != roots[1]:
            raise ValueError(f"{roots[0]} is not {roots[1]}")
        return value.m_as(unit)
    except Exception as error:
        wanted = unit or "a pure number"
        raise InputError(f"{name} is in {_unit_of(value)}, which cannot be converted to {wanted}") from error


def _is_list(value: Any) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray | memoryview)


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
    if depth > _DEEPEST:
        raise InputError(f"{name} is nested too deeply")
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked values")
    if isinstance(value, datetime.timedelta):
        value = np.timedelta64(value) if type(value) is datetime.timedelta else value.to_timedelta64()  # type: ignore[attr-defined]
    is_duration = getattr(getattr(value, "dtype", None), "kind", None) == "m"
    if not is_duration and _unit_of(value) is not None:
        return reals(_converted(value, name, unit), name, unit, depth + 1)
    if _is_list(value):
        return _stacked([reals(item, name, unit, depth + 1) for item in value], name)

    array = np.asarray(value)
    if array.dtype.kind == "m" and unit in ("s", "day"):
        array = np.asarray(array / np.timedelta64(1, "s" if unit == "s" else "D"))
    elif array.dtype.kind == "O":
        is_held = array.ndim > 0 or array.item() is not value
        return reals(array.tolist(), name, unit, depth + 1) if is_held else np.array(_number(value, name))
    elif array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype.type.__name__.rstrip('_')}")
    return np.array(array, _FLOAT, order="C")


def _has_units(value: Any, depth: int = 0) -> bool:
    """Whether it is a quantity, or holds one."""
    if _plain(value) is not None:
        return False
    if _unit_of(value) is not None:
        return True
    if getattr(value, "ndim", 0) > 0 and np.asarray(value).dtype.kind == "O":
        value = np.asarray(value).tolist()
    return _is_list(value) and depth < _DEEPEST and any(_has_units(item, depth + 1) for item in value)


def states(value: Any, name: str) -> Array:
    """Rows of a position in km, which a velocity in km/s may follow.

    One quantity has one unit. So with units, a state is six quantities, or the pair of its position and its velocity.
    Many states are a list of those, or one such pair of arrays.
    """
    if (plain := _plain(value)) is not None:
        return plain
    if not _has_units(value):
        return reals(value, name, "km")
    if _unit_of(value) is not None:
        if np.shape(value)[-1:] != (3,):
            raise InputError(
                f"{name} is all in {_unit_of(value)}: give the pair (position, velocity), each with its unit"
            )
        return reals(value, name, "km")
    items = list(value if _is_list(value) else np.asarray(value))
    has_quantities = any(_unit_of(item) is not None for item in items)
    if has_quantities and len(items) == 2:
        pair = [np.atleast_1d(reals(item, name, unit)) for item, unit in zip(items, ["km", "km/s"])]
        return np.concatenate(list(_stacked(pair, name)), axis=-1)
    if has_quantities and all(np.ndim(item) == 0 for item in items):
        return _stacked([reals(item, name, "km" if index < 3 else "km/s") for index, item in enumerate(items)], name)
    return _stacked([states(item, name) for item in items], name)


def _entry(value: Any, key: str, unit: str, depth: int) -> Any:
    """A value of a case as a dict, a list, text, a truth value or a number."""
    if depth > _DEEPEST:
        raise CaseError(f"`{key}` is nested too deeply")
    if isinstance(value, Mapping):
        return table(value, unit, depth + 1)
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, int | np.integer) and not isinstance(value, np.timedelta64) and abs(int(value)) < 2**63:
        return int(value)
    if _is_list(value) or (isinstance(value, np.ndarray) and value.ndim > 0 and value.dtype.kind == "U"):
        return [_entry(item, key, unit, depth + 1) for item in value]
    try:
        return reals(value, f"`{key}`", unit).tolist()
    except TypeError as error:
        raise CaseError(f"`{key}` is of the type {type(value).__name__}, which a case cannot hold") from error
    except InputError as error:
        raise CaseError(str(error)) from error


def table(entries: Mapping[str, Any], unit: str = "", depth: int = 0) -> dict[str, Any]:
    """A table of a case, with each quantity in the unit that its key ends with. None stands for a key that is not given.

    `unit` is that of the table's own key, and so of the ends of a sweep's range.
    """
    plain = {}
    for key, value in entries.items():
        if not isinstance(key, str):
            raise CaseError(f"the key {key!r} is not text")
        own = next((own for ending, own in _UNITS.items() if key.lower().endswith(ending)), "")
        if value is not None:
            plain[key] = _entry(value, key, unit if key.lower() in ("from", "to") else own, depth)
    return plain
