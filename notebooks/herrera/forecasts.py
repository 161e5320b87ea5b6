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
# # The forecasting race
#
# We now have twelve models of oil's volatility, and a likelihood for each. But those who use a
# model care about the days to come, and not all about the same days. A trader sets tomorrow's
# limits. A refiner hedges next month's crude. A driller is exposed until the well is finished,
# which by the paper's account takes about 20 days in Texas and 90 in Alaska. Which model should
# each of them use?
#
# A model that fits the past well may still forecast badly. So we make every model forecast days
# that it has not seen, and score it. This chapter follows sections 5.1 and 5.2 of
# {cite:t}`herrera2015`.
#
# **Goals.** You can run a rolling study of many models at several horizons, and check that its
# estimates can be trusted. You can read a table of six losses, and test whether a forecast gets the
# direction of volatility right.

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
from volkit.papers.herrera import cells, figures, tables
from volkit.papers.herrera.design import Race
from volkit.papers.herrera.printed import at_printed
from volkit.report import Page, Table, by_horizon, days, listed, number, share, verdicts

page = Page(globals())
race = Race(page.settings)
returns, realized = race.returns, race.proxy.daily
model_names, window_days, horizon_days = race.models, race.window, race.horizons
first_day, last_day = race.dates[0], race.dates[-1]
one_shape, workers, random_seed = race.shared_nu, race.n_jobs, race.seed
forecast_method, as_published = race.method, race.unconstrained

# %% tags=["remove-input"]
tables.data_box(page, race, forecasts=True)

# %% [markdown]
# `returns` is a pandas Series of daily returns in percent, and `realized` is the daily
# [proxy](realized.ipynb) for their variance, in squared percent. The design of the race is in
# `model_names`, a list of the models; `window_days`, the number of returns behind each estimate;
# `horizon_days`, a list of the horizons; and `first_day` and `last_day`, the first and last dates
# on which a forecast starts.
#
# Three more values concern the estimation. `one_shape` says whether the two regimes of an MS-GARCH
# share the shape of their density. `random_seed` fixes the starting points of the searches, and
# `workers` is the number of processes to use, with −1 for one on each core.
#
# On a paper's own design we do as it did: `forecast_method` is `"iterated"`, and `as_published` is
# true, which lifts volkit's [bounds against spikes](msgarch.ipynb). On any other sample both are
# volkit's defaults, and every model forecasts its expected variance.
#
# ## The rules of the race
#
# The paper's field crosses four equations for the variance with three densities for the errors.
# The equations are [GARCH, GJR and EGARCH](models.ipynb), and the
# [two-regime MS-GARCH](msgarch.ipynb). The densities are the normal, Student's $t$ and the GED. A
# name such as EGARCH-t gives one of each. The paper's horizons are 1, 5, 21 and 63 trading days: a
# day, a week, a month and a quarter.
#
# The procedure is the loop that we [wrote by hand](../basics/rolling_by_hand.ipynb). On the evening
# of day $T$, estimate every model on the latest window of returns. Let each forecast the variance
# of the days ahead, and add up the first $m$ of them for a horizon of $m$ days:
#
# $$
# \hat h_{T+1} + \hat h_{T+2} + \dots + \hat h_{T+m} .
# $$
#
# This is the variance of the return over the whole period, and not that of its last day. Then move
# on a day, drop the oldest return, and estimate everything again. No forecast uses anything that
# was not known when it was made. All the models get the same windows, the same days and the same
# proxy, so any difference in their scores is their own doing.
#
# Why might the horizon change the winner? Tomorrow's forecast depends mostly on how a model reads
# the last few weeks, and there the models largely agree. A quarter's forecast depends on where the
# model thinks that volatility will settle, and how fast. Say that tomorrow's variance is 2, and
# that the long-run level is 5. With a persistence of 0.99, the daily forecasts over the next 63
# days average 2.8. With 0.95 they average 4.1. Two models that agree about tomorrow can thus be far
# apart about the quarter.
#
# One call runs the whole race. It takes minutes the first time, so `cache=True` keeps the estimates
# on disk for the next run, and for the next chapters.

# %%
study = vk.rolling_forecast(
    returns,
    model_names,
    window=window_days,
    horizons=horizon_days,
    start=first_day,
    end=last_day,
    n_jobs=workers,
    cache=True,
    shared_nu=one_shape,
    seed=random_seed,
    method=forecast_method,
    unconstrained=as_published,
)
longest = horizon_days[-1]
study.forecasts[longest].iloc[:3, :4].round(1)

