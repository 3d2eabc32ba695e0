"""Open archives, tell each file's format from its content, and set strays aside."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from natsort import natsort_keygen, ns

from tcore.data import limits
from tcore.data.files import DamagedError, File, decoding, is_system_litter
from tcore.data.readers import archive
from tcore.data.readers.image import is_image
from tcore.data.readers.video import container_format
from tcore.data.wording import counted, listed
from tcore.errors import InputError
from tcore.progress import Progress

# Backups, rejects, and the unlit frame that comes with each sitting in the Yale sets.
_SET_ASIDE = re.compile(r"(\.(bad|bak|orig|tmp|part)|~|_ambient\.pgm)$", re.IGNORECASE)
_SIGNATURES = {
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "compressed": rb"\x1f\x8b\x08|BZh[1-9]1AY|\xfd7zXZ\x00",
    "tar": rb".{257}ustar",
    "npy": rb"\x93NUMPY",
    "hdf5": rb"(.{512})?\x89HDF\r\n\x1a\n|MATLAB 7\.3",
    "matlab": rb"MATLAB 5|.{124}(\x00\x01IM|\x01\x00MI)",
    "idx": rb"\x00\x00[\x08\x09\x0b-\x0e][\x01-\x04]\x00",
}
_OFFICE_SUFFIXES = (".xlsx", ".docx", ".pptx", ".ods", ".odt")  # zips, with pictures inside
_TABLE_SUFFIXES = (".csv", ".tsv", ".tab")
_natural_key = natsort_keygen(alg=ns.IGNORECASE)


def sort_files(
    files: list[File], budget: limits.Budget, progress: Progress
) -> tuple[list[tuple[File, str]], list[str]]:
    """The readable files with their formats, in natural order, and notes on the others."""
    skipped: dict[str, list[str]] = defaultdict(list)
    errors: list[DamagedError] = []
    done = 0.0

    def visit(batch: list[File], depth: int, alone: bool) -> Iterator[tuple[File, str]]:
        nonlocal done
        alone &= len(batch) == 1  # a file that was asked for by itself is never litter
        for position, file in enumerate(batch):
            if position % 64 == 0:
                done = max(done, position / len(batch))
                progress(done, "Looking through the files")
            if not alone and is_system_litter(file.name):
                skipped["left by the system"].append(file.name)
                continue
            if not alone and _SET_ASIDE.search(file.name):
                skipped["named as a backup, reject or ambient frame"].append(file.name)
                continue
            try:
                kind = _format_of(file)
                members = _members(file, kind, budget, depth)
            except DamagedError as error:
                errors.append(error)
                skipped["damaged"].append(file.name)
                continue
            if members is not None:
                if not alone and kind != "compressed":
                    folder = file.name.removesuffix(file.suffix)
                    members = [replace(one, name=f"{folder}/{one.name}") for one in members]
                yield from visit(members, depth + 1, alone)
            elif kind is None:
                skipped["in no format that can be read"].append(file.name)
            else:
                yield file, kind

    found = sorted(visit(files, 0, True), key=lambda pair: _natural(pair[0].name))
    if not found and errors:
        raise errors[0]
    if not found:
        names = listed(sorted(name for names in skipped.values() for name in names))
        raise InputError(
            f"Found nothing to read in {names or 'an empty folder or archive'}. Give images, a zip "
            "or tar of images, a .mat (v5 or later), .npy, .npz, CSV or IDX file, or a video."
        )
    return found, [
        f"Skipped {counted(len(names), 'file')} ({why}): {listed(sorted(names, key=_natural))}."
        for why, names in skipped.items()
    ]


def _natural(name: str) -> tuple[object, str]:
    """Folder by folder, s2 before s10, and face.png before face_2.png."""
    path = PurePosixPath(name)
    return [_natural_key(part) for part in (*path.parent.parts, path.stem, path.suffix)], name


def _format_of(file: File) -> str | None:
    with decoding(file.name):
        head = file.read(1024)
    if file.suffix in _OFFICE_SUFFIXES:
        return None
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return "npz" if kind == "zip" and _is_npz(file, head) else kind
    if container_format(head):
        return "video"
    if file.suffix in _TABLE_SUFFIXES:
        return "table"
    if is_image(file):
        return "image"
    # Any other text is a table only if it is mostly digits, which a README is not.
    text = head.replace(b"\0", b"")
    if len(re.findall(rb"[0-9,;\t. ]", text)) > len(text) / 3 and re.search(rb"\d[,;\t ]", text):
        return "table" if file.suffix in (".txt", ".dat", ".data", "") else None
    return None


def _is_npz(file: File, head: bytes) -> bool:
    first_member = head[30 : 30 + int.from_bytes(head[26:28], "little")]
    return file.suffix == ".npz" or (file.suffix != ".zip" and first_member.endswith(b".npy"))


def _members(file: File, kind: str | None, budget: limits.Budget, depth: int) -> list[File] | None:
    if kind not in ("zip", "tar", "compressed"):
        return None
    if depth > limits.MAX_ARCHIVE_NESTING:
        raise limits.LimitError(f"{file.name} lies too deep in other archives. Unpack it first.")
    if kind == "compressed":
        return [archive.decompress(file, budget)]
    return archive.read_zip(file, budget) if kind == "zip" else archive.read_tar(file, budget)
