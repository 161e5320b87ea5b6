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
# # This build
#
# The same data, parameters, seed and versions give the same numbers. This page records them, so
# that you can tell whether two builds should agree.

# %% tags=["parameters", "remove-cell"]
# Any parameter of `volkit build -p` can be set here, or by papermill.
preset = None
prices = None
start = None
end = None

# %% tags=["remove-input"]
from volkit.report import Page, record

page = Page(globals())
page.table(
    record.data(page.settings),
    "The data files that were available, with their SHA-256 checksums.",
)
page.table(
    record.parameters(page.settings),
    "The parameters. Those that were not given come from the preset or follow the data.",
)
page.table(record.versions(), "The software.")
