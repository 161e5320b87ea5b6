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
# # A forecasting test by hand
#
# A fuel buyer has always judged the risk of tomorrow's price by the last three months: she averages
# the squared returns, and takes that as tomorrow's variance. An analyst urges her to switch to a
# GARCH model. It fits the past better, he says. But she will be using it on the future. Would it
# have served her better than her rule, and is the difference more than luck?
#
# We answer with a loop, two formulas and a *t* test. Every larger contest in this book is made of
# the same three parts.
#
# **Goals.** You can make rolling forecasts without looking ahead, score them with MSE and QLIKE,
# and test the difference between two forecasters. You can say why forecasts over several days hold
# less evidence than their number suggests.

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
from scipy import stats

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.herrera.design import Race
from volkit.report import Page, days, live, number, plain, pvalue
from volkit.report.sample import span_of

page = Page(globals())
race = Race(page.settings)
returns, window_days, forecast_dates = race.returns, race.window, race.dates
realized, random_seed = race.proxy.daily, race.seed
horizon = min(21, len(forecast_dates) // 4)

# %% tags=["remove-input"]
measure = "squared daily returns" if race.proxy.realized is None else plain(race.proxy.description)
page.data_box(
    f"""{page.describe(race.sample)} We forecast {len(forecast_dates):,} days,
    {span_of(forecast_dates)}, each from the {window_days:,} returns before it.""",
    f"The forecasts are scored against {measure}.",
    notes=race.sample.notes + race.proxy.notes,
)

# %% [markdown]
# `returns` is a pandas Series of daily returns in percent. `forecast_dates` holds the days that we
# shall forecast, and `window_days` is the number of returns behind each forecast. `realized` is a
# Series with each day's [proxy](../herrera/realized.ipynb), the measured stand-in for its variance,
# in squared percent. `horizon` is the number of days in the longer forecasts of the last section:
# 21, a trading month, unless the sample is very short. `random_seed` fixes one simulation.
#
# ## Forecasting days that the model has not seen
#
# A fitted model's variances are *in sample*: its parameters were chosen to suit those very days.
# That flatters it, and flatters a model with many parameters most, since it can bend to accidents
# that will not recur. An honest test is *out of sample*. It scores each forecast on a day that
# played no part in making it.
#
# We need not wait years for such days, because we can replay history. Stand on the evening before
# some past day, hide all that came later, estimate the model, and forecast. Then move on one day,
# and do it again. With a window of 1,000 returns, the replay starts like this:
#
# | Estimate on days | Forecast day |
# |---|---|
# | 1 to 1,000 | 1,001 |
# | 2 to 1,001 | 1,002 |
# | 3 to 1,002 | 1,003 |
#
# The sample gains a day at one end and loses one at the other, so it is called a *rolling window*.
# An *expanding window* keeps the old days. It estimates more precisely if the market never changes,
# and is slower to notice if it does.
#
# The one sin in such a replay is *look-ahead*: letting a forecast use something that was not yet
# known. It is easy to commit. Estimating the parameters once, on the whole sample, is look-ahead.
# So is a moving average that includes the day that it forecasts. The safeguard is to cut out the
# past first, and to let the forecaster see nothing else.
#
# ## The loop
#
# The buyer's rule is the mean of the last 63 squared returns. The analyst's is GARCH-t, whose
# forecast $\hat h_t$ for day $t$ comes from the [usual recursion](garch_by_hand.ipynb):
#
# $$
# \hat h_t = \omega + \alpha\,(r_{t-1} - \mu)^2 + \beta\,\hat h_{t-1} .
# $$
#
# Everything on the right is known on the evening of day $t - 1$. One more day hardly moves the
# estimates, so we save time by estimating once in 21 days. In between, the parameters stay fixed,
# and the recursion takes in each new return.


# %%
def moving_average(past, steps):
    """The same variance for each of the next days."""
    return [np.mean(past.to_numpy()[-63:] ** 2)] * steps


rows = []
for count, day in enumerate(forecast_dates):
    today = returns.index.get_loc(day)
    past = returns.iloc[today - window_days : today]  # stops short of today
    if count % 21 == 0:
        fit = vk.fit(past, "GARCH-t")
        mu, omega, alpha, beta, nu = fit.params
        variance = fit.forecast(1).item()
    else:
        variance = omega + alpha * (past.iloc[-1] - mu) ** 2 + beta * variance
    rows.append([variance, moving_average(past, 1)[0]])

forecasts = pd.DataFrame(rows, index=forecast_dates, columns=["GARCH", "average"])
garch_forecast = forecasts["GARCH"]
proxy_variance = realized[forecast_dates]

# %% [markdown]
# Each row of `forecasts` is dated by the day that it is about, and not by the evening on which it
# was made. So it lines up with `proxy_variance`, which says what that day brought.
#
# `vk.rolling_forecast` runs the same loop. It takes a model's name, or any function like our
# `moving_average`, and returns a study whose `forecasts` hold a frame for each horizon. We ask for
# the longer horizon too, to use later.

# %%
study = vk.rolling_forecast(
    returns,
    {"GARCH": "GARCH-t", "average": moving_average},
    window=window_days,
    horizons=[1, horizon],
    start=forecast_dates[0],
    end=forecast_dates[-1],
    every=21,
)
assert np.allclose(study.forecasts[1]["average"], forecasts["average"])

figure, axis = plt.subplots()
axis.plot(np.sqrt(proxy_variance), ".", color="grey", markersize=3, label="proxy")
axis.plot(np.sqrt(forecasts["GARCH"]), label="GARCH")
axis.plot(np.sqrt(forecasts["average"]), "--", label="average")
axis.set(ylabel="volatility of the day, %")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Two forecasts, each made the evening before, and the proxy. All are shown as square roots.",
    alt="""Two lines run through a cloud of dots. The GARCH line is jagged, and the moving average
    is smoother and turns later.""",
)
apart = (study.forecasts[1]["GARCH"] / garch_forecast - 1).abs().max()
page.say(
    """GARCH gives most weight to the latest return, so it rises on the day after a large move and
    then decays. The average gives 63 days the same weight. It tends to rise less, stays up, and
    drops a quarter later for no better reason than that the large move has left its span. Neither
    follows the single dots, nor should it: much of their scatter cannot be foreseen.""",
    "The library's moving average is exactly ours. Its GARCH forecasts "
    + (
        """differ from ours by less than 0.1% on every day, which is as close as two searches for a
        maximum need come."""
        if apart < 0.001
        else f"""differ from ours by at most {apart:.1%}. The two searches need not stop at quite
        the same estimates, and the library restarts the recursion in each day's window."""
    ),
)

