"""The models by name. A new family needs one entry in `FAMILIES`."""

from collections.abc import Iterable
from functools import cache

from volkit.errors import InputError, one_of
from volkit.models.base import MEANS, Model
from volkit.models.garch.cgarch import Cgarch
from volkit.models.garch.densities import DENSITIES
from volkit.models.garch.egarch import Egarch
from volkit.models.garch.garch import Garch, Gjr
from volkit.models.garch.msgarch import MsGarch
from volkit.models.garch.riskmetrics import RiskMetrics

FAMILIES: list[type[Model]] = [Garch, Egarch, Gjr, MsGarch, RiskMetrics, Cgarch]

_PARTS = {
    f"{family.family}-{name}": (family, density)
    for family in FAMILIES
    for name, density in DENSITIES.items()
}
# Programs rely on the places of the first five families under the symmetric densities.
_LEADING = [f"{family.family}-{name}" for family in FAMILIES[:5] for name in ("N", "t", "GED")]
_UNOFFERED = [name for name, (family, law) in _PARTS.items() if family.regimes > 1 and law.skewed]
MODELS = tuple(name for name in dict.fromkeys([*_LEADING, *_PARTS]) if name not in _UNOFFERED)
TWELVE = MODELS[:12]  # those of Herrera, Hu and Pastor (2015)


def model_name(name: object, others: Iterable[str] = ()) -> str:
    """The name among `MODELS` and `others`, given in any letter case."""
    for unoffered in _UNOFFERED:
        if str(name).strip().casefold() == unoffered.casefold():
            raise InputError(
                f"There is no {unoffered}: the skewed t is for models with one regime, such as "
                "GJR-skewt. With two regimes, choose -N, -t or -GED."
            )
    family = str(name).strip().upper().split("-")[0]
    if family in ("FIGARCH", "APARCH", "HARCH"):
        raise InputError(
            f"{family} is a model of arch. vk.rolling_forecast takes "
            f"arch_model(None, vol={family.lower()!r})."
        )
    if family == "HAR":
        raise InputError("HAR forecasts from realized variance. Use vk.har_forecasts.")
    return one_of("model", name, [*MODELS, *others])


def get_model(
    name: str,
    shared_nu: bool = False,
    mean: str = "constant",
    has_regressor: bool = False,
    unconstrained: bool = False,
) -> Model:
    """The model of this name, in any letter case."""
    name, mean = model_name(name), one_of("mean", mean, MEANS)
    return _build(name, bool(shared_nu), mean, has_regressor, bool(unconstrained))


@cache
def _build(name: str, shared_nu: bool, mean: str, has_regressor: bool, free: bool) -> Model:
    family, density = _PARTS[name]
    if family.regimes > 1 and (mean != "constant" or has_regressor):
        raise InputError(f"{name} has a constant mean in each regime, and takes no regressor.")
    return family(density, shared_nu, mean, has_regressor, free)
