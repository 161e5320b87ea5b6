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
# # The long race
#
# An airline that hedges its fuel reads that one model forecast best in 2013 and 2014. Should it use
# that model in the years to come? Only if winners last. A study of one short period cannot say
# whether they do, and neither can [our own race](race.ipynb), which is one period too. So here we
# run the race on every day that the data allow, by default since 1990, cut the years into periods
# as long as a typical study's, and watch the title change hands.
#
# **Goals.** You can measure whether a ranking lasts, work out how much data a comparison needs,
# test whether the better model changes over time, and enter a forecast of your own.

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
from arch import arch_model

import volkit as vk

# %% tags=["hide-input"]
import pandas as pd

from volkit.papers.after import advice, claims, figures, tables
from volkit.papers.after.design import HISTORY, WITH_IMPLIED
from volkit.papers.after.long_race import long_races
from volkit.report import Page, Table, days, listed, live, plain, pvalue, share
from volkit.report.sample import span_of

page = Page(globals())
races = long_races(page.settings)
main, race = next(iter(races.items()))
returns, dates, horizon_days = race.returns, race.dates, race.horizons
random_seed, losses = race.settings.seed, race.losses(race.horizons[0])
by_period = {h: race.periods(h) for h in race.horizons}

# %% tags=["remove-input"]
tables.data_box(page, races)

# %% [markdown]
# `returns` is a Series of daily returns in percent, `dates` are the days on which forecasts start,
# and `horizon_days` lists the horizons. `losses` holds the daily QLIKE at the shortest horizon,
# with a column for each forecast. `by_period` holds, for each horizon, what `vk.period_ranks` makes
# of such losses: the frames `.loss` and `.ranks`, with each forecast's mean loss and rank in each
# period, and the Series `.winners`. `random_seed` seeds the simulations.
#
# ## The race
#
# Every evening, each model is estimated afresh on the last 1,000 returns, about four years, and
# forecasts the variance summed over each horizon. A forecast is scored by QLIKE against the squared
# returns that followed. For one model the whole study is one call.

# %%
study = vk.rolling_forecast(
    returns,
    "GARCH-t",
    window=1000,
    horizons=horizon_days,
    start=dates[0],
    end=dates[-1],
    cache=True,
    seed=random_seed,
)

# %% [markdown]
# The default field is smaller than in the previous chapter: GARCH with each of its three densities,
# each other family with *t* errors, GJR with skewed ones too, Historical and RiskMetrics. The three
# combinations are of these alone. Vo's latent models need a sampler for each estimate, so they stay
# out.
#
# First comes the result over all the years. This is the longest race in the book, so it is
# the nearest that we can come to each forecast's true worth. As before, the winner of a column has
# 0.0, and the shaded forecasts cannot be ruled out as the best.

# %% tags=["remove-input"]
standings = {series: found.standings for series, found in races.items()}
NOTE = """QLIKE above that of the best forecast, times 100. Shaded: in the 75% Model Confidence
Set, by the rotation test."""
page.table(
    tables.standings_table(standings),
    "All the years together.",
    note=f"{NOTE} Historical uses {HISTORY} days.",
)
page.say(*(f"On {plain(series)}, {claims.leaders(found)}" for series, found in standings.items()))
effects = {series: found.window_effects() for series, found in races.items()}
implied_races = race.with_implied
if notes := [f"{plain(series)}: {plain(note)}" for series, r in races.items() for note in r.notes]:
    page.box("What the estimation reported", notes)

# %% [markdown]
# ## Who led when
#
# Now forget the whole, and imagine a researcher who has only one period. She scores the forecasts
# on her days, and publishes the winner. The next researcher does the same on the next period. The
# picture shows what each of them would report. If one model were simply the best, its row would be
# one long bar.

