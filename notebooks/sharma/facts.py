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
# # The stylized facts
#
# The standard way to price an option assumes that the log price is a random walk with normal steps
# of a constant size. Anyone who sells a refiner a cap on its costs should know where that picture
# fails. Does the price really wander without an anchor? Are the steps normal? Is their size
# constant?
#
# Features that turn up in one market and period after another are called *stylized facts*. We met
# two of them [in spot prices](../herrera/data.ipynb): fat tails and clustered volatility.
# {cite:t}`sharma1998` sets them out for futures in his section 3.1 and Appendix B. We follow him,
# and add a test of the random walk itself.
#
# **Goals.** You can test a price for a unit root and say why the usual critical values fail, check
# a distribution with a plot and with a test, and tell how much of a moment rests on one day.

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
from arch.unitroot import ADF
from scipy import stats

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.sharma import cells, figures, tables
from volkit.papers.sharma.design import Thesis
from volkit.report import Page, number, plain, pvalue, statistics, verdicts

page = Page(globals())
thesis = Thesis(page.settings)
price, returns = thesis.sample.levels, thesis.sample.returns
random_seed = page.settings.seed

# %% tags=["remove-input"]
tables.data_box(page, thesis)

# %% [markdown]
# `price` is a pandas Series of the daily prices that the box names, and `returns` holds their log
# returns in percent. `random_seed` fixes the simulations.
#
# ## One series from many contracts
#
# A WTI future expires late in the month before its delivery, so no one contract gives a long
# history. The thesis follows the *front month*, the next contract to expire, and so moves on to a
# new contract every month. That change is called the *roll*.
#
# The roll leaves a mark. Suppose that the May contract ends at 21 dollars while June's stands a
# dollar lower. Next day the series shows June's price, and even if that has not moved, we record a
# fall of about 5%. Nobody lost that money. About one return in 21 of a front-month series compares
# two contracts in this way.

# %% tags=["remove-input"]
page.figure(
    figures.price_and_returns(thesis),
    f"{plain(thesis.sample.name)}, {thesis.sample.span} (the thesis's Figures 1 and 2).",
    alt="The price over time, and beneath it the daily returns with bursts of large moves.",
)

# %% [markdown]
# The thesis measures this picture against the simplest model of a price,
#
# $$
# \log P_t = \log P_{t-1} + \sigma z_t ,
# $$
#
# in which $\sigma$ is a constant and the $z_t$ are independent and standard normal. If it were
# true, the upper panel would drift with no level to return to. The lower one would be a band of
# even width, with hardly a day beyond four standard deviations. We take the model's three claims in
# turn.
#
# ## Does the price have an anchor?
#
# [The last chapter](market.ipynb) argued that a high price brings more supply and less demand, and
# so falls back. The thesis mentions evidence of such mean reversion in a footnote, but does not
# test for it. When we [first fitted an AR(1)](../basics/autocorrelation.ipynb) to a log price, we
# were warned that the usual $t$ test fails there. Now we build the test that works. Let the log
# price $x_t$ follow $x_t = c + \phi\, x_{t-1} + \varepsilon_t$, with a constant $c$ and a shock
# $\varepsilon_t$, and subtract $x_{t-1}$ from both sides:
#
# $$
# x_t - x_{t-1} = c + (\phi - 1)\, x_{t-1} + \varepsilon_t .
# $$
#
# This is a regression of today's return on yesterday's log price. If $\phi < 1$, the slope is
# negative: a high price tends to be followed by a fall. If $\phi = 1$, the slope is zero and we
# have the random walk, which is said to have a *unit root*. The natural test is the slope's
# $t$-ratio. We write it so that it can treat many series at once.


# %%
def slope_and_ratio(x):
    """Regress the change on the last level, for each column of x."""
    level, change = x[:-1], np.diff(x, axis=0)
    level, change = level - level.mean(axis=0), change - change.mean(axis=0)
    spread = (level**2).sum(axis=0)
    slope = (level * change).sum(axis=0) / spread
    noise = ((change - slope * level) ** 2).sum(axis=0) / (len(change) - 2)
    return slope, slope / np.sqrt(noise / spread)


log_price = np.log(price.to_numpy())
slope, ratio = slope_and_ratio(log_price)
assert np.isclose(ratio, ADF(log_price, lags=0).stat)
print(f"slope {slope:.4f}, t-ratio {ratio:.2f}")

