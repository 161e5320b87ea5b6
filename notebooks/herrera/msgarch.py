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
# # MS-GARCH estimates
#
# After a violent month, an airline must decide how much of next quarter's fuel to hedge. GARCH says
# that the turmoil will fade slowly, as every burst does. But perhaps the market is in a crisis that
# will end as abruptly as it began. A model that knows both kinds of change needs the [regimes of
# the last chapter](../basics/filter_by_hand.ipynb), with a GARCH inside each.
#
# Joining the two ideas is harder than it sounds. This chapter shows why, and how
# {cite:t}`klaassen2002` gets round the difficulty. It then asks what the regimes of the oil market
# are, following section 2 and the second half of section 4.2 of {cite:t}`herrera2015`.
#
# **Goals.** You can explain path dependence, carry out Klaassen's merging by hand, and forecast
# with it. You can estimate and read a Markov-switching GARCH, and recognize a local maximum and a
# degenerate regime.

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
import warnings

import matplotlib.pyplot as plt
import numpy as np

import volkit as vk

# %% tags=["hide-input"]
import itertools

import pandas as pd

from volkit.papers.herrera import cells, figures, tables
from volkit.papers.herrera.design import Race
from volkit.papers.herrera.printed import at_printed, from_printed, printed_column
from volkit.report import Page, Table, days, estimates, listed, number, verdicts
from volkit.report.figures import BLUE, RED, panels

page = Page(globals())
race = Race(page.settings)
returns = race.estimation
random_seed, one_shape, as_published = race.seed, race.shared_nu, race.unconstrained
model_name = "MS-GARCH-t" if "MS-GARCH-t" in race.switching else next(iter(race.switching), "")

# %% tags=["remove-input"]
page.require(race.switching, "The parameter models names no MS-GARCH model.")
tables.data_box(
    page,
    race,
    extra="""The filter is first tried on **simulated** data. The section on spikes always uses WTI,
    as the arch package ships it.""",
)

# %% [markdown]
# `returns` is a pandas Series of daily returns in percent, and `random_seed` a whole number that
# fixes all that is random. `model_name` names the model that we estimate first, which is
# `"MS-GARCH-t"` in the paper's design. `one_shape` says whether its two regimes must share the
# shape $\nu$ of their density. In the paper they need not. `as_published` is true if this build
# follows the paper in taking the highest maximum, whatever it looks like. The section on spikes
# explains the alternative.
#
# ## A GARCH in each regime
#
# *Markov-switching GARCH*, or MS-GARCH, gives each of two regimes its own $\mu$, $\omega$,
# $\alpha$, $\beta$ and $\nu$. As before, the regime $s_t$ is a hidden Markov chain, and $p_{ji}$ is
# the probability of moving from regime $j$ to regime $i$. If tomorrow is in regime $i$, the obvious
# equation for its variance is
#
# $$
# h_{t+1} = \omega_i + \alpha_i\, \varepsilon_t^2 + \beta_i\, h_t .
# $$
#
# The trouble is the last term. Today's variance $h_t$ depends on today's regime, which we do not
# know. It also depends on yesterday's variance, and so on yesterday's regime, and so on back to the
# first day.
#
# Try it with numbers. Let regime 1 have $\omega = 0.6$ and $\alpha = 0.1$, and regime 2 have
# $\omega = 3.2$ and $\alpha = 0.2$, with $\beta = 0.5$ in both. To keep the sums easy, let every
# squared shock be 4. The two equations become:
#
# | Regime | The day's variance |
# |---|---|
# | 1, calm | 1 + half of the day before's |
# | 2, turbulent | 4 + half of the day before's |
#
# Start from a variance of 4. On day 1 it is either 3 or 6. Each of those can be followed by either
# regime, so day 2 has four possible variances, and day 3 has eight.

