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
# # The value of waiting
#
# An oil firm holds a lease, and a well on it would pay for itself at today's price. Should the firm
# drill? Not always. If the price is volatile, it may do better to leave the oil in the ground for a
# year and see what happens. So volatility matters to more people than traders: it can hold up
# investment, and the jobs and the output that come with it.
#
# Chapter 2 of {cite:t}`pastor2016` looks for that delay in the oil wells of Alaska's North Slope,
# and this part of the book follows it. We begin with the theory, and with the monthly measures of
# volatility that the test will need.
#
# **Goals.** You can work out what the freedom to wait is worth, explain why volatility raises the
# price at which a firm drills, and build monthly measures of volatility that use only the past.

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
from volkit.papers.drilling import cells, figures, tables
from volkit.papers.drilling.design import MEASURES, MODELS, Drilling
from volkit.report import Page, number, plain, pvalue, statistics, verdicts

page = Page(globals())
drilling = Drilling(page.settings)
real_price, daily_returns = drilling.real, drilling.sample.returns
model_names, window_months, random_seed = MODELS, drilling.window, page.settings.seed
as_published = not page.settings.own_sample

# %% tags=["remove-input"]
tables.data_box(page, drilling, wells=False)

# %% [markdown]
# ## Drill now, or next year?
#
# A well costs 100, and the oil that it would yield is worth 110 today. Drilling now gains 10. The
# usual rule says to invest whenever the gain is positive, so by that rule the firm should drill.
#
# But the rule compares drilling now with never drilling, and the firm has a third choice. It can
# decide next year. Suppose that by then the oil will be worth either 140 or 80, with equal chances.
# The average is still 110, so the firm expects no better price. What it gains is knowledge. If the
# oil is worth 140, it drills and makes 40. If the oil is worth 80, it keeps its money and makes
# nothing. Waiting is therefore worth $(40 + 0)/2 = 20$, twice as much as drilling now.
#
# Now change how far apart the two outcomes lie, and keep their average at 110. For the moment we
# ignore interest, and take it that the firm cares only about its average gain.
#
# | Next year's value | Drill now | Wait |
# |---|---:|---:|
# | 115 or 105 | 10 | (15 + 5)/2 = 10 |
# | 140 or 80 | 10 | (40 + 0)/2 = 20 |
# | 170 or 50 | 10 | (70 + 0)/2 = 35 |
#
# In the first row the firm would drill whatever happened, so there is nothing worth learning. In
# the others, a wider spread makes the good year better. It makes the bad year no worse, because the
# firm does not drill in it. Uncertainty leaves the gain from drilling now where it was, and raises
# the gain from waiting.
#
# ## The lease is a call option
#
# We have seen that lopsided payoff before. A [call option](../sharma/options.ipynb) is the right,
# without the duty, to pay a strike $K$ for something whose price is $F$. The lease is the right to
# pay the cost of a well, $K$, for oil that is worth $F$. A right of this kind over a physical
# investment is a *real option* {cite:p}`dixit1994`. To drill is to exercise it, and to give up
# whatever it would have been worth later.
#
# What exactly does waiting add? Write $F_1$ for next year's value of the oil, whose mean is $F$.
# The firm that waits gets $F_1 - K$ if that is positive, and otherwise nothing. That is the same as
# drilling regardless, and having any loss refunded:
#
# $$
# \begin{aligned}
# &\max(F_1 - K,\ 0) \\
# &\quad = (F_1 - K) + \max(K - F_1,\ 0).
# \end{aligned}
# $$
#
# Take the mean of both sides. The first term on the right becomes $F - K$, the gain from drilling
# now. So
#
# $$
# \begin{aligned}
# &\text{gain from waiting} \\
# &\quad = \text{gain from drilling now} \\
# &\quad\quad + \text{mean loss avoided}.
# \end{aligned}
# $$
#
# In the second row of the table, the firm avoids a loss of 20 half of the time, and
# $10 + 20/2 = 20$.
#
# The argument needs three things. The cost must be *sunk*, which means that it cannot be got back:
# a well cannot be undrilled, whereas a lorry can be sold again. The firm must be free to wait. And
# waiting must bring news. Drilling for oil meets all three, which makes it a good place to test the
# theory.
#
# ## The trigger
#
# So far waiting never does worse, and nobody would ever drill. That is because we made it free. In
# truth a delay puts off the profit, and money later is worth less than money now. To keep the
# numbers round, say that a gain next year counts for 0.8 of a gain today.
#
# Let the oil be worth $F$ today, and $F + 30$ or $F - 30$ next year. As long as only the good year
# is worth drilling in, waiting gives $0.8 \times (F + 30 - 100)/2$. Drilling now gives $F - 100$.
# The two are equal when
#
# $$
# F - 100 = 0.4\,(F - 70),
# $$
#
# that is, at $F = 120$. This value is the *trigger*: below it the firm waits, and above it the firm
# drills. Let us draw both choices, for a spread of 30 and for one of 60.

