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
# # The oil market, and what was known
#
# A refiner must buy crude next month, whatever it costs. A call option can cap that cost, and the
# seller of the call will charge more the further oil seems likely to move. So the price of the call
# contains a forecast of volatility. Should the refiner trust that forecast, or work out its own
# from past returns, as we have done so far?
#
# {cite:t}`sharma1998` asked this in a master's thesis, which this part of the book repeats. Before
# any model, he explains why oil is so volatile (his chapter 2) and what earlier studies had found
# (his section 3.3). So do we. Our models have described the bursts in volatility without asking
# where they come from, and the answer suggests what a trader may know that a model does not.
#
# **Goals.** You can restate prices in the money of one year, explain why a small shortage moves the
# price of oil so far, tell from futures prices whether oil in store is scarce, and say which
# questions the thesis set out to answer.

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
from volkit.papers.sharma import figures
from volkit.papers.sharma.design import END, START, Thesis
from volkit.report import Page, Table, number
from volkit.report.tables import words

page = Page(globals())
page.require(
    not page.settings.own_sample,
    "It tells the history of WTI up to 1998, and this build uses another sample.",
)
thesis = Thesis(page.settings)
first_day, last_day = START, END

# %% tags=["remove-input"]
page.data_box(
    """The U.S. Energy Information Administration's WTI spot price from 1986, and U.S. consumer
    prices without food and energy, both as the arch package ships them. The thesis quotes its
    history from other sources and names no grade of oil, so these **stand in** for them.""",
    page.describe(thesis.sample) * thesis.paper,
)

# %% [markdown]
# The set-up hands over two dates. `first_day` and `last_day` are those of the first and last return
# in the thesis's sample, in November 1986 and March 1997. We load the prices ourselves.
#
# ## Long calms and sudden shocks
#
# The thesis puts the world's oil bill at over 500 billion dollars a year, and crude at about a
# tenth of world trade. A change in its price thus moves the revenue of whole countries.
#
# For a quarter of a century after 1948, a barrel cost 2.50 to 3 dollars. An embargo by Arab
# exporters in 1973 took it to 12. Iran's revolution, and then its war with Iraq, took it from 14 in
# 1978 to 35 in 1981. Dear oil brought recession and substitutes, and the price slid until 1986,
# when Saudi Arabia more than doubled its output and the price collapsed. Our daily prices begin
# there.
#
# A dollar bought more in 1986 than ten years later, so prices from different years are not in the
# same unit. The *real price* removes that difference. If consumer prices rose by 40% between some
# day and 1996, then a barrel that cost 15 dollars on that day cost $15 \times 1.4 = 21$ dollars in
# the money of that year. In general we multiply by the index of consumer prices in 1996 and divide
# by the index of the day. The index is monthly, so each day takes the value of its month.

# %%
spot = vk.datasets.wti()[:"1998-04"]  # dollars a barrel
cpi = vk.datasets.core_cpi()
real = spot * cpi["1996"].mean() / cpi.reindex(spot.index, method="ffill")

# %% tags=["remove-input"]
page.figure(
    figures.price_history(spot, real),
    "WTI spot up to the month before the thesis was submitted. The shading marks its sample.",
    alt="The oil price collapses in 1986, spikes in 1990, and falls again in 1997 and 1998.",
)

# %% [markdown]
# The two lines meet in 1996, by construction. For most of these years the price wanders within a
# band, and three events throw it out. Two concern supply: the Saudi flood of 1986, and Iraq's
# invasion of Kuwait in August 1990. The third concerns demand, which fell with the Asian crisis and
# a mild winter in 1997 and 1998. The thesis's sample begins after the first and ends before the
# last, so it holds one great shock.
#
# The thesis takes its history from other writers. Where our prices allow, we check it.

# %% tags=["remove-input"]
yearly = real[:"1997"].groupby(lambda day: day.year).mean()
statements = {
    "In 1986 the price fell below $10": f"Its lowest close was ${spot['1986'].min():.2f}.",
    "In 1994 the real price was the lowest since 1973": (
        f"Of the years 1986 to 1997, {yearly.idxmin()} has the lowest mean, ${yearly.min():.2f}."
    ),
    "Over 1996 the price rose by about $6": (
        f"It rose by ${spot['1996'].iloc[-1] - spot['1995'].iloc[-1]:.2f}."
    ),
    "From 1947 to 1997 the real price averaged $19.27": (
        f"From 1986 it averaged ${real[:'1997'].mean():.2f}."
    ),
    "Only conflict in the Middle East took it above $22": (
        f"The mean was above that in {(yearly > 22).sum()} of the {len(yearly)} years."
    ),
}
page.table(
    Table(["The thesis", "WTI spot"], [list(map(words, row)) for row in statements.items()]),
    "The thesis's history beside our prices.",
    note="Real prices are in dollars of 1996.",
)

