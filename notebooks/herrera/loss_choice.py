# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Which losses to trust
#
# A trading firm picks its volatility model by the mean absolute error, which seems a sensible score
# and is not upset by a few wild days. It then sets its limits by the winner's forecasts, and
# breaches them far more often than it planned. Nothing was wrong with its data or its code. The
# score itself had chosen a model that understates the risk.
#
# Six losses can name different winners. Some of that is taste, but some is error: against a noisy
# proxy, a loss may prefer a wrong forecast to the true variance. Which losses are safe? This
# chapter follows section 5.4 of {cite:t}`herrera2015`, which rests on {cite:t}`patton2011`.
#
# **Goals.** You can derive the forecast that a loss rewards. You can explain why MSE2 and QLIKE
# rank forecasts rightly with a noisy proxy, what they need for it, and how to choose between them.

# %% jupyter={"source_hidden": true} tags=["parameters", "remove-cell"]
# Any parameter of `volkit build -p` can be set here, or by papermill.
preset = None
prices = None
kind = None
name = None
column = None
date_column = None
date_order = None
decimal = None
sheet = None
encoding = None
duplicates = None
units = None
nonpositive = None
last_price = None
start = None
end = None
split = None
forecast_days = None
window = None
horizons = None
models = None
shared_nu = None
benchmarks = None
stability_loss = None
proxy = None
proxy_column = None
proxy_units = None
session = None
timezone = None
implied = None
wells = None
wells_date = None
wells_pad = None
wells_field = None
wells_depth = None
wells_leases = None
rigs = None
tundra = None
draws = None
reps = None
block = None
chp_reps = None
seed = None
data_dir = None
select = None
date_origin = None
proxy_date = None
proxy_date_order = None
proxy_date_origin = None
proxy_decimal = None
proxy_sheet = None
proxy_encoding = None
proxy_select = None
proxy_duplicates = None
implied_date = None
implied_date_order = None
implied_date_origin = None
implied_decimal = None
implied_sheet = None
implied_encoding = None
implied_select = None
implied_column = None
implied_duplicates = None
implied_columns = None
wells_date_order = None
wells_date_origin = None
wells_decimal = None
wells_sheet = None
wells_encoding = None
wells_select = None
rigs_date = None
rigs_date_order = None
rigs_date_origin = None
rigs_decimal = None
rigs_sheet = None
rigs_encoding = None
rigs_select = None
rigs_column = None
rigs_duplicates = None
tundra_date = None
tundra_date_order = None
tundra_date_origin = None
tundra_decimal = None
tundra_sheet = None
tundra_encoding = None
tundra_select = None
tundra_column = None
tundra_duplicates = None

# %%
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.herrera import figures, tables
from volkit.papers.herrera.design import Race
from volkit.report import Page, Table, days, listed

page = Page(globals())
race = Race(page.settings)
study, realized, horizon_days = race.study, race.proxy.daily, race.horizons
model, random_seed = race.benchmarks[0], race.seed

# %% tags=["remove-input"]
tables.data_box(
    page, race, forecasts=True, extra="The proxies built from M returns are **simulated**."
)