# %% tags=["remove-input"]
lasting = advice.persistence(races)
first = race.periods(race.horizons[0])
page.figure(
    figures.who_led(races),
    f"""The forecast with the lowest QLIKE in each of {len(first.ranks)} periods, on {plain(main)}
    from {first.ranks.index[0]} to {first.ranks.index[-1]}. A period is two calendar years, or a
    quarter of a sample that has under seven. A last period of under a year is left out.""",
    alt="A row for each forecast, with bars in the periods that it won, under the volatility.",
)
for h in dict.fromkeys([race.horizons[0], race.horizons[-1]]):
    reigns = advice.reigns_in_words(race.periods(h).winners)
    page.say(f"At {days(h)} on {plain(main)}, {reigns}")

# %% [markdown]
# A bar shows who won, but not by how much. In the next figure you are the researcher. Pick a
# horizon and a period (and a series, if the build has two), and see how far each forecast's QLIKE
# lies above the best of that period. Hold the horizon and step through the periods, with your eye
# on one winner: is it still near the top a period later? Then hold a period, and change the
# horizon. Notice how often the runner-up is so close that a few days could have reversed the order.

# %% tags=["remove-input"]
by_series = {
    series: {days(h): found.periods(h).loss for h in found.horizons}
    for series, found in races.items()
}
page.live(
    live.standings(by_series),
    "One period's standings, from the winner down.",
    alt="A bar for each forecast, as long as the gap between its loss and that of the winner.",
)

# %% [markdown]
# ### The papers' winners
#
# Each paper's favourite has one contest in each period, at each horizon for which it was favoured.
# If ten forecasts were equally good, each would win about one contest in ten. So we set each
# favourite's wins beside its equal share.

# %% tags=["remove-input"]
favourites = advice.favourites(races)
if len(favourites):
    page.say(advice.favourites_in_words(favourites, first.ranks.shape[1]))
    shown = favourites.assign(
        horizon=favourites["horizon"].map(days),
        won=favourites["won"].astype(str) + " of " + favourites["periods"].astype(str),
        kept=favourites["kept"].map({True: "not ruled out", False: "ruled out"}),
    ).set_index("model")[["source", "series", "horizon", "won", "rank", "kept"]]
    shown.columns = ["Favoured by", "Series", "Horizon", "Periods won", "Rank", "All the years"]
    page.table(Table.of(shown, 0), "The papers' favourites.", fold=True)
else:
    page.say("This build races no favourite of the papers at its own horizon.")

# %% [markdown]
# To win often and to be good are different things. A model that takes risks can come first in the
# periods that suit it and last in the others. An average of forecasts is the opposite: some part of
# it will have been luckier than the whole, so it is seldom first. But unless some part runs wild,
# it is seldom far behind.
#
# ### Does a winner do well next time?
#
# Take each period's winner and look up its rank in the *next* period. With $k$ forecasts, one
# picked at random has a mean rank of $(k + 1)/2$. A winner that owes its place to merit should do
# much better than that.
#
# How much is much? Suppose that one period said nothing about the next. Then we could shuffle the
# names within each period and lose nothing, and the old winner would be as likely to land on one
# rank as on any other. So draw its next ranks at random, many times over, and count how often their
# mean is as good as the real one. That share is the p-value of a *permutation test*. The bar is
# low: if a few forecasts are always poor, any of the others will tend to beat a random pick.

# %%
ranks = by_period[horizon_days[0]].ranks.to_numpy()  # periods by forecasts
winners = ranks.argmin(axis=1)
next_ranks = ranks[np.arange(1, len(ranks)), winners[:-1]]
assert np.allclose(next_ranks, by_period[horizon_days[0]].next_ranks)

rng = np.random.default_rng(random_seed)
shuffled = np.mean([rng.choice(row, 10_000) for row in ranks[1:]], axis=0)
print(f"mean next rank {next_ranks.mean():.1f}, by chance {shuffled.mean():.1f}")
print(f"p-value {(1 + (shuffled <= next_ranks.mean()).sum()) / 10_001:.2g}")