# %% [markdown]
# This is a corner of the frame for the longest horizon. It has a column for each model, and a row
# for each first day of a period. The numbers are variances over the whole period, in squared
# percent. To read one as a volatility in percent a year, divide by the horizon, multiply by 252 and
# take the root. A variance of 225 over 63 days is a volatility of 30%.
#
# Nobody can inspect so many estimates one by one, and a search that failed in silence would make a
# good model look bad. So look at the record before the scores. `study.fits` has a row for each
# model and day, with the estimates and a `status` that says how the search went.

# %%
print(study.fits["status"].value_counts().to_string())

# %% tags=["remove-input"]
status = study.fits["status"].value_counts()
degenerate = study.fits.groupby("model", sort=False)["degenerate"].mean()
retried, failed = status.get("retried", 0), status.get("failed", 0)
page.say(
    f"That is {len(study.fits):,} estimates, each on {window_days:,} returns. "
    + (
        "The windows are short, so each is *searched* afresh. "
        if "searched" in status
        else """A *warm* search starts from the day before's result, which is nearly right already.
        """
    )
    + "One that stalls and then succeeds from fresh starts is marked *retried*. " * bool(retried)
    + (
        f"""Where a search *failed*, as happened for {failed:,} of them, the last good estimates
        made the forecast."""
        if failed
        else "No search failed."
    ),
    f"""The record also flags estimates that are *degenerate*. In a switching model, that is a
    regime which lasts under two days, is hardly ever visited, or is a copy of the other. The share
    of the days on which the best maximum was of that kind is
    {listed(f"{part:.0%} for {m}" for m, part in degenerate.items() if part)}. Such a
    fit still forecasts, but not with the calm and turbulent spells that its name suggests."""
    * bool(degenerate.any()),
)

# %% [markdown]
# ## Look before you score
#
# The paper draws the forecasts of its two favourites, EGARCH-t and MS-GARCH-t. We draw ours in the
# same way. Each forecast stands above the first day of its period, and so does the proxy, summed
# over the same period.

# %% tags=["remove-input"]
page.figure(
    figures.forecasts(race, race.benchmarks),
    """Forecasts and what followed, as annualized volatility (the paper's Figure 3).""",
    alt="One panel per horizon, with the models' forecasts as lines over the proxy in grey.",
)
lead, near, far = race.benchmarks[0], horizon_days[0], horizon_days[-1]
tracking = {h: study.forecasts[h][lead].corr(race.target(h)) for h in (near, far)}
level = study.forecasts[far][lead].mean() / race.target(far).mean()
page.say(
    """The grey line is what happened. It is noisy, so a good forecast runs through it, and does not
    trace it. The longer the horizon, the smoother it is, because it averages more days. The proxy
    looks ahead and the forecasts look back, so at long horizons the proxy turns first: it rises as
    soon as a turbulent day enters the period, and the models learn of that day only when it
    comes.""",
    f"""The correlation between {lead}'s forecast and the proxy is
    {listed(f"{number(value)} at {days(h)}" for h, value in tracking.items())}. """
    + """The higher figure need not mean that the distant future is easier to foresee, since a
    longer sum is also a less noisy proxy. """
    * bool(tracking[far] > tracking[near])
    + f"At {days(far)} its forecasts average {level:.2f} times the proxy, so "
    + (
        "their level is about right."
        if abs(level - 1) < 0.05
        else "in total they were too high."
        if level > 1
        else """in total they were too low. One turbulent spell can do that, even to forecasts that
        are too high on most days."""
    ),
)