# %% [markdown]
# `study` holds the forecasts of [the race](forecasts.ipynb), at the horizons in the list
# `horizon_days`, and `realized` is the daily proxy that scores them. Both are in squared percent.
# `model` is the name of one of the models, which will serve as an example, and `random_seed` fixes
# the simulation.
#
# ## How the truth can lose
#
# Let the true variance be 4 on every day. The proxy is unbiased but skewed, as squared returns are:
# it shows 1 on three days out of four, and 13 on the fourth. Its mean is $(1 + 1 + 1 + 13)/4 = 4$,
# as it should be.
#
# An honest forecaster says 4. She misses by 3 on each of the three quiet days, and by 9 on the
# fourth. A rival says 1, a quarter of the truth. He is exactly right three times, and misses once
# by 12. Here are their mean losses.
#
# | Forecast | MAD2 | MSE2 | QLIKE |
# |---|---|---|---|
# | 4, the truth | 4.5 | **27** | **2.39** |
# | 1 | **3.0** | 36 | 4.00 |
#
# The absolute error, MAD2, prefers the rival. This is no accident of a small sample. With a million
# such days it would prefer him still, and a Diebold–Mariano test would call his lead highly
# significant. More data only makes us surer of the wrong answer.
#
# ## What each loss rewards
#
# There is a simple way to examine any loss. Suppose that you know the true variance $h$, and that
# you will be scored against a proxy $\hat\sigma^2$ whose mean is $h$. Which forecast $\hat h$ gives
# you the lowest expected loss? If it is not $h$, the loss pays you to lie.
#
# **MSE2.** Split the error into the proxy's noise, $\hat\sigma^2 - h$, and the forecast's own
# error, $h - \hat h$. Square the sum and take the expectation. The cross term drops out, since the
# noise has mean zero, and leaves
#
# $$
# \mathrm{E}(\hat\sigma^2 - \hat h)^2 = \operatorname{Var}(\hat\sigma^2) + (h - \hat h)^2 .
# $$
#
# No forecast can change the first term. The second is zero at $\hat h = h$, so MSE2 rewards the
# truth. Keep the general lesson: a squared error is smallest at the mean of its target.
#
# **QLIKE.** In $\log \hat h + \hat\sigma^2 / \hat h$ only the proxy is random, and it is merely
# divided by a known number. So we can put its mean in its place, and the expected loss is
# $\log \hat h + h / \hat h$. Its slope is
#
# $$
# \frac{1}{\hat h} - \frac{h}{\hat h^2} = \frac{\hat h - h}{\hat h^2} ,
# $$
#
# which is negative below $h$ and positive above it. QLIKE too rewards the truth.
#
# **MSE1.** This is a squared error whose target is $\hat\sigma$, the root of the proxy. So it wants
# $\sqrt{\hat h}$ to be the mean of $\hat\sigma$. But the square of a mean is the mean of the square
# less the variance:
#
# $$
# \hat h = (\mathrm{E}\,\hat\sigma)^2 = h - \operatorname{Var}(\hat\sigma) .
# $$
#
# The best report is too low, and the noisier the proxy, the lower it is. In our example the mean
# root is $(3 + \sqrt{13})/4 = 1.65$, so MSE1 rewards 2.7 when the truth is 4.
#
# **R2LOG.** This is a squared error whose target is $\log \hat\sigma^2$, so it wants $\log \hat h$
# to be the mean of that log. A logarithm pulls in large values more than small ones, so the mean of
# a log lies below the log of the mean. That is Jensen's inequality, which [biased EGARCH's
# forecast](models.ipynb). There the exponential curved upwards, and raised the mean. The logarithm
# and the square root curve downwards, and lower it. In the example R2LOG rewards $13^{1/4} = 1.9$.
#
# **MAD1 and MAD2.** Raise your forecast a little. The absolute error falls by that much on each day
# when the proxy is above you, and rises by as much on each day when it is below. So you gain until
# half of the days lie on each side, at the median. Taking roots does not change which day is in the
# middle, so both MADs reward the median of the proxy. In the example that is 1.
#
# | Loss | Best report |
# |---|---|
# | MSE2, QLIKE | the mean of the proxy, which is $h$ |
# | MSE1 | $(\mathrm{E}\,\hat\sigma)^2$ |
# | R2LOG | $\exp(\mathrm{E} \log \hat\sigma^2)$ |
# | MAD1, MAD2 | the median of the proxy |
#
# Only the first line is the truth. The next two lie below it, and so does the median of a proxy
# that is skewed to the right.
#
# ## Ranking two imperfect forecasts
#
# In a real race nobody knows the truth, and all the forecasts are wrong. We need more than a loss
# that rewards perfection. {cite:t}`patton2011` speaks of a *robust loss* if it ranks any two
# forecasts, on average, as it would if we could score them against the true variance. The word has
# nothing to do with robust standard errors.
#
# Take two forecasts, $a$ and $b$, and subtract their losses. Under MSE2 the square of the proxy
# cancels, and the difference is
#
# $$
# a^2 - b^2 - 2\,(a - b)\,\hat\sigma^2 .
# $$
#
# Under QLIKE it is
#
# $$
# \log\frac{a}{b} + \Big(\frac{1}{a} - \frac{1}{b}\Big)\,\hat\sigma^2 .
# $$
#
# Both are straight lines in the proxy, and $a$ and $b$ were fixed the evening before. So taking the
# expectation simply replaces $\hat\sigma^2$ by its mean $h$. The expected gap between the two
# forecasts is exactly what it would be against the truth. Noise makes the gap harder to measure,
# but does not move it. With a root, a log or an absolute value around the proxy, this step fails.
# Of our six losses, only MSE2 and QLIKE are robust.
#
# The argument used one fact about the proxy: that its mean is $h$. Robust losses forgive noise, but
# not bias. If a realized variance misses the night and averages 80% of the truth, they reward
# forecasts that are 80% of the truth.
#
# ## How large is the distortion?
#
# That depends on the noise. Let the true variance be 1, and build a
# [realized variance](realized.ipynb) from $M$ normal returns. It is the mean of $M$ squared
# standard normals, which is a $\chi^2_M$ variable divided by $M$. We try three cases. $M = 1$ is a
# squared daily return. $M = 5$ is like a week of them, and $M = 78$ like six and a half hours of
# five-minute returns.

