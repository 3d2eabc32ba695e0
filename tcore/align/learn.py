"""Make the reference of a set, by moving its images towards their mean again and again."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from tcore.align.edges import Fields, edge_fields, grid_for
from tcore.align.moves import extents_of, kept_inside, lengths, relative_to, zoomed
from tcore.align.register import LONGEST_MOVE, STEPS, gains
from tcore.align.template import Template, mean_field, unit_rows
from tcore.common.arrays import Floats
from tcore.inputs.alignment import Reference, Window
from tcore.runtime.progress import Progress

_MOST_IMAGES = 200  # more would hardly change their mean
_CHANCE_FIT = 0.35  # noise and unrelated pictures seldom reach this, even at their best move
_SHARE_OF_USUAL_FIT = 0.6
_ZOOMS = tuple(percent / 100 for percent in range(100, 126))
_ALLOWED_MISFIT = 1.02  # times the misfit that would be left if every image covered the frame
_WORTHWHILE_GAIN = 0.1  # of a set's typical image
_CLEAR_GAIN, _SLIGHT_GAIN = 0.25, 0.02  # to move one image of an aligned set, and of any other


def learn_reference(windows: Sequence[Window], progress: Progress) -> Reference:
    if len(windows) > _MOST_IMAGES:  # at random, since even steps may fall in with the set's order
        drawn = np.random.default_rng(0).choice(len(windows), _MOST_IMAGES, replace=False)
        windows = [windows[index] for index in np.sort(drawn)]
    grid = grid_for(windows)
    fields = edge_fields(windows, grid)
    moves = _congealed(fields, progress)
    is_aligned = _is_aligned_already(windows, fields[1], moves)
    if is_aligned:
        moves = np.zeros_like(moves)
    fits = np.mean([_fits_to_the_others(level, moves) for level in fields], axis=0)
    least_fit = max(_CHANCE_FIT, _SHARE_OF_USUAL_FIT * float(np.median(fits)))
    fitting = fits >= least_fit
    if not fitting.any():
        return Reference(np.zeros((len(fields), *grid), np.complex64), 1.0, least_fit, _CLEAR_GAIN)
    templates = np.stack([mean_field(level[fitting], moves[fitting]) for level in fields])
    extents = extents_of(windows)[fitting]
    zoom = _least_zoom(fields[-1][fitting], Template(templates[-1]), moves[fitting], extents)
    return Reference(templates, zoom, least_fit, _CLEAR_GAIN if is_aligned else _SLIGHT_GAIN)


def _congealed(fields: list[Fields], progress: Progress) -> Floats:
    """The moves by congealing: each image steps towards the mean of all, from coarse to fine."""
    moves = np.zeros((len(fields[0]), 4))
    for done, level in enumerate(fields):
        progress(done / len(fields), "")
        for _ in range(STEPS):
            moves = Template(mean_field(level, moves)).stepped(level, moves)
            moves = relative_to(moves, np.median(moves, axis=0))  # or the whole set would drift
            moves[lengths(moves) > LONGEST_MOVE] = 0
    return moves


def _least_zoom(fields: Fields, template: Template, moves: Floats, extents: Floats) -> float:
    """The least at which it costs little to cut moves short that would leave their images."""

    def misfit(moves: Floats) -> float:
        return float(np.mean(1 - template.fits(fields, moves) ** 2))

    allowed = _ALLOWED_MISFIT * misfit(moves) + 1e-6

    def is_enough(zoom: float) -> bool:
        inside = kept_inside(zoomed(moves, zoom), extents, template.field.shape)
        return misfit(zoomed(inside, 1 / zoom)) <= allowed

    return _ZOOMS[bisect_left(_ZOOMS[:-1], True, key=is_enough)]


def _fits_to_the_others(fields: Fields, moves: Floats) -> Floats:
    """Each image's correlation with the mean of the rest, since even noise fits itself."""
    rows = unit_rows(fields, moves).astype(np.float64)
    others = rows.sum(axis=0) - rows if len(rows) > 1 else rows
    return np.einsum("ij,ij->i", rows, others) / (np.linalg.norm(others, axis=1) + 1e-9)


def _is_aligned_already(windows: Sequence[Window], fields: Fields, moves: Floats) -> bool:
    """Whether the typical image gains too little from its move to be worth resampling.

    Any two faces fit a little better after some move. One of under a pixel must gain twice as much.
    """
    before = _fits_to_the_others(fields, np.zeros_like(moves))
    gain = np.median(gains(before, _fits_to_the_others(fields, moves)))
    sides = np.sqrt([np.prod(window.sides_in(window.pixels)) for window in windows])
    pixels = np.median(lengths(moves) * sides / 2)
    return bool(gain < _WORTHWHILE_GAIN * (2 if pixels < 1 else 1))
