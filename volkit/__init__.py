"""Volatility models, rolling forecasts and forecast tests: the library under the volkit book."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Names load on first use, so that `volkit --help` need not wait for numba and pandas.
_HOMES = {
    "errors": ["InputError", "VolkitWarning"],
    "data.readers": ["read_prices", "read_returns"],
    "data.realized": ["read_realized", "realized_variance"],
    "data.quotes": ["read_quotes"],
    "data.wells": ["read_wells", "spells"],
    "models.duration": ["weibull_hazard"],
    "models.options": ["implied_series", "implied_volatility", "option_price"],
    "evaluation.regressions": ["forecast_regression"],
    "evaluation.nesting": ["likelihood_ratio"],
    "data.returns": ["log_returns"],
    "models.registry": ["MODELS"],
    "models.estimation": ["evaluate", "fit"],
    "models.results": ["Fit", "SwitchingFit"],
    "models.simulation": ["simulate"],
    "models.latent.sampling": ["sample"],
    "models.latent.posterior": ["Posterior"],
    "models.latent.spec": ["Priors"],
    "models.latent.grid": ["filter_latent"],
    "parallel": ["cluster", "run_jobs"],
    "evaluation.backtests": ["backtest"],
    "forecasting.rolling": ["Study", "rolling_forecast"],
    "evaluation.descriptive": ["dependence_tests", "describe", "normality_tests"],
    "evaluation.proxy": ["daily_proxy", "summed_ahead"],
    "evaluation.losses": ["directional_accuracy", "loss_table", "losses"],
    "evaluation.pairwise": ["diebold_mariano"],
    "evaluation.superiority": ["spa", "spa_table"],
    "evaluation.confidence_set": ["mcs"],
    "evaluation.switching": ["chp_test"],
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
__all__ = ["datasets", *_HOME_OF]


def __getattr__(name: str) -> Any:
    if name == "datasets":
        return import_module("volkit.data.datasets")
    if name not in _HOME_OF:
        raise AttributeError(f"module 'volkit' has no attribute {name!r}")
    return getattr(import_module(f"volkit.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
