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
# # Testing for regimes
#
# If the oil market really jumps between regimes, a hedger should watch for the jumps, and needs a
# model with a dozen parameters to do it. If not, that model will find regimes anyway, and she will
# be trading on noise. A model with two regimes always fits at least as well as a model with one. Is
# the improvement more than chance?
#
# This chapter follows the first half of section 4.2 of {cite:t}`herrera2015`, which answers with
# the test of {cite:t}`carrasco2014`, called the *CHP test* after its authors. We build the test
# step by step, run it, and then ask what its answer is worth.
#
# **Goals.** You can say why the usual likelihood-ratio test fails here, and what switching would do
# to the scores of a model without it. You can compute supTS and expTS, and tell what a rejection
# does and does not show.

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
from scipy import signal, stats

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.herrera import cells, figures, tables
from volkit.papers.herrera.design import Race
from volkit.report import Page, Table, number, pvalue, verdicts

page = Page(globals())
race = Race(page.settings)
returns = race.estimation
resamples, random_seed, workers = race.chp_reps, race.seed, race.chp_jobs

# %% tags=["remove-input"]
tables.data_box(page, race, extra="The section on size and power uses **simulated** data.")

# %% [markdown]
# `returns` is a pandas Series of daily returns in percent. `resamples` is the number of samples
# that a bootstrap simulates, `workers` the number of processes that share that work, and
# `random_seed` a whole number that fixes all that is random.
#
# ## Why a special test?
#
# GARCH is [MS-GARCH](msgarch.ipynb) with two equal regimes, so the [likelihood-ratio
# test](garch.ipynb) looks like the right tool. But think of what the null hypothesis does to the
# chances of staying. If the two regimes are the same, it makes no difference how often the market
# moves between them. Every value of $p_{11}$ and $p_{22}$ gives the same likelihood, and no amount
# of data could estimate them. They are *unidentified under the null hypothesis*.
#
# The $\chi^2$ distribution of the likelihood ratio rests on every estimate settling near a true
# value. These two have no true value, and are free to go wherever the noise looks most like
# regimes: short spells in one sample, long ones in the next. The ratio is in effect the best of
# many tries, and the $\chi^2$ table does not describe it.
#
# We could find its distribution by a [parametric bootstrap](../basics/bootstrap.ipynb). But that
# means estimating MS-GARCH, with its many maxima, on each of a thousand simulated samples. CHP's
# test needs only the model with one regime. It looks in that model for the traces that regimes
# would leave.
#
# ## What regimes would do to the scores
#
# A day's [score](../basics/standard_errors.ipynb) $g_t$ is the slope of that day's log-likelihood
# in a parameter. Think of it as a vote: a positive score says that this day would have preferred a
# higher value. At the estimate the votes sum to zero. If the parameter is truly constant, one day's
# vote says nothing about the next. But if it is secretly high for some weeks and low for others,
# the votes come in runs.
#
# The simplest case shows how much. Let returns be Normal with a variance of 1, and suppose that we
# fit a constant mean of zero. The day's log-likelihood is $-(r_t - \mu)^2 / 2$ plus a constant. So
# at $\mu = 0$ the score is $g_t = r_t$, and the second derivative is $D_t = -1$.
#
# Now let the true mean be $c\, u_t$, where $u_t$ is a hidden chain that is +1 half of the time and
# −1 otherwise. The number $c$ is the strength of the switching. A chain with two states forgets
# like an AR(1), as an [earlier exercise](../basics/filter_by_hand.ipynb) showed, with the
# persistence $\rho = p_{11} + p_{22} - 1$. So values of $u$ that lie $k$ days apart have the
# correlation $\rho^k$. The score is then noise plus $c\, u_t$, which leaves two traces.
#
# - **The scores vary too much.** Without switching, $g_t^2$ averages 1, so $g_t^2 + D_t$ averages
#   zero. That holds in any correct model: it is the information equality, which makes the outer
#   product and the Hessian agree. With switching it averages $c^2$.
# - **The scores are autocorrelated.** Without switching, $g_t\, g_{t-k}$ averages zero. With
#   switching it averages $c^2 \rho^k$.
#
# With $c = 0.5$ and $\rho = 0.9$, the scores have a variance of 1.25 where the model promises 1,
# and neighbours have a covariance of 0.225 where it promises none. CHP add the two traces into one
# number for each day:
#
# $$
# \begin{aligned}
# m_t = {}& \tfrac12 \big(g_t^2 + D_t\big) \\
# & + g_t \sum_{k \ge 1} \rho^k g_{t-k} .
# \end{aligned}
# $$
#
# The second line asks whether today's vote agrees with the recent ones, and counts each lag by how
# strongly it should show. Without switching, $m_t$ averages zero. With switching it tends to be
# positive, whichever regime the day is in. The weights are not arbitrary. For a very small $c$, the
# log-likelihood of the switching model exceeds that of the constant one by about $c^2 \sum_t m_t$,
# a result that we take from CHP. So this sum says how fast the likelihood would rise if we allowed
# a little switching.
#
# ### From the traces to a statistic
#
# To judge the sum we divide it by its standard deviation. One correction is needed. The parameters
# were estimated, which forces the scores to sum to zero, so the part of $m_t$ that moves with the
# scores cannot contribute. We regress $m_t$ on the scores and keep the residuals $e_t$. Then
#
# $$
# Z = \frac{\sum_t m_t}{\sqrt{\sum_t e_t^2}}
# $$
#
# is close to standard Normal in a large sample, if the model without switching is right in every
# respect. A large positive $Z$ points to regimes.
#
# GARCH has four parameters, $\theta = (\mu, \omega, \alpha, \beta)$, and any mix of them might
# switch. A *direction* $\eta$ names the mix, by four numbers whose squares add up to one. The
# direction (0, 1, 0, 0) says that only $\omega$ switches, and (−0.6, 0.8, 0, 0) that the mean falls
# when $\omega$ rises. For a given direction, $g_t$ and $D_t$ are the first and second derivatives
# as $\theta$ moves along it, and all else is as before.
#
# We know neither $\eta$ nor $\rho$. They are the unidentified parameters in a new form. So, like
# the paper, we try 60 random directions, each with 39 values of $\rho$ from −0.95 to 0.95. The code
# finds the derivatives by nudging the parameters a little each way.
# `signal.lfilter([1], [1, -b], x)` is a fast way to run the recursion $y_t = x_t + b\, y_{t-1}$.

