"""How often each test rejects a true null at 5%: python benchmarks/sizes.py [SAMPLES [TABLE]]

It prints the tables of book/manual/sizes.md. Each design takes a seed, and names its p-values.
A name with an argument in it is no default, and goes into a table of its own.
"""

from common import machine  # isort: skip

import re
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import signal, special, stats

import volkit as vk
from volkit.errors import collected

OIL = {"omega": 0.08, "alpha": 0.06, "beta": 0.925}  # near WTI's estimates
NU, RIVALS, REPS = 6.0, 5, 500
LENGTHS = (500, 2500)
BIAS, POOLED = 1.3, " (bootstrap)"
LIMIT = 10  # percent; a test that rejects more often is listed as poor


def path(n: int, seed: int, fat: bool = True) -> pd.DataFrame:
    model, shape = ("GARCH-t", {"nu": NU}) if fat else ("GARCH-N", {})
    return vk.simulate(model, OIL | {"mu": 0.0} | shape, n, seed)


def expected(variance: pd.Series, horizon: int) -> pd.Series:
    """The true forecast of the variance summed over the horizon."""
    memory = OIL["alpha"] + OIL["beta"]
    level = OIL["omega"] / (1 - memory)
    return horizon * level + (variance - level) * (1 - memory**horizon) / (1 - memory)


def contest(
    seed: int, days: int, horizon: int, realized: bool
) -> tuple[pd.Series, pd.Series, np.ndarray]:
    """The true forecast, its proxy, and for each rival errors of 15% that last about a month."""
    rng, data = np.random.default_rng([seed, 1]), path(days + horizon - 1, 2 * seed)
    truth = expected(data["variance"], horizon)[:days]
    daily = data["variance"] * rng.gamma(4, 1 / 4, len(data)) if realized else data["returns"] ** 2
    proxy = vk.summed_ahead(daily, horizon)
    noise = signal.lfilter([1], [1, -0.95], rng.standard_normal((days + 200, RIVALS)), axis=0)
    return truth, proxy, np.exp(0.15 * np.sqrt(1 - 0.95**2) * noise[200:])


def forecast_tests(
    seed: int, days: int, horizon: int, realized: bool, bias: float = 1.0
) -> dict[str, float]:
    """Equally good rivals: the true forecast, times their errors. `bias` spoils the first."""
    truth, proxy, errors = contest(seed, days, horizon, realized)
    errors[:, 0] *= bias
    losses = vk.losses(pd.DataFrame(truth.to_numpy()[:, None] * errors), proxy, check_units=False)

    unrelated = expected(path(days, 2 * seed + 1)["variance"], horizon) if bias == 1 else truth
    spa = vk.spa(losses, 0, REPS)
    line = vk.forecast_regression(bias * truth, proxy, ordinary=True, check_units=False)
    return {
        "diebold_mariano": vk.diebold_mariano(losses, 0)["pvalue"][1],
        'diebold_mariano, variance="newey-west"': vk.diebold_mariano(
            losses, 0, variance="newey-west"
        )["pvalue"][1],
        "spa, lower": spa.lower,
        "spa, consistent": spa.consistent,
        "spa, upper": spa.upper,
        "spa, reality_check": spa.reality_check,
        "spa, consistent, block=2": vk.spa(losses, 0, REPS, 2).consistent,
        "mcs, block=horizon": vk.mcs(losses, reps=REPS, block=horizon).pvalues.min(),
        "mcs, range": vk.mcs(losses, reps=REPS).pvalues.min(),
        "mcs, max": vk.mcs(losses, reps=REPS, method="max").pvalues.min(),
        "directional_accuracy": vk.directional_accuracy(unrelated, proxy).pvalue,
        "directional_accuracy, independent=True": vk.directional_accuracy(
            unrelated, proxy, independent=True
        ).pvalue,
        "forecast_regression": line.weighted_pvalue,
        "forecast_regression, ordinary=True": line.f_pvalue,
    }


