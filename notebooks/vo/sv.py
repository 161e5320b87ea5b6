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
# # Stochastic volatility
#
# The oil market has just been through a wild month, and an airline must decide how far ahead to
# hedge. Will the turbulence be over in a fortnight, or will it still be there in half a year? The
# answer is a single parameter of the stochastic volatility (SV) model, its persistence.
#
# We have estimated that model twice: quickly but approximately with [the Kalman
# filter](../basics/kalman_by_hand.ipynb), and exactly but slowly with [our own
# sampler](../basics/metropolis_by_hand.ipynb). volkit joins the two. In this chapter we see how,
# run it on the whole sample, and read the result beside sections 2.1 and 4.1 of {cite:t}`vo2009`.
#
# **Goals.** You can estimate the SV model by MCMC, explain why drawing the whole path at once is
# fast, and check that the chains have converged. You can turn the draws into statements about
# volatility.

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
from scipy import stats

import volkit as vk

# %% tags=["hide-input"]
from volkit.models.latent import volatility as mixture
from volkit.models.latent.sampling import DEFAULT_DRAWS
from volkit.papers.vo import cells, tables
from volkit.papers.vo.design import Weekly
from volkit.report import Page, figures, number, verdicts

page = Page(globals())
weekly = Weekly(page.settings)
weekly_returns, random_seed = weekly.returns, weekly.seed
n_draws = weekly.options.get("draws", DEFAULT_DRAWS["SV"])
n_warmup = weekly.options.get("warmup", 1000)

# %% tags=["remove-input"]
tables.data_box(page, weekly)

# %% [markdown]
# `weekly_returns` is a pandas Series of [weekly returns](../vo/weekly.ipynb) in percent, multiplied
# by 52. Each chain will throw away `n_warmup` draws and keep `n_draws`, and `random_seed` makes the
# run repeatable.
#
# ## The model
#
# So far we have removed the mean by a regression, and modelled the residuals. Vo estimates the mean
# and the variance together. As before, $h_t$ is the *logarithm* of the variance, and $u_t$ and
# $\eta_t$ are independent standard Normals:
#
# $$
# \begin{aligned}
# r_t - m &= \beta\,(r_{t-1} - m) + e^{h_t/2}\, u_t, \\
# h_t - \mu &= \phi\,(h_{t-1} - \mu) + \sigma\, \eta_t .
# \end{aligned}
# $$
#
# The return has mean $m$ and autocorrelation $\beta$. We expect a positive $\beta$, since the
# prices are weekly averages. Estimating the two equations together has a benefit: a turbulent week
# says less about the mean than a calm one, and now it gets less weight.
#
# The other three parameters describe volatility. Round numbers show what each does.
#
# - **The level**, $\mu$. If it is 10.5, a typical week has a volatility of $e^{5.25} = 191$, or
#   3.7%.
# - **The volatility of volatility**, $\sigma$. If it is 0.2, an ordinary shock moves the log
#   variance by 0.2, and so moves volatility by about 10%.
# - **The persistence**, $\phi$. If it is 0.95, then 95% of a shock is left after a week, and
#   $0.95^k$ after $k$ weeks. Half is left after $\log(1/2) / \log \phi$ weeks, a half-life of 13.5.
#
# Small shocks add up when they last. The variance of $h_t$ is $\sigma^2/(1 - \phi^2)$, here 0.41.
# Two standard deviations either side of $\mu$ then take the weekly volatility from 1.9% to 7.0%. A
# mixture of such calm and wild weeks has fat tails, although each week on its own is Normal.
#
# Because $u_t$ and $\eta_t$ are independent, a fall in the price raises volatility no more than a
# rise does. The model has no [leverage effect](../herrera/models.ipynb). Vo reports in a footnote
# that he allowed a correlation between them, and that it was not significant.
#
# ## The priors
#
# The paper names the families of its priors, but gives no numbers for SV. These are ours, with $s$
# the standard deviation of the returns. `vk.Priors` changes them.
#
# | Parameter | Prior |
# |---|---|
# | $m$ | Normal, mean 0, s.d. $s$ |
# | $\beta$ | standard Normal, cut to $(-1, 1)$ |
# | $\mu$ | Normal, mean $\log s^2$, s.d. 2 |
# | $(\phi + 1)/2$ | beta(5, 1.5) |
# | $\sigma$ | standard Normal, cut at 0 |
#
# Tying $m$ and $\mu$ to $s$ borrows a little from the data, and makes the priors mean the same in
# any units. All five are wide. That of $\mu$, for instance, allows a typical volatility anywhere
# from a seventh of $s$ to seven times $s$.
#
# The one to watch is the prior of $\phi$, because persistence is what this part is about. Its mean
# is 0.54, and it puts only 9% of its weight above 0.9. So it leans towards positive values, but a
# posterior near 1 would be the work of the data. The third exercise checks this.
#
# ## What volkit's sampler does
#
# Our own sampler had two faults. Each $h_t$ was pinned by its neighbours, and the path and $\sigma$
# pinned each other. Both would vanish if the model were linear and Normal, because the Kalman
# filter handles a whole path at once.
#
# Recall that the model is already linear in the log of the squared shock $\varepsilon_t$:
#
# $$
# \log \varepsilon_t^2 = h_t + \log u_t^2 .
# $$
#
# The only trouble is that the noise, $\log u_t^2$, is skewed. One Normal imitates it badly. But a
# *mixture of Normals* can imitate it very well: pick one of several Normals at random, each with
# its own mean and variance, and draw from that one. {cite:t}`kim1998` used seven, and volkit uses
# the ten of {cite:t}`omori2007`.

