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
# # The hazard of drilling
#
# Does a pad wait longer for its next well when the price of oil is volatile? If so, a turbulent
# market is bad news for a drilling contractor, and for a state that lives on oil taxes, even when
# the price is good. We have the [theory and the measures of volatility](waiting.ipynb), and we have
# the [spells](spells.ipynb). This chapter joins them in the model of chapter 2 of
# {cite:t}`pastor2016`, as its text describes it, and then asks how far the answer can be trusted.
#
# **Goals.** You can fit a proportional-hazards model with covariates that change each month, turn a
# hazard ratio into an effect of a size that matters, compute a clustered standard error, and check
# the result with Cox's model.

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
from scipy.special import xlogy
from statsmodels.duration.hazard_regression import PHReg

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.drilling import cells, checks, figures, tables
from volkit.papers.drilling.design import MEASURES, TRUE_MEASURE, TRUTH, Drilling
from volkit.report import Page, Table, listed, number, plain, pvalue, share, verdicts

page = Page(globals())
drilling = Drilling(page.settings)
well_list, monthly = drilling.wells, drilling.monthly
first, last = drilling.period

# %% tags=["remove-input"]
tables.data_box(page, drilling)

# %% [markdown]
# `well_list` is the frame of wells, and `first` and `last` are the ends of the sample. `monthly`
# has a row for each month. Its columns include the ten measures of volatility, such as `"GARCH-t"`,
# as variances in squared percent, and `"price"`, the price of three months before, which is a real
# price unless the data box says otherwise.
#
# ## A first look
#
# Volatility changes while a pad waits, so we [cut each spell into
# pieces](../basics/durations.ipynb), one for each calendar month that it touches. `vk.spells` does
# that unless told otherwise. Each piece then looks up the covariates of its own month.
#
# A hazard is events divided by time at risk. Before fitting anything, we can work that out for each
# quarter of the calendar, and draw it under the volatility.

# %%
rows = vk.spells(well_list, first, last).join(monthly, on="month")

quarters = rows.assign(exposure=rows["stop"] - rows["start"])
quarters = quarters.groupby(rows["month"].dt.asfreq("Q"))[["event", "exposure"]].sum()
rate = quarters["event"] / quarters["exposure"]

figure, (top, bottom) = plt.subplots(2, 1, sharex=True, figsize=(7, 4.5))
top.plot(monthly["GARCH-t"].to_timestamp())
top.set(ylabel="GARCH-t variance, %²", ylim=(0, None))
bottom.plot(rate.to_timestamp(), color="grey", marker=".")
bottom.set(ylabel="wells per pad a month", ylim=(0, None))
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"Forecast volatility, and the rate of drilling in each quarter.{tables.simulated(drilling)}",
    alt="Two panels over the same years: the variance forecast above, the rate of drilling below.",
)
stormy = rows["GARCH-t"] > monthly["GARCH-t"].quantile(0.9)
raw = rows["event"].groupby(stormy).sum() / (rows["stop"] - rows["start"]).groupby(stormy).sum()
page.say(
    "If the theory is right, the lower line should dip where the upper one peaks. "
    + (
        f"""For {tables.which_wells(drilling)}, the rate is {raw[True]:.3f} in the most volatile
        tenth of the months, and {raw[False]:.3f} in the rest. """
        if len(raw) == 2
        else ""
    )
    + """A picture cannot settle the matter, though. The rate jumps about by chance, the price
    moved too, and the waiting pads were older in some quarters than in others. A model can hold the
    price and the age fixed."""
)

