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
# # Durations by hand
#
# The [last chapter](../drilling/waiting.ipynb) predicted that a firm waits longer to drill when the
# price of oil is volatile. Why not simply regress the length of each wait on volatility? There are
# two obstacles. Some waits are not over when the data end, so we do not know their length. And
# volatility changes during a wait, so there is no one value to put on the right-hand side.
#
# One change of view removes both. Instead of asking how long a wait lasts, we ask at each moment
# how likely it is to end now. The same tools serve for the life of a pump, the time to a borrower's
# default, or a stretch of unemployment.
#
# **Goals.** You can explain why unfinished waits must be kept, go from a hazard to a survival
# curve, compute the Kaplan–Meier estimate, and write and maximize the likelihood of a Weibull model
# whose covariates change over time.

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
from scipy.optimize import minimize
from statsmodels.duration.survfunc import SurvfuncRight

import volkit as vk

# %% tags=["hide-input"]
from volkit.report import Page, Table

page = Page(globals())
random_seed = page.settings.seed

# %% tags=["remove-input"]
page.data_box(
    """**All the waits in this chapter are simulated**, so that each estimate can be set beside a
    known truth. They say nothing about real drilling."""
)

# %% [markdown]
# The only value that we need is `random_seed`, a whole number that makes the simulations
# repeatable.
#
# ## Spells and censoring
#
# A *spell* is one wait, from its beginning to the *event* that ends it. For us the event is a new
# well at a drilling site. The spell's *age* is the time since it began, and its *duration* $T$ is
# its age when it ends.
#
# Suppose that we have watched five spells. Three ended in a well, after 2, 3 and 6 months. The
# other two were still running when our data stopped, at ages of 4 and 9 months. Those two are
# *censored*: we know only that their durations exceed 4 and 9. So we record each spell as two
# numbers, the age at which we last saw it, and whether it ended there in an event.
#
# Two shortcuts are tempting. We could drop the censored spells, and average the rest: $11/3 = 3.7$
# months. Or we could cut them short, as if they had ended on our last day: $24/5 = 4.8$ months. The
# second is plainly too low. The first is too low as well, because the spells that it drops are not
# a random few. The longer a spell is, the likelier it is to be caught unfinished.
#
# A simulation shows how much this matters. We draw 2,000 durations from a Weibull distribution,
# which we shall meet properly below. The spells begin on different dates, so each is watched for a
# different time, of up to three years.

# %%
rng = np.random.default_rng(random_seed)
n_spells, true_shape, true_scale = 2000, 0.7, 12
duration = true_scale * rng.weibull(true_shape, n_spells)  # months; unknown in practice
watched = rng.uniform(0, 36, n_spells)

stop = np.minimum(duration, watched)  # the age at which we last see the spell
event = duration <= watched  # False if it is censored

print(f"censored: {1 - event.mean():.0%} of the spells")
print(f"mean of the true durations: {duration.mean():.1f} months")
print(f"censored spells dropped:    {stop[event].mean():.1f}")
print(f"censored spells cut short:  {stop.mean():.1f}")

