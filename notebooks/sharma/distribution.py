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
# # Tails and symmetry
#
# A refiner who wants to check the market's view of risk needs one model to check it with. Which
# GARCH should that be? Each extra parameter must be estimated from the same few years of returns,
# so it should have to earn its place. Do the errors need fat tails, and do falls and rises differ?
#
# {cite:t}`sharma1998` settles both questions with likelihood ratios, in his sections 6.1 and 6.3.
# We have [used that test before](../herrera/garch.ipynb). Here we look inside it: what it measures,
# how it gives a confidence interval, and when its usual p-value is wrong.
#
# **Goals.** You can convert estimates between percent and decimal returns, impose a restriction on
# a model and test it, draw a profile likelihood, and recognize a restriction that lies on a
# boundary.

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
from scipy import stats

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.sharma import cells, tables
from volkit.papers.sharma.design import Thesis
from volkit.report import Page, Table, estimates, number, pvalue, verdicts

page = Page(globals())
thesis = Thesis(page.settings)
returns, random_seed = thesis.returns[1:], page.settings.seed

# %% tags=["remove-input"]
tables.data_box(page, thesis)

# %% [markdown]
# `returns` is a pandas Series of daily log returns in **decimals**, as in the thesis: a rise of 2%
# is 0.02. It leaves out the first return of the sample, because the thesis's likelihood starts at
# the second. `random_seed` fixes a simulation in the exercises.
#
# ## Four models with no mean
#
# It costs nothing to enter a futures contract, so a clear expected gain would draw traders in until
# little of it was left. The thesis therefore sets the expected return to zero, and the shock is the
# return itself. Its equations 11 and 14 are the GARCH and EGARCH of [](../herrera/models.ipynb).
# With $z_t = r_t / \sqrt{h_t}$, GARCH is
#
# $$
# h_t = \omega + \alpha\, r_{t-1}^2 + \beta\, h_{t-1},
# $$
#
# and EGARCH is
#
# $$
# \begin{aligned}
# \log h_t = {} & \omega + \alpha\,(|z_{t-1}| - \mathrm{E}|z|) \\
# & + \gamma\, z_{t-1} + \beta \log h_{t-1}.
# \end{aligned}
# $$
#
# The thesis writes $\theta$ for our $\gamma$, and $\gamma$ for EGARCH's $\alpha$. It tries each
# equation with normal errors and with the GED. Recall that the GED has one shape parameter, $\nu$.
# At $\nu = 2$ it is the normal, and lower values give a sharper peak and fatter tails.

# %%
model_names = ["GARCH-N", "GARCH-GED", "EGARCH-N", "EGARCH-GED"]
fits = {model: vk.fit(returns, model, mean="zero") for model in model_names}

# %% tags=["remove-input"]
page.table(
    estimates.estimates_table(fits, tables.SYMBOLS),
    "Estimates for decimal returns (the thesis's Table 1).",
    note=estimates.STARS,
)

# %% [markdown]
# Read the columns in pairs. Within a pair only the density changes, and the rise in the
# log-likelihood is what the fat tails buy. But two things look odd beside our earlier tables:
# GARCH's $\omega$ is tiny, and the log-likelihood is positive. Both come from the units.
#
# Dividing the returns by 100 divides every variance by 10,000, and GARCH's $\omega$ with them. In
# EGARCH it lowers every log variance by 9.2, and $\omega$ by $9.2\,(1 - \beta)$, which can turn it
# negative. The weights and the shape have no units, and stay as they were. A density must enclose
# an area of 1, so when it is squeezed into a hundredth of the width it grows 100 times as tall.
# Each day therefore adds $\log 100 = 4.6$ more to the log-likelihood. That amount is the same for
# every model and cancels from any comparison, provided that the models have the same units and the
# same days.
#
# ## What a likelihood ratio measures
#
# Recall that one model is nested in another if it is the other with some parameters held fixed. The
# normal is the GED with $\nu = 2$. To see what that restriction costs, hold $\nu$ at each of
# several values, and each time maximize over the other parameters. The curve that results is a
# profile likelihood, like the one that we drew [for Vo's persistence](../vo/persistence.ipynb). The
# argument `fixed` does the holding.

