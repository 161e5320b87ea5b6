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
# # The data
#
# An airline's treasurer asks two things about the price of oil. How bad can a single day be? And
# after a wild week, should she expect another? If returns were independent draws from one Normal
# distribution, a single standard deviation would answer the first question, the answer to the
# second would be no, and this book could end here.
#
# So before we fit a volatility model, we check that there is something for it to explain. We follow
# section 3 of {cite:t}`herrera2015`, and the tests that open their section 4.
#
# **Goals.** You can read a table of moments, and say what a high kurtosis means. You can recognize
# volatility clustering in a plot, and test for it. You know why it misleads the usual test for
# autocorrelation.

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
from scipy import stats
from statsmodels.tsa.stattools import acf

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.herrera import cells, figures, tables
from volkit.papers.herrera.design import Race
from volkit.report import Page, number, plain, pvalue, statistics, verdicts

page = Page(globals())
race = Race(page.settings)
returns, estimation, random_seed = race.returns, race.estimation, race.seed

# %% tags=["remove-input"]
tables.data_box(page, race)

# %% [markdown]
# ## The paper and its sample
#
# Ana María Herrera, Liang Hu and Daniel Pastor asked which of twelve models best forecasts the
# volatility of oil, from one day to three months ahead. Much of this book retraces their study, a
# step at a time. Their data are the daily spot prices of WTI from 1 July 2003 to 2 April 2015,
# which anyone can download from the U.S. Energy Information Administration. By their account, that
# start is also when oil futures began to trade around the clock. The sample takes in a long boom,
# the financial crisis of 2008, some quiet years, and the fall in prices that began in 2014.
#
# They cut it in two. The 2,388 returns up to the end of 2012 are the *estimation sample*, on which
# the models are first fitted. The next two years are kept back, so that forecasts can be tried on
# days that the models have not seen. The last three months are needed only to score the last
# forecasts.
#
# The set-up makes the same kind of cut in this build's data. `returns` is a pandas Series of all
# the daily [log returns](../basics/prices.ipynb), in percent, and `estimation` holds those of the
# estimation sample. `random_seed` fixes the random draws of one exercise.

# %% tags=["remove-input"]
page.figure(
    figures.returns_and_squares(race),
    f"""{plain(race.sample.name)}, {race.sample.span} (as in the paper's Figure 1). The shaded
    days are kept back for forecasting.""",
    alt=(
        "The price, the daily return and the squared deviation over time, with bursts of "
        "large moves."
    ),
)
quarters = returns.groupby(returns.index.to_period("Q"))
by_quarter = quarters.std(ddof=0)[quarters.size() > 20]
wildest, calmest = (
    f"the {('first', 'second', 'third', 'fourth')[period.quarter - 1]} quarter of {period.year}"
    for period in (by_quarter.idxmax(), by_quarter.idxmin())
)
apart = abs(int(returns.argmax()) - int(returns.argmin()))
page.say(
    """Begin with the bottom panel. Squaring a return's distance from the mean removes its sign
    and magnifies the large moves, so that panel shows when the market was wild. If all days were
    alike, the tall spikes would be scattered evenly. Look for spikes that stand in groups, and
    then look up to see what the market was doing at the time.""",
    f"""The wildest stretch was {wildest}, with a daily standard deviation of
    {by_quarter.max():.1f}%. The calmest was {calmest}, with {by_quarter.min():.1f}%. The largest
    fall, {number(returns.min(), 1)}%, came on {returns.idxmin():%Y-%m-%d}, and the largest rise,
    {number(returns.max(), 1)}%, on {returns.idxmax():%Y-%m-%d}."""
    + f""" Out of {len(returns):,} days, the best and the worst came
    {"one after the other" if apart == 1 else "within a month of each other"}."""
    * (apart <= 20),
)

