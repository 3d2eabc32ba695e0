"""A diagram of a tensor as a 3-D block, with one slice or tube marked."""

import base64
from itertools import product

from markupsafe import Markup

from tcore.pictures.colours import ACCENT, FACE_COLOUR, ROW_COLOUR
from tcore.pictures.templates import template

DIRECTIONS = {0: "Horizontal", 1: "Lateral", 2: "Frontal"}
_COLOURS: dict[tuple[int, ...], str] = {(0,): ROW_COLOUR, (1,): FACE_COLOUR}


def block(
    shape: tuple[int, ...], fixed: dict[int, int], alt: str, colour: str | None = None
) -> Markup:
    """``fixed`` maps each fixed axis to its index: one gives a slice, two a tube."""
    height, width, depth = (50 + 110 * (side / max(shape)) ** 0.5 for side in shape)
    spans = [
        (fixed[axis] / side, (fixed[axis] + 1) / side) if axis in fixed else (0.0, 1.0)
        for axis, side in enumerate(shape)
    ]

    def point(i: float, j: float, k: float) -> str:
        return (
            f"{24 + j * width + 0.6 * k * depth:.1f},{6 + i * height + 0.45 * (1 - k) * depth:.1f}"
        )

    def faces_of(spans: list[tuple[float, float]]) -> list[str]:
        faces = []
        for axis, end in product(range(3), range(2)):
            corners = []
            for a, b in ((0, 0), (0, 1), (1, 1), (1, 0)):
                ends = [a, b]
                ends.insert(axis, end)
                corners.append(point(*(span[at] for span, at in zip(spans, ends, strict=True))))
            faces.append(" ".join(corners))
        return faces

    colour = colour or _COLOURS.get(tuple(fixed), ACCENT)
    top, bottom = 6 + 0.45 * depth, 6 + 0.45 * depth + height
    names = [
        (14, top + height / 2, -90, f"i: {shape[0]}"),
        (24 + width / 2, bottom + 18, 0, f"j: {shape[1]}"),
        (38 + width + 0.3 * depth, bottom + 12 - 0.22 * depth, -37, f"k: {shape[2]}"),
    ]
    size = round(60 + width + 0.6 * depth), round(bottom + 26)
    svg = template(__file__).diagram(*size, faces_of([(0, 1)] * 3), faces_of(spans), colour, names)
    return template(__file__).image(base64.b64encode(svg.encode()).decode(), alt)
