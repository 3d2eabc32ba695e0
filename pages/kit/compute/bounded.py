"""`Cache`: a least-recently-used cache, bounded in bytes, that computes each value once."""

import gc
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, is_dataclass
from functools import partial
from types import FunctionType, MethodType
from typing import Any, TypeVar, cast

import numpy as np
from PIL import Image

from pages.kit.compute.scheduler import SCHEDULER, PageRun

T = TypeVar("T")
Wait = Callable[[threading.Event, PageRun | None], None]


def size_of(value: Any, seen: set[int] | None = None) -> int:
    """The bytes that a value keeps alive.

    What is referred to twice counts once, and a view counts as the array behind it.
    """
    seen = set() if seen is None else seen
    if id(value) in seen:
        return 0
    seen.add(id(value))
    if isinstance(value, (float, int, str)):  # most of a scene, so they are told first
        return sys.getsizeof(value)
    if isinstance(value, np.ndarray):
        return size_of(value.base, seen) if isinstance(value.base, np.ndarray) else value.nbytes
    if isinstance(value, Image.Image):
        return value.width * value.height * len(value.getbands())
    return sys.getsizeof(value) + sum(size_of(member, seen) for member in _members(value))


def _members(value: Any) -> list[Any]:
    """What a container or a callable refers to. A `Cache` has its own bound, and is not opened."""
    if isinstance(value, list | tuple | set | frozenset):
        return list(value)
    if isinstance(value, dict):
        return [*value.keys(), *value.values()]
    if isinstance(value, FunctionType):  # a memo keeps its values in its closure
        return gc.get_referents(*value.__closure__ or ())
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__self__]
    if is_dataclass(value) and not isinstance(value, type):
        return [vars(value)]
    return []


@dataclass
class _InProgress:
    owner: PageRun | None
    done: threading.Event = field(default_factory=threading.Event)
    value: Any = None


def _wait_quietly(done: threading.Event, _owner: PageRun | None) -> None:
    done.wait()


class Cache:
    """Drops what was used longest ago. What is too large to fit is not kept.

    ``wait`` is how a caller passes the time while another's run computes what it needs.
    """

    def __init__(self, megabytes: float, wait: Wait = _wait_quietly) -> None:
        self._wait = wait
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

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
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
            self._wait(in_progress.done, in_progress.owner)
            if in_progress.value is not None:
                return cast(T, in_progress.value)
        try:
            mine.value = value = self.put(key, compute())
            return value
        finally:
            with self._lock:
                del self._in_progress[key]
            mine.done.set()