# %%
rng = np.random.default_rng(random_seed)
noisy = {m: rng.chisquare(m, 20_000) / m for m in [1, 5, 78]}

figure, axis = plt.subplots()
edges = np.linspace(0, 3, 61)
for m, values in noisy.items():
    counts, _ = np.histogram(values, edges)
    label = f"M = {m}, median {np.median(values):.2f}"
    axis.stairs(100 * counts / len(values), edges, linewidth=1.5, label=label)
axis.axvline(1, color="grey", linestyle="--")
axis.set(xlabel="proxy ÷ true variance", ylabel="% of days")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Three unbiased proxies, in simulated data. The dashed line is the true variance.",
    alt="""Three histograms. That of one squared return piles up near zero and has a long right
    tail. That of 78 returns is a narrow bell around 1.""",
)
page.say(
    f"""All three have a mean of 1, but look at where a typical day lies. One squared return falls
    short of the truth on {(noisy[1] < 1).mean():.0%} of days, and makes up for it in a tail that
    runs far off the right of the figure. A loss that aims at the typical day will aim low. With 78
    returns the distribution is narrow and nearly symmetric, so its mean and median almost agree."""
)

# %% [markdown]
# Now let 71 forecasters compete. Each reports the same number every day, from 0.1 to 1.5 times the
# truth. We score them all by each loss, against each proxy, and see who wins.

# %%
loss_names = ["MSE1", "MSE2", "QLIKE", "R2LOG", "MAD1", "MAD2"]
scales = np.arange(10, 151, 2) / 100
candidates = pd.DataFrame(np.tile(scales, (20_000, 1)), columns=scales)


def mean_losses(forecasts: pd.DataFrame, proxy: pd.Series) -> pd.DataFrame:
    # These forecasts are far off on purpose, which volkit would take for a mistake of units.
    each = {loss: vk.losses(forecasts, proxy, loss, check_units=False) for loss in loss_names}
    return pd.DataFrame({loss: daily.mean() for loss, daily in each.items()})


curves = {m: mean_losses(candidates, pd.Series(values)) for m, values in noisy.items()}

# The winners are those that we derived, to within a step of the grid.
one = noisy[1]
derived = {
    "MSE1": np.sqrt(one).mean() ** 2,
    "MSE2": one.mean(),
    "QLIKE": one.mean(),
    "R2LOG": np.exp(np.log(one).mean()),
    "MAD1": np.median(one),
    "MAD2": np.median(one),
}
assert np.allclose(curves[1].idxmin(), pd.Series(derived), atol=0.02)

