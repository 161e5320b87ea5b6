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
# # The same race, from 1986
#
# A trader who reads that one model forecast oil best in 2013 and 2014 should ask whether that is a
# fact about oil, or about those two years. No standard error can fully answer this, because it is
# computed from the same years. The direct way to find out is to run the study again on others.
#
# Chapter 1 of {cite:t}`pastor2016`, the dissertation of one of the paper's authors, does so. It
# races the same twelve models on a much longer history, and forecasts another year. That gives us
# two things to do. We can *reproduce* it, which is to get its numbers from its own data and method.
# And we can use it as a *robustness check*: a change in the design that should leave a sound
# conclusion standing. This chapter does both, and sets the dissertation's Tables 1 to 11 beside
# ours in brief.
#
# **Goals.** You can judge how far a finding depends on the sample on which it was found, test
# whether an estimate differs between two periods, and read a table that compares a reproduction
# with its original.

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
from volkit.papers.herrera import cells, claims, tables
from volkit.papers.herrera.design import Race
from volkit.papers.herrera.printed import from_printed
from volkit.report import Page, by_horizon, estimates, listed, number, pvalue, verdicts

page = Page(globals())
page.require(
    Race(page.settings).paper,
    "It repeats the dissertation's own design on WTI, and this build uses another "
    "sample or design.",
)
race, of_2015 = (claims.paper_race(page.settings, p) for p in ("pastor2016", "herrera2015"))
page.require(race.paper, "The data folder's WTI prices are not those of the dissertation.")
returns, estimation, realized = race.returns, race.estimation, race.proxy.daily
model_names, horizon_days, random_seed = race.models, race.horizons, race.seed
paper_loss = pd.DataFrame({h: of_2015.losses(h, "QLIKE").mean() for h in of_2015.horizons})

# %% tags=["remove-input"]
tables.data_box(page, race, forecasts=True)

# %% [markdown]
# `returns` is a Series of WTI's daily returns in percent, and `estimation` is the part of it that
# forms the first window. `realized` is the proxy for each day's variance, in squared percent.
# `model_names` and `horizon_days` list the models and the horizons, and `random_seed` seeds the
# searches. For comparison, `paper_loss` holds our mean QLIKE in [the race of 2013 and
# 2014](forecasts.ipynb), with a row for each model and a column for each horizon.
#
# ## Two designs
#
# | | The paper | The dissertation |
# |---|---|---|
# | First window | mid-2003 to 2012 | 1986 to 2011 |
# | Returns in it | 2,388 | 6,560 |
# | Forecasts | 504, in 2013 and 2014 | 251, in 2012 |
# | Horizons, days | 1, 5, 21, 63 | 1, 5, 22, 66 |
# | Shape $\nu$ in MS-GARCH | one for each regime | one for both |
#
# A longer window is not simply better. If the market has kept to the same rules, nearly three times
# the data cuts the standard errors by about 40%. If it has changed, the estimates describe an
# average of markets, some of them long gone.
#
# The dissertation counts 6,560 observations and 251 forecasts. That many returns run through
# 2012-01-03, one trading day past its stated last date, and leave just 251 trading days of 2012. We
# follow the counts, and the [next chapter](detective.ipynb) gives the evidence. To run all the
# earlier chapters on this design, use `volkit build --preset pastor2016`.

# %%
figure, axis = plt.subplots()
axis.plot(returns[:"2012"], color="grey", linewidth=0.5)
axis.axvspan("2003-07-01", "2012-12-31", 0.3, alpha=0.15, label="the paper's window")
axis.axvline(estimation.index[-1], 0.3, color="C1", label="end of the long window")
axis.set_ylabel("return, %")
axis.legend(loc="lower right")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "WTI's daily returns from 1986 to 2012, with the first window of each work.",
    alt="Returns with bursts of volatility in 1986, 1991 and 2008, and one fall of 41% in 1991.",
)

# %% [markdown]
# The added years bring two storms that the paper never sees: the collapse of the price in 1986, and
# the Gulf War of 1990 and 1991. Notice also how much the two studies share. Nearly all of the
# paper's window lies within the dissertation's, so their estimates are not independent evidence.
# Their forecasts do start in different years, and that is where the second study can tell us
# something new.
#
# ## The data
#
# A reproduction starts with the plainest figures, for if the means differ there is no use in
# comparing anything else. In the tables of this chapter each cell has our figure above and the
# printed one beneath. A mark says whether ours is *reproduced* (✓), *close* (≈) or *differs* (✗),
# by tolerances that the [scorecard](../scorecard.ipynb) lists. A fourth mark (◆) is for a figure
# that differs, but matches under a rule that we infer in the next chapter. We call such a figure
# explained.

