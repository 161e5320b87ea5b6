"""Where volkit keeps files between runs, and how it writes them safely."""

import hashlib
import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

from volkit.errors import InputError

PACKAGE = Path(__file__).parent
# The libraries whose arithmetic is in a result.
NUMERICAL = ("numpy", "scipy", "pandas", "numba", "llvmlite", "statsmodels", "arch", "arviz-stats")


def cache_folder() -> Path:
    """The folder for compiled kernels and long results. Deleting it loses only time."""
    return Path(os.environ.get("VOLKIT_CACHE") or platformdirs.user_cache_dir("volkit")).absolute()


def write_atomically(path: Path, content: bytes) -> None:
    """Write so that a reader, or a crash, finds either the old file or the whole new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex}.partial")
    try:
        partial.write_bytes(content)
        os.replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure to write one of the user's outputs into a message that says what to do."""
    try:
        yield
    except OSError as error:
        message = f"Cannot write {path}: {error.strerror or error}."
        # This is how Windows refuses a file that is open, or a folder that holds one.
        if isinstance(error, PermissionError) and os.path.exists(path):
            what = "a file in it" if path.is_dir() else "it"
            message += f" If a program such as Excel has {what} open, close that and run again."
        raise InputError(message) from None


def digest(parts: Iterable[bytes]) -> str:
    """One SHA-256 for several byte strings."""
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


def file_digest(path: Path) -> str:
    """The SHA-256 of a file, as `sha256sum` prints it."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def library_versions() -> dict[str, str]:
    return {name: version(name) for name in NUMERICAL}


@cache
def code_digest(*subpackages: str) -> str:
    """A digest of the code and tables in these subpackages, or in all of volkit."""
    folders = [PACKAGE / name for name in subpackages] or [PACKAGE]
    files = [path for folder in folders for path in sorted(folder.rglob("*"))]
    return digest(path.read_bytes() for path in files if path.suffix in (".py", ".csv"))