# %%
cost, discount = 100, 0.8
oil = np.arange(60, 171)  # what the oil is worth today

figure, axis = plt.subplots()
axis.plot(oil, oil - cost, color="grey", label="drill now")
for spread in [30, 60]:
    good = np.maximum(oil + spread - cost, 0)
    bad = np.maximum(oil - spread - cost, 0)
    wait = discount * (good + bad) / 2
    trigger = oil[np.argmin(np.abs(wait - (oil - cost)))]  # where the two lines meet
    (line,) = axis.plot(oil, wait, label=f"wait, spread ±{spread}")
    axis.plot(trigger, trigger - cost, "o", color=line.get_color())
axis.set(xlabel="value of the oil today (cost = 100)", ylabel="expected gain", ylim=(-10, 70))
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Drilling now against waiting a year, in the **made-up example**. The dots mark the triggers.",
    alt="""A straight line for drilling now crosses two flatter lines for waiting: at 120 for a
    spread of 30, and at 140 for a spread of 60.""",
)

# %% [markdown]
# At each value of the oil, the firm takes whichever line is higher. Drilling breaks even at 100,
# but it does not beat waiting until the first dot, at 120. Doubling the spread lifts the line for
# waiting, and moves the trigger to 140. Think of a well whose oil is worth 130. It is drilled in
# calm times and put off in turbulent ones, at the very same price.
#
# In practice a firm has more than two dates to choose from. It can drill on any day of its lease,
# so it holds an American call, which we [priced with a tree](../sharma/options.ipynb). The trigger
# is then the lowest value of the oil at which the option is worth no more than its payoff from
# drilling at once. Here is a five-year lease with interest at 5%. As before, the oil's value is
# expected neither to rise nor to fall.

# %%
values = np.arange(100, 300, 2.0)
for volatility in [0.1, 0.2, 0.4]:
    lease = vk.option_price(volatility, forward=values, strike=cost, years=5, rate=0.05)
    drill = lease <= values - cost + 1e-9  # waiting adds nothing
    print(f"volatility {volatility:.0%} a year: drill from about {values[drill][0]:.0f}")

# %% [markdown]
# The effect is large. At a volatility of 40% a year, which is common for crude oil, the oil must be
# worth more than twice the cost of the well. The trigger is lower if delay costs more than
# interest, for instance because a neighbour is draining the reservoir.
#
# ## From theory to a test
#
# We cannot observe a trigger, since firms do not publish what each well would cost or yield. We can
# observe when they drill. A higher trigger means that fewer wells pass it, so the theory predicts
# that **at a given price, more volatility means a longer wait for the next well**.
# {cite:t}`kellogg2014` finds such a response in Texas.
#
# The words "at a given price" matter. Volatility often jumps when the price collapses, and a low
# price discourages drilling by itself. A test must hold the price fixed, or it will mistake one
# effect for the other. So we need two things for each month: the price of oil, and the volatility
# that a firm could have expected.
#
# ## Monthly prices
#
# Drilling is decided over months, so the dissertation works with each month's mean price. Over
# decades the dollar also loses value. An index of the general level of prices, set to 100 in a base
# year, says by how much. To *deflate* a price, divide it by the index and multiply by 100. That
# gives the *real price*, in the dollars of the base year. If oil costs 90 dollars and the index
# stands at 200, the real price is 45. This use of "real" has nothing to do with real options.
#
# `real_price` is a pandas Series of those monthly means, in dollars a barrel for WTI. The data box
# names the index, or says that none covers the sample, in which case the means are left as they
# are. `daily_returns` is a Series of daily returns in percent. Before we model the monthly returns,
# we put them through the [tests that we gave the daily ones](../herrera/data.ipynb).

# %%
returns = vk.log_returns(real_price)  # monthly, in percent
tests = vk.dependence_tests(returns, lags=[1, 5, 20], robust=False)
robust = vk.dependence_tests(returns, lags=1, robust=True)  # allows a changing variance