# %%
free = fits["GARCH-GED"]
shapes = np.union1d(np.linspace(1, 2, 11), [free.params["nu"]])
profile = [
    vk.fit(returns, "GARCH-GED", mean="zero", fixed={"nu": shape}).loglik - free.loglik
    for shape in shapes
]

figure, axis = plt.subplots()
axis.plot(shapes, profile, "o-", ms=4, label="profile")
axis.axhline(-1.92, color="C1", ls="--", label="1.92 below the peak")
axis.set(xlabel="shape ν (2 is the normal)", ylabel="log-likelihood less its peak")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The profile likelihood of the GED's shape in GARCH.",
    alt="A curve that peaks at the estimated shape and falls away on either side of it.",
)

# %% [markdown]
# The peak is the estimate. The drop from the peak to $\nu = 2$ is the log-likelihood that we lose
# by insisting on the normal. Some drop is certain, since a free parameter always finds something to
# fit. How much should we expect by chance?
#
# Near its peak the curve is close to a parabola, and its curvature is what gives the [standard
# error](../basics/standard_errors.ipynb) $s$ of the estimate $\hat\nu$. At any value $\nu_0$, the
# drop is about
#
# $$
# \ell_1 - \ell_0 \approx \frac12 \left( \frac{\hat\nu - \nu_0}{s} \right)^2 ,
# $$
#
# where $\ell_1$ is the log-likelihood at the peak and $\ell_0$ the one with $\nu$ held at $\nu_0$.
# If $\nu_0$ is the truth, the term in brackets is about standard normal, so twice the drop is the
# square of a standard normal. With $k$ restrictions there are $k$ such squares, and that is where
# the test's $\chi^2$ distribution comes from:
#
# $$
# LR = 2\,(\ell_1 - \ell_0) \ \sim\ \chi^2_k .
# $$
#
# For one restriction the 5% critical value is 3.84, which is a drop of 1.92. That is the dashed
# line. Every shape at which the curve lies above it would pass the test, so those shapes form a 95%
# confidence interval. Unlike the estimate plus or minus two standard errors, it follows the curve
# even where that is no parabola.
#
# Now we test the normal in both equations, and then symmetry. In EGARCH a fall and a rise of equal
# size have the same effect if $\gamma = 0$.

# %%
statistic = 2 * (free.loglik - fits["GARCH-N"].loglik)
symmetric = vk.fit(returns, "EGARCH-GED", mean="zero", fixed={"gamma": 0})
tests = {
    "Normal errors in GARCH": vk.likelihood_ratio(fits["GARCH-N"], free),
    "Normal errors in EGARCH": vk.likelihood_ratio(fits["EGARCH-N"], fits["EGARCH-GED"]),
    "Symmetry in EGARCH-GED": vk.likelihood_ratio(symmetric, fits["EGARCH-GED"]),
}
assert np.isclose(stats.chi2.sf(statistic, 1), tests["Normal errors in GARCH"].pvalue)

# %% tags=["remove-input"]
page.table(tables.ratio_table(tests), "Three restrictions.")
tails, _, symmetry = tests.values()
gamma = fits["EGARCH-GED"].params["gamma"]
page.say(
    f"""Each row names a null hypothesis, and a small p-value rejects it. GARCH puts the GED's shape
    at {free.params["nu"]:.2f}, and normal errors cost {statistic / 2:.1f} in log-likelihood. """
    + (
        "That is within what chance allows, so the normal will do for this sample."
        if tails.pvalue >= 0.05
        else """That is more than chance allows. A changing variance does not explain all of the fat
        tails: even against its own day's volatility, a return is too often extreme."""
        if free.params["nu"] < 2
        else "That is more than chance allows, but here the tails are thinner than the normal's."
    ),
    f"Symmetry has a p-value of {pvalue(symmetry.pvalue)}"
    + (
        ", so the sample gives no reason to treat falls and rises differently."
        if symmetry.pvalue >= 0.05
        else """, and γ is negative. In this sample falls raise volatility more than rises do, as
        they do for shares."""
        if gamma < 0
        else """, and γ is positive. In this sample rises raise volatility more than falls do. That
        is the opposite of the leverage effect in shares, and is what we would expect if a rise
        means that stocks of oil are running low."""
    ),
)

