"""A tensor together with what is known about it."""

from __future__ import annotations

import hashlib
import reprlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from tcore.common.arrays import Floats, Indices
from tcore.common.digest import digest_of
from tcore.inputs.alignment import Reference, Window
from tcore.inputs.scale import Scale


@dataclass(frozen=True, eq=False)
class Planted:
    """The answer hidden in a synthetic tensor.

    A shifted multiple of a planted slice serves as well as the slice. ``row_originals`` and
    ``col_originals`` take each such copy to the planted index, and any other index to itself.
    """

    rows: Indices
    cols: Indices
    row_originals: Indices | None = field(default=None, repr=False)
    col_originals: Indices | None = field(default=None, repr=False)
    noise: float | None = field(default=None, repr=False)

    def among(self, kept: Indices) -> Planted:
        """For the tensor that has only these lateral slices, given in rising order."""
        cols = np.searchsorted(kept, self.cols[np.isin(self.cols, kept)])
        if self.col_originals is None:
            return replace(self, cols=cols)
        originals = self.col_originals[kept]
        originals = np.where(np.isin(originals, kept), originals, kept)
        return replace(self, cols=cols, col_originals=np.searchsorted(kept, originals))


@dataclass(frozen=True, eq=False)
class Reading:
    """One way to read a file's array. ``hints`` are the keywords of ``load`` that give it."""

    description: str
    hints: dict[str, Any]
    previews: list[NDArray[np.uint8]] = field(repr=False)
    is_close: bool = False  # to the one that was taken, so that it may well be the right one


@dataclass(frozen=True, eq=False)
class Labelling:
    """One way to label the images. ``hint`` is the value of ``load``'s ``labels`` that gives it."""

    description: str
    hint: str | Literal[False]
    count: int = 0  # of different labels
    previews: dict[str, list[NDArray[np.uint8]]] = field(default_factory=dict, repr=False)
    is_close: bool = False  # to the one that was guessed


@dataclass(frozen=True, eq=False)
class Dataset:
    """A tensor together with what is known about it, as `load` and `synthesize` return it.

    Every function that takes a tensor takes a data set too. A notebook shows some of its images.

    Attributes
    ----------
    tensor : ndarray, shape (m, n, p)
        n images of m × p pixels, or a plain tensor, in float64.
    labels : ndarray, shape (n,), or None
        Integers where the source holds whole numbers, and otherwise text.
    names : list of str
        One for each image, or none.
    notes : list of str
        What was skipped, converted or guessed.
    title, credit : str
        What the data is called, and whose it is.
    is_images : bool
        False for a plain tensor.
    planted : Planted or None
        The true ``rows`` and ``cols`` of a synthetic tensor.
    originals : list of ndarray, or None
        8-bit pictures for display, if they were asked for and are better than the tensor's.
    uncropped : (int, int) or None
        The size that the images had before a crop.
    readings : list of Reading
        The few best ways to read an array, starting with the one that was taken.
    labellings : list of Labelling
        The few best ways to label the images, starting with the one that was taken. "No labels"
        is among them.
    has_mixed_shapes : bool
        Whether the images had different proportions, so that ``resize`` mattered.
    indices : ndarray, shape (n,), or None
        Each image's index among all that were read, before any was left out.
    suspects : sequence of int
        The images that ``notes`` names as plainly unlike the rest, or as copies.
        ``prepare(data, drop=data.suspects)`` leaves them out.
    label_hints : dict
        Every name that ``labels`` could be given for this source, with a description.
    dropped : sequence of (int, str)
        The index and the name of each image that ``drop`` left out.
    scales : sequence of Scale
        For each image, the stored values that became ``black`` and ``white``; or none.
    reference : Reference or None
        What the images were aligned to. ``load(new, align=data.reference)`` aligns others to it.
    has_own_reference : bool
        Whether that was made from these images, and not given.
    kept_windows : tuple or None
        After ``align`` or ``faces``: a tensor's digest, and the unaligned pictures behind it.

    Notes
    -----
    ``tensor`` is the paper's A, whose lateral slices are the images (section 5.2).

    Examples
    --------
    >>> import numpy as np
    >>> import tcore
    >>> tcore.load("sample").tensor[:, 0].shape  # the first image
    (25, 25)
    >>> tcore.Dataset(np.ones((4, 2, 3)), names=["day", "night"])
    Dataset(shape=(4, 2, 3))
    """

    tensor: Floats = field(repr=False)
    labels: NDArray[Any] | None = field(default=None, repr=False)
    names: list[str] = field(default_factory=list, repr=False)
    notes: list[str] = field(default_factory=list)
    title: str = ""
    credit: str = ""
    is_images: bool = True
    planted: Planted | None = None
    originals: list[NDArray[np.uint8]] | None = field(default=None, repr=False)
    uncropped: tuple[int, int] | None = field(default=None, repr=False)
    readings: list[Reading] = field(default_factory=list, repr=False)
    labellings: list[Labelling] = field(default_factory=list, repr=False)
    has_mixed_shapes: bool = field(default=False, repr=False)
    indices: Indices | None = field(default=None, repr=False)
    suspects: Sequence[int] = field(default=(), repr=False)
    label_hints: dict[str, str] = field(default_factory=dict, repr=False)
    dropped: Sequence[tuple[int, str]] = field(default=(), repr=False)
    scales: Sequence[Scale] = field(default=(), repr=False)
    reference: Reference | None = field(default=None, repr=False)
    has_own_reference: bool = field(default=False, repr=False)
    kept_windows: tuple[str, Sequence[Window]] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.labels is not None:
            object.__setattr__(self, "labels", np.asarray(self.labels))

    def __repr__(self) -> str:
        title = f", title={reprlib.repr(self.title)}" if self.title else ""
        return f"Dataset(shape={np.shape(self.tensor)}{title})"

    def _repr_html_(self) -> str | None:
        """None, for which a notebook shows the plain repr, unless the tensor can be drawn."""
        from tcore.pictures import notebook  # here, so that only a notebook waits for Jinja

        tensor = np.asarray(self.tensor, np.float64)
        if tensor.ndim != 3 or not tensor.size or not np.isfinite(tensor).all():
            return None
        return notebook.dataset_html(
            tensor,
            is_images=self.is_images,
            originals=self.originals,
            labels=self.labels,
            names=self.names,
            title=self.title,
            credit=self.credit,
            notes=self.notes,
        )

    @cached_property
    def labels_key(self) -> str | None:
        """Identifies the labels in caches."""
        if self.labels is None:
            return None
        return hashlib.sha256(repr(self.labels.tolist()).encode()).hexdigest()

    @property
    def has_several_labels(self) -> bool:
        """Comparing clusters with labels needs at least two different labels."""
        return self.labels is not None and bool((self.labels != self.labels[0]).any())

    @property
    def distinct_scales(self) -> tuple[Scale, ...]:
        """One for each type of number that the images were stored in."""
        return tuple(dict.fromkeys(self.scales))

    @cached_property
    def digest(self) -> str:
        """Identifies the tensor in caches and saved results."""
        return digest_of(self.tensor)

    @property
    def windows(self) -> Sequence[Window]:
        """The unaligned pictures behind the images, unless the tensor has been replaced."""
        if self.kept_windows is None:
            return ()
        digest, windows = self.kept_windows
        return windows if digest == self.digest else ()

    def with_windows(self, windows: Sequence[Window]) -> Dataset:
        return replace(self, kept_windows=(self.digest, tuple(windows)) if windows else None)
