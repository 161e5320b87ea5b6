"""The names by which messages call the readers' options, which depend on who is reading."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_SPELLING: ContextVar[Callable[[str], str]] = ContextVar("spelling", default=str)


def option(name: str) -> str:
    """'the option sheet' in the library, and elsewhere '--sheet' or 'proxy_sheet'."""
    return f"the option {_SPELLING.get()(name)}"


@contextmanager
def options_spelt(spelling: Callable[[str], str]) -> Iterator[None]:
    token = _SPELLING.set(spelling)
    try:
        yield
    finally:
        _SPELLING.reset(token)


def as_flag(name: str) -> str:
    return "--" + name.replace("_", "-")