# %% [markdown]
# ## The model
#
# The dissertation uses the Weibull proportional-hazards model. A pad whose last well was $t$ months
# ago drills at the rate
#
# $$
# \lambda(t \mid x) = p\, t^{\,p-1} \exp(b_0 + x'b).
# $$
#
# Here $x$ holds this month's covariates, $b$ their coefficients, and $x'b$ is the sum of their
# products. The constant $b_0$ sets the level. The hazard rises with age if the shape $p$ is above
# 1, and falls if it is below. One more unit of covariate $k$ multiplies the hazard by its hazard
# ratio, $e^{b_k}$. So real options predict a ratio below 1 for volatility.
#
# A piece that runs from age $t_0$ to age $t_1$, with $d = 1$ if it ends in a well and 0 if not,
# adds $d \log \lambda(t_1 \mid x) - m$ to the log-likelihood. The term $m$ is the hazard that the
# piece lived through:
#
# $$
# m = (t_1^{\,p} - t_0^{\,p}) \exp(b_0 + x'b).
# $$
#
# A rate times a time is an expected count, so $m$ is also the number of wells that the model
# expects of the piece. That one formula covers censoring and late entry too. The dissertation's
# Model I has two covariates, volatility and the price. We explain the argument `cluster` below.

# %%
fit = vk.weibull_hazard(rows, ["GARCH-t", "price"], cluster="pad")
fit.summary()[["ratio", "error", "low", "high"]].round(4)

# %% [markdown]
# The first two rows give the hazard ratios, their standard errors, and the ends of their 95%
# intervals. The other two give $e^{b_0}$ and $p$ in the same way.
#
# A ratio such as 0.995 looks like nothing, but it is the effect of a single unit of variance, and a
# crisis can add a hundred units or more. Ratios multiply, so 50 units give $0.995^{50} = 0.78$,
# which is 22% fewer wells. To judge a ratio, raise it to the power of a change that really occurs,
# such as one standard deviation.

# %%
spread = monthly["GARCH-t"].std()
effect = fit.summary().loc["GARCH-t", ["ratio", "low", "high"]] ** spread

# %% tags=["remove-input"]
change = 100 * (effect - 1)
page.say(
    f"""Here one standard deviation of GARCH-t is {spread:.0f} units. For
    {tables.which_wells(drilling)}, a rise of that size changes the rate of drilling by
    {number(change["ratio"], 1)}%, with a 95% interval from {number(change["low"], 1)}% to
    {number(change["high"], 1)}%. """
    + (
        "The whole interval lies below zero, as the theory predicts."
        if change["high"] < 0
        else "The whole interval lies above zero, which is the opposite of the prediction."
        if change["low"] > 0
        else "The interval includes zero, so the data allow both some delay and none."
    )
)
if drilling.simulated:
    recovered = drilling.fit(TRUE_MEASURE).summary().loc[TRUTH.index, ["ratio", "low", "high"]]
    recovered.insert(0, "truth", TRUTH)
    recovered.columns = ["Truth", "Estimate", "2.5%", "97.5%"]
    page.table(
        Table.of(recovered.rename(tables.LABELS), 4),
        f"The hazard that made these wells, driven by {TRUE_MEASURE}, and its "
        f"estimate.{tables.simulated(drilling)}",
    )
    covered = recovered["Truth"].between(recovered["2.5%"], recovered["97.5%"]).sum()
    page.say(
        f"""We built a delay into these wells, and gave the price no effect. The 95% intervals hold
        {share(covered, len(recovered))} true values. Whatever this page finds about volatility is
        thus a test of the method, and no evidence about oil firms."""
    )
page.require(fit.clusters > 1, "Clustered standard errors need at least two pads.")

