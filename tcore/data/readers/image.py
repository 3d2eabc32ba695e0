"""Read image files: the formats of Pillow, HEIC and TIFF."""

import io
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import count

import numpy as np
from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError, features

from tcore.data import limits
from tcore.data.files.damage import DamagedError, decoding, missing_codec
from tcore.data.files.file import File
from tcore.data.images.frame import (
    FROM_COLOUR,
    ON_WHITE,
    Frame,
    decoded_side,
    make_frame,
    original_side,
)
from tcore.data.images.originals import drop_unused_colour, shrink_to_side
from tcore.data.images.pixels import Array
from tcore.data.options import Preparation
from tcore.data.readers import gif, heic, netpbm, tiff
from tcore.data.readers.deep_colour import deep_frames

LABEL = "Pictures of any common format, HEIC and TIFF stacks too"

# EPS runs Ghostscript, IPTC wraps any other format, and the rest are stubs that decode nothing.
_EXCLUDED_FORMATS = {"EPS", "IPTC", "WMF", "BUFR", "GRIB", "HDF5", "MPEG"}
_PHOTOMETRIC = ExifTags.Base.PhotometricInterpretation
# In other formats further frames are previews, layers or depth maps.
_MULTI_FRAME_FORMATS = {"GIF", "TIFF", "PNG", "WEBP", "AVIF", "DCX", "FLI"}
_TURNED = "turned upright, as the EXIF data asks"
_JPEGS = ("JPEG", "MPO")
_OPTIONAL_CODECS = {b"WEBP": "webp", b"avif": "avif", b"avis": "avif"}  # by the bytes 8 to 11


def _formats() -> list[str]:
    Image.init()
    return [name for name in Image.ID if name not in _EXCLUDED_FORMATS]


def is_image(file: File, head: bytes) -> bool:
    """An image's suffix is enough, so that such a file is reported as damaged if it is not one."""
    return Image.registered_extensions().get(file.suffix) in _formats() or _opens(file, head)


def has_signature(file: File) -> bool:
    """Whether the content is an image's, whatever the name says."""
    with suppress(DamagedError), decoding(file.name):
        return _opens(file, file.read(64))
    return False


def _opens(file: File, head: bytes) -> bool:
    if heic.is_heic(head) or head.startswith(tiff.SIGNATURES):
        return True
    with file.open() as stream:
        try:
            Image.open(stream, formats=_formats())
        except UnidentifiedImageError:
            return False
        except Image.DecompressionBombError:
            return True
    return True


def read_image(file: File, steps: Preparation, splits_colour: bool = False) -> Iterator[Frame]:
    """Yield every page or frame, grey and upright.

    With ``splits_colour``, the channels of a TIFF are images, whatever its tags say.
    """
    with decoding(file.name):
        content = file.read()
        if heic.is_heic(content[:64]):
            image = heic.open_heic(file.name, content)
            yield _with_original(_frame(image, steps, []), image, steps)
        elif content.startswith(tiff.SIGNATURES):
            with_pillow = cache(partial(_open, file.name, content))
            pages = tiff.read_pages(file.name, content, steps, with_pillow, splits_colour)
            for page, changes in pages:
                if isinstance(page, Image.Image):
                    yield _with_original(_frame(page, steps, changes), page, steps)
                else:
                    yield make_frame(page, steps, changes)
        else:
            whole = netpbm.repaired(content)
            for frame in _pillow_frames(file.name, whole, steps):
                yield replace(frame, is_repaired=whole is not content)


def _pillow_frames(name: str, content: bytes, steps: Preparation) -> Iterator[Frame]:
    image = _open(name, content)
    if image.format == "PNG":
        _open(name, content).verify()  # decoding alone does not compare its checksums
    if image.format == "GIF":
        gif.check_whole(content)
    deep = deep_frames(image, content)
    if deep is not None:
        orientation = orientation_of(image)
        turning = [] if orientation == 1 else [_TURNED]
        for plane in tiff.upright(deep, orientation):
            grey, changes = tiff.as_grey(plane, 65535, turning)
            yield make_frame(grey, steps, changes)
        return
    for index in count():
        limits.check_pixels(name, image.height, image.width)
        frame = _frame(image, steps, [])
        # A JPEG has been decoded only as finely as the frame needed.
        in_full = _open(name, content) if image.format in _JPEGS else image
        yield _with_original(frame, in_full, steps)
        if image.format not in _MULTI_FRAME_FORMATS:
            return
        try:
            image.seek(index + 1)
        except EOFError:
            if image.format != "GIF" and getattr(image, "n_frames", 1) > index + 1:
                raise
            return


