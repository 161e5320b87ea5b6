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
# # Assignment: forecast the volatility of your own sample
#
# The file `prices.csv` beside this notebook holds daily prices. No one else in the class has the
# same dates. Answer each question in the cell below it, and explain each answer in a sentence or
# two.
#
# Use volkit's defaults unless a question says otherwise, and give numbers to three decimals.

# %% tags=["parameters"]
student = "Your name"

# %%
import volkit as vk

returns = vk.log_returns(vk.read_prices("prices.csv"))
print(f"{student}: {len(returns):,} returns from {returns.index[0]:%Y-%m-%d}")

# %% [markdown]
# **1.** What are the standard deviation and the kurtosis of the returns (`vk.describe`)? What
# would the kurtosis be if they were Normal?

# %%
# Your answer

# %% [markdown]
# **2.** Fit `GARCH-t` to all the returns (`vk.fit`). Give the persistence and the degrees of
# freedom. What do they say about this market?

# %%
# Your answer

# %% [markdown]
# **3.** Test `GARCH-t` against `GJR-t` (`vk.likelihood_ratio`). Give the p-value. Do falls raise
# the variance more than rises?

# %%
# Your answer

# %% [markdown]
# **4.** From the `GARCH-t` fit, give the standard deviation of the return over the next 21 days,
# and tomorrow's 1% Value-at-Risk (`forecast` and `risk`).

# %%
# Your answer

# %% [markdown]
# **5.** Forecast one day ahead with `GARCH-N`, `GARCH-t`, `EGARCH-t` and `RiskMetrics-N`, from a
# window of 1,000 days (`vk.rolling_forecast`). Which has the lowest mean QLIKE against squared
# returns (`vk.losses`), and what is it? Can the 75% Model Confidence Set (`vk.mcs`) tell the
# models apart?

# %%
# Your answer

# %% [markdown]
# **6.** How often was the 5% Value-at-Risk of `GARCH-t` breached in that study, and what is the
# p-value for coverage (`vk.backtest`)? Would you trust the model?

# %%
# Your answer
