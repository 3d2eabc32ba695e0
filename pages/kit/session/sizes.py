"""The size of the images that some settings describe, known without loading them."""

from pages.kit.session.remembered import required_upload, upload
from pages.kit.session.settings import SYNTHETIC, UPLOAD, Settings
from tcore.data.catalogue import CATALOGUE, Preset, is_only_at_paper_size, is_paper_tensor_at_hand
from tcore.data.images.crop import turned_shape
from tcore.data.synthetic import KINDS

_INTERACTIVE_ENTRIES = 1_500_000
_SCALES = (1, 3 / 4, 1 / 2, 1 / 4, 1 / 8, 1 / 16)

Size = tuple[int, int]


def paper_copy(settings: Settings) -> Preset | None:
    """The set's preset, if the paper's small copy is asked for or is all that is at hand."""
    entry = CATALOGUE.get(settings.data)
    if entry is None or not is_paper_tensor_at_hand(settings.data):
        return None
    return entry.preset if settings.paper or is_only_at_paper_size(settings.data) else None


def original_shape(settings: Settings) -> tuple[int, int, int]:
    """(m, n, p) before any preparation."""
    if entry := CATALOGUE.get(settings.data):
        copy = paper_copy(settings)
        m, p = copy.upright_size if copy else entry.image_size
        return m, entry.count, p
    m, n, p = required_upload().data.tensor.shape
    return m, n, p


def rotation_to_apply(settings: Settings) -> int:
    """An upload may have been turned as it was read, since the face crop comes after that."""
    mine = upload() if settings.data == UPLOAD else None
    return int(settings.rotate - (mine.hints.get("rotate", 0) if mine else 0)) % 360


def full_size(settings: Settings) -> Size:
    """After the crop and the rotation."""
    m, _, p = original_shape(settings)
    top, bottom, left, right = settings.crop or (0, m, 0, p)
    return turned_shape((bottom - top, right - left), rotation_to_apply(settings))


def offered_sizes(settings: Settings) -> tuple[list[Size], Size]:
    """The image sizes to offer, largest first, and the one to start with."""
    (m, n, _), full = original_shape(settings), full_size(settings)

    def scaled(scale: float) -> Size:
        return max(1, round(full[0] * scale)), max(1, round(full[1] * scale))

    offered = [scaled(scale) for scale in _SCALES if scale == 1 or min(scaled(scale)) >= 8]
    if entry := CATALOGUE.get(settings.data):
        start = scaled(entry.preset.upright_size[0] / m if entry.preset else 1)
    elif required_upload().data.is_images:
        legible = [size for size in offered if min(size) >= 24] or offered[:1]
        quick = (size for size in legible if size[0] * size[1] * n <= _INTERACTIVE_ENTRIES)
        start = next(quick, legible[-1])
    else:
        start = offered[0]
    return sorted({*offered, start}, reverse=True), start


def working_size(settings: Settings) -> Size:
    if settings.data == SYNTHETIC:
        return (settings.shape or KINDS[settings.kind].shape)[::2]
    return settings.size or offered_sizes(settings)[1]
