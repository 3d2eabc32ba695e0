"""The built-in data sets: two that need no download, and the five face sets of the paper."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from tcore.common.wording import by
from tcore.data import download
from tcore.data.download import Remote
from tcore.data.files.file import File
from tcore.data.generated import bust, lamps
from tcore.data.images.stack import Stack
from tcore.data.images.suspects import is_about_suspects
from tcore.data.labelling.labels import given_labels
from tcore.data.limits import Budget
from tcore.data.options import Hints, Preparation
from tcore.data.prepare import assemble
from tcore.data.readers.dispatch import read_files
from tcore.errors import HintError, InputError
from tcore.inputs.dataset import Dataset
from tcore.runtime.progress import Progress, part


@dataclass(frozen=True)
class Preset:
    """How the paper's Table 5.1 prepares a data set. ``size`` is the tensor's (m, p)."""

    size: tuple[int, int]
    ranks: tuple[int, int]
    per_label: int | None = None
    transposed: bool = False  # the faces lie on their side

    @property
    def upright_size(self) -> tuple[int, int]:
        return (self.size[1], self.size[0]) if self.transposed else self.size


@dataclass(frozen=True)
class Entry:
    """What is known about a built-in data set before it is loaded."""

    title: str
    credit: str
    terms: str
    image_size: tuple[int, int]
    count: int
    preset: Preset | None = None
    remote: Remote | None = None
    hints: Hints = field(default_factory=Hints)
    ranks: tuple[int, int] | None = None  # the initial ranks, if the defaults do not suit
    cover: int | None = None  # the image to show first

    @property
    def download_bytes(self) -> int | None:
        """The approximate size, or ``None`` if it is unknown or there is no download."""
        return self.remote.size if self.remote else None


_GITHUB = "https://raw.githubusercontent.com"
_ROWEIS = "https://cs.nyu.edu/home/people/in_memoriam/roweis/data"

CATALOGUE: dict[str, Entry] = {
    "lamps": Entry(
        title="Lamps (rendered)",
        credit=lamps.CREDIT,
        terms="Free of terms.",
        image_size=bust.SIZE,
        count=len(lamps.places()),
        ranks=(24, 9),
        cover=19,  # lit from above and to one side, as a sculptor would
    ),
    "sample": Entry(
        title="Sample faces",
        credit="Labeled Faces in the Wild; Huang, Mattar, Lee and Learned-Miller 2012",
        terms="Comes with scikit-image.",
        image_size=(25, 25),
        count=100,
    ),
    "orl": Entry(
        title="ORL",
        credit="AT&T Laboratories Cambridge; Samaria and Harter 1994",
        terms="Give credit to AT&T Laboratories Cambridge.",
        image_size=(112, 92),
        count=400,
        preset=Preset(size=(23, 19), ranks=(23, 40)),
        remote=Remote(
            names=("att_faces.zip",),
            urls=(
                "https://www.cl.cam.ac.uk/research/dtg/attarchive/pub/data/att_faces.zip",
                f"{_GITHUB}/informramiz/opencv-face-recognition-python/"
                "37054056ff2a525d042be1880daaa4e71d1bb9eb/att_faces.zip",
            ),
            sha256="509d763bd2276aa054d260d7f1000e8be212738134f2f83d8ff13bc2adf1c8ec",
            size=3_769_022,
        ),
    ),
    "yaleb": Entry(
        title="Extended Yale B",
        credit="Georghiades, Belhumeur and Kriegman 2001; Lee, Ho and Kriegman 2005",
        terms="For research use; no redistribution.",
        image_size=(192, 168),
        count=2414,
        preset=Preset(size=(24, 21), ranks=(24, 38), per_label=20),
        remote=Remote(
            names=("CroppedYale.zip",),
            urls=(
                "https://web.archive.org/web/20220127084451id_/"
                "http://vision.ucsd.edu/extyaleb/CroppedYaleBZip/CroppedYale.zip",
            ),
            sha256="8bbabf3836d077d60626c9ee3c54c2d2851a8d2c15c8b7e13b9bc162e86ea573",
            size=58_000_000,
        ),
    ),
    "frey": Entry(
        title="Frey",
        credit="Brendan Frey and Sam Roweis",
        terms="No terms are known.",
        image_size=(28, 20),
        count=1965,
        preset=Preset(size=(20, 28), ranks=(20, 20), transposed=True),
        remote=Remote(
            names=("frey_rawface.mat",),
            urls=(
                f"{_ROWEIS}/frey_rawface.mat",
                f"{_GITHUB}/SheffieldML/GPmat/4b5914a38ecbad9fb7a13a3392970bfc28c9d911/"
                "datasets/data/frey_rawface.mat",
            ),
            sha256="265a83a23adb081755cd3de375509828e690324d1d60f076b8ecebc840d59c64",
            size=1_100_584,
        ),
        hints=Hints(variable="ff", image_axis=1, image_shape=(28, 20), order="C"),
    ),
    "cbcl": Entry(
        title="CBCL",
        credit="MIT Center for Biological and Computational Learning",
        terms="No terms are known; the owner's other sets are for internal research only.",
        image_size=(19, 19),
        count=2429,
        preset=Preset(size=(19, 19), ranks=(19, 49)),
        remote=Remote(
            names=("facesCBCL.mat", "facesCBCL_19x19x2429.mat"),
            urls=(
                f"{_GITHUB}/probml/pmtkdata/42bc2738a294382f9d6ffb1b0203404ffb10295a/"
                "facesCBCL/facesCBCL.mat",
            ),
            sha256="ec1057c969c13acd218b8817a1b7cd473a8d8bb01046451bc4d3ef0d85bd13cf",
            size=1_752_573,
        ),
        hints=Hints(variable="X", image_axis=2),
    ),
    "umist": Entry(
        title="UMIST",
        credit="Graham and Allinson 1998",
        terms="Its faces may not be published, and the owners ask to be told of its use.",
        image_size=(112, 92),
        count=575,
        preset=Preset(size=(28, 23), ranks=(20, 20)),
        remote=Remote(
            names=("umist_cropped.mat",),
            urls=(f"{_ROWEIS}/umist_cropped.mat",),
            sha256="ddfa985c15c4f5924be47201416abe01416bdf38b19aca6baecf59d039f51361",
        ),
        hints=Hints(variable="facedat", image_axis=2),
    ),
}


def is_at_hand(name: str) -> bool:
    """Whether ``load(name)`` needs no download."""
    remote = _entry(name).remote
    return remote is None or download.find(remote) is not None


def local_files(name: str) -> list[Path]:
    """The files on this machine from which the data set, or the paper's copy of it, is read."""
    remote = _entry(name).remote
    found = (download.find(remote), _saved_paper_tensor(name)) if remote else ()
    return [path for path in found if path is not None]


