"""The player of a replay, and the recording behind it."""

from uuid import uuid4

from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.widgets.components import component
from tcore.common.wording import counted
from tcore.experiments.trials import result_key
from tcore.model.spec import ByMethod
from tcore.runtime.progress import Progress
from tcore.selection.recording import Recording
from tcore.views.parts.display import Display
from tcore.views.replay.scene import replay_scene


def recording(display: Display, spec: ByMethod) -> Recording:
    def record(progress: Progress) -> Recording:
        return spec.record(display.data.tensor, display.noun, progress)

    key = result_key(display.data, spec), display.noun
    return cache.worked_out("recording", key, record, title="Recording the run")


def show(display: Display, spec: ByMethod, setting: str | None = "step") -> Recording:
    """The link holds the step under the name ``setting``. Without one, only the browser does."""
    recorded, key = recording(display, spec), f"replay-{setting}"

    def draw() -> dict[str, object]:
        return {"id": uuid4().hex, "scene": replay_scene(recorded, spec.entry, display)}

    def store(step: object) -> None:
        if setting:
            state.change(**{setting: step})

    data = cache.remember(key, (display.token, result_key(display.data, spec)), draw, cache.DRAWN)
    step = getattr(state.current(), setting) if setting else None
    if setting and step and step > len(recorded.steps):
        notice = f"This run has {counted(len(recorded.steps), 'step')}, so it shows its last."
        state.correct(notice, **{setting: None})
    data = data | {"at": step, "setting": setting}
    component("replay", "#views/replay/main.js", data, key, at=store)
    return recorded
