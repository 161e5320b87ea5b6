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
# # Value-at-Risk
#
# Few people want a variance for its own sake. A trader wants to know how much tomorrow could cost,
# and her bank wants to know how much cash to hold against it. That needs the whole distribution of
# the return, so the choice of density enters directly. A producer fears a fall and an airline a
# rise, so both tails matter. And a position that takes two weeks to unwind needs more than
# tomorrow.
#
# We [first computed such a figure](../herrera/garch.ipynb) from a model that had seen the days on
# which we checked it. Now we do it as a risk manager must: each evening, from the past alone.
#
# **Goals.** You can turn a volatility model into Value-at-Risk and expected shortfall, for either
# tail and for several days. You can test both against what happened, and rank rival forecasts of
# them.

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
from scipy import special, stats

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.after import figures, risk, tables
from volkit.papers.after.design import showdowns
from volkit.papers.after.long_race import long_races_if_any
from volkit.report import Page, listed, plain
from volkit.report.sample import span_of

page = Page(globals())
closing = showdowns(page.settings)
races = long_races_if_any(page.settings) or closing
main, race = next(iter(races.items()))
returns, study, random_seed = race.returns, race.study, page.settings.seed
model = "GARCH-t" if "GARCH-t" in study.models else "RiskMetrics-N"

# %% tags=["remove-input"]
tables.data_box(page, races)

# %% [markdown]
# `returns` is a Series of daily returns in percent. `study` is the result of `vk.rolling_forecast`
# for the [long race](decades.ipynb), or for the [shorter one](race.ipynb) if the sample is too
# short for that. `model` names the model for our examples: GARCH-t, or in a race without it
# RiskMetrics-N, which is RiskMetrics with Normal errors. `random_seed` fixes all that is random.
#
# ## Two measures
#
# For someone who holds the oil, the loss is $L_t = -r_t$. Recall that the Value-at-Risk (VaR) at
# the level $p$ is the loss that is exceeded with probability $p$. The expected shortfall (ES) is
# the mean loss when that happens. Let $z_p$ be the value below which the standardized error falls
# with probability $p$, its $p$-quantile, and $m_p$ the mean of the errors below it. With the mean
# return $\mu$ and the forecast variance $h_t$,
#
# $$
# \begin{aligned}
# \text{VaR}_t &= -\big(\mu + \sqrt{h_t}\, z_p\big), \\
# \text{ES}_t &= -\big(\mu + \sqrt{h_t}\, m_p\big).
# \end{aligned}
# $$
#
# Both are in percent, like the returns. For someone who must buy the oil, the loss is $L_t = r_t$.
# Then drop the minus signs, and take $z_p$ and $m_p$ from the upper tail. Under MS-GARCH the return
# is a mixture of two densities. Its quantile has no formula, and volkit searches for it.
#
# ### Tails from history
#
# So a VaR has two ingredients, a volatility and the shape of the errors. The model need not supply
# both. Say that the window holds 1,000 days. Divide each day's shock by its fitted volatility, and
# you have 1,000 examples of the error itself. About ten of them lie below the 1% quantile, so the
# tenth lowest is an estimate of $z_p$, and the mean of the lowest ten is one of $m_p$.
#
# This is *filtered historical simulation* {cite:p}`barone1999`. The model says only how volatile
# tomorrow is, and history says how wild a day can be for its volatility. Any skew or fat tail comes
# along without being modelled. The price is noise, since the tail rests on a handful of days. We
# work it out for the last day of the study. `study.risk` does so for every day, from the model's
# density or from history.

# %%
level = 0.01
fit = vk.fit(returns[returns.index < study.dates[-1]].iloc[-study.window :], model)
z = fit.std_residuals
z = (z - z.mean()) / z.std(ddof=0)  # leave the mean and the variance to the model
z_p = np.quantile(z, level, method="weibull")  # the k-th lowest of n is at k / (n + 1)
by_hand = -(fit.params.get("mu", 0) + np.sqrt(fit.forecast(1)[1]) * z_p)

