"""Four visitors start large runs at once, and a fifth keeps moving a slider on the small lamps.

Each of the four has data of another size, so that they share nothing, and stays to the end.
"""

import asyncio
import os
import statistics
import time
from collections.abc import Iterator, Sequence
from itertools import product

from benchmarks.driver import serve
from benchmarks.measure import Line
from benchmarks.memory import large_set, watched
from benchmarks.visitor import Visitor

_MOST_SECONDS = 1200
_PAUSE_SECONDS = 4


async def _keep_sliding(visitor: Visitor, times: list[float]) -> None:
    """To ranks that no cache holds yet."""
    for r2, r1 in product(range(10, 30), range(8, 40)):
        for axis, rank in enumerate((r1, r2)):
            if visitor.ranks[axis] != rank:
                times.append(await visitor.slide(axis, rank))
                await asyncio.sleep(_PAUSE_SECONDS)


async def _visit(url: str, queries: Sequence[str], pid: int) -> list[Line]:
    small = await Visitor.open(url, "data=lamps")
    await small.finished()
    times: list[float] = []
    with watched(pid) as readings:
        start, sliding = time.perf_counter(), asyncio.create_task(_keep_sliding(small, times))
        large = [await Visitor.open(url, query) for query in queries]
        answered = asyncio.gather(*(visitor.first_picture() for visitor in large))
        killed = asyncio.ensure_future(small.socket.wait_closed())
        await asyncio.wait((answered, killed), timeout=_MOST_SECONDS, return_when="FIRST_COMPLETED")
        taken = time.perf_counter() - start
    sliding.cancel()
    pictures = sum(bool(visitor.picture) and not visitor.faults for visitor in large)
    waits = sum(visitor.has_waited_for_memory for visitor in large)
    slider = f"{statistics.median(times):.1f} s; {max(times):.1f} s" if times else "no answer"
    return [
        (
            "The server's peak",
            f"{max(readings) / 1e9:.2f} GB{', KILLED' if killed.done() else ''}",
            "2.6 GB",
        ),
        ("Large runs answered", f"{pictures}, in {taken:.0f} s; {waits} said that they wait", "4"),
        ("Errors that the fifth visitor saw", f"{len(small.faults)} in {len(times)} moves", "0"),
        ("Their slider to picture: median; slowest", slider, ""),
    ]


def _lines(queries: Sequence[str]) -> Iterator[Line]:
    with serve({"TCORE_DATA": os.environ.get("TCORE_DATA", "")}) as server:
        yield from asyncio.run(_visit(server.url, queries, server.pid))


def lines() -> Iterator[Line]:
    sizes = (f"{height}x512" for height in (512, 508, 504, 500))
    return _lines(
        [f"data=sample&size={size}&r1=60&r2=20&method=even&max_shift=0" for size in sizes]
    )


def large_lines() -> Iterator[Line]:
    data, sizes = large_set(), (f"{height}x168" for height in (192, 190, 188, 186))
    return _lines([f"data={data}&size={size}&r1=24&r2=38&max_shift=0" for size in sizes])