# %% [markdown]
# ## Scoring a forecast
#
# The eye cannot say which line is better, so we need a score. A *loss function* turns a forecast
# $\hat h$ and its proxy $\hat\sigma^2$ into a penalty. The forecaster with the lower mean loss
# wins. The familiar choice is the squared error, whose mean is the *mean squared error*, or MSE:
#
# $$
# \text{squared error} = (\hat\sigma^2 - \hat h)^2 .
# $$
#
# It has a drawback here. Forecast 2 when the proxy is 4, and the penalty is 4. Forecast 20 when the
# proxy is 40, and it is 400. Both forecasts were half of the outcome, but the turbulent day counts
# a hundred times as much. A few such days can decide a contest of years.
#
# The second loss comes from the likelihood. If a return $r$ is Normal with mean zero and variance
# $\hat h$, its log density is a constant less $\tfrac{1}{2}(\log \hat h + r^2 / \hat h)$. A good
# forecast makes the bracket small. Put any proxy in the place of $r^2$, and you have *QLIKE*, which
# is short for quasi-likelihood:
#
# $$
# \text{QLIKE} = \log \hat h + \frac{\hat\sigma^2}{\hat h} .
# $$
#
# The first term charges for a high forecast, and the second for a forecast that is low beside the
# outcome. The slope in $\hat h$ is $1/\hat h - \hat\sigma^2 / \hat h^2$, which is zero at
# $\hat h = \hat\sigma^2$. Even that perfect forecast has a loss, of $\log \hat\sigma^2 + 1$. So the
# level of QLIKE means nothing, and can be negative. Only differences between forecasters count.
#
# | Proxy | Forecast | Squared error | QLIKE above its minimum |
# |---|---|---|---|
# | 4 | 2 | 4 | 0.31 |
# | 4 | 8 | 16 | 0.19 |
# | 40 | 20 | 400 | 0.31 |
#
# The first and third rows show that QLIKE cares only for the ratio of proxy to forecast. The first
# two show that it charges more for a forecast of half the outcome than for one of twice the
# outcome. That suits a hedger who fears too little caution more than too much.

