"""Move the large arrays of visitors who are idle or waiting to disk, when a run needs their room.

Dropping them would free nothing, since Streamlit's callbacks and downloads still refer to their
data and results. So each array is replaced, where it lies, by an equal one that maps a file. The
file has no name, and goes with the array.
"""

import mmap
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import is_dataclass
from types import FunctionType
from typing import IO, Any
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np

from tcore.data.download import cache_folder

_LARGE_BYTES = 16e6


class _Mapping(mmap.mmap):
    file: IO[bytes]


def _write(array: np.ndarray) -> IO[bytes]:
    """Into the cache folder, since the system's temporary folder is often in memory."""
    cache_folder().mkdir(parents=True, exist_ok=True)
    file = tempfile.TemporaryFile(dir=cache_folder())  # noqa: SIM115
    for part in array:
        file.write(np.ascontiguousarray(part).data)
    file.flush()
    return file


def on_disk(array: np.ndarray) -> np.ndarray:
    """An equal array, which takes memory only as far as it is read. It is written only once."""
    file = array.base.file if isinstance(array.base, _Mapping) else _write(array)
    mapping = _Mapping(file.fileno(), 0, access=mmap.ACCESS_COPY)
    mapping.file = file
    return np.ndarray(array.shape, array.dtype, mapping)


def _large_arrays(owner: Any) -> dict[str, np.ndarray]:
    return {
        name: value
        for name, value in vars(owner).copy().items()
        if isinstance(value, np.ndarray) and value.nbytes >= _LARGE_BYTES
    }


def _owners(values: Iterable[Any], seen: set[int]) -> Iterator[Any]:
    """The dataclasses within these values that have a large array as a field."""
    for value in list(values):
        if id(value) in seen:
            continue
        seen.add(id(value))
        if is_dataclass(value) and not isinstance(value, type):
            if _large_arrays(value):
                yield value
            yield from _owners(vars(value).values(), seen)
        elif isinstance(value, dict):
            yield from _owners(value.values(), seen)
        elif isinstance(value, list | tuple):
            yield from _owners(value, seen)
        elif isinstance(value, FunctionType):  # a memo keeps its values in its closure
            yield from _owners([cell.cell_contents for cell in value.__closure__ or ()], seen)


def _arrays_by_identity(values: Iterable[Any]) -> dict[int, np.ndarray]:
    owners = _owners(values, set())
    return {id(array): array for owner in owners for array in _large_arrays(owner).values()}


def _identities(owner: Any) -> dict[str, int]:
    """Without the arrays, so that each is freed as soon as it has moved."""
    return {name: id(array) for name, array in _large_arrays(owner).items()}


class Pager:
    """It knows what each thread's run uses, and what earlier runs have left behind."""

    def __init__(self) -> None:
        self._in_use: WeakKeyDictionary[threading.Thread, list[Any]] = WeakKeyDictionary()
        self._left: WeakValueDictionary[int, Any] = WeakValueDictionary()
        self._lock, self._writing = threading.Lock(), threading.Lock()

    def use(self, value: Any) -> None:
        """It stays in memory until this thread calls `leave`."""
        with self._lock:
            self._in_use.setdefault(threading.current_thread(), []).append(value)

    def bytes_beside_data(self) -> int:
        """Of the large arrays that this thread uses, all but the largest."""
        used = self._in_use.get(threading.current_thread(), [])
        sizes = sorted(array.nbytes for array in _arrays_by_identity(used).values())
        return sum(sizes[:-1])

    def leave(self, may_move: bool) -> None:
        with self._lock:
            used = self._in_use.pop(threading.current_thread(), [])
            if may_move:
                self._left.update({id(owner): owner for owner in _owners(used, set())})

    def page_out(self) -> None:
        """All that no run is using. What the disk has no room for stays in memory."""
        with self._writing:
            with self._lock:
                owners = list(self._left.values())
                in_use = set(_arrays_by_identity(self._in_use.values()))
            places: dict[int, list[tuple[Any, str]]] = {}  # several owners can share an array
            for owner in owners:
                for name, identity in _identities(owner).items():
                    if identity not in in_use:
                        places.setdefault(identity, []).append((owner, name))
            for sharers in places.values():
                with suppress(OSError):
                    moved = on_disk(getattr(*sharers[0]))
                    for owner, name in sharers:
                        vars(owner)[name] = moved


PAGER = Pager()