by_density = study.risk(model, level, tail="lower")
by_history = study.risk(model, level, tail="lower", method="filtered")
print(f"by hand: VaR {by_hand:.2f}")
pd.DataFrame({"density": by_density.iloc[-1], "history": by_history.iloc[-1]}).round(2)

# %% tags=["remove-input"]
page.say(
    "Each of the two frames has a VaR and an ES for every day, as forecast on the evening before. "
    + (
        "Our own VaR for the last day matches the one from history."
        if abs(by_hand - by_history["VaR"].iloc[-1]) < 0.01
        else """Our own VaR for the last day differs from the one from history, because our search
        for the estimates ended at another point than the rolling one."""
    )
    + ' In the tables below, rows marked "filtered" are made in this way.'
)

# %% [markdown]
# ## Backtests
#
# A day on which the loss exceeds the VaR is a breach. A *backtest* checks past forecasts of risk
# against the breaches that followed. All backtests start from one fact. If the VaR is right, then
# on every evening the chance of a breach is $p$, whatever has happened so far. So breaches are like
# tosses of a coin that shows heads with probability $p$.

# %% tags=["remove-input"]
page.figure(
    figures.breaches(closing[main], list(dict.fromkeys([model, "RiskMetrics-N"]))),
    f"""{plain(main)}: returns and the VaR of the evening before, on the days of the shorter race.
    The scale is logarithmic beyond 10%.""",
    alt="Daily returns above a moving lower limit, with the days below it marked.",
)

# %% [markdown]
# The line is minus the VaR, so a return below it is a breach. It drops after a rough day and creeps
# back in calm ones. Ask three things of the marked days. Are there as many as promised? Do they
# come singly, or in bunches? And how far do they overshoot? Each question has its test.
#
# ### Are there too many?
#
# The *coverage* test is that of {cite:t}`kupiec1995`, which you know. If each of $n$ days is a
# breach with the chance $c$, then $x$ breaches have the log-likelihood
#
# $$
# \ell(c) = x \log c + (n - x) \log(1 - c).
# $$
#
# The best fit is at $c = x/n$. Twice its lead over the promised $c = p$ is the likelihood ratio
# $LR_\text{cov}$, which is χ² with one degree of freedom if the VaR is right. Too few breaches fail
# as well as too many.
#
# ### Do they bunch?
#
# Ten breaches in 1,000 days is the right number. But if they all fall in one month, they can sink
# the firm. The *independence* test of {cite:t}`christoffersen1998` asks whether a breach is
# likelier on the day after a breach. If so, the model reacts too slowly. It takes three steps.
#
# 1. Sort the days into two groups: those that follow a breach, and the rest.
# 2. Let each group have its own chance of a breach, and add up their two best log-likelihoods.
# 3. Subtract the best log-likelihood with one chance for all, and double the result.
#
# That is $LR_\text{ind}$, again with one degree of freedom. Say that 3 of the ten days after a
# breach were breaches, against 7 of the other 990. The two rates are 30% and 0.7%, and
# $LR_\text{ind}$ is 16.5, far above the critical value of 3.84.
#
# The *joint* test asks both questions at once. Its statistic is $LR_\text{cov} + LR_\text{ind}$,
# with two degrees of freedom.


# %%
def loglik(hits, chance=None):
    """Of a run of coin tosses: at `chance`, or else at the chance that fits best."""
    x, n = hits.sum(), len(hits)
    chance = x / max(n, 1) if chance is None else chance
    return special.xlogy(x, chance) + special.xlogy(n - x, 1 - chance)  # 0 log 0 is 0


limits = by_density.dropna()
loss = -returns[limits.index]
breached = (loss > limits["VaR"]).to_numpy()
before, after = breached[:-1], breached[1:]

