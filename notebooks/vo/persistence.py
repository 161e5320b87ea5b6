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
# # Do regimes explain persistence?
#
# The headline of {cite:t}`vo2009` is that allowing for regimes cuts the persistence of volatility
# from 0.96 to 0.52, and the half-life of a shock from 16 weeks to one. For a hedger that is the
# difference between a storm that lasts a season and one that is over in days. We have
# [estimated the same model](mssv.ipynb), MSSV. When two runs of a sampler disagree, how can anyone
# tell which to believe?
#
# A posterior has three ingredients: the likelihood, the priors, and a chain that is meant to
# explore their product. We test each in turn. Then we weigh the evidence for having regimes at all,
# ask why the paper's tables differ from ours, and close the part as its section 6 does.
#
# **Goals.** You can check a Bayesian result against the likelihood, against the chain's starting
# point, and against the priors. You can compute a marginal likelihood, and compare two models by
# their Bayes factor.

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
import pandas as pd
from scipy import stats

import volkit as vk

# %% tags=["hide-input"]
from volkit.models.latent.maximum import maximize
from volkit.papers.vo import cells, claims, figures, tables
from volkit.papers.vo.conventions import with_tight_prior
from volkit.papers.vo.design import LATENT, SHORT_EVIDENCE, Weekly
from volkit.report import Page, Table, number, verdicts

page = Page(globals())
weekly = Weekly(page.settings)
weekly_returns, sv, mssv = weekly.returns, weekly.posterior("SV"), weekly.posterior("MSSV")
printed = pd.Series(cells.printed_means("MSSV"))
if not weekly.paper:  # keep the printed shape, at this sample's level
    printed[["mu_0", "mu_1"]] += mssv.params["mu_0"] - printed["mu_0"]
n_draws, n_warmup = weekly.short_options["draws"], weekly.short_options["warmup"]
n_proposals, random_seed = SHORT_EVIDENCE, weekly.seed
evidence = {model: weekly.evidence(model) for model in LATENT}

# %% tags=["remove-input"]
moved = "The paper's estimates serve below only as a starting point, moved to this sample's level."
tables.data_box(page, weekly, "" if weekly.paper else moved)

# %% [markdown]
# `weekly_returns` holds [Vo's returns](weekly.ipynb), 52 times the weekly return in percent. `sv`
# and `mssv` are our posteriors of the two models, and `printed` is a Series of the paper's
# estimates of MSSV. We shall run the sampler several more times, so `n_draws` and `n_warmup` are
# set for short runs. `random_seed` fixes all that is random.
#
# ## The likelihood
#
# The likelihood involves no priors and no chains, and we can
# [compute it on a grid](checks.ipynb) for any parameters that we like. So the first check is to ask
# the data which estimates they prefer.

# %%
candidates = {"paper": printed, "ours": mssv.draws.median()}
logliks = {k: vk.filter_latent(weekly_returns, "MSSV", p).loglik for k, p in candidates.items()}
print({k: round(value, 1) for k, value in logliks.items()})

# %% [markdown]
# That compares two points. It does not yet tell us about the persistence $\phi$, since a poor fit
# could be the fault of any of the other seven parameters. So give each value of $\phi$ its best
# chance. Fix $\phi$, maximize over all the rest, and repeat for other values. The resulting curve
# is the *profile likelihood*. We climb both from our posterior and from the paper's estimates, and
# keep the higher result.
#
# The drop from the top of the curve, doubled, is the likelihood-ratio statistic for that value of
# $\phi$. Its 5% critical value is 3.84. So the values that lie within 1.9 of the top form a 95%
# confidence interval.

# %% tags=["remove-input"]
profile = pd.Series(
    {
        value: maximize(weekly_returns, "MSSV", [mssv.draws.median(), printed], value, cache=True)[
            "loglik"
        ]
        for value in [0.2, 0.52, 0.8, 0.9, 0.96, 0.985]
    }
)
plain_sv = weekly.maximum("SV")
marks = {"SV, no regimes": (plain_sv["phi"], plain_sv["loglik"])}
if weekly.paper:
    marks["the paper's MSSV"] = printed["phi"], logliks["paper"]