# %% [markdown]
# ## Six losses
#
# A loss turns a forecast $\hat h$ and its proxy $\hat\sigma^2$ into a penalty, and models are
# ranked by their mean loss. We have met two, the squared error and QLIKE. There is no agreement on
# the right one, so the paper takes six from {cite:t}`hansen2005lunde`.
#
# Four of them come from two choices. We can measure the error in the volatility, marked 1, or in
# the variance, marked 2. And we can square it, for a mean squared error, or take its size, for a
# *mean absolute deviation* (MAD). The other two, QLIKE and *R2LOG*, look at the ratio of proxy to
# forecast.
#
# | Loss | Penalty | What it stresses |
# |---|---|---|
# | MSE1 | $(\hat\sigma - \sqrt{\hat h})^2$ | large errors in volatility |
# | MSE2 | $(\hat\sigma^2 - \hat h)^2$ | the few most turbulent days |
# | QLIKE | $\log \hat h + \hat\sigma^2 / \hat h$ | relative errors, above all low forecasts |
# | R2LOG | $[\log(\hat\sigma^2 / \hat h)]^2$ | relative errors, up or down alike |
# | MAD1 | $\lvert \hat\sigma - \sqrt{\hat h} \rvert$ | the typical error in volatility |
# | MAD2 | $\lvert \hat\sigma^2 - \hat h \rvert$ | the typical error in variance |
#
# They can disagree even about one day. Let the proxy be 4, a volatility of 2%. One model said 1,
# which is half that volatility. Another said 16, which is twice that volatility.
#
# | Forecast | MSE1 | MSE2 | QLIKE | R2LOG | MAD1 | MAD2 |
# |---|---|---|---|---|---|---|
# | 1 | 1 | 9 | 4.00 | 1.92 | 1 | 3 |
# | 16 | 4 | 144 | 3.02 | 1.92 | 2 | 12 |
#
# Four losses prefer the low forecast, QLIKE prefers the high one, and R2LOG calls it a tie. Each
# loss has a scale of its own, so compare numbers only down a column, never along a row. Note also
# that R2LOG does not exist when the proxy is zero, as a squared return is when the price has not
# changed. volkit leaves such days out of that loss, and warns that it has.
#
# ## Getting the direction right
#
# Some users need less than a number. They want to know whether the coming period will be more
# turbulent than usual, or less. The *success ratio* SR is the share of days on which the forecast
# and the proxy lie on the same side of their own means.
#
# It is tempting to compare that share with a half, but luck can do better. Variances are skewed, so
# most days lie below the mean. Suppose that the proxy is above its mean on 30% of days, and so is a
# forecast that knows nothing about it. Both are high on $0.3 \times 0.3 = 9\%$ of days, and both
# are low on $0.7 \times 0.7 = 49\%$. The useless forecast has a success ratio of 58%.
#
# In general, let the proxy be high on a share $P$ of the $n$ days, and the forecast on a share
# $\hat P$. Luck alone gives
#
# $$
# SR^* = P \hat P + (1 - P)(1 - \hat P) .
# $$
#
# The *directional accuracy* statistic of {cite:t}`pesaran1992` divides the excess over luck by its
# standard error $s$:
#
# $$
# \begin{aligned}
# DA &= (SR - SR^*) / s , \\
# s^2 &= 4 P \hat P (1 - P)(1 - \hat P)\, \frac{n - 1}{n^2} .
# \end{aligned}
# $$
#
# This is a familiar test in disguise. Mark each day 1 if the proxy is high and 0 if not, and do the
# same for the forecast. Then $SR - SR^*$ is twice the covariance of the two marks, and $DA$ is very
# nearly $\sqrt{n}$ times their correlation. If it is only luck, $DA$ is standard normal. The test
# is one-sided, so a value above 1.645 is significant at 5%. Here it is for the first model at the
# longest horizon.

# %%
forecast = study.forecasts[longest][model_names[0]]
outcome = vk.summed_ahead(realized, longest)[forecast.index]
said_high, was_high = forecast > forecast.mean(), outcome > outcome.mean()

n, p, p_hat = len(forecast), was_high.mean(), said_high.mean()
success = (said_high == was_high).mean()
luck = p * p_hat + (1 - p) * (1 - p_hat)
error = np.sqrt(4 * p * p_hat * (1 - p) * (1 - p_hat) * (n - 1) / n**2)

direction = vk.directional_accuracy(forecast, outcome)
assert np.isclose((success - luck) / error, direction.statistic)
print(f"SR {success:.2f}, by luck {luck:.2f}, DA {direction.statistic:.2f}")

# %% [markdown]
# There is a catch. The standard error holds for independent days, and volatile days come in runs.
# If each series has only a few long spells above its mean, two that have nothing to do with each
# other can agree for months by accident. In the manual's
# [simulations](../../book/manual/sizes.md), the test at 5% finds skill in a fifth to two fifths of
# forecasts that have none. By default volkit therefore widens the standard error, by a factor that
# it computes from the autocorrelations of the two series of marks.

# %% tags=["remove-input"]
widened = direction.statistic / np.sqrt(direction.inflation)
page.say(
    f"""For {model_names[0]} at {days(longest)}, that factor is {np.sqrt(direction.inflation):.1f},
    and it turns a statistic of {number(direction.statistic)} into {number(widened)}. """
    + (
        "That is still significant, so the forecast does know something of the direction."
        if direction.pvalue < 0.05
        else "What looked like clear skill could thus be luck."
        if direction.statistic > 1.645
        else "Neither figure shows any skill."
    )
)

