"""The memory and the time that one run may take, which the server's environment can set."""

import logging
import mmap
import os
from contextlib import AbstractContextManager, suppress
from functools import cache
from pathlib import Path

from pages.kit.compute.scheduler import SCHEDULER
from tcore import memory
from tcore.errors import RunLimitError
from tcore.progress import Progress

GIGABYTES, SECONDS = 2.6, 300.0
_TIME_VARIABLE = "TCORE_RUN_SECONDS"
_BESIDE_RUN = 0.2e9  # bytes, by which the whole server may pass a run's limit
_SMALL_RUN = 0.1e9  # a run that has added less is not what fills the memory

_warn_once = cache(logging.getLogger(__name__).warning)


def _setting(variable: str, default: float) -> float:
    text = os.environ.get(variable) or default
    with suppress(ValueError):
        if (value := float(text)) > 0:
            return value
    _warn_once(f"{variable} is {text!r}, so {default:g} is used. Give a number above 0, or inf.")
    return default


def memory_limit(share: float = 1) -> AbstractContextManager[None]:
    return memory.limited(share * 1e9 * _setting(memory.VARIABLE, GIGABYTES))


def _resident_bytes() -> int:
    """Of the whole server. Only Linux tells."""
    with suppress(OSError):
        return int(Path("/proc/self/statm").read_bytes().split()[1]) * mmap.PAGESIZE
    return 0


def within_limits(progress: Progress) -> Progress:
    """The callback for one run, which starts now. Waiting for a turn does not count as time.

    It also watches the memory, since no estimate knows what else the server holds.
    """
    start, seconds = SCHEDULER.clock(), _setting(_TIME_VARIABLE, SECONDS)
    limit = 1e9 * _setting(memory.VARIABLE, GIGABYTES)
    most_bytes = max(limit + _BESIDE_RUN, _resident_bytes() + _SMALL_RUN)

    def stopped(why: str, variable: str) -> RunLimitError:
        return RunLimitError(
            f"This was stopped {why}. Lower r1, r2 or the method's options, or take smaller or "
            f"fewer images. Or start the server with a higher {variable}."
        )

    def report(fraction: float, message: str) -> None:
        progress(fraction, message)
        if SCHEDULER.clock() - start > seconds:
            raise stopped(f"after {seconds:g} seconds, the most for a run", _TIME_VARIABLE)
        if _resident_bytes() > most_bytes:
            raise stopped(f"as the server's memory passed {limit / 1e9:g} GB", memory.VARIABLE)

    return report
