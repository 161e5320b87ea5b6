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
# # Volatility from option prices
#
# A refiner pays two dollars a barrel for a call on crude. Is that dear or cheap? It depends on how
# far oil may move, because a larger rise pays the holder more, while a larger fall costs nothing
# extra. If we had a formula that led from volatility to the price of the call, we could run it
# backwards, and learn from the price what volatility the traders are assuming.
#
# This chapter builds that formula from nothing, and then turns it round. It follows sections 3.2.6
# and 5.1 of {cite:t}`sharma1998`.
#
# **Goals.** You can explain why an option's price does not depend on anyone's view of where oil is
# going, derive Black's formula, price early exercise with a tree, invert either for the volatility,
# and read a smile.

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
from scipy.special import ndtr

import volkit as vk

# %% tags=["hide-input"]
import pandas as pd

from volkit.papers.sharma import figures
from volkit.papers.sharma.design import option_chain
from volkit.report import Page, Table, plain

page = Page(globals())
chain = option_chain(page.settings)
if chain:
    quotes = chain.quotes.assign(forward=chain.forward, years=chain.years, rate=chain.rate)
else:  # calls that are worth their mean payoff under a GJR with t errors
    garch = vk.fit(vk.log_returns(vk.datasets.wti())[-2000:], "GJR-t")
    final = np.exp(garch.simulate(21, 100_000, page.settings.seed).to_numpy().sum(axis=0) / 100)
    final *= 50 / final.mean()
    quotes = pd.DataFrame({"strike": np.arange(36.0, 67), "kind": "call"})
    quotes["price"] = [np.maximum(final - level, 0).mean() for level in quotes["strike"]]
    quotes = quotes.assign(forward=50.0, years=21 / 252, rate=0.0)

# %% tags=["remove-input"]
page.data_box(
    "Until the section on the smile, we price **made-up contracts**.",
    f"The smile is from {plain(chain.description)}."
    if chain
    else """This build has no option quotes, so the smile is that of **simulated** prices: mean
    payoffs under a GJR-t model of WTI. The parameter `implied` takes a file of quotes.""",
)

