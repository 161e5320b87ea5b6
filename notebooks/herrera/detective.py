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
# # Why the numbers differ
#
# An oil company wants to know how wild the next quarter will be. It reads {cite:t}`herrera2015`,
# who find that MS-GARCH-$t$ is the best of twelve models at that horizon, and asks an analyst to
# build it. The analyst has the same prices and the same formulas, and gets another winner. Who has
# made a mistake? And how could anyone tell, with nothing to go on but the printed tables?
#
# This chapter follows that inquiry from the first clue to the last. Its method matters more than
# its result, because sooner or later you will be that analyst. All that we find is an *inference*:
# we have not seen the authors' programs, and a rule that gives their numbers need not be the rule
# that they used. The book's main results stay those of the method as the paper describes it.
#
# **Goals.** You can trace a failed replication to its cause, put a guess to a test that it could
# fail, and tell an explanation from a lucky fit.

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
from scipy.optimize import brentq

import volkit as vk

# %% tags=["hide-input"]
import pandas as pd

from volkit.errors import collected
from volkit.papers.herrera import cells, claims, figures, tables
from volkit.papers.herrera.conventions import inferred
from volkit.papers.herrera.design import Race
from volkit.papers.herrera.printed import printed_column, printed_params
from volkit.report import Page, Table, estimates, listed, number, share, verdicts
from volkit.report.scorecard import printed_values

page = Page(globals())

# %% tags=["remove-input"]
page.require(
    Race(page.settings).paper,
    "It examines the papers' printed figures on their own samples of WTI, and this build uses "
    "another sample or design.",
)
race, thesis = (claims.paper_race(page.settings, p) for p in ("herrera2015", "pastor2016"))
page.require(race.paper and thesis.paper, "The data folder's WTI prices are not the papers'.")
tables.data_box(
    page, race, True, "The dissertation's sample, from 1986, comes from the same series."
)
inference = inferred(race)

# %% [markdown]
# ## Begin with the smallest disagreement
#
# A ranking of forecasts stands at the end of a long chain: prices, returns, a likelihood, a search
# for its maximum, a rolling window, a forecast formula, a proxy and a loss. A difference at the end
# could come from any link. So go back to the earliest figure that differs, and cut away all that
# you can.
#
# The papers' means and standard deviations of returns agree with ours, so the prices are probably
# the same. The first trouble is in the estimates. Two programs can give different estimates because
# they maximize different functions, or because one of them stops short of the top. To rule out the
# second, do not search at all. Put the *printed* estimates into *our* likelihood. If the function
# is the same, out comes the printed log-likelihood.
#
# We begin with [the dissertation](dissertation.ipynb) {cite:p}`pastor2016`, since it prints
# log-likelihoods to three decimals, and with its two simplest models. The code starts from nothing
# but WTI's daily returns in percent, `wti`, and the figures that we copy from its table.
# `vk.evaluate` runs a model at given parameters, with no search. We print our log-likelihood less
# the printed one.

# %%
wti = vk.log_returns(vk.datasets.wti())
garch = dict(mu=0.0325, omega=0.0895, alpha=0.0938, beta=0.8952)
egarch = dict(mu=0.0323, omega=0.0311, alpha=0.1976, beta=0.9869, gamma=-0.0036)
garch_loglik, egarch_loglik = -14617.958, -14607.225

stated = wti[:"2011-12-30"]
print(len(stated), "returns")
print(f"GARCH-N:  {vk.evaluate(stated, 'GARCH-N', garch).loglik - garch_loglik:+.3f}")
print(f"EGARCH-N: {vk.evaluate(stated, 'EGARCH-N', egarch).loglik - egarch_loglik:+.3f}")

