"""Show the likeliest readings and labels of an upload, as strips of images to click."""

from collections.abc import Callable, Iterable
from html import escape

from PIL import Image

from pages.data_page.uploaded_files import UploadedFiles
from pages.kit.session.upload import Upload
from pages.kit.widgets.galleries import clickable
from tcore.data.images.pixels import Array
from tcore.dataset import Labelling
from tcore.drawing import markup
from tcore.wording import counted

_NO_LAYOUT = dict.fromkeys(("variable", "image_axis", "image_shape", "order", "channels", "plain"))


def _images(previews: Iterable[Array]) -> str:
    return "".join(markup.image(Image.fromarray(one), "") for one in previews)


def _button(place: int, is_taken: bool, pictures: str, words: str, remark: str = "") -> str:
    strip = f'<span class="pictures">{pictures}</span>' if pictures else ""
    return (
        f'<button data-pick="{place}" aria-pressed="{str(is_taken).lower()}">{strip}'
        f"<span>{escape(words)} <b>{'in use' if is_taken else remark}</b></span></button>"
    )


def _offer(
    name: str, title: str, note: str, buttons: list[str], choose: Callable[[int], None]
) -> None:
    body = f'<div class="guesses {name}">{"".join(buttons)}</div>'
    clickable(
        name, markup.panel(title, body, note), lambda at: choose(at) if at < len(buttons) else None
    )


def _readings(uploaded: UploadedFiles, upload: Upload) -> None:
    readings = uploaded.readings
    matching = (at for at, one in enumerate(readings) if one.hints.items() <= upload.hints.items())
    taken = next(matching, 0)
    buttons = [
        _button(
            place,
            place == taken,
            _images(one.previews),
            one.description,
            "nearly as likely" if one.is_close else "",
        )
        for place, one in enumerate(readings)
    ]

    def choose(place: int) -> None:
        uploaded.read_again(**_NO_LAYOUT | readings[place].hints)

    note = "The file does not say how it holds its pictures. Click a strip to read it that way."
    _offer("readings", "Which looks right?", note, buttons, choose)


def _labelling_button(place: int, labelling: Labelling, is_taken: bool) -> str:
    if not labelling.count:
        return _button(place, is_taken, "", "No labels")
    groups = "".join(
        f'<span class="group"><span>{_images(previews)}</span><small>{escape(label)}</small></span>'
        for label, previews in labelling.previews.items()
    )
    words = f"{counted(labelling.count, 'label')} from {labelling.description}"
    return _button(place, is_taken, groups, words)


def _labellings(uploaded: UploadedFiles, upload: Upload) -> None:
    labellings = uploaded.labellings
    taken = upload.hints.get("labels", labellings[0].hint)
    buttons = [_labelling_button(at, one, one.hint == taken) for at, one in enumerate(labellings)]

    def choose(place: int) -> None:
        uploaded.read_again(labels=labellings[place].hint)

    note = "They are guessed from the names and the pictures. Click to take others."
    _offer("labellings", "Which are the labels?", note, buttons, choose)


def show(uploaded: UploadedFiles, upload: Upload) -> None:
    if uploaded.readings:
        _readings(uploaded, upload)
    if uploaded.labellings:
        _labellings(uploaded, upload)
