"""Run the ticked methods on the present data, and lay out what they give."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import fmean

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.compare_page import baselines, method_curves, method_table
from pages.compare_page.baselines import NO_SHIFTS, VERSUS, Line
from pages.kit.compute import results, sweeps
from pages.kit.compute.progress import TooSlow, with_time_limit
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.study import Study
from pages.kit.session.subject import of_data, of_model, set_subject
from pages.kit.widgets import controls, side_by_side
from pages.kit.widgets.downloads import csv_button, latex_button
from pages.kit.widgets.method_choice import ticked_methods
from pages.kit.widgets.texts import help_for
from tcore.common.arrays import Record
from tcore.common.wording import score_gap
from tcore.experiments.differences import interval_of, paired
from tcore.experiments.sweeps import of_runs, plan
from tcore.experiments.trials import Trial
from tcore.factors.result import Factorization
from tcore.model.spec import ByMethod, Spec, model_of, with_picks
from tcore.runtime.progress import Progress
from tcore.selection.methods import METHODS

_DEFAULT = ("greedy", "cos-ntf", "tcur-uniform", "medoids", "even")
_OPENING = ("cos-ntf", "tcur-uniform")  # the paper's two algorithms
_TIME_LIMIT = (3.0, 15.0)  # seconds: after the first, is a run on course for over the second?


def _trials(study: Study, methods: list[str]) -> list[Trial]:
    """The present ranks come first, since the table waits for them."""
    present, settings = study.by_method, study.settings
    others = [(present.r1, r2) for r2 in method_curves.ranks(study, 1)]
    others += [(r1, present.r2) for r1 in method_curves.ranks(study, 0)]
    others = [pair for pair in others if pair != present.ranks]
    seeds = range(present.seed, present.seed + settings.repeats)
    specs = plan(methods, [present.ranks], seeds, **model_of(present))
    specs += plan(methods, others, seeds if settings.bands else seeds[:1], **model_of(present))
    return [_trial(study, spec) for spec in specs]


def _trial(study: Study, spec: ByMethod) -> Trial:
    """A matrix method gets as many pixels as r1 rows hold, so that all cores have one size."""
    tags: Record = {"data": study.data.title}
    is_at_present = spec.ranks == study.by_method.ranks
    if spec.pixels:
        tags |= {"r1": spec.r1, "pixels": spec.r1 * study.data.tensor.shape[2]}
        spec = replace(spec, r1=tags["pixels"])
    return Trial(study.data, spec, tags, is_at_present)


def _held_back(trials: list[Trial], methods: list[str]) -> list[Trial]:
    """Without the methods that proved slow, until they are asked for. Finished runs still show."""
    slow, data = session().choices.slow_methods, trials[0].data.digest
    for name in METHODS:
        left = [trial for trial in trials if trial.method == name and not sweeps.finished([trial])]
        if not (left and slow.get((data, name))):
            st.empty()  # or a notice that no longer holds would stay until the runs end
            continue
        trials = [trial for trial in trials if trial not in left]
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(
                f":material/hourglass_top: **{METHODS[name].label} would take long** on this data. "
                f"At its pace so far a run takes {slow[data, name]:.0f} s. Runs left: {len(left)}."
            )
            if name == "cos-ntf":
                swapped = ("hybrid" if method == name else method for method in methods[:-1])
                instead = {"methods": tuple(dict.fromkeys(swapped))}
                controls.button("method", "Use hybrid instead", instead, type="primary")
            allowed = ({(data, name): None},)
            st.button("Run it anyway", f"allow-{name}", help_for("run"), slow.update, allowed)
    return trials


def _timed(trial: Trial, progress: Progress) -> Progress:
    """Stops the page at a slow run, and draws it again with that method held back."""
    slow, key = session().choices.slow_methods, (trial.data.digest, trial.method)
    if key in slow:
        return progress
    watched = with_time_limit(progress, *_TIME_LIMIT)

    def report(fraction: float, message: str) -> None:
        try:
            watched(fraction, message)
        except TooSlow as stopped:
            slow[key] = stopped.seconds
            st.rerun()

    return report


def _seconds_for(trials: list[Trial], timed: list[Record]) -> float:
    """By each method's time at the present ranks. One that failed there has none."""
    seconds = {record["method"]: record["seconds"] for record in timed}
    return sum(seconds.get(trial.method, 0) for trial in sweeps.left_to_run(trials))


def _chosen(names: list[str]) -> list[str]:
    """The two lines that stand side by side, of those that the table has or will have."""
    wanted = [*(state.current().lines or ()), *_OPENING, *names]
    return [name for name in dict.fromkeys(wanted) if name in names][:2]


def _choose(names: list[str], name: str) -> None:
    """The last two that were clicked are A and B."""
    if name != (last := _chosen(names)[-1]):
        state.change(lines=(last, name))


