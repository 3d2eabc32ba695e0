"""Below the picks: the core and its cost, and some reconstructions."""

from collections.abc import Callable, Hashable
from functools import partial

import streamlit as st

from pages.kit.compute import cache, results
from pages.kit.layout import frame
from pages.kit.session.study import Study
from tcore.analysis.result import Analysis
from tcore.common.wording import in_bytes
from tcore.pictures import markup
from tcore.views.parts import overview


def drawn(name: str, study: Study, key: Hashable, draw: Callable[[], str]) -> str:
    return cache.remember(f"drawn {name}", (key, study.display.token), draw, cache.DRAWN)


def _time_taken(analysis: Analysis) -> str:
    if analysis.seconds is None:
        return "none, as it was opened from a file."
    done = "to fit your picks." if analysis.result.method is None else "to pick and to fit."
    if analysis.result.method == "greedy":
        done += " Rows that an earlier run picked are reused."
    return f"{analysis.seconds:.2f} s, {done}"


def _svd_scores(analysis: Analysis) -> str:
    result = analysis.result
    around = analysis.baselines.svd_around(result.storage.bytes)
    scores = " and ".join(f"{svd['score']:.2f}" for svd in around)
    sizes = " and ".join(f"rank {svd['rank']} in {in_bytes(svd['bytes'])}" for svd in around)
    return f"scores {scores}, at {sizes}. This result scores {result.score:.2f}."


def _bound(analysis: Analysis) -> str:
    r1, r2, _ = analysis.result.core.shape
    kind = "SVD" if analysis.result.pixels else "t-SVD"
    return f"{100 * (1 - analysis.bound(r1, r2)):.2f}, by the {kind} of rank {min(r1, r2)}."


def core(study: Study, analysis: Analysis) -> None:
    result, noun = analysis.result, study.display.noun
    costs = {
        "Stored": overview.storage(result),
        "A plain SVD of about this size": _svd_scores(analysis),
    }
    if results.long_wait_for_curves(analysis) is None:  # on large data, the t-SVD waits with them
        costs["The most that any picks could score"] = _bound(analysis)
    costs["Time taken"] = _time_taken(analysis)
    st.header("The core", anchor=False)
    st.markdown(
        f"Those {'pixels' if result.pixels else 'rows'} of those {noun}s: all that is kept of the "
        "data. The rest is weights."
    )
    st.html(drawn("core", study, analysis.key, partial(overview.core, result, study.display)))
    st.html(markup.facts(costs))
    note = (
        "Every number and every position counts 4 bytes, in the data too. As 8-bit pixels, the "
        "data would take a quarter of that."
    )
    if len(result.rows) == len(result.left):
        note += " Every row is kept, so no row has really been picked."
    st.caption(note)


def reconstructions(study: Study, analysis: Analysis) -> None:
    st.header("Rebuilt from the core", anchor=False)
    examples = partial(overview.examples, analysis.result, study.display, analysis.errors)
    st.html(drawn("examples", study, analysis.key, examples))
    frame.link("Inspect", f"See the residual of any {study.display.noun}", "face")