# %% tags=["remove-input"]
page.figure(
    figures.loss_curves({"One squared return": curves[1], "78 intraday returns": curves[78]}),
    "Mean loss against the size of the forecast, in simulated data. Dots mark the minima.",
    alt="Six loss curves for two proxies. With one squared return, four have minima well below 1.",
)
page.say(
    """Each curve is one loss, shifted and stretched so that all six fit one scale. Only the place
    of its lowest point matters, and a loss that can be trusted has it on the vertical line. With
    one squared return, four losses have it well to the left; the two MADs share a dot. With 78
    returns, all six gather at the truth."""
)
favourite = pd.DataFrame({f"M = {m}": found.idxmin() for m, found in curves.items()})
page.table(
    Table.of(favourite, 2),
    "The forecast with the lowest mean loss, as a multiple of the truth. Simulated data.",
)
page.say(
    f"""The table gives the places of the dots. Against one squared return, R2LOG rewards a forecast
    of {favourite["M = 1"]["R2LOG"]:.2f} times the truth, and the MADs
    {favourite["M = 1"]["MAD2"]:.2f} times. The firm of our opening would have chosen a model with
    less than half of the true variance. Five returns already remove much of the distortion, and
    with 78 no loss is off by more than {(favourite["M = 78"] - 1).abs().max():.0%}. So there are
    two defences: a robust loss, or a precise proxy."""
)

# %% [markdown]
# ## In the race
#
# Real returns have fatter tails than these, and real variances move. Does the distortion show in
# our own race? We no longer know the truth, but the same experiment works. Multiply one model's
# forecasts by a constant, and see which constant each loss likes best.

# %%
multiples = np.arange(10, 401, 2) / 100
preferred = {}
for horizon in horizon_days:
    forecast = study.forecasts[horizon][model]
    rescaled = pd.DataFrame(np.outer(forecast, multiples), forecast.index, multiples)
    target = vk.summed_ahead(realized, horizon)
    with warnings.catch_warnings():  # the table's note speaks of the days that R2LOG leaves out
        warnings.simplefilter("ignore", vk.VolkitWarning)
        preferred[horizon] = mean_losses(rescaled, target).idxmin()

# %% tags=["remove-input"]
liked = pd.DataFrame(preferred)
page.table(
    Table.of(liked.rename(columns=days), 2),
    f"The multiple of {model}'s forecast with the lowest mean loss against {race.proxy.label}.",
    note="The multiples run from 0.1 to 4. R2LOG leaves out any day with a proxy of zero.",
)
near, far = horizon_days[0], horizon_days[-1]
others = liked.drop(["MSE2", "QLIKE"]).mean() / liked.loc["QLIKE"]
lowest = study.forecasts[near].mean().idxmin()
winners = race.loss_table(near)[loss_names].idxmin()
won = winners.index[winners == lowest]
level = realized.mean() / (race.returns[realized.index] ** 2).mean()
page.say(
    f"""Begin with the row for QLIKE, where 1 would mean that the level of the forecasts suits
    the proxy. The distortion is the distance from there to the four losses that are
    not robust. At {days(near)}, QLIKE would scale the forecasts by {liked[near]["QLIKE"]:.2f}, MAD2
    by {liked[near]["MAD2"]:.2f} and R2LOG by {liked[near]["R2LOG"]:.2f}. """
    + (
        """So those losses ask for far smaller forecasts, just as in the simulation.
        """
        if others[near] < 0.7
        else "That is a much smaller distortion than one squared return caused in the simulation. "
    )
    + (
        f"At {days(far)} the gap is narrower, since a sum over many days is a less noisy proxy."
        if others[far] > others[near] + 0.1
        else f"""The gap does not close at {days(far)}. A long sum has less noise of measurement,
        but the variance of a whole period is itself uncertain when the forecast is made, and is
        skewed too."""
        if far >= 5 * near and others[far] < 0.9
        else ""
    ),
    f"""A loss that wants smaller forecasts will favour whichever model happens to give them. At
    {days(near)} the model with the smallest forecasts is {lowest}. """
    + (
        "Here that is not enough to win under any loss."
        if won.empty
        else f"""It wins under {listed(won)}, and under neither robust loss. Such a win says little
        about its accuracy."""
        if not {"MSE2", "QLIKE"} & set(won)
        else f"""It wins under {"all six losses" if len(won) == 6 else listed(won)}. Since a robust
        loss agrees, its lead is not just a product of the noise."""
    ),
    f"""Bias is another matter. This proxy averages {level:.2f} times the squared return, so even
    the robust losses ask for forecasts that are {"lower" if level < 1 else "higher"} than the
    returns' own variance."""
    * bool(abs(level - 1) > 0.05),
)