# %% [markdown]
# **The clue.** Both of ours are too high, so the functions differ. The size of the gap says
# something too. A log-likelihood is a sum with one term for each day, and 6,560 days add up to
# about $-14{,}600$. So a day's term is typically about $-2$, or $-4$ on a day with a large move. A
# wrong formula would add a little error on each of thousands of days, and the two models would not
# miss by similar amounts. This looks like one day that they have and we lack.
#
# **The hypothesis.** The dissertation counts 6,560 observations. Its dates hold 6,560 prices, and
# so one return fewer. Suppose that the count, and not the last date, is what the program used.

# %%
counted = wti.iloc[:6560]
print("the last return is that of", counted.index[-1].date())
print(f"GARCH-N:  {vk.evaluate(counted, 'GARCH-N', garch).loglik - garch_loglik:+.3f}")
print(f"EGARCH-N: {vk.evaluate(counted, 'EGARCH-N', egarch).loglik - egarch_loglik:+.3f}")

# %% [markdown]
# **The test.** EGARCH now agrees as nearly as estimates rounded to four decimals allow. There is a
# second witness: the dissertation counts 251 forecasts for 2012, a year of 252 trading days, and
# one more day in the estimates leaves just that many. So the book takes this as the dissertation's
# sample. But GARCH is still off. Something else differs, and it does not touch EGARCH.
#
# ## The day before the first day
#
# GARCH computes each day's variance from the day before,
#
# $$
# h_t = \omega + \alpha\, \varepsilon_{t-1}^2 + \beta\, h_{t-1},
# $$
#
# where $\varepsilon$ is the return less its mean. (The papers write $\alpha_0$, $\alpha_1$ and
# $\gamma_1$ for $\omega$, $\alpha$ and $\beta$.) The first day has no day before, so a program must
# be told $h_1$. Few papers say what they chose. volkit takes the sample variance.
#
# We could guess at their choice, but it is better to let the printed figure tell us. Which $h_1$
# would close the gap? Write the gap as a function of $h_1$, and let SciPy's `brentq` find where it
# is zero.


# %%
def gap(first_variance):
    run = vk.evaluate(counted, "GARCH-N", garch, initial_variance=first_variance)
    return run.loglik - garch_loglik


needed = brentq(gap, 20, 1000)
persistence = garch["alpha"] + garch["beta"]
print(f"needed:                {needed:6.1f}")
print(f"sample variance:       {counted.var():6.1f}")
print(f"omega / (1 - a - b):   {garch['omega'] / (1 - persistence):6.1f}")
print(f"    1 / (1 - a - b):   {1 / (1 - persistence):6.1f}")

# %% [markdown]
# The usual second choice is the model's long-run variance, $\omega / (1 - \alpha - \beta)$. The
# value that we need is far above both, and it is that formula *without its* $\omega$.
#
# One equation can always be solved for one unknown, so this proves little yet. A guess earns belief
# by predicting figures that it was not fitted to. If the rule is right, then estimating under it,
# from our own starting values, must give every printed parameter, to within rounding, and for other
# densities too. In volkit the rule is `initial_variance="no-omega"`.

# %%
usual = vk.fit(counted, "GARCH-t")
guessed = vk.fit(counted, "GARCH-t", initial_variance="no-omega")

# %% tags=["remove-input"]
theirs = printed_column(thesis, "GARCH-t")
trial = pd.DataFrame(
    {
        "Printed": {name: theirs[name] for name in [*usual.params.index, "loglik"]},
        "From the sample variance": dict(usual.params, loglik=usual.loglik),
        "From 1/(1 − α − β), an inference": dict(guessed.params, loglik=guessed.loglik),
    }
)
page.table(Table.of(trial.rename(tables.symbol), 4), "GARCH-t on the dissertation's sample.")
apart = (trial.iloc[:, 2] - trial["Printed"]).abs()
page.say(
    f"""No estimate is further than {apart.drop("loglik").max():.4f} from the printed one, and the
    log-likelihood is within {apart["loglik"]:.4f}. Nothing about GARCH-t went into the guess."""
)