# %% [markdown]
# Both shortcuts miss by a wide margin, and more data would not help. We need a method that uses a
# censored spell for exactly what it says: no event happened up to this age.
#
# ## Survival and hazard
#
# The *survival function* $S(t)$ is the chance that a spell lasts beyond age $t$:
#
# $$
# S(t) = \Pr(T > t).
# $$
#
# It starts at 1 and falls. The *hazard* $\lambda(t)$ is the rate at which spells end at age $t$,
# among those that have lasted so long. Such spells are said to be *at risk*. Over a short stretch
# of time $\Delta$,
#
# $$
# \Pr(T \le t + \Delta \mid T > t) \approx \lambda(t)\,\Delta.
# $$
#
# A hazard of 0.1 a month means that a spell at risk has about a chance of $0.1/30$ of ending in the
# next day. A hazard is a rate, like a speed, and not a probability. It can exceed 1.
#
# The theory speaks of the hazard, since a firm decides afresh each day whether to drill. The data
# speak of survival. We get from one to the other in three steps.
#
# **Step 1: a product over months.** Begin with 100 spells, and let a tenth of those at risk end in
# each month. After one month 90 are left. The second month takes a tenth of those 90, which leaves
# 81, and the third leaves about 73. To last three months, a spell must get through the first, then
# the second given the first, then the third given the second, so the chances multiply:
# $0.9^3 = 0.729$. In general, cut the time up to $t$ into $n$ steps of length $\Delta$, with a
# hazard of $\lambda_j$ in step $j$. Then
#
# $$
# S(t) \approx (1 - \lambda_1 \Delta) \cdots (1 - \lambda_n \Delta).
# $$
#
# **Step 2: take the log.** That turns the product into a sum. For a small $x$, $\log(1 - x)$ is
# close to $-x$; for instance, $\log 0.99 = -0.01005$. So
#
# $$
# \begin{aligned}
# \log S(t) &\approx \sum_{j=1}^n \log(1 - \lambda_j \Delta) \\
# &\approx -\sum_{j=1}^n \lambda_j \Delta.
# \end{aligned}
# $$
#
# **Step 3: shrink the steps.** The last sum adds up strips of height $\lambda_j$ and width
# $\Delta$. As the strips narrow, both approximations become exact, and the sum becomes the area
# under the hazard from age 0 to age $t$. That area is the *cumulative hazard*,
#
# $$
# \Lambda(t) = \int_0^t \lambda(u)\, du.
# $$
#
# We have found that $\log S(t) = -\Lambda(t)$, or
#
# $$
# S(t) = e^{-\Lambda(t)}.
# $$
#
# In words, a spell piles up hazard as it ages, and each unit that it piles up divides its chance of
# survival by $e$. We can watch the limit arrive. With a hazard of 0.1 a month, the cumulative
# hazard after a year is 1.2.

# %%
for label, step in [("months", 1), ("days", 1 / 30), ("hours", 1 / 720)]:
    print(f"in steps of {label:6}  {(1 - 0.1 * step) ** (12 / step):.4f}")
print(f"exp(-1.2)           {np.exp(-1.2):.4f}")

# %% [markdown]
# ## The Kaplan–Meier estimate
#
# Step 1 also tells us how to estimate survival from censored spells. At each age $t_j$ at which an
# event occurs, count the $n_j$ spells that are at risk, and the $d_j$ of them that end. The share
# that gets through is $1 - d_j/n_j$. Multiply those shares, and you have the *Kaplan–Meier
# estimate* {cite:p}`kaplan1958`:
#
# $$
# \hat S(t) = \prod_{t_j \le t} \Big(1 - \frac{d_j}{n_j}\Big).
# $$
#
# Here it is for our five spells.
#
# | Age | At risk | Ending | Survival |
# |---:|---:|---:|---:|
# | 2 | 5 | 1 | 4/5 = 0.8 |
# | 3 | 4 | 1 | 0.8 × 3/4 = 0.6 |
# | 6 | 2 | 1 | 0.6 × 1/2 = 0.3 |
#
# Follow the spell that was censored at 4 months. It counts among those at risk at ages 2 and 3,
# where we saw it survive. By age 6 it has left the count, without ever being called an event. The
# two that remain speak for it.
#
# That is fair only if censoring says nothing about how soon a spell would have ended. The
# assumption is called *independent censoring*. It is reasonable when the data simply stop on a
# fixed date. It fails if, say, firms stop reporting the sites that they have given up.


# %%
def kaplan_meier(stop, event):
    ages, ending = np.unique(stop[event], return_counts=True)
    at_risk = np.array([np.sum(stop >= age) for age in ages])
    return ages, np.cumprod(1 - ending / at_risk)


ages, survival = kaplan_meier(stop, event)
assert np.allclose(survival, SurvfuncRight(stop, event).surv_prob)  # statsmodels agrees

all_ended = np.full(n_spells, True)
true_survival = np.exp(-((ages / true_scale) ** true_shape))

figure, axis = plt.subplots()
axis.step(ages, survival, where="post", label="Kaplan–Meier")
axis.step(*kaplan_meier(stop, all_ended), where="post", label="censored cut short")
axis.step(*kaplan_meier(stop[event], event[event]), where="post", label="censored dropped")
axis.plot(ages, true_survival, "--", color="grey", label="truth")
axis.set(xlabel="age, months", ylabel="share still waiting", ylim=(0, 1))
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Three estimates of the survival function, from 2,000 **simulated** spells.",
    alt="""The Kaplan–Meier curve follows the true survival function. The curves that drop the
    censored spells or cut them short fall well below it.""",
)
page.say(
    f"""Read up from an age of 12 months. In truth {np.exp(-1):.0%} of spells last longer than that,
    and Kaplan–Meier says {survival[ages <= 12][-1]:.0%}. Cutting the censored spells short gives
    {(stop > 12).mean():.0%}, and dropping them gives {(stop[event] > 12).mean():.0%}. Both
    shortcuts even claim that no spell outlasts three years, which is merely the longest that we
    watched. Kaplan–Meier is least sure at the far right, where few spells are still at risk."""
)