# %% tags=["remove-input"]
noise = np.linspace(-10, 4, 400)
parts = mixture.WEIGHTS * stats.norm.pdf(noise[:, None], mixture.MEANS, mixture.VARIANCES**0.5)
true_density = np.exp(noise / 2 - np.exp(noise) / 2) / np.sqrt(2 * np.pi)
shapes, (panel,) = figures.panels(height=2.9)
panel.plot(noise, parts, color=figures.GREY, linewidth=0.7, label=["the ten parts"] + [""] * 9)
panel.plot(noise, true_density, color=figures.ORANGE, linewidth=3.5, label="true density")
panel.plot(noise, parts.sum(axis=1), "--", color=figures.BLUE, label="their sum")
panel.set(xlabel="log u²", ylabel="density")
panel.legend(loc="upper left")
page.figure(
    shapes,
    "The density of the noise, and ten weighted Normal densities that add up to it.",
    alt="Small bell curves lie under a skewed curve. Their sum cannot be told apart from it.",
)

# %% [markdown]
# The narrow Normals on the right make the steep side, and the wide ones on the left make the long
# tail. Now give each week one more unknown, a *label* that says which of the ten its noise came
# from. Given the labels, every week's noise is Normal, with a known mean and variance, and the
# Kalman filter is exact.
#
# This also cures the filter's weakness for quiet weeks. A week in which the price stood still will
# probably be assigned to a wide Normal on the left. That Normal's very negative mean accounts for
# most of the low reading, which leaves little surprise to pass on. A crash is assigned to a narrow
# Normal on the right, where the noise has a small variance and the gain is large.
#
# One sweep of the sampler has five steps.
#
# 1. **The mean.** Given the path, draw $m$ and $\beta$ as in a regression that weighs each week by
#    one over its variance.
# 2. **The labels.** Given the path, we know each week's noise. Bayes' rule gives the probabilities
#    of its ten labels, and we draw one.
# 3. **The parameters.** Given the labels, the Kalman filter gives a likelihood in which the path
#    does not appear: it has been *integrated out*, that is, averaged over. Metropolis steps on that
#    likelihood move $\phi$ and $\sigma$, with no path to hold them back. Then $\mu$ is drawn from a
#    Normal.
# 4. **The path.** Run the filter forwards, and draw the last week's state from its filtered
#    distribution. Then go backwards. Each earlier state is drawn from the smoother's regression on
#    the state just drawn. This is *forward filtering, backward sampling*, and it gives a whole new
#    path.
# 5. **The correction.** The mixture is very close to the truth, but not equal to it. So steps 3 and
#    4 count only as a proposal. A Metropolis–Hastings step accepts or rejects it by the ratio of
#    the true density to the mixture's, which removes the error.
#
# The labels still hold $\phi$ and $\sigma$ a little. So volkit adds a last move, which proposes
# fresh values from the region that the warm-up found, and reshapes the path to suit them. Together
# these steps make successive draws nearly independent.
#
# ## The estimates
#
# One call runs four chains from distant starts. With `cache=True` the draws are kept on disk, and
# the same call later reads them back. volkit warns if several returns are exactly zero, as they can
# be when prices are rounded. A few do no harm.

