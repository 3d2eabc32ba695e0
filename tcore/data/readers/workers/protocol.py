"""How a worker process talks to `run_worker`: files come in, and records go out.

The files are on standard input, one after another. Each record on standard output is a line of
JSON, followed by the bytes of its array if it has one. The exit status says why a worker failed.
"""

import json
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from tcore.data.files.damage import is_damage
from tcore.data.limits import is_unwanted

# Exit statuses. After any other exception, Python's own status is 1.
DAMAGED, OUT_OF_MEMORY = 3, 4


class RefusedError(Exception):
    """The file may not be read. The message follows the file's name, and gives the remedy."""


class OverLimitError(RefusedError):
    """The file passes a limit."""


@dataclass
class Request:
    """The lengths of the files, the variable that is wanted, and the limits with their use."""

    lengths: list[int]
    variable: str | None
    limits: dict[str, int]
    used: dict[str, int]

    def leaves_out(self, name: str, n_bytes: int) -> bool:
        return is_unwanted(self.variable, name, n_bytes, self.limits["bytes"])

    def check(self, what: str, amount: int) -> None:
        total = self.used[what] + amount
        if total > self.limits[what]:
            raise OverLimitError(
                f"takes the unpacked data to {total:,} {what}, past the limit of "
                f"{self.limits[what]:,}. Save a part of it, and load that"
            )

    def spend(self, what: str, amount: int) -> None:
        self.check(what, amount)
        self.used[what] += amount


def emit(**record: object) -> None:
    sys.stdout.buffer.write(json.dumps(record).encode() + b"\n")


def emit_array(values: Any, **record: object) -> None:
    array = np.asarray(values, order="C")
    emit(shape=array.shape, dtype=array.dtype.str, length=array.nbytes, **record)
    sys.stdout.buffer.write(array.reshape(-1).view(np.uint8).data)


def serve(read: Callable[[bytes, Request], None]) -> None:
    request = Request(**json.loads(sys.argv[1]))
    # Chunks, pages and strings have sizes of their own, which only the system can bound.
    with suppress(ImportError, OSError, ValueError):
        import resource

        most = max(request.lengths) + request.limits["bytes"] + 2**32
        resource.setrlimit(resource.RLIMIT_DATA, (most, most))
    try:
        for length in request.lengths:
            read(sys.stdin.buffer.read(length), request)
            emit(end=True)
            sys.stdout.buffer.flush()  # or a crash on the next file would be blamed on this one
    except RefusedError as refusal:
        emit(refused=str(refusal), is_limit=isinstance(refusal, OverLimitError))
    except MemoryError:
        sys.exit(OUT_OF_MEMORY)
    except Exception as error:
        if not is_damage(error):
            raise
        traceback.print_exc()
        sys.exit(DAMAGED)