# %% tags=["remove-input"]
tree, (branches,) = panels(height=3.6)
nodes = [4.0]
branches.plot(0, 4, "o", color="0.4")
branches.annotate("4", (0, 4), (0, 6), textcoords="offset points", ha="center")
for step in (1, 2, 3):
    for constant, colour, dashes, label in ((1, BLUE, "-", "calm"), (4, RED, "--", "turbulent")):
        for node in nodes:
            child = constant + node / 2
            legend = {"label": f"a {label} day"} if step == 1 else {}
            branches.plot(
                [step - 1, step],
                [node, child],
                dashes,
                marker="o",
                markevery=[1],
                color=colour,
                **legend,
            )
            offset = (19, -3) if step == 3 else (0, 7 if constant == 4 else -14)
            branches.annotate(
                f"{child:g}", (step, child), offset, textcoords="offset points", ha="center"
            )
    nodes = [constant + node / 2 for constant in (1, 4) for node in nodes]
branches.set(xlabel="day", ylabel="variance, %²", xticks=range(4), xlim=(-0.2, 3.5), ylim=(1.6, 8))
branches.legend(loc="upper left")
page.figure(
    tree,
    "Every history of regimes leads to a variance of its own. The numbers are made up.",
    alt="""A tree that starts at a variance of 4, and branches to 3 and 6, then to 2.5, 4, 5.5 and
    7, and then to eight values from 2.25 to 7.5.""",
)

# %% [markdown]
# Look at day 2. To know that it is calm is not to know its variance, which is 2.5 after a calm day
# and 4 after a turbulent one. The variance depends on the whole route through the tree. This is
# *path dependence*.
#
# The Hamilton filter needed one density for each regime. Here it would need one for each route, and
# $T$ days have $2^T$ routes. That is over a million after a month, and beyond any computer within a
# year. We cannot even evaluate the likelihood, let alone maximize it.
#
# ## Merging the branches
#
# Klaassen's remedy is to prune the tree every day. On day 2, two branches arrive in the calm
# regime. Replace them by one, whose variance is their average. Do the same for the two that arrive
# in turbulence. Then day 2 has two variances, just as day 1 had, and so will every later day.
#
# The question is how to weigh the average. Suppose that after day 1's return the filter finds both
# regimes equally likely, and that the chances of staying are $p_{11} = 0.9$ and $p_{22} = 0.7$. Out
# of 100 such evenings, the four routes occur this often:
#
# | Day 1 | Day 2 calm | Day 2 turbulent |
# |---|---|---|
# | Calm, variance 3 | 45 | 5 |
# | Turbulent, variance 6 | 15 | 35 |
# | In all | 60 | 40 |
#
# Now read *down* each column. If day 2 is calm, we are in one of 60 cases, and in 45 of them day 1
# was calm too. So the weights are 3/4 and 1/4, and the merged variance of day 1 is
#
# $$
# \tfrac34 \times 3 + \tfrac14 \times 6 = 3.75 .
# $$
#
# If day 2 is turbulent, the weights are 5/40 and 35/40, and the merged variance is
#
# $$
# \tfrac18 \times 3 + \tfrac78 \times 6 = 5.625 .
# $$
#
# Each regime now applies its own equation to its own merged variance. A calm day 2 has the variance
# 1 + 3.75/2 = 2.875, which lies between the tree's 2.5 and 4. A turbulent one has 4 + 5.625/2 =
# 6.8125, between 5.5 and 7. This is *Klaassen's merging*.
#
# It may seem that we have used tomorrow's regime, which nobody knows. We have not. We prepare an
# answer for each case, and leave it to the filter to say how likely the cases are. The point of
# having two averages is that regimes last: supposing that tomorrow is turbulent is a good reason to
# think that today was. An earlier method, that of {cite:t}`gray1996`, hands the same average to
# both regimes, and so throws that information away.
#
# ### The three steps in symbols
#
# Each morning we hold, for each regime $i$, a predicted probability $\pi_{i,t}$ and a variance
# $h_{i,t}$.
#
# **1. Weigh the evidence.** This is the Hamilton filter. Let $f_{i,t}$ be the density of the day's
# return under the mean $\mu_i$ and the variance $h_{i,t}$. The day's likelihood, the filtered
# probabilities and tomorrow's predicted ones are
#
# $$
# \begin{aligned}
# L_t &= \textstyle\sum_i \pi_{i,t}\, f_{i,t}, \\
# q_{i,t} &= \pi_{i,t}\, f_{i,t} / L_t, \\
# \pi_{i,t+1} &= \textstyle\sum_j q_{j,t}\, p_{ji} .
# \end{aligned}
# $$
#
# **2. Merge.** If tomorrow's regime is $i$, today's was $j$ with the probability
#
# $$
# w_{ji} = \frac{q_{j,t}\, p_{ji}}{\pi_{i,t+1}} .
# $$
#
# That is a cell of our table over its column's total. The example left out one thing. If the
# regimes have different means, then not knowing the regime is itself a source of variance. With
# $m_i = \sum_j w_{ji}\, \mu_j$ for the merged mean, each case adds the square of its distance from
# that mean, and the merged variance is
#
# $$
# v_{i,t} = \sum_j w_{ji} \big[h_{j,t} + (\mu_j - m_i)^2\big].
# $$
#
# **3. Update.** The shock is the return less what we expected that morning, and each regime runs
# its GARCH:
#
# $$
# \begin{aligned}
# \varepsilon_t &= r_t - \textstyle\sum_i \pi_{i,t}\, \mu_i, \\
# h_{i,t+1} &= \omega_i + \alpha_i\, \varepsilon_t^2 + \beta_i\, v_{i,t} .
# \end{aligned}
# $$
#
# We have changed the model, and not only the way of computing it. These three steps *define* the
# MS-GARCH of this book, and the sum of the $\log L_t$ is its exact log-likelihood.
#
# ```{note}
# The paper prints the weights $w_{ji}$ with the predicted $\pi_{j,t}$ in place of the filtered
# $q_{j,t}$, although its text conditions on the day's return. We follow Klaassen.
# ```
#
# ### The three steps in code
#
# `moves` is the matrix of the $p_{ji}$, and `routes` is our table of four cases. The last line of
# `merge` is $v_{i,t}$ with its square multiplied out. `klaassen` keeps one value for each regime in
# its arrays, and starts from the ergodic probabilities and the sample's variance. The assertion
# repeats the example.


