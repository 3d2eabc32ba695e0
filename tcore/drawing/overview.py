"""The main pictures of a result, as the Explore page and the report both show them."""

import math

import numpy as np

from tcore.arrays import Floats
from tcore.data.wording import by, in_bytes
from tcore.drawing import markup
from tcore.drawing.look import RESIDUAL_COLOURS, Look
from tcore.drawing.marked import marked_image
from tcore.drawing.markup import Tile
from tcore.factors.result import Factorization
from tcore.insight.quality import Errors


def key_rows(result: Factorization, look: Look, backdrop: int | None = None) -> str:
    m, _, p = result.shape
    things = "pixels" if result.pixels else "rows"
    beneath = f"the mean {look.noun}" if backdrop is None else f"{look.noun} {backdrop}"
    picture = marked_image(
        look,
        f"Key {things} {', '.join(map(str, result.rows))} drawn across {beneath}",
        result.rows.tolist(),
        backdrop=backdrop,
        pixels=result.pixels,
        height=310,
    )
    title = f"Key {things}: {len(result.rows)} of {m * p if result.pixels else m:,}"
    order = "Earlier picks are stronger" if result.pixels else "Earlier picks have longer tabs"
    return markup.panel(title, picture, f"On {beneath}. {order}.", "rows")


def representatives(result: Factorization, look: Look) -> str:
    width = markup.fitting_width(len(result.cols), look.aspect, (590, 420))
    side = max(128, round(2.5 * width))  # enough for a dense screen
    tiles = [markup.tile_of(look, one, "representative", side=side) for one in result.cols.tolist()]
    lines = math.ceil(len(tiles) / (598 // (width + 8)))
    even = math.ceil(len(tiles) / lines) * (width + 8)
    gallery = markup.gallery(tiles, width, look.aspect, "representatives")
    note = "In pick order, with index" + ("." if look.data.labels is None else " and label.")
    if look.shows_originals:
        note += (
            f" These are the originals; the method saw them at {by(result.shape[::2])}, in grey."
        )
    return markup.panel(
        f"Representative {look.noun}s: {len(tiles)} of {result.shape[1]:,}",
        f'<div style="max-width:{even}px">{gallery}</div>',
        note,
        "faces",
    )


def picks(title: str, look: Look, rows: list[int], cols: list[int], pixels: bool = False) -> str:
    """A selection in small, for setting beside others."""
    alt = f"{title}: the picks on the mean {look.noun}"
    picture = marked_image(look, alt, rows, pixels=pixels, height=96, numbered=False)
    tiles = [markup.tile_of(look, index, "representative", "") for index in cols]
    gallery = markup.gallery(tiles, 62 if len(tiles) <= 12 else 36, look.aspect)
    return markup.panel(title, f'<div class="picks">{picture}{gallery}</div>')


def percent(share: float) -> str:
    """One decimal, or two significant digits for a small share that is more than rounding."""
    return f"{100 * share:.2g}%" if 1e-13 < share < 1e-3 else f"{100 * share:.1f}%"


def storage_card(result: Factorization) -> tuple[str, str, str]:
    stored = result.storage
    core = by(result.core.shape[: 2 if result.pixels else 3])
    return (
        "Stored",
        f"{in_bytes(stored.bytes)}, or {stored.bytes / stored.data_bytes:.1%} of the data",
        f"A {core} core, and {stored.left + stored.right:,} nonzero weights with their positions.",
    )


def figures(result: Factorization, *more: tuple[str, str, str]) -> str:
    note = f"100 is exact. The relative error is {percent(result.relative_error)}."
    if not result.pin_core:
        note += " The core is free."
    return markup.cards(("Score", f"{result.score:.2f}", note), storage_card(result), *more)


def core(result: Factorization, look: Look) -> str:
    """Those rows of those images, from top to bottom; key pixels side by side."""
    tiles = []
    for slot, index in enumerate(result.cols.tolist()):
        values = result.core[np.argsort(result.rows), slot]
        picture = look.grey(values.T if result.pixels else values)
        tiles.append(
            Tile(picture, f"What is kept of {look.describe(index)}", str(index), marks="kept")
        )
    aspect = 6 if result.pixels else min(look.aspect * result.shape[0] / len(result.rows), 8)
    return markup.gallery(tiles, markup.fitting_width(len(tiles), aspect, (1000, 230)), aspect)


def legend(look: Look) -> str:
    """The scale of every residual picture."""
    return (
        f'<div class="legend">rebuilt too high, −{look.reach:.2g}'
        f'<span style="background:linear-gradient(90deg,{",".join(RESIDUAL_COLOURS)})"></span>'
        f"+{look.reach:.2g}, too low</div>"
    )


def triptych(look: Look, index: int, copy: Floats, width: int, middle: str = "rebuilt") -> str:
    """Original, copy and residual."""
    original, name = look.data.tensor[:, index], f"{look.noun} {index}"
    tiles = [
        Tile(look.grey(original), look.describe(index), note="original"),
        Tile(look.grey(copy), f"{name}, {middle}", note=middle),
        Tile(look.signed(original - copy), f"The residual of {name}", note="residual"),
    ]
    return markup.strip(tiles, width, look.aspect)


def examples(result: Factorization, look: Look, errors: Errors) -> str:
    panels = "".join(
        markup.panel(
            kind.capitalize(),
            triptych(look, index, errors.rebuilt[:, index], 130),
            f"{look.noun.capitalize()} {index}, error {percent(errors.by_image[index])}",
        )
        for kind, index in errors.examples(result.cols).items()
    )
    body = f'<div class="panels">{panels}</div>{legend(look)}'
    if result.score > 99:
        body += '<p class="note">Blank residuals are too small to show on this scale.</p>'
    return body
