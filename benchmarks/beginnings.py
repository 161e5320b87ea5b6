"""Does MS-GARCH's forecast depend on where its study began? python benchmarks/beginnings.py

Two studies on windows of 1,000 days begin 137 days apart, and their 63-day forecasts are compared
on the days that they share. VOLKIT_DATA adds the data folder's series to those of `arch`.
"""

from common import machine  # isort: skip

import numpy as np
import pandas as pd
from survey import SERIES

import volkit as vk
from volkit.errors import collected

MODELS, WINDOW, APART, DAYS = ("MS-GARCH-N", "MS-GARCH-t"), 1000, 137, 1000


def ratios(returns: pd.Series, unconstrained: bool) -> pd.DataFrame:
    with collected():
        early, late = (
            vk.rolling_forecast(own, MODELS, WINDOW, 63, unconstrained=unconstrained).forecasts[63]
            for own in (returns, returns.iloc[APART:])
        )
    return np.exp(np.log(early / late).abs()).dropna()


if __name__ == "__main__":
    print(machine())
    length = WINDOW + APART + DAYS
    # The middle and the end of each series; the futures' four contracts would repeat each other.
    long = [r for name, r in SERIES.items() if len(r) > 2 * length and "contract" not in name]
    spans = [r.iloc[:stop].iloc[-length:] for r in long for stop in (len(r) // 2, len(r))]
    for unconstrained in (False, True):
        found = np.concatenate(vk.run_jobs(ratios, [(span, unconstrained) for span in spans]))
        print(
            f"unconstrained={unconstrained}: of {found.size:,} forecasts, "
            f"{(found > 1.01).mean():.1%} differ by over 1% and {(found > 1.1).mean():.1%} by over "
            f"10%; at most {found.max():,.1f} times"
        )
