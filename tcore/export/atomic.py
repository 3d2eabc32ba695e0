"""Write a file whole, or not at all."""

import os
import stat
import uuid
from contextlib import suppress
from pathlib import Path

from tcore.errors import InputError

_REMEDY = "Choose a file in a folder that exists and that you may write to."


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """If this fails, whatever was at ``path`` is still there. A file keeps its permissions."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"The path is {path!r:.80}. Give a file name.")
    try:
        target = Path(path).expanduser().resolve()
        _check_replaceable(target)
        partial = target.parent / f".{uuid.uuid4().hex}.partial"
        try:
            with partial.open("xb") as stream:
                if target.exists():
                    partial.chmod(stat.S_IMODE(target.stat().st_mode))
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"Cannot write {path} ({reason}). {_REMEDY}") from error


def check_writable(path: Path, make_folder: bool = False) -> None:
    """Fail now, rather than after the work that was to be saved."""
    if make_folder:
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
    if path.is_dir() or not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
        raise InputError(f"Cannot write {path}. {_REMEDY}")
    _check_replaceable(path)


def _check_replaceable(path: Path) -> None:
    """Renaming needs no right to the old file, so it would replace even a read-only one."""
    if not path.exists():
        return
    if not path.is_file():
        raise InputError(f"Cannot write {path}, which is not an ordinary file. {_REMEDY}")
    if not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise InputError(f"{path} is read-only. Choose another name, or allow writing to it.")
