"""Rank the layouts of an array that agree with the hints, by smoothness plus prior score."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from tcore.common.wording import by
from tcore.data.images.pixels import Array, Shape
from tcore.data.layout.candidates import MAX_IMAGE_AXES, Layout, candidate_layouts
from tcore.data.layout.priors import Metadata, prior_score, symmetry_score
from tcore.data.layout.reshaping import reshaped_layouts
from tcore.data.layout.smoothness import Smoothness, measure_smoothness
from tcore.data.options import Hints
from tcore.errors import HintError, InputError

_CLOSE_MARGIN = 0.3
_VERY_SMOOTH = 2.5  # a smoothness that small photographs seldom reach, and gradients do
_SHORTLIST_LENGTH = 8
_SCORED_PARTS = 64


@dataclass(frozen=True, eq=False)
class ScoredLayout:
    """A layout with its total score, and the arrays to which it applies."""

    layout: Layout
    parts: list[Array]
    score: float
    smoothness: Smoothness

    @property
    def is_image_like(self) -> bool:
        return self.smoothness.is_image_like

    @property
    def views(self) -> list[Array]:
        """Each part, or each block of one, as (groups, images, height, width, channels)."""
        return _views(self.layout, self.parts)

    @property
    def shape(self) -> Shape:
        height, width = self.layout.view(_largest(self.parts)).shape[3:5]
        return height, width

    @property
    def count(self) -> int:
        return sum(view.shape[0] * view.shape[1] for view in self.views)

    def is_close_to(self, best: "ScoredLayout") -> bool:
        """Whether this layout could well be the right one instead of ``best``.

        If the images come in a smooth order, as with a grid of lamps or poses, the axis that counts
        them also looks like a flattened image, and often a smoother one. So a plausible layout
        along another axis is close whatever its score.
        """
        if best.score - self.score < _CLOSE_MARGIN:
            return True
        if self.is_colour_of(best) or best.is_colour_of(self):
            return True
        if None in (self.layout.stored_shape, best.layout.stored_shape):
            return False
        is_credible = self.smoothness.has_line_period or (
            self.is_image_like and best.smoothness.score > _VERY_SMOOTH
        )
        return self.layout.pixel_axes != best.layout.pixel_axes and is_credible

    def is_colour_of(self, other: "ScoredLayout") -> bool:
        """Whether this is one colour image, whose channels are the other's images."""
        mine, theirs = self.layout, other.layout
        is_same_axis = not mine.image_axes and theirs.image_axes == (mine.colour_axis,)
        is_alike = (mine.order, mine.stored_shape) == (theirs.order, theirs.stored_shape)
        return is_same_axis and is_alike and self.smoothness.shares_detail

    def is_transpose_of(self, other: "ScoredLayout") -> bool:
        """Whether the two differ only in that rows are columns."""
        return replace(self.layout, order=other.layout.order) == other.layout

    @property
    def hints(self) -> dict[str, Any]:
        """The keywords of `load` that select this layout."""
        layout, shape = self.layout, _largest(self.parts).shape
        hints = {"image_shape": self.shape, "order": layout.order, "channels": layout.channels}
        if layout.image_axes:
            first_long_axis = max(layout.image_axes, key=lambda axis: shape[axis] > 1)
            return {"image_axis": first_long_axis} | hints
        if layout.stacked_lines:
            return {"image_axis": 0} | hints
        return hints


