"""A cooperative priority scheduler, which shares the cores between all visitors' page runs.

There is one slot for each core, and a run works only while it holds one. Nothing is ever
interrupted: a run yields its slot to more urgent runs whenever it reports progress.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import count

from tcore.runtime.parallel import CORES
from tcore.runtime.progress import Progress

POLL_SECONDS = 0.2
# After a time slice, a run goes behind those of equal priority, and is demoted by one level. An
# ordinary run must fit into one slice, since work that waits half done keeps its memory.
_TIME_SLICE_SECONDS = 6.0
_LONG_SECONDS = 20.0  # after which a run is demoted to the lowest priority
# A run that reports no progress for this long cannot yield, so its slot no longer counts as taken.
_SILENT_SECONDS = 3.0

ShowWaiting = Callable[[], AbstractContextManager[Progress]]


class Priority(IntEnum):
    """What a run is computing. The lowest value goes first."""

    PICTURE = 0
    NUMBERS = 1
    CURVES = 2


@dataclass(eq=False)
class PageRun:
    """One run of a page's script. ``show_waiting`` gives a callback that shows a wait."""

    show_waiting: ShowWaiting
    queue_number: int
    priority: Priority = Priority.PICTURE
    status: tuple[float, str] = (0.0, "")  # its last progress, for runs that wait for its result
    worked: float = 0.0  # seconds with a slot, up to `last_report`
    slice_used: float = 0.0  # the part of them since it got its queue number
    last_report: float = field(default_factory=time.monotonic)
    has_slot: threading.Event = field(default_factory=threading.Event)

    @property
    def order(self) -> tuple[int, int]:
        demoted_to = (self.worked > _TIME_SLICE_SECONDS) + (self.worked > _LONG_SECONDS)
        return max(self.priority, demoted_to), self.queue_number

    def count_time(self) -> None:
        passed = time.monotonic() - self.last_report
        self.worked += passed
        self.slice_used += passed
        self.last_report += passed


class Scheduler:
    """Every method acts on the calling thread's run, and does nothing if it has none."""

    def __init__(self, slots: int) -> None:
        self.slots = slots
        self.run_count = 0  # working or waiting
        self._working: set[PageRun] = set()
        self._waiting: set[PageRun] = set()
        self._lock, self._local, self._numbers = threading.Lock(), threading.local(), count()

    @property
    def current_run(self) -> PageRun | None:
        return getattr(self._local, "run", None)

    def clock(self) -> float:
        """Seconds that do not count while the thread waits."""
        if (run := self.current_run) is None:
            return time.monotonic()
        return run.worked + time.monotonic() - run.last_report

    @contextmanager
    def slot(self, show_waiting: ShowWaiting) -> Iterator[None]:
        """Start a run, once a slot is free."""
        run = self._local.run = PageRun(show_waiting, next(self._numbers))
        with self._lock:
            self.run_count += 1
        try:
            self._wait_for_slot(run)
            yield
        finally:
            self._local.run = None
            self._release(run)
            with self._lock:
                self.run_count -= 1

    def yield_slot(self, priority: Priority | None = None) -> None:
        """Let more urgent runs go first. With a ``priority``, go on at that, behind its equals."""
        if (run := self.current_run) is None:
            return
        run.count_time()
        if priority is not None:
            run.priority = priority
        if priority is not None or run.slice_used > _TIME_SLICE_SECONDS:
            run.queue_number, run.slice_used = next(self._numbers), 0.0
        if self._waiting:
            self._wait_for_slot(run)

    @contextmanager
    def without_slot(self) -> Iterator[None]:
        """For waiting on something that needs no core, such as a download."""
        if (run := self.current_run) is None:
            yield
            return
        run.count_time()
        self._release(run)
        yield
        self._wait_for_slot(run)

    def _release(self, run: PageRun) -> None:
        with self._lock:
            self._working.discard(run)
            self._waiting.discard(run)
            self._assign_slots()

    def _wait_for_slot(self, run: PageRun) -> None:
        with self._lock:
            run.has_slot.clear()
            self._working.discard(run)
            self._waiting.add(run)
            self._assign_slots()
        if run.has_slot.wait(POLL_SECONDS):
            return
        with run.show_waiting() as show:
            while not run.has_slot.wait(POLL_SECONDS):
                show(run.status[0], "Waiting for a turn, as the server is busy")
                with self._lock:
                    self._assign_slots()

    def _assign_slots(self) -> None:
        now = time.monotonic()
        taken = sum(now - run.last_report < _SILENT_SECONDS for run in self._working)
        for run in sorted(self._waiting, key=lambda run: run.order)[: max(0, self.slots - taken)]:
            self._waiting.remove(run)
            self._working.add(run)
            run.last_report = now
            run.has_slot.set()


SCHEDULER = Scheduler(CORES)
