"""Python in a pseudo-terminal, as a user at a keyboard would run it."""

import fcntl
import os
import pty
import select
import subprocess
import sys
import termios

PATIENCE = 120


class Terminal:
    def __init__(self, *words, python=sys.executable):
        self.screen = ""
        self._keyboard, line = pty.openpty()
        self._process = subprocess.Popen(
            [python, *words],
            stdin=line,
            stdout=line,
            stderr=line,
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(line)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._process.wait()
        os.close(self._keyboard)

    def expect(self, text):
        while text not in self.screen:
            assert select.select([self._keyboard], [], [], PATIENCE)[0], self.screen
            try:
                self.screen += os.read(self._keyboard, 4096).decode(errors="replace")
            except OSError:
                raise AssertionError(f"It ended without {text!r}: {self.screen}") from None

    def type(self, keys):
        os.write(self._keyboard, keys.encode())

    def exit_code(self):
        return self._process.wait(PATIENCE)