# %%
def merge(q, h, mu, moves):
    """Tomorrow's predicted probabilities, and a merged variance for each regime."""
    routes = q[:, None] * moves  # a row for today's regime, a column for tomorrow's
    predicted = routes.sum(axis=0)
    w = routes / predicted
    return predicted, h @ w + mu**2 @ w - (mu @ w) ** 2


def klaassen(r, mu, omega, alpha, beta, moves):
    """The log-likelihood, the filtered probabilities, and the next morning's state."""
    leaving = 1 - moves.diagonal()
    predicted, h = leaving[::-1] / leaving.sum(), np.full(2, r.var())
    loglik, filtered = 0.0, []
    for value in r:
        density = np.exp(-((value - mu) ** 2) / (2 * h)) / np.sqrt(2 * np.pi * h)
        likelihood = predicted @ density
        loglik += np.log(likelihood)
        filtered.append(predicted * density / likelihood)
        shock = value - predicted @ mu
        predicted, merged = merge(filtered[-1], h, mu, moves)
        h = omega + alpha * shock**2 + beta * merged
    return loglik, np.array(filtered), (predicted, h)


example = np.array([[0.9, 0.1], [0.3, 0.7]])
_, merged = merge(np.array([0.5, 0.5]), np.array([3, 6]), np.zeros(2), example)
assert np.allclose(merged, [3.75, 5.625])

# %% [markdown]
# To see the filter at work, we simulate 1,000 days whose regimes are known, and hide the regimes
# from it. volkit, given the same parameters, must agree with us.

