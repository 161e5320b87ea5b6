"""How a command ends on Ctrl-C: soon, silently, and with the usual exit code."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

EXIT_CODE = 128 + signal.SIGINT
UNWIND_SECONDS = 1.0


@contextmanager
def exit_on_ctrl_c() -> Iterator[None]:
    """Unwind, to remove temporary files. Exit regardless if a library swallows the interrupt."""
    usual, usual_hook = signal.getsignal(signal.SIGINT), sys.unraisablehook
    # A job that a script put in the background ignores Ctrl-C, and should go on doing so.
    if threading.current_thread() is not threading.main_thread() or not callable(usual):
        yield
        return
    deadline = threading.Timer(UNWIND_SECONDS, os._exit, [EXIT_CODE])
    pressed = False

    def interrupt(*signal_and_frame: object) -> None:
        nonlocal pressed
        if not pressed:  # a second one would only cut the tidying short
            pressed = True
            sys.unraisablehook = lambda swallowed: None
            deadline.start()
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        deadline.cancel()
        signal.signal(signal.SIGINT, usual)
        sys.unraisablehook = usual_hook
        if pressed:  # whatever it has become: an interrupted import may raise ImportError
            sys.exit(EXIT_CODE)
