"""The table of file formats. A line here makes a format load, and lists it on the Data page."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from tcore.common.wording import all_of
from tcore.data.files import archive
from tcore.data.files.file import File
from tcore.data.readers import hdf5, idx, image, matlab, matlab4, numpy_file, octave, video
from tcore.data.readers.tables import libsvm, parquet, text, workbook

Kind: TypeAlias = Literal["archive", "image", "video", "array", "table"]

HEAD_BYTES = 1024

# These documents are zips with images inside, but nobody means them as data.
_DOCUMENT_SUFFIXES = (".docx", ".pptx", ".ods", ".odt", ".odp")


@dataclass(frozen=True)
class Format:
    """How files of one format are recognised and read.

    ``signature`` is a regular expression for the file's head (its first `HEAD_BYTES` bytes), or
    a function of the file and its head. ``kind`` says how ``read`` is called and what it gives:

    - ``"archive"``: ``read(file, budget)`` returns the member files, or the one unpacked file.
    - ``"image"``, ``"video"``: ``read(file, steps)`` yields a `Frame` for each image.
    - ``"array"``: ``read(file, budget)`` returns `Contents`.
    - ``"table"``: ``read(file, budget, hints)`` returns `Contents`.

    With a ``worker``, the file is decoded in that process, and ``read(file, records, hints)`` turns
    its records into `Contents`.
    """

    label: str  # its name in lists of the formats; an empty label is not listed
    kind: Kind
    signature: bytes | Callable[[File, bytes], bool]
    read: Callable[..., Any]
    order: str = "C"  # "F" if images are usually flattened column by column
    has_text_hints: bool = False  # the Data page asks for its encoding and decimal mark
    companion: Callable[[str], str | None] | None = None  # names a file to load along with it
    worker: str | None = None  # a module in readers/workers/

    def matches(self, file: File, head: bytes) -> bool:
        if isinstance(self.signature, bytes):
            return re.match(self.signature, head, re.DOTALL) is not None
        return self.signature(file, head)


# The first match wins, so special zips precede "zip", and the loosest tests come last.
FORMATS: dict[str, Format] = {
    "npz": Format("NumPy", "array", numpy_file.is_npz, numpy_file.read_npz),
    "xlsx": Format("xlsx", "table", workbook.is_workbook, workbook.read_workbook),
    "zip": Format("zip", "archive", archive.ZIP_SIGNATURE, archive.read_zip),
    "compressed": Format("", "archive", archive.COMPRESSED_SIGNATURE, archive.decompress),
    "tar": Format("tar", "archive", rb".{257}ustar", archive.read_tar),
    "npy": Format("NumPy", "array", rb"\x93NUMPY", numpy_file.read_npy),
    "hdf5": Format("HDF5", "array", hdf5.SIGNATURE, hdf5.read_hdf5, worker="hdf5"),
    "matlab": Format("MATLAB", "array", matlab.SIGNATURE, matlab.read_matlab, order="F"),
    "octave": Format("Octave", "array", octave.SIGNATURE, octave.read_octave, order="F"),
    "idx": Format("IDX", "array", idx.SIGNATURE, idx.read_idx, companion=idx.companion_name),
    "parquet": Format("Parquet", "table", rb"PAR1", parquet.read_parquet, worker="parquet"),
    "libsvm": Format("LIBSVM", "table", libsvm.SIGNATURE, libsvm.read_libsvm),
    "matlab4": Format("MATLAB", "array", matlab4.is_matlab4, matlab4.read_matlab4, order="F"),
    "video": Format("video", "video", video.is_video, video.read_video),
    "csv": Format("CSV", "table", text.has_table_suffix, text.read_table, has_text_hints=True),
    "image": Format(image.LABEL, "image", image.is_image, image.read_image),
    "hdf5 after a user block": Format(
        "HDF5", "array", hdf5.has_user_block, hdf5.read_hdf5, worker="hdf5"
    ),
    "text": Format("CSV", "table", text.looks_like_table, text.read_table, has_text_hints=True),
}


def format_of(file: File, head: bytes) -> Format | None:
    if file.suffix in _DOCUMENT_SUFFIXES:
        return None
    for file_format in FORMATS.values():
        if file_format.matches(file, head):
            return file_format
    return None


def format_labels(kind: Kind) -> list[str]:
    labels = [file_format.label for file_format in FORMATS.values() if file_format.kind == kind]
    return [label for label in dict.fromkeys(labels) if label]


def describe_formats() -> str:
    """List all the formats in one sentence, without its full stop."""
    archives, arrays, tables, videos = (
        all_of(format_labels(kind)) for kind in ("archive", "array", "table", "video")
    )
    others = archives, f"{arrays} arrays", f"{tables} tables", videos
    return "; ".join([*format_labels("image"), *others])