# %% [markdown]
# The second and third statements, about timing and change, agree with WTI. The other three are
# about the level, and all put it lower than we do. WTI is easy to refine, and in those years sold
# above most other grades, so a gap in level does not show that the thesis is wrong. It shows that
# "the price of oil" means little until someone names the grade.
#
# ## Why the price jumps
#
# Suppose that a war takes 3% of the world's oil off the market. The price must rise until buyers
# use less, or other producers pump more, by 3% in all. How far is that?
#
# An *elasticity* is the percentage by which a quantity responds to a change of 1% in the price. Let
# a rise of 1% cut demand by $e_d$ percent and raise supply by $e_s$ percent. Each 1% on the price
# then closes $e_d + e_s$ points of the gap. To close a shortfall of $g$ percent, the return $r$
# must satisfy $(e_d + e_s)\, r = g$, so
#
# $$
# r = \frac{g}{e_d + e_s}.
# $$
#
# If both elasticities were 1, our war would add 1.5% to the price. But in a month, drivers cannot
# buy other cars and producers cannot drill new fields. Take 0.05 for each, as a round guess, and
# the same war gives a return of 30%. The news about oil need not be larger than the news about
# other goods. It is divided by a smaller number.
#
# ### Stocks work in one direction
#
# What softens the blow is oil in tanks, which the trade calls stocks. They have nothing to do with
# the stock market. When there is too much oil, traders buy the surplus and store it, which holds
# the price up. When there is too little, they sell from their stocks, which holds it down. But the
# second remedy ends when the tanks are empty. Spare oil can be kept for next year, and next year's
# oil cannot be burnt today.
#
# Here is the simplest version. Everyone expects 20 dollars in the future, storage is free, and the
# tanks have room for any surplus. Then the price stays at 20 until the shortfall exceeds the
# stocks, and only the part that they cannot cover goes into our formula.

# %%
shortfall = np.linspace(-6, 6, 121)  # percent of demand; a surplus is negative
elasticity = 0.05 + 0.05  # of demand and of supply

figure, axis = plt.subplots()
axis.plot(shortfall, 20 * np.exp(shortfall / elasticity / 100), ":", label="no storage")
for stocks, line in [(1, "-"), (4, "--")]:
    uncovered = np.maximum(shortfall - stocks, 0)
    cleared = 20 * np.exp(uncovered / elasticity / 100)
    axis.plot(shortfall, cleared, line, label=f"stocks of {stocks}%")
axis.set(xlabel="shortfall, % of demand", ylabel="price, dollars a barrel")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The price that clears a **made-up market**, with and without oil in store.",
    alt="""Without storage the price rises steadily with the shortfall. With storage it is flat at
    20 dollars and then turns steeply up, sooner when stocks are small.""",
)

# %% [markdown]
# Storage puts a bend in the line, and the bend has two consequences. To the left, a surplus does
# little to the price, while to the right a shortage can do a great deal. And the same shortfall of
# 3% leaves the price alone when stocks are ample, but adds over four dollars when they are low.
# Stocks take months to rebuild, so a market that is jumpy today will probably be jumpy next week.
# That is one economic reason for the volatility clustering that GARCH describes.
#
# Real tanks do fill up, and then a surplus is as violent as a shortage. That happened in April
# 2020, when the price of WTI fell below zero. The seasons matter too, with heating oil wanted in
# winter and petrol in summer, though less for crude than for those products.
#
# ## Reading the futures curve
#
# Recall from [the first chapter](../basics/prices.ipynb) that a futures contract, or a future for
# short, fixes today the price of oil to be delivered in a later month. A plot of those prices
# against the month of delivery is the *futures curve*, and its slope shows the state of stocks.
#
# Think of a refiner who will need a barrel in six months. It can buy the future. Or it can buy the
# barrel now and keep it, which costs interest and the rent of a tank, together called the *cost of
# carry*. The second way also has a benefit: if a tanker is late, the refinery keeps running. That
# benefit of having oil at hand is its *convenience yield*. People switch between the two ways until
# they are equally good, so
#
# $$
# \begin{aligned}
# \text{future} = {} & \text{spot price} \\
# & + \text{cost of carry} \\
# & - \text{convenience yield}.
# \end{aligned}
# $$
#
# - When stocks are ample, one more barrel at hand is worth little. The cost of carry dominates, and
#   later delivery costs more than delivery now. This is contango.
# - When stocks are low, the convenience is worth more than the carry, and delivery now costs more.
#   This is backwardation, the sign of a market near the steep part of our figure.
#
# The curve also shows how long a shock is expected to last. Given time, drivers and drillers do
# respond, and the price is pulled back towards the cost of producing oil. Suppose that the gap
# between the log price and its long-run level follows an [AR(1)](../basics/autocorrelation.ipynb)
# and halves every six months, and that each future equals the forecast for its month. Then a shock
# of 20% today lifts the six-month future by 10%, and the twelve-month future by 5%.