# %%
r = returns.to_numpy()
fit = vk.fit(returns, "GARCH-N")
theta = fit.params.to_numpy()


def daily_loglik(mu, omega, alpha, beta):
    shocks = r - mu
    inflow = np.append(r.var(), omega + alpha * shocks[:-1] ** 2)
    h = signal.lfilter([1], [1, -beta], inflow)
    return -0.5 * (np.log(2 * np.pi * h) + shocks**2 / h)


def derivatives(directions, step=1e-5):
    """Each day's first and second derivative, with a row for each direction."""
    up = np.array([daily_loglik(*(theta + step * eta)) for eta in directions])
    down = np.array([daily_loglik(*(theta - step * eta)) for eta in directions])
    return (up - down) / (2 * step), (up - 2 * daily_loglik(*theta) + down) / step**2


scores, _ = derivatives(np.eye(4))  # one parameter at a time
regression = np.linalg.pinv(scores)  # gives least-squares coefficients on them


def z_values(g, D, rho):
    recent = signal.lfilter([0, rho], [1, -rho], g)  # the sum over the earlier days
    m = (g**2 + D) / 2 + g * recent
    e = m - m @ regression @ scores
    return m.sum(axis=1) / np.sqrt((e**2).sum(axis=1))


assert np.isclose(daily_loglik(*theta).sum(), fit.loglik)

# %% [markdown]
# `z_values` is the formula for $Z$, for one $\rho$ and any number of directions at once. Now we
# draw the directions, and plot every $Z$.

# %%
directions = np.random.default_rng(random_seed).standard_normal((60, 4))
directions /= np.linalg.norm(directions, axis=1, keepdims=True)
g, D = derivatives(directions)
rhos = np.linspace(-0.95, 0.95, 39)
Z = np.array([z_values(g, D, rho) for rho in rhos])

figure, axis = plt.subplots()
axis.plot(rhos, Z, color="C0", linewidth=0.6, alpha=0.5)
axis.axhline(1.645, color="0.3", linestyle=":", label="5% value for one try")
axis.set(xlabel="persistence of the switching, ρ", ylabel="Z")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The evidence for switching, with a line for each of 60 directions.",
    alt="Sixty curves of Z against the persistence of the switching, and a level line at 1.645.",
)
page.say(
    """Each point on a line is a test against one kind of switching. On the right the regimes are
    lasting, at zero they are drawn afresh each day, and on the left they tend to alternate. A line
    that is high all the way across owes its height to the first trace, which does not depend on
    ρ. Runs in the scores would lift its right end.""",
    f"""The highest point is Z = {number(Z.max())}, at ρ = {number(rhos[Z.max(axis=1).argmax()])}.
    A single test, chosen in advance, would reject above the dotted line. But we have made
    {Z.size:,} tries, and the best of many is high even by chance. We need one number for the whole
    picture, and a critical value that allows for the search.""",
)