# %% [markdown]
# ## Choosing between the two robust losses
#
# MSE2 and QLIKE both reward the truth, yet they can rank two imperfect models differently. One
# model may be better in calm markets and the other in turbulent ones, and the two losses weigh
# those days differently.
#
# Multiply a day's forecast and its proxy by ten. The squared error grows a hundredfold. QLIKE grows
# by $\log 10$ for every model alike, so the gaps between the models stay as they were. To see what
# this means in our sample, we set the model against a copy of itself that is 20% higher. The size
# of their loss difference is what is at stake on each day. We sort the days from the lowest
# forecast to the highest, and add up the stakes.

# %%
forecast = study.forecasts[horizon_days[0]][model]
pair = pd.DataFrame({"own": forecast, "higher": 1.2 * forecast})
target = vk.summed_ahead(realized, horizon_days[0])
calm_first = forecast.sort_values().index
share_of_days = 100 * np.arange(1, len(forecast) + 1) / len(forecast)

stakes = {}
figure, axis = plt.subplots()
for loss, dashes in [("QLIKE", "-"), ("MSE2", "--")]:
    daily = vk.losses(pair, target, loss)
    stake = (daily["own"] - daily["higher"]).abs()[calm_first]
    stakes[loss] = 100 * stake.cumsum() / stake.sum()
    axis.plot(share_of_days, stakes[loss], dashes, label=loss)
axis.plot([0, 100], [0, 100], ":", color="grey", label="equal weights")
axis.set(xlabel="% of days, calmest first", ylabel="% of all that is at stake")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"Which days decide a comparison, for {model} at {days(near)}.",
    alt="""Two rising curves and a diagonal. The more a curve sags below the diagonal, the more its
    loss depends on the turbulent days.""",
)
top_fifth = {loss: 100 - found.iloc[int(0.8 * len(found)) - 1] for loss, found in stakes.items()}
page.say(
    f"""A loss that gave every day the same say would follow the diagonal. The fifth of the days
    with the highest forecasts carries {top_fifth["MSE2"]:.0f}% of what is at stake under MSE2, and
    {top_fifth["QLIKE"]:.0f}% under QLIKE. """
    + (
        """A verdict by MSE2 is thus largely a verdict on the turbulent days. In effect it rests on
        a smaller sample, and a test finds it harder to tell two models apart."""
        if top_fifth["MSE2"] > max(40, top_fifth["QLIKE"])
        else """The contrast is mild on these days. It grows with the range of the forecasts, and is
        stark in a sample that includes a crisis."""
    )
)

