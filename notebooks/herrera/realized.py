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
# # Measuring volatility
#
# An airline that hedges its fuel is offered two forecasts of oil's volatility, and wants to keep
# the better one. A forecast of tomorrow's price could be checked tomorrow. A forecast of tomorrow's
# variance cannot: the day delivers one return, and never says how wide the distribution was from
# which that return came. What, then, do we score the forecasts against?
#
# This chapter builds the yardstick that {cite:t}`herrera2015` use, in the second half of their
# section 3. Every verdict on a forecast in the chapters that follow depends on it.
#
# **Goals.** You can explain why a squared return is a fair but noisy measure of the variance. You
# can build realized variance from prices within the day, say how much noise it removes, and say
# what it leaves out.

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
from volkit.papers.herrera import figures, tables
from volkit.papers.herrera.design import Race
from volkit.report import Page, Table, days, number, plain, statistics

page = Page(globals())
race = Race(page.settings)
realized, random_seed = race.proxy.daily, race.seed

# %% tags=["remove-input"]
tables.data_box(page, race, forecasts=True, extra="The intraday prices below are **simulated**.")

# %% [markdown]
# The set-up hands over two values. `random_seed` is the whole number that fixes our simulations.
# `realized` is the daily measure of variance against which this book scores its forecasts, a pandas
# Series in squared percent. We come to it at the end, once we know what such a measure is.
#
# ## A fair measure, and a noisy one
#
# Recall how [a GARCH model](../basics/garch_by_hand.ipynb) describes a day. The shock
# $\varepsilon_t = r_t - \mu$ is the return less its mean. It equals $\sqrt{h_t}\, z_t$, where $h_t$
# is the day's conditional variance and $z_t$ is an error with mean 0 and variance 1. Square it:
#
# $$
# \varepsilon_t^2 = h_t \, z_t^2 .
# $$
#
# Since $z_t^2$ averages 1, the squared shock averages $h_t$. So does the squared return, very
# nearly. Over a span of years, oil's mean return is about 0.1% a day or less, and the square of
# that, 0.01, is lost beside a variance of 4 or so.
#
# A *proxy* is something that we can measure and that stands in for the variance. It is *unbiased*
# if its expected value is $h_t$. The squared return is the simplest unbiased proxy, and it needs
# nothing but daily prices.
#
# Right on average is not the same as nearly right, however. Suppose that the true variance is 4, a
# volatility of 2%, and that the errors are Normal. On one day in four the return is smaller than
# 0.64% in size, and its square is then about a tenth of the truth, or less. On one day in 22 it is
# larger than 4%, and its square is over four times the truth. More than half of all days report
# less than half of the true variance, and a few large days make up for them.
#
# One number sums this up. The ratio of the proxy to the truth is $z_t^2$, whose variance is
#
# $$
# \mathrm{E}\,z_t^4 - (\mathrm{E}\,z_t^2)^2 = 3 - 1 = 2 ,
# $$
#
# because $\mathrm{E}\,z_t^4$ is the kurtosis, which is 3 for the Normal. So the proxy misses with a
# standard deviation of $\sqrt{2}$ times the thing measured, or 141%. That should be no surprise: we
# are estimating a variance from a sample of one. Fat tails make it worse still.
#
# ## Looking inside the day
#
# The cure for a sample of one is more observations, and a market supplies them all day long. Here
# are two days, each cut into four parts, with returns in percent.
#
# | Day | The four returns | Their sum | Sum of squares |
# |---|---|---|---|
# | quiet | 0.1, −0.1, −0.1, 0.1 | 0 | 0.04 |
# | wild | 2, −2, −2, 2 | 0 | 16 |
#
# Both days close where they opened, so both have a squared return of zero. Anyone who watched the
# market could tell them apart, and so can the last column, which squares each move before a later
# one can cancel it.
#
# In general, cut day $t$ into $M$ intervals with returns $r_{t,1}, \dots, r_{t,M}$. These are
# called *intraday* returns. The day's *realized variance* {cite:p}`andersen1998` is the sum of
# their squares:
#
# $$
# RV_t = \sum_{j=1}^{M} r_{t,j}^2 .
# $$
#
# Its square root is the *realized volatility*. To see why it works, remember that log returns add
# up, so that the day's return $r_t$ is the sum of the $M$ small ones. Multiply out its square:
#
# $$
# r_t^2 = RV_t + 2 \sum_{i < j} r_{t,i} \, r_{t,j} .
# $$
#
# If one move does not foretell the next, each product of two different returns has mean zero. The
# products then add nothing on average, and a great deal of noise. Realized variance is the squared
# return with that noise thrown away.
#
# How much noise is left? Suppose that the $M$ returns are independent and Normal, each with the
# variance $h_t / M$. Each square is then $h_t / M$ times a squared standard Normal, so it has the
# variance $2 h_t^2 / M^2$. The variances of $M$ independent terms add up to $2 h_t^2 / M$, and so
#
# $$
# \operatorname{Var}\Big(\frac{RV_t}{h_t}\Big) = \frac{2}{M} .
# $$
#
# With $M = 1$ this is the squared return again. A market that trades around the clock has
# $M = 288$ intervals of five minutes, and the error falls from 141% to $\sqrt{2/288}$, or 8%.
#
# ## A market in which we know the truth
#
# Real data cannot confirm this, since there the truth is hidden. So we make a market of our own. We
# draw 120 daily variances from a GARCH, and spread each evenly over the 1,440 minutes of its day.
# The array `moves` has a row for each day and a return for each minute.