# %%
truth = dict(mu_1=0.1, omega_1=0.2, alpha_1=0.05, beta_1=0.75, p11=0.99)
truth |= dict(mu_2=-0.1, omega_2=2.0, alpha_2=0.1, beta_2=0.7, p22=0.98)
path = vk.simulate("MS-GARCH-N", truth, 1000, seed=random_seed)

mu, omega = np.array([0.1, -0.1]), np.array([0.2, 2.0])  # the same, as pairs
alpha, beta = np.array([0.05, 0.1]), np.array([0.75, 0.7])
moves = np.array([[0.99, 0.01], [0.02, 0.98]])
simulated = path["returns"].to_numpy()
loglik, filtered, state = klaassen(simulated, mu, omega, alpha, beta, moves)

library = vk.evaluate(simulated, "MS-GARCH-N", truth)
assert np.isclose(loglik, library.loglik)
assert np.allclose(filtered, library.filtered_probabilities)

figure, (top, bottom) = plt.subplots(2, 1, sharex=True, figsize=(7, 4))
top.plot(simulated, color="0.55", linewidth=0.5)
top.set(ylabel="return, %")
bottom.fill_between(path.index, path["regime"] == 2, color="0.85", linewidth=0)
bottom.plot(filtered[:, 1], color="C3", linewidth=0.9)
bottom.set(xlabel="simulated day", ylabel="probability")
plt.show()

# %% tags=["remove-input"]
page.caption(
    """Simulated returns, and the filtered probability of regime 2. The days that were truly in
    regime 2 are shaded.""",
    alt="Simulated returns above; below, the filtered probability tracks the true regime.",
)
right = ((filtered[:, 1] > 0.5) == (path["regime"] == 2)).mean()
page.say(
    f"""The line should be high in the shaded stretches and low between them. Knowing the
    parameters but not the regimes, the filter favours the right one on {right:.0%} of these days.
    It needs a few returns to notice each change. And a regime is harder to see than in the last
    chapter, since a large return can now be explained in two ways: by a switch, or by a high
    variance within the same regime."""
)

# %% [markdown]
# ### Forecasts
#
# Beyond tomorrow no returns arrive, which changes two things. There is no evidence to weigh, so
# $q = \pi$. And the squared shock is unknown, so, as in GARCH, the variance that we expect of it
# takes its place. Here that is the merged variance. Each further day is then a merge, followed by
#
# $$
# h_{i,t+1} = \omega_i + (\alpha_i + \beta_i)\, v_{i,t} .
# $$
#
# The forecast for a day weighs its two variances by their probabilities:
#
# $$
# \hat h_t = \pi_{1,t}\, h_{1,t} + \pi_{2,t}\, h_{2,t} .
# $$
#
# So a forecast moves for two reasons. Each regime's variance settles down, and the
# probabilities head for the ergodic ones. This is the paper's forecast, and what `fit.forecast`
# gives under `method="iterated"`. By default it adds the variance that comes from not knowing which
# of the two means will apply, $\pi_{1,t}\, \pi_{2,t}\, (\mu_1 - \mu_2)^2$.
#
# ## The estimates
#
# Now for real returns. Four derived figures describe a regime $i$ better than its raw parameters
# do:
#
# - its long-run standard deviation $\sigma_i$, the root of $\omega_i / (1 - \alpha_i - \beta_i)$,
#   which it would approach if it never ended;
# - its persistence, $\alpha_i + \beta_i$;
# - its ergodic probability, the share of all days that it holds in the long run;
# - its mean length, $1 / (1 - p_{ii})$ days.
#
# Swapping the two labels changes nothing, so volkit always calls the regime with the lower $\sigma$
# regime 1. `fit.regimes` has the four figures.

# %%
fit = vk.fit(returns, model_name, shared_nu=one_shape, seed=random_seed, unconstrained=as_published)
fit.regimes.round(3)