# %%
sv = vk.sample(weekly_returns, "SV", n_draws, n_warmup, seed=random_seed, cache=True)
sv.draws.head(3).round(3)

# %% [markdown]
# Each row of `sv.draws` is one set of parameters that could have produced the data. All that
# follows is a summary of these rows, and `sv.summary()` gives the table below.
#
# Read such a table from the right, since the estimates mean nothing until the chains agree.
# *Gelman–Rubin* is the R-hat of {cite:t}`gelman1992` that we programmed, and the one that the paper
# reports. The column headed *R-hat* is the newer version of {cite:t}`vehtari2021`. It splits
# each chain in two, to catch one that is still drifting, and works with ranks, to cope with long
# tails. It also takes a square root, so it can be the smaller of the two. It should be under 1.01,
# with at least 400 *effective draws*, the effective sample size.
#
# Then go to the left. The mean is our estimate, and the standard deviation plays the part of a
# standard error. The next two columns are the ends of a 95% credible interval.

# %% tags=["remove-input"]
tables.show_posterior(page, sv, "Table 2", "Figure 1")
summary = sv.summary()
spans_zero = summary["2.5%"] * summary["97.5%"] < 0
page.say(
    """Each panel has four lines, one for each chain, and they should differ only by small wiggles.
    A line that stood apart would be a chain stuck in a place of its own. Look at the shapes too.
    A posterior need not be symmetric, and that of φ cannot extend past 1.""",
    f"""The mean return is {number(sv.params["m"], 1)}% a year, """
    + (
        "but its interval includes zero, so we cannot be sure even of its sign. "
        if spans_zero["m"]
        else "and its interval excludes zero. "
    )
    + f"The autocorrelation β is {number(sv.params['beta'])}"
    + (
        ", which cannot be told from zero. "
        if spans_zero["beta"]
        else ", positive as averaging led us to expect. "
        if sv.params["beta"] > 0
        else ", negative in spite of the averaging. "
    )
    + f"""The level μ gives a typical week a volatility of {np.exp(sv.params["mu"] / 2) / 52:.1f}%,
    and σ says that an ordinary shock changes volatility by about {sv.params["sigma"] / 2:.0%} of
    itself.""",
)

# %% [markdown]
# ## How long does a shock last?
#
# The airline wants the half-life and not $\phi$. With maximum likelihood we would need an
# approximation to get its standard error. With draws we need none. Compute the half-life from each
# draw, and the results are draws from the half-life's own posterior.

# %%
half_life = np.log(0.5) / np.log(sv.draws["phi"].abs())
low, middle, high = half_life.quantile([0.025, 0.5, 0.975])
print(f"median {middle:.1f} weeks, 95% interval {low:.1f} to {high:.1f}")
print(f"chance that it exceeds a quarter of a year: {(half_life > 13).mean():.0%}")

# %% tags=["remove-input"]
link = sv.draws["phi"].corr(sv.draws["sigma"])
page.say(
    f"""The persistence φ is {number(sv.params["phi"], 3)}. That makes the half-life of a shock to
    volatility {middle:.0f} weeks, with a 95% interval from {low:.0f} to {high:.0f}."""
    + """ The interval reaches much further up than down, because near 1 a small change in φ is a
    large change in the half-life. The data are better at ruling out a short memory than a long
    one."""
    * bool(high - middle > 1.5 * (middle - low) and low > 2),
    f"""Across the draws, φ and σ have a correlation of {number(link)}. """
    + (
        """The data show how widely volatility ranges more clearly than how it gets there. Small
        shocks that last and larger ones that fade can give the same range."""
        if link < -0.3
        else """That is weak. In a sample that shows clearly how widely volatility ranges, we would
        expect a higher φ to go with a lower σ."""
    ),
)

