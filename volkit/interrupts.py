"""Making Ctrl-C wait, for a moment, in code that it would leave broken."""

import signal
import threading
from types import FrameType
from typing import Any


class _Hold:
    """Within `with HOLD:`, Ctrl-C takes effect at the next `let_through`, or at the end.

    Python runs signal handlers in the main thread only, so in others this does nothing.
    """

    def __init__(self) -> None:
        self._depth, self._pressed = 0, False
        self._usual: Any = None

    def __enter__(self) -> None:
        if not _in_main_thread():
            return
        if not self._depth:
            self._usual = signal.getsignal(signal.SIGINT)
            if callable(self._usual):  # else the system ignores the signal, or ends the process
                signal.signal(signal.SIGINT, self._note)
        self._depth += 1

    def __exit__(self, *error: object) -> None:
        if not (_in_main_thread() and self._depth):
            return
        self._depth -= 1
        if not self._depth and callable(self._usual):
            signal.signal(signal.SIGINT, self._usual)
            self.let_through()

    def let_through(self) -> None:
        if self._pressed and _in_main_thread():
            self._pressed = False
            self._usual(signal.SIGINT, None)

    def _note(self, number: int, frame: FrameType | None) -> None:
        self._pressed = True


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


HOLD = _Hold()
