"""Write a file, or several that belong together, whole or not at all."""

import errno
import os
import signal
import stat
import sys
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from tcore.errors import InputError

_REMEDY = "Choose a file in a folder that exists and that you may write to."
_REMEDIES = {
    errno.ENOSPC: "Free some space, or choose another disk.",
    errno.EDQUOT: "Free some of your quota, or choose another disk.",
    errno.EFBIG: "Raise the limit on a file's size, or choose a disk that takes larger files.",
}
_PARTIAL = f".{'[0-9a-f]' * 32}.partial"
_LOCK_SECONDS = 120


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """If this fails, whatever was at ``path`` is still there. A file keeps its permissions."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"The path is {path!r:.80}. Give a file name.")
    write_together({Path(path): content})


def write_together(
    files: Mapping[Path, bytes],
    markers: Iterable[Path] = (),
    obsolete: Callable[[], Iterable[Path]] = tuple,
) -> None:
    """Write every file beside its place, and only then rename them all.

    The ``obsolete`` files go too, unless they are written. The ``markers`` are empty files that
    exist only during the renaming, so that one is left if the process is killed then.
    """
    markers = list(markers)
    targets: dict[Path, Path] = {}
    partials: dict[Path, Path] = {}
    for path in files:
        with _writing(path):
            targets[path] = path.expanduser().resolve()
    with ExitStack() as stack:
        for folder in sorted({target.parent for target in targets.values()}):
            stack.enter_context(_locked(folder))
        for path, target in targets.items():
            partial = target.parent / f".{uuid.uuid4().hex}.partial"
            partials[path] = partial
            stack.callback(_remove, partial)
            with _writing(path):
                _write_beside(target, partial, files[path])
        stack.enter_context(uninterrupted())
        for marker in markers:
            with _writing(marker):
                marker.touch()
        for path, partial in partials.items():
            with _writing(path):
                partial.replace(targets[path])
        unwanted = set(obsolete()) - set(files)
        for path in [*unwanted, *markers]:
            with _writing(path):
                path.unlink(missing_ok=True)


def _write_beside(target: Path, partial: Path, content: bytes) -> None:
    mode = _check_replaceable(target)
    with partial.open("xb") as stream:
        if mode is not None:
            partial.chmod(mode)
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())


def _remove(partial: Path) -> None:
    with suppress(OSError):
        partial.unlink()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    """Turn the system's errors into an `InputError` that names the path and a remedy."""
    try:
        yield
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        remedy = _REMEDIES.get(getattr(error, "errno", 0), _REMEDY)
        raise InputError(f"Cannot write {path} ({reason}). {remedy}") from error


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Wait for other writers, and remove what killed ones left. Not every system has such locks."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            with suppress(OSError):
                # The folder itself is locked, so that no lock file is left among the user's.
                descriptor = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, descriptor)
                _wait_for_lock(descriptor, folder)
                for partial in folder.glob(_PARTIAL):
                    _remove(partial)
        yield


def _wait_for_lock(descriptor: int, folder: Path) -> None:
    import fcntl

    deadline = time.monotonic() + _LOCK_SECONDS
    while time.monotonic() < deadline:
        with suppress(BlockingIOError):
            return fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        time.sleep(0.05)
    raise InputError(f"Another program has locked {folder}. Let it end, or choose another folder.")


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ctrl-C takes effect after the block."""
    interrupts: list[int] = []
    with ExitStack() as stack:
        with suppress(ValueError):  # only the main thread gets signals
            handler = signal.getsignal(signal.SIGINT)
            if handler is not None:
                signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
                stack.callback(signal.signal, signal.SIGINT, handler)
        yield
    if interrupts:
        signal.raise_signal(signal.SIGINT)


def check_writable(path: Path, make_folder: bool = False) -> None:
    """Fail now, rather than after the work that was to be saved."""
    if make_folder:
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
    if path.is_dir() or not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
        raise InputError(f"Cannot write {path}. {_REMEDY}")
    with _writing(path):
        _check_replaceable(path)


def _check_replaceable(path: Path) -> int | None:
    """Refuse to replace a read-only or special file. Return the permissions of any other.

    Renaming needs no right to the old file, so it would replace even those.
    """
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(mode):
        raise InputError(f"Cannot write {path}, which is not an ordinary file. {_REMEDY}")
    is_denied = not os.access(path, os.W_OK) and path.exists()  # another command may remove it
    if is_denied or not mode & 0o222:
        raise InputError(f"{path} is read-only. Choose another name, or allow writing to it.")
    return stat.S_IMODE(mode)
