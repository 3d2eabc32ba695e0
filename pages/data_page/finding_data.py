"""Find the data that a saved result was fitted to, and prepare it as the result records."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from pages.data_page import uploaded_files
from pages.kit.compute.progress import working
from pages.kit.session import state
from pages.kit.session.remembered import session, upload
from pages.kit.session.settings import (
    OF_A_SYNTHETIC,
    OF_THE_DATA,
    SYNTHETIC,
    UPLOAD,
    Settings,
    checked,
)
from pages.kit.session.upload import Upload
from pages.kit.sources import datasets, download_prompt
from tcore import InputError, load
from tcore.data.catalogue import CATALOGUE, is_at_hand
from tcore.data.options import SUBSAMPLING, Hints, Preparation
from tcore.data.prepare import prepare
from tcore.data.prepare_like import recorded
from tcore.export.matching import matched
from tcore.factors.result import Factorization
from tcore.inputs.checks import without
from tcore.inputs.dataset import Dataset
from tcore.views.parts.display import Display

_LOAD_KEYWORDS = {*vars(Hints()), *vars(Preparation())} - {"originals"}
_UP_TO_DROPPING, _AFTER_DROPPING = (*SUBSAMPLING, "drop"), ("jitter", "negatives")

Keywords: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class Found:
    """The result as one of this data, and the settings that give the data."""

    result: Factorization
    settings: Settings
    display: Display


def find_data(result: Factorization, display: Display) -> Found | None:
    """The same pixels under other labels are taken only if the recorded ones cannot be had."""
    of_present = matched(result, display.data)
    found = Found(of_present, state.current(), display) if of_present else None
    # A set that alignment did not move has the same pixels, but treats new images otherwise.
    if found is None or bool(result.reference) != bool(display.data.reference):
        tried = (_try_settings(result, values) for values in _candidate_settings(result))
        found = next(filter(None, tried), found)
    if found and _has_recorded_labels(found):
        return found
    return _read_as_recorded(result) or found


def _has_recorded_labels(found: Found) -> bool:
    mine = upload() if found.settings.data == UPLOAD else None
    present = mine.hints.get("labels") if mine else None
    # By `repr`, since False, for no labels, equals 0, for the first column.
    return repr(recorded(found.result.source, "arguments").get("labels", present)) == repr(present)


def find_by_names(result: Factorization) -> Settings | None:
    """The settings of data that has the result's shape and names, whatever its pixels."""
    for values in _candidate_settings(result) if result.names else ():
        settings = _settings_with(values)
        with suppress(InputError):
            data = datasets.display_of(datasets.source_of(settings), "candidate").data
            if (data.tensor.shape, data.names) == (result.shape, result.names):
                return settings
    return None


def _settings_with(values: dict[str, Any]) -> Settings:
    mine = upload() if values["data"] == UPLOAD else None
    number = mine.settings.upload if mine else 1
    return replace(state.current(), **values, upload=number, versus=None)


def _try_settings(result: Factorization, values: dict[str, Any]) -> Found | None:
    settings = _settings_with(values)
    with suppress(InputError):
        display = datasets.display_of(datasets.source_of(settings), "candidate")
        if of_candidate := matched(result, display.data):
            return Found(of_candidate, settings, display)
    return None


def _candidate_settings(result: Factorization) -> Iterator[dict[str, Any]]:
    """The data at hand, with all that the result records as settings, which the sidebar shows."""
    m, n, p = result.shape
    steps = recorded(result.source, "arguments") | recorded(result.source, "preparation")
    steps["paper"] = result.source.get("paper_size") is True
    steps["align"] = result.reference is not None
    if "ranks" in steps:
        steps |= {"planted": steps["ranks"], "draw": steps.get("seed"), "data": SYNTHETIC}
        yield checked(steps, ("data", *OF_A_SYNTHETIC, *OF_THE_DATA))
    names = [UPLOAD] if upload() else []
    for name, entry in CATALOGUE.items():
        is_likely = name == result.source.get("origin") or entry.count == n
        if is_likely and not download_prompt.is_missing(name):
            names.append(name)
    for name in names:
        yield checked(steps | {"data": name, "size": (m, p)}, ("data", *OF_THE_DATA))


def _read_as_recorded(result: Factorization) -> Found | None:
    """Read the files again with the result's own keywords, such as a hint or the face crop."""
    origin, uploaded = result.source.get("origin"), uploaded_files.current()
    is_named = isinstance(origin, str) and origin in CATALOGUE and is_at_hand(origin)
    attempt = result.digest, uploaded and uploaded.token
    if not (is_named or uploaded) or session().failed_search == attempt:
        return None

    def read(hints: Keywords) -> Upload:
        if uploaded and not is_named:
            return uploaded_files.load(uploaded, hints)
        with working() as progress:
            data = load(str(origin), progress=progress, originals=True, **hints)
        return Upload(data, str(origin), hints)

    for hints, steps in _ways_to_read(result):
        with suppress(InputError):
            new, values = read(hints), checked(steps, OF_THE_DATA)
            if "drop" not in hints | steps:
                values["drop"] = _absent_from(result, new.data)
            keywords = {name: values[name] for name in vars(Preparation()) if values.get(name)}
            if matched(result, prepare(new.data, **keywords)):
                _adopt(new)
                turn = (values["rotate"] + hints.get("rotate", 0)) % 360
                return _try_settings(result, values | {"data": UPLOAD, "rotate": turn})
    session().failed_search = attempt
    return None


def _ways_to_read(result: Factorization) -> Iterator[tuple[Keywords, Keywords]]:
    """The keywords of `load`, and then those of `prepare`, that may give the result's data."""
    size = {"size": result.shape[::2]}
    guessed = size | ({"align": True} if result.reference else {})
    arguments = recorded(result.source, "arguments") if result.source else guessed
    hints = {name: value for name, value in arguments.items() if name in _LOAD_KEYWORDS}
    steps = recorded(result.source, "preparation") | size
    yield hints, steps
    both = hints | steps
    if "drop" not in both:
        return
    # Releases up to 0.3 decided these steps on the images that the dropping had left.
    if late := {name: both[name] for name in _AFTER_DROPPING if name in both}:
        early = {name: both[name] for name in _UP_TO_DROPPING if name in both}
        yield without(hints, late) | early, without(steps, early) | late
    else:  # its indices do not count a file that was dropped whole, but the upload may have it
        yield without(hints, ["drop"]), without(steps, ["drop"])


def _absent_from(result: Factorization, data: Dataset) -> tuple[int, ...] | None:
    """The images of the data that the result does not name, unless its own steps leave them out."""
    steps, wanted = recorded(result.source, "preparation"), set(result.names)
    if not wanted or not wanted < set(data.names) or steps.keys() & set(SUBSAMPLING):
        return None
    return tuple(index for index, name in enumerate(data.names) if name not in wanted)


def _adopt(new: Upload) -> None:
    if isinstance(new.names, list) and (uploaded := uploaded_files.current()):
        uploaded_files.adopt(uploaded, new)
    else:
        datasets.replace_upload(new)
