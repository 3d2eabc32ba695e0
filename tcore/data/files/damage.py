"""Report a file that cannot be decoded as damaged, without mistaking our own bugs for damage."""

import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import takewhile

from tcore.data.limits import LimitError
from tcore.errors import InputError

# Our readers check what they parse, so no input should make them raise one of these.
_BUG_TYPES = (
    AssertionError,
    AttributeError,
    IndexError,
    KeyError,
    TypeError,
    UnboundLocalError,
    ZeroDivisionError,
)
# These libraries report bad bytes by other types, so from them a bug type means a wrong call.
_STRICT_LIBRARIES = ("av", "numpy", "pillow_heif", "pyarrow")
# Libraries in C report a failed allocation under their usual type of error.
_NO_MEMORY = re.compile(
    r"out of memory|cannot allocate|(memory|malloc).{0,30}fail|error -4 while", re.IGNORECASE
)
_NO_CODEC = re.compile(
    r"decoder \w+ not available|no decoding plugin|codec .*not (built|impl)", re.IGNORECASE
)
_WRONG_ARGUMENTS = re.compile(r"(keyword|positional|keyword-only) argument")


class DamagedError(InputError):
    """One file cannot be decoded."""


class WorkerError(RuntimeError):
    """A worker process failed for a reason that has nothing to do with the file."""


def out_of_memory(name: str) -> LimitError:
    return LimitError(f"There is not enough memory to read {name}. Load fewer or smaller images.")


def missing_codec(name: str, codec: str) -> InputError:
    return InputError(
        f"Reading {name} needs a codec that is not installed ({codec}). Install it, or save the "
        "file in another format."
    )


@contextmanager
def decoding(name: str) -> Iterator[None]:
    """Turn an error that the file's bytes cause into an `InputError` that names the file.

    Do not call a progress callback in this block, or what it raises may be taken for damage.
    """
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        reason = (str(error) or type(error).__name__)[:200].rstrip(".")
        if isinstance(error, MemoryError) or _NO_MEMORY.search(reason):
            raise out_of_memory(name) from error
        is_codec = isinstance(error, ImportError) and _library_frames(error)
        if is_codec or _NO_CODEC.search(reason):
            raise missing_codec(name, reason) from error
        if not is_damage(error):
            raise
        raise DamagedError(
            f"{name} is damaged, cut short or unreadable ({reason}). Save or fetch it again."
        ) from error


def is_damage(error: Exception) -> bool:
    """Tell whether bad bytes, rather than our code or the machine, caused a reader's error.

    The type alone cannot tell, because libraries such as Pillow and openpyxl raise nearly every
    type on bad bytes. So it also matters where the error was raised.
    """
    if isinstance(error, MemoryError | ImportError | WorkerError | Warning):
        return False
    if type(error) not in _BUG_TYPES:  # exact types, since libraries derive their own from these
        return not isinstance(error, NameError)
    frames = _library_frames(error)
    if not frames or frames[0] in _STRICT_LIBRARIES:
        return False
    # A wrong call fails in the function that we called, or in the one that this hands over to.
    return not (len(frames) <= 2 and _WRONG_ARGUMENTS.search(str(error)))


def _library_frames(error: Exception) -> list[str]:
    """Name the package of each frame that lies between our last frame and the error."""
    packages = [
        # Frames of compiled code have no package, but it starts their module's or function's name.
        frame.f_globals.get("__package__")
        or frame.f_globals.get("__name__")
        or frame.f_code.co_name
        for frame, _ in traceback.walk_tb(error.__traceback__)
    ]
    outside = takewhile(lambda package: not package.startswith("tcore"), reversed(packages))
    return [package.partition(".")[0] for package in outside][::-1]
