"""A class of thirty on one server. Each line is: work, measured, target."""

import asyncio
import random
import statistics
import time
from collections.abc import Iterator
from dataclasses import dataclass, field

import psutil

from benchmarks.driver import Server, serve
from benchmarks.measure import Line, ratio
from benchmarks.visitor import Visitor

CLASS, MINUTES = 30, 2
LOOKING_SECONDS = (4, 12)  # between one answer and the next move
# The values that r1 and r2 are moved to: each set's own ranks, give or take a half.
_SLIDERS = {"sample": (range(4, 13), range(6, 19)), "lamps": (range(12, 37), range(4, 14))}
# The largest tensor that needs no download, at the highest effort and the sliders' ends.
_HEAVIEST = "data=synthetic&shape=300x500x64&planted=100,100&r1=299&r2=120&effort=3"


@dataclass
class Lesson:
    data: str
    waits: list[float] = field(default_factory=list)
    pictures: set[tuple[tuple[int, int], str]] = field(default_factory=set)
    megabytes: list[float] = field(default_factory=list)

    @property
    def link(self) -> str:
        return f"data={self.data}&seed=1"


async def _warm(server: Server) -> None:
    """So that the solver is loaded, as it is once the teacher has opened any page."""
    visitor = await Visitor.open(server.url, "size=8x8&r1=2&r2=2")
    await visitor.finished()
    await visitor.socket.close()


async def _arrive(server: Server, link: str, count: int) -> tuple[list[Visitor], float]:
    await _warm(server)
    start = time.perf_counter()
    visitors = await asyncio.gather(*(Visitor.open(server.url, link) for _ in range(count)))
    await asyncio.gather(*(visitor.finished() for visitor in visitors))
    return visitors, time.perf_counter() - start


async def _play(visitor: Visitor, seed: int, lesson: Lesson) -> None:
    rng, end = random.Random(seed), time.monotonic() + 60 * MINUTES
    while (pause := rng.uniform(*LOOKING_SECONDS)) < end - time.monotonic():
        await asyncio.sleep(pause)
        axis = rng.randrange(2)
        rank = rng.choice(
            [value for value in _SLIDERS[lesson.data][axis] if value != visitor.ranks[axis]]
        )
        lesson.waits.append(await visitor.slide(axis, rank))
        lesson.pictures.add((visitor.ranks, visitor.picture))


async def _weigh(process: psutil.Process, lesson: Lesson) -> None:
    while True:
        lesson.megabytes.append(process.memory_info().rss / 1e6)
        await asyncio.sleep(0.25)


async def _busy_share(process: psutil.Process) -> float:
    process.cpu_percent()
    await asyncio.sleep(2)
    return float(process.cpu_percent())


async def _together(server: Server, y: float, lesson: Lesson) -> tuple[float, list[Line]]:
    process = psutil.Process(server.pid)
    (first, *others), arriving = await _arrive(server, lesson.link, CLASS)
    await first.socket.close()
    heavy = await Visitor.open(server.url, _HEAVIEST)
    weighing = asyncio.create_task(_weigh(process, lesson))
    await asyncio.gather(*(_play(visitor, seed, lesson) for seed, visitor in enumerate(others)))
    weighing.cancel()
    await asyncio.gather(*(visitor.socket.close() for visitor in others))
    await asyncio.sleep(3)
    before = await _busy_share(process)
    await heavy.socket.close()
    await asyncio.sleep(3)
    after = await _busy_share(process)

    slow = statistics.quantiles(lesson.waits, n=20)[-1]
    size = len(lesson.megabytes) // 4
    peaks = [max(lesson.megabytes[part * size : (part + 1) * size]) for part in range(4)]
    faults = sum(len(visitor.faults) for visitor in (first, heavy, *others))
    return arriving, [
        (
            f"Slider to picture, median of {len(lesson.waits)}",
            ratio(statistics.median(lesson.waits), y),
            "",
        ),
        ("The same, 95th percentile", ratio(slow, y), "3 Y"),
        ("Errors shown", str(faults), "0"),
        (
            "Peak memory in each quarter",
            ", ".join(f"{peak:.0f}" for peak in peaks) + " MB",
            "level, 1,500 MB",
        ),
        (
            "Load of the heavy run; 3 s after its visitor left",
            f"{before:.0f}%; {after:.0f}%",
            "idle",
        ),
    ]


async def _alone(server: Server, lesson: Lesson) -> tuple[float, int]:
    """The time for the whole page, and how many of the class's pictures one visitor gets too."""
    (visitor,), arriving = await _arrive(server, lesson.link, 1)
    await visitor.socket.close()
    equal = 0
    for (r1, r2), picture in sorted(lesson.pictures):
        visitor = await Visitor.open(server.url, f"{lesson.link}&r1={r1}&r2={r2}")
        await visitor.first_picture()
        await visitor.socket.close()
        equal += visitor.picture == picture
    return arriving, equal


def lines(y: float, data: str = "sample") -> Iterator[Line]:
    lesson = Lesson(data)
    with serve({}) as server:
        together, found = asyncio.run(_together(server, y, lesson))
    yield from found
    with serve({}) as server:
        alone, equal = asyncio.run(_alone(server, lesson))
    yield (
        "Pictures equal to those of one visitor alone",
        f"{equal} of {len(lesson.pictures)}",
        "all",
    )
    yield "A new link, whole with its curves: one visitor", ratio(alone, y), ""
    yield f"The same, {CLASS} at once: how much later", ratio(max(together - alone, 1e-3), y), "3 Y"
