"""Load and prepare the data set that the settings name: from the catalogue, or an upload."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any
from uuid import uuid4

import streamlit as st

from pages.kit.compute import cache
from pages.kit.compute.progress import working
from pages.kit.session import state
from pages.kit.session.settings import MAX_SIDE, OF_THE_DATA, SYNTHETIC, UPLOAD, Settings, defaults
from pages.kit.widgets.texts import with_controls
from tcore import InputError
from tcore.checks import given
from tcore.data.catalogue import CATALOGUE, Preset, is_only_at_paper_size, is_paper_tensor_at_hand
from tcore.data.images.crop import turned_shape
from tcore.data.prepare import prepare
from tcore.data.source import Source
from tcore.data.synthetic import FACE_COUNT, KINDS
from tcore.dataset import Dataset
from tcore.drawing.display import Display
from tcore.wording import by

_INTERACTIVE_ENTRIES = 1_500_000
_SCALES = (1, 3 / 4, 1 / 2, 1 / 4, 1 / 8, 1 / 16)

Size = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Upload:
    """Files as they were read. It lives in one visitor's session, and in no shared cache.

    A catalogue set that only a saved result's keywords can give is one too, under its name.
    """

    data: Dataset
    names: list[str] | str
    hints: dict[str, Any]
    token: str = field(default_factory=lambda: uuid4().hex)


def upload() -> Upload | None:
    return st.session_state.get("upload")


def paper_copy(settings: Settings) -> Preset | None:
    """The set's preset, if the paper's small copy is asked for or is all that is at hand."""
    entry = CATALOGUE.get(settings.data)
    if entry is None or not is_paper_tensor_at_hand(settings.data):
        return None
    return entry.preset if settings.paper or is_only_at_paper_size(settings.data) else None


def original_shape(settings: Settings) -> tuple[int, int, int]:
    """(m, n, p) before any preparation."""
    if entry := CATALOGUE.get(settings.data):
        copy = paper_copy(settings)
        m, p = copy.upright_size if copy else entry.image_size
        return m, entry.count, p
    m, n, p = st.session_state["upload"].data.tensor.shape
    return m, n, p


def rotation_to_apply(settings: Settings) -> int:
    """An upload may have been turned as it was read, since the face crop comes after that."""
    mine = upload() if settings.data == UPLOAD else None
    return int(settings.rotate - (mine.hints.get("rotate", 0) if mine else 0)) % 360


def sizes(settings: Settings) -> tuple[list[Size], Size]:
    """The image sizes to offer, largest first, and the one to start with."""
    m, n, p = original_shape(settings)
    top, bottom, left, right = settings.crop or (0, m, 0, p)
    full = turned_shape((bottom - top, right - left), rotation_to_apply(settings))

    def scaled(scale: float) -> Size:
        return max(1, round(full[0] * scale)), max(1, round(full[1] * scale))

    offered = [scaled(scale) for scale in _SCALES if scale == 1 or min(scaled(scale)) >= 8]
    if entry := CATALOGUE.get(settings.data):
        start = scaled(entry.preset.upright_size[0] / m if entry.preset else 1)
    elif st.session_state["upload"].data.is_images:
        legible = [size for size in offered if min(size) >= 24] or offered[:1]
        quick = (size for size in legible if size[0] * size[1] * n <= _INTERACTIVE_ENTRIES)
        start = next(quick, legible[-1])
    else:
        start = offered[0]
    return sorted({*offered, start}, reverse=True), start


def synthetic_source(settings: Settings) -> Source:
    kind = KINDS[settings.kind]
    shape, ranks = settings.shape or kind.shape, settings.planted or kind.ranks
    fitting = min(ranks[0], shape[0]), min(ranks[1], shape[1], FACE_COUNT)
    if settings.planted not in (None, fitting) and settings is state.current():
        state.correct(
            f"The planted ranks were lowered to {fitting}, to fit the shape.", planted=fitting
        )
    arguments = {"shape": shape, "ranks": fitting, "noise": settings.noise, "seed": settings.draw}
    return Source(None, arguments | {"kind": settings.kind})


def source_of(settings: Settings) -> Source:
    if settings.data == SYNTHETIC:
        return synthetic_source(settings)
    if settings.data == UPLOAD and not upload():
        raise InputError(
            "Uploaded data does not travel with a link, and is dropped soon after its tab is "
            "closed. Upload it on the Data page."
        )
    offered, start = sizes(settings)
    size = settings.size or start
    if max(size) > max(MAX_SIDE, *offered[0]):
        raise InputError(f"Images are not enlarged past {MAX_SIDE} pixels. Choose a smaller size.")
    is_copy = paper_copy(settings) is not None
    if is_copy and max(size) > max(offered[0]) and settings is state.current():
        notice = f"Only the paper's small copy of this set is here, so it opens at {by(start)}."
        state.correct(notice, size=None)
    steps = given(
        size=size if size != offered[0] else None,
        crop=settings.crop,
        rotate=rotation_to_apply(settings) or None,
        per_label=settings.per_label,
        limit=settings.limit,
        negatives=settings.negatives,
        only=settings.only,
        jitter=settings.jitter or None,
    )
    if settings.data == UPLOAD:
        return Source(st.session_state["upload"].names, st.session_state["upload"].hints, steps)
    assert settings.data in CATALOGUE, "any other name would be read as a path"
    return (
        Source(settings.data, {}, steps, paper_size=True)
        if is_copy
        else Source(settings.data, steps)
    )


def display_of(source: Source, kind: str = "data") -> Display:
    if isinstance(source.origin, list):
        mine: Upload = st.session_state["upload"]
        key = mine.token, repr(source.preparation)
        return cache.remember(
            kind,
            key,
            lambda: Display(prepare(mine.data, originals=True, **source.preparation)),
            None,
        )
    with working() as progress:
        return cache.remember(
            kind, repr(source), lambda: Display(source.read(progress)), cache.DATA
        )


def present_data() -> tuple[Display, Source]:
    """The chosen data. If it cannot be had, the settings go back to the last that could."""
    settings = state.current()
    try:
        source = source_of(settings)
        display = display_of(source)
    except InputError as error:
        names = ("data", *OF_THE_DATA)
        previous = st.session_state.pop("last_good", None)
        if previous is not None:
            state.correct(
                with_controls(error),
                **{name: getattr(previous, name) for name in (*names, "r1", "r2")},
            )
        prepared = any(
            getattr(settings, name) != value for name, value in defaults(OF_THE_DATA).items()
        )
        usable = prepared and (settings.data != UPLOAD or upload())
        if settings.data == "sample" and not prepared:
            raise
        state.correct(with_controls(error), **defaults(OF_THE_DATA if usable else names))
    st.session_state.update(last_good=settings, noun=display.noun)
    if settings.working and display.shows_originals:
        display = cache.remember(
            "working display", display, partial(replace, display, sharp=False), None
        )
    return display, source