# %% [markdown]
# The thesis rejects the normal and does not reject symmetry. It goes on with GARCH-GED, and so do
# we, whatever our own sample says, in order to keep its design.
#
# ## A restriction on the boundary
#
# Our argument assumed that the estimate can fall on either side of the null value. For the GED it
# can, since shapes above 2 are allowed. But suppose that we test whether GARCH's weight $\beta$ is
# zero, when the search is not allowed below zero. The null value then lies on the *boundary* of the
# parameters.
#
# If the true weight is zero, an unconstrained estimate would be negative in half of all samples. In
# those the search stops at zero, the two fits are the same, and $LR$ is exactly 0. In the other
# half $LR$ is the usual squared normal. So any positive value is exceeded only half as often as the
# $\chi^2_1$ says. The true p-value of a positive $LR$ is half of the printed one, and the 5%
# critical value is 2.71, not 3.84 {cite:p}`self1987`.
#
# Testing the normal against Student's $t$ is such a case. The normal is the $t$ with infinitely
# many degrees of freedom, and there is nothing beyond infinity. With several restrictions the
# correction is harder to work out, but it points the same way. The usual test is *conservative*: a
# rejection can be trusted, and a narrow failure to reject cannot. The result of
# `vk.likelihood_ratio` has a flag for this, `on_boundary`. None of our three tests raises it, but
# [one in a later chapter](information.ipynb) does.
#
# ## Better is not the same as right
#
# A likelihood ratio says that one density beats another. It does not say that the winner fits. To
# check that, count the standardized residuals that lie far out, and compare the count with the
# number that each density expects. SciPy calls the GED `gennorm`, and we rescale it to a variance
# of 1.

# %%
ged = stats.gennorm(free.params["nu"])
limits = np.array([2, 3, 4, 5])
counts = pd.DataFrame(
    {
        "Seen": [(free.std_residuals.abs() > limit).sum() for limit in limits],
        "Normal expects": len(returns) * 2 * stats.norm.sf(limits),
        "GED expects": len(returns) * 2 * ged.sf(limits * ged.std()),
    },
    index=limits,
)

# %% tags=["remove-input"]
page.table(
    Table.of(counts, {"Normal expects": 2, "GED expects": 2}, "Beyond ±"),
    "Days on which GARCH-GED's standardized residual lay beyond a limit, in either direction.",
)
seen, by_normal, by_ged = counts.loc[4]
largest = free.std_residuals.abs().max()
chance = -np.expm1(-len(returns) * 2 * ged.sf(largest * ged.std()))
too_thin = stats.poisson.sf(seen - 1, by_ged) < 0.025 or chance < 0.025
page.say(
    f"""Compare the first column with the other two, and remember that a count of rare days varies
    by about the square root of its mean. Beyond four standard deviations the normal expects
    {number(by_normal, 1)} days in the whole sample and the GED {number(by_ged, 1)}, and we see
    {f"{seen:.0f}" if seen else "none"}. The largest residual of all is {largest:.1f} in size. The
    GED would give one so large in {"under 1%" if chance < 0.01 else f"{chance:.0%}"} of samples
    like ours. """
    + (
        """So even the GED is too thin in the far tail. That matters more to someone who insures
        against extremes than to someone who forecasts volatility."""
        if too_thin
        else """So the far tail gives no clear evidence against the GED, though with so few days
        this is not a hard check to pass."""
    )
)

# %% [markdown]
# ## Beside the thesis
#
# On its futures the thesis finds a shape of 1.26, likelihood ratios of about 180 against the
# normal, and one of 0.95 for symmetry. Two points need care. Its Table 1 labels the two EGARCH rows
# the wrong way round: the "normal" one has $\nu = 1.27$. And its EGARCH subtracts $\sqrt{2/\pi}$,
# the normal's $\mathrm{E}|z|$, under both densities. That only moves a constant, so we shift our
# $\omega$ to match when we compare the two.

