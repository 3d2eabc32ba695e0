"""Drop images of the current data set, and bring them back."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from pages.kit.session import changes, state
from pages.kit.session.remembered import upload
from pages.kit.session.settings import OF_IMAGES, UPLOAD, Settings, checked
from pages.kit.sources import datasets
from tcore.data.images.subsample import are_dropped, read_indices
from tcore.inputs.dataset import Dataset


@dataclass(frozen=True)
class Undropped:
    """The images that the settings give before any is dropped. A place is an index among these."""

    indices: list[int]  # by which `drop` knows them
    names: list[str]

    def kept(self) -> list[int]:
        """The place of each image of the present data set."""
        is_dropped = are_dropped(state.current().drop or (), self.indices, self.names)
        return list(map(int, np.flatnonzero(~is_dropped)))

    def toggle(self, place: int) -> None:
        if place < len(self.indices):
            self.keep({*self.kept()} ^ {place})

    def drop(self, places: Collection[int]) -> None:
        self.keep({*self.kept()} - {*places})

    def keep(self, places: Collection[int], old: Settings | None = None) -> None:
        """What is dropped among the images that sub-sampling leaves out stays dropped.

        The change is made to the ``old`` settings, by default the present ones.
        """
        if not places:
            state.refuse(f"At least one {state.noun()} must stay.")
            return
        old, here, staying = old or state.current(), {*self.indices, *self.names}, set(places)
        drop = [image for image in old.drop or () if image not in here]
        drop += [index for place, index in enumerate(self.indices) if place not in staying]
        new = old.changed(**checked({"drop": drop or None}, ["drop"]))
        new, notices = changes.images_carried_over(
            old, new, self.kept(), sorted(places), state.noun()
        )
        state.switch_to(new, notices, meant=("drop", *OF_IMAGES))


def undropped(data: Dataset) -> tuple[Dataset, Undropped]:
    settings = state.current()
    if settings.drop:
        whole = datasets.source_of(replace(settings, drop=None, align=False))
        data = datasets.display_of(whole, "undropped").data
    indices = read_indices(data)
    if settings.data == UPLOAD and (mine := upload()):  # some may have been left out on reading
        indices = np.searchsorted(read_indices(mine.data), indices).tolist()
    return data, Undropped(indices, data.names)
