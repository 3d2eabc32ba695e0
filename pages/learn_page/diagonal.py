"""The figure for CoS-NTF."""

from pages.kit.session import state
from pages.kit.session.settings import LESSON_PENALTIES
from pages.kit.widgets import controls
from pages.learn_page import helpers
from pages.learn_page.helpers import Numbers
from tcore.drawing import markup
from tcore.drawing.display import Display
from tcore.drawing.markup import Tile
from tcore.lessons.diagonal import ORIGINALS, STEPS, blends, diagonals


def _steps(display: Display, kappa: float) -> dict[int, str]:
    stack = blends(display.data.tensor)
    tiles = [
        Tile(display.grey(image), f"Image {index}", "original", marks="representative")
        if index in ORIGINALS
        else Tile(display.grey(image), f"Image {index}", note="blend")
        for index, image in enumerate(stack.transpose(1, 0, 2))
    ]
    faces, frames = markup.strip(tiles, 200, 1), {}
    for step, diagonal in zip(STEPS, diagonals(stack, kappa), strict=True):
        notes = [f"{entry:.2f}" for entry in diagonal]
        alt = f"The diagonal after {step} steps: {', '.join(notes)}"
        frames[step] = helpers.columns(alt, 0.9 * diagonal, ORIGINALS, 200, notes) + faces
    return frames


def sharpening() -> Numbers:
    display, charge = helpers.sample_faces(), state.current().charge
    frames = helpers.once(("diagonal", charge), lambda _: _steps(display, LESSON_PENALTIES[charge]))
    helpers.flipbook("diagonal", "Step of the search", frames, STEPS[-1])
    choices = {name: f"{name}: κ = {kappa:g}" for name, kappa in LESSON_PENALTIES.items()}
    controls.segments("charge", "The penalty", choices, charge)
    return {"r": len(ORIGINALS)}