# %% [markdown]
# ## How bad can a day be?
#
# The mean and the variance give a distribution's centre and width. Two more numbers describe its
# shape. First *standardize* each return, by subtracting the mean $\bar r$ and dividing by the
# standard deviation $\hat\sigma$:
#
# $$
# z_t = \frac{r_t - \bar r}{\hat\sigma}.
# $$
#
# A $z_t$ of −3 is a day three standard deviations below the mean. By construction $z_t$ averages 0
# and $z_t^2$ averages 1, whatever the data. The next two powers do depend on the data.
#
# The *skewness* is the mean of $z_t^3$. Cubing keeps the sign and magnifies the large values. So
# the skewness is zero for a symmetric distribution, and negative if the big falls outweigh the big
# rises.
#
# The *kurtosis* is the mean of $z_t^4$. A day with $z_t = 1$ adds 1 to the sum, and a day with
# $z_t = 5$ adds 625, so the kurtosis is ruled by the extremes. For any Normal distribution it is 3.
# A higher value means that more of the variance comes from rare, large moves, and we say that the
# distribution has *fat tails*. Some programs, pandas among them, subtract the 3 and report the
# *excess kurtosis*. This book does not.
#
# Means of powers are called *moments*. We compute these two by hand, and let `vk.describe` supply
# the rest.

# %%
z = (returns - returns.mean()) / returns.std(ddof=0)  # ddof=0 divides by T
skewness, kurtosis = np.mean(z**3), np.mean(z**4)

moments = vk.describe(returns)
assert np.allclose([skewness, kurtosis], moments[["skewness", "kurtosis"]])

# %% tags=["remove-input"]
page.table(
    statistics.moments_table({"Return, %": moments}, {"Return, %": 3}),
    f"Daily returns of {plain(race.sample.name)} (as in the paper's Table 1).",
)
drift = abs(moments["mean"]) / moments["std"]
page.say(
    f"Start with the mean, which is {drift:.1%} of a standard deviation in size. "
    + "From one day to the next, any trend is lost in the noise. " * bool(drift < 0.1)
    + f"The skewness is {number(skewness)}, so "
    + (
        "the two tails are roughly in balance"
        if abs(skewness) < 0.25
        else "the big falls outweigh the big rises"
        if skewness < 0
        else "the big rises outweigh the big falls"
    )
    + f". The kurtosis is {kurtosis:.1f}, "
    + (
        "well above the Normal's 3: the tails are fat."
        if kurtosis > 4
        else "which shows little or no fatness in the tails."
    )
    + f""" Treat both figures as rough, since a few days can move them a long way. The most extreme
    day alone supplies {(z**4).max() / (z**4).sum():.0%} of the kurtosis."""
)

# %% [markdown]
# A histogram shows what the kurtosis measures. On an ordinary scale the tails are too low to see,
# so we use a logarithmic one, on which each step down divides the number of days by ten.

# %%
edges = np.arange(np.floor(z.min()), z.max() + 0.5, 0.5)
middles = edges[:-1] + 0.25
if_normal = len(z) * np.diff(stats.norm.cdf(edges))  # the days expected in each bin

figure, axis = plt.subplots()
axis.hist(z, edges, histtype="stepfilled", alpha=0.6, label="Returns")
axis.plot(middles, if_normal, linewidth=2, label="Normal")
axis.set(yscale="log", ylim=(0.5, len(z)))
axis.yaxis.set_major_formatter("{x:g}")
axis.set(xlabel="Standard deviations from the mean", ylabel="Number of days")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The standardized returns, and the counts that a Normal distribution would give.",
    alt="""A histogram of standardized returns on a logarithmic scale, with the Normal's counts as a
    curve that falls steeply on both sides.""",
)
far, due = int((z.abs() > 3).sum()), 2 * stats.norm.sf(3) * len(z)
page.say(
    f"""Where the histogram stands above the curve, there were more such days than a Normal
    distribution allows. In a Normal sample of this length, we would expect about
    {max(round(due), 1)} to lie more than three standard deviations from the mean. Ours has
    {far or "no such day"}, and its most extreme day is {z.abs().max():.1f} standard deviations
    out."""
    + " A treasurer who trusted the Normal curve would be caught out far too often."
    * bool(far > 2 * due and far > 4)
)

