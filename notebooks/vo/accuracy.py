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
# # Ten weeks ahead
#
# An airline that is planning its fuel hedge for the next quarter does not care which model
# describes the past best. It cares which one says best how rough the coming weeks will be. Section
# 5.2 of {cite:t}`vo2009` runs that contest, and reports that the model with both jumps and drift,
# [MSSV](mssv.ipynb), wins it in every sample and by every measure.
#
# We repeat the contest, and meet two traps that lie in wait for any forecaster. One is to compare a
# forecast with an outcome that is in other units. The other is to crown a winner after ten
# forecasts. Then we ask the same question of many more.
#
# **Goals.** You can forecast from a model whose variance is hidden, put a forecast and its proxy
# into the same units, and say how little ten forecasts can show.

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
from volkit.report import Page, Table, listed, statistics, verdicts

page = Page(globals())
weekly = Weekly(page.settings)
shortest = min(map(len, weekly.parts.values()))
page.require(
    shortest >= 100, f"GARCH needs 100 weeks in each half of the sample, and one has {shortest}."
)
daily_returns, weekly_returns, all_returns = (
    weekly.sample.returns,
    weekly.returns,
    weekly.all_returns,
)
sv, ahead = weekly.posterior("SV"), weekly.variances("Full sample")[1]
window_weeks = max(len(all_returns) // 2, 100)
refit_weeks, random_seed = 156 if page.settings.quick else 52, weekly.seed

# %% tags=["remove-input"]
spans = (
    f"{part.index[0]:%Y-%m-%d} to {part.index[-1]:%Y-%m-%d}"
    for part in list(weekly.parts.values())[1:]
)
tables.data_box(page, weekly, f"The two subsamples are {listed(spans)}.")

# %% [markdown]
# `daily_returns` is a Series of daily returns in percent. `weekly_returns` holds
# [Vo's returns](weekly.ipynb), which are 52 times the percent change in the week's average price,
# and `all_returns` is the same Series with the ten weeks that were kept back. `sv` is the posterior
# of the [SV model](sv.ipynb), and `random_seed` fixes all that is random.
#
# ## Forecasting a hidden variance
#
# Start with SV, and suppose for a moment that we knew today's state. The log variance is
# $h_t = \mu + x_t$, where the drift $x_t$ is an AR(1) with persistence $\phi$ and shocks
# $\sigma \eta_t$. From the last week $T$, run it forward $k$ weeks:
#
# $$
# \begin{aligned}
# x_{T+k} = {} & \phi^k x_T + \sigma\,(\eta_{T+k} + \phi\, \eta_{T+k-1} \\
# & + \dots + \phi^{k-1} \eta_{T+1}).
# \end{aligned}
# $$
#
# The first term is what is left of today. The rest is a sum of Normal shocks that have yet to come.
# It has a mean of zero, and its variance is a geometric sum:
#
# $$
# V_k = \sigma^2\, \frac{1 - \phi^{2k}}{1 - \phi^2} .
# $$
#
# We want the expected variance, which is the mean of $e^h$. That is more than $e$ to the mean of
# $h$, because a rise in $h$ adds more to $e^h$ than an equal fall takes away. We met this with
# [EGARCH](../herrera/models.ipynb). For a Normal variable the correction is known exactly: add half
# its variance to the exponent. So the forecast is
#
# $$
# \hat v_{T+k} = \exp\big(\mu + \phi^k x_T + V_k/2\big).
# $$
#
# Take $e^\mu = 16$, which is a volatility of 4% a week, with $\phi = 0.9$ and $\sigma = 0.3$. If
# $x_T = 1$, today's variance is $16e = 43.5$. Ten weeks on, $\phi^{10} = 0.35$ and $V_{10} = 0.42$,
# and the forecast is 27.9. Without the correction it would be 22.7, nearly a fifth too low.
#
# Regimes are simpler. The chance of the high regime moves from today's value towards its long-run
# share, and each week the distance shrinks by the factor $p_{11} + p_{22} - 1$. In [MS](ms.ipynb)
# the forecast is the average of the two variances, weighted by that chance. In MSSV the level and
# the drift are independent, so the forecast is that average times the drift's factor,
# $\exp(\phi^k x_T + V_k/2)$.
#
# Two things remain unknown. We do not know today's state. But the
# [filter on a grid](checks.ipynb) ends with a probability for each state, so we make a forecast
# from each and take the weighted average. `vk.filter_latent` does this for given parameters.

# %%
at_the_mean = vk.filter_latent(weekly_returns, "SV", sv.params).forecast(10)
print(f"next week {at_the_mean[1]:,.0f}, and in the tenth week {at_the_mean[10]:,.0f}")

# %% [markdown]
# Nor do we know the parameters. So `sv.forecast(10)` repeats that calculation for 1,000 draws from
# the posterior, and takes the median. A mean would be ruled by the rare draw in which the variance
# is enormous.
#
# ## The same units
#
# The numbers just printed are variances of Vo's returns, which have been multiplied by 52. To score
# them we need a [proxy](../herrera/realized.ipynb) for the variance that each week turned out to
# have. The paper takes the week's sum of squared daily returns, which we call $v_t$. That is in
# squared percent a week.
#
# Multiplying a return by 52 multiplies its variance by $52^2 = 2{,}704$. So we divide every
# forecast by $52^2$. It is easy to divide by 52 instead, since that is how one turns a yearly
# variance into a weekly one. Before scoring any forecast, then, print its typical size beside that
# of its proxy.

# %%
realized = (daily_returns**2).resample("W-FRI").sum().reindex(all_returns.index)
print(f"mean of the proxy:           {realized.mean():6.1f}")
print(f"variance of returns / 52**2: {weekly_returns.var() / 52**2:6.1f}")
print(f"variance of returns / 52:    {weekly_returns.var() / 52:6.1f}")

# %% tags=["remove-input"]
covered = weekly_returns.var() / 52**2 / realized.mean()
page.say(
    f"""The second line is of the right order, and the third is not. The second is
    {covered:.0%} of the first. """
    + (
        """It falls short for a reason that we know: the models describe returns of weekly averages,
        and averaging smooths away about a third of the variance. So all the forecasts will tend to
        lie below the proxy, and one that happens to be high has an edge."""
        if covered < 0.9
        else """Averaging the prices usually smooths away about a third of the variance, and gives a
        high forecast an edge. On this sample other things offset it."""
    )
)

# %% [markdown]
# ## The paper's contest
#
# Five models take part: a constant variance, GARCH with Normal errors, SV, MS and MSSV. All have an
# AR(1) mean. Each is estimated once, and forecasts each of the next ten weeks. The frame `ahead`
# holds those forecasts, with a column for each model, already divided by $52^2$.

# %%
outcome = realized[ahead.index]
steps = np.arange(1, 11)
lines = {
    "Constant": dict(color="grey", linestyle=":"),
    "GARCH": dict(color="C0", linestyle="--"),
    "SV": dict(color="C5"),
    "MS": dict(color="#7A5C00", linestyle="-."),
    "MSSV": dict(color="C4"),
}

figure, axis = plt.subplots()
axis.bar(steps, outcome, color="lightgrey", label="Proxy")
for model in ahead:
    axis.plot(steps, ahead[model], label=model, **lines[model])
axis.set(xlabel="Weeks ahead", ylabel="Variance, %² a week", xticks=steps)
axis.margins(y=0.35)  # room for the legend
axis.legend(ncols=3, loc="upper center")
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"Forecasts for the ten weeks after {weekly_returns.index[-1]:%Y-%m-%d}, and what followed.",
    alt="Ten bars of uneven height for the proxy, crossed by five smooth lines of forecasts.",
)
spread = (ahead.max(axis=1) - ahead.min(axis=1)).mean()
page.say(
    f"""Each line starts from its model's reading of the present, and moves towards its long-run
    level. No model tries to follow the bars from week to week, and none could: a sum of five
    squared returns is mostly noise. The proxy runs from {outcome.min():.1f} to {outcome.max():.1f},
    while the highest and the lowest forecast are on average {spread:.1f} apart."""
    + " Which model wins will depend a good deal on where these ten bars happened to fall."
    * bool(spread < outcome.max() - outcome.min())
)

