"""The course as one HTML file, which fetches nothing."""

from collections.abc import Collection
from pathlib import Path

from tcore.data.catalogue import CATALOGUE
from tcore.errors import InputError
from tcore.pictures.templates import template
from tcore.runtime.memo import Memo, new_memo
from tcore.runtime.progress import Progress, substep
from tcore.views.course.experiments.algebra import PORTRAIT_CREDIT
from tcore.views.course.outline import LESSONS, parts
from tcore.views.course.typesetting import part_scene
from tcore.views.parts import page

TITLE = "Coseparable factorization of tensors: a course"
CREDITS = (
    f"Pictures: the bust is rendered, and free of terms. The portrait is by {PORTRAIT_CREDIT}. The "
    f"small faces are scikit-image's sample of {CATALOGUE['sample'].credit}."
)

_FOLDER = Path(__file__).parent
_SHEETS = ("course.css", "figures/figures.css", "figures/exercise.css")


def stylesheet() -> str:
    """What the course needs beyond the other views' styles. Only its own hosts send it."""
    return "".join((_FOLDER / name).read_text("utf-8") for name in _SHEETS)


def course_html(
    lessons: Collection[int] | None = None,
    answers: bool = True,
    progress: Progress | None = None,
    memo: Memo | None = None,
) -> str:
    """All lessons, or those with these numbers, in the course's order."""
    if lessons is not None and not (lessons and set(lessons) <= set(range(1, LESSONS + 1))):
        raise InputError(f"The course has lessons 1 to {LESSONS}. Choose some, such as 1,2,4.")
    chosen = [part for part in parts() if lessons is None or part.lesson in lessons]
    scenes = {}
    for done, part in enumerate(chosen):
        figure = part.figure(substep(progress, done, len(chosen), part.title), memo or new_memo())
        scenes[part.key] = part_scene(part, figure, answers)
    body = page.embedded("course", {"outline": [part.entry for part in chosen], "parts": scenes})
    body += page.without_scripts("The course needs JavaScript. Allow it for this file.")
    body += template(__file__).credit(page.PAPER, CREDITS)
    return page.html_document(TITLE, body, _FOLDER / "host.js", stylesheet())
