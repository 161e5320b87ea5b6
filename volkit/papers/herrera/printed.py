"""The papers' printed estimates, as models that can be run."""

import math

import numpy as np

from volkit.errors import collected
from volkit.models.estimation import evaluate, fit
from volkit.models.registry import get_model
from volkit.models.results import Fit, SwitchingFit
from volkit.papers.herrera.design import Race
from volkit.report.scorecard import printed_values


def printed_column(race: Race, model: str) -> dict[str, float]:
    """All that the paper prints for a model in Table 2 or 3, by row."""
    found = printed_values(str(race.paper))
    return {
        row: v
        for (table, row, column), v in found.items()
        if table in ("2", "3") and column == model
    }


def printed_params(race: Race, model: str) -> dict[str, float]:
    """The paper's estimates. Table 3 prints sigma in place of omega."""
    given = printed_column(race, model)
    for i in (1, 2) if "sigma_1" in given else ():
        given[f"omega_{i}"] = given[f"sigma_{i}"] ** 2 * (
            1 - given[f"alpha_{i}"] - given[f"beta_{i}"]
        )
    return {name: given[name] for name in get_model(model, race.shared_nu).names}


def at_printed(race: Race, model: str) -> Fit:
    """The model at the paper's estimates."""
    return evaluate(race.estimation, model, printed_params(race, model))


def from_printed(race: Race, model: str) -> Fit:
    """The maximum that a search reaches from the paper's estimates."""
    with collected():
        start = printed_params(race, model)
        return fit(
            race.estimation,
            model,
            shared_nu=race.shared_nu,
            starting_values=start,
            unconstrained=True,
        )


def with_errors(found: Fit, errors: str = "hessian") -> dict[str, float]:
    """A fit in the rows of Table 2."""
    spread = zip(found.params.index, np.sqrt(np.diag(found.covariance(errors))), strict=True)
    return dict(found.params) | {f"{name} s.e.": e for name, e in spread} | {"loglik": found.loglik}


def in_printed_order(
    found: Fit, printed: dict[str, float], errors: str = "hessian"
) -> dict[str, float]:
    """A switching fit in the rows of Table 3. The more common regime meets the more common."""
    assert isinstance(found, SwitchingFit)
    covariance, values = found.covariance(errors), with_errors(found, errors)
    for i, regime in found.regimes.iterrows():
        values |= {f"{name}_{i}": regime[name] for name in ("sigma", "persistence", "probability")}
        names = [f"{name}_{i}" for name in ("omega", "alpha", "beta")]
        slopes = (
            regime["sigma"] / 2 / np.array([values[names[0]], *[1 - regime["persistence"]] * 2])
        )
        values[f"sigma_{i} s.e."] = math.sqrt(abs(slopes @ covariance.loc[names, names] @ slopes))
    if (values["probability_1"] > 0.5) != (printed["probability_1"] > 0.5):
        values = {
            name.translate(str.maketrans("12", "21")): value for name, value in values.items()
        }
    return values | {"parameters": len(found.params)}
