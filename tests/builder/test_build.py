import html
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from signal import SIGINT, raise_signal

import nbformat
import pypdf
import pytest
from programs import POSIX_ONLY, SPIN, Program

import volkit as vk
from volkit.builder import source
from volkit.builder.build import build
from volkit.builder.execute import BuildError
from volkit.builder.render import put_in_place
from volkit.report.settings import Settings

ROOT = source.shipped_book()
FRONT = "Is a<b & b<c?"
CHAPTER = """# %% [markdown]
# # {title}

# %% tags=["parameters"]
seed = 1

# %%
import numba

from volkit.report import Page

assert not numba.config.DISABLE_JIT
page = Page(globals())

# %%
{code}
"""


def write_chapter(book, name, code):
    (book / "notebooks" / f"{name}.py").write_text(CHAPTER.format(title=name.title(), code=code))


@pytest.fixture
def book(tmp_path):
    """The real configuration around two tiny chapters."""
    book = tmp_path / "my {book}"
    shutil.copytree(ROOT / "book" / "static", book / "book" / "static")
    for file in ("_config.yml", "book/references.bib"):
        shutil.copy(ROOT / file, book / file)
    (book / "book" / "index.md").write_text(
        f"# {FRONT}\n\n```{{volkit-quote}} found\nNothing yet.\n```\n"
    )
    (book / "_toc.yml").write_text(
        "format: jb-book\nroot: book/index\nchapters:\n- file: notebooks/one\n- file: "
        "notebooks/two\n"
    )
    (book / "notebooks").mkdir()
    write_chapter(book, "one", 'page.say(f"The seed is {seed}.", export="found")')
    write_chapter(book, "two", 'page.require(seed == 1, "It needs <seed> 1.")')
    return book


@pytest.mark.slow
def test_a_book_is_built_reused_and_kept_through_failures(book, tmp_path, held_open, monkeypatch):
    out, log, name = tmp_path / "out {x}", [], "S&P <b>500</b>"
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")  # which must not reach the chapters

    def run():
        log.clear()
        build(book, out, Settings(seed=7, name=name), report=log.append)

    def pages():
        return {path: path.read_bytes() for path in (out / "html").rglob("*.html")}

    def shown(page, tag):
        text = (out / "html" / page).read_text(encoding="utf-8")
        return html.unescape(re.search(f"{tag}([^<]*)", text)[1])

    scorecard = out / "scorecard.csv"
    out.mkdir()
    scorecard.write_text("old")
    held_open.add(scorecard)
    with pytest.raises(vk.InputError, match="scorecard.csv.*Excel has it open"):
        run()
    assert (out / "build-parameters.yml").exists()
    for page in ("book/index.html", "search.html", "genindex.html"):
        assert name in shown(page, "<title>")
        assert name in shown(page, 'logo__title">')
    assert shown("book/index.html", "<h1>") == FRONT
    assert "The seed is 7." in (out / "html/book/index.html").read_text()
    assert "It needs &lt;seed&gt; 1." in (out / "html/notebooks/two.html").read_text()
    assert not list(book.rglob("*.ipynb"))
    good = pages()

    held_open.clear()
    run()
    assert {"Reusing 2 unchanged chapters", "Nothing has changed"} <= set(log)
    assert scorecard.read_text().startswith("paper,")
    header = "paper,table,row,column,published,value,convention\n"
    assert (out / "explained.csv").read_text() == header
    held_open.add(scorecard)
    run()  # it has not changed, so it may stay open

    write_chapter(book, "two", "1 / 0")
    with pytest.raises(BuildError, match="Chapter two, cell 4 failed with ZeroDivisionError"):
        run()
    assert "Reusing 1 unchanged chapter" in log
    assert pages() == good

    write_chapter(book, "two", "# %% [markdown]\n# See {doc}`nowhere`.")
    with pytest.raises(BuildError, match="nowhere"):
        run()
    assert pages() == good