# %% [markdown]
# ## The results
#
# `vk.loss_table` computes the six mean losses, SR and DA for every model. `independent=True` asks
# for the paper's p-value of DA, without the allowance for runs, and we count both ways below.

# %%
scores = {
    horizon: vk.loss_table(forecasts, vk.summed_ahead(realized, horizon), independent=True)
    for horizon, forecasts in study.forecasts.items()
}

# %% tags=["remove-input"]
for h, found in scores.items():
    page.table(
        tables.losses_table(found),
        f"Mean losses at {days(h)}, against {race.proxy.label} (the paper's Table 4).",
        note="""Ranks are in brackets, and the lowest loss is shaded. * and ** mark a DA that is
        significant at 5% and 1%, one-sided, if days are independent. Variances are in squared
        percent.""",
        fold=h != near,
    )
    if h == near:
        ranked = found["QLIKE"].sort_values()
        page.say(
            f"""Read down a column to rank the models by one loss, and along a row of brackets to
            see whether the losses agree about one model. Begin with QLIKE. At {days(near)} it puts
            {ranked.index[0]} first, with {number(ranked.iloc[0], 3)}, and {ranked.index[-1]} last,
            with {number(ranked.iloc[-1], 3)}. Do not judge that gap as a percentage: the level of
            QLIKE means nothing, and only its differences count."""
            * (len(ranked) > 1),
            "The tables for the longer horizons are read in the same way." * (near != far),
        )

# %% [markdown]
# So many numbers are easier to take in as a picture. For each horizon we subtract the lowest mean
# QLIKE from all the others, so that the winner stands at zero.

# %%
qlike = pd.DataFrame({horizon: table["QLIKE"] for horizon, table in scores.items()})
behind = qlike - qlike.min()

figure, axis = plt.subplots(figsize=(7, 4.2), layout="constrained")
for horizon, marker in zip(horizon_days, "os^Dv<>" * len(horizon_days), strict=False):
    axis.plot(behind[horizon], behind.index, marker, fillstyle="none", label=str(horizon))
axis.invert_yaxis()  # the first model on top, as in the table
axis.set(xlabel="mean QLIKE above the winner's")
figure.legend(title="horizon, days", loc="outside upper center", ncols=4)
plt.show()

# %% tags=["remove-input"]
page.caption(
    "How far each model is behind the winner under QLIKE, at each horizon.",
    alt="A row for each model, with a marker for each horizon. The winners' markers lie at zero.",
)
winners = qlike.idxmin().to_dict()
if len(set(winners.values())) == len(winners) > 2:
    finding = f"""No model wins twice: the lead passes from {winners[near]} at {days(near)} to
    {winners[far]} at {days(far)}."""
else:
    finding = f"The winner is {by_horizon(winners)}."
spread = behind.max()
if spread[far] > 1.5 * spread[near]:
    finding += f""" The field spreads out with the horizon. The last model is {spread[near]:.3f}
    behind at {days(near)}, and {spread[far]:.3f} at {days(far)}, so the choice of a model matters
    most to those who plan furthest ahead."""
page.say(
    f"""Further left is better. Compare models that share an equation for the variance, and then
    models that share a density, to see which of the two choices makes the larger difference.
    {finding}""",
    """For a sense of scale, a forecast that is always 30% above the true variance adds 0.03 to the
    mean QLIKE, and one that is always 60% above it adds 0.10.""",
)

