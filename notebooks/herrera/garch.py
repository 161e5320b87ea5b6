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
# # GARCH estimates
#
# A trader holds a cargo of oil overnight, and her risk manager asks how much she could lose by
# tomorrow. The [last chapter](models.ipynb) offered nine models that could answer. Which should she
# use, and can she trust the number that it gives?
#
# This chapter estimates the models, as section 4.1 of {cite:t}`herrera2015` does. We read the
# estimates, choose among the models and look for what they have missed. Then we turn one into an
# answer for the risk manager, and check that answer against the record.
#
# **Goals.** You can read a table of GARCH estimates, compare models by a likelihood-ratio test or
# by AIC and BIC, and check their residuals. You can compute Value-at-Risk and expected shortfall
# from a fitted model, and test the number of breaches.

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
from volkit.papers.herrera import cells, tables
from volkit.papers.herrera.design import Race
from volkit.papers.herrera.printed import at_printed, printed_column
from volkit.report import Page, Table, estimates, listed, number, pvalue, verdicts

page = Page(globals())
race = Race(page.settings)
returns = race.estimation
model_names = race.single_regime

# %% tags=["remove-input"]
page.require(model_names, "The parameter models names no model with one regime.")
tables.data_box(page, race)

# %% [markdown]
# `returns` is a pandas Series of daily returns in percent, on which the models are estimated.
# `model_names` is a list of the models to estimate, with names such as `"GARCH-t"`.
#
# ## Reading the estimates
#
# Each call of `vk.fit` maximizes one likelihood. `print(fit.summary())` would show a single result,
# and the table puts them all side by side.

# %%
fits = {model: vk.fit(returns, model) for model in model_names}

# %% tags=["remove-input"]
remarks = " ".join(f"{model}: {note}" for model, fit in fits.items() for note in fit.notes)
page.table(
    estimates.estimates_table(fits, tables.SYMBOLS),
    "Maximum-likelihood estimates for returns in percent (the paper's Table 2).",
    note=f"{estimates.STARS} The best log-likelihood and BIC are shaded. {remarks}",
)

# %% [markdown]
# A column is a model. A row is a parameter, under the paper's symbol with our name in brackets. Go
# by the name: the paper's $\gamma_1$ is our $\beta$, and $\gamma$ in the text is always `gamma`.
# Beneath each estimate stands its [standard error](../basics/standard_errors.ipynb). These come
# from the Hessian, as in most papers, so for Normal errors they tend to be too small. Put three
# questions to such a table.
#
# - *How long does a burst of volatility last?* Read the row of persistence. Small differences near
#   one matter: at 0.98 half of a shock is gone after 34 days, and at 0.99 after 69.
# - *Do falls matter more than rises?* Compare `gamma` with its standard error. A leverage effect is
#   positive in GJR and negative in EGARCH.
# - *How fat are the tails?* Read `nu`. The errors would be Normal if it were very large for the
#   *t*, or 2 for the GED.
#
# The models that share a variance equation form a family. Do not compare `omega` or `alpha` across
# families, since they do different jobs in each.

# %% tags=["remove-input"]
leader = min(fits.values(), key=lambda fit: fit.bic)
persistences = [fit.persistence for fit in fits.values()]
half_life = np.log(0.5) / np.log(min(max(leader.persistence, 1e-9), 1 - 1e-9))
with_gamma = [model for model, fit in fits.items() if "gamma" in fit.params]
falls_matter = [
    model
    for model in with_gamma
    if (-1 if model.startswith("E") else 1) * fits[model].params.gamma
    > 1.645 * fits[model].robust_std_errors.gamma
]
shapes = [fit.params.nu for model, fit in fits.items() if model.endswith("-t")]
where = (
    "every model that allows a difference"
    if falls_matter == with_gamma
    else f"{listed(falls_matter)}, though not in the other models that allow a difference"
)
page.say(
    (
        f"Here the persistence runs from {min(persistences):.3f} to {max(persistences):.3f}. "
        if len(fits) > 1
        else ""
    )
    + f"In {leader.model}, "
    + (
        f"half of a shock to the variance is gone after {half_life:.0f} trading days."
        if half_life < 1000
        else "a shock to the variance practically never fades."
    )
    + (
        f""" Falls raise volatility significantly more than rises, by a one-sided test at 5%, in
        {where}."""
        if falls_matter
        else " No model finds that falls raise volatility significantly more than rises."
        if with_gamma
        else ""
    )
    + (
        f" The *t* has about {np.median(shapes):.0f} degrees of freedom, "
        + ("so the tails are fat." if np.median(shapes) < 15 else "which is not far from Normal.")
        if shapes
        else ""
    )
)

