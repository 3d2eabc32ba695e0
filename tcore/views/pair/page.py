"""`compare`: two results side by side, in a notebook or as one file."""

from __future__ import annotations

from tcore.analysis.pair import LETTERS, Pair
from tcore.analysis.rank_paths import fitted_tensor
from tcore.errors import InputError
from tcore.factors.result import Factorization
from tcore.inputs.checks import TensorLike
from tcore.pictures import markup
from tcore.views.pair.scene import pair_scene
from tcore.views.parts import page
from tcore.views.parts.captions import caption, names_apart
from tcore.views.parts.display import Display
from tcore.views.parts.page import Page, display_of


class Comparison(Page):
    """What `compare` returns. A notebook shows it as the last value of a cell.

    Attributes
    ----------
    image_errors, row_errors : ndarray, shapes (2, n) and (2, m)
        The relative error of each image and of each row: A's, and then B's.
    verdict : str
        One sentence on who wins where.
    html, notice : str
        The page that `save` writes; and whose pictures it holds, on what terms.
    """

    _subject = "Two results side by side"

    def __init__(self, pair: Pair, display: Display, face: int | None = None) -> None:
        super().__init__(display)
        self._face = face
        self._pair = pair
        self.verdict = pair.verdict(display.noun)
        self.image_errors = pair.image_errors
        self.row_errors = pair.row_errors

    def __repr__(self) -> str:
        a, b = names_apart(*self._pair.results, self._display.noun)
        return f"Comparison(A: {a}. B: {b}. {self.verdict})"

    def _render(self) -> str:
        display = self._display
        body = page.embedded("pair", pair_scene(self._pair, display, self._face))
        body += page.without_scripts(repr(self))
        for letter, result in zip(LETTERS, self._pair.results, strict=True):
            body += markup.paragraph(f"{letter}. {caption(result, display.noun)}", "note")
        body += page.credit(display.data)
        return page.html_document(page.title_of(self._subject, display.data), body)


def compare(a: Factorization, b: Factorization, data: TensorLike) -> Comparison:
    """Set two results side by side, and show where each does better.

    Parameters
    ----------
    a, b : Factorization
        Of the same data, whatever their methods, ranks or constraints.
    data : array_like or Dataset, shape (m, n, p)
        The data that both were fitted to. A data set also brings its names and its credit.

    Returns
    -------
    Comparison
        With ``image_errors``, (2, n), ``row_errors``, (2, m), and a ``verdict``. It shows itself in
        a notebook, and ``.save(path)`` writes one HTML file that needs no Python or network.

    Notes
    -----
    The paper compares methods by their scores alone.

    Examples
    --------
    >>> import tcore
    >>> data = tcore.load("sample")
    >>> few, many = (tcore.fit(data, range(25), range(r2)) for r2 in (2, 20))
    >>> tcore.compare(few, many, data).image_errors.shape
    (2, 100)
    """
    if not (isinstance(a, Factorization) and isinstance(b, Factorization)):
        raise InputError("compare needs two results, and then their data: compare(a, b, data).")
    display = display_of(data)
    for name, result in (("a", a), ("b", b)):
        try:
            fitted_tensor(display.data, result)
        except InputError:
            raise InputError(
                f"{name} was fitted to other data, and only results of the same data can be "
                f"compared. Use fit(data, {name}.rows, {name}.cols) to get its picks on this data."
            ) from None
    return Comparison(Pair(display.data.tensor, (a, b)), display)
