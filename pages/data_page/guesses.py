"""Show the likeliest readings and labels of an upload, as strips of images to click."""

from collections.abc import Callable, Iterable

from markupsafe import Markup
from PIL import Image

from pages.data_page.uploaded_files import read_again
from pages.kit.session.upload import Upload, UploadedFiles
from pages.kit.widgets.galleries import clickable
from tcore.common.wording import counted
from tcore.data.images.pixels import Array
from tcore.inputs.dataset import Labelling
from tcore.pictures import markup
from tcore.pictures.templates import template

_NO_LAYOUT = dict.fromkeys(("variable", "image_axis", "image_shape", "order", "channels", "plain"))


def _images(previews: Iterable[Array]) -> Markup:
    return markup.joined(markup.image(Image.fromarray(preview), "") for preview in previews)


def _button(
    place: int, is_taken: bool, pictures: str, words: str, is_close: bool = False
) -> Markup:
    return template(__file__).choice(place, is_taken, pictures, words, is_close)


def _offer(
    name: str, title: str, note: str, buttons: list[Markup], choose: Callable[[int], None]
) -> None:
    body = markup.box(f"guesses {name}", *buttons)
    clickable(
        name, markup.panel(title, body, note), lambda at: choose(at) if at < len(buttons) else None
    )


def _readings(uploaded: UploadedFiles, upload: Upload) -> None:
    readings, taken = uploaded.readings, upload.data.readings[0].hints
    buttons = [
        _button(
            place,
            reading.hints == taken,
            _images(reading.previews),
            reading.description,
            reading.is_close,
        )
        for place, reading in enumerate(readings)
    ]

    def choose(place: int) -> None:
        hints = _NO_LAYOUT | readings[place].hints
        if any(hints[name] != taken.get(name) for name in ("variable", "image_axis", "plain")):
            hints["labels"] = None  # they were chosen for other images
        read_again(uploaded, **hints)

    note = "The file does not say how it holds its pictures. Click a strip to read it that way."
    _offer("readings", "Which looks right?", note, buttons, choose)


def _labelling_button(place: int, labelling: Labelling, is_taken: bool) -> Markup:
    if not labelling.count:
        return _button(place, is_taken, "", "No labels")
    groups = markup.joined(
        template(__file__).group(label, _images(previews))
        for label, previews in labelling.previews.items()
    )
    words = f"{counted(labelling.count, 'label')} from {labelling.description}"
    return _button(place, is_taken, groups, words, labelling.is_close)


def _labellings(uploaded: UploadedFiles, upload: Upload) -> None:
    labellings, taken = uploaded.labellings, upload.data.labellings[0]
    buttons = [
        _labelling_button(place, labelling, labelling is taken)
        for place, labelling in enumerate(labellings)
    ]

    def choose(place: int) -> None:
        read_again(uploaded, labels=labellings[place].hint)

    note = "They are guessed from the files and the pictures. Click to take others."
    _offer("labellings", "Which are the labels?", note, buttons, choose)


def show(uploaded: UploadedFiles, upload: Upload) -> None:
    """A hint rules out other readings. Those stay on offer, and no strip changes its place."""
    readings = [*uploaded.readings, *upload.data.readings]
    by_hints = {repr(sorted(reading.hints.items())): reading for reading in readings}
    uploaded.readings = list(by_hints.values())
    places = {labelling.hint: place for place, labelling in enumerate(uploaded.labellings)}
    uploaded.labellings = sorted(
        upload.data.labellings, key=lambda labelling: places.get(labelling.hint, len(places))
    )
    if upload.data.readings and len(uploaded.readings) > 1:
        _readings(uploaded, upload)
    if uploaded.labellings:
        _labellings(uploaded, upload)
