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
# # Options against models
#
# A refiner is offered an option that expires in four weeks. To judge its price, the refiner needs a
# forecast of the volatility over those weeks. Which is best: the market's own, GARCH's, or simply
# the volatility of the recent past?
#
# [The last chapter](information.ipynb) weighed options against returns with hindsight, and one day
# ahead. Here every forecast is made in advance, for the weeks that matter. We follow chapters 7 and
# 8 of {cite:t}`sharma1998`.
#
# **Goals.** You can match a forecast to an option's life, test it for bias with a regression, ask
# whether one forecast makes another redundant, and check how much of a result rests on one episode.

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
import itertools

from volkit.papers.sharma import cells, figures, tables
from volkit.papers.sharma.design import (
    CALENDARS,
    FIRST_FORECAST,
    FORECASTS,
    LAST_FORECAST,
    WINDOW,
    Thesis,
    forecast_errors,
    gap_pvalues,
    monthly_forecasts,
    regression,
    weight_pvalues,
    worst_stretch,
)
from volkit.report import Page, Table, listed, number, plain, pvalue, verdicts

page = Page(globals())
thesis = Thesis(page.settings)
returns = thesis.sample.returns
window_days = min(WINDOW, 2 * len(returns) // 3) if page.settings.own_sample else WINDOW
history = {calendar: thesis.history(calendar) for calendar in CALENDARS}
four_weeks, two_weeks = history.values()

# %% tags=["remove-input"]
tables.data_box(page, thesis, implied=True)

# %% [markdown]
# `returns` is a pandas Series of daily returns in percent. `window_days` is the number of them on
# which GARCH is estimated. It is 1,800, as in the thesis, but at most two thirds of a sample of
# your own. `four_weeks` and `two_weeks` are frames with a row for each date on which forecasts are
# made. We shall rebuild one row by hand.
#
# ## The design
#
# An option speaks only of the days until it expires. To be fair to it, every forecast must cover
# those same days, and we call their number $N$. On the 14th of a month, the next crude option had
# about four weeks to run, and on the last day about two. So each month gives one forecast at each
# horizon, and forecasts of the same horizon hardly overlap. We rebuild the expiry dates from the
# rule that the exchange, NYMEX, had then, and keep that calendar for any sample.
#
# The outcome is the realized volatility of those days, in percent a year. With a mean of zero, and
# $T$ for the day of the forecast, it is
#
# $$
# V_R = \sqrt{\frac{252}{N} \sum_{k=1}^{N} r_{T+k}^2 } .
# $$
#
# Each forecast puts something that is known on day $T$ in the place of those squared returns.
#
# - **Historical** uses the last $N$ squared returns.
# - **GARCH** uses the forecasts $\hat h_{T+1}$ to $\hat h_{T+N}$ of GARCH-GED, estimated afresh on
#   a [rolling window](../basics/rolling_by_hand.ipynb).
# - **Unconditional** uses that GARCH's long-run variance. It is plotted for scale, and not scored.
# - **Implied** is that day's implied volatility, where the data box names one.
#
# The frames have a column for each of the first three, one for the outcome, and the calendar `Days`
# to expiry. Here is the last row of `four_weeks`.

# %%
today = four_weeks.index[-1]
expiry = today + pd.Timedelta(days=four_weeks["Days"].iloc[-1])
known, to_come = returns[:today], returns[today:expiry].iloc[1:]
steps = len(to_come)

fit = vk.fit(known.iloc[-window_days:], "GARCH-GED", mean="zero")
variances = {
    "Historical": (known.iloc[-steps:] ** 2).mean(),
    "GARCH": fit.forecast(steps).mean(),
    "Realized": (to_come**2).mean(),
}
row = np.sqrt(252 * pd.Series(variances))
assert np.allclose(row, four_weeks.loc[today, row.index])

print(f"from {today:%Y-%m-%d} to {expiry:%Y-%m-%d}, {steps} trading days")
for label, volatility in row.items():
    print(f"{label}: {volatility:.1f}% a year")

# %% [markdown]
# ## History against GARCH
#
# We begin with the two forecasts that need no options, since they can be made from public prices.

# %% tags=["remove-input"]
CALLED = {"Historical": "history", "GARCH": "GARCH", "Implied": "implied volatility"}


def subject_of(by_calendar, sample):
    dates = by_calendar[CALENDARS[0]].index
    return f"{plain(sample.name)}, {dates[0].year} to {dates[-1].year}"


def show_forecasts(by_calendar, subject):
    page.figure(
        figures.forecasts(by_calendar),
        f"{subject}: forecasts and what followed, on a log scale (after the thesis's Figure 5).",
        alt="Realized volatility as dots and the forecasts as lines, for four weeks and two weeks.",
    )


subject = subject_of(history, thesis.sample)
show_forecasts(history, subject)

# %% [markdown]
# Each dot is an outcome, drawn at the date on which it was forecast, so a perfect forecast would
# run through the dots. Over four weeks, history is close to the last outcome, moved one place to
# the right: it learns of each storm after the event, and then expects it to go on. GARCH reacts to
# the same returns, but its forecast is also pulled towards the long-run level, the dotted line. If
# that level is far from the dots, the pull is in the wrong direction.
#
# The thesis sums up the errors, forecast less outcome, in three ways. The *mean error* (ME) is
# positive if a forecast runs too high, and lets misses of opposite sign cancel. The mean absolute
# error (MAE) does not. The root mean squared error (RMSE) gives extra weight to large misses. All
# are in points of volatility.

# %%
errors = four_weeks[["Historical", "GARCH"]].sub(four_weeks["Realized"], axis=0)
scores = pd.DataFrame(
    {"ME": errors.mean(), "MAE": errors.abs().mean(), "RMSE": (errors**2).mean() ** 0.5}
).T

# %% tags=["remove-input"]
assert np.allclose(scores, forecast_errors(four_weeks))


def show_errors(by_calendar, subject, moral=""):
    found = {calendar: forecast_errors(table) for calendar, table in by_calendar.items()}
    counts = listed(f"{len(table)} for {c.lower()}" for c, table in by_calendar.items())
    page.table(
        Table.of(pd.concat(found, axis=1), 2),
        f"{subject}: errors in volatility points (after the thesis's Table 3).",
        note=f"Forecasts made: {counts}.",
    )
    sentences, leaders, close = [], set(), False
    for calendar, table in by_calendar.items():
        first, second = found[calendar].loc["RMSE"].nsmallest(2).index
        p = gap_pvalues(table, first, second)["RMSE"]
        opening = "leads again" if first in leaders else "has the lowest RMSE"
        sentences.append(
            f"""Over {calendar.lower()}, {CALLED[first]} {opening}, and its margin over
            {CALLED[second]} is {"significant" if p < 0.05 else "too close to call"}
            (Diebold–Mariano p-value {pvalue(p)})."""
        )
        leaders.add(first)
        close |= p >= 0.05
    best = found[CALENDARS[0]].loc["MAE"].min() / by_calendar[CALENDARS[0]]["Realized"].mean()
    page.say(
        " ".join(sentences)
        + f""" For scale, even the best four-week forecast misses by {best:.0%} of the mean outcome
        on average."""
        + moral * bool(close)
    )


show_errors(
    history, subject, " Beside such misses, a gap between two forecasts must be large to show."
)

# %% [markdown]
# Part of every error is nobody's fault. The outcome is itself an estimate from about twenty
# returns, or eight, and even with normal returns it would stray from the true volatility by about a
# sixth, or a quarter. It is also a little low on average, because a square root shrinks the high
# values most. So even the true volatility would have a small positive mean error, and [scores on
# volatilities](../herrera/loss_choice.ipynb) somewhat favour a low forecast. We keep them because
# they are the thesis's.
#
# The calendar can cause a bias of its own. Over two weeks, history is always measured late in a
# month, when the nearest future expires, and the outcome early in the next. If one part of the
# month is regularly wilder than the other, that will show in the mean error.
#
# ## Is a forecast biased?
#
# A mean error of zero is a weak virtue. A forecast could be 10 points too high whenever it is high,
# and 10 too low whenever it is low. We should ask for more: that on the occasions when it says 40,
# the outcome averages 40, and likewise for every other value. To check, plot the outcome against
# the forecast $V_F$, and fit a line:
#
# $$
# V_R = b_0 + b_1 V_F + \text{error}.
# $$
#
# This is a *Mincer–Zarnowitz regression* {cite:p}`mincer1969`. An unbiased forecast has $b_0 = 0$
# and $b_1 = 1$, so that the line is the diagonal. A slope below 1 means that the forecast
# overreacts. With $b_0 = 12$ and $b_1 = 0.6$, a forecast of 50 is followed on average by 42, and
# one of 20 by 24. The $R^2$ measures something else: how much of the outcome the forecast would
# explain once its bias was corrected.

# %%
figure, axes = plt.subplots(1, 2, sharex=True, sharey=True, figsize=(7, 3.4))
for axis, label in zip(axes, ["Historical", "GARCH"], strict=True):
    forecast, outcome = four_weeks[label], four_weeks["Realized"]
    slope, constant = np.polyfit(forecast, outcome, 1)
    found = vk.forecast_regression(forecast, outcome, horizon=1)  # 1: no overlap
    assert np.allclose([constant, slope], found.params)

    ends = np.array([forecast.min(), forecast.max()])
    axis.plot(forecast, outcome, "o", ms=3)
    axis.plot(ends, constant + slope * ends, label="fitted line")
    axis.plot(ends, ends, "--", label="no bias")
    axis.set(title=label, xlabel="forecast, % a year", ylabel="outcome, % a year")
axes[0].legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"{subject}: the outcome over four weeks against each forecast.",
    alt="Two scatter plots, each with a fitted line and the diagonal of an unbiased forecast.",
)
slopes = {n: regression(four_weeks, n).params[n] for n in ("Historical", "GARCH")}
page.say(
    f"""History's line has a slope of {number(slopes["Historical"])}, and GARCH's one of
    {number(slopes["GARCH"])}. """
    + (
        """A slope below 1 is what we should expect of history. An unusually wild month was partly
        bad luck and partly a shock that will fade, yet history carries all of it forward."""
        if slopes["Historical"] < 0.9
        else "History usually overreacts, but it does not clearly do so in this sample."
    )
    + " The dots scatter widely, though, so we need a test before we call either forecast biased."
)

