"""All our HTML comes from Jinja templates, which escape every text that is not `Markup` already."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

# A line break between two tags is for the reader. In a page it would set inline elements apart.
_LAYOUT = re.compile(r"(?<=[>}])\n\s*(?=[<{])")


def css_length(pixels: float) -> str:
    """A length that grows with the page, on a projector."""
    return f"calc({pixels:.4g}px * var(--scale, 1))"


_ENVIRONMENT = Environment(autoescape=True, undefined=StrictUndefined)
_ENVIRONMENT.filters["css_length"] = css_length


@cache
def template(module_file: str) -> Any:
    """The macros of a module's template, which is the .html file of the same name beside it."""
    text = Path(module_file).with_suffix(".html").read_text("utf-8")
    return _ENVIRONMENT.from_string(_LAYOUT.sub("", text)).module
