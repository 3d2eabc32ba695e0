"""Turn the bytes of a text file into text. Every reader of a text format does so here."""

from tcore.errors import HintError

# Among all encodings, the few letters in a table of digits would point to any at all. Latin-1 is
# for the five bytes that Windows-1252 lacks.
_ENCODINGS = (
    "ascii",
    "utf-8",
    "utf-8-sig",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "cp1252",
    "latin-1",
)
_BYTE_ORDER_MARK, _DOS_END_OF_FILE = "\ufeff", "\x1a"
_NOT_UNICODE_NOTE = "The text is not UTF-8: read it as Windows-1252. Check the labels."


class NotTextError(ValueError):
    """The content is binary, or is in no encoding that can be detected."""


def decode_text(name: str, content: bytes, hint: str | None, notes: list[str]) -> str:
    """Decode a file in the encoding that ``hint`` names, or else in the one that is detected."""
    encoding = hint or _detect_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeError:
        raise HintError(f"{name} is not {encoding} text. Give its encoding.") from None
    if hint is None and not encoding.startswith("utf") and not text.isascii():
        notes.append(_NOT_UNICODE_NOTE)
    return text.lstrip(_BYTE_ORDER_MARK).rstrip(_DOS_END_OF_FILE)


def _detect_encoding(content: bytes) -> str:
    # Not charset_normalizer: it judges text as prose, and takes some UTF-8 tables for UTF-16.
    import chardet

    encoding = chardet.detect(
        content,
        max_bytes=len(content) + 1,  # the first accent may be in the last row
        include_encodings=_ENCODINGS,
        prefer_superset=True,  # Windows-1252 before Latin-1
        compat_names=False,
    )["encoding"]
    if encoding is None:
        raise NotTextError("it is not text")
    return encoding