def stability_tests(seed: int, days: int, horizon: int, realized: bool) -> dict[str, float]:
    truth, proxy, errors = contest(seed, days, horizon, realized)

    def scored(factors: np.ndarray) -> pd.DataFrame:
        return vk.losses(
            pd.DataFrame(truth.to_numpy()[:, None] * factors), proxy, check_units=False
        )

    # Too high a forecast has a twin that is too low, with the same expected QLIKE on that very day.
    own = errors[:, 0]
    twin = -1 / special.lambertw(-np.exp(-1 / own) / own, np.where(own > 1, -1, 0)).real
    twins, rivals = scored(np.c_[own, np.where(np.isfinite(twin), twin, 1.0)]), scored(errors)
    # Four models that share most of their error, and one that goes its own way.
    loner = contest(seed + 10**6, days, 1, False)[2][:, 0]
    family = scored(np.c_[errors[:, :1] ** 0.96 * errors[:, 1:] ** 0.28, loner])
    volatility, count = np.sqrt(truth).shift(-1), 4 if days < 1000 else 14

    def fluctuation(share: float) -> float:
        if share * days < horizon:
            return np.nan
        return vk.fluctuation_test(rivals, 0, rival=1, share=share, reps=REPS, seed=seed).pvalue

    return {
        "giacomini_white": vk.giacomini_white(twins, 0).pvalue,
        "giacomini_white, on the volatility": vk.giacomini_white(
            twins, 0, instruments=volatility
        ).pvalue,
        "fluctuation_test": fluctuation(0.3),
        "fluctuation_test, share=0.1": fluctuation(0.1),
        "period_ranks": vk.period_ranks(rivals, 2, REPS, seed, count=count).pvalue,
        "period_ranks, four of five alike": vk.period_ranks(
            family, 2, REPS, seed, count=count
        ).pvalue,
    }


def shortfall_test(
    seed: int, days: int, level: float, nu: float, excess: float
) -> dict[str, float]:
    """The VaR is true, and the true ES is `excess` times the forecast."""
    data = vk.simulate("GARCH-t", OIL | {"mu": 0.0, "nu": nu}, days, seed)
    quantile, scale = stats.t.isf(level, nu), np.sqrt(data["variance"] * (nu - 2) / nu)
    beyond = stats.t.pdf(quantile, nu) * (nu + quantile**2) / (nu - 1) / level
    risk = {"VaR": quantile * scale, "ES": beyond * scale / excess}
    name = "backtest, shortfall_test" + ("" if excess == 1 else " (power)")
    return {name: vk.backtest(data["returns"], risk, level, seed=seed)["shortfall_test"]}


def summed_risk_tests(seed: int, days: int, horizon: int) -> dict[str, float]:
    """Independent normal returns, whose sums have a known VaR."""
    returns = np.random.default_rng(seed).standard_normal(days)
    risk = {"VaR": np.full(days, stats.norm.isf(0.05) * np.sqrt(horizon))}
    found = vk.backtest(returns, risk, 0.05, horizon=horizon)
    return {f"backtest, {name}": found[name] for name in ("coverage", "independence", "joint")}


def monthly_regression(seed: int, n: int, bias: float = 1.0) -> dict[str, float]:
    """True forecasts of each month's volatility: 38 of them for n = 500, and 192 for 2,500."""
    rng, months = np.random.default_rng(seed), n // 13
    level = signal.lfilter([0.18], [1, -0.7], rng.standard_normal(months + 50))[50:]
    truth = 30 * np.exp(level)
    outcome = truth / bias * rng.gamma(16, 1 / 16, months)
    line = vk.forecast_regression(truth, outcome, ordinary=True)
    return {
        "forecast_regression": line.weighted_pvalue,
        "forecast_regression, ordinary=True": line.f_pvalue,
        "forecast_regression, lags=3": vk.forecast_regression(truth, outcome, 3).hac_pvalue,
    }


