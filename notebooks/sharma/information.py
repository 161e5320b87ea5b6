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
# # What do options add?
#
# A refiner now has two views of tomorrow's risk. One comes from a GARCH model of past returns, and
# the other from the price of an option. Does it need both?
#
# Option traders can fit a GARCH as well as we can. If they use all that is known, then past returns
# should add nothing to implied volatility, and the market is called *informationally efficient*. If
# traders know no more than our GARCH does, the reverse holds, and the options add nothing. This
# chapter tests both extremes, following section 6.2 of {cite:t}`sharma1998`.
#
# **Goals.** You can turn an index of implied volatility into a daily variance, put it into a
# variance equation with the right lag, test each source of information against the other, and tell
# an informative forecast from an unbiased one.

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

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.sharma import figures, tables
from volkit.papers.sharma.design import Thesis
from volkit.report import Page, estimates, number, pvalue

page = Page(globals())
thesis = Thesis(page.settings)
page.require(thesis.market, "It needs an implied volatility; the parameter implied takes a file.")
returns = thesis.market.both["returns"]
implied_volatility = thesis.market.implied.reindex(returns.index, method="ffill")

# %% tags=["remove-input"]
tables.data_box(page, thesis, returns=False, implied=True)

# %% [markdown]
# `returns` is a pandas Series of daily log returns in decimals. `implied_volatility` has the same
# dates, and holds the implied volatility at each day's close, in percent a year. On a day without a
# quote it repeats the last one, which is what a forecaster would have had.
#
# ## An index of implied volatility
#
# [The last chapter](options.ipynb) turned one option's price into a volatility. To get a daily
# series we must choose among strikes and expiries every day, and the exchange Cboe publishes
# indexes that do so. *VIX* is made from options on the S&P 500, an index of American shares. *OVX*,
# which begins in 2007, applies the same method to options on a fund that holds WTI futures. Both
# are in percent a year. The data box says which series this build uses.
#
# These indexes differ from the thesis's series in two ways. They blend two expiries so as always to
# look 30 days ahead, while the thesis's horizon shrinks as the nearest option ages. And they
# average prices over many strikes, without Black's formula, while the thesis stays at the money.
# Because they take in the raised ends of the smile, they usually stand a little higher.
#
# A variance equation needs the variance of one day, in the units of the returns. Suppose that the
# index stands at 32. As a decimal that is 0.32 a year, and a variance of 0.1024. Variances add over
# days, so one of 252 trading days has 0.00041, whose root is a daily standard deviation of 2%. We
# call this one-day *implied variance* $x_t$.

# %%
implied_variance = (implied_volatility / 100) ** 2 / 252
garch = vk.fit(returns, "GARCH-GED", mean="zero")

# %% tags=["remove-input"]
page.figure(
    figures.implied_and_garch(implied_variance.shift(), garch.variance),
    "Two forecasts of each day's volatility, on a log scale.",
    alt="Implied volatility and GARCH volatility over time, on a log scale.",
)
gap = np.log(implied_variance.shift() / garch.variance).dropna()
together = np.log(implied_variance.shift()).corr(np.log(garch.variance))
page.say(
    f"""Both lines show what was known the evening before. Their logs have a correlation of
    {number(together)}, and the implied figure is the higher on {(gap > 0).mean():.0%} of days. """
    + (
        "So they tell much the same story, and either alone would look like a fair forecast."
        if together > 0.6
        else "So they often tell different stories."
    )
    + " What we want to know is which to believe on the days when they disagree."
)

# %% [markdown]
# ## One equation with both
#
# Let the returns decide. The thesis's equation 12 adds yesterday's implied variance to GARCH as a
# *regressor*, an outside variable with a weight $\delta$ to be estimated:
#
# $$
# \begin{aligned}
# h_t = {} & \omega + \alpha\, r_{t-1}^2 + \beta\, h_{t-1} \\
# & + \delta\, x_{t-1}.
# \end{aligned}
# $$
#
# Suppose that an OPEC meeting is called for next week, and implied volatility jumps while the price
# stays quiet. If large returns tend to follow such jumps, the likelihood rewards a positive
# $\delta$. Now suppose that the price lurches and the options hardly react. If large returns tend
# to follow that too, the likelihood rewards a positive $\alpha$.
#
# The lag is essential. $h_t$ is the variance of day $t$ given what was known the evening before, so
# it may use $x_{t-1}$ and not $x_t$. A large move changes option prices on the same day, and a
# model that saw $x_t$ would be peeking at the return that it claims to forecast. See what the index
# did on the day of the sample's largest move.

