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
# # Metropolis by hand
#
# A hedger who is told that a burst of volatility takes 17 weeks to halve will ask how sure we are.
# Could it be 8? Could it be 50? We would like to answer with probabilities, and without the
# approximation that [the Kalman filter](../basics/kalman_by_hand.ipynb) needed.
#
# Bayes' rule gives such an answer in principle. But a model of stochastic volatility has an unknown
# variance for every week, and the answer is a distribution in hundreds of dimensions. No formula
# summarizes it. What we can do is draw from it, and summarize the draws. We learn how on a problem
# whose answer is known, and then turn to the real one.
#
# **Goals.** You can go from a prior to a posterior, program the Metropolis algorithm, and judge
# whether its draws can be trusted. You can build a small sampler for stochastic volatility.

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
from statsmodels.tsa.stattools import acf

import volkit as vk

# %% tags=["hide-input"]
import pandas as pd

from volkit.papers.vo import tables
from volkit.papers.vo.design import Weekly, ar1_residuals
from volkit.report import Page, Table, figures, listed, number

page = Page(globals())
weekly = Weekly(page.settings)
weekly_returns, random_seed = weekly.returns, weekly.seed
shocks = ar1_residuals(weekly_returns).iloc[:261]
n_draws, n_warmup = (2000, 500) if page.settings.quick else (6000, 1000)

# %% tags=["remove-input"]
tables.data_box(page, weekly, f"The SV sampler uses the first {len(shocks)} shocks.")

# %% [markdown]
# `weekly_returns` holds 52 times the weekly percent returns. `shocks` holds the last chapter's
# residuals, for the first five years at most. `n_draws` and `n_warmup` set the length of our
# longest simulation, and `random_seed` makes it repeatable.
#
# ## Prior and posterior
#
# What is the chance $p$ that a week brings a move of more than 5%? For this first example, treat
# the weeks as independent. If $k$ of $n$ weeks did so, the likelihood is $p^k (1 - p)^{n - k}$.
#
# A Bayesian describes what is known about $p$ by a distribution. Before we see the data it is the
# *prior*, and afterwards it is the *posterior*. Bayes' rule links them:
#
# $$
# \text{posterior} \propto \text{likelihood} \times \text{prior}.
# $$
#
# The sign $\propto$ means equal up to a constant, the one that makes the density integrate to 1.
#
# A handy prior for a probability is the *beta distribution*. Beta($a$, $b$) has a density
# proportional to $p^{a-1}(1 - p)^{b-1}$, and a mean of $a/(a + b)$. We take beta(2, 8): about one
# week in five, held with the conviction of only ten weeks' experience. Multiply it by the
# likelihood, and the powers add:
#
# $$
# \text{posterior} \propto p^{k+1} (1 - p)^{n-k+7}.
# $$
#
# That is beta($k + 2$, $n - k + 8$). With 13 large moves in 52 weeks, its mean is $15/62 = 0.24$,
# between the prior's 0.20 and the data's 0.25. Cut 2.5% from each tail, and what is left is a 95%
# *credible interval*. Unlike a confidence interval, it means what it seems to: given the model and
# the prior, $p$ lies in it with probability 0.95.

# %%
large = weekly_returns.iloc[-52:].abs() > 5 * 52  # the sample's last year
k, n = int(large.sum()), len(large)
known = stats.beta(k + 2, n - k + 8)
print(f"{k} of {n} weeks; 95% interval {known.ppf(0.025):.3f} to {known.ppf(0.975):.3f}")

