"""Naming the chapters that run far past their usual time."""

import json
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from volkit.storage import write_atomically

TIMES_USUAL = 3
LEAST_SECONDS = 60.0  # compiling the kernels can add this much to any chapter
FIRST_RUN_SECONDS = 300.0  # from an empty cache, the slowest chapters take four minutes


@dataclass
class _Running:
    began: float
    allowed: float
    cell: str = ""


class Timekeeper:
    """Times the chapters against their last runs, which it keeps in `file`."""

    def __init__(self, file: Path, clock: Callable[[], float] = time.monotonic) -> None:
        self._file, self._clock, self._lock = file, clock, threading.Lock()
        self._running: dict[str, _Running] = {}
        try:
            self._usual = {name: float(s) for name, s in json.loads(file.read_bytes()).items()}
        except (OSError, ValueError, TypeError, AttributeError):
            self._usual = {}

    def start(self, name: str) -> None:
        usual = self._usual.get(name)
        allowed = FIRST_RUN_SECONDS if usual is None else max(LEAST_SECONDS, TIMES_USUAL * usual)
        self._running[name] = _Running(self._clock(), allowed)

    def reach(self, name: str, cell: str) -> None:
        self._running[name].cell = cell

    def finish(self, name: str, whole: bool = True) -> float:
        """The seconds that it took. They become its usual time if it ran `whole`."""
        seconds = self._clock() - self._running.pop(name).began
        if whole:
            with self._lock, suppress(OSError):  # the times are not worth a failed build
                self._usual[name] = round(seconds, 1)
                write_atomically(self._file, json.dumps(self._usual, indent=1).encode())
        return seconds

    def notices(self) -> Iterator[str]:
        """A line for each chapter that is overdue, and again whenever its time has doubled."""
        for name, running in self._running.copy().items():
            if (seconds := self._clock() - running.began) >= running.allowed:
                running.allowed = 2 * seconds
                where = f", in {running.cell}" if running.cell else ""
                usual = self._usual.get(name)
                last = "" if usual is None else f" Its last run took {usual:.0f} s."
                yield f"{name} is still running after {seconds:.0f} s{where}.{last}"