# %% [markdown]
# ## The likelihood
#
# A curve describes the waits. To test what moves them, we need a model with parameters, and so a
# likelihood. Ask of each spell how probable the thing that we saw was.
#
# A spell that was censored at age $t$ did one thing: it survived to $t$. The chance of that is
# $S(t)$. A spell that ended at age $t$ did two: it survived to $t$, and then it ended in the next
# instant. The chance of that is $S(t)\,\lambda(t)\,\Delta$, so its density is $S(t)\,\lambda(t)$.
#
# Let $d_i$ be 1 if spell $i$ ended in an event at age $t_i$, and 0 if it was censored there. (Like
# $d_j$ above, it counts events, but those of a single spell.) Both cases are then covered by
# $\lambda(t_i)^{d_i} S(t_i)$. Take logs, use $\log S = -\Lambda$, and add over independent spells:
#
# $$
# \ell = \sum_i \big[\, d_i \log \lambda(t_i) - \Lambda(t_i) \,\big].
# $$
#
# The two terms pull against each other. The first rewards a high hazard where events happened. The
# second charges for all the hazard that each spell lived through, whether or not it ended.
#
# ### A constant hazard
#
# The simplest model has the same hazard $\lambda$ at every age. Then $\Lambda(t) = \lambda t$ and
# $S(t) = e^{-\lambda t}$, which is the *exponential distribution*, with a mean duration of
# $1/\lambda$. Write $D$ for the number of events, and $E$ for the *exposure*, the total time that
# all spells spent at risk. The log-likelihood becomes
#
# $$
# \ell = D \log \lambda - \lambda E.
# $$
#
# Its slope is $D/\lambda - E$, which is zero at
#
# $$
# \hat\lambda = \frac{D}{E}.
# $$
#
# **A hazard is events divided by time at risk.** A censored spell adds to the time and not to the
# events. Our five spells have 3 events in 24 months, so the hazard is 0.125 a month, and the mean
# wait is 8 months. The shortcuts said 3.7 and 4.8.
#
# ### The Weibull
#
# A hazard may change with age. An old pump is likelier to fail than a new one, whereas a site that
# has long been idle may be less likely to drill than one where the rig still stands. The *Weibull
# model* allows for either. It lets the cumulative hazard grow as a power of age, and the hazard is
# the slope of that:
#
# $$
# \begin{aligned}
# \Lambda(t) &= e^{b_0}\, t^{\,p}, \\
# \lambda(t) &= e^{b_0}\, p\, t^{\,p-1}.
# \end{aligned}
# $$
#
# The constant $b_0$ sets the level, and writing it as $e^{b_0}$ keeps that level positive. The
# *shape* $p$ sets how the hazard changes with age. Our simulation has $\Lambda(t) = (t/12)^{0.7}$,
# so its shape is 0.7, and its $b_0$ is $-0.7 \log 12 = -1.74$.

# %%
grid = np.linspace(0.2, 36, 200)
figure, (top, bottom) = plt.subplots(2, 1, sharex=True, figsize=(7, 4.5))
for p in [0.7, 1, 1.5]:
    cumulative = (grid / 12) ** p
    top.plot(grid, p * cumulative / grid, label=f"p = {p}")
    bottom.plot(grid, np.exp(-cumulative))
top.set(ylabel="hazard, per month", ylim=(0, 0.32))
top.legend(ncols=3, loc="upper center", columnspacing=1)
bottom.set(xlabel="age, months", ylabel="share still waiting")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Three Weibull hazards, and the survival function that each implies.",
    alt="""Above, a falling, a flat and a rising hazard. Below, their survival curves, which cross
    at 12 months. The falling hazard has the most very short and very long spells.""",
)