# %%
mse = forecasts.sub(proxy_variance, axis=0) ** 2
qlike = np.log(forecasts) + forecasts.rdiv(proxy_variance, axis=0)  # proxy / forecast

# volkit calls the squared error in the variance MSE2.
assert np.allclose(mse, vk.losses(forecasts, proxy_variance, "MSE2"))
assert np.allclose(qlike, vk.losses(forecasts, proxy_variance, "QLIKE"))
pd.DataFrame({"MSE": mse.mean(), "QLIKE": qlike.mean()}).round(3)

# %% tags=["remove-input"]
CALLED = {"GARCH": "GARCH", "average": "the moving average"}
by_mse, by_qlike = (CALLED[found.mean().idxmin()] for found in (mse, qlike))
worst_days = mse["GARCH"].nlargest(5).sum() / mse["GARCH"].sum()
page.say(
    (
        f"Lower is better in each column, and both losses prefer {by_qlike}."
        if by_mse == by_qlike
        else f"""Lower is better in each column, and the two disagree: MSE prefers {by_mse}, while
        QLIKE prefers {by_qlike}. They weigh the days differently, so that can happen."""
    )
    + f""" Just five of the {len(mse):,} days make up {worst_days:.0%} of GARCH's squared error. We
    shall rely on QLIKE, which gives the calm days a say as well."""
)

# %% [markdown]
# To get a feel for the two losses, spoil the forecasts on purpose. The slider below multiplies
# every GARCH forecast by one factor, from a quarter to four. Watch the forecast move through the
# proxy, and the two mean losses move along their curves. Compare a factor of a half with a factor
# of two under each loss. Then look for the factor that each loss likes best.

# %% tags=["remove-input"]
page.live(
    live.forecast_losses(garch_forecast, proxy_variance),
    "The two mean losses when every GARCH forecast is multiplied by one factor.",
    alt="Two valleys. MSE is steeper on the side of high forecasts, and QLIKE on that of low ones.",
)

# %% tags=["remove-input"]
best_for_qlike = (proxy_variance / garch_forecast).mean()
best_for_mse = (proxy_variance * garch_forecast).sum() / (garch_forecast**2).sum()
page.say(
    f"""MSE climbs fastest when the forecasts are far too high, and QLIKE when they are far too low.
    MSE is lowest at a factor of {best_for_mse:.2f}, and QLIKE at {best_for_qlike:.2f}. """
    + (
        "By QLIKE, then, the level of the forecasts was about right."
        if abs(best_for_qlike - 1) < 0.1
        else f"""By QLIKE, then, the forecasts ran too {"high" if best_for_qlike < 1 else "low"} for
        this proxy on these days."""
    )
    + """ The best factor is known only afterwards, so to rescale the forecasts by it would be
    look-ahead."""
)

# %% [markdown]
# ## Is the difference more than luck?
#
# One of two forecasters always has the lower mean loss, even if they are equally good. To judge the
# gap we must know how much it would vary from one sample to another.
#
# Call one forecaster the *benchmark*: the one against which others are measured. We take the
# buyer's moving average. The *loss difference* $d_t$ is the benchmark's loss on day $t$ less the
# rival's. It is positive on days when the rival, GARCH, did better. Taking differences day by day
# removes what the two have in common, such as a surprise that caught both out.

# %%
difference = qlike["average"] - qlike["GARCH"]

