"""What Pillow leaves undone for binary PGM and PPM files: converted line ends, and deep colour."""

import re

import numpy as np

from tcore.data.images.pixels import Array

_HEADER = re.compile(rb"P([56])((?:(?:\s|#[^\n]*\n)+\d+){3})(\r\n|\s)")


def _width_height_and_white(header: re.Match[bytes]) -> list[int]:
    return [int(number) for number in re.sub(rb"#[^\n]*", b"", header[2]).split()]


def deep_colour(content: bytes) -> Array | None:
    """A PPM of over 8 bits, scaled to 16 as Pillow scales a PGM. Any other file gives ``None``."""
    if (header := _HEADER.match(content[:4096])) is None:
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
    length = width * height * (3 if header[1] == b"6" else 1) * (2 if white > 255 else 1)
    pixels = content[header.end() :]
    if header[3] == b"\r\n" and len(pixels) == length - 1:  # a CR, then a first pixel of 10
        return content
    for candidate in (pixels, pixels.replace(b"\r\n", b"\n")):
        if len(candidate) == length:
            if candidate is pixels and header[3] != b"\r\n":
                return content
            return header[0].replace(b"\r\n", b"\n") + candidate
    if header[3] != b"\r\n":  # only a comment ends so; what follows the pixels is ignored
        return content
    raise ValueError("its line ends were converted as if it were text, beyond repair")