# %% [markdown]
# Compare the last column with the first. One guess has predicted six figures, and luck does not do
# that. We call such a rule an *inferred convention*: the authors do not state it, and we deduce it
# because it gives many of their printed figures.
#
# ## The same rule in the paper of 2015
#
# Now carry the rule to the paper, on the dates that it states, 2003-07-01 to 2012-12-31. In GJR the
# denominator that fits is $1 - \alpha/2 - \gamma/2 - \beta$, the best of three that we tried. It is
# not one less GJR's persistence, which would have the whole of $\alpha$. Here $\gamma$ is the extra
# weight on a fall, the papers' $\xi$. EGARCH keeps the sample variance. We leave EGARCH-$t$ aside
# for a moment: its printed estimates miss by hundreds, which is a puzzle of its own.

# %% tags=["remove-input"]
eight = [model for model in race.single_regime if model != "EGARCH-t"]
printed = {m: (printed_params(race, m), printed_column(race, m)["loglik"]) for m in eight}


def gaps(returns, rule):
    runs = {m: vk.evaluate(returns, m, printed[m][0], initial_variance=rule) for m in eight}
    return pd.Series({m: run.loglik - printed[m][1] for m, run in runs.items()})


by_rule = pd.DataFrame(
    {
        "From the sample variance": gaps(race.estimation, "sample"),
        "Without ω": gaps(race.estimation, "no-omega"),
    }
)
page.table(
    Table.of(by_rule, 2), "Our log-likelihood at the printed estimates, less the printed one."
)
remaining = by_rule["Without ω"]
page.say(
    f"""The gaps ranged from {by_rule.iloc[:, 0].min():.1f} to {by_rule.iloc[:, 0].max():.1f}. Under
    the rule they all lie between {remaining.min():.2f} and {remaining.max():.2f}."""
)

# %% [markdown]
# The rule has not closed the gaps, but it has made them equal, and that is the next clue. A gap
# that is the same for every model cannot belong to any one of them. It points to the data, and it
# is too small for more than a day or two to be at fault. So move each end of the sample a few days
# either way, and for each sample measure the typical gap over the eight models: the root of its
# mean square.

# %% tags=["remove-input"]
firsts, lasts = wti["2003-06-27":"2003-07-07"].index, wti["2012-12-27":"2013-01-07"].index
sizes = pd.DataFrame(
    [[np.sqrt((gaps(wti[a:b], "no-omega") ** 2).mean()) for b in lasts] for a in firsts],
    firsts.strftime("%Y-%m-%d"),
    lasts.strftime("%d %b\n%Y"),
)
page.figure(
    figures.misses(sizes),
    "The typical gap to the printed log-likelihoods, for samples near the stated one.",
    alt="A grid of first and last days. The gap is near zero in one cell only.",
)
ordered = sizes.set_axis(lasts.strftime("%Y-%m-%d"), axis=1).stack().sort_values()
page.say(
    f"""Each cell is one sample, and one stands out. From {" to ".join(ordered.index[0])} the
    typical gap is {ordered.iloc[0]:.3f}, which is the rounding of the printed figures, while the
    next best has {ordered.iloc[1]:.2f}.
    The best sample opens with the first return that a file of prices from
    2003-07-01 can give, and it closes two trading days after the stated date. One thing speaks
    against it: it holds {len(inference.estimation):,} returns, where the paper counts
    {race.window:,}. So here, unlike in the dissertation, we keep the stated dates for the book's
    main results."""
)

# %% [markdown]
# We chose two numbers here by looking at the answer, so we owe another test. The search used eight
# log-likelihoods. It did not use the three MS-GARCH models, nor any standard error. Estimate all
# twelve models under both rules, and compare everything.
#
# [Standard errors](../basics/standard_errors.ipynb) bring one more choice. They can come from the
# curvature of the log-likelihood (the Hessian, volkit's default), or from how much each day's slope
# varies (the outer product of the scores, `fit.covariance("opg")`). If the model is exactly right
# the two agree in large samples, and otherwise they do not. The printed ones match the second kind.

