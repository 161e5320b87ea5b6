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
# # Scorecard
#
# This book repeats the work of four studies. How much of what they printed did we get again? This
# page keeps the score, and `volkit build` also writes it to `scorecard.csv`.
#
# It asks two separate questions of each work. Do its *claims* hold, such as that one model
# forecasts better than another? And do we get its *printed figures*, the numbers in its tables? The
# answers can differ. A claim may hold although every digit has moved, and a table may be matched
# exactly although the gap that it shows is too small to support the claim.
#
# For the findings, read the summary and the claims. The later sections are for looking up a
# particular number.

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

# %% tags=["remove-input"]
from volkit.papers import replication
from volkit.report import Page, scorecard, verdicts

page = Page(globals())

# %% tags=["remove-input"]
scored = replication.score_all(page.settings)
page.attach("scorecard.csv", scorecard.to_csv(scored))
page.attach("explained.csv", scorecard.to_csv(scorecard.explained(scored)))
compared = [
    paper
    for paper, rows in scored.groupby("paper", sort=False)
    if (rows["note"] != scorecard.OTHER_SAMPLE).any()
]
shown = scored[scored["paper"].isin(compared)]
if compared:
    page.data_box(replication.data_in_use(page.settings))
    paragraphs = replication.abstract(page.settings, scored)
    page.lend("scorecard", *paragraphs, replication.edition_hint(page.settings))
else:
    page.say(
        """This build uses another sample or design than the four works, so it gives no verdict on
        them. A build with no parameters does.""",
        export="scorecard",
    )

# %% [markdown]
# ## Claims
#
# Each table below gives one work's main claims in our words, with a verdict and the evidence for
# it. We run the test that the paper names on our own results. There are four verdicts.
#
# - A claim **holds** if that test bears it out.
# - It **fails** if the test goes against it.
# - It is **too close to call** if the outcome turns on a gap that is not significant, or if two
#   sound tests disagree. That does not make the claim false. It means that these data cannot
#   decide.
# - It **cannot be tested** if this build lacks the data.
#
# The book has two editions. The embedded one uses only the data that is installed with it, and the
# full one adds public data that must be downloaded. Where the embedded edition lacks a series, it
# may use a stand-in, such as squared daily returns for [realized variance](herrera/realized.ipynb).
# A verdict that rests on a stand-in which the full edition replaces is marked *provisional*, since
# better data could change it.

# %% tags=["remove-input"]
for paper in compared:
    page.table(verdicts.claims(shown[shown["paper"] == paper]), f"{scorecard.PAPERS[paper]}.")
if compared:
    both = replication.both_verdicts(page.settings, scored)
    page.say(replication.agreement(both))
    if len(apart := both[both["verdict"] != both["provisional"]]):
        listing = apart.set_index("row")[["provisional", "verdict"]]
        page.table(verdicts.two_verdicts(listing), "Where the editions differ.", fold=True)
else:
    page.say("No claim can be tested on this sample.")

# %% [markdown]
# ## Printed figures
#
# Here a *figure*, or a *cell*, is one number in a paper. Ours always comes from the method as the
# paper describes it. Two careful programs seldom agree in every digit, because data get revised and
# searches stop at slightly different points. So each kind of figure has two tolerances, a strict
# one and a loose one, which the folded table lists. There are five verdicts.
#
# - A figure is **reproduced** if ours rounds to it, or is within the strict tolerance.
# - It is **close** if ours is within the loose one. Where another vendor's data stands in for the
#   paper's, a figure is at best close.
# - It is **explained** if ours misses both, but meets one of them under a convention that we infer
#   from the paper's tables. The next section says what that means.
# - Otherwise it **differs**, and its note says what we know of the cause. This means that we could
#   not get the figure, and no more. It does not show that the paper is wrong.
# - It is **not comparable** if it needs data that this build lacks.
#
# For example, the tolerances for an estimate are a tenth of its printed standard error, and a whole
# one. Say that a paper prints 0.080, with a standard error of 0.010. Then 0.0807 reproduces it,
# 0.086 is close, and 0.095 differs.
#
# In the chart, each bar is one of a paper's tables, divided by verdict. The cells of a table are
# not separate tests: one difference in the data can move them all at once.

# %% tags=["remove-input"]
page.table(verdicts.criteria(), "How near our figure must be to the printed one.", fold=True)
cells = shown[shown["table"] != scorecard.CLAIMS]
comparable = cells[cells["verdict"] != "not comparable"]
if len(comparable):
    page.figure(
        verdicts.summary_figure(comparable),
        "The verdicts on the figures that can be compared. The numbers on the bars count cells.",
        alt="A stacked bar for each published table, split by verdict.",
    )
    page.say(replication.figure_counts(comparable))
    lacking = cells[cells["verdict"] == "not comparable"]
    page.table(
        verdicts.lacking(lacking),
        f"Another {len(lacking):,} figures cannot be compared in this build.",
        fold=True,
        numbered=False,
    )

# %% [markdown]
# ## Inferred conventions
#
# No paper has room for every choice that its programs make, such as the variance at which a
# recursion starts. We have not seen any author's programs, but the printed figures can give such a
# choice away. A *convention* is a rule that a paper does not state, and that brings many of its
# figures into agreement at once. [One chapter](herrera/detective.ipynb) shows how we find them.
#
# With enough tries, some rule would match any one number. So each cell is tried under just one
# convention, fixed for its table, and with the same tolerances as before. The tables also show what
# each convention cost: how many constants we chose by looking at the printed figures, how many
# variants we tried, and how many cells it *spoils*, which matched without it and no longer do.
# Trust a convention more if it explains many cells at little cost. Even then it is an inference.
#
# `explained.csv`, beside the built book, lists the cells that the conventions explain.

# %% tags=["remove-input"]
for paper in compared:
    rows = cells[cells["paper"] == paper]
    if rows["convention"].notna().any():
        verdicts.show_conventions(page, rows, f"{scorecard.PAPERS[paper]}.")
if len(explained := cells[cells["verdict"] == "explained"]):
    page.say(
        f"""Under their conventions, {(explained["then"] == "reproduced").sum():,} of the
        {len(explained):,} explained figures are reproduced, and the others are close."""
    )
else:
    page.say("No convention applies to this build.")

# %% [markdown]
# ## Every cell
#
# Open a table to see each printed figure beside ours. The column "Inferred" gives our value under
# the convention, for a cell that is explained. A number under "Note" points to a remark beneath the
# table.

# %% tags=["remove-input"]
for (paper, table), rows in cells.groupby(["paper", "table"], sort=False):
    listing, notes = verdicts.cell_list(rows)
    caption = f"{scorecard.PAPERS[paper]}, {verdicts.table_name(table)}: {verdicts.tally(rows)}."
    page.table(listing, caption, note=notes, fold=True, numbered=False)
if not compared:
    page.say("Build the book without parameters to see the comparison.")
