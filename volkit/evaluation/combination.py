"""One forecast from many, with weights that only past losses decide."""

import numpy as np
import pandas as pd

from volkit.data import tags
from volkit.data.kinds import FrameLike, SeriesLike
from volkit.data.series import aligned, as_frame, has_labels
from volkit.errors import InputError, counted, one_of, warn, whole_number
from volkit.evaluation.losses import LOSSES, paired

MIN_KNOWN = 20
FAR = 20  # a forecast this many times above or below the median has failed
FAILED = "failed"  # in a combination's `attrs`: by member, the days on which it had no weight


def sound_members(forecasts: pd.DataFrame) -> pd.DataFrame:
    """The forecasts, with NaN where a member failed. `attrs` and a warning record that."""
    sound = forecasts.where(np.isfinite(forecasts))
    ratios = sound.div(sound.median(axis=1), axis=0).to_numpy()
    outvoted = (sound.count(axis=1) > 2).to_numpy()[:, None]  # of two, either may be the wrong one
    sound = sound.mask(outvoted & ((ratios > FAR) | (ratios < 1 / FAR)))
    failed = {name: int(days) for name, days in sound.isna().sum().items() if days}
    if failed:
        listed = ", ".join(f"{name} on {counted(days, 'day')}" for name, days in failed.items())
        warn(
            f"The combination does without {listed}: there was no forecast, or one over {FAR} "
            "times above or below the median."
        )
    sound.attrs = forecasts.attrs | {FAILED: failed}
    return sound


def combine(
    forecasts: FrameLike,
    proxy: SeriesLike,
    loss: str = "QLIKE",
    memory: int = 252,
    horizon: int | None = None,
    *,
    check_units: bool = True,
) -> pd.Series:
    """The forecasts' mean, each weighted by one over the rank of its recent mean loss.

    A loss counts only once its outcome was complete, `horizon` days after the forecast. Until 20
    are known the weights are equal. A model has no weight on a day on which it fails: it has no
    forecast, or one that is 20 times above or below the median. `.attrs["failed"]` counts those
    days by model.

    Args:
        forecasts: a column per model and a row for each day.
        proxy: the outcomes, summed over the horizon as by `vk.summed_ahead`.
        memory: the number of days over which the losses are averaged.
        horizon: the days that each forecast covers, if neither it nor the proxy remembers that.
        check_units: as for `vk.losses`.

    Reference: Aiolfi and Timmermann (2006), Journal of Econometrics 135, 31-53.
    """
    frame, score = as_frame(forecasts, "forecasts"), LOSSES[one_of("loss", loss, LOSSES)]
    memory = whole_number("memory", memory, MIN_KNOWN)
    outcomes = aligned(proxy, "proxy values", frame, "forecasts", has_labels(forecasts))
    known = [part.attrs[tags.HORIZON] for part in (frame, outcomes) if tags.HORIZON in part.attrs]
    if horizon is None and not known:
        raise InputError(
            "Neither the forecasts nor the proxy say how many days they cover, so a weight could "
            "rest on the future. Give horizon."
        )
    wait = (
        max(known) if horizon is None else whole_number("horizon", horizon, max(known, default=1))
    )
    if (frame <= 0).any(axis=None):
        raise InputError("Forecasts of a variance must be positive.")
    frame = sound_members(frame)
    middle = frame.median(axis=1)
    tags.inherit(middle, [frame])
    judged = (middle.notna() & outcomes.notna()).to_numpy()
    paired(middle[judged] if judged.any() else middle, outcomes, check_units)
    # A member that failed is scored as the median, so that all are ranked over the same days.
    with np.errstate(divide="ignore"):
        said = np.where(frame.notna(), frame, middle.to_numpy()[:, None])
        scores = score(outcomes.to_numpy()[:, None], said)
    scores[~np.isfinite(scores).all(axis=1)] = np.nan
    recent = pd.DataFrame(scores).rolling(memory, MIN_KNOWN).mean().shift(wait)
    present = frame.notna().to_numpy()
    weights = (1 / recent.where(present).rank(axis=1)).fillna(1.0).to_numpy() * present
    with np.errstate(invalid="ignore"):
        values = (weights * frame.fillna(0.0).to_numpy()).sum(axis=1) / weights.sum(axis=1)
    result = pd.Series(values, frame.index, name="Weighted")
    tags.inherit(result, [frame, outcomes])
    result.attrs[FAILED] = frame.attrs[FAILED]
    return result if known else tags.with_horizon(result, wait)
