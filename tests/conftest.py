import os
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

import volkit as vk

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

_DATA = os.environ.get("VOLKIT_DATA")


@pytest.fixture(autouse=True)
def isolated(monkeypatch, tmp_path_factory):
    """Tests see the embedded edition unless they ask for more, and none of the user's results."""
    monkeypatch.setenv("VOLKIT_DATA", "embedded")
    results = tmp_path_factory.getbasetemp() / "cache"
    monkeypatch.setattr("volkit.cache.cache_folder", lambda: results)
    # What a test prints must not depend on which kernels are on disk.
    monkeypatch.setattr("volkit.models.kernels.pipelines._announce", lambda: None)


@pytest.fixture
def held_open(monkeypatch):
    """A set of paths that cannot be replaced or moved, as on Windows while Excel shows them."""
    held = set()

    def guarded(move):
        def attempt(source, target):
            if any(path.is_relative_to(end) for path in held for end in (source, target)):
                raise PermissionError(13, "Access is denied")
            return move(source, target)

        return attempt

    for name in ("replace", "rename"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))
    return held


@pytest.fixture(scope="session")
def data_folder():
    """It need not exist."""
    return Path(_DATA or "embedded").absolute()


@pytest.fixture(scope="session")
def data_file():
    def find(name):
        if not _DATA or not (Path(_DATA) / name).exists():
            pytest.skip(f"needs {name} in the folder that VOLKIT_DATA names")
        return Path(_DATA).absolute() / name

    return find


@pytest.fixture(scope="session")
def wti():
    return vk.log_returns(vk.datasets.wti())


@pytest.fixture(scope="session")
def sample(wti):
    """The estimation sample of Herrera, Hu and Pastor (2015)."""
    return wti["2003-07":"2012"]
