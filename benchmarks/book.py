"""The whole book from an empty cache, and again: python benchmarks/book.py [options of build]"""

from common import machine, timed  # isort: skip

import os
import subprocess
import sys
import tempfile


def volkit(*arguments: str) -> float:
    command = [sys.executable, "-m", "volkit", *arguments]
    return timed(lambda: subprocess.run(command, check=True))[0]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["VOLKIT_CACHE"] = f"{folder}/cache"
        cold, again = (volkit("build", "--out", f"{folder}/out", *sys.argv[1:]) for _ in range(2))
    print(
        f"{machine()}\nCold {cold:.0f} s, unchanged {again:.1f} s, --help {volkit('--help'):.2f} s"
    )