# %% [markdown]
# The thesis tests $b_0 = 0$ and $b_1 = 1$ together, with the usual $F$ statistic. That compares the
# sum of squared errors around the diagonal with the smaller sum around the fitted line, and asks
# whether two free parameters could gain so much by chance.
#
# The $F$ test assumes that the errors are unrelated and all of one size, but errors are larger when
# volatility is high. It then [rejects a true forecast](../../book/manual/sizes.md) far too often.
# [HAC standard errors](../basics/standard_errors.ipynb) allow for both faults. The usual kind,
# Newey and West's, needs a long sample, so on a short one `vk.forecast_regression` uses the [cosine
# method](../herrera/comparisons.ipynb) of {cite:t}`lazarus2018`, which admits how little it knows.
# On 38 forecasts it has four waves, so a coefficient is significant only beyond 2.78 standard
# errors, in place of 1.96. For the joint test it also divides each row by its forecast, which evens
# out the size of the errors. This *weighted HAC test* can miss a real bias, so we show both tests.
#
# ## Does one forecast make another redundant?
#
# The loser of a contest may still know something that the winner does not. To find out, put both on
# the right of the regression. With $V_H$ for history and $V_G$ for GARCH,
#
# $$
# V_R = b_0 + b_1 V_H + b_2 V_G + \text{error}.
# $$
#
# The coefficients are the weights of the best blend. If $b_2 = 0$, then someone who has history
# gains nothing from GARCH, and history is said to *encompass* it. This is the last chapter's
# question, asked of forecasts that were made in advance.

