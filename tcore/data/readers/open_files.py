"""Turn open files and Pillow images into `File`s, so that they are read as files on disk are."""

import io
import os
import posixpath
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import IO, Any, TypeAlias

from PIL import ExifTags, Image

from tcore.data.files.damage import DamagedError, decoding
from tcore.data.files.file import File, clean_name
from tcore.data.limits import Budget
from tcore.data.readers.image import orientation_of
from tcore.errors import InputError

Open: TypeAlias = IO[bytes] | Image.Image

_PNG_MODES = ("1", "L", "LA", "P", "RGB", "RGBA", "I;16", "I;16B")
_TIFF_MODES = ("I", "F", "CMYK", "LAB", "I;16L")
_NEAREST_MODES = {"La": "LA", "PA": "RGBA", "RGBa": "RGBA"}  # any other becomes RGB


def open_items(source: Any) -> Sequence[Open]:
    """The open files or Pillow images of which ``source`` consists, if it has nothing else."""
    items = source if isinstance(source, list | tuple) else [source]
    is_open = (isinstance(item, Image.Image) or hasattr(item, "readline") for item in items)
    return items if all(is_open) else []


def as_files(items: Sequence[Open], unnamed: str, budget: Budget) -> list[File]:
    """Open files are named relative to their common folder, and all else by its place."""
    budget.add_files(len(items))
    given = [getattr(item, "name", None) for item in items]
    if all(isinstance(name, str) for name in given):
        paths = [PurePosixPath(clean_name(str(name))) for name in given]
        root = posixpath.commonpath([path.parent for path in paths])
        names = [path.relative_to(root).as_posix() for path in paths]
    else:
        names = [f"{unnamed} #{index}" for index in range(len(items))]
    files = []
    for name, item in zip(names, items, strict=True):
        if isinstance(item, Image.Image):
            files.append(image_file(name, item, budget))
        else:
            files.append(_whole_file(name, item, budget))
    return files


def _whole_file(name: str, stream: Any, budget: Budget) -> File:
    """A stream that can seek is read from its start, and is left where it was."""
    try:
        if not isinstance(stream.read(0), bytes):
            raise InputError(f'{name} is open as text. Open it with the mode "rb".')
        if not (hasattr(stream, "seekable") and stream.seekable()):
            return File.from_stream(name, stream, budget)
        place = stream.tell()
        try:
            stream.seek(0)
            return File.from_stream(name, stream, budget)
        finally:
            stream.seek(place)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f'Cannot read {name} ({error}). Open it with the mode "rb".') from error


def image_file(name: str, image: Any, budget: Budget) -> File:
    """The image's own file, which may have more frames and bits; or else a lossless copy."""
    with suppress(DamagedError), decoding(name):
        if file := _unedited_file(name, image):
            budget.add_bytes(name, file.size)
            return file
    with decoding(name):
        copy = image.copy()
        exif = Image.Exif()
        exif[ExifTags.Base.Orientation] = orientation_of(image)
        if copy.mode not in _PNG_MODES + _TIFF_MODES:
            copy = copy.convert(_NEAREST_MODES.get(copy.mode, "RGB"))
        stream = io.BytesIO()
        if copy.mode in _PNG_MODES:
            copy.save(stream, "PNG", exif=exif, compress_level=0)
        else:
            copy.save(stream, "TIFF", exif=exif, compression="raw")
    return _whole_file(name, stream, budget)


def _unedited_file(name: str, image: Any) -> File | None:
    """The image's own file, if it still holds the same pixels."""
    stream, path = getattr(image, "fp", None), getattr(image, "filename", "")
    if not (stream or path) or image.tell():  # a later frame was chosen on purpose
        return None
    file = _whole_file(name, stream, Budget()) if stream else File.at(name, Path(os.fsdecode(path)))
    # Only decoded pixels can have been edited. Pillow has no public way to ask for that.
    is_decoded = getattr(image, "_im", True) is not None
    # Pillow maps a path into memory, which can give other pixels than a stream does.
    by_path = path and (is_decoded or not stream)
    with Image.open(path if by_path else file.open(), formats=[image.format]) as saved:
        is_edited = is_decoded and _pixels_of(saved) != _pixels_of(image)
        is_converted = (saved.size, saved.mode) != (image.size, image.mode)
    return None if is_edited or is_converted else file


def _pixels_of(image: Image.Image) -> tuple[object, ...]:
    return image.tobytes(), image.getpalette(), image.info.get("transparency")