page.table(tables.winners_table(scores), "The model with the lowest mean loss.")
firsts = pd.concat(found[tables.LOSS_NAMES].idxmin() for found in scores.values()).value_counts()
ratios = pd.concat(found["SR"] for found in scores.values())
as_printed = sum((found["DA p-value"] < 0.05).sum() for found in scores.values())
with_runs = sum(
    vk.directional_accuracy(study.forecasts[h][model], target).pvalue < 0.05
    for h, target in ((h, race.target(h)) for h in horizon_days)
    for model in model_names
)
page.say(
    "Each cell is a contest of its own, with one loss and one horizon. "
    + (
        f"""{firsts.index[0]} comes first in {share(firsts.iloc[0], firsts.sum())}, so its lead does
        not hang on one way of scoring."""
        if firsts.iloc[0] >= 0.75 * firsts.sum() and firsts.index[0] in winners.values()
        else f"""The first places go to {len(firsts)} different models. No model has more than
        {firsts.index[0]}, with {share(firsts.iloc[0], firsts.sum())}, so the winner depends on how
        we score and how far we look."""
    )
    + """ But the contests use the same forecasts of the same days, so they are not separate
    evidence, and the next chapter casts doubt on four of the losses.""",
    f"""As for direction, the success ratios run from {ratios.min():.2f} to {ratios.max():.2f}. If
    the days are taken to be independent, {share(as_printed, len(ratios))} DA tests find skill at
    the 5% level. """
    + (
        "Allowing for the runs does not change that count."
        if with_runs == as_printed
        else f"Once the runs are allowed for, the count falls to {with_runs or 'zero'}."
    ),
)
if race.proxy.realized is not None:
    size = realized.mean() / (returns[realized.index] ** 2).mean()
    page.say(
        f"""One caution applies to every loss. On these days the proxy averages {size:.2f} times the
        squared return that the models forecast. A proxy that runs {"low" if size < 1 else "high"}
        favours the models whose forecasts do."""
    )
else:
    page.box(
        "What squared returns cost",
        """A squared return is right on average and far off on most days. That has two effects.
        Differences between models are harder to detect. And four of the six losses come to favour
        forecasts that are too low, most of all at short horizons: only MSE2 and QLIKE still rank
        fairly. The next chapter shows why. Read the other four columns as exercises, and not as
        findings.""",
    )

# %% [markdown]
# Two questions remain before we name a winner. When the losses disagree,
# [which should we believe](loss_choice.ipynb)? And a rank says nothing about whether a gap is
# [larger than chance](comparisons.ipynb).
#
# ## Beside the paper
#
# The paper reports a close contest at 1 and 5 days. Three losses, QLIKE among them, put MS-GARCH-t
# first, and the other three EGARCH-t. At 21 and 63 days it finds MS-GARCH-t first by four losses of
# the six. That is its main result: regimes help most at long horizons.

# %% tags=["remove-input"]
if not race.paper:
    page.say(verdicts.NO_COMPARISON)
elif race.proxy.realized is None:
    page.say(
        """The paper's losses were measured against realized variance, so they cannot be compared
        with those above. The full edition of this book makes the comparison."""
    )
else:
    scored = cells.forecasts(race)
    compared = scored[scored["column"].str.startswith("QLIKE,")]
    page.table(
        verdicts.beside(compared, heading=lambda column: tuple(column.split(", "))),
        "QLIKE, ours and the paper's.",
        note=f"{verdicts.LEGEND} With another vendor's proxy, a figure is at best close.",
    )
    at_far = compared[compared["column"].str.endswith(days(far))].set_index("row")
    theirs, ours = at_far["published"].astype(float), at_far["reproduced"]
    moved = (ours - theirs).abs().idxmax()
    page.say(
        "Another proxy shifts all the losses, so the order of the models says more than the level. "
        + (
            f"At {days(far)} the paper ranks {theirs.idxmin()} first, and so do we. "
            if theirs.idxmin() == ours.idxmin()
            else f"""At {days(far)} the paper ranks {theirs.idxmin()} first, and we put it in place
            {ours.rank()[theirs.idxmin()]:.0f} of {len(ours)}. Our winner, {ours.idxmin()}, takes
            place {theirs.rank()[ours.idxmin()]:.0f} in the paper. """
        )
        + f"""The largest gap is for {moved}: {theirs[moved]:.3f} printed, {ours[moved]:.3f}
        here.""",
        """In the printed table MAD1 exceeds the square root of MSE1, which a mean absolute error
        cannot do. The two MAD headings appear to be swapped, and the scorecard compares them
        accordingly.""",
    )

# %% tags=["remove-input"]
if race.paper:
    own = "MS-GARCH-t"
    followed = race.roll([own], starting_values={own: at_printed(race, own).params})
    check = pd.DataFrame(
        {
            days(h): {
                f"{own}, the highest maximum": qlike[h][own],
                f"{own}, from the printed estimates": vk.losses(
                    followed.forecasts[h][own], race.target(h)
                )
                .mean()
                .item(),
                "The best other model": qlike[h].drop(own).min(),
            }
            for h in horizon_days
        }
    )
    page.say(
        f"""The likelihood of {own} has many maxima. We take the highest in each window, which need
        not be the paper's. To see whether that decides the race, we also start from the printed
        estimates, and follow the maximum that they lead to, and no other."""
    )
    page.table(Table.of(check, 3, lowest_is_best=True), f"Mean QLIKE against {race.proxy.label}.")
    wins = check.columns[check.iloc[1] < check.iloc[2]]
    page.say(
        f"Compare the second row with the third. Followed in that way, {own} "
        + (
            f"comes first at {listed(wins)}."
            if len(wins)
            else """is behind another model at every horizon. Our choice of a maximum is therefore
            not what keeps it from winning."""
        )
    )