# %% [markdown]
# ## Two ways to sum up
#
# The strength of the switching is unknown too. Measure it by $x$, which is $c^2$ times the
# denominator of $Z$, and so cannot be negative. For small switching, CHP show that the
# log-likelihood gains about
#
# $$
# x Z - \tfrac12 x^2 .
# $$
#
# The first term is the $c^2 \sum_t m_t$ that we met above. The second takes over as $x$ grows, and
# is the price of assuming more switching than there is.
#
# **Take the best case.** If $Z$ is positive, the gain is greatest at $x = Z$, where it is
# $Z^2 / 2$. If not, the best is no switching and no gain. The largest gain over all directions and
# persistences is *supTS*, the "supremum test statistic":
#
# $$
# \text{supTS} = \max_{\eta, \rho}\ \tfrac12 \max(0, Z)^2 .
# $$
#
# **Take the average case.** The maximum hangs on one point of the figure, and ignores the rest.
# Instead we can ask how much likelier the data are under switching, on average over all its kinds.
# The ratio of the likelihoods is the exponential of the gain. Average it first over $x$, with the
# weight $e^{-x}$, which favours small switching:
#
# $$
# \Psi(Z) = \int_0^\infty e^{xZ - x^2/2}\, e^{-x}\, dx .
# $$
#
# To do the integral, write $a = Z - 1$ and complete the square in the exponent:
#
# $$
# a x - \tfrac12 x^2 = \tfrac12 a^2 - \tfrac12 (x - a)^2 .
# $$
#
# The first part does not involve $x$, so its exponential comes out of the integral. The exponential
# of the second is a bell curve centred on $a$, whose area to the right of zero is
# $\sqrt{2\pi}\, \Phi(a)$, with $\Phi$ the Normal distribution function. So
#
# $$
# \Psi(Z) = \sqrt{2\pi}\; e^{(Z-1)^2/2}\; \Phi(Z-1).
# $$
#
# The mean of $\Psi$ over all directions and persistences is *expTS*, the "exponential test
# statistic". The formula is forbidding, but it only converts each $Z$ into a likelihood ratio:
#
# | $Z$ | 0 | 1 | 2 | 3 | 4 |
# |---|---|---|---|---|---|
# | $\Psi(Z)$ | 0.66 | 1.25 | 3.5 | 18 | 225 |
#
# So an expTS near 1 says that switching explains the data no better than constancy does. If one try
# in a hundred has $Z = 3$ and the rest have zero, supTS is 4.5 and expTS only 0.83. If all have
# $Z = 3$, supTS is still 4.5, and expTS is 18. The first statistic measures the height of the
# evidence, and the second its breadth as well.

# %%
sup_ts = max(Z.max(), 0) ** 2 / 2
exp_ts = np.mean(np.sqrt(2 * np.pi) * np.exp((Z - 1) ** 2 / 2) * stats.norm.cdf(Z - 1))
print(f"supTS {sup_ts:.2f}, expTS {exp_ts:.2f}")

# %% [markdown]
# ## The test
#
# No table gives the distribution of either statistic, so we make our own. Treat the fitted GARCH as
# true, simulate a history as long as ours, estimate again, and compute both statistics with the
# same directions. The share of histories that exceed our value is the p-value. Each of them had the
# same 2,340 tries as we did, so the search is allowed for.
#
# `vk.chp_test` does all this, and `cache=True` keeps the result for next time. We run it four
# ways. The first two have the paper's Normal errors, and the second lets only the variance's
# parameters switch. The other two will be explained in a moment.

# %%
bootstrap = dict(reps=resamples, seed=random_seed, n_jobs=workers, cache=True)
test = vk.chp_test(returns, errors="normal", **bootstrap)
variance_only = vk.chp_test(returns, "variance", errors="normal", **bootstrap)
fat_tailed = vk.chp_test(returns, errors="resampled", **bootstrap)
runs_alone = vk.chp_test(returns, **bootstrap)

