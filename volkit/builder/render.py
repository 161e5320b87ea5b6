"""Rendering the executed chapters with jupyter-book, and putting the result in place."""

import json
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import yaml
from nbformat import NotebookNode

from volkit.builder.assets import uplot_files
from volkit.builder.execute import BuildError
from volkit.builder.source import copy_book, read_yaml
from volkit.errors import InputError
from volkit.interrupts import HOLD
from volkit.lifeline import run_tied
from volkit.report.page import STATIC
from volkit.storage import code_digest, digest, writing

_STAMP = ".volkit-build"


def check_replaceable(html: Path) -> None:
    """Refuse to replace a folder that is not a built book."""
    built = (html / _STAMP).exists() or (html / ".buildinfo").exists()
    if html.exists() and not built and (html.is_file() or any(html.iterdir())):
        raise InputError(f"{html} exists and is not a built book. Choose another --out.")


def render(
    book: Path,
    pages: Mapping[Path, NotebookNode],
    sample: str,
    work: Path,
    html: Path,
    configure: Callable[[dict[str, Any]], None] | None = None,
) -> bool:
    """Build `html`, unless it already shows these very pages. Returns whether it was built.

    `configure` may change this build's copy of `_config.yml`.
    """
    stage, retired = work / "stage", work / "retired"
    if (
        retired.exists() and not html.exists()
    ):  # a build was killed between `put_in_place`'s renames
        retired.rename(html)
    for folder in (stage, retired):
        shutil.rmtree(folder, ignore_errors=True)
    _stage(book, pages, sample, stage, configure)

    files = sorted(path for path in stage.rglob("*") if path.is_file())
    contents = [part for f in files for part in (bytes(f.relative_to(stage)), f.read_bytes())]
    contents += [file.read_bytes() for file in (*sorted(STATIC.iterdir()), *uplot_files())]
    stamp = digest([*contents, code_digest().encode()])
    if (html / _STAMP).exists() and (html / _STAMP).read_text() == stamp:
        return False

    # Sphinx keeps most of what it makes, so frequent collections only cost a fifth of its time.
    launch = "import gc; gc.set_threshold(200_000); from jupyter_book.cli.main import main; main()"
    arguments = ["build", ".", "--warningiserror", "--keep-going", "-q"]
    command = [sys.executable, "-X", "utf8", "-c", launch, *arguments]
    done = run_tied(command, cwd=stage, stdin=subprocess.DEVNULL)
    if done.returncode:
        log = re.sub(r"\x1b\[[\d;]*m", "", done.stderr).replace(f"{stage}/", "").splitlines()
        problems = [line for line in log if re.search("WARNING|ERROR|CRITICAL", line)] or log[-25:]
        raise BuildError("\n".join(["jupyter-book found problems:", *problems[:40]]))
    built = stage / "_build" / "html"
    (built / _STAMP).write_text(stamp)
    put_in_place(built, html, retired)
    return True


def put_in_place(built: Path, html: Path, retired: Path) -> None:
    with HOLD, writing(html):
        if html.exists():
            html.rename(retired)
        built.rename(html)
    shutil.rmtree(retired, ignore_errors=True)


def _stage(
    book: Path,
    pages: Mapping[Path, NotebookNode],
    sample: str,
    stage: Path,
    configure: Callable[[dict[str, Any]], None] | None,
) -> None:
    copy_book(book, stage)
    for path, page in pages.items():
        (stage / path).write_text(json.dumps(page), encoding="utf-8")
    config = read_yaml(book / "_config.yml")
    config["execute"] = {"execute_notebooks": "off"}
    config.setdefault("sphinx", {}).setdefault("config", {})["volkit_sample"] = sample
    if configure:
        configure(config)
    (stage / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")
