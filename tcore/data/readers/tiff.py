"""Decode the pages of a TIFF, for the image reader.

tifffile decodes what it can, since Pillow refuses scientific pages, and takes longer for each
further page. Pillow decodes the rest, such as CIELAB and the old kind of JPEG.
"""

import io
import json
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from PIL import Image

from tcore.data import limits
from tcore.data.files.damage import missing_codec
from tcore.data.images.frame import FROM_COLOUR, ON_WHITE, check_frame_count
from tcore.data.images.pixels import Array, to_grey
from tcore.data.options import Preparation

SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")

Page: TypeAlias = tuple[Array | Image.Image, list[str]]  # with the changes made to it

_WHITE_IS_ZERO, _BLACK_IS_ZERO, _RGB, _PALETTE, _CMYK, _YCBCR = 0, 1, 2, 3, 5, 6
_PREMULTIPLIED_ALPHA, _ALPHA = 1, 2
_OLD_JPEG, _JPEG = 6, 7
_PILLOWS_COMPRESSIONS = (2, 3, 4, _OLD_JPEG, 32771, 32809)  # CCITT, and other old ones
_ORIENTATION = 274
# For each EXIF orientation: whether to mirror left to right, then the quarter turns anticlockwise.
ORIENTATIONS = {2: (1, 0), 3: (0, 2), 4: (1, 2), 5: (1, 1), 6: (0, 3), 7: (1, 3), 8: (0, 1)}


def read_pages(
    name: str,
    content: bytes,
    steps: Preparation,
    with_pillow: Callable[[], Image.Image],
    splits_colour: bool,
) -> Iterator[Page]:
    """Yield every page, slice and band upright: a grey array, or an 8-bit image of any mode."""
    import tifffile

    with tifffile.TiffFile(io.BytesIO(content)) as tiff:
        _check_page_count(tiff, steps)
        has_main_page = not all(map(_is_extra, tiff.pages))
        page: Any
        for index, page in enumerate(tiff.pages):
            if has_main_page and _is_extra(page):
                continue
            _check(name, page)
            if _needs_pillow(name, page, len(content)):
                with_pillow().seek(index)
                yield with_pillow(), []
                continue
            for values in _values(page, content, steps):
                yield from _planes(page, values, splits_colour)
        _check_end(tiff, content)


def _is_extra(page: Any) -> bool:
    """Whether the page is a preview, a level of a pyramid, or a mask."""
    return bool(page.is_reduced or page.is_mask)


def _check_page_count(tiff: Any, steps: Preparation) -> None:
    """Judge a stack by its first pages. If they differ, the pages are counted as they are read."""
    some = list(islice(tiff.pages, 8))
    if not some:
        raise ValueError("it has no page")
    for page in some:
        _check_tags(page)
    if len({page.shaped for page in some}) == 1 and not any(map(_is_extra, some)):
        check_frame_count(len(tiff.pages), (some[0].imagelength, some[0].imagewidth), steps)


def _check_tags(page: Any) -> None:
    """tifffile passes on whatever a damaged tag holds, such as a tuple in place of a width."""
    sizes = (*page.shaped, page.imagelength, page.imagewidth, page.samplesperpixel)
    tiles = (page.tiledepth, page.tilelength, page.tilewidth, page.rowsperstrip)
    codes = (page.photometric, page.compression)
    numbers = (*sizes, *tiles, *codes, *page.dataoffsets, *page.databytecounts)
    if not all(isinstance(number, Integral) for number in numbers):
        raise ValueError("a page has a size that is not a number")
    if not isinstance(page.extrasamples, tuple):
        raise ValueError("a page's list of samples is broken")


def _check(name: str, page: Any) -> None:
    _check_tags(page)
    limits.check_pixels(name, page.imagelength, page.imagewidth)
    if page.dtype is None or page.dtype.kind not in "biuf" or not all(page.shaped):
        raise ValueError("it holds no real numbers")
    for shape in (page.shaped, page.chunks):
        limits.check_stored(name, shape, page.dtype.itemsize)


def _check_end(tiff: Any, content: bytes) -> None:
    """tifffile only warns of a link to a page that is not there."""
    start = tiff.pages.next_page_offset
    link = content[start : start + tiff.tiff.offsetsize]
    if link != bytes(tiff.tiff.offsetsize):
        raise ValueError("its last page is missing")


def _needs_pillow(name: str, page: Any, file_size: int) -> bool:
    import tifffile

    if page.compression in _PILLOWS_COMPRESSIONS:
        return True
    if page.compression not in tifffile.TIFF.DECOMPRESSORS:
        if page.compression not in list(tifffile.COMPRESSION):
            raise ValueError("its compression is unknown")
        raise missing_codec(name, f"TIFF's {page.compression.name}")
    ends = map(sum, zip(page.dataoffsets, page.databytecounts, strict=True))
    if max(ends, default=math.inf) > file_size:
        if page.compression != 1 or page.bitspersample != 8:
            raise ValueError("a page is incomplete")
        return True  # old programs overstate the length, and Pillow goes by the pixels
    if page.photometric in (_WHITE_IS_ZERO, _BLACK_IS_ZERO, _RGB):
        return page.bitspersample in (2, 4)
    if page.photometric == _YCBCR:
        return bool(page.compression != _JPEG or page.planarconfig != 1)
    samples = {_PALETTE: 1, _CMYK: 4}.get(page.photometric)
    types = (np.uint8, np.uint16) if page.photometric == _PALETTE else (np.uint8,)
    return bool(page.samplesperpixel != samples or page.dtype not in types)