# %% [markdown]
# The set-up hands over `quotes`, a frame with a row for each of one day's options. We need it only
# for the smile. In this chapter volatilities and interest rates are decimals a year, so 35% is
# 0.35.
#
# ## One step, and a hedge
#
# Recall from [the first chapter](../basics/prices.ipynb) that a call is the right to buy at a fixed
# price, the strike $K$, and a put the right to sell. Here the thing bought or sold is a future,
# whose price is $F$. The right ends on a fixed day, the expiry. If the future then stands above the
# strike, a call gains the difference, and otherwise it is thrown away. That amount,
# $\max(F - K, 0)$, is its *payoff*. An option is *at the money* if its strike equals the future's
# price, *in the money* if using it now would pay, and *out of the money* if not.
#
# Start with a world in which only two things can happen. The future stands at 20, and at expiry it
# will be 26 or 16. There is no interest. What is a call with a strike of 21 worth? It pays 5 or
# nothing, so the answer seems to depend on the chance of a rise. An optimist who puts that at 90%
# expects 4.50, and a pessimist who says 10% expects 0.50.
#
# Now look at it as the seller does. She sells one call, and buys half a future. Entering a future
# costs nothing: she simply gains or loses the change in its price.
#
# | | Rise to 26 | Fall to 16 |
# |---|--:|--:|
# | She pays on the call | −5 | 0 |
# | Half a future gains | +3 | −2 |
# | Total | −2 | −2 |
#
# Whatever happens, she is down by exactly 2 dollars. So 2 dollars is what it costs to make this
# call, and that must be its price. At 2.50, anyone could sell calls, hedge them, and keep 50 cents
# each with no risk. At 1.50, anyone could buy calls and sell half a future for each, with the same
# sure gain. A gain with no risk and no outlay is an *arbitrage*, and traders compete it away.
#
# The chance of a rise never entered. The optimist and the pessimist must agree on the call, as long
# as they agree on the two outcomes. If the optimist wants to bet, he can buy futures.
#
# ### The same in symbols
#
# Let the future move to $F_u$ or $F_d$, and let the call then be worth $C_u$ or $C_d$. The seller
# holds $\Delta$ futures, a number called the option's *delta*. She chooses it so that the futures
# make up the gap between the call's two values:
#
# $$
# \Delta = \frac{C_u - C_d}{F_u - F_d}.
# $$
#
# In the example that is $5/10$. Her cost is now the same either way, so we may work it out for a
# rise. It is $C = C_u - \Delta\,(F_u - F)$. Put in $\Delta$, and collect the terms in $C_u$ and
# $C_d$:
#
# $$
# \begin{aligned}
# C &= q\, C_u + (1 - q)\, C_d , \\
# q &= \frac{F - F_d}{F_u - F_d}.
# \end{aligned}
# $$
#
# This looks like an expected payoff, with $q$ as the chance of a rise. In the example $q = 0.4$,
# and $0.4 \times 5 = 2$. But $q$ is nobody's belief. It is the one chance that makes the future a
# fair bet: $0.4 \times 26 + 0.6 \times 16 = 20$. It is called the *risk-neutral probability*,
# because someone who did not mind risk would need just that chance to be content with today's
# price.
#
# Interest changes little. The sure cost falls due at expiry, $\tau$ years away. An interest rate
# $i$ is a log return a year, so a dollar in the bank grows to $e^{i\tau}$, and a dollar at expiry
# is worth only $e^{-i\tau}$ today. At 6% for half a year that is 0.970. Multiplying by that factor
# is called *discounting*. So we have a rule. **To price an option, give the future the
# probabilities that make it a fair bet, take the expected payoff, and discount it.**
#
# ## Many steps
#
# Two outcomes are too few for six months, but not for an hour. {cite:t}`cox1979` cut the time into
# $n$ steps, in each of which $F$ is multiplied or divided by a factor $u$. The result is a
# *binomial tree*. The seller resets her hedge at every step, so the argument holds at every fork.
#
# Volatility sets the size of the steps. Each moves the log price by $\log u$, up or down, so $n$
# steps have a variance of about $n\,(\log u)^2$. With a volatility of $\sigma$ a year this should
# be $\sigma^2 \tau$, which gives $u$. Putting $F_u = Fu$ and $F_d = F/u$ into the formula for $q$
# gives the rest:
#
# $$
# \begin{aligned}
# u &= e^{\sigma \sqrt{\tau / n}}, \\
# q &= \frac{1 - 1/u}{u - 1/u} = \frac{1}{1 + u}.
# \end{aligned}
# $$
#
# To price the call, begin at expiry, where its value is the payoff. Apply the one-step rule to each
# pair of neighbouring values, and you have its values one step earlier. Repeat until one number is
# left. In the code, as in volkit, $F$ is called `forward`, and `**contract` passes a dictionary's
# entries as named arguments. The two lines about early exercise will be explained later.


# %%
def tree_call(volatility, forward, strike, years, rate, steps, early=False):
    u = np.exp(volatility * np.sqrt(years / steps))
    q, discount = 1 / (1 + u), np.exp(-rate * years / steps)
    future = forward * u ** np.arange(-steps, steps + 1, 2)  # at expiry, lowest first
    value = np.maximum(future - strike, 0)
    for _ in range(steps):
        future = future[:-1] * u  # one step earlier
        value = discount * (q * value[1:] + (1 - q) * value[:-1])
        if early:
            value = np.maximum(value, future - strike)
    return value[0]


contract = dict(forward=20, strike=20, years=0.5, rate=0.06)
for steps in [1, 2, 10, 100, 1000]:
    print(f"n = {steps}: {tree_call(0.35, steps=steps, **contract):.4f}")

