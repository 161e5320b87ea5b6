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
# # Weekly returns
#
# A refiner takes in oil every day, and a contract for it is often priced at the average of several
# days' quotations. What matters to such a buyer is how far one week's average can move from the
# last. Is that the same risk as the move from one Friday to the next?
#
# It is not, and the difference runs through this whole part of the book, which repeats a study of
# weekly oil prices by {cite:t}`vo2009`. In GARCH, past returns fix today's variance exactly. Vo
# lets the variance have shocks of its own, and regimes as well, and reports that the regimes
# explain most of its apparent persistence. Before we can judge that claim we need his data, and we
# need to know what was done to it.
#
# **Goals.** You can build weekly returns from daily prices, and read them in the paper's units. You
# can work out what averaging the prices does to the variance and the autocorrelation of returns.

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
from volkit.papers.vo import cells, tables
from volkit.papers.vo.design import Weekly
from volkit.report import Page, Table, number, plain, verdicts

page = Page(globals())
weekly = Weekly(page.settings)
price, as_in_paper, random_seed = weekly.sample.levels, weekly.paper, weekly.seed

# %% tags=["remove-input"]
tables.data_box(page, weekly)

# %% [markdown]
# `price` is a pandas Series of daily prices, in dollars a barrel for oil. `as_in_paper` is true if
# they are the paper's own sample, and `random_seed` is the number that makes our simulation
# repeatable.
#
# ## From days to weeks
#
# There are two usual ways to give a week one price. Its *close* is the last price of the week,
# normally Friday's. Its *average* is the mean of all its daily prices. In pandas,
# `resample("W-FRI")` gathers the days into weeks that end on a Friday, and we then say what to take
# from each.

# %%
weeks = price.resample("W-FRI")
averages = weeks.mean().dropna()  # a week without any price is left out
closes = weeks.last().dropna()
print(f"{len(averages):,} weeks, the last of them ending {averages.index[-1]:%Y-%m-%d}")
pd.DataFrame({"days": weeks.count(), "average": averages, "close": closes}).tail(3).round(2)

# %% [markdown]
# Each row carries the date of its Friday, even if the market was shut that day. A week with a
# holiday simply has fewer prices in its average.
#
# Which did Vo use? The paper says only that its prices are weekly, that they come from the US
# Department of Energy, and that the returns are annualized. So we work backwards from the
# statistics in its Table 1. They are matched by the *average* $\bar P_t$ of week $t$, rounded to
# the cent as in the Department's own weekly series, and by a factor of 52:
#
# $$
# r_t = 52 \times 100\,(\log \bar P_t - \log \bar P_{t-1}).
# $$
#
# The last ten weeks are kept back, so that [a later chapter](../vo/accuracy.ipynb) can score
# forecasts on weeks that no model has seen.

# %%
weekly_price = averages.round(2) if as_in_paper else averages
weekly_returns = 52 * vk.log_returns(weekly_price).iloc[:-10]

# %% [markdown]
# ## The paper's units
#
# The factor of 52 needs care. A year's log return is the sum of 52 weekly ones. Its mean is
# therefore 52 times the weekly mean, and for the mean the factor is right. But if the weeks are
# uncorrelated, it is their *variances* that add. The standard deviation of a year's return is then
# only $\sqrt{52}$ times that of a week's, by the rule that gave us [the square root of
# 252](../basics/prices.ipynb) for days.
#
# Multiplying every return by 52 multiplies the standard deviation by 52 too. Take a market whose
# weekly returns have a standard deviation of 5%:
#
# | Units | Factor | Standard deviation |
# |---|--:|--:|
# | percent a week | 1 | 5 |
# | the usual annual volatility | $\sqrt{52}$ | 36 |
# | the paper's | 52 | 260 |
#
# Nothing is lost by this. A change of units leaves skewness, kurtosis and autocorrelations as they
# are, and we keep Vo's so that our tables can stand beside his. Just remember that 260 in this part
# does not mean a volatility of 260% a year. Divide by 52, and read it as 5% a week.
#
# ## A first look