# %% [markdown]
# ## Clustered standard errors
#
# The usual standard errors take every spell as independent evidence. But the spells of one pad
# share its geology and its owner. Imagine that we had copied each pad's record ten times. We would
# know nothing new, yet the usual errors would shrink by $\sqrt{10}$. Spells that resemble each
# other are a mild case of the same thing.
#
# The cure is a version of the [sandwich](../basics/standard_errors.ipynb). Recall that it is
# $A^{-1} B A^{-1}$. The matrix $A$ is minus the Hessian of the log-likelihood, and $A^{-1}$ alone
# gives the usual errors. $B$ is the outer product of the scores, the slopes of each observation's
# own term. For *clustered standard errors*, first add up the scores of all the pieces of pad $j$,
# and call the sum $s_j$. Then treat each of the $J$ pads as one observation:
#
# $$
# B = \frac{J}{J-1} \sum_{j=1}^J s_j s_j'.
# $$
#
# The fraction is a small correction for having few pads, and the rest of the sandwich is as before.
# If a pad's pieces all pull the estimate the same way, their sum is large, and so is the error.
# Pieces of one pad may be related in any way. Only different pads must be independent.
#
# The score for $b$ has a simple form. Differentiating $d \log \lambda - m$ gives $(d - m)\,x$: the
# covariate, times the gap between the wells that came and the wells that the model expected. The
# code also needs the score for $\log p$, which is found in the same way, since the slope of $t^p$
# in $\log p$ is $t^p \log t^p$.

# %%
x = rows[["GARCH-t", "price"]].assign(constant=1.0)
level = np.exp(x @ fit.params[x.columns])
late, early = rows["stop"] ** fit.shape, rows["start"] ** fit.shape

scores = x.mul(rows["event"] - level * (late - early), axis=0)
# The slope with respect to log p. xlogy(a, a) is a * log(a), and 0 where a is 0.
bend = xlogy(late, late) - xlogy(early, early)
scores["log_shape"] = rows["event"] * (1 + np.log(late)) - level * bend

sums = scores.groupby(rows["pad"]).sum()
usual = vk.weibull_hazard(rows, ["GARCH-t", "price"], cluster=None)  # gives A's inverse
clustered = vk.weibull_hazard(rows, ["GARCH-t", "price"], cluster="pad", jackknife=False)
sandwich = usual.covariance @ sums.T @ sums @ usual.covariance
assert np.allclose(sandwich * len(sums) / (len(sums) - 1), clustered.covariance, rtol=1e-4)

# %% tags=["remove-input"]
growth = clustered.std_errors / usual.std_errors
page.say(
    f"""Our {len(rows):,} pieces belong to {len(sums)} pads. Clustering multiplies the standard
    error of volatility by {growth["GARCH-t"]:.2f}, and that of the shape by
    {growth["log_shape"]:.2f}. """
    + (
        "The simulated spells really are independent, so any change here is chance."
        if drilling.simulated
        else """It need not raise every error. All pads face the same volatility, so lasting
        differences between pads bear less on its coefficient than on the shape."""
        if growth["GARCH-t"] < 1.1 < growth["log_shape"]
        else "The further a factor is above 1, the more the usual error overstates what we know."
    )
)

# %% [markdown]
# That sandwich is the dissertation's, and `jackknife=False` asked for it. With few pads it is too
# small, because each pad has pulled the estimate towards itself and so hides part of its own score.
# By default volkit therefore finds how far the estimate would move without each pad in turn, and
# takes the error from those moves {cite:p}`mackinnon2023`. Its p-values come from a *t*
# distribution with $J - 1$ degrees of freedom. Our tables and verdicts use these errors, except
# where we compare with a printed one.
#
# ## Ten measures, three models
#
# Now we repeat the fit with each measure of volatility in turn. We also add covariates, as the
# dissertation does, where we have them. Model II adds the tundra season (when the frozen ground can
# be crossed), the number of leases, the well's depth, and the number of rigs at work. Model III
# adds whether the well is a sidetrack. We let depth and sidetrack describe the well that *opened*
# the spell, since the next one is not yet known.

# %% tags=["remove-input"]
sizes = {len(drilling.covariates(model)): model for model in ["III", "II", "I"]}
fits = {
    f"Model {m}": {measure: drilling.fit(measure, m) for measure in MEASURES}
    for m in sorted(sizes.values())
}
for title, group in fits.items():
    page.table(
        tables.fits_table(group, "Measure"),
        f"{title}, all fields, as in the dissertation's Tables 15 to "
        f"18.{tables.simulated(drilling)}",
        note=f"""{tables.RATIO_NOTE} Volatility is a monthly variance in squared percent. RV is a
        **stand-in**, from daily returns. The last column is the log-likelihood as it is printed by
        Stata, the dissertation's statistics program, which adds the log of each event's age. It
        will matter in the next chapter.""",
        fold=title != "Model I",
    )