# %% [markdown]
# ## The path of volatility
#
# Every sweep also drew a path. `sv.volatility` is the mean of $e^{h_t/2}$ over all those paths, and
# `sv.residuals` holds the shocks. We divide both by 52 to get percent a week.

# %%
figure, axis = plt.subplots()
axis.plot(sv.residuals.abs() / 52, color="silver", lw=0.6, label="size of the shock")
axis.plot(sv.volatility / 52, label="volatility")
axis.set(ylabel="% a week", ylim=(0, None))
figure.legend(loc="outside upper center", ncols=2)
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The posterior mean of volatility, and the size of each week's residual (the "
    "paper's Figure 2).",
    alt="A smooth line of volatility running through the noisy absolute residuals.",
)
page.say(
    f"""Volatility runs from {sv.volatility.min() / 52:.1f}% to {sv.volatility.max() / 52:.1f}% a
    week ({sv.volatility.min():.0f} to {sv.volatility.max():.0f} in the paper's units), with its
    peak in the week to {sv.volatility.idxmax():%Y-%m-%d}. The line is not meant to touch the
    spikes. It is a standard deviation, which a Normal shock exceeds about one time in three. Here
    {(sv.residuals.abs() > sv.volatility).mean():.0%} of the shocks do."""
)

# %% [markdown]
# Like the Kalman smoother, each point uses the whole sample, so the line rises *before* a burst. It
# is a description, and no forecast. For the same reason, a close fit between the line and the
# shocks is no evidence for the model: the line was drawn from those very shocks. [A later
# chapter](../vo/checks.ipynb) makes a fairer test.
#
# ## Beside the paper
#
# Vo's main figure for this model is a persistence of 0.9578, which he reads as a half-life of about
# 16 weeks. He goes on to argue that so long a memory is an illusion, produced by changes of regime
# that the model leaves out. The next two chapters take up that argument.
#
# Two Bayesian studies of the same data can differ for two innocent reasons: simulation error, and
# priors. The paper says that its priors have very large variances. Yet it prints a standard
# deviation of 2.8 for $m$. The mean of its 1,148 returns, whose standard deviation is 224, has a
# standard error of $224/\sqrt{1148} = 6.6$. Giving less weight to wild weeks helps, but hardly by
# that much. The second exercise shows a prior that would do it.