# %% [markdown]
# The paper sums up the errors in three ways. Over $N$ weeks, the *mean absolute error* and the
# *root mean squared error* are
#
# $$
# \begin{aligned}
# \text{MAE} &= \frac1N \sum_t |\hat v_t - v_t|, \\
# \text{RMSE} &= \sqrt{\frac1N \sum_t (\hat v_t - v_t)^2}.
# \end{aligned}
# $$
#
# Both are in the units of the variance, and the RMSE gives more weight to large errors. The third
# is *Theil's U*, which the paper defines as a model's mean squared error over that of the constant
# variance. Under 1, the model beats the constant. It divides every squared RMSE by the same number,
# so it must rank the models as the RMSE does. The three measures are really two.
#
# Of those two, recall that the MAE [is not robust](../herrera/loss_choice.ipynb) to a noisy proxy.
# It rewards a forecast of the proxy's median, which lies below its mean.

# %%
errors = ahead.sub(outcome, axis=0)
measures = pd.DataFrame({"MAE": errors.abs().mean(), "RMSE": np.sqrt((errors**2).mean())})
measures["Theil-U"] = (measures["RMSE"] / measures["RMSE"]["Constant"]) ** 2
measures.round(2)

# %% [markdown]
# Each row is one model's score on the ten weeks of the figure, and lower is better. The paper does
# the same for two parts of the sample, each with the ten weeks that follow it. It also scores the
# variances that the models fit to the weeks *in* each sample.

