"""From what users give to plain arrays. A quantity is converted to the unit that is needed, or refused."""

import datetime
import decimal
import numbers
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _core, _units
from ._errors import DatesError, InputError

Array = NDArray[np.float64]

LabelledColumns = list[tuple[str, Any]]

_PLAIN_NUMBER_TYPES = frozenset([float, int, np.float64])
_FLOAT64 = np.dtype(np.float64)

# No array and no table of ours is nested this deep. A list that holds itself is.
MAX_DEPTH = 6

# NumPy's name for each unit of time that a duration can be converted to.
_DURATION_UNITS: dict[str, Literal["s", "D"]] = {"s": "s", "day": "D"}


def is_list(value: Any) -> bool:
    """Whether `value` is a sequence other than text or bytes."""
    return isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray | memoryview)


def list_items(value: Any) -> list[Any]:
    """The items of a list, with their units if it is the row of a table."""
    return _units.row_values(value) if _units.is_astropy_row(value) else list(value)


def _stacked(parts: list[Array], name: str) -> Array:
    """The `parts` as the rows of one array. `name` is what an error calls it."""
    if len({part.shape for part in parts}) > 1:
        raise InputError(f"{name} has rows of different lengths")
    return np.array(parts, dtype=np.float64)


def _to_float(value: Any, name: str) -> float:
    """A real number of any type, such as a `Fraction` or a `Decimal`, as a float."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | decimal.Decimal):
        raise TypeError(f"{name} must hold real numbers, not {type(value).__name__}")
    try:
        return float(value)
    except OverflowError as error:
        raise InputError(f"{name} holds a number that is too large") from error


def _plain_array(value: Any) -> Array | None:
    """`value` as an array if it is one of the usual inputs, or else None.

    This is the shortest way, since a theory gives one state in less than a microsecond.
    """
    kind = type(value)
    if kind is np.ndarray:
        return value if value.dtype is _FLOAT64 and value.flags.carray else None

    is_plain_list = (kind is list or kind is tuple) and _PLAIN_NUMBER_TYPES.issuperset(map(type, value))
    if is_plain_list or kind in _PLAIN_NUMBER_TYPES:
        try:
            return np.array(value, _FLOAT64)
        except OverflowError:
            return None
    return None


def to_reals(value: Any, name: str, unit: str, depth: int = 0) -> Array:
    """An aligned array of float64 in C's order, with the numbers of `value` in this `unit`.

    `name` is what an error calls the value, and `depth` counts the lists and quantities that hold it.
    """
    if (plain := _plain_array(value)) is not None:
        return plain
    if depth > MAX_DEPTH:
        raise InputError(f"{name} is nested too deeply")
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked values")
    if _units.is_date(value):
        raise DatesError(
            f"{name} must hold real numbers, not datetimes: these are dates, so subtract the date of the start from them"
        )

    value = _with_common_duration_type(value, name)
    if _units.unit_of(value) is not None:
        return to_reals(_units.converted(value, name, unit), name, unit, depth + 1)
    if is_list(value):
        return _stacked([to_reals(item, name, unit, depth + 1) for item in list_items(value)], name)
    return _reals_of_array(value, name, unit, depth)


def _with_common_duration_type(value: Any, name: str) -> Any:
    """`value`, or if it is a duration of Python, pandas or astropy, that as NumPy's or as a quantity."""
    if type(value) is datetime.timedelta:
        return np.timedelta64(value)
    if isinstance(value, datetime.timedelta):
        # The subclass of pandas keeps its nanoseconds only by its own method.
        return value.to_timedelta64()  # type: ignore[attr-defined]
    if _units.is_astropy_duration(value):
        if value.masked and np.any(value.mask):
            raise InputError(f"{name} has masked values")
        return value.to("s")
    return value


def _reals_of_array(value: Any, name: str, unit: str, depth: int) -> Array:
    """The numbers of a `value` that is no list and no quantity, by way of NumPy's array of it."""
    array = np.asarray(value)
    if array.dtype.kind == "O":
        # NumPy wraps an object that it does not know in an array of no dimensions.
        if array.ndim == 0 and array.item() is value:
            return np.array(_to_float(value, name))
        return to_reals(array.tolist(), name, unit, depth + 1)

    if array.dtype.kind == _units.DURATION_KIND and unit in _DURATION_UNITS:
        array = np.asarray(array / np.timedelta64(1, _DURATION_UNITS[unit]))
    elif array.dtype.kind not in _units.REAL_KINDS:
        raise TypeError(f"{name} must hold real numbers, not {array.dtype.type.__name__.rstrip('_')}")
    elif unit == "s" and isinstance(label := getattr(value, "name", None), str):
        # A column of times may have its unit in its label, as `t_min` does.
        array = np.asarray(array.astype(_FLOAT64) * (_core.time_unit_s(label) or 1.0))
    return np.array(array, _FLOAT64, order="C")


