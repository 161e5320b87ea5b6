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
# # The models
#
# A producer has oil to sell next quarter, and wants to know how far the price might fall before
# then. The [GARCH model](../basics/garch_by_hand.ipynb) gives an answer, but it makes two
# assumptions that the producer should question. It treats a fall of 5% and a rise of 5% as the same
# news. And with Normal errors it holds that a very large move in a quiet market practically never
# happens.
#
# This chapter relaxes each assumption in two ways. That makes three equations for the variance and
# three densities for the errors, or nine models. They are nine of the twelve that
# {cite:t}`herrera2015` compare, and we follow their section 2 and their appendix. The other three
# let the market switch between two states, and have [a chapter of their own](msgarch.ipynb).
#
# **Goals.** After this chapter you can write down the GJR and EGARCH equations, say what the *t*
# and GED densities change, and carry a forecast more than one day ahead. You can explain why
# EGARCH's usual forecast is too low, and correct it.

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
from volkit.papers.herrera import tables
from volkit.papers.herrera.design import Race
from volkit.report import Page, Table, live, number

page = Page(globals())
race = Race(page.settings)
returns = race.estimation
random_seed = race.seed

# %% tags=["remove-input"]
tables.data_box(page, race)

# %% [markdown]
# `returns` is a pandas Series of daily returns in percent: the part of the sample on which the
# models are first estimated. `random_seed` is a whole number that makes the simulation in the
# exercises repeatable.
#
# ## One frame for all
#
# Write the return on day $t$ as a constant mean $\mu$ plus a shock $\varepsilon_t$, and the shock
# as a scale times a random draw:
#
# $$
# \begin{aligned}
# r_t &= \mu + \varepsilon_t, \\
# \varepsilon_t &= \sqrt{h_t}\, z_t .
# \end{aligned}
# $$
#
# The conditional variance $h_t$ is known on the evening of day $t-1$. The standardized errors $z_t$
# are independent draws with mean 0 and variance 1. So $h_t$ says how rough the market is, and $z_t$
# how unusual the day was for such a market. A shock of −4% is $z_t = -4$ when the standard
# deviation is 1%, and only $z_t = -1$ when it is 4%.
#
# A model is then two choices: an equation for $h_t$, and a density $f$ for $z_t$. Its name gives
# both, as in `GJR-t` or `GARCH-N`, where N stands for Normal. Stretching a variable by $\sqrt{h_t}$
# makes its density lower by the same factor, so day $t$ adds to the log-likelihood the term
#
# $$
# \ell_t = \log f\Big(\frac{\varepsilon_t}{\sqrt{h_t}}\Big) - \tfrac12 \log h_t .
# $$
#
# Every model here is estimated by maximizing the sum of these terms over the $T$ days. The
# recursion for $h_t$ has to start somewhere, and we set $h_1$ to the variance of the sample.
#
# ## Does a fall matter more than a rise?
#
# GARCH {cite:p}`bollerslev1986` builds tomorrow's variance from a constant, today's squared shock
# and today's variance:
#
# $$
# h_{t+1} = \omega + \alpha\, \varepsilon_t^2 + \beta\, h_t .
# $$
#
# Squaring throws away the shock's sign. Yet in stock markets, falls are followed by more volatility
# than rises of the same size. This is called the *leverage effect*, after one explanation: when a
# firm's shares fall, its debt weighs more, and the shares become riskier. A barrel of oil has no
# debt, and the effect could go either way. A collapse in demand brings falling prices and turmoil,
# but a war that threatens supply brings rising prices and turmoil. We need a model that lets the
# data decide.
#
# ### GJR: an extra weight on falls
#
# The *GJR* model, named after {cite:t}`glosten1993`, adds one term. Let $I_t$ be 1 if the shock
# $\varepsilon_t$ is negative, and 0 otherwise. Then
#
# $$
# h_{t+1} = \omega + (\alpha + \gamma I_t)\, \varepsilon_t^2 + \beta\, h_t .
# $$
#
# A squared rise has the weight $\alpha$, and a squared fall the weight $\alpha + \gamma$. Take
# $\omega = 0.1$, $\alpha = 0.02$, $\gamma = 0.06$ and $\beta = 0.9$, and let today's variance be 4.
# After a shock of +5%, tomorrow's variance is 0.1 + 0.5 + 3.6 = 4.2. After a shock of −5% it is
# 0.1 + 2 + 3.6 = 5.7. A positive $\gamma$ is a leverage effect, and $\gamma = 0$ gives GARCH back.
#
# ### EGARCH: an equation for the logarithm
#
# GARCH and GJR must keep their weights from turning negative, or the variance could do so too.
# *EGARCH*, the exponential GARCH of {cite:t}`nelson1991`, describes the logarithm of the variance,
# which is free to take any value:
#
# $$
# \log h_{t+1} = \omega + g(z_t) + \beta \log h_t .
# $$
#
# This is an [AR(1)](../basics/autocorrelation.ipynb) for $\log h_t$, with persistence $\beta$. It
# is driven by the day's news,
#
# $$
# g(z) = \alpha \big(|z| - \mathrm{E}|z|\big) + \gamma z .
# $$
#
# The first term is about size. It is positive if the error was larger than usual, where "usual" is
# the mean size $\mathrm{E}|z|$, with $\mathrm{E}$ for an expected value. For Normal errors that is
# $\sqrt{2/\pi}$, or about 0.8. The second term is about sign. Both have mean zero, and so has the
# news.
#
# Take $\alpha = 0.1$ and $\gamma = -0.05$. An error of +2 gives news of $0.12-0.10=0.02$, which
# makes tomorrow's variance 2% higher than it would be with no news. An error of −2 gives
# $0.12+0.10=0.22$, which raises it by 25%, since $e^{0.22} = 1.25$. Notice the trap: in EGARCH a
# leverage effect is a *negative* $\gamma$.
#
# ```{note}
# We name the parameters as `arch` does, a widely used Python package for these models. The paper
# writes $\alpha_0$, $\alpha_1$, $\gamma_1$ and $\xi$ for our $\omega$, $\alpha$, $\beta$ and
# $\gamma$. The tables of the next chapter show both.
# ```
#
# ### The three equations side by side
#
# One call estimates a model. The function below takes one step of each fitted equation. To check
# it, we feed it the last day of the sample, and compare with volkit's forecast for the day after.
# `fit.forecast(n)` is a Series of variances labelled by the days ahead, 1 to `n`, so `[1]` picks
# tomorrow's.