page.figure(
    figures.profile(profile, marks),
    "The profile likelihood of the persistence φ in MSSV.",
    alt=(
        "The maximized log-likelihood at six values of phi, with the SV model marked for "
        "comparison."
    ),
)
drop = profile.max() - profile[0.52]
page.say(
    f"Of the six values that we tried, the likelihood prefers φ = {profile.idxmax()}. "
    + (
        "That is the paper's value."
        if not drop
        else f"At the paper's 0.52, the best fit that we find is {drop:.1f} lower. "
        + (
            "That is more than 1.9, so the data reject it without the help of any prior."
            if drop > 1.92
            else "That is within 1.9, so the likelihood alone does not rule it out."
        )
    ),
    f"""The cross marks the paper's own estimates, with a log-likelihood of
    {number(logliks["paper"], 1)}. That is {plain_sv["loglik"] - logliks["paper"]:.0f} below the SV
    model, which MSSV contains as a special case. With three more parameters to use, they fit worse
    than if there were no regimes at all."""
    if weekly.paper
    else "",
)

# %% [markdown]
# ## The starting point
#
# A posterior can have several peaks, or *modes*, with low ground between them that a chain seldom
# crosses. Perhaps there is one near the paper's estimates that our chains never found. R-hat would
# not warn us if all four had missed it.
#
# If that mode exists, chains that start on it should stay for a while. So we start there. We switch
# off the warm-up, and with it volkit's leaps, so that the chains can leave only by small steps.

# %%
with warnings.catch_warnings():
    warnings.simplefilter("ignore", vk.VolkitWarning)  # they are not meant to converge
    started = vk.sample(
        weekly_returns, "MSSV", draws=400, warmup=0, start=printed, seed=random_seed
    )

# %% tags=["remove-input"]
page.figure(
    figures.traces({"four chains": started.draws["phi"]}, printed["phi"], "φ"),
    "Chains that start at the paper's estimates.",
    alt="Traces of phi over 400 draws, with a dashed line at the paper's estimate.",
)
late = started.draws["phi"].groupby("chain").tail(200)
stayed = (late < 0.65).mean()
page.say(
    f"""Each line follows one chain. A mode would show as lines that hover around the dashed one.
    Over their last 200 draws these chains average φ = {number(late.mean())}. """
    + (
        """None of those draws is below 0.65, where the paper's interval ends. Nothing held the
        chains at their start."""
        if not stayed
        else f"""They spend {"under 1%" if stayed < 0.01 else f"{stayed:.0%}"} of that time below
        0.65, where the paper's interval ends. """
        + (
            "So they do not settle where they began."
            if stayed < 0.25
            else "So on this sample a low φ is not quickly left behind."
        )
    )
)

# %% [markdown]
# ## The priors
#
# The paper gives few numbers for its priors, so they may differ from ours. Could any prior lead to
# its answer? To find out, we change the priors on purpose and sample again. This is a *sensitivity
# analysis*, and every Bayesian result deserves one.
#
# Most of these priors are beta distributions. A beta with the shapes $(a, b)$ has the mean
# $a/(a+b)$, and is as firm as $a + b$ observations would make it. So $(1, 1)$ is flat, and
# $(50, 1)$ for a chance of staying expects a regime to last about a year. For $\phi$ the beta
# applies to $(\phi + 1)/2$. The prior of the gap between the regimes, $\mu_1 - \mu_0$, is given by
# a mean and a standard deviation.
#
# We try four beliefs. One is flat, one favours the paper's rare and enormous regime, one leans hard
# towards a low $\phi$, and one expects lasting regimes.

