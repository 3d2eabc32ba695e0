"""`File`, one interface to a file on disk, an upload or a member of an archive."""

import io
import os
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO

from tcore.data import limits
from tcore.errors import InputError

_CHUNK = 1 << 20
_SYSTEM_FILE = re.compile(
    r"(^|/)(\.(?!\.?/)|__MACOSX/|\$RECYCLE\.BIN/|@eaDir/|(Thumbs\.db|desktop\.ini)$)", re.IGNORECASE
)


@dataclass(frozen=True)
class File:
    """A name and a way to get the bytes. The name serves messages and labels, never as a path."""

    name: str
    size: int
    open: Callable[[], IO[bytes]]
    is_counted: bool = False  # its size is already in the budget, as for archive members
    path: Path | None = None  # on disk: its own, or that of the archive which holds it
    stored_name: bytes | None = None  # in an archive that does not say how its names are encoded

    @classmethod
    def of(cls, name: str, content: bytes) -> "File":
        """Make a file from bytes in memory."""
        return cls(name, len(content), partial(io.BytesIO, content))

    @classmethod
    def at(cls, name: str, path: Path) -> "File":
        """Make a file that is read from disk when it is needed."""
        return cls(clean_name(name), path.stat().st_size, lambda: path.open("rb"), path=path)

    @classmethod
    def from_stream(cls, name: str, stream: IO[bytes], budget: limits.Budget) -> "File":
        """Make a file from the rest of a stream, whose length is known only once it is read."""
        content = io.BytesIO()
        while chunk := stream.read(_CHUNK):
            budget.add_bytes(name, len(chunk))
            content.write(chunk)
        return replace(cls.of(name, content.getvalue()), is_counted=True)

    @cached_property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    def hold(self, budget: limits.Budget) -> bytes:
        """Read the whole content, and count it against the limit on unpacked data."""
        if not self.is_counted:
            budget.add_bytes(self.name, self.size)
        return self.read()

    def read(self, count: int | None = None) -> bytes:
        """Read the first ``count`` bytes, or all of them, without adding to the load's totals."""
        limits.Budget().add_bytes(self.name, count or self.size)
        with self.open() as stream:
            # One byte past the end makes an archive member compare its checksum.
            return stream.read(self.size + 1 if count is None else count)


def clean_name(name: str) -> str:
    """Normalise a name to forward slashes and printable characters."""
    name = unicodedata.normalize("NFC", name)  # macOS writes é as e and an accent
    parts = [part for part in name.replace("\\", "/").split("/") if part not in ("", ".")]
    path = "/".join(parts)[-1000:]
    return "".join(letter if letter.isprintable() else "?" for letter in path) or "unnamed"


def is_system_file(name: str) -> bool:
    """Whether the file is hidden, or one that an operating system adds to folders."""
    return _SYSTEM_FILE.search(name) is not None


def from_uploads(uploads: Sequence[tuple[str, bytes]], budget: limits.Budget) -> list[File]:
    if not isinstance(uploads, list | tuple) or not all(map(_is_upload, uploads)):
        raise InputError("files must be a list of (name, content) pairs, with content as bytes.")
    if not uploads:
        raise InputError("No file was given. Choose at least one.")
    budget.add_files(len(uploads))
    limits.check_upload(sum(len(content) for _, content in uploads))
    return [File.of(clean_name(name), bytes(content)) for name, content in uploads]


def _is_upload(value: object) -> bool:
    if not isinstance(value, tuple | list) or len(value) != 2:
        return False
    name, content = value
    return isinstance(name, str) and isinstance(content, bytes | bytearray | memoryview)


def from_paths(paths: Sequence[Path], budget: limits.Budget) -> list[File]:
    """List the files at and under ``paths``, named relative to their common folder."""
    try:
        absolute = [Path(os.path.normpath(path.absolute())) for path in paths]
        root = os.path.commonpath([path if path.is_dir() else path.parent for path in absolute])
        files = []
        for path in absolute:
            for found in _walk(path) if path.is_dir() else [path]:
                budget.add_files()
                if found.is_file():  # a pipe or a device would never end
                    files.append(File.at(found.relative_to(root).as_posix(), found))
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot list the files ({error}). Check the path and rights.") from error
    return files


def _walk(folder: Path) -> Iterator[Path]:
    def fail(error: OSError) -> None:
        raise error

    seen = {folder.resolve()}
    for parent, folders, names in os.walk(folder, onerror=fail, followlinks=True):
        for name in sorted(folders):
            real = Path(parent, name).resolve()
            if real in seen or is_system_file(f"{name}/"):  # links may form a loop
                folders.remove(name)
            seen.add(real)
        yield from (Path(parent, name) for name in names)