# %% tags=["remove-input"]
if thesis.paper:
    scored = cells.estimates(thesis).query("table == '1' and not row.str.endswith(' t')")
    verdicts.compare(page, scored, "Table 1, ours and the thesis's.")
    page.say(
        """The estimates are near the thesis's, and lead to the same choice of model. But all four
        log-likelihoods miss in the same direction, which points to the data and not to any one
        model. The last chapter of this part takes up that clue."""
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - Units change $\omega$ and the level of the log-likelihood. They do not change $\alpha$, $\beta$,
#   $\nu$ or any likelihood ratio.
# - A likelihood ratio is twice the drop from the peak of the profile likelihood. The values within
#   1.92 of the peak form a 95% interval.
# - If the null value lies on a boundary, the $\chi^2$ p-value is too large. For one restriction,
#   halve it.
# - The winner of a test between two densities may still be wrong. Count the days in its tails.
#
# ## Further reading
#
# - {cite:t}`nelson1991` introduced EGARCH, and estimated it with the GED.
# - {cite:t}`self1987` derive the distribution of the likelihood ratio on a boundary, case by case.
# - {cite:t}`francq2019` treat tests of GARCH coefficients that are zero under the null, with
#   proofs.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: sharma-distribution-1
#
# Test the zero mean itself. Compute the likelihood ratio and its p-value from the two
# log-likelihoods.
#
# ```

# %% [markdown]
# ```{solution-start} sharma-distribution-1
# :class: dropdown
# ```
#
# The model with a zero mean is nested in the one with a constant. A mean can have either sign, so
# there is no boundary, and a p-value above 0.05 lets the zero stand.

# %%
with_mean = vk.fit(returns, "GARCH-GED")
gain = 2 * (with_mean.loglik - free.loglik)
print(f"likelihood ratio {gain:.2f}, p-value {stats.chi2.sf(gain, 1):.2g}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-distribution-2
#
# Test symmetry again, this time with normal errors. Why may the two answers differ?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-distribution-2
# :class: dropdown
# ```
#
# The $\chi^2$ distribution holds only if the density is right. If the tails are fat, the normal
# likelihood gives extreme days far more weight than they deserve, so a few of them can decide the
# test. It then [rejects too often](../../book/manual/sizes.md). So for a normal model volkit
# divides the statistic by $(k - 1)/2$, where $k$ is the residuals' kurtosis. That is 1 if they are
# indeed normal. `robust=False` gives the test as it is usually run.

# %%
held = vk.fit(returns, "EGARCH-N", mean="zero", fixed={"gamma": 0})
for label, robust in [("normal, as usual", False), ("normal, scaled", True)]:
    test = vk.likelihood_ratio(held, fits["EGARCH-N"], robust=robust)
    print(f"{label}: p-value {test.pvalue:.2g}")
print(f"GED: p-value {tests['Symmetry in EGARCH-GED'].pvalue:.2g}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-distribution-3
#
# Check the rule for a boundary in the simplest case. You have 25 draws from a normal with variance
# 1, and test a mean of zero against a mean that may only be positive. Derive the likelihood ratio.
# Then simulate it under the null, and see how often it exceeds 3.84 and 2.71.
#
# ```

# %% [markdown]
# ```{solution-start} sharma-distribution-3
# :class: dropdown
# ```
#
# The estimate $m$ is the sample mean if that is positive, and 0 otherwise. Twice the gain in
# log-likelihood is $\sum x_t^2 - \sum (x_t - m)^2$, which in both cases equals $25\, m^2$.

# %%
samples = np.random.default_rng(random_seed).standard_normal((20_000, 25))
ratios = 25 * np.maximum(samples.mean(axis=1), 0) ** 2
print(f"exactly zero: {np.mean(ratios == 0):.1%}")
for critical in [3.84, 2.71]:
    print(f"above {critical}: {np.mean(ratios > critical):.1%}")

# %% [markdown]
# The usual critical value gives a test of about 2.5%, and the corrected one a test of about 5%.
#
# ```{solution-end}
# ```
