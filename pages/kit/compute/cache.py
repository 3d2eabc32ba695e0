"""Least-recently-used caches, bounded in bytes: shared by all, or a session's own for uploads."""

import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, is_dataclass
from typing import Any, TypeVar, cast

import numpy as np
import streamlit as st
from PIL import Image

from pages.kit.compute.paging import PAGER
from pages.kit.compute.progress import wait_for, working
from pages.kit.compute.scheduler import SCHEDULER, PageRun
from pages.kit.session import state
from pages.kit.session.settings import UPLOAD
from tcore.runtime.memo import Memo
from tcore.runtime.progress import Progress

T = TypeVar("T")


def size_of(value: Any, seen: set[int] | None = None) -> int:
    """What is referred to twice counts once, and a view counts as the array behind it."""
    seen = set() if seen is None else seen
    if id(value) in seen:
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        return size_of(value.base, seen) if isinstance(value.base, np.ndarray) else value.nbytes
    if isinstance(value, Image.Image):
        return value.width * value.height * len(value.getbands())
    if is_dataclass(value):
        value = vars(value)
    members = value.values() if isinstance(value, dict) else value
    inside = members if isinstance(value, dict | list | tuple) else ()
    return sys.getsizeof(value) + sum(size_of(member, seen) for member in inside)


@dataclass
class _InProgress:
    owner: PageRun | None
    done: threading.Event = field(default_factory=threading.Event)
    value: Any = None


class Cache:
    """Drops what was used longest ago. What is too large to fit is not kept."""

    def __init__(self, megabytes: float) -> None:
        self.budget, self.used = megabytes * 1e6, 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._in_progress: dict[Hashable, _InProgress] = {}
        self._lock = threading.RLock()

    def get(self, key: Hashable) -> Any:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: T) -> T:
        size = size_of(value) + size_of(key)
        with self._lock:
            if size <= self.budget and key not in self._entries:
                self._entries[key] = value, size
                self.used += size
                while self.used > self.budget:
                    self.used -= self._entries.popitem(last=False)[1][1]
        return value

    def once(
        self,
        key: Hashable,
        compute: Callable[[], T],
        wait: Callable[[threading.Event, PageRun | None], None] = wait_for,
    ) -> T:
        """One caller computes while the others wait. If it gives up, one of them takes over."""
        mine = _InProgress(SCHEDULER.current_run)
        while True:
            with self._lock:
                value: T = self.get(key)
                if value is not None:
                    return value
                in_progress = self._in_progress.setdefault(key, mine)
            if in_progress is mine:
                break
            wait(in_progress.done, in_progress.owner)
            if in_progress.value is not None:
                return cast(T, in_progress.value)
        try:
            mine.value = value = self.put(key, compute())
            return value
        finally:
            with self._lock:
                del self._in_progress[key]
            mine.done.set()


DATA = Cache(256)
RESULTS = Cache(160)
ANALYSES = Cache(64)  # the fits behind a curve are large, and would push the results out
DRAWN = Cache(48)
RECORDS = Cache(16)
_OWN_MEGABYTES = 48


def _unless_private(shared: Cache | None) -> Cache | None:
    """What is made from an upload holds its pictures, and so must end with the session."""
    if shared in (RESULTS, ANALYSES, DRAWN) and state.current().data == UPLOAD:
        return st.session_state.setdefault("own_cache", Cache(_OWN_MEGABYTES))
    return shared


def recall(kind: str, key: Hashable, shared: Cache | None = RESULTS) -> Any:
    held_key, value = st.session_state.get(f"held-{kind}", (None, None))
    if held_key == key:
        return value
    shared = _unless_private(shared)
    return shared.get((kind, key)) if shared else None


def remember(
    kind: str, key: Hashable, compute: Callable[[], T], shared: Cache | None = RESULTS
) -> T:
    """Compute once. A session also holds its last value of each ``kind``, however large."""
    value: T = recall(kind, key, shared)
    if value is None:
        shared = _unless_private(shared)
        value = shared.once((kind, key), compute) if shared else compute()
    return hold(kind, key, value)


def worked_out(
    kind: str,
    key: Hashable,
    compute: Callable[[Progress], T],
    shared: Cache | None = RESULTS,
    title: str = "",
) -> T:
    """`remember`, for work that needs the solver and reports its progress."""

    def with_progress() -> T:
        with working(title, solves=True) as progress:
            return compute(progress)

    return remember(kind, key, with_progress, shared)


def hold(kind: str, key: Hashable, value: T) -> T:
    st.session_state[f"held-{kind}"] = key, value
    PAGER.use(value)
    return value


def memo(shared: Cache = RESULTS) -> Memo:
    """For the steps that several runs have in common. It also works outside the page's run."""
    return (_unless_private(shared) or shared).once


def forget(*kinds: str) -> None:
    for kind in kinds:
        st.session_state.pop(f"held-{kind}", None)


def forget_own() -> None:
    """Drop all that this session holds, so that no picture outlives its upload."""
    for name in [str(one) for one in st.session_state]:
        if name == "own_cache" or name.startswith("held-"):
            del st.session_state[name]
