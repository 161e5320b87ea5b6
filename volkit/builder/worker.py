"""The call to papermill, in a worker process that may change its folder and environment."""

import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode


def run_notebook(
    notebook: NotebookNode, parameters: dict[str, Any], folder: Path, environment: dict[str, str]
) -> tuple[NotebookNode, str | None]:
    """The notebook as papermill left it, and why it stopped if it did."""
    import papermill

    with tempfile.TemporaryDirectory(prefix="volkit-", ignore_cleanup_errors=True) as name:
        scratch, failure = Path(name), None
        # A kernel of our own, so that a user's "python3" kernel cannot point to another Python.
        argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        spec = {"argv": [*argv, "--HistoryManager.enabled=False"], "language": "python"}
        (scratch / "kernels" / "python3").mkdir(parents=True)
        (scratch / "kernels" / "python3" / "kernel.json").write_text(json.dumps(spec))
        os.environ.update(environment, JUPYTER_PATH=name)
        written, log = scratch / "out.ipynb", scratch / "log"
        with log.open("wb") as file:
            os.dup2(file.fileno(), 2)  # the kernel's chatter matters only if it dies
            try:
                options = {"progress_bar": False, "request_save_on_cell_execute": False}
                papermill.execute_notebook(notebook, written, parameters, cwd=folder, **options)
            except Exception as error:
                last_words = log.read_text(errors="replace").splitlines()[-6:]
                failure = "\n".join([f"{type(error).__name__}: {error}", *last_words])
        return nbformat.read(written, 4) if written.exists() else notebook, failure