def risk_tests(seed: int, days: int, level: float) -> dict[str, float]:
    data = path(days, seed)
    quantile = stats.t.isf(level, NU) * np.sqrt((NU - 2) / NU)
    found = vk.backtest(data["returns"], {"VaR": quantile * np.sqrt(data["variance"])}, level)
    return {f"backtest, {name}": found[name] for name in ("coverage", "independence", "joint")}


def ratio_test(
    seed: int, days: int, narrow: str, wide: str, fat: bool, gamma: float = 0.0
) -> dict[str, float]:
    returns = path(days, seed, fat)["returns"]
    if gamma:
        tilted = {"mu": 0.0, "nu": NU, "gamma": gamma, "alpha": OIL["alpha"] - gamma / 2}
        returns = vk.simulate("GJR-t", OIL | tilted, days, seed)["returns"]
    fits = vk.fit(returns, narrow), vk.fit(returns, wide)
    try:
        found = {"likelihood_ratio": vk.likelihood_ratio(*fits).pvalue}
    except vk.InputError:  # nu stops at 500, so the t may fit a little worse than the normal
        return {"likelihood_ratio": 1.0}
    if wide.endswith("-N"):
        found["likelihood_ratio, robust=False"] = vk.likelihood_ratio(*fits, robust=False).pvalue
    return found


def t_ratio(seed: int, days: int, gamma: float = 0.0) -> dict[str, float]:
    """That of gamma in the summary of GJR-N."""
    tilted = {"mu": 0.0, "nu": NU, "gamma": gamma, "alpha": OIL["alpha"] - gamma / 2}
    fit = vk.fit(vk.simulate("GJR-t", OIL | tilted, days, seed)["returns"], "GJR-N")
    errors = {"summary": fit.robust_std_errors, "summary, robust=False": fit.std_errors}
    ratios = {name: fit.params["gamma"] / own["gamma"] for name, own in errors.items()}
    return {name: 2 * stats.norm.sf(abs(ratio)) for name, ratio in ratios.items()}


def autocorrelation_tests(seed: int, days: int, rho: float = 0.0) -> dict[str, float]:
    returns = vk.simulate("GARCH-t", OIL | {"mu": 0.0, "nu": NU, "rho": rho}, days, seed)["returns"]
    found = {robust: vk.dependence_tests(returns, 20, robust=robust) for robust in (True, False)}
    return {
        f"dependence_tests, {name}{', robust=False' * (not robust)}": table["pvalue"][name, 20]
        for robust, table in found.items()
        for name in ("Ljung-Box", "Breusch-Godfrey")
    }


def clustering_tests(seed: int, days: int) -> dict[str, float]:
    found = vk.dependence_tests(np.random.default_rng(seed).standard_t(NU, days), 5)["pvalue"]
    return {
        f"dependence_tests, {name}": found[name, 5] for name in ("Ljung-Box, squares", "ARCH-LM")
    }


def normality_tests(seed: int, days: int) -> dict[str, float]:
    values = np.random.default_rng(seed).standard_normal(days)
    found = {f"normality_tests, {k}": p for k, p in vk.normality_tests(values)["pvalue"].items()}
    raw = vk.normality_tests(values, standardize=False)["pvalue"]["Kolmogorov-Smirnov"]
    return found | {"normality_tests, Kolmogorov-Smirnov, standardize=False": raw}


def switching_test(seed: int, days: int, world: str) -> dict[str, float]:
    """A sample's statistic, and one of its bootstrap's. `rates` pools those into p-values."""
    returns = vk.simulate(*WORLDS[world], days, seed)["returns"]
    found = {}
    for errors, argument in ("t", ""), ("normal", ', errors="normal"'):
        test = vk.chp_test(returns, reps=1, seed=seed, errors=errors)
        for name in ("sup", "exp")[: 1 + (errors == "t")]:
            found[f"chp_test, {name}{argument}"] = getattr(test, name)
            found[f"chp_test, {name}{argument}{POOLED}"] = test.draws[name].mean()
    return found


