"""Run a reader in a separate process, since its library can crash or hang on a damaged file."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

import tcore
from tcore.data import limits
from tcore.data.files.damage import WorkerError, decoding
from tcore.data.files.file import File
from tcore.data.readers.workers.protocol import OUT_OF_MEMORY
from tcore.errors import InputError

Records: TypeAlias = list[dict[str, Any]]  # numbers are under the key "array"

_KILLED = -9  # the system ends a process in this way when memory runs out
_TIMED_OUT = -1000  # no process ends with this status
_BATCH_BYTES, _BATCH_FILES = 50 * 10**6, 1000


def run_worker(worker: str, files: list[File], budget: limits.Budget) -> Iterator[Records]:
    """Yield the records that ``workers/<worker>.py`` emits for each file.

    Small files share a process, since starting one takes much longer than reading them.
    """
    batch: list[File] = []
    n_bytes = 0
    for file in files:
        if batch and (n_bytes + file.size > _BATCH_BYTES or len(batch) == _BATCH_FILES):
            yield from _read_batch(worker, batch, budget)
            batch, n_bytes = [], 0
        batch.append(file)
        n_bytes += file.size
    yield from _read_batch(worker, batch, budget)


def _read_batch(worker: str, batch: list[File], budget: limits.Budget) -> Iterator[Records]:
    contents = []
    for file in batch:
        with decoding(file.name):
            contents.append(file.read())
    # The arrays count in place of the files that hold them.
    budget.unpacked -= sum(file.size for file in batch if file.is_counted)
    with decoding(batch[0].name):
        run = _run(worker, contents, budget)
    records = _parse(run.stdout)
    for file in batch:
        with decoding(file.name):
            own = _take_one_file(file.name, records, budget)
            if own is None and run.returncode == _TIMED_OUT:
                raise limits.LimitError(
                    f"Reading {file.name} passed the limit of {limits.WORKER_SECONDS:g} seconds. "
                    "It is very large, or damaged. Save a part of it, and load that."
                )
            if own is None:
                raise _failure(run.returncode, run.stderr.decode(errors="replace").strip())
        yield own


def _run(
    worker: str, contents: list[bytes], budget: limits.Budget
) -> subprocess.CompletedProcess[bytes]:
    request = {
        "lengths": [len(content) for content in contents],
        "variable": budget.variable,
        "limits": {"bytes": limits.MAX_UNPACKED_BYTES, "arrays": limits.MAX_ARRAYS},
        "used": {"bytes": budget.unpacked, "arrays": 0},
    }
    paths = [str(Path(tcore.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(filter(None, paths)),
        "HDF5_PLUGIN_PRELOAD": "::",  # a file may not pick code to load
        "OPENBLAS_NUM_THREADS": "1",
    }
    try:
        return subprocess.run(
            [sys.executable, "-P", "-m", f"{__package__}.workers.{worker}", json.dumps(request)],
            input=b"".join(contents),
            capture_output=True,
            timeout=limits.WORKER_SECONDS,
            env=environment,
        )
    except subprocess.TimeoutExpired as late:
        return subprocess.CompletedProcess([], _TIMED_OUT, late.stdout or b"", b"")


def _parse(output: bytes) -> Iterator[dict[str, Any]]:
    """Yield the records, up to an incomplete one, which a process leaves behind if it is ended."""
    start = 0
    while (newline := output.find(b"\n", start)) >= 0:
        end = newline + 1
        record = json.loads(output[start:end])
        start = end + record.get("length", 0)
        if start > len(output):
            return
        if "shape" in record:
            record["array"] = np.ndarray(record["shape"], record["dtype"], output, end)
        yield record


def _take_one_file(
    name: str, records: Iterator[dict[str, Any]], budget: limits.Budget
) -> Records | None:
    """Take the next file's records, or return ``None`` if the worker did not get to its end."""
    own: Records = []
    for record in records:
        if "end" in record:
            return own
        if "refused" in record:
            kind = limits.LimitError if record["is_limit"] else InputError
            raise kind(f"{name} {record['refused']}.")
        budget.add_bytes(name, record.get("length", 0))
        own.append(record)
    return None


def _failure(status: int, stderr: str) -> Exception:
    if status == 1:
        return WorkerError(f"A reader's process failed:\n{stderr}")
    if status in (OUT_OF_MEMORY, _KILLED):
        return MemoryError()
    # The worker found damage, or its library crashed on it.
    return ValueError(stderr.rpartition("\n")[2] or "the reader gave up")