def _with_original(frame: Frame, image: Image.Image, steps: Preparation) -> Frame:
    if not steps.originals:
        return frame
    return replace(frame, original=_original(image, original_side(steps)))


def _open(name: str, content: bytes) -> Image.Image:
    try:
        image = Image.open(io.BytesIO(content), formats=_formats())
    except UnidentifiedImageError:
        codec = _OPTIONAL_CODECS.get(content[8:12])
        if codec and codec not in features.get_supported_modules():
            raise missing_codec(name, f"Pillow's {codec}") from None
        raise ValueError("its content is in no known image format") from None
    except Image.DecompressionBombError:
        raise limits.TooLargeError(
            f"{name} passes the limit of {limits.MAX_PIXELS:,} pixels. Shrink it first."
        ) from None
    limits.check_pixels(name, image.height, image.width)
    return image


def orientation_of(image: Image.Image) -> int:
    """Broken EXIF data is no reason to refuse pixels that can be decoded."""
    with suppress(DamagedError), decoding("The EXIF data"):
        orientation = image.getexif().get(ExifTags.Base.Orientation)
        if orientation in tiff.ORIENTATIONS:
            return int(orientation)
    return 1


def _upright(image: Image.Image, orientation: int) -> Image.Image:
    """Pillow's own function also rewrites the EXIF data, and fails on an odd entry in it."""
    is_turned_on_loading = image.format == "TIFF"
    if orientation == 1 or is_turned_on_loading:
        return image
    mirror, turns = tiff.ORIENTATIONS[orientation]
    return (ImageOps.mirror(image) if mirror else image).rotate(90 * turns, expand=True)


def _frame(image: Image.Image, steps: Preparation, changes: list[str]) -> Frame:
    changes = list(changes)
    native = None
    is_negative = image.format == "TIFF" and image.getexif().get(_PHOTOMETRIC) == 0
    if image.format == "PNG":
        image.load()  # its EXIF data may follow the pixels, whose damage must not pass for theirs
    orientation = orientation_of(image)
    if image.format in _JPEGS and max(image.size) > limits.LARGE_SIDE:
        native = image.size if orientation >= 5 else (image.height, image.width)
        side = decoded_side(native, steps)
        image.draft(None, (side, side))  # JPEG can skip the detail that shrinking would drop
    if orientation != 1:
        changes.append(_TURNED)
    pixels = _grey(_upright(image, orientation), changes)
    if is_negative and pixels.dtype == np.uint16:  # Pillow inverts only up to 8 bits
        pixels = ~pixels
    return make_frame(pixels, steps, changes, native)


def _grey(image: Image.Image, changes: list[str]) -> Array:
    if image.mode.startswith("I;16") or (image.mode == "I" and image.format == "PPM"):
        pixels = np.asarray(image).astype(np.uint16)  # convert("L") would clip these to white
        is_clear = pixels == image.info.get("transparency", -1)
        if is_clear.any():
            changes.append(ON_WHITE)
            pixels[is_clear] = 65535
        return pixels
    if image.mode in ("I", "F"):
        return np.asarray(image)
    if image.mode == "LAB":
        changes.append(FROM_COLOUR)
        return np.asarray(image.getchannel("L"))
    image = _opaque(image, changes)
    if image.mode not in ("1", "L"):
        image = image.convert("RGB")
        if drop_unused_colour(np.asarray(image)).ndim == 3:
            changes.append(FROM_COLOUR)
    return np.asarray(image.convert("L"))


def _opaque(image: Image.Image, changes: list[str]) -> Image.Image:
    if image.has_transparency_data:
        image = image.convert("RGBA")
        if np.asarray(image.getchannel("A")).min() < 255:
            changes.append(ON_WHITE)
            image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
    return image


def _original(image: Image.Image, side: int) -> Array | None:
    """Return ``None`` for grey of over 8 bits, whose white is known only after all are read."""
    if image.mode.startswith(("I", "F", "LAB")):
        return None
    if image.format in _JPEGS:
        image.draft(None, (side, side))
    image = _opaque(_upright(image, orientation_of(image)), [])
    return drop_unused_colour(shrink_to_side(np.asarray(image.convert("RGB")), side))