def _pair(
    study: Study, chosen: list[str], records: list[Record], others: dict[str, Line]
) -> Callable[[], None] | None:
    """A method's result is fitted to the picks of its first seed, and not picked again."""
    firsts = {
        record["method"]: record for record in records if record["seed"] == study.by_method.seed
    }
    if len(chosen) < 2 or not all(name in firsts or name in others for name in chosen):
        return None
    specs = [
        others[name].spec if name in others else replace(study.by_method, method=name)
        for name in chosen
    ]

    def result(name: str, spec: Spec) -> Factorization:
        if name == VERSUS:
            return results.versus_result(study.data, spec)
        if name in others:
            return results.result_of(study.data, spec)
        first = firsts[name]
        fitted, _ = results.computed(study.data, with_picks(spec, first["rows"], first["cols"]))
        return replace(fitted, method=name, seed=first["seed"])

    def both() -> side_by_side.Results:
        return result(chosen[0], specs[0]), result(chosen[1], specs[1])

    keys = (results.key_of(study.data, spec) for spec in specs)
    alone = [others[name].record if name in others else firsts[name] for name in chosen]
    controls.remark(_against_the_means(alone, records))
    return side_by_side.show(study.display, (*chosen, *keys, study.by_method.seed), both)


def _against_the_means(pair: list[Record], records: list[Record]) -> str:
    """Say that the pair is of one seed, and which is better over the table's seeds, if either."""
    a, b = (method_table.runs_of_line(side, records) for side in pair)
    seeds = [side["seed"] for side, runs in zip(pair, (a, b), strict=True) if len(runs) > 1]
    if not (seeds and (found := paired(a, b))):
        return ""
    mean_a, mean_b = (fmean(run["score"] for run in runs) for runs in (a, b))
    is_reversed = score_gap(pair[0]["score"], pair[1]["score"]) * score_gap(mean_a, mean_b) < 0
    if found["low"] is None:
        judged = "Their gap does not vary, so it has no interval."
    else:
        judged = f"A against B is {found['verdict']}: the 95% interval is {interval_of(found)}."
    return (
        f"The pair below is of seed {seeds[0]} alone. Over the table's seeds, A scores "
        f"{mean_a:.2f} and B {mean_b:.2f}{', which is **the other way round**' * is_reversed}. "
        f"{judged}"
    )


def show(study: Study, beside_title: DeltaGenerator) -> None:
    present, settings = study.by_method, study.settings
    about = of_data(study.data), of_model(present)
    with beside_title.popover("Methods", width="content"):
        methods = ticked_methods("methods", _DEFAULT, ["random"])
    menu = beside_title.popover("Download", icon=":material/download:")
    downloads = menu.container(width=340, gap="xsmall")
    csv_place, latex_place, figures_place = (downloads.empty() for _ in range(3))
    planned = _trials(study, methods)
    planned_at_present = [trial for trial in planned if trial.detailed]
    with st.container():
        trials = _held_back(planned, methods)
    at_present = [trial for trial in trials if trial.detailed]
    errors, table, button = (st.container().empty() for _ in range(3))
    pair, folded = st.container(), st.container()  # these keep what they hold during a run
    own = baselines.own_lines(study)
    curves = method_curves.MethodCurves(study, methods, [line.record for line in own.values()])
    names = [*methods, *own, NO_SHIFTS]
    chosen, choose = _chosen(names), partial(_choose, names)

    def lines_of(records: list[Record]) -> list[Record]:
        records = sorted(records, key=lambda record: methods.index(record["method"]))
        is_partial = len(records) < len(planned_at_present)
        return method_table.lines_of(records, [line.record for line in own.values()], is_partial)

    def draw(records: list[Record]) -> None:
        with table:
            method_table.show(f"standings-{len(records)}", lines_of(records), chosen, choose)

    sweeps.stream_on_request("compare", "Run", at_present, draw, button, 0, _timed, errors)
    records, plain = sweeps.finished(at_present), baselines.without_shifts(study)
    with pair:
        add_download = _pair(study, chosen, records, own | {NO_SHIFTS: plain})
    lines = lines_of(records)
    simple = [plain.record, *baselines.records(study, (lines or [plain.record])[0]["bytes"])]
    svd = " and ".join(f"{record['score']:.2f}" for record in simple if "SVD" in record["label"])
    with folded.expander(
        f"Baselines: a plain SVD of about the first line's size scores {svd}", key="baselines"
    ):
        method_table.show("simple", simple, chosen, choose)
    set_subject(*about, of_runs(records, len(planned_at_present)))
    with latex_place:
        latex_button("standings", method_table.as_text(lines + simple), method_table.INTERVALS)
    if add_download:
        set_subject(*about, f"seed {present.seed}")
        with downloads:
            add_download()

    def on_curves(trial: Trial) -> bool:
        return settings.bands or trial.spec.seed == present.seed

    def draw_curves(records: list[Record]) -> None:
        runs = sweeps.finished(planned)
        set_subject(*about, of_runs(runs, len(planned)))
        with csv_place:
            csv_button("runs", lambda: [*runs, *own_runs], "CSV of every run")
        set_subject(*about, of_runs(records, sum(map(on_curves, planned))))
        curves.draw(records)
        with figures_place.container(gap="xsmall"):
            curves.add_downloads()

    own_runs = [{"data": study.data.title, **line.record} for line in (*own.values(), plain)]
    trials = list(filter(on_curves, trials))
    is_stopped = sweeps.left_to_run(at_present)  # then nothing may start unasked
    seconds = None if is_stopped else _seconds_for(trials, records)
    sweeps.stream_on_request(
        "curves", "Compute the curves", trials, draw_curves, curves.button, seconds, _timed, errors
    )
