"""`Stack`, the images of a data set after reading and before they become one tensor."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from tcore.common.arrays import Indices
from tcore.data.images.pixels import Array
from tcore.inputs.alignment import Window
from tcore.inputs.dataset import Labelling, Reading
from tcore.inputs.scale import Scale


@dataclass
class Stack:
    """The images keep their own number type, so that only one float64 copy is ever made."""

    images: list[Array] | Array  # (n, height, width), or n matrices of any sizes
    white: list[float] | float  # what to divide by: for each image, or for all
    names: list[str]
    labels: Array | None = None
    notes: list[str] = field(default_factory=list)
    title: str = ""
    credit: str = ""
    is_images: bool = True
    originals: list[Array] | None = None  # 8-bit, where reading has cost colour or detail
    readings: list[Reading] = field(default_factory=list)
    has_face: list[bool] | None = None  # for each image, after cropping to faces
    labellings: list[Labelling] = field(default_factory=list)
    is_subsampled: bool = False  # already, so that what is left out was never converted
    has_mixed_shapes: bool = False
    indices: Indices | None = None  # of the images among those that were read, unless all are here
    label_hints: dict[str, str] = field(default_factory=dict)
    stored: list[str] | str = ""  # the type of the numbers, as in `Scale`: for each, or for all
    windows: Sequence[Window] = ()  # where reading has cost detail or surroundings

    @property
    def scales(self) -> list[Scale]:
        """One for each image. A plain tensor is never scaled, and has none."""
        if not self.is_images:
            return []
        count = len(self.images)
        types = np.broadcast_to(self.stored, count).tolist()
        whites = np.broadcast_to(self.white, count).tolist()
        pairs = list(zip(types, whites, strict=True))
        distinct = {pair: Scale(pair[0], float(pair[1])) for pair in set(pairs)}
        return [distinct[pair] for pair in pairs]

    def indices_of(self, kept: Indices) -> Indices:
        return kept if self.indices is None else self.indices[kept]

    def only(self, kept: Indices) -> "Stack":
        """The stack after sub-sampling. It must have one white for all, and no originals."""
        return replace(
            self,
            images=[self.images[index] for index in kept],
            names=[self.names[index] for index in kept],
            labels=None if self.labels is None else self.labels[kept],
            is_subsampled=True,
            indices=self.indices_of(kept),
        )
