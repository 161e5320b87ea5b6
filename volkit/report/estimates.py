"""Several fits side by side, as papers print them."""

from collections.abc import Mapping
from typing import Any

from scipy.special import ndtr

from volkit.models.results import Fit
from volkit.report.tables import Cell, Table
from volkit.report.text import number, stars

STARS = "Robust standard errors in parentheses; * and ** mark 5% and 1% significance against zero."


def by_family(model: str) -> tuple[str, str]:
    """A model's name as a two-line heading."""
    family, _, density = model.rpartition("-")
    return family, density


def estimate_cell(value: float, error: float, bound: bool = False, starred: bool = True) -> Cell:
    mark = "b" if bound else stars(2 * ndtr(-abs(value / error))) if starred else ""
    if 0 < max(abs(value), error) < 5e-4 and not bound:  # omega, where returns are decimals
        return Cell(f"{value:.1e}".replace("-", "−"), mark, f"({error:.1e})".replace("-", "−"))
    return Cell(number(value, 4), mark, f"({number(error, 4)})")


def estimates_table(fits: Mapping[str, Fit], symbols: Mapping[str, str]) -> Table:
    """A column per fit and a row per parameter that `symbols` names, then the fit's measures."""
    rows: list[Any] = []
    for name, symbol in symbols.items():
        # A shape or a probability of zero is no hypothesis that anyone holds.
        starred = not name.startswith(("nu", "p1", "p2"))
        cells = [
            Cell(number(fit.params[name], 4), style="faint")
            if name in fit.fixed
            else estimate_cell(
                fit.params[name], fit.robust_std_errors[name], name in fit.at_bound, starred
            )
            if name in fit.params
            else ""
            for fit in fits.values()
        ]
        if any(cells):
            rows.append([symbol, *cells])
    rows.append(["Persistence", *(number(fit.persistence, 4) for fit in fits.values())])
    for label, measure, best in (("Log-lik.", "loglik", max), ("BIC", "bic", min)):
        values = [getattr(fit, measure) for fit in fits.values()]
        rows.append(
            [label, *(Cell(number(v, 1), style="best" * bool(v == best(values))) for v in values)]
        )
    groups, names = zip(*map(by_family, fits), strict=True)
    return Table(["", *names], rows, ["", *groups] if any(groups) else ())