# %% [markdown]
# In an ordinary regression, a ratio below −1.65 would be significant at 5% in a one-sided test.
# Here that rule is wrong. Take any random walk, and look back at it. From its highest point it went
# down, and from its lowest it went up, or those would not be its highest and lowest points. So
# within any one sample a random walk *seems* to be drawn to its own mean, and the slope tends to
# come out negative.
#
# To learn how negative, we do what the [bootstrap](../basics/bootstrap.ipynb) does: simulate the
# null hypothesis many times. The size of the steps cancels from the ratio, and the length of the
# walk hardly matters beyond a few hundred days.

# %%
rng = np.random.default_rng(random_seed)
walks = rng.standard_normal((300, 4000)).cumsum(axis=0)  # a walk in each column
null_ratios = slope_and_ratio(walks)[1]
grid = np.linspace(-5, 3, 65)

figure, axis = plt.subplots()
axis.hist(null_ratios, grid, density=True, histtype="step", label="random walks")
axis.plot(grid, stats.norm.pdf(grid), "--", label="normal")
axis.axvline(ratio, color="C2", label="our prices")
axis.set(xlabel="t-ratio of the slope", ylabel="density")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The t-ratio in 4,000 **simulated** random walks, and in our prices.",
    alt="The simulated ratios centre near minus 1.5, well to the left of the normal curve.",
)
page.say(
    f"""None of these walks has an anchor, yet {(null_ratios < -1.645).mean():.0%} of them pass the
    usual critical value. The point that only 5% pass is {number(np.quantile(null_ratios, 0.05))}.
    That is the line which our own ratio, {number(ratio)}, has to cross."""
)

# %% [markdown]
# Comparing the ratio with this distribution is the *Dickey–Fuller test* {cite:p}`dickey1979`. In
# long samples its 5% critical value is −2.86. The *augmented* version adds the last few returns to
# the regression, so that a short-lived autocorrelation is not mistaken for an anchor. `ADF`, from
# the `arch` package, does that and supplies the p-value.

# %%
unit_root = ADF(log_price, lags=5)  # a week of past returns
print(f"ratio {unit_root.stat:.2f}, p-value {unit_root.pvalue:.2g}")

# %% tags=["remove-input"]
if unit_root.pvalue < 0.05 and -1 < slope < 0:
    page.say(
        f"""The test rejects a unit root: this price seems to be drawn back to a level. But the
        pull is weak. By our first regression, a day closes {-slope:.2%} of the gap, so half of it
        takes {np.log(0.5) / np.log1p(slope):,.0f} trading days."""
    )
else:
    page.say(
        """The test does not reject a unit root. That is no proof of one: a price that takes a year
        or two to come halfway back looks almost the same, and the test has little power against
        it."""
    )

# %% [markdown]
# Whichever way this test comes out, treat it with care. The critical values assume a constant
# variance, and one spike that quickly reverses can do much of the work. For our purpose little
# hangs on it. A slow pull changes the next day's return by far less than a day's noise, so the
# thesis loses little by working with returns and ignoring the level.
#
# ## Are the steps normal?
#
# The thesis begins with a histogram.

# %% tags=["remove-input"]
page.figure(
    figures.histogram(returns),
    "The returns against a normal density (the thesis's Figures 3 and 4). Any beyond "
    "eight standard deviations are off the chart.",
    alt="Histograms of the returns beside a normal curve, on a plain and on a log scale.",
)

# %% [markdown]
# Fat tails show in two places. In the first panel, look for a peak above the normal curve: a few
# huge days inflate the standard deviation, so the curve is too wide for the ordinary ones. The
# tails themselves are too low to see there. The second panel has a log scale, on which the normal
# density falls away as a parabola. Bars that stand outside it are days that the normal all but
# rules out.
#
# A histogram depends on its bins. A *quantile plot* needs none. Sort the $n$ standardized returns,
# and plot each against the value that a normal sample would have at the same rank: for the $j$th
# smallest, the point with a share $(j - 0.5)/n$ of the normal below it.

# %%
n = len(returns)
scores = np.sort((returns - returns.mean()) / returns.std(ddof=0))
expected = stats.norm.ppf((np.arange(1, n + 1) - 0.5) / n)

figure, axis = plt.subplots()
axis.plot(expected, scores, "o", ms=3, label="returns")
axis.plot(expected, expected, "--", label="if normal")
axis.set(xlabel="normal quantile", ylabel="return, standard deviations")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Each return against the normal value of the same rank.",
    alt="Sorted returns as dots, against a straight line on which normal returns would lie.",
)
page.say(
    f"""Normal returns would lie along the line. Fat tails bend the dots below it on the left, and
    above it on the right. A normal sample of this length would reach about {expected[-1]:.1f}
    standard deviations on each side, and ours runs from {number(scores[0], 1)} to
    {number(scores[-1], 1)}."""
)

