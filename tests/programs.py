"""Real programs to interrupt and kill. Their processes are known by an inherited variable."""

import os
import signal
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import suppress

import psutil
import pytest

POSIX_ONLY = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and process groups")
SPIN = "sum(range(10**15))"  # compiled code that holds the GIL and heeds no signal
PATIENCE = 15  # seconds, for what takes under two on a machine that is not loaded


class Program:
    """Python with these arguments, in a process group of its own as under a shell."""

    def __init__(self, *arguments, cwd=None, first_on_path=None):
        self._marker = uuid.uuid4().hex
        environment = os.environ | {"TESTED_PROGRAM": self._marker}
        if first_on_path:
            rest = filter(None, [os.environ.get("PYTHONPATH")])
            environment["PYTHONPATH"] = os.pathsep.join([str(first_on_path), *rest])
        self._errors = tempfile.TemporaryFile("w+")  # noqa: SIM115
        self.process = subprocess.Popen(
            [sys.executable, *arguments],
            cwd=cwd,
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=self._errors,
            start_new_session=True,
            # The tests may themselves run as a background job, which ignores Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.alive():
            with suppress(psutil.Error):
                process.kill()
        self.process.wait()
        self._errors.close()

    def alive(self):
        found = psutil.process_iter(["environ"])
        return [p for p in found if (p.info["environ"] or {}).get("TESTED_PROGRAM") == self._marker]

    def wait_until(self, condition):
        deadline = time.monotonic() + 180
        while not condition():
            assert self.process.poll() is None, self.outcome()
            assert time.monotonic() < deadline
            time.sleep(0.05)

    def press_ctrl_c(self):
        os.killpg(self.process.pid, signal.SIGINT)

    def outcome(self, seconds=PATIENCE):
        """The exit code, and what went to stderr."""
        code = self.process.wait(seconds)
        self._errors.seek(0)
        return code, self._errors.read()

    def assert_nothing_is_left(self):
        deadline = time.monotonic() + PATIENCE
        while left := self.alive():
            assert time.monotonic() < deadline, [process.cmdline() for process in left]
            time.sleep(0.05)
