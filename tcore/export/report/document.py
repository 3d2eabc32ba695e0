"""A result as one HTML document, which keeps to a stated size."""

import base64
import io
import re
from functools import partial

from PIL import Image

from tcore.common.wording import in_bytes
from tcore.export.report import sections
from tcore.export.report.first_screen import LIVE_BYTES, FirstScreen
from tcore.views.parts import bundle
from tcore.views.parts.display import data_address
from tcore.views.parts.page import html_page

MOST_BYTES = 6_000_000
_SPARE_BYTES = 100_000  # for the styles, the credit, and the curves' own numbers
_SIDES = (512, 256, 128, 64, 32, 16, 8)
_PICTURE = re.compile(r'(?<= src=")data:image/\w+;base64,([^"]+)')


def _shrunk(side: int, found: re.Match[str]) -> str:
    picture = Image.open(io.BytesIO(base64.b64decode(found[1])))
    if max(picture.size) <= side:
        return found[0]
    smaller = picture.convert("L" if picture.mode == "L" else "RGB")
    smaller.thumbnail((side, side))
    return data_address(smaller, exact=False)


def _within_limit(parts: list[str]) -> list[str]:
    """Their pictures are halved until they fit beside the live part."""
    room = (
        MOST_BYTES - LIVE_BYTES - _SPARE_BYTES - len(bundle.module("../export/report/document.js"))
    )
    for side in _SIDES:
        if sum(len(one.encode(errors="replace")) for one in parts) <= room:
            break
        parts = [_PICTURE.sub(partial(_shrunk, side), one) for one in parts]
    return parts


def document(screen: FirstScreen, further: str = "") -> str:
    """The first screen and the picks, with ``further`` markup under them."""
    still = [sections.still_sum(screen), sections.picks(screen) + further]
    fitting = _within_limit(still)
    left_out = sections.left_out(screen, in_bytes(MOST_BYTES), fitting != still)
    scene = screen.scene and {"scene": screen.scene, "path": screen.path, "face": screen.face}
    if scene and screen.guest:
        scene["guest"] = screen.guest.scene(screen.display)
    parts = '<div class="equation"></div><div class="rank-curves"></div>'
    live = f'<div class="first-screen">{parts}</div>' if scene else ""
    lead, credit = sections.lead(screen), sections.credit(screen)
    body = f"{lead}\n{live}{fitting[0]}{left_out}\n{fitting[1]}\n{credit}"
    return html_page(
        "Coseparable factorization",
        screen.display.data,
        body,
        "../export/report/document.js",
        scene,
    )


def report(screen: FirstScreen, script: str, link: str | None) -> str:
    """The whole page, which explains itself. ``script`` and ``link`` give the result again."""
    parts = [sections.explanation, sections.baselines, sections.rebuilds, sections.indices]
    further = "".join(part(screen) for part in parts)
    return document(screen, further + sections.provenance(screen, script, link))