# %% tags=["remove-input"]
accuracy = weekly.accuracy()
assert np.allclose(measures, accuracy.loc["Ten weeks ahead", "Full sample"])
page.table(
    tables.accuracy_table(accuracy, 2),
    "Errors in the weekly variance, in squared percent (the paper's Table 6).",
    note="The lowest in each column of a panel is shaded.",
)
winners = accuracy.loc["Ten weeks ahead", ["MAE", "RMSE"]].groupby(level=0).idxmin()
firsts = winners.stack().str[1].value_counts()
slow = [
    f"{m} ({'all samples' if len(late) == len(weekly.parts) else listed(late).lower()})"
    for m in ["SV", "MS", "MSSV"]
    if (late := [p for p in weekly.parts if not weekly.posterior(m, p).converged])
]
counts = ["none", "one", "two", "three", "four", "five", "all six"]
leaders = firsts.index[firsts == firsts.max()]
page.say(
    """The left half is no test of forecasting. There SV, MS and MSSV estimate each week's variance
    from the whole sample, that week included, while GARCH uses only the weeks before. The
    comparison flatters the first three.""",
    "The right half is the real contest. Three samples and two measures make six rounds. "
    + (
        f"{leaders[0]} wins all six."
        if len(firsts) == 1
        else f"""They have {counts[len(firsts)]} different winners, and {listed(leaders)}
        {"takes" if len(leaders) == 1 else "take"} the most, with {counts[firsts.max()]}
        {"each" * (len(leaders) > 1)}""".rstrip()
        + "."
    )
    + ("" if "MSSV" in leaders else f" MSSV wins {counts[firsts.get('MSSV', 0)]}.")
    + " Ten weeks are few, and we shall soon try many more." * weekly.paper,
    f"The chains fall short of our standard of convergence for {listed(slow)}." if slow else "",
)

# %% [markdown]
# ## Beside the paper
#
# The paper does not state the units of its Table 6, but the table gives them away. For the constant
# variance, in the full sample, it prints an MAE of 0.0931 and an RMSE of 0.0933. Those are
# suspiciously close. The mean of a square is the square of the mean plus the variance, so
#
# $$
# \text{RMSE}^2 = \text{MAE}^2 + \text{Var}\,|\hat v_t - v_t| .
# $$
#
# The two measures can be nearly equal only if the errors are nearly all the same size. Yet the
# forecast is a constant, and the proxy swings wildly from week to week. The errors can be alike
# only if the forecast is so large that the proxy hardly matters.
#
# How large? The paper's residuals have a standard deviation of 223, which is $223/52 = 4.3\%$ a
# week, or 0.043 as a decimal. The variance is then 0.00185 a week, and 0.096 *a year*. On the
# paper's sample the proxy, as a decimal, averages about 0.003 *a week*. Subtract the one from the
# other, and you have 0.093.
#
# So we infer that the paper sets a variance a year against a variance a week. One match could be
# luck. The test is whether the same rule gives the figures that did not suggest it.

