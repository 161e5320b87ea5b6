"""Every model on every daily series: python benchmarks/survey.py [CUTS [SEED [MODEL ...]]]

Each series is cut into windows of 250 to 2,000 returns: CUTS of each length end on random days, and
as many soon after its largest moves. Every window is fitted twice, the second time with its returns
moved in their last digits. VOLKIT_DATA adds the data folder's series to those of `arch`.
"""

from common import machine  # isort: skip

import os
import sys
from pathlib import Path

import pandas as pd

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import surveying

import volkit as vk

SERIES = surveying.daily_series(Path(os.environ.get("VOLKIT_DATA", "embedded")))


def main(cuts: str = "6", seed: str = "1", *models: str) -> None:
    found = surveying.survey(SERIES, int(cuts), int(seed), models or vk.MODELS)
    print(f"{machine()}; {len(found):,} fits")
    columns = {
        "refused": ("refused", "sum"),
        "unconverged": ("converged", lambda converged: (~converged).sum()),
        "held": ("held", "sum"),
        "lowest": ("lowest", "min"),
        "highest": ("highest", "max"),
        "astray": ("astray", "sum"),
        "and worse": ("wrong", "sum"),
        "slowest, s": ("seconds", "max"),
    }
    with pd.option_context("display.float_format", "{:.3g}".format):
        print(found.groupby("model").agg(**columns).to_string())
        print(found[found["astray"] | found["refused"]].to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
