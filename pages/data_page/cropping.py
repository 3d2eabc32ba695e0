"""The crop: a box to drag on the picture, and two sliders for the keyboard.

Both work on the picture as it is shown, while the setting counts pixels before the rotation.
"""

from dataclasses import replace
from functools import partial

from pages.kit.session import state
from pages.kit.session.sizes import original_shape, rotation_to_apply
from pages.kit.sources import datasets
from pages.kit.widgets import controls
from pages.kit.widgets.components import component
from tcore.data.images.crop import Crop, turned_crop, turned_shape
from tcore.pictures.markup import is_coarse
from tcore.pictures.pixels import data_address
from tcore.views.parts.display import Display

_PICTURE_SIDE = 320


def _shape_and_rotation() -> tuple[tuple[int, int], int]:
    """The size of the images before their crop, and the rotation that follows it."""
    settings = state.current()
    return original_shape(settings)[::2], rotation_to_apply(settings)


def _shown_crop() -> Crop:
    (m, p), turn = _shape_and_rotation()
    return turned_crop(state.current().crop or (0, m, 0, p), (m, p), turn)


def _store(box: object) -> None:
    (m, p), turn = _shape_and_rotation()
    height, width = turned_shape((m, p), turn)
    match box:
        case [int(top), int(bottom), int(left), int(right)] if (
            0 <= top < bottom <= height and 0 <= left < right <= width
        ):
            crop = turned_crop((top, bottom, left, right), (height, width), -turn)
            state.change(crop=None if crop == (0, m, 0, p) else crop)


def _store_span(place: int, span: tuple[int, int]) -> None:
    box = list(_shown_crop())
    box[place : place + 2] = span
    _store(box)


def _uncropped(display: Display) -> Display:
    settings = state.current()
    if settings.crop is None and not (settings.jitter or settings.align):
        return display
    whole = replace(settings, crop=None, size=None, jitter=None, align=False)
    return datasets.display_of(datasets.source_of(whole), "uncropped")


def show(display: Display) -> None:
    shape, box = turned_shape(*_shape_and_rotation()), _shown_crop()
    if display.data.is_images:
        picture = _uncropped(display).portrait(0, _PICTURE_SIDE)
        address = data_address(picture, exact=False)
        data = {"picture": address, "isCoarse": is_coarse(picture), "shape": shape, "box": box}
        component("crop-box", "crop_box.js", data, crop=_store)
    for way, end, place in (("top to bottom", shape[0], 0), ("left to right", shape[1], 2)):
        span, store = box[place : place + 2], partial(_store_span, place)
        controls.slide("crop", f"Crop, {way}", 0, end, span, store, way)