# %% tags=["remove-input"]
if weekly.paper:
    scored = verdicts.under_convention(cells.accuracy(weekly))
    shown = scored[scored["row"].str.contains("Full") & ~scored["column"].str.endswith("rank")]
    page.table(
        verdicts.beside(shown, label=lambda row: row.replace(" Full sample,", "")),
        "An inference: the full sample, with forecasts 52 times too large for their proxy.",
        note=f"{verdicts.LEGEND} The scorecard has the subsamples.",
    )
    simple = shown[shown["row"].str.endswith(("Constant", "GARCH"))]
    page.say(
        """Look at the rows of the constant variance and GARCH. They involve no priors and no
        chains, so nothing but the units can be at issue. """
        + (
            f"All {len(simple)} of their figures are reproduced."
            if (simple["verdict"] == "reproduced").all()
            else f"Of their {len(simple)} figures, {verdicts.tally(simple)}."
        )
        + """ In such units the errors mostly measure the size of a forecast, and the model that
        forecasts the least comes first by MAE.""",
        """Our MSSV is not the paper's, so its rows cannot test the rule. But the printed ones have
        the same symptom: ten weeks ahead, the MAE and the RMSE are both 0.0654. If our reading is
        right, MSSV won that contest because it gave the lowest forecasts, and the table cannot say
        whether they were the best. The rule does not explain every figure, and the next chapter
        counts those that are left.""",
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## Many origins
#
# Even in the right units, ten weeks from one date are a single draw of luck. All ten forecasts
# start from one reading of the market, and if the next two months happen to be calm, the model that
# was lowest that day wins all ten. To learn which model is better, we need many starting dates, or
# *origins*.
#
# So we run a [rolling study](../basics/rolling_by_hand.ipynb). The window holds `window_weeks`
# returns, about half of the sample, and moves on by a week at a time. From each origin we forecast
# the variance of the next week, and the total for the next ten. GARCH is estimated again every
# week. The other three are too slow for that, so they are sampled afresh once in `refit_weeks`
# weeks. In between, the filter takes in each new return, so their reading of the present is always
# up to date.

# %%
study = vk.rolling_forecast(
    all_returns,
    ["GARCH-N", "SV", "MS", "MSSV"],
    window=window_weeks,
    horizons=[1, 10],
    end=all_returns.index[-10],  # the last origin with ten weeks to follow
    mean="ar1",
    refit=refit_weeks,
    seed=random_seed,
    cache=True,
)

# %% [markdown]
# This time we also remove the edge that a high forecast has. In each window we measure the mean of
# the proxy, and the variance of the weekly shocks that the models describe. Their ratio converts a
# forecast into the proxy's terms, and takes care of both the $52^2$ and the averaging. It must come
# from the window alone, or it would look ahead. The constant forecast is simply the window's mean
# proxy.
#
# We score with QLIKE, which is robust to the noise in the proxy. A
# [Model Confidence Set](../herrera/confidence_set.ipynb) then tells us which models cannot be ruled
# out as the best.

# %%
past = all_returns.rolling(window_weeks, min_periods=window_weeks - 1)
unexplained = 1 - past.corr(all_returns.shift()) ** 2  # the share that an AR(1) leaves
# shift() makes each window end the week before the forecast.
shock_variance = (past.var() * unexplained).shift()[study.dates]
level = realized.rolling(window_weeks).mean().shift()[study.dates]

losses, sets = {}, {}
for weeks, forecasts in study.forecasts.items():
    scaled = forecasts.mul(level / shock_variance, axis=0)
    scaled.insert(0, "Constant", weeks * level)
    scaled = scaled.rename(columns={"GARCH-N": "GARCH"})
    losses[weeks] = vk.losses(scaled, vk.summed_ahead(realized, weeks), "QLIKE")
    sets[weeks] = vk.mcs(losses[weeks], seed=random_seed)

# %% tags=["remove-input"]
labels = {1: "1 week", 10: "10 weeks"}
means = Table.of(
    pd.DataFrame({("Mean QLIKE", labels[w]): f.mean() for w, f in losses.items()}),
    3,
    lowest_is_best=True,
)
pvalues = statistics.pvalue_table(
    pd.DataFrame({("MCS p-value", labels[w]): s.pvalues for w, s in sets.items()}), 0.25
)
page.table(
    means.beside(pvalues),
    f"Forecasts from {len(losses[1]):,} consecutive weeks.",
    note="Shaded: the lowest loss, and the members of the 75% Model Confidence Set.",
)


def standing(span: int) -> str:
    leader = losses[span].mean().idxmin()
    out = [m for m in losses[span] if m not in sets[span].included]
    rest = (
        "no model can be ruled out"
        if not out
        else "all its rivals are ruled out"
        if len(out) == 4
        else f"only {listed(out)} can be ruled out"
    )
    return f"{leader} has the lowest loss, and {rest}.".replace("Constant", "the constant variance")


both = [w for w, s in sets.items() if {"SV", "MSSV"} <= set(s.included)]
gains = [w for w, s in sets.items() if "MSSV" in s.included and "SV" not in s.included]
page.say(
    f"""The left columns rank the models, and the right ones say how far to trust the ranking: a
    model with a p-value under 0.25 is out. One week ahead, {standing(1)} Over ten weeks,
    {standing(10)}""",
    "The paper's question was whether regimes improve on SV. "
    + (
        """SV and MSSV are both in the set at both horizons, so these forecasts cannot tell them
        apart."""
        if len(both) == 2
        else f"""Over {listed(labels[w] for w in gains)} there is a sign that they do, since MSSV is
        in the set and SV is not."""
        if gains
        else "There is no sign here that they do: at neither horizon is MSSV in the set without SV."
    ),
)

# %% [markdown]
# The table gives each model one number. To see how that number came about, add up week by week how
# much loss each model saves against the constant variance.

# %%
saved = losses[1].drop(columns="Constant").rsub(losses[1]["Constant"], axis=0).cumsum()

figure, axis = plt.subplots()
for model in saved:
    axis.plot(saved[model], label=model, **lines[model])
axis.axhline(0, color="grey", linewidth=0.8)
axis.set(xlabel="Week", ylabel="QLIKE saved so far")
axis.legend(ncols=2)
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The running total of the loss that each model saves, one week ahead, against a constant.",
    alt="Four lines over time that start at zero and move up and down, at times in sharp steps.",
)
champion = saved.iloc[-1].idxmax()
runs_of_ten = (losses[1]["Constant"] - losses[1][champion]).rolling(10).sum().dropna()
page.say(
    f"""A line climbs while its model beats the constant, and falls while it does worse. A contest
    of ten weeks sees only a sliver of this picture. {champion} ends highest, and it loses to the
    constant variance in {(runs_of_ten < 0).mean():.0%} of all the runs of ten consecutive weeks."""
    + " One such run could easily have told us that modelling volatility is a waste of time."
    * bool(saved.iloc[-1].max() > 0 and (runs_of_ten < 0).mean() > 0.2)
)

