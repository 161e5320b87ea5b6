"""Dates with a mistyped year or month, which sorting would move among other prices."""

from collections.abc import Callable

import numpy as np

from volkit.errors import InputError

_FEW = 5  # rows at either end of the file


def refuse_strays(stamps: np.ndarray, place: Callable[[int], str]) -> None:
    """`stamps` are in the file's order.

    A stray leaps by whole years or months, while the day runs on as if nothing had happened.
    """
    days = stamps.astype("datetime64[D]")
    steps = np.diff(days).astype(int)
    moves = steps[steps != 0]
    if len(moves) < _FEW:
        return
    direction, spacing = np.sign(np.median(moves)), np.median(np.abs(moves))
    if spacing > 100 or np.count_nonzero(np.sign(moves) != direction) > 1 + len(moves) / 5:
        return  # yearly rows, or rows in no order
    unit = 1 if spacing < 5 else 12
    leaps = np.flatnonzero(np.abs(steps) > 20 * unit)
    months = unit * np.round(steps[leaps] / (30.437 * unit)).astype(int)
    month = days[leaps + 1].astype("datetime64[M]")
    mended = (month - months).astype("datetime64[D]") + (days[leaps + 1] - month)
    remainder = direction * (mended - days[leaps]).astype(int)
    slips = (remainder >= 0) & (remainder <= max(6, 1.5 * spacing))

    # Rows that leap away and back are astray. So are a few that leap years at either end.
    back = slips[:-1] & slips[1:] & (months[:-1] == -months[1:])
    years = leaps[slips & (months % 12 == 0)]
    strays = [(leap + 1, leap) for leap in leaps[:-1][back][:1]]
    strays += [(leap, leap + 1) for leap in years[years < _FEW]]
    strays += [(leap + 1, leap) for leap in years[years >= len(steps) - _FEW]]
    if strays:
        stray, neighbour = strays[0]
        raise InputError(
            f"{place(int(stray))}: {days[stray]} stands next to {days[neighbour]}, so its year or "
            "month seems mistyped. Correct the date, or delete the row."
        )
