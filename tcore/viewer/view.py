"""`view`: a result's live first screen, in a notebook or as one file."""

from __future__ import annotations

import logging
import os
from dataclasses import replace
from functools import cached_property
from html import escape

from tcore.analysis.result import Analysis
from tcore.checks import TensorLike, as_integer, as_nonnegative_tensor, names_of
from tcore.data.terms import sharing_notice
from tcore.dataset import Dataset
from tcore.drawing.display import Display
from tcore.errors import InputError
from tcore.export.atomic import write_atomically
from tcore.export.script import script_text
from tcore.factors.result import Factorization
from tcore.progress import Progress
from tcore.rank_paths import fitted_tensor
from tcore.viewer.document import document, report
from tcore.viewer.first_screen import FirstScreen

_FRAME_HEIGHT = 1100  # until the frame has measured itself


class View:
    """What `view` returns. A notebook shows it as the last value of a cell.

    Attributes
    ----------
    html : str
        The whole page, as `save` writes it.
    notice : str
        Whose pictures the page holds, and on what terms.
    """

    def __init__(self, screen: FirstScreen, link: str | None) -> None:
        self._screen, self._link = screen, link
        self.notice = sharing_notice(screen.display.data)

    @cached_property
    def html(self) -> str:
        return report(self._screen, script_text(self._screen.result, None), self._link)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to exactly this path, atomically. `notice` is logged first."""
        logging.getLogger(__name__).warning(self.notice)
        write_atomically(path, self.html.encode())

    def __repr__(self) -> str:
        return f"View({self._screen.result!r})"

    def _repr_html_(self) -> str:
        """A frame keeps its styles and its scripts apart from the notebook's, and from others'."""
        style = f"width:100%;height:{_FRAME_HEIGHT}px;border:0"
        return (
            f'<div><iframe title="A coseparable factorization" style="{style}" '
            f'srcdoc="{escape(document(self._screen))}"></iframe></div>'
        )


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
    tensor = as_nonnegative_tensor(data)
    names = names_of(data, tensor.shape[1]) or result.names
    if not isinstance(data, Dataset):
        # Slices that are too thin or too dark to be pictures get a grey scale of their own.
        data = Dataset(tensor, is_images=min(tensor.shape[::2]) >= 8 and bool(tensor.max() >= 0.25))
    if face is not None:
        face = as_integer(face, "face", 0, result.shape[1] - 1)
    data = replace(data, tensor=tensor, names=names)
    return View(FirstScreen.of(Analysis(data, result), Display(data), face, progress), link)
