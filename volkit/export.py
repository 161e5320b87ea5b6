"""What volkit returns, as LaTeX tables."""

import dataclasses
from collections.abc import Hashable, Mapping

import pandas as pd

from volkit.errors import InputError
from volkit.evaluation.confidence_set import ConfidenceSet
from volkit.evaluation.fluctuation import Fluctuation
from volkit.evaluation.lasting import PeriodRanks
from volkit.forecasting.study import Study
from volkit.latex import tabular
from volkit.models.duration import HazardFit
from volkit.models.latent.posterior import Posterior
from volkit.models.results import Fit
from volkit.models.summary import Summary, cell_text, checked_digits, frame_to_latex


def to_latex(
    table: object,
    *,
    digits: int | None = None,
    robust: bool = True,
    caption: str | None = None,
    label: str | None = None,
) -> str:
    """A table in LaTeX, for a document that loads the package booktabs.

    Args:
        table: a frame, a Series, a summary, or the result of a test such as `vk.mcs`. Fits and
            posteriors, in a list or a dict, stand side by side with standard errors (or posterior
            standard deviations) beneath. A dict of backtests or other tests gives a row each.
        digits: the decimals. By default four, with powers of ten for what those would hide.
        robust: show a fit's sandwich standard errors, and not the Hessian's.
        caption, label: with either, the table floats. The caption is plain text, and is escaped.
    """
    digits = checked_digits(digits)
    if isinstance(table, Summary):
        return table.to_latex(caption=caption, label=label)
    if isinstance(table, Fit | Posterior):
        table = [table]
    if isinstance(table, list | tuple | Mapping) and len(table):
        values = list(table.values() if isinstance(table, Mapping) else table)
        if all(isinstance(value, Fit | Posterior) for value in values):
            names = list(table) if isinstance(table, Mapping) else [fit.model for fit in values]
            return _side_by_side(names, values, digits, robust, caption, label)
    return frame_to_latex(_frame(table), digits, caption, label)


def _frame(table: object) -> pd.DataFrame:
    if isinstance(table, pd.DataFrame):
        return table
    if isinstance(table, HazardFit):
        return table.summary()
    if isinstance(table, PeriodRanks):
        return table.ranks
    if isinstance(table, ConfidenceSet):
        included = table.pvalues.index.isin(table.included)
        return table.pvalues.to_frame("p-value").assign(included=included)
    if isinstance(table, Mapping) and table:
        rows = {name: _series(result) for name, result in table.items()}
        return pd.DataFrame(list(rows.values()), pd.Index(list(rows)))
    series = _series(table)
    return series.to_frame("" if series.name is None else series.name)


def _series(result: object) -> pd.Series:
    if isinstance(result, pd.Series):
        return result
    if isinstance(result, ConfidenceSet):
        return result.pvalues
    if isinstance(result, Study):
        raise InputError("A study is no table. Give its vk.loss_table, or a part of study.fits.")
    entries: dict[str, object] = {}
    for name, value in vars(result).items() if dataclasses.is_dataclass(result) else ():
        if isinstance(value, pd.Series) and not isinstance(result, Fluctuation):
            entries |= {f"{name}: {key}": entry for key, entry in value.items()}
        elif pd.api.types.is_number(value):
            entries[name] = value
    if len(entries) < 2:
        raise InputError(
            "table must be a frame, a Series, a test's result, one or more fits, or a dict of "
            f"results; got {type(result).__name__}."
        )
    return pd.Series(entries, dtype=object)


def _side_by_side(
    titles: list[Hashable],
    fits: list[Fit | Posterior],
    digits: int | None,
    robust: bool,
    caption: str | None,
    label: str | None,
) -> str:
    def spread(fit: Fit | Posterior) -> pd.Series:
        if isinstance(fit, Posterior):
            return fit.draws.std()
        return fit.robust_std_errors if robust else fit.std_errors

    estimates, spreads = [], [spread(fit) for fit in fits]
    for name in dict.fromkeys(name for fit in fits for name in fit.params.index):
        estimates.append([name, *(cell_text(fit.params.get(name), digits) for fit in fits)])
        errors = [cell_text(errors.get(name), digits) for errors in spreads]
        estimates.append(["", *(f"({error})" * (error != "-") for error in errors)])
    measures = [
        [title, *(cell_text(getattr(fit, name, None), places) for fit in fits)]
        for title, name, places in [
            ("Persistence", "persistence", digits),
            ("Log-likelihood", "loglik", 2),
            ("AIC", "aic", 2),
            ("BIC", "bic", 2),
        ]
        if any(hasattr(fit, name) for fit in fits)
    ]
    measures.append(["Observations", *(f"{len(fit.returns):,}" for fit in fits)])
    kinds = {
        Fit: "robust standard errors" if robust else "standard errors",
        Posterior: "posterior standard deviations",
    }
    shown = [text for kind, text in kinds.items() if any(isinstance(fit, kind) for fit in fits)]
    notes = [f"In parentheses: {' or '.join(shown)}."]
    if len(shown) > 1:
        notes.append("A name, such as beta, need not mean the same in a latent model.")
    for title, fit in zip(titles, fits, strict=True):
        notes += [f"{title}: {note}" for note in getattr(fit, "notes", ())]
    header = ["", *map(str, titles)]
    return tabular(header, estimates, measures, notes=notes, caption=caption, label=label)
