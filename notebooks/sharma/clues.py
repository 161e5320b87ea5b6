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
# # The case of the missing day
#
# Before a refiner acts on a study, someone should check that its numbers can be had again. For
# {cite:t}`sharma1998` that ought to be easy. On the futures we have his contract, his dates and his
# formulas, and even the same number of returns. Yet our log-likelihoods are about 3 or 4 below the
# printed ones. Is the fault in our program, or in our data?
#
# The thesis makes the question a fair one to ask, because its appendices print the output of its
# program to ten digits. This chapter follows those digits as far as they lead, and then gives the
# verdict on each claim. As in [our earlier detective work](../herrera/detective.ipynb), what it
# finds is an *inference*. The book's main results stay those of the sample that the thesis states.
#
# **Goals.** You can use printed summary statistics to check a sample, try a search on a case whose
# answer you know, and tell a match that explains from a match that is luck.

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
from volkit.papers.sharma import cells, claims, conventions, figures, tables
from volkit.papers.sharma.design import (
    CALENDARS,
    FIRST_FORECAST,
    LAST_FORECAST,
    WINDOW,
    Thesis,
    forecast_errors,
    monthly_forecasts,
)
from volkit.report import Page, Table, number, verdicts
from volkit.report.scorecard import printed_values

page = Page(globals())
page.require(
    not page.settings.own_sample,
    "It examines the thesis's figures on its own dates, and this build uses another sample.",
)
thesis = Thesis(page.settings)
price, returns = thesis.sample.levels, thesis.returns

# %% tags=["remove-input"]
tables.data_box(page, thesis)

# %% [markdown]
# `price` is a pandas Series of daily prices in dollars, and `returns` holds the log returns in
# decimals. Both end on 31 March 1997, the thesis's last day.
#
# ## The clue: a mean that remembers two prices
#
# A log-likelihood is a poor place to start. It depends on the data, the model, the first variance
# and the optimizer, so a gap in it could come from any of them. A mean or a standard deviation
# depends on the data alone. On the futures ours differ slightly from the printed ones, so the data
# are the first suspect.
#
# The mean is especially telling, because log returns add up. Take three prices, 20, 25 and 22. The
# two returns are $\log 25 - \log 20$ and $\log 22 - \log 25$, and in their sum the middle price
# cancels. The same happens in any sample. Whatever comes in between, $n$ returns with a mean of
# $\bar r$ have the sum
#
# $$
# n \bar r = \log P_n - \log P_0 .
# $$
#
# So the mean and the last price give away the first price:
#
# $$
# P_0 = P_n\, e^{-n \bar r}.
# $$
#
# Appendix B prints a count of 2,604 and a mean of 0.00010543011. Section 5.1 says that the prices
# run from 14 November 1986 to 31 March 1997. If so, the formula should lead from the last price to
# that of 14 November.

# %%
final_price = price.iloc[-1]
first_price = final_price * np.exp(-2604 * 0.00010543011)
print(f"last price {final_price:.2f}, so the first is {first_price:.5f}")

# %% tags=["remove-input"]
opening = Thesis(page.settings, "1986-11-12").sample.levels[:"1986-11-18"]
nearest = (opening - first_price).abs().idxmin()
page.table(
    Table.of(opening.rename(lambda day: f"{day:%Y-%m-%d}").to_frame("Close, $"), 2),
    f"{thesis.sample.name}: prices around the stated start.",
)
if thesis.paper:
    earlier = Thesis(page.settings, conventions.EARLIER_START)  # with one more day at the start
page.say(
    f"""Look for that figure in the table. The nearest close is that of {nearest:%Y-%m-%d}, at
    ${opening[nearest]:.2f}.""",
    f"""A whole number of cents to five decimals is no accident: a wrong last price or a wrong count
    would give that about once in a thousand tries. It seems that 14 November is the date of the
    first *return*, as the thesis's section 3.1 has it. But that solves one puzzle and opens
    another. From the day before we have {len(earlier.returns):,} returns, and the thesis has
    {conventions.PRINTED_COUNT:,}."""
    if thesis.paper
    else """These are spot prices, so no exact match can be expected. On the futures of the full
    edition, the formula gives the price of 13 November to a thousandth of a cent. So the thesis
    seems to start a day earlier than it says. But from that day we have one return more than it
    counts.""",
)