# %% tags=["remove-input"]
described = cells.descriptive(race)
described = described[described["row"].isin(["prices", "returns"])]
page.table(verdicts.beside(described), "Prices and returns (its Table 1).", note=verdicts.LEGEND)
page.say(
    "Every figure is reproduced, so we very probably have the same prices."
    if (described["verdict"] == "reproduced").all()
    else f"Of these {len(described)} figures, {verdicts.tally(described)}."
)

# %% [markdown]
# The [kurtosis](data.ipynb) stands out: a normal distribution has 3. It is a mean of fourth powers,
# and a fourth power gives enormous weight to the largest value. A return of 16 standard deviations
# counts as much as 65,536 returns of one. So before you read a kurtosis as a description of the
# market, see how much of it is a single day.

# %%
fourth_powers = (returns - returns.mean()) ** 4
worst = fourth_powers.idxmax()
print(f"{worst:%Y-%m-%d}: a log return of {returns[worst]:.1f}%")
print(f"its share of the fourth powers: {fourth_powers[worst] / fourth_powers.sum():.0%}")
for label, sample in {"with": returns, "without": returns.drop(worst)}.items():
    print(f"kurtosis {label} it: {stats.kurtosis(sample, fisher=False):.1f}")

# %% [markdown]
# That was the day on which the air war against Iraq began, and the fear for the Gulf's oil fields
# lifted. One day in 27 years supplies about half of the kurtosis. The tails are fat without it too,
# so that finding is robust. The particular number is not.
#
# ## The estimates
#
# Next come the nine models with one regime. The rows carry the dissertation's symbols, with
# volkit's names in brackets.

# %% tags=["remove-input"]
single, switching = cells.single_regime(race), cells.switching(race)
single, switching = (found[~found["row"].str.endswith("s.e.")] for found in (single, switching))
page.table(
    verdicts.beside(single, tables.symbol, estimates.by_family),
    "Models with one regime (its Table 2).",
    note=verdicts.LEGEND,
)
heights = single[single["row"] == "loglik"]
gaps = heights["reproduced"] - heights["published"].astype(float)
page.say(
    f"""Of these {len(single)} figures, {verdicts.tally(single)}. Our log-likelihoods are within
    {gaps.abs().max():.1f} of the printed ones, in sums of over 14,000."""
)

# %% [markdown]
# Look at where the misses lie. The EGARCH columns agree to the last digit but for one cell, while
# the three GARCH columns are all slightly off. Rounding or a careless search would not sort itself
# by family like that. The dissertation does not say how it starts the recursion for the variance,
# and the next chapter infers that from this very pattern.
#
# The models with two regimes are harder to reproduce, since their likelihood has [several
# maxima](msgarch.ipynb), and two searches can end on different ones.

# %% tags=["remove-input"]
page.table(
    verdicts.beside(switching, tables.symbol, estimates.by_family),
    "Models with two regimes (its Table 3).",
    note=f"""{verdicts.LEGEND} Our regimes are renumbered so that the more common ones match. A
    regime's long-run sigma means little where its persistence is 1 or its constant is 0.""",
    fold=True,
)
page.table(
    verdicts.beside(cells.switching_test(race)),
    "The CHP test in its printed form.",
    note=verdicts.LEGEND,
    fold=True,
)
higher = [m for m in race.switching if race.fit(m).loglik > from_printed(race, m).loglik + 0.1]
page.say(
    f"Of the {len(switching)} figures for two regimes, {verdicts.tally(switching)}. "
    + (
        f"""For {listed(higher)}, our search finds a higher maximum than the one near the printed
        estimates. There the two sets of figures describe different peaks, and cannot be expected to
        agree."""
        if higher
        else "For no model does our search find a higher maximum than the printed one."
    )
    + """ The second folded table has the test for regimes, which rejects a normal GARCH here as it
    does in the dissertation. As before, fat tails alone could cause that."""
)

# %% [markdown]
# ## Does the leverage effect carry over?
#
# The two works disagree on one point. The paper finds a [leverage effect](models.ipynb) in every
# GJR model: a fall raises the variance more than a rise does, by the extra weight $\gamma$. The
# dissertation finds it in none. Has the market changed?
#
# It is tempting to say yes, because one estimate is significant and the other is not. That does not
# follow. Estimates of 0.05 and 0.03, each with a standard error of 0.02, fall on opposite sides of
# the 5% line, and yet are only 0.02 apart. We must test the difference itself.
#
# For that we need periods that do not overlap, so cut the long sample at mid-2003. The two
# estimates are then nearly independent, and the variance of their difference is the sum of their
# variances. With standard errors $s_1$ and $s_2$, the statistic
#
# $$
# z = \frac{\hat\gamma_2 - \hat\gamma_1}{\sqrt{s_1^2 + s_2^2}}
# $$
#
# is standard normal if the true $\gamma$ is the same in both. We take the [sandwich standard
# errors](../basics/standard_errors.ipynb), which do not rely on the density being right.