# %% tags=["remove-input"]
LABELS = {
    "periods": "Periods",
    "winners": "Different winners",
    "repeats": "Won again",
    "next": "Next rank",
    "chance": "By chance",
    "pvalue": "p-value",
    "correlation": "Rank correlation",
}
shown = lasting.rename(columns=LABELS)
shown.index = [f"{series}, {days(h)}" for series, h in lasting.index]
formats = dict.fromkeys(shown, 0) | {"Next rank": 1, "By chance": 1}
page.table(
    Table.of(shown, formats | {"p-value": pvalue, "Rank correlation": 2}),
    "What one period says of the next.",
    note="""The next rank is the winner's mean rank in the following period. The correlation is
    between the whole rankings of consecutive periods: 1 is the same order, and 0 no relation.""",
)
better, repeats = int((lasting["pvalue"] < 0.05).sum()), int(lasting["repeats"].sum())
page.say(
    f"""The first row is our calculation, up to the noise of the shuffles. Over the whole table, a
    winner keeps its title in {repeats or "none"} of {(lasting["periods"] - 1).sum():.0f} attempts.
    On average it comes next in place {lasting["next"].mean():.1f}, where chance gives
    {lasting["chance"].mean():.1f}. """
    + (
        "In no row does it beat chance at the 5% level, so we cannot show that winners last."
        if not better
        else "It beats chance at the 5% level."
        if len(lasting) == 1
        else f"""It beats chance at the 5% level in {share(better, len(lasting))} rows. They share
        their days, so they are not independent tests."""
    )
)

# %% [markdown]
# ### With a longer window
#
# Four years of returns give noisy estimates, and that may loosen a ranking. So the whole race was
# run again with longer windows. Until the data can fill one, it holds all the days so far. If noise
# in the estimates were the cause, a longer window would bring fewer different winners and a better
# next rank. The other columns ask whether it brings better forecasts.

# %% tags=["remove-input"]
rows = {}
for series, r in races.items():
    for size in r.windows:
        found = advice.persistence({series: r}, size).mean()
        added = 100 * effects[series].loc[size].median() if size in r.windows[1:] else np.nan
        rows[f"{series}, {size:,} days"] = pd.concat(
            {
                "Mean over the horizons": found[["winners", "next"]].rename(LABELS),
                "Added to QLIKE": pd.Series(added, r.horizons).rename(days),
            }
        )
page.table(
    Table.of(pd.DataFrame(rows).T, 1),
    "The race with each length of window.",
    note="""Added to QLIKE: the loss less that with 1,000 days, times 100, for the median one of the
    estimated models. A negative figure favours the longer window.""",
)
page.say(advice.windows_in_words(races))

# %% [markdown]
# ## How many years does it take?
#
# Why might a ranking not last? Perhaps the gaps are just small beside the noise. Let $d_t$ be one
# model's loss on day $t$ less another's, and let the gap $g$ be its true mean. Over $n$ days the
# sample's mean has the standard error $\sqrt{\Omega/n}$, where $\Omega$ is the [long-run
# variance](../basics/standard_errors.ipynb) of $d_t$: its variance, plus what its correlation from
# day to day adds.
#
# The [Diebold–Mariano test](../basics/rolling_by_hand.ipynb) rejects at 5% when the sample's mean
# lies 1.96 standard errors from zero. If the true mean lay exactly that far out, half of all
# samples would fall short. For a power of 80% it must lie a further 0.84 out, since 80% of a normal
# distribution lies above −0.84. So we need
#
# $$
# \frac{|g|}{\sqrt{\Omega/n}} \ge 1.96 + 0.84 = 2.8 .
# $$
#
# Solve this for the number of days:
#
# $$
# n \ge 2.8^2\, \frac{\Omega}{g^2} .
# $$
#
# A gap of 0.01, which is 1.0 in our tables, with $\Omega = 0.25$ needs 19,600 days, or 78 years.
# Half the gap takes four times the data. `vk.days_needed` puts the mean and the long-run variance
# of the sample into this rule, and allows for the test's own estimate of $\Omega$.

