"""`view`: a result's live first screen, in a notebook or as one file."""

from __future__ import annotations

from dataclasses import replace

from tcore.analysis.rank_paths import fitted_tensor
from tcore.analysis.result import Analysis
from tcore.errors import InputError
from tcore.export.report.document import document, report
from tcore.export.report.first_screen import FirstScreen
from tcore.export.script import script_text
from tcore.factors.result import Factorization
from tcore.inputs.checks import TensorLike, as_integer
from tcore.runtime.progress import Progress
from tcore.views.parts.display import Display
from tcore.views.parts.page import Page, display_of


class View(Page):
    """What `view` returns: a `Page` with a result's first screen."""

    _subject = "A coseparable factorization"

    def __init__(self, screen: FirstScreen, link: str | None) -> None:
        super().__init__(screen.display)
        self._screen = screen
        self._link = link
        self.verdict = screen.analysis.verdict().text(screen.display.noun)

    def _render(self) -> str:
        return report(self._screen, script_text(self._screen.result, None), self._link)

    def _for_notebook(self) -> str:
        return document(self._screen)

    def __repr__(self) -> str:
        return f"View({self._screen.result!r})"


def view(
    result: Factorization,
    data: TensorLike,
    *,
    face: int | None = None,
    link: str | None = None,
    progress: Progress | None = None,
) -> View:
    """Show a result live: any image as a sum, the picks, and error curves to drag along.

    Parameters
    ----------
    result : Factorization
        What `factorize`, `fit` or `load_result` returned.
    data : array_like or Dataset, shape (m, n, p)
        The data that the result was fitted to. A data set also brings its names and its credit.
    face : int, optional
        The image to show first. The default is a typical one.
    link : str, optional
        A web address that opens this result in a dashboard. The saved page links to it.
    progress : callable, optional
        Called as ``progress(fraction, message)``. It cancels the work by raising.

    Returns
    -------
    View
        It shows itself in a notebook. ``.save(path)`` writes one HTML file of at most 6 MB, which
        needs neither Python nor a network. Of a large set, it shows only some images.
        ``.verdict`` sets the score against the mean image, and against even and random picks.

    Notes
    -----
    The sum is one lateral slice of P1 * core * P2, from the paper's Definition 3.1. The curves are
    those of `rank_path`, which is not in the paper. Fitting them takes most of the time.

    Examples
    --------
    >>> import tcore
    >>> data = tcore.load("sample", limit=20)
    >>> page = tcore.view(tcore.factorize(data, 4, 3), data)
    >>> "3 representative faces" in page.html
    True
    """
    if not isinstance(result, Factorization):
        raise InputError("view needs a result first, and then its data: view(result, data).")
    if not (link is None or (isinstance(link, str) and link.startswith(("http://", "https://")))):
        raise InputError(f"link is {link!r:.80}. Give an address that starts with http(s)://.")
    fitted_tensor(data, result)
    if face is not None:
        face = as_integer(face, "face", 0, result.shape[1] - 1)
    shown = display_of(data).data
    shown = replace(shown, names=shown.names or result.names)
    return View(FirstScreen.of(Analysis(shown, result), Display(shown), face, progress), link)