# %% [markdown]
# ## The hypothesis, and a test that it could fail
#
# Suppose that the thesis starts a day earlier than we do, and lacks one later price. The two
# differences would cancel in the count, which is why the count gave no warning. But which of some
# 2,600 prices is missing?
#
# Go back to the prices 20, 25 and 22, whose returns are about +22% and −13%. Without the middle
# price there is one return, of about +10%. The sum is the same, so the mean cannot tell us which
# day went. But the sum of squares has changed, and so have the sums of higher powers. A missing
# price thus alters the standard deviation, the skewness, the kurtosis and the [ARCH-LM
# statistic](facts.ipynb), and Appendix B prints all four. Together they are a fingerprint of the
# sample.
#
# That suggests a search. Leave out each day in turn, take the fingerprint, and see which comes
# nearest to the printed one. The four statistics have different sizes, so we measure each gap as a
# share of the printed value. We call the root mean square of those four shares the *miss*.


# %%
def fingerprint(r):
    n, centred = len(r), r - r.mean()
    total = centred @ centred
    z = centred / np.sqrt(total / n)
    squares = z**2
    # With one lag, the R² of the ARCH-LM regression is a squared correlation.
    arch_lm = (n - 1) * np.corrcoef(squares[1:], squares[:-1])[0, 1] ** 2
    skewness, kurtosis = squares @ z / n, squares @ squares / n
    return np.array([np.sqrt(total / (n - 1)), skewness, kurtosis, arch_lm])


ours = fingerprint(returns.to_numpy())
arch_test = vk.dependence_tests(returns, [1], robust=False).loc["ARCH-LM", 1]
assert np.allclose(ours[:3], vk.describe(returns)[["std", "skewness", "kurtosis"]])
assert np.isclose(ours[3], arch_test.statistic)

# %% [markdown]
# ### A rehearsal
#
# There is a danger here. Among thousands of candidates one is bound to be nearest, whether or not
# the hypothesis is true. So before we search in earnest, we should learn what success looks like.
# We play the author: remove one price from our own sample, and "print" the four statistics to six
# digits. Then we forget which day it was, and search.

# %%
log_price = np.append(0, returns.cumsum())  # measured from the first price


def without(position):
    """The fingerprint had the price that ends this return been missing."""
    return fingerprint(np.diff(np.delete(log_price, position + 1)))


secret = 1000
printed = np.array([float(f"{value:.6g}") for value in without(secret)])

candidates = np.array([without(position) for position in range(len(returns) - 1)])
gaps = candidates / printed - 1
miss = pd.Series(np.sqrt((gaps**2).mean(axis=1)), returns.index[:-1])

figure, axis = plt.subplots()
axis.plot(100 * miss, "o", ms=2)
axis.plot(100 * miss.nsmallest(1), "o", ms=6)
axis.set(xlabel="the day left out", ylabel="miss, %", yscale="log")
axis.yaxis.set_major_formatter("{x:g}")
plt.show()

# %% tags=["remove-input"]
page.caption(
    """The search in a **made-up** case, where we removed a price ourselves. Lower is nearer, and
    the scale is logarithmic.""",
    alt="A dot for each day. Nearly all lie in a band near the top, and one lies far below it.",
)
winner, runner_up = miss.nsmallest(2)
page.say(
    f"""We removed the price of {returns.index[secret]:%Y-%m-%d}, and the lowest dot is """
    + ("that very day" if miss.idxmin() == returns.index[secret] else f"{miss.idxmin():%Y-%m-%d}")
    + f""". It misses by {winner:.5%}, which is only our rounding. The runner-up misses by
    {float(f"{runner_up / winner:.2g}"):,.0f} times as much. Most days lie on one level, because
    removing an ordinary price hardly changes the statistics."""
)

# %% [markdown]
# So we have a standard. If the hypothesis is the whole truth, one day will match to the last
# printed digit, and stand far below all the others. A day that is merely nearest will not do.
#
# ### The real search
#
# Now the target is Appendix B, and the sample starts a day earlier. The code is the same but for
# one detail: the thesis's program makes a small correction to the skewness and the kurtosis for the
# size of the sample, and subtracts 3 from the kurtosis, so we do too.

