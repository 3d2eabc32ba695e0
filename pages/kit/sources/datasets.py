"""Load and prepare the data set that the settings name: from the catalogue, or an upload."""

from dataclasses import replace
from functools import partial
from weakref import WeakValueDictionary

from pages.kit.compute import cache
from pages.kit.compute.progress import working
from pages.kit.session import state
from pages.kit.session.remembered import required_upload, session, upload
from pages.kit.session.settings import (
    MAX_SIDE,
    OF_THE_DATA,
    RESET_WITH_DATA,
    SYNTHETIC,
    UPLOAD,
    Settings,
    defaults,
    values_of,
)
from pages.kit.session.sizes import offered_sizes, paper_copy, rotation_to_apply
from pages.kit.session.upload import Upload
from pages.kit.widgets.texts import with_controls
from tcore import InputError
from tcore.common.wording import by
from tcore.data.catalogue import CATALOGUE
from tcore.data.prepare import prepare
from tcore.data.source import Source
from tcore.data.synthetic import FACE_COUNT, KINDS
from tcore.inputs.checks import given
from tcore.runtime import memory
from tcore.runtime.progress import Progress
from tcore.views.parts.display import Display

# Whatever any session still holds, so that a set too large for the cache is not loaded twice.
_LOADED: WeakValueDictionary[str, Display] = WeakValueDictionary()


def replace_upload(new: Upload) -> None:
    """Other pixels get the next number, so that Back tries no earlier settings on them."""
    if old := upload():
        number = old.settings.upload + (old.data.digest != new.data.digest)
        new.settings = replace(new.settings, upload=number)
    session().replace_upload(new)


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
        return replace(synthetic_source(settings), preparation=given(drop=settings.drop))
    if settings.data == UPLOAD and not upload():
        raise InputError(
            "Uploaded data does not travel with a link, and is dropped soon after its tab is "
            "closed. Upload it on the Data page."
        )
    offered, start = offered_sizes(settings)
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
        drop=settings.drop,
        align=settings.align or None,
        jitter=settings.jitter or None,
    )
    if settings.data == UPLOAD:
        mine = required_upload()
        return Source(mine.names, mine.hints, steps)
    assert settings.data in CATALOGUE, "any other name would be read as a path"
    if is_copy:
        return Source(settings.data, {}, steps, paper_size=True)
    return Source(settings.data, steps)


def _reserve_before_reading(source: Source) -> None:
    """Unless the labels decide the shape. `load` then reserves as soon as it knows them."""
    steps = source.arguments | source.preparation
    if source.origin is None:
        memory.reserve_for_data(steps["shape"])
    elif not (source.paper_size or steps.keys() & {"only", "per_label", "crop"}):
        entry = CATALOGUE[str(source.origin)]
        height, width = steps.get("size", entry.image_size)
        memory.reserve_for_data((height, min(entry.count, steps.get("limit", entry.count)), width))


def _loaded(source: Source, progress: Progress) -> Display:
    if (display := _LOADED.get(repr(source))) is None:
        _reserve_before_reading(source)
        display = _LOADED[repr(source)] = Display(source.read(progress))
    return display


def display_of(source: Source, kind: str = "data") -> Display:
    """The page keeps the memory for work on this data until its run ends."""
    display = _held_or_loaded(source, kind)
    memory.reserve_for_data(display.data.tensor.shape)
    return display


def _held_or_loaded(source: Source, kind: str) -> Display:
    if isinstance(source.origin, list):
        mine = required_upload()
        key = mine.token, repr(source.preparation)
        return cache.remember(
            kind,
            key,
            lambda: Display(prepare(mine.data, originals=True, **source.preparation)),
            None,
        )
    with working() as progress:
        return cache.remember(kind, repr(source), partial(_loaded, source, progress), cache.DATA)


def present_data() -> tuple[Display, Source]:
    """The chosen data. If it cannot be had, the settings go back to the last that could."""
    settings = state.current()
    mine = upload() if settings.data == UPLOAD else None
    if mine and settings.upload != mine.settings.upload:
        notice = "That step was taken on an earlier upload or reading, so it cannot be shown again."
        state.correct(notice, **values_of(mine.settings, (*RESET_WITH_DATA, "method")))
    try:
        source = source_of(settings)
        display = display_of(source)
    except InputError as error:
        names = ("data", *OF_THE_DATA)
        previous = session().last_good_settings
        session().last_good_settings = None
        if previous is not None:
            state.correct(with_controls(error), **values_of(previous, ("data", *RESET_WITH_DATA)))
        prepared = values_of(settings, OF_THE_DATA) != defaults(OF_THE_DATA)
        usable = prepared and (settings.data != UPLOAD or upload())
        if settings.data == "sample" and not prepared:
            raise
        state.correct(
            with_controls(error), **defaults(OF_THE_DATA if usable else names), versus=None
        )
    present = session()
    present.last_good_settings, present.noun = settings, display.noun
    if mine:
        mine.settings = settings
    if settings.working and display.shows_originals:
        display = cache.remember(
            "working display", display, partial(replace, display, sharp=False), None
        )
    return display, source
