"""A package, or workers would import the `tests` that IPython 7 puts on the path instead."""
