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
# # Prices, returns and the oil market
#
# You run a small oil company. Three months from now you will have 100,000 barrels to sell, and your
# wages and loans are already fixed. The price that you will get is not. How far might it move by
# then, and what can you do about it today?
#
# The answer to both questions turns on one number, the volatility, and this book is about
# forecasting it. We begin with the market in which the number is used, and then compute it from a
# file of prices.
#
# **Goals.** You can say what spot prices, futures and options are, and work out a hedge. You can
# load prices, plot them, turn them into returns, and state their volatility in percent a year.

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
import dataclasses
import tempfile
from pathlib import Path

from volkit.report import Page, number, plain
from volkit.report.sample import load_sample, span_of

page = Page(globals())
settings = dataclasses.replace(page.settings, nonpositive="bridge")
sample = load_sample(settings, settings.start, settings.end)
page.require(len(sample.returns) >= 250, "This chapter needs at least 250 returns.")

saved = sample.levels if sample.prices is None else sample.prices
folder = tempfile.TemporaryDirectory()
price_file = Path(folder.name) / "prices.csv"
saved.rename("price").to_csv(price_file, index_label="date")
if sample.prices is None:
    price_unit = "index"
else:
    price_unit = "units of the file" if settings.prices else "dollars a barrel"

# %% tags=["remove-input"]
page.data_box(
    f"""{plain(sample.name)}: {len(saved):,} daily prices, {span_of(saved)}, from
    {plain(sample.source)}.""",
    "The file holds returns, so an index that starts near 100 **stands in** for the prices."
    if sample.prices is None
    else "",
    notes=sample.notes,
)

# %% [markdown]
# ## How these pages work
#
# Each chapter is a Jupyter notebook that ran when the book was built. The code that you can see is
# meant for your own projects. It uses the usual Python libraries and volkit, the library that comes
# with the book, under the short name `vk`. The folded cell above is the *set-up*. It fetches the
# chapter's data and gives them names, which the text then explains, so you never need to open it.
#
# The *data box* says which data the page used, and in which *edition*. The embedded edition has
# only what is installed with volkit, including American oil prices from 1986 to the start of 2019.
# The full edition adds downloaded files, with later years and other markets. The book can also be
# built on [prices of your own](../../book/manual/own-data.md). For that reason, sentences that
# report a result are computed along with the tables, and they change when the data do.
#
# The download button at the top of a page gives you its notebook, which runs wherever volkit is
# [installed](../../book/manual/install.md). Change a number, run it again, and see what happens. A
# term is in italics where it is defined, and the [glossary](../../book/reference/glossary.md)
# collects them. The exercises have folded solutions, to be opened after you have tried.
#
# ## The oil market
#
# Crude oil is sold by the barrel, about 159 litres. It comes in hundreds of grades, and most are
# priced at so many dollars above or below one of a few reference grades. *West Texas Intermediate*
# (WTI) is the American reference, delivered by pipeline to the storage tanks of Cushing, Oklahoma.
# *Brent* comes from the North Sea, travels by ship, and is the reference for much of the rest of
# the world.
#
# The *spot price* is the price of oil for delivery now. It can move sharply, because neither side
# of the market adjusts quickly. Drivers still drive when petrol is dear, and a new oilfield takes
# years. A small shortage or glut therefore needs a large change in price to clear it.
#
# ### Futures
#
# A *futures contract* is an agreement to buy or sell oil in a stated later month, at a price fixed
# today. That price is the *futures price*. Contracts are traded on an exchange, and one WTI
# contract covers 1,000 barrels. The buyer is said to be *long*, and gains if the price rises. The
# seller is *short*, and gains if it falls. Few contracts end in a delivery. Most holders cancel
# theirs beforehand with an opposite trade, and keep the gain or pay the loss.
#
# Suppose that the futures price for your month is 80 dollars, and you sell 100 contracts. As that
# month arrives, oil for later delivery becomes oil for delivery now, so the futures price meets the
# spot price. You then buy the contracts back, and sell your oil to your usual customer. You gain 80
# less the price at which you buy them back. Here are three ways in which it could end, in dollars a
# barrel.
#
# | Spot price then | Gain on futures | Total |
# |--:|--:|--:|
# | 60 | +20 | 80 |
# | 80 | 0 | 80 |
# | 100 | −20 | 80 |
#
# Whatever you lose on the oil you gain on the contracts, and you receive 8 million dollars in every
# case. A trade that offsets a risk in this way is a *hedge*. An airline has the opposite fear, dear
# fuel, so it hedges by buying futures. *Speculators*, who have no oil to buy or sell, take
# whichever side is left in the hope of a profit.
#
# Each delivery month has its own price. If later months cost more than the nearest one, the market
# is in *contango*. That is usual when oil is plentiful, and the gap pays someone to store it. If
# later months cost less, the market is in *backwardation*: oil is scarce, and buyers pay extra to
# have it now.
#
# ### Options
#
# The futures hedge gave away your gain at 100 dollars. An *option* lets you keep it, because it is
# a right and not a duty. A *put* is the right to sell at a fixed price, the *strike*, up to a last
# day, the *expiry*. A *call* is the right to buy at the strike. For either right you pay a
# *premium* at the start.
#
# Say that a put with a strike of 80 costs 5 dollars a barrel. If oil ends at 60, the right to sell
# at 80 is worth 20, and you have 60 + 20 − 5 = 75. If it ends at 100, you let the put lapse, and
# have 100 − 5 = 95. We can draw all three choices for every final price.