# %% [markdown]
# To turn the picture into a test, use the skewness $S$ and the kurtosis $\kappa$, the means of the
# third and fourth powers of the standardized returns. A normal has $S = 0$ and $\kappa = 3$. In a
# large normal sample the two estimates are independent and about normal themselves, with variances
# $6/n$ and $24/n$. Divide each squared miss by its variance and add, and you have the Jarque–Bera
# statistic that we [met with weekly returns](../vo/weekly.ipynb),
#
# $$
# JB = \frac{S^2}{6/n} + \frac{(\kappa - 3)^2}{24/n}.
# $$
#
# As the sum of two squared standard normals it is $\chi^2_2$, with a 5% critical value of 5.99.

# %%
skewness, kurtosis = np.mean(scores**3), np.mean(scores**4)
jarque_bera = skewness**2 / (6 / n) + (kurtosis - 3) ** 2 / (24 / n)
assert np.isclose(jarque_bera, vk.normality_tests(returns).statistic["Jarque-Bera"])
print(f"Jarque-Bera {jarque_bera:,.0f}")

# %% tags=["remove-input"]
moments = vk.describe(returns)
page.table(statistics.moments_table({"Return, %": moments}, {"Return, %": 2}), "Daily returns.")
worst = returns.abs().idxmax()
rest = vk.describe(returns.drop(worst))["kurtosis"]
share = np.max(scores**4) / np.sum(scores**4)
page.say(
    f"""The kurtosis is {kurtosis:.1f}, where a normal has 3, and the test
    {"rejects" if jarque_bera > 5.99 else "does not reject"} normality. But ask where that number
    comes from. The largest move, {number(returns[worst], 1)}% on {worst:%Y-%m-%d}, is
    {abs(returns[worst]) / returns.std():.0f} standard deviations, and supplies {share:.0%} of the
    sum of fourth powers. Without that one day the kurtosis would be {rest:.1f}. """
    + (
        """So the tails are fat with or without it, but the kurtosis is a poor measure of how fat.
        Two studies that differ by one day could report very different figures."""
        if rest > 4 and share > 0.25
        else """No single day decides the figure here. Always check, since one day of 15 standard
        deviations counts as much as 625 days of three."""
        if share <= 0.25
        else "So the case for fat tails rests largely on that day."
    )
)

# %% [markdown]
# ## Is their size constant?
#
# We [have the tests for this](../herrera/data.ipynb) already. Ljung–Box on the squared returns, and
# the ARCH-LM regression of a squared return on earlier ones, both ask whether large moves follow
# large moves. The thesis uses 36 lags for the first and one for the second. The same call also
# looks for autocorrelation in the returns themselves, by the Ljung–Box and Breusch–Godfrey tests.

# %%
tests = vk.dependence_tests(returns, lags=[1, 36], robust=False)

# %% tags=["remove-input"]
page.table(
    statistics.dependence_table(tests),
    "Tests for dependence in the returns and in their squares (the thesis's Appendix B).",
    note="P-values in parentheses; * and ** mark 5% and 1%.",
)
one_day, long_run = tests.pvalue["ARCH-LM", 1], tests.pvalue["Ljung-Box, squares", 36]
page.say(
    f"""The last two rows are the ones that concern volatility. Yesterday's squared return
    {"helps" if one_day < 0.05 else "does not clearly help"} to predict today's (p-value
    {pvalue(one_day)}), and over 36 lags the squares are
    {"clearly" if long_run < 0.05 else "not clearly"} autocorrelated ({pvalue(long_run)}). """
    + (
        "So the steps are not of one size: volatility clusters."
        if min(one_day, long_run) < 0.05
        else "So this sample gives no clear sign of clustering."
    ),
    """Do not read a star in the first two rows as proof that the direction of the price can be
    forecast. Those tests assume a constant variance, and reject too often when volatility
    clusters.""",
)

