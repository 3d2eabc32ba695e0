"""Open archives, keep the files that can be read, and set strays aside."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from natsort import natsort_keygen, ns

from tcore.data import limits
from tcore.data.files import archive
from tcore.data.files.file import DamagedError, File, decoding, is_system_litter
from tcore.data.files.foreign import foreign_kind
from tcore.data.files.formats import HEAD_BYTES, format_of
from tcore.data.wording import counted, listed
from tcore.errors import InputError
from tcore.progress import Progress

# Backups, rejects, and the unlit frame that comes with each sitting in the Yale sets.
_SET_ASIDE = re.compile(r"(\.(bad|bak|orig|tmp|part)|~|_ambient\.pgm)$", re.IGNORECASE)
_LITTER = "left by the system"
_natural_key = natsort_keygen(alg=ns.IGNORECASE)


Found = list[tuple[File, str]]  # each file with its format


def find_readable(
    files: list[File], budget: limits.Budget, progress: Progress
) -> tuple[Found, list[str]]:
    """The readable files with their formats, in natural order, and notes on the others."""
    skipped: dict[str, list[str]] = defaultdict(list)
    errors: list[tuple[int, InputError]] = []  # the largest file's tells most
    done = 0.0

    def visit(batch: list[File], depth: int, alone: bool) -> Iterator[tuple[File, str]]:
        nonlocal done
        alone &= len(batch) == 1  # a file that was asked for by itself is never litter
        for position, file in enumerate(batch):
            if position % 64 == 0:
                done = max(done, position / len(batch))
                progress(done, "Looking through the files")
            if not alone and is_system_litter(file.name):
                skipped[_LITTER].append(file.name)
                continue
            if not alone and _SET_ASIDE.search(file.name):
                skipped["named as a backup, reject or ambient frame"].append(file.name)
                continue
            try:
                with decoding(file.name):
                    head = file.read(HEAD_BYTES)
                if foreign := foreign_kind(head):
                    message = f"{file.name} is {foreign.what}. {foreign.remedy}."
                    errors.append((file.size, InputError(message)))
                    skipped[foreign.what].append(file.name)
                    continue
                kind = format_of(file, head)
                members = _members(file, kind, budget, depth)
            except DamagedError as error:
                errors.append((file.size, error))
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
        raise max(errors, key=lambda pair: pair[0])[1]
    if not found:
        names = listed(sorted(name for names in skipped.values() for name in names))
        raise InputError(
            f"Found nothing to read in {names or 'an empty folder or archive'}. Give images, a zip "
            "or tar of them, a video, an array (MATLAB, NumPy, HDF5, IDX) or a table (CSV, xlsx, "
            "Parquet, LIBSVM)."
        )
    return found, [_skipping_note(why, names) for why, names in skipped.items()]


def _skipping_note(why: str, names: list[str]) -> str:
    examples = listed(sorted(names, key=_natural), 1 if why == _LITTER else 5)
    return f"Skipped {counted(len(names), 'file')} ({why}): {examples}."


def _natural(name: str) -> tuple[object, str]:
    """Folder by folder, s2 before s10, and face.png before face_2.png."""
    path = PurePosixPath(name)
    return [_natural_key(part) for part in (*path.parent.parts, path.stem, path.suffix)], name


def _members(file: File, kind: str | None, budget: limits.Budget, depth: int) -> list[File] | None:
    if kind not in ("zip", "tar", "compressed"):
        return None
    if depth > limits.MAX_ARCHIVE_NESTING:
        raise limits.LimitError(f"{file.name} lies too deep in other archives. Unpack it first.")
    if kind == "compressed":
        return [archive.decompress(file, budget)]
    return archive.read_zip(file, budget) if kind == "zip" else archive.read_tar(file, budget)