def rank_layouts(
    name: str, parts: list[Array], hints: Hints, metadata: Metadata
) -> list[ScoredLayout]:
    """Return the best layouts first. ``parts`` are one array, or the cells of a cell array."""
    if len(parts) > 1 and all(part.size == max(part.shape) for part in parts):
        if hints.image_axis not in (None, 0):
            raise HintError(f"Each part of {name} is one flattened image. Leave image_axis out.")
        parts, hints = [part.reshape(1, -1) for part in parts], replace(hints, image_axis=None)
    largest = _largest(parts)
    if hints.image_axis is not None and not -largest.ndim <= hints.image_axis < largest.ndim:
        raise HintError(
            f"{name} is {by(largest.shape)}, so image_axis must be from 0 to {largest.ndim - 1}."
        )
    # A few of the parts show which layout is right.
    others = [part for part in parts if part is not largest]
    sample = [largest, *others[:: 1 + len(parts) // _SCORED_PARTS]]
    if len(sample) < len(parts):
        metadata = replace(metadata, label_counts=frozenset())
    sizes = metadata.sizes if hints.image_shape is None else (hints.image_shape,)

    measured: dict[Layout, Smoothness] = {}
    scored = []
    for layout in _possible_layouts(parts, sizes, hints):
        stored = replace(layout, order="C")
        if stored not in measured:
            is_flattened = layout.stored_shape is not None
            measured[stored] = measure_smoothness(_views(stored, sample), is_flattened)
        smoothness = measured[stored]
        if smoothness.is_image_like or _is_always_allowed(layout, sample, sizes):
            prior = prior_score(layout, sample, _views(layout, sample), metadata)
            scored.append(ScoredLayout(layout, parts, smoothness.score + prior, smoothness))
    if not scored:
        raise _no_layout_error(name, largest.shape, hints)

    shortlist = [_with_symmetry(candidate, sample) for candidate in _shortlist(scored)]
    distinct: dict[str, ScoredLayout] = {}
    for candidate in _best_first(shortlist):
        distinct.setdefault(repr(candidate.hints), candidate)
    return list(distinct.values())


def _possible_layouts(
    parts: list[Array], sizes: tuple[Shape, ...], hints: Hints
) -> Iterator[Layout]:
    """Yield the layouts that fit every part, and agree with the hints."""
    largest = _largest(parts)
    layouts = candidate_layouts(largest, sizes)
    # A hint of the axis means the array as it stands, unless the images' shape comes with it.
    if len(parts) == 1 and (hints.image_axis is None or hints.image_shape is not None):
        layouts = chain(layouts, reshaped_layouts(largest))
    one_of_each_shape = list({part.shape: part for part in parts}.values())
    for layout in layouts:
        fits = _fits(layout, largest, one_of_each_shape)
        if fits and _agrees_with_hints(layout, parts, largest, hints):
            yield layout


def _shortlist(scored: list[ScoredLayout]) -> list[ScoredLayout]:
    """The best few layouts, and the best two whose pixels lie along other axes than the first's."""
    ordered = _best_first(scored)
    best_axes = ordered[0].layout.pixel_axes
    on_other_axes = [other for other in ordered if other.layout.pixel_axes != best_axes]
    return list(dict.fromkeys(ordered[:_SHORTLIST_LENGTH] + on_other_axes[:2]))


def _with_symmetry(scored: ScoredLayout, sample: list[Array]) -> ScoredLayout:
    images = _symmetry_sample(_views(scored.layout, sample))
    return replace(scored, score=scored.score + symmetry_score(images))


def _best_first(scored: list[ScoredLayout]) -> list[ScoredLayout]:
    return sorted(scored, key=lambda candidate: -candidate.score)


def _largest(parts: list[Array]) -> Array:
    return max(parts, key=lambda part: (part.ndim, part.size))


def _views(layout: Layout, parts: list[Array]) -> list[Array]:
    """Apply a layout to each part. MATLAB stores a stack of one image as a matrix."""
    ndim = max(part.ndim for part in parts)
    one_image = Layout((), (0, 1), order=layout.order)
    views = (
        one_image.view(part) if part.ndim == 2 < ndim else layout.view(_padded(part, ndim))
        for part in parts
    )
    return [block for view in views for block in view]


def _padded(part: Array, ndim: int) -> Array:
    return part.reshape(part.shape + (1,) * (ndim - part.ndim))


def _symmetry_sample(views: list[Array]) -> Array:
    """Choose the images on which to measure symmetry.

    These are the largest part's, or, if the parts are many and small, the first image of each.
    """
    if len(views) == 1 or views[0].size > 100_000:
        return views[0]
    firsts = [view[:1, :1] for view in views if view.shape[2:] == views[0].shape[2:]]
    return views[0] if views[0].shape[1] > len(firsts) else np.concatenate(firsts, axis=1)


def _fits(layout: Layout, largest: Array, parts: list[Array]) -> bool:
    """Whether a layout that was made for the largest part also applies to all the others."""
    fixed = [] if layout.colour_axis is None else [layout.colour_axis]
    if layout.stored_shape is not None:
        fixed += layout.pixel_axes
    for part in parts:
        if part.ndim == 2 < largest.ndim:
            continue
        shape = _padded(part, largest.ndim).shape
        if any(shape[axis] != largest.shape[axis] for axis in fixed):
            return False
        if sum(shape[axis] > 1 for axis in layout.image_axes) > MAX_IMAGE_AXES:
            return False
        if layout.stacked_lines and (
            shape[0] % layout.stacked_lines or shape[1] != largest.shape[1]
        ):
            return False
    return True


def _agrees_with_hints(layout: Layout, parts: list[Array], largest: Array, hints: Hints) -> bool:
    if hints.order not in (None, layout.order) or hints.channels not in (None, layout.channels):
        return False
    if hints.side_columns is not None and layout.pixel_axes == (1,) and layout.margins != (0, 0):
        return False  # the columns that are no pixels have been taken off already
    if layout.margins != (0, 0) and len(parts) > 1 and 1 in largest.shape:
        return False
    is_one_a_part = len(parts) > 1 and largest.ndim == 2 and not layout.image_axes
    axis = hints.image_axis
    if axis == 0 and (is_one_a_part or layout.stacked_lines):
        axis = None  # such images follow each other, with no axis of their own
    if axis is not None and axis % largest.ndim not in layout.image_axes:
        return False
    return hints.image_shape in (None, layout.view(largest).shape[3:5])


def _is_always_allowed(layout: Layout, parts: list[Array], sizes: tuple[Shape, ...]) -> bool:
    """Whether the layout remains a candidate even if its images are not smooth."""
    height, width = layout.view(parts[0]).shape[3:5]
    if (height, width) in sizes:
        return True
    if layout.stored_shape is None:
        return parts[0].ndim > 2 or (len(parts) > 1 and min(height, width) > 1)
    is_square = parts[0].ndim == 2 and height == width and layout.channels == "grey"
    return is_square and sum(layout.margins) <= 1  # with more, too many widths leave a square


def _no_layout_error(name: str, shape: tuple[int, ...], hints: Hints) -> InputError:
    if hints.image_shape is not None and len(shape) == 2:
        return HintError(
            f"{name} is {by(shape)}, but an image of {by(hints.image_shape)} has "
            f"{math.prod(hints.image_shape):,} pixels. Correct image_shape, image_axis, "
            "channels or side_columns."
        )
    if hints.image_shape is not None:
        return HintError(
            f"{name} is {by(shape)}, which gives no images of {by(hints.image_shape)}. Correct "
            "image_shape, image_axis, order or channels; to resize, give size."
        )
    if len(shape) == 2:
        return HintError(
            f"Cannot tell how {name} ({by(shape)}) folds into images: neither its rows nor its "
            "columns look like flattened pictures. Give image_shape=(height, width) if they are, "
            "or if the pictures stand one below another. If columns at the ends are not pixels, "
            "leave them out with side_columns."
        )
    cause = f"{name} is {by(shape)}, which cannot be read as images."
    if hints.channels is not None:
        return HintError(f"{cause} Correct channels, or leave it out.")
    return InputError(f"{cause} Reshape it to three axes: images, height and width.")
