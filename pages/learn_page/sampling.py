"""Figures for the sampling distributions and t-DEIM."""

from pages.learn_page import props
from pages.learn_page.props import Numbers
from tcore import sampling_probabilities
from tcore.algebra.cur import DISTRIBUTIONS
from tcore.drawing import markup
from tcore.drawing.look import Look
from tcore.drawing.marked import marked_image
from tcore.lessons import sampling

_DRAWS, _DEIM_STEPS = range(1, 21), 8
_FAVOURS = {"uniform": "all alike", "size": "the bright ones", "leverage": "the rare ones"}


def _samples(look: Look) -> dict[int, str]:
    stack = sampling.lopsided_stack(look.data.tensor)
    chances = {name: sampling_probabilities(stack, name)[1] for name in DISTRIBUTIONS}
    faces = markup.image(look.grey(stack.reshape(len(stack), -1)), "The images of the set")
    frames = {}
    for draws in _DRAWS:
        lines = ""
        for name, one in chances.items():
            drawn = sampling.one_try(one, draws)
            caught = len(set(sampling.OWNERS[drawn]))
            exact = sampling.chance_of_every_face(one, draws)
            notes = [f"{chance:.0%}" for chance in one]
            alt = f"Each image's chance, drawn by {name}"
            lines += props.named(name.capitalize(), f"favours {_FAVOURS[name]}")
            lines += props.columns(alt, 0.72 * one / one.max(), drawn.tolist(), 80, notes)
            lines += props.named(
                f"{exact:.0%} of samples",
                f"are exact. This one has {caught} of {len(sampling.COPIES)} faces.",
            )
        frames[draws] = f'<div class="lines">{lines}<span></span>{faces}</div>'
    return frames


def distributions() -> Numbers:
    look = props.sample_faces()
    props.flipbook(
        "draws", "Draws, with repeats", props.once("draws", lambda _: _samples(look)), 10
    )
    return {"n": sum(sampling.COPIES), "different": len(sampling.COPIES)}


def _deim_steps(look: Look) -> dict[int, str]:
    picks, norms = sampling.deim_on_rows(look.data.tensor, _DEIM_STEPS)
    frames = {}
    for step, (pick, left) in enumerate(zip(picks.tolist(), norms, strict=True), 1):
        picture = marked_image(
            look,
            f"The rows that t-DEIM has picked after {step} steps",
            picks[:step].tolist(),
            height=300,
            chosen=[pick],
            bars=(left / left.max()).tolist(),
        )
        note = "The bars are what the earlier picks leave of this step's singular slice."
        frames[step] = markup.panel(f"Step {step} picks row {pick}", picture, note, "rows")
    return frames


def deim() -> Numbers:
    look = props.sample_faces()
    props.flipbook("deim", "Step", props.once("deim", lambda _: _deim_steps(look)), 2)
    return {}
