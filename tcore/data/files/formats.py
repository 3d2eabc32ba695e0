"""Tell a file's format from its content."""

import re

from tcore.data.files.file import File, decoding
from tcore.data.readers import octave
from tcore.data.readers.image import is_image
from tcore.data.readers.matlab4 import is_matlab4
from tcore.data.readers.video import container_format

HEAD_BYTES = 1024

_SIGNATURES = {
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "compressed": rb"\x1f\x8b\x08|BZh[1-9]1AY|\xfd7zXZ\x00",
    "tar": rb".{257}ustar",
    "npy": rb"\x93NUMPY",
    "hdf5": rb"(.{512})?\x89HDF\r\n\x1a\n|MATLAB 7\.3",
    "matlab": rb"MATLAB 5|.{124}(\x00\x01IM|\x01\x00MI)",
    "octave": octave.SIGNATURE,
    "idx": rb"\x00\x00[\x08\x09\x0b-\x0e][\x01-\x04]\x00",
    "parquet": rb"PAR1",
    "libsvm": rb"(\xef\xbb\xbf)?(#[^\n]*\n|[-+]?\d+\s*\n)*[-+]?[\w.,]+[ \t]+(qid:\d+ )?"
    rb"(\d+:[-+\d.eE]+\s+){2}",
}
_DOCUMENT_SUFFIXES = (".docx", ".pptx", ".ods", ".odt", ".odp")  # zips, with pictures inside
_TABLE_SUFFIXES = (".csv", ".tsv", ".tab")
_TEXT_SUFFIXES = (".txt", ".dat", ".data", "")
_TEXT_BYTES = 1 << 17
_MANY_NUMBERS = re.compile(rb"(?:[-+]?\d[\d.eE+-]{0,30}\"?[,;|\t ]{1,30}\"?){15}")


def format_of(file: File, head: bytes) -> str | None:
    if file.suffix in _DOCUMENT_SUFFIXES:
        return None
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return _kind_of_zip(file, head) if kind == "zip" else kind
    if is_matlab4(head):
        return "matlab4"
    if container_format(head):
        return "video"
    if file.suffix in _TABLE_SUFFIXES:
        return "table"
    if is_image(file):
        return "image"
    return "table" if _is_table(file, head) else None


def _kind_of_zip(file: File, head: bytes) -> str:
    first_member = head[30 : 30 + int.from_bytes(head[26:28], "little")]
    if file.suffix == ".npz" or (file.suffix != ".zip" and first_member.endswith(b".npy")):
        return "npz"
    if file.suffix in (".xlsx", ".xlsm"):
        return "workbook"
    if first_member.startswith((b"[Content_Types]", b"_rels/", b"docProps/", b"xl/")):
        with decoding(file.name):
            return "workbook" if b"xl/workbook.xml" in file.read() else "zip"
    return "zip"


def _is_table(file: File, head: bytes) -> bool:
    """Mostly digits, which a README is not. Under an unknown suffix, also in long rows."""
    if file.suffix in _TEXT_SUFFIXES and _is_mostly_digits(head.replace(b"\0", b"")):
        return True
    with decoding(file.name):
        text = file.read(_TEXT_BYTES).replace(b"\0", b"")
    is_markup = text.lstrip()[:1] in (b"{", b"[", b"<", b"%")
    return not is_markup and _is_mostly_digits(text) and _MANY_NUMBERS.search(text) is not None


def _is_mostly_digits(text: bytes) -> bool:
    digits = len(text) - len(text.translate(None, b"0123456789,;\t. "))
    return digits > len(text) / 3 and re.search(rb"\d[,;|\t ]", text) is not None