# %% [markdown]
# ## Choosing among the models
#
# The highest log-likelihood is not enough to win. GJR contains GARCH as the case $\gamma = 0$, so
# its maximum cannot be lower, even if $\gamma$ is useless. We must ask whether the gain is more
# than a useless parameter would bring by chance.
#
# One model is *nested* in another if it is the other with some parameters held fixed. Let $\ell_0$
# be the maximized log-likelihood of the smaller model, and $\ell_1$ that of the larger. The
# *likelihood-ratio test* uses
#
# $$
# LR = 2\,(\ell_1 - \ell_0).
# $$
#
# If the smaller model is true, then in a large sample $LR$ has a $\chi^2$ distribution, with one
# degree of freedom for each parameter held fixed. With one parameter the 5% critical value is 3.84.
# So the log-likelihood must rise by about 2 before we take notice. The rule fails if a parameter is
# held at the edge of its range, as when the Normal is taken for a *t* with infinite $\nu$.

# %%
garch_t, gjr_t = vk.fit(returns, "GARCH-t"), vk.fit(returns, "GJR-t")
ratio = 2 * (gjr_t.loglik - garch_t.loglik)
print(f"likelihood ratio {ratio:.2f}, p-value {stats.chi2.sf(ratio, 1):.2g}")

# %% tags=["remove-input"]
page.say(
    (
        "The test rejects γ = 0 at 5%: the sign of a shock does help to explain the next variance."
        if stats.chi2.sf(ratio, 1) < 0.05
        else "The test does not reject γ = 0 at 5%: a gain of this size could well be chance."
    )
    + """ `vk.likelihood_ratio(garch_t, gjr_t)` does the same, and warns if the test does not apply
    to the pair. We used *t* errors because the test trusts the density. With Normal errors on
    fat-tailed returns the ratio is too large, and volkit scales it back."""
)

# %% [markdown]
# GJR and EGARCH are not nested, and neither are the *t* and the GED. For such pairs we use an
# *information criterion*, which charges a price for each of a model's $k$ parameters. Akaike's
# criterion and the Bayesian one are
#
# $$
# \begin{aligned}
# \text{AIC} &= -2\ell + 2k, \\
# \text{BIC} &= -2\ell + k \log T .
# \end{aligned}
# $$
#
# Lower is better, and only differences between models on the same $T$ returns mean anything. Under
# AIC a parameter pays its way if it adds 1 to the log-likelihood. Under BIC, with 2,400 returns, it
# must add 3.9. AIC aims at the model that will predict best, and BIC at the smallest one that is
# true, so BIC leans to fewer parameters. Neither is a test, and a gap of a point or two decides
# little.

# %%
criteria = pd.DataFrame({m: {"AIC": f.aic, "BIC": f.bic} for m, f in fits.items()}).T
best = fits[criteria["BIC"].idxmin()]
(criteria - criteria.min()).sort_values("BIC").head(5).round(1)

# %% tags=["remove-input"]
by_aic, behind = criteria["AIC"].idxmin(), (criteria["BIC"] - best.bic).sort_values()
normal_ones = behind[behind.index.str.endswith("-N")]
page.say(
    "Each figure is a model's distance from the lowest value, so the winner has a zero. "
    + (
        f"Both criteria choose {best.model}."
        if by_aic == best.model
        else f"BIC chooses {best.model}, while AIC, which charges less, prefers {by_aic}."
    )
    + (
        f" By BIC the runner-up is {behind.index[1]}, {behind.iloc[1]:.1f} points behind"
        + (", which is too close to call." if behind.iloc[1] < 2 else ".")
        if len(behind) > 1
        else ""
    )
    + (
        f""" The best model with Normal errors is {normal_ones.min():.0f} points behind, so fat
        tails are well worth their one parameter."""
        if normal_ones.min() > 10
        else ""
    )
)

# %% [markdown]
# How much does the choice matter? What we use in the end is the path of volatility that a model
# implies. We plot it for the best model of each family, annualized as usual with 252 trading days.

