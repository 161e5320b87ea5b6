"""The likelihood-ratio test, and whether it applies to a pair of fits."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from volkit.errors import InputError, warn
from volkit.models.garch.cgarch import Cgarch
from volkit.models.garch.densities import GED, NORMAL, STUDENT
from volkit.models.results import Fit


@dataclass(frozen=True)
class LikelihoodRatio:
    """`on_boundary` says that the restriction lies on a bound, so the p-value is too large.

    `pvalue` is NaN where the statistic has no chi-squared law. `notes` gives the reason, and any
    other cause for doubt. The p-value is that of `statistic / scale`.
    """

    statistic: float
    df: int
    pvalue: float
    on_boundary: bool
    notes: tuple[str, ...] = ()
    scale: float = 1.0


def likelihood_ratio(restricted: Fit, full: Fit, *, robust: bool = True) -> LikelihoodRatio:
    """Test a fit against a wider one that nests it, on the same returns.

    Parameters that were fixed, or given to `vk.evaluate`, count as restrictions. If the models are
    not nested, or the restriction leaves a parameter unidentified, a warning says so and the
    p-value is NaN.

    Under fat tails the ratio of two models with normal errors is too large, by half of the
    residuals' kurtosis less one for each restriction on the variance. It is scaled back by that
    (Satorra and Bentler 1994), unless `robust=False`.
    """
    if not (isinstance(restricted, Fit) and isinstance(full, Fit)):
        raise InputError("likelihood_ratio takes two results of vk.fit or vk.evaluate.")
    if not np.array_equal(restricted.returns, full.returns):
        raise InputError("The two fits must be to the same returns.")
    df, statistic = _estimated(full) - _estimated(restricted), 2 * (full.loglik - restricted.loglik)
    obstacle = _obstacle(restricted, full)
    # CGARCH's safeguards may keep it below the GARCH that it nests.
    guarded = isinstance(full._spec, Cgarch) and obstacle
    if df < 1 or (statistic < -0.01 and not guarded):
        raise InputError(
            "The second fit must nest the first, with more estimated parameters and no lower a "
            "likelihood."
        )
    statistic = max(statistic, 0.0)
    if obstacle:
        note = f"The likelihood ratio has no chi-squared law, so its p-value is NaN: {obstacle}."
        warn(note)
        return LikelihoodRatio(statistic, df, math.nan, False, (note,))

    notes = [
        f"The search for {fit.model} did not end at a checked maximum, so the test may be wrong."
        for fit in (restricted, full)
        if _estimated(fit) and not fit.converged
    ]
    if reason := restricted.degenerate or full.degenerate:
        notes.append(f"The chi-squared law may not hold, because {reason}.")
    for note in notes:
        warn(note)
    scale = 1.0
    if full._spec.density.code == NORMAL and full._spec.regimes == 1:
        if robust:
            on_mean = len((restricted._held.keys() - full._held.keys()) & {"mu", "rho"})
            scale = (on_mean + (df - on_mean) * (_kurtosis(restricted) - 1) / 2) / df
        elif tails := excess_tails(full):
            notes.append(
                f"The test assumes normal errors, and the residuals have a kurtosis of "
                f"{tails:.1f}, so it rejects too often."
            )
    pvalue, on_boundary = float(chdtrc(df, statistic / scale)), _on_boundary(restricted, full)
    return LikelihoodRatio(statistic, df, pvalue, on_boundary, tuple(notes), scale)


def _kurtosis(fit: Fit) -> float:
    z = fit.std_residuals.to_numpy()
    return float(((z - z.mean()) ** 4).mean() / z.var() ** 2)


def excess_tails(fit: Fit) -> float | None:
    """The kurtosis of the standardized residuals, if it is clearly above the normal's."""
    kurtosis = _kurtosis(fit)
    return kurtosis if kurtosis > 3 + 3 * math.sqrt(24 / fit.nobs) else None


def _estimated(fit: Fit) -> int:
    return len(fit._spec.parameters) - len(fit._held)


def _held_as_in(restricted: Fit, full: Fit) -> dict[str, float]:
    """What the restricted fit holds, under the names of the full one's parameters."""
    held = restricted._held
    if full._spec.density.skewed and not restricted._spec.density.skewed:
        held["lambda"] = 0.0
    shapes = [p.name for p in full._spec.parameters if p.name.startswith("nu")]
    if restricted._spec.density.code == NORMAL:
        return held | dict.fromkeys(shapes, 2.0 if full._spec.density.code == GED else math.inf)
    return held | dict.fromkeys(shapes, held["nu"]) if "nu" in held else held


def _obstacle(restricted: Fit, full: Fit) -> str:
    """Why the usual theory fails for this pair; empty if it holds."""
    small, large = restricted._spec, full._spec
    apart, instead = f"{full.model} does not nest {restricted.model}", "Compare their BIC instead"
    if small.regimes < large.regimes:
        return "with one regime the chances of switching are not identified. Use vk.chp_test"
    if isinstance(large, Cgarch) and small.family in ("GARCH", "RiskMetrics"):
        return f"with one component the other's persistence is not identified. {instead}"
    if small.likelihood is not large.likelihood:
        return f"{apart}, since their variance equations differ. {instead}"
    normal = small.density.code == NORMAL
    unskewed = small.density.code == STUDENT and large.density.skewed
    if not (normal or unskewed) and small.density != large.density:
        return f"{apart}, since their densities differ. {instead}"
    if not normal and large.regimes > 1 and large.shared_nu and not small.shared_nu:
        return f"one shared nu does not nest two. {instead}"
    if restricted._setup.start != full._setup.start:
        return "the fits start their variances differently. Give both the same initial_variance"
    held = _held_as_in(restricted, full)
    for name, value in full._held.items():
        if not math.isclose(held.get(name, math.nan), value, abs_tol=1e-12):
            return f"the second fit holds {name} at {value:g} and the first does not. {instead}"
    if held.get("delta") != 0 and not np.array_equal(
        restricted._setup.regressor, full._setup.regressor
    ):
        return f"the fits have different regressors. {instead}"
    if abs(held.get("rho", 0.0)) >= 1 and "rho" not in full._held:
        return "rho = 1 is a unit root, which needs a test such as Dickey and Fuller's"
    if isinstance(large, Cgarch):
        for reaction, memory in (("alpha", "beta"), ("phi", "psi")):
            if held.get(reaction) == 0 and not {reaction, memory} & full._held.keys():
                return f"with {reaction} at 0, {memory} is not identified. {instead}"
    unmoved = all(held.get(name) == 0 for name in ("alpha", "gamma", "delta"))
    if unmoved and "beta" not in full._held:
        return (
            "if nothing moves the variance, beta is not identified. The ARCH-LM test of "
            "vk.dependence_tests is made for that"
        )
    if small.regimes > 1 and "variance equations are the same" in restricted.degenerate:
        return "with two equal regimes the chances of switching are not identified"
    return ""


def _on_boundary(restricted: Fit, full: Fit) -> bool:
    held = _held_as_in(restricted, full)
    tested = {name: value for name, value in held.items() if name not in full._held}
    lowest = {p.name: p.lower for p in full._spec.parameters}
    on_sum = any(
        abs(sum(w * held.get(name, math.nan) for name, w in rule.weights.items()) - rule.limit)
        < 1e-5
        for rule in full._spec.restrictions()
        if tested.keys() & rule.weights.keys()
    )
    return on_sum or any(
        value <= lowest[name] or value == math.inf for name, value in tested.items()
    )
