"""A result as one HTML document, which keeps to a stated size."""

import base64
import io
import re
from functools import partial
from pathlib import Path

from markupsafe import Markup
from PIL import Image

from tcore.common.wording import in_bytes
from tcore.export.report import sections
from tcore.export.report.first_screen import LIVE_BYTES, FirstScreen
from tcore.pictures import markup
from tcore.pictures.pixels import data_address
from tcore.views.parts.page import html_document, title_of

MOST_BYTES = 6_000_000
_SPARE_BYTES = 260_000  # for the modules, the styles, the credit, and the curves' own numbers
_HOST = Path(__file__).with_name("host.js")
_SIDES = (512, 256, 128, 64, 32, 16, 8)
_PICTURE = re.compile(r'(?<= src=")data:image/\w+;base64,([^"]+)')


def _shrunk(side: int, found: re.Match[str]) -> str:
    picture = Image.open(io.BytesIO(base64.b64decode(found[1])))
    if max(picture.size) <= side:
        return found[0]
    smaller = picture.convert("L" if picture.mode == "L" else "RGB")
    smaller.thumbnail((side, side))
    return data_address(smaller, exact=False)


def _within_limit(parts: list[Markup]) -> list[Markup]:
    """Their pictures are halved until they fit beside the live part."""
    room = MOST_BYTES - LIVE_BYTES - _SPARE_BYTES
    for side in _SIDES:
        if sum(len(part.encode(errors="replace")) for part in parts) <= room:
            break
        parts = [Markup(_PICTURE.sub(partial(_shrunk, side), str(part))) for part in parts]
    return parts


def document(screen: FirstScreen, *further: Markup) -> str:
    """The first screen and the picks, with ``further`` sections under them."""
    still = [sections.still_sum(screen), sections.picks(screen), *further]
    still_sum, *below = fitting = _within_limit(still)
    body = [
        sections.lead(screen),
        sections.live_sum(screen),
        still_sum,
        sections.verdict(screen),
        sections.left_out(screen, in_bytes(MOST_BYTES), is_shrunk=fitting != still),
        *below,
        sections.credit(screen),
    ]
    title = title_of("Coseparable factorization", screen.display.data)
    return html_document(title, markup.joined(body), _HOST)


def report(screen: FirstScreen, script: str, link: str | None) -> str:
    """The whole page, which explains itself. ``script`` and ``link`` give the result again."""
    return document(
        screen,
        sections.explanation(screen),
        sections.baselines(screen),
        sections.core(screen),
        sections.rebuilds(screen),
        sections.indices(screen),
        sections.provenance(screen, script, link),
    )