# %% [markdown]
# ### Where fat tails can come from
#
# Imagine that nine days in ten are calm, with a standard deviation of 1, and that the tenth is
# wild, with 3. Let each kind of day be exactly Normal, with mean zero. The variance over all days
# is a weighted mean of 1 and 9:
#
# $$
# 0.9 \times 1 + 0.1 \times 9 = 1.8 .
# $$
#
# A kurtosis of 3 means that the fourth power averages three times the squared variance. That is 3
# on calm days and $3\times9^2=243$ on wild ones, so over all days it is
#
# $$
# 0.9 \times 3 + 0.1 \times 243 = 27 .
# $$
#
# The kurtosis is $27 / 1.8^2$, or 8.3. We mixed two distributions with a kurtosis of 3 and got fat
# tails. A variance that changes from day to day is enough to produce them. But that helps the
# treasurer only if she can tell in advance which kind of day is coming, and no histogram can say
# so, because it ignores the order of the days.
#
# ## Direction and size
#
# For the order we need the [autocorrelation](../basics/autocorrelation.ipynb), the correlation of a
# series with itself $k$ days earlier. Call a return less its mean the shock, $\varepsilon_t$. The
# autocorrelations of the shocks tell us whether rises follow rises. Those of the *squared* shocks
# ignore the direction, and tell us whether large moves follow large moves.
#
# From here on we use the estimation sample alone, so that the choice of a model owes nothing to the
# days that it will forecast.

# %%
shocks = (estimation - estimation.mean()).to_numpy()
T = len(shocks)
band = 1.96 / np.sqrt(T)
of_shocks, of_squares = acf(shocks, nlags=60)[1:], acf(shocks**2, nlags=60)[1:]

figure, axes = plt.subplots(1, 2, sharey=True, figsize=(7, 2.8))
panels = {"Returns": of_shocks, "Squared shocks": of_squares}
for axis, (title, rho) in zip(axes, panels.items(), strict=True):
    axis.axhspan(-band, band, color="grey", alpha=0.3, linewidth=0)
    axis.vlines(np.arange(1, 61), 0, rho, linewidth=2)
    axis.set(title=title, xlabel="Lag, days")
axes[0].set_ylabel("Autocorrelation")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Autocorrelations. The shaded band would hold 95% of them if the days were independent.",
    alt="Bar charts of the autocorrelations of returns and of squared shocks, for 60 lags.",
)
above = int(np.sum(of_squares > band))
page.say(
    f"""The two panels share one scale. Over the first 20 lags, the autocorrelations of the returns
    average {number(of_shocks[:20].mean(), 3)}, and those of the squares
    {number(of_squares[:20].mean(), 3)}. """
    + (
        f"""For the squares, {"every one" if above == 60 else above} of the 60 bars
        {"is" if above == 60 else "are"} above the band. A large move today makes large moves more
        likely for weeks to come."""
        if above >= 15
        else f"""For the squares, {above} of the 60 bars are above the band, where chance would put
        one or two. The size of the moves seems to have a memory, though not a strong and long
        one."""
        if above >= 5
        else "For the squares, few bars or none are above the band: we see little memory."
    )
)

# %% [markdown]
# The tendency of large moves to follow large moves, of either sign, is called *volatility
# clustering*. {cite:t}`mandelbrot1963` remarked on it in a study of cotton prices, and it has since
# been found in shares, currencies and most other markets. It shows that *uncorrelated* is weaker
# than *independent*. Yesterday may say nothing about the sign of today's return, and still say a
# good deal about its size.
#
# ## A test for clustering
#
# {cite:t}`engle1982` turned this into a regression. With a mean of zero, the expected value of
# $\varepsilon_t^2$ is the variance. So if we can predict the squared shock, we can predict the
# variance. Regress it on a constant and on its own last $L$ values, with an error $u_t$:
#
# $$
# \begin{aligned}
# \varepsilon_t^2 = a_0 &+ a_1 \varepsilon_{t-1}^2 + \cdots \\
# &+ a_L \varepsilon_{t-L}^2 + u_t .
# \end{aligned}
# $$
#
# If the days are independent, every slope is zero, and the regression's $R^2$ is only what $L$
# useless regressors pick up by luck. With $n$ rows that is about $L / n$. More exactly, $n R^2$ is
# then close to a $\chi^2$ variable with $L$ degrees of freedom, and a much larger value is evidence
# of clustering.
#
# This is the *ARCH-LM test*. ARCH stands for autoregressive conditional heteroskedasticity, or a
# variance that depends on the series' own past, and clustering is often called an *ARCH effect*. LM
# stands for Lagrange multiplier, a kind of test that does not need the richer model to be
# estimated. With 20 lags, the first 20 days lack a full past, so $n = T - 20$. The columns of `X`
# are the constant and the 20 lags, and `lstsq` finds the least-squares coefficients.

