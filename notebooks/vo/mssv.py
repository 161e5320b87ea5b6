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
# # Both at once
#
# Oil has had a wild month, and a refiner must decide for how long to buy protection. If such a
# spell fades over half a year, she needs options that run for months. If it is over in a week or
# two, they are money wasted. The [stochastic volatility model](sv.ipynb), SV, has an answer, but
# only one way of reaching it: volatility drifts. The [Markov-switching model](ms.ipynb), MS, also
# has only one: volatility jumps between two levels.
#
# Volatility may well do both. {cite:t}`vo2009` argues that a model which allows only drift must
# mistake the jumps for very persistent shocks, and so tells the refiner to worry for too long. This
# chapter shows why that can happen, and then estimates the model that has room for both. It follows
# sections 2.3 and 4.3 of the paper.
#
# **Goals.** You can explain how a jump passes for persistence, estimate Markov-switching stochastic
# volatility (MSSV), and say which of its parameters the data pin down.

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
from volkit.papers.vo import cells, figures, tables
from volkit.papers.vo.design import Weekly, events_in
from volkit.report import Page, number, share, verdicts

page = Page(globals())
weekly = Weekly(page.settings)
weekly_returns, sv = weekly.returns, weekly.posterior("SV")
n_draws, n_warmup = weekly.options.get("draws"), weekly.options.get("warmup", 1000)
random_seed = weekly.seed

# %% tags=["remove-input"]
tables.data_box(page, weekly)

# %% [markdown]
# `weekly_returns` is the Series of [Vo's returns](weekly.ipynb), which are 52 times the weekly
# return in percent. `sv` is the posterior of the SV model on those returns, as `vk.sample` gave it.
# Three values steer the sampler. Each chain throws away `n_warmup` draws and then keeps `n_draws`;
# where that is left unset, volkit chooses a number to suit the model. `random_seed` fixes all that
# is random.
#
# ## How a jump passes for persistence
#
# Take a market with no memory at all, except that it changes once. For ten years the log variance
# is 10, and for the next ten it is 12. On top of that, each week has a disturbance of its own, with
# a standard deviation of 0.5, which is forgotten by the next week.
#
# Someone who does not know of the change sees a single series with a mean of 11. In the first
# decade nearly every week lies below that mean, and so does the week after it. In the second,
# nearly every week lies above it, and so does the week after. That is just what autocorrelation
# looks like.
#
# We can put a number on it. The level is always 1 away from the mean, so it adds 1 to the variance
# of the series. The disturbance adds $0.5^2 = 0.25$. Two neighbouring weeks share their level and
# nothing else, so their covariance is 1 and their correlation is $1/1.25 = 0.8$. Our observer
# reports a persistence of 0.8, in a market where no disturbance outlives its week.
# {cite:t}`lamoureux1990` made this point about GARCH. The cure is to let the model know that the
# level can change.
#
# ## The model
#
# As everywhere in this part, $h_t$ is the *logarithm* of the variance. We build it from two pieces:
#
# $$
# h_t = \mu_{s_t} + x_t .
# $$
#
# The first piece jumps. The regime $s_t$ is 0 or 1, and sets the level to $\mu_0$ or to a higher
# $\mu_1$. It is a Markov chain, which stays in the low regime with probability $p_{11}$ and in the
# high one with probability $p_{22}$. We call the difference $\mu_1 - \mu_0$ the *gap*. Volatility
# is $e^{h_t/2}$, so a gap of 1.4 doubles it.
#
# The second piece drifts. It is an AR(1) around zero, with persistence $\phi$ and shocks of size
# $\sigma$, and it takes no notice of the regime:
#
# $$
# x_t = \phi\, x_{t-1} + \sigma\, \eta_t .
# $$
#
# The return follows the same equation as in SV, with mean $m$ and autocorrelation $\beta$:
#
# $$
# r_t - m = \beta\,(r_{t-1} - m) + e^{h_t/2}\, u_t .
# $$
#
# The errors $u_t$ and $\eta_t$ are independent standard Normals. This is *Markov-switching
# stochastic volatility*. The paper writes it without $x_t$. Put $h_t - \mu_{s_t}$ in its place, and
# you have the paper's form:
#
# $$
# h_t - \mu_{s_t} = \phi\,(h_{t-1} - \mu_{s_{t-1}}) + \sigma\, \eta_t .
# $$
#
# Both earlier models are special cases. Close the gap and the regime stops mattering, which leaves
# SV. Set $\sigma = 0$ and the drift stays at zero, which leaves MS.
#
# ## Two kinds of memory
#
# The example of the two decades is easy to make general. The two pieces are independent, so their
# variances add, and so do their covariances with the past. Take them in turn.
#
# The drift is an [AR(1)](../basics/autocorrelation.ipynb). Its autocorrelation at a lag of $k$
# weeks is $\phi^k$, and its variance is
#
# $$
# V_x = \frac{\sigma^2}{1 - \phi^2} .
# $$
#
# The level is a constant plus the gap times $s_t$. Let $\bar\pi$ be the ergodic probability of the
# high regime, its long-run share of the weeks. A variable that is 1 with probability $\bar\pi$, and
# otherwise 0, has the variance $\bar\pi(1 - \bar\pi)$. So the variance of the level, $V_s$, follows
# in two steps:
#
# $$
# \begin{aligned}
# \bar\pi &= \frac{1 - p_{11}}{2 - p_{11} - p_{22}}, \\
# V_s &= (\mu_1 - \mu_0)^2\, \bar\pi\,(1 - \bar\pi).
# \end{aligned}
# $$
#
# The regime has a memory too. The chance that next week is high is $p_{22}$ after a high week, and
# $1 - p_{11}$ after a low one. The difference, $\lambda = p_{11} + p_{22} - 1$, is the slope in a
# regression of $s_t$ on $s_{t-1}$. It plays the part of $\phi$, and the autocorrelation of the
# level at lag $k$ is $\lambda^k$.
#
# Each piece's covariance with its past is its variance times its autocorrelation. Add the two
# covariances, and divide by the total variance. The autocorrelation of $h_t$ is then
#
# $$
# \rho_k = \frac{V_s\, \lambda^k + V_x\, \phi^k}{V_s + V_x} .
# $$
#
# It is a weighted average of two memories. If the regimes are long and far apart, $\rho_k$ stays
# high however small $\phi$ is. To see it, we simulate a market whose drift has a half-life of one
# week, and whose regimes last for months or years.