# %% [markdown]
# With $p = 1$ the hazard is flat, and we are back at the exponential. With $p < 1$ it falls: many
# spells end almost at once, and the rest drag on. With $p > 1$ it rises, and the durations bunch
# around a typical length. The three survival curves cross at 12 months, because by then the area
# under each hazard is the same, namely 1.
#
# To estimate the model, put its $\lambda$ and $\Lambda$ into the log-likelihood and maximize. We
# search over $\log p$, so that $p$ stays positive. `vk.weibull_hazard` fits the same model to a
# frame with the columns `stop` and `event`.


# %%
def loglik(level, log_shape, stop, event):
    p = np.exp(log_shape)
    log_hazard = level + log_shape + (p - 1) * np.log(stop)
    return np.sum(event * log_hazard - np.exp(level) * stop**p)


# The mean over the spells keeps the search's first steps small.
search = minimize(lambda theta: -loglik(*theta, stop, event) / n_spells, [-2, 0])
fit = vk.weibull_hazard(pd.DataFrame({"stop": stop, "event": event}))
assert np.isclose(loglik(*fit.params, stop, event), fit.loglik)  # the same function

print(f"by hand: constant {search.x[0]:.3f}, shape {np.exp(search.x[1]):.3f}")
print(f"volkit:  constant {fit.params['constant']:.3f}, shape {fit.shape:.3f}")

# %% tags=["remove-input"]
low, high = fit.summary().loc["shape", ["low", "high"]]
page.say(
    (
        "The two searches find the same peak."
        if np.allclose(search.x, fit.params, atol=0.002)
        else "The two searches stop a little apart."
    )
    + f" The 95% interval for the shape runs from {low:.2f} to {high:.2f}, and "
    + (
        "holds the true 0.7."
        if low <= true_shape <= high
        else "misses the true 0.7, as one interval in twenty will."
    )
    + f""" The fit has recovered a falling hazard, although {1 - event.mean():.0%} of the spells
    were never seen to end."""
)

# %% [markdown]
# ## Proportional hazards
#
# Now let the hazard depend on an explanatory variable $x$, which in this field is called a
# *covariate*. The *proportional-hazards model* multiplies a *baseline hazard* $\lambda_0(t)$, which
# depends on age alone, by a factor that depends on $x$ alone:
#
# $$
# \lambda(t \mid x) = \lambda_0(t)\, e^{bx}.
# $$
#
# Compare two spells of the same age, one of which has one more unit of $x$. The baseline cancels,
# and their hazards stand in the ratio $e^b$, whatever the age. This is the *hazard ratio*, which
# tables report in place of $b$. A ratio of 1 means no effect. A ratio of 0.5 means that events come
# at half the rate, so **a ratio below 1 means longer waits**. Ratios multiply: two more units give
# $0.5^2 = 0.25$.
#
# With a Weibull baseline, all that changes in the likelihood is that $b_0$ becomes $b_0 + bx$. To
# try it, make half of our sites remote, with a true ratio of 0.5. A remote site piles up hazard at
# half the speed. Think of each spell as ending once it has piled up an amount of hazard that chance
# allotted to it. To reach the same amount, a remote site needs twice the $t^p$. So we raise its old
# duration to the power $p$, divide by 0.5, and undo the power. In the code, `true_ratio**remote` is
# 0.5 at a remote site and 1 elsewhere, since true counts as 1 and false as 0.

# %%
true_ratio = 0.5
remote = rng.random(n_spells) < 0.5
stretched = (duration**true_shape / true_ratio**remote) ** (1 / true_shape)
sites = pd.DataFrame({"stop": np.minimum(stretched, watched), "remote": remote})
sites["event"] = stretched <= watched


def sites_loglik(theta):
    b, constant, log_shape = theta
    return loglik(constant + b * remote, log_shape, sites["stop"], sites["event"])


sites_search = minimize(lambda theta: -sites_loglik(theta) / n_spells, [0, -2, 0])
sites_fit = vk.weibull_hazard(sites, ["remote"])
assert np.isclose(sites_loglik(sites_fit.params), sites_fit.loglik)

print(f"hazard ratio by hand {np.exp(sites_search.x[0]):.3f}")
print(f"and by volkit        {sites_fit.hazard_ratios['remote']:.3f}")

