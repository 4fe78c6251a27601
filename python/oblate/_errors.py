"""The package's exceptions, and its warning."""

import warnings
from collections.abc import Iterable


class Error(Exception):
    """The base of the exceptions of `oblate`. It is raised itself if the reference cannot be integrated."""

    __module__ = "oblate"


class InputError(Error, ValueError):
    """An argument has a wrong shape, unit or value, or is an unknown name."""

    __module__ = "oblate"


class CaseError(InputError):
    """A case, a body or an orbit is refused. The message is that of the command."""

    __module__ = "oblate"


class DatesError(InputError, TypeError):
    """Dates are given where elapsed times are needed."""


class NotApplicable(Error):
    """A theory does not serve this orbit. Raise it in your own theory, and the study goes on without it."""

    __module__ = "oblate"


class NotFitted(NotApplicable):
    """A fit finds no useful minimum, or its times cannot fix six numbers."""

    __module__ = "oblate"


class OblateWarning(UserWarning):
    """Something that a reader of the results should know."""

    __module__ = "oblate"


def warn(messages: Iterable[str], depth: int = 1) -> None:
    """Gives each warning at the user's line, which is `depth` calls above the caller."""
    for message in messages:
        # Level 1 is this line, and level 2 the caller's.
        warnings.warn(message, OblateWarning, stacklevel=2 + depth)