estimates = pd.concat({m: own.summary() for m, own in fits["Model I"].items()}).swaplevel()
lower = int((estimates.loc["volatility", "high"] < 1).sum())
priced = int((estimates.loc["price", "pvalue"] < 0.05).sum())
page.say(
    f"""Each row is a separate fit, and the stars test against 1, the value that means no effect.
    The ratio for volatility is below 1 for
    {share(int((estimates.loc["volatility", "ratio"] < 1).sum()), len(MEASURES))} measures, and
    significantly so for {"all" if lower == len(MEASURES) else lower or "none"} of them. """
    + (
        f"The price has a significant effect in {share(priced, len(MEASURES))} fits."
        if priced
        else "The price has no significant effect in any of the fits."
    ),
    ""
    if len(fits) == 3
    else """This build lacks some or all of the extra covariates, so we show only the models that
    differ. Below, Model III means the model with every covariate that we have, even if that is just
    Model I again.""",
)
page.figure(
    figures.forest(fits, monthly[MEASURES].std()),
    f"The effect of volatility, with 95% intervals.{tables.simulated(drilling)}",
    alt="A dot and an interval for each volatility measure's hazard ratio, and a line at one.",
)

# %% [markdown]
# The table's ratios are per unit, and the measures swing by very different numbers of units. The
# figure puts them on one scale, by raising each ratio to the power of its measure's standard
# deviation. A dot left of the vertical line means a delay, and a bar that crosses the line is not
# significant. Do not count the ten as ten confirmations. They use the same wells, and all come from
# one series of prices.
#
# ## Field by field
#
# Fields differ in age and in cost, so their owners may respond differently. To find out, we fit
# Model III to one field's rows at a time.

# %% tags=["remove-input"]
by_field = {
    str(field).title() if drilling.alaskan else field: {
        measure: drilling.fit(measure, "III", field) for measure in MEASURES
    }
    for field in drilling.fields
}
if by_field:
    page.table(
        tables.volatility_table(by_field),
        "The hazard ratio of volatility in Model III, as in the dissertation's Tables 19 to "
        f"23.{tables.simulated(drilling)}",
        note=tables.RATIO_NOTE,
    )
    page.table(
        tables.fits_table({field: own["GARCH-t"] for field, own in by_field.items()}, "Field"),
        f"All of Model III by field, with GARCH-t.{tables.simulated(drilling)}",
        note=tables.RATIO_NOTE,
        fold=True,
    )
few = [
    f"{field} ({own['RV'].clusters})" for field, own in by_field.items() if own["RV"].clusters < 30
]
page.say(
    """Each column rests on a part of the wells, so the estimates scatter more than the pooled ones.
    A field with stars is one of several that were tried, and its ten measures are much alike, so it
    is weaker evidence than its stars suggest."""
    + """ The simulated fields all have the same true ratio: whatever differences you see between
    the columns are chance."""
    * drilling.simulated
    if len(by_field) > 1
    else "Only one field has enough wells, so there is none to compare it with."
    if by_field
    else "No field has enough wells for a fit of its own.",
    """A clustered error is worked out from one sum for each pad, and with fewer than about 30 pads
    it tends to be too small. """
    + (
        f"""So do not trust the stars of these fields, whose pads are counted in brackets:
        {plain(listed(few))}."""
        if few
        else "No field shown has so few."
    ),
)

