"""Rolling studies against vk.fit, by the length of the window: python benchmarks/windows.py"""

from common import machine, timed  # isort: skip

import numpy as np
from rolling import RETURNS, SINGLE

import volkit as vk
from volkit.errors import collected

WINDOWS, FIRST_DAYS, DAYS = (250, 521, 750, 1000), (0, 1500, 3000, 4500, 6000), 40
TOLERANCE = 0.01  # in log-likelihood


def compare(window: int) -> str:
    gaps, seconds = [], 0.0
    with collected():
        for model in SINGLE:
            vk.rolling_forecast(RETURNS[: window + 1], model, window, 1)  # loads the kernels
            for first in FIRST_DAYS:
                span = RETURNS.to_numpy()[first : first + window + DAYS]
                took, study = timed(lambda s=span, m=model: vk.rolling_forecast(s, m, window, 1))
                cold = [vk.fit(span[w : w + window], model).loglik for w in range(DAYS)]
                gaps += list(study.fits["loglik"] - cold)
                seconds += took
    found = np.array(gaps)
    return (
        f"window {window:>5}: of {len(found):,}, {(found < -TOLERANCE).sum()} below vk.fit and "
        f"{(found > TOLERANCE).sum()} above, by up to {np.abs(found).max():.2f}; "
        f"{1000 * seconds / len(found):.2f} ms a window"
    )


if __name__ == "__main__":
    print(machine())
    print(*vk.run_jobs(compare, [(window,) for window in WINDOWS]), sep="\n")