# %%
plain = ["GARCH-N", "EGARCH-N", "GJR-N"]
fits = {model: vk.fit(returns, model, unconstrained=True) for model in plain}  # explained below


def next_variance(fit, shock, h):
    """Tomorrow's variance from today's shock and variance, for Normal errors."""
    omega, alpha, beta = fit.params[["omega", "alpha", "beta"]]
    gamma = fit.params.get("gamma", 0.0)  # GARCH has none
    if fit.model == "EGARCH-N":
        z = shock / np.sqrt(h)
        news = alpha * (np.abs(z) - np.sqrt(2 / np.pi)) + gamma * z
        return np.exp(omega + news + beta * np.log(h))
    return omega + (alpha + gamma * (shock < 0)) * shock**2 + beta * h


for fit in fits.values():
    last_shock, last_variance = returns.iloc[-1] - fit.params.mu, fit.variance.iloc[-1]
    assert np.isclose(next_variance(fit, last_shock, last_variance), fit.forecast(1)[1])

# %% [markdown]
# The same symbol does different jobs in the three equations, so their estimates are hard to
# compare. A picture is easier. Fix today's variance at the sample's, and plot tomorrow's volatility
# against today's shock. This is the *news impact curve* {cite:p}`engle1993`.

# %%
shocks = np.linspace(-4, 4, 161) * returns.std()
figure, axis = plt.subplots()
for model, fit in fits.items():
    axis.plot(shocks, np.sqrt(next_variance(fit, shocks, returns.var())), label=model)
axis.set(xlabel="today's shock, %", ylabel="tomorrow's volatility, % a day")
axis.legend(loc="upper center")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "News impact curves, from a day whose variance is that of the whole sample.",
    alt="Three curves of tomorrow's volatility against today's shock. GARCH's is symmetric.",
)
gjr = fits["GJR-N"].params
on_falls, on_rises = gjr.alpha + gjr.gamma, gjr.alpha
page.say(
    f"""GARCH's curve is a symmetric bowl, by construction. The other two are free to tilt, and
    EGARCH's has a corner at zero, where the absolute value turns. In this sample GJR gives a
    squared fall the weight {number(on_falls, 3)} and a squared rise the weight
    {number(on_rises, 3)}, """
    + (
        "so it sees hardly any difference between them."
        if abs(gjr.gamma) < 0.005
        else "so its curve is steeper on the left: falls unsettle this market more than rises do."
        if gjr.gamma > 0
        else "so its curve is steeper on the right: the opposite of a leverage effect."
    )
    + """ The curves tend to part most after large shocks. Those are rare, so the data say least
    about the days on which the choice of model matters most."""
)

