"""The figure that sets eigenfaces, NMF parts and representatives side by side."""

from dataclasses import replace

from markupsafe import Markup

from tcore.analysis.recipes import relative_gap
from tcore.pictures import markup
from tcore.pictures.markup import Tile
from tcore.runtime.progress import Progress
from tcore.views.course.experiments import bases
from tcore.views.course.figures import layout
from tcore.views.course.figures.figure import FACE, Figure, flipbook, pictures
from tcore.views.parts.display import Display

RANK = 6
FACES = range(FACE - 7, FACE + 8)


def _terms(display: Display, name: str, basis: bases.Basis) -> list[Tile]:
    is_signed = basis.pictures.min() < 0
    marks = "" if basis.members is None else "representative"
    tiles = []
    for slot, values in enumerate(basis.pictures.transpose(1, 0, 2)):
        picture = display.signed(display.reach * values) if is_signed else display.grey(values)
        tiles.append(Tile(picture, f"{name}: picture {slot}", marks=marks))
    return tiles


def _weighted(tile: Tile, weight: float) -> Tile:
    caption = f"{weight:.2f} ×".replace("-", "−")
    if abs(weight) < 0.005:
        return replace(tile, caption="0 ×", marks=f"{tile.marks} unused")
    return replace(tile, caption=caption, marks="negative" if weight < 0 else tile.marks)


def _sum(display: Display, name: str, basis: bases.Basis, terms: list[Tile], face: int) -> Markup:
    """The weighted terms of one face, their sum, and the face itself."""
    weights = basis.weights[:, face]
    weighted = [_weighted(term, weight) for term, weight in zip(terms, weights, strict=True)]
    rebuilt = display.grey(basis.rebuilt[:, face])
    ends = [
        Tile(rebuilt, f"Face {face} from {name}", note="the sum", marks="rebuilt-face"),
        Tile(display.image(face), f"Face {face}", note="wanted", marks="wanted"),
    ]
    return markup.strip(weighted, 100, 1) + markup.strip(ends, 100, 1)


def side_by_side(progress: Progress) -> Figure:
    display = pictures("sample")
    faces = display.data.tensor
    found = {
        "Eigenfaces": bases.eigenfaces(faces, RANK),
        "NMF parts": bases.nmf_parts(faces, RANK),
        "Ours, with shifts": bases.representatives(faces, RANK, progress),
    }
    errors = {name: f"{relative_gap(faces, basis.rebuilt):.1%}" for name, basis in found.items()}
    terms = {name: _terms(display, name, basis) for name, basis in found.items()}
    frames = {}
    for face in FACES:
        lines = []
        for name, basis in found.items():
            lines.append(layout.named(name, f"error {errors[name]} on the set"))
            lines.append(_sum(display, name, basis, terms[name], face))
        frames[face] = markup.box("lines bases", *lines)
    eigenfaces, parts, ours = errors.values()
    return flipbook("Face", frames, FACE, r=RANK, eigenfaces=eigenfaces, parts=parts, ours=ours)