# %% [markdown]
# ## A walk that draws from the posterior
#
# We were lucky to recognize that posterior. Usually we can only compute its height at any point, up
# to the unknown constant. The *Metropolis algorithm* {cite:p}`metropolis1953` needs no more. Start
# anywhere, and repeat:
#
# 1. Propose a new value, by adding a Normal step to the present one.
# 2. Divide the posterior's height there by its height here. The constant cancels.
# 3. If the ratio is above 1, move. If not, move with a probability equal to the ratio.
# 4. Write down where you are, whether you moved or not.
#
# Why does this work? Take two points, one twice as high as the other, and a crowd of walkers with
# 200 at the high point and 100 at the low one. A step from either to the other is equally likely to
# be proposed, say by a tenth of the walkers. All 10 who propose to go up do so. Of the 20 who
# propose to go down, half do. The flows cancel, and they cancel for every pair of points. So a
# crowd that is spread like the posterior stays that way. One can show that a single walker, if able
# to reach every point, spends its time in the same proportions.
#
# Each position depends only on the last, so the walk is a [Markov
# chain](../basics/filter_by_hand.ipynb). Methods of this kind are called *Markov chain Monte
# Carlo*, or MCMC. We work in logs, where the ratio is a difference.


# %%
def log_posterior(p):
    return (k + 1) * np.log(p) + (n - k + 7) * np.log(1 - p) if 0 < p < 1 else -np.inf


def metropolis(log_density, here, step, count):
    visited = []
    for jump, luck in zip(rng.normal(0, step, count), rng.random(count), strict=True):
        if np.log(luck) < log_density(here + jump) - log_density(here):
            here += jump
        visited.append(here)
    return visited


rng = np.random.default_rng(random_seed)
starts = (0.05, 0.3, 0.6, 0.9)
runs = {  # four chains for each size of step
    step: np.array([metropolis(log_posterior, p, step, 2000) for p in starts])
    for step in (0.003, 0.1, 3)
}
figure, axes = plt.subplots(3, 1, sharex=True, sharey=True, figsize=(7, 5))
for axis, (step, chains) in zip(axes, runs.items(), strict=True):
    axis.plot(chains[:, :600].T, linewidth=0.7)
    axis.set(title=f"step {step}", ylabel="chance p")
axis.set_xlabel("draw")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The first 600 simulated draws of four chains, with three sizes of step.",
    alt="With small steps four lines creep towards each other. With medium steps they merge at "
    "once into one band. With large steps they stay flat for long stretches.",
)

# %% [markdown]
# This is a *trace plot*. In the top panel nearly every proposal is accepted, but the steps are so
# short that the chains crawl. In the bottom one most proposals land where the posterior is nil, and
# the chains stand still. The middle panel is what we want: the chains soon meet, and then form one
# fuzzy band. They *mix* well.
#
# Even there, the first draws reflect where we chose to start. We throw away an early stretch, the
# *warm-up* or burn-in, and keep the rest.
#
# ## Can the draws be trusted?
#
# All three samplers are correct, and would give the right answer if run for ever. Two numbers help
# to tell whether a run was long enough.
#
# The first asks whether the chains agree. Take $c$ chains of $N$ draws. Let $W$ be the average
# variance within a chain, and $V$ the variance of the chains' means. If every chain has explored
# the whole posterior, their means are nearly equal, and $V$ is tiny beside $W$. *R-hat*
# {cite:p}`gelman1992` is then close to 1:
#
# $$
# \hat R = \frac{N - 1}{N} + \frac{c + 1}{c}\, \frac{V}{W}.
# $$
#
# The second asks how much the draws are worth. They are autocorrelated, and we know from [the
# long-run variance](../basics/standard_errors.ipynb) what that does to a mean. With
# autocorrelations $\rho_1, \rho_2, \dots$, its variance is multiplied by $1 + 2\sum_j \rho_j$. The
# *effective sample size* is the number of independent draws that would be as precise:
#
# $$
# \text{ESS} = \frac{cN}{1 + 2\sum_j \rho_j}.
# $$
#
# We stop the sum at the first negative term, since what follows is mostly noise. The simulation
# error of a posterior mean is the posterior's standard deviation over $\sqrt{\text{ESS}}$.


# %%
def r_hat(chains):
    c, N = chains.shape
    V, W = chains.mean(axis=1).var(ddof=1), chains.var(axis=1, ddof=1).mean()
    return (N - 1) / N + (c + 1) / c * V / W


def effective(chains):
    rho = np.mean([acf(chain, nlags=len(chain) - 1)[1:] for chain in chains], axis=0)
    return chains.size / (1 + 2 * rho[: np.argmax(rho < 0)].sum())


kept = {step: chains[:, 500:] for step, chains in runs.items()}  # drop the warm-up

