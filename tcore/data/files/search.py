"""Find the readable files among the input: unpack archives, and note what is skipped."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import PurePosixPath

from natsort import natsort_keygen, ns

from tcore.common.wording import counted, listed
from tcore.data import limits
from tcore.data.files.damage import DamagedError, decoding
from tcore.data.files.file import File, clean_name, is_system_file
from tcore.data.files.own_output import is_own_output
from tcore.data.files.unsupported import unsupported_format
from tcore.data.formats import HEAD_BYTES, Format, format_labels, format_of
from tcore.errors import HintError, InputError
from tcore.runtime.progress import Progress, monotonic

# These are backups, rejected shots, and the Yale sets' frames taken without a flash.
_BACKUP_OR_AMBIENT = re.compile(r"(\.(bad|bak|orig|tmp|part)|~|_ambient\.pgm)$", re.IGNORECASE)
_SYSTEM_REASON, _OWN_REASON = "left by the system", "written by tcore"
_UNKNOWN_ENCODING = (
    "The names in the archive are not UTF-8. If they look garbled, give their encoding, such as "
    'encoding="gbk" for Chinese.'
)
_natural_key = lru_cache(16)(natsort_keygen(alg=ns.IGNORECASE))  # folders and suffixes repeat


ReadableFiles = list[tuple[File, Format]]


def find_readable(
    files: list[File], budget: limits.Budget, progress: Progress, encoding: str | None = None
) -> tuple[ReadableFiles, list[str]]:
    """Return the readable files with their formats in natural order, and notes on the rest.

    What this package wrote is read only if there is nothing else. ``encoding`` is that of the
    names in archives.
    """
    progress = monotonic(progress)  # each archive, and a second search, counts from 0 again
    search = _Search(budget, progress, encoding, skips_own_output=True)
    found = list(search.visit(files, depth=0, is_alone=True))
    if not found and not search.errors and _OWN_REASON in search.skipped:
        search = _Search(budget, progress, encoding, skips_own_output=False)
        found = list(search.visit(files, depth=0, is_alone=True))
    if not found:
        raise search.failure()
    notes = [_skipping_note(why, names) for why, names in search.skipped.items()]
    if encoding is None and not all(_is_utf8(file.stored_name or b"") for file, _ in found):
        notes.append(_UNKNOWN_ENCODING)
    return sorted(found, key=lambda pair: natural_order(pair[0].name)), notes


@dataclass
class _Search:
    budget: limits.Budget
    progress: Progress
    encoding: str | None
    skips_own_output: bool
    skipped: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    errors: list[tuple[int, InputError]] = field(default_factory=list)  # with each file's size

    def visit(self, batch: list[File], depth: int, is_alone: bool) -> Iterator[tuple[File, Format]]:
        is_alone &= len(batch) == 1  # a file given by itself is never skipped for its name
        for position, file in enumerate(batch):
            if position % 64 == 0:
                self.progress(position / len(batch), "Looking through the files")
            try:
                file_format = self.recognise(file, is_alone)
                if isinstance(file_format, str):
                    self.skipped[file_format].append(file.name)
                elif file_format.kind == "archive":
                    members = self.unpack(file, file_format, depth, is_alone)
                    yield from self.visit(members, depth + 1, is_alone)
                else:
                    yield file, file_format
            except DamagedError as error:
                self.errors.append((file.size, error))
                self.skipped["damaged"].append(file.name)

    def recognise(self, file: File, is_alone: bool) -> Format | str:
        """Return the file's format, or else the reason to skip it."""
        if not is_alone and is_system_file(file.name):
            return _SYSTEM_REASON
        if not is_alone and _BACKUP_OR_AMBIENT.search(file.name):
            return "named as a backup, reject or ambient frame"
        with decoding(file.name):
            head = file.read(HEAD_BYTES)
            if self.skips_own_output and is_own_output(file, head):
                return _OWN_REASON
            if unsupported := unsupported_format(head):
                message = f"{file.name} is {unsupported.description}. {unsupported.remedy}."
                self.errors.append((file.size, InputError(message)))
                return unsupported.description
            return format_of(file, head) or "in no format that can be read"

    def unpack(self, file: File, file_format: Format, depth: int, is_alone: bool) -> list[File]:
        """List an archive's members. Among other files, it counts as a folder of its name."""
        if depth > limits.MAX_ARCHIVE_NESTING:
            raise limits.LimitError(
                f"{file.name} lies too deep in other archives. Unpack it first."
            )
        is_given = is_alone or depth == 0
        if is_given:
            self.budget.files -= 1  # its members count in its place
        members = file_format.read(file, self.budget)
        if isinstance(members, File):  # one compressed file, which has not been counted
            if is_given:
                self.budget.files += 1
            return [replace(members, path=file.path, stored_name=file.stored_name)]
        folder = "" if is_alone else f"{file.name.removesuffix(file.suffix)}/"
        return [
            replace(member, name=folder + self.name_of(member), path=file.path)
            for member in members
        ]

    def name_of(self, member: File) -> str:
        stored = member.stored_name
        if self.encoding is None or stored is None or stored.isascii():
            return member.name
        try:
            return clean_name(stored.decode(self.encoding))
        except UnicodeError:
            if _is_utf8(stored):  # the hint may be meant for the text of a table
                return member.name
            raise HintError(
                f"The name {member.name} is not {self.encoding} text. Give another encoding."
            ) from None

    def failure(self) -> InputError:
        if self.errors:
            _, of_largest_file = max(self.errors, key=lambda pair: pair[0])
            return of_largest_file
        names = listed(sorted(name for names in self.skipped.values() for name in names))
        archives = " or ".join(format_labels("archive"))
        arrays, tables = ", ".join(format_labels("array")), ", ".join(format_labels("table"))
        return InputError(
            f"Found nothing to read in {names or 'an empty folder or archive'}. Give images, a "
            f"{archives} of them, a video, an array ({arrays}) or a table ({tables})."
        )


def _is_utf8(name: bytes) -> bool:
    return name.decode("utf-8", "ignore").encode() == name


def _skipping_note(why: str, names: list[str]) -> str:
    examples = listed(sorted(names, key=natural_order), 1 if why == _SYSTEM_REASON else 5)
    return f"Skipped {counted(len(names), 'file')} ({why}): {examples}."


def natural_order(name: str) -> tuple[object, str]:
    """A sort key that goes folder by folder, with s2 before s10 and a.png before a_2.png."""
    path = PurePosixPath(name)
    return [_natural_key(part) for part in (*path.parent.parts, path.stem, path.suffix)], name