# %% [markdown]
# If your costs really do grow with the square of the error in the variance, MSE2 is the right loss
# for you. Otherwise QLIKE makes better use of the sample. Whichever you take, choose it before you
# see the results. With six losses to pick from, many a model can be made a winner.
#
# ## Beside the paper
#
# The paper notices that its losses have lasting favourites. The two MADs prefer EGARCH-t at every
# horizon, while QLIKE and the squared errors often prefer MS-GARCH-t. It settles the matter as we
# have. Only MSE2 and QLIKE are robust, MSE2 is ruled by a few extreme days, and so QLIKE should
# decide. This book does the same.
#
# The paper's proxy is a five-minute realized variance, so its other four losses are less distorted
# than they would be against squared returns. Where this book has only squared returns, it judges
# the paper's claims by the two robust losses alone.
#
# ## What to remember
#
# - To examine a loss, ask which forecast has the lowest expected loss when the truth is known.
# - MSE2 and QLIKE reward the mean of the proxy. MSE1, R2LOG and the MADs reward something lower,
#   and more data does not cure that.
# - A robust loss ranks forecasts as the true variance would, provided that the proxy is unbiased.
# - A more precise proxy shrinks the distortion of the other losses.
# - Of the two robust losses, QLIKE lets calm days count as much as turbulent ones. It is this
#   book's default.
#
# ## Further reading
#
# - {cite:t}`patton2011` works out the best report for nine losses, and finds the whole family of
#   robust ones.
# - {cite:t}`hansen2006lunde` give conditions under which a proxy preserves a ranking, and show with
#   real data how an inferior model can win.
# - {cite:t}`gneiting2011` makes the point for forecasts of any kind: the loss must suit the
#   quantity that was asked for.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-loss-choice-1
#
# A colleague likes relative errors, and proposes the loss $(\hat\sigma^2 / \hat h - 1)^2$. Derive
# the forecast that it rewards. What is it when the proxy is one squared normal return? Check your
# answer on `noisy`.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-loss-choice-1
# :class: dropdown
# ```
#
# Write $x = 1/\hat h$. The expected loss is $x^2\,\mathrm{E}\,\hat\sigma^4 - 2 x h + 1$, a parabola
# that is lowest at $x = h / \mathrm{E}\,\hat\sigma^4$. So the best report is
# $\mathrm{E}\,\hat\sigma^4 / h$. For a squared normal return $\mathrm{E}\,\hat\sigma^4 = 3 h^2$,
# and the loss rewards three times the truth. With $M$ returns the proxy has the variance
# $2 h^2 / M$, and the multiple is $1 + 2/M$. Not every faulty loss errs on the low side.

# %%
trials = np.arange(0.5, 5, 0.05)
for m, values in noisy.items():
    mean_loss = [np.mean((values / trial - 1) ** 2) for trial in trials]
    print(f"M = {m:2}: best report {trials[np.argmin(mean_loss)]:.2f}, theory {1 + 2 / m:.2f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-loss-choice-2
#
# Find the exact values behind the column $M = 1$ of the simulation's table, where the proxy is
# $z^2$ for a standard normal $z$. For R2LOG you will need $\mathrm{E}\log z^2$. Look it up, or
# integrate numerically.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-loss-choice-2
# :class: dropdown
# ```
#
# MSE1 rewards $(\mathrm{E}|z|)^2 = 2/\pi$. The MADs reward the median of $z^2$. Half of all $z$ lie
# within ±0.674, so that is $0.674^2$. R2LOG rewards $\exp(\mathrm{E}\log z^2)$, and tables of the
# $\chi^2$ distribution give that expectation as $\log 2 + \psi(1/2) = -1.27$, with $\psi$ the
# digamma function.

# %%
from scipy import special

print(f"MSE1  {2 / np.pi:.3f}")
print(f"R2LOG {2 * np.exp(special.digamma(0.5)):.3f}")
print(f"MAD   {special.ndtri(0.75) ** 2:.3f}")  # ndtri is the normal quantile

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-loss-choice-3
#
# The true variance is 1. One forecaster says 1, and another 0.8. Which has the lower QLIKE against
# a squared return? Which against a precise realized variance that misses a fifth of the day?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-loss-choice-3
# :class: dropdown
# ```
#
# The noisy proxy is unbiased, so the truth wins, by $\log 0.8 + 1/0.8 - 1 = 0.027$ on average. The
# precise one has a mean of 0.8, so the low forecast wins. Precision is no substitute for the right
# level.

# %%
for label, values in [("noisy, unbiased", noisy[1]), ("precise, too low", 0.8 * noisy[78])]:
    honest, low = (np.mean(np.log(said) + values / said) for said in [1.0, 0.8])
    print(f"{label:17} says 1: {honest:.3f}   says 0.8: {low:.3f}")

# %% [markdown]
# ```{solution-end}
# ```