# %% [markdown]
# A tilt in one sample may be chance, and the next chapter tests for that.
#
# ## How likely is an extreme day?
#
# A changing variance explains part of the fat tails of returns, since most large moves come in
# rough periods. It seldom explains all. Pipelines burst and cartels surprise in calm periods too,
# and such a day has a very large $z_t$. A Normal error exceeds 4 in size once in 15,800 days, or
# about once in 63 years of trading.
#
# Two other densities allow more such days. Each has a *shape* parameter $\nu$, estimated along with
# the rest. Each is scaled to a variance of one, so that $h_t$ remains the variance of the return
# and $\nu$ changes only the form.
#
# The first is *Student's t*, which you know from regression. Its $\nu$ is called the degrees of
# freedom, but here it counts nothing and need not be a whole number. The usual *t* has the variance
# $\nu / (\nu - 2)$, so we need $\nu > 2$, and we shrink the variable by the root of that ratio. The
# result is
#
# $$
# f(z) = c\, \Big(1 + \frac{z^2}{\nu-2}\Big)^{-(\nu+1)/2} .
# $$
#
# The constant $c$ only makes the area one. It is written with the gamma function $\Gamma$, which
# extends the factorial to numbers that are not whole:
#
# $$
# c = \frac{\Gamma\big(\frac{\nu+1}{2}\big)}{\Gamma\big(\frac{\nu}{2}\big) \sqrt{\pi(\nu-2)}} .
# $$
#
# Far from zero this density falls like a power of $z$, which is much more slowly than the Normal's
# $e^{-z^2/2}$. A small $\nu$ means fat tails, and as $\nu$ grows the *t* becomes the Normal.
#
# The second is the *generalized error distribution*, or GED. It keeps the Normal's exponential
# form, and replaces the square by the power $\nu$:
#
# $$
# f(z) = \frac{\nu}{2 s\, \Gamma(1/\nu)}\, e^{-|z/s|^{\nu}} .
# $$
#
# The scale $s$ gives a variance of one if $s^2 = \Gamma(1/\nu) / \Gamma(3/\nu)$. The GED is the
# Normal at $\nu = 2$, and has fatter tails below that. So the two shapes are on different scales: 8
# is a typical value for the *t*, and 1.5 for the GED.
#
# SciPy has both densities, and calls the GED `gennorm`. We estimate the shapes with GARCH, and
# check our scaling by rebuilding each log-likelihood from the terms $\ell_t$. `fit.std_residuals`
# holds each shock divided by its $\sqrt{h_t}$. These estimates of $z_t$ are the standardized
# residuals, which [the next chapter](garch.ipynb) examines.

# %%
fits |= {model: vk.fit(returns, model) for model in ["GARCH-t", "GARCH-GED"]}
nu_t, nu_ged = fits["GARCH-t"].params.nu, fits["GARCH-GED"].params.nu
ged_scale = np.sqrt(special.gamma(1 / nu_ged) / special.gamma(3 / nu_ged))
densities = {
    "N": stats.norm(),
    "t": stats.t(nu_t, scale=np.sqrt((nu_t - 2) / nu_t)),
    "GED": stats.gennorm(nu_ged, scale=ged_scale),
}
for label, density in densities.items():
    fit = fits[f"GARCH-{label}"]
    terms = density.logpdf(fit.std_residuals) - np.log(fit.variance) / 2
    assert np.isclose(terms.sum(), fit.loglik)

# %% [markdown]
# Now ask each density how many days of the sample should have an error beyond 1, 2, 3 and 4 in
# size, and count how many did. `sf` gives the chance of exceeding a value, and we double it to
# cover both tails.