# %% [markdown]
# Begin with the last two columns, which say whether a regime is common or rare, and whether it
# lasts for days or for years. The first two then say what life in it is like. The same call
# estimates the model under any density. The table gives the estimates in full, with a column for
# each density that this build tries.

# %% tags=["remove-input"]
fits = {model: race.fit(model) for model in race.switching}
remarks = " ".join(f"{model}: {note}" for model, one in fits.items() for note in one.notes)
page.table(
    tables.switching_table(fits),
    "Maximum-likelihood estimates for returns in percent (the paper's Table 3).",
    note=f"""{estimates.STARS} A b marks a parameter on a bound. σ is left out where α₀ or the
    persistence is on its bound. {remarks}""",
)


def portrait(model, found):
    (_, usual), (label, rare) = found.regimes.sort_values("probability", ascending=False).iterrows()
    single = race.fit(model.removeprefix("MS-"))
    nature = " So it is a way to absorb outliers, and not a state." if rare.duration < 2 else ""
    if usual.duration > len(returns):
        nature += " That gap is longer than the sample, so it is little more than a guess."
    return f"""- Under **{model}**, regime {label} holds {rare.probability:.0%} of the time. It
    comes in spells of about {days(round(rare.duration))}, with {days(round(usual.duration))}
    between them on average.{nature} Having two regimes adds {found.loglik - single.loglik:.1f} to
    the log-likelihood of {single.model}, which by BIC is
    {"enough" if found.bic < single.bic else "too little"} to pay for its
    {len(found.params) - len(single.params)} extra parameters."""


page.say(
    """Rows carry the paper's symbols, with our names in brackets, and the raised (1) and (2) name
    the regime. The two panels at the foot hold the derived figures. The row of persistence above
    them says how slowly a forecast settles down, switches included. A rare regime has few days to
    be estimated from, so look at its standard errors before you believe its parameters. If the note
    warns of a degenerate regime, or of maxima that tie, the section on many maxima says what that
    means.""",
    "\n".join(portrait(model, found) for model, found in fits.items()),
)

# %% [markdown]
# It is tempting to put those gains into a likelihood-ratio test. That test does not apply here, for
# a reason that [a later chapter](switching_test.ipynb) explains.
#
# ## When was the market in each regime?
#
# `fit.filtered_probabilities` uses the returns up to each day, as a trader would have.
# `fit.smoothed_probabilities` uses the whole sample, as a historian would. It comes from the last
# chapter's backward recursion {cite:p}`kim1994`, which still works because, after merging, a day's
# density depends on no regime but its own. If the regimes are real states of the market, we should
# find much the same ones whichever density we give the errors.

# %% tags=["remove-input"]
page.figure(
    figures.regime_probabilities(fits),
    "The probability of regime 2 under each density.",
    alt=(
        "Daily returns, and beneath them each model's filtered and smoothed probability of "
        "regime 2."
    ),
)
likely = pd.DataFrame({m: found.smoothed_probabilities[2] for m, found in fits.items()}) > 0.5
by_any, by_all = int(likely.any(axis=1).sum()), int(likely.all(axis=1).sum())
alike = [
    f" {one} and {other} do pick much the same days."
    for one, other in itertools.combinations(likely, 2)
    if (likely[one] & likely[other]).sum() > 0.7 * (likely[one] | likely[other]).sum()
]
page.say(
    """A broad plateau is a lasting state, and a thin spike is a single surprising day. With
    hindsight, regime 2 is the likelier one on """
    + listed(f"{days(count)} under {model}" for model, count in likely.sum().items())
    + "."
    + (
        ""
        if len(fits) == 1 or not by_any
        else f""" Of the {by_any:,} days that any of them assigns to it, they all agree on
        {f"only {by_all:,}" if by_all else "none"}.{"".join(alike)} Regimes that change with the
        error density are features of a model, and should be read as states of the market only
        with care."""
        if by_all < 0.5 * by_any
        else " The models agree on most of those days, which speaks for a real state of the market."
    )
)