# %%
figure, (upper, lower) = plt.subplots(2, 1, sharex=True, figsize=(7, 4.5))
upper.plot(weekly_price.iloc[:-10])
upper.set_ylabel("average price")
lower.plot(weekly_returns, linewidth=0.6)
lower.set_ylabel("return, % × 52")
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"Weekly averages of {plain(weekly.sample.name)}, and their returns in the paper's units.",
    alt="The weekly price over time, above its returns, which scatter around zero.",
)
assert np.allclose(weekly_returns, weekly.returns)  # the series of all the later chapters
largest = weekly_returns.abs().idxmax()
page.say(
    f"""The largest move came in the week to {largest:%Y-%m-%d}. It is a
    {"rise" if weekly_returns[largest] > 0 else "fall"} of {abs(weekly_returns[largest]):,.0f} on
    the lower scale, which is a log return of {number(weekly_returns[largest] / 52, 0)}%. In that
    panel, look at the width of the band and not at its direction. If wide stretches alternate
    with narrow ones, volatility clusters from week to week as it does from day to day."""
)

# %% [markdown]
# We check that impression with the statistics that we used on [daily
# returns](../herrera/data.ipynb), and two new ones. Vo applies them to the returns, and also to the
# *residuals* from a regression of each return on a constant and the return before it. The residual
# is the part of a week's return that the previous week's did not foretell, and it is the residual's
# variance that his models describe.

# %%
slope, constant = np.polyfit(weekly_returns.iloc[:-1], weekly_returns.iloc[1:], 1)
residuals = (weekly_returns - constant - slope * weekly_returns.shift()).dropna()
vk.normality_tests(residuals)["statistic"].round(2).to_frame()

# %% [markdown]
# The new statistics measure the distance from a Normal distribution. The *Jarque–Bera test* asks
# whether the skewness is 0 and the kurtosis 3, as a Normal's are. For $T$ weeks with skewness $S$
# and kurtosis $K$, its statistic is $T S^2/6 + T (K - 3)^2/24$, which for Normal data is about
# $\chi^2$ with two degrees of freedom. The *Kolmogorov–Smirnov test* looks at the whole shape. For
# every value, it compares the share of the data below that value with the share that a Normal would
# put there, and its statistic is the largest gap. A statistic of 0.05 says that the two shares
# differ somewhere by five percentage points. In a thousand Normal weeks, it would seldom pass 0.03.
#
# The table sets them among the rest of the paper's statistics.

# %% tags=["remove-input"]
facts = cells.table_one(weekly)
page.table(
    Table.of(facts.rename(columns=str.capitalize, index={"std": "standard deviation"}), 2),
    f"Weekly {plain(weekly.sample.name)}: prices, returns and residuals (the paper's Table 1).",
    note="""The residual is from a regression of the return on a constant and its own lag. The 5%
    critical values are 6.0 for Jarque–Bera, and 3.8, 21.0 and 36.4 for 1, 12 and 24 lags. LB-ARCH
    is the Ljung–Box test on the squares.""",
)
own, left = facts["return"], facts["residual"]
page.say(
    f"""Read the column of returns from the top. The standard deviation of {own["std"]:.0f} is
    {own["std"] / 52:.1f}% a week. The kurtosis is {own["kurtosis"]:.1f}, against a Normal's 3,
    and the Jarque–Bera statistic is """
    + (
        "above its critical value, so these returns are not Normal."
        if own["Jarque-Bera"] > 6.0
        else "below its critical value, so this sample cannot tell the returns from Normal ones."
    ),
    f"""The Ljung–Box rows ask whether a series is correlated with its own past. At one lag the
    returns have a statistic of {own["Ljung-Box (1)"]:.1f}, which is
    {"significant" if own["Ljung-Box (1)"] > 3.84 else "not significant"} at 5%. The residuals have
    {left["Ljung-Box (1)"]:.2f}, because removing that correlation is just what the regression
    does. These critical values assume a constant variance, and reject too readily without it.""",
    "The last row matters most. "
    + (
        f"""For the squared residuals the statistic is {left["LB-ARCH (24)"]:,.0f}, where 36.4 would
        be significant. The size of one week's surprise tells us something about the size of later
        ones, and that is what a model of volatility has to explain."""
        if left["LB-ARCH (24)"] > 36.4
        else f"""For the squared residuals the statistic is {left["LB-ARCH (24)"]:.1f}, short of the
        36.4 that would be significant. This sample shows no clear clustering, so the models of
        this part will have little to explain."""
    ),
)