# %%
garch = dict(mu=0.0, omega=0.15, alpha=0.15, beta=0.82)
true = vk.simulate("GARCH-N", garch, 120, seed=random_seed)["variance"].to_numpy()

rng = np.random.default_rng(random_seed)
moves = np.sqrt(true / 1440)[:, None] * rng.standard_normal((120, 1440))


def realized_by_hand(moves, minutes):
    """Each day's sum of squared returns over intervals of so many minutes."""
    longer = moves.reshape(len(moves), -1, minutes).sum(axis=2)  # log returns add up
    return (longer**2).sum(axis=1)


five_minute = realized_by_hand(moves, 5)
squared = realized_by_hand(moves, 1440)  # one interval: the squared daily return

figure, axis = plt.subplots()
axis.plot(np.sqrt(squared), ".", color="grey", label="squared return")
axis.plot(np.sqrt(five_minute), label="realized variance")
axis.plot(np.sqrt(true), "--", label="true variance")
axis.set(xlabel="simulated day", ylabel="volatility of the day, %")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Two proxies and the truth in simulated data, each shown as its square root.",
    alt="Realized volatility stays near the true line, while absolute returns scatter widely.",
)
page.say(
    f"""The dots are what daily prices tell us. They scatter from zero to far above the dashed
    line, and one would hardly guess its path from them. The solid line, from five-minute returns,
    follows every turn. Relative to the true variance, the squared return errs with a standard
    deviation of {(squared / true).std():.0%}, and realized variance with one of
    {(five_minute / true).std():.0%}. The formula gives 141% and 8%, which so few days can confirm
    only roughly."""
)

# %% [markdown]
# Your own data will be prices with time stamps, and not a tidy array. `vk.realized_variance` takes
# those. It picks the last price in each interval, and sums the squared returns by trading day. We
# turn our moves into a price every five minutes, with days that end at 17:00, and check that it
# finds what we found.

# %%
stamps = pd.date_range("2001-01-01 17:01", periods=moves.size, freq="min")
intraday = pd.Series(50 * np.exp(moves.cumsum() / 100), index=stamps).iloc[4::5]

from_prices = vk.realized_variance(intraday, minutes=5, session="17:00-17:00")
# The first day has no earlier price from which to measure its first move.
assert np.allclose(from_prices.iloc[1:], five_minute[1:])

# %% [markdown]
# Our market flatters the method in one way. It fixes each day's variance the evening before, and
# holds it steady all day. In a real market, trading is busier at some hours than at others, and
# news at noon can turn a quiet day into a wild one. Realized variance then measures the turbulence
# that took place, which scatters around what could have been expected. It is still far more precise
# than a squared return, but its error as a proxy for $h_t$ is well above 8%.
#
# ## Why not every second?
#
# The formula $2/M$ says that shorter intervals are always better. But a market has two prices at
# any moment: the *bid*, at which you can sell, and the slightly higher *ask*, at which you can buy.
# Say that they are 49.99 and 50.01 dollars. As buyers and sellers arrive, the recorded price hops
# between the two, although nothing has happened to the value of oil. This is the *bid–ask bounce*.
#
# Model it as an independent error in each log price, with the standard deviation $s$. A cent on 50
# dollars makes $s = 0.02$, in percent. A return is the difference of two log prices, so it picks up
# two errors, and its variance rises by $2 s^2$, however short the interval is. Over $M$ intervals,
#
# $$
# \mathrm{E}\,RV_t = h_t + 2 M s^2 .
# $$
#
# Set the extra term beside a true variance of 4. With five-minute returns it is 0.23. With
# one-minute returns it is 1.15, and with a return every second it would be 69, and would bury the
# variance that we came for. So a finer grid trades noise for bias. We add such errors to our
# market, and try seven intervals.

