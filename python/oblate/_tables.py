"""From the dicts that users give to the plain tables of a case."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _core, _units
from ._errors import CaseError, InputError
from ._inputs import DEEPEST, Array, by_labels, is_list, items, reals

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


def _check_length(value: Any, key: str) -> None:
    """Refuses a list that is too long before it is copied, since each copy takes many times its memory."""
    length = len(value) if is_list(value) else getattr(value, "size", 1)
    if isinstance(length, int) and length > _core.MAX_LIST_LENGTH:
        raise CaseError(f"`{key}` has {length} values, but the limit is {_core.MAX_LIST_LENGTH}")


def _labelled_vector(value: Any, key: str) -> Array | None:
    """The position or the velocity of `[orbit]`, if it is a row whose labels name its components."""
    is_position, is_velocity = key.lower() == "position_km", key.lower() == "velocity_km_s"
    columns = _units.columns(value) if is_position or is_velocity else None
    if columns is None:
        return None
    if is_position:
        return by_labels(columns, f"`{key}`")
    # A velocity is read as that of a state at the centre. Its components may be called x, y and z too.
    columns = [("v" + label if label.lower() in ("x", "y", "z") else label, column) for label, column in columns]
    state = by_labels([("x", 0.0), ("y", 0.0), ("z", 0.0), *columns], f"`{key}`")
    return None if state is None or len(state) == 3 else state[3:]


def _entry(value: Any, key: str, unit: str, depth: int) -> Any:
    """A value of a case as a dict, a list, text, a truth value or a number."""
    if depth > DEEPEST:
        raise CaseError(f"`{key}` is nested too deeply")
    if isinstance(value, Mapping):
        return table(value, unit, depth + 1)
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, int | np.integer) and not isinstance(value, np.timedelta64) and abs(int(value)) < 2**63:
        return int(value)
    _check_length(value, key)
    try:
        if (vector := _labelled_vector(value, key)) is not None:
            return vector.tolist()
        if is_list(value) or (isinstance(value, np.ndarray) and value.ndim > 0 and value.dtype.kind == "U"):
            return [_entry(item, key, unit, depth + 1) for item in items(value)]
        return reals(value, f"`{key}`", unit).tolist()
    except InputError as error:
        raise CaseError(str(error)) from error
    except TypeError as error:
        raise CaseError(f"`{key}` is of the type {type(value).__name__}, which a case cannot hold") from error


def table(entries: Mapping[str, Any], unit: str = "", depth: int = 0) -> dict[str, Any]:
    """A table of a case, with each quantity in the unit that its key ends with. None stands for a key that is not given.

    `unit` is that of the table's own key, and so of the ends of a sweep's range.
    """
    plain = {}
    for given, value in entries.items():
        # The library names a key that it does not know, with its table and the keys that it has.
        key = str(given)
        own = next((own for ending, own in _UNITS.items() if key.lower().endswith(ending)), "")
        if value is not None:
            plain[key] = _entry(value, key, unit if key.lower() in ("from", "to") else own, depth)
    return plain
