"""Do the same picks come again? The button, the runs that it starts, and their verdict."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.kit.compute import results, sweeps
from pages.kit.session.study import Study
from pages.kit.widgets import controls
from pages.kit.widgets.downloads import csv_button
from pages.kit.widgets.texts import plain
from tcore import InputError
from tcore.analysis.repeats import Stability
from tcore.analysis.result import Analysis
from tcore.common.arrays import Record
from tcore.experiments.stability import Resample, resamples
from tcore.export.tables import share_records
from tcore.model.spec import ByHand
from tcore.views.parts import overview

_QUESTION = "Do the same picks come again?"
_REDRAW_SECONDS = 0.4


class StabilityRuns:
    """There are none until the settings ask for them. Hand picks get those of the method."""

    def __init__(self, study: Study, analysis: Analysis) -> None:
        self._study, self._chosen = study, analysis.result
        self._trials: list[Resample] = []
        self._refusal = ""
        if study.settings.stability:
            try:
                self._trials = resamples(study.data, study.method_at_same_ranks)
            except InputError as error:
                self._refusal = str(error)
        if self._trials and isinstance(study.spec, ByHand):
            self._chosen = results.result_of(study.data, study.method_at_same_ranks)
        self.is_filling = bool(sweeps.left_to_run(self._trials))

    def _of(self, records: list[Record]) -> Stability:
        shape, noun = self._study.data.tensor.shape, self._study.display.noun
        return Stability.of(self._chosen, shape, records, noun)

    def known(self) -> Stability | None:
        return self._of(sweeps.finished(self._trials)) if self._trials else None

    def _status(self, stability: Stability) -> str:
        if self.is_filling:
            return f"**{_QUESTION}** {stability.runs} of {len(self._trials)} runs have ended."
        said = f"**{_QUESTION}** From {stability.runs_in_words}."
        if isinstance(self._study.spec, ByHand):
            label = plain(self._study.by_method.entry.label)
            said += f" Hand picks cannot be made again, so the runs and the verdict are of {label}."
        return said

    def _button(self) -> None:
        if not self._study.settings.stability:
            label, icon = _QUESTION, ":material/repeat:"
        else:
            label, icon = "Stop" if self.is_filling else "Hide", ":material/close:"
        values = {"stability": not self._study.settings.stability}
        controls.button("stability", label, values, key="stability-button", icon=icon)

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
                    csv_button("stability", partial(share_records, stability, self._chosen.pixels))

        def fill() -> None:
            sweeps.stream(self._trials, draw, errors=errors, redraw_seconds=_REDRAW_SECONDS)
            if self.is_filling:
                st.rerun()  # so that the picks can be clicked again, and a download has the shares

        if self.is_filling:
            draw(sweeps.finished(self._trials))
            return fill
        fill()
        return lambda: None
