"""Figures for the t-SVD and the three ranks."""

import numpy as np

from tcore.algebra.products import flatten
from tcore.algebra.spectral import multirank, stable_rank, truncation_errors, tubal_rank
from tcore.common.arrays import Floats
from tcore.pictures import markup
from tcore.pictures.markup import Tile
from tcore.runtime.progress import Progress
from tcore.views.course.experiments import algebra
from tcore.views.course.figures import layout
from tcore.views.course.figures.figure import FACE, Figure, flipbook, pictures, tiny
from tcore.views.parts import overview

_DECADES = 3  # from the palest cell of a singular tube to the strongest
_GOAL = 0.1


def _tubes(sizes: Floats, rank: int) -> str:
    cells = ""
    for tube, line in enumerate(np.clip(1 + np.log10(sizes) / _DECADES, 0.03, 1)):
        kind = "" if tube < rank else ' class="dropped"'
        cells += "".join(f'<i{kind} style="--size:{share:.0%}"></i>' for share in line)
    label = f"The sizes of the singular tubes, of which the first {rank} are kept"
    style = f"--count:{sizes.shape[1]}"
    scale = "".join(
        f'<span><i style="--size:{1 - decade / _DECADES:.0%}"></i>{100 / 10**decade:g}%</span>'
        for decade in range(_DECADES)
    )
    return (
        f'<div class="spectrum" role="img" aria-label="{label}" style="{style}">{cells}</div>'
        f"{layout.FREQUENCY_AXIS.format(sizes.shape[1] - 1)}"
        f'<p class="strengths">Strength, of the greatest: {scale}</p>'
    )


def truncation(progress: Progress) -> Figure:
    display, frames = pictures("sample"), {}
    stack = display.data.tensor
    sizes, errors = algebra.singular_tubes(stack), truncation_errors(stack)
    for rank, copy in enumerate(algebra.truncations(stack, FACE), 1):
        face = overview.triptych(display, FACE, copy, 220, f"at rank {rank}")
        error = f"Over all {stack.shape[1]} faces, the error is {tiny(errors[rank - 1])}."
        frames[rank] = layout.spread(
            markup.panel(f"Face {FACE}", f"{face}{overview.legend(display)}<p>{error}</p>"),
            markup.panel(
                "The singular tubes",
                _tubes(sizes, rank),
                "A line for each pattern. Coloured ones are kept.",
            ),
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


def _ranks_of(name: str, whole: Floats, count: int) -> str:
    """Of the stack's first ``count`` images."""
    (_, n, p), stack, grey = whole.shape, whole[:, :count], pictures("sample").grey
    tiles = [
        Tile(grey(image), f"{name}: image {index}", marks="" if index < count else "faded")
        for index, image in enumerate(whole.transpose(1, 0, 2))
    ]
    images = "".join(markup.strip(half, 70, 1) for half in (tiles[: n // 2], tiles[n // 2 :]))
    ranks = multirank(stack)[: p // 2 + 1]
    notes = [str(rank) for rank in ranks]
    alt = f"The multirank: {', '.join(notes)}"
    bars = layout.columns(alt, 0.8 * ranks / n, range(len(ranks)), 100, notes)
    return markup.panel(
        name,
        f"{images}<p>Multirank</p>{bars}{layout.FREQUENCY_AXIS.format(p // 2)}"
        f"<p>Tubal rank <b>{tubal_rank(stack)}</b></p>"
        f"<p>Stable rank <b>{p * stable_rank(stack):.1f}</b> / {p}</p>",
    )


def three_ranks(progress: Progress) -> Figure:
    stacks, frames = algebra.stacks_of_unlike_ranks(pictures("sample").data.tensor), {}
    for count in range(1, algebra.STACK + 1):
        panels = "".join(_ranks_of(name, stack, count) for name, stack in stacks.items())
        frames[count] = f'<div class="ranks">{panels}</div>'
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