# %%
months = np.arange(25)
left = 0.5 ** (months / 6)  # the share of a shock that is left at delivery

figure, axis = plt.subplots()
axis.plot(months, 20 * np.exp(0.2 * left), "o-", ms=3, label="shortage: backwardation")
axis.plot(months, 20 * np.exp(-0.2 * left), "s--", ms=3, label="glut: contango")
axis.set(xlabel="months to delivery", ylabel="future, dollars a barrel")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Two **made-up** futures curves, after shocks of 20% up and down that halve every six months.",
    alt="One curve falls from 24 dollars and one rises from 16. Both approach 20 after two years.",
)

# %% [markdown]
# As the market swings between shortage and glut, the curve swings between these two lines. Its near
# end travels eight dollars, and its far end hardly moves. So there is no single volatility of oil:
# each month of delivery has its own. The thesis studies the nearest future, which by this argument
# is the most volatile.
#
# ## Two predictions, and a look at them
#
# The thesis draws two predictions from all this. A shortage should raise the price by more than a
# glut lowers it. And distant futures should be calmer than near ones. For a rough look at the
# first, we count the large rises and falls on the thesis's dates.

# %%
returns = vk.log_returns(spot)[first_day:last_day]  # percent
sizes = [3, 5, 10]
large = pd.DataFrame(
    {
        "rises": [(returns > size).sum() for size in sizes],
        "falls": [(returns < -size).sum() for size in sizes],
    },
    index=[f"over {size}%" for size in sizes],
)

# %% tags=["remove-input"]
page.table(large, "Days on which the log of the spot price made a large move, 1986 to 1997.")
rises, falls = large.loc["over 5%"]
page.say(
    f"""If the large moves were mostly rises, the first column would be well above the second. It is
    not: the return was above 5% on {rises} days, and below −5% on {falls}. In logs, the largest
    rise was {returns.max():.0f}%, and the largest fall {-returns.min():.0f}%. That fall came on
    {returns.idxmin():%Y-%m-%d}, when the air war on Iraq began and the fear for the Saudi fields
    lifted.""",
    """That day shows why a count cannot refute the argument: a fall may be the end of a feared
    shortage, and no glut at all. A price that has climbed the steep part of the line can come
    down it just as fast. But the count warns us not to assume that the large moves are rises.""",
    "The second prediction needs distant contracts, which we lack."
    + (
        f""" Over the one step that we can see, the daily standard deviation is
        {number(returns.std())}% for spot oil and {number(thesis.sample.returns.std())}% for the
        nearest future."""
        if thesis.paper
        else " The full edition compares spot oil with the nearest future."
    ),
)