# %%
parts = {"to mid-2003": estimation[:"2003-06"], "from mid-2003": estimation["2003-07":]}
fits = [vk.fit(part, "GJR-t") for part in parts.values()]
gamma = np.array([fit.params["gamma"] for fit in fits])
errors = np.array([fit.robust_std_errors["gamma"] for fit in fits])
z = (gamma[1] - gamma[0]) / np.sqrt((errors**2).sum())
for label, value, error in zip(parts, gamma, errors, strict=True):
    print(f"{label:13}  gamma {value:+.3f}, standard error {error:.3f}")
print(f"z = {z:.2f}")

# %% tags=["remove-input"]
chance = 2 * stats.norm.sf(abs(z))
page.say(
    f"The two-sided p-value is {pvalue(chance)}. "
    + (
        """So the periods do differ. The leverage effect belongs to the later years, and the long
        sample dilutes it with years that show none. Neither work is wrong: each describes its own
        sample."""
        if chance < 0.05 and z > 0
        else """So the difference could be chance, although the two works reach opposite
        verdicts."""
    )
)

# %% [markdown]
# ## The forecasts
#
# The race is the same call as before, with the other design's arguments. `shared_nu=True` gives
# both regimes of MS-GARCH one shape.

# %%
study = vk.rolling_forecast(
    returns,
    model_names,
    window=6560,
    horizons=horizon_days,
    start="2012-01-04",
    end="2012-12-31",
    n_jobs=-1,
    cache=True,
    shared_nu=True,
    seed=random_seed,
    method="iterated",
    unconstrained=True,
)
mean_loss = pd.DataFrame(
    {
        ahead: vk.losses(forecasts, vk.summed_ahead(realized, ahead), "QLIKE").mean()
        for ahead, forecasts in study.forecasts.items()
    }
)

# %% tags=["remove-input"]
scores = {h: race.loss_table(h) for h in horizon_days}
page.table(
    tables.winners_table(scores), f"The model with the lowest mean loss against {race.proxy.label}."
)
titles = pd.concat([found[tables.LOSS_NAMES].idxmin() for found in scores.values()])
families = titles.str.rpartition("-")[0].value_counts()
places = mean_loss.rank(method="min").astype(int).loc["MS-GARCH-t"]
page.say(
    f"""Each cell is one contest, by one loss at one horizon. The {families.index[0]} models win
    {families.iloc[0]} of the {len(titles)}. The dissertation has EGARCH ahead at its two short
    horizons, and MS-GARCH-t first by every loss at its two long ones. In our run, under QLIKE,
    MS-GARCH-t is in place {places[22]} of the twelve at 22 days, and in place {places[66]} at 66.
    It is in place {places[1]} a day ahead, and in place {places[5]} a week ahead.""",
    """The next three tables hold the figures behind the dissertation's ranking, and ours. """
    + """Ours are measured against squared returns and the printed ones against realized variance,
    so they stand side by side without a verdict."""
    * (race.proxy.realized is None),
)
scored = cells.forecasts(race, show_all=True)
for marker, caption in [
    ("QLIKE,", "Mean QLIKE (its Tables 4 and 5)."),
    (
        "QLIKE DM,",
        "DM statistics under QLIKE; negative favours the first model (its Tables 6 to 9).",
    ),
    ("QLIKE SPA,", "Consistent SPA p-values under QLIKE (its Tables 10 and 11)."),
]:
    page.table(
        verdicts.beside(
            scored[scored["column"].str.startswith(marker)],
            heading=lambda column: ("", column.split(", ")[1]),
        ),
        caption,
        note=f"{verdicts.LEGEND} Unmarked cells are not comparable.",
        fold=True,
    )

# %% [markdown]
# Now for the trader's question. We have run both races with one program, so any difference between
# them comes from the design and the years. Mean QLIKE cannot be compared across years, since it
# rises with the variance. Each model's distance from the best of its own race can.

# %%
both = pd.DataFrame({"2012": mean_loss[66], "2013 and 2014": paper_loss[63]})
behind = 100 * (both - both.min()).sort_values("2012")

figure, axis = plt.subplots(figsize=(7, 3.8))
for years, shape in zip(behind, "os", strict=True):
    axis.plot(behind[years], behind.index, shape, label=years)
