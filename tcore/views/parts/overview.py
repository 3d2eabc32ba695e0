"""The main pictures of a result, as the Explore page and the report both show them."""

from dataclasses import replace

import numpy as np
from markupsafe import Markup
from PIL import Image

from tcore.analysis.quality import Errors
from tcore.analysis.repeats import Stability
from tcore.common.arrays import Floats
from tcore.common.wording import by, in_bytes
from tcore.factors.result import Factorization
from tcore.pictures import markup
from tcore.pictures.colours import RESIDUAL_COLOURS
from tcore.pictures.markup import Meter, Tile
from tcore.pictures.templates import css_length, template
from tcore.views.parts.captions import percent
from tcore.views.parts.colour import rebuilt_pictures, working_picture
from tcore.views.parts.display import Display


def key_rows(
    result: Factorization,
    display: Display,
    backdrop: int | None = None,
    *,
    clickable: bool = False,
    chosen: int | None = None,
    stability: Stability | None = None,
) -> Markup:
    m, _, p = result.shape
    bars = chance = None
    if stability:
        bars = np.nan_to_num(stability.row_shares).reshape(m, -1).max(axis=1).tolist()
        chance = None if result.pixels else stability.chance(0)
    things = "pixels" if result.pixels else "rows"
    beneath = f"the mean {display.noun}" if backdrop is None else f"{display.noun} {backdrop}"
    picture = display.marked(
        f"Key {things} {', '.join(map(str, result.rows))} marked on {beneath}",
        result.rows.tolist(),
        backdrop=backdrop,
        pixels=result.pixels,
        height=310,
        picks_clickable=clickable,
        chosen=() if chosen is None else [chosen],
        excluded=result.constraints.exclude_rows,
        offers_alone=True,
        bars=bars,
        bars_are_shares=stability is not None,
        chance=chance,
    )
    title = f"Key {things}: {len(result.rows)} of {m * p if result.pixels else m:,}"
    note = f"{'On' if result.pixels else 'Beside'} {beneath}."
    if clickable:
        note += " Click to question, or drag to rule out."
    elif result.constraints.exclude_rows:
        note += f" The hatched {things} were ruled out."
    if stability and result.pixels:
        note += " Bars: how often each row's likeliest pixel was picked."
    elif stability:
        note += " Bars: how often each row was picked; the line is chance."
    return markup.panel(title, picture, note, "rows")


def representatives(
    result: Factorization,
    display: Display,
    *,
    clickable: bool = False,
    chosen: int | None = None,
    stability: Stability | None = None,
) -> Markup:
    width = markup.fitting_width(len(result.cols), display.aspect, (590, 420))
    side = max(128, round(2.5 * width))  # enough for a dense screen
    chance = stability.chance(1) if stability else None
    tiles = []
    for index in result.cols.tolist():
        marks = "representative chosen" if index == chosen else "representative"
        kept = "kept" if index in result.constraints.keep_cols else None
        tile = display.tile(index, marks, kept, clickable, side)
        meter = Meter(stability.col_shares[index], chance) if stability else None
        tiles.append(replace(tile, meter=meter))
    even = markup.even_width(len(tiles), width, 598)
    gallery = markup.gallery(tiles, width, display.aspect, "representatives")
    note = "In pick order, with index" + ("." if display.data.labels is None else " and label.")
    if clickable:
        note += " Click one to question it."
    if stability:
        note += " Bars: how often it was picked when it was there; the tick is chance."
    if display.shows_originals:
        note += (
            f" These are the originals; the method saw them at {by(result.shape[::2])}, in grey."
        )
    return markup.panel(
        f"Representative {display.noun}s: {len(tiles)} of {result.shape[1]:,}",
        markup.box("", gallery, style=f"max-width:{css_length(even)}"),
        note,
        "faces",
    )


def stability_verdict(stability: Stability) -> Markup:
    """A paragraph for each axis, to stand in line with its panel."""
    return markup.box("findings", *(markup.verdict(stability.phrases(axis)) for axis in (0, 1)))


def picks(
    title: str, display: Display, rows: list[int], cols: list[int], pixels: bool = False
) -> Markup:
    """A selection in small, for setting beside others."""
    alt = f"{title}: the picks on the mean {display.noun}"
    picture = display.marked(alt, rows, pixels=pixels, height=96, numbered=False)
    tiles = [display.tile(index, "representative", "") for index in cols]
    gallery = markup.gallery(tiles, 62 if len(tiles) <= 12 else 36, display.aspect)
    return markup.panel(title, markup.box("picks", picture, gallery))


def storage(result: Factorization) -> str:
    stored = result.storage
    core = by(result.core.shape[: 2 if result.pixels else 3])
    return (
        f"{in_bytes(stored.bytes)}, or {stored.bytes / stored.data_bytes:.1%} of the data. That is "
        f"a {core} core, and {stored.left + stored.right:,} nonzero weights with their positions."
    )


def figures(result: Factorization) -> Markup:
    error = percent(result.relative_error)
    score = f"{result.score:.2f}, where 100 is exact. The relative error is {error}."
    score = " ".join([score, *result.fitting.sentences()])
    return markup.facts({"Score": score, "Stored": storage(result)})


def core(result: Factorization, display: Display) -> Markup:
    """Those rows of those images, from top to bottom; key pixels side by side."""
    tiles = []
    for slot, index in enumerate(result.cols.tolist()):
        values = result.core[np.argsort(result.rows), slot]
        picture = display.grey(values.T if result.pixels else values)
        tiles.append(
            Tile(picture, f"What is kept of {display.describe(index)}", str(index), marks="kept")
        )
    aspect = 6 if result.pixels else min(display.aspect * result.shape[0] / len(result.rows), 8)
    return markup.gallery(tiles, markup.fitting_width(len(tiles), aspect, (1000, 230)), aspect)


def legend(display: Display) -> Markup:
    """The scale of every residual picture."""
    return template(__file__).legend(f"{display.reach:.2g}", RESIDUAL_COLOURS)


def triptych(
    display: Display,
    index: int,
    copy: Floats,
    width: int,
    middle: str = "rebuilt",
    *,
    picture: Image.Image | None = None,
) -> Markup:
    """Original, copy and residual. A ``picture`` of the copy may have colour."""
    original, name = display.data.tensor[:, index], f"{display.noun} {index}"
    tiles = [
        Tile(
            working_picture(display, index) if picture else display.image(index),
            display.describe(index),
            note="original",
        ),
        Tile(picture or display.grey(copy), f"{name}, {middle}", note=middle),
        Tile(display.signed(original - copy), f"The residual of {name}", note="residual"),
    ]
    return markup.strip(tiles, width, display.aspect)


def rebuild_of(
    result: Factorization, display: Display, errors: Errors, index: int, width: int
) -> Markup:
    """A `triptych` of one of the result's own images, in colour if the set has it."""
    picture = None
    if display.shows_colour:
        (picture,) = rebuilt_pictures(display, result, result.right[:, [index]])
    return triptych(display, index, errors.rebuilt[:, index], width, picture=picture)


def examples(result: Factorization, display: Display, errors: Errors) -> Markup:
    panels = []
    for kind, index in errors.examples(result.cols).items():
        pictures = rebuild_of(result, display, errors, index, 130)
        note = f"{display.noun.capitalize()} {index}, error {percent(errors.by_image[index])}"
        panels.append(markup.panel(kind.capitalize(), pictures, note))
    body = markup.box("panels", *panels) + legend(display)
    if result.score > 99:
        body += markup.paragraph("Blank residuals are too small to show on this scale.", "note")
    return body