# %%
beliefs = {
    "Flat for φ and the regimes": dict(phi=(1, 1), p11=(1, 1), p22=(1, 1)),
    "A rare, enormous regime": dict(gap=(6.7, 1.0), p11=(400, 1), p22=(3, 2)),
    "φ near 0.5, s.d. 0.13": dict(phi=(33, 11)),
    "Lasting regimes": dict(p11=(50.0, 1.0), p22=(50.0, 1.0)),
}
with warnings.catch_warnings():
    warnings.simplefilter("ignore", vk.VolkitWarning)  # R-hat is shown below
    runs = {
        label: vk.sample(
            weekly_returns, "MSSV", n_draws, n_warmup, seed=random_seed, priors=p, cache=True
        )
        for label, p in beliefs.items()
    }

# %% tags=["remove-input"]
by_prior = pd.DataFrame(
    {
        title: [
            *found.summary().loc["phi", ["mean", "2.5%", "97.5%", "rhat"]],
            found.logliks(40).mean(),
        ]
        for title, found in ({"Ours": mssv} | runs).items()
    },
    index=["Mean of φ", "2.5%", "97.5%", "R-hat", "Mean log-lik."],
).T
page.table(
    Table.of(by_prior, {"Mean log-lik.": 1} | dict.fromkeys(by_prior.columns[:4], 3), "Prior"),
    "The posterior of φ under five priors.",
    note="The last four are short runs. Where R-hat is above 1.01, the figures are rough.",
)
lowest = by_prior["Mean of φ"].idxmin()
cost = by_prior["Mean log-lik."]["Ours"] - by_prior["Mean log-lik."][lowest]
pull = by_prior["Mean of φ"]["Ours"] - by_prior["Mean of φ"][lowest]
width = np.ptp(by_prior["Mean of φ"].drop(lowest))
page.say(
    f"""If the data settle a parameter, its posterior hardly moves from row to row. The lowest φ,
    {number(by_prior["Mean of φ"][lowest])}, comes from the prior "{lowest}". The other four lie
    within {width:.3f} of one another. """
    + (
        "So none of these beliefs takes φ far below our estimate."
        if pull < 0.1
        else f"""A firm enough prior can drag an estimate anywhere, and the last column shows the
        price. On average that prior's draws have a log-likelihood {cost:.1f} below ours, so it gets
        its way against the data."""
        if cost > 2
        else """By the last column, the draws with the lowest φ fit about as well as ours, or
        better. So the
        data do not object, and on this sample the answer depends on the prior."""
    )
)