# %% tags=["remove-input"]
if thesis.paper:
    search = conventions.days_left_out(earlier.returns)
    best, target = search.index[0], conventions.PRINTED_MOMENTS
    page.figure(
        figures.misses(search["miss"]),
        """How far the four statistics lie from the printed ones when one day's price is left out:
        the root mean square of their relative gaps. Lower is nearer.""",
        alt="A dot for each day. Most lie on one level, and a few lie well below it.",
    )
    closest, next_closest = search["miss"].head(2)
    page.say(
        f"""Compare the scale with the rehearsal's. The best day misses by {closest:.2%}, and the
        next by {next_closest:.2%}. We have a favourite, but it does not stand alone as the true day
        did."""
        + " In the rehearsal, even a wrong day came nearer than this." * bool(runner_up < closest)
    )
    shown = pd.concat(
        [
            target.to_frame("Printed").T,
            pd.DataFrame([conventions.moments(returns.to_numpy())], ["As stated"], target.index),
            search[target.index].head(3).rename(lambda day: f"Without {day:%Y-%m-%d}"),
        ]
    )
    page.table(
        Table.of(shown, dict(zip(shown, (7, 4, 3, 3), strict=True))),
        "Appendix B, the stated sample, and the three nearest samples that start a day earlier.",
    )
    exact = ((search["std"] - target["std"]).abs() < 1e-10).any()
    page.say(
        f"""The nearest sample lacks {best:%Y-%m-%d}, when our price moved by
        {number(100 * earlier.returns[best], 1)}%. The front month passes to the next contract at
        about that time of the month, so two sources could well disagree there."""
        + """ But no day gives the printed standard deviation to its last digit. The hypothesis is
        therefore not the whole truth: the two files must differ in some other price or day too. The
        day that we found is a good patch, and need not be the day that the thesis lacks."""
        * (not exact)
    )
else:
    page.say(
        """That search needs the futures, and is in the full edition. There the nearest sample lacks
        a day in May 1989, close to the roll from one contract to the next, where two sources could
        well disagree. But no day matches to the last digit. By our own standard, then, the
        hypothesis is not the whole truth: the two files must differ in some other price or day
        too."""
    )

# %% [markdown]
# ## Evidence that the search did not use
#
# An explanation earns more trust if it also fits something that it was not chosen to fit. The
# likelihoods play no part in the search, so they can check it: on the inferred sample, which starts
# a day earlier and lacks the day that the search chose, they should come nearer to the printed
# ones. They are not a blind check, though. We tried two ways to choose the day, and had seen the
# likelihoods of both before we kept this one.
#
# One trap must be avoided. A log-likelihood is a sum over days, and [with decimal
# returns](distribution.ipynb) a typical term is large and positive. So a sample with one day more
# has a higher log-likelihood, whichever day it is. Here is the size of that effect.

# %%
fit = vk.fit(returns.iloc[1:], "GARCH-GED", mean="zero")
print(f"log-likelihood {fit.loglik:,.1f} on {fit.nobs:,} days")
print(f"a typical day adds {fit.loglik / fit.nobs:.1f}")

# %% [markdown]
# That is about as large as the gap that we are trying to explain. Any spare day would seem to close
# it, so a fair check must keep the number of days the same.

# %% tags=["remove-input"]
if thesis.paper:
    four = ["GARCH-GED", "GARCH-N", "EGARCH-GED", "EGARCH-N"]
    theirs = pd.Series({m: printed_values(cells.PAPER)["1", m, "loglik"] for m in four})
    quietest = earlier.returns.abs().idxmin()
    samples = {
        "As stated": thesis,
        f"A day earlier, without {best:%Y-%m-%d}": conventions.inferred(thesis),
        "A day earlier, without a quiet day": Thesis(
            page.settings, conventions.EARLIER_START, without=quietest
        ),
        "A day earlier, with every day": earlier,
    }
    apart = pd.DataFrame({k: {m: v.fits[m].loglik for m in four} for k, v in samples.items()}).T
    apart -= theirs
    page.table(Table.of(apart, 1), "Our log-likelihood less the printed one.")
    stated, patched, quiet, longer = apart.abs().max(axis=1)
    page.say(
        f"""A perfect match would be a row of zeros. On the stated sample we are up to {stated:.1f}
        away, and on the inferred one {patched:.1f}. The third row is a control, which shows that it
        matters which day goes. Without the first day on which the price did not move, we are up to
        {quiet:.1f} away.""",
        f"""The last row is the trap. It is within {longer:.1f} with no search at all. But it has
        one return too many. It fills the gap with a day that the thesis, by its own count, did not
        have.""",
        """A search must also declare its cost. The next table says how many variants we tried, and
        what the one that we kept does to all the figures that can be compared. Weigh the cells that
        it explains against those that it spoils, and against the size of the search.""",
    )
    scored = pd.concat([part(thesis) for part in (cells.facts, cells.estimates, cells.forecasts)])
    verdicts.show_conventions(page, scored, "The convention that we infer.")
    table_1 = scored.query("table == '1' and not row.str.endswith(' t')")
    page.table(
        verdicts.beside(table_1), "Table 1 on the stated sample.", note=verdicts.LEGEND, fold=True
    )
    page.table(
        verdicts.beside(verdicts.under_convention(table_1)),
        "Table 1 on the inferred sample. This is an inference, and not our main result.",
        note=verdicts.LEGEND,
    )
    page.say(
        """Compare this with the folded table above it. Changing two days among 2,604 moves the
        estimates by about as much as they differed from the thesis's. So a small difference in the
        data is enough to account for the gap, and we need suppose no fault in either program."""
    )