coverage = 2 * (loglik(breached) - loglik(breached, level))
independence = 2 * (loglik(after[before]) + loglik(after[~before]) - loglik(after))
pvalues = stats.chi2.sf([coverage, independence, coverage + independence], [1, 1, 2])

tested = vk.backtest(returns, by_density)
assert np.allclose(pvalues, tested[["coverage", "independence", "joint"]], atol=1e-4)
print(f"{breached.sum()} breaches in {len(breached):,} days")
print("p-values: coverage {:.2g}, independence {:.2g}, joint {:.2g}".format(*pvalues))

# %% [markdown]
# The independence test looks back only one day, so it can miss a bad year. A picture shows more.
# Count the breaches as time goes by, and subtract the number promised so far.

# %%
figure, axis = plt.subplots()
for tail, sign, style in [("lower", -1, "-"), ("upper", 1, "--")]:
    limit = study.risk(model, level, tail)["VaR"].dropna()
    surplus = ((sign * returns[limit.index] > limit) - level).cumsum()
    axis.plot(surplus, style, label="Falls" if tail == "lower" else "Rises")
axis.axhline(0, color="grey", linewidth=0.8)
axis.set(xlabel="Day", ylabel="Breaches beyond those promised")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"The running surplus of breaches of the 1% VaR, for {model} on {plain(main)}.",
    alt="Two saw-toothed lines over time, one for falls and one for rises, that start at zero.",
)
ends = {"falls": breached.sum() - level * len(breached), "rises": surplus.iloc[-1]}
endings = [
    f"about as many as promised for {side}"
    if abs(extra) < 1.5
    else f"{abs(extra):.0f} too {'many' if extra > 0 else 'few'} for {side}"
    for side, extra in ends.items()
]
if max(map(abs, ends.values())) < 1.5:
    endings = ["about as many as promised in both tails"]
usual = np.sqrt(len(breached) * level * (1 - level))
page.say(
    f"""A line jumps by one at each breach, and sinks slowly in between. For a correct VaR it
    wanders without a trend, and has a 95% chance of ending within about {2 * usual:.0f} of zero.
    A steep
    climb is a spell in which the model was caught out. In all, the breaches of {model} are
    {listed(endings)}.""",
    """A symmetric density gives the two tails the same weight. If it is breached too often in one
    and too seldom in the other, the errors are skewed, and the skewed *t* or the filtered forecasts
    should do better."""
    + " That is the pattern here."
    * bool(ends["falls"] * ends["rises"] < 0 and abs(ends["falls"] - ends["rises"]) > 2.8 * usual),
)

# %% [markdown]
# ### How far do they overshoot?
#
# The *ES test*, after {cite:t}`mcneil2000`, looks at the days of a breach alone. The ES claims to
# be the mean loss on just those days. So divide each such loss by its own day's ES, and subtract 1.
# If the ES is right, these excesses average zero.
#
# A *t*-test of that mean would be unreliable, because the excesses are few and skewed: many lie a
# little below zero, and one or two far above. So we use the [bootstrap](../basics/bootstrap.ipynb).
# Shift the excesses to a mean of zero, which makes the null true. Resample them many times, and
# compute the *t*-ratio each time. The p-value is the share of those that exceed ours. The test is
# one-sided: it rejects only when the ES is too low. `vk.backtest` runs it, and the last exercise
# builds it by hand.
#
# ### The whole field
#
# Now we put every model through all four tests. Historical and the combinations stay out, since
# they give a variance and no density. Read each row from left to right: the count, the three
# p-values for the VaR, and then the size of the overshoot with its p-value. Here a *high* p-value
# is the good news.

