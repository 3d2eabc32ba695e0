"""Caches that all visitors share, bounded in bytes. Keys hold a digest of the whole data."""

import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import is_dataclass
from typing import Any, TypeVar

import numpy as np
import streamlit as st

T = TypeVar("T")


def size_of(value: Any, seen: set[int] | None = None) -> int:
    """What is referred to twice counts once, and a view counts as the array behind it."""
    seen = set() if seen is None else seen
    if id(value) in seen:
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        return size_of(value.base, seen) if isinstance(value.base, np.ndarray) else value.nbytes
    if is_dataclass(value):
        value = vars(value)
    members = value.values() if isinstance(value, dict) else value
    inside = members if isinstance(value, dict | list | tuple) else ()
    return sys.getsizeof(value) + sum(size_of(member, seen) for member in inside)


class Cache:
    """Drops what was used longest ago. What is too large to fit is not kept."""

    def __init__(self, megabytes: float) -> None:
        self.budget, self.used = megabytes * 1e6, 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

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


DATA = Cache(256)
RESULTS = Cache(48)
RECORDS = Cache(16)


def recall(slot: str, key: Hashable, shared: Cache | None = RESULTS) -> Any:
    held_key, value = st.session_state.get(f"held-{slot}", (None, None))
    if held_key == key:
        return value
    return shared.get((slot, key)) if shared else None


def remember(
    slot: str, key: Hashable, compute: Callable[[], T], shared: Cache | None = RESULTS
) -> T:
    """Compute once. A visitor also holds the last value of each slot, however large it is."""
    value: T = recall(slot, key, shared)
    if value is None:
        value = compute()
        if shared:
            shared.put((slot, key), value)
    return hold(slot, key, value)


def hold(slot: str, key: Hashable, value: T) -> T:
    st.session_state[f"held-{slot}"] = key, value
    return value
