"""Do the same picks come again? The button, the runs that it starts, and their verdict."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.kit.compute import sweeps
from pages.kit.session import state
from pages.kit.session.study import Study
from pages.kit.widgets.downloads import csv_button
from pages.kit.widgets.texts import help_for, plain
from tcore import InputError
from tcore.analysis.repeats import Stability
from tcore.analysis.result import Analysis
from tcore.common.arrays import Record
from tcore.experiments.stability import Resample, resamples
from tcore.export.tables import share_records
from tcore.model.spec import ByHand
from tcore.views.parts import overview

_QUESTION = "Do the same picks come again?"
_REDRAW_SECONDS = 0.6


class StabilityRuns:
    """There are none until the settings ask for them. For hand picks, the method runs."""

    def __init__(self, study: Study, analysis: Analysis) -> None:
        self._study, self._result = study, analysis.result
        self._trials: list[Resample] = []
        self._refusal = ""
        if study.settings.stability:
            try:
                self._trials = resamples(study.data, study.method_at_same_ranks)
            except InputError as error:
                self._refusal = str(error)
        self.is_filling = bool(sweeps.left_to_run(self._trials))

    def _of(self, records: list[Record]) -> Stability:
        study, method = self._study, self._study.by_method.entry
        shape, is_by_hand = study.data.tensor.shape, isinstance(study.spec, ByHand)
        return Stability.of(self._result, shape, records, study.display.noun, method, is_by_hand)

    def known(self) -> Stability | None:
        return self._of(sweeps.finished(self._trials)) if self._trials else None

    def ended(self) -> Stability | None:
        """For a file, which should not hold a count that is still rising, or one of no run."""
        known = None if self.is_filling else self.known()
        return known if known and known.runs else None

    def _status(self, stability: Stability) -> str:
        if self.is_filling:
            return f"**{_QUESTION}** {stability.runs} of {len(self._trials)} runs have ended."
        if not stability.runs:
            return f"**{_QUESTION}** Every run has failed."
        return f"**{_QUESTION}** From {stability.runs_in_words}."

    def _button(self) -> None:
        if not self._study.settings.stability:
            label, icon, tooltip = _QUESTION, ":material/repeat:", help_for("stability")
        else:
            label, icon, tooltip = "Stop" if self.is_filling else "Hide", ":material/close:", None
        change = partial(state.change, stability=not self._study.settings.stability)
        st.button(label, "stability-button", tooltip, change, icon=icon)

    def show(self, draw_picks: Callable[[Stability], None]) -> Callable[[], None]:
        """The function that it returns makes the runs that are left."""
        with st.container(horizontal=True, vertical_alignment="center"):
            self._button()
            download, status = st.container(width="content").empty(), st.container().empty()
        verdict, errors = st.empty(), st.empty()
        if self._refusal:
            status.info(plain(self._refusal))
        if not self._trials:
            return lambda: None

        def draw(records: list[Record]) -> None:
            stability = self._of(records)
            status.markdown(self._status(stability))
            if records:
                verdict.html(overview.stability_verdict(stability))
            if self.is_filling:
                draw_picks(stability)
            elif records:
                with download:
                    csv_button("stability", partial(share_records, stability, self._result.pixels))

        def fill() -> None:
            sweeps.stream(self._trials, draw, errors=errors, redraw_seconds=_REDRAW_SECONDS)
            if self.is_filling:
                st.rerun()  # so that the picks can be clicked again, and a download has the shares

        if self.is_filling:
            draw(sweeps.finished(self._trials))
            return fill
        fill()
        return lambda: None
