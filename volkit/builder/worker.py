"""The call to papermill, in a worker process that may change its folder and environment.

It reads pickled arguments for `run_notebook`. It answers with each cell's id as that cell starts,
and then with the result.
"""

import json
import os
import pickle
import signal
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import nbformat
from nbformat import NotebookNode

# Jupyter picks free ports a second before the kernel binds them, so another may take one first.
KERNEL_STARTS = 4


def run_notebook(
    notebook: NotebookNode,
    parameters: dict[str, object],
    folder: Path,
    on_cell: Callable[[str], object] = lambda cell_id: None,
) -> tuple[NotebookNode, str | None]:
    """The notebook as papermill left it, and why it stopped if it did."""
    with tempfile.TemporaryDirectory(prefix="volkit-", ignore_cleanup_errors=True) as name:
        scratch, failure = Path(name), None
        # A kernel of our own, so that a user's "python3" kernel cannot point to another Python.
        argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        spec = {"argv": [*argv, "--HistoryManager.enabled=False"], "language": "python"}
        (scratch / "kernels" / "python3").mkdir(parents=True)
        (scratch / "kernels" / "python3" / "kernel.json").write_text(json.dumps(spec))
        os.environ["JUPYTER_PATH"] = name
        written, log = scratch / "out.ipynb", scratch / "log"
        with log.open("ab") as file:
            os.dup2(file.fileno(), 2)  # the kernel's chatter matters only if it dies
            try:
                _execute(notebook, written, parameters, folder, on_cell)
            except Exception as error:
                last_words = log.read_text(errors="replace").splitlines()[-6:]
                failure = "\n".join([f"{type(error).__name__}: {error}", *last_words])
        return nbformat.read(written, 4) if written.exists() else notebook, failure


def _execute(
    notebook: NotebookNode,
    written: Path,
    parameters: dict[str, object],
    folder: Path,
    on_cell: Callable[[str], object],
) -> None:
    """Replace a kernel that never answered. Once one has, no cell runs a second time."""
    import papermill

    from volkit.builder import forked_kernels

    answered = threading.Event()
    options: dict[str, object] = {
        "progress_bar": False,
        "request_save_on_cell_execute": False,
        "on_notebook_start": lambda notebook: answered.set(),
        "on_cell_execute": lambda cell, cell_index: on_cell(cell.id),
    }
    if forked_kernels.AVAILABLE:
        options["kernel_manager_class"] = forked_kernels.ForkingManager
    for start in range(1, KERNEL_STARTS + 1):
        try:
            papermill.execute_notebook(notebook, written, parameters, cwd=folder, **options)
            return
        except Exception:
            if answered.is_set() or start == KERNEL_STARTS:
                raise


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Windows sends Ctrl-C here too: no traceback
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing printed gets among the answers

    def answer(message: object) -> None:
        pickle.dump(message, answers)
        answers.flush()

    with suppress(EOFError, pickle.UnpicklingError):  # the build has ended
        while True:
            notebook, parameters, folder = pickle.load(sys.stdin.buffer)
            answer(run_notebook(notebook, parameters, folder, answer))


if __name__ == "__main__":
    serve()