# %% [markdown]
# Where our results differ from the printed ones, [a later chapter](detective.ipynb) looks for the
# cause.
#
# ## What to remember
#
# - A fair race gives every model the same windows, days and proxy. Check the record of the searches
#   before you read the scores.
# - A forecast for $m$ days is a sum of $m$ daily variances. The longer the horizon, the more it
#   depends on the model's persistence and long-run level.
# - Losses weigh errors differently, and can name different winners. Compare models within one loss
#   and one horizon.
# - A success ratio must be set against what luck would give, which is often well above a half. Runs
#   of high and low days make the usual test of it too eager.
#
# ## Further reading
#
# - {cite:t}`hansen2005lunde` race 330 models on an exchange rate and a share. The paper takes its
#   six losses from them.
# - {cite:t}`poon2003` survey many such races, and the pitfalls in scoring them.
# - {cite:t}`pesaran1992` derive the test of direction in a few pages.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-forecasts-1
#
# A model should at least beat a rule of thumb. Forecast each day's variance by the mean squared
# return of the last 63 days. Where does that rule rank under QLIKE, at each horizon?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-forecasts-1
# :class: dropdown
# ```
#
# The rule expects the same variance on every day ahead, so we multiply it by the horizon. `shift`
# matters: without it, the forecast for a day would use that day's return. The rule has no long-run
# level to return to. That hurts it after a passing shock, and helps it when the market stays
# calmer, or wilder, than it was in the models' window. Where it ranks high, remember that the best
# of a field need not be good.

# %%
thumb = (returns**2).rolling(63).mean().shift()
for horizon in horizon_days:
    contest = study.forecasts[horizon].assign(thumb=horizon * thumb)
    mean_loss = vk.losses(contest, vk.summed_ahead(realized, horizon), "QLIKE").mean()
    place = f"{mean_loss.rank()['thumb']:.0f} of {len(mean_loss)}"
    print(f"horizon {horizon:2}: QLIKE {mean_loss['thumb']:.3f}, rank {place}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-forecasts-2
#
# Is a long window better? Run GARCH-t on the same days with a window of 250 returns, and with the
# race's own. To save time, estimate once in 21 days.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-forecasts-2
# :class: dropdown
# ```
#
# A short window forgets an old level of volatility sooner, but estimates less precisely. Which
# effect wins depends on the sample. Each line has the mean QLIKE at every horizon. That is the loss
# which `vk.losses` takes if you name none.

# %%
for length in [250, window_days]:
    run = vk.rolling_forecast(
        returns, "GARCH-t", length, horizon_days, first_day, last_day, every=21
    )
    means = [
        vk.losses(run.forecasts[h], vk.summed_ahead(realized, h)).mean().item()
        for h in horizon_days
    ]
    print(f"window {length:5}:", *(f"{mean:.3f}" for mean in means))

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-forecasts-3
#
# Compute MSE1 and MAD1 by hand for `forecast` against `outcome`, and check them against `scores`.
# Then show that MAD1 can never exceed the square root of MSE1. The paper's Table 4 fails this
# check.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-forecasts-3
# :class: dropdown
# ```
#
# Let $e$ be the size of the error in volatility. MAD1 is the mean of $e$, and MSE1 is the mean of
# $e^2$. The variance of $e$ is thus MSE1 less the square of MAD1, and a variance cannot be
# negative. The paper's table passes once the headings of its two MAD columns are swapped. Such
# checks are worth making on any table, your own included.

# %%
miss = (np.sqrt(outcome) - np.sqrt(forecast)).abs()
mse1, mad1 = (miss**2).mean(), miss.mean()
assert np.allclose([mse1, mad1], scores[longest].loc[model_names[0], ["MSE1", "MAD1"]])
print(f"MAD1 {mad1:.3f}, root of MSE1 {np.sqrt(mse1):.3f}")

# %% [markdown]
# ```{solution-end}
# ```
