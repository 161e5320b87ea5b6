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
# # One race for all
#
# A firm that must choose one forecast of oil's volatility gets little help from the works in this
# book. Each ran its own race, on its own years and with its own rivals, and each named a winner.
# Those winners have never met. And a winner picked on one sample has luck on its side as well as
# merit.
#
# Here all the forecasts meet on the same days, by default from 2015 on, after the works' own
# forecasts had ended. All use the same window and are scored by the same loss. We also let in some
# newcomers that a practitioner would expect to see, and the first half of the chapter explains
# them.
#
# **Goals.** You can say what RiskMetrics, FIGARCH, component GARCH, the skewed *t* and HAR each add
# to GARCH, and why an average of forecasts often does well. You can design a fair comparison of
# many forecasts, split it by the state of the market without looking ahead, and say how much of a
# ranking is noise.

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
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.after import claims, figures, tables
from volkit.papers.after.design import FIGARCH_REFIT, HISTORY, showdowns
from volkit.report import Page, Table, days, listed, plain
from volkit.report.sample import span_of

page = Page(globals())
races = showdowns(page.settings)
main, race = next(iter(races.items()))
returns, forecasts, horizon_days = race.returns, race.forecasts, race.horizons
random_seed = race.settings.seed

# %% tags=["remove-input"]
tables.data_box(page, races)

# %% [markdown]
# `returns` is a Series of daily returns in percent. For each horizon in the list `horizon_days`,
# `forecasts` holds a frame with a row for each day and a column for each forecast: the variance
# summed over the horizon, in squared percent. The models' columns come from `vk.rolling_forecast`,
# as in [the first race](../herrera/forecasts.ipynb). By default they include the [GARCH
# family](../herrera/models.ipynb) and Vo's [SV, MS and MSSV](../vo/mssv.ipynb), which we call the
# latent models because their variance is hidden. `random_seed` seeds the tests.
#
# ## How long a memory?
#
# Most forecasts of variance are a weighted sum of past squared returns. They differ in how fast the
# weights fade. The simplest, **Historical**, gives each of the last 63 days a weight of 1/63, and
# older days none. It is slow to react, and it drops abruptly on the day that an old shock leaves
# its window.
#
# ### RiskMetrics
#
# *RiskMetrics*, a rule that the bank J. P. Morgan made popular in the 1990s, lets the past fade
# smoothly. Each evening it moves its forecast 6% of the way toward the day's squared return:
#
# $$
# h_{t+1} = 0.06\, r_t^2 + 0.94\, h_t .
# $$
#
# Put in the same formula for $h_t$, then for $h_{t-1}$, and so on. The squared return of $k$ days
# ago ends up with the weight $0.06 \times 0.94^{k-1}$, which halves every 11 days. This is a GARCH
# with $\omega = 0$ and $\alpha + \beta = 1$, and nothing to estimate. With a persistence of 1 it
# has no long-run level to return to, so its forecast is the same for every day ahead. In pandas it
# is one line, with `ewm` for an exponentially weighted mean.

# %%
horizon = horizon_days[0]
by_hand = (returns**2).ewm(alpha=0.06, adjust=False).mean().shift()
theirs = forecasts[horizon]["RiskMetrics"].dropna()
# The two start from different values, which have all but faded.
assert np.allclose(horizon * by_hand[theirs.index], theirs, atol=1e-3 * theirs.mean())

# %% [markdown]
# ### FIGARCH
#
# Unroll GARCH in the same way, and the shock of $k$ days ago has the weight $\alpha \beta^{k-1}$.
# Each weight is the same fraction $\beta$ of the one before, so after a few months nothing is left.
# Yet the autocorrelations of squared returns often stay positive for a year or more. That slow
# decay is called *long memory*.
#
# *FIGARCH*, or fractionally integrated GARCH {cite:p}`baillie1996`, lets the fraction itself rise
# with age. In its simplest form it has one parameter $d$, between 0 and 1:
#
# $$
# \begin{aligned}
# h_t &= \omega + \sum_{k \ge 1} w_k\, \varepsilon_{t-k}^2 , \\
# w_1 &= d , \\
# w_k &= \frac{k - 1 - d}{k}\, w_{k-1} .
# \end{aligned}
# $$
#
# With $d = 0.4$, the second weight is 0.3 of the first, but the hundredth is 0.986 of the one
# before it. The weights fall fast at first and then hardly at all, like the power $k^{-1-d}$. They
# add up to 1, as those of the two rules do, so we can compare the three in one figure. The version
# in the race, from the `arch` package, has *t* errors and two more parameters that shape the first
# few weights.

