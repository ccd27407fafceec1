"""Forked processes, for work that holds the GIL too much to gain from threads.

A forked process sees all that its parent has read, without a copy. Only the results travel, so
the work must change nothing that the parent looks at later.
"""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from threading import Thread
from typing import Any

from agrosolar.errors import InputError
from agrosolar.parallel import Item, Result, ordered_map

_FEWEST_ITEMS = 4  # that pay for starting the processes
_work: Callable[[Any], Any]  # in a forked process


def forked_map(
    work: Callable[[Item], Result], items: Sequence[Item], workers: int
) -> Iterator[Result]:
    """Like ``ordered_map``, to which it falls back where forking is not safe."""
    if sys.platform != "linux" or workers == 1 or len(items) < _FEWEST_ITEMS:
        yield from ordered_map(work, items, workers)
        return
    yield work(items[0])  # this loads or compiles the kernels once, for all
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _start, (work,))
    try:
        yield from pool.map(_work_on, items[1:])
    except BrokenProcessPool:
        raise InputError(
            "A process of this run was ended, perhaps for want of memory. Pass --threads 1."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _work_on(item: Any) -> Any:
    return _work(item)
