"""The viewer as one HTML document that fetches nothing, and keeps to a stated size."""

import base64
import io
import json
import re
from functools import partial
from html import escape

from PIL import Image

from tcore.drawing.display import data_address
from tcore.viewer import bundle, sections
from tcore.viewer.first_screen import LIVE_BYTES, FirstScreen
from tcore.wording import in_bytes

MOST_BYTES = 6_000_000
_SPARE_BYTES = 100_000  # for the styles, the credit, and the curves' own numbers
_SIDES = (512, 256, 128, 64, 32, 16, 8)
_PICTURE = re.compile(r'(?<= src=")data:image/\w+;base64,([^"]+)')
_POLICY = (
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline' data:"
)


def _shrunk(side: int, found: re.Match[str]) -> str:
    picture = Image.open(io.BytesIO(base64.b64decode(found[1])))
    if max(picture.size) <= side:
        return found[0]
    smaller = picture.convert("L" if picture.mode == "L" else "RGB")
    smaller.thumbnail((side, side))
    return data_address(smaller, exact=False)


def _within_limit(parts: list[str]) -> list[str]:
    """Their pictures are halved until they fit beside the live part."""
    room = MOST_BYTES - LIVE_BYTES - _SPARE_BYTES - len(bundle.module("document.js"))
    for side in _SIDES:
        if sum(len(one.encode(errors="replace")) for one in parts) <= room:
            break
        parts = [_PICTURE.sub(partial(_shrunk, side), one) for one in parts]
    return parts


def _live(screen: FirstScreen) -> tuple[str, str]:
    """The place of the first screen, and its data."""
    if screen.scene is None:
        return "", ""
    data = {"scene": screen.scene, "path": screen.path, "face": screen.face}
    # Without a "<", no name can end the script.
    text = json.dumps(data, separators=(",", ":")).replace("<", r"\u003c")
    parts = '<div class="equation"></div><div class="rank-curves"></div>'
    return (
        f'<div class="first-screen">{parts}</div>',
        f'<script type="application/json" id="result">{text}</script>',
    )


def document(screen: FirstScreen, further: str = "") -> str:
    """The first screen and the picks, with ``further`` markup under them."""
    title = escape(
        ": ".join(filter(None, ["Coseparable factorization", screen.display.data.title]))
    )
    still = [sections.still_sum(screen), sections.picks(screen) + further]
    fitting = _within_limit(still)
    left_out = sections.left_out(screen, in_bytes(MOST_BYTES), fitting != still)
    first_screen, data = _live(screen)
    style = bundle.stylesheet() + (bundle.STATIC / "document.css").read_text("utf-8")
    text = f"""<!doctype html>
<html lang="en">
<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="referrer" content="no-referrer"><base target="_blank"><link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
<main>
<h1>{title}</h1>{sections.lead(screen)}
{first_screen}{fitting[0]}{left_out}
{fitting[1]}
{sections.credit(screen)}
</main>
{data}
<script type="module">{bundle.module("document.js")}</script>
</html>
"""
    return text.encode(errors="replace").decode()  # a file's name may not be valid Unicode


def report(screen: FirstScreen, script: str, link: str | None) -> str:
    """The whole page, which explains itself. ``script`` and ``link`` give the result again."""
    parts = [sections.explanation, sections.baselines, sections.rebuilds, sections.indices]
    further = "".join(part(screen) for part in parts)
    return document(screen, further + sections.provenance(screen, script, link))