else:
    page.say(
        """That check is in the full edition, which also estimates the thesis's Table 1 again on the
        inferred sample. `volkit fetch` downloads the futures that it needs. On them, the inferred
        sample brings all four log-likelihoods nearer to the printed ones. Leaving out a quiet day
        instead of the day that we found does not."""
    )

# %% [markdown]
# ## A second suspect: the window
#
# The missing day concerns the estimates. The [contest of forecasts](contest.ipynb) has a loose end
# of its own. The thesis estimates GARCH on "roughly 1800" days. Its section 5.2 also speaks of
# about two thirds of the sample, which is some 60 days fewer. Can so small a choice matter? We run
# the four-week contest both ways.

# %% tags=["remove-input"]
fewer = 2 * len(returns) // 3
usual = thesis.history(CALENDARS[0])
contests = {
    f"{WINDOW:,} days": forecast_errors(usual),
    f"{fewer:,} days": forecast_errors(
        monthly_forecasts(thesis.sample.returns, CALENDARS[0], FIRST_FORECAST, LAST_FORECAST, fewer)
    ),
}
page.table(
    Table.of(pd.concat(contests, axis=1), 2),
    "Errors of the four-week forecasts in volatility points, under two windows.",
    note="On the futures, the thesis prints an MAE of 7.32 for history and 7.60 for GARCH.",
)
full, shorter = (errors.loc["MAE"] for errors in contests.values())
lead = {"Historical": "history", "GARCH": "GARCH"}
page.say(
    f"""Our sample has {len(returns[: usual.index[0]]):,} returns up to the first four-week
    forecast, and we take {WINDOW:,}. History uses no window, so its columns are the same. The
    shorter window changes GARCH's MAE from {full["GARCH"]:.3f} to {shorter["GARCH"]:.3f}."""
    + (
        f""" That is enough to pass the lead from {lead[full.idxmin()]} to {lead[shorter.idxmin()]}.
        A ranking that turns on so little is no finding."""
        if full.idxmin() != shorter.idxmin()
        else f" Under both, {lead[full.idxmin()]} has the lower one, so here it does not matter."
    )
)

# %% [markdown]
# ## What failed
#
# A report that showed only the trails that led somewhere would make them look better than they are.
# These others were followed on the futures.
#
# - **The GARCH forecasts.** The thesis's are not quite ours, above all over four weeks, and the
#   inferred sample does not help. We tried five other readings: a horizon in calendar days, a start
#   from the last fitted variance, both together, a forecast that ignores the last return, and a
#   window that grows. None gives its Tables 3 to 5. In Table 5 a small gap is magnified, because
#   two forecasts that move together can trade weight at little cost.
# - **One wrong price.** We also dropped a quiet day and altered one price, so as to give the
#   printed standard deviation exactly. Of the 76 ways to do so, none gives the other three
#   statistics, though the nearest also falls in May 1989.
# - **The Ljung–Box statistic.** This trail did lead somewhere, but it explains only one figure. The
#   thesis's text gives it for squared returns, but Appendix B shows that it belongs to the
#   residuals of the ARCH-LM regression. See [](facts.ipynb).
#
# ## The verdicts
#
# Matching a study's digits is one thing, and agreeing with its conclusions is another. We now put
# each of its claims to a test, on the dates that it states. A claim *holds* or *fails* if the
# evidence is clear. It is *too close to call* when it turns on a gap that chance could explain,
# even if the gap has the sign that the thesis reports.