# %% tags=["remove-input"]
single, switching = cells.single_regime(race), cells.switching(race)
for rows, caption in ((single, "Table 2"), (switching, "Table 3")):
    page.table(
        verdicts.beside(verdicts.under_convention(rows), tables.symbol, estimates.by_family),
        f"The paper's {caption} under the inferred start, sample and standard errors.",
        note=f"""{verdicts.LEGEND} The results of the stated method are in the chapters on GARCH
        and MS-GARCH.""",
        fold=True,
    )
both = pd.concat([single, switching])
exact = {name: int((both[name] == "reproduced").sum()) for name in ("verdict", "then")}
odd = single[single["note"].str.startswith("Probably a misprint")]
with collected():  # the chapter on MS-GARCH discusses the warnings of these fits
    best = {
        m: vk.fit(inference.estimation, m, initial_variance="no-omega", unconstrained=True)
        for m in race.switching
    }
lower = [m for m, fit in best.items() if fit.loglik > inference.fit(m).loglik + 0.1]
page.say(
    f"""The stated method reproduces {exact["verdict"]} of these {len(both)} figures, and the
    inferred one {exact["then"]}. For MS-GARCH we climbed from the printed estimates. A search from
    our own starting values ends at the same maximum for
    {listed([m for m in race.switching if m not in lower], "no model")}, and at a higher one for
    {listed(lower, "none")}.""",
    *(
        f"""Among the estimates, a miss now stands out. For {row.column},
        {tables.symbol(row.row)} is printed as {row.published}, and we get {number(row.value, 4)}
        with the printed log-likelihood. It is probably a misprint."""
        for row in odd.itertuples()
    ),
    f"""In the paper's Table 3, {(switching["then"] == "differs").sum()} standard errors still
    differ. Of those, {switching["note"].str.contains("slipped decimal").sum()} are a tenth of ours,
    as if a decimal point had slipped. We cannot account for those of σ.""",
)

# %% [markdown]
# That solves the puzzle of EGARCH-$t$ as well. A misprint is easy to allege and hard to prove, but
# it becomes credible when all the figures around it agree.
#
# ## Can one day change a forecast ten years later?
#
# It seems that it cannot. Each step of the recursion multiplies the old variance by $\beta$, so the
# weight of $h_1$ in $h_t$ is $\beta^{t-1}$. With $\beta = 0.9$, that is under 1% after two months
# and a few days.
#
# But this first variance depends on the *parameters*. At a persistence $\alpha + \beta$ of 0.96 it
# is 25, at 0.98 it is 50, and at 0.99 it is 100, while the variance of WTI's returns is about 6. A
# first variance far above the truth makes the first weeks' returns look improbably small, and costs
# likelihood. The search can cut that cost by lowering $\alpha + \beta$. So the rule acts as a
# penalty on persistence, in every window of the rolling study. The first variance is soon
# forgotten, and the estimates that it bent are not.

# %%
paper_sample = wti["2003-07-01":"2012-12-31"]
rules = ["sample", "no-omega"]
starts = {rule: vk.fit(paper_sample, "GARCH-t", initial_variance=rule) for rule in rules}

figure, (left, right) = plt.subplots(1, 2, figsize=(7, 3.2))
for (rule, fit), dashes in zip(starts.items(), ["-", "--"], strict=True):
    left.plot(range(1, 64), fit.variance.iloc[:63], dashes, label=rule)
    right.plot(fit.forecast(63), dashes)
