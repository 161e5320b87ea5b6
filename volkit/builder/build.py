"""`volkit build`: check the parameters, execute the chapters, render the book."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial
from pathlib import Path

import joblib
import yaml
from filelock import FileLock

from volkit.builder import launch
from volkit.builder.assets import NO_UPLOT, uplot_files
from volkit.builder.execute import Executor, output_metadata
from volkit.builder.overdue import Timekeeper
from volkit.builder.pdf.book import book_as_pdf, require_tools
from volkit.builder.render import check_replaceable, render
from volkit.builder.runs import Run, input_digest
from volkit.builder.solutions import without_solutions
from volkit.builder.source import chapters, select
from volkit.data.folder import EMBEDDED, is_full_edition
from volkit.errors import InputError, counted, whole_number
from volkit.papers import preflight
from volkit.parallel import cluster
from volkit.report.scorecard import COLUMNS, EXPLAINED_COLUMNS
from volkit.report.settings import FORMAT, Settings
from volkit.storage import write_atomically, writing

SCORECARD, PDF = "scorecard.csv", "book.pdf"
SCORECARD_HEADER = ",".join(COLUMNS) + "\n"
MAX_JOBS = 6
WATCH_SECONDS = 0.5  # Windows notices Ctrl-C only between waits


def build(
    book: Path,
    out: Path,
    settings: Settings,
    only: Sequence[str] = (),
    jobs: int | None = None,
    report: Callable[[str], None] = print,
    solutions: bool = True,
    scheduler: str | None = None,
    download: Callable[[], None] | None = None,
    *,
    pdf: bool = False,
    repository: str | None = None,
) -> Path:
    """Write `out/html` and the files beside it, and return the path of the front page.

    `download` fills the data folder, after every check that can do without that folder.
    `pdf` adds `out/book.pdf`, and `repository` adds links that open a chapter from there.
    """
    every, out = chapters(book), out.absolute()
    wanted = select(every, only) if only else every
    jobs = whole_number("jobs", min(joblib.cpu_count(), MAX_JOBS) if jobs is None else jobs, 1)
    if any(out.is_relative_to(book / part) for part in ("book", "notebooks")):
        raise InputError(f"{out} lies inside the book's source. Choose another --out.")
    check_replaceable(out / "html")
    if pdf:
        require_tools()
    links = None
    if repository is not None:
        files = [file.name for file in settings.files().values()]
        place = launch.Repository.at(repository)
        links = partial(launch.configure, repository=place, solutions=solutions, files=files)
    preflight.check_other_files(settings)
    if scheduler:
        with cluster(scheduler):
            report(f"Using the cluster at {scheduler}")
    if download:
        if settings.prices:  # otherwise the sample itself is among the downloads
            preflight.check_sample(replace(settings, data_dir=EMBEDDED), lambda line: None)
        download()
    sample = preflight.check_sample(settings, report)

    work = out / ".volkit"
    try:
        work.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write to {out}: {error.strerror}.") from None
    with FileLock(work / "lock"):
        inputs = input_digest(settings)
        runs = [Run(chapter, settings, inputs, work / "executed") for chapter in every]
        with Executor(settings, scheduler) as executor:
            due = [run for run in runs if run.chapter in wanted]
            _execute(due, executor, jobs, Timekeeper(work / "seconds.json"), report)
        report("Rendering the pages")
        if not uplot_files():
            report(NO_UPLOT)
        pages = {run.chapter.path: run.page() for run in runs}
        if not solutions:
            pages = {path: without_solutions(page) for path, page in pages.items()}
        if not render(book, pages, sample, work, out / "html", links):
            report("Nothing has changed")
        beside = {name: text.encode() for name, text in _attachments(runs, settings).items()}
        _write_beside(out, beside)
        if pdf:
            report("Setting the PDF")
            chosen = {c.path.with_suffix("").as_posix() for c in wanted} if only else None
            imprint = _imprint(settings, sample, solutions, bool(only))
            _write_beside(out, {PDF: book_as_pdf(book, out / "html", imprint, chosen)})
    return out / "html" / "index.html"


def _imprint(settings: Settings, sample: str, solutions: bool, selected: bool) -> list[str]:
    """What the PDF's title page says of this build."""
    full = is_full_edition(settings.data_dir)
    lines = [f"The {'full' if full else 'embedded'} edition{f', on {sample}' if sample else ''}."]
    lines += ["A quick build, with shorter studies and fewer draws."] * settings.quick
    lines += ["For students: the exercises have no solutions."] * (not solutions)
    return lines + ["Selected chapters."] * selected


def _execute(
    runs: Sequence[Run],
    executor: Executor,
    jobs: int,
    times: Timekeeper,
    report: Callable[[str], None],
) -> None:
    pending = [run for run in runs if run.result is None]
    if reused := len(runs) - len(pending):
        report(f"Reusing {counted(reused, 'unchanged chapter')}")
    if pending:
        report(f"Running {counted(len(pending), 'chapter')}, {min(jobs, len(pending))} at a time")

    failed = threading.Event()

    def timed(run: Run) -> float | None:
        if failed.is_set():  # the workers are about to be ended
            return None
        name = run.chapter.name
        times.start(name)
        try:
            run.execute(executor, partial(times.reach, name))
        except BaseException:
            failed.set()
            raise
        return times.finish(name, whole=not run.skipped)

    # Pages outside the parts sum up the others, and find their results cached if they go last.
    pending.sort(key=lambda run: "/" not in run.chapter.name)
    pool = ThreadPoolExecutor(jobs)
    try:
        futures = {pool.submit(timed, run): run for run in pending}
        count = 0
        while futures:
            for future in wait(futures, WATCH_SECONDS, FIRST_COMPLETED).done:
                run, seconds = futures.pop(future), future.result()
                if seconds is None:
                    continue
                count += 1
                outcome = f"does not apply: {run.skipped}" if run.skipped else f"{seconds:.0f} s"
                report(f"  [{count:>2}/{len(pending)}] {run.chapter.name:<28} {outcome}")
            for notice in times.notices():
                report(f"  {notice}")
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _attachments(runs: Sequence[Run], settings: Settings) -> dict[str, str]:
    """The files that go beside the HTML: what the chapters attached, and the parameters."""
    parameters = yaml.safe_dump({"format": FORMAT} | settings.given(), sort_keys=False)
    files = {
        SCORECARD: SCORECARD_HEADER,
        "explained.csv": ",".join(EXPLAINED_COLUMNS) + "\n",
        "build-parameters.yml": parameters,
    }
    for attached in (
        found for run in runs for found in output_metadata(run.page(), "volkit_files")
    ):
        files |= {Path(name).name: content for name, content in attached.items()}
    return files


def _write_beside(out: Path, files: dict[str, bytes]) -> None:
    """Write all that can be written. An unchanged file is left alone, so it may stay open."""
    refusals = []
    for name, content in files.items():
        path = out / name
        try:
            with writing(path):
                if not (path.is_file() and path.read_bytes() == content):
                    write_atomically(path, content)
        except InputError as refusal:
            refusals.append(str(refusal))
    if refusals:
        rest = f"The book in {out / 'html'} is complete, and its chapters need not run again."
        raise InputError("\n".join([*refusals, rest]))