# %% [markdown]
# ## Are there regimes at all?
#
# The paper reports "clear evidence" of regimes, and has no test. MSSV contains SV, so at its best
# it must fit at least as well, and its best fit says little. A Bayesian asks instead how well each
# model does *on average*, over all the parameter values that seemed possible beforehand.
#
# ### A small example
#
# Suppose that the price rose in 14 of 20 weeks. Model A says that each week is the toss of a fair
# coin. Model B says that the chance of a rise is 0.1, 0.3, 0.5, 0.7 or 0.9, and has no idea which,
# so its prior gives each a fifth. The binomial formula gives the probability of 14 rises at each
# value.
#
# | Chance of a rise | Prior of B | Likelihood |
# |---|---|---|
# | 0.1 | 0.2 | 0.000 |
# | 0.3 | 0.2 | 0.000 |
# | 0.5 | 0.2 | 0.037 |
# | 0.7 | 0.2 | 0.192 |
# | 0.9 | 0.2 | 0.009 |
#
# Model A gave the data a probability of 0.037. At its best, B gives them 0.192, five times as much.
# But B did not know in advance that 0.7 was the value to choose. The probability that B, as a
# whole, gave to the data is the average of the column, weighted by the prior: 0.048. This is its
# *marginal likelihood*.
#
# The ratio of two models' marginal likelihoods is their *Bayes factor*, here $0.048/0.037 = 1.3$.
# By Bayes' rule, it is the number by which the data multiply your odds on the first model. If you
# began at even odds, you now hold 1.3 to 1 on B. {cite:t}`kass1995` call a factor under 3 barely
# worth a mention, and one over 20 strong.
#
# Two lessons carry over. First, B wasted three fifths of its prior on values that fit badly. So the
# average charges for flexibility by itself, with no penalty added as in AIC. Second, the prior
# matters. Had B allowed only 0.5 and 0.7, its marginal likelihood would be 0.114 and the factor
# 3.1. More data make an *estimate* forget its prior, but not a Bayes factor: prior weight that was
# spent on bad values stays lost.
#
# For continuous parameters $\theta$ the average is an integral. With $r$ for the returns,
# $p(r \mid \theta)$ for the likelihood and $p(\theta)$ for the prior, the marginal likelihood is
#
# $$
# p(r) = \int p(r \mid \theta)\, p(\theta)\, d\theta .
# $$
#
# ### Importance sampling
#
# With eight parameters we must simulate that integral. We could draw $\theta$ from the prior and
# average the likelihoods, but almost every draw would land where the likelihood is nil. It is
# better to draw from a density $q$, the *proposal*, that is shaped like the posterior. Multiply and
# divide by it:
#
# $$
# p(r) = \int \frac{p(r \mid \theta)\, p(\theta)}{q(\theta)}\; q(\theta)\, d\theta .
# $$
#
# This is the mean of the fraction when $\theta$ is drawn from $q$. So take $K$ draws $\theta_k$,
# and average their *weights*:
#
# $$
# \begin{aligned}
# w_k &= \frac{p(r \mid \theta_k)\, p(\theta_k)}{q(\theta_k)}, \\
# p(r) &\approx \frac1K \sum_{k=1}^K w_k .
# \end{aligned}
# $$
#
# Dividing by $q$ corrects for having looked mostly in the good places. This is *importance
# sampling* {cite:p}`geweke1989`. It can be trusted if the weights are of similar size. The number
# of *effective draws*, $(\sum w_k)^2 / \sum w_k^2$, measures that: it is $K$ if all are equal, and
# 1 if one of them swamps the rest. Since $q$ is the divisor, its tails should be heavier than the
# posterior's, or a rare draw will get a huge weight. So we use a Student's *t*.
#
# Try it on the coin, with 560 rises in 1,000 weeks and a flat prior from 0 to 1. A flat prior makes
# each of the 1,001 possible counts equally likely, so the exact answer is $1/1001$.


# %%
def likelihood(chance):
    return stats.binom.pmf(560, 1000, chance)


rng = np.random.default_rng(random_seed)
prior = stats.uniform(0, 1)
proposal = stats.t(5, loc=0.56, scale=0.016)  # the estimate and its standard error

figure, axis = plt.subplots()
for (label, q), marker in zip({"Prior": prior, "Proposal": proposal}.items(), "xo", strict=True):
    theta = q.rvs(200, random_state=rng)
    weights = likelihood(theta.clip(0, 1)) * prior.pdf(theta) / q.pdf(theta)
    effective = weights.sum() ** 2 / (weights**2).sum()
    print(f"{label:8}  estimate {weights.mean():.5f}, effective draws {effective:.0f}")
    axis.plot(theta, weights, marker, markersize=4, label=label)
axis.axhline(1 / 1001, color="grey", linestyle="--", label="Exact")
axis.set(xlabel="Chance of a rise, θ", ylabel="Weight")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Simulated draws: the weights of 200 from the prior, and of 200 from the proposal.",
    alt="""Draws from the prior have a weight of zero, except for a narrow spike near 0.56. Draws
    from the proposal all lie near 0.56, with weights close to the exact answer.""",
)

# %% [markdown]
# With enough draws, both sets of weights would average to the dashed line, at 0.00100. Those
# from the prior get there with many zeros and a few spikes, so the estimate depends on how many
# draws happened to hit, and can easily be off by a third or more. Those from the proposal are
# nearly all close to the answer. With one parameter the prior still hits now and then. With
# eight it must hit in all of them at once, and it hardly ever does.
#
# ### The evidence for regimes
#
# For any posterior, `marginal_likelihood` does the same, with proposals shaped after its draws and
# with the likelihood from the grid. The dictionary `evidence` holds its results for SV, MS and
# MSSV. We add MSSV under the four other priors, with `n_proposals` draws for each. The numbers are
# tiny, so volkit keeps their logarithms, and a Bayes factor is the exponential of the difference
# between two of them.