# %%
pair = four_weeks[["Historical", "GARCH"]]
blend = vk.forecast_regression(pair, four_weeks["Realized"], horizon=1)
print(f"correlation of the two forecasts: {pair.corr().iloc[0, 1]:.2f}")
print(f"R² of the blend: {blend.r_squared:.3f}")


# %% tags=["remove-input"]
def regressions(by_calendar, sizes):
    """For each horizon, the regressions on every group of so many forecasts."""
    names = [n for n in FORECASTS if n in by_calendar[CALENDARS[0]]]
    groups = [group for size in sizes for group in itertools.combinations(names, size)]
    return {
        calendar: {
            "All three" if len(group) == 3 else " + ".join(group): regression(table, *group)
            for group in groups
        }
        for calendar, table in by_calendar.items()
    }


def bias_in(lines):
    alone = {CALLED[n]: line for n, line in lines.items() if n in CALLED}
    by_f = [n for n, line in alone.items() if line.f_pvalue < 0.05]
    by_hac = [n for n, line in alone.items() if line.hac_pvalue < 0.05]
    if not by_f and not by_hac:
        return "neither test finds a bias in any forecast."
    if by_f == by_hac:
        return f"both tests find a bias in {listed(by_f)}."
    if not by_hac:
        return f"the F test finds a bias in {listed(by_f)}, but the HAC test does not confirm it."
    return f"""the F test finds a bias in {listed(by_f, "no forecast")}, and the HAC test in
        {listed(by_hac)}."""


