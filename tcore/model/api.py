"""The main job: select a core, and fit its factors."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tcore.algebra.fourier import to_spectrum
from tcore.algebra.products import flatten
from tcore.common.digest import digest_of
from tcore.factors.alternate import MAX_ITERATIONS, TOLERANCE, Alternation
from tcore.factors.result import Factorization
from tcore.inputs.checks import (
    TensorLike,
    as_indices,
    as_integer,
    as_nonnegative_tensor,
    as_number,
    names_of,
)
from tcore.inputs.constraints import AllConstraints, Constraints
from tcore.inputs.dataset import Dataset
from tcore.inputs.fitting import Fitting
from tcore.runtime import memory
from tcore.runtime.memo import Memo
from tcore.runtime.parallel import serial_blas
from tcore.runtime.progress import Progress, monotonic, part
from tcore.selection.constrained import run_constrained
from tcore.selection.methods import Method, MethodLike, method_named, name_of
from tcore.selection.recording import Recording, recorders
from tcore.selection.request import Request, Selection


def select(
    tensor: TensorLike,
    r1: int,
    r2: int,
    method: MethodLike = "greedy",
    seed: int = 0,
    *,
    max_shift: int | None = None,
    max_terms: int | None = None,
    exclude_rows: ArrayLike | None = None,
    exclude_cols: ArrayLike | None = None,
    keep_rows: ArrayLike | None = None,
    keep_cols: ArrayLike | None = None,
    progress: Progress | None = None,
    memo: Memo | None = None,
    **options: Any,
) -> Selection:
    """Pick ``r1`` key rows and ``r2`` representative images.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
        Nonnegative, with the axes (height, images, width). `load` puts images in that order.
    r1, r2 : int
        The numbers of key rows (1 to m) and of representatives (1 to n).
    method : str or callable, default "greedy"
        The paper's are "cos-ntf", "hybrid", "tcur-uniform", "tcur-size" and "tcur-leverage". Its
        matrix methods, "spa+", "cos-nmf" and "cur", pick up to m p single pixels in place of rows.
        "greedy", "peel", "medoids", "even" and "random" are not in the paper. A function is called
        as ``method(tensor, r1, r2, rng)``, on a read-only copy without the excluded slices, and
        returns the rows and the cols. It may instead yield a `Step` as each thing happens.
    seed : int, default 0
        The same input and seed give the same picks.
    max_shift : int, optional
        "greedy" and "peel" then pick for weights that shift by at most so many pixels, as in `fit`.
    max_terms : int, optional
        As in `fit`. It changes no pick, and is only recorded in the ``constraints``.
    exclude_rows, exclude_cols : array_like of int, optional
        Rows and images that may not be picked. For a matrix method, rows are pixels.
    keep_rows, keep_cols : array_like of int, optional
        Rows and images that must be picked. They come first, and count towards r1 and r2. Only
        "greedy" and "peel" take these.
    progress : callable, optional
        Called as ``progress(fraction, message)``. It cancels the work by raising.
    memo : callable, optional
        For many runs on one tensor. Called as ``memo(key, compute)``, it returns ``compute()`` or
        what it kept for that key. "greedy" then picks its rows once for each r1.
    **options
        The method's own, such as ``effort`` (0 to 3) for "greedy". docs/methods.md lists them.

    Returns
    -------
    Selection
        ``rows``, of shape (r1,), and ``cols``, of shape (r2,).

    Notes
    -----
    The picks are the sets I and J of the paper's Definition 3.1. "cos-ntf" is its Algorithm 4.1,
    and the "tcur" methods are its Algorithm 4.4.

    Examples
    --------
    >>> import tcore
    >>> data = tcore.synthesize((20, 30, 4), ranks=(5, 2))
    >>> set(tcore.select(data, 5, 2).cols) == set(data.planted.cols)
    True
    """
    chosen = method_named(method)
    fitting = Fitting.checked(max_shift=max_shift, max_terms=max_terms)
    index_lists = exclude_rows, exclude_cols, keep_rows, keep_cols
    request = checked_request(tensor, r1, r2, chosen, seed, fitting, index_lists, progress)
    return run_request(chosen, replace(request, memo=memo), options)


def working_shape(shape: tuple[int, ...], pixels: bool) -> tuple[int, int, int]:
    """The shape that a method works on, found without flattening, which makes a copy."""
    m, n, p = shape
    return (m * p, n, 1) if pixels else (m, n, p)


def checked_ranks(shape: tuple[int, ...], r1: int, r2: int, pixels: bool) -> tuple[int, int]:
    m, n, _ = working_shape(shape, pixels)
    return (
        as_integer(r1, "r1", 1, m, f", the number of {'pixels' if pixels else 'rows'}"),
        as_integer(r2, "r2", 1, n, ", the number of images"),
    )


def checked_request(
    tensor: TensorLike,
    r1: int,
    r2: int,
    method: Method,
    seed: int,
    fitting: Fitting,
    index_lists: tuple[Any, ...],
    progress: Progress | None,
    weighs_rows: bool = True,
) -> Request:
    """Check the arguments of `select`. ``index_lists`` are its excluded and kept indices.

    Unless the caller ``weighs_rows``, it keeps them all and fits no P1, which takes no memory then.
    """
    array = as_nonnegative_tensor(tensor)
    shape = working_shape(array.shape, method.pixels)
    r1, r2 = checked_ranks(array.shape, r1, r2, method.pixels)
    seed = as_integer(seed, "seed", 0)
    progress = monotonic(progress)
    memory.check_run(shape, (r1 if weighs_rows else 1, r2), method.more_copies)
    array = flatten(array) if method.pixels else array
    if method.function:  # it gets the very numbers that its author gave
        request = Request(array.copy(), 1.0, r1, r2, np.random.default_rng(seed), progress)
    else:
        request = Request.of(array, r1, r2, seed, progress, method.lean)
    constraints = Constraints.checked(array.shape, *index_lists)
    # Methods pick for a pinned core, so that freeing it changes no pick.
    return replace(request, fitting=fitting.pinned(), constraints=constraints)


@serial_blas()
def run_request(method: Method, request: Request, options: Mapping[str, Any]) -> Selection:
    """Let a method pick, on a request from `checked_request`."""
    # The picks stay the same under every limit on the terms, so that limits can be compared.
    picking = replace(request, fitting=request.fitting.with_terms(None))
    selection = run_constrained(method.for_options(options), picking, method.settle(options))
    request.progress(1.0, "Picked")
    constraints = AllConstraints.of(request.constraints, request.fitting)
    return replace(selection, pixels=method.pixels, constraints=constraints)


def record_request(
    method: Method, request: Request, options: Mapping[str, Any], noun: str
) -> Recording:
    """`run_request`, with every step. ``noun`` is what an image is called in their sentences."""
    row_noun = "pixel" if method.pixels else "row"
    both = recorders(request.tensor.shape, (row_noun, noun))
    selection = run_request(method, replace(request, recorders=both), options)
    return Recording.of(selection, *both)


@serial_blas()
def fit(
    tensor: TensorLike,
    rows: ArrayLike,
    cols: ArrayLike,
    pin_core: bool = True,
    *,
    pixels: bool = False,
    max_shift: int | None = None,
    max_terms: int | None = None,
    max_iterations: int = MAX_ITERATIONS,
    tolerance: float = TOLERANCE,
    exclude_rows: ArrayLike | None = None,
    exclude_cols: ArrayLike | None = None,
    keep_rows: ArrayLike | None = None,
    keep_cols: ArrayLike | None = None,
    progress: Progress | None = None,
) -> Factorization:
    """Find the nonnegative weights for the core ``tensor[rows][:, cols]``.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
        Nonnegative, with the axes (height, images, width). `load` puts images in that order.
    rows, cols : array_like of int, shapes (r1,) and (r2,)
        The key rows and the representatives: distinct indices, counted from 0.
    pin_core : bool, default True
        Keep the identity blocks of Definition 3.1, so that each pick stands for itself. The
        paper's own experiments leave them free.
    pixels : bool, default False
        Whether ``rows`` index the flattened images. Pass the ``pixels`` of a `Selection`.
    max_shift : int, optional
        Both factors may shift by at most so many pixels either way. The default allows all shifts,
        as the paper does, and 0 gives a plain matrix model.
    max_terms : int, optional
        Each image is rebuilt from at most so many terms, that is, positive weights in P2. A term
        is one representative at one shift. The default sets no limit, as the paper does.
    max_iterations : int, default 100
        The most alternations between the two factors.
    tolerance : float, default 1e-4
        Stop when an iteration lowers the error by less than this share of it.
    exclude_rows, exclude_cols, keep_rows, keep_cols : array_like of int, optional
        As in `select`. The picks must obey them. The result records them, so that `rank_path` and
        `view` keep to them.
    progress : callable, optional
        Called as ``progress(fraction, message)``. It cancels the work by raising.

    Returns
    -------
    Factorization
        With the ``names`` of the data set, if one was given.

    Notes
    -----
    This is the paper's Algorithm 4.5, which solves its problem 4.12, with another stopping rule.

    Examples
    --------
    >>> import numpy as np
    >>> import tcore
    >>> tensor = np.random.default_rng(0).random((4, 3, 5))
    >>> tensor[:, 2] = 2 * np.roll(tensor[:, 0], 1, axis=1)
    >>> result = tcore.fit(tensor, rows=range(4), cols=[0, 1])
    >>> result.right[0, 2].round(9)  # image 2 is twice image 0, shifted by one pixel
    array([0., 2., 0., 0., 0.])
    """
    original = as_nonnegative_tensor(tensor)
    names = names_of(tensor, original.shape[1])
    shape = working_shape(original.shape, pixels)
    m, n, p = shape
    rows, cols = as_indices(rows, "rows", m), as_indices(cols, "cols", n)
    fitting = Fitting.checked(pin_core, max_shift=max_shift, max_terms=max_terms)
    constraints = Constraints.checked(shape, exclude_rows, exclude_cols, keep_rows, keep_cols)
    constraints.check_picks(rows, cols)
    memory.check_run(shape, (len(rows), len(cols)))
    array = flatten(original) if pixels else original
    largest = array.max()
    scaled = array if 1e-20 < largest < 1e20 else array / largest  # squares must not overflow
    max_iterations = as_integer(max_iterations, "max_iterations", 1)
    tolerance = as_number(tolerance, "tolerance", 0)
    factors = Alternation(to_spectrum(scaled), p, fitting).fit(
        rows, cols, max_iterations, tolerance, progress
    )
    result = Factorization(
        **factors.as_fields(array),
        shape=(original.shape[0], n, original.shape[2]),
        digest=digest_of(original),
        pin_core=fitting.pin_core,
        pixels=bool(pixels),
        names=names,
        constraints=AllConstraints.of(constraints, fitting),
        scales=tensor.distinct_scales if isinstance(tensor, Dataset) else (),
        reference=tensor.reference if isinstance(tensor, Dataset) else None,
    )
    part(progress, 0, 1)(1.0, "Fitted")
    return result


def factorize(
    tensor: TensorLike,
    r1: int,
    r2: int,
    method: MethodLike = "greedy",
    seed: int = 0,
    pin_core: bool = True,
    *,
    max_shift: int | None = None,
    max_terms: int | None = None,
    exclude_rows: ArrayLike | None = None,
    exclude_cols: ArrayLike | None = None,
    keep_rows: ArrayLike | None = None,
    keep_cols: ArrayLike | None = None,
    progress: Progress | None = None,
    memo: Memo | None = None,
    **options: Any,
) -> Factorization:
    """Pick key rows and representative images, and fit the weights that rebuild the rest.

    This is `select`, then `fit`.

    Parameters
    ----------
    tensor : array_like or Dataset, shape (m, n, p)
        Nonnegative, with the axes (height, images, width). `load` puts images in that order.
    r1, r2 : int
        The numbers of key rows (1 to m) and of representatives (1 to n).
    method : str or callable, default "greedy"
        How to pick. `select` lists the methods.
    seed : int, default 0
        The same input and seed give the same picks.
    pin_core : bool, default True
        Keep the identity blocks of Definition 3.1, so that each pick stands for itself. The
        paper's own experiments leave them free.
    max_shift : int, optional
        Both factors may shift by at most so many pixels either way. The default allows all shifts,
        as the paper does, and 0 gives a plain matrix model.
    max_terms : int, optional
        Each image is rebuilt from at most so many terms, that is, positive weights in P2. A term
        is one representative at one shift. The default sets no limit, as the paper does.
    exclude_rows, exclude_cols : array_like of int, optional
        Rows and images that may not be picked. They are still rebuilt.
    keep_rows, keep_cols : array_like of int, optional
        Rows and images that must be picked, for "greedy" and "peel".
    progress : callable, optional
        Called as ``progress(fraction, message)``. It cancels the work by raising.
    memo : callable, optional
        Shares work between runs on one tensor, as in `select`.
    **options
        The method's own, as in `select`.

    Returns
    -------
    Factorization
        ``left`` (m, r1, p), ``core`` (r1, r2, p) and ``right`` (r2, n, p), whose t-product
        approximates the tensor. It has the ``names`` of the data set, if one was given.

    Notes
    -----
    The model is the paper's Definition 3.1. The default method is not in the paper.

    Examples
    --------
    >>> import tcore
    >>> result = tcore.factorize(tcore.synthesize((20, 30, 4), ranks=(5, 2)), 5, 2)
    >>> result
    Factorization(shape=(20, 30, 4), ranks=(5, 2), score=100.00, method='greedy')
    >>> result.core.shape, result.reconstruct().shape
    ((5, 2, 4), (20, 30, 4))
    """
    chosen = select(
        tensor,
        r1,
        r2,
        method,
        seed,
        max_shift=max_shift,
        max_terms=max_terms,
        exclude_rows=exclude_rows,
        exclude_cols=exclude_cols,
        keep_rows=keep_rows,
        keep_cols=keep_cols,
        progress=part(progress, 0, 0.85),
        memo=memo,
        **options,
    )
    result = fit(
        tensor,
        chosen.rows,
        chosen.cols,
        pin_core,
        pixels=chosen.pixels,
        progress=part(progress, 0.85, 1),
        **chosen.constraints.keywords,
    )
    options = method_named(method).settle(options)
    return replace(result, method=name_of(method), seed=int(seed), options=options)


@cache
def warm_up() -> None:
    """Compile the solver, or load it from disk, so that later calls can be timed fairly."""
    factorize(np.arange(1.0, 37).reshape(3, 4, 3) % 7, 2, 2)