# %%
def autocorrelation(params, lag):
    """Of MSSV's log variance. `params` may be one set of values, or a frame of draws."""
    p11, p22, phi = params["p11"], params["p22"], params["phi"]
    high_share = (1 - p11) / (2 - p11 - p22)
    of_level = (params["mu_1"] - params["mu_0"]) ** 2 * high_share * (1 - high_share)
    of_drift = params["sigma"] ** 2 / (1 - phi**2)
    covariance = of_level * (p11 + p22 - 1) ** lag + of_drift * phi**lag
    return covariance / (of_level + of_drift)


truth = dict(m=0, beta=0.1, mu_0=10, mu_1=12, phi=0.5, sigma=0.4, p11=0.99, p22=0.97)
simulated = vk.simulate("MSSV", truth, 1150, seed=random_seed)
log_variance = np.log(simulated["variance"])
lags = np.arange(27)

figure, (top, bottom) = plt.subplots(2, 1, figsize=(7, 4.5))
top.plot(log_variance, linewidth=0.7)
top.set(xlabel="Week", ylabel="Log variance")
bottom.plot(lags, [log_variance.autocorr(k) for k in lags], "o", label="This path")
bottom.plot(lags, autocorrelation(truth, lags), label="Formula")
bottom.plot(lags, truth["phi"] ** lags, "--", label="Drift alone")
bottom.set(xlabel="Lag, weeks", ylabel="Autocorrelation")
bottom.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Simulated data: the log variance of an MSSV model with φ = 0.5, and its autocorrelation.",
    alt="""Above, a noisy line that jumps between a level of 10 and a level of 12. Below, its
    autocorrelation fades slowly, while that of the drift alone is gone within five weeks.""",
)
page.say(
    f"""The upper panel shows the two pieces at work: quick wiggles around a level that seldom
    moves. In the lower panel, the dashed line is all the memory that the wiggles have. After ten
    weeks it is 0.001. The formula puts the autocorrelation of the whole at
    {autocorrelation(truth, 10):.2f} there, and this one path, which has only a few changes of
    regime to go by, gives {number(log_variance.autocorr(10))}."""
)