figure, (top, bottom) = plt.subplots(2, 1, sharex=True, figsize=(7, 4.5))
top.plot(difference, linewidth=0.7)
top.set(title="Each day; above zero, GARCH did better", ylabel="QLIKE difference")
bottom.plot(difference.cumsum())
bottom.axhline(0, color="grey")
bottom.set(title="Running sum", ylabel="QLIKE difference")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The moving average's QLIKE less GARCH's, one day ahead: day by day, and summed.",
    alt="Daily differences scatter around zero with a few spikes. Their running sum is below.",
)
largest = difference.abs().idxmax()
page.say(
    f"""A forecaster that is steadily better makes the running sum a steady slope. One that was
    lucky once makes it a single step. Here GARCH does better on {(difference > 0).mean():.0%} of
    the days, and the sum ends at {number(difference.sum(), 1)}. The largest single day,
    {largest:%Y-%m-%d}, moves it by {number(difference[largest], 1)}."""
    + """ Without that one day, the loser would have won."""
    * bool(difference.sum() * difference.drop(largest).sum() < 0)
)

# %% [markdown]
# Do not judge by the share of days won. The higher of two forecasts loses a little on each quiet
# day, and gains a lot on a rare wild one. What counts is the mean.
#
# If the two are equally good, $d_t$ has an expected value of zero. So our question is a familiar
# one: is a mean zero? The *Diebold–Mariano test* {cite:p}`diebold1995` divides the mean $\bar d$ of
# the $n$ differences by its standard error:
#
# $$
# DM = \frac{\bar d}{\sqrt{\Omega / n}} .
# $$
#
# For independent days, $\Omega$ would be the variance of $d_t$. In general it is the
# [long-run variance of the mean](standard_errors.ipynb), which adds the autocovariances $c_k$
# between differences $k$ days apart. The estimate of {cite:t}`newey1987` takes $L$ of them, with
# weights that fall in a straight line:
#
# $$
# \Omega = c_0 + 2 \sum_{k=1}^{L} \Big(1 - \frac{k}{L + 1}\Big) c_k .
# $$
#
# If the forecasters are equally accurate, $DM$ is about standard Normal, and a value beyond ±1.96
# is significant at 5%. A negative value favours the benchmark, and a positive one the rival. For
# forecasts of one day it is customary to take $L = 0$, which leaves the plain variance $c_0$.


# %%
def dm_by_hand(difference, lags):
    """The Diebold-Mariano statistic and its two-sided p-value."""
    n = len(difference)
    centred = difference.to_numpy() - difference.mean()
    long_run = centred @ centred / n
    for k in range(1, lags + 1):
        autocovariance = centred[k:] @ centred[:-k] / n
        long_run += 2 * (1 - k / (lags + 1)) * autocovariance
    statistic = difference.mean() / np.sqrt(long_run / n)
    return statistic, 2 * stats.norm.sf(abs(statistic))


statistic, p = dm_by_hand(difference, lags=0)
test = vk.diebold_mariano(qlike, "average", lags=0).loc["GARCH"]
assert np.allclose([statistic, p], [test["statistic"], test["pvalue"]])
print(f"mean difference {difference.mean():.4f}, DM {statistic:.2f}, p-value {p:.2g}")

# %% tags=["remove-input"]
if p >= 0.05:
    verdict = f"""The lead of {by_qlike} is {abs(statistic):.2f} standard errors, which chance could
    well produce. These days do not settle the buyer's question. That is not proof that the two are
    equally good: a small advantage takes many years of daily forecasts to detect."""
elif statistic > 0:
    verdict = f"""GARCH leads by {statistic:.1f} standard errors, which is more than chance would
    readily produce. By this test and this loss, the analyst was right."""
else:
    verdict = f"""The moving average leads by {-statistic:.1f} standard errors, which is more than
    chance would readily produce. By this test and this loss, the buyer did well to keep her
    rule."""
