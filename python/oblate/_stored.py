"""Sets a pickled study beside the same case, run again: perhaps by a later release, or on another machine."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _core

# A message names no more keys than this.
_MOST_NAMED = 3


def has_same_numbers(again: _core.Study, kept: dict[tuple[str, ...], Any], summary: dict[str, Any]) -> bool:
    """Whether the positions and the errors in the cells are the `kept` ones, to their floors and their rounding."""
    names = [question[1] for question in kept if question[0] == "states"]
    if names != again.names():
        return False
    reference = summary["reference"]
    scores = {**summary["theories"], "deprit": summary["closed_form_check"] or {}}
    for name in names:
        floor_m = max(reference["error_floor_m"], scores.get(name, {}).get("error_floor_m", 0))
        slack_km = 3e-3 * (floor_m + reference["closed_form_rounding_m"])
        then, now = kept["states", name], np.asarray(again.states(name))
        if then.shape != now.shape or not np.allclose(then[:, :3], now[:, :3], rtol=0, atol=slack_km):
            return False
    return _has_same_cells(again, kept, summary)


def _has_same_cells(again: _core.Study, kept: dict[tuple[str, ...], Any], summary: dict[str, Any]) -> bool:
    stored, found = kept[("sweep",)], again.sweep()
    if stored is None or found is None:
        return stored is found
    # The last four numbers of a row are the largest position error, its floor, and the same two for the metric.
    then_m, floor_m = stored[1][:, -4], np.nan_to_num(stored[1][:, -3])
    now_m = found[1][:, -4]
    slack_m = 3 * (floor_m + summary["sweep"]["closed_form_rounding_m"])
    return then_m.shape == now_m.shape and bool(np.isclose(then_m, now_m, rtol=0, atol=slack_m, equal_nan=True).all())


def _changed_keys(then: Any, now: Any, path: str = "") -> Iterator[str]:
    """The keys of a stored summary that have another value now. A key that is new is no change."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            yield from _changed_keys(value, now.get(key), f"{path}.{key}" if path else key)
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for stored, found in zip(then, now):
            yield from _changed_keys(stored, found, path)
    elif then != now and path != "version":
        yield path


def differences(again: _core.Study, summary: dict[str, Any], timing: dict[str, Any] | None) -> list[str]:
    """The warnings, if figures and reports will not show exactly the stored `summary` and `timing`."""
    warnings = []
    if changed := list(dict.fromkeys(_changed_keys(summary, json.loads(again.summary())))):
        more = f" and {len(changed) - _MOST_NAMED} more keys" if len(changed) > _MOST_NAMED else ""
        warnings.append(
            "this study was pickled by another release or on another machine. Its states are the same here, but its "
            f"figures and its report differ from its `summary` in {', '.join(changed[:_MOST_NAMED])}{more}"
        )
    if timing != json.loads(again.timing()):
        warnings.append(
            "this study was pickled without the rows of its timing, so that was measured again: "
            "its figures and its report differ from its `timing`"
        )
    return warnings