# %% tags=["remove-input"]
at_hand = {(main, 0.01, "lower"): {model: by_density, f"{model} filtered": by_history}}
forecasts = {
    (series, *case): risk.completed(at_hand.get((series, *case), {}), r.study, *case)
    for series, r in races.items()
    for case in [(0.01, "lower"), (0.01, "upper"), (0.05, "lower")]
}
at_one_percent = {}
for (series, rate, end_hit), own in forecasts.items():
    found = risk.backtests(races[series].returns, own)
    side = "Falls" if end_hit == "lower" else "Rises"
    page.table(
        risk.backtest_table(found),
        f"""{side} of {plain(series)} at {rate:.0%}, where {rate * found["days"].iloc[0]:.0f}
        breaches are expected.""",
        note=risk.BACKTEST_NOTE,
        fold=series != main or rate > 0.01,
    )
    if rate == 0.01:
        at_one_percent[series, end_hit] = found
        page.say(f"For {side.lower()} of {plain(series)}, {risk.backtests_in_words(found)}")
    elif series == main:
        page.say(
            """The folded table repeats the tests for falls at 5%. That is a different part of the
            density, so a forecast that is right at one level can be wrong at the other."""
        )
page.say(risk.advice_in_words(at_one_percent))

# %% [markdown]
# A pass on a short sample is weak evidence. At 1%, four years hold only about ten breaches, and the
# third exercise shows how little can be learnt from so few. Nor does any of this cover a price at
# or below zero, which has no log return: WTI's fall to minus 37 dollars on 20 April 2020 is beyond
# every model here.
#
# ## Which forecast of risk is best?
#
# A backtest passes or fails a forecast, and cannot rank those that pass. It can even be gamed.
# Report an absurdly high VaR on 99% of days and an absurdly low one on the rest, chosen at random,
# and you have perfect coverage and independence. To rank, we need a loss function that is lowest,
# on average, for the true answer, as [QLIKE](../basics/rolling_by_hand.ipynb) is for the variance.
# Keep the two senses of "loss" apart: $L$ is the money lost, and a loss function is the score of a
# forecast.
#
# ### The tick loss
#
# Write $v$ for the forecast of the VaR, and think of it as cover that you have bought against the
# loss $L$. The *tick loss* charges $p$ for each unit of cover that was not needed, and $1 - p$ for
# each unit that was missing:
#
# $$
# \text{tick} = \big(\mathbb 1\{L > v\} - p\big)\,(L - v).
# $$
#
# Here $\mathbb 1\{L > v\}$ is 1 on the day of a breach, and otherwise 0. At $p = 0.01$ and $v = 5$,
# a loss of 1 scores 0.04, and a loss of 9 scores 3.96. Both miss by 4, but too little cover costs
# 99 times as much as too much.
#
# Why does that reward the truth? Let $c$ be the chance of a breach at your present $v$, and raise
# $v$ by a small unit. That costs $p$ on the days without a breach, and saves $1 - p$ on the days
# with one. The mean score changes by
#
# $$
# (1 - c)\, p - c\,(1 - p) = p - c .
# $$
#
# So raising $v$ pays as long as $c$ is above $p$, and no longer. The best $v$ is the true VaR.
#
# ### FZ0
#
# No loss function does the same for the ES alone, because the ES is a mean over days that the VaR
# selects. {cite:t}`fissler2016` showed that one exists for the pair. We can build it from two
# things that we have. First, make a proxy for the ES out of one day's loss:
#
# $$
# B = v + \frac{\mathbb 1\{L > v\}\,(L - v)}{p} .
# $$
#
# At the true VaR, a breach has the chance $p$, and overshoots on average by the ES less the VaR. So
# the mean of $B$ is the VaR plus that overshoot, which is the true ES. It is a very noisy proxy,
# but so is a squared return for the variance. Now divide the tick loss by $p$ and add $L$, and you
# have $B$ again. The true VaR has the lowest mean tick loss, so any other $v$ makes the mean of $B$
# larger.
#
# Second, score the forecast $s$ of the ES against that proxy with QLIKE. Less a constant, this is
# the *FZ0 loss* of {cite:t}`patton2019`:
#
# $$
# \text{FZ0} = \frac{B}{s} + \log s - 1 .
# $$
#
# Whatever $s$ is, the true VaR does best, since it makes the mean of $B$ lowest. And QLIKE is
# lowest when $s$ equals that mean, which is the true ES.