# %%
errors = rng.normal(0, 0.02, moves.size + 1)  # one for each price
bouncing = moves + np.diff(errors).reshape(moves.shape)

intervals = [1, 2, 5, 10, 30, 60, 120]
misses = pd.DataFrame(
    {minutes: 100 * (realized_by_hand(bouncing, minutes) / true - 1) for minutes in intervals}
)
total_error = np.sqrt((misses**2).mean())  # bias and noise together

figure, axis = plt.subplots()
ticks = [str(minutes) for minutes in intervals]
axis.plot(ticks, total_error, "o-", label="total error")
axis.plot(ticks, misses.mean(), "s--", label="bias")
axis.set(xlabel="interval, minutes", ylabel="% of the true variance")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    """The error of realized variance when prices bounce, in simulated data. The bias is the mean
    error, and the total is the root of the mean squared error.""",
    alt="""The bias falls towards zero as the interval grows. The total error first falls and then
    rises, so it is lowest at an interval of a few minutes.""",
)
page.say(
    f"""At short intervals the bounce does the damage: one-minute returns overstate the variance by
    {misses[1].mean():.0f}% on average. At long ones the bias has gone, but two-hour returns are too
    few, and miss by {total_error[120]:.0f}%. Of these intervals the best is
    {total_error.idxmin()} minutes, with an error of {total_error.min():.0f}%. The best choice in a
    real market depends on the gap between its bid and its ask. Five minutes is the usual
    compromise, and it is the paper's."""
)

# %% [markdown]
# ## Sessions and nights
#
# Real markets close. The hours from an open to the next close are a *trading session*. Crude
# futures trade from 18:00 to 17:00 the next day, New York time. `vk.realized_variance` follows that
# clock through its changes to and from summer time, and dates a session by its close.
#
# News arrives while the market is shut, and the price jumps when it opens again. That *overnight
# return* is part of the daily return whose variance our models forecast. But we see only the whole
# jump, and not the path. There are three ways to treat it:
#
# - `"add"` its square. That is unbiased, but brings back some of the noise of a squared return.
# - `"omit"` it. That is precise, but too low.
# - `"scale"` each session's sum up by one constant {cite:p}`hansen2005lunde`. That is smooth, but
#   assumes that the night's share of the variance never changes.
#
# The constant is chosen so that the scaled sums have the same average as the squared daily returns,
# taken about their mean $\bar r$:
#
# $$
# \hat c = \frac{\sum_t (r_t - \bar r)^2}{\sum_t RV_t} .
# $$
#
# The choice matters little if the market was shut for only an hour. Suppose instead that we saw
# only the hours in which oil was once traded on the floor of the exchange.

# %%
floor_hours = {
    rule: vk.realized_variance(intraday, session="09:00-14:30", overnight=rule)
    for rule in ["add", "omit", "scale"]
}

# %% tags=["remove-input"]
ratios = pd.DataFrame({rule: found / true for rule, found in floor_hours.items()})
summary = pd.DataFrame({"Mean": ratios.mean(), "Std. dev.": ratios.std()})
page.table(
    Table.of(summary, 2, "Overnight move"),
    "Realized variance from 09:00 to 14:30, over the day's true variance. Simulated data.",
)
page.say(
    f"""A perfect proxy would have a mean of 1 and a standard deviation of 0. Adding the night
    leaves a standard deviation of {summary["Std. dev."]["add"]:.2f}, since most of the day is again
    measured by a single return. Leaving it out captures only {summary["Mean"]["omit"]:.0%} of the
    variance, as five and a half hours out of 24 should. Scaling multiplies those sums by
    {floor_hours["scale"].attrs["scale"]:.1f}, and leaves a standard deviation of
    {summary["Std. dev."]["scale"]:.2f}. But the constant is itself estimated from squared returns,
    so in a short sample it can miss the level."""
)

