"""The models by name. A new family needs one entry in `FAMILIES`."""

from functools import cache

from volkit.errors import one_of
from volkit.models.base import Model
from volkit.models.densities import DENSITIES
from volkit.models.egarch import Egarch
from volkit.models.garch import Garch, Gjr
from volkit.models.msgarch import MsGarch

FAMILIES: list[type[Model]] = [Garch, Egarch, Gjr, MsGarch]

_PARTS = {
    f"{family.family}-{name}": (family, density)
    for family in FAMILIES
    for name, density in DENSITIES.items()
}
MODELS = tuple(_PARTS)


def get_model(name: str, shared_nu: bool = False) -> Model:
    """The model of this name, in any letter case."""
    return _build(one_of("model", name, MODELS), bool(shared_nu))


@cache
def _build(name: str, shared_nu: bool) -> Model:
    family, density = _PARTS[name]
    return family(density, shared_nu)
