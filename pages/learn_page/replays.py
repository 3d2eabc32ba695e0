"""The figures that are replays: of t-CUR-DEIM, of CoS-NTF, and of `peel` and `greedy`."""

from dataclasses import replace

from pages.kit.session import state
from pages.kit.session.settings import LESSON_METHODS, LESSON_PENALTIES
from pages.kit.sources import datasets
from pages.kit.widgets import controls, player
from pages.learn_page import helpers
from pages.learn_page.helpers import Numbers
from tcore.data.generated import lamps
from tcore.data.source import Source
from tcore.drawing.display import Display
from tcore.lessons.blends import ORIGINALS, blends
from tcore.spec import ByMethod

DEIM = ByMethod("tcur-uniform", 6, 4)
LAMPS, LAMPS_R2 = Source("lamps", {"size": (24, 20)}), 7
OUTER_RING = range(len(lamps.places()))[-lamps.RINGS[lamps.REACH] :]


def on_blends(height: int, charge: str) -> ByMethod:
    """One round with every row, so that only the images are picked."""
    options = {"kappa": LESSON_PENALTIES[charge], "rounds": 1, "steps": 200}
    return ByMethod("cos-ntf", height, len(ORIGINALS), options=options)


def deim() -> Numbers:
    player.show(helpers.sample_faces(), DEIM, "at")
    return {"r1": DEIM.r1, "r2": DEIM.r2}


def sharpening() -> Numbers:
    faces, charge = helpers.sample_faces().data, state.current().charge

    def blended(_: object) -> Display:
        return Display(replace(faces, tensor=blends(faces.tensor), names=[], originals=None))

    choices = {name: f"{name}: κ = {kappa:g}" for name, kappa in LESSON_PENALTIES.items()}
    controls.segments("charge", "The penalty", choices, charge)
    spec = on_blends(len(faces.tensor), charge)
    player.show(helpers.once("blends", blended), spec, "at", ("original", [], ORIGINALS))
    return {"r": len(ORIGINALS)}


def peel_and_greedy() -> Numbers:
    display, method = datasets.display_of(LAMPS, "lesson"), state.current().picker
    controls.segments("picker", "The method", {name: name for name in LESSON_METHODS}, method)
    spec = ByMethod(method, len(display.data.tensor), LAMPS_R2)
    player.show(display, spec, "at", ("on the outer ring", [], OUTER_RING))
    return {"r2": LAMPS_R2}