# %% [markdown]
# Our nights are as lively as our days, and their share never changes, which suits scaling. Real
# nights are quieter, and less regular. The paper finds constants from 1.03 to 1.33 in different
# periods, and for that reason does not scale. It begins its sample in July 2003, when by its
# account the futures began to trade almost around the clock.
#
# ## A proxy for several days
#
# Few decisions concern one day alone. Someone who hedges next month's purchases wants the variance
# of the return over the whole month. Returns on different days are nearly uncorrelated, so their
# variances add up, and so do their proxies. Write $\hat\sigma_t^2$ for whichever daily proxy we
# have. For a horizon of $m$ days that begins on day $t$, the proxy is
#
# $$
# \hat\sigma_t^2 + \hat\sigma_{t+1}^2 + \dots + \hat\sigma_{t+m-1}^2 .
# $$
#
# `vk.summed_ahead` forms these sums, and dates each by its first day. Here it is at work on
# `realized`, the book's own daily proxy.

# %%
week_ahead = vk.summed_ahead(realized, 5)
pd.DataFrame({"that day": realized, "five days from it": week_ahead}).head(6).round(2)

# %% [markdown]
# The first number on the right is the sum of the first five on the left. The second drops the first
# day and takes in the sixth, so neighbouring sums have four days in common. That overlap will
# matter when we [test forecasts](../basics/rolling_by_hand.ipynb).
#
# Summing has a welcome side effect. A month of 21 squared daily returns is itself a realized
# variance, with the month as the period and $M = 21$. With Normal errors its noise is
# $\sqrt{2/21}$, or 31%. Daily prices are thus a poor guide to one day's variance, and a tolerable
# guide to a month's.
#
# ## The proxy in this book
#
# The paper sums squared five-minute returns on the nearest WTI futures contract, from a commercial
# vendor. Its models are fitted to the spot price, so even its proxy measures a close relative of
# the thing forecast. It reports that realized volatility is strongly skewed to the right, and that
# its logarithm is close to Normal.
#
# Those prices are not public. The book uses another realized variance where it has one, and squared
# returns otherwise. The one in the full edition is a *realized kernel*: a realized variance with a
# correction for the bounce, of the kind that the second exercise builds. `vk.daily_proxy` does the
# joining: a day that the realized series lacks takes that day's squared return. The days are always
# those of the returns, so a gap never shifts what "the next 21 days" means.

# %% tags=["remove-input"]
if race.proxy.realized is None:
    noise = (race.fit("GARCH-t").std_residuals ** 2).std()
    far = max(race.horizons)
    page.say(
        """This build has no high-frequency measure for the days that it forecasts, so `realized`
        holds squared returns, and the paper's Figure 2 and the two lower panels of its Table 1
        cannot be drawn.""",
        f"""To see how noisy squared returns are here, let a fitted GARCH-t play the truth. In the
        estimation sample, the squared shock over that model's variance has a standard deviation of
        {noise:.0%}, where Normal errors would give 141%."""
        + f""" Summing over {days(far)} cuts that noise to about {noise / np.sqrt(far):.0%}, so the
        long horizons suffer least."""
        * (far > 1),
        """`volkit fetch` downloads a realized variance for WTI from 2012 to 2021, and
        `volkit build -p proxy FILE` takes your own intraday prices or daily series.""",
    )