# %%
families = criteria["BIC"].groupby(lambda model: model.rpartition("-")[0], sort=False)
figure, axis = plt.subplots()
for model in families.idxmin():
    axis.plot(np.sqrt(252 * fits[model].variance), linewidth=0.9, label=model)
axis.set(ylabel="volatility, % a year", ylim=(0, None))
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Conditional volatility under the best model of each family.",
    alt="Lines of annualized conditional volatility over the estimation sample, one per family.",
)
path = np.sqrt(252 * best.variance)
agreement = pd.DataFrame({m: np.sqrt(f.variance) for m, f in fits.items()}).corr().min(axis=None)
page.say(
    f"""By {best.model}, volatility ranges from {path.min():.0f}% to {path.max():.0f}% a year,
    with its peak on {path.idxmax():%Y-%m-%d}."""
    + (
        f" The lowest correlation between the paths of any two models is {agreement:.2f}. "
        + (
            "So the models tell much the same story, however different their estimates look."
            if agreement > 0.85
            else "So in this sample the choice of model changes the story noticeably."
        )
        if len(fits) > 1
        else ""
    )
)

# %% [markdown]
# ## Are the residuals clean?
#
# The best of several models may still be a bad one. To find out, undo the model. Take from each
# return the estimated mean, and divide by that day's estimated standard deviation:
#
# $$
# \hat z_t = \frac{r_t - \hat\mu}{\sqrt{h_t}} .
# $$
#
# These are the *standardized residuals*. If the model is right, they are close to the errors $z_t$,
# which are independent draws from one density. So we can put to them the questions that we [put to
# the returns](data.ipynb). The ARCH-LM test asks whether large values still come in clusters, which
# would be a fault of the variance equation. Skewness and kurtosis describe what is left for the
# density to explain.


# %%
def diagnose(values):
    moments = vk.describe(values)[["skewness", "kurtosis"]]
    tests = vk.dependence_tests(values, lags=[20], robust=False)
    return pd.concat([moments, tests.loc["ARCH-LM", 20]])


residuals = {model: fit.std_residuals for model, fit in fits.items()}
checks = pd.DataFrame({"Returns": returns} | residuals).apply(diagnose).T

# %% tags=["remove-input"]
left = checks.set_axis(["Skewness", "Kurtosis", "ARCH-LM", "p-value"], axis=1)
page.table(
    Table.of(left, {"Skewness": 2, "Kurtosis": 2, "ARCH-LM": 1, "p-value": pvalue}),
    "The returns, and each model's standardized residuals.",
    note="20 lags. The p-values ignore that the parameters were estimated, so they are a guide.",
)
before, after = left.loc["Returns"], left.loc[best.model]
unclean = [model for model in fits if left["p-value"][model] < 0.05]
page.say(
    f"""Compare the first row with those below it. {best.model} takes the ARCH-LM statistic from
    {before["ARCH-LM"]:,.0f} to {after["ARCH-LM"]:.0f}, where the 5% critical value is 31. """
    + (
        "No model leaves significant clustering behind, so the variance equations do their job."
        if not unclean
        else "Every model leaves significant clustering behind, so none is the whole story."
        if len(unclean) == len(fits)
        else f"Significant clustering is left by {listed(unclean)}, and not by the rest."
    ),
    f"""The kurtosis goes from {before["Kurtosis"]:.1f} to {after["Kurtosis"]:.1f}. Whatever
    remains above the Normal's 3 is what the *t* and the GED are for.
    Skewness is another matter. The Normal, the *t* and the GED are all symmetric,
    and cannot account for any.""",
)