# %% [markdown]
# ## Three checks
#
# An estimate can come from an assumption as easily as from the data. Each check below removes one.
# We use GARCH-N, the dissertation's first measure.
#
# ### Is the shape doing the work?
#
# The Weibull lets the hazard only rise or only fall with age. If the truth has a hump, the
# covariates may take up the misfit. {cite:t}`cox1972` showed how to do without a shape. *Cox's
# model* keeps the hazard $\lambda_0(t) \exp(x'b)$, and lets the baseline $\lambda_0$ be any
# function at all.
#
# Suppose that a spell ends at an age of 5 months, and that just three spells ever reached that age.
# One reached it in a turbulent month, which halves the hazard, and two in calm months. Their
# hazards were $0.5\lambda_0(5)$, $\lambda_0(5)$ and $\lambda_0(5)$. Given that one of them ended,
# the chance that it was the turbulent one is its share of the total, $0.5/2.5 = 0.2$. The baseline
# has cancelled, since whatever age does, it does to all three.
#
# In general, let $R$ be the *risk set*, the spells at risk at the age of an event. The chance that
# the one to end was spell $i$ is
#
# $$
# \frac{\exp(x_i'b)}{\sum_{j \in R} \exp(x_j'b)}.
# $$
#
# The product of these chances over all the events is the *partial likelihood*, and its maximum
# estimates $b$. If spells in turbulent months are seldom the ones to end, the estimated ratio is
# low. statsmodels' `PHReg` finds the maximum, and we check its value against the formula.

# %%
pair = ["GARCH-N", "price"]
event_ages = np.sort(rows.loc[rows["event"], "stop"])

# A piece that is in no risk set adds nothing, and upsets PHReg's clustered errors.
passed = event_ages.searchsorted(rows[["start", "stop"]], side="right")
useful = rows[passed[:, 1] > passed[:, 0]]
entry, leave, ended = (useful[key].to_numpy() for key in ["start", "stop", "event"])

# PHReg counts a piece as at risk at its entry, so we move that a hair later.
cox_model = PHReg(leave, useful[pair].to_numpy(), ended, entry=np.nextafter(entry, np.inf))
cox = cox_model.fit(groups=pd.factorize(useful["pad"])[0])

weight = np.exp(useful[pair].to_numpy() @ cox.params)
totals = [weight[(entry < age) & (age <= leave)].sum() for age in leave[ended]]
assert np.isclose(np.log(weight[ended] / totals).sum(), cox.llf)

# %% [markdown]
# ### Is it a difference between pads?
#
# Some pads are always busy, and some always slow. If the busy ones happened to open in calm years,
# calm would seem to cause drilling. *Stratifying* by pad gives each pad a baseline of its own. Only
# a pad's own spells then enter $R$, so each pad is compared with itself at other dates. In `PHReg`
# this takes one more argument, `strata`. It usually costs precision, since comparisons between pads
# are thrown away. It can also bias the ratio of a covariate that drifts over the years, as the
# price may, because a pad's later spells have less time in which to be seen to end.
#
# ### Is it how wells are counted?
#
# A rig often drills several laterals from one hole within days. That is one decision, but it enters
# as a burst of very short spells, all with the same month's volatility. Leaving the laterals out of
# the list shows whether a few such bursts carry the result.

# %% tags=["remove-input"]
ends = np.exp(cox.conf_int())
checked = {
    "Weibull": drilling.fit("GARCH-N").summary(),
    "Cox": pd.DataFrame(
        {"ratio": np.exp(cox.params), "low": ends[:, 0], "high": ends[:, 1], "pvalue": cox.pvalues}
    ),
    "Cox, stratified by pad": checks.cox(rows, pair, by_pad=True),
}
if (fewer := drilling.without_laterals) is not None:
    checked["Weibull, no laterals"] = fewer.fit("GARCH-N").summary()
    checked["Cox, no laterals"] = checks.cox(fewer.rows(), pair)