# %% [markdown]
# ## What averaging does
#
# Suppose that weekly returns are positively autocorrelated. It is tempting to conclude that the
# market is slow, and that a rise this week is a reason to buy. But averaging creates such a
# correlation out of nothing.
#
# Let the price stand at 100, jump to 105 on the Wednesday of the second week, and stay there.
#
# | Week | Close | Change | Average | Change |
# |---|--:|--:|--:|--:|
# | first | 100 | | 100 | |
# | second | 105 | 5 | 103 | 3 |
# | third | 105 | 0 | 105 | 2 |
#
# The closes record the news once, in full. The second week's average holds two days at the old
# price and three at the new, so it rises by only 3. The other 2 arrive in the third week, in which
# nothing happened at all.
#
# One move has become two, and that has two effects. Both moves have the same sign, which makes
# returns positively autocorrelated. And their squares add up to $9 + 4 = 13$ in place of 25, which
# lowers the variance.
#
# ### How large are the effects?
#
# Let the log price be a [random walk](../basics/autocorrelation.ipynb), so that nothing about it
# can be forecast. Its daily steps $e_1, e_2, \dots$ are independent, each with variance 1. Within a
# week prices differ so little that the log of their average is very nearly the average of their
# logs, and we treat the two as equal.
#
# Begin with a week of just two days. Starting from zero, the log price is $e_1$ on the first day,
# $e_1 + e_2$ on the second, and so on. The first two weeks have the averages
#
# $$
# \begin{aligned}
# \bar p_1 &= e_1 + \tfrac12 e_2, \\
# \bar p_2 &= e_1 + e_2 + e_3 + \tfrac12 e_4 .
# \end{aligned}
# $$
#
# Subtract the first from the second, and do the same a week later:
#
# $$
# \begin{aligned}
# \bar p_2 - \bar p_1 &= \tfrac12 e_2 + e_3 + \tfrac12 e_4, \\
# \bar p_3 - \bar p_2 &= \tfrac12 e_4 + e_5 + \tfrac12 e_6 .
# \end{aligned}
# $$
#
# The variance of a sum of independent steps is the sum of their squared weights, here
# $\tfrac14 + 1 + \tfrac14 = 1.5$. The change from close to close is $e_3 + e_4$, with variance 2.
# So averaging leaves three quarters of the variance.
#
# The two changes also have a step in common, $e_4$, with a weight of a half in each. Their
# covariance is therefore $\tfrac14$, and their correlation is $0.25 / 1.5 = 1/6$. Changes that are
# two weeks apart share no step, and are uncorrelated.
#
# The same counting works for a week of $n$ days {cite:p}`working1960`:
#
# $$
# \begin{aligned}
# \text{share of variance} &= \frac{2n^2 + 1}{3n^2}, \\
# \text{autocorrelation} &= \frac{n^2 - 1}{2\,(2n^2 + 1)} .
# \end{aligned}
# $$
#
# With five days these are 0.68 and 0.24. With many days they approach two thirds and a quarter, so
# monthly averages are affected in much the same way. We can check the algebra on a simulated random
# walk, laid out with one week to a row.

