"""`volkit build` and `volkit init`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from volkit.errors import InputError


def build(
    context: typer.Context,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("_build"),
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="CHAPTER", help="Run this chapter or part alone. May be repeated."),
    ] = None,
    preset: Annotated[
        str | None, typer.Option(metavar="NAME", help="herrera2015, pastor2016 or quick.")
    ] = None,
    params: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Parameters in YAML, JSON or TOML.")
    ] = None,
    data_dir: Annotated[
        str | None, typer.Option(metavar="DIR", help="The full edition's data, or 'embedded'.")
    ] = None,
    jobs: Annotated[int | None, typer.Option(help="Chapters to run side by side.")] = None,
) -> None:
    """Run the chapters and render the book to DIR/html.

    Set any parameter with -p NAME VALUE, as often as needed:

    \b
      volkit build -p prices brent.csv -p name Brent -p start 2010-01-01
      volkit build --preset quick --only forecasts -p horizons 1,10

    The manual's page on parameters lists them all.
    """
    pairs = _pairs(context.args)
    from volkit.builder.build import build as build_book
    from volkit.builder.execute import BuildError
    from volkit.builder.source import find_book
    from volkit.study.settings import Settings, read_parameter_file

    flags = {name: value for name, value in (("preset", preset), ("data_dir", data_dir)) if value}
    settings = Settings.of((read_parameter_file(params) if params else {}) | pairs | flags)
    try:
        front = build_book(find_book(), out, settings, only or (), jobs, typer.echo)
    except BuildError as error:
        print(
            f"{error}\n\nThe build failed. Any earlier book in {out} is as it was.", file=sys.stderr
        )
        raise typer.Exit(1) from None
    print(f"The book is at {front}")


def _pairs(arguments: list[str]) -> dict[str, str]:
    """The values of -p NAME VALUE. Typer has no repeatable option that takes two values."""
    pairs = {}
    for i in range(0, len(arguments), 3):
        flag, *rest = arguments[i : i + 3]
        if flag != "-p":
            raise InputError(f"Unexpected argument {flag!r}. See `volkit build --help`.")
        if len(rest) < 2 or "-p" in rest:
            raise InputError("-p takes a name and a value, as in: -p start 2010-01-01")
        pairs[rest[0]] = rest[1]
    return pairs


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
) -> None:
    """Write an editable copy of the book. `volkit build` inside it builds that copy."""
    from volkit.builder.source import init as copy

    copy(folder)
    print(f"The book is in {folder}. Edit its notebooks, then run `volkit build` there.")
