"""Taking the solutions out of a notebook, for a student edition."""

import re

import nbformat
from nbformat import NotebookNode

_START = re.compile(r"^(```|:::)+\{solution-start\}", re.MULTILINE)
_END = re.compile(r"^(```|:::)+\{solution-end\}\s*(```|:::)+", re.MULTILINE)
_WHOLE = re.compile(r"^(`{3,}|:{3,})\{solution\}.*?^\1\s*$", re.MULTILINE | re.DOTALL)


def without_solutions(notebook: NotebookNode) -> NotebookNode:
    """A copy without the text, the code or the output of any solution."""
    kept, inside = [], False
    for cell in notebook.cells:
        if cell.cell_type != "markdown":
            kept += [] if inside else [cell]
            continue
        rest, text = _WHOLE.sub("", cell.source), ""
        while marker := (_END if inside else _START).search(rest):
            text += "" if inside else rest[: marker.start()]
            rest, inside = rest[marker.end() :], not inside
        text += "" if inside else rest
        if text.strip():
            kept.append(nbformat.from_dict(cell | {"source": text.strip()}))
    copy: NotebookNode = nbformat.from_dict(notebook | {"cells": kept})
    return copy
