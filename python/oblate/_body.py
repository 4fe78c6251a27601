"""Bodies, and states from any form of an orbit."""

import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from . import _core, _tables
from ._errors import warn
from ._inputs import Array


class _Constants(NamedTuple):
    """The numbers that make a body."""

    mu_km3_s2: float
    radius_km: float
    zonals: tuple[float, ...]
    """J2, J3 and so on, up to the body's degree."""


class _FileOrigin(NamedTuple):
    """The keys that made a body from a gravity file."""

    keys: dict[str, Any]
    """They are in lower case, and `file` is absolute."""
    stamp: tuple[int, int] | None
    """What `_stamp` gave when the file was read."""

    @classmethod
    def of(cls, table: dict[str, Any]) -> "_FileOrigin | None":
        """The origin of the body that has this `table`, if that names a file and does not scale it."""
        keys = {key.strip().lower(): value for key, value in table.items()}
        if "file" not in keys or "zonal_scale" in keys:
            return None
        keys["file"] = os.path.abspath(keys["file"])
        return cls(keys, _stamp(keys["file"]))


def _stamp(path: str) -> tuple[int, int] | None:
    """The size of the file at `path` and the time of its last change, if it exists."""
    if not os.path.isfile(path):
        return None
    return os.path.getsize(path), os.stat(path).st_mtime_ns


class Body:
    """A point mass with zonal harmonics about the z axis. It takes the keys of `[body]`, and cannot be changed.

    >>> Body("earth", degree=4).j3 < 0
    True
    >>> Body(mu_km3_s2=398600.4418, radius_km=6378.137, j2=1.08263e-3).degree
    2
    >>> Body("moon", zonals=[2e-4, 8e-6]).zonals
    {2: 0.0002, 3: 8e-06}
    """

    __slots__ = ("_compiled", "_constants", "_name", "_origin")
    _origin: _FileOrigin | None

    def __init__(self, name: str | None = None, **keys: Any) -> None:
        table = _tables.plain_table({"name": name, **keys})
        compiled, warnings = _core.Body.read({"body": table})
        self._initialise(compiled, name)
        self._origin = _FileOrigin.of(table)
        warn(warnings)

    def _initialise(self, compiled: _core.Body, name: str | None) -> None:
        """Sets every attribute, from the library's body and the name of its preset."""
        self._compiled = compiled
        mu_km3_s2, radius_km, *zonals = compiled.constants()
        self._constants = _Constants(mu_km3_s2, radius_km, tuple(zonals))
        self._name = name.strip().lower() if name else name
        self._origin = None

    @property
    def name(self) -> str | None:
        """The preset that the body was made from, if any."""
        return self._name

    @property
    def mu_km3_s2(self) -> float:
        """The gravitational parameter."""
        return self._constants.mu_km3_s2

    @property
    def radius_km(self) -> float:
        """The radius that belongs to the zonals."""
        return self._constants.radius_km

    @property
    def j2(self) -> float:
        """The unnormalised J2, which is positive for an oblate body."""
        return self._constants.zonals[0]

    def __getattr__(self, name: str) -> float:
        """`j3` to `j360`, each of which is 0 if the body does not have it."""
        if not re.fullmatch(r"j[1-9][0-9]{0,2}", name) or not 3 <= int(name[1:]) <= _core.MAX_FIELD_DEGREE:
            raise AttributeError(f"'Body' object has no attribute {name!r}")
        return self.zonals.get(int(name[1:]), 0.0)

    @property
    def zonals(self) -> dict[int, float]:
        """Each Jn by its degree, from 2 to the highest."""
        return dict(enumerate(self._constants.zonals, start=2))

    @property
    def degree(self) -> int:
        """The highest degree of a zonal that is not 0, and at least 2."""
        return len(self._constants.zonals) + 1

    def table(self) -> dict[str, Any]:
        """The `[body]` of a case that has this body. It has every number, and so needs no file."""
        zonals = {f"j{degree}": value for degree, value in self.zonals.items()}
        name = {"name": self.name} if self.name else {}
        return {**name, "mu_km3_s2": self.mu_km3_s2, "radius_km": self.radius_km, **zonals}

    def __repr__(self) -> str:
        arguments = ", ".join(f"{key}={value!r}" for key, value in self.table().items())
        return f"oblate.Body({arguments})"

    def __eq__(self, other: object) -> bool:
        """Bodies are equal if their constants are, whatever their names."""
        return self._constants == other._constants if isinstance(other, Body) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.mu_km3_s2, self.radius_km, *self._constants.zonals))

    def __getstate__(self) -> dict[str, Any]:
        return self.table()

    def __setstate__(self, table: dict[str, Any]) -> None:
        compiled, _ = _core.Body.read({"body": table})
        self._initialise(compiled, table.get("name"))


def table_in_case(body: Body) -> dict[str, Any]:
    """The `[body]` that a case takes. It names the body's gravity file, for the report, while that is unchanged."""
    origin = body._origin
    if origin is not None and origin.stamp is not None and origin.stamp == _stamp(origin.keys["file"]):
        return origin.keys
    return body.table()


def wrapped(compiled: _core.Body) -> Body:
    """The public form of a body that the library has made."""
    body = Body.__new__(Body)
    body._initialise(compiled, None)
    return body


def unwrapped(body: Body) -> _core.Body:
    """The form of a `body` that the library takes. Anything but a `Body` raises `TypeError`."""
    if not isinstance(body, Body):
        raise TypeError(f"body must be an oblate.Body, such as oblate.Body('earth'), not {type(body).__name__}")
    return body._compiled


def state(body: Body, *, frame: Mapping[str, Any] | None = None, **orbit: Any) -> Array:
    """The osculating state at t = 0 in the body's axes: x, y, z in km and vx, vy, vz in km/s.

    The keywords are the keys of `[orbit]`, in any of its forms. `frame` has the keys of `[frame]`, for an orbit that is
    given in other axes. `bound` is true unless you set it, so a positive semi-major axis is that of an ellipse.

    >>> earth = Body("earth")
    >>> state(earth, periapsis_km=7000, eccentricity=2, inclination_deg=30)[:3]
    array([7000.,    0.,    0.])
    """
    unwrapped(body)  # Checks its type.
    tables = {"body": body.table(), "orbit": {"bound": True, **orbit}, "frame": frame}
    start, warnings = _core.state(_tables.plain_table(tables))

    # The warnings about the body were given when it was made.
    _, body_warnings = _core.Body.read({"body": body.table()})
    warn(warning for warning in warnings if warning not in body_warnings)
    return start