def test_a_book_with_an_open_page_stays_in_place(tmp_path, held_open):
    for name in ("old", "new"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "index.html").write_text(name)
    held_open.add(tmp_path / "old" / "index.html")
    with pytest.raises(vk.InputError, match="has a file in it open"):
        put_in_place(tmp_path / "new", tmp_path / "old", tmp_path / "retired")
    assert (tmp_path / "old" / "index.html").read_text() == "old"


@pytest.mark.slow
def test_the_student_edition_holds_no_trace_of_a_solution(book, tmp_path):
    exercise = """# %% [markdown]
# ```{exercise}
# :label: sum
# Sum the series.
# ```
#
# ```{solution-start} sum
# ```
# Use the okapi.

# %%
print("quag" + "ga")

# %% [markdown]
# ```{solution-end}
# ```
# Afterword."""
    write_chapter(book, "two", exercise)

    def holders(word):
        files = (path for path in (tmp_path / "html").rglob("*") if path.is_file())
        return {path.suffix for path in files if word in path.read_bytes()}

    def printed():
        return " ".join(
            page.extract_text() for page in pypdf.PdfReader(tmp_path / "book.pdf").pages
        )

    options = {"pdf": True, "repository": "https://github.com/uni/oil"}
    build(book, tmp_path, Settings(), **options)
    assert holders(b"okapi") == {".html", ".ipynb", ".js"}
    assert holders(b"quagga") >= {".html", ".ipynb"}
    assert all(word in printed() for word in ("okapi", "quagga", "The seed is 1.", FRONT))
    build(book, tmp_path, Settings(), ["two"], solutions=False, **options)
    assert not holders(b"okapi") | holders(b"quag")
    assert holders(b"Sum the series") == holders(b"Afterword") == {".html", ".ipynb"}
    assert "Sum the series" in printed()
    assert not any(word in printed() for word in ("okapi", "quag", "The seed is"))

    # Both links name a file of the published folder, which is clean and installs volkit.
    path = "launch-student/notebooks/two.ipynb"
    page = (tmp_path / "html/notebooks/two.html").read_text(encoding="utf-8")
    assert f'"https://colab.research.google.com/github/uni/oil/blob/gh-pages/{path}"' in page
    assert f'"https://mybinder.org/v2/gh/uni/oil/gh-pages?urlpath=lab/tree/{path}"' in page
    cells = nbformat.read(tmp_path / "html" / path, 4).cells
    assert "\n%pip install --quiet git+https://github.com/uni/oil\n" in cells[0].source
    assert not any(cell.get("outputs") for cell in cells)


@pytest.mark.slow
def test_a_build_sends_its_jobs_to_the_scheduler(book, tmp_path):
    distributed = pytest.importorskip("distributed")
    code = "import os, volkit\npage.say(f'Ran in {volkit.run_jobs(os.getpid, [(), ()])}.')"
    write_chapter(book, "two", code)
    options = dict(host="127.0.0.1", scheduler_port=0, dashboard_address=None, threads_per_worker=2)
    with distributed.LocalCluster(n_workers=1, **options) as local, local.get_client() as client:
        [worker] = client.run(os.getpid).values()
        build(book, tmp_path, Settings(), only=["two"], scheduler=local.scheduler_address)
    assert f"Ran in [{worker}, {worker}]." in (tmp_path / "html/notebooks/two.html").read_text()


