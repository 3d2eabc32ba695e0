"""Factorize only the selected images, or drop them."""

from dataclasses import replace
from functools import partial

from pages.inspect_page import numbering
from pages.kit.compute import picking
from pages.kit.session import state
from pages.kit.session.changes import UNDO
from pages.kit.session.remembered import session
from pages.kit.session.settings import Settings
from pages.kit.session.study import Study
from pages.kit.sources.dropping import undropped
from tcore import InputError
from tcore.common.wording import counted


def ask(message: object) -> None:
    """Defer the change, since it may have to load the data as it is without its drops."""
    match message:
        case {"numbering": int(made_in), "selected": list(selected), "keeps": bool(keeps)}:
            indices = {index for index in selected if isinstance(index, int)}
            picking.defer(partial(_narrow, made_in, indices, keeps))


def _staying(study: Study, selected: set[int], keeps: bool) -> list[int]:
    n, noun, r2 = study.data.tensor.shape[1], study.display.noun, study.spec.ranks[1]
    selected = selected & set(range(n))
    staying = sorted(selected if keeps else set(range(n)) - selected)
    if not selected:
        raise InputError(f"No {noun} is selected, so nothing has changed.")
    if len(staying) == n:
        raise InputError(f"Every {noun} is selected, so nothing has changed.")
    if len(staying) < r2:
        remedy = "Select more" if keeps else "Select fewer"
        raise InputError(
            f"That would leave {counted(len(staying), noun)}, too few for "
            f"{counted(r2, 'representative')}, so nothing has changed. "
            f"{remedy}{', or lower r2' if staying else ''}."
        )
    if set(staying) <= set(study.settings.exclude_cols):
        raise InputError(
            f"That would leave only {noun}s that are ruled out, so nothing has changed."
        )
    return staying


def _unselected(settings: Settings) -> Settings:
    """A link can also select by a label, or by opening on a cluster."""
    if settings.view == "clusters":
        settings = replace(settings, view="", colour="cluster")
    return replace(settings, selected=None, label=None)


def _narrow(made_in: int, selected: set[int], keeps: bool, study: Study) -> None:
    if made_in != numbering.present():  # a second click on data that the first has narrowed
        return
    staying, noun = _staying(study, selected, keeps), study.display.noun
    _, images = undropped(study.data)
    places = images.kept()
    # Ranks that were never chosen follow the size of the set, and would change unasked.
    r1, r2 = study.by_method.ranks
    settings = replace(_unselected(state.current()), r1=r1, r2=min(r2, len(staying)))
    images.keep([places[index] for index in staying], settings)
    if keeps:
        done = f"This factorizes only the {counted(len(staying), noun)} that you selected."
    else:
        done = f"Dropped {counted(len(places) - len(staying), noun)}."
    others = [notice.removesuffix(UNDO).strip() for notice in session().notices]
    state.adopt(state.current(), [" ".join([done, *others, UNDO])])