right.axhline(wti["2013":"2014"].var(), color="grey", label="2013 and 2014")
left.set(title="The first days", xlabel="day of the sample", ylabel="variance, %²")
right.set(title="The forecast", xlabel="days ahead", ylabel="variance, %²", ylim=0)
left.legend()
right.legend(loc="lower right")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "GARCH-t under each start: its variance in mid-2003, and its forecast from the end of 2012.",
    alt="""Two variance paths that start far apart and merge within weeks. Nine years later their
    forecasts start together and part, and both lie above the variance that came.""",
)
effects = pd.DataFrame(
    {
        start: {
            "Persistence": found.persistence,
            "Half-life, days": np.log(0.5) / np.log(found.persistence),
            "Variance, next day": found.forecast(63).iloc[0],
            "Variance, day 63": found.forecast(63).iloc[-1],
        }
        for start, found in starts.items()
    }
).T
page.table(
    Table.of(effects, dict(zip(effects, (3, 0, 2, 2), strict=True)), "Start"),
    "GARCH-t and its forecasts from the end of 2012, in squared percent.",
)
page.say(
    f"""In the first panel the high start wears off within weeks. In the second, over nine years
    later, it still shows. It has cut the half-life of a shock from
    {effects["Half-life, days"].iloc[0]:.0f} days to {effects["Half-life, days"].iloc[1]:.0f}, and a
    forecast with a shorter memory climbs sooner toward the long-run variance. That is learned from
    a window whose variance is {paper_sample.var():.1f}, while the variance of 2013 and 2014 was
    {wti["2013":"2014"].var():.1f}. In so calm a time, a quick return to the average is a
    handicap."""
)

# %% [markdown]
# ## The forecasts that hardly move
#
# That leaves EGARCH, whose estimates match with the usual start. The paper ranks its three versions
# last by QLIKE at 63 days. The same estimates, put through the formula that the paper describes, do
# far better.
#
# **The clue** is in the paper's own tables, and in [what each loss rewards](loss_choice.ipynb).
# EGARCH has the worst QLIKE and MSE2, which punish a forecast that is too low on wild days, and the
# best mean absolute errors, which reward a forecast near the typical day. That is the mark of a
# low, flat forecast. So enter one in the race. The table also has a version "with square roots",
# which we explain beneath it.

# %% tags=["remove-input"]
longest, measures = race.horizons[-1], ["MSE1", "MSE2", "QLIKE", "R2LOG"]
described = race.study.forecasts[longest]["EGARCH-t"]
candidates = pd.DataFrame(
    {
        "EGARCH-t as described": described,
        "A constant of 1.1 a day": 0 * described + 1.1 * longest,
        "EGARCH-t with square roots": inference.whole.study.forecasts[longest]["EGARCH-t"],
    }
)
flat = race.rescored({longest: candidates}).loss_table(longest)
values = printed_values("herrera2015")
its = pd.Series({m: values["4b", "EGARCH-t", f"{m}, {longest} days"] for m in measures})
flat = pd.concat([its.to_frame("EGARCH-t, printed").T, flat.loc[list(candidates), measures]])
page.table(
    Table.of(flat, {"MSE1": 1, "MSE2": 0, "QLIKE": 2, "R2LOG": 2}),
    f"Mean losses at {longest} days. Ours are against {race.proxy.label}.",
    note="The last two rows are inferences. The constant is the best of six that we tried.",
)
off = (flat.iloc[1:] / its - 1).abs().max(axis=1)
page.say(
    f"""The model as described misses a printed loss by as much as {off.iloc[0]:.0%}. The constant
    is never more than {off.iloc[1]:.0%} away, and the version with square roots
    {off.iloc[2]:.0%}."""
    if race.proxy.realized is not None
    else """On these days squared returns average more than realized variance, so in this edition
    no row can match the printed one. The full edition makes that test. Here you can see how
    much a flat forecast loses to the model as described."""
)

