"""Sets a pickled study beside the same case, run again: perhaps by a later release, or on another machine."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _core

KeptAnswers = dict[tuple[str, ...], Any]
"""What a pickle keeps of the library's study: each method's name and arguments, with its result."""

# A message names no more keys than this.
_MOST_NAMED = 3

# Two results are the same within so many times the sum of their floor and their rounding.
_FLOORS_APART = 3
_KM_PER_M = 1e-3

# A row of a sweep ends with the largest position error, its floor, the metric and the metric's floor.
_POSITION_ERROR_COLUMN = -4
_POSITION_FLOOR_COLUMN = -3


def has_same_numbers(rerun: _core.Study, kept: KeptAnswers, summary: dict[str, Any]) -> bool:
    """Whether the positions and the errors in the cells are the `kept` ones, to their floors and their rounding."""
    return _has_same_positions(rerun, kept, summary) and _has_same_cells(rerun, kept, summary)


def _has_same_positions(rerun: _core.Study, kept: KeptAnswers, summary: dict[str, Any]) -> bool:
    """Whether the same references, theories and externals have the `kept` positions on the case's own orbit."""
    names = [arguments[0] for method, *arguments in kept if method == "states"]
    if names != rerun.names():
        return False

    reference = summary["reference"]
    scores = {**summary["theories"], "deprit": summary["closed_form_check"] or {}}
    for name in names:
        floor_m = max(reference["error_floor_m"], scores.get(name, {}).get("error_floor_m", 0))
        slack_km = _FLOORS_APART * _KM_PER_M * (floor_m + reference["closed_form_rounding_m"])
        stored = kept["states", name]
        found = np.asarray(rerun.states(name))
        if stored.shape != found.shape or not np.allclose(stored[:, :3], found[:, :3], rtol=0, atol=slack_km):
            return False
    return True


def _has_same_cells(rerun: _core.Study, kept: KeptAnswers, summary: dict[str, Any]) -> bool:
    """Whether each row of the sweep, if there is one, has the `kept` largest position error."""
    stored = kept[("sweep",)]
    found = rerun.sweep()
    if stored is None or found is None:
        return stored is found

    _, stored_numbers, _, _ = stored
    _, found_numbers, _, _ = found
    stored_m = stored_numbers[:, _POSITION_ERROR_COLUMN]
    found_m = found_numbers[:, _POSITION_ERROR_COLUMN]
    if stored_m.shape != found_m.shape:
        return False

    floor_m = np.nan_to_num(stored_numbers[:, _POSITION_FLOOR_COLUMN])
    slack_m = _FLOORS_APART * (floor_m + summary["sweep"]["closed_form_rounding_m"])
    return bool(np.isclose(stored_m, found_m, rtol=0, atol=slack_m, equal_nan=True).all())


def _changed_keys(stored: Any, found: Any, path: str = "") -> Iterator[str]:
    """The dotted keys of a `stored` summary that have another value in the one `found`. A new key is no change."""
    if isinstance(stored, dict) and isinstance(found, dict):
        for key, value in stored.items():
            yield from _changed_keys(value, found.get(key), f"{path}.{key}" if path else key)
    elif isinstance(stored, list) and isinstance(found, list) and len(stored) == len(found):
        for stored_item, found_item in zip(stored, found):
            yield from _changed_keys(stored_item, found_item, path)
    elif stored != found and path != "version":
        yield path


def difference_warnings(rerun: _core.Study, summary: dict[str, Any], timing: dict[str, Any] | None) -> list[str]:
    """The warnings, if figures and reports will not show exactly the stored `summary` and `timing`."""
    warnings = []
    with_repeats = _changed_keys(summary, json.loads(rerun.summary()))
    changed = list(dict.fromkeys(with_repeats))
    if changed:
        more = f" and {len(changed) - _MOST_NAMED} more keys" if len(changed) > _MOST_NAMED else ""
        warnings.append(
            "this study was pickled by another release or on another machine. Its states are the same here, but its "
            f"figures and its report differ from its `summary` in {', '.join(changed[:_MOST_NAMED])}{more}"
        )
    if timing != json.loads(rerun.timing()):
        warnings.append(
            "this study was pickled without the rows of its timing, so that was measured again: "
            "its figures and its report differ from its `timing`"
        )
    return warnings