# %% tags=["remove-input"]
terms = "real" if drilling.deflator else "nominal"
page.figure(
    figures.monthly(returns),
    f"Monthly {terms} returns of {plain(drilling.sample.name)} (the dissertation's Figure 5).",
    alt="Monthly returns and their squared deviations over time.",
)
page.say(
    f"""The upper panel shows the returns, whose standard deviation is {returns.std():.1f}% a month.
    The lower one squares their distance from the mean, so that the turbulent months stand out. The
    tallest spike is {(returns - returns.mean()).abs().idxmax():%B %Y}. If spikes come in groups,
    then a turbulent month warns of another, and a firm can see volatility coming."""
)
page.table(
    statistics.dependence_table(tests),
    "Tests for dependence in the monthly returns.",
    note="P-values in parentheses; * and ** mark 5% and 1%.",
)
clustered = tests.pvalue["ARCH-LM"] < 0.05
page.say(
    """The last two rows ask whether the size of a return can be predicted from earlier sizes. """
    + (
        """The ARCH-LM test says so at every number of lags: volatility clusters in months as it
        does in days, and a GARCH model has something to forecast."""
        if clustered.all()
        else """The ARCH-LM test says so at some numbers of lags and not at others, so the evidence
        that monthly volatility clusters is mixed."""
        if clustered.any()
        else """The ARCH-LM test finds no sign of that here, so the forecasts below may hold little
        information."""
    ),
    f"""The first two rows ask whether the return itself can be predicted.
    The first autocorrelation is {number(returns.autocorr())}. Its p-value is
    {pvalue(tests.pvalue["Breusch-Godfrey", 1])}, or {pvalue(robust.pvalue["Breusch-Godfrey", 1])}
    if the test allows for a changing variance.""",
)

# %% [markdown]
# A positive autocorrelation here is no way to make money. As with [weekly
# averages](../vo/weekly.ipynb), a rise in the middle of one month lifts that month's mean a little,
# and the next month's mean by the rest. One shock shows up in two returns. Averaging a random walk
# gives an autocorrelation of about 0.25 in that way alone.
#
# ## Ten measures of volatility
#
# The part of a return that last month's return predicts is no surprise, and should not count as
# volatility. So each model gets an AR(1) mean,
#
# $$
# r_t = \mu + \rho\, r_{t-1} + \varepsilon_t,
# $$
#
# where $r_t$ is the return of month $t$, $\mu$ is the intercept, and $\rho$ is the share of last
# month's return that carries over, which we called $\phi$ before. `mean="ar1"` asks for this mean,
# here or in `vk.fit`. The model forecasts $h_t$, the variance of the shock $\varepsilon_t$.
#
# We do not know how a firm forms its view of volatility, so the dissertation tries ten measures.
# Nine are forecasts, from the [single-regime models](../herrera/models.ipynb): GARCH, EGARCH and
# GJR, each with normal, Student's $t$ and GED errors. `model_names` lists them. A firm in 2005
# could not estimate a model on the returns of 2008, so each month's forecast comes from a [rolling
# window](../basics/rolling_by_hand.ipynb) of the `window_months` returns before it. The
# dissertation's window has 209. `random_seed` fixes the starting points of the searches. On its
# own sample `as_published` is true, and we take the highest maximum as it comes, without volkit's
# [bounds](../herrera/msgarch.ipynb).

# %%
study = vk.rolling_forecast(
    returns,
    model_names,
    window_months,
    horizons=1,
    mean="ar1",
    seed=random_seed,
    cache=True,
    unconstrained=as_published,
)
# One row for each month. If a forecast is missing, the one before stands in.
forecasts = study.forecasts[1].to_period("M").ffill()

# %% [markdown]
# The tenth measure, RV, needs no model. It is a month's [realized
# variance](../herrera/realized.ipynb). The dissertation builds it from 5-minute prices. The book's
# public series of it starts only in 2012, so as a **stand-in** we sum the month's squared daily
# returns.
#
# A well takes time to plan, and we see only the day on which drilling began. The dissertation
# therefore lags RV and the price by three months: a well begun in June is set against the price of
# March. It mentions no lag for the forecasts, so we add none. June's forecast uses prices up to the
# end of May. It is thus known before drilling begins, though perhaps not when the well was planned.