def hazard_test(seed: int, spells: int, pads: int, effect: float = 0.0) -> dict[str, float]:
    """Pads differ in their pace, and in a covariate."""
    rng, pad = np.random.default_rng(seed), np.arange(spells) % pads
    wait = rng.weibull(0.8, spells) * np.exp(0.5 * rng.standard_normal(pads))[pad]
    x = rng.standard_normal(pads)[pad] + rng.standard_normal(spells)
    wait *= np.exp(-effect * x / 0.8)
    rows = {"stop": np.minimum(wait, 4), "event": wait < 4, "x": x, "pad": pad}
    ways = {"": {}, ", jackknife=False": {"jackknife": False}, ", cluster=None": {"cluster": None}}
    return {
        f"weibull_hazard{name}": vk.weibull_hazard(rows, ["x"], **way).summary()["pvalue"]["x"]
        for name, way in ways.items()
    }


REGIMES = {"omega_1": 0.2, "alpha_1": 0.05, "beta_1": 0.75, "omega_2": 2.0, "alpha_2": 0.1}
REGIMES |= {"beta_2": 0.7, "nu": 8.0}
EGARCH = {"mu": 0.0, "omega": 0.015, "alpha": 0.1, "beta": 0.99, "gamma": -0.055, "nu": NU}
WORLDS = {
    "normal errors": ("GARCH-N", OIL | {"mu": 0.0}),
    "t errors": ("GARCH-t", OIL | {"mu": 0.0, "nu": NU}),
    "skewed t": ("GARCH-skewt", OIL | {"mu": 0.0, "nu": NU, "lambda": -0.15}),
    "leverage, GJR": ("GJR-t", OIL | {"mu": 0.0, "nu": NU, "alpha": 0.01, "gamma": 0.1}),
    "leverage, EGARCH": ("EGARCH-t", EGARCH),
    "weeks": ("MS-GARCH-t", REGIMES | {"mu_1": 0.3, "mu_2": -0.6, "p11": 0.95, "p22": 0.9}),
    "months": ("MS-GARCH-t", REGIMES | {"mu_1": 0.1, "mu_2": -0.1, "p11": 0.99, "p22": 0.98}),
}
CASES: dict[str, tuple[Any, ...]] = {
    "1 day": (forecast_tests, 1, False),
    "1 day, RV": (forecast_tests, 1, True),
    "5 days": (forecast_tests, 5, False),
    "21 days": (forecast_tests, 21, False),
    "63 days": (forecast_tests, 63, False),
    "38 / 192 months": (monthly_regression,),
    "1% VaR": (risk_tests, 0.01),
    "5% VaR": (risk_tests, 0.05),
    "5% VaR, 10 days": (summed_risk_tests, 10),
    "GARCH-t in GJR-t": (ratio_test, "GARCH-t", "GJR-t", True),
    "GARCH-t in GARCH-skewt": (ratio_test, "GARCH-t", "GARCH-skewt", True),
    "GARCH-N in GARCH-GED, normal errors": (ratio_test, "GARCH-N", "GARCH-GED", False),
    "GARCH-N in GARCH-t, normal errors": (ratio_test, "GARCH-N", "GARCH-t", False),
    "GARCH-N in GJR-N": (ratio_test, "GARCH-N", "GJR-N", True),
    "GARCH returns": (autocorrelation_tests,),
    "independent t": (clustering_tests,),
    "independent normal": (normality_tests,),
    "γ in GJR-N": (t_ratio,),
    **{world: (switching_test, world) for world in list(WORLDS)[:5]},
    **{f"{pads} pads": (hazard_test, pads) for pads in (100, 10, 5)},
}
POWER_CASES: dict[str, tuple[Any, ...]] = {
    "1 day": (forecast_tests, 1, False, BIAS),
    "1 day, RV": (forecast_tests, 1, True, BIAS),
    "21 days": (forecast_tests, 21, False, BIAS),
    "63 days": (forecast_tests, 63, False, BIAS),
    "38 / 192 months": (monthly_regression, 1.1),
    "GARCH-N in GJR-N": (ratio_test, "GARCH-N", "GJR-N", True, 0.06),
    "γ in GJR-N": (t_ratio, 0.06),
    "GARCH returns": (autocorrelation_tests, 0.1),
    **{f"regimes of {world}": (switching_test, world) for world in list(WORLDS)[5:]},
    **{f"{pads} pads": (hazard_test, pads, 0.15) for pads in (100, 10)},
}
LONG_CASES: dict[str, tuple[Any, ...]] = {
    "1 day": (stability_tests, 1, False),
    "1 day, RV": (stability_tests, 1, True),
    "21 days": (stability_tests, 21, False),
    "63 days": (stability_tests, 63, False),
}
SHORTFALL_CASES: dict[str, tuple[Any, ...]] = {
    f"{level:.1%} ES, ν = {nu}{note}": (shortfall_test, level, nu, excess)
    for excess, note in ((1.0, ""), (1.25, ", true ES 25% larger"))
    for level, nu in ((0.025, 6), (0.025, 3), (0.05, 6))
}
TABLES = {
    "main": (CASES, LENGTHS),
    "power": (POWER_CASES, LENGTHS),
    "stability": (LONG_CASES, (500, 7000)),
    "shortfall": (SHORTFALL_CASES, LENGTHS),
}


