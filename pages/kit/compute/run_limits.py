"""The memory and the time that runs may take, which the server's environment can set."""

import ctypes
import gc
import logging
import os
from contextlib import AbstractContextManager, suppress
from functools import cache

import psutil

from pages.kit.compute.paging import PAGER
from pages.kit.compute.reservations import RESERVATIONS
from pages.kit.compute.scheduler import SCHEDULER
from tcore.errors import RunLimitError
from tcore.runtime import memory
from tcore.runtime.progress import Progress

GIGABYTES, SECONDS = 2.6, 300.0
_TIME_VARIABLE = "TCORE_RUN_SECONDS"
_BESIDE_RUN = 0.2e9  # bytes, by which the whole server may pass a run's limit
_SMALL_RUN = 0.25e9  # up to this estimate, a run neither waits for memory nor is stopped for it
_LEAST_GROWTH = 0.1e9  # a run that has added less is not what fills the memory

_warn_once = cache(logging.getLogger(__name__).warning)
_at_rest = 0.0  # the server's bytes, when it last ran nothing large


def _setting(variable: str, default: float) -> float:
    text = os.environ.get(variable) or default
    with suppress(ValueError):
        if (value := float(text)) > 0:
            return value
    _warn_once(f"{variable} is {text!r}, so {default:g} is used. Give a number above 0, or inf.")
    return default


def _most_bytes() -> float:
    return 1e9 * _setting(memory.VARIABLE, GIGABYTES)


def _resident_bytes() -> int:
    """Of the whole server."""
    return int(psutil.Process().memory_info().rss)


def free_memory() -> None:
    """Python goes by the number of objects, so it would leave a few large arrays lying."""
    gc.collect()
    with suppress(AttributeError, OSError, TypeError):  # only glibc needs to be asked
        ctypes.CDLL(None).malloc_trim(0)


def room() -> float:
    """The bytes that all large runs may reserve together."""
    return _most_bytes() - _at_rest


def make_room(is_starting: bool) -> None:
    """For a reservation that has just been granted."""
    global _at_rest
    if _resident_bytes() + RESERVATIONS.total > _most_bytes():
        PAGER.page_out()
        free_memory()
    if is_starting and RESERVATIONS.total == RESERVATIONS.own:
        _at_rest = _resident_bytes()


def _reserve(n_bytes: float) -> None:
    """An estimate counts one tensor, and the page may hold more, such as an earlier rebuild."""
    if n_bytes <= _SMALL_RUN:
        return
    n_bytes += PAGER.bytes_beside_data()
    if n_bytes > (before := RESERVATIONS.own):
        RESERVATIONS.take(n_bytes, room())
        make_room(is_starting=not before)


def memory_limit(share: float = 1) -> AbstractContextManager[None]:
    """Within it, a large step reserves its memory or raises `NoRoom`, which `turns` answers."""
    return memory.limited(share * _most_bytes(), _reserve)


def within_limits(progress: Progress) -> Progress:
    """The callback for one run, which starts now. Waiting for a turn does not count as time.

    It also watches the memory of a large run, since no estimate knows what else the server holds.
    """
    start, seconds = SCHEDULER.clock(), _setting(_TIME_VARIABLE, SECONDS)
    limit = _most_bytes()
    most_bytes = max(limit + _BESIDE_RUN, _resident_bytes() + _LEAST_GROWTH)

    def stopped(why: str, variable: str) -> RunLimitError:
        return RunLimitError(
            f"This was stopped {why}. Lower r1, r2 or the method's options, or take smaller or "
            f"fewer images. Or start the server with a higher {variable}."
        )

    def report(fraction: float, message: str) -> None:
        progress(fraction, message)
        if SCHEDULER.clock() - start > seconds:
            raise stopped(f"after {seconds:g} seconds, the most for a run", _TIME_VARIABLE)
        if RESERVATIONS.own and _resident_bytes() > most_bytes:
            raise stopped(f"as the server's memory passed {limit / 1e9:g} GB", memory.VARIABLE)

    return report