# %%
spot = np.linspace(50, 110, 61)  # where the price might end
futures_price, strike, premium = 80, 80, 5
with_futures = spot + (futures_price - spot)
with_put = spot + np.maximum(strike - spot, 0) - premium

figure, axis = plt.subplots()
axis.plot(spot, spot, ":", label="No hedge")
axis.plot(spot, with_futures, "--", label="Sell futures")
axis.plot(spot, with_put, label="Buy a put")
axis.set_xlabel("Final spot price, dollars")
axis.set_ylabel("Income, dollars a barrel")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "What the producer receives under each choice, in the made-up example.",
    alt="""Income against the final spot price. Without a hedge it is a rising line, with futures
    it is flat at 80, and with a put it is flat at 75 up to the strike and rises from there.""",
)

# %% [markdown]
# The steeper a line, the more your income still depends on the price. With futures it does not at
# all. With the put there is a floor at 75, and above the strike the line runs 5 dollars below the
# unhedged one. The put is insurance, and no line is highest everywhere.
#
# ### Why everyone needs the volatility
#
# Is 5 dollars a fair premium? Imagine that oil will end at either 70 or 90, with equal chances. The
# put pays 10 or nothing, which is 5 on average. Now imagine a wilder market, in which it ends at 60
# or 100. The expected price is still 80, but the put pays 20 or nothing, which is 10 on average.
# Its value has doubled with no change in anyone's view of the direction. What an option is worth
# depends on how *far* the price may move.
#
# The futures hedger needs the same number. The exchange settles gains and losses in cash every day.
# You are short, so a rise of one dollar costs you 100,000 dollars at once, months before the dearer
# oil is sold. How much cash to keep ready depends on the likely size of the moves. And a firm that
# could drill a well today has more reason to wait and see when prices are wild. To measure the size
# of the moves, we need data.
#
# ## Loading prices
#
# The set-up saved this chapter's prices as a CSV file, a text file with commas between the columns.
# `price_file` is its path, and `price_unit` is a label for the units. In a project of your own you
# would give the name of a file, such as `"wti.csv"`. Always look at a file before you load it.

# %%
with open(price_file) as file:
    print(*file.read().splitlines()[:4], sep="\n")

# %% [markdown]
# There is a line of headings, and then a line for each *trading day*, a day on which the market was
# open. We tell pandas to read the first column as dates and to label the rows with them. The result
# is a *time series*: values in the order of their dates.

# %%
table = pd.read_csv(price_file, index_col="date", parse_dates=True)
by_pandas = table["price"].dropna().sort_index()

price = vk.read_prices(price_file)
assert np.allclose(price, by_pandas)

# %% [markdown]
# Downloaded files are seldom this tidy. They have titles above the headings, dots for holidays,
# decimal commas, or the newest day first. With pandas you deal with each of these yourself.
# `vk.read_prices` detects them, and stops with a message where a file could be read in two ways.
#
# The `assert` line raises an error unless the two readings agree, so silence is good news. We shall
# check our work like this throughout the book. The next check is by eye, since a misplaced decimal
# point or a missing year shows at once in a plot.

# %%
figure, axis = plt.subplots()
axis.plot(price, linewidth=0.7)
axis.set_ylabel(f"Price, {price_unit}")
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"The daily price of {plain(sample.name)}, {span_of(price)}.",
    alt="A line chart of the daily price over the whole sample.",
)
above_zero = price[price > 0]
page.say(
    f"""The price was highest on {price.idxmax():%Y-%m-%d}, at {number(price.max())}. Its lowest
    {"positive " * bool(price.min() <= 0)}value was {number(above_zero.min())}, on
    {above_zero.idxmin():%Y-%m-%d}, so the highest is {price.max() / above_zero.min():,.1f} times
    as large. Read the line for its level and for its roughness. The roughness is our subject, but
    this picture distorts it: the same move in percent looks larger where the price is high."""
)

