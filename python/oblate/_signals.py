"""Holds a signal back while a report is written, so that it cannot leave half of one."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from types import FrameType

_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)]


@contextlib.contextmanager
def held_back() -> Iterator[None]:
    """A signal that would end the process at once first stops the work, as Ctrl-C does, and then ends it.

    Python lets only its main thread do that. A signal that the program handles or ignores is left alone.
    """
    is_main = threading.current_thread() is threading.main_thread()
    candidates = _ENDING_SIGNALS if is_main else []
    held = [number for number in candidates if signal.getsignal(number) is signal.SIG_DFL]
    received: list[int] = []

    def stop(number: int, _: FrameType | None) -> None:
        received.append(number)
        # A shell reports a death by signal n as the status 128 + n.
        raise SystemExit(128 + number)

    try:
        for number in held:
            signal.signal(number, stop)
        yield
    finally:
        for number in held:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])
