"""Running notebooks through papermill, and saying where one failed."""

import pickle
import re
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE
from typing import Any, Self

from nbformat import NotebookNode

from volkit.data.folder import EMBEDDED, data_folder
from volkit.errors import InputError, NotApplicableError
from volkit.lifeline import Lifeline
from volkit.parallel import SCHEDULER_VARIABLE
from volkit.progress import QUIET_VARIABLE
from volkit.report.pictures import PHONE_VARIABLE
from volkit.report.settings import Settings
from volkit.storage import cache_folder


class BuildError(RuntimeError):
    """A chapter or the rendering failed. The last good book is untouched."""


class Executor:
    """Runs notebooks. Each thread that calls it gets a worker process, which imports papermill
    once and starts a new kernel for each notebook. All of them end with the `with` block.
    """

    def __init__(self, settings: Settings, scheduler: str | None = None) -> None:
        self._lifeline = Lifeline()
        self._workers: dict[int, Any] = {}
        self._environment = {
            "PYTHONUTF8": "1",
            "NUMBA_DISABLE_JIT": "0",
            QUIET_VARIABLE: "1",
            PHONE_VARIABLE: "1",
            "VOLKIT_CACHE": str(cache_folder()),
            "VOLKIT_DATA": str(data_folder(settings.data_dir) or EMBEDDED),
            **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
            **({SCHEDULER_VARIABLE: scheduler} if scheduler else {}),
        }

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._lifeline.close()
        for worker in list(self._workers.values()):
            with suppress(OSError), worker:  # closes its pipes, and reaps it
                pass

    def _ask(self, request: object, on_cell: Callable[[str], object]) -> Any:
        if (thread := threading.get_ident()) not in self._workers:
            command = [sys.executable, "-P", "-m", "volkit.builder.worker"]
            # In a session of its own, Ctrl-C reaches only the build, which then ends the rest.
            self._workers[thread] = self._lifeline.start(
                command, self._environment, stdin=PIPE, stdout=PIPE, start_new_session=True
            )
        worker = self._workers[thread]
        pickle.dump(request, worker.stdin)
        worker.stdin.flush()
        while isinstance(answer := pickle.load(worker.stdout), str):
            on_cell(answer)
        return answer

    def run(
        self,
        name: str,
        source: NotebookNode,
        parameters: dict[str, object],
        folder: Path,
        on_cell: Callable[[str], object] = lambda cell: None,
    ) -> NotebookNode:
        """The executed notebook. An error in a cell is raised here, with its place.

        `on_cell` is told of each cell as it starts, as "cell 7".
        """
        numbers = {cell.id: number for number, cell in enumerate(source.cells, 1)}

        def label(cell_id: str) -> str:
            return f"cell {numbers.get(cell_id, 'of parameters')}"

        def place(cell: NotebookNode) -> str:
            return f"Chapter {name}, {label(cell.id)}"

        try:
            notebook: NotebookNode
            notebook, log = self._ask((source, parameters, folder), lambda at: on_cell(label(at)))
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            raise BuildError(f"Chapter {name} stopped: its process was killed.") from None

        if failure := _failure(notebook):
            cell, error = failure
            if error.ename == NotApplicableError.__name__:
                raise NotApplicableError(error.evalue)
            if error.ename == InputError.__name__:
                raise InputError(f"{place(cell)}: {error.evalue}")
            raise BuildError(_describe(place(cell), cell, error))
        if log is not None:
            states = [cell.metadata.get("papermill", {}).get("status") for cell in notebook.cells]
            last = [
                c for c, s in zip(notebook.cells, states, strict=True) if s in ("running", "failed")
            ]
            raise BuildError(f"{place(last[0]) if last else 'Chapter ' + name} stopped:\n{log}")
        return notebook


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
