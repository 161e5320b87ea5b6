"""Running one chapter through papermill, or reusing its last run."""

import json
import os
import re
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from volkit.builder.source import Chapter, cells_of
from volkit.data.folder import EMBEDDED, FILES, data_folder, folder_file
from volkit.errors import InputError, NotApplicableError
from volkit.report.record import LIBRARIES
from volkit.report.text import plain
from volkit.storage import cache_folder, code_digest, digest, file_digest, write_atomically
from volkit.study.settings import Settings


class BuildError(RuntimeError):
    """A chapter or the rendering failed. The last good book is untouched."""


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

    def execute(self) -> None:
        notebook, log = self._papermill()
        skipped = ""
        if failure := _failure(notebook):
            cell, error = failure
            if error.ename == NotApplicableError.__name__:
                skipped = error.evalue
                notebook = self._stub(
                    f"This chapter does not apply to this sample. {plain(skipped)}"
                )
            elif error.ename == InputError.__name__:
                raise InputError(f"{self._place(cell)}: {error.evalue}")
            else:
                raise BuildError(_describe(self._place(cell), cell, error))
        elif log is not None:
            running = [
                c
                for c in notebook.cells
                if c.metadata.get("papermill", {}).get("status") in ("running", "failed")
            ]
            place = self._place(running[0]) if running else f"Chapter {self.chapter.name}"
            raise BuildError(f"{place} stopped:\n{log}")
        self._tidy(notebook)
        notebook.metadata.volkit = {"seal": self._seal(notebook), "skipped": skipped}
        write_atomically(self.file, json.dumps(notebook, indent=1).encode())
        self.result = notebook

    def _place(self, cell: NotebookNode) -> str:
        ids = [source.id for source in self.source.cells]
        number = ids.index(cell.id) + 1 if cell.id in ids else "of parameters"
        return f"Chapter {self.chapter.name}, cell {number}"

    def _papermill(self) -> tuple[NotebookNode, str | None]:
        """The notebook as papermill left it, and the end of its log if it failed."""
        with tempfile.TemporaryDirectory(prefix="volkit-") as name:
            scratch = Path(name)
            nbformat.write(self.source, scratch / "in.ipynb")
            given = {k: v for k, v in self.settings.given().items() if k != "data_dir"}
            (scratch / "parameters.json").write_text(json.dumps(given, ensure_ascii=False), "utf-8")
            command = [sys.executable, "-m", "papermill", "in.ipynb", str(scratch / "out.ipynb")]
            command += ["--parameters_file", "parameters.json", "--no-progress-bar"]
            command += ["--no-request-save-on-cell-execute"]
            command += ["--cwd", str((self.chapter.book / self.chapter.path).parent)]
            done = subprocess.run(
                command,
                cwd=scratch,
                env=self._environment(scratch),
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
            )
            written = scratch / "out.ipynb"
            notebook = nbformat.read(written, 4) if written.exists() else self.source
        return notebook, "\n".join(done.stderr.splitlines()[-8:]) if done.returncode else None

    def _environment(self, scratch: Path) -> dict[str, str]:
        # A kernel of our own, so that a user's "python3" kernel cannot point to another Python.
        argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        argv.append("--HistoryManager.enabled=False")
        spec = {"argv": argv, "display_name": "Python 3", "language": "python"}
        write_atomically(scratch / "kernels" / "python3" / "kernel.json", json.dumps(spec).encode())
        return os.environ | {
            "JUPYTER_PATH": str(scratch),
            "PYTHONUTF8": "1",
            "VOLKIT_CACHE": str(cache_folder()),
            "VOLKIT_DATA": str(data_folder(self.settings.data_dir) or EMBEDDED),
            **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
        }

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
            cell.metadata = nbformat.from_dict({"tags": tags})


def output_metadata(notebook: NotebookNode, key: str) -> list[Any]:
    """What the notebook's outputs pass to the builder under this key."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [output["metadata"][key] for output in outputs if key in output.get("metadata", {})]


def _failure(notebook: NotebookNode) -> tuple[NotebookNode, NotebookNode] | None:
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.output_type == "error" and "raises-exception" not in cell.metadata.get(
                "tags", []
            ):
                return cell, output
    return None


def _describe(place: str, cell: NotebookNode, error: NotebookNode) -> str:
    code = "\n".join(f"    {line}" for line in cell.source.splitlines()[:12])
    frames = [re.sub(r"\x1b\[[\d;]*m", "", frame) for frame in error.traceback[-2:-1]]
    return "\n".join([f"{place} failed with {error.ename}: {error.evalue}", "", code, "", *frames])