# %% tags=["remove-input"]
verdict = pd.DataFrame(
    {
        f"Step {size}": {
            "Mean": walk.mean(),
            "2.5%": np.quantile(walk, 0.025),
            "97.5%": np.quantile(walk, 0.975),
            "Accepted, %": 100 * np.mean(np.diff(walk) != 0),
            "R-hat": r_hat(walk),
            "ESS": effective(walk),
        }
        for size, walk in kept.items()
    }
    | {"Exact": {"Mean": known.mean(), "2.5%": known.ppf(0.025), "97.5%": known.ppf(0.975)}}
).T
page.table(
    Table.of(verdict, dict.fromkeys(verdict, 3) | {"Accepted, %": 0, "ESS": 0}),
    "The posterior of p from 6,000 draws at each size of step, and the exact answer.",
)
good = verdict.loc["Step 0.1"]
page.say(
    f"""Compare each row with the last. With the middle step, the draws are worth
    {good["ESS"]:,.0f} independent ones, so their mean has a simulation error of
    {kept[0.1].std() / good["ESS"] ** 0.5:.4f}. It misses the exact mean by
    {abs(good["Mean"] - known.mean()):.4f}. The same work with the shortest step is worth about
    {verdict["ESS"].iloc[0]:.0f} draws, although {verdict["Accepted, %"].iloc[0]:.0f}% of its
    proposals were accepted. A high rate of acceptance is no sign of health."""
)

# %% [markdown]
# A common rule asks for an R-hat under 1.01 and at least 400 effective draws {cite:p}`vehtari2021`.
# Passing proves nothing, since all the chains may have missed the same region. That is why we start
# them far apart.
#
# ## A sampler for stochastic volatility
#
# Recall the model, in which $h_t$ is the log variance of the shock $\varepsilon_t$:
#
# $$
# \begin{aligned}
# \varepsilon_t &= e^{h_t/2}\, u_t, \\
# h_t &= \mu + \phi\,(h_{t-1} - \mu) + \sigma\, \eta_t .
# \end{aligned}
# $$
#
# We treat every $h_t$ as one more unknown. The posterior is then a product of three things that we
# can write down: the priors of $\mu$, $\phi$ and $\sigma$; the AR(1) density of the path; and the
# Normal density of each shock given its $h_t$.
#
# We take volkit's priors. That of $\mu$ is Normal around the log of the sample's variance, with a
# standard deviation of 2. For $\phi$, $(\phi + 1)/2$ is beta(5, 1.5), which leans towards
# persistence. For $\sigma$ it is the positive half of a standard Normal.
#
# A random step in hundreds of directions at once would almost never be accepted. So we update a few
# unknowns at a time, and hold the others fixed. If their distribution given the others is a
# familiar one, we simply draw from it. That is a *Gibbs step*, and one round of all the updates is
# a *sweep*.
#
# Often the distribution is *nearly* familiar: a density $g$ from which we can draw, times an
# awkward factor $w$. Then we propose from $g$, and accept by the ratio of $w$ alone. The flow from
# a point $x$ to a point $y$ is the crowd at $x$, times the chance of proposing $y$, times the
# chance of accepting it. Up to a constant, that is
#
# $$
# g(x)\,w(x) \times g(y) \times \min\Big(1, \frac{w(y)}{w(x)}\Big).
# $$
#
# This equals $g(x)\,g(y)$ times the smaller of $w(x)$ and $w(y)$, which is the same in both
# directions. So the flows cancel as before. This is a *Metropolis–Hastings step*, and we use it
# three times.
#
# ### The path
#
# Write $x_t = h_t - \mu$. It appears in two terms of the AR(1) density, $(x_t - \phi x_{t-1})^2$
# and $(x_{t+1} - \phi x_t)^2$. Complete the square, and $x_t$ is Normal given its neighbours, with
#
# $$
# \begin{aligned}
# \text{mean} &= \phi\,(x_{t-1} + x_{t+1}) / (1 + \phi^2), \\
# \text{variance} &= \sigma^2 / (1 + \phi^2).
# \end{aligned}
# $$
#
# The first and last weeks have one neighbour, and a divisor of 1. This is our $g$. The factor $w$
# is the density of the week's shock, whose log is $-(h_t + \varepsilon_t^2 e^{-h_t})/2$ plus a
# constant.
#
# Odd weeks have only even neighbours. So we can update all the odd weeks at once, and then all the
# even ones. The arrays have a row for each week and a column for each of four chains.

