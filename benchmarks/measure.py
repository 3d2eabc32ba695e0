"""The yardstick, and how time and memory are taken."""

import os
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import nnls

import tcore
from tcore.common.arrays import Floats, Indices
from tcore.data.catalogue import load_paper_tensor

Line = tuple[str, ...]


@cache
def paper_tensor(name: str) -> Floats:
    return load_paper_tensor(name).tensor


def forty_faces() -> Indices:
    """The picks that the yardstick and the timed fits share."""
    return np.random.default_rng(0).permutation(400)[:40]


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median of several runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def yardstick() -> float:
    tensor = paper_tensor("orl")
    matrix, columns = tcore.bcirc(tensor[:, forty_faces()]), tcore.unfold(tensor).T
    return seconds(lambda: [nnls(matrix, column) for column in columns], 3)


def ratio(taken: float, y: float) -> str:
    share = f"Y/{y / taken:.0f}" if taken < y / 20 else f"{taken / y:.2f} Y"
    return f"{share} ({taken:.3g} s)"


def allocated(work: Callable[[], object]) -> int:
    """The most bytes that the work holds in arrays at one time."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def command_cost(*arguments: str) -> tuple[float, float]:
    """The seconds and the peak resident gigabytes of a tcore command, reading included."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "tcore", *arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"tcore {' '.join(arguments)} failed.")
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - start, usage.ru_maxrss * unit / 1e9