# %%
sizes = [1, 2, 3, 4]
chances = {label: 2 * density.sf(sizes) for label, density in densities.items()}
counts = len(returns) * pd.DataFrame(chances, index=sizes)
counts["seen"] = [(fits["GARCH-t"].std_residuals.abs() > size).sum() for size in sizes]

# %% tags=["remove-input"]
page.table(
    Table.of(
        counts.set_axis(["Normal", "t", "GED", "Seen"], axis=1).rename(lambda s: f"Beyond {s}"),
        {"Normal": 2, "t": 1, "GED": 1, "Seen": 0},
        "Size of the error",
    ),
    f"Days with a large error, out of {len(returns):,}: expected under each density, and seen.",
    note=f"""The shapes are {nu_t:.1f} for the *t* and {nu_ged:.2f} for the GED. The last column
    counts the errors of GARCH-t.""",
)
extreme = int(counts["seen"][4])
page.say(
    f"""Read the last row first. The Normal expects {counts["N"][4]:.2f} days beyond 4, the GED
    {counts["GED"][4]:.1f} and the *t* {counts["t"][4]:.1f}. """
    + (
        "This sample has no such day, so that row cannot tell the densities apart."
        if extreme == 0
        else f"The sample has {extreme}, "
        + (
            "which the Normal cannot plausibly explain."
            if stats.poisson.sf(extreme - 1, counts["N"][4]) < 0.01
            else "too few to rule out any of them."
        )
    ),
    """The first row may surprise you: the fat-tailed densities expect *fewer* days beyond 1. All
    three have a variance of one, so more extreme days must be paid for by more quiet ones. Fat
    tails come with a high peak."""
    if max(counts["t"][1], counts["GED"][1]) < counts["N"][1] - 1
    else "",
)

# %% [markdown]
# On an ordinary plot all three tails look like zero. The next figure therefore has a log scale, on
# which each equal step down divides the density by the same factor. Move the two sliders, which set
# the shapes, and watch how many days pass between moves beyond four standard deviations.

# %% tags=["remove-input"]
page.live(
    live.tails(min(max(round(2 * nu_t) / 2, 2.5), 30), min(max(round(nu_ged, 1), 0.6), 3)),
    "The right tails of the three densities, each with a variance of one, near the fitted shapes.",
    alt="Three curves on a log scale. Far from zero the Normal is lowest, and the t is highest.",
)

# %% [markdown]
# The Normal is a parabola on this scale, and falls ever more steeply. Raise the shape of the *t*,
# or set that of the GED to 2, and they close in on it. At a shape of 1 the GED's tail is a straight
# line. The tail of the *t* flattens as it goes out, and far enough from zero it lies on top,
# whatever the two shapes. This difference is about to matter.
#
# ## Forecasts beyond tomorrow
#
# On the last evening of the sample, day $T$, tomorrow's variance $h_{T+1}$ follows from the
# equation. The variance of the day after depends on tomorrow's shock, which we have not seen. The
# natural forecast is its expected value.
#
# In GJR that is easy, because the equation is a sum, and the mean of a sum is the sum of the means.
# The expected squared shock is the variance. All three densities are symmetric, so falls bring half
# of it, and the expected value of $I_t\, \varepsilon_t^2$ is $h_t / 2$. Writing $\hat h_{T+k}$ for
# the forecast $k$ days ahead,
#
# $$
# \hat h_{T+k+1} = \omega + \big(\alpha + \tfrac{\gamma}{2} + \beta\big)\, \hat h_{T+k} .
# $$
#
# The bracket is GJR's persistence: the share of an unusually high or low variance that is expected
# to remain a day later. If it is below one, the forecast closes in on a long-run level, just as
# GARCH's does. Returns are nearly uncorrelated, so the variance over a month is the sum of its
# daily forecasts.
#
# ### Why EGARCH's forecast is too low
#
# Try the same with EGARCH. The news has mean zero, so drop it, and step the logarithm forward:
#
# $$
# \log \hat h_{T+k+1} = \omega + \beta \log \hat h_{T+k} .
# $$
#
# Then take the exponential. This is the *iterated forecast*. The paper prints no forecast for
# EGARCH, but its closing remarks imply this one. It is right on average for the *logarithm* of the
# variance. For the variance itself it is too low, as three steps will show.
#
# **Step 1: two days ahead.** The true $\log h_{T+2}$ differs from the iterated one only by
# tomorrow's news. Taking exponentials turns that sum into a product:
#
# $$
# h_{T+2} = \hat h_{T+2}\; e^{g(z_{T+1})} .
# $$
#
# **Step 2: the factor averages more than one.** Suppose that the news is +0.5 or −0.5, with equal
# chances. The factor is then 1.65 or 0.61, and its mean is 1.13. The exponential curves upwards, so
# it gains more on the way up than it loses on the way down. This holds for any news, since $e^g$
# lies above the line $1 + g$ everywhere but at zero:
#
# $$
# \mathrm{E}\, e^{g} > 1 + \mathrm{E}\, g = 1 .
# $$
#
# It is a case of *Jensen's inequality*: the mean of a function that curves upwards exceeds the
# function of the mean.
#
# **Step 3: the factors pile up.** Three days ahead, two pieces of news are missing. The older has
# passed through the equation once, and has been multiplied by $\beta$:
#
# $$
# h_{T+3} = \hat h_{T+3}\; e^{g(z_{T+2})}\, e^{\beta g(z_{T+1})} .
# $$
#
# The errors are independent, so the mean of this product is the product of the means. Each further
# day adds a factor, and $k$ days ahead
#
# $$
# \mathrm{E}\, h_{T+k} = \hat h_{T+k} \prod_{j=0}^{k-2} \mathrm{E}\, e^{\beta^j g(z)} .
# $$
#
# Every factor exceeds one, so the gap widens with the horizon. It levels off as $\beta^j$ dies
# away.
#
# For Normal errors the factors have a formula. Over the positive values of $z$ alone, $e^{az}$
# times the Normal density integrates to $e^{a^2/2}\, \Phi(a)$, where $\Phi$ is the Normal
# distribution function. Apart from its constant, the news is $(\alpha+\gamma)|z|$ after a rise and
# $(\alpha-\gamma)|z|$ after a fall. So we add two such halves, with $a$ equal to $\beta^j$ times
# each bracket.


