"""The figure for the sampling distributions."""

from functools import partial

import numpy as np

from tcore.algebra.cur import DISTRIBUTIONS, sampling_probabilities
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


def distributions(progress: Progress) -> Figure:
    display, frames = pictures("sample"), {}
    stack = sampling.lopsided_stack(display.data.tensor)
    chances = {name: sampling_probabilities(stack, name)[1] for name in DISTRIBUTIONS}
    exact = {name: partial(sampling.chance_of_every_face, one) for name, one in chances.items()}
    faces = markup.image(display.grey(stack.reshape(len(stack), -1)), "The images of the set")
    highest = max(one.max() for one in chances.values())
    for draws in _DRAWS:
        lines = ""
        for name, one in chances.items():
            drawn = sampling.one_try(one, draws)
            caught = len(set(sampling.OWNERS[drawn]))
            notes = [f"{chance:.1%}" * (at in _LABELLED) for at, chance in enumerate(one)]
            alt = f"Each image's chance, drawn by {name}"
            lines += layout.named(name.capitalize(), f"favours {_FAVOURS[name]}")
            tall = _LABEL_PIXELS + round(_BAR_PIXELS * one.max() / highest)
            heights = one * _BAR_PIXELS / highest / tall
            lines += layout.columns(alt, heights, drawn.tolist(), tall, notes)
            lines += layout.named(
                f"{exact[name](draws):.0%} of samples",
                f"are exact. This one has {caught} of the {len(sampling.COPIES)} faces.",
            )
        frames[draws] = f'<div class="lines">{lines}<span></span>{faces}</div>'
    needed, rarest = next(k for k in _DRAWS if exact["leverage"](k) > _GOAL), chances["uniform"][-1]
    return flipbook(
        "Draws, with repeats",
        frames,
        _START,
        n=stack.shape[1],
        different=len(sampling.COPIES),
        draws=_START,
        not_rarest=f"{1 - rarest:g}",
        missed=f"{(1 - rarest) ** _START:.0%}",
        uniform=f"{exact['uniform'](_START):.0%}",
        goal=f"{_GOAL:.0%}",
        needed=needed,
    )
