"""A chapter's executed copy: made when its cells or its inputs change, and reused otherwise."""

import json
import re
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from volkit.builder.execute import Executor, output_metadata
from volkit.builder.parameter_cell import FOLDED
from volkit.builder.source import Chapter, cells_of
from volkit.data.folder import FILES, folder_file
from volkit.errors import NotApplicableError
from volkit.papers.record import LIBRARIES
from volkit.report.settings import Settings
from volkit.report.text import plain
from volkit.storage import code_digest, digest, file_digest, write_atomically, writing


def input_digest(settings: Settings) -> str:
    """A digest of all that the results depend on, besides a chapter's own cells."""
    files = [*settings.files().values(), *(folder_file(name, settings.data_dir) for name in FILES)]
    facts = [
        settings.portable(),
        [file and file_digest(file) for file in files],
        code_digest(),
        [version(library) for library in LIBRARIES],
    ]
    return digest([json.dumps(facts, sort_keys=True).encode()])


class Run:
    """One chapter under one set of inputs. Its executed copy is kept under `folder`."""

    def __init__(self, chapter: Chapter, settings: Settings, inputs: str, folder: Path) -> None:
        self.chapter, self.settings, self.source = chapter, settings, chapter.read()
        self.key = digest([inputs.encode(), repr(cells_of(self.source)).encode()])
        self.file = folder / f"{chapter.name}.ipynb"
        self.result = self._stored()

    def _stored(self) -> NotebookNode | None:
        try:
            notebook: NotebookNode = nbformat.from_dict(json.loads(self.file.read_bytes()))
            intact = notebook.metadata.volkit.seal == self._seal(notebook)
        except (OSError, ValueError, AttributeError):
            return None
        return notebook if intact else None

    def _seal(self, notebook: NotebookNode) -> str:
        return digest([self.key.encode(), json.dumps(notebook.cells, sort_keys=True).encode()])

    @property
    def skipped(self) -> str:
        """Why the chapter does not apply to the sample; empty if it ran."""
        return str(self.result.metadata.volkit.skipped) if self.result else ""

    def page(self) -> NotebookNode:
        """What goes into the book."""
        return self.result or self._stub("This chapter was left out of this build by `--only`.")

    def _stub(self, message: str) -> NotebookNode:
        texts = [cell.source for cell in self.source.cells if cell.cell_type == "markdown"]
        title = re.search(r"^# .*", "\n".join(texts), re.MULTILINE)
        text = f"{title[0] if title else '# ' + self.chapter.name}\n\n```{{note}}\n{message}\n```"
        cell = nbformat.v4.new_markdown_cell(text, id="c0")
        stub: NotebookNode = nbformat.v4.new_notebook(cells=[cell], metadata=self.source.metadata)
        return stub

    def execute(self, executor: Executor, on_cell: Callable[[str], object]) -> None:
        given = {name: v for name, v in self.settings.given().items() if name != "data_dir"}
        folder, skipped = (self.chapter.book / self.chapter.path).parent, ""
        try:
            notebook = executor.run(self.chapter.name, self.source, given, folder, on_cell)
        except NotApplicableError as reason:
            skipped = str(reason)
            notebook = self._stub(f"This chapter does not apply to this sample. {plain(skipped)}")
        self._tidy(notebook)
        notebook.metadata.volkit = {"seal": self._seal(notebook), "skipped": skipped}
        with writing(self.file):
            write_atomically(self.file, json.dumps(notebook, indent=1).encode())
        self.result = notebook

    def _tidy(self, notebook: NotebookNode) -> None:
        """Leave no clock time and no local path in a notebook that readers will download."""
        notebook.metadata.pop("papermill", None)
        for remark in output_metadata(notebook, "volkit_title")[:1]:
            first = next(cell for cell in notebook.cells if cell.cell_type == "markdown")
            first.source = re.sub(r"(?m)^# .*", rf"\g<0> ({remark})", first.source, count=1)
        for i, cell in enumerate(notebook.cells):
            cell.id, tags = f"c{i}", cell.metadata.get("tags", [])
            if "injected-parameters" in tags:
                cell.source = "\n".join(f"{k} = {v!r}" for k, v in self.settings.portable().items())
                tags.append("remove-cell")
            folded = FOLDED if "parameters" in tags else {}
            cell.metadata = nbformat.from_dict({"tags": tags} | folded)