# %% [markdown]
# An SV model has only $\phi^k$ with which to match that slow decay, so it must choose a high
# $\phi$. The second exercise confirms that it does. Vo's argument is therefore sound. What remains
# to be seen is whether the oil market is a case of it.
#
# ## Estimation
#
# The priors are those of the last two chapters: SV's for $m$, $\beta$, $\phi$ and $\sigma$, and
# MS's for the low level, the gap and the chances of staying. The sampler joins their two samplers
# as well. Given the regimes, the level of each week is known, and what is left is an SV model.
# Given the drift, each week's shock can be divided by $e^{x_t/2}$, and what is left is an MS model.
# So a [Gibbs sampler](../basics/metropolis_by_hand.ipynb) can take the two in turn.
#
# That is correct, but it can be very slow. Think of a burst of volatility that lasts half a year.
# It could be a visit to the high regime, or a long swing of the drift. If the chain has put it down
# to the drift, then nothing is left for the regime to explain, and the next draw of the regimes
# finds no burst. Given regimes without a burst, the next draw of the drift has to supply it again.
# Each piece confirms the other, and the chain can keep to its first explanation for thousands of
# draws.
#
# volkit therefore also lets each chain *leap*. Now and then it proposes a quite different set of
# parameters. It accepts or refuses them by the Metropolis rule, using a likelihood that averages
# over all possible paths of both pieces, so that the present paths have no say. If it accepts, it
# draws both paths afresh. [The next chapter](checks.ipynb) computes that likelihood. The call is
# the same as for the other two models.

# %%
mssv = vk.sample(
    weekly_returns, "MSSV", draws=n_draws, warmup=n_warmup, seed=random_seed, cache=True
)

# %% tags=["remove-input"]
tables.show_posterior(page, mssv, "Table 4", "Figure 5")

# %% [markdown]
# Read the table and the figure together. Each panel has four lines, one for each chain. The chains
# began far apart, so where their lines lie on top of one another they have forgotten their starts.
# Then look at the shapes. A narrow bell means that the data have settled the parameter. A long tail
# or a second hump means that they leave room for another story, and the mean alone is then a poor
# summary.

# %% tags=["remove-input"]
lives = [tables.half_life(found.draws["phi"]).median() for found in (sv, mssv)]
change = mssv.params["phi"] - sv.params["phi"]
moral = (
    "So the regimes do take over some of the persistence, as Vo argues."
    if change < -0.05
    else "So the regimes lower φ only a little, and nothing like as far as Vo reports."
    if change < 0
    else "So the regimes do not lower φ at all, where Vo reports a steep fall."
)
typical = mssv.draws.median()
page.say(
    f"""Now for the parameter that the paper is about. Without regimes φ is {sv.params["phi"]:.3f},
    and with them it is {mssv.params["phi"]:.3f}. The median half-life of a shock to the drift
    goes from {lives[0]:.1f} to {lives[1]:.1f} weeks. {moral}""",
    f"""The size of the drift's own shocks, σ, goes from {sv.params["sigma"]:.2f} to
    {mssv.params["sigma"]:.2f}. """
    + "The jumps now do some of the moving that the drift had to do alone. "
    * bool(mssv.params["sigma"] < 0.85 * sv.params["sigma"])
    + f"""In a typical draw the high regime is
    {np.exp((mssv.draws["mu_1"] - mssv.draws["mu_0"]).median() / 2):.1f} times as volatile as the
    low one, and a visit to it lasts {1 / (1 - typical["p22"]):.1f} weeks.""",
)

# %% [markdown]
# [The last chapter of this part](persistence.ipynb) looks harder at $\phi$.
#
# ## What the data pin down
#
# A table of means treats the parameters one at a time. But we saw that a burst can be explained in
# two ways, and the parameters should then move together: a draw with a wide gap needs little drift,
# and a draw with a narrow gap needs a lot. To see a trade of this kind, plot the draws of one
# parameter against those of the other.

# %%
gap = mssv.draws["mu_1"] - mssv.draws["mu_0"]