# %%
needed = vk.days_needed(losses["RiskMetrics"], losses["Historical"])
print(f"{needed / 252:,.0f} years to tell RiskMetrics from the moving average")

# %% tags=["remove-input"]
years = {(s, days(h)): r.years_needed(h) for s, r in races.items() for h in r.horizons}
rows = {
    f"{series}, {ahead}": {
        "Easiest pair": found.min(),
        "Median pair": found.median(),
        "Two years": (found <= 2).sum(),
        "Ten years": (found <= 10).sum(),
        "Thirty years": (found <= 30).sum(),
    }
    for (series, ahead), found in years.items()
}
shown, pairs = pd.DataFrame(rows).T, len(next(iter(years.values())))
groups = ["Years needed"] * 2 + [f"Pairs, of {pairs}, told apart in"] * 3
page.table(
    Table.of(shown.set_axis(pd.MultiIndex.from_arrays([groups, shown.columns]), axis=1), 0),
    "The data that it takes to tell two single models apart, four times out of five.",
    note="""Each gap is taken to be the one seen over all the years. A gap that is itself mostly
    noise gives a figure that may be far too high or too low. The first table's sets rule out more,
    because they test at 25% and against the combinations too.""",
)
ends = dict.fromkeys(f"{n:,.0f}" for n in shown["Median pair"].agg(["min", "max"]))
page.say(
    f"The median pair needs {' to '.join(ends)} years. Two years, as in the first paper's race, "
    + (
        f"are enough for at most {enough:.0f} of the {pairs} pairs."
        if (enough := shown["Two years"].max())
        else f"are too few for every one of the {pairs} pairs."
    )
)

# %% [markdown]
# The last three columns count the pairs that a race of each length could be expected to separate.
# Where a pair needs more years than we have, a short race still names one of the two as the better,
# but does so mostly by luck.
#
# ## Luck, or a changing market?
#
# There are two reasons why the lead might change hands. The models may be about equally good all
# the time, so that luck picks the winner. Or each may really be better in some kinds of market. The
# second would be good news, if we could tell in time which market we are in. The Diebold–Mariano
# test cannot see it: ten years of winning and ten of losing average to nothing. Two other tests
# can.
#
# ### Better for a time
#
# The *fluctuation test* {cite:p}`giacomini2010` puts a band around the [moving window of
# losses](../herrera/stability.ipynb) that we drew before. It takes three steps. First, average
# $d_t$ over a window of $w$ days centred on day $t$, by default 30% of the sample. Call that
# $\bar d_t$. Second, divide by its standard error, with $\Omega$ estimated from the whole sample:
#
# $$
# F_t = \frac{\bar d_t}{\sqrt{\Omega / w}} .
# $$
#
# This is the Diebold–Mariano statistic of that window. If the two are always equally good, each
# $F_t$ is about standard normal. But we look at many windows, so some will pass 1.96 by luck. The
# third step is therefore to take the largest $|F_t|$, and ask how large the *largest* gets by
# chance. Simulate many paths on which the models are equal throughout, and note the largest value
# of each. The limit is the value that only 5% of them exceed.
#
# The authors' table puts that limit near 3, for differences that are equally noisy in all years.
# Ours are noisier in some years than in others, and a window in those years strays further.
# volkit's simulated paths copy that pattern, so its limit is usually higher.

# %%
benchmark = "GARCH-t" if "GARCH-t" in losses else "Historical"
rival = "MS-GARCH-t" if "MS-GARCH-t" in losses else "RiskMetrics"
rivals = [label for label in [rival, "EGARCH-t", "Combination"] if label in losses]
tests = {
    label: vk.fluctuation_test(losses, benchmark, rival=label, reps=2000, seed=random_seed)
    for label in rivals
}

