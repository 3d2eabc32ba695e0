"""Find the move that fits each image to a reference. No image bears on another's move."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from tcore.align.edges import Fields, edge_fields
from tcore.align.moves import extents_of, kept_inside, lengths, zoomed
from tcore.align.template import Template
from tcore.common.arrays import Floats
from tcore.inputs.alignment import Reference, Window
from tcore.runtime.parallel import for_chunks
from tcore.runtime.progress import Progress

STEPS = 6  # at each blur
LONGEST_MOVE = 0.6  # a fit that goes further has run away
_CHUNK = 64
_DOUBTFUL = 1.3  # times the least fit; an image that fits less is tried from the other starts too
_OTHER_STARTS = 0.2 * np.vstack([np.eye(4), -np.eye(4)])
_CLEARLY_BETTER = 1.1


@dataclass(frozen=True, eq=False)
class Registration:
    """For each image: its final move, whether it was fitted by one, and whether it cannot be."""

    moves: Floats
    is_moved: NDArray[np.bool_]
    has_failed: NDArray[np.bool_]

    @classmethod
    def unmoved(cls, count: int) -> Self:
        return cls(np.zeros((count, 4)), np.zeros(count, bool), np.zeros(count, bool))


def register(windows: Sequence[Window], reference: Reference, progress: Progress) -> Registration:
    """The moves include the zoom, and show nothing from beyond an image. A failed one is zero."""
    templates = [Template(field) for field in reference.templates]
    found = Registration.unmoved(len(windows))

    def work(chunk: slice) -> None:
        fields = edge_fields(windows[chunk], reference.grid)
        moves, fits = _best_moves(fields, templates, reference.least_fit)
        middle, unmoved = templates[1], np.zeros_like(moves)
        gain = gains(middle.fits(fields[1], unmoved), middle.fits(fields[1], moves))
        is_moved = (fits >= reference.least_fit) & (gain >= reference.least_gain)
        has_failed = np.maximum(fits, _fits(fields, templates, unmoved)) < reference.least_fit
        moves = zoomed(moves * is_moved[:, None], reference.zoom) * ~has_failed[:, None]
        found.moves[chunk] = kept_inside(moves, extents_of(windows[chunk]), reference.grid)
        found.is_moved[chunk], found.has_failed[chunk] = is_moved, has_failed

    for_chunks(work, len(windows), _CHUNK, progress)
    return found


def gains(before: Floats, after: Floats) -> Floats:
    """The share of the misfit that a move removes, from the correlations before and after it."""
    before, after = np.maximum(before, 0) ** 2, np.maximum(after, 0) ** 2
    return (after - before) / np.maximum(1 - before, 0.01)


def _best_moves(
    fields: list[Fields], templates: list[Template], least_fit: float
) -> tuple[Floats, Floats]:
    moves = _descended(fields, templates, np.zeros((len(fields[0]), 4)))
    fits = _fits(fields, templates, moves)
    for image in np.flatnonzero(fits < _DOUBTFUL * least_fit):
        copies = [level[[image] * len(_OTHER_STARTS)] for level in fields]
        # The coarsest blur would lead them all back to the first answer.
        others = _descended(copies[1:], templates[1:], _OTHER_STARTS)
        other_fits = _fits(copies, templates, others)
        if other_fits.max() > _CLEARLY_BETTER * fits[image]:
            moves[image], fits[image] = others[other_fits.argmax()], other_fits.max()
    return moves, fits


def _descended(fields: list[Fields], templates: list[Template], moves: Floats) -> Floats:
    for level, template in zip(fields, templates, strict=True):
        for _ in range(STEPS):
            moves = template.stepped(level, moves)
    return moves


def _fits(fields: list[Fields], templates: list[Template], moves: Floats) -> Floats:
    """The mean over the blurs, since a chance likeness seldom holds at all of them."""
    fits = [template.fits(level, moves) for level, template in zip(fields, templates, strict=True)]
    return np.mean(fits, axis=0) * (lengths(moves) <= LONGEST_MOVE)