# %% tags=["remove-input"]
found = {
    "Mean and variance, Normal errors": test,
    "Variance alone, Normal errors": variance_only,
    "Mean and variance, resampled errors": fat_tailed,
    "Mean and variance, runs alone (the default)": runs_alone,
}
rows = [
    [label, number(t.sup), pvalue(t.sup_pvalue), number(t.exp), pvalue(t.exp_pvalue)]
    for label, t in found.items()
]
page.table(
    Table(["What switches; errors under the null", "supTS", "p-value", "expTS", "p-value"], rows),
    f"The CHP test, with {resamples:,} bootstrap samples for each row.",
)
rejects = {label: t.sup_pvalue < 0.05 for label, t in [("normal", test), ("fat", fat_tailed)]}
page.say(
    (
        "The first row has the two statistics that we computed by hand."
        if np.allclose([sup_ts, exp_ts], [test.sup, test.exp], rtol=1e-3, atol=0.005)
        else """The first row differs from our statistics by hand, because volkit uses exact
        derivatives and nudging is not accurate enough at these estimates."""
    )
    + f""" Against a GARCH with Normal errors, supTS
    {"rejects" if rejects["normal"] else "does not reject"} constant parameters at 5%, and expTS
    {"agrees" if (test.exp_pvalue < 0.05) == rejects["normal"] else "says the opposite"}. """
    + (
        "The second row gives the same verdict, so it does not hang on switching in the mean."
        if (variance_only.sup_pvalue < 0.05) == rejects["normal"]
        else "With the mean held constant, in the second row, the verdict of supTS changes."
    )
)

# %% [markdown]
# ### Regimes, or fat tails?
#
# That null hypothesis says two things: the parameters are constant, *and* the errors are Normal. A
# test that rejects it does not say which part is wrong. Recall the first trace of switching, scores
# that vary too much. An extreme day has an extreme score, so fat tails leave the very same trace.
# Indeed, a variance that is drawn afresh each day is one way to make fat tails.
#
# The third row of the table allows for them. It simulates the same GARCH, but draws each error at
# random from the model's own standardized residuals. Those histories have the sample's tails and no
# switching. The statistic is the same, and only the yardstick changes.

# %% tags=["remove-input"]
page.figure(
    figures.bootstrap_draws({"Normal errors": test, "Resampled errors": fat_tailed}),
    "supTS in samples simulated without any switching, and in the actual sample.",
    alt="Two histograms of simulated supTS, with a vertical line at the sample's value.",
)
if rejects["fat"]:
    reading = "The rejection survives fat tails, which is evidence that the parameters do move."
elif rejects["normal"]:
    reading = """So the rejection above cannot be credited to switching: fat tails alone would
    produce it. That does not show that there are no regimes, only that this test cannot tell."""
else:
    reading = "Neither version finds evidence of switching."
page.say(
    f"""In each panel the p-value is the share of the histogram to the right of the line. With the
    sample's own errors and no switching at all, {fat_tailed.sup_pvalue:.0%} of the simulated
    samples give a supTS as large as ours. {reading}"""
)

# %% [markdown]
# ### Runs alone
#
# Resampling has a price. If there really are regimes, they too fatten the tails of the residuals.
# The bootstrap then copies the very trace that we were looking for, and the yardstick grows with
# the statistic.
#
# The second trace has no such trouble. Errors that are drawn afresh each day give no runs, whatever
# their density, and resampling breaks up any runs that regimes have left. So volkit's default drops
# the first line of $m_t$ and keeps the second. It takes the scores from GARCH-t, in which one wild
# day cannot outvote all the rest.
#
# Runs have one more cause, though. If a fall raises the variance more than a rise does, a symmetric
# GARCH stays too low for weeks after each fall, although there is only one regime. So the default
# simulates from whichever of GARCH-t, GJR-t and EGARCH-t has the best BIC, with that model's
# resampled residuals. This is our own variant, and not the test as CHP define it. It is the last
# row of the table.

# %% tags=["remove-input"]
page.say(
    f"""On runs alone, supTS has a p-value of {pvalue(runs_alone.sup_pvalue)}, and expTS one of
    {pvalue(runs_alone.exp_pvalue)}. """
    + (
        """So the scores have a pattern in time that neither fat tails nor a leverage effect
        explains. Regimes would leave one, but so might another fault in the equations."""
        if min(runs_alone.sup_pvalue, runs_alone.exp_pvalue) < 0.05
        else "Neither is significant at 5%, so this sample shows no clear runs."
    )
)

