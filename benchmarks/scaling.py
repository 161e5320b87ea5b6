"""Ten times the work, and peak memory: python benchmarks/scaling.py (on Linux)"""

from common import machine, timed  # isort: skip

import resource

from rolling import DESIGN, RETURNS, SINGLE

import volkit as vk
from volkit.errors import collected

GROUPS = {"single-regime": SINGLE, "MS-GARCH-t": ["MS-GARCH-t"]}


def seconds(models: list[str], window: int, count: int) -> float:
    with collected():
        return timed(lambda: vk.rolling_forecast(RETURNS[-window - count :], models, window))[0]


if __name__ == "__main__":
    print(machine())
    vk.rolling_forecast(RETURNS, **DESIGN)
    print(
        "The default study: "
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB at most"
    )
    for label, models in GROUPS.items():
        more = seconds(models, 2388, 5040) / seconds(models, 2388, 504)
        longer = seconds(models, 7500, 504) / seconds(models, 1000, 504)
        print(
            f"{label}: 5,040 windows take {more:.1f} times 504; windows of 7,500 take "
            f"{longer:.1f} times 1,000"
        )
