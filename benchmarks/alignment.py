"""How well, how gently and how fast `load(..., align=True)` aligns."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import ndimage

import tcore
from benchmarks.measure import Line, allocated, paper_tensor, ratio, seconds
from tcore.align.dataset import alignment_among
from tcore.align.moves import lengths
from tcore.common.arrays import Floats
from tcore.inputs.dataset import Dataset

_SIZE = 56, 46
_SEEDS = range(3)


def moved_at_random(images: Floats, seed: int) -> Floats:
    """By up to 7% in scale, 7 degrees and 5% of the height. ``images`` is (n, height, width)."""
    rng, moved = np.random.default_rng(seed), []
    middle = (np.array(images.shape[1:]) - 1) / 2
    for image in images:
        angle, scale = np.radians(rng.uniform(-7, 7)), rng.uniform(0.93, 1.07)
        matrix = scale * np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        offset = middle - matrix @ middle + rng.uniform(-0.05, 0.05, 2) * len(image)
        moved.append(ndimage.affine_transform(image, matrix, offset, mode="nearest"))
    return np.clip(moved, 0, 1)


def detail(tensor: Floats) -> float:
    """The root mean square of the differences between neighbouring pixels, down and across."""
    return float(np.sqrt(sum(np.mean(np.diff(tensor, axis=axis) ** 2) for axis in (0, -1))))


def _score(data: Dataset) -> float:
    """On the middle five sevenths, which no edge of a moved image reaches."""
    m, _, p = data.tensor.shape
    middle = data.tensor[m // 7 : m - m // 7, :, p // 7 : p - p // 7]
    return tcore.factorize(middle, 16, 9, "peel").score


def _lamp_lines() -> Iterator[Line]:
    """Aligning zooms in, so the unmoved lamps are also scored at that zoom."""
    images = tcore.load("lamps").tensor.transpose(1, 0, 2)
    middle = (np.array(images.shape) - 1) / 2
    yield "Lamps at (16, 9), score", "unmoved", "moved", "then aligned", "zoom", "unmoved, zoomed"
    for seed in _SEEDS:
        load = partial(tcore.load, size=_SIZE, image_axis=0)
        moved = moved_at_random(images, seed)
        aligned = load(moved, align=True)
        assert aligned.reference is not None
        scales = 1 / np.array([1, aligned.reference.zoom, aligned.reference.zoom])
        zoomed = np.clip(ndimage.affine_transform(images, scales, middle * (1 - scales)), 0, 1)
        scores = [f"{_score(data):.1f}" for data in (load(images), load(moved), aligned)]
        yield (
            f"seed {seed}",
            *scores,
            f"{aligned.reference.zoom:.2f}",
            f"{_score(load(zoomed)):.1f}",
        )


def _detail_lines() -> Iterator[Line]:
    before, after = (tcore.load("orl", _SIZE, align=align).tensor for align in (False, True))
    gain = detail(after.mean(axis=1)) / detail(before.mean(axis=1))
    yield "ORL aligned, detail of the mean face", f"{gain:.2f} times"
    yield "ORL aligned, detail of the faces", f"{detail(after) / detail(before):.2f} times"


def _time_lines(y: float) -> Iterator[Line]:
    for name, originals in (("", False), (", with originals", True)):
        taken = seconds(partial(tcore.load, "orl", _SIZE, align=True, originals=originals))
        yield f"Loading ORL aligned, 56 × 46{name}", ratio(taken, y)
    images = np.rint(255 * tcore.load("orl").tensor.transpose(1, 0, 2)).astype(np.uint8)
    once, tenfold = (
        partial(tcore.load, np.tile(images, (copies, 1, 1)), _SIZE, image_axis=0, align=True)
        for copies in (1, 10)
    )
    first, second = seconds(once), seconds(tenfold, 3)
    yield "From an array, 400 images", ratio(first, y)
    yield "From an array, 4,000 images", ratio(second, y), f"{second / first:.1f} times"
    yield "Memory for those 4,000", f"{allocated(tenfold) / 1e6:.0f} MB"


def _movement_lines() -> Iterator[Line]:
    sets = {name: tcore.load(name) for name in ("lamps", "sample", "orl")}
    sets |= {name: Dataset(paper_tensor(name)) for name in ("yaleb", "cbcl", "frey")}
    yield "Set", "images", "moved", "not aligned", "mean move, pixels", "zoom"
    for name, data in sets.items():
        m, n, p = data.tensor.shape
        alignment = alignment_among(data, np.arange(n))
        found, zoom = alignment.found, alignment.reference.zoom
        pixels = lengths(found.moves).mean() * np.sqrt(m * p) / 2
        counts = map(str, (n, found.is_moved.sum(), found.has_failed.sum()))
        yield f"{name}, {m} × {p}", *counts, f"{pixels:.2f}", f"{zoom:.2f}"


def lines(y: float) -> Iterator[Line]:
    yield from _lamp_lines()
    yield from _detail_lines()
    yield from _time_lines(y)
    yield from _movement_lines()
