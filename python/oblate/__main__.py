"""The `oblate` command."""

import signal
import sys

from . import _core


def main() -> None:
    """Runs the command with this process's arguments, and exits with its status."""
    # The command handles Ctrl-C itself.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_core.command(sys.argv))


if __name__ == "__main__":
    main()