# %%
def half(a):
    return np.exp(a**2 / 2) * stats.norm.cdf(a)


egarch = fits["EGARCH-N"]
alpha, beta, gamma = egarch.params[["alpha", "beta", "gamma"]]
weights = beta ** np.arange(62)
factors = half(weights * (alpha + gamma)) + half(weights * (alpha - gamma))
factors *= np.exp(-weights * alpha * np.sqrt(2 / np.pi))  # the constant in the news

iterated = egarch.forecast(63, method="iterated")
expected = iterated * np.append(1, np.cumprod(factors))  # day 1 needs no correction
assert np.allclose(expected, egarch.forecast(63))

figure, axis = plt.subplots()
axis.plot(iterated, color="C1", label="iterated")
axis.plot(expected, "--", color="C1", label="expected variance")
axis.set(xlabel="days ahead", ylabel="variance of the day, %²")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Two EGARCH-N forecasts from the end of the sample.",
    alt="Two forecasts of the daily variance that start together and drift apart over 63 days.",
)
over_quarter = expected.sum() / iterated.sum() - 1
page.say(
    f"""The two forecasts agree about tomorrow, which involves no unknown news. By day 63, a
    quarter of a year ahead, the expected variance is {expected[63] / iterated[63] - 1:.1%} above
    the iterated forecast. Summed over the quarter it is {over_quarter:.1%} above. A producer who
    used the iterated forecast would put the quarter's volatility
    {1 - (1 + over_quarter) ** -0.5:.1%} too low. """
    + (
        "That is not much, but it errs on the same side every time."
        if over_quarter < 0.15
        else "That is a large error, and it falls on the same side every time."
    )
)