# %% [markdown]
# What could flatten an EGARCH? Beyond the first day, its forecast $\hat h_k$ for $k$ days ahead
# follows
#
# $$
# \log \hat h_{k+1} = \omega + \beta \log \hat h_k ,
# $$
#
# with $\beta$ near 0.99. Now let each step be handed the standard deviation where the variance
# belongs. The log of a square root is half the log, so the recursion becomes
#
# $$
# \log \hat h_{k+1} = \omega + \tfrac12 \beta \log \hat h_k .
# $$
#
# The persistence is halved, and $\omega$ is close to zero. So a log variance of 2 falls to about 1,
# then 0.5, then 0.25. Within a week it is near zero, and the variance near 1, whatever the market
# is doing. We take the root of the first day's forecast too. This rule has no free constant. Over
# the four horizons together it fitted the printed losses a little better than any constant, though
# not at 63 days, and it is the one that we score.
#
# Believe it less than the first variance. There we matched dozens of figures to the last digit.
# Here we match within several percent, on another vendor's proxy, and many mechanisms give a
# forecast that is nearly flat. The paper's own description of its Figure 3, that the EGARCH-$t$
# forecasts follow realized volatility closely at short horizons, does not fit a flat forecast
# either. What the table of losses supports is the flatness, and not its cause.
#
# ## From their ranking to ours
#
# Now run the whole race under three conventions: the flat EGARCH, the first variance without
# $\omega$, and an MS-GARCH that follows the maximum at the printed estimates, even where another is
# higher. Then give them up one at a time. In the figure each line is a model, and its height is its
# rank. The first column is the paper's table, and the last is our result. If the conventions are
# right, the lines between the first two columns should be nearly level. Wherever lines cross after
# that, the convention just given up was holding the ranking in place.

# %% tags=["remove-input"]
stages = inference.stages(longest)
ranks = stages.rank(method="first").astype(int)
stand_in = (
    "**Provisional:** squared returns stand in for the paper's measure of volatility."
    if race.proxy.realized is None
    else "Another vendor's measure of volatility stands in for the paper's."
)
alt = "Twelve lines show how each model's rank changes from the printed table to our result."
page.figure(
    figures.ranking(stages),
    f"""The ranking by QLIKE at {longest} days. The second column uses all that we inferred, and
    each later one gives up a convention. The last lets MS-GARCH take the highest maximum in each
    window. {stand_in}""",
    alt=alt,
)
page.table(Table.of(stages, 3, lowest_is_best=True), "The mean QLIKE behind the figure.", fold=True)
own, (_, with_all, with_egarch, with_usual, final) = ranks.loc["MS-GARCH-t"], stages.idxmin()
cost = stages["EGARCH as described"] - stages["Usual first variance"]
afterwards = (
    "The usual first variance and the highest maxima leave it there."
    if own.iloc[2:].nunique() == 1
    else f"""With the usual first variance as well, it is in place {own.iloc[3]}, and at the highest
    maxima in place {own.iloc[4]}."""
)
plain_kinds = cost.index.str.match("GARCH|GJR")
paid = (
    f"{cost['MS-GARCH-t']:.3f} to that of MS-GARCH-t"
    if cost["MS-GARCH-t"] >= 0.0005
    else "nothing to that of MS-GARCH-t"
)
page.say(
    f"""Under all the conventions the winner is {with_all}, and
    {share(int(((ranks.iloc[:, 1] - ranks["Printed"]).abs() <= 2).sum()), len(ranks))} models are
    within two places of their printed rank. """
    + f"""But the paper's winner, MS-GARCH-t, is in place {own.iloc[1]}, so against this proxy the
    conventions do not {"quite " * int(own.iloc[1] == 2)}restore its win. """
    * bool(own.iloc[1] > 1)
    + f"""Forecast EGARCH as the paper describes it, and the lead goes to {with_egarch}, with
    MS-GARCH-t in place {own.iloc[2]}.
    {afterwards} The winner of our race is {final}.""",
    f"""The first variance does not weigh on all alike. It adds {cost[plain_kinds].mean():.3f} to
    the QLIKE of the average GARCH or GJR model, and {paid}.""",
)
page.lend(
    "figure",
    f"""How one paper's ranking of twelve models turns into ours. Each line is a model, ranked by
    how well it forecast the next three months in 2013 and 2014. The second column uses the
    conventions that we infer from the paper's tables, and each later one gives up one of them.
    EGARCH and GJR are kinds of GARCH in which a fall can count more than a rise, and MS-GARCH
    switches between two regimes. The endings name the shocks' distribution: normal (N), or
    fat-tailed (t and GED). {stand_in}""",
    figure=figures.ranking(stages),
    alt=alt,
)