# %%
rng = np.random.default_rng(random_seed)
walk = rng.standard_normal(5 * 20_000).cumsum().reshape(-1, 5)
of_averages = pd.Series(walk.mean(axis=1)).diff()
of_closes = pd.Series(walk[:, -1]).diff()
print(f"share of the variance:       {of_averages.var() / of_closes.var():.2f}")
print(f"autocorrelation of averages: {of_averages.autocorr():.2f}")
print(f"autocorrelation of closes:   {of_closes.autocorr():.2f}")

# %% [markdown]
# The simulated steps are independent by construction, and the closes show it. All the
# autocorrelation of the averages was put there by the way that we measured them.
#
# ### In the data
#
# Now make the same comparison with the real prices, in plain percent a week.

# %%
both = pd.DataFrame({"averages": vk.log_returns(averages), "closes": vk.log_returns(closes)})
by_lag = pd.DataFrame({lag: both.corrwith(both.shift(lag)) for lag in range(1, 7)}).T

figure, axis = plt.subplots()
by_lag.plot.bar(ax=axis, rot=0)
axis.axhline(0, color="grey", linewidth=0.8)
axis.set(xlabel="lag, weeks", ylabel="autocorrelation")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Autocorrelations of weekly returns, from averages and from closes.",
    alt="A pair of bars at each lag from one to six weeks, one for averages and one for closes.",
)
gaps = by_lag["averages"] - by_lag["closes"]
page.say(
    f"""Compare the two bars of each pair. For a random walk they would differ by 0.24 at the first
    lag, and by nothing at the others. Here they differ by {number(gaps[1])} at the first lag, and
    by at most {gaps.iloc[1:].abs().max():.2f} after it."""
)
effect = pd.DataFrame({"Variance, %²": both.var(), "First autocorrelation": by_lag.loc[1]})
page.table(Table.of(effect.rename(str.capitalize), 2), "Weekly returns from two kinds of price.")
kept, (mean_rho, close_rho) = both["averages"].var() / both["closes"].var(), by_lag.loc[1]
page.say(
    f"""Averaging takes the autocorrelation from {number(close_rho)} to {number(mean_rho)}, and
    leaves {kept:.0%} of the variance, """
    + (
        "close to the 68% of a random walk. "
        if abs(kept - 0.68) < 0.05
        else "where a random walk would leave 68%. "
    )
    + (
        """The closes show no tendency for a move to carry on. So the positive autocorrelation of
        the averages is no evidence of a slow market."""
        if close_rho <= 0 < mean_rho
        else """The closes are positively autocorrelated too, so only the difference between the two
        figures is the work of averaging."""
        if 0 < close_rho < mean_rho
        else """That is not the pattern of a random walk, so these prices have some dynamics of
        their own, or the sample is too short to show it."""
    )
)

# %% [markdown]
# Both effects have consequences for what follows. Every model in this part has last week's return
# in its mean, which absorbs most of the first. When its coefficient comes out positive, think of
# averaging before you think of a trading rule. Nobody can buy at an average once the week is over.
#
# The second effect matters when forecasts are scored. A model that is fitted to averages forecasts
# the variance of averages, which is the right risk for our refiner. But [realized
# variance](../herrera/realized.ipynb), the sum of a week's squared daily returns, measures the
# variance from close to close. Even a perfect model of the first would seem to forecast the second
# about a third too low.
#
# ## Beside the paper
#
# The paper does not describe the recipe above, so the case for it is that it gives the printed
# figures. Two groups of them call for a second look. Vo prints Kolmogorov–Smirnov statistics above
# 0.5, which would mean that the data and the Normal disagree about half of all weeks. The second
# exercise shows how such a figure arises. He also prints a Ljung–Box statistic of 13.12 for the
# residuals at one lag, more than the 8.72 for the returns, although the regression should have
# removed that correlation.

