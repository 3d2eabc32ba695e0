"""Make settings agree with the data and with each other. Each correction comes with a notice."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pages.kit.session.changes import nouns_of, work_named
from pages.kit.session.settings import OF_IMAGES, OF_ROWS, Settings
from pages.kit.session.study import axis_sizes
from tcore.common.wording import named
from tcore.inputs.constraints import ON_PICKS, UNCONSTRAINED, Constraints
from tcore.selection.methods import own_methods

Sizes = tuple[int, int]
Nouns = tuple[str, str]
Correction = tuple[str, dict[str, Any]]  # the notice, and the new values

LONGEST_LIST = 60  # letters; more indices are counted, not named


def _of_indices(settings: Settings, sizes: Sizes, nouns: Nouns) -> Iterator[Correction]:
    for names, size, noun in zip((OF_ROWS, OF_IMAGES), sizes, nouns, strict=True):
        for name in names:
            value, past = getattr(settings, name), f"went past the last index, {size - 1}"
            if isinstance(value, int) and value >= size:
                yield f"The {noun} to look at {past}, and was dropped.", {name: None}
            elif isinstance(value, tuple) and max(value, default=0) >= size:
                cut = tuple(one for one in value if one < size)
                notice = f"{work_named(name, nouns).capitalize()} {past}, and were cut there."
                yield notice, {name: cut if cut or name in ON_PICKS else None}


def _of_constraints(settings: Settings, sizes: Sizes, nouns: Nouns) -> Iterator[Correction]:
    constraints = settings.constraints
    for axis, name in enumerate(("rows", "cols")):
        excluded, kept = constraints.excluded(axis).tolist(), constraints.kept(axis).tolist()
        if len(excluded) == sizes[axis]:
            notice = f"With every {nouns[axis]} ruled out there is nothing to pick, so none is."
            yield notice, {f"exclude_{name}": ()}
        if both := sorted(set(kept) & set(excluded)):
            notice = f"{nouns[axis].capitalize()} {both[0]} is in both lists: ruled out, and kept."
            yield f"{notice} It is no longer kept.", vars(constraints.freeing(axis, both[:1]))


def _no_longer(state: str, indices: list[int], noun: str) -> str:
    what = named(indices, noun, LONGEST_LIST).capitalize()
    return f"{what} {'is' if len(indices) == 1 else 'are'} no longer {state}."


def overruled(old: Constraints, new: Constraints, nouns: Nouns) -> Iterator[str]:
    """Notices of what was kept and is now ruled out, or the reverse."""
    for axis, noun in enumerate(nouns):
        if both := sorted({*old.kept(axis).tolist()} & {*new.excluded(axis).tolist()}):
            yield _no_longer("kept", both, noun)
        if both := sorted({*old.excluded(axis).tolist()} & {*new.kept(axis).tolist()}):
            yield _no_longer("ruled out", both, noun)


def lifted(settings: Settings, nouns: Nouns) -> Iterator[Correction]:
    """Hand picks overrule the constraints that they break."""
    for axis, (name, picks) in enumerate({"rows": settings.rows, "cols": settings.cols}.items()):
        for verb, state, is_broken in (("exclude", "ruled out", True), ("keep", "kept", False)):
            listed = getattr(settings, f"{verb}_{name}") if picks is not None else ()
            if broken := [one for one in listed if (one in (picks or ())) == is_broken]:
                notice = _no_longer(state, broken, nouns[axis])
                yield notice, {f"{verb}_{name}": tuple(one for one in listed if one not in broken)}


def _of_ranks(settings: Settings, sizes: Sizes, with_picks: bool) -> Iterator[Correction]:
    constraints = settings.by_method(1, 1).constraints if with_picks else UNCONSTRAINED
    for axis, name in enumerate(("r1", "r2")):
        least, most = constraints.rank_range(axis, sizes[axis])
        if (wanted := getattr(settings, name) or least) > most:
            why = "all that the data has" if most == sizes[axis] else "all that is not ruled out"
            yield f"{name} was lowered from {wanted} to {most}, {why}.", {name: most}
        if wanted < least:
            yield f"{name} was raised from {wanted} to {least}, as many as you keep.", {name: least}


def corrected(
    settings: Settings, shape: tuple[int, ...], noun: str, with_picks: bool
) -> tuple[Settings, list[str]]:
    """``with_picks``: the page shows the hand picks, and applies what is kept or ruled out."""
    sizes, nouns, notices = axis_sizes(shape, settings.pixels), nouns_of(settings, noun), []

    def needed(settings: Settings) -> Iterator[Correction]:
        yield from _of_indices(settings, sizes, nouns)
        yield from _of_constraints(settings, sizes, nouns)
        if versus := settings.of_versus():
            versus = replace(versus, versus=None, row=None)
            is_whole = versus.is_by_hand or not (
                versus.has_hand_picks or versus.method in own_methods()
            )
            if not is_whole or corrected(versus, shape, noun, True)[1]:
                yield "The result to compare with does not suit this data.", {"versus": None}
        for name in ("rows", "cols"):  # hand picks start from the kept ones
            if getattr(settings, name) == () and (first := getattr(settings, f"keep_{name}")):
                yield "", {name: first}
        yield from lifted(settings, nouns)
        if not (with_picks and settings.is_by_hand):  # or the sliders count the hand picks
            yield from _of_ranks(settings, sizes, with_picks)

    while correction := next(needed(settings), None):
        notices.append(correction[0])
        settings = replace(settings, **correction[1])
    return settings, list(filter(None, notices))
