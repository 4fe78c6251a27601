"""How far a study has come."""

import sys
from typing import NamedTuple


class Progress(NamedTuple):
    """What a `progress` function is told, up to twenty times a second."""

    stage: str
    """One of "orbit", "sweep" and "timing". Their steps are the theories, the cells and the repeats."""
    done: int
    """The steps of the stage that are done."""
    total: int
    """The steps that the stage has."""
    fraction: float
    """An estimate of the share of the stage that is done, from 0 to 1."""


class ProgressLine:
    """Shows progress on one line of standard error, which a terminal and a notebook both rewrite."""

    def __init__(self) -> None:
        self._last_text = ""

    def __call__(self, progress: Progress) -> None:
        text = f"{progress.stage}: {progress.fraction:.0%}, {progress.done} of {progress.total}"
        print("\r" + text.ljust(len(self._last_text)), end="", file=sys.stderr, flush=True)
        self._last_text = text

    def close(self) -> None:
        """Ends the line."""
        if self._last_text:
            print(file=sys.stderr)