# %% [markdown]
# ## Value-at-Risk and expected shortfall
#
# Now for the risk manager's question. No loss is impossible, so we must say how rare a day we are
# preparing for. The *Value-at-Risk* (VaR) at the level $p$ is the loss that is exceeded with
# probability $p$. At $p = 0.01$, one day in a hundred should be worse. The VaR does not say how
# much worse. The *expected shortfall* (ES) does: it is the mean loss on the days when the VaR is
# exceeded.
#
# A fitted model gives both. The return is $\mu + \sqrt{h_t}\, z_t$, and only $z_t$ is unknown on
# the evening before. Let $z_p$ be the value below which the error falls with probability $p$, and
# $m_p$ the mean of the errors below it. Since a loss is minus a return,
#
# $$
# \begin{aligned}
# \text{VaR}_t &= -\big(\mu + \sqrt{h_t}\, z_p\big), \\
# \text{ES}_t &= -\big(\mu + \sqrt{h_t}\, m_p\big).
# \end{aligned}
# $$
#
# For Normal errors at 1%, $z_p = -2.33$ and $m_p = -2.67$. With a mean of zero and a standard
# deviation of 2%, the VaR is 4.7% and the ES 5.3%. On a cargo worth 10 million dollars, that is a
# VaR of a little under half a million.
#
# For the *t* with a variance of one and the density $f$, SciPy's `ppf` gives $z_p$, and integrating
# $z f(z)$ up to that point gives
#
# $$
# m_p = -\frac{f(z_p)}{p} \cdot \frac{\nu - 2 + z_p^2}{\nu - 1} .
# $$
#
# We take GARCH-t, as a simple model with fat tails, compute both measures for the day after the
# sample, and check them against `fit.risk`.

# %%
level = 0.01
mu, nu = garch_t.params[["mu", "nu"]]
density = stats.t(nu, scale=np.sqrt((nu - 2) / nu))
z_p = density.ppf(level)
m_p = -density.pdf(z_p) / level * (nu - 2 + z_p**2) / (nu - 1)

spread = np.sqrt(garch_t.forecast(1)[1])
tomorrow = pd.Series({"VaR": -(mu + spread * z_p), "ES": -(mu + spread * m_p)})
assert np.allclose(tomorrow, garch_t.risk(level))
print(f"volatility {spread:.2f}%, VaR {tomorrow.VaR:.2f}%, ES {tomorrow.ES:.2f}%")

# %% [markdown]
# One day's figure cannot be checked, but a long run of them can. A day whose loss exceeds its VaR
# is a *breach*. The same formula with each day's $h_t$ gives the VaR for every day of the sample.

# %%
value_at_risk = -(mu + np.sqrt(garch_t.variance) * z_p)
breached = -returns > value_at_risk

figure, axis = plt.subplots()
axis.plot(returns, color="0.7", linewidth=0.5)
axis.plot(-value_at_risk, label="minus the VaR")
axis.plot(returns[breached], "o", color="C4", markersize=3.5, label="breach")
axis.set(ylabel="return, %")
figure.legend(loc="outside upper center", ncols=2)
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Daily returns, and the 1% Value-at-Risk of GARCH-t.",
    alt="Daily returns above a moving floor, with dots on the few days that fall through it.",
)

# %% [markdown]
# The line is a floor that drops in rough periods and rises in calm ones. A breach is therefore a
# fall that was large for its time, and need not be among the largest of the sample. Some breaches
# are supposed to happen. A VaR that is never breached is too high, and ties up capital for nothing.
#
# Is their number right? If the model is, each day is a breach with probability $p$, whatever came
# before. The count $x$ in $T$ days is then binomial, with the log-likelihood
#
# $$
# \ell(p) = x \log p + (T - x) \log (1 - p),
# $$
#
# apart from a constant. The rate that fits best is $x / T$. *Kupiec's test* {cite:p}`kupiec1995` is
# the likelihood-ratio test of the promised rate against that one:
#
# $$
# LR = 2\,\big[\ell(x/T) - \ell(p)\big].
# $$
#
# It has one degree of freedom. In 1,000 days we expect 10 breaches. With 15, $LR$ is 2.2 and the
# model passes. With 20 it is 7.8 and the model fails. volkit's `vk.backtest`, which [a later
# chapter](../after/risk.ipynb) explores, reports the p-value under the name `coverage`.


# %%
def kupiec(breached, level):
    """The p-value of the number of breaches."""
    x, n = breached.sum(), len(breached)
    ratio = 2 * (stats.binom.logpmf(x, n, x / n) - stats.binom.logpmf(x, n, level))
    return stats.chi2.sf(ratio, 1)


record = vk.backtest(returns, {"VaR": value_at_risk}, level)
assert np.isclose(kupiec(breached, level), record["coverage"])

# %% tags=["remove-input"]
count, promised = int(breached.sum()), level * len(returns)
page.say(
    f"""In {len(returns):,} days we expect about {promised:.0f} breaches, and GARCH-t has
    {count or "none"}. Kupiec's p-value is {pvalue(record["coverage"])}, """
    + (
        "so the count is in line with the promise."
        if record["coverage"] >= 0.05
        else "so there are too many: this VaR understates the risk."
        if count > promised
        else "so there are too few: this VaR overstates the risk."
    )
)