page.table(
    tables.checks_table(checked),
    f"Model I with GARCH-N, under each check.{tables.simulated(drilling)}",
    note="Hazard ratios, with 95% intervals beneath. Errors are clustered by pad.",
)
top_rows = pd.DataFrame({check: own.iloc[0] for check, own in checked.items()}).T
significant = [f'"{check}"' for check in top_rows.index[top_rows["pvalue"] < 0.05]]
gap = abs(top_rows["ratio"]["Cox"] - top_rows["ratio"]["Weibull"])
page.say(
    f"""Read down the first column, and watch the estimate before the p-value. Cox's model puts the
    ratio at {top_rows["ratio"]["Cox"]:.4f}, against the Weibull's
    {top_rows["ratio"]["Weibull"]:.4f}. """
    + (
        "That is within half a standard error, so the Weibull's shape is not doing the work."
        if gap < top_rows["error"]["Weibull"] / 2
        else "That is over half a standard error apart, so the assumed shape has some influence."
    )
    + f""" With each pad compared only with itself, the ratio is
    {top_rows["ratio"]["Cox, stratified by pad"]:.4f} (p-value
    {pvalue(top_rows["pvalue"]["Cox, stratified by pad"])}). """
    + (
        "This list marks no laterals, so the third check is left out."
        if fewer is None
        else f"Without laterals, the Weibull gives {top_rows['ratio']['Weibull, no laterals']:.4f}."
    ),
    f"For {tables.which_wells(drilling)}, "
    + (
        "the effect is significant in every row, so none of these assumptions alone explains it."
        if len(significant) == len(checked)
        else f"""the effect is significant at 5% only under {listed(significant)}. A result that
        comes and goes with such choices is a hint at most."""
        if significant
        else "the effect is significant at 5% in none of the rows."
    ),
)

# %% [markdown]
# ## Beside the dissertation
#
# For Model I with GARCH-N, the dissertation prints a ratio of 0.9908 for volatility, significant at
# 1%. Each unit of variance would then cut the rate of drilling by nearly 1%. It also prints a ratio
# of 0.9232 for the price, and a shape of 1.52.

# %% tags=["remove-input"]
if drilling.paper:
    scored = cells.hazards(drilling)
    simplest = scored[scored["column"].str.endswith(", I") & ~scored["row"].str.endswith("s.e.")]
    page.table(
        tables.beside_printed(simplest),
        "Model I, ours and the dissertation's.",
        note=verdicts.LEGEND,
    )
    ours, printed = checked["Weibull"]["ratio"], cells.printed_fit("GARCH-N")
    page.say(
        f"""Take the first row. A unit of variance changes our hazard by
        {number(100 * (ours["volatility"] - 1), 1)}%. A dollar on the real price changes it by
        {number(100 * (ours["price"] - 1), 1)}%, and the dissertation's by
        {number(100 * (printed["price"] - 1), 1)}%. Our shape is {ours["shape"]:.2f}, so our hazard
        falls with age where the printed one rises. Even the log-likelihoods have opposite signs.
        A few extra wells can hardly explain gaps so wide. The next chapter looks for the
        reason.""",
        f"""The folded tables add the larger models, the fields and the standard errors. Our Models
        II and III lack {listed(drilling.lacking)}, so they only **stand in** for the
        dissertation's, and can at best be close. Over all fields that should matter little: the
        printed ratio for volatility moves by under 0.001 from Model I to Model III. Within a field,
        where the printed effects of depth and leases are large, it may matter more. We leave out
        those models' constants and log-likelihoods, which change their meaning when a covariate is
        dropped.""",
    )
    tables.show_printed(page, scored, "beside ours by the stated method")
else:
    page.say(
        """Those figures describe Alaska's wells and WTI from 2003 to 2014, so this build's
        estimates cannot be set beside them. The full edition makes the comparison, and the method
        of this chapter does not give the printed figures. The next chapter looks for the reason."""
    )

