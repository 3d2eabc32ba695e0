"""`Study`: the data set and the specification that the settings describe, as pages work on them."""

from dataclasses import dataclass, replace

from pages.kit.session.settings import Settings
from tcore.common.row_grid import RowGrid
from tcore.data.catalogue import CATALOGUE
from tcore.data.source import Source
from tcore.inputs.constraints import UNCONSTRAINED
from tcore.inputs.dataset import Dataset
from tcore.model.spec import ByMethod, Spec
from tcore.views.parts.display import Display


@dataclass(frozen=True, eq=False)
class Study:
    """``spec`` is that of the result on screen: ``by_method``, unless hand picks are shown.

    Hand picks, and what is kept or ruled out, apply only ``with_picks``.
    """

    settings: Settings
    display: Display
    source: Source
    by_method: ByMethod
    spec: Spec
    with_picks: bool

    @property
    def data(self) -> Dataset:
        return self.display.data

    @property
    def nouns(self) -> tuple[str, str]:
        return "pixel" if self.spec.pixels else "row", self.display.noun

    @property
    def row_noun(self) -> str:
        return self.nouns[0]

    @property
    def method_at_same_ranks(self) -> ByMethod:
        """``by_method`` with as many picks as are on screen, so that it can stand beside them."""
        spec = self.by_method
        sizes = axis_sizes(self.data.tensor.shape, spec.pixels)
        r1, r2 = spec.constraints.nearest_ranks(sizes, self.spec.ranks)
        return replace(spec, r1=r1, r2=r2)


def axis_sizes(shape: tuple[int, ...], pixels: bool) -> tuple[int, int]:
    """How many rows or pixels, and how many images, there are to pick from."""
    return RowGrid.of(shape, pixels).size, shape[1]


def _suited_ranks(settings: Settings, data: Dataset) -> tuple[int, int]:
    if data.planted is not None:
        return len(data.planted.rows), max(1, len(data.planted.cols))
    (m, n, _), entry = data.tensor.shape, CATALOGUE.get(settings.data)
    most = entry.ranks if entry and entry.ranks else (20, 12)
    return min(max(1, round(m / 3)), most[0]), min(max(1, n // 2), most[1])


def method_spec(settings: Settings, data: Dataset, with_picks: bool = True) -> ByMethod:
    """With ranks that the data allows. Without ``with_picks``, nothing is kept or ruled out."""
    shape, suited = data.tensor.shape, _suited_ranks(settings, data)
    spec = settings.by_method(settings.r1 or suited[0], settings.r2 or suited[1])
    constraints = spec.constraints if with_picks else UNCONSTRAINED
    r1, r2 = constraints.nearest_ranks(axis_sizes(shape, spec.pixels), spec.ranks)
    fitting = spec.fitting.canonical(shape[2])
    return replace(spec, r1=r1, r2=r2, fitting=fitting, constraints=constraints)