cautious = vk.diebold_mariano(qlike, "average").loc["GARCH", "pvalue"]
doubt = ", which leaves the question open after all" if p < 0.05 <= cautious else ""
level = proxy_variance.mean() / (returns[forecast_dates] ** 2).mean()
page.say(
    verdict,
    f"""The custom of taking no lags is not always safe. A forecaster that is too high today tends
    to be too high tomorrow, so even one-day differences can have a memory. If we name no lags,
    volkit looks for one, and not only between neighbouring days. Here it finds one, and the p-value
    that allows for it is
    {pvalue(cautious).replace("<", "below ")}{doubt}."""
    * (not np.isclose(cautious, p, rtol=1e-6, atol=0)),
    f"""A verdict is also only as good as its proxy. On these days ours averages {level:.2f} times
    the squared return, which is what both forecasters aim at. That helps whichever gives the
    {"lower" if level < 1 else "higher"} forecasts, and here that is
    {CALLED[forecasts.mean().idxmin() if level < 1 else forecasts.mean().idxmax()]}."""
    * bool(abs(level - 1) > 0.05),
)

# %% [markdown]
# The test compares two streams of forecasts, with their errors of estimation included. It does not
# say which model is true. A true model, poorly estimated, can lose to a crude rule.
#
# ## Forecasts that overlap
#
# Now let the buyer plan a month ahead. The forecast for a horizon of $m$ days is the sum of the $m$
# daily variances that the model expects, which `study.forecasts[horizon]` holds. Its proxy is the
# sum of the $m$ daily proxies. We still make a forecast every day. So Monday's covers days 1 to 21,
# and Tuesday's days 2 to 22. These are *overlapping forecasts*. They share 20 days, and one
# surprise on day 15 spoils both, along with all the others whose month includes it.
#
# What does that do to the test? Take the simplest case, in which $d_t$ is a sum of $m$ independent
# daily terms, each with variance 1. Its variance is $c_0 = m$. Two sums that start $k$ days apart
# share $m - k$ terms, so $c_k = m - k$, until it reaches zero at $k = m$. The long-run variance is
#
# $$
# m + 2\,\big[(m - 1) + \dots + 1\big] = m^2 .
# $$
#
# That is $m$ times the plain variance. A test that ignores the overlap takes a standard error that
# is $\sqrt{m}$ times too small, or 4.6 times for a month. Put another way, 504 monthly forecasts
# hold about as much evidence as 24 separate months. The usual remedy is to take $L = m - 1$ lags,
# one for each distance at which two forecasts still share a day.

# %%
target = vk.summed_ahead(realized, horizon).reindex(forecast_dates).dropna()
long_qlike = vk.losses(study.forecasts[horizon].loc[target.index], target, "QLIKE")
long_difference = long_qlike["average"] - long_qlike["GARCH"]

naive = dm_by_hand(long_difference, lags=0)
careful = dm_by_hand(long_difference, lags=horizon - 1)
test = vk.diebold_mariano(long_qlike, "average", variance="newey-west").loc["GARCH"]
assert np.allclose(careful, [test["statistic"], test["pvalue"]])

lags = np.arange(2 * horizon)
figure, axis = plt.subplots()
axis.plot(lags, [long_difference.autocorr(k) for k in lags], "o-", label=f"{horizon} days ahead")
axis.plot(lags, [difference.autocorr(k) for k in lags], ".-", label="1 day ahead")
axis.plot(lags, np.maximum(1 - lags / horizon, 0), "--", color="grey", label="overlap alone")
axis.set(xlabel="lag, days", ylabel="autocorrelation")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Autocorrelations of the loss differences, at two horizons.",
    alt="""The autocorrelations of the one-day differences drop quickly. Those of the longer
    forecasts fall slowly, beside a straight line that reaches zero at the horizon.""",
)
if naive[1] < 0.05 <= careful[1]:
    moral = "A gap that looked significant turns out to be within the reach of chance."
elif careful[1] < 0.05:
    moral = f"""Even with the lags the gap is significant, in favour of
    {CALLED[long_qlike.mean().idxmin()]}."""
else:
    moral = "The gap is not significant either way."
page.say(
    f"""The dashed line is the share of days that two forecasts have in common, which is the
    autocorrelation in our simple case. Neighbouring differences have a correlation of
    {number(difference.autocorr())} one day ahead, and of {number(long_difference.autocorr())} at
    {days(horizon)}. In the second case, a new day mostly repeats what we knew.""",
    f"""Ignoring that, we would report a statistic of {number(naive[0])} at {days(horizon)}. With
    {horizon - 1} lags it is {number(careful[0])}, and its p-value is
    {pvalue(careful[1]).replace("<", "below ")}. {moral}""",
)

