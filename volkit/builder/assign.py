"""`volkit assign`: a sample and a notebook for each student, and one answer key."""

import re
import shutil
import tempfile
import unicodedata
import zlib
from pathlib import Path

import nbformat
import pandas as pd
from nbformat import NotebookNode

from volkit.builder.execute import Executor, output_metadata
from volkit.builder.marking.key import HAND_OUT, KEY, RUBRIC, HandOut, read_key
from volkit.builder.marking.rubric import read_rubric
from volkit.builder.marking.sheet import question_texts, with_answer_cells
from volkit.builder.source import PRIVATE, Chapter, require_empty
from volkit.errors import InputError, one_of
from volkit.interrupts import HOLD
from volkit.models.simulation import generator
from volkit.report.sample import load_sample
from volkit.report.settings import Settings

DAYS = 1500
# The student's notebook and the key's. The rubric is notebooks/assignment/NAME.yml.
ASSIGNMENTS = {
    "models": ("student", "key"),
    "forecasts": ("forecasts", "forecasts_key"),
    "latent": ("latent", "latent_key"),
}


def assign(
    book: Path, students: list[str], out: Path, settings: Settings, assignment: str = "models"
) -> None:
    """Write `out/students/NAME/` for each student, and the key into `out/instructor/`."""
    from papermill.parameterize import parameterize_notebook

    numbered = {str(number): name for number, name in enumerate(ASSIGNMENTS, 1)}
    assignment = one_of("assignment", numbered.get(assignment, assignment), ASSIGNMENTS)
    task, key = (_notebook(book, name) for name in ASSIGNMENTS[assignment])
    # A book that was copied before there were rubrics has none, and is marked by hand.
    rubric_file = book / "notebooks" / "assignment" / f"{assignment}.yml"
    rubric = read_rubric(rubric_file) if rubric_file.exists() else None
    task = with_answer_cells(task, rubric) if rubric else task
    require_empty(out)
    prices = load_sample(settings, settings.start, settings.end).levels
    firsts = _first_days(students, len(prices), settings.seed, list(ASSIGNMENTS).index(assignment))
    folders, issued = _folder_names(students), {}
    with tempfile.TemporaryDirectory() as scratch:
        stage = Path(scratch) / "assignment"
        task.metadata.papermill = {}
        for student in students:
            folder = stage / "students" / folders[student]
            folder.mkdir(parents=True)
            own = prices.iloc[firsts[student] : firsts[student] + DAYS + 1]
            own.rename("price").rename_axis("date").to_csv(folder / "prices.csv")
            given = issued[folders[student]] = {"student": student}
            if rubric:  # this ties a notebook to its assignment and its prices
                given["sample"] = f"{rubric.title}, from {own.index[1]:%Y-%m-%d}"
            nbformat.write(parameterize_notebook(task, given), folder / "assignment.ipynb")

        (stage / "instructor").mkdir()
        files = {student: f"../students/{folders[student]}/prices.csv" for student in students}
        with Executor(settings) as executor:
            name = f"assignment/{ASSIGNMENTS[assignment][1]}"
            done = executor.run(name, key, {"files": files}, stage / "instructor")
        nbformat.write(done, stage / "instructor" / "answer-key.ipynb")
        for attached in output_metadata(done, "volkit_files"):
            for name, content in attached.items():
                (stage / "instructor" / Path(name).name).write_text(content, encoding="utf-8-sig")
        if rubric:
            hand_out = HandOut(issued, question_texts(task))
            read_key(stage / "instructor" / KEY, rubric, hand_out)  # a mismatch should show now
            hand_out.write(stage / "instructor" / HAND_OUT)
            shutil.copyfile(rubric_file, stage / "instructor" / RUBRIC)
        (stage / ".gitignore").write_text(PRIVATE)
        try:
            with HOLD:  # half an assignment could be handed out by mistake
                shutil.copytree(stage, out, dirs_exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot write to {out}: {error}") from None


def _notebook(book: Path, name: str) -> NotebookNode:
    if not any((book / "notebooks" / "assignment").glob(f"{name}.*")):
        raise InputError(
            f"{book} has no notebooks/assignment/{name}.py. Copy that folder's files from a new "
            "`volkit init`."
        )
    return Chapter(book, f"assignment/{name}").read()


def _first_days(students: list[str], days: int, seed: int, stream: int) -> dict[str, int]:
    """Seeded by the label, so that a late enrolment seldom changes anyone else's sample."""
    room = days - DAYS
    if room < 2 * len(students):
        raise InputError(
            f"{len(students)} different samples need {DAYS + 2 * len(students):,} "
            f"prices; there are {days:,}."
        )
    firsts: dict[str, int] = {}
    for student in students:
        # The first assignment has no stream of its own, so that its samples stay as released.
        rng = generator(seed, zlib.crc32(student.casefold().encode()), *filter(None, [stream]))
        while (first := int(rng.integers(room))) in firsts.values():
            pass
        firsts[student] = first
    return firsts


def _folder_names(students: list[str]) -> dict[str, str]:
    """Names that are safe on any system, and distinct even where case is ignored."""
    bare = (
        unicodedata.normalize("NFKD", s).encode("ascii", "ignore").decode().lower()
        for s in students
    )
    names = pd.Series(
        [re.sub(r"[^a-z0-9]+", "-", text).strip("-")[:40] or "student" for text in bare]
    )
    reserved = names.str.fullmatch(r"con|prn|aux|nul|com\d|lpt\d")  # devices on Windows
    repeats = names.groupby(names).cumcount()
    numbered = names.where((repeats == 0) & ~reserved, names + "_" + (repeats + 1).astype(str))
    return dict(zip(students, numbered, strict=True))