# %%
v, s = limits["VaR"], limits["ES"]
tick = (breached - level) * (loss - v)
fz0 = (v + breached * (loss - v) / level) / s + np.log(s) - 1
assert np.allclose(tick, vk.risk_losses(returns, limits, "tick"))
assert np.allclose(fz0, vk.risk_losses(returns, limits, "FZ0"))

scores = vk.risk_losses(returns, {"density": by_density, "history": by_history}, "FZ0")
print("mean FZ0:", scores.mean().round(3).to_dict())
print(f"p-value of the difference: {vk.diebold_mariano(scores, 'density').pvalue.item():.2g}")

# %% [markdown]
# These are daily losses like any others, so the Diebold–Mariano test applies to a pair, as here,
# and a [Model Confidence Set](../herrera/confidence_set.ipynb) to the whole field. In the table, a
# zero marks the best forecast of a column, and the others show how far they are behind it.

# %% tags=["remove-input"]
for series, r in races.items():
    sides = {"Falls": forecasts[series, 0.01, "lower"], "Rises": forecasts[series, 0.01, "upper"]}
    found = risk.scores(r.returns, sides, r.reps, random_seed)
    page.table(
        risk.score_table(found),
        f"{plain(series)} at 1%: the loss above that of the best forecast, times 1,000.",
        note="Shaded: in the 75% Model Confidence Set.",
        fold=series != main,
    )
    page.say(f"On {plain(series)}, {risk.scores_in_words(found)}")

# %% [markdown]
# ## Ten days
#
# The return over ten days is a sum of ten returns, and a large one early on raises the variance of
# the rest. The sum has no known density, so we simulate it. Draw a residual from the window,
# multiply it by tomorrow's volatility, and add the mean to get a return. Feed that return to the
# model to get the next volatility, and draw again. Ten such steps make a path. The VaR is the
# quantile of the summed losses of thousands of paths.
#
# The common shortcut multiplies the one-day VaR by $\sqrt{10}$. That would be right for independent
# Normal returns with a mean of zero, whose variances add. It ignores that volatility drifts back to
# its usual level, and that a sum has another shape than one day.
#
# Ten-day periods that overlap are breached together, so `vk.backtest` uses every tenth row. That
# leaves few, and we move to the 5% level to have breaches to count.

# %%
simulated = study.risk(model, level=0.05, horizon=10, paths=2000)
shortcut = np.sqrt(10) * study.risk(model, level=0.05)

# %% tags=["remove-input"]
ten_days = {
    "Falls": {"Simulated": simulated, "Shortcut": shortcut},
    "Rises": {
        "Simulated": study.risk(model, 0.05, "upper", 10, paths=2000),
        "Shortcut": np.sqrt(10) * study.risk(model, 0.05, "upper"),
    },
}
panels, readings = {}, []
for side, own in ten_days.items():
    found = risk.backtests(returns, own, horizon=10)
    ranked = risk.scores(returns, {"Score": own}, race.reps, random_seed, horizon=10)
    panels[side] = risk.backtest_table(found).beside(risk.score_table(ranked))
    multiple = np.nanmedian(np.divide(*(one["VaR"].to_numpy() for one in own.values())))
    kept, rejected = ranked.kept["Score", "FZ0"], found.index[found["joint"] < 0.05].str.lower()
    readings.append(
        f"""For {side.lower()}, the simulated VaR is {multiple:.2f} times the shortcut's on a
        typical day. The joint test """
        + ["passes both", f"rejects only the {listed(rejected)} VaR", "rejects both"][len(rejected)]
        + ", and the FZ0 loss "
        + ("cannot tell them apart." if kept.all() else f"favours the {kept.idxmax().lower()} VaR.")
    )
