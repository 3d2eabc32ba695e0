"""The figure in which the faces are put out of line, and aligned again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from tcore.analysis.recipes import relative_gap
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Dataset
from tcore.model.api import factorize
from tcore.pictures import markup
from tcore.pictures.markup import Tile
from tcore.runtime.progress import Progress
from tcore.views.course.experiments import alignment
from tcore.views.course.experiments.alignment import Reach
from tcore.views.course.figures import layout
from tcore.views.course.figures.figure import Figure, choice, named_flipbook
from tcore.views.parts.display import Display

R1, R2 = 16, 9
PIXELS, DEGREES, GROWTH = 3, 10, 0.1

# By the names that an address has for them.
MOVES = {
    "tilted": ("Tilt and size", Reach(degrees=DEGREES, growth=GROWTH)),
    "raised": ("Up and down", Reach(down=PIXELS)),
    "sideways": ("Sideways", Reach(sideways=PIXELS)),
}
BLURS = {"Blurred a little": 0.5, "Blurred more": 1, "Blurred a lot": 2}

_IN_LINE, _NEAR, _FAR, _RESTORED = "In line", "Moved a little", "Moved more", "Aligned again"
_FIRST_FACE, _SHOWN = 30, 12


@dataclass(frozen=True)
class _Stage:
    display: Display
    result: Factorization

    @classmethod
    def of(cls, data: Dataset, align: bool = False) -> "_Stage":
        framed = alignment.framed(data, align)
        return cls(Display(framed), factorize(framed.tensor, R1, R2))

    @property
    def score(self) -> float:
        return round(self.result.score, 1)


def _stages_of_move(reach: Reach) -> dict[str, _Stage]:
    far = alignment.moved(reach)
    return {
        _NEAR: _Stage.of(alignment.moved(reach, share=0.5)),
        _FAR: _Stage.of(far),
        _RESTORED: _Stage.of(far, align=True),
    }


def _frame(stage: _Stage, face: int, scores: Markup) -> Markup:
    display, tensor = stage.display, stage.display.data.tensor
    count = tensor.shape[1]
    indices = np.linspace(0, count - 1, _SHOWN).astype(int).tolist()
    some = [Tile(display.image(index), f"Face {index}") for index in indices]
    copy = stage.result.reconstruct()[:, face]
    error = relative_gap(tensor[:, face], copy)
    large = [
        Tile(display.grey(display.mean), "The mean face", "the mean face"),
        Tile(display.image(face), f"Face {face}", f"face {face}"),
        Tile(display.grey(copy), f"Face {face}, rebuilt", "rebuilt", f"error {error:.0%}"),
    ]
    return markup.box(
        "alignment",
        markup.strip(some, 90, None),
        layout.spread(
            markup.box("", markup.strip(large, 170, None)),
            markup.panel(f"Score of all {count} faces", scores),
        ),
    )


def _flipbook(stages: Mapping[str, _Stage], face: int) -> Figure:
    scores = {name: stage.score for name, stage in stages.items()}
    frames = {}
    for name, stage in stages.items():
        frames[name] = _frame(stage, face, layout.meters(scores, 100, ".1f", name))
    return named_flipbook("Alignment", frames)


def _never_picked(stages: Sequence[_Stage]) -> int:
    """A representative's own rebuild would flatter its stage."""
    picked = {index for stage in stages for index in stage.result.cols.tolist()}
    return min(set(range(_FIRST_FACE, stages[0].result.shape[1])) - picked)


def undone_and_restored(progress: Progress) -> Figure:
    in_line = _Stage.of(alignment.in_line())
    labels = {view: label for view, (label, _) in MOVES.items()} | {"blurred": "Blur"}
    stages = {}
    for done, (view, (_, reach)) in enumerate(MOVES.items()):
        progress(done / len(labels), "Moving and aligning the faces")
        stages[view] = _stages_of_move(reach)
    progress(len(MOVES) / len(labels), "Blurring the faces")
    stages["blurred"] = {name: _Stage.of(alignment.blurred(width)) for name, width in BLURS.items()}

    later = [stage for by_name in stages.values() for stage in by_name.values()]
    face = _never_picked([in_line, *later])
    options = {}
    for view, label in labels.items():
        options[view] = label, _flipbook({_IN_LINE: in_line, **stages[view]}, face)
    return choice(
        "view",
        "Change",
        options,
        "tilted",
        r1=R1,
        r2=R2,
        pixels=PIXELS,
        degrees=DEGREES,
        growth=f"{GROWTH:.0%}",
        in_line=in_line.score,
        tilted=stages["tilted"][_FAR].score,
        raised=stages["raised"][_FAR].score,
        sideways=stages["sideways"][_FAR].score,
        restored=stages["raised"][_RESTORED].score,
        blurred=max(stage.score for stage in stages["blurred"].values()),
    )
