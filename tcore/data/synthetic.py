"""Generate coseparable tensors whose true rows and columns are known (paper, section 5.1)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from tcore.algebra.products import tprod
from tcore.common.arrays import Floats, Indices
from tcore.data.generated.families import FAMILIES, blocks
from tcore.data.limits import MAX_ENTRIES
from tcore.errors import InputError
from tcore.inputs.checks import as_integer, as_integers, as_number
from tcore.inputs.dataset import Dataset, Planted


@dataclass(frozen=True)
class Kind:
    """A kind of synthetic tensor, with its description and its default shape and ranks."""

    title: str
    summary: str
    shape: tuple[int, int, int]
    ranks: tuple[int, int]


KINDS = {
    "paper": Kind(
        "Random, as in the paper",
        "Every slice mixes all picks at all shifts.",
        (100, 100, 10),
        (10, 3),
    ),
    "faces": Kind("Sample faces", "Blends of a few real faces.", (25, 60, 25), (12, 5)),
    "pairs": Kind(
        "Pairs", "Each slice mixes two picks, at random shifts.", (100, 100, 4), (10, 10)
    ),
    "crowd": Kind("Crowd", "Pairs, with many images and few rows.", (40, 200, 12), (6, 12)),
    "spiky": Kind("Spiky", "Pairs, on a core with a few large entries.", (60, 60, 10), (10, 10)),
    "short": Kind("Short", "Every slice mixes all picks, on tubes of two.", (40, 40, 2), (8, 8)),
    "repeated": Kind("Repeated", "Every core image is there twice.", (40, 40, 8), (6, 6)),
    "copies": Kind("Copies", "Each slice is one pick, shifted and scaled.", (40, 40, 12), (6, 4)),
}
FACE_COUNT = 100


def _balance(tensor: Floats) -> Floats:
    """Scale slices so that horizontal ones sum to 100 and lateral ones to 100 m / n."""
    m, n, _ = tensor.shape
    sums, by_col = tensor.sum(axis=2), np.ones(n)
    for _ in range(1000):
        by_row = 100 / (sums @ by_col)
        previous, by_col = by_col, 100 * m / n / (by_row @ sums)
        if np.allclose(previous, by_col, rtol=1e-14, atol=0):
            break
    return tensor * np.outer(by_row, by_col)[:, :, None]


def _paper_blocks(m: int, n: int, p: int, r1: int, r2: int, rng: np.random.Generator) -> Floats:
    """Equation 3.3 with uniform S, M and H, scaled."""
    tensor = np.empty((m, n, p))
    core = tensor[:r1, :r2] = rng.random((r1, r2, p))
    if r2 < n:
        tensor[:r1, r2:] = tprod(core, rng.random((r2, n - r2, p)))
    if r1 < m:
        tensor[r1:] = tprod(rng.random((m - r1, r1, p)), tensor[:r1])
    return _balance(tensor)


def _face_blocks(
    m: int, n: int, p: int, r1: int, r2: int, rng: np.random.Generator
) -> tuple[Floats, Indices]:
    """Build a tensor whose core is evenly spaced rows of a few sample faces.

    The other rows interpolate these, and the other images are shifted blends of them.
    """
    from tcore.data.load import load

    as_integer(r2, "r2", 1, FACE_COUNT, ", the number of sample faces")
    rows = np.linspace(0, m - 1, r1).round().astype(np.int64)
    faces = load("sample", size=(m, p)).tensor
    core = faces[np.ix_(rows, rng.choice(FACE_COUNT, r2, replace=False))]
    left = np.stack([np.interp(np.arange(m), rows, unit) for unit in np.eye(r1)], axis=1)
    right = np.zeros((r2, n, p))
    right[range(r2), range(r2), 0] = 1
    for column in range(r2, n):
        parents = rng.choice(r2, min(r2, 3), replace=False)
        shifts = rng.integers(-1, 2, len(parents)) % p
        right[parents, column, shifts] = rng.dirichlet(np.full(len(parents), 4.0))
    return np.tensordot(left, tprod(core, right), axes=1), rows


_TITLES = {"faces": "Planted faces", "paper": "Synthetic tensor"}


def synthesize(
    shape: tuple[int, int, int] | None = None,
    ranks: tuple[int, int] | None = None,
    noise: float = 0.0,
    seed: int = 0,
    *,
    kind: str = "paper",
) -> Dataset:
    """Make a shuffled coseparable tensor whose true picks are known.

    Parameters
    ----------
    shape : (int, int, int), optional
        (m, n, p). The default is (100, 100, 10), or that of a harder ``kind``.
    ranks : (int, int), optional
        (r1, r2). The default is (10, 3), or that of a harder ``kind``.
    noise : float, default 0
        The norm of the added Gaussian noise, relative to the tensor's. Negative sums become 0.
    seed : int, default 0
        A seed plants the same answer at every noise level.
    kind : str, default "paper"
        "paper" has random blocks. "faces" has a core of sample faces, and keeps its rows in place.
        "pairs", "crowd", "spiky", "short", "repeated" and "copies" are harder; docs/python.md
        describes them.

    Returns
    -------
    Dataset
        The true picks are ``planted.rows`` and ``planted.cols``.

    Notes
    -----
    "paper" follows section 5.1 of the paper. The other kinds are not in it.

    Examples
    --------
    >>> import tcore
    >>> data = tcore.synthesize((20, 30, 4), (5, 2))
    >>> data.tensor.shape, len(data.planted.rows), len(data.planted.cols)
    ((20, 30, 4), 5, 2)
    """
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(f"Unknown kind {kind!r}. Choose from {', '.join(KINDS)}.")
    usual = KINDS[kind if kind in FAMILIES else "paper"]
    m, n, p = as_integers(usual.shape if shape is None else shape, "shape", ("m", "n", "p"), 1)
    r1, r2 = as_integers(usual.ranks if ranks is None else ranks, "ranks", ("r1", "r2"), 1)
    as_integer(r1, "r1", 1, m, ", the first side of the shape")
    as_integer(r2, "r2", 1, n, ", the second side of the shape")
    noise = as_number(noise, "noise", 0, 100)
    if math.prod((m, n, p)) > MAX_ENTRIES:
        raise InputError(
            f"Shape {(m, n, p)} has over {MAX_ENTRIES:,} entries. Choose a smaller one."
        )
    # The stream is separate so that a method with the same seed does not replay the shuffle.
    rng = np.random.default_rng(as_integer(seed, "seed", 0)).spawn(1)[0]

    row_order = np.arange(m) if kind == "faces" else rng.permutation(m)
    rows, row_originals, col_originals = np.arange(r1), np.arange(m), np.arange(n)
    if kind == "paper":
        tensor = _paper_blocks(m, n, p, r1, r2, rng)
    elif kind == "faces":
        tensor, rows = _face_blocks(m, n, p, r1, r2, rng)
    else:
        tensor, row_originals, col_originals = blocks(FAMILIES[kind], (m, n, p), (r1, r2), rng)
    col_order = rng.permutation(n)
    tensor = np.take(tensor[row_order], col_order, axis=1)
    row_places, col_places = np.argsort(row_order), np.argsort(col_order)
    planted = Planted(
        row_places[rows],
        col_places[:r2],
        row_places[row_originals[row_order]],
        col_places[col_originals[col_order]],
        noise,
    )
    gaussian = rng.standard_normal(tensor.shape)
    tensor += gaussian * (noise * np.linalg.norm(tensor) / np.linalg.norm(gaussian))
    return Dataset(
        np.clip(tensor, 0, 1 if kind == "faces" else None),
        names=[f"{'image' if kind == 'faces' else 'slice'} {j}" for j in range(n)],
        notes=[f"Planted ranks ({r1}, {r2}), noise {noise:g}, seed {seed}."],
        title=_TITLES.get(kind, f"Synthetic tensor ({kind})"),
        is_images=kind == "faces",
        planted=planted,
    )