# %% [markdown]
# ## Covariates that change during a spell
#
# A site stays remote, but a market does not stay calm. Suppose that a spell begins in a calm
# market, which turns turbulent when the spell is 4 months old, and that it ends in a well at 10
# months. Was it a calm spell or a turbulent one? It was both, so we cut it into two *pieces*, each
# with a row of its own.
#
# | `start` | `stop` | `turbulent` | `event` |
# |---:|---:|---:|---:|
# | 0 | 4 | 0 | no |
# | 4 | 10 | 1 | yes |
#
# The first piece looks like a spell that was censored at 4. The second begins at age 4, and not at
# 0, since a change in the market does not make the spell young again. What does it add to the
# likelihood? The chance of lasting to age $t_1$, given survival to $t_0$, is
#
# $$
# \frac{S(t_1)}{S(t_0)} = e^{-[\Lambda(t_1) - \Lambda(t_0)]}.
# $$
#
# So a piece is charged only for the hazard between its own two ages. It adds
#
# $$
# d \log \lambda(t_1) - \big[\Lambda(t_1) - \Lambda(t_0)\big],
# $$
#
# with $\lambda$ and $\Lambda$ worked out at the piece's own $x$. Cutting does not count a spell
# twice. The pieces' chances multiply to the chance of the whole, just as the months did in step 1.
# A covariate that is handled in this way is called *time-varying*.
#
# In our last simulation the market turns turbulent at a random age in each spell, and that halves
# the hazard from then on. We stretch as before, but double only the part of $t^p$ that comes after
# the turn, which the code calls `beyond`.

# %%
turn = rng.uniform(0, 12, n_spells)
beyond = np.maximum(duration**true_shape - turn**true_shape, 0)
delayed = (duration**true_shape - beyond + beyond / true_ratio) ** (1 / true_shape)
seen, ended = np.minimum(delayed, watched), delayed <= watched
turned = seen > turn  # these spells get a second piece

before = {"start": 0.0, "stop": np.minimum(seen, turn), "event": ended & ~turned}
after = {"start": turn[turned], "stop": seen[turned], "event": ended[turned]}
pieces = pd.concat(
    [pd.DataFrame(before).assign(turbulent=0), pd.DataFrame(after).assign(turbulent=1)],
    ignore_index=True,
)


def pieces_loglik(theta):
    b, constant, log_shape = theta
    level = constant + b * pieces["turbulent"]
    # loglik charges each piece from age 0, so give back what came before its start.
    earlier = np.exp(level) * pieces["start"] ** np.exp(log_shape)
    return loglik(level, log_shape, pieces["stop"], pieces["event"]) + earlier.sum()


pieces_fit = vk.weibull_hazard(pieces, ["turbulent"])
assert np.isclose(pieces_loglik(pieces_fit.params), pieces_fit.loglik)

# %% tags=["remove-input"]
recovered = pd.DataFrame(
    {
        "Remote site: ratio": sites_fit.summary().loc["remote"],
        "Remote site: shape": sites_fit.summary().loc["shape"],
        "Turbulence: ratio": pieces_fit.summary().loc["turbulent"],
        "Turbulence: shape": pieces_fit.summary().loc["shape"],
    }
).T[["ratio", "low", "high"]]
recovered.insert(0, "truth", [true_ratio, true_shape] * 2)
page.table(
    Table.of(recovered.set_axis(["Truth", "Estimate", "2.5%", "97.5%"], axis=1), 3),
    "The two models with a covariate, each fitted to 2,000 **simulated** spells.",
    note="The last two columns are the ends of a 95% interval.",
)
held = recovered["truth"].between(recovered["low"], recovered["high"])
page.say(
    f"""Take the third row. At any given age, a spell in a turbulent market is estimated to end at
    {pieces_fit.hazard_ratios["turbulent"]:.2f} times the rate of one in a calm market, so
    turbulence cuts the rate of drilling by {1 - pieces_fit.hazard_ratios["turbulent"]:.0%}. An
    effect is significant at 5% when its interval leaves out 1, and not 0 as in a regression. """
    + (
        "Every interval holds the true value."
        if held.all()
        else "Not every interval holds the true value here. One in twenty misses by chance."
    )
)