# %%
age, d = np.arange(1, 251), 0.4
weights = {
    "Historical": (age <= 63) / 63,
    "RiskMetrics": 0.06 * 0.94 ** (age - 1),
    "FIGARCH, d = 0.4": d * np.cumprod(np.where(age == 1, 1, (age - 1 - d) / age)),
}
figure, axis = plt.subplots()
for (label, weight), dashes in zip(weights.items(), [":", "--", "-"], strict=True):
    axis.plot(age, 100 * (1 - weight.cumsum()), dashes, label=label)
axis.set(xlabel="age, days", ylabel="weight on older days, %")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Three kinds of memory: the share of the weight that lies on days older than each age.",
    alt="Two curves reach zero within about three months. FIGARCH's drops first, then levels off.",
)

# %% [markdown]
# FIGARCH's curve drops fastest at first, so it reacts most to yesterday. But it then levels off.
# After three months the other two have forgotten nearly everything, while FIGARCH still has 7% of
# its weight on days more than a year old.
#
# ### Component GARCH
#
# Another way to get both a quick reaction and a long memory is to use two parts. Start from GARCH
# with its long-run variance $q$. Since $\omega = (1 - \alpha - \beta)\,q$, the recursion can be
# written in distances from $q$:
#
# $$
# \begin{aligned}
# h_t = q &+ \alpha\,(\varepsilon_{t-1}^2 - q) \\
# &+ \beta\,(h_{t-1} - q) .
# \end{aligned}
# $$
#
# GARCH pulls the variance back to the same $q$ in a calm decade as in a wild one. *Component
# GARCH*, or CGARCH {cite:p}`engle1999`, lets that level drift. The first $q$ above becomes $q_t$,
# the other two become $q_{t-1}$, and
#
# $$
# \begin{aligned}
# q_t = \omega &+ \psi\, q_{t-1} \\
# &+ \phi\,(\varepsilon_{t-1}^2 - h_{t-1}) .
# \end{aligned}
# $$
#
# This is an AR(1) for the level, with a constant $\omega$ of its own. The last bracket is
# yesterday's surprise, the squared shock less its forecast, and a small share $\phi$ of it goes
# into the level. The distance of $h$ from $q$ fades at the rate $\alpha + \beta$, and the level at
# the slower rate $\psi$. With 0.9 and 0.995, the half-lives are 7 days and 138. Four years of
# returns often cannot tell the two parts apart, and **CGARCH-t** then forecasts much as GARCH does.
#
# One corner needs care. With $\phi = 0$ and $\psi$ near 1, no shock moves the level, and it climbs
# by $\omega$ every day. Such a straight line fits any sample that happens to end wilder than it
# began, and the forecast would extend it for ever. So volkit lets the level drift only by a tenth
# of $\phi$, and keeps its destination within a factor of three of the sample's variance.
#
# ## A lopsided density
#
# GJR lets a fall raise *tomorrow's* variance more than a rise. It still takes a large fall *today*
# to be as likely as a large rise. The *skewed t* of {cite:t}`hansen1994` drops that symmetry. Take
# the density $g$ of a Student's *t*, cut it at its peak, and stretch the two halves by different
# amounts:
#
# $$
# f(x) =
# \begin{cases}
# g\big(x / (1 - \lambda)\big), & x < 0, \\
# g\big(x / (1 + \lambda)\big), & x \ge 0.
# \end{cases}
# $$
#
# The halves still meet at the peak. Their areas are now $(1 - \lambda)/2$ and $(1 + \lambda)/2$,
# which add up to 1. With $\lambda = -0.2$ the left half is 1.2 times as wide as before, and the
# right half 0.8 times, so large falls are more common than large rises. Last, subtract the mean of
# $x$ and divide by its standard deviation, since a standardized error needs a mean of 0 and a
# variance of 1. **GJR-skewt** is GJR with this density, and $\lambda = 0$ gives back GJR-t.
#
# ## Why choose at all?
#
# Suppose that the variance turns out to be 4, and that two models said 2 and 5. Their squared
# errors are 4 and 1, or 2.5 on average. The mean of the two forecasts is 3.5, with a squared error
# of only 0.25. The errors had opposite signs, and partly cancelled.
#
# There is a general rule behind this. Let $y$ be the outcome, $h_i$ the forecast of model $i$, and
# $\bar h$ the mean of $n$ forecasts. Write each error as $y - \bar h$ plus $\bar h - h_i$, square
# it, and average over the models. The cross term vanishes, because the $\bar h - h_i$ add up to
# zero. What remains is
#
# $$
# \begin{aligned}
# (y - \bar h)^2 = {} & \tfrac1n \textstyle\sum_i (y - h_i)^2 \\
# & - \tfrac1n \textstyle\sum_i (h_i - \bar h)^2 .
# \end{aligned}
# $$
#
# The loss of the average is the average loss, *less the disagreement among the forecasts*. In the
# example, $0.25 = 2.5 - 2.25$. So a *forecast combination* {cite:p}`bates1969` never has a larger
# squared error than its members have on average. It need not beat the best of them, but we do not
# know in advance which that is. QLIKE has no such guarantee, though the same cancelling usually
# helps. Three combinations enter the race.
#
# - **Combination** is the plain mean of all the single forecasts.
# - **Weighted** leans on recent form {cite:p}`aiolfi2006`. Each evening the forecasts are ranked by
#   their loss over the past year, and the one in place $k$ gets a weight in proportion to $1/k$.
#   With three forecasts the weights are 6/11, 3/11 and 2/11.
# - **Median** is their middle value. One wild forecast can ruin a mean, and leaves the median
#   alone. We added it after seeing that happen, so it has had a little help from hindsight.
#
# A member can also fail outright, with no forecast or one that is 20 times above or below the
# median. The two means then do without it for that day, and the page says so.
#
# Weights are an easy place to look ahead by accident. The loss of a 21-day forecast is not known
# until 21 days later, so the record must be shifted by the whole horizon. Here is Weighted by hand.