def is_paper_tensor_at_hand(name: str) -> bool:
    """Whether ``load_paper_tensor(name)`` needs no download."""
    return _entry(name).preset is not None and (
        _saved_paper_tensor(name) is not None or is_at_hand(name)
    )


def is_only_at_paper_size(name: str) -> bool:
    """Whether this machine has the paper's small tensor, but not the full data set."""
    return not is_at_hand(name) and is_paper_tensor_at_hand(name)


def load_paper_tensor(name: str, progress: Progress | None = None) -> Dataset:
    """Load the tensor of the paper's Table 5.1.

    It is read from ``<name>.npz`` under ``TCORE_DATA``, or else prepared from the full data set.
    """
    entry = _entry(name)
    preset = entry.preset
    if preset is None:
        raise InputError(f"The paper does not use {name!r}. Load it with load({name!r}).")
    reading, preparing = part(progress, 0.0, 0.9), part(progress, 0.9, 1.0)
    if path := _saved_paper_tensor(name):
        stack = _read(entry, path, Hints(variable="tensor", image_axis=1), Preparation(), reading)
        data = assemble(stack, Preparation(), preparing)
        if data.tensor.shape[::2] != preset.size:
            raise InputError(
                f"{path} holds images of {by(data.tensor.shape[::2])}, not the paper's "
                f"{by(preset.size)}. Rename or remove it."
            )
        return data
    stack = read_entry(name, Hints(), Preparation(preset.upright_size), reading)
    if preset.transposed:
        stack.images = [image.T for image in stack.images]
        stack.notes.append("The faces lie on their side, as in the paper.")
    return assemble(stack, Preparation(preset.size, per_label=preset.per_label), preparing)


def load_at_paper_size(name: str, progress: Progress | None = None) -> Dataset:
    """Load the paper's tensor with upright faces, in place of a data set that is not here."""
    data = load_paper_tensor(name, progress)
    preset = _entry(name).preset
    tensor = data.tensor
    if preset is not None and preset.transposed:
        tensor = np.ascontiguousarray(tensor.transpose(2, 1, 0))
    note = f"This is the paper's copy, at {by(tensor.shape[::2])}, not the published set."
    return replace(data, tensor=tensor, notes=[note, *filter(is_about_suspects, data.notes)])


def read_entry(name: str, hints: Hints, steps: Preparation, progress: Progress) -> Stack:
    """Read a data set's images, after a download if need be. ``hints`` overrule the entry's."""
    entry = _entry(name)
    if entry.remote is None and isinstance(hints.labels, tuple):
        stack = read_entry(name, replace(hints, labels=None), steps, progress)
        return replace(stack, labels=given_labels(hints.labels, entry.count))
    if entry.remote is None and hints not in (Hints(), Hints(labels=False)):
        raise HintError(
            f"{name} is not read from a file, so hints cannot change it. Leave them out."
        )
    if name == "lamps":
        names = [lamps.describe(*place) for place in lamps.places()]
        notes = ["These pictures are rendered, not photographed."]
        return Stack(lamps.images(), 1.0, names, None, notes, entry.title, entry.credit)
    if entry.remote is None:
        from skimage.data import lfw_subset

        faces = np.asarray(lfw_subset()[: entry.count])  # the rest are not faces
        names = [f"face {index}" for index in range(entry.count)]
        return Stack(faces, 1.0, names, title=entry.title, credit=entry.credit)
    share = 0.0 if is_at_hand(name) else 0.7
    path = download.fetch(entry.remote, part(progress, 0.0, share))
    if not hints.plain:
        hints = replace(entry.hints, **hints.given)
    return _read(entry, path, hints, steps, part(progress, share, 1.0))


def _read(entry: Entry, path: Path, hints: Hints, steps: Preparation, progress: Progress) -> Stack:
    stack = read_files([File.at(path.name, path)], hints, steps, Budget(), progress)
    return replace(stack, title=entry.title, credit=entry.credit)


def _saved_paper_tensor(name: str) -> Path | None:
    return next(download.in_data_folders(f"{name}.npz"), None)


def _entry(name: str) -> Entry:
    if not isinstance(name, str) or name not in CATALOGUE:
        raise InputError(f"{name!r} is not in the catalogue. Choose from {', '.join(CATALOGUE)}.")
    return CATALOGUE[name]