# %% [markdown]
# A pass is weak evidence, for two reasons. The parameters were estimated on these very days, so the
# model has seen the answers. And the test only counts: it would not notice if all the breaches came
# in one month. The chapter on [risk](../after/risk.ipynb) mends both.
#
# ## Beside the paper
#
# The paper reports a persistence close to one in all nine models, a significant leverage effect in
# the six that allow one, and fat tails, with about 8.6 degrees of freedom for the *t*. Papers leave
# small choices unstated, such as the first day's variance. Where our figure differs from a printed
# one, but a guess at such a convention recovers it, we call the difference *explained*. [A later
# chapter](detective.ipynb) makes those guesses.

# %% tags=["remove-input"]
if race.paper:
    scored = cells.single_regime(race)
    points = scored[~scored["row"].str.endswith("s.e.")]
    page.table(
        verdicts.beside(points, tables.symbol, estimates.by_family),
        "Our estimates and the printed ones.",
        note=f"{verdicts.LEGEND} The scorecard has the criteria, and the standard errors.",
        fold=True,
    )
    at_theirs = pd.Series({model: at_printed(race, model).loglik for model in fits})
    gaps = pd.Series({model: fit.loglik for model, fit in fits.items()}) - at_theirs
    misprints = points[points["note"].str.startswith("Probably a misprint")]
    lower = gaps[(gaps > 0.1) & ~gaps.index.isin(misprints["column"])]
    page.say(
        f"""The folded table sets our estimates beside the printed ones. Of its {len(points)}
        figures, {verdicts.tally(points)}. Estimates can differ and still fit equally well, so a
        fair test of two sets is to put both into one likelihood, with `vk.evaluate`. The printed
        ones come within 0.1 of our maximum for {listed(gaps.index[gaps <= 0.1], "no model")}.""",
        f"""For {listed(lower.index)} they fall short of it by up to {lower.max():.1f}. The paper
        does not say how it starts the recursion, and the start can move the estimates, as the
        last exercise shows. With the start that we infer later, we get the printed estimates. The
        printed log-likelihoods rest on that start too, so their gaps from ours are no fair test."""
        if len(lower)
        else "",
        *(
            f"""{tables.symbol(row.row)} of {row.column} is printed as
            {number(float(row.published), 4)} and comes out as {number(row.reproduced, 4)}.
            It is probably a misprint: the inferred conventions recover that model's other
            estimates and its log-likelihood, but leave this one far off."""
            for row in misprints.itertuples()
        ),
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# Standard errors can differ too, because there are [three kinds](../basics/standard_errors.ipynb).
# Those from the Hessian and from the outer product of the scores agree if the model is right. If
# the density is wrong they part. For a model fitted with Normal errors, only the robust sandwich
# then remains valid {cite:p}`bollerslev1992`. `fit.covariance` gives each kind.

# %% tags=["remove-input"]
normal = fits["EGARCH-N"] if "EGARCH-N" in fits else race.fit("EGARCH-N")
titles = {"opg": "Outer product", "hessian": "Hessian", "robust": "Robust"}
kinds = pd.DataFrame(
    {title: np.sqrt(np.diag(normal.covariance(key))) for key, title in titles.items()},
    index=normal.params.index.map(tables.symbol),
)
if race.paper:
    printed = printed_column(race, "EGARCH-N")
    kinds["Printed"] = [printed[f"{parameter} s.e."] for parameter in normal.params.index]
page.table(Table.of(kinds, 4), "Standard errors of EGARCH-N, three ways.", fold=True)
widest = (kinds["Robust"] / kinds["Outer product"]).max()
reading = (
    f"""For EGARCH-N the robust errors are up to {widest:.1f} times those from the outer
    product."""
    if np.isfinite(widest)
    else "This sample does not pin down the standard errors of EGARCH-N."
)
if race.paper:
    misses = (kinds.iloc[:, :3].div(kinds["Printed"], axis=0) - 1).abs().max()
    reading += f""" The paper does not say which kind it prints. The nearest is the
    {misses.idxmin().lower()}, which is within {misses.min():.0%} of every one."""
    if misses.idxmin() == "Outer product" and widest > 1.5:
        reading += " So its estimates for this model look more precise than they are."
page.say(reading)

# %% [markdown]
# ## What to remember
#
# - Read a table of estimates for three things: persistence, asymmetry and tails.
# - Compare nested models by a likelihood-ratio test, and others by AIC or BIC. All three judge the
#   fit to days that the model has seen.
# - Standardized residuals should show no clustering. The kurtosis that they keep is the density's
#   job.
# - VaR is the loss that is exceeded with a stated probability, and ES the mean loss when it is.
#   Both come from the volatility and the density together.
# - Kupiec's test asks only whether the number of breaches is right.
#
# ## Further reading
#
# - {cite:t}`tsay2010` goes through building and checking a volatility model, and has a chapter on
#   Value-at-Risk.
# - {cite:t}`mcneil2015` explain what makes a good measure of risk, and why many prefer expected
#   shortfall.
# - {cite:t}`kupiec1995` shows how many days it takes to detect a wrong VaR.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-garch-1
#
# An airline must buy fuel, and loses when the price *rises*. Compute its 1% VaR for each day under
# GARCH-N and under GARCH-t. Count the breaches, and test each count.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-garch-1
# :class: dropdown
# ```
#
# The loss is now the return itself, so we need the error that is exceeded with probability $p$.
# Both densities are symmetric, so that is $-z_p$. For the day after the sample,
# `fit.risk(level, tail="upper")` does the same.

# %%
garch_n = vk.fit(returns, "GARCH-N")
for fit, cutoff in [(garch_n, stats.norm.ppf(level)), (garch_t, z_p)]:
    above = returns > fit.params.mu - np.sqrt(fit.variance) * cutoff
    print(f"{fit.model}: {above.sum()} breaches, p-value {kupiec(above, level):.2g}")
print(f"expected: {level * len(returns):.0f}")

# %% [markdown]
# A symmetric density promises the buyer and the seller the same number of breaches. If the
# residuals are skewed, it will tend to be too cautious for one of them and too bold for the other.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-garch-2
#
# Do fat tails always raise the VaR? Compare $z_p$ for the Normal and for a *t* with 5 degrees of
# freedom, both of variance one, at the levels 5%, 1% and 0.1%.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-garch-2
# :class: dropdown
# ```

# %%
fat = stats.t(5, scale=np.sqrt(3 / 5))
for chance in [0.05, 0.01, 0.001]:
    print(f"{chance:5.1%}: Normal {stats.norm.ppf(chance):.2f}, t {fat.ppf(chance):.2f}")

# %% [markdown]
# No. At 5% the *t* gives the smaller VaR, because its extreme days are paid for by more quiet ones.
# At 1% it gives the larger, and at 0.1% half as much again as the Normal. The rarer the day that
# you prepare for, the more the density matters.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-garch-3
#
# Suppose that the returns were decimals and not percent. Predict what happens to each GARCH
# parameter and to the log-likelihood, then check.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-garch-3
# :class: dropdown
# ```
#
# The mean shrinks by 100 and $\omega$ by $100^2$, while $\alpha$ and $\beta$ have no units. Each
# density grows by a factor of 100, which adds $T \log 100$ to the log-likelihood. So AIC and BIC
# can only compare fits in the same units.

# %%
percent, scaled = vk.fit(returns, "GARCH-N"), vk.fit(returns / 100, "GARCH-N")
for key in percent.params.index:
    print(f"{key:>5}: {percent.params[key]:.4g} becomes {scaled.params[key]:.4g}")
gain = scaled.loglik - percent.loglik
print(f"gain {gain:.1f}, predicted {len(returns) * np.log(100):.1f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-garch-4
#
# Does the first day's variance matter in a sample this long? Fit GARCH-N with `initial_variance` at
# 1, 5 and 25 times the sample variance.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-garch-4
# :class: dropdown
# ```
#
# A start that is too high is costly until it has decayed, so the likelihood often favours a faster
# decay, a lower `beta`. If the sample opens with a wild spell, a high start suits those days, and
# `beta` can move the other way.

# %%
for multiple in [1, 5, 25]:
    fit = vk.fit(returns, "GARCH-N", initial_variance=multiple * returns.var())
    print(f"{multiple:2}: {fit.params.round(4).to_dict()}")

# %% [markdown]
# ```{solution-end}
# ```
