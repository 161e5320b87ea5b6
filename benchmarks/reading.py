"""A 5-million-row intraday file, beside pandas: python benchmarks/reading.py (not on Windows)"""

from common import machine  # isort: skip

import subprocess
import sys
import tempfile
from pathlib import Path

ROWS = 5_000_000
WRITE = """
import numpy as np, pandas as pd, pyarrow as pa, pyarrow.csv
stamps = pd.date_range("2010-01-01", periods={rows}, freq="min").to_numpy().astype("datetime64[s]")
close = np.round(70 * np.exp(np.random.default_rng(1).normal(0, 3e-4, {rows}).cumsum()), 3)
columns = dict(time=np.char.add(stamps.astype(str), "Z"))
columns |= dict.fromkeys(["open", "high", "low", "close"], close)
pyarrow.csv.write_csv(pa.table(columns), FILE, pyarrow.csv.WriteOptions(quoting_style="none"))
"""
READERS = {
    "pandas, told the layout": "import pandas as pd; "
    "n = len(pd.read_csv(FILE, usecols=['time', 'close'], parse_dates=['time']))",
    "vk.read_prices": "import volkit as vk; n = len(vk.read_prices(FILE))",
    "vk.read_realized": "import volkit as vk; n = len(vk.read_realized(FILE))",
}
# Each runs in a process of its own, so that its peak memory is its own.
MEASURE = """
import resource, sys, time, warnings
warnings.simplefilter("ignore")
began = time.perf_counter()
{code}
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
peak *= 1 if sys.platform == "darwin" else 1024
print(time.perf_counter() - began, peak / 1e9, n)
"""


def run(code: str, file: Path) -> str:
    return subprocess.check_output(
        [sys.executable, "-c", f"FILE = {str(file)!r}\n{code}"], text=True
    )


def main() -> None:
    print(machine("pandas", "pyarrow"))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "minutes.csv"
        run(WRITE.format(rows=ROWS), file)
        print(f"{ROWS:,} simulated one-minute bars, {file.stat().st_size / 1e6:.0f} MB")
        base = 0.0
        for label, code in READERS.items():
            seconds, peak, count = map(float, run(MEASURE.format(code=code), file).split())
            base = base or seconds
            print(
                f"{label:<25}{seconds:5.1f} s ({seconds / base:.1f}x) {peak:5.2f} GB "
                f"{count:>11,.0f} rows"
            )


if __name__ == "__main__":
    main()