# %%
squares = shocks.to_numpy()[1:, None] ** 2  # volkit uses the first week only as a lag
T, level = len(squares), np.log(shocks.var(ddof=0))
inner = np.r_[0, np.ones(T - 2), 0][:, None]  # 1 for weeks with two neighbours


def choose(new, old, log_w):
    """Accept or reject each proposal, by the ratio of w."""
    return np.where(np.log(rng.random(old.shape)) < log_w(new) - log_w(old), new, old)


def update_weeks(h, rows, mu, phi, sigma):
    x = np.zeros((T + 2, 4))  # a row of zeros stands in for each missing neighbour
    x[1:-1] = h - mu
    divisor = 1 + inner[rows] * phi**2
    centre = mu + phi * (x[:-2] + x[2:])[rows] / divisor
    new = centre + sigma / np.sqrt(divisor) * rng.standard_normal(centre.shape)
    h[rows] = choose(new, h[rows], lambda v: -(v + squares[rows] * np.exp(-v)) / 2)


# %% [markdown]
# ### The parameters
#
# Given the path, the returns have nothing more to say, and we are fitting an AR(1) to a series that
# we can see.
#
# - **The mean.** Each $h_t - \phi h_{t-1}$ is a noisy reading of $(1 - \phi)\mu$, so it measures
#   $\mu$ with a precision of $(1 - \phi)^2/\sigma^2$. The first state, $h_1$, measures it with
#   $(1 - \phi^2)/\sigma^2$, and the prior has $1/2^2$. As in the Kalman update, Normal readings and
#   a Normal prior give a Normal. Its precision is the sum of theirs, and its mean weighs each by
#   its precision. This is a Gibbs step.
# - **The persistence.** Regress $x_t$ on $x_{t-1}$, and propose from a Normal with that slope and
#   its standard error. What remains for $w$ is the prior, and the density of the first week.
# - **The size of the shocks.** Let $S$ be the sum of the $(x_t - \phi x_{t-1})^2$, with
#   $(1 - \phi^2)\,x_1^2$ for the first of the $T$ weeks. The path's density is proportional to
#   $\sigma^{-T} e^{-S/(2\sigma^2)}$. Read as a density for $\sigma$, this makes $S/\sigma^2$
#   chi-squared with $T - 1$ degrees of freedom. So we draw such a number, and solve for $\sigma$.
#   That is the proposal, and $w$ is the prior.
#
# A proposal for $\phi$ outside $(-1, 1)$ is refused. The loop at the end starts the four chains
# from different values, and runs the sweeps.


# %%
def update_parameters(h, phi, sigma):
    first = 1 - phi**2  # the first week's variance is sigma² / first
    precision = 1 / 4 + (first + (T - 1) * (1 - phi) ** 2) / sigma**2
    total = first * h[0] + (1 - phi) * (h[1:] - phi * h[:-1]).sum(axis=0)
    mu = rng.normal((level / 4 + total / sigma**2) / precision, precision**-0.5)

    def log_w(f):  # the powers are the prior's 4 and 0.5, plus the first week's 0.5
        return 4.5 * np.log(1 + f) + np.log(1 - f) + (f * x[0] / sigma) ** 2 / 2

    x = h - mu
    spread = (x[:-1] ** 2).sum(axis=0)
    new = rng.normal((x[1:] * x[:-1]).sum(axis=0) / spread, sigma / np.sqrt(spread))
    phi = choose(np.where(np.abs(new) < 1, new, phi), phi, log_w)

    S = (1 - phi**2) * x[0] ** 2 + ((x[1:] - phi * x[:-1]) ** 2).sum(axis=0)
    sigma = choose(np.sqrt(S / rng.chisquare(T - 1, 4)), sigma, lambda s: -(s**2) / 2)
    return mu, phi, sigma


