"""Simulating a model from given parameters."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from volkit import limits
from volkit.errors import InputError, is_number, one_of, whole_number
from volkit.models.base import Model
from volkit.models.kernels.compiled import Array
from volkit.models.latent.grid import simulate_latent
from volkit.models.latent.spec import LATENT_MODELS
from volkit.models.plausibility import require_variances
from volkit.models.registry import get_model, model_name
from volkit.models.search.parameters import LOG_ODDS, MIN_OMEGA, RECIPROCAL, Parameter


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
    """A model and its `theta`, from values by name. The names tell which mean it has."""
    given = _by_name(params)
    plain = get_model(name, shared_nu="nu" in given)
    if plain.regimes > 1:
        return plain, theta_of(plain, given)
    mean = "ar1" if "rho" in given else "constant" if "mu" in given else "zero"
    model = get_model(name, mean=mean, has_regressor="delta" in given)
    return model, theta_of(model, given)


def theta_of(model: Model, params: Mapping[str, float] | pd.Series) -> Array:
    """A whole set of values for this very model."""
    given = _by_name(params)
    if set(given) != set(model.names):
        raise InputError(
            f"{model.name} takes {', '.join(model.names)}; got {', '.join(map(str, given))}."
        )
    values = checked_values(model, given) | model.constants
    return np.array([values[parameter.name] for parameter in model.parameters])


def _by_name(params: Mapping[str, float] | pd.Series) -> dict[str, float]:
    if not isinstance(params, Mapping | pd.Series):
        raise InputError("Parameters must be a dict or a Series of values by name.")
    if isinstance(params, pd.Series) and params.index.has_duplicates:
        raise InputError(f"{params.index[params.index.duplicated()][0]} is given twice.")
    return dict(params)


def checked_values(model: Model, params: Mapping[str, float] | pd.Series) -> dict[str, float]:
    """Values for some or all of a model's parameters, if the model allows them."""
    values = {}
    for name, value in _by_name(params).items():
        known = one_of(f"parameter of {model.name}", name, model.names)
        values[known] = float(value) if is_number(value) else np.nan
        parameter = model.space.parameters[model.names.index(known)]
        if rule := _broken_rule(model, parameter, values[known]):
            raise InputError(f"{known} must be {rule}; got {value}.")
    bounded = values
    if substitution := model.space.substitution:
        theta = np.array([values.get(p.name, np.nan) for p in model.parameters])
        pairs = zip(model.parameters, substitution.to_search(theta), strict=True)
        bounded = {p.name: value for p, value in pairs if not np.isnan(value)}
        bounded = bounded if "gamma" in bounded else values
    for restriction in model.restrictions():
        total = sum(bounded.get(key, 0.0) * weight for key, weight in restriction.weights.items())
        # A parameter that is still to be estimated can make up for it only by a negative weight.
        open_ended = any(
            w < 0 and n in model.names and n not in values for n, w in restriction.weights.items()
        )
        if total > round(restriction.limit) + 1e-9 and not open_ended:
            beyond = restriction.label.replace(" is at ", " is beyond ")
            raise InputError(f"These are not parameters of {model.name}: {beyond}.")
    return values


def _broken_rule(model: Model, parameter: Parameter, value: float) -> str:
    """The model's own limits, which are a little wider than those that a search keeps to."""
    if not np.isfinite(value):
        return "a finite number"
    if parameter.name == "lambda":
        return "" if -1 < value < 1 else "strictly between -1 and 1"
    if parameter.warp == LOG_ODDS:
        return "" if 0 < value < 1 else "strictly between 0 and 1"
    if parameter.warp == RECIPROCAL or parameter.lower == MIN_OMEGA:
        floor = 2 if parameter.warp == RECIPROCAL and model.density.power_tails else 0
        return "" if value > floor else f"above {floor}"
    if value < parameter.lower - 1e-12:
        return f"at least {parameter.lower:g}"
    return "" if value <= np.round(parameter.upper) else f"at most {round(parameter.upper)}"


def simulate(
    model: str, params: Mapping[str, float] | pd.Series, n: int, seed: int = 1, burn: int = 500
) -> pd.DataFrame:
    """Simulate `n` steps of a model, after `burn` steps that are thrown away.

    The columns are `returns`, the true `variance` and, where there is one, the true `regime`.
    """
    size = simulation_size(1, whole_number("n", n, 1) + whole_number("burn", burn, 0), "n")
    if (name := model_name(model, LATENT_MODELS)) in LATENT_MODELS:
        return simulate_latent(name, params, size[1], generator(seed))[burn:].reset_index(drop=True)
    spec, theta = model_and_theta(model, params)
    if spec.has_regressor:
        raise InputError("A model with a regressor cannot be simulated without the regressor.")
    with np.errstate(over="ignore", invalid="ignore"):
        returns, variance, regime = spec.simulate(
            theta, spec.typical_state(theta), size, generator(seed)
        )
    require_variances(variance, name)
    table = pd.DataFrame({"returns": returns[0, burn:], "variance": variance[0, burn:]})
    return table.assign(regime=regime[0, burn:].astype(int)) if spec.regimes > 1 else table