# %% [markdown]
# ## Many maxima
#
# A second regime can do several jobs. It can mark a long crisis, or alternate every few weeks, or
# last a single day and soak up an outlier. Each job can be a separate peak of the likelihood: a
# *local maximum*, higher than all the points near it but perhaps not the highest. An optimizer
# climbs whichever peak is nearest, and reports success.
#
# `vk.fit` therefore climbs from 48 random starts and keeps the highest. `fit.maxima` lists where
# the climbs ended. volkit calls a regime *degenerate*, and warns of it, if it lasts under two days
# on average or holds under 1% of the time. Such a regime is usually doing the work of a fat tail,
# which is most needed when the errors are Normal.

# %% tags=["remove-input"]
maxima = {model: found.maxima.query("checked").head(3) for model, found in fits.items()}
peaks = Table(["", "Log-lik.", "Starts that end here", "Length of regime 1", "Length of regime 2"])
for model, found in maxima.items():
    peaks.rows.append([model])
    for rank, peak in enumerate(found.itertuples(), 1):
        lengths = [number(1 / (1 - stay), 1) for stay in (peak.p11, peak.p22)]
        peaks.rows.append([f"Maximum {rank}", number(peak.loglik), str(peak.starts), *lengths])
page.table(peaks, "The highest local maxima, with each regime's mean length in days.")
close = [m for m, found in maxima.items() if (found.loglik > found.loglik.max() - 2).sum() > 1]
page.say(
    """Within a model, compare the heights first and the lengths next. Peaks of nearly the same
    height and very different lengths are different histories of the market that fit equally well.
    """
    + (
        f"""For {listed(close)}, a second maximum lies within 2 points of the best, which is too
        little to choose between them with any confidence."""
        if close
        else "In this sample no other maximum that was found comes within 2 points of the best."
    )
    + " Standard errors describe the shape of one peak, and say nothing of the others."
)

# %% [markdown]
# ## Spikes, and how to avoid them
#
# So far we have assumed that the highest peak is the one we want. For models with regimes that is
# not so. Give regime 2 the mean of one day's return, and shrink its variance towards zero. That
# day's density then grows without limit, while regime 1 looks after all the other days. The
# likelihood has no upper bound, and it is highest where a regime describes one day. Such a peak is
# a *spike maximum*. The trouble is as old as mixtures themselves {cite:p}`day1969`.
#
# MS-GARCH has spikes of a second kind, which do more harm. A regime that is hardly ever in force is
# judged on hardly any days, so the likelihood scarcely cares how large its mean or its variance is.
# The search is free to make them enormous, if that helps the other regime a little by way of the
# merging. But a forecast weighs each regime by its chance, and a tiny chance of an enormous
# variance can swamp all the rest.
#
# The usual cure is to say in advance what a regime may look like, and to search only there.
# {cite:t}`hathaway1985` bounds the ratio of a mixture's variances. Others subtract a penalty from
# the likelihood, or pass over the peaks that fail a check. volkit takes bounds, because they leave
# a sensible maximum exactly where it was. With $s$ for the sample's standard deviation, they are:
#
# | Bound | What it rules out |
# |---|---|
# | no variance below $s^2/50$ | a regime that shrinks onto one value |
# | a long-run variance of at most $10 s^2$ | a regime far wilder than anything seen |
# | means at most $s/2$ apart | a variance that comes from the gap between them |
# | a mean length of 5 to 1,000 days | a regime of single days, or one that never returns |
# | $\nu \ge 2.5$ under the *t* | a variance that lies almost wholly in unseen tails |
#
# The numbers are round ones of our own choosing. They apply unless you pass `unconstrained=True`.
# Here are four years of WTI that open in the crisis of 2008, fitted both ways, with GARCH-t as a
# yardstick.