@POSIX_ONLY
@pytest.mark.slow
def test_a_build_that_is_killed_or_interrupted_leaves_no_process(book, tmp_path):
    out, stuck = tmp_path / "out", tmp_path / "stuck"
    (out / "html").mkdir(parents=True)
    (out / "html" / ".buildinfo").write_text("the last good book")
    command = ["-m", "volkit", "build", "--only", "two", "--out", out]

    stick = f"import os; os.mkdir({str(stuck)!r}); {SPIN}"
    workers = "import os, volkit; volkit.run_jobs(os.getpid, [(), ()], 2)"
    write_chapter(book, "two", f"{workers}\n{stick}")
    with Program(*command, cwd=book) as killed:
        killed.wait_until(stuck.exists)
        killed.process.kill()
        killed.assert_nothing_is_left()

    stuck.rmdir()
    write_chapter(book, "two", stick)
    with Program(*command, cwd=book) as interrupted:
        interrupted.wait_until(stuck.exists)
        interrupted.press_ctrl_c()
        assert interrupted.outcome() == (130, "")
        interrupted.assert_nothing_is_left()

    # Sphinx imports an extension of this name, wherever it finds one first.
    stuck.rmdir()
    (tmp_path / "sphinx_exercise.py").write_text(stick)
    write_chapter(book, "two", "pass")
    with Program(*command, cwd=book, first_on_path=tmp_path) as rendering:
        rendering.wait_until(stuck.exists)
        rendering.process.terminate()
        rendering.assert_nothing_is_left()
    assert (out / "html" / ".buildinfo").read_text() == "the last good book"


@pytest.mark.slow
def test_an_overdue_chapter_is_named_while_it_runs(book, tmp_path, monkeypatch):
    named, log = tmp_path / "named", []
    code = f"for _ in range(600):\n    time.sleep(0.1 * (not os.path.exists({str(named)!r})))"
    write_chapter(book, "two", f"import os, time\n{code}")

    def report(line):
        log.append(line)
        if re.fullmatch(r"  two is still running after \d+ s, in cell 4\.", line):
            named.touch()

    monkeypatch.setattr("volkit.builder.overdue.FIRST_RUN_SECONDS", 0.0)
    monkeypatch.setattr("volkit.builder.build.render", lambda *arguments: True)
    build(book, tmp_path, Settings(), only=["two"], report=report)
    assert named.exists(), log
    assert list(json.loads((tmp_path / ".volkit/seconds.json").read_text())) == ["two"]


def test_ctrl_c_never_leaves_the_book_half_moved(tmp_path, monkeypatch):
    for name in ("old", "new"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "index.html").write_text(name)
    rename = os.rename
    monkeypatch.setattr(os, "rename", lambda *ends: (rename(*ends), raise_signal(SIGINT)))
    with pytest.raises(KeyboardInterrupt):
        put_in_place(tmp_path / "new", tmp_path / "old", tmp_path / "retired")
    assert (tmp_path / "old" / "index.html").read_text() == "new"


def test_a_folder_that_is_not_a_book_is_never_replaced(book, tmp_path):
    (tmp_path / "html").mkdir()
    (tmp_path / "html" / "mine.txt").touch()
    with pytest.raises(vk.InputError, match="not a built book"):
        build(book, tmp_path, Settings())


def test_init_copies_the_book_and_overwrites_nothing(tmp_path, monkeypatch):
    source.init(tmp_path / "copy")
    monkeypatch.chdir(tmp_path / "copy" / "notebooks")
    assert source.find_book() == tmp_path / "copy"
    assert [c.name for c in source.chapters(source.find_book())] == [
        c.name for c in source.chapters(ROOT)
    ]
    with pytest.raises(vk.InputError, match="not an empty folder"):
        source.init(tmp_path / "copy")


@pytest.mark.slow
def test_the_wheel_carries_the_book_and_the_types(tmp_path):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    subprocess.run(
        [sys.executable, "-m", "volkit", "init", "../copy"], cwd=tmp_path / "site", check=True
    )
    assert all(len(chapter.pair()) == 2 for chapter in source.chapters(tmp_path / "copy"))
    assert (tmp_path / "site/volkit/_book/book/references.bib").exists()
    assert (tmp_path / "site/volkit/papers/herrera/published.csv").exists()
    assert (tmp_path / "copy" / source.WORKFLOW).read_text() == (ROOT / source.WORKFLOW).read_text()
    # The launch links and the workflow install volkit from the copy.
    subprocess.run([*command[:-1], "again"], cwd=tmp_path / "copy", check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("copy/again/*.whl"))) as again:
        assert set(again.namelist()) == set(wheel.namelist())
    assert (tmp_path / "site/volkit/py.typed").exists()
    assert (tmp_path / "site/volkit/__init__.pyi").exists()