# %%
day = returns.abs().idxmax()
evening_before = implied_volatility.shift().bfill()
print(f"{day:%Y-%m-%d}: a log return of {returns[day]:.1%}")
print(f"index the evening before: {evening_before[day]:.1f}")
print(f"index that evening: {implied_volatility[day]:.1f}")

# %% [markdown]
# Only the first of the two readings was a forecast of that day. Give `vk.fit` the regressor dated
# by when it became known, and it applies the lag itself. We check that by writing out the equation.

# %%
both = vk.fit(returns, "GARCH-GED", mean="zero", regressor=implied_variance)

omega, alpha, beta, delta = both.params[["omega", "alpha", "beta", "delta"]]
tomorrow = omega + alpha * returns**2 + beta * both.variance + delta * implied_variance
assert np.allclose(tomorrow.iloc[:-1], both.variance.iloc[1:], atol=0)

# %% [markdown]
# In plain GARCH, $\omega$ must be positive, to keep the variance above zero. Here the term
# $\delta\, x_{t-1}$ can do that. So `vk.fit` allows a negative $\omega$, as long as every $h_t$ in
# the sample is positive.
#
# ### Three restrictions
#
# Each of our questions holds some parameters fixed.
#
# | Model | Held fixed | It says |
# |---|---|---|
# | Both | nothing | each source may count |
# | Returns | $\delta = 0$ | options add nothing |
# | Implied | $\alpha = \beta = 0$ | returns add nothing |
# | Unbiased | also $\omega = 0$, $\delta = 1$ | $h_t = x_{t-1}$ |
#
# "Returns" is the plain GARCH that we have fitted already. Neither it nor "Implied" is a special
# case of the other, so we could not test one directly against the other with a [likelihood
# ratio](distribution.ipynb). But each is nested in "Both", and that is the point of the larger
# model.
#
# The last two rows differ in an important way. "Implied" has $h_t = \omega + \delta\, x_{t-1}$, and
# so may rescale the market's figure. A thermometer that always reads five degrees too high holds
# all the information that you need, once you know its fault. "Unbiased" claims more: that the
# figure is right as it stands.

# %%
alone = {"alpha": 0, "beta": 0}
restrictions = {"Implied": alone, "Unbiased": alone | {"omega": 0, "delta": 1}}
fits = {"Both": both, "Returns": garch}
for label, held in restrictions.items():
    fits[label] = vk.fit(returns, "GARCH-GED", mean="zero", regressor=implied_variance, fixed=held)

# %% tags=["remove-input"]
NOTE = (
    f"Returns are decimals. {estimates.STARS} Grey values are held fixed. "
    "The letter b marks an estimate that stopped at a bound."
)
page.table(
    estimates.estimates_table(fits, tables.SYMBOLS),
    "GARCH-GED with each source of information (laid out as the thesis's Table 2a).",
    note=NOTE,
)
page.say(
    f"""Start from the column “Returns”, and see what changes in “Both”. The options come in with a
    weight of {number(delta)}. The weight α on the last squared return goes from
    {garch.params["alpha"]:.2f} to {alpha:.2f}, and the weight β on the last variance from
    {garch.params["beta"]:.2f} to {beta:.2f}. """
    + (
        """Plain GARCH needs a large β because one squared return is a noisy guide, and many must be
        averaged. Implied volatility is a smooth estimate already, and takes over much of that job.
        So the low persistence in the first column does not mean that shocks now fade fast. Their
        memory has moved into the regressor."""
        if delta > 0 and beta < garch.params["beta"] - 0.2
        else "So the model still leans on its own memory of past returns."
    )
)

# %% [markdown]
# ## The tests
#
# Each test compares a model with the next wider one. Its degrees of freedom are the number of
# parameters that the narrow model holds and the wide one estimates.

# %%
tests = {
    "options add nothing": vk.likelihood_ratio(fits["Returns"], fits["Both"]),
    "returns add nothing": vk.likelihood_ratio(fits["Implied"], fits["Both"]),
    "options are unbiased": vk.likelihood_ratio(fits["Unbiased"], fits["Implied"]),
}

# %% [markdown]
# The thesis repeats all this with EGARCH, in case the answer depends on the form of the equation.
# Since EGARCH describes the log of the variance, its equation 15 takes the log of the regressor
# too:
#
# $$
# \begin{aligned}
# \log h_t = {} & \omega + \alpha\,(|z_{t-1}| - \mathrm{E}|z|) \\
# & + \gamma\, z_{t-1} + \beta \log h_{t-1} \\
# & + \delta \log x_{t-1}.
# \end{aligned}
# $$
#
# To drop the returns we must now hold $\gamma$ at zero as well, which makes three restrictions. The
# code is otherwise the same, with `"EGARCH-GED"` as the model.