periods = found["days"].iloc[0]
page.table(
    risk.by_columns(panels, list(own)),
    f"""{model} on {plain(main)} over ten days at 5%: {periods:.0f} periods, so the expected
    number of breaches is {0.05 * periods:.0f}.""",
    note=f"""{risk.BACKTEST_NOTE} The two scores are losses above the better one's, times 1,000, and
    shaded if in the 75% Model Confidence Set.""",
)
page.say(" ".join(readings))

# %% [markdown]
# Do not be surprised if the shortcut holds its own. If volatility returns to a usual level, the
# shortcut is too low after a calm spell and too high after a storm. Over many years those errors
# partly cancel in a count of breaches. The simulation has weaknesses too: it takes the model's
# dynamics and its estimated mean at their word for ten days. The two also differ in their tails,
# which the shortcut takes from the density and the simulation from the residuals.
#
# ## From the latent models
#
# In [Vo's models](../vo/mssv.ipynb) tomorrow's variance is not known even on the evening before.
# Given that variance the return is Normal, so without it the return is a mixture of Normals: one
# for each value that the hidden state and the parameters could have, weighted by its probability.
# That mixture has fat tails without any *t* density. Is that enough? These models ran only in the
# [shorter race](race.ipynb), so its days are used here.

# %% tags=["remove-input"]
for series, r in closing.items():
    latent = [m for m in r.study.models if m not in vk.MODELS]
    rivals = [m for m in ["GARCH-N", "GARCH-t", "GJR-skewt"] if m in r.study.models]
    if not latent:
        page.say("This build races no latent model.")
        break
    own = {m: r.study.risk(m, 0.01) for m in latent + rivals}
    rises = {m: r.study.risk(m, 0.01, "upper") for m in own}
    found = risk.backtests(r.returns, own)
    ranked = risk.scores(r.returns, {"Falls": own, "Rises": rises}, r.reps, random_seed)
    page.table(
        risk.backtest_table(found),
        f"""Falls of {plain(series)} at 1%, {span_of(r.dates)}, where
        {0.01 * len(r.dates):.0f} breaches are expected.""",
        note=f"{risk.BACKTEST_NOTE} The latent models are sampled every {r.refit} days.",
        fold=series != main,
    )
    page.table(
        risk.score_table(ranked),
        f"{plain(series)} on the same days: the loss above that of the best, times 1,000.",
        note="Shaded: in the 75% Model Confidence Set.",
        fold=True,
    )
    failed = [m for m in latent if found.at[m, "joint"] < 0.05]
    by_loss, kept = ranked.loss["Falls", "FZ0"], ranked.kept["Falls", "FZ0"]
    leader = by_loss[latent].idxmin()
    ahead = by_loss.index[by_loss < by_loss[leader]]
    page.say(
        f"For falls of {plain(series)}, the joint test "
        + (f"rejects the VaR of {listed(failed)}" if failed else f"passes {listed(latent)}")
        + f". By the FZ0 loss, {leader} "
        + ("is the best of the latent models, and " if len(latent) > 1 else "")
        + (f"comes behind {listed(ahead)}. " if len(ahead) else "leads the field. ")
        + (
            "The confidence set keeps them all, so these days cannot settle the order."
            if kept.all()
            else f"The confidence set rules out {listed(kept.index[~kept])}."
        )
    )

# %% [markdown]
# ## What to remember
#
# - A VaR needs a volatility and a shape. Filtered historical simulation takes the first from a
#   model, and the second from that model's past residuals.
# - If a VaR is right, its breaches are coin tosses. Test their number, their bunching and their
#   size, and do so in both tails.
# - Breaches are rare, so a backtest on a few years passes almost anything.
# - To rank forecasts, use the tick loss for the VaR, and FZ0 for the VaR and ES together.
# - For several days, simulate paths. Scaling by the square root of time is only an approximation.
#
# ## Further reading
#
# - {cite:t}`mcneil2015` is the standard text on measures of risk, and on backtesting them.
# - {cite:t}`christoffersen1998` explains why the right number of breaches is not enough.
# - {cite:t}`gneiting2011` shows which quantities have a loss function that rewards the truth, and
#   that the ES is not among them.
# - {cite:t}`patton2019` use FZ0 to estimate models of risk, as well as to compare them.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: after-risk-1
#
# Show that a standard Normal has $m_p = -\varphi(z_p)/p$, where $\varphi$ is its density. Check
# volkit's ES for `"RiskMetrics-N"`, whose mean return is zero.
#
# ```