# %%
members = forecasts[horizon].drop(columns=["Combination", "Weighted", "Median"]).dropna()
ratios = members.div(members.median(axis=1), axis=0)
members = members.loc[:, (ratios.min() >= 1 / 20) & (ratios.max() <= 20)]  # those that never failed
outcome = vk.summed_ahead(returns**2, horizon)[members.index]
scores = np.log(members) + members.rdiv(outcome, axis=0)  # QLIKE
record = scores.rolling(252, min_periods=20).mean().shift(horizon)
trust = (1 / record.rank(axis=1)).fillna(1)  # equal weights until there is a record
weighted = (trust * members).sum(axis=1) / trust.sum(axis=1)
assert np.allclose(weighted, vk.combine(members, outcome, horizon=horizon), rtol=0.01)

# %% [markdown]
# ## The race
#
# Every forecast is scored by QLIKE against the summed squared returns. Only differences in QLIKE
# mean anything, so we subtract the best forecast's mean loss from each, and multiply by 100.

# %%
losses = {
    ahead: vk.losses(forecasts[ahead], vk.summed_ahead(returns**2, ahead), "QLIKE")
    for ahead in horizon_days
}
mean_loss = pd.DataFrame({ahead: losses[ahead].mean() for ahead in losses})
gaps = 100 * (mean_loss - mean_loss.min())

# %% tags=["remove-input"]
standings = {series: found.standings() for series, found in races.items()}
wider = race.wider  # for the last section, but its notes are shown here
page.require(all(standings.values()), "Too few days have a forecast from every model.")
NOTE = """QLIKE above that of the best forecast, times 100. Shaded: in the 75% Model Confidence
Set, by the rotation test."""
page.table(
    tables.standings_table(standings),
    "All days.",
    note=f"""{NOTE} GARCH-type models are estimated every day. FIGARCH is estimated every
    {FIGARCH_REFIT} days. SV, MS and MSSV are sampled every {race.refit} days. Historical uses
    {HISTORY} days.""",
)
page.say(*(f"On {plain(series)}, {claims.leaders(found)}" for series, found in standings.items()))
if notes := [f"{plain(series)}: {plain(note)}" for series, r in races.items() for note in r.notes]:
    page.box("What the estimation reported", notes)

# %% [markdown]
# In each column the winner has 0.0, and the forecasts with the best mean rank are at the top. For a
# sense of scale, a forecast that always missed the volatility by 10% would be about 2 behind a
# perfect one. Read the shading before the numbers. It marks the [Model Confidence
# Set](../herrera/confidence_set.ipynb), the forecasts that `vk.mcs` cannot rule out as the best.
#
# A forecast with a large gap can stay in the set while one with a small gap leaves it. The test
# weighs each gap against its own noise, and a gap that comes from one bad month is very noisy.
#
# ### Do the papers' winners still win?
#
# Each work favoured a model at certain horizons, and that is where we judge it. Two favourites run
# here in another form. Vo fitted MSSV to weekly returns, not daily ones, and Sharma's Historical
# averaged only as many days as it forecast. His winner over two weeks was implied volatility, which
# must wait for the last section.

