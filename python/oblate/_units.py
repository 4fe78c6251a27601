"""The units and the labels that other libraries attach to numbers: astropy, Pint, pandas and xarray."""

import datetime
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _core
from ._errors import InputError

# NumPy's letters for the kinds of its types.
REAL_KINDS = ("i", "u", "f")
DURATION_KIND = "m"
_DATE_KIND = "M"


def _has(value: Any, attribute: str) -> bool:
    """Whether the type of `value` has this `attribute`.

    It asks the type, since a table may have a column of any name.
    """
    return hasattr(type(value), attribute)


# The libraries are told by their attributes, so that none has to be imported.


def _is_pandas(value: Any) -> bool:
    return _has(value, "iloc")


def _is_xarray(value: Any) -> bool:
    return _has(value, "dims")


def _is_pint(value: Any) -> bool:
    return _has(value, "m_as")


def _is_astropy_table_or_row(value: Any) -> bool:
    return _has(value, "colnames")


def _is_astropy_time_or_duration(value: Any) -> bool:
    return _has(value, "jd1")


def _inner_quantity(value: Any) -> Any:
    """The quantity inside one of NumPy's masked arrays or inside xarray's DataArray, or else the value itself."""
    if type(value) is np.ma.MaskedArray or _is_xarray(value):
        inner = getattr(value, "data", None)
        if unit_of(inner) is not None:
            return inner
    return value


def unit_of(value: Any) -> Any:
    """The unit that a quantity carries, or else None. It is text for xarray's attribute `units`."""
    # To pandas, `unit` is the resolution of a time.
    if _is_pandas(value) or _is_astropy_table_or_row(value) or _kind(value) in (DURATION_KIND, _DATE_KIND):
        return None
    quantity = _inner_quantity(value)
    unit = getattr(quantity, "unit", None)
    return getattr(quantity, "units", None) if unit is None else unit


def _kind(value: Any) -> str | None:
    """NumPy's letter for the kind of numbers in `value`, if it has a `dtype`."""
    return getattr(getattr(value, "dtype", None), "kind", None)


def is_astropy_duration(value: Any) -> bool:
    """Whether `value` is astropy's `TimeDelta`."""
    return _is_astropy_time_or_duration(value) and _has(value, "to")


def is_date(value: Any) -> bool:
    """Whether `value` is a date, or an array of dates."""
    is_astropy_time = _is_astropy_time_or_duration(value) and not is_astropy_duration(value)
    return is_astropy_time or isinstance(value, datetime.date) or _kind(value) == _DATE_KIND


def converted(value: Any, name: str, unit: str) -> Any:
    """The bare numbers of a quantity in this unit. The conversion is in float64, whatever type the numbers have."""
    stated = unit_of(value)
    wanted = unit or "a pure number"
    if isinstance(stated, str):
        ratio = 1.0 if stated == unit else _core.unit_ratio(stated, unit)
        if ratio is None:
            raise InputError(f"{name} names its unit as {stated!r}, from which no conversion to {wanted} is known")
        return ratio * _as_float64(value)

    quantity = _inner_quantity(value)
    try:
        if _is_pint(quantity):
            return _converted_by_pint(quantity, unit)
        if _kind(quantity) in REAL_KINDS:
            quantity = quantity.astype(np.float64)
        return quantity.to(unit).value
    except Exception as error:
        raise InputError(f"{name} is in {stated}, which cannot be converted to {wanted}") from error


def _as_float64(numbers: Any) -> Any:
    """An array of the `numbers`, in float64 if they are real."""
    array = np.asarray(numbers)
    return array.astype(np.float64) if array.dtype.kind in REAL_KINDS else array


def _converted_by_pint(quantity: Any, unit: str) -> Any:
    """The bare numbers of one of Pint's quantities in this `unit`."""
    quantity_type = type(quantity)
    # To Pint an angle is a pure number, so it would make 2π of one revolution.
    stated_root = quantity_type(1, quantity.units).to_root_units().units
    wanted_root = quantity_type(1, unit).to_root_units().units
    if stated_root != wanted_root:
        raise ValueError(f"{stated_root} is not {wanted_root}")
    # A conversion would drop the mask, and missing values must be refused later.
    if np.ma.is_masked(quantity.magnitude):
        return quantity.magnitude
    return quantity_type(_as_float64(quantity.magnitude), quantity.units).m_as(unit)


def is_astropy_row(value: Any) -> bool:
    """Whether `value` is a row of an astropy table."""
    return _is_astropy_table_or_row(value) and _has(value, "table")


def row_values(row: Any) -> list[Any]:
    """The values in a row of an astropy table. Each has the unit of its column, which the row itself drops."""
    values = []
    for label in row.colnames:
        value = row[label]
        unit = unit_of(row.table[label])
        is_bare = unit is not None and unit_of(value) is None and not np.ma.is_masked(value)
        values.append(np.float64(value) * unit if is_bare else value)
    return values


def labelled_columns(value: Any) -> list[tuple[str, Any]] | None:
    """Each label of a table with its column, or of a row with its value. None for what has no labels."""
    if isinstance(value, Mapping):
        pairs = list(value.items())
    elif is_astropy_row(value):
        pairs = list(zip(value.colnames, row_values(value)))
    elif _is_astropy_table_or_row(value):
        pairs = [(label, value[label]) for label in value.colnames]
    elif _is_pandas(value):
        pairs = list(value.items())
    elif _is_xarray(value) and value.ndim > 0 and value.dims[-1] in value.coords:
        last_axis = value.coords[value.dims[-1]].values
        pairs = [(label, value[..., place]) for place, label in enumerate(last_axis)]
    elif labels := getattr(getattr(value, "dtype", None), "names", None):
        pairs = [(label, value[label]) for label in labels]
    else:
        return None
    return [(str(label), column) for label, column in pairs]