# %% [markdown]
# ```{solution-start} after-risk-1
# :class: dropdown
# ```
#
# Since $\varphi'(z) = -z\,\varphi(z)$, the integral of $z\,\varphi(z)$ up to $z_p$ is
# $-\varphi(z_p)$. Divide by the probability $p$. RiskMetrics has a mean of zero, so its ES over its
# VaR must be $m_p / z_p$ on every day.

# %%
last = study.risk("RiskMetrics-N", 0.01).iloc[-1]
quantile = stats.norm.ppf(0.01)
print(f"volkit  {last['ES'] / last['VaR']:.4f}")
print(f"formula {-stats.norm.pdf(quantile) / 0.01 / quantile:.4f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: after-risk-2
#
# Plain *historical simulation* takes minus the 1% quantile of the last 250 returns as the VaR.
# Backtest it.
#
# ```

# %% [markdown]
# ```{solution-start} after-risk-2
# :class: dropdown
# ```
#
# It needs no model, but it is slow to react: a new crisis breaches it again and again before the
# quantile moves. Expect too many breaches for a second reason too. pandas puts this quantile
# halfway between the third and the fourth lowest return, and even independent days would fall below
# that 3.5 times in 251, or 1.4% of the time. The `shift` keeps each day's own return out of its
# VaR.

# %%
simple = -returns.rolling(250).quantile(0.01).shift()[study.dates]
record = vk.backtest(returns, {"VaR": simple}, 0.01)
print(f"{record['breaches']:.0f} breaches in {record['days']:,.0f} days, or {record['rate']:.1%}")
print(f"p-values: coverage {record['coverage']:.2g}, independence {record['independence']:.2g}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: after-risk-3
#
# A model claims 1% and is truly breached on 1.5% of days. How often does the coverage test catch
# it in 250 days? In 2,500?
#
# ```

# %% [markdown]
# ```{solution-start} after-risk-3
# :class: dropdown
# ```
#
# The number of breaches is binomial, so the power is a sum over the counts that reject. A model
# with half as many breaches again as it promises will usually pass on one year of data, and often
# on ten.

# %%
for n in [250, 2500]:
    x = np.arange(n + 1)
    ratio = 2 * (stats.binom.logpmf(x, n, x / n) - stats.binom.logpmf(x, n, 0.01))
    rejects = ratio > stats.chi2.isf(0.05, 1)
    print(f"{n:5} days: {stats.binom.pmf(x, n, 0.015)[rejects].sum():.0%}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: after-risk-4
#
# Build the ES test by hand for `by_density`, with 2,000 resamples, and compare its p-value with
# volkit's.
#
# ```

# %% [markdown]
# ```{solution-start} after-risk-4
# :class: dropdown
# ```
#
# The resamples must come from the centred excesses, or the null would be false in them. The two
# p-values differ by simulation error.


# %%
def t_ratio(values):
    return np.sqrt(values.shape[-1]) * values.mean(axis=-1) / values.std(axis=-1)


excess = (loss / limits["ES"] - 1)[breached].to_numpy()
if len(excess) < 10:
    print("There are too few breaches to test.")
else:
    rng = np.random.default_rng(random_seed)
    null = t_ratio(rng.choice(excess - excess.mean(), (2000, len(excess))))
    print(f"by hand {(1 + (null >= t_ratio(excess)).sum()) / 2001:.2g}")
    print(f"volkit  {tested['shortfall_test']:.2g}")

# %% [markdown]
# ```{solution-end}
# ```