def _values(page: Any, content: bytes, steps: Preparation) -> Iterator[Array]:
    """Some programs give a stack one directory, and write its images one after another."""
    count = _declared_images(page)
    if count <= 1 or not page.is_final:
        yield page.asarray(maxworkers=1)
        return
    check_frame_count(count, (page.imagelength, page.imagewidth), steps)
    dtype = np.dtype(page.dtype).newbyteorder(page.parent.byteorder)
    stack = np.frombuffer(content, dtype, count * math.prod(page.shape), page.dataoffsets[0])
    for values in stack.reshape(count, -1):
        yield values.astype(page.dtype)


def _declared_images(page: Any) -> int:
    if page.is_shaped and '"truncated": true' in page.shaped_description:
        with suppress(KeyError, TypeError):
            shape = json.loads(page.shaped_description)["shape"]
            return int(math.prod(map(int, shape)) // math.prod(page.shape))
    if page.is_imagej and len(page.parent.pages) == 1:
        return int((page.parent.imagej_metadata or {}).get("images", 1))
    return 1


def upright(frames: Array, orientation: int) -> Array:
    """Turn (frames, height, width, channels) as an EXIF orientation asks."""
    mirror, turns = ORIENTATIONS.get(orientation, (0, 0))
    return np.rot90(frames[:, :, ::-1] if mirror else frames, turns, (1, 2))


def _planes(page: Any, values: Array, splits_colour: bool) -> Iterator[Page]:
    """Yield the images in a page's values: one for each slice, or for each band of a slice."""
    # (separate samples, depth, height, width, samples side by side), of which one kind is single.
    samples = np.moveaxis(values.reshape(page.shaped), 0, -1).reshape(*page.shaped[1:4], -1)
    changes = []
    orientation = page.tags.valueof(_ORIENTATION, 1)
    if isinstance(orientation, int) and orientation in ORIENTATIONS:
        changes.append("turned upright, as the file asks")
        samples = upright(samples, orientation)
    is_bilevel = samples.dtype == bool
    if is_bilevel:
        samples = samples * np.uint8(255)
    bits = 8 if is_bilevel else page.bitspersample
    white = 2**bits - 1 if samples.dtype.kind == "u" else 1
    colours = {_RGB: 3, _YCBCR: 3, _CMYK: 4}.get(page.photometric, 1)
    if samples.shape[-1] < colours:
        raise ValueError("a page lacks some of its colours")
    has_alpha = page.extrasamples in ((_PREMULTIPLIED_ALPHA,), (_ALPHA,))
    has_alpha &= samples.shape[-1] == colours + 1
    if page.photometric == _WHITE_IS_ZERO and samples.dtype.kind == "u":
        samples = samples.copy()
        samples[..., : -1 if has_alpha else None] ^= white
    spare_samples = 1 if has_alpha or colours == 3 else 0  # RGB may be padded to four
    has_bands = samples.shape[-1] > colours + spare_samples
    for plane in samples:
        if has_bands or (splits_colour and page.photometric == _RGB):
            for band in np.moveaxis(plane, -1, 0):
                yield band, [*changes, "taken from a band of a TIFF page"]
            continue
        pixels = plane[..., : colours + has_alpha]
        if page.photometric == _PALETTE:
            pixels = _palette(page)[plane[..., 0]]
        if pixels.dtype == np.uint8:
            yield _as_image(page, pixels), changes
        else:
            yield as_grey(pixels, white, changes, page.extrasamples == (_PREMULTIPLIED_ALPHA,))


def _palette(page: Any) -> Array:
    """A row for each index, in 8 bits unless the colours need 16. Old programs write only 8."""
    if np.ndim(page.colormap) != 2 or page.colormap.shape != (3, 2**page.bitspersample):
        raise ValueError("its palette is broken")
    colours: Array = page.colormap.T
    if colours.max() <= 255:
        return colours.astype(np.uint8)
    is_scaled_up = not (colours % 256).any() or not (colours % 257).any()
    return (colours // 256).astype(np.uint8) if is_scaled_up else colours


def _as_image(page: Any, plane: Array) -> Image.Image:
    mode = ("L", "LA", "RGB", "RGBA")[plane.shape[2] - 1]
    if page.photometric == _CMYK:
        mode = "CMYK"
    elif mode == "RGBA" and page.extrasamples == (_PREMULTIPLIED_ALPHA,):
        mode = "RGBa"
    image = Image.frombytes(mode, plane.shape[1::-1], plane.tobytes())
    return image.convert("RGBA") if mode == "RGBa" else image


def as_grey(
    plane: Array, white: float, changes: list[str], is_premultiplied: bool = False
) -> tuple[Array, list[str]]:
    """Make an image of over 8 bits grey and opaque. Its last axis holds the channels."""
    is_colour, has_alpha = plane.shape[2] >= 3, plane.shape[2] % 2 == 0
    grey = to_grey(plane) if is_colour else plane[..., 0]
    changes = [*changes, FROM_COLOUR] if is_colour else changes
    if has_alpha and (opacity := np.clip(plane[..., -1] / white, 0, 1)).min() < 1:
        own = grey if is_premultiplied else grey * opacity
        grey = np.minimum(own + white * (1 - opacity), white).astype(plane.dtype)
        changes = [*changes, ON_WHITE]
    return grey, changes
