"""Putting the PDF together."""

import sys
import tempfile
from collections.abc import Collection, Sequence
from importlib.util import find_spec
from pathlib import Path

import matplotlib

from volkit import __version__
from volkit.builder.execute import BuildError
from volkit.builder.pdf.pages import joined
from volkit.builder.pdf.tables import quoted
from volkit.builder.source import parts, read_yaml
from volkit.errors import InputError
from volkit.lifeline import run_tied

_HERE = Path(__file__).parent


def require_tools() -> None:
    if not all(map(find_spec, ("pypandoc", "typst"))):
        raise InputError(
            "--pdf needs volkit's extra `pdf`. Install it with: pip install pypandoc_binary typst"
        )


def book_as_pdf(
    book: Path, html: Path, imprint: Sequence[str], only: Collection[str] | None = None
) -> bytes:
    """The pages in `html`, in the order of the contents. `imprint` goes on the title page.

    With `only`, a set of pages, it has those and the glossary and the references that they need.
    """
    config = read_yaml(book / "_config.yml")
    chosen = [
        (caption, [p for p in pages if only is None or p in only or _is_back_matter(book, p)])
        for caption, pages in parts(book)
    ]
    lines = "".join(f"{quoted(line)}, " for line in [*imprint, f"Built with volkit {__version__}."])
    names = "".join(f"#let {k} = {quoted(str(config.get(k, '')))}\n" for k in ("title", "author"))
    style = (_HERE / "style.typ").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory(prefix="volkit-") as scratch:
        body = _to_typst(joined(html, chosen, Path(scratch)))
        source = Path(scratch, "book.typ")
        source.write_text(f"{names}#let imprint = ({lines})\n{style}\n{body}", encoding="utf-8")
        return _typeset(source)


def _typeset(source: Path) -> bytes:
    # Typst carries its text and maths fonts, and matplotlib one for the rarer symbols.
    fonts, pdf = Path(matplotlib.get_data_path(), "fonts", "ttf"), source.with_suffix(".pdf")
    program = [sys.executable, "-P", "-X", "utf8", str(_HERE / "typeset.py")]
    done = run_tied([*program, str(source), str(pdf), str(fonts)], input="")
    if done.returncode:
        raise BuildError(f"Typst could not set the PDF: {done.stderr.strip()}")
    return pdf.read_bytes()


def _is_back_matter(book: Path, page: str) -> bool:
    text = file.read_text(encoding="utf-8") if (file := book / f"{page}.md").is_file() else ""
    return "{glossary}" in text or "{bibliography}" in text


def _to_typst(html: str) -> str:
    import pypandoc

    try:
        pandoc = pypandoc.get_pandoc_path()
    except OSError:
        raise InputError("--pdf found no pandoc. Run: pip install pypandoc_binary") from None
    options = ["--from=html-auto_identifiers", "--to=typst", "--wrap=none", "--fail-if-warnings"]
    done = run_tied([pandoc, *options, f"--lua-filter={_HERE / 'raw.lua'}"], input=html)
    if done.returncode:
        raise BuildError(f"pandoc could not convert the pages:\n{done.stderr[:2000]}")
    return done.stdout
