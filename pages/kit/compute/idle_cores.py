"""Work ahead on the other cores, for as long as no other visitor needs them.

On two cores it saves about a twentieth of the time of the longest pages, such as Compare.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from pages.kit.compute.reservations import NoRoom
from pages.kit.compute.run_limits import memory_limit, within_limits
from pages.kit.compute.scheduler import SCHEDULER
from tcore.runtime.progress import Progress

Task = Callable[[Progress], object]

_PARTING_SECONDS = 1.0
_SHARE_OF_MEMORY = 0.4  # of a run's, for all helpers; a larger task is left to the page


class _NotIdle(Exception):
    """Another visitor has come, or the page needs no more."""


class Helper(threading.Thread):
    """It has no session, so its tasks must not touch Streamlit."""

    def __init__(self, tasks: list[Task], is_over: threading.Event) -> None:
        super().__init__(daemon=True)
        self._tasks, self._is_over = tasks, is_over

    def _report(self, _fraction: float = 0, _message: str = "") -> None:
        if self._is_over.is_set() or SCHEDULER.run_count > 1:
            raise _NotIdle

    def run(self) -> None:
        # The page does whatever is left, and so meets any fault, or waits for memory, itself.
        with suppress(Exception, NoRoom), memory_limit(_SHARE_OF_MEMORY / (SCHEDULER.slots - 1)):
            while True:
                self._report()
                self._tasks.pop()(within_limits(self._report))


@contextmanager
def on_idle_cores(tasks: Sequence[Task]) -> Iterator[None]:
    """While the block runs, helpers take the tasks from the last to the first.

    A task must leave its result in a cache, by `Cache.once`, where the block then finds it. None
    may be timed, since it shares the processor.
    """
    left, is_over = list(tasks), threading.Event()
    helpers = [Helper(left, is_over) for _ in range(min(SCHEDULER.slots - 1, len(left)))]
    for helper in helpers:
        helper.start()
    try:
        yield
    finally:
        is_over.set()
        for helper in helpers:
            helper.join(_PARTING_SECONDS)