gaps = losses[benchmark] - losses[rival]  # positive where the rival did better
means = gaps.rolling(tests[rival].window).mean().dropna().to_numpy()
path = tests[rival].path.to_numpy()
assert np.allclose(means / means.std(), path / path.std())  # the same, but for the scale

figure, axes = plt.subplots(len(tests), 1, sharex=True, figsize=(7, 5))
for axis, (label, test) in zip(axes, tests.items(), strict=True):
    axis.axhspan(-test.critical_value, test.critical_value, color="grey", alpha=0.15)
    axis.axhline(0, color="grey")
    axis.plot(test.path)
    axis.set(title=f"{label} against {benchmark}", ylabel="statistic F")
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"""The fluctuation test on {plain(main)}, {days(horizon_days[0])} ahead, with windows of
    {tests[rival].window:,} days. Each is dated at its centre. If the two forecasts were equally
    good at all times, the line would stay in the band in 95% of samples.""",
    alt="For each rival, a line that wanders around zero, against a band.",
)
leaving = {m: t.path for m, t in tests.items() if t.statistic > t.critical_value}
inside = [m for m in tests if m not in leaving]
page.say(
    f"Above zero, the rival is beating {benchmark}. "
    + "".join(
        f"""{m} leaves the band, furthest around {line.abs().idxmax():%Y}, so at least for a time it
        did {"better" if line[line.abs().idxmax()] > 0 else "worse"} by more than luck explains. """
        for m, line in leaving.items()
    )
    + f"""For {listed(inside)} the line stays inside, so its swings are no larger than luck could
    make them."""
    * bool(inside)
)

# %% [markdown]
# ### Better in a way that could be foreseen
#
# To know afterwards that a model was better in the 1990s earns nothing. The *Giacomini–White test*
# of conditional predictive ability {cite:p}`giacomini2006` asks whether the better one could be
# known *in advance*. Pick a fact $x_t$ that was known when the forecasts for day $t$ were made, and
# regress the difference in loss on it:
#
# $$
# d_t = a + b\,x_t + u_t .
# $$
#
# Say that $x_t$ is 1 in turmoil and 0 in calm, each half of the time, and that $a = -0.02$ and
# $b = 0.04$. On average $d_t$ is zero. Yet the first model is better by 0.02 in calm and worse by
# 0.02 in turmoil, and we could switch in time.
#
# If the two are equally good whatever the circumstances, $a$ and $b$ are both zero. Then $d_t$ has
# a mean of zero and is uncorrelated with $x_t$, so two averages are zero: that of $d_t$, and that
# of $x_t d_t$. To test the first alone we could square the Diebold–Mariano statistic, which gives
# $n \bar d^2 / \Omega$. To test both, stack the two sample means in a column $\bar z$. In place of
# $\Omega$ take a matrix $S$, which holds the long-run variances of the two series and their
# long-run covariance. The square becomes the *Wald statistic*
#
# $$
# W = n\, \bar z' S^{-1} \bar z .
# $$
#
# One day ahead it is compared with a chi-squared distribution with two degrees of freedom, one for
# each average. For longer horizons volkit allows for the overlap, as it does in the Diebold–Mariano
# test.
#
# We try two facts. One is the latest known difference in loss, in case a run of success goes on.
# The other is the log of the past month's variance, in case one model is better in turmoil.
# `vk.giacomini_white` calls such facts `instruments`. Date each by the evening on which it became
# known, and the function pairs it with the next day's forecast.

# %%
last_month = np.log((returns**2).rolling(21).mean().clip(lower=1e-4))
result = vk.giacomini_white(losses, benchmark, rival=rival, instruments=last_month)

known = last_month[gaps.index].shift().dropna()
slope, constant = np.polyfit(known, gaps[known.index], 1)
assert np.allclose([constant, slope], result.coefficients)
print(f"{benchmark} less {rival}: a = {constant:.3f}, b = {slope:.3f}")
print(f"W = {result.statistic:.1f}, p-value {result.pvalue:.2g}")