# %% tags=["remove-input"]
logged = thesis.market.nested_fits("EGARCH")
page.table(
    estimates.estimates_table(logged, tables.SYMBOLS),
    "EGARCH-GED with each source of information (laid out as the thesis's Table 2b).",
    note=NOTE,
    fold=True,
)
pairs = [("Returns", "Both"), ("Implied", "Both"), ("Unbiased", "Implied")]
again = {
    claim: vk.likelihood_ratio(logged[narrow], logged[wide])
    for claim, (narrow, wide) in zip(tests, pairs, strict=True)
}
page.table(
    tables.ratio_table(
        {
            f"{family}: {claim}": test
            for family, found in [("GARCH", tests), ("EGARCH", again)]
            for claim, test in found.items()
        }
    ),
    "Likelihood-ratio tests.",
    note="The letter b marks a boundary: volkit keeps α and β at 0 or above, in EGARCH too.",
)
options, past, unbiased = tests.values()
READINGS = {
    (True, True): "each source knows something that the other does not",
    (True, False): "the options add to past returns, and past returns add nothing clear to them",
    (False, True): "past returns add to the options, and the options add nothing clear to them",
    (False, False): "either source will do, since neither adds anything clear to the other",
}
first, second = (
    tuple(bool(test.pvalue < 0.05) for test in list(found.values())[:2]) for found in (tests, again)
)
page.say(
    f"""Each row names a null hypothesis. In GARCH, dropping the options costs
    {options.statistic / 2:.1f} in log-likelihood (p-value {pvalue(options.pvalue)}), and dropping
    the returns costs {past.statistic / 2:.1f} ({pvalue(past.pvalue)}). So {READINGS[first]}. If we
    could keep only one source, it would be the
    {"options" if options.statistic > past.statistic else "returns"}.""",
    (
        "EGARCH leads to the same verdict."
        if first == second
        else f"""With EGARCH the verdict changes: {READINGS[second]}. What past returns seem to know
        depends on the model through which we look at them."""
    )
    + """ EGARCH can use the sign of a return, which GARCH cannot, and here its γ is significant
    even beside the options."""
    * bool(abs(logged["Both"].params["gamma"]) > 2 * logged["Both"].std_errors["gamma"]),
    """The rows marked b test weights that cannot go below zero. As we saw for any restriction on a
    boundary, their true p-values are smaller than the printed ones."""
    + " That matters here, since GARCH's test only just fails to reject."
    * (0.05 <= past.pvalue < 0.12),
)

# %% [markdown]
# ## Informative, but biased?
#
# The third test asks whether the implied variance can be used as it stands. A plainer way to look
# is to compare averages. If $x_{t-1}$ is the true variance of $r_t$, then over a year the mean of
# $x_{t-1}$ should be close to the mean of $r_t^2$, and their ratio close to 1.

# %%
expected = implied_variance.shift().rolling(252, min_periods=100).mean()
delivered = (returns**2).rolling(252, min_periods=100).mean()
ratio = (expected / delivered).dropna()

figure, axis = plt.subplots()
axis.plot(ratio)
axis.axhline(1, color="C1", ls="--")
axis.set(xlabel="end of the year averaged", ylabel="implied ÷ delivered variance")
plt.show()

# %% tags=["remove-input"]
page.caption(
    """The mean implied variance over the past 252 days, divided by the mean squared return. The
    first points average fewer days, from 100.""",
    alt="The ratio over time, with a dashed line at 1.",
)
page.say(
    f"""Above the dashed line, options priced in more variance than came. In a typical year the
    ratio is {ratio.median():.2f}, and at its lowest it is {ratio.min():.2f}, in the year to
    {ratio.idxmin():%B %Y}. """
    + (
        """The options are too high in most years and far too low in a few, which is the pattern of
        an insurer's accounts. """
        if ratio.median() > 1.05 and ratio.min() < 0.7
        else "In no year of this sample were the options too low. " * bool(ratio.min() > 1)
    )
    + f"""The likelihood ratio {"rejects" if unbiased.pvalue < 0.05 else "does not reject"}
    unbiasedness (p-value {pvalue(unbiased.pvalue)})."""
)