# %% [markdown]
# ## Size and power
#
# Which version should we believe? We can find out by trying each where we know the truth. Recall
# that a test's [size](../basics/bootstrap.ipynb) is how often it rejects a true null hypothesis,
# and its power how often it rejects a false one. We simulate three worlds: GARCH with Normal
# errors, GARCH with fat tails, and two regimes. A good test of switching would reject about 5% of
# the time in the first two, and nearly always in the third.
#
# A full bootstrap inside each simulated sample would be slow. So we draw just one bootstrap
# statistic for each sample, and pool them to find the critical value {cite:p}`giacomini2013`. In a
# test's result, `sup` is the sample's own supTS, and `draws` holds the bootstrap's statistics.

# %%
garch = dict(mu=0.05, omega=0.1, alpha=0.06, beta=0.9)
regimes = dict(mu_1=0.2, omega_1=0.2, alpha_1=0.03, beta_1=0.6, p11=0.97)
regimes |= dict(mu_2=-0.4, omega_2=3.0, alpha_2=0.05, beta_2=0.6, p22=0.9)
worlds = {"GARCH-N": garch, "GARCH-t": garch | {"nu": 8}, "MS-GARCH-N": regimes}
seeds = range(random_seed, random_seed + resamples // 5)

rates = pd.DataFrame(index=list(worlds), columns=["normal", "resampled", "t"], dtype=float)
for model, params in worlds.items():
    samples = {i: vk.simulate(model, params, 1000, seed=i)["returns"] for i in seeds}
    for errors in rates.columns:
        tests = [vk.chp_test(samples[i], reps=1, seed=i, errors=errors) for i in seeds]
        critical = pd.concat(t.draws for t in tests)["sup"].quantile(0.95)
        rates.loc[model, errors] = np.mean([t.sup > critical for t in tests])

# %% tags=["remove-input"]
labels = ["No switching, Normal errors", "No switching, t errors (ν = 8)", "Two regimes"]
percent = 100 * rates.set_axis(labels).set_axis(
    ["Normal errors", "Resampled errors", "Runs alone"], axis=1
)
noise = 100 * np.sqrt(2 * 0.0475 / len(seeds))
page.table(
    Table.of(percent, 0, "Simulated world"),
    f"Rejections by supTS at 5%, in percent of {len(seeds)} simulated samples of 1,000 days.",
    note=f"A rate near 5 is uncertain by about {noise:.0f} points.",
)
page.say(
    f"""The first two rows are false alarms, and the last is power. With Normal errors and no
    switching, the Normal bootstrap rejects {rates["normal"]["GARCH-N"]:.0%} of the time, and with
    two regimes {rates["normal"]["MS-GARCH-N"]:.0%}. But it also rejects
    {rates["normal"]["GARCH-t"]:.0%} of the samples that merely have fat tails. Resampling the
    errors takes that to {rates["resampled"]["GARCH-t"]:.0%}, and leaves a power of
    {rates["resampled"]["MS-GARCH-N"]:.0%}. On runs alone, the false alarms under fat tails are
    {rates["t"]["GARCH-t"]:.0%}, and the power is {rates["t"]["MS-GARCH-N"]:.0%}.""",
    """A test that ignores the tails gives up part of the evidence for regimes, and GARCH can
    imitate much of the rest. So a failure to reject is weak evidence against them. The hedger
    should also judge the model in another way: by whether it forecasts better."""
    if rates["t"]["MS-GARCH-N"] < 0.8
    else "",
)

# %% [markdown]
# ## Beside the paper
#
# The paper rejects constant parameters, with p-values of 0.022 and 0.007, and takes that as strong
# support for regimes. Its null hypothesis has Normal errors, like that of our first test.
#
# Its statistics are a puzzle at first. It reports a supTS of 0.004 and an expTS of 0.674, which
# look like no evidence at all, since $Z = 0$ gives 0 and 0.656. Two differences account for them.
# The printed formula divides $Z$ by a further $\sqrt{T}$, which squeezes every $Z$ towards zero.
# And the figures come out if $h_{t-1}$ is treated as a constant in the derivatives, although it too
# depends on the parameters. `form="printed"` does both. Neither difference spoils a bootstrap
# p-value, so long as the simulated samples are treated in the same way.

# %% tags=["remove-input"]
if race.paper:
    scored = cells.switching_test(race)
    page.table(verdicts.beside(scored), "The test in its printed form.", note=verdicts.LEGEND)
    page.say(
        f"""Of these {len(scored)} figures, {verdicts.tally(scored)}. The paper's random directions
        are not known, and a bootstrap p-value has a simulation error of its own, so exact
        agreement is not to be expected."""
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - Without regimes, the chances of staying are unidentified, and the likelihood ratio has no
#   $\chi^2$ distribution.
# - Switching leaves two traces in the scores of a model without it: they vary too much, and they
#   come in runs. $Z$ measures both.
# - supTS takes the strongest evidence over all kinds of switching, and expTS averages the
#   likelihood ratio over them. A bootstrap gives their p-values.
# - Fat tails leave the first trace too. Against a GARCH with Normal errors, a rejection does not
#   show that there are regimes. A test on the runs alone keeps its size, and needs a long sample.
#
# ## Further reading
#
# - {cite:t}`carrasco2014` derive the test, and show in what sense it is the best possible.
# - {cite:t}`hansen1996` treats unidentified parameters in general, with both the maximum and the
#   average.
# - {cite:t}`giacomini2013` justify the short cut of one bootstrap draw for each simulated sample.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-switching-test-1
#
# Check the two traces by simulation. Draw a long chain $u_t$ that changes sign with probability
# 0.05 each day, so that $\rho = 0.9$. Add Normal noise to $0.5\, u_t$, and compute the means of
# $g_t^2 + D_t$ and of $g_t\, g_{t-1}$. Repeat without switching.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-switching-test-1
# :class: dropdown
# ```
#
# The score is the return itself and $D_t = -1$. We expect 0.25 and 0.225 with switching, and zeros
# without.

# %%
rng = np.random.default_rng(random_seed)
u = np.cumprod(np.where(rng.random(200_000) < 0.05, -1, 1))
for c in [0.5, 0.0]:
    votes = c * u + rng.standard_normal(len(u))
    excess, in_runs = np.mean(votes**2 - 1), np.mean(votes[1:] * votes[:-1])
    print(f"c = {c}: {excess:z.3f} and {in_runs:z.3f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-switching-test-2
#
# Let one parameter switch at a time, and compute $Z$ at $\rho = 0$ and at $\rho = 0.9$. Which of
# the two traces does it measure in each case?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-switching-test-2
# :class: dropdown
# ```

# %%
first, second = derivatives(np.eye(4))
alone = {f"ρ = {rho}": z_values(first, second, rho) for rho in [0, 0.9]}
pd.DataFrame(alone, index=fit.params.index).round(2)

# %% [markdown]
# At $\rho = 0$ the earlier days drop out of $m_t$, so the first column measures only the excess
# variation, which fat tails produce as well. The second adds the runs to it. A second column well
# above the first would be the mark of lasting regimes. If it is no higher, the runs have added
# nothing to the case.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-switching-test-3
#
# Get the printed form of supTS from `vk.chp_test`, where `reps=0` skips the bootstrap. Undo the
# extra $\sqrt{T}$. What is the largest $Z$?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-switching-test-3
# :class: dropdown
# ```
#
# supTS is $Z^2/2$, so multiply it by $2T$ and take the root. The result need not equal the top of
# our figure, because the derivatives differ too.

# %%
printed = vk.chp_test(returns, reps=0, seed=random_seed, form="printed", errors="normal")
largest = np.sqrt(2 * len(returns) * printed.sup)
print(f"printed supTS {printed.sup:.4f}, largest Z {largest:.2f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-switching-test-4
#
# The directions are random. How much do the two statistics change with the seed, and does
# `directions=600` in `vk.chp_test` steady them?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-switching-test-4
# :class: dropdown
# ```

# %%
for count in [60, 600]:
    runs = [
        vk.chp_test(returns, reps=0, directions=count, seed=i, errors="normal") for i in seeds[:10]
    ]
    sups, exps = [run.sup for run in runs], [run.exp for run in runs]
    print(f"{count:3}: supTS {min(sups):.2f} to {max(sups):.2f}", end=", ")
    print(f"expTS {min(exps):.3g} to {max(exps):.3g}")

# %% [markdown]
# Compare the widths of the ranges. An average settles down as directions are added, while a maximum
# can only creep upwards. The bootstrap uses the same directions as the statistic, so the p-value is
# valid whichever were drawn.
#
# ```{solution-end}
# ```