# %% [markdown]
# This is a six-month call at the money, with a volatility of 35% and interest at 6%. As the steps
# grow finer, its price settles down. The limit has a formula.
#
# ## Black's formula
#
# The log price at expiry is a sum of many small independent steps, so in the limit it is normal.
# The price itself is then called *lognormal*. Write $s = \sigma\sqrt\tau$ for the standard
# deviation of the log price at expiry, and $z$ for a standard normal. The future at expiry is
#
# $$
# F_\tau = F\, e^{s z - s^2/2}.
# $$
#
# Why subtract $s^2/2$? The exponential stretches rises more than it shrinks falls, so the mean of
# $e^{sz}$ is not 1 but $e^{s^2/2}$. The subtraction undoes that, and makes the mean of $F_\tau$
# equal to $F$. It does the job that $q$ did in the tree: it makes the future a fair bet.
#
# By our rule, the call is worth the discounted mean of its payoff. Think of the payoff as two
# parts. If $F_\tau > K$, the holder receives $F_\tau$ and pays $K$. Otherwise nothing changes
# hands. We find the mean of each part, in three steps. All the chances and means here are
# risk-neutral ones, and not forecasts.
#
# **When is the call used?** Take logs of $F_\tau > K$ and solve for $z$. The call is used if
# $z > -d_2$, where
#
# $$
# d_2 = \frac{\log(F/K)}{s} - \frac{s}{2}.
# $$
#
# The normal is symmetric, so the chance of that is $\Phi(d_2)$, with $\Phi$ the standard normal
# distribution function, which is `ndtr` in SciPy.
#
# **What does the holder pay?** She pays $K$ with that chance, and otherwise nothing. The mean is
# $K\,\Phi(d_2)$.
#
# **What does she receive?** It is tempting to say $F\,\Phi(d_2)$, but that is too little, because
# she receives the future only when it is high. We must add up $F_\tau$ over the values of $z$ above
# $-d_2$, weighting each by the normal density $\varphi(z) = e^{-z^2/2} / \sqrt{2\pi}$:
#
# $$
# F \int_{-d_2}^{\infty} e^{s z - s^2/2}\, \varphi(z)\, dz .
# $$
#
# The exponents of the two factors add up to a perfect square:
#
# $$
# s z - \frac{s^2}{2} - \frac{z^2}{2} = -\frac{(z - s)^2}{2}.
# $$
#
# So what stands under the integral is $\varphi(z - s)$, a normal density that has been moved to the
# right by $s$. Its area above $-d_2$ is the area of the unmoved density above $-d_2 - s$, which is
# $\Phi(d_2 + s)$. Write $d_1 = d_2 + s$, and the mean receipt is $F\,\Phi(d_1)$.
#
# Subtract the payment from the receipt, and discount. This is *Black's formula*
# {cite:p}`black1976`:
#
# $$
# C = e^{-i\tau} \big[ F\,\Phi(d_1) - K\,\Phi(d_2) \big].
# $$
#
# For our contract, $s = 0.35\sqrt{0.5} = 0.247$, so $d_2 = -0.124$ and $d_1 = 0.124$. The holder
# pays 20 dollars with a chance of 0.451, which makes 9.015. Her mean receipt is 10.985. The
# difference of 1.970, discounted by 0.970, is 1.91 dollars.


# %%
def black_call(volatility, forward, strike, years, rate):
    s = volatility * np.sqrt(years)
    d2 = np.log(forward / strike) / s - s / 2
    return np.exp(-rate * years) * (forward * ndtr(d2 + s) - strike * ndtr(d2))


by_hand = black_call(0.35, **contract)
assert np.isclose(by_hand, vk.option_price(0.35, style="european", **contract))
print(f"Black's formula: {by_hand:.4f}")

