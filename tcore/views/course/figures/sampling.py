"""The figure for the sampling distributions."""

import numpy as np
from markupsafe import Markup

from tcore.algebra.cur import DISTRIBUTIONS, sampling_probabilities
from tcore.common.arrays import Floats
from tcore.pictures import markup
from tcore.runtime.progress import Progress
from tcore.views.course.experiments import sampling
from tcore.views.course.figures import layout
from tcore.views.course.figures.figure import Figure, flipbook, pictures

_DRAWS, _START, _GOAL = range(1, 21), 10, 0.9
_BAR_PIXELS, _LABEL_PIXELS = 150, 22
_FAVOURS = {"uniform": "all alike", "size": "the bright ones", "leverage": "the rare ones"}
# Copies have equal chances, so the middle one of each face is labelled, which fits a phone.
_LABELLED = np.cumsum(sampling.COPIES) - (np.array(sampling.COPIES) + 1) // 2


def _line(name: str, chances: Floats, highest: float, draws: int) -> Markup:
    """One distribution's chances as bars, of which those that a sample drew have colour."""
    drawn = sampling.one_try(chances, draws)
    notes = [f"{chance:.1%}" if index in _LABELLED else "" for index, chance in enumerate(chances)]
    tall = _LABEL_PIXELS + round(_BAR_PIXELS * chances.max() / highest)
    heights = chances * _BAR_PIXELS / highest / tall
    bars = layout.columns(
        f"Each image's chance, drawn by {name}", heights, drawn.tolist(), tall, notes
    )
    caught = len(set(sampling.OWNERS[drawn]))
    outcome = layout.named(
        f"{sampling.chance_of_every_face(chances, draws):.0%} of samples",
        f"are exact. This one has {caught} of the {len(sampling.COPIES)} faces.",
    )
    return layout.named(name.capitalize(), f"favours {_FAVOURS[name]}") + bars + outcome


def distributions(progress: Progress) -> Figure:
    display = pictures("sample")
    stack = sampling.lopsided_stack(display.data.tensor)
    by_name = {name: sampling_probabilities(stack, name)[1] for name in DISTRIBUTIONS}
    highest = max(chances.max() for chances in by_name.values())
    faces = markup.image(display.grey(stack.reshape(len(stack), -1)), "The images of the set")
    frames = {}
    for draws in _DRAWS:
        lines = [_line(name, chances, highest, draws) for name, chances in by_name.items()]
        frames[draws] = markup.box("lines", *lines, markup.box(""), faces)

    def exact(name: str, draws: int) -> float:
        return sampling.chance_of_every_face(by_name[name], draws)

    needed = next(draws for draws in _DRAWS if exact("leverage", draws) > _GOAL)
    rarest = by_name["uniform"][-1]
    return flipbook(
        "Draws, with repeats",
        frames,
        _START,
        n=stack.shape[1],
        different=len(sampling.COPIES),
        draws=_START,
        not_rarest=f"{1 - rarest:g}",
        missed=f"{(1 - rarest) ** _START:.0%}",
        uniform=f"{exact('uniform', _START):.0%}",
        goal=f"{_GOAL:.0%}",
        needed=needed,
    )
