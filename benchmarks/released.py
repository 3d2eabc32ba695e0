"""Time the same work under today's code and under the last release, which git must have."""

import io
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.driver import ROOT

RELEASE = "0abbc87"
_TIMER = """
import inspect, timeit, tcore
inspect.getmodule(tcore.factorize).warm_up()
{setup}
print(min(timeit.repeat(lambda: {work}, number=1, repeat={repeats})))
"""


@contextmanager
def released_code() -> Iterator[Path]:
    archive = subprocess.check_output(["git", "archive", RELEASE, "tcore"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        yield Path(folder)


def against(released: Path, setup: str, work: str, repeats: int, turns: int = 3) -> str:
    """The ratio of the quickest runs. The two take turns, since a machine's pace drifts."""
    command = [sys.executable, "-c", _TIMER.format(setup=setup, work=work, repeats=repeats)]
    times = [
        [float(subprocess.check_output(command, cwd=folder)) for folder in (ROOT, released)]
        for _ in range(turns)
    ]
    today, before = map(min, zip(*times, strict=True))
    return f"{today / before:.2f}× ({today:.3g} s)"