def weights_in(lines):
    whole = list(lines.values())[-1]
    p = weight_pvalues(whole)
    useful = [CALLED[n] for n in CALLED if n in p and whole.params[n] > 0 and p[n] < 0.05]
    if not useful:
        return """When the forecasts are used together, no weight is significantly positive, so we
            cannot say which of them is the spare one."""
    if useful[1:]:
        return f"Used together, {listed(useful)} each earn a significant positive weight."
    return f"""When the forecasts are used together, only {useful[0]} earns a significant positive
        weight, so it is the one to keep."""


def show_regressions(lines, subject, *guide):
    page.table(
        tables.regression_table(lines),
        f"{subject}: outcomes regressed on forecasts (after the thesis's Tables 4 and 5).",
        note="""Ordinary standard errors, as in the thesis, are in parentheses, and HAC errors in
        brackets. F tests for a constant of 0 and slopes that sum to 1; the last column is the
        weighted HAC test of the same.""",
    )
    biases = [f"Over {c.lower()}, {bias_in(own)}" for c, own in lines.items()]
    blends = [weights_in(own) for own in lines.values()]
    if len(set(blends)) == 1:
        page.say(*guide, " ".join(biases), f"The two horizons agree about the blend. {blends[0]}")
    else:
        page.say(*guide, *map(" ".join, zip(biases, blends, strict=True)))


show_regressions(
    regressions(history, [1, 2]),
    subject,
    """Each row is one regression. In a row with one forecast, compare the slope with 1, and read
    the two p-values on the right. A small one is evidence of bias.""",
)

# %% [markdown]
# In the rows with both forecasts, look at the standard errors. History and GARCH are made from the
# same returns and move together, so the regression can shift weight from one to the other at little
# cost. Their separate weights are then poorly known, even when each forecast is useful alone.
#
# ## The period, or the window?
#
# The two [earlier studies of oil](market.ipynb) found that history beats GARCH. The thesis finds
# the same over four weeks, and the opposite over two. But they forecast the months around the Gulf
# War, and had only a few years on which to estimate. The thesis has both a calmer period and a
# longer window, so it cannot tell what either one does. On its dates, we can vary one at a time.

# %% tags=["remove-input"]
if page.settings.own_sample:
    page.say("This build uses another sample, so that comparison is left out.")
else:
    designs = {
        "1990 to 1992, on 900 days": monthly_forecasts(
            returns, CALENDARS[0], "1990-08", "1992-07-31", 900
        ),
        "1994 to 1997, on 900 days": monthly_forecasts(
            returns, CALENDARS[0], FIRST_FORECAST, LAST_FORECAST, 900
        ),
        "1994 to 1997, on 1,800 days": four_weeks,
    }
    varied = pd.DataFrame({k: forecast_errors(v).loc["RMSE"] for k, v in designs.items()}).T
    varied["p-value"] = [gap_pvalues(table)["RMSE"] for table in designs.values()]
    page.table(
        Table.of(varied, {"Historical": 2, "GARCH": 2, "p-value": pvalue}),
        "RMSE of four-week forecasts, and the Diebold–Mariano test of the gap.",
        note="""The first row runs from August 1990 to July 1992. It is the thesis's design on those
        months, and not a replication of the earlier studies.""",
    )
    war, short, long = varied["GARCH"]
    clear = varied.index[varied["p-value"] < 0.05]
    page.say(
        f"""The first two rows differ only in the period: GARCH's RMSE is {war:.1f} points in the
        years of the war, and {short:.1f} in the thesis's. The last two differ only in the window,
        and doubling it takes the RMSE from {short:.1f} to {long:.1f}. """
        + "So the period decides how large the errors are, and a longer history does little. "
        * bool(abs(war - short) > 5 * abs(short - long))
        + (
            f"The gap between GARCH and history is significant for {listed(clear)}."
            if len(clear)
            else "In none of the three designs can the test tell GARCH from history."
        )
    )