# %% [markdown]
# That is where the tree was heading. Notice what the formula lacks: any forecast of the price of
# oil. Views about the direction are already in $F$. The only opinion left in it is the volatility.
#
# Puts need no new formula. Buy a call and sell a put with the same strike, and at expiry you gain
# $F_\tau - K$ on either side of the strike. The mean of that is $F - K$, so the call must cost
# $e^{-i\tau}(F - K)$ more than the put. This is *put–call parity*.
#
# ## Early exercise
#
# Black's formula is for a *European* option, which can be used only at expiry. The usual options on
# crude futures are *American*: they can be used, or *exercised*, on any day, and the holder then
# collects $F - K$ at once.
#
# Why would she? Exercising gives up the protection against a fall below the strike, but it brings
# in cash that earns interest. If the call is deep in the money, the protection is almost worthless,
# and the interest wins. No simple formula covers this, but the tree needs only one change. At each
# fork, the option is worth the larger of two things: its value if kept, and $F - K$. That is what
# `early=True` does.
#
# A tree's price zigzags with the number of steps, as the strike falls now on a final value and now
# between two. So volkit averages trees of 200 and 201 steps, whose errors nearly cancel.

# %%
strikes = np.array([14, 17, 20, 23])
terms = dict(forward=20, strike=strikes, years=0.5, rate=0.06)
american = vk.option_price(0.35, **terms)  # American is the default
european = black_call(0.35, **terms)

for strike, value in zip(strikes, american, strict=True):
    trees = [tree_call(0.35, 20, strike, 0.5, 0.06, n, early=True) for n in (200, 201)]
    assert np.isclose(np.mean(trees), value)

# %% tags=["remove-input"]
page.table(
    Table.of(
        pd.DataFrame(
            {"American": american, "European": european, "Difference": american - european}, strikes
        ),
        3,
        "Strike",
    ),
    "Six-month calls on a future at 20, with a volatility of 35% and interest at 6%, in dollars.",
)

# %% [markdown]
# The right to exercise early is worth about a cent at the money, and ten cents at the lowest
# strike. Look at the European call there. It is worth less than the 6 dollars that exercise would
# bring today, because its holder must wait half a year for them. An American call can never be
# worth less than that.
#
# ## Running the formula backwards
#
# Of the five inputs, we can look up four: the future, the strike, the time to expiry and the
# interest rate. We can also look up the option's price. That leaves one equation with one unknown.
# The volatility at which the model gives the market's price is the *implied volatility*.
#
# No algebra will isolate it, but the price always rises with the volatility, so a simple search
# works. Take a volatility that is surely too low and one that is surely too high. Try the middle,
# and keep the half that holds the answer. This is *bisection*. We apply it to the refiner's call at
# two dollars, taken as European.

# %%
low, high = 0.01, 2.0
for _ in range(40):  # each round halves the interval
    middle = (low + high) / 2
    if black_call(middle, **contract) < 2.00:
        low = middle
    else:
        high = middle
assert np.isclose(middle, vk.implied_volatility(2.00, style="european", **contract))

grid = np.linspace(0.01, 0.6, 120)
figure, axis = plt.subplots()
for strike, line in [(20, "-"), (28, "--")]:
    curve = black_call(grid, 20, strike, 0.5, 0.06)
    axis.plot(100 * grid, curve, line, label=f"strike {strike}")
axis.plot([0, 100 * middle, 100 * middle], [2, 2, 0], ":", label="2 dollars")
axis.set(xlabel="volatility, % a year", ylabel="price of the call, dollars")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Black's price of two **made-up** six-month calls on a future at 20.",
    alt="""The price at the money rises along an almost straight line. The price at a strike of 28
    stays near zero until the volatility passes 20%. A dotted line leads from 2 dollars to 37%.""",
)
misread = 100 * vk.implied_volatility(american, style="european", **terms) - 35
page.say(
    f"""Follow the dotted line from the price across to the curve, and down: two dollars imply
    {middle:.1%} a year. The call is dear if the refiner expects less volatility than that, and
    cheap if it expects more.""",
    f"""The answer is only as good as the model that we invert. Suppose that we read the American
    prices of our table with Black's formula. It puts the value of early exercise down to
    volatility, and so overstates the true 35% by {misread[2]:.1f} points at the money. At the
    lowest strike it does so by {misread[0]:.1f}, because such an option is mostly cash that one
    would rather have now. The thesis avoids this error by inverting a tree, and so does
    volkit by default.""",
)

