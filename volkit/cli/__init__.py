"""The command line. Each command imports what it needs when it runs, so that --help is quick."""

import sys
import warnings
from typing import Annotated

import typer

from volkit import __version__
from volkit.cli import book, data, model
from volkit.cli.ctrl_c import exit_on_ctrl_c
from volkit.errors import InputError, redirect_warnings

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
_TAKES_PAIRS = {"allow_extra_args": True, "ignore_unknown_options": True}
app.command(context_settings=_TAKES_PAIRS)(book.build)
app.command(context_settings=_TAKES_PAIRS)(book.assign)
for command in (book.mark, book.init, data.fetch, model.fit, model.forecast, model.compare):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"volkit {__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """A book on crude-oil volatility that runs on your own sample, and the models under it."""


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input prints its message alone and exits with 2."""
    for stream in (sys.stdout, sys.stderr):
        # A Windows console may lack a character of a series' name.
        getattr(stream, "reconfigure", lambda errors: None)(errors="backslashreplace")
    with warnings.catch_warnings(), exit_on_ctrl_c():
        redirect_warnings(lambda message: print(f"Warning: {message}", file=sys.stderr))
        try:
            app(arguments, prog_name="volkit")
        except InputError as error:
            print(error, file=sys.stderr)
            sys.exit(2)