# %%
squares = shocks**2
y = squares[20:]
X = np.column_stack([np.ones(T - 20)] + [squares[20 - k : -k] for k in range(1, 21)])
fitted = X @ np.linalg.lstsq(X, y, rcond=None)[0]
r_squared = 1 - np.var(y - fitted) / np.var(y)

tests = vk.dependence_tests(estimation, lags=[1, 5, 20], robust=False)
assert np.isclose(len(y) * r_squared, tests.statistic["ARCH-LM", 20])

# %% [markdown]
# `vk.dependence_tests` runs four tests in all. The *Breusch–Godfrey test* is the same regression on
# the shocks themselves, and so looks for memory in the direction. The Ljung–Box test
# {cite:p}`ljung1978` adds up squared autocorrelations, as in the previous chapter, and is applied
# once to the shocks and once to their squares.

# %% tags=["remove-input"]
page.table(
    statistics.dependence_table(tests),
    "Tests for dependence in the returns and in their squares.",
    note="P-values in parentheses; * and ** mark 5% and 1%.",
)
serial, arch = tests.loc["Breusch-Godfrey", 20], tests.loc["ARCH-LM", 20]
page.say(
    """The first two rows are about direction, and the last two about size. Under independence each
    statistic should be near its number of lags, and the 5% critical values for the three columns
    are 3.8, 11.1 and 31.4.""",
    f"""At 20 lags the ARCH-LM statistic is {arch.statistic:,.0f}
    (p-value {pvalue(arch.pvalue)}), so """
    + ("volatility clusters." if arch.pvalue < 0.05 else "there is no clear sign of clustering.")
    + f""" Past squares explain {r_squared:.1%} of the variation in squared shocks. By comparison,
    past returns explain {serial.statistic / T:.1%} of the variation in returns (p-value
    {pvalue(serial.pvalue)}), and luck alone would give about {20 / T:.1%}.""",
)

# %% [markdown]
# ### Clustering misleads the tests of direction
#
# The two tests on the returns assume a constant variance, and reject too often when volatility
# clusters. To see why, recall that an autocorrelation is built from the products
# $\varepsilon_t \varepsilon_{t-k}$. With clustering, large shocks stand next to each other, so a
# few products are huge. Their signs are still a matter of chance, but they no longer average out as
# quickly. The estimate is then noisier than the standard error $1/\sqrt{T}$ admits, and the band in
# the figure is too narrow.
#
# The cure is to measure each estimate's variance from the products themselves. A test that has been
# corrected in this way is called *robust*. The second exercise builds one by hand, and
# `robust=True` asks volkit for it.

# %%
robust_tests = vk.dependence_tests(estimation, lags=20, robust=True)

# %% tags=["remove-input"]
usual, safer = tests.loc["Ljung-Box", 20], robust_tests.loc["Ljung-Box", 20]
page.say(
    f"""At 20 lags, the correction takes the Ljung–Box statistic from {usual.statistic:.1f} to
    {safer.statistic:.1f}, and its p-value is now {pvalue(safer.pvalue)}. """
    + (
        """So the returns do show some autocorrelation, even when we allow for clustering. A model
        with a constant mean leaves that out."""
        if safer.pvalue < 0.05
        else """The evidence that the direction can be predicted has gone: clustering is enough to
        account for it."""
        if usual.pvalue < 0.05
        else "Neither version finds that the direction can be predicted."
    )
)

# %% [markdown]
# The paper reports very small autocorrelations and a very strong ARCH effect. Its models therefore
# give the return a constant mean, and spend all their effort on the variance. We shall do the same.
#
# ## Beside the paper
#
# To *replicate* a study is to redo it and see whether the same numbers come out. The cheapest check
# comes first. If our summary statistics differed from the paper's, we would have different data,
# and no later comparison would mean much. The [scorecard](../scorecard.ipynb) at the back of the
# book collects all such comparisons, and says how near a figure must be to count as reproduced or
# as close.

