"""The course as one HTML file, which fetches nothing."""

from collections.abc import Collection
from html import escape

from tcore.data.catalogue import CATALOGUE
from tcore.errors import InputError
from tcore.runtime.memo import Memo, new_memo
from tcore.runtime.progress import Progress, substep
from tcore.views.course.experiments.algebra import PORTRAIT_CREDIT
from tcore.views.course.outline import LESSONS, parts
from tcore.views.course.typesetting import part_scene
from tcore.views.parts import bundle
from tcore.views.parts.page import PAPER, html_document

TITLE = "Coseparable factorization of tensors: a course"
CREDITS = (
    f"Pictures: the bust is rendered, and free of terms. The portrait is by {PORTRAIT_CREDIT}. The "
    f"small faces are scikit-image's sample of {CATALOGUE['sample'].credit}."
)


def stylesheet() -> str:
    """What the course needs beyond the viewer's."""
    names = ("course", "figures/figures", "figures/exercise")
    return "".join((bundle.STATIC / f"course/{name}.css").read_text("utf-8") for name in names)


def course_html(
    lessons: Collection[int] | None = None,
    answers: bool = True,
    progress: Progress | None = None,
    memo: Memo | None = None,
) -> str:
    """All lessons, or those with these numbers, in the course's order."""
    if lessons is not None and not (lessons and set(lessons) <= set(range(1, LESSONS + 1))):
        raise InputError(f"The course has lessons 1 to {LESSONS}. Choose some, such as 1,2,4.")
    chosen = [one for one in parts() if lessons is None or one.lesson in lessons]
    scenes = {}
    for done, part in enumerate(chosen):
        figure = part.figure(substep(progress, done, len(chosen), part.title), memo or new_memo())
        scenes[part.key] = part_scene(part, figure, answers)
    body = (
        f'<style>{stylesheet()}</style><div class="course"></div>'
        "<noscript>The course needs JavaScript. Allow it for this file.</noscript>"
        f'<p class="note credit">“The paper” is Juefei Chen, Longxiu Huang and Yimin Wei, '
        f'<a href="{PAPER}">“Coseparable Nonnegative Tensor Factorization with t-CUR '
        f"Decomposition”</a>. {escape(CREDITS)} Made with the Coseparable Tensor Explorer.</p>"
    )
    scene = {"outline": [one.entry for one in chosen], "parts": scenes}
    return html_document(TITLE, body, "course/document.js", scene)