# %%
with warnings.catch_warnings():
    warnings.simplefilter("ignore", vk.VolkitWarning)  # the effective draws are shown below
    for label, run in runs.items():
        evidence[label] = run.marginal_likelihood(n_proposals, random_seed, cache=True)
factors = pd.Series({k: np.exp(e.log - evidence["SV"].log) for k, e in evidence.items()})

# %% tags=["remove-input"]
weighed = pd.DataFrame(
    [[e.log, e.error, e.effective_draws, factors[k]] for k, e in evidence.items()],
    list(evidence),
    ["Log marginal lik.", "Error", "Effective draws", "Bayes factor"],
)


def factor_text(factor: float) -> str:
    return "<0.01" if factor < 0.01 else number(factor, 2 if factor < 100 else 0)


def in_words(factor: float) -> str:
    return "less than 0.01" if factor < 0.01 else number(factor, int(factor < 1) + int(factor < 10))


shown = Table.of(weighed, dict(zip(weighed, (2, 2, 0, factor_text), strict=True)))
shown.rows.insert(len(LATENT), ["MSSV under other priors"])
page.table(
    shown,
    "The evidence for each model, and its Bayes factor against SV.",
    note="""The error is the standard error that simulation leaves in the logarithm. With under 100
    effective draws, a row is rough.""",
)
strength = [
    "against regimes",
    "for regimes, but barely",
    "for regimes, but not strongly",
    "strongly for regimes",
][int(np.searchsorted([1, 3, 20], factors["MSSV"]))]
varied = factors[list(runs)]
against = ["none", "one", "two", "three", "all"][(varied < 1).sum()]
page.say(
    f"""Read the last column: above 1, the data favour that row over plain SV. Under our priors,
    adding regimes to SV multiplies the odds by {in_words(factors["MSSV"])}. So the data speak
    {strength}. Putting regimes in place of the drift, as MS does, multiplies them by
    {in_words(factors["MS"])}.""",
    f"""As with the coin, the factor depends on the prior. It reaches {in_words(varied.max())} under
    "{varied.idxmax()}", and {against} of the four other priors {
        "puts" if against == "one" else "put"
    } it below 1. Anyone who reports a Bayes factor should show such a range. The two priors
    that change φ do so in MSSV alone, so their rows do not measure the regimes only.""",
)

# %% [markdown]
# ## Why the paper's tables differ
#
# The [detective's method](../herrera/detective.ipynb) works here too: find the earliest figure that
# differs, guess one rule, and test it on figures that did not suggest it.
#
# **The clue.** In all three of the paper's models the mean return $m$ has a posterior standard
# deviation near 2.8. As we [noticed for SV](sv.ipynb), its data cannot be that
# sure: they leave about 6. A Normal prior adds
# its *precision*, one over its variance, to that of the data. So the missing precision measures the
# prior: $1/2.8^2 - 1/6^2 \approx 0.1$.
#
# **The hypothesis.** The prior of $m$ has a variance of 10. That sounds vague, but the paper's
# returns have a variance of some 50,000, and beside that it is a firm belief that $m$ is near zero.
#
# **The test.** We used only the standard deviation of $m$. The rule must also pull the *mean* of
# $m$ to its printed value. And with too small a mean taken out of the returns, it must leave the
# standardized residuals of Table 5 with the small positive mean that is printed there.