# %% tags=["remove-input"]
if race.paper:
    scored = cells.descriptive(race)
    scored = scored[scored["row"].isin(["prices", "returns"])]
    page.table(verdicts.beside(scored), "Prices and returns.", note=verdicts.LEGEND)
    compared = scored[scored["verdict"] != "not comparable"]
    agree = compared["verdict"].isin(["reproduced", "close"]).all()
    page.say(
        f"""Each cell has our figure above the printed one. Of the {len(compared)} that can be
        compared, {verdicts.tally(compared)}."""
        + " The rest cannot be read in our copy of the paper." * (len(compared) < len(scored))
        + " We can be confident that we have the authors' data." * bool(agree),
        f"""The mean return is sensitive to one small choice. Our first return runs from the last
        price before the sample, where there is one. Without that return, the mean is
        {returns.iloc[1:].mean():.4f}. Papers seldom state such details, and they often account for
        a difference in the last digit.""",
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - Skewness measures lopsidedness, and kurtosis the weight of the tails. A Normal distribution has
#   0 and 3.
# - A changing variance gives fat tails, even if each day by itself is Normal.
# - Volatility clustering shows as autocorrelation in the squared shocks, and the ARCH-LM test
#   detects it. Returns can be uncorrelated without being independent.
# - Under clustering, the usual tests find autocorrelation in returns too often. Use the robust
#   ones.
#
# ## Further reading
#
# - {cite:t}`cont2001` lists the patterns that returns show in nearly every market, and the traps in
#   measuring them.
# - {cite:t}`engle1982` introduced the ARCH model and its test, with British inflation as the
#   example.
# - {cite:t}`herrera2015` is worth having at hand from here on. Its introduction says who needs
#   forecasts of oil's volatility, and why.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-data-1
#
# Sums of many returns should look more Normal than single ones. Compute the kurtosis of weekly and
# of monthly returns.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-data-1
# :class: dropdown
# ```
#
# Log returns add up, so a period's return is the sum of its days.

# %%
for label, frequency in [("daily", "D"), ("weekly", "W"), ("monthly", "M")]:
    summed = returns.groupby(returns.index.to_period(frequency)).sum()
    print(f"{label:8} {vk.describe(summed)['kurtosis']:.1f}")

# %% [markdown]
# If the days were independent, the excess over 3 would shrink in proportion to the number of days
# in the sum. Clustering slows that down, since a wild week is made of wild days. One crash that
# lasts for weeks, as in spring 2020, can even reverse it: the crash is then a single outlier among
# few months.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-data-2
#
# If shocks are uncorrelated but cluster in size, the variance of the autocorrelation at lag $k$ is
# not $1/T$, but about
#
# $$
# \frac{\sum_t \varepsilon_t^2\, \varepsilon_{t-k}^2}{\left(\sum_t \varepsilon_t^2\right)^2}.
# $$
#
# Redo the test at 20 lags with these variances, and check it against `robust_tests`.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-data-2
# :class: dropdown
# ```
#
# Divide each squared autocorrelation by its own variance, and add them up. The two have the same
# denominator, which cancels.

# %%
products = [shocks[k:] * shocks[:-k] for k in range(1, 21)]
corrected = sum(p.sum() ** 2 / np.sum(p**2) for p in products)
assert np.isclose(corrected, robust_tests.statistic["Ljung-Box", 20])
print(f"Ljung-Box {tests.statistic['Ljung-Box', 20]:.1f}")
print(f"robust    {corrected:.1f}, p-value {stats.chi2.sf(corrected, 20):.2g}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-data-3
#
# Shuffle the days of `estimation` into a random order. Before you run anything, say what will
# happen to the kurtosis and to the ARCH-LM statistic.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-data-3
# :class: dropdown
# ```
#
# The kurtosis is a mean over days, so their order cannot matter. Clustering is all in the order, so
# shuffling destroys it, and the statistic should fall to somewhere near its 20 degrees of freedom.

# %%
shuffled = np.random.default_rng(random_seed).permutation(estimation.to_numpy())
for label, values in [("in order", estimation), ("shuffled", shuffled)]:
    found = vk.dependence_tests(values, 20, robust=False).statistic["ARCH-LM", 20]
    print(f"{label}: kurtosis {vk.describe(values)['kurtosis']:.1f}, ARCH-LM {found:.0f}")

# %% [markdown]
# Clustering makes tails fat, but fat tails do not imply clustering. Only clustering gives us
# something to forecast.
#
# ```{solution-end}
# ```