# %%
crisis = vk.log_returns(vk.datasets.wti())["2008-12-18":"2012-12-06"]
with warnings.catch_warnings():
    warnings.simplefilter("ignore", vk.VolkitWarning)  # we expect trouble
    rivals = {
        "Unconstrained": vk.fit(crisis, "MS-GARCH-t", unconstrained=True),
        "With the bounds": vk.fit(crisis, "MS-GARCH-t"),
        "GARCH-t": vk.fit(crisis, "GARCH-t"),
    }
    yearly = {label: np.sqrt(252 * one.forecast(63).mean()) for label, one in rivals.items()}

# %% tags=["remove-input"]
spikes = Table(["", "Log-lik.", "Gap between the means, %", "Next quarter's volatility, % a year"])
for label, one in rivals.items():
    gap = f"{abs(one.params.mu_1 - one.params.mu_2):,.2f}" if "mu_1" in one.params else "–"
    spikes.rows.append([label, number(one.loglik, 1), gap, f"{yearly[label]:,.0f}"])
page.table(spikes, "MS-GARCH-t on WTI from December 2008 to December 2012, and GARCH-t.")
price_paid = rivals["Unconstrained"].loglik - rivals["With the bounds"].loglik
page.say(
    f"""The bounds cost {price_paid:.1f} points of log-likelihood. """
    + (
        f"""For that gain, the unconstrained model expects a volatility of
        {yearly["Unconstrained"]:,.0f}% a year, where the sample's was
        {np.sqrt(252 * crisis.var()):.0f}%. Its search converged, and nothing in its height gives it
        away. """
        if yearly["Unconstrained"] > 3 * yearly["GARCH-t"]
        else """This time the unconstrained search found no spike. They are narrow, and whether a
        climb finds one can turn on the last digit of a sum. """
    )
    + f"""With the bounds the forecast is {yearly["With the bounds"]:.0f}%, and GARCH-t says
    {yearly["GARCH-t"]:.0f}%.""",
    """A bound is a belief that we bring to the data, so say when one binds: `fit.notes` does. And
    bounds do not leave a single peak. They only make every peak a sensible one.""",
)

# %% [markdown]
# ## Beside the paper
#
# With *t* and GED errors, the paper finds two lasting regimes of similar volatility. In one, which
# holds about 70% of the time, shocks to the variance are very persistent. In the other they fade
# quickly. With so many peaks about, the first thing to ask is whether its estimates and ours stand
# on the same one.

