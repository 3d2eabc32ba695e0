"""Unpack zip and tar archives and single compressed files, in memory only."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import IO, Any

from tcore.data.files.damage import decoding
from tcore.data.files.file import File, clean_name
from tcore.data.limits import Budget
from tcore.errors import InputError

ZIP_SIGNATURE = rb"PK(\x03\x04|\x05\x06)"
COMPRESSED_SIGNATURE = rb"\x1f\x8b\x08|BZh[1-9]1AY|\xfd7zXZ\x00"
COMPRESSORS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b\x08": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_UTF8_FLAG = 0x800


def first_zip_member(head: bytes) -> bytes | None:
    """Return the name of a zip's first member, or ``None`` if this is not the head of a zip."""
    if not re.match(ZIP_SIGNATURE, head):
        return None
    return head[30 : 30 + int.from_bytes(head[26:28], "little")]


def read_zip(file: File, budget: Budget) -> list[File]:
    """List the members of a zip, and count them as unpacked. Each is unpacked when it is read."""
    members = list_zip(file, budget)
    if not file.is_counted:
        budget.add_bytes(file.name, file.size)
    budget.add_unpacked(file.name, sum(member.size for member in members), file.size)
    return [replace(member, is_counted=True) for member in members]


def list_zip(file: File, budget: Budget) -> list[File]:
    """List the members of a zip, each of which counts as unpacked only once it is held."""
    with decoding(file.name):
        content = file.read()
        budget.check_entries(content.count(b"PK\x01\x02"))
        archive = zipfile.ZipFile(io.BytesIO(content))
    members = [info for info in archive.infolist() if not info.filename.endswith(("/", "\\"))]
    budget.add_files(len(members))
    if any(info.flag_bits & 1 for info in members):
        raise InputError(f"{file.name} needs a password. Pack it again without one.")
    # For its other methods, zipfile puts no bound on what one read may unpack.
    if any(info.compress_type not in _BOUNDED_METHODS for info in members):
        raise InputError(
            f"{file.name} uses an unusual compression. Pack it again as an ordinary zip (deflate)."
        )
    return [_zip_member(archive, info) for info in members]


def _zip_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> File:
    name, stored = info.filename, None
    if not info.flag_bits & _UTF8_FLAG:
        stored = info.orig_filename.encode("cp437")
        with suppress(UnicodeError):  # macOS writes UTF-8 without setting the flag that says so
            name = stored.decode("utf-8")
    return File(clean_name(name), info.file_size, partial(archive.open, info), stored_name=stored)


def read_tar(file: File, budget: Budget) -> list[File]:
    """List the regular files of a tar. Links are left out, since they could point anywhere."""
    members: list[File] = []
    with decoding(file.name):
        content = file.hold(budget)
        archive = tarfile.TarFile(fileobj=io.BytesIO(content), encoding="utf-8")
        for count, info in enumerate(archive):
            if not info.isfile():
                budget.check_entries(count - 2 * len(members))  # those are in the budget already
                continue
            budget.add_files()
            name = clean_name(info.name)
            if info.issparse() or not 0 <= info.size <= len(content) - info.offset_data:
                raise ValueError(f"{name} is incomplete")
            stored = info.name.encode("utf-8", "surrogateescape")
            opener = partial(_slice, content, info)
            members.append(File(name, info.size, opener, is_counted=True, stored_name=stored))
        # tarfile takes a broken or missing header for the end of the archive.
        if content[archive.offset : archive.offset + tarfile.BLOCKSIZE] != bytes(tarfile.BLOCKSIZE):
            raise ValueError("its end marker is missing")
    return members


def _slice(content: bytes, info: tarfile.TarInfo) -> IO[bytes]:
    return io.BytesIO(content[info.offset_data : info.offset_data + info.size])


def decompress(file: File, budget: Budget) -> File:
    """Unpack a gzip, bzip2 or xz file, and drop that suffix from its name."""
    name = file.name[: -len(file.suffix)] if file.suffix in (".gz", ".bz2", ".xz") else file.name
    with decoding(file.name):
        head = file.read(8)
        opener = next(opener for magic, opener in COMPRESSORS.items() if head.startswith(magic))
        with file.open() as packed, opener(packed) as stream:
            return File.from_stream(name, stream, budget)