# %% tags=["remove-input"]
if weekly.paper:
    tested = pd.concat([*(cells.estimates(weekly, m) for m in LATENT), cells.residuals(weekly)])
    mean_of_m = tested[(tested["row"] == "m") & (tested["column"] == "mean")]
    of_residuals = tested[(tested["table"] == "5") & (tested["row"] == "mean")]
    kinds = {"published": "Printed", "reproduced": "Ours", "value": "Inferred"}
    predictions = {
        (title, heading): found[field].astype(float).to_numpy()
        for title, found in {"Mean of m": mean_of_m, "Mean residual": of_residuals}.items()
        for field, heading in kinds.items()
    }
    page.table(
        Table.of(pd.DataFrame(predictions, LATENT), 3),
        "What the inferred prior predicts.",
        note="Ours: under our own prior. Inferred: under a prior variance of 10, an inference.",
    )
    nearer = sum(
        (
            abs(predictions[title, "Inferred"] - predictions[title, "Printed"])
            < abs(predictions[title, "Ours"] - predictions[title, "Printed"])
        ).sum()
        for title in ("Mean of m", "Mean residual")
    )
    page.say(
        f"""In each group, compare the third column with the first. The inferred prior brings
        {"all six" if nearer == 6 else f"{nearer} of the six"} figures nearer to the printed ones,
        although it was chosen without looking at any of them."""
    )
    scored = pd.concat([tested, cells.accuracy(weekly)])
    verdicts.show_conventions(
        page, scored, "The prior, and the units that the previous chapter inferred for Table 6."
    )
    still = scored[scored["verdict"] == "differs"]
    of_mssv = (still["table"] == "4") | (still["row"] + still["column"]).str.contains("MSSV")
    page.say(
        """The table keeps the account for both of this part's inferences. A rule deserves belief if
        it explains many figures, spoils few, and took few tries to find.""",
        f"""**What failed.** {len(still)} figures still differ, and {of_mssv.sum()} of them belong
        to MSSV. No prior that we tried above leads to the paper's estimates of that model. Many of
        the others are in Table 6, where the first subsample is off even for the constant variance,
        and no other span of weeks that we tried gave both its rows. Neither convention bears on the
        headline: with the prior on m, φ is
        {with_tight_prior(weekly, "MSSV").params["phi"]:.2f}.""",
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## The verdict

# %% tags=["remove-input"]
bottom, top = mssv.draws["phi"].quantile([0.025, 0.975])
page.say(
    f"""On this sample, φ is {number(sv.params["phi"], 3)} without regimes and
    {number(mssv.params["phi"], 3)} with them (95% interval {number(bottom, 3)} to
    {number(top, 3)}). """
    + (
        "A persistence near 0.52 is within what the data allow."
        if bottom <= 0.52 <= top
        else f"The interval lies {'above' if bottom > 0.52 else 'below'} the paper's 0.52."
    )
)
if weekly.paper:
    page.table(verdicts.claims(claims.claims(weekly)), "The paper's claims.")
    page.say(
        """Each row sets one claim beside our evidence. "Too close to call" means that the data
        neither establish it nor refute it, which is a different thing from finding it false.""",
        """How did the paper come by its 0.52? We cannot be sure, but its own Table 4 holds a clue.
        It reports Gelman–Rubin R-hats of 1.28 for μ₁ and 1.18 for φ, against at most 1.02 in its
        other two models. An R-hat well above 1 means that the chains had not come to agree. The
        average of such draws describes where the chains happened to be, and not the posterior.""",
    )

# %% [markdown]
# ## What to remember
#
# - Check a posterior three ways: profile the likelihood, start the chains somewhere else, and
#   change the priors.
# - The marginal likelihood is the likelihood averaged over the prior, so it charges for idle
#   parameters by itself. A Bayes factor is the ratio of two.
# - A Bayes factor never forgets the prior. Report a range.
# - Importance sampling draws where the posterior is, and divides by the density that it drew from.
#   Trust it only with many effective draws.
# - Whether a prior is vague depends on the units of the data.
#
# ## Further reading
#
# - {cite:t}`kass1995` is the standard guide to Bayes factors: what they mean, how to compute them,
#   and how much they owe to the prior.
# - {cite:t}`geweke1989` gives the conditions under which importance sampling works, and the way to
#   measure its error.
# - {cite:t}`gelman2013` cover sensitivity analysis, and make the case against leaning on Bayes
#   factors when the priors are vague.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: vo-persistence-1
#
# In the paper's estimates, how much more volatile is the high regime than the low one, how long
# does it last, and how many weeks of the sample should fall in it?
#
# ```

# %% [markdown]
# ```{solution-start} vo-persistence-1
# :class: dropdown
# ```
#
# Volatility is $e^{h/2}$, so the ratio is $e$ to half the gap. A visit lasts $1/(1 - p_{22})$ weeks
# on average, and the share of the weeks is the ergodic probability. A regime this brief and this
# violent describes a few outliers, and not episodes such as a war.

# %%
ratio = np.exp((printed.mu_1 - printed.mu_0) / 2)
share_high = (1 - printed.p11) / (2 - printed.p11 - printed.p22)
print(f"{ratio:.0f} times as volatile, for {1 / (1 - printed.p22):.1f} weeks at a time")
print(f"{share_high * len(weekly_returns):.1f} weeks in all")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-persistence-2
#
# Would our sampler find $\phi = 0.52$ if it were true? Simulate from the paper's estimates, and
# sample MSSV.
#
# ```

# %% [markdown]
# ```{solution-start} vo-persistence-2
# :class: dropdown
# ```
#
# If the interval covers the truth here, then the result above comes from the data and not from the
# method.

# %%
simulated = vk.simulate("MSSV", printed, len(weekly_returns), seed=random_seed)["returns"]
with warnings.catch_warnings():
    warnings.simplefilter("ignore", vk.VolkitWarning)  # a short run
    recovered = vk.sample(simulated, "MSSV", n_draws, n_warmup, seed=random_seed, cache=True)
low, high = recovered.draws["phi"].quantile([0.025, 0.975])
print(f"95% interval {low:.2f} to {high:.2f}:", "yes" if low < printed.phi < high else "no")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-persistence-3
#
# Compute the marginal likelihood of SV yourself, from 150 draws. Take as the proposal a
# multivariate *t* with the mean and covariance of `sv.draws`, and use [the model's
# priors](sv.ipynb). Compare the result with `evidence["SV"]`.
#
# ```

# %% [markdown]
# ```{solution-start} vo-persistence-3
# :class: dropdown
# ```
#
# Work in logarithms, and take out the largest weight before leaving them. A draw that the prior
# forbids, such as $\phi > 1$, has a weight of zero, but it still counts in $K$. Unlike in a
# sampler, each prior must be a true density with all its constants, so the beta, which is stretched
# over $(-1, 1)$, is halved. Expect to agree with volkit to within a few tenths.

# %%
s = weekly_returns.std()
q = stats.multivariate_t(sv.draws.mean(), sv.draws.cov(), df=5, seed=random_seed)
tries = pd.DataFrame(q.rvs(150), columns=sv.draws.columns)
allowed = tries.query("-1 < beta < 1 and -1 < phi < 1 and sigma > 0")
log_prior = (
    stats.norm.logpdf(allowed["m"], 0, s)
    + stats.truncnorm.logpdf(allowed["beta"], -1, 1)
    + stats.norm.logpdf(allowed["mu"], np.log(s**2), 2)
    + stats.beta.logpdf(allowed["phi"], 5, 1.5, loc=-1, scale=2)
    + stats.halfnorm.logpdf(allowed["sigma"])
)
fitted = [vk.filter_latent(weekly_returns, "SV", p).loglik for p in allowed.to_dict("records")]
log_weights = fitted + log_prior - q.logpdf(allowed)
largest = log_weights.max()
by_hand = largest + np.log(np.exp(log_weights - largest).sum() / len(tries))
print(f"by hand {by_hand:.2f}, volkit {evidence['SV'].log:.2f}")

# %% [markdown]
# ```{solution-end}
# ```
