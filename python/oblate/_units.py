"""The units and the labels that other libraries attach to numbers: astropy, Pint, pandas and xarray."""

import datetime
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _core
from ._errors import InputError


def _has(value: Any, attribute: str) -> bool:
    """It asks the type, since a table may have a column of any name."""
    return hasattr(type(value), attribute)


def _inner_quantity(value: Any) -> Any:
    """The quantity inside one of NumPy's masked arrays or inside xarray's DataArray, or else the value itself."""
    if type(value) is np.ma.MaskedArray or _has(value, "dims"):
        inner = getattr(value, "data", None)
        if unit_of(inner) is not None:
            return inner
    return value


def unit_of(value: Any) -> Any:
    """The unit that a quantity carries, or else None. It is text for xarray's attribute `units`."""
    # To pandas, `unit` is the resolution of a time.
    if _has(value, "iloc") or _has(value, "colnames") or _kind(value) in ("m", "M"):
        return None
    quantity = _inner_quantity(value)
    unit = getattr(quantity, "unit", None)
    return getattr(quantity, "units", None) if unit is None else unit


def _kind(value: Any) -> str | None:
    return getattr(getattr(value, "dtype", None), "kind", None)


def is_astropy_duration(value: Any) -> bool:
    """Whether it is a `TimeDelta`."""
    return _has(value, "jd1") and _has(value, "to")


def is_date(value: Any) -> bool:
    """Whether it is a date, or an array of dates."""
    is_astropy_time = _has(value, "jd1") and not is_astropy_duration(value)
    return is_astropy_time or isinstance(value, datetime.date) or _kind(value) == "M"


def converted(value: Any, name: str, unit: str) -> Any:
    """The bare numbers of a quantity in this unit. The conversion is in float64, whatever type the numbers have."""
    own = unit_of(value)
    wanted = unit or "a pure number"
    if isinstance(own, str):
        ratio = 1.0 if own == unit else _core.unit_ratio(own, unit)
        if ratio is None:
            raise InputError(f"{name} names its unit as {own!r}, from which no conversion to {wanted} is known")
        return ratio * _widened(value)
    quantity = _inner_quantity(value)
    try:
        if _has(quantity, "m_as"):
            return _of_pint(quantity, unit)
        if _kind(quantity) in ("i", "u", "f"):
            quantity = quantity.astype(np.float64)
        return quantity.to(unit).value
    except Exception as error:
        raise InputError(f"{name} is in {own}, which cannot be converted to {wanted}") from error


def _widened(numbers: Any) -> Any:
    array = np.asarray(numbers)
    return array.astype(np.float64) if array.dtype.kind in "iuf" else array


def _of_pint(quantity: Any, unit: str) -> Any:
    make = type(quantity)
    # To Pint an angle is a pure number, so it would make 2π of one revolution.
    roots = [make(1, own).to_root_units().units for own in (quantity.units, unit)]
    if roots[0] != roots[1]:
        raise ValueError(f"{roots[0]} is not {roots[1]}")
    # A conversion would drop the mask, and missing values must be refused later.
    if np.ma.is_masked(quantity.magnitude):
        return quantity.magnitude
    return make(_widened(quantity.magnitude), quantity.units).m_as(unit)


def is_astropy_row(value: Any) -> bool:
    """Whether it is a row of an astropy table."""
    return _has(value, "colnames") and _has(value, "table")


def cells(row: Any) -> list[Any]:
    """The values in a row of an astropy table. Each has the unit of its column, which the row itself drops."""
    values = []
    for label in row.colnames:
        value, unit = row[label], unit_of(row.table[label])
        is_bare = unit is not None and unit_of(value) is None and not np.ma.is_masked(value)
        values.append(np.float64(value) * unit if is_bare else value)
    return values


def columns(value: Any) -> list[tuple[str, Any]] | None:
    """Each label of a table with its column, or of a row with its value. None for what has no labels."""
    if isinstance(value, Mapping):
        pairs = list(value.items())
    elif is_astropy_row(value):
        pairs = list(zip(value.colnames, cells(value)))
    elif _has(value, "colnames"):
        pairs = [(label, value[label]) for label in value.colnames]
    elif _has(value, "iloc"):
        pairs = list(value.items())
    elif _has(value, "dims") and value.ndim > 0 and value.dims[-1] in value.coords:
        pairs = [(label, value[..., place]) for place, label in enumerate(value.coords[value.dims[-1]].values)]
    elif labels := getattr(getattr(value, "dtype", None), "names", None):
        pairs = [(label, value[label]) for label in labels]
    else:
        return None
    return [(str(label), column) for label, column in pairs]