# %% tags=["remove-input"]
verdicts = claims.champions(standings)
if verdicts.rows:
    page.say(claims.champions_in_words(standings))
    page.table(verdicts, "The favourites, at the horizons for which they were favoured.", fold=True)
else:
    page.say("None of their favourites is among this build's models.")

# %% [markdown]
# ### Is it fair to the latent models?
#
# SV, MS and MSSV need a [sampler](../basics/metropolis_by_hand.ipynb), which is slow. So they are
# estimated only now and then, and filtered in between: the hidden state follows each new return,
# while the parameters stay as they were. If they lose, is it the model or its old estimates? To
# find out, give the rivals the same handicap. Estimate them just as seldom, and rank again.
#
# A sampler can also fail to settle. So each estimate comes from two chains that start far apart. If
# their forecasts differ by over 10%, the chains are run again at twice the length, up to three
# times over. Chains that still differ are thrown away, and the last ones that agreed stay in use.
# The forecast is the median over the draws, since a rare draw with an enormous variance would rule
# their mean.

# %% tags=["remove-input"]
rows = {}
for series, found in races.items():
    daily, stale = standings[series].loss.rank(), found.equally_stale.rank()
    for m in daily.index.intersection(["SV", "MS", "MSSV"]):
        pairs = {"Rivals estimated daily": daily.loc[m], "As seldom": stale.loc[m]}
        rows[f"{m}, {series}"] = pd.concat(pairs).rename(days, level=1)
if rows:
    fairness = pd.DataFrame(rows).T
    page.table(
        Table.of(fairness, 0),
        f"The latent models' ranks, of {len(daily)}, when sampled every {race.refit} days.",
    )
    gains = (fairness["Rivals estimated daily"] - fairness["As seldom"]).stack()
    fits = pd.concat(r.study.fits.query("model in ['SV', 'MS', 'MSSV']") for r in races.values())
    unsettled = (~fits["converged"]).sum()
    page.say(
        f"""If old estimates were to blame, the ranks on the right would be much better than those
        on the left. They differ by {gains.abs().mean():.1f} places on average, and none improves"""
        + f" by more than {gains.max():.0f}" * bool(gains.max() > 0)
        + f", while one falls by {-gains.min():.0f}" * bool(gains.min() < 0)
        + ". "
        + (
            "So the handicap does account for some of their standing. "
            if gains.mean() > len(daily) / 10
            else "So on the whole the handicap does not explain where they stand. "
        )
        + (
            f"On {unsettled:,} of their {len(fits):,} days, older chains had to serve."
            if unsettled
            else "The chains of every estimate came to agree."
        )
    )
else:
    page.say("This build races no latent model.")

# %% [markdown]
# ## Calm and turmoil
#
# As [we saw before](../herrera/stability.ipynb), it would be cheating to call a day turbulent
# because of what followed it: that rewards whichever model always forecasts high. So we take the
# mean squared return of the 21 days *before* each day. The day counts as turmoil if that figure is
# among the highest quarter of those in its window. This time the threshold too comes from the past
# alone, so turmoil need not make up a quarter of the race.

# %% tags=["remove-input"]
by_state = {
    series: {state: found.standings(state) for state in ["Calm", "Turmoil"]}
    for series, found in races.items()
}
for series, states in by_state.items():
    judged = {f"{state}, {len(s.dates):,} days": s for state, s in states.items() if s}
    if judged:
        page.table(
            tables.standings_table(judged),
            f"{plain(series)}, by the state of the market.",
            note=NOTE,
            fold=True,
        )
    page.say(
        *(
            f"In {state.lower()} on {plain(series)}, "
            + (claims.leaders(found) if found else "the days are too few to judge.")
            for state, found in states.items()
        )
    )
    if len(judged) == 2:
        in_calm, in_turmoil = (100 * found.gaps.stack().median() for found in judged.values())
        page.say(
            f"""The typical forecast trails the best by {in_calm:.1f} in calm, and by
            {in_turmoil:.1f} in turmoil."""
            + " So the choice of a model matters more when the market is already wild."
            * bool(in_turmoil > 1.5 * in_calm)
        )

# %% [markdown]
# A mean can hide a ranking that was settled in one week. The cumulative loss difference, here
# against the plain combination, shows when each forecast gained or lost.

