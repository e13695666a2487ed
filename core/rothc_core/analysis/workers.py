"""Doing one job on many blocks, in order: on this computer's cores, or on a Dask cluster."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from importlib import import_module
from itertools import count
from queue import SimpleQueue
from threading import Thread
from typing import Any, NamedTuple, TypeVar

from ..inputs.problems import InputError
from .helper_process import Helper, HelperError

Block = TypeVar("Block")
Done = TypeVar("Done")
_MOST_CORES = 4  # where one process reads and writes for all, it cannot keep more busy
_BLOCKS_WITHOUT_HELP = 2


class _Workers(NamedTuple):
    submit: Callable[..., Future[Any]]
    #: How many blocks to keep under way.
    ahead: int


def all_cores() -> int:
    return (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()) or 1


def usable_cores() -> int:
    return min(all_cores(), _MOST_CORES)


def _load(module: str) -> None:
    import_module(module)


@contextmanager
def _cores(cores: int) -> Iterator[_Workers]:
    """This process works from the start. For more than a few blocks, helpers join in as they get ready.

    Threads alone would not do: on arrays that fit the cache, they mostly wait for each other.
    """
    helpers, submitted = list[Helper](), count()
    threads = ThreadPoolExecutor(cores)
    idle = SimpleQueue[Helper | None]()  # None stands for this process
    idle.put(None)
    is_stopped = False

    def enlist(helper: Helper, module: str) -> None:
        with suppress(HelperError):
            helper.call(_load, module)
            idle.put(helper)

    def do(function: Callable[..., Done], *arguments: object) -> Done | None:
        while helper := idle.get():
            # If it fails, another takes over. So an error in the work is raised here in the end.
            with suppress(HelperError):
                done = helper.call(function, *arguments)
                idle.put(helper)
                return done
        try:
            return None if is_stopped else function(*arguments)
        finally:
            idle.put(None)

    def submit(function: Callable[..., Any], *arguments: object) -> Future[Any]:
        if next(submitted) == _BLOCKS_WITHOUT_HELP:
            with suppress(HelperError):
                for _ in range(cores - 1):
                    helpers.append(Helper())
                    Thread(target=enlist, args=(helpers[-1], function.__module__), daemon=True).start()
        return threads.submit(do, function, *arguments)

    try:
        yield _Workers(submit, 2 * cores)
    finally:
        is_stopped = True
        for helper in helpers:
            helper.stop()
        threads.shutdown(cancel_futures=True)


@contextmanager
def _cluster(scheduler: str) -> Iterator[_Workers]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A cluster needs Dask. Install the "cluster" extra: pip install ".[cluster]".'
        ) from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler} ({error}). Check the address.") from None
    with client:
        if not (threads := sum(client.nthreads().values())):
            raise InputError(f"The Dask scheduler at {scheduler} has no workers. Start some.")
        yield _Workers(lambda *call: client.submit(*call, pure=False, retries=2), 2 * threads)


def in_order(
    function: Callable[[Any, Block], Done],
    job: object,
    blocks: Iterable[Block],
    scheduler: str | None = None,
    waiting: Callable[[], None] = lambda: None,
    cores: int | None = None,
) -> Generator[Done, None, None]:
    """`function(job, block)` for each block, in order. Only a few blocks are held at a time.

    `waiting` is called several times a second, and may raise to stop the work.
    """

    def finished(future: Future[Done]) -> Done:
        while True:
            waiting()
            with suppress(TimeoutError):
                return future.result(timeout=0.2)
            if future.done():  # the TimeoutError may be the work's own
                return future.result()

    with _cores(cores or usable_cores()) if scheduler is None else _cluster(scheduler) as workers:
        pending = deque[Future[Done]]()
        for block in blocks:
            pending.append(workers.submit(function, job, block))
            if len(pending) > workers.ahead:
                yield finished(pending.popleft())
        while pending:
            yield finished(pending.popleft())
