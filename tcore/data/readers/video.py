"""Video frames, through the optional PyAV."""

import io
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from tcore.data import limits
from tcore.data.files import File, decoding
from tcore.data.originals import without_idle_colour
from tcore.data.pixels import Shape
from tcore.data.readers.frame import Frame, make_frame
from tcore.errors import InputError

_STILL_BRANDS = (b"avif", b"avis", b"heic", b"heix", b"mif1", b"msf1")


def container_format(head: bytes) -> str | None:
    """FFmpeg's name for a self-contained video format.

    FFmpeg is never left to guess: it would follow a playlist to other files and addresses.
    """
    if head[:4] == b"RIFF" and head[8:12] == b"AVI ":
        return "avi"
    if head[4:8] in (b"ftyp", b"moov", b"mdat", b"wide") and head[8:12] not in _STILL_BRANDS:
        return "mov"
    signatures = {
        b"\x1a\x45\xdf\xa3": "matroska",
        b"\x00\x00\x01\xba": "mpeg",
        b"\x30\x26\xb2\x75": "asf",
        b"FLV\x01": "flv",
        b"OggS": "ogg",
    }
    return signatures.get(head[:4])


def read_video(file: File, size: Shape | None, with_originals: bool = False) -> Iterator[Frame]:
    """Every frame of the first video track, grey and upright."""
    try:
        import av
    except ImportError:
        raise InputError(
            f"{file.name} is a video, which needs PyAV: pip install 'tcore[video]'."
        ) from None

    with decoding(file.name):
        content = file.read()
        options = {"protocol_whitelist": "none", "max_pixels": str(limits.MAX_PIXELS)}
        kind = container_format(content[:16])
        with av.open(io.BytesIO(content), "r", format=kind, options=options) as container:
            if not container.streams.video:
                raise ValueError("it has no video track")
            track = container.streams.video[0]
            limits.check_pixels(file.name, track.height, track.width)
            limits.check_images(track.frames)
            # By default a decoder paints over what it cannot read.
            track.codec_context.options = {
                "err_detect": "crccheck+explode",
                "max_pixels": str(limits.MAX_PIXELS),
            }
            packets = 0
            for packet in container.demux(track):
                packets += packet.size > 0
                for picture in packet.decode():
                    if packet.is_corrupt or picture.is_corrupt:
                        raise ValueError("a frame is incomplete")
                    yield _frame(picture, size, with_originals)
            if _is_cut_short(kind, content, packets, track.frames):
                raise ValueError("it ends before its last frame")


def _is_cut_short(kind: str | None, content: bytes, packets: int, declared: int) -> bool:
    if kind == "avi":  # its frame count includes dropped frames, so go by its length
        return int.from_bytes(content[4:8], "little") + 8 > len(content)
    if kind == "matroska":
        start = content.find(b"\x18\x53\x80\x67", 0, 256) + 4  # the segment, then its length
        width = 9 - content[start].bit_length()
        unknown = (1 << 7 * width) - 1
        length = int.from_bytes(content[start : start + width], "big") & unknown
        return length != unknown and start + width + length > len(content)
    if kind == "mov" and packets < declared:  # an edit list also leaves frames out
        start = 0
        while start + 8 <= len(content):
            length = int.from_bytes(content[start : start + 4], "big")
            if length == 1:
                length = int.from_bytes(content[start + 8 : start + 16], "big")
            if length < 8:
                return True
            start += length
        return start != len(content)
    return False


def _frame(picture: Any, size: Shape | None, with_original: bool) -> Frame:
    changes = [] if picture.format.name.startswith("gray") else ["converted from colour to grey"]
    pixels = picture.to_ndarray(format="gray")
    if turns := round(picture.rotation / 90) % 4:
        changes.append("turned upright, as the video asks")
        pixels = np.rot90(pixels, turns)
    frame = make_frame(pixels.copy(), size, changes)
    if not with_original:
        return frame
    colour = np.rot90(picture.to_ndarray(format="rgb24"), turns)
    return replace(frame, original=without_idle_colour(colour))
