"""Figures for the t-SVD and the three ranks."""

import numpy as np
from markupsafe import Markup

from tcore.algebra.products import flatten
from tcore.algebra.spectral import multirank, stable_rank, truncation_errors, tubal_rank
from tcore.common.arrays import Floats
from tcore.pictures import markup
from tcore.pictures.markup import Tile
from tcore.pictures.templates import template
from tcore.runtime.progress import Progress
from tcore.views.course.experiments import algebra
from tcore.views.course.figures import layout
from tcore.views.course.figures.figure import FACE, Figure, flipbook, pictures, tiny
from tcore.views.parts import overview

_DECADES = 3  # from the palest cell of a singular tube to the strongest
_GOAL = 0.1


def _tubes(sizes: Floats, rank: int) -> Markup:
    """A line of cells for each tube, on a logarithmic scale of colour. The first are kept."""
    strengths = np.clip(1 + np.log10(sizes) / _DECADES, 0.03, 1)
    scale = [(1 - decade / _DECADES, 100 / 10**decade) for decade in range(_DECADES)]
    axis = layout.frequency_axis(sizes.shape[1] - 1)
    return template(__file__).tubes(strengths.tolist(), rank, axis, scale)


def truncation(progress: Progress) -> Figure:
    display = pictures("sample")
    stack = display.data.tensor
    sizes = algebra.singular_tubes(stack)
    errors = truncation_errors(stack)
    frames = {}
    for rank, copy in enumerate(algebra.truncations(stack, FACE), 1):
        face = overview.triptych(display, FACE, copy, 220, f"at rank {rank}")
        error = f"Over all {stack.shape[1]} faces, the error is {tiny(errors[rank - 1])}."
        note = "A line for each pattern. Coloured ones are kept."
        frames[rank] = layout.spread(
            markup.panel(f"Face {FACE}", face + overview.legend(display) + markup.paragraph(error)),
            markup.panel("The singular tubes", _tubes(sizes, rank), note),
        )
    reached = int(np.argmax(errors < _GOAL))
    return flipbook(
        "Patterns kept",
        frames,
        4,
        m=len(stack),
        n=stack.shape[1],
        highest=sizes.shape[1] - 1,
        goal=f"{_GOAL:.0%}",
        first=tiny(errors[0]),
        second=tiny(errors[1]),
        reached=reached + 1,
        at_reached=tiny(errors[reached]),
    )


def _ranks_of(name: str, whole: Floats, count: int) -> Markup:
    """Of the stack's first ``count`` images."""
    _, n, p = whole.shape
    stack = whole[:, :count]
    grey = pictures("sample").grey
    tiles = [
        Tile(grey(image), f"{name}: image {index}", marks="" if index < count else "faded")
        for index, image in enumerate(whole.transpose(1, 0, 2))
    ]
    images = markup.strip(tiles[: n // 2], 70, 1) + markup.strip(tiles[n // 2 :], 70, 1)
    ranks = multirank(stack)[: p // 2 + 1]
    notes = [str(rank) for rank in ranks]
    alt = f"The multirank: {', '.join(notes)}"
    bars = layout.columns(alt, 0.8 * ranks / n, range(len(ranks)), 100, notes)
    bars += layout.frequency_axis(p // 2)
    figures = template(__file__).three_ranks(bars, tubal_rank(stack), p * stable_rank(stack), p)
    return markup.panel(name, images + figures)


def three_ranks(progress: Progress) -> Figure:
    stacks = algebra.stacks_of_unlike_ranks(pictures("sample").data.tensor)
    frames = {}
    for count in range(1, algebra.STACK + 1):
        panels = [_ranks_of(name, stack, count) for name, stack in stacks.items()]
        frames[count] = markup.box("ranks", *panels)
    shifted, faces, _, dots = stacks.values()
    p = faces.shape[2]
    return flipbook(
        "Images in each stack",
        frames,
        algebra.STACK,
        n=algebra.STACK,
        p=p,
        shifted=tubal_rank(shifted),
        flattened=np.linalg.matrix_rank(flatten(shifted)[:, :, 0]),
        faces=f"{p * stable_rank(faces):.1f}",
        dots=f"{p * stable_rank(dots):.1f}",
    )
