"""`Page`: one HTML document that fetches nothing, for a file or a notebook's frame."""

import json
import logging
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from markupsafe import Markup

from tcore.common.wording import sentence
from tcore.data.terms import catalogue_entry, sharing_notice
from tcore.inputs.checks import TensorLike, as_nonnegative_tensor, names_of
from tcore.inputs.dataset import Dataset
from tcore.pictures.templates import template
from tcore.runtime.atomic import write_atomically
from tcore.views.parts import bundle
from tcore.views.parts.display import Display

PAPER = "https://arxiv.org/abs/2401.16836"

_HOST = Path(__file__).with_name("host.js")
_EMBEDDED = re.compile(r'<script type="application/json" data-view="(\w+)">')


def display_of(data: TensorLike) -> Display:
    """Of whatever a caller gives as data."""
    tensor = as_nonnegative_tensor(data)
    if isinstance(data, Dataset):
        return Display(replace(data, tensor=tensor, names=names_of(data, tensor.shape[1])))
    # Slices that are too thin or too dark to be pictures get a grey scale of their own.
    is_images = min(tensor.shape[::2]) >= 8 and bool(tensor.max() >= 0.25)
    return Display(Dataset(tensor, is_images=is_images))


def embedded(view: str, scene: Mapping[str, object], **state: object) -> Markup:
    """A view with its scene, for the body of a document. ``state`` is where it opens, as ``at``."""
    data = {"id": "saved", "scene": scene, "at": None, **state}
    # Without a "<", no name can end the script.
    text = json.dumps(data, separators=(",", ":")).replace("<", r"\u003c")
    return template(__file__).view(view, bundle.root_class(view), text)


def without_scripts(text: str) -> Markup:
    """What a browser shows in place of a view, if scripts are off."""
    return template(__file__).without_scripts(text)


def credit(data: Dataset, remark: str = "") -> Markup:
    """For the paper and the pictures, with a further sentence between them."""
    entry = catalogue_entry(data)
    owner = entry.credit if entry else data.credit
    sentences = [remark] if remark else []
    if owner:
        sentences.append(sentence(f"Pictures: {owner}"))
    if entry:
        sentences.append(entry.terms)
    return template(__file__).credit(PAPER, " ".join(sentences))


def title_of(subject: str, data: Dataset) -> str:
    return f"{subject}: {data.title}" if data.title else subject


def html_document(title: str, body: Markup, host: Path = _HOST, more_style: str = "") -> str:
    """The whole page. It brings the modules of the views that are `embedded` in its body.

    ``host`` is the module whose default export is given those views, and mounts them.
    """
    views = {name: bundle.address(bundle.main_module(name)) for name in _EMBEDDED.findall(body)}
    style = bundle.stylesheet() + Path(__file__).with_suffix(".css").read_text("utf-8") + more_style
    text = template(__file__).document(title, body, style, bundle.address(host), views)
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
        self._display = display
        self.notice = sharing_notice(display.data, display.sharp)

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
        return str(template(__file__).frame(self._subject, self._for_notebook()))
