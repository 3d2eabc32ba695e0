"""The player of a replay, and the recording behind it."""

from functools import partial

from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.widgets import views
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
    recorded = recording(display, spec)
    step = getattr(state.current(), setting) if setting else None
    if setting and step and step > len(recorded.steps):
        notice = f"This run has {counted(len(recorded.steps), 'step')}, so it shows its last."
        state.correct(notice, **{setting: None})
    key = display.token, result_key(display.data, spec)
    views.show(
        "replay",
        key,
        partial(replay_scene, recorded, spec.entry, display),
        setting,
        f"replay-{setting}",
    )
    return recorded
