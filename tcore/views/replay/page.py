"""`replay`: a method's run, step by step, in a notebook or as one file."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from tcore.common.wording import counted
from tcore.errors import InputError
from tcore.inputs.checks import TensorLike, as_integer
from tcore.inputs.fitting import Fitting
from tcore.model.api import checked_request, record_request
from tcore.pictures import markup
from tcore.runtime.memo import Memo
from tcore.runtime.progress import Progress
from tcore.selection.methods import Method, MethodLike, method_named
from tcore.selection.recording import Recording
from tcore.views.parts import page
from tcore.views.parts.captions import describe_constraints
from tcore.views.parts.display import Display
from tcore.views.parts.page import Page, display_of
from tcore.views.replay.scene import replay_scene


class Replay(Page):
    """What `replay` returns. A notebook shows its player as the last value of a cell.

    Attributes
    ----------
    selection : Selection
        The picks, as `select` returns them.
    steps : list of Step
        In the order of the run. The player and `why` count them from 1.
    note : str
        It says so if a long run was thinned, and is otherwise empty.
    html, notice : str
        The page that `save` writes; and whose pictures it holds, on what terms.
    """

    _subject = "How a method picked"

    def __init__(
        self,
        recording: Recording,
        method: Method,
        seed: int,
        display: Display,
        step: int | None = None,
    ) -> None:
        super().__init__(display)
        self._step = step
        self._recording = recording
        self._method = method
        self._seed = seed
        self.selection = recording.selection
        self.steps = recording.steps
        self.note = recording.note

    def why(self, row: int | None = None, col: int | None = None) -> str:
        """A sentence on why this row, or this image, was picked, or on where it dropped out."""
        if (row is None) == (col is None):
            raise InputError("why takes one slice: why(row=3) or why(col=7).")
        axis, name, index = (0, "row", row) if col is None else (1, "col", col)
        index = as_integer(index, name, 0, self._recording.sizes[axis] - 1)
        return self._recording.reasons(axis)[index]

    def __repr__(self) -> str:
        steps = self.note or counted(len(self.steps), "step")
        return f"Replay({self._method.label}, {self.selection!r}, {steps})"

    def _render(self) -> str:
        selection, data = self.selection, self._display.data
        row, image = self._recording.nouns
        rows = counted(len(selection.rows), f"key {row}")
        images = counted(len(selection.cols), image)
        seed = f", with seed {self._seed}" if self._method.seeded else ""
        limits = describe_constraints(selection.constraints, row, image)
        lead = f"It picks {rows} and {images}{seed}. {self._method.summary} {limits}"
        scene = replay_scene(self._recording, self._method, self._display)
        body = markup.paragraph(lead, "lead")
        body += page.embedded("replay", scene, at=self._step)
        body += page.without_scripts(f"The player needs JavaScript. {self!r}")
        body += page.credit(data)
        return page.html_document(page.title_of(f"The steps of {self._method.label}", data), body)


def replay(
    data: TensorLike,
    r1: int,
    r2: int,
    method: MethodLike = "greedy",
    seed: int = 0,
    *,
    max_shift: int | None = None,
    max_terms: int | None = None,
    exclude_rows: ArrayLike | None = None,
    exclude_cols: ArrayLike | None = None,
    keep_rows: ArrayLike | None = None,
    keep_cols: ArrayLike | None = None,
    progress: Progress | None = None,
    memo: Memo | None = None,
    **options: Any,
) -> Replay:
    """Run `select`, and record how the method picks.

    Parameters
    ----------
    data : array_like or Dataset, shape (m, n, p)
        A data set also brings its names, labels and credit, and marks its planted slices.
    r1, r2, method, seed, progress
        As in `select`. A function of your own has steps only if it yields them.
    max_shift, max_terms, exclude_rows, exclude_cols, keep_rows, keep_cols
        As in `select`.
    memo : callable, optional
        It is not used, since work that is reused could not be recorded.
    **options
        The method's own, as in `select`.

    Returns
    -------
    Replay
        With ``selection``, ``steps``, ``why(row=i)`` and ``why(col=j)``. It shows itself in a
        notebook, and ``.save(path)`` writes one HTML file that needs neither Python nor a network.
        A long run is thinned to 300 steps, and ``note`` says so.

    Notes
    -----
    For the paper's Algorithms 4.1 and 4.4, the player shows their outline.

    Examples
    --------
    >>> import tcore
    >>> run = tcore.replay(tcore.load("sample"), 4, 3, "tcur-uniform")
    >>> run.why(col=0)
    'Face 0 was never sampled: it was not among the 14 of 100 faces drawn at step 4.'
    """
    chosen = method_named(method)
    display = display_of(data)
    fitting = Fitting.checked(max_shift=max_shift, max_terms=max_terms)
    index_lists = exclude_rows, exclude_cols, keep_rows, keep_cols
    request = checked_request(data, r1, r2, chosen, seed, fitting, index_lists, progress)
    recording = record_request(chosen, request, options, display.noun)
    return Replay(recording, chosen.for_options(options), int(seed), display)