# %% [markdown]
# ## Three earlier studies
#
# The thesis compares three ways to forecast volatility. *Historical volatility* is the volatility
# of the last few weeks, used as it stands for the next few. GARCH weighs recent days against the
# long run. The third is implied volatility: the volatility that traders must be assuming if they
# pay what they do for an option. [A later chapter](options.ipynb) shows how to work it out from the
# option's price.
#
# The first two see only past returns. A trader also sees the stocks and the futures curve, and
# knows when OPEC, the cartel of oil-exporting countries, will next meet to set its output. So the
# third alone can reflect a risk that has not yet moved the price. But a trader can be wrong, and
# may charge extra for bearing the risk, so the matter has to be tested.
#
# There are two kinds of test. One works within the sample: put the traders' figure into the GARCH
# equation, and see whether the likelihood rises. The other works [out of
# sample](../basics/rolling_by_hand.ipynb): make each forecast from what was known at the time, and
# compare the errors. The thesis builds on three studies. We have not seen these papers, and give
# their findings as it reports them.
#
# - {cite:t}`day1993` studied crude futures from November 1986 to March 1991. Within the sample,
#   options and past returns each knew something that the other did not. Out of sample, options were
#   enough for up to two months ahead, and history beat GARCH. The thesis takes its design from
#   them.
# - {cite:t}`duffie1995` studied crude, heating oil and natural gas from May 1988 to July 1992, and
#   added a model with regimes. Options forecast best, and out of sample history again beat GARCH.
# - {cite:t}`xu1996` studied four currencies from 1985 to January 1992. There, past returns added
#   nothing to options even within the sample. The thesis takes from them the
#   [GED](../herrera/models.ipynb), a density that allows fat tails.
#
# So options had won three times. But look again at the dates, and at the first figure. Both studies
# of oil made their forecasts after Iraq invaded Kuwait, when traders could see a war coming and a
# model of past returns could not. That is the contest that options are most likely to win. With
# some five more years of data, most of them calm, the thesis asks four questions.
#
# 1. Does the GED suit oil, as it suits currencies? See [](distribution.ipynb).
# 2. Now that more options are traded, do their prices hold all that past returns know? See
#    [](information.ipynb).
# 3. Does a longer history make GARCH a better forecaster?
# 4. Was the options' lead a product of the war? For these two, see [](contest.ipynb).
#
# ## What to remember
#
# - In the short run neither the demand for oil nor its supply responds much to the price, so a
#   small shortfall needs a large move.
# - Stocks absorb shocks until they run out. Low stocks mean backwardation and a jumpy price, and
#   they stay low for a while.
# - A shock that is expected to pass moves near futures more than distant ones.
# - An option's price can reflect a risk that no past return shows. That should help most before a
#   foreseen crisis, so ask in which years a contest of forecasts was held.
#
# ## Further reading
#
# - {cite:t}`hamilton2009` surveys what moves the price of crude, with estimates of the elasticity
#   of demand.
# - {cite:t}`pindyck2001` explains with diagrams how stocks, the convenience yield, futures and
#   volatility fit together.
# - {cite:t}`poon2003` review many contests between options and models of past returns, in many
#   markets.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: sharma-market-1
#
# Oil costs 20 dollars today. Interest is 6% a year, and storage costs 20 cents a barrel for each
# month, paid at the end. What is the most that a six-month future can cost? Why is there no such
# limit to how little it can cost? If the future costs 19 dollars, what is the convenience yield?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-market-1
# :class: dropdown
# ```
#
# At any price above the spot price plus the cost of carry, you could borrow, buy a barrel, store it
# and sell the future, for a sure profit. The reverse trade needs a barrel to borrow, and in a
# shortage nobody will lend one. So contango has a limit while there is room in the tanks, and
# backwardation has none. The convenience yield is the amount by which the future falls short of the
# limit.

# %%
carry = 20 * 0.06 / 2 + 6 * 0.20
print(f"the most that the future can cost: {20 + carry:.2f} dollars")
print(f"convenience yield over six months: {20 + carry - 19:.2f} dollars")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-market-2
#
# How unusual was the war? Compare the volatility from August 1990 to March 1991 with that of the
# years in which the thesis makes its forecasts, 1994 to 1997.
#
# ```

# %% [markdown]
# ```{solution-start} sharma-market-2
# :class: dropdown
# ```
#
# Multiply the daily standard deviation by the root of 252 trading days.

# %%
for first, last in [("1990-08", "1991-03"), ("1994-01", "1997-03")]:
    print(f"{first} to {last}: {returns[first:last].std() * 252**0.5:.0f}% a year")

# %% [markdown]
# The war was about three times as volatile. A contest held in one of these periods need not say
# much about the other.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: sharma-market-3
#
# Suppose that spot oil has a volatility of 36% a year, and the twelve-month future one of 18%. If
# every shock fades at one rate, as in our futures curves, what is the half-life? What is the
# volatility of the three-month future, and of one that is five years away? Do you believe the last
# figure?
#
# ```

# %% [markdown]
# ```{solution-start} sharma-market-3
# :class: dropdown
# ```
#
# A future moves by the share of each shock that will be left at delivery, so its volatility is that
# share of the spot price's. Half is left after twelve months, which is therefore the half-life.

# %%
for ahead in [3, 60]:
    print(f"{ahead} months: {36 * 0.5 ** (ahead / 12):.1f}% a year")

# %% [markdown]
# The last figure says that the price five years ahead is almost certain. That follows from assuming
# a fixed long-run level. Discoveries and new technology move the level itself, and such shocks move
# the whole curve.
#
# ```{solution-end}
# ```