# %% [markdown]
# This is all the machinery that a test of real options needs. With monthly volatility as the
# covariate, we cut each spell at every month's end, and ask whether the hazard ratio is below 1.
# First we must [find the spells in a list of wells](../drilling/spells.ipynb).
#
# ## What to remember
#
# - A censored spell says that the wait lasted at least so long. Dropping it, or treating it as
#   ended, makes waits look too short.
# - Survival is a product of the chances of getting through each moment. In the limit,
#   $S(t) = e^{-\Lambda(t)}$, where $\Lambda$ is the area under the hazard.
# - A hazard is events divided by time at risk. Kaplan–Meier takes it age by age, and the Weibull
#   model ties the ages together with one shape.
# - A hazard ratio multiplies the rate of ending. Below 1, it means longer waits.
# - When a covariate changes, cut the spell into pieces, so that each stretch of time keeps the
#   value that it had then.
#
# ## Further reading
#
# - {cite:t}`kiefer1988` surveys duration models for economists, and is the natural next step from
#   this chapter.
# - {cite:t}`klein2003` is a textbook with many worked examples, and treats the kinds of censoring
#   with care.
# - {cite:t}`kaplan1958` derive their estimate, and show that it too maximizes a likelihood.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: basics-durations-1
#
# Six spells were last seen at ages of 1, 2, 4, 4, 7 and 12 months. Those at 2 and 12 were censored.
# With a pencil, find the Kaplan–Meier estimate and the constant hazard. What does each give for the
# chance of lasting beyond 5 months?
#
# ```

# %% [markdown]
# ```{solution-start} basics-durations-1
# :class: dropdown
# ```
#
# At age 1, one of six ends, which leaves $5/6$. At age 4, four are at risk and two end, which
# leaves $5/12$. At age 7, one of two ends, which leaves $5/24$. So Kaplan–Meier gives
# $\hat S(5) = 5/12 = 0.42$. There are 4 events in 30 months at risk, so the constant hazard is
# $4/30$, and $S(5) = e^{-20/30} = 0.51$.

# %%
six = np.array([1, 2, 4, 4, 7, 12])
complete = np.array([True, False, True, True, True, False])
print("Kaplan–Meier   ", kaplan_meier(six, complete)[1].round(3))
print("constant hazard", np.exp(-5 * complete.sum() / six.sum()).round(3))

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-durations-2
#
# Does halving the hazard double the wait? Find the median duration of the Weibull model, and the
# factor by which a hazard ratio of 0.5 stretches it when the shape is 0.7, 1 and 1.5.
#
# ```

# %% [markdown]
# ```{solution-start} basics-durations-2
# :class: dropdown
# ```
#
# At the median $m$, survival is one half, so the cumulative hazard is $\log 2$. From
# $e^{b_0 + bx}\, m^p = \log 2$,
#
# $$
# m = \big(e^{-b_0 - bx} \log 2\big)^{1/p}.
# $$
#
# A ratio of 0.5 therefore multiplies the median by $2^{1/p}$. That is a doubling only if the hazard
# is constant. If it falls with age, a spell that is held back reaches ages at which it is slower
# still, and the wait more than doubles.

# %%
for p in [0.7, 1, 1.5]:
    print(f"shape {p:3}: the median is {2 ** (1 / p):.2f} times as long")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-durations-3
#
# In the first simulation, `stop` and `event`, the market had no effect at all. Without cutting any
# spell, call it turbulent if the market had turned by the time that we last saw it, `stop > turn`.
# What hazard ratio do you get, and why? Then cut the spells properly.
#
# ```

# %% [markdown]
# ```{solution-start} basics-durations-3
# :class: dropdown
# ```
#
# The true ratio is 1, yet whole spells give a ratio far below it. A spell earns the label only by
# lasting until the turn, so it is the long wait that causes the label. The calm months before the
# turn, in which such a spell cannot have ended, are booked as turbulent time without events.
# Cutting gives those months back to the calm market, and the false effect goes.

# %%
late = stop > turn
whole = pd.DataFrame({"start": 0.0, "stop": stop, "event": event, "turbulent": late})
calm = whole.assign(stop=np.minimum(stop, turn), event=event & ~late, turbulent=False)
cut = pd.concat([calm, whole.assign(start=turn)[late]])
for label, table in [("whole spells", whole), ("pieces", cut)]:
    ratio = vk.weibull_hazard(table, ["turbulent"]).hazard_ratios["turbulent"]
    print(f"{label:12} {ratio:.2f}")

# %% [markdown]
# ```{solution-end}
# ```