# %% [markdown]
# The slope of the price against the volatility is called *vega*. At the money it is steep, so the
# price pins the volatility down. Far from the money the curve starts almost flat, and a cent of
# error in the price becomes a large error in the volatility.
#
# ## The smile
#
# Options on the same future, with the same expiry, all depend on one price, and that price has one
# volatility. So if our model were true, every strike would imply the same figure. Let us see. The
# columns of `quotes` give each option's `price`, its `strike`, its `kind` (call or put), the
# future's price `forward`, the `years` to expiry and the interest `rate`.

# %%
smile = 100 * vk.implied_volatility(
    quotes["price"],
    forward=quotes["forward"],
    strike=quotes["strike"],
    years=quotes["years"],
    rate=quotes["rate"],
    kind=quotes["kind"],
)

# %% tags=["remove-input"]
money, life = quotes[["forward", "years"]].iloc[0]
curves = {"our tree": smile.set_axis(quotes["strike"])}
if "exchange" in quotes:
    curves["the exchange's own figure"] = 100 * quotes.set_index("strike")["exchange"]
page.figure(
    figures.smile(curves, money),
    f"Implied volatility by strike, {365 * life:.0f} days from expiry. The line marks "
    "the future's price." + ("" if chain else " **Simulated prices.**"),
    alt="Implied volatility against the strike, with a vertical line at the future's price.",
)
nearest = (quotes["strike"] - money).abs()[smile.notna()].nsmallest(2).index
centre, top = smile[nearest].mean(), smile.max()
page.say(
    f"The two strikes nearest the money imply {centre:.1f}% on average. "
    + (
        f"""The curve is not flat: it reaches {top:.1f}% at a strike of
        {quotes["strike"][smile.idxmax()]:g}. That option costs more than Black's model allows at
        the volatility of the centre."""
        if top > centre + 1
        else "No other strike implies as much as a point more, so these quotes hardly smile."
    )
    + (
        f""" The exchange publishes its own figures, which check our tree: at the two central
        strikes we are within {(smile - 100 * quotes["exchange"])[nearest].abs().max():.2f} points
        of them."""
        if "exchange" in quotes
        else ""
    )
)

# %% [markdown]
# This curve is called the *volatility smile*, since it usually turns up at the ends. We already
# know the reason. The formula assumes normal returns of a constant size, and [real returns have fat
# tails](facts.ipynb). A call with a high strike pays only after a large rise, and a put with a low
# strike only after a large fall. So fat tails make both worth more than the formula says, and the
# only way to make it give those prices is to feed it a higher volatility. By put–call parity, a
# call with a low strike is dearer by just as much as its put. If one end of the smile is higher
# than the other, large moves in that direction are thought more likely, or cost more to insure
# against.
#
# The smile also warns us that our hedge was an ideal. When prices jump and volatility changes,
# futures cannot remove all of the seller's risk, and she may charge for what is left. An implied
# volatility is thus a price, quoted in a handy unit. Whether it is also a good forecast is the
# question of [the next chapter](information.ipynb).
#
# ## The thesis's rule
#
# The thesis needs one number a day, and avoids the smile by staying at the money, where vega is
# largest too. Each day it takes the nearest expiry with more than five days left. It inverts a tree
# for the two calls whose strikes lie either side of the future, and averages the results. Its
# option prices are not public, so we cannot rebuild its series. If you have a file of quotes,
# `vk.implied_series(vk.read_quotes(file))` applies the same rule.
#
# ## What to remember
#
# - An option can be hedged with futures, and its price is the cost of that hedge. Views on the
#   direction of oil do not enter.
# - That cost is the discounted mean payoff, under probabilities that make the future a fair bet.
# - In Black's formula, $K\,\Phi(d_2)$ is what the holder pays on average, and $F\,\Phi(d_1)$ is
#   what she receives. For early exercise, use a tree.
# - Implied volatility is the volatility at which a model gives the market's price. It is best
#   measured at the money, and fat tails make it higher at distant strikes.
#
# ## Further reading
#
# - {cite:t}`hull2018` covers trees, options on futures and smiles at length, with many worked
#   examples.
# - {cite:t}`cox1979` introduce the tree, and need little more than algebra to reach the limit.
# - {cite:t}`black1976` derives the formula, and explains how a future differs from owning the
#   commodity.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: sharma-options-1
#
# In the one-step world of this chapter, price a put with a strike of 21 by finding its hedge. Check
# the answer with the risk-neutral probability, and with put–call parity.
#
# ```

