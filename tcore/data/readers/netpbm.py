"""What Pillow leaves undone for binary PGM and PPM files: converted line ends, and deep colour."""

import re

import numpy as np

from tcore.data.images.pixels import Array

_HEADER = re.compile(rb"P([56])((?:(?:\s|#[^\n]*\n)+\d+){3})(\r\n|\s)")


def _width_height_and_white(header: re.Match[bytes]) -> list[int]:
    return [int(number) for number in re.sub(rb"#[^\n]*", b"", header[2]).split()]


def deep_colour(content: bytes) -> Array | None:
    """A PPM of over 8 bits, scaled to 16 as Pillow scales a PGM. Any other file gives ``None``."""
    header = _HEADER.match(content[:4096])
    if header is None:
        return None
    width, height, white = _width_height_and_white(header)
    if white <= 255:
        return None
    values = np.frombuffer(content, ">u2", height * width * 3, header.end(2) + 1)
    scaled = np.rint(np.minimum(values, white) / white * 65535)
    return scaled.astype(np.uint16).reshape(height, width, 3)


def repaired(content: bytes) -> bytes:
    """Undo a conversion of LF to CR LF, if the length of the content shows that there was one."""
    header = _HEADER.match(content[:4096])
    if header is None or b"\r\n" not in header[0]:
        return content
    width, height, white = _width_height_and_white(header)
    channels = 3 if header[1] == b"6" else 1
    sample_bytes = 2 if white > 255 else 1
    length = width * height * channels * sample_bytes
    ends_in_crlf = header[3] == b"\r\n"  # if not, only a comment in the header does
    plain_header = header[0].replace(b"\r\n", b"\n")
    pixels = content[header.end() :]
    if ends_in_crlf and len(pixels) == length - 1:  # a CR, then a first pixel of 10
        return content
    if len(pixels) == length:
        return plain_header + pixels if ends_in_crlf else content
    restored = pixels.replace(b"\r\n", b"\n")
    if len(restored) == length:
        return plain_header + restored
    if not ends_in_crlf:  # what follows the pixels is ignored
        return content
    raise ValueError("its line ends were converted as if it were text, beyond repair")