def rates(
    samples: int, n: int, design: Callable[..., dict[str, float]], *settings: Any
) -> pd.Series:
    """NaN for a p-value that the library does not give."""
    with collected():
        pvalues = pd.DataFrame([design(seed, n, *settings) for seed in range(samples)])
    for name in [column for column in pvalues if column + POOLED in pvalues]:
        draws = pvalues.pop(name + POOLED).dropna().to_numpy()
        pvalues[name] = [(draws >= statistic).mean() for statistic in pvalues[name]]
    return (pvalues <= 0.05).sum() / pvalues.count()


def table(sizes: dict[str, dict[str, list[int | None]]], power: bool = False) -> str:
    """`sizes` holds percentages by p-value, by design and by length."""
    titles = ["Power"] if power else [f"Up to {LIMIT}%", "Poor"]
    lines = [f"| P-value | {' | '.join(titles)} |", "|---" * len(titles) + "|---|"]
    for test, cases in sizes.items():
        name, _, detail = test.partition(", ")
        detail = re.sub(r"\w+=\S+", r"`\g<0>`", detail)
        cells = [
            "<br>".join(
                f"{case}: {short} / {long}".replace("None", "none")
                for case, (short, long) in cases.items()
                if (max(short or 0, long or 0) > LIMIT and not power and "power" not in test)
                == poor
            )
            for poor in (False, True)[: len(titles)]
        ]
        lines.append(f"| {' | '.join([f'`{name}` {detail}'.strip(), *cells])} |")
    return "\n".join(lines)


def measured(samples: int, cases: dict[str, tuple[Any, ...]], lengths: tuple[int, int]) -> str:
    keys = [(case, n) for case in cases for n in lengths]
    found = vk.run_jobs(rates, [(samples, n, *cases[case]) for case, n in keys])
    sizes: dict[str, dict[str, list[int | None]]] = {}
    for (case, n), result in zip(keys, found, strict=True):
        for test, rate in result.dropna().items():
            pair = sizes.setdefault(str(test), {}).setdefault(case, [None, None])
            pair[lengths.index(n)] = round(100 * rate)
    if cases is POWER_CASES:
        return table({test: own for test, own in sizes.items() if "=" not in test}, True)
    groups = (
        {t: own for t, own in sizes.items() if ("=" in t) == asked} for asked in (False, True)
    )
    return (
        "\n\n".join(table(group) for group in groups if group) if cases is CASES else table(sizes)
    )


def main(samples: str = "1000", *names: str) -> None:
    print(f"{machine()}; {int(samples):,} samples each")
    for name in names or TABLES:
        print(f"\n{measured(int(samples), *TABLES[name])}")


if __name__ == "__main__":
    main(*sys.argv[1:])