# %% [markdown]
# ```{solution-start} sharma-options-1
# :class: dropdown
# ```
#
# The put pays nothing after a rise and 5 after a fall, so its delta is $(0 - 5)/10$. The seller
# *sells* half a future. After a rise she loses 3 on it. After a fall she gains 2 on it and pays 5
# on the put.

# %%
delta = (0 - 5) / (26 - 16)
print("cost after a rise:", 0 - delta * (26 - 20))
print("cost after a fall:", 5 - delta * (16 - 20))
print("risk-neutral mean:", 0.4 * 0 + 0.6 * 5)
print("from the call, by parity:", 2.0 - (20 - 21))

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-options-2
#
# Show that a call at the money is worth about $0.4\, F \sigma \sqrt\tau$ when interest is zero, and
# check it on a one-month call.
#
# ```

# %% [markdown]
# ```{solution-start} sharma-options-2
# :class: dropdown
# ```
#
# With $K = F$ we have $d_1 = s/2$ and $d_2 = -s/2$, so the price is $F\,[\Phi(s/2) - \Phi(-s/2)]$.
# The bracket is the area under the normal density over a strip of width $s$ around zero, where its
# height is $1/\sqrt{2\pi} \approx 0.4$. This is why the curve at the money was almost straight.

# %%
exact = black_call(0.35, forward=20, strike=20, years=1 / 12, rate=0)
print(f"{exact:.4f} against {0.4 * 20 * 0.35 * (1 / 12) ** 0.5:.4f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-options-3
#
# Prices are quoted in whole cents. How far does one cent move the implied volatility of a one-month
# call at the money, and of one far from it? What volatility does an American call imply if it costs
# less than exercising it now would pay?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-options-3
# :class: dropdown
# ```
#
# Far from the money the price hardly depends on volatility, so it takes a great deal of volatility
# to explain a cent. No volatility explains a price below the payoff, since buying such a call and
# exercising it at once would be an arbitrage.

# %%
for strike in [20, 25]:
    monthly = dict(forward=20, strike=strike, years=1 / 12, rate=0.05)
    dearer = vk.implied_volatility(vk.option_price(0.35, **monthly) + 0.01, **monthly)
    print(f"strike {strike}: {100 * dearer - 35:.1f} points")
try:
    vk.implied_volatility(1.5, forward=20, strike=18, years=1 / 12)
except vk.InputError as error:
    print(error)

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-options-4
#
# Make a smile of your own. Traders think that the next month will have a volatility of 25% with a
# chance of 0.8, and of 70% with a chance of 0.2. Price European calls at strikes from 16 to 24 on a
# future at 20, and find their implied volatilities. Does the one at the money equal the root of the
# expected variance?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-options-4
# :class: dropdown
# ```
#
# A price is a mean payoff, so it is the weighted mean of Black's prices in the two cases.

# %%
row = dict(forward=20, strike=np.arange(16, 25, 2), years=1 / 12, rate=0)
mixed = 0.8 * black_call(0.25, **row) + 0.2 * black_call(0.70, **row)
found = vk.implied_volatility(mixed, style="european", **row)
for strike, volatility in zip(row["strike"], found, strict=True):
    print(f"strike {strike}: {volatility:.1%}")
print(f"root of the expected variance: {(0.8 * 0.25**2 + 0.2 * 0.70**2) ** 0.5:.1%}")

# %% [markdown]
# Doubt about the volatility is enough to make a smile. At the money the price is almost
# proportional to the volatility, so the implied figure is about the expected *volatility*, 34%.
# That is less than the root of the expected variance.
#
# ```{solution-end}
# ```