# %% [markdown]
# A ratio above 1 need not be a mistake. Fire insurance costs more than the expected damage, and
# people still buy it. In the same way, those who sell options lose heavily when volatility
# explodes, and may be paid for bearing that risk. The gap between the implied variance and the
# variance that people really expect is the *variance risk premium*. A short sample can exaggerate
# it, if the disaster that the sellers feared did not happen to come.
#
# There are duller reasons for a bias too. Implied volatility describes the next few weeks, and we
# are using it for one day. After a shock, when calm is expected to return, it will be too low for
# tomorrow, and in a lull it will be too high. And the likelihood ratio takes the GED to be the true
# density, so a wrong shape can count against the options. For a forecaster the lesson is the same
# in each case: estimate $\omega$ and $\delta$, and do not take the market's figure at face value.
#
# ## Beside the thesis
#
# On its own options, the thesis finds likelihood ratios of 81 against dropping the options, 35
# against dropping the returns, and 6.2 against unbiasedness. All three reject, though the last only
# just exceeds the critical value of 5.99. Its $\beta$ falls from 0.90 to 0.46 when the options
# enter. It concludes that each source adds to the other, as {cite:t}`day1993` had found, and so
# that the growth of the options market had not made it efficient. That last step is not certain. An
# option looks weeks ahead, so yesterday's return could help to forecast tomorrow even if every
# option were rightly priced.
#
# The results above come from other data, so they can agree with its conclusions or not, but they
# cannot reproduce them. The scorecard lists these claims as ones that cannot be tested.
#
# All these tests are within the sample: the weights were chosen with hindsight, and the horizon is
# one day. The refiner needs a forecast of several weeks, made in advance. [The next
# chapter](contest.ipynb) holds that contest.
#
# ## What to remember
#
# - To use an implied volatility in a daily model, match its units to the returns, square it, divide
#   by 252, and lag it by a day.
# - To compare two sources of information, put both into one equation, and test what is lost when
#   each is dropped.
# - A forecast can be informative and biased at once. Rescaling cures the bias, but nothing cures a
#   lack of information.
# - Implied variance is a price. It can exceed the expected variance by a premium for risk.
#
# ## Further reading
#
# - {cite:t}`day1993` is the source of this design, on the first years of options on crude futures.
# - {cite:t}`carr2009` measure the variance risk premium for shares, and explain how options across
#   many strikes give a price for variance.
# - {cite:t}`poon2003` review the evidence on implied volatility as a forecast.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: sharma-information-1
#
# See what a wrong lag does. Give the model each day's *own* closing implied variance, which was not
# known the evening before. What happens to the log-likelihood?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-information-1
# :class: dropdown
# ```
#
# Shifting the series back by a day undoes the lag.

# %%
ahead = implied_variance.shift(-1).ffill()
cheat = vk.fit(returns, "GARCH-GED", mean="zero", regressor=ahead)
print(f"gain in log-likelihood: {cheat.loglik - both.loglik:.1f}")

# %% [markdown]
# Implied volatility reacts to a large move on the same day, so any gain comes from cheating.
# Nothing in the estimates warns of it. Only a check of the dates does.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-information-2
#
# In the equation with both, $\delta$ is the effect on tomorrow alone. Derive the total effect of a
# lasting rise in $x$ on the expected variance. Check it by running the recursion.
#
# ```

# %% [markdown]
# ```{solution-start} sharma-information-2
# :class: dropdown
# ```
#
# Take expectations, with $\mathrm{E}\,r^2 = \mathrm{E}\,h$. A rise of 1 in $x$ adds $\delta$ to the
# variance every day, and a share $\alpha + \beta$ of each day's addition is carried into the next.
# The total is a geometric series, whose sum is $\delta / (1 - \alpha - \beta)$.

# %%
effect = 0.0
for _ in range(2000):
    effect = delta + (alpha + beta) * effect
print(f"delta {delta:.2f}, after many days {effect:.2f}")
print(f"by the formula {delta / (1 - alpha - beta):.2f}")

# %% [markdown]
# It is this total, and not $\delta$, that should be compared with the weight in the model with
# options alone.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-information-3
#
# Suppose that the true variance is a fixed multiple of the implied one, $h_t = \delta\, x_{t-1}$,
# and that errors are normal. Derive the maximum-likelihood estimate of $\delta$, and compute it. To
# what volatility would you then convert an index of 40?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-information-3
# :class: dropdown
# ```
#
# Apart from terms without $\delta$, each day adds $-\tfrac12 \log \delta$ and
# $-r_t^2 / (2\,\delta\, x_{t-1})$ to the log-likelihood. Set the derivative of the sum to zero, and
# $\delta$ is the mean of $r_t^2 / x_{t-1}$. It scales a variance, so a volatility is scaled by its
# root.

# %%
multiple = (returns**2 / implied_variance.shift()).mean()
print(f"delta {multiple:.2f}, so an index of 40 means {40 * multiple**0.5:.1f}%")

# %% [markdown]
# ```{solution-end}
# ```