# %% [markdown]
# ## From prices to returns
#
# A move of 2 dollars is a tenth of the price when oil costs 20, and a fiftieth when it costs 100.
# To compare days, we need relative changes. With $P_t$ the price on day $t$, the obvious measure is
# the *simple return*, $100\,(P_t / P_{t-1} - 1)$.
#
# It has an awkward property. Let the price go from 80 to 100 and back to 80. The simple returns are
# +25% and −20%, and their sum is +5%, although the price has gone nowhere. The *log return* does
# not have this fault:
#
# $$
# r_t = 100\,(\log P_t - \log P_{t-1}).
# $$
#
# The logarithm is the natural one, and the factor 100 gives percent. The same round trip now has
# returns of +22.3 and −22.3. In general, when we add the returns of days 1 to $m$, every price in
# between enters once with each sign and cancels:
#
# $$
# r_1 + \dots + r_m = 100 \log \frac{P_m}{P_0}.
# $$
#
# So a month's return is the sum of its days' returns. For small moves the two measures nearly
# agree: a simple return of 1% is a log return of 0.995%. From here on, "return" means the log
# return, in percent.
#
# ### A price below zero
#
# A logarithm needs a positive price, and oil has not always had one. In April 2020 the pandemic had
# cut demand, and the tanks at Cushing were filling. Holders of an expiring futures contract faced
# taking oil that they had nowhere to put, and paid others to take it. The WTI spot price went from
# 18.31 dollars on Friday 17 April to −36.98 on the Monday, and to 8.91 on the Tuesday.
#
# Neither the fall nor the recovery has a log return. Simple returns are no help: Tuesday's would be
# −124%, on a day when the price rose. Our rule is to skip such a price, and let one return *bridge*
# the gap from Friday to Tuesday. That return is −72%, still enormous, but it hides the worst of
# what happened. Any rule here is a choice, and should be reported.

# %%
positive = price[price > 0]
returns = 100 * np.log(positive).diff().dropna()  # the first day has no return

# volkit also leaves out days without trading, and any return across a long gap in the dates.
library = vk.log_returns(price, nonpositive="bridge", last_price="accept")
assert np.allclose(returns[library.index], library)
assert np.isclose(returns.sum(), 100 * np.log(positive.iloc[-1] / positive.iloc[0]))
print(f"{len(returns):,} returns, mean {returns.mean():.3f}%")

# %% tags=["remove-input"]
skipped = len(price) - len(positive)
page.say(
    """Our returns are the same as volkit's, and they add up to the change from the first price to
    the last.""",
    """This sample has a price of zero or less. The warning is volkit's report of what it did about
    that. Without `nonpositive`, it would have stopped and left the choice to you."""
    if skipped
    else """Every price in this sample is positive, so there was nothing to bridge. Had there been,
    volkit would have said so in a warning.""",
)

# %% [markdown]
# ## Volatility
#
# *Volatility* is the standard deviation of returns. For $T$ returns with mean $\bar r$, we estimate
# its square, the variance, in the usual way:
#
# $$
# \hat\sigma^2 = \frac{1}{T-1} \sum_{t=1}^{T} (r_t - \bar r)^2 .
# $$
#
# Returns are in percent, so the variance is in squared percent and the volatility $\hat\sigma$ is
# in percent again. A daily volatility of 2% means that, at a price of 80, a move of 1.60 dollars in
# a day is ordinary.
#
# But you sell in three months, not tomorrow. The return over $m$ days is a sum of $m$ daily
# returns. If these are uncorrelated, the variance of their sum is the sum of their variances,
# $m \sigma^2$. Take the square root:
#
# $$
# \text{volatility over } m \text{ days} = \sigma \sqrt{m}.
# $$
#
# Risk grows with the square root of time, because rises and falls partly cancel. A week has 5
# trading days, a month about 21, a quarter 63 and a year 252. Traders *annualize*: they quote
# volatility in percent a year, which is the daily figure times $\sqrt{252}$, or nearly 16. So 2% a
# day is about 32% a year, and about 16% over your three months. At a price of 80, one standard
# deviation is then roughly 13 dollars a barrel, or 1.3 million dollars on your whole sale.
#
# Would one such number do for all time? We compute it for the whole sample, and then afresh on each
# day from the latest 63 returns alone.

# %%
overall = returns.std() * np.sqrt(252)
recent = returns.rolling(63).std() * np.sqrt(252)

