"""Running independent jobs through joblib, on this machine or on a Dask cluster.

Each job carries its own seed, so results do not depend on how many workers there are.
"""

import atexit
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

from joblib import Parallel, delayed, parallel_config
from joblib.parallel import LokyBackend, get_active_backend
from threadpoolctl import threadpool_limits

from volkit.errors import InputError, collected, warn, whole_number
from volkit.lifeline import Lifeline

SCHEDULER_VARIABLE = "VOLKIT_SCHEDULER"
CONNECT_SECONDS = 10

Result = TypeVar("Result")


@contextmanager
def cluster(address: str) -> Iterator[None]:
    """Within this block, calls with an `n_jobs` other than 1 run on the Dask cluster there.

    Its workers need the same version of volkit. A worker that dies has its jobs run again.
    """
    try:
        from distributed import Client
    except ImportError:
        raise InputError("A cluster needs Dask. Install volkit's extra named dask.") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    with client, parallel_config(backend="dask", client=client):
        yield


def run_jobs(
    function: Callable[..., Result],
    jobs: Iterable[tuple[object, ...]],
    n_jobs: int = -1,
    after_each: Callable[[], object] = lambda: None,
) -> list[Result]:
    """`function(*job)` for each job, in order. Warnings in a worker are raised here.

    `after_each` is called here whenever one more job is done.
    """
    if whole_number("n_jobs", n_jobs, -1) == 0:
        raise InputError("n_jobs must be 1 or more, or -1 for one worker per core; got 0.")
    if not callable(function) or not isinstance(jobs, Iterable):
        raise InputError("run_jobs takes a function, and a list with a tuple of arguments per job.")
    jobs = list(jobs)
    for job in jobs:
        # An array may be a row of a few arguments, but a long one is a sample.
        whole = (
            isinstance(job, str | Mapping) or hasattr(job, "iloc") or getattr(job, "size", 0) > 20
        )
        if whole or not isinstance(job, Iterable):
            raise InputError(
                f"Each job must be a tuple of arguments; got a {type(job).__name__}. For one "
                "argument, write (x,)."
            )

    def gathered(results: Iterable[Any]) -> list[Any]:
        return [(result, after_each())[0] for result in results]

    if n_jobs == 1 or len(jobs) < 2:
        return gathered(function(*job) for job in jobs)
    address = os.environ.get(SCHEDULER_VARIABLE)
    with cluster(address) if address else parallel_config():
        active = get_active_backend()[0]
        # Where the backend can, it hands over each result as soon as that is ready.
        streams = active.supports_return_generator
        pool = Parallel(
            n_jobs,
            backend=_TiedLoky(active) if type(active) is LokyBackend else None,
            batch_size=1,
            return_as="generator" if streams else "list",
        )
        results = pool(delayed(_Job(function, job))() for job in jobs)
        try:
            done = gathered(results)
        except BaseException as error:
            if streams:  # joblib stops its workers only if the error passes through it
                results.throw(error)
            raise
    for message in dict.fromkeys(message for _, messages in done for message in messages):
        warn(message)
    return [result for result, _ in done]


class _TiedLoky(LokyBackend):
    """joblib's usual backend, with workers that end even if this process is killed."""

    def __init__(self, usual: LokyBackend) -> None:
        self.__dict__.update(vars(usual))  # whatever `parallel_config` has set

    def _prepare_worker_env(self, n_jobs: int) -> dict[str, str]:
        return super()._prepare_worker_env(n_jobs) | _lifeline(os.getpid()).marker


@cache
def _lifeline(process: int) -> Lifeline:
    """One for each process, since joblib keeps its workers between calls."""
    lifeline = Lifeline()
    atexit.register(lifeline.close)
    return lifeline


class _Job:
    """Hides the arguments from joblib, which would leave them on a worker that may die."""

    def __init__(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> None:
        self.function, self.arguments = function, arguments
        self.__name__ = getattr(function, "__name__", "job")

    def __call__(self) -> tuple[Any, list[str]]:
        with collected() as messages, threadpool_limits(1):
            return self.function(*self.arguments), messages
