"""Reads all that a program shows on a terminal. As a script, it shows that of its arguments."""

import contextlib
import os
import pty
import subprocess
import sys


def read_until_closed(screen):
    text = b""
    with contextlib.suppress(OSError):  # how Linux says that the other end is closed
        while chunk := os.read(screen, 4096):
            text += chunk
    return text


def shown_by(start):
    """The text and the exit code of the process that `start(terminal)` returns."""
    screen, terminal = pty.openpty()
    process = start(terminal)
    os.close(terminal)
    text = read_until_closed(screen)
    process.communicate()
    # Linux may report the close before the last bytes, if both came during one read.
    text += read_until_closed(screen)
    os.close(screen)
    return text.decode().replace("\r\n", "\n"), process.returncode


if __name__ == "__main__":
    shown, _ = shown_by(lambda terminal: subprocess.Popen(
        ["setsid", "--ctty", *sys.argv[1:]], stdin=terminal, stdout=terminal, stderr=terminal))
    print(shown)
