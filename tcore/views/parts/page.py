"""`Page`: one HTML document that fetches nothing, for a file or a notebook's frame."""

import json
import logging
import os
from dataclasses import replace
from functools import cached_property
from html import escape

from tcore.common.wording import sentence
from tcore.data.terms import catalogue_entry, sharing_notice
from tcore.inputs.checks import TensorLike, as_nonnegative_tensor, names_of
from tcore.inputs.dataset import Dataset
from tcore.runtime.atomic import write_atomically
from tcore.views.parts import bundle
from tcore.views.parts.display import Display

PAPER = "https://arxiv.org/abs/2401.16836"

_FRAME_HEIGHT = 1100  # until the frame has measured itself
_UNTRUSTED = "To see this interactive page, trust the notebook, or run the cell again."
_POLICY = (
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline' data:"
)


def display_of(data: TensorLike) -> Display:
    """Of whatever a caller gives as data."""
    tensor = as_nonnegative_tensor(data)
    if isinstance(data, Dataset):
        return Display(replace(data, tensor=tensor, names=names_of(data, tensor.shape[1])))
    # Slices that are too thin or too dark to be pictures get a grey scale of their own.
    is_images = min(tensor.shape[::2]) >= 8 and bool(tensor.max() >= 0.25)
    return Display(Dataset(tensor, is_images=is_images))


def credit(data: Dataset, *said: str) -> str:
    """For the paper and the pictures, with further sentences between them."""
    entry = catalogue_entry(data)
    owner = entry.credit if entry else data.credit
    words = [*said, sentence(f"Pictures: {owner}") if owner else "", entry.terms if entry else ""]
    return (
        f'<p class="note credit">The model is from Chen, Huang and Wei, <a href="{PAPER}">'
        "“Coseparable Nonnegative Tensor Factorization with t-CUR Decomposition”</a>. "
        f"{escape(' '.join(filter(None, words)))} Made with the Coseparable Tensor Explorer.</p>"
    )


def html_page(subject: str, data: Dataset, body: str, script: str, scene: object) -> str:
    """`html_document`, about a data set."""
    return html_document(": ".join(filter(None, [subject, data.title])), body, script, scene)


def html_document(title: str, body: str, script: str, scene: object) -> str:
    """``script`` names one of the viewer's modules, which is given the ``scene``."""
    title = escape(title)
    style = bundle.stylesheet() + (bundle.STATIC / "parts/document.css").read_text("utf-8")
    # Without a "<", no name can end the script.
    saved = json.dumps(scene, separators=(",", ":")).replace("<", r"\u003c")
    text = f"""<!doctype html>
<html lang="en">
<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="referrer" content="no-referrer"><base target="_blank"><link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
<main>
<h1>{title}</h1>{body}
</main>
<script type="application/json" id="result">{saved}</script>
<script type="module">{bundle.module(script)}</script>
</html>
"""
    return text.encode(errors="replace").decode()  # a file's name may not be valid Unicode


class Page:
    """A notebook shows it as the last value of a cell.

    Attributes
    ----------
    html : str
        The whole page, as `save` writes it.
    notice : str
        Whose pictures the page holds, and on what terms.
    """

    _subject: str

    def __init__(self, display: Display) -> None:
        self._display, self.notice = display, sharing_notice(display.data, display.sharp)

    def _render(self) -> str:
        raise NotImplementedError

    def _for_notebook(self) -> str:
        return self.html

    @cached_property
    def html(self) -> str:
        return self._render()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to exactly this path, atomically. `notice` is logged first."""
        logging.getLogger(type(self).__module__).warning(self.notice)
        write_atomically(path, self.html.encode())

    def _repr_html_(self) -> str:
        """A frame keeps its styles and its scripts apart from the notebook's, and from others'.

        An untrusted notebook drops both the frame and the style that hides the remark.
        """
        style = f"width:100%;height:{_FRAME_HEIGHT}px;border:0"
        return (
            f'<div><iframe title="{self._subject}" style="{style}" '
            f'srcdoc="{escape(self._for_notebook())}"></iframe>'
            "<style>.tcore-untrusted { display: none }</style>"
            f'<p class="tcore-untrusted">{_UNTRUSTED}</p></div>'
        )