# %% [markdown]
# ## With implied volatility
#
# The thesis's option prices are not public, so the third contestant must run on other data, if the
# box at the top names any. We make the other two forecasts again for the same market and dates. An
# index such as OVX or VIX always looks 30 days ahead. It matches the four-week forecasts well, and
# the two-week ones only roughly.

# %% tags=["remove-input"]
if thesis.market:
    with_index = {calendar: thesis.with_implied(calendar) for calendar in CALENDARS}
    market = subject_of(with_index, thesis.market.sample)
    show_forecasts(with_index, market)
    monthly = with_index[CALENDARS[0]]
    page.say(
        f"""The new line is the market's forecast. Over four weeks it lies above the outcome in
        {(monthly["Implied"] > monthly["Realized"]).mean():.0%} of the months. A premium for risk
        would put it there more often than not. Look also at the highest dots, and at whether any
        line rose before them or only afterwards."""
    )
    show_errors(with_index, market)
    show_regressions(regressions(with_index, [1, 3]), market)
    page.table(
        tables.regression_table(regressions(with_index, [2])),
        f"{market}: the same regressions for each pair of forecasts.",
        fold=True,
    )
else:
    page.say("This sample has no implied volatility, so that contest cannot be run.")

# %% [markdown]
# The errors and the regressions answer different questions, and need not name the same winner. The
# RMSE takes a forecast as it stands, and charges it for any premium. A regression first removes the
# bias, and then asks what is left. So implied volatility can hold the most information without
# having the smallest errors.
#
# ### How much rests on one episode?
#
# Least squares gives a miss of 100 points the weight of a hundred misses of 10. One crisis can
# therefore decide a regression on years of data. To check, we find the four months in a row that
# hold the largest share of implied volatility's squared error in the four-week forecasts, and run
# the regressions without them.

# %% tags=["remove-input"]
if thesis.market:
    shares = worst_stretch(monthly, "Implied")
    months = shares.index.to_period("M")
    calmer = {c: t[~t.index.to_period("M").isin(months)] for c, t in with_index.items()}
    span = f"{months[0].strftime('%B %Y')} to {months[-1].strftime('%B %Y')}"
    without = regressions(calmer, [1, 3])
    page.table(
        tables.regression_table(without),
        f"{plain(thesis.market.sample.name)}: the regressions without the forecasts of {span}.",
        fold=True,
    )
    before, after = regression(monthly, "Implied"), without[CALENDARS[0]]["Implied"]
    moved = (before.params - after.params).abs()["Implied"] > 2 * before.std_errors["Implied"]
    first, second = forecast_errors(calmer[CALENDARS[0]]).loc["RMSE"].nsmallest(2).index
    page.say(
        f"""The forecasts of {span} hold {shares.sum():.0%} of that squared error, and the one made
        on {shares.idxmax():%Y-%m-%d} alone holds {shares.max():.0%}. Without them, implied
        volatility's slope over four weeks goes from {number(before.params["Implied"])} to
        {number(after.params["Implied"])}, and its R² from {before.r_squared:.2f} to
        {after.r_squared:.2f}. """
        + (
            "So the slope that we first found was largely the work of those few months."
            if moved
            else "So the slope does not hang on those months."
        )
        + f""" The lowest RMSE is then that of {CALLED[first]}, with a p-value of
        {pvalue(gap_pvalues(calmer[CALENDARS[0]], first, second)["RMSE"])} against
        {CALLED[second]}.""",
        """We chose those months by their errors, which flatters implied volatility, and nobody
        could have skipped them in advance. This check shows how far the estimates depend on them.
        It does not replace the results for all the months.""",
    )
else:
    page.say("That check needs an implied volatility too.")

# %% [markdown]
# ## Beside the thesis
#
# Over four weeks the thesis reports an RMSE of 9.01 for history, 9.13 for GARCH and 9.35 for
# implied volatility. Over two weeks the order is reversed. It finds that GARCH adds little to the
# other two together, and advises the industry to blend those and spare itself the model. It also
# suggests that the earlier victories of options owed something to the war. But it does not test the
# gaps between its errors, and over four weeks they are a third of a point at most, on 38 forecasts.
#
# [The next chapter](clues.ipynb) looks into the differences between its figures and ours, and
# judges its claims.

