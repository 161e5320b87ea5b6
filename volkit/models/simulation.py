"""Simulating a model from given parameters."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from volkit import limits
from volkit.errors import InputError, whole_number
from volkit.models.base import Model
from volkit.models.compiled import Array
from volkit.models.densities import STUDENT
from volkit.models.parameters import LOG_ODDS, MIN_OMEGA, RECIPROCAL, Parameter
from volkit.models.registry import get_model


def generator(seed: int, *stream: int) -> np.random.Generator:
    """Random numbers for a seed. Each `stream` is independent of the others."""
    return np.random.default_rng([whole_number("seed", seed, 0), *stream])


def simulation_size(paths: int, steps: int, steps_name: str) -> tuple[int, int]:
    size = whole_number("paths", paths, 1), whole_number(steps_name, steps, 1)
    if size[0] * size[1] > limits.SIMULATED_VALUES:
        raise InputError(
            f"The limit is {limits.SIMULATED_VALUES:,} simulated values; got {size[0] * size[1]:,}."
        )
    return size


def model_and_theta(name: str, params: Mapping[str, float] | pd.Series) -> tuple[Model, Array]:
    """A model and its parameter array, from values by name that a user gave."""
    if not isinstance(params, Mapping | pd.Series):
        raise InputError("params must be a dict or a Series of values by name.")
    given = dict(params)
    model = get_model(name, shared_nu="nu" in given)
    if set(given) != set(model.names):
        raise InputError(
            f"{model.name} takes {', '.join(model.names)}; got {', '.join(map(str, given))}."
        )
    values = pd.to_numeric(pd.Series(given), errors="coerce").astype(float)
    for parameter in model.parameters:
        if rule := _broken_rule(model, parameter, values[parameter.name]):
            raise InputError(f"{parameter.name} must be {rule}; got {given[parameter.name]}.")
    for restriction in model.restrictions():
        total = sum(values.get(key, 0.0) * weight for key, weight in restriction.weights.items())
        if total > round(restriction.limit) + 1e-9:
            beyond = restriction.label.replace(" is at ", " is beyond ")
            raise InputError(f"These are not parameters of {model.name}: {beyond}.")
    return model, values[model.names].to_numpy(copy=True)


def theta_of(model: Model, params: Mapping[str, float] | pd.Series) -> Array:
    """Starting values for this very model, shared nu or not."""
    given, theta = model_and_theta(model.name, params)
    if given.names != model.names:
        raise InputError(f"starting_values for {model.name} must name {', '.join(model.names)}.")
    return theta


def _broken_rule(model: Model, parameter: Parameter, value: float) -> str:
    """The model's own limits, which are a little wider than those that a search keeps to."""
    if not np.isfinite(value):
        return "a finite number"
    if parameter.warp == LOG_ODDS:
        return "" if 0 < value < 1 else "strictly between 0 and 1"
    if parameter.warp == RECIPROCAL or parameter.lower == MIN_OMEGA:
        floor = 2 if parameter.warp == RECIPROCAL and model.density.code == STUDENT else 0
        return "" if value > floor else f"above {floor}"
    if value < parameter.lower - 1e-12:
        return f"at least {parameter.lower:g}"
    return "" if value <= np.round(parameter.upper) else f"at most {round(parameter.upper)}"


def simulate(
    model: str, params: Mapping[str, float] | pd.Series, n: int, seed: int = 1, burn: int = 500
) -> pd.DataFrame:
    """Simulate `n` steps of a model, after `burn` steps that are thrown away.

    The columns are `returns`, the true `variance` and, for MS-GARCH, the true `regime`.
    """
    spec, theta = model_and_theta(model, params)
    size = simulation_size(1, whole_number("n", n, 1) + whole_number("burn", burn, 0), "n")
    returns, variance, regime = spec.simulate(
        theta, spec.typical_state(theta), size, generator(seed)
    )
    table = pd.DataFrame({"returns": returns[0, burn:], "variance": variance[0, burn:]})
    return table.assign(regime=regime[0, burn:].astype(int)) if spec.regimes > 1 else table