figure, axis = plt.subplots()
axis.plot(gap, mssv.draws["sigma"], ".", markersize=2, alpha=0.3)
axis.axhline(sv.params["sigma"], color="C1", linestyle="--", label="σ in SV")
axis.set(xlabel="Gap in log variance, μ₁ − μ₀", ylabel="Size of the drift's shocks, σ")
axis.legend(loc="upper right")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The gap between the regimes and the size of the drift's shocks, with a dot for each draw.",
    alt="A cloud of posterior draws of sigma against the gap, with a dashed line at SV's sigma.",
)
together = gap.corr(mssv.draws["sigma"], method="spearman")
page.say(
    """The dots are dense where the posterior is high. At the left edge the gap is zero and MSSV is
    SV, so any dots there should lie near the dashed line. Along the bottom σ is zero, and MSSV is
    MS. """
    + (
        f"""The cloud slopes downwards, and the ranks of the two have a correlation of
        {number(together)}: the more the jumps explain, the less is left to the drift."""
        if together < -0.15
        else f"""On this sample the cloud shows no such trade: the ranks of the two have a
        correlation of {number(together)}."""
    )
    + (
        f""" The gap is under 1 in {(gap < 1).mean():.0%} of the draws, so the data have not ruled
        out regimes that differ little."""
        if (gap < 1).mean() >= 0.02
        else " Hardly any draw has a gap under 1."
    )
)

# %% [markdown]
# Draws with a narrow gap have a side effect. When the two regimes are alike, it makes no difference
# which one the market is in, and the data say nothing about $p_{11}$ and $p_{22}$. These are the
# unidentified parameters that made [testing for regimes](../herrera/switching_test.ipynb) so
# awkward. A Bayesian sampler does not break down over them. It draws them from their prior, which
# gives their posteriors a long tail to the left.
#
# The data may be unsure how to split the memory between the two pieces, and still be fairly sure of
# the total. The total is what the refiner cares about, and $\rho_k$ measures it. We compute it for
# each draw, which gives its posterior, and set it beside the $\phi^k$ of plain SV.

# %%
memory = {}
for lag in [1, 13]:
    memory[lag, "SV"] = sv.draws["phi"] ** lag
    memory[lag, "MSSV"] = autocorrelation(mssv.draws, lag)
memory = pd.DataFrame({key: draws.quantile([0.025, 0.5, 0.975]) for key, draws in memory.items()})
memory.T.rename_axis(["lag", "model"]).round(2)

# %% tags=["remove-input"]
quarter = memory[13]
overlap = quarter.iloc[0].max() < quarter.iloc[2].min()
page.say(
    f"""The columns are the ends and the middle of a 95% credible interval. After 13 weeks, a
    quarter of a year, SV puts the autocorrelation of the log variance at
    {number(quarter["SV"].iloc[1])}, and MSSV at {number(quarter["MSSV"].iloc[1])}. """
    + (
        """The two intervals overlap, so the models do not clearly disagree on how long volatility
        remembers."""
        if overlap
        else "The two intervals do not overlap, so the choice of model changes the answer."
    )
    + " Either way, φ is only part of the persistence once a model has regimes."
)

# %% [markdown]
# ## The regimes over time
#
# Every draw includes a whole path of regimes. The share of the draws in which a week is in the high
# regime is that week's posterior probability of being in it. Like a
# [smoothed probability](../basics/filter_by_hand.ipynb), it uses the whole sample, so it is a
# judgement in hindsight. It also allows for our doubt about the parameters.

# %%
high = mssv.high_probability
print(high.groupby(high.index.year).mean().nlargest(3).round(2).to_dict())  # the top years

# %% tags=["remove-input"]
episodes = events_in(high)
page.figure(
    figures.regimes(weekly, mssv),
    "Prices, volatility and regimes (the paper's Figure 6)."
    + (" The paper names the shaded episodes, and we chose their spans." if episodes else ""),
    alt=(
        "Three panels over time: the price, the volatility, and the probability of the high regime."
    ),
)
caught = [label for label, weeks in episodes.items() if weeks.max() > 0.5]
marked = (
    f"during {share(len(caught), len(episodes))} shaded episodes"
    if len(episodes) > 1
    else f"{'during' if caught else 'at no time in'} the shaded episode"
)
page.say(
    """Read the figure from the bottom up. Where the probability of the high regime shoots up, the
    volatility in the middle panel takes a step. Its slow movement at other times is the drift. The
    top panel shows what the price was doing: the model reacts to the size of a move, and does not
    care about its direction.""",
    (
        f"The high regime is the likelier one in {(high > 0.5).sum()} of the {len(high):,} weeks."
        if (high > 0.5).any()
        else "In no week is the high regime the likelier one."
    )
    + (
        f""" Its probability passes a half {marked}. Such episodes were picked with the prices in
        view, so this is a check of sense and no test."""
        if episodes
        else ""
    ),
)

