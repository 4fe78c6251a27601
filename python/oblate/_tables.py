"""From the dicts that users give to the plain tables of a case."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _core, _units
from ._errors import CaseError, InputError
from ._inputs import MAX_DEPTH, Array, is_list, list_items, states_by_labels, to_reals

# The unit that each ending of a key stands for. An ending comes before those that it ends with.
_UNIT_OF_ENDING = {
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
    if key.lower() not in ("position_km", "velocity_km_s"):
        return None
    columns = _units.labelled_columns(value)
    if columns is None:
        return None
    if key.lower() == "position_km":
        return states_by_labels(columns, f"`{key}`")

    # A velocity is read as that of a state at the centre. Its components may be called x, y and z too.
    centre = [("x", 0.0), ("y", 0.0), ("z", 0.0)]
    velocity = [("v" + label if label.lower() in ("x", "y", "z") else label, column) for label, column in columns]
    state = states_by_labels([*centre, *velocity], f"`{key}`")
    if state is None or len(state) == len(centre):
        return None
    return state[len(centre) :]


def _is_toml_integer(value: Any) -> bool:
    """Whether `value` is an integer that fits in 64 bits. To NumPy a duration is an integer too."""
    is_integer = isinstance(value, int | np.integer) and not isinstance(value, np.timedelta64)
    return is_integer and abs(int(value)) < 2**63


def _plain_value(value: Any, key: str, unit: str, depth: int) -> Any:
    """A value of a case as a dict, a list, text, a truth value or a number."""
    if depth > MAX_DEPTH:
        raise CaseError(f"`{key}` is nested too deeply")
    if isinstance(value, Mapping):
        return plain_table(value, unit, depth + 1)
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if _is_toml_integer(value):
        return int(value)

    _check_length(value, key)
    try:
        if (vector := _labelled_vector(value, key)) is not None:
            return vector.tolist()
        is_array_of_text = isinstance(value, np.ndarray) and value.ndim > 0 and value.dtype.kind == "U"
        if is_list(value) or is_array_of_text:
            return [_plain_value(item, key, unit, depth + 1) for item in list_items(value)]
        return to_reals(value, f"`{key}`", unit).tolist()
    except InputError as error:
        raise CaseError(str(error)) from error
    except TypeError as error:
        raise CaseError(f"`{key}` is of the type {type(value).__name__}, which a case cannot hold") from error


def _unit_of_key(key: str) -> str:
    """The unit that `key` ends with, or "" for a pure number."""
    for ending, unit in _UNIT_OF_ENDING.items():
        if key.lower().endswith(ending):
            return unit
    return ""


def plain_table(entries: Mapping[str, Any], table_unit: str = "", depth: int = 0) -> dict[str, Any]:
    """A table of a case, with each quantity in the unit that its key ends with. A key with None is left out.

    `table_unit` is the unit of the table's own key, and so of the ends of a sweep's range.
    """
    table = {}
    for any_key, value in entries.items():
        # The library names a key that it does not know, with its table and the keys that it has.
        key = str(any_key)
        if value is not None:
            unit = table_unit if key.lower() in ("from", "to") else _unit_of_key(key)
            table[key] = _plain_value(value, key, unit, depth)
    return table