# %% [markdown]
# The order in which we gave up the conventions is our choice, and another order would share out the
# change differently. The two ends would be the same.
#
# ## The account, and what failed
#
# With enough rules, any table can be matched. It is [data snooping](comparisons.ipynb) in another
# form: try enough variants, and one will fit by luck. So count what each rule cost, in constants
# chosen and variants tried, against the cells that it accounts for, and count the cells that it
# spoils. A good rule has few constants, explains many cells and spoils none. One that spoils nearly
# as many as it explains has only moved the errors about.

# %% tags=["remove-input"]
parts = cells.single_regime, cells.switching, cells.forecasts
scored = pd.concat([part(work) for work in (race, thesis) for part in parts])
verdicts.show_conventions(page, scored, "The conventions that we infer, over both works.")
still = scored[scored["verdict"] == "differs"]
kinds = {
    "estimates and standard errors": still["table"].isin(["2", "3"]),
    "ranks and tests between models": still["column"].str.contains("rank|DM|SPA"),
    "measures of direction": still["column"].str.match("SR|DA"),
}
kinds["mean losses"] = ~pd.concat(kinds, axis=1).any(axis=1)
page.say(
    f"""The first variance has more than one row because each cell is counted once: the later
    sample is needed only for the estimates of 2015. Together the conventions explain
    {(scored["verdict"] == "explained").sum()} cells. That leaves
    {listed(f"{which.sum()} {kind}" for kind, which in kinds.items() if which.any())} that we cannot
    account for.""",
    "The tables of losses need realized variance, so only the full edition counts their cells."
    * (race.proxy.realized is None),
)

# %% [markdown]
# Several trails ran out. Those about losses were followed with the realized variance of the full
# edition.
#
# - **Losses at one and five days.** The first variance brings the long horizons close to the
#   printed losses, and takes some short ones further away. Over a day, much of a loss is the noise
#   of the proxy itself, and ours comes from another vendor. Moving the forecasts or the proxy by a
#   day or two did not help.
# - **MS-GARCH's long forecasts.** Its estimates match in the first window, but not all of its
#   losses do, MS-GARCH-N's least of all. Three other ways to carry the regimes forward did no
#   better. Each of the later windows has several maxima, and no table shows which was taken.
# - **The dissertation's losses.** Its EGARCH forecasts are not flat. Its proxy adds each night's
#   squared return, and most long-horizon losses agree if ours is raised by a tenth. We chose that
#   factor by looking, so it is the weakest of the conventions.
# - **One rule does not fit all.** The dissertation's GJR-N and GJR-$t$ match best when started from
#   the sample variance, and its GJR-GED when started without $\omega$. We score all three under one
#   rule, since a rule for each model would explain nothing.
# - **Directional accuracy.** Some printed pairs, such as a success ratio of 0.49 with a statistic
#   of $-13.19$, cannot come from the paper's formula with any two series.
#
# The working paper was later published as {cite:t}`herrera2018`, with more models and revised
# conclusions. We have seen only that version's abstract, so nothing here is a finding about its
# tables.
#
# ## What to remember
#
# - Start at the earliest figure that differs, and evaluate before you estimate.
# - The size and the pattern of a gap are evidence. One that all models share lies in the data.
# - Test a guess on figures that did not suggest it, and report the guesses that failed.
# - A choice too small to mention in a paper can decide its headline. In your own work, state the
#   first variance, the exact dates and the kind of standard error, and publish the code.
#
# ## Further reading
#
# - {cite:t}`mccullough1999` give one GARCH problem to several packages, and get different answers.
#   The start of the recursion is among the causes.
# - {cite:t}`fiorentini1996` compare the kinds of standard error for GARCH, and give estimates
#   against which a program can be checked.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-detective-1
#
# A sound estimate of persistence should not depend on whether returns are in percent or in tenths
# of a percent. Fit GARCH-t to `paper_sample` and to ten times it, under each start. What happens,
# and why?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-detective-1
# :class: dropdown
# ```
#
# The sample variance changes units with the returns, so that estimate stays put. $\omega$ carries
# the units of a variance, and without it $1/(1 - \alpha - \beta)$ has none. Against variances a
# hundred times larger it is no longer too high, so the penalty on persistence all but goes.