# %% tags=["remove-input"]
if weekly.paper:
    verdicts.compare(page, cells.descriptive(weekly), "Table 1, ours and the paper's.", fold=True)
    page.say(
        """So we have the paper's data, and the figures that differ appear to answer other questions
        than their labels say. The paper's conclusion, that the returns have fat tails and clustered
        volatility, does not depend on them."""
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - A weekly price may be a close or an average. Find out which before you model its returns.
# - Averaging five days of a random walk gives returns with an autocorrelation of 0.24, and with 68%
#   of the variance. Neither says anything about the market.
# - In this part, returns are 52 times the weekly percent return. Divide a standard deviation by 52
#   to get percent a week.
# - When a paper does not say how it built its data, its table of descriptive statistics is the
#   place to test a guess.
#
# ## Further reading
#
# - {cite:t}`working1960` derives the two effects of averaging, in three pages.
# - {cite:t}`vo2009` describes the data in section 3. His introduction is a short survey of the
#   models that come next.
# - {cite:t}`tsay2010`, chapter 1, covers returns over several periods, and tests of their
#   distribution.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: vo-weekly-1
#
# Show that the change in the five-day average of a random walk weighs nine daily steps by
# $1, 2, 3, 4, 5, 4, 3, 2, 1$, each over 5. Find its variance and its first autocorrelation.
#
# ```

# %% [markdown]
# ```{solution-start} vo-weekly-1
# :class: dropdown
# ```
#
# Pair each day with the same day of the week before. The change in the average is then the average
# of five overlapping five-day returns: Monday to Monday, Tuesday to Tuesday, and so on. The step
# into this Monday is in all five, and each step before or after it is in one fewer.
#
# The squared weights add up to $85/25 = 3.4$, against 5 from close to close. Consecutive changes
# share four steps, which have the weights $4, 3, 2, 1$ in the first and $1, 2, 3, 4$ in the second.
# So the covariance is $20/25 = 0.8$, and the autocorrelation is $0.8/3.4$.

# %%
weights = np.convolve(np.ones(5), np.ones(5)) / 5
print(f"share of the variance {weights @ weights / 5:.2f}")
print(f"autocorrelation       {weights[5:] @ weights[:-5] / (weights @ weights):.2f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-weekly-2
#
# Run the Kolmogorov–Smirnov test on the returns without standardizing them first. Why is the
# statistic near a half?
#
# ```

# %% [markdown]
# ```{solution-start} vo-weekly-2
# :class: dropdown
# ```
#
# The test then compares the returns with a Normal whose standard deviation is 1. Returns in the
# paper's units run into the hundreds. About half of them lie far below that whole distribution, and
# the rest far above it. So the two shares differ by about a half, whatever the shape of the
# returns. The test has rejected the units.

# %%
for standardize in [True, False]:
    test = vk.normality_tests(weekly_returns, standardize).loc["Kolmogorov-Smirnov"]
    print(f"standardize={standardize}: {test.statistic:.4f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-weekly-3
#
# On Friday evening you know both the week's average and its close. If prices follow a random walk,
# what is your best forecast of next week's average? Test your answer with a regression. Could you
# trade on it?
#
# ```

# %% [markdown]
# ```{solution-start} vo-weekly-3
# :class: dropdown
# ```
#
# Every future price is expected to equal the latest one, so the best forecast of next week's
# average is the close. The return of the averages should then have a slope of 1 on the gap between
# last week's close and last week's average.
#
# The gap should forecast much more than the last return does. Yet there is no profit in it. The
# move that it "forecasts" has already happened, and the price at which you can trade is the close.

# %%
gap = 100 * np.log(closes / averages).shift().dropna()
print(f"slope on the gap: {np.polyfit(gap, both['averages'], 1)[0]:.2f}")
print(f"R² from the gap: {both['averages'].corr(gap) ** 2:.2f}")
print(f"R² from the last return: {both['averages'].autocorr() ** 2:.2f}")

# %% [markdown]
# ```{solution-end}
# ```