# %% tags=["remove-input"]
if thesis.paper:
    scored = cells.forecasts(thesis).query("table.str.startswith('3') and published != ''")
    scored = scored.assign(
        row=scored["table"].map({"3a": "Four weeks, ", "3b": "Two weeks, "}) + scored["row"]
    )
    verdicts.compare(page, scored, "Table 3, ours and the thesis's, for all that needs no options.")
    page.say(
        """History needs no model, so its agreement suggests that we have rebuilt the calendar well.
        Our GARCH forecasts are near the thesis's but not the same, and over four weeks the
        difference is as large as the lead that it reports for history."""
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - To compare a model with an option, forecast the same days: those until the option expires.
# - Regress the outcome on the forecast. The constant and the slope show bias, and the $R^2$ shows
#   information.
# - With several forecasts on the right, a weight of zero marks one that adds nothing. Forecasts
#   that move together make the weights hard to estimate.
# - A few dozen forecasts can seldom separate close rivals, and one crisis can decide a regression.
#   Test the gap, and look at the dots.
#
# ## Further reading
#
# - {cite:t}`mincer1969` introduce the regression of outcomes on forecasts.
# - {cite:t}`christensen1998` run it for options on a share index, and show why forecasts that do
#   not overlap matter.
# - {cite:t}`elliott2016` treat tests of bias, encompassing and the blending of forecasts in
#   general.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: sharma-contest-1
#
# Test the gap between history and GARCH over four weeks yourself, with the Diebold–Mariano test on
# the squared errors. Is it larger than chance?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-contest-1
# :class: dropdown
# ```
#
# The forecasts hardly overlap, so no lags are needed. With few of them, use the small-sample
# correction.

# %%
test = vk.diebold_mariano(errors**2, "Historical", small_sample=True).loc["GARCH"]
print(f"DM {test.statistic:.2f}, p-value {test.pvalue:.2g}")
print("larger than chance" if test.pvalue < 0.05 else "within chance")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-contest-2
#
# Compute the $F$ statistic for the bias of history over two weeks from two sums of squares, and
# check it against volkit.
#
# ```

# %% [markdown]
# ```{solution-start} sharma-contest-2
# :class: dropdown
# ```
#
# Let $S_0$ be the sum of squared errors around the diagonal, $S_1$ the sum around the fitted line,
# and $n$ the number of forecasts. The gain for each free parameter is $(S_0 - S_1)/2$. The
# statistic divides that by the variance of the errors, $S_1/(n - 2)$.

# %%
x, y = two_weeks["Historical"], two_weeks["Realized"]
diagonal = ((y - x) ** 2).sum()
fitted = ((y - np.polyval(np.polyfit(x, y, 1), x)) ** 2).sum()
f_statistic = (diagonal - fitted) / 2 / (fitted / (len(y) - 2))
assert np.isclose(f_statistic, vk.forecast_regression(x, y, horizon=1).f_statistic)
print(f"F = {f_statistic:.2f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-contest-3
#
# Why would you expect historical volatility to have a slope below 1, and more so over two weeks?
# Try shrinking it halfway to its own mean so far.
#
# ```

# %% [markdown]
# ```{solution-start} sharma-contest-3
# :class: dropdown
# ```
#
# It is the true volatility plus sampling noise, and noise in a regressor pulls the slope towards
# zero. Fewer days mean more noise. Shrinking tends to help if the slope is well below 1, though
# halfway can be too far. One crisis that keeps growing can lift the slope above 1, and shrinking
# then does harm.

# %%
for horizon, table in [("four weeks", four_weeks), ("two weeks", two_weeks)]:
    raw = table["Historical"]
    shrunk = (raw + raw.expanding().mean()) / 2  # uses no later month
    rmse = [((guess - table["Realized"]) ** 2).mean() ** 0.5 for guess in (raw, shrunk)]
    print(f"{horizon}: RMSE {rmse[0]:.2f} as it is, {rmse[1]:.2f} shrunk")

# %% [markdown]
# ```{solution-end}
# ```
