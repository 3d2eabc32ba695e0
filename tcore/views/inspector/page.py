"""`inspector`: the workbench in a notebook, or as one file."""

from __future__ import annotations

from dataclasses import asdict
from functools import cached_property

import numpy as np

from tcore.analysis.rank_paths import fitted_tensor
from tcore.analysis.result import Analysis
from tcore.common.wording import counted
from tcore.errors import InputError
from tcore.factors.result import Factorization
from tcore.inputs.checks import TensorLike
from tcore.pictures import markup
from tcore.views.inspector import scene, values
from tcore.views.inspector.place import Place
from tcore.views.parts import page
from tcore.views.parts.captions import caption, short_name
from tcore.views.parts.display import Display
from tcore.views.parts.page import Page, display_of

PIXEL_BUDGET = 9_000_000  # bytes

_WIDER = "main { max-width: 1320px; }"


class Inspector(Page):
    """What `inspector` returns. A notebook shows it as the last value of a cell.

    Attributes
    ----------
    left_out : str
        What the page lacks beside the dashboard's, as it says itself.
    html, notice : str
        The page that `save` writes; and whose pictures it holds, on what terms.
    """

    _subject = "Coseparable workbench"

    def __init__(self, analysis: Analysis, display: Display, place: Place | None = None) -> None:
        super().__init__(display)
        self._analysis = analysis
        self._place = place or Place.opening(analysis.result, analysis.typical_face)

    def __repr__(self) -> str:
        result = self._analysis.result
        return f"Inspector({short_name(result)}, score={result.score:.2f})"

    @cached_property
    def _held(self) -> list[int]:
        """The images whose pixels fit: those that a reader looks at first, and an even sample."""
        result, place = self._analysis.result, self._place
        n, room = result.shape[1], max(1, values.images_that_fit(self._display, PIXEL_BUDGET))
        if room >= n:
            return list(range(n))
        worst = np.argsort(-self._analysis.errors.by_image)[: room // 10].tolist()
        first = [place.face, *result.cols.tolist(), *worst, *place.selected]
        first = list(dict.fromkeys(first))[:room]
        others = np.setdiff1d(np.arange(n), first)
        sample = others[np.linspace(0, len(others) - 1, room - len(first)).astype(np.int64)]
        return sorted([*first, *sample.tolist()])

    @property
    def left_out(self) -> str:
        noun, n = self._display.noun, self._analysis.result.shape[1]
        text = "This page has no solver, so it cannot change a pick, or factorize a selection."
        if len(self._held) < n:
            text += (
                f" It leaves out the pixels of {counted(n - len(self._held), noun)}, so the slices "
                "and the means of the data and of the residual have the other "
                f"{len(self._held):,}. The map, the errors, the rebuild and the factors have "
                f"every {noun}."
            )
        return text

    def _render(self) -> str:
        display, result = self._display, self._analysis.result
        whole: dict[str, object] = {
            "set": scene.set_scene(display, self._held) | {"id": "set"},
            "result": scene.result_scene(self._analysis, display) | {"id": "result"},
            "marks": scene.marks(
                result.rows.tolist(), result.cols.tolist(), result.pick_constraints
            ),
            "place": asdict(self._place),
            "slices": [],
            "mean": None,
            "hasSolver": False,
            "stem": "",
        }
        summary = f"Score {result.score:.2f}. {caption(result, display.noun)}"
        body = markup.paragraph(summary, "lead")
        body += page.embedded("inspector", whole)
        body += page.without_scripts("The workbench needs scripts, which are off in this browser.")
        body += markup.paragraph(self.left_out, "note left-out")
        body += page.credit(display.data)
        title = page.title_of(self._subject, display.data)
        return page.html_document(title, body, more_style=_WIDER)


def inspector(result: Factorization, data: TensorLike) -> Inspector:
    """Look through a result: three slices through any entry, their terms, and a map of the images.

    Parameters
    ----------
    result : Factorization
        From `factorize`, `fit` or `load_result`.
    data : array_like or Dataset, shape (m, n, p)
        The data that it was fitted to. A data set also brings its names, labels and credit.

    Returns
    -------
    Inspector
        It shows itself in a notebook, and ``.save(path)`` writes one HTML file that needs no Python
        or network. ``.left_out`` says what that lacks: the solver, and of a large set some pixels.

    Notes
    -----
    The panes are the lateral, horizontal and frontal slices of the paper's section 2.

    Examples
    --------
    >>> import tcore
    >>> data = tcore.load("sample")
    >>> tcore.inspector(tcore.fit(data, range(25), range(100)), data)
    Inspector(Hand picks (25, 100), score=100.00)
    """
    if not isinstance(result, Factorization):
        raise InputError("inspector needs a result, and then its data: inspector(result, data).")
    display = display_of(data)
    fitted_tensor(display.data, result)
    return Inspector(Analysis(display.data, result), display)
