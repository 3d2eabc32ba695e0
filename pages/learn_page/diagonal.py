"""The figure for CoS-NTF."""

from pages.kit import controls, state
from pages.kit.settings import CHARGES
from pages.kit.texts import help_for
from pages.learn_page import props
from pages.learn_page.props import Numbers
from tcore.drawing import markup
from tcore.drawing.look import Look
from tcore.drawing.markup import Tile
from tcore.lessons.diagonal import ORIGINALS, STEPS, blends, diagonals


def _steps(look: Look, kappa: float) -> dict[int, str]:
    stack = blends(look.data.tensor)
    tiles = [
        Tile(look.grey(image), f"Image {index}", "original", marks="representative")
        if index in ORIGINALS
        else Tile(look.grey(image), f"Image {index}", note="blend")
        for index, image in enumerate(stack.transpose(1, 0, 2))
    ]
    faces, frames = markup.strip(tiles, 200, 1), {}
    for step, diagonal in zip(STEPS, diagonals(stack, kappa), strict=True):
        notes = [f"{entry:.2f}" for entry in diagonal]
        alt = f"The diagonal after {step} steps: {', '.join(notes)}"
        frames[step] = props.columns(alt, 0.9 * diagonal, ORIGINALS, 200, notes) + faces
    return frames


def sharpening() -> Numbers:
    look, charge = props.sample_faces(), state.current().charge
    frames = props.once(("diagonal", charge), lambda _: _steps(look, CHARGES[charge]))
    props.flipbook("diagonal", "Gradient step", frames, 4)
    choices = {name: f"{name}: κ = {kappa:g}" for name, kappa in CHARGES.items()}
    keywords = controls.bound("charge", charge)
    controls.segments("The charge", choices, charge, help=help_for("charge"), wrap=True, **keywords)
    return {"r": len(ORIGINALS)}
