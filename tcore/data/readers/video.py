"""Read the frames of a video with PyAV, which is optional."""

import io
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from tcore.data import limits
from tcore.data.files.damage import decoding, missing_codec
from tcore.data.files.file import File
from tcore.data.images.frame import FROM_COLOUR, Frame, check_frame_count, make_frame
from tcore.data.images.originals import drop_unused_colour
from tcore.data.images.pixels import Array
from tcore.data.options import Preparation
from tcore.data.readers.heic import is_heic
from tcore.errors import InputError

_STILL_BRANDS = (b"avif", b"avis", b"mif1", b"msf1")
_UNKNOWN_LENGTH = 2**32 - 1  # in an AVI that was written to a pipe


def is_video(file: File, head: bytes) -> bool:
    return container_format(head) is not None


def container_format(head: bytes) -> str | None:
    """FFmpeg's name for a self-contained video format.

    FFmpeg is never left to guess: it would follow a playlist to other files and addresses.
    """
    if head[:4] == b"RIFF" and head[8:12] == b"AVI ":
        return "avi"
    is_still = head[8:12] in _STILL_BRANDS or is_heic(head)
    if head[4:8] in (b"ftyp", b"moov", b"mdat", b"wide") and not is_still:
        return "mov"
    signatures = {
        b"\x1a\x45\xdf\xa3": "matroska",
        b"\x00\x00\x01\xba": "mpeg",
        b"\x30\x26\xb2\x75": "asf",
        b"FLV\x01": "flv",
        b"OggS": "ogg",
    }
    return signatures.get(head[:4])


def read_video(file: File, steps: Preparation) -> Iterator[Frame]:
    """Every frame of the first video track, grey and upright."""
    try:
        import av  # noqa: F401
    except ImportError:
        raise InputError(f"{file.name} is a video, which needs PyAV: pip install av") from None

    with decoding(file.name):
        content = file.read()
        kind = container_format(content[:16])
        with _open(content, kind) as container:
            if not container.streams.video:
                raise ValueError("it has no video track")
            track = container.streams.video[0]
            if track.codec_context is None:
                raise missing_codec(file.name, "PyAV has no decoder for this video")
            stored = track.codec_context.height, track.codec_context.width
            pixel_width = float(track.sample_aspect_ratio or 1)
            shape = stored[0], round(stored[1] * pixel_width)
            limits.check_pixels(file.name, *max(stored, shape))
            packets, is_self_contained = _scan_packets(content, kind)
            check_frame_count(packets, (max(shape[0], 1), max(shape[1], 1)), steps)
            # By default a decoder paints over what it cannot read.
            track.codec_context.options = {
                "err_detect": "crccheck+explode" if is_self_contained else "crccheck",
                "max_pixels": str(limits.MAX_PIXELS),
            }
            for packet in container.demux(track):
                for image in packet.decode():
                    if packet.is_corrupt or image.is_corrupt:
                        raise ValueError("a frame is incomplete")
                    yield _frame(image, pixel_width, steps)
            if _is_cut_short(kind, content, packets, track.frames):
                raise ValueError("it ends before its last frame")


def _scan_packets(content: bytes, kind: str | None) -> tuple[int, bool]:
    """Count the packets without decoding them, and tell whether all frames can be decoded.

    After a lossless cut at an open group of pictures, the first few refer to frames that are gone.
    """
    with _open(content, kind) as container:
        packets = (packet for packet in container.demux(container.streams.video[0]) if packet.size)
        first = list(islice(packets, 8))
        times = [packet.pts for packet in first if packet.pts is not None]
        is_self_contained = not times or (first[0].is_keyframe and times[0] == min(times))
        count = len(first) + sum(1 for _ in islice(packets, limits.MAX_TO_SUBSAMPLE))
        return count, is_self_contained


def _open(content: bytes, kind: str | None) -> Any:
    import av

    options = {"protocol_whitelist": "none", "max_pixels": str(limits.MAX_PIXELS)}
    # Before version 19, PyAV refuses a title that is not UTF-8 unless it is told otherwise.
    is_old = int(av.__version__.partition(".")[0]) < 19
    lenient: dict[str, Any] = {"metadata_errors": "replace"} if is_old else {}
    try:
        return av.open(io.BytesIO(content), "r", format=kind, options=options, **lenient)
    except av.error.MemoryError as error:  # this is how FFmpeg rejects an absurd size
        raise ValueError("its header declares an impossible size") from error


def _is_cut_short(kind: str | None, content: bytes, packets: int, declared: int) -> bool:
    if kind == "avi":  # its frame count includes dropped frames, so go by its length
        length = int.from_bytes(content[4:8], "little")
        return length != _UNKNOWN_LENGTH and length + 8 > len(content)
    if kind == "matroska":
        return _is_segment_cut_short(content)
    if kind == "mov" and packets < declared:  # an edit list also leaves frames out
        return not _has_whole_boxes(content)
    return False


def _is_segment_cut_short(content: bytes) -> bool:
    """Whether a Matroska file ends before the length that its segment declares."""
    start = content.find(b"\x18\x53\x80\x67", 0, 256) + 4  # the segment, then its length
    if start >= len(content):
        return True
    width = 9 - content[start].bit_length()
    unknown = (1 << 7 * width) - 1
    length = int.from_bytes(content[start : start + width], "big") & unknown
    return length != unknown and start + width + length > len(content)


def _has_whole_boxes(content: bytes) -> bool:
    """Whether the boxes of an MP4 or MOV file end exactly where the file does."""
    start = 0
    while start + 8 <= len(content):
        length = int.from_bytes(content[start : start + 4], "big")
        if length == 1:  # a length of 64 bits follows the box's type
            length = int.from_bytes(content[start + 8 : start + 16], "big")
        if length < 8:
            return False
        start += length
    return start == len(content)


def _frame(image: Any, pixel_width: float, steps: Preparation) -> Frame:
    """Make an image grey and upright. ``pixel_width`` is a pixel's width over its height."""
    changes = [] if image.format.name.startswith("gray") else [FROM_COLOUR]
    width = max(1, round(image.width * pixel_width))
    if width != image.width:
        changes.append("brought to the proportions that the video asks for")
    # Cameras put 10 or 12 bits into 16. The set's white is worked out once all frames are read.
    is_deep = image.format.components[0].bits > 8
    pixels = image.to_ndarray(width=width, format="gray16le" if is_deep else "gray")
    matrix = _display_matrix(image)
    if not np.array_equal(matrix, np.eye(2)):
        changes.append("turned upright, as the video asks")
    frame = make_frame(_displayed(pixels, matrix).copy(), steps, changes)
    if is_deep or not steps.originals:
        return frame
    colour = _displayed(image.to_ndarray(width=width, format="rgb24"), matrix)
    return replace(frame, original=drop_unused_colour(colour))


def _display_matrix(image: Any) -> Array:
    """Return the map from stored to shown (x, y). An angle alone would miss a mirroring."""
    stored = image.side_data.get("DISPLAYMATRIX")
    if stored is None:
        return np.eye(2)
    matrix = np.frombuffer(bytes(stored), np.int32, 9).reshape(3, 3)[:2, :2].astype(np.float64)
    keeps_axes = abs(matrix[0, 0]) >= abs(matrix[0, 1])
    return np.sign(matrix) * (np.eye(2) if keeps_axes else 1 - np.eye(2))


def _displayed(pixels: Array, matrix: Array) -> Array:
    if matrix[0, 1]:
        pixels = pixels.swapaxes(0, 1)
    across, down = matrix.sum(axis=0)
    return pixels[:: -1 if down < 0 else 1, :: -1 if across < 0 else 1]