# %% [markdown]
# Fat tails and clustering are linked. Returns that are normal on each day, but with a variance that
# changes, have fat tails when all the days are pooled: the calm days make the peak, and the wild
# days make the tails. The first exercise proves it. So a rejection of normality does not yet tell
# us that a GARCH model needs a fat-tailed density. [The next chapter](distribution.ipynb) tests, on
# this sample, whether any fatness is left once the changing variance is allowed for.
#
# ## Beside the thesis
#
# Three things must be known before its figures can be compared with ours. Its returns are decimals,
# so its standard deviation of 0.0233 is 2.33%. What it calls kurtosis, 38.7, is the excess over 3.
# And its text gives a Ljung–Box statistic of 220.9 for the squared returns, but its appendix shows
# that this belongs to the residuals of the ARCH-LM regression.

# %% tags=["remove-input"]
if thesis.paper:
    scored = cells.facts(thesis).rename(columns={"row": "column", "column": "row"})
    verdicts.compare(page, scored, "Our figures and the thesis's.")
    page.say(
        """So we have the thesis's facts. Yet with the very same prices, the mean and the standard
        deviation would agree to every digit.
        The last chapter of this part follows up the small gaps."""
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - A front-month series changes contract every month, and the return on that day compares two
#   contracts.
# - In any one sample a random walk seems to revert to its mean. A test for a unit root therefore
#   needs Dickey and Fuller's critical values, not the normal ones.
# - A quantile plot shows where a distribution departs from the normal, and the Jarque–Bera test
#   says whether chance could explain it.
# - One day can supply most of a kurtosis. Compute it again without the largest move.
#
# ## Further reading
#
# - {cite:t}`cont2001` lists the stylized facts of returns across markets, and discusses how
#   reliably each can be measured.
# - {cite:t}`hamilton1994` derives the Dickey–Fuller distribution, and the versions with and without
#   a trend.
# - {cite:t}`tsay2010` applies tests of normality and of unit roots to financial series, at the
#   level of this chapter.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: sharma-facts-1
#
# Let $r = \sqrt{h}\, z$, with $z$ standard normal and independent of $h$. Show that the kurtosis is
# $3\,\mathrm{E}\,h^2 / (\mathrm{E}\,h)^2$, and compute it if one day in ten is three times as
# volatile as the rest.
#
# ```

# %% [markdown]
# ```{solution-start} sharma-facts-1
# :class: dropdown
# ```
#
# By independence, $\mathrm{E}\,r^4 = \mathrm{E}\,h^2\, \mathrm{E}\,z^4 = 3\,\mathrm{E}\,h^2$, and
# likewise $\mathrm{E}\,r^2 = \mathrm{E}\,h$. The kurtosis is the first over the square of the
# second. Since $\mathrm{E}\,h^2$ is $(\mathrm{E}\,h)^2$ plus the variance of $h$, it exceeds 3
# unless $h$ is constant. Three times the volatility is nine times the variance.

# %%
h = np.array([1] * 9 + [9])
print(f"{3 * np.mean(h**2) / np.mean(h) ** 2:.2f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-facts-2
#
# One day can rule a test of clustering as well as a kurtosis. Repeat the ARCH-LM test at one lag
# without the largest move. In which direction might the statistic change, and why?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-facts-2
# :class: dropdown
# ```
#
# At one lag the statistic is about $n$ times the squared correlation between each squared shock and
# the one before. A huge square adds much to the variance of the squares, which is that
# correlation's denominator.

# %%
others = returns.drop(returns.abs().idxmax())
found = vk.dependence_tests(others, [1], robust=False)
print(f"with every day: {tests.statistic['ARCH-LM', 1]:.1f}")
print(f"without the largest move: {found.statistic['ARCH-LM', 1]:.1f}")

# %% [markdown]
# If the day's neighbours were much smaller, it hid the clustering of the other days, and the
# statistic rises without it. If a neighbour was huge too, that one pair supplied much of the
# correlation, and the statistic falls.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-facts-3
#
# How good is the Dickey–Fuller test at finding an anchor that is there? Simulate 400 log prices of
# ten years each, from an AR(1) with a half-life of one year. In what share does the ratio fall
# below −2.86?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-facts-3
# :class: dropdown
# ```
#
# A half-life of 252 days means $\phi^{252} = 0.5$.

# %%
phi = 0.5 ** (1 / 252)
paths = np.random.default_rng(random_seed).standard_normal((2520, 400))
for t in range(1, len(paths)):
    paths[t] += phi * paths[t - 1]
print(f"power: {np.mean(slope_and_ratio(paths)[1] < -2.86):.0%}")

# %% [markdown]
# The test misses the anchor in most samples. It has 2,520 days, but only ten half-lives in which to
# watch the price come back, and it is their number that counts.
#
# ```{solution-end}
# ```