# %% tags=["remove-input"]
judged = claims.claims(thesis)
page.table(verdicts.claims(judged), "The thesis's claims, judged on the dates that it states.")
page.say(
    """Read the table in three parts. The first three claims describe returns, and rest on some
    2,600 days. The next five compare forecasts, and rest on fewer than 40 of them, as the thesis
    itself warns. """
    + "That is why several are too close to call. "
    * int((judged["verdict"].iloc[3:8] == "too close to call").sum() > 1)
    + """The last four include its central claim, about options, and need prices that are not
    public. A modern index can repeat its design, but cannot judge the market of the 1990s.""",
    ""
    if thesis.paper
    else """The verdicts are provisional, because spot prices stand in for the futures. A claim that
    fails here may hold on the data for which it was made.""",
)

# %% [markdown]
# What should the refiner take from the thesis? Its description of oil's returns can be relied on
# further than its ranking of forecasts. Three years of monthly forecasts are too few to choose
# between history and GARCH over four weeks. To rank forecasts we need a much longer race, and [the
# last part of the book](../after/race.ipynb) runs one.
#
# ## What to remember
#
# - A mean of log returns checks the two ends of a sample, and the higher moments check its middle.
# - The right number of observations does not prove the right sample. Two differences can cancel.
# - A search always has a winner. Rehearse it on a case whose answer you know, to learn what a true
#   match looks like.
# - Compare log-likelihoods only over the same number of days.
# - Before you explain why one forecast won, test whether it did.
#
# ## Further reading
#
# - {cite:t}`brown2017` use a printed mean and a count to check published data, in psychology, with
#   arithmetic as simple as ours.
# - {cite:t}`mccullough1999` show that programs can disagree on the same data, which is the suspect
#   that we had to weigh against the prices.
# - {cite:t}`fiorentini1996` give GARCH estimates on a public series, against which any program can
#   be checked.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: sharma-clues-1
#
# Most papers would have printed the mean as 0.0001. Between which two first prices could we then
# have chosen? How many decimals does it take to fix the first price within a cent?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-clues-1
# :class: dropdown
# ```
#
# A mean that is printed to $k$ decimals may be wrong by half a unit in the last place. The formula
# multiplies that error by 2,604.

# %%
for decimals in [4, 5, 6, 7]:
    mean, slack = round(0.00010543011, decimals), 0.5 * 10.0**-decimals
    low, high = final_price * np.exp(-2604 * np.array([mean + slack, mean - slack]))
    print(f"{decimals} decimals: {low:.3f} to {high:.3f}")

# %% [markdown]
# Four decimals leave a range of four dollars, and it takes seven to come within a cent. The clue
# exists only because the thesis printed its raw output.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-clues-2
#
# Show that leaving out the price between two returns $a$ and $b$ changes the sum of squared returns
# by $2ab$. Which missing days could the standard deviation never tell apart? How many does our
# sample have?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-clues-2
# :class: dropdown
# ```
#
# The two returns become one, and $(a + b)^2 - a^2 - b^2 = 2ab$. If the price did not move on one of
# the two days, the change is zero. Leaving out such a price merely removes a return of zero, so all
# these days give the same standard deviation, skewness and kurtosis.

# %%
r = returns.to_numpy()
change = 2 * r[:-1] * r[1:]
merged = np.diff(np.delete(log_price, secret + 1))
assert np.isclose(merged @ merged - r @ r, change[secret])
print(f"days that leave the sum of squares as it is: {(change == 0).sum()}")

# %% [markdown]
# Only the ARCH-LM statistic, which depends on the order of the returns, could separate them.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-clues-3
#
# Appendix D starts the variance on the first day and the likelihood on the second. We start both on
# the second. How much of a gap in the log-likelihood could that explain?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-clues-3
# :class: dropdown
# ```
#
# Run the recursion from the first day, and hand the second day's variance to a fit that starts
# there. A first variance is soon forgotten, so expect little.

# %%
second = vk.fit(returns, "GARCH-GED", mean="zero").variance.iloc[1]
refit = vk.fit(returns.iloc[1:], "GARCH-GED", mean="zero", initial_variance=second)
print(f"{refit.loglik - fit.loglik:+.2f}")

# %% [markdown]
# ```{solution-end}
# ```