# %% tags=["remove-input"]
h = horizon_days[min(1, len(horizon_days) - 1)]
shown = [m for m in ["GARCH-t", "EGARCH-t", "MS-GARCH-t", "MSSV", "RiskMetrics"] if m in losses[h]]
page.figure(
    figures.running_losses(race, losses[h], shown),
    f"{plain(main)} at {days(h)}. A rising line is losing to the combination. "
    "The scale is compressed away from zero. Shaded: turmoil.",
    alt="Returns above the running loss of several forecasts, which moves mostly in jumps.",
)

# %% [markdown]
# A line that ends above zero did worse than the combination. Look at how it got there. A steady
# slope is an edge that was earned day after day, and may well go on. A jump is one surprise, for
# which one model happened to be better placed. If a few jumps make most of the final gap, the
# ranking rests on a few events, however many days the race has.
#
# ## With more than daily returns
#
# So far every forecast has had the same information. Better information may be worth more than a
# better formula. [Realized variance](../herrera/realized.ipynb), $RV_t$, measures each day's
# variance so well that we can treat it as data, and forecast it by regression.
#
# The *HAR* model, for heterogeneous autoregression {cite:p}`corsi2009`, starts from the idea that
# some traders look back a day, some a week and some a month. So it takes three regressors: the logs
# of the mean realized variance over the last 1, 5 and 22 days. Call them $x^d_t$, $x^w_t$ and
# $x^m_t$. With $y_t$ the log of the realized variance summed over the horizon that follows day $t$,
#
# $$
# \begin{aligned}
# y_t = b_0 &+ b_d\, x^d_t + b_w\, x^w_t \\
# &+ b_m\, x^m_t + u_t .
# \end{aligned}
# $$
#
# Here $u_t$ is the error. The latest day is in all three means, the rest of its week in two, and
# the rest of the month in one. The weights thus fall in three steps, a cheap imitation of long
# memory. Each horizon gets its own least-squares regression. The exponential of a fitted log is too
# low on average, as it was for EGARCH, so the forecast is multiplied by the mean of $e^{u_t}$ over
# the residuals. All this is `vk.har_forecasts`.
#
# Options know more too. **Implied** is the previous evening's [implied
# volatility](../sharma/options.ipynb), squared and scaled to the horizon. **+ Implied** marks a
# model that has it as one more regressor. Realized variance exists on fewer days, so every forecast
# is scored again on just those. The [next chapter](decades.ipynb) races implied volatility on all
# the days that it has.

# %% tags=["remove-input"]
if wider:
    against = "realized variance" if "HAR" in wider.loss.index else "squared returns"
    page.table(
        tables.standings_table({main: wider}),
        f"{plain(main)}, {span_of(wider.dates)}, against {against}.",
        note=NOTE,
    )
    places = wider.loss.rank(method="min").astype(int)
    informed = [m for m in places.index if "HAR" in m or "Impl" in m]
    led = [days(h) for h, m in wider.loss.idxmin().items() if m in informed]
    spans = {
        m: " to ".join(map(str, dict.fromkeys(places.loc[m].agg(["min", "max"])))) for m in informed
    }
    page.say(
        f"Here {claims.leaders(wider)}",
        (
            "A forecast with more information wins at every horizon. "
            if len(led) == places.shape[1]
            else f"A forecast with more information wins only at {listed(led)}. "
            if led
            else "More information does not bring a win at any horizon. "
        )
        + f"Among the {len(places)}, {listed(f'{m} ranks {span}' for m, span in spans.items())}.",
        """HAR is fitted to the very measure that it is scored against, and the others to daily
        returns. Where the two differ in level, HAR gains from that alone."""
        * ("HAR" in places.index),
    )
else:
    page.say(
        """This build has neither realized variance nor implied volatility for these days. The full
        edition has both for WTI; for your own series, set `proxy` and `implied`. The last exercise
        builds a HAR from squared returns instead."""
    )

# %% [markdown]
# ## What to remember
#
# - A fair race gives all the forecasts the same days, window and loss, on years that did not choose
#   them.
# - Many models differ mainly in their memory. RiskMetrics forgets at a fixed rate, FIGARCH ever
#   more slowly, and CGARCH at two rates.
# - An average of forecasts gains from their disagreement, and spares us the choice. Its weights
#   must use only losses that were already known.
# - Read the confidence set before the ranking. This race too is only one period.
#
# ## Further reading
#
# - {cite:t}`timmermann2006` surveys combinations, and asks why equal weights are so hard to beat.
# - {cite:t}`corsi2009` introduces HAR, and shows how three steps can pass for long memory.
# - {cite:t}`baillie1996` derive FIGARCH in full.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: after-race-1
#
# Leave out the 1% of days with the highest loss for the combination. Does the leader at the
# shortest horizon change? Is that a fair test?
#
# ```