# %% [markdown]
# ### What volkit does
#
# `fit.forecast` gives the expected variance, unless you ask for `method="iterated"`. The factors
# above have a formula for Normal errors, and for the GED unless its tails are very fat. For GARCH
# and GJR the two methods are the same.
#
# With *t* errors the formula fails. The factor $\mathrm{E}\, e^{g(z)}$ weighs an exponential, which
# grows with $|z|$, by a density that falls only like a power. If large errors of either sign raise
# the variance at all, the exponential wins, and the mean is infinite. That comes from errors far
# larger than any ever seen. So volkit averages $e^{g(z)}$ over the fit's own standardized residuals
# in place of the density {cite:p}`duan1983`.
#
# An exponential is dangerous in one more way. After a shock larger than any in the sample, EGARCH
# can put tomorrow's variance thousands of times too high. A model knows nothing of such days, so
# volkit holds a forecast within reach of what its sample has shown, and warns when it does
# {cite:p}`swanson1995`. `vk.fit` with `unconstrained=True` leaves every forecast as the equations
# give it, as we needed here. On the paper's own design, [the race](forecasts.ipynb) does that too,
# and takes the iterated forecast.
#
# ## What to remember
#
# - A model is an equation for the variance and a density for the errors. The two are chosen
#   separately.
# - GJR and EGARCH let falls and rises act differently. A leverage effect is a positive $\gamma$ in
#   GJR, and a negative one in EGARCH.
# - The *t* and the GED keep a variance of one, and move probability into the tails and the peak.
# - Iterating EGARCH's logarithm understates the expected variance, and by more at longer horizons.
#   With *t* errors the expected variance is infinite.
#
# ## Further reading
#
# - {cite:t}`nelson1991` says what GARCH cannot do, and introduces EGARCH with GED errors.
# - {cite:t}`engle1993` compare asymmetric models by their news impact curves.
# - {cite:t}`tsay2010` works through these models and their forecasts with many examples.
# - {cite:t}`francq2019` give the theory, including when a model's variance is finite.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-models-1
#
# Write the log-likelihood of GJR-t yourself: run the recursion from the sample's variance, and add
# up the terms $\ell_t$. Check it against volkit at volkit's estimates.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-models-1
# :class: dropdown
# ```
#
# The equation supplies the variances and the density scores the errors. Neither needs to know about
# the other.

# %%
gjr_t = vk.fit(returns, "GJR-t")
p = gjr_t.params.to_dict()
errors = returns.to_numpy() - p["mu"]
h = [returns.var(ddof=0)]
for shock in errors[:-1]:
    weight = p["alpha"] + p["gamma"] * (shock < 0)
    h.append(p["omega"] + weight * shock**2 + p["beta"] * h[-1])
unit_t = stats.t(p["nu"], scale=np.sqrt((p["nu"] - 2) / p["nu"]))
by_hand = np.sum(unit_t.logpdf(errors / np.sqrt(h)) - np.log(h) / 2)
print(f"by hand {by_hand:.3f}, volkit {gjr_t.loglik:.3f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-models-2
#
# Call GJR's persistence $\rho$, and let $\bar h = \omega / (1 - \rho)$. Show that the gap between
# the forecast and $\bar h$ shrinks by the factor $\rho$ each day. Use that to forecast day 21
# without a loop, and find the half-life of the gap.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-models-2
# :class: dropdown
# ```
#
# By its definition, $\bar h = \omega + \rho \bar h$. Subtract this from the recursion for the
# forecast:
#
# $$
# \hat h_{T+k+1} - \bar h = \rho\,(\hat h_{T+k} - \bar h).
# $$
#
# From day 1 to day 21 the factor applies 20 times. The gap halves after $n$ days, where
# $\rho^n = 1/2$.

# %%
fit = fits["GJR-N"]
rho = fit.params.alpha + fit.params.gamma / 2 + fit.params.beta
long_run, tomorrow = fit.params.omega / (1 - rho), fit.forecast(1)[1]
print(f"day 21 by formula {long_run + rho**20 * (tomorrow - long_run):.4f}")
print(f"day 21 by volkit  {fit.forecast(21)[21]:.4f}")
print(f"half-life: {np.log(0.5) / np.log(max(rho, 1e-9)):.0f} days")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-models-3
#
# `egarch.simulate(63, paths=100_000)` simulates that many possible paths of 63 daily returns, one
# in each column. Use it to find out which of the two EGARCH forecasts gives the variance of the
# return over the whole quarter.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-models-3
# :class: dropdown
# ```
#
# Sum each path over its 63 days, and take the variance across paths.

# %%
totals = egarch.simulate(63, paths=100_000, seed=random_seed).sum()
print(f"simulated {totals.var():.1f}")
print(f"expected  {expected.sum():.1f}")
print(f"iterated  {iterated.sum():.1f}")

# %% [markdown]
# Apart from the noise of the simulation, the variance of the quarter's return is the sum of the
# expected variances. The iterated forecast falls short of it.
#
# ```{solution-end}
# ```