# %% [markdown]
# The lags repair most of the damage, though not all, as the last exercise shows. So
# `vk.diebold_mariano`, left to itself, uses a more cautious estimate of $\Omega$, which [a later
# chapter](../herrera/comparisons.ipynb) explains. To check our version we had to ask for
# `variance="newey-west"` by name. We did not have to give the lags, because losses made by
# `vk.losses` remember their horizon.
#
# ## What to remember
#
# - Judge a forecaster out of sample. Cut out the past first, and let it see nothing else.
# - MSE is ruled by turbulent days. QLIKE scores the ratio of proxy to forecast, and charges most
#   for forecasts that are too low.
# - The Diebold–Mariano test is a *t* test on the daily differences in loss. Plot their running sum
#   before you trust it.
# - Daily forecasts of $m$ days overlap. A sample of $n$ of them is worth about $n/m$ separate ones,
#   and the standard error must allow for that.
#
# ## Further reading
#
# - {cite:t}`diebold1995` introduce the test, for any loss function.
# - {cite:t}`diebold2015` looks back on twenty years of its use, and explains why it compares
#   forecasts and not models.
# - {cite:t}`elliott2016` treat losses, windows and tests at the length of a textbook.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: basics-rolling-1
#
# A colleague forecasts each day's variance by `(returns**2).rolling(10).mean()`, and reports a fine
# QLIKE. Find the mistake, mend it, and measure what it was worth.
#
# ```

# %% [markdown]
# ```{solution-start} basics-rolling-1
# :class: dropdown
# ```
#
# A rolling mean in pandas includes the day by which it is dated, so each forecast has seen the
# return that it is meant to foresee. `shift()` moves it on by one day. Compare the gain from
# cheating with the gap between our two honest forecasters. Cheating pays most where the proxy is
# that very squared return.

# %%
peeking = (returns**2).rolling(10).mean()
entries = forecasts.assign(peeking=peeking, mended=peeking.shift())
print(vk.losses(entries, proxy_variance, "QLIKE").mean().round(3).to_string())

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-rolling-2
#
# Multiply the GARCH forecasts by a factor $c$. Derive the $c$ with the lowest mean QLIKE, and
# confirm it on a grid.
#
# ```

# %% [markdown]
# ```{solution-start} basics-rolling-2
# :class: dropdown
# ```
#
# Let $R$ be the mean of $\hat\sigma_t^2 / \hat h_t$. The mean loss is $\log c + R/c$, plus a term
# without $c$. Its slope $1/c - R/c^2$ is zero at $c = R$. So QLIKE is content with the level of the
# forecasts when the ratio of proxy to forecast averages 1.

# %%
mean_ratio = (proxy_variance / garch_forecast).mean()
factors = np.arange(0.05, 8, 0.01)
scaled = np.outer(factors, garch_forecast)  # a row for each factor
curve = (np.log(scaled) + proxy_variance.to_numpy() / scaled).mean(axis=1)
print(f"formula {mean_ratio:.2f}, grid {factors[curve.argmin()]:.2f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-rolling-3
#
# Simulate 504 loss differences that are overlapping sums of 21 independent Normal terms, so that
# neither forecaster is better. Repeat 300 times. How often does `dm_by_hand` reject at 5%, with no
# lags and with 20?
#
# ```

# %% [markdown]
# ```{solution-start} basics-rolling-3
# :class: dropdown
# ```
#
# A correct test would reject 5% of the time. Without lags, the statistic has a standard deviation
# of about 4.6, and passes ±1.96 in about two samples of three. The lags bring that down a long way,
# but not to 5%, because their falling weights leave out part of each autocovariance.

# %%
rng = np.random.default_rng(random_seed)
samples = [pd.Series(np.convolve(rng.normal(size=524), np.ones(21), "valid")) for _ in range(300)]
for q in [0, 20]:
    rate = np.mean([dm_by_hand(sample, q)[1] < 0.05 for sample in samples])
    print(f"{q:2} lags: rejects {rate:.0%}")

# %% [markdown]
# ```{solution-end}
# ```