# %% [markdown]
# ```{solution-start} after-race-1
# :class: dropdown
# ```
#
# It is not fair: it selects days by their outcome, and forgives the forecasts that were too low.
# It does show how much of a ranking rests on a few days.

# %%
every_day = losses[horizon]
usual = every_day[every_day["Combination"] < every_day["Combination"].quantile(0.99)]
ranks = pd.DataFrame({"all days": every_day.mean().rank(), "trimmed": usual.mean().rank()})
print(ranks.sort_values("all days").head(6).astype(int))

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: after-race-2
#
# Pick the best forecast on the first half of the days. Where does it rank on the second?
#
# ```

# %% [markdown]
# ```{solution-start} after-race-2
# :class: dropdown
# ```
#
# This is what a reader does who adopts a paper's winner.

# %%
for ahead, table in losses.items():
    half = len(table) // 2
    early, late = table.iloc[:half].mean(), table.iloc[half:].mean()
    place = late.rank()[early.idxmin()]
    print(f"horizon {ahead:2}: {early.idxmin()} then ranks {place:.0f} of {len(late)}")

# %% [markdown]
# A rank near the top means that the lead lasted. A rank in the middle of the field means that it
# was luck, or belonged to that period.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: after-race-3
#
# Race GARCH-t, GJR-t and EGARCH-t one day ahead on another market, the S&P 500 index of American
# shares. After `from arch.data import sp500`, its prices are `sp500.load()["Close"]`. Does
# asymmetry matter more there?
#
# ```

# %% [markdown]
# ```{solution-start} after-race-3
# :class: dropdown
# ```
#
# Share prices grow more volatile after a fall than after a rise, so GJR and EGARCH have something
# to work with.

# %%
from arch.data import sp500

shares = vk.log_returns(sp500.load()["Close"])
study = vk.rolling_forecast(shares, ["GARCH-t", "GJR-t", "EGARCH-t"], 1000, 1, every=5)
found_set = vk.mcs(vk.losses(study.forecasts[1], shares**2), seed=random_seed)
for model, p in found_set.pvalues.items():
    print(f"{model:9} MCS p-value {'under 0.001' if p < 0.001 else round(p, 3)}")

# %% [markdown]
# We estimate once a week, to save time. A p-value under 0.25 rules a model out. If that befalls
# GARCH-t here but not on oil, asymmetry matters more for shares.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: after-race-4
#
# Build a HAR by hand for the longest horizon, with squared returns in place of realized variance. A
# return can be zero, so put a small floor under the squares. Estimate it once, on the days before
# the race. Which of the three regressors gets the least weight, and how does the forecast compare
# with the race's best?
#
# ```

# %% [markdown]
# ```{solution-start} after-race-4
# :class: dropdown
# ```
#
# Our floor is a thousandth of the variance before the race. The estimates may use
# only outcomes that were complete before the first forecast.

# %%
longest, dates = horizon_days[-1], losses[horizon_days[-1]].index
floored = (returns**2).clip(lower=1e-3 * returns[: dates[0]].var())
means = pd.DataFrame({span: floored.rolling(span).mean().shift() for span in (1, 5, 22)})
x = np.log(means).assign(constant=1.0).dropna()
y = np.log(vk.summed_ahead(floored, longest))
known = x[: dates[0]].index[:-longest]

slopes = np.linalg.lstsq(x.loc[known], y[known], rcond=None)[0]
correction = np.exp(y[known] - x.loc[known] @ slopes).mean()
har = correction * np.exp(x.loc[dates] @ slopes)
loss = (np.log(har) + vk.summed_ahead(returns**2, longest)[dates] / har).mean()
print("day, week and month:", slopes[:3].round(2))
print(f"gap to the best {100 * (loss - mean_loss[longest].min()):.1f}")
print(f"median gap in the race {gaps[longest].median():.1f}")

# %% [markdown]
# A negative gap would mean that HAR beat the whole field. Expect the day's slope to be near zero.
# One squared return is so noisy that its log says almost nothing, and the regression leans on the
# longer means. HAR's strength lies in its data more than in its formula.
#
# ```{solution-end}
# ```