# %% [markdown]
# A positive $b$ means that the rival gains on the benchmark after a wild month, and a negative one
# that it falls back. The p-value is for $a$ and $b$ together, so it can be small even where $b$ is
# zero. The next table therefore sets the tests side by side, for every rival.

# %% tags=["remove-input"]
TESTS = ["On average", "For a time", "After a run", "By volatility"]
tested = list(dict.fromkeys([horizon_days[0], horizon_days[len(horizon_days) // 2]]))
results = {}
for (series, r), h in [(entry, h) for entry in races.items() for h in tested]:
    found = r.losses(h)
    average = vk.diebold_mariano(found, benchmark)["pvalue"]
    volatility = np.log((r.returns**2).rolling(21).mean().clip(lower=1e-4))
    for m in average.index:
        three = [vk.fluctuation_test(found, benchmark, rival=m, reps=1000, seed=random_seed)]
        for facts in [None, volatility]:
            three.append(vk.giacomini_white(found, benchmark, rival=m, instruments=facts))
        results[series, days(h), m] = [average[m], *(one.pvalue for one in three)]
results = pd.DataFrame(results, TESTS).T
for series, own in results.groupby(level=0, sort=False):
    table = Table(["", *TESTS])
    for title, panel in own.groupby(level=1, sort=False):
        table.rows += [[f"At {title}"]]
        table.rows += [[key[-1], *map(tables.rejection, ps)] for key, ps in panel.iterrows()]
    page.table(
        table,
        f"Each rival against {benchmark} on {plain(series)}: p-values.",
        note="""On average: Diebold–Mariano. For a time: the fluctuation test. After a run, and by
        volatility: Giacomini and White's test with each fact. Shaded: under 0.05.""",
        fold=series != main,
    )
hidden = results[results[TESTS[0]] >= 0.05] < 0.05
counts, luck = hidden[TESTS[1:]].sum(), 0.05 * len(hidden)
in_words = [count or "none" for count in counts]
beyond = counts > luck + 2 * np.sqrt(luck)
page.say(
    f"""The last three tests also reject when one forecast is better all the time. So look for rows
    whose first cell is not shaded, and a later one is. Of the {len(hidden)} rows with no difference
    on average, luck alone would have each test reject in about {luck:.1f}. The fluctuation test
    does so in {in_words[0]}, the test with the last difference in {in_words[1]}, and that with last
    month's volatility in {in_words[2]}. """
    + (
        "That hints at changes which could have been foreseen, though the rows share their days."
        if beyond.iloc[1:].any()
        else "So there are signs that the better model changes, but few that we could tell in time."
        if beyond.any()
        else "That is little evidence of anything but luck."
    )
    if len(hidden)
    else "Every rival differs on average, so the other tests have nothing to add."
)

# %% [markdown]
# The manual has [measured](../../book/manual/sizes.md) how often each of these tests rejects when
# it should not.
#
# ## Options, on all of their days
#
# All these forecasts are made from the same past returns, which may be why they are so hard to tell
# apart. The [price of an option](../sharma/options.ipynb) reflects more: traders also know that
# OPEC meets next week. **Implied** is the previous evening's implied volatility, squared and scaled
# to the horizon. A GARCH model can also take that daily variance as a regressor $x$,
#
# $$
# \begin{aligned}
# h_t = \omega &+ \alpha\, \varepsilon_{t-1}^2 + \beta\, h_{t-1} \\
# &+ \delta\, x_{t-1},
# \end{aligned}
# $$
#
# and so learn from each window how far to trust it. In a rolling study that is `regressor=x`. For
# several days ahead, $x$ is held at its last value. An index that closes after the day's oil price
# is set has seen a little of the next return, which may flatter it at one day.
#
# Such a race should be scored twice, with and without the crises. A lead that remains without them
# was earned in ordinary times too. One that vanishes came from a few episodes, in which traders may
# have seen trouble before it showed in the returns.

# %% tags=["remove-input"]
for found, calm in implied_races:
    entry = WITH_IMPLIED if WITH_IMPLIED in found.loss.index else "Implied"
    groups = {"All days": found} | ({"Without the crises": calm} if calm else {})
    page.table(
        tables.standings_table(groups),
        f"{plain(main)} with {entry}, on {len(found.dates):,} days, {span_of(found.dates)}.",
        note=NOTE
        + " The regression needs a window of quotes first." * (entry == WITH_IMPLIED)
        + " The closing chapter lists the crises." * bool(calm),
    )
    page.say(
        f"On all days, {claims.leaders(found)}",
        f"Without the crises, {claims.leaders(calm)}" if calm else "",
    )
if not implied_races:
    page.say(
        """This build has no implied volatility for these days. The full edition has OVX, the index
        for WTI, from 2007 on. For your own series, set `implied`."""
    )

# %% [markdown]
# ## Enter your own forecast
#
# A forecaster is a function of two things: the window of past returns, and the number of days to
# forecast. It gives one variance for each of those days. It is handed nothing but its window, so it
# cannot look ahead by accident. This one starts at last month's variance, and drifts to that of the
# whole window.


# %%
def drifting(past, steps):
    recent, usual = (past.iloc[-21:] ** 2).mean(), (past**2).mean()
    return usual + (recent - usual) * 0.97 ** np.arange(1, steps + 1)


# %% [markdown]
# A model of the `arch` package enters in the same way. That opens the race to GARCH with more lags,
# to FIGARCH, and to APARCH, a relative of GJR that estimates the power to which shocks are raised.
# Those are slower to estimate, so we estimate only `every` 125 days. In between, the last estimates
# are run through each day's window.

# %%
field = {
    "Drifting": drifting,
    "APARCH-t": arch_model(None, vol="aparch", o=1, dist="t"),
    "GARCH-t": "GARCH-t",
}
mine = vk.rolling_forecast(returns, field, 1000, 1, start=returns.index[-500], every=125)
scores = vk.losses(mine.forecasts[1], returns**2)
for label, p in vk.mcs(scores, seed=random_seed).pvalues.items():
    shown_p = f"{p:.2f}" if p >= 0.01 else "under 0.01"
    print(f"{label:9} QLIKE {scores[label].mean():.3f}, MCS p-value {shown_p}")

# %% [markdown]
# A p-value under 0.25 rules a forecast out. These are two years, so you know by now how much to
# make of the order. For a file of your own prices, `volkit compare FILE` runs a race of this kind
# from the command line.
#
# ## What to remember
#
# - The winner of a short race is picked by merit and by luck together. Before you adopt one, ask
#   how large its lead was against the noise, and how such winners have done afterwards.
# - The data that a comparison needs grows with the square of the noise over the gap. For similar
#   models it can exceed all the history that there is.
# - The fluctuation test asks whether one forecast was better for a time. Its limit is above 1.96
#   because it looks in many windows.
# - The Giacomini–White test asks whether the better one could be known in advance. Only that kind
#   of change can be put to use.
#
# ## Further reading
#
# - {cite:t}`giacomini2006` explain why a test should compare forecasting methods, window and all,
#   and give a rule for switching between two.
# - {cite:t}`giacomini2010` derive the fluctuation test, and tabulate its limits.
# - {cite:t}`rossi2013` surveys both, and the evidence that rankings are unstable.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: after-decades-1
#
# Follow the winners: in each period, use the forecast that won the one before. Does that beat
# holding the plain combination throughout?
#
# ```

# %% [markdown]
# ```{solution-start} after-decades-1
# :class: dropdown
# ```
#
# From each row of the frame `.loss`, we pick the winner of the row above.

# %%
for ahead, periods in by_period.items():
    later = periods.loss.iloc[1:]
    chosen = zip(later.index, periods.winners.iloc[:-1], strict=True)
    followed = np.mean([later.at[period, winner] for period, winner in chosen])
    extra = 100 * (followed - later["Combination"].mean())
    print(f"horizon {ahead:2}: following the winner adds {extra:+.1f} to the loss × 100")

# %% [markdown]
# A positive number means that chasing the winner did worse than never choosing at all, and a
# negative one that it paid.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: after-decades-2
#
# Suppose that one of ten forecasts really is the best, and that thirty years of data would show it
# two standard errors ahead of each of the others. How often does it win a race of two years?
# Simulate it, with independent luck of the same size for each forecast.
#
# ```

# %% [markdown]
# ```{solution-start} after-decades-2
# :class: dropdown
# ```
#
# A standard error is in proportion to $1/\sqrt n$, so in two years the lead is only
# $2\sqrt{2/30} = 0.52$ standard errors of a difference. Give each mean loss independent noise with
# a variance of ½, so that a difference has a variance of 1, and count.

# %%
noise = np.random.default_rng(random_seed).normal(0, np.sqrt(0.5), (100_000, 10))
noise[:, 0] -= 2 * np.sqrt(2 / 30)
print(f"the best forecast wins {(noise.argmin(axis=1) == 0).mean():.0%} of the races")

# %% [markdown]
# So titles that change hands do not prove that the models are equal. They show that two years are
# too few.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: after-decades-3
#
# Does it pay to estimate every day? Compare GARCH-t with the same model estimated once a year
# (`every=252`), and with one whose window keeps growing (`expanding=True`).
#
# ```

# %% [markdown]
# ```{solution-start} after-decades-3
# :class: dropdown
# ```
#
# Between estimates the variance still reacts to each day's return. Only the parameters are old.

# %%
horizon = horizon_days[0]
versions = {"daily": study.forecasts[horizon]["GARCH-t"]}
for label, change in {"yearly": {"every": 252}, "growing": {"expanding": True}}.items():
    other = vk.rolling_forecast(returns, "GARCH-t", 1000, horizon, dates[0], **change)
    versions[label] = other.forecasts[horizon]["GARCH-t"][dates]
scores = vk.losses(versions, vk.summed_ahead(returns**2, horizon))
for label, p in vk.diebold_mariano(scores, "daily")["pvalue"].items():
    extra = 100 * (scores[label] - scores["daily"]).mean()
    print(f"{label:8} adds {extra:+.1f} to the loss × 100, p-value {p:.2g}")

# %% [markdown]
# Set these beside the gaps in the first table. If they are as large, then how a model is estimated
# matters as much as which model it is.
#
# ```{solution-end}
# ```
# %% [markdown]
# ```{exercise}
# :label: after-decades-4
#
# Find the fluctuation test's limit yourself, for differences that are independent and standard
# normal, and a window of 30% of the sample. How often would a limit of 1.96 raise a false alarm?
#
# ```

# %% [markdown]
# ```{solution-start} after-decades-4
# :class: dropdown
# ```
#
# Simulate paths of 500 days. A window's sum is the difference of two cumulative sums, and with
# $\Omega = 1$ the statistic is that sum over $\sqrt w$.

# %%
totals = np.random.default_rng(random_seed).standard_normal((2000, 500)).cumsum(axis=1)
largest = np.abs(totals[:, 150:] - totals[:, :-150]).max(axis=1) / np.sqrt(150)
print(f"limit {np.quantile(largest, 0.95):.2f}")
print(f"paths that pass 1.96: {(largest > 1.96).mean():.0%}")

# %% [markdown]
# The limit is near 3, as in the authors' table. With 1.96, about half of all pairs of equal
# forecasts would seem to differ at some time.
#
# ```{solution-end}
# ```