# %% [markdown]
# ## Beside the paper
#
# The paper's Table 4 is the source of its headline. It reports $\phi = 0.52$, a half-life of one
# week, against 0.96 and 16 weeks without regimes. Its gap is 6.7, and its $\sigma$ of 0.66 is three
# times that of its SV model.

# %% tags=["remove-input"]
if weekly.paper:
    scored = cells.estimates(weekly, "MSSV").query("column != 'gelman_rubin'")
    verdicts.compare(page, scored, "Table 4, ours and the paper's.", label=tables.SYMBOLS.get)
    if mssv.draws["phi"].quantile(0.025) > 0.65:
        page.say(
            """This is no matter of decimals. The two intervals for φ do not even meet, although the
            data and the model are the same. Either one of the samplers has not found the posterior,
            or the priors differ enough to matter. The rest of this part gathers the evidence."""
        )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - A level that shifts now and then looks like persistence to a model that cannot shift.
# - In MSSV the log variance is a level that jumps plus a drift. SV and MS are its special cases.
# - Its memory is a weighted average of the regime's and the drift's, so $\phi$ alone does not say
#   how long volatility lasts.
# - When two parts of a model can explain the same thing, their parameters trade off, and a sampler
#   that updates them in turn may get stuck. Plot the draws in pairs, and run several chains.
#
# ## Further reading
#
# - {cite:t}`lamoureux1990` show, with stock returns and by simulation, how shifts in the level of
#   the variance inflate the persistence of GARCH.
# - {cite:t}`diebold2001` go further: rare changes of regime can mimic a memory that fades more
#   slowly than that of any AR(1).
# - {cite:t}`gelman2013` explain why a Gibbs sampler is slow when unknowns trade off, and what can
#   be done about it.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: vo-mssv-1
#
# Split the draws by whether the gap $\mu_1 - \mu_0$ is above 1. How do $\phi$ and $\sigma$ differ
# between the two groups?
#
# ```

# %% [markdown]
# ```{solution-start} vo-mssv-1
# :class: dropdown
# ```
#
# Where the gap is small the regimes do little, and the drift has to do all the work. So expect the
# narrow group to resemble plain SV.

# %%
group = (gap > 1).map({True: "wide gap", False: "narrow gap"})
medians = mssv.draws.groupby(group)[["phi", "sigma"]].median()
medians.loc["plain SV"] = sv.draws[["phi", "sigma"]].median()
print(f"{(gap > 1).mean():.0%} of the draws have a wide gap")
print(medians.round(3))

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-mssv-2
#
# The returns in `simulated` come from MSSV with $\phi = 0.5$ and long regimes. Estimate plain SV on
# them. What persistence does it report?
#
# ```

# %% [markdown]
# ```{solution-start} vo-mssv-2
# :class: dropdown
# ```
#
# SV has to account for the long regimes with its one AR(1), so expect a persistence far above the
# true 0.5. The paper's argument is sound in principle, and the question is whether it applies to
# these data.

# %%
fooled = vk.sample(
    simulated["returns"], "SV", draws=n_draws, warmup=n_warmup, seed=random_seed, cache=True
)
print(f"phi = {fooled.params['phi']:.3f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-mssv-3
#
# The paper's posterior means are $\mu_0 = 10.44$, $\mu_1 = 17.18$, $\phi = 0.52$, $\sigma = 0.66$,
# $p_{11} = 0.9977$ and $p_{22} = 0.60$. Work out $V_s$, $V_x$ and $\lambda$ on paper, and then
# $\rho_1$ and $\rho_{13}$. Could regimes like these make SV report a persistence of 0.96?
#
# ```

# %% [markdown]
# ```{solution-start} vo-mssv-3
# :class: dropdown
# ```
#
# The high regime holds a share $0.0023/0.4023 = 0.0057$ of the weeks. With a gap of 6.74, that
# makes $V_s = 0.26$. The drift has $V_x = 0.60$, and $\lambda = 0.60$. Both memories are short, so
# their average is short too, and after 13 weeks next to nothing is left. A persistence of 0.96
# would leave 0.59. A jump passes for persistence only if the regimes last, and the paper's high
# regime does not. So the regimes that it prints cannot account for the 0.96 that it finds under SV.

# %%
vo = dict(mu_0=10.44, mu_1=17.18, phi=0.52, sigma=0.66, p11=0.9977, p22=0.60)
print(f"lag 1: {autocorrelation(vo, 1):.2f}, lag 13: {autocorrelation(vo, 13):.4f}")

# %% [markdown]
# ```{solution-end}
# ```