# %%
for rule in starts:
    in_tenths = vk.fit(10 * paper_sample, "GARCH-t", initial_variance=rule)
    print(f"{rule:9} {starts[rule].persistence:.4f} {in_tenths.persistence:.4f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-detective-2
#
# The dissertation prints EGARCH-t as $\mu = 0.0542$, $\omega = 0.0177$, $\alpha = 0.1413$,
# $\beta = 0.9886$, $\gamma = -0.0129$ and $\nu = 5.9813$, with a log-likelihood of $-14373.253$.
# One figure is probably a misprint. Which, and how can you be fairly sure?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-detective-2
# :class: dropdown
# ```
#
# The printed estimates do not give the printed log-likelihood, so the table disagrees with itself.
# Our maximum does give it, and differs in one parameter only, by two digits that have changed
# places.

# %%
table = dict(mu=0.0542, omega=0.0177, alpha=0.1413, beta=0.9886, gamma=-0.0129, nu=5.9813)
ours = vk.fit(counted, "EGARCH-t")
print(f"at the printed estimates {vk.evaluate(counted, 'EGARCH-t', table).loglik:.3f}")
print(f"at our maximum           {ours.loglik:.3f}")
print(ours.params.round(4).to_dict())

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-detective-3
#
# Does the start alone change the forecasts of 2013 and 2014? Run GARCH-t's rolling study under each
# start, and compare the mean 63-day forecast with what came to pass. `vk.rolling_forecast` takes
# `initial_variance` just as `vk.fit` does.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-detective-3
# :class: dropdown
# ```
#
# The shorter memory pulls every long forecast toward the window's average, which includes 2008.

# %%
for rule in starts:
    study = vk.rolling_forecast(
        wti, "GARCH-t", 2388, 63, "2013-01-02", "2014-12-31", initial_variance=rule
    )
    print(f"{rule:9} {study.forecasts[63]['GARCH-t'].mean():.0f}")
print(f"outcome   {vk.summed_ahead(wti**2, 63)[study.dates].mean():.0f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-detective-4
#
# A reproduction should not have to trust volkit either. Write the GARCH-N log-likelihood yourself,
# start it without $\omega$, and run it on `counted` at the printed estimates in `garch`. Do you get
# the printed figure?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-detective-4
# :class: dropdown
# ```
#
# Each day adds the log of a normal density, and then updates the variance for the next.

# %%
variance, total = 1 / (1 - persistence), 0.0
for shock in counted.to_numpy() - garch["mu"]:
    total -= (np.log(2 * np.pi * variance) + shock**2 / variance) / 2
    variance = garch["omega"] + garch["alpha"] * shock**2 + garch["beta"] * variance
print(f"by hand {total:.3f}, printed {garch_loglik:.3f}")
assert np.isclose(total, garch_loglik + gap(1 / (1 - persistence)), rtol=0, atol=1e-4)

# %% [markdown]
# ```{solution-end}
# ```
