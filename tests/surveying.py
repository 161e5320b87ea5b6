"""Each model's forecasts beside the others', on windows of real returns. A benchmark uses it."""

import time

import numpy as np
import pandas as pd
from arch.data import nasdaq

import volkit as vk
from volkit.errors import collected

FAR, HORIZON, WINDOWS = 20, 63, (250, 500, 1000, 2000)
FILES = ["wti-spot", "brent-spot", "wti-futures", "jet-fuel-spot", "henry-hub-spot", "ovx"]
COLUMNS = [(name, None) for name in FILES] + [("wti-curve", f"contract_{i}") for i in (1, 2, 3, 4)]


def daily_series(folder):
    """Those of `arch`, and those that the folder holds."""
    prices = {name: getattr(vk.datasets, name)() for name in ("wti", "sp500", "vix")}
    prices["nasdaq"] = nasdaq.load()["Close"]
    with collected():
        for name, column in COLUMNS:
            if (file := folder / f"{name}.csv").exists():
                prices[column or name] = vk.read_prices(file, column)
        found = {name: vk.log_returns(series, "bridge") for name, series in prices.items()}
        if (file := folder / "dem2gbp.csv").exists():
            found["dem2gbp"] = vk.read_returns(file, units="percent")
    return found


def survey(series, cuts, seed, models, windows=WINDOWS):
    """A row for each fit. `astray` is far from the others' median, and `wrong` also loses to it."""
    rng, jobs = np.random.default_rng(seed), []
    for name, returns in series.items():
        for window in (w for w in windows if w + HORIZON < len(returns)):
            sizes = returns.abs().to_numpy()[window:-HORIZON]
            moves = rng.choice(np.argsort(-sizes)[: 2 * cuts], cuts, replace=False)
            ends = [
                *rng.integers(len(sizes), size=cuts),
                *moves + rng.choice([1, 1, 2, 6, 40], cuts),
            ]
            for end in sorted({window + min(end, len(sizes)) for end in ends}):
                own, after = returns.iloc[end - window : end], returns.iloc[end : end + HORIZON]
                moved = own * (1 + 1e-15 * rng.integers(-4, 5, window))
                jobs += [(name, sample, after, models) for sample in (own, moved)]
    return pd.concat(vk.run_jobs(_one_window, jobs), ignore_index=True)


def _one_window(name, returns, after, models):
    rows, totals = [], np.full((len(models), HORIZON), np.nan)
    for i, model in enumerate(models):
        began, converged = time.process_time(), False
        with collected() as warnings:
            try:
                fit = (vk.fit if model in vk.MODELS else vk.sample)(returns, model)
                totals[i], converged = fit.forecast(HORIZON).cumsum(), fit.converged
            except vk.InputError:
                pass
        held = any("held to" in warning for warning in warnings)
        rows.append((model, time.process_time() - began, converged, held))
    others = np.array([np.nanmedian(np.delete(totals, i, 0), axis=0) for i in range(len(models))])
    ratios, outcome = totals / others, (after**2).cumsum().to_numpy()
    astray = np.abs(np.log(ratios)) > np.log(FAR)
    own, theirs = (np.log(forecast) + outcome / forecast for forecast in (totals, others))
    return pd.DataFrame(rows, columns=["model", "seconds", "converged", "held"]).assign(
        series=name,
        window=len(returns),
        end=str(returns.index[-1])[:10],
        refused=np.isnan(totals[:, 0]),
        lowest=ratios.min(axis=1),
        highest=ratios.max(axis=1),
        astray=astray.any(axis=1),
        wrong=((own - theirs) * astray).sum(axis=1) > 0,
    )
