"""The figure for the sampling distributions."""

from pages.learn_page import helpers
from pages.learn_page.helpers import Numbers
from tcore import sampling_probabilities
from tcore.algebra.cur import DISTRIBUTIONS
from tcore.drawing import markup
from tcore.drawing.display import Display
from tcore.lessons import sampling

_DRAWS = range(1, 21)
_FAVOURS = {"uniform": "all alike", "size": "the bright ones", "leverage": "the rare ones"}


def _samples(display: Display) -> dict[int, str]:
    stack = sampling.lopsided_stack(display.data.tensor)
    chances = {name: sampling_probabilities(stack, name)[1] for name in DISTRIBUTIONS}
    faces = markup.image(display.grey(stack.reshape(len(stack), -1)), "The images of the set")
    frames = {}
    for draws in _DRAWS:
        lines = ""
        for name, one in chances.items():
            drawn = sampling.one_try(one, draws)
            caught = len(set(sampling.OWNERS[drawn]))
            exact = sampling.chance_of_every_face(one, draws)
            notes = [f"{chance:.0%}" for chance in one]
            alt = f"Each image's chance, drawn by {name}"
            lines += helpers.named(name.capitalize(), f"favours {_FAVOURS[name]}")
            lines += helpers.columns(alt, 0.72 * one / one.max(), drawn.tolist(), 80, notes)
            lines += helpers.named(
                f"{exact:.0%} of samples",
                f"are exact. This one has {caught} of {len(sampling.COPIES)} faces.",
            )
        frames[draws] = f'<div class="lines">{lines}<span></span>{faces}</div>'
    return frames


def distributions() -> Numbers:
    display = helpers.sample_faces()
    helpers.flipbook(
        "draws", "Draws, with repeats", helpers.once("draws", lambda _: _samples(display)), 10
    )
    return {"n": sum(sampling.COPIES), "different": len(sampling.COPIES)}
