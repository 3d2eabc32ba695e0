"""The figures that are replays: of t-CUR-DEIM, of CoS-NTF, and of `peel` and `greedy`."""

from dataclasses import replace

import numpy as np

from tcore.data.generated import lamps
from tcore.model.spec import ByMethod
from tcore.runtime.progress import Progress
from tcore.selection.recording import Recording
from tcore.views.course.experiments.blends import ORIGINALS, blends
from tcore.views.course.figures.figure import Figure, choice, pictures
from tcore.views.parts.display import Display
from tcore.views.replay.scene import Marks, replay_scene

DEIM = ByMethod("tcur-uniform", 6, 4)
PENALTIES = {"tiny": 0.0001, "fitting": 0.03, "huge": 3.0}
LAMPS_SIZE, LAMPS_R2 = (24, 20), 7
OUTER_RING = range(len(lamps.places()))[-lamps.RINGS[lamps.REACH] :]


def on_blends(height: int, charge: str) -> ByMethod:
    """One round with every row, so that only the images are picked."""
    options = {"kappa": PENALTIES[charge], "rounds": 1, "steps": 200}
    return ByMethod("cos-ntf", height, len(ORIGINALS), options=options)


def _replay(
    display: Display, spec: ByMethod, progress: Progress, marks: Marks | None = None
) -> tuple[Figure, Recording]:
    recorded = spec.record(display.data.tensor, display.noun, progress)
    scene = replay_scene(recorded, spec.entry, display, marks)
    return Figure("replay", {"id": repr(spec), "scene": scene}), recorded


def deim(progress: Progress) -> Figure:
    figure, recorded = _replay(pictures("sample"), DEIM, progress)
    values = recorded.steps[-1].values
    numbers = {"r1": DEIM.r1, "r2": DEIM.r2, "n": len(values), "seen": np.isfinite(values).sum()}
    return replace(figure, numbers=numbers)


def sharpening(progress: Progress) -> Figure:
    faces = pictures("sample").data
    display = Display(replace(faces, tensor=blends(faces.tensor), names=[], originals=None))
    options = {}
    for name, kappa in PENALTIES.items():
        spec = on_blends(len(faces.tensor), name)
        figure, _ = _replay(display, spec, progress, ("original", [], ORIGINALS))
        options[name] = f"{name}: κ = {kappa:g}", figure
    return choice("charge", "Penalty", options, "fitting", r=len(ORIGINALS))


def peel_and_greedy(progress: Progress) -> Figure:
    display = pictures("lamps", size=LAMPS_SIZE)
    marks: Marks = "on the outer ring", [], OUTER_RING
    specs = {name: ByMethod(name, LAMPS_SIZE[0], LAMPS_R2) for name in ("peel", "greedy")}
    runs = {name: _replay(display, spec, progress, marks) for name, spec in specs.items()}
    scores = {name: f"{spec.run(display.data.tensor).score:.1f}" for name, spec in specs.items()}
    firsts = [int(step.picks[0]) for step in runs["greedy"][1].steps if step.axis == "cols"]
    first, heir, *_ = dict.fromkeys(firsts)
    return choice(
        "picker",
        "Method",
        {name: (name, figure) for name, (figure, _) in runs.items()},
        "peel",
        r2=LAMPS_R2,
        reach=f"{lamps.REACH:g}",
        first=first,
        heir=heir,
        **scores,
    )