# %%
realized = (daily_returns**2).groupby(daily_returns.index.to_period("M")).sum()
monthly = forecasts.assign(RV=realized.shift(3), price=real_price.to_period("M").shift(3))
monthly[["GARCH-t", "EGARCH-t", "RV", "price"]].tail(3).round(1)

# %% [markdown]
# Each row of `monthly` is one month, and rests only on prices from before it. The measures are
# variances, in squared percent a month. To get a feel for one, take its root: a variance of 64 is a
# standard deviation of 8% a month, or $8\sqrt{12} \approx 28\%$ a year.

# %% tags=["remove-input"]
# The later chapters take this table from the design.
assert np.allclose(monthly, drilling.monthly[monthly.columns], equal_nan=True)
page.figure(
    figures.measures(monthly[["RV", "GARCH-t", "EGARCH-t", "GJR-t"]]),
    f"""Four of the ten measures, on a log scale. The window is {window_months} months. RV is a
    **stand-in**, from daily returns.""",
    alt="Three monthly variance forecasts and lagged realized variance over time.",
)
alike = monthly[MEASURES].corr().loc[MODELS, MODELS].min(axis=None)
with_price = monthly["GARCH-t"].corr(monthly["price"])
page.say(
    f"""On this scale, equal steps are equal multiples. GARCH-t peaks in
    {monthly["GARCH-t"].idxmax().strftime("%B %Y")}, at
    {monthly["GARCH-t"].max() / monthly["GARCH-t"].median():.1f} times its median. Such episodes
    will carry most of the weight in a test, since months that are all alike cannot show what
    volatility does. No two of the nine forecasts have a correlation below {number(alike)}. The more
    they move together, the less they count as separate evidence.""",
    f"""The correlation of GARCH-t with the lagged price is {number(with_price)}. """
    + (
        "Volatile months do tend to be cheap ones, so the test must hold the price fixed."
        if with_price < -0.1
        else "Here volatile months tend to be dear ones, so the test must hold the price fixed."
        if with_price > 0.1
        else "That is slight, but the test will hold the price fixed all the same."
    ),
)
sizes = daily_returns[drilling.months[0].start_time :].abs() / 100
described = {
    f"Price, {terms}": vk.describe(real_price[drilling.months[0].start_time :]),
    "GARCH-t, %²": vk.describe(monthly["GARCH-t"]),
    "RV, %²": vk.describe(monthly["RV"]),
    "Log of daily |return|": vk.describe(np.log(sizes[sizes > 0])),
}
page.table(
    statistics.moments_table(described, dict.fromkeys(described, 2)),
    f"The price and the measures from {drilling.months[0]} to {drilling.months[-1]} (in place of "
    "the dissertation's Tables 13 and 14).",
    note="""The last two rows are **stand-ins** from daily returns: for monthly realized variance,
    and for the log of daily realized volatility, as a decimal. The last is here only to mirror
    Table 14, and no model uses it.""",
)
page.say(
    f"""Look at the standard deviations: {monthly["GARCH-t"].std():.0f} for GARCH-t, and
    {monthly["RV"].std():.0f} for RV. One unit is a different share of each measure's usual swing,
    so we shall compare their effects per standard deviation. The means are
    {monthly["GARCH-t"].mean():.0f} and {monthly["RV"].mean():.0f}. They need not agree. RV measures
    daily prices and the forecasts are of monthly averages, and averaging a random walk removes
    about a third of the variance of its changes."""
)

# %% [markdown]
# ### A caution about short windows
#
# A few hundred returns are not many for these models. The likelihood can then have more than one
# peak: say, one where a shock lingers for a year, and one where it is gone in a month. If the two
# are nearly level, one new return can move the estimate from one to the other, and the forecast
# jumps although little has happened. `study.fits` has a row for each model and window, and its
# column `near_tie` marks a second peak within 1 of the best log-likelihood.

# %%
ties = study.fits.groupby("model", sort=False)["near_tie"].sum()

# %% tags=["remove-input"]
page.say(
    f"""That is so in {ties.sum():,} of the {len(study.fits):,} fits, and most often for
    {ties.idxmax()}, in {ties.max()} of its {len(study.dates)} months. Some of that measure's
    movement may come from the estimation and not from the market, so small details of a program
    can change the results that rest on it."""
    if ties.any()
    else "In this sample no window has one, so that is not a worry here."
)