# %% [markdown]
# ## What to remember
#
# - To forecast a variance from its logarithm, add half the variance of the logarithm. Then average
#   over the states that the filter thinks possible.
# - Print a forecast's size beside its proxy's before you score it. If the MAE nearly equals the
#   RMSE over many weeks, suspect the units.
# - A variance that was estimated with hindsight is no forecast.
# - Ten forecasts from one date are closer to one observation than to ten. Roll the origin, and test
#   the differences.
#
# ## Further reading
#
# - {cite:t}`poon2003` survey many contests of volatility forecasts, and the choices of proxy and
#   loss that make them hard to compare.
# - {cite:t}`patton2011` shows which losses rank forecasts correctly when the proxy is noisy.
# - {cite:t}`elliott2016` treat the design of a comparison out of sample in general.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: vo-accuracy-1
#
# Cut the rolling one-week forecasts into runs of ten weeks. How often does each model win a run?
#
# ```

# %% [markdown]
# ```{solution-start} vo-accuracy-1
# :class: dropdown
# ```
#
# If every model wins a fair share of the runs, a single run cannot pick the best. Nor need the
# best on average win most often: a forecast that is steadily near the top may seldom be first.

# %%
runs = losses[1].groupby(np.arange(len(losses[1])) // 10).mean()
print(runs.idxmin(axis=1).value_counts().to_dict())

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-accuracy-2
#
# Show that if a forecast always exceeds its proxy, the ranking by MAE is the ranking by mean
# forecast. Check it on the ten weeks with forecasts multiplied by 52.
#
# ```

# %% [markdown]
# ```{solution-start} vo-accuracy-2
# :class: dropdown
# ```
#
# The absolute value then does nothing, so the MAE is the mean forecast less the mean proxy. The
# latter is the same for all the models, so what happened in the market has no effect on the
# ranking.

# %%
inflated = (52 * ahead).sub(outcome, axis=0).abs().mean()
print("by MAE: ", inflated.sort_values().index.tolist())
print("by size:", ahead.mean().sort_values().index.tolist())

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-accuracy-3
#
# Check the forecast of 27.9 in the worked example by simulation. Start many paths of the drift at
# $x_T = 1$, run each for ten weeks, and average their variances. What is their median?
#
# ```

# %% [markdown]
# ```{solution-start} vo-accuracy-3
# :class: dropdown
# ```
#
# The mean should be near 27.9. The median should be near 22.7, the value without the correction,
# because the median of $e^h$ is $e$ to the median of $h$. So the variance comes in below a correct
# forecast more often than above it, and a few high outcomes make up the difference.

# %%
rng = np.random.default_rng(random_seed)
x = np.ones(100_000)
for _ in range(10):
    x = 0.9 * x + 0.3 * rng.standard_normal(len(x))
variances = 16 * np.exp(x)
print(f"mean {variances.mean():.1f}, median {np.median(variances):.1f}")

# %% [markdown]
# ```{solution-end}
# ```