def _is_annotated(value: Any, depth: int) -> bool:
    """Whether `value` has a unit or labels, or holds something that has."""
    if _plain_array(value) is not None:
        return False
    if _units.unit_of(value) is not None or _units.labelled_columns(value) is not None:
        return True
    return _holds_annotated(value, depth)


def _holds_annotated(value: Any, depth: int) -> bool:
    """Whether `value` is a list or an array of objects, and has a unit or labels somewhere in its items."""
    if getattr(value, "ndim", 0) > 0 and np.asarray(value).dtype.kind == "O":
        value = np.asarray(value).tolist()
    return is_list(value) and depth < MAX_DEPTH and any(_is_annotated(item, depth + 1) for item in value)


def _component_unit(component: int) -> str:
    """The unit of a state's component, counted from 0: three of the position, and then the velocity's."""
    return "km" if component < 3 else "km/s"


def states_by_labels(columns: LabelledColumns, name: str) -> Array | None:
    """The states in these `columns`, found by their labels. None if no label names a component."""
    places = _core.state_columns([label for label, _ in columns], name)
    return None if places is None else _states_at_places(columns, places, name)


def _states_at_places(columns: LabelledColumns, places: Sequence[tuple[int, float | None]], name: str) -> Array:
    """The states whose components are at these `places`, each with the size of the unit in its label."""
    components = []
    for component, (place, unit_size) in enumerate(places):
        label, column = columns[place]
        values = to_reals(column, f"`{label}` of {name}", _component_unit(component))
        if unit_size is not None and not _is_quantity(column):
            values = unit_size * values
        components.append(values)
    return np.ascontiguousarray(np.moveaxis(_stacked(components, name), 0, -1))


def _is_quantity(column: Any) -> bool:
    """Whether a `column` has a unit of its own, which then counts in place of its label's."""
    sample = column
    if getattr(column, "dtype", None) == object and np.size(column):
        sample = np.asarray(column).flat[0]
    if is_list(sample) and len(sample) > 0:
        sample = sample[0]
    return _units.unit_of(sample) is not None


def to_states(value: Any, name: str) -> Array:
    """Rows of a position in km, which a velocity in km/s may follow. `name` is what an error calls the value.

    A table or one of its rows is read by its labels, or in its own order if they name no component.
    One quantity has one unit. So with units, a state is six quantities, or the pair of its position and its velocity.
    Many states are a list of those, or one such pair of arrays.
    """
    if (plain := _plain_array(value)) is not None:
        return plain
    if (of_table := _states_of_table(value, name)) is not None:
        return of_table
    if (unit := _units.unit_of(value)) is not None:
        is_positions = np.shape(value)[-1:] == (3,)
        if not is_positions:
            raise InputError(f"{name} is all in {unit}: give the pair (position, velocity), each with its unit")
        return to_reals(value, name, "km")
    if _holds_annotated(value, 0):
        return _states_of_parts(list_items(value if is_list(value) else np.asarray(value)), name)
    return to_reals(value, name, "km")


def _states_of_table(value: Any, name: str) -> Array | None:
    """The states in a table or in one of its rows. None if `value` cannot be read as that."""
    columns = _units.labelled_columns(value)
    if columns is None:
        return None
    if (labelled := states_by_labels(columns, name)) is not None:
        return labelled
    if len(columns) in (3, 6) and _units.unit_of(value) is None and not isinstance(value, Mapping):
        in_order = [(place, None) for place in range(len(columns))]
        return _states_at_places(columns, in_order, name)
    return None


def _states_of_parts(parts: list[Any], name: str) -> Array:
    """The states in a list whose `parts` have units or labels: a position and a velocity, components, or rows."""
    has_quantities = any(_units.unit_of(part) is not None for part in parts)
    if has_quantities and len(parts) == 2:
        position = np.atleast_1d(to_reals(parts[0], name, "km"))
        velocity = np.atleast_1d(to_reals(parts[1], name, "km/s"))
        # Stacking checks that the two have one shape.
        return np.concatenate(list(_stacked([position, velocity], name)), axis=-1)
    if has_quantities and all(np.ndim(part) == 0 for part in parts):
        components = [to_reals(part, name, _component_unit(index)) for index, part in enumerate(parts)]
        return _stacked(components, name)
    return _stacked([to_states(part, name) for part in parts], name)