# %% tags=["remove-input"]
if weekly.paper:
    scored = cells.estimates(weekly, "SV").query("column != 'gelman_rubin'")
    verdicts.compare(page, scored, "Table 2, ours and the paper's.", label=tables.SYMBOLS.get)
    page.say(
        f"""The row that matters for the paper's argument is that of φ, where we have
        {sv.params["phi"]:.4f}. """
        + (
            "So we start from the same place as he does: without regimes, volatility is persistent."
            if abs(sv.params["phi"] - 0.9578) < 0.015
            else "That is further from his than we would expect of a long run."
        )
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - SV describes volatility by a level, a persistence and a size of shock. The persistence is best
#   read as a half-life.
# - A mixture of Normals makes the model fit the Kalman filter, which can then integrate out the
#   path or draw it whole. An accept-or-reject step keeps the answer exact.
# - Check R-hat and the effective draws before you read an estimate.
# - Any function of the parameters has a posterior. Compute it draw by draw.
# - Whether a prior is vague depends on the units of the data.
#
# ## Further reading
#
# - {cite:t}`kim1998` introduce the mixture sampler, and compare SV with GARCH.
# - {cite:t}`omori2007` give the ten Normals, and extend the method to a leverage effect.
# - {cite:t}`kastner2014` explain why the way in which the model is written decides how well a
#   sampler mixes.
# - {cite:t}`vehtari2021` show how the older R-hat can be fooled, and how to mend it.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: vo-sv-1
#
# Show that the shocks have a kurtosis of $3 e^{v}$, where $v = \sigma^2/(1-\phi^2)$ is the variance
# of $h_t$. Does the model account for the sample's kurtosis? Answer with the formula, and then by
# simulating histories as long as the sample.
#
# ```

# %% [markdown]
# ```{solution-start} vo-sv-1
# :class: dropdown
# ```
#
# For a Normal $h$, $\mathrm{E}\,e^{kh} = e^{k\mu + k^2 v/2}$. The shock's second moment is
# $\mathrm{E}\,e^{h}$, and its fourth is $3\,\mathrm{E}\,e^{2h}$. So the kurtosis is
# $3\,e^{2\mu + 2v} / e^{2\mu + v} = 3e^v$.
#
# That is the kurtosis of an endless history. A sample's own is noisy, and usually lower, since it
# may lack the rarest weeks. The fair comparison is with simulated samples, each from its own draw
# of the parameters. The level $\mu$ does not affect the kurtosis, so we leave it out. If the sample
# lies above the simulated range, a drifting variance is not enough, and $u_t$ may need fat tails of
# its own.

# %%
v = sv.draws["sigma"] ** 2 / (1 - sv.draws["phi"] ** 2)
print("by the formula:", (3 * np.exp(v.quantile([0.025, 0.975]))).round(1).tolist())

rng = np.random.default_rng(random_seed)
picked = rng.integers(len(v), size=400)
phi, sigma = sv.draws[["phi", "sigma"]].to_numpy()[picked].T
h, simulated = rng.normal(0, np.sqrt(v.iloc[picked])), []
for _ in sv.residuals:
    h = phi * h + sigma * rng.standard_normal(400)
    simulated.append(np.exp(h / 2) * rng.standard_normal(400))
kurtoses = stats.kurtosis(np.array(simulated), fisher=False)
least, most = np.quantile(kurtoses, [0.025, 0.975])
seen = stats.kurtosis(sv.residuals, fisher=False)
print(f"in simulated samples: {least:.1f} to {most:.1f}")
print(f"The sample has {seen:.1f}:", "yes" if least < seen < most else "no")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-sv-2
#
# A prior that looks vague may not be. Give $m$ a Normal prior with mean 0 and variance 10. Predict
# its posterior from the one above, and then sample it. In `priors`, volkit wants the mean and the
# standard deviation of $m$ as multiples of $s$.
#
# ```

# %% [markdown]
# ```{solution-start} vo-sv-2
# :class: dropdown
# ```
#
# Our own prior is so wide that its posterior shows what the data say. Combine that with the new
# prior as in the Kalman update. The prior is the prediction, with variance 10, and the data are the
# reading. The gain is 10 over the sum of the two variances.
#
# volkit's priors for $m$ are in standard deviations of the returns, so we convert. On returns this
# large, a variance of 10 is a strong opinion.

# %%
mean, variance = sv.draws["m"].mean(), sv.draws["m"].var()
gain = 10 / (10 + variance)
print(f"wide prior  mean {mean:.2f}, s.d. {variance**0.5:.2f}")
print(f"predicted   mean {gain * mean:.2f}, s.d. {((1 - gain) * 10) ** 0.5:.2f}")

narrow = {"m": (0, 10**0.5 / weekly_returns.std())}
posterior = vk.sample(
    weekly_returns, "SV", n_draws, n_warmup, seed=random_seed, priors=narrow, cache=True
)
sampled = posterior.draws["m"]
print(f"sampled     mean {sampled.mean():.2f}, s.d. {sampled.std():.2f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-sv-3
#
# How much of the persistence comes from its prior? Find the posterior mean of $\phi$ under a flat
# prior on $(-1, 1)$, without sampling again. Hint: give each draw a weight that undoes the old
# prior.
#
# ```

# %% [markdown]
# ```{solution-start} vo-sv-3
# :class: dropdown
# ```
#
# The posterior is the likelihood times the prior. To change the prior, weigh each draw by the new
# prior's density over the old one's. The new one is constant, so the weight is one over the old.
# This works as long as the two posteriors overlap well. If a few draws carry most of the weight,
# sample again.

# %%
weights = 1 / stats.beta.pdf((sv.draws["phi"] + 1) / 2, 5, 1.5)
print(f"our prior  {sv.draws['phi'].mean():.3f}")
print(f"flat prior {np.average(sv.draws['phi'], weights=weights):.3f}")
print(f"the heaviest draw has {weights.max() / weights.sum():.2%} of the weight")

# %% [markdown]
# ```{solution-end}
# ```