else:
    daily = race.proxy.realized
    root = np.sqrt(daily[daily > 0]) / 100
    found = {"√RV": vk.describe(root), "log √RV": vk.describe(np.log(root))}
    level, logged = found.values()
    span = f"{root.index[0]:%Y-%m-%d} to {root.index[-1]:%Y-%m-%d}"
    page.table(
        statistics.moments_table(found, {"√RV": 5, "log √RV": 2}),
        f"Realized volatility as a decimal, {span} (the lower panels of the paper's Table 1).",
        note=f"""From {plain(race.proxy.description)}. The paper's figures describe another series
        over other years, so they are not set beside these.""",
    )
    nearer = abs(logged["skewness"]) < abs(level["skewness"])
    page.say(
        f"""The first row says that the average day has a volatility of {level["mean"]:.1%}, and the
        wildest one of {level["max"]:.1%}. Taking logs moves the skewness from
        {number(level["skewness"])} to {number(logged["skewness"])}, and the kurtosis from
        {level["kurtosis"]:.1f} to {logged["kurtosis"]:.1f}. A Normal variable has 0 and 3, so
        {"the log is the more symmetric, as" if nearer else "the log is no more symmetric, unlike"}
        in the paper."""
    )
    page.figure(
        figures.log_volatility_density(np.log(root)),
        f"The distribution of log realized volatility, {span} (the paper's Figure 2).",
        alt="A kernel density of log realized volatility beside a Normal density.",
    )
    same_days = (race.returns**2).reindex(daily.index).dropna()
    size = daily[same_days.index].mean() / same_days.mean()
    page.say(
        """The solid line is a kernel density, which is a smoothed histogram. Where it lies above
        the dotted one, such days are more common than a Normal distribution allows. On this scale a
        step of 0.69 doubles the volatility, wherever it is taken.""",
        f"""One check is worth making on any proxy. If it is unbiased, it has about the same mean as
        the squared return. On the days that it shares with our sample, this one averages {size:.2f}
        times the squared return. """
        + (
            "Its level is therefore about right."
            if abs(size - 1) < 0.05
            else f"""So it runs {"low" if size < 1 else "high"}, and will be kind to models
            whose forecasts do the same."""
        ),
    )

# %% [markdown]
# ## What to remember
#
# - The variance is never observed, so forecasts of it are scored against a proxy.
# - The squared return is unbiased, but its error is larger than the variance that it measures.
# - Realized variance sums $M$ squared intraday returns, and at best cuts that error by the factor
#   $\sqrt{M}$.
# - Very short intervals add a bias from the bid–ask bounce, and hours without trading leave a gap.
#   To detect either fault, compare the proxy's mean with that of the squared returns.
# - The proxy for several days is the sum of the daily ones, and is relatively less noisy.
#
# ## Further reading
#
# - {cite:t}`andersen1998` show that GARCH forecasts which look useless against squared returns look
#   good against realized variance. Start here.
# - {cite:t}`andersen2003` give the theory, and go on to model realized volatility itself.
# - {cite:t}`liu2015` compare hundreds of refined measures, and find five-minute realized variance
#   hard to beat.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-realized-1
#
# How many intervals does a day need for realized variance to err with a standard deviation of 20%?
# Then check the formula $2/M$ on `moves`, at 5, 30 and 120 minutes.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-realized-1
# :class: dropdown
# ```
#
# Setting $\sqrt{2/M} = 0.2$ gives $M = 50$, or a price about every half hour. To halve the error
# again takes four times as many. The simulated variances differ a little from the formula, since
# they rest on only 120 days.

# %%
for minutes in [5, 30, 120]:
    ratio = realized_by_hand(moves, minutes) / true
    print(f"{minutes:3} minutes: {ratio.var():.4f}, theory {2 * minutes / 1440:.4f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-realized-2
#
# The bounce leaves a trace. An error that raises one return lowers the next by as much, so the
# product of two neighbouring returns has the mean $-s^2$. Use this to remove the bias from the
# one-minute realized variance of `bouncing`, without knowing $s$.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-realized-2
# :class: dropdown
# ```
#
# The bias is $2 M s^2$, and the products of neighbours sum to about $-M s^2$. So we add twice their
# sum. Realized kernels extend this idea to more distant neighbours.

# %%
plain_sum = (bouncing**2).sum(axis=1)
neighbours = (bouncing[:, 1:] * bouncing[:, :-1]).sum(axis=1)
for label, measure in [("plain", plain_sum), ("corrected", plain_sum + 2 * neighbours)]:
    ratio = measure / true
    print(f"{label:10} mean {ratio.mean():.2f}, standard deviation {ratio.std():.2f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-realized-3
#
# Regress each of the two simulated proxies, `squared` and `five_minute`, on the true variance,
# which is the best forecast that anyone could make. What $R^2$ does this perfect forecast earn?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-realized-3
# :class: dropdown
# ```
#
# With one regressor, $R^2$ is the squared correlation. Against squared returns even the truth
# explains little. A low $R^2$ can thus be the fault of the yardstick, and not of the forecast.

# %%
for label, measure in [("squared return", squared), ("realized variance", five_minute)]:
    print(f"{label:18} R² = {np.corrcoef(measure, true)[0, 1] ** 2:.2f}")

# %% [markdown]
# ```{solution-end}
# ```