figure, (top, bottom) = plt.subplots(2, 1, sharex=True, figsize=(7, 4.5))
top.plot(returns, linewidth=0.4)
top.set_ylabel("Return, %")
bottom.plot(recent, label="Latest 63 days")
bottom.axhline(overall, color="C1", linestyle="--", label="Whole sample")
bottom.set_ylabel("Volatility, % a year")
bottom.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"Daily returns of {plain(sample.name)}, and their annualized volatility.",
    alt="""Above, daily returns scattered around zero in a band of changing width. Below, the
    volatility of the latest 63 days, which rises where that band is wide.""",
)
page.say(
    f"""The upper panel has no trend to follow, so look at the width of the band. The lower panel
    measures that width. Over the whole sample the volatility is {returns.std():.2f}% a day, or
    {overall:.0f}% a year. But it was as low as {recent.min():.0f}% in the 63 days to
    {recent.idxmin():%B %Y}, and as high as {recent.max():.0f}% in those to
    {recent.idxmax():%B %Y}. """
    + (
        """No single number describes both periods. A hedger who planned on the average would have
        kept too much cash in one, and too little in the other."""
        if recent.max() > 2 * recent.min()
        else """That is a narrow range by the standards of oil, and chance alone could account for
        much of it."""
    )
)

# %% [markdown]
# The lower panel looks backwards: one wild day lifts the line for exactly 63 days, and then drops
# out. You need the volatility of the *next* 63 days. Whether the past says anything about that is a
# question about [memory in a time series](autocorrelation.ipynb).
#
# ## What to remember
#
# - The spot price is for oil now, and a futures price is for oil later. Futures fix a price, while
#   an option insures against a bad one in exchange for a premium.
# - The value of an option, and the cash that a hedge needs, depend on how far the price may move.
# - Log returns add up over days. They do not exist where a price is zero or negative.
# - Volatility is the standard deviation of returns. If days are uncorrelated, it grows with the
#   square root of time, and $\sqrt{252}$ turns a daily figure into a yearly one.
#
# ## Further reading
#
# - {cite:t}`hull2018` explains how futures and options are traded and used to hedge. The opening
#   chapters need little mathematics.
# - {cite:t}`tsay2010` begins with the kinds of return and how they are related.
# - {cite:t}`eia2020` is a short account of the day on which WTI fell below zero.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: basics-prices-1
#
# An airline will buy oil in three months. The futures price is 80 dollars, and a call with a strike
# of 85 costs 3. What does a barrel cost the airline if the price ends at 60, 80 or 100, when it
# hedges with futures, and when it hedges with the call? Below what final price is the call the
# cheaper hedge?
#
# ```

# %% [markdown]
# ```{solution-start} basics-prices-1
# :class: dropdown
# ```
#
# The airline buys futures, so it gains the final price less 80, and that gain reduces its cost. The
# call pays whatever the price exceeds 85 by.

# %%
final = pd.Series([60, 80, 100], index=["falls", "stays", "rises"])
costs = {
    "No hedge": final,
    "Futures": final - (final - 80),
    "Call": final - np.maximum(final - 85, 0) + 3,
}
print(pd.DataFrame(costs))

# %% [markdown]
# The call caps the cost at 88. It beats the futures only if the price plus the premium is under 80,
# that is, if the price ends below 77.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-prices-2
#
# Load the text below with pandas, and compute its log returns. It is made up, in the style of a
# European export: the newest day comes first, the day stands before the month, and the decimal mark
# is a comma.
#
#     Day;Close
#     05.03.2024;80,00
#     04.03.2024;100,00
#     01.03.2024;80,00
#
# ```

# %% [markdown]
# ```{solution-start} basics-prices-2
# :class: dropdown
# ```
#
# State the format of the dates, or 04.03 may be read as 3 April. Sort before you take differences,
# or every return gets the wrong sign and the wrong date. Neither mistake would raise an error.

# %%
from io import StringIO  # lets pandas read a text as if it were a file

text = "Day;Close\n05.03.2024;80,00\n04.03.2024;100,00\n01.03.2024;80,00"
export = pd.read_csv(StringIO(text), sep=";", decimal=",", index_col="Day")
export.index = pd.to_datetime(export.index, format="%d.%m.%Y")
changes = 100 * np.log(export["Close"].sort_index()).diff().dropna()
print(changes.round(1).to_string())

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-prices-3
#
# Test the square-root rule. Cut `returns` into runs of 5 days and of 21 days, and add up each run.
# Compare the standard deviation of the sums with what the rule predicts.
#
# ```

# %% [markdown]
# ```{solution-start} basics-prices-3
# :class: dropdown
# ```
#
# Drop the days that are left over, and arrange the rest with one run in each row.

# %%
for m in (5, 21):
    whole_runs = returns.to_numpy()[: len(returns) // m * m]
    sums = whole_runs.reshape(-1, m).sum(axis=1)
    rule = returns.std() * np.sqrt(m)
    print(f"{m:2} days: measured {sums.std(ddof=1):.1f}%, by the rule {rule:.1f}%")

# %% [markdown]
# The rule assumes uncorrelated days. If moves tend to be partly reversed, the measured figure falls
# short of it, and if they tend to continue, it is higher. With few runs, chance also plays a large
# part.
#
# ```{solution-end}
# ```