# %% [markdown]
# ## What to remember
#
# - Cut spells at the month ends, and join each piece to its own month's covariates. The model is
#   then an ordinary Weibull fit.
# - A hazard ratio is per unit. Raise it to the power of a realistic change before you call it small
#   or large.
# - Cluster the standard errors by the unit whose observations resemble each other. That needs a few
#   dozen clusters at least.
# - Cox's model compares spells of the same age, so it needs no shape. Stratifying compares a pad
#   with itself.
# - Trust an effect that stays when the assumptions change, and doubt one that comes and goes.
#
# ## Further reading
#
# - {cite:t}`cox1972` introduces the model, and the argument by which the baseline cancels.
# - {cite:t}`therneau2000` is a practical guide to Cox's model with rows of start and stop times,
#   strata and repeated events.
# - {cite:t}`cameron2015` explain when to cluster, by what, and what goes wrong with few clusters.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: drilling-hazard-1
#
# At the maximum, the scores sum to zero. Use the score for the constant to show that the model
# expects exactly as many wells as there were. What does that give when $p = 1$ and there are no
# covariates?
#
# ```

# %% [markdown]
# ```{solution-start} drilling-hazard-1
# :class: dropdown
# ```
#
# The constant's covariate is 1, so its score is $d - m$, and at the maximum $\sum d = \sum m$. With
# $p = 1$ and no covariates, $m = \lambda\,(t_1 - t_0)$. So $D = \lambda E$, for $D$ events and a
# total exposure $E$, and the estimated hazard is $D/E$ once more.

# %%
expected = level * (late - early)
print(f"{rows['event'].sum()} events, and {expected.sum():.1f} expected")
overall = rows["event"].sum() / (rows["stop"] - rows["start"]).sum()
print(f"{overall:.3f} wells per pad and month, one every {1 / overall:.1f} months")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: drilling-hazard-2
#
# All pads face the same volatility in a given month. Use `scores` to cluster by month, and by year,
# instead of by pad. How does the standard error of volatility's coefficient change? If your wells
# are simulated, they have no common shocks, so the true error is the same each time.
#
# ```

# %% [markdown]
# ```{solution-start} drilling-hazard-2
# :class: dropdown
# ```
#
# Only the grouping of the scores changes. Clustering by period allows for shocks that hit all pads
# at once, and often raises the error. It can also lower it. If one year of crisis supplies most of
# the evidence, the fit bends to match that year's drilling. The year's scores then sum to nearly
# zero, and the error can come out far too small. With so few clusters it is noisy too. So a small
# last figure is no reason to trust the effect more.

# %%
groupings = {"pad": rows["pad"], "month": rows["month"], "year": rows["month"].dt.year}
for label, groups in groupings.items():
    summed = scores.groupby(groups).sum()
    variance = usual.covariance @ summed.T @ summed @ usual.covariance
    error = np.sqrt(variance.loc["GARCH-t", "GARCH-t"] * len(summed) / (len(summed) - 1))
    print(f"by {label:5} {error:.5f}, from {len(summed)} clusters")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: drilling-hazard-3
#
# Three spells end at ages 1, 2 and 3, and nothing is censored. The second is turbulent throughout,
# and the others are calm. Write the partial likelihood in terms of the hazard ratio $c$, and
# maximize it. Would the answer change if the ages were 1, 2 and 300?
#
# ```

# %% [markdown]
# ```{solution-start} drilling-hazard-3
# :class: dropdown
# ```
#
# At age 1 all three are at risk and a calm one ends, with a chance of $1/(2 + c)$. At age 2 two are
# left and the turbulent one ends, with a chance of $c/(1 + c)$. The last has a chance of 1. Set the
# slope of the log of the product to zero:
#
# $$
# \frac{1}{c} - \frac{1}{2 + c} - \frac{1}{1 + c} = 0.
# $$
#
# This gives $c^2 = 2$, so $c = 1.41$. The ages entered only through their order, so 300 would
# change nothing. That is what it means to leave the baseline free.

# %%
for final in [3.0, 300.0]:
    tiny = PHReg(np.array([1, 2, final]), np.array([[0.0], [1.0], [0.0]])).fit()
    print(f"last age {final:3.0f}: ratio {np.exp(tiny.params[0]):.3f}")

# %% [markdown]
# ```{solution-end}
# ```
