"""One cold fit, and all of Table 6, beside arch: python benchmarks/fitting.py"""

from common import machine, timed  # isort: skip

import numpy as np
from arch.bootstrap import SPA
from rolling import DESIGN, RETURNS, SINGLE, WINDOWS, in_arch

import volkit as vk
from volkit.errors import collected
from volkit.evaluation.losses import LOSSES


def cold_fits() -> None:
    print(f"{'With std. errors':<17}{'arch, ms':>9}{'volkit, ms':>12}{'ratio':>7}")
    for model in SINGLE:
        rivals = (
            lambda m=model: in_arch(WINDOWS[0], m).fit(disp="off").std_err,
            lambda m=model: vk.fit(WINDOWS[0], m).std_errors,
        )
        for work in rivals:
            work()
        # Taking turns gives both sides the same load, and neither a warm processor cache.
        turns = [[timed(work)[0] for work in rivals] for _ in range(41)]
        theirs, ours = 1000 * np.median(turns, axis=0)
        print(f"{model:<17}{theirs:>9.1f}{ours:>12.2f}{theirs / ours:>7.1f}")


def table_6() -> None:
    study = vk.rolling_forecast(RETURNS, cache=True, **DESIGN)
    with collected():
        tables = [
            vk.losses(forecasts, vk.summed_ahead(RETURNS**2, horizon), loss)
            for horizon, forecasts in study.forecasts.items()
            for loss in LOSSES
        ]

    def loop() -> None:
        for table in tables:
            for name in table:
                SPA(table[name], table.drop(columns=name), 2, 3000, seed=1).compute()

    vk.spa_table(tables[0], block=2, seed=2)
    theirs, ours = (
        timed(loop)[0],
        timed(lambda: [vk.spa_table(table, block=2) for table in tables])[0],
    )
    tests = sum(table.shape[1] for table in tables)
    print(
        f"\n{tests} SPA tests: arch {theirs:.1f} s, volkit {ours:.2f} s, ratio {theirs / ours:.0f}"
    )


if __name__ == "__main__":
    print(machine("arch"))
    cold_fits()
    table_6()
