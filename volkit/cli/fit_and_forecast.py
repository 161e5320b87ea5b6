"""The work and the output of `volkit fit` and `volkit forecast`."""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from volkit.cli.price_file import announced, read, save
from volkit.data.series import day
from volkit.data.spacing import periods_per_year, recent_step
from volkit.models.estimation import fit
from volkit.models.results import Fit, SwitchingFit
from volkit.models.search.abreast import one_off
from volkit.models.summary import Summary

FORMAT = 1


@one_off()
def run(options: dict[str, Any]) -> None:
    with announced() as warnings:
        returns, name = read(options)
        result = fit(
            returns, options["model"], shared_nu=options["shared_nu"], seed=options["seed"]
        )
        steps = None
        if "horizon" in options:
            steps = result.forecast(options["horizon"], options["method"])
        per_year = periods_per_year(returns.index)
        if options["plot"]:
            _save_plot(options["plot"], name, result, steps, per_year)
        if options["as_json"]:
            document = _as_json(result, steps, per_year, warnings)
        else:
            table = result.summary() if steps is None else _forecast_table(result, steps, per_year)
    print(json.dumps(document, indent=2, allow_nan=False) if options["as_json"] else table)


def _forecast_table(result: Fit, steps: pd.Series, per_year: float) -> Summary:
    horizon, totals = len(steps), steps.cumsum()
    shown = sorted(
        {step for step in (1, 2, 3, 5, 10, 21, 63, 126, 252) if step < horizon} | {horizon}
    )
    rows = [
        [
            str(step),
            f"{steps[step]:.4f}",
            f"{math.sqrt(totals[step]):.2f}",
            f"{math.sqrt(per_year * totals[step] / step):.1f}",
        ]
        for step in shown
    ]
    last = result.returns.index[-1]
    after = f"after {day(last)}" if isinstance(last, pd.Timestamp) else "after the last return"
    facts = [
        f"From {result.nobs:,} returns, at {per_year:g} steps a year",
        f"Volatility over the next {horizon} steps: {rows[-1][2]}%, or {rows[-1][3]}% a year",
    ]
    header = ["step", "variance of the step", "volatility to the step, %", "% a year"]
    return Summary(f"{result.model} forecast {after}", facts, header, rows, result.notes)


def _as_json(
    result: Fit, steps: pd.Series | None, per_year: float, warnings: list[str]
) -> dict[str, Any]:
    def numbers(series: pd.Series) -> dict[str, float | None]:
        return {
            str(name): value if math.isfinite(value) else None for name, value in series.items()
        }

    dated = isinstance(result.returns.index, pd.DatetimeIndex)
    document = {
        "format": FORMAT,
        "model": result.model,
        "nobs": result.nobs,
        "start": day(result.returns.index[0]) if dated else None,
        "end": day(result.returns.index[-1]) if dated else None,
        "loglik": result.loglik,
        "converged": result.converged,
        "persistence": result.persistence,
        "params": numbers(result.params),
        "std_errors": numbers(result.std_errors),
        "robust_std_errors": numbers(result.robust_std_errors),
        "at_bound": result.at_bound,
        "notes": result.notes,
        "warnings": warnings,
    }
    if isinstance(result, SwitchingFit):
        document["regime_probabilities"] = numbers(result.filtered_probabilities.iloc[-1])
    if steps is not None:
        document["forecast"] = {
            "horizon": len(steps),
            "variance": steps.tolist(),
            "total_variance": steps.sum(),
            "volatility": math.sqrt(steps.sum()),
            "annual_volatility": math.sqrt(per_year * steps.mean()),
            "periods_per_year": per_year,
        }
    return document


def _save_plot(
    path: Path, name: str, result: Fit, steps: pd.Series | None, per_year: float
) -> None:
    from volkit.report import figures

    figure, (axis,) = figures.panels(height=3.6)
    volatility, line = np.sqrt(per_year * result.variance), figures.line_of(result.model)
    if steps is None:
        size = math.sqrt(per_year) * result.returns.abs()
        axis.plot(size, color=figures.PALE, linewidth=0.5, label="size of the return")
        axis.plot(volatility, color=line["color"], label=result.model)
        axis.set_ylim(0, 1.5 * volatility.max())
    else:
        recent = volatility.iloc[-max(6 * len(steps), 120) :]
        past, future = _time_axis(recent.index, len(steps), per_year)
        axis.plot(past, recent.to_numpy(), color=figures.GREY, label="estimated")
        ahead, marker = np.sqrt(per_year * steps.to_numpy()), "o" if len(steps) < 5 else ""
        axis.plot(future, ahead, color=line["color"], lw=2, marker=marker, label="forecast")
        if future.dtype.kind != "M":
            axis.set_xlabel("steps from the last return")
    axis.set(title=f"{name}: {result.model}", ylabel="volatility, % a year")
    axis.legend()
    save(figure, path, result.returns.index)


def _time_axis(index: pd.Index, steps: int, per_year: float) -> tuple[np.ndarray, np.ndarray]:
    """The rows' dates and those that would follow. Counts of steps, if there are no such dates."""
    ahead = np.arange(1, steps + 1)
    if not isinstance(index, pd.DatetimeIndex) or steps > 5000 * per_year:  # plots end in 9999
        return np.arange(1 - len(index), 1), ahead
    past = index.tz_localize(None).to_numpy().astype("datetime64[ms]")
    if per_year == 252:
        return past, np.busday_offset(past[-1].astype("datetime64[D]"), ahead, roll="backward")
    days = recent_step(index) if per_year > 365 else 365.25 / per_year
    return past, past[-1] + (ahead * days * 86_400e3).astype("timedelta64[ms]")
