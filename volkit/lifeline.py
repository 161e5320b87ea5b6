"""Processes that must not outlive the one that needs them.

Each has a marker in its environment, which its own children inherit. A guard, which is this file
run as a program, waits on a pipe from the owner. When that closes, as it does however the owner
ends, the guard ends every marked process. So none has to cooperate: it may be stuck in compiled
code, or have lost its parent.
"""

import os
import subprocess
import sys
import threading
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, Self

import psutil

# loky's resource trackers ignore SIGTERM, and use this time to free the others' semaphores.
GRACE_SECONDS = 0.3
GIVE_UP_SECONDS = 5.0  # on a process that even SIGKILL does not end


class Lifeline:
    """Whatever starts with `marker` in its environment ends on `close`, or with this process."""

    def __init__(self) -> None:
        name = f"VOLKIT_LIFELINE_{uuid.uuid4().hex.upper()}"
        self.marker = {name: "1"}
        self._starting = threading.Lock()
        reading, writing = os.pipe()
        self._pipe = os.fdopen(writing, "wb", buffering=0)
        # Apart from the terminal, so that Ctrl-C or a closed window does not end the guard too.
        self._guard = subprocess.Popen(
            [sys.executable, "-P", __file__, name],
            stdin=reading,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        os.close(reading)
        if hasattr(os, "register_at_fork"):  # a fork's copy would keep the pipe open
            os.register_at_fork(after_in_child=self._pipe.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def start(
        self, command: Sequence[str], environment: Mapping[str, str] | None = None, **options: Any
    ) -> "subprocess.Popen[Any]":
        """`Popen`, for a marked process. `environment` is added to this process's own."""
        variables = {**os.environ, **(environment or {}), **self.marker}
        with self._starting:
            if self._pipe.closed:
                raise RuntimeError("The lifeline is closed, so nothing would end this process.")
            return subprocess.Popen(command, env=variables, **options)

    def close(self) -> None:
        """Returns when the marked processes have ended."""
        with self._starting:
            self._pipe.close()
        self._guard.wait()


def run_tied(command: Sequence[str], **options: Any) -> "subprocess.CompletedProcess[str]":
    """`subprocess.run` with its text captured, for a command that must end if we do."""
    with Lifeline() as lifeline:
        return subprocess.run(
            command,
            env=os.environ | lifeline.marker,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            **options,
        )


def _marked(name: str) -> Iterator[psutil.Process]:
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):  # another user's, or one that has just ended
            if name in process.environ():
                yield process


def _end_marked(name: str) -> None:
    began = time.monotonic()
    # Look again each time: a process may have started another before it ended.
    while (marked := [*_marked(name)]) and (waited := time.monotonic() - began) < GIVE_UP_SECONDS:
        for process in marked:
            with suppress(psutil.Error):
                process.terminate() if waited < GRACE_SECONDS else process.kill()
        time.sleep(0.02)


if __name__ == "__main__":
    sys.stdin.buffer.read()
    _end_marked(sys.argv[1])