axis.set_xlabel("QLIKE above the best, × 100")
axis.invert_yaxis()  # the winner of 2012 at the top
axis.legend(loc="upper right")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Three months ahead: how far each model is behind the winner, in each of the two races.",
    alt="A row for each model, with one marker for the race of 2012 and one for 2013 and 2014.",
)
agreement, (first, second) = both.rank().corr().iloc[0, 1], both.idxmin()
moves = both.rank(method="min").astype(int)
mover = (moves.iloc[:, 0] - moves.iloc[:, 1]).abs().idxmax()
page.say(
    "If the ranking carried over, both kinds of marker would move to the right as you read down. "
    + (
        f"{first} wins both races. "
        if first == second
        else f"{first} wins in 2012, and {second} in the two years after. "
    )
    + f"The correlation between the two rankings is {number(agreement)}, so "
    + (
        "the order largely carries over. "
        if agreement > 0.7
        else "the order carries over only in part. "
        if agreement > 0.3
        else "one race says little about the other. "
    )
    + f"""The largest move is that of {mover}, from place {moves.loc[mover].iloc[0]} to place
    {moves.loc[mover].iloc[1]}."""
)

# %% [markdown]
# Do not make too much of an agreement either. A year holds only four separate quarters, so at this
# horizon the race of 2012 rests on about four outcomes. And the two races are neighbours in time.
# Both forecast a market that was mostly calmer than the window behind it, which suits any model
# whose long forecasts run low, as [EGARCH's do](models.ipynb).
#
# ## The claims
#
# As for [the paper](conclusion.ipynb), we turn the conclusions into statements that could be false,
# and put each to the test that the author names.

# %% tags=["remove-input"]
tested = claims.claims(race)
central = tested[tested["row"].str.contains(claims.CENTRAL)]
page.table(verdicts.claims(central), "The dissertation's central claims.")
page.table(verdicts.claims(tested.drop(central.index)), "Its other claims.", fold=True)
page.say(
    f"""We tested {len(tested)} claims in all. Of these, {verdicts.tally(tested)}. On this longer
    sample, the lowest QLIKE belongs to {by_horizon(mean_loss.idxmin().to_dict())}."""
    + """ None of the central claims is settled either way: with one year of forecasts, the gaps
    between the leaders are within their noise."""
    * bool((central["verdict"] == "too close to call").all())
)

# %% [markdown]
# ## What to remember
#
# - Reproducing a study checks its arithmetic. Repeating it on other years checks its conclusion.
#   They are separate tasks.
# - Samples that overlap are not independent evidence, and neighbouring years are often alike.
# - A statistic built on high powers, such as the kurtosis, can be the work of one day.
# - "Significant here and not there" does not show a difference. Test the difference itself.
# - A long window gives precise estimates of an average market, which may not be today's.
#
# ## Further reading
#
# - {cite:t}`pastor2016` has the full tables. Its second chapter puts volatility to work on the
#   decision to drill, and a later part of this book follows it.
# - {cite:t}`hamermesh2007` sorts out the kinds of replication in economics, and asks why so few are
#   done.
# - {cite:t}`lamoureux1990` show that changes within a long sample make GARCH overstate persistence.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-dissertation-1
#
# We tested one parameter. Is the whole of GARCH-t the same before and after mid-2003? Estimate it
# on each of the two `parts`, and test the split with a likelihood ratio.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-dissertation-1
# :class: dropdown
# ```
#
# The model for the whole sample is the split model with the restriction that both parts have the
# same five parameters. So twice the gain in log-likelihood is compared with a chi-squared
# distribution with five degrees of freedom.

# %%
early, late = (vk.fit(part, "GARCH-t") for part in parts.values())
whole = vk.fit(estimation, "GARCH-t")
print(pd.DataFrame({"early": early.params, "late": late.params}).round(3))
ratio = 2 * (early.loglik + late.loglik - whole.loglik)
print(f"likelihood ratio {ratio:.1f}, p-value {stats.chi2.sf(ratio, 5):.2g}")

# %% [markdown]
# The test rejects, and the estimates show where the periods differ: the earlier one has the lower
# $\nu$, and so the fatter tails. The test takes the date as given. Searching for the best date
# would need other critical values.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-dissertation-2
#
# Remove the single worst day. Which density's estimate of $\alpha$ moves more, the normal's or the
# $t$'s, and why?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-dissertation-2
# :class: dropdown
# ```
#
# The normal likelihood charges an outlier by its square and the $t$ only by its logarithm, so the
# normal fit bends further to accommodate it.

# %%
for model in ["GARCH-N", "GARCH-t"]:
    before = vk.fit(estimation, model).params["alpha"]
    after = vk.fit(estimation.drop(worst), model).params["alpha"]
    print(f"{model}: {before:.4f} to {after:.4f}")

# %% [markdown]
# ```{solution-end}
# ```