# %% [markdown]
# ## Beside the dissertation
#
# The dissertation's Table 13 describes its data. It gives the real price a mean of 41.26 dollars of
# 1982, from July 2003 to December 2014, and a range from 20.44 to 66.77. Checking such plain
# figures first is worth the trouble. If they agree, a later disagreement is unlikely to come from
# those series.

# %% tags=["remove-input"]
if drilling.paper:
    scored = cells.covariates(drilling).query("verdict != 'not comparable'")
    verdicts.compare(page, scored, "Table 13, ours and the dissertation's.")
    page.say(
        """The row for sidetracks is the share of wells that branch off an older one."""
        + " That for rigs counts the drilling rigs at work in Alaska each week."
        * ("rigs" in drilling.extras)
    )
else:
    page.say(
        """That comparison needs WTI over the dissertation's years, its producer price index and
        Alaska's wells. The full edition makes it, and this build leaves it out."""
    )

# %% [markdown]
# ## What to remember
#
# - A firm that can put off a sunk investment holds a call option. To invest is to give the option
#   up.
# - Waiting is worth the losses that it avoids, and it costs the delay of the profit. The trigger is
#   where the two balance, and it lies above the point of breaking even.
# - Volatility raises the trigger. At a given price, it should lengthen the wait for the next well.
# - A measure that is to explain a month's drilling must use no prices from that month or later. Ten
#   measures from one series of prices are not ten separate tests.
#
# ## Further reading
#
# - {cite:t}`dixit1994` is the standard book on real options. Its second chapter works through
#   two-period examples, and the later ones move to continuous time.
# - {cite:t}`kellogg2014` tests the theory on wells in Texas, with volatility implied by option
#   prices. He asks whether firms respond by as much as the theory says that they should.
# - Chapter 2 of {cite:t}`pastor2016` describes drilling on the North Slope, and reviews earlier
#   tests on mines, refineries and buildings.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: drilling-waiting-1
#
# In the two-period example, let the oil be worth $F \pm \Delta$ next year, and let a gain next year
# count for $q < 1$ of a gain today. Find the trigger for a cost of $K$. Check it against the
# figure, and say what happens as $q$ nears 0 and as it nears 1.
#
# ```

# %% [markdown]
# ```{solution-start} drilling-waiting-1
# :class: dropdown
# ```
#
# At the trigger only the good year is worth drilling in, so $F - K = q\,(F + \Delta - K)/2$.
# Collect the terms in $F - K$:
#
# $$
# F = K + \frac{q}{2 - q}\,\Delta.
# $$
#
# With $q = 0.8$ the firm demands a margin of two thirds of the spread, which gives 120 and 140. As
# $q$ nears 0, the future counts for nothing, and the firm drills as soon as it breaks even. As $q$
# nears 1, the trigger nears $K + \Delta$. Waiting is then almost free, so the firm drills only when
# even the bad year would bring no loss.

# %%
for spread in [30, 60]:
    print(f"spread {spread}: trigger {cost + discount / (2 - discount) * spread:.0f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: drilling-waiting-2
#
# Treat the well as a five-year American call with a strike of 100 on oil worth 110, with interest
# at 5%. Below what volatility would you drill at once?
#
# ```

# %% [markdown]
# ```{solution-start} drilling-waiting-2
# :class: dropdown
# ```
#
# Drill when the option is worth no more than its payoff of 10. That takes a volatility below about
# 4% a year, far less than that of oil. A margin of 10% is too thin to give up the option for.

# %%
for volatility in [0.02, 0.04, 0.1, 0.2, 0.4]:
    value = vk.option_price(volatility, forward=110, strike=100, years=5, rate=0.05)
    choice = "wait" if value > 10.001 else "drill"
    print(f"volatility {volatility:.0%}: worth {value:.2f}, so {choice}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: drilling-waiting-3
#
# Does the AR(1) term remove the autocorrelation of the monthly returns? Compare the standardized
# residuals of GARCH-t with and without it.
#
# ```

# %% [markdown]
# ```{solution-start} drilling-waiting-3
# :class: dropdown
# ```
#
# With $n$ months, an autocorrelation within $2/\sqrt n$ of zero can be chance. The term has done
# its job if the second line is inside that bound.

# %%
for mean in ["constant", "ar1"]:
    residuals = vk.fit(returns, "GARCH-t", mean=mean).std_residuals
    print(f"{mean:9} {residuals.autocorr():.3f}, against {2 / len(residuals) ** 0.5:.3f}")

# %% [markdown]
# ```{solution-end}
# ```