mu, phi, sigma = np.array([[level] * 4, [0.2, 0.5, 0.8, 0.95], [1, 0.7, 0.4, 0.2]])
h, history = level + sigma * rng.standard_normal((T, 4)), []
for _ in range(n_warmup + n_draws):
    update_weeks(h, slice(0, T, 2), mu, phi, sigma)
    update_weeks(h, slice(1, T, 2), mu, phi, sigma)
    mu, phi, sigma = update_parameters(h, phi, sigma)
    history.append((mu, phi, sigma))
ours = dict(zip(["mu", "phi", "sigma"], np.stack(history[n_warmup:], -1), strict=True))

# %% [markdown]
# ## The check
#
# `vk.sample` draws from the same model by quite different steps. It also estimates a mean return
# `m` and a slope `beta`. Our shocks need neither, so we pin both at zero with very narrow priors.
# The two samplers then have exactly the same posterior to find. volkit reports our R-hat as
# `gelman_rubin`, which lets us check that function too.

# %%
pinned = {"m": (0, 1e-6), "beta": (0, 1e-6)}  # a mean and a standard deviation
posterior = vk.sample(shocks, "SV", seed=random_seed, priors=pinned, cache=True)
theirs = {key: posterior.draws[key].unstack().to_numpy() for key in ours}
assert np.isclose(r_hat(theirs["phi"]), posterior.summary()["gelman_rubin"]["phi"])

# %% tags=["remove-input"]
greek = {"mu": "μ", "phi": "φ", "sigma": "σ"}
hand, library = (
    pd.DataFrame(
        [[walk.mean(), walk.std(), r_hat(walk), effective(walk)] for walk in found.values()],
        list(greek.values()),
        ["Mean", "Std. dev.", "R-hat", "ESS"],
    )
    for found in (ours, theirs)
)
sizes = ours["mu"].size, theirs["mu"].size
layout = Table(["", *hand.columns])
for title, size, frame in zip(["By hand", "volkit"], sizes, [hand, library], strict=True):
    layout.rows.append([f"{title}, {size:,} draws"])
    layout.rows += Table.of(frame, dict.fromkeys(frame, 3) | {"ESS": 0}).rows
page.table(layout, f"The posterior of SV on {T} weeks, from two samplers.")
error = np.sqrt(sum(frame["Std. dev."] ** 2 / frame["ESS"] for frame in (hand, library)))
apart = (hand["Mean"] - library["Mean"]).abs() / error
short = hand.index[(hand["R-hat"] >= 1.01) | (hand["ESS"] < 400)]
slowest = hand["ESS"].idxmin()
page.say(
    f"""Two simulations never agree exactly, so we measure each difference of means against its
    simulation error. The largest is for {apart.idxmax()}: {number(hand["Mean"][apart.idxmax()], 3)}
    against {number(library["Mean"][apart.idxmax()], 3)}, or {apart.max():.1f} times its error. """
    + (
        "Chance explains that much, so the samplers agree."
        if apart.max() < 3
        else """That is more than chance should give. When chains mix slowly the error is itself
        understated, so the next thing to try is a longer run."""
    ),
    f"""Now read the last column. For {slowest}, our sampler needs about
    {sizes[0] / hand["ESS"][slowest]:,.0f} sweeps to make one effective draw, and volkit's needs
    {sizes[1] / library["ESS"][slowest]:.1f}. """
    + (
        f"""By the usual rule our run is too short for {listed(short)}. It will do to check a mean,
        but we would not publish an interval from it."""
        if len(short)
        else "Our run passes the usual rule, but only by being long."
    ),
)
traces, panels = figures.panels(2, 1, 3.8, sharex=True, sharey=True)
for panel, title, found in zip(panels, ["By hand", "volkit"], [ours, theirs], strict=True):
    panel.plot(found["sigma"][0, :1000], linewidth=0.6)
    panel.set(title=title, ylabel="σ")
panel.set_xlabel("sweep after the warm-up")
page.figure(
    traces,
    "A thousand simulated draws of σ from one chain of each sampler.",
    alt="The upper trace wanders in slow waves. The lower one is a dense band.",
)