# %% tags=["remove-input"]
if race.paper:
    heights = pd.DataFrame(
        {
            "Printed": {m: printed_column(race, m)["loglik"] for m in fits},
            "At the printed estimates": {m: at_printed(race, m).loglik for m in fits},
            "Climbing from them": {m: from_printed(race, m).loglik for m in fits},
            "Our best": {m: found.loglik for m, found in fits.items()},
        }
    )
    page.table(Table.of(heights, 2), "Log-likelihoods. All but the first column use our filter.")
    higher = heights.index[heights["Our best"] - heights["Climbing from them"] > 0.1]
    scored = cells.switching(race)
    points = scored[~scored["row"].str.endswith("s.e.")]
    page.say(
        f"""Read each row from left to right. We put the printed estimates into our filter, let the
        search climb from there, and compare its summit with the best of our 48. The climb ends at
        our maximum for {listed(heights.index.difference(higher), "no model")}, and at a lower one
        for {listed(higher, "no model")}. Where the peak is another one, the estimates describe
        other regimes and cannot be expected to agree. Of the {len(points)} figures below,
        {verdicts.tally(points)}. A figure counts as explained if it comes out once we adopt choices
        that the paper seems to have made without saying so."""
    )
    page.table(
        verdicts.beside(points, tables.symbol, estimates.by_family),
        "Our estimates and the printed ones.",
        note=f"""{verdicts.LEGEND} Our regimes are renumbered so that the more common ones match.
        Where α₀ or the persistence is on its bound, our σ has no meaning.""",
        fold=True,
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - With a GARCH in each regime, the variance depends on the whole history of regimes, and there are
#   too many histories to add up.
# - Klaassen's merging keeps two variances a day. For each regime that tomorrow could be in, it
#   averages today's variances by how likely each is to have led there.
# - The same merge, without new returns, gives forecasts at any horizon.
# - The likelihood has many peaks, which can tell different stories. Climb from many starts, and
#   distrust regimes that change with the density.
# - The highest peak may be a spike, where one regime fits a handful of days and forecasts nonsense.
#   Bounds that keep each regime lasting and of a sensible size remove the spikes.
#
# ## Further reading
#
# - {cite:t}`klaassen2002` sets out the merging and its forecasts, and applies them to exchange
#   rates.
# - {cite:t}`gray1996` has the earlier way to merge, in a study of interest rates.
# - {cite:t}`haas2004` avoid path dependence in another way, by running a separate GARCH for each
#   regime on every day.
# - {cite:t}`hathaway1985` shows that bounds on a mixture's variances restore a maximum that finds
#   the truth in large samples.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-msgarch-1
#
# Redo the merge of the example with pencil and paper, for a day 1 whose return left turbulence with
# a probability of only 0.1. What are the two variances of day 2?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-msgarch-1
# :class: dropdown
# ```
#
# Of 100 such evenings, 90 are calm and 10 turbulent. A calm day 2 follows 81 of the first and 3 of
# the second, so its merged variance is (81 × 3 + 3 × 6)/84 = 3.11. A turbulent day 2 follows 9 and
# 7, so its merged variance is (9 × 3 + 7 × 6)/16 = 4.31. The two equations then give 2.55 and 6.16.

# %%
_, after_calm = merge(np.array([0.9, 0.1]), np.array([3, 6]), np.zeros(2), example)
print((np.array([1, 4]) + after_calm / 2).round(2))

# %% [markdown]
# The turbulent variance is lower than before. If day 2 is turbulent, the turbulence is now more
# likely to be new, and has had no time to build up.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-msgarch-2
#
# `state` holds the probabilities and the variances for the morning after the simulated sample. Use
# `merge` to forecast 63 days from there, and check against the iterated `library.forecast`.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-msgarch-2
# :class: dropdown
# ```

# %%
chances, variances = state
ahead = []
for _ in range(63):
    ahead.append(chances @ variances)
    chances, averaged = merge(chances, variances, mu, moves)
    variances = omega + (alpha + beta) * averaged
assert np.allclose(ahead, library.forecast(63, method="iterated"))
print(f"variance on day 1: {ahead[0]:.2f}, on day 63: {ahead[-1]:.2f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-msgarch-3
#
# Both simulated regimes have a persistence of 0.8. Fit a GARCH with one regime to `simulated`. What
# persistence do you expect it to find?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-msgarch-3
# :class: dropdown
# ```

# %%
print(f"persistence {vk.fit(simulated, 'GARCH-N').persistence:.3f}")

# %% [markdown]
# A regime keeps the variance high or low for months, and GARCH can imitate that only by letting its
# shocks fade very slowly. So a persistence near one, which is what daily returns usually give, may
# be a sign of shifts in the level of the variance {cite:p}`lamoureux1990`. That is a main reason to
# try regimes at all.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-msgarch-4
#
# Much software climbs from one starting point. Fit MS-GARCH-t with `starts=1` under ten seeds. How
# many different answers would you have published?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-msgarch-4
# :class: dropdown
# ```

# %%
with warnings.catch_warnings():
    warnings.simplefilter("ignore", vk.VolkitWarning)  # some fits are degenerate
    seeds = range(random_seed, random_seed + 10)
    climbs = [vk.fit(returns, "MS-GARCH-t", starts=1, seed=i) for i in seeds]
print(sorted({round(climb.loglik, 1) for climb in climbs}, reverse=True))

# %% [markdown]
# Each number is the top of a different hill. A single climb gives no sign that a higher one exists,
# which is why the default is 48 starts.
#
# ```{solution-end}
# ```