# %% [markdown]
# Our chain wanders in slow waves, for two reasons. Each $h_t$ is held in place by its neighbours,
# so the path can change its shape only a little in a sweep. And the path and $\sigma$ hold each
# other: a smooth path calls for a small $\sigma$, and a small $\sigma$ produces another smooth
# path. [The next chapter](../vo/sv.ipynb) shows how volkit breaks both.
#
# ## What to remember
#
# - The posterior is the likelihood times the prior. With draws from it, means and credible
#   intervals are just averages and quantiles.
# - Metropolis needs only ratios of the posterior's height. It always accepts a step up, and
#   sometimes a step down.
# - With many unknowns, update a few at a time given the rest, and treat latent states as unknowns
#   like any other.
# - A correct sampler can still be too slow. Run several chains, drop the warm-up, and look at the
#   traces, R-hat and the effective sample size.
#
# ## Further reading
#
# - {cite:t}`gelman2013` cover priors and posteriors in chapter 2, and Gibbs, Metropolis and
#   convergence in chapter 11.
# - {cite:t}`jacquier1994` brought MCMC to the SV model, updating one state at a time.
# - {cite:t}`kim1998` measure how slowly such samplers mix, and build faster ones. Our steps for
#   $\mu$ and $\phi$ follow theirs.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: basics-metropolis-by-hand-1
#
# It is tempting to write down a position only when the chain moves. Try that on a long chain for
# $p$. What happens to the spread of the draws, and why?
#
# ```

# %% [markdown]
# ```{solution-start} basics-metropolis-by-hand-1
# :class: dropdown
# ```
#
# A chain stays longest where the posterior is highest, because most proposals from there lead down.
# The repeats are how those points get their due weight. Without them the centre is
# under-represented, and the draws spread too widely. Taking more draws would not remove that error.

# %%
long_run = np.array(metropolis(log_posterior, known.mean(), 0.2, 40_000))
moves = long_run[1:][np.diff(long_run) != 0]
print(f"exact standard deviation {known.std():.4f}")
print(f"all draws {long_run.std():.4f}, moves only {moves.std():.4f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-metropolis-by-hand-2
#
# Suppose that the last 52 returns are Normal with mean zero and a constant log variance $h$. Give
# $h$ the prior that we gave $\mu$. Write its log posterior, sample it with `metropolis`, and find a
# 95% credible interval for the weekly volatility.
#
# ```

# %% [markdown]
# ```{solution-start} basics-metropolis-by-hand-2
# :class: dropdown
# ```
#
# Add the log densities of the 52 returns to the log of the prior. The posterior's standard
# deviation is about $\sqrt{2/52} = 0.2$, and a step of two or three times that works well. To get
# the posterior of the volatility, transform each draw.

# %%
sum_of_squares = (weekly_returns.iloc[-52:] ** 2).sum()


def log_density(v):
    return -(52 * v + sum_of_squares * np.exp(-v)) / 2 - (v - level) ** 2 / 8


volatility = np.exp(np.array(metropolis(log_density, level, 0.5, 5000)[500:]) / 2) / 52
print("95% interval, % a week:", np.quantile(volatility, [0.025, 0.975]).round(2))

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-metropolis-by-hand-3
#
# Answer the hedger. From each sampler's draws, find the median half-life of a shock to the log
# variance, and the probability that it exceeds 26 weeks. Why not report its mean?
#
# ```

# %% [markdown]
# ```{solution-start} basics-metropolis-by-hand-3
# :class: dropdown
# ```
#
# The half-life is $\log(1/2) / \log|\phi|$, which we compute draw by draw. It grows without limit
# as $\phi$ nears 1, so a few draws would rule the mean. The median and the probability do not care
# how extreme those draws are.

# %%
for label, found_draws in [("by hand", ours), ("volkit", theirs)]:
    life = np.log(0.5) / np.log(np.abs(found_draws["phi"]))
    print(f"{label}: median {np.median(life):.1f} weeks, over 26: {np.mean(life > 26):.0%}")

# %% [markdown]
# ```{solution-end}
# ```
