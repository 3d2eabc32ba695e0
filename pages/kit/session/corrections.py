"""Make settings agree with the data and with each other, and say what that changed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from pages.kit.session.changes import nouns_of, work_named
from pages.kit.session.settings import OF_IMAGES, OF_ROWS, Settings
from pages.kit.session.study import axis_sizes
from tcore.common.wording import named
from tcore.inputs.constraints import ON_PICKS, UNCONSTRAINED, Constraints
from tcore.selection.methods import own_methods

Sizes = tuple[int, int]
Nouns = tuple[str, str]

LONGEST_LIST = 60  # letters; more indices are counted, not named

_PICKS = ("rows", "cols")  # the settings for each axis
_RANKS = ("r1", "r2")


class Correction(NamedTuple):
    """New values for some settings. The notice is empty if nothing is lost."""

    notice: str
    values: dict[str, Any]


def corrected(
    settings: Settings, shape: tuple[int, ...], noun: str, with_picks: bool
) -> tuple[Settings, list[str]]:
    """Settings that suit data of this shape, and a notice for each change.

    ``with_picks``: the page shows the hand picks, and applies what is kept or ruled out.
    """
    notices: list[str] = []
    while True:
        # One correction can cause or settle another, so the search starts again after each.
        correction = next(_needed(settings, shape, noun, with_picks), None)
        if correction is None:
            return settings, notices
        settings = replace(settings, **correction.values)
        if correction.notice:
            notices.append(correction.notice)


def _needed(
    settings: Settings, shape: tuple[int, ...], noun: str, with_picks: bool
) -> Iterator[Correction]:
    """All that is wrong, in order. Each check relies on those before it having found nothing."""
    sizes = axis_sizes(shape, settings.pixels)
    nouns = nouns_of(settings, noun)
    yield from _indices_past_the_end(settings, sizes, nouns)
    yield from _columns_past_the_end(settings, shape[2])
    yield from _impossible_constraints(settings.constraints, sizes, nouns)
    if not _versus_suits(settings, shape, noun):
        yield Correction("The result to compare with does not suit this data.", {"versus": None})
    yield from _empty_hand_picks(settings)
    yield from lifted(settings, nouns)
    if not (with_picks and settings.is_by_hand):  # or the sliders count the hand picks
        yield from _ranks_out_of_range(settings, sizes, with_picks)


def _indices_past_the_end(settings: Settings, sizes: Sizes, nouns: Nouns) -> Iterator[Correction]:
    for axis, names in enumerate((OF_ROWS, OF_IMAGES)):
        size = sizes[axis]
        past = f"went past the last index, {size - 1}"
        for name in names:
            value = getattr(settings, name)
            if isinstance(value, int) and value >= size:
                notice = f"The {nouns[axis]} to look at {past}, and was dropped."
                yield Correction(notice, {name: None})
            elif isinstance(value, tuple) and max(value, default=0) >= size:
                left = tuple(index for index in value if index < size)
                notice = f"{work_named(name, nouns).capitalize()} {past}. The rest stays."
                if left or name in ON_PICKS:
                    yield Correction(notice, {name: left})
                else:  # no hand pick is left, so the method picks again
                    yield Correction(notice, {name: None})


def _columns_past_the_end(settings: Settings, width: int) -> Iterator[Correction]:
    sizes = {"column": width, "shift": 1 if settings.pixels else width}
    for name, size in sizes.items():
        if (getattr(settings, name) or 0) >= size:
            notice = f"The {name} to look at went past the last, {size - 1}, and was dropped."
            yield Correction(notice, {name: None})


def _impossible_constraints(
    constraints: Constraints, sizes: Sizes, nouns: Nouns
) -> Iterator[Correction]:
    for axis, name in enumerate(_PICKS):
        noun = nouns[axis]
        if len(constraints.excluded(axis)) == sizes[axis]:
            notice = f"With every {noun} ruled out there is nothing to pick, so none is."
            yield Correction(notice, {f"exclude_{name}": ()})
        in_both = _kept_and_excluded(constraints, constraints, axis)
        if in_both:
            index = in_both[0]
            notice = f"{noun.capitalize()} {index} is in both lists: ruled out, and kept."
            freed = constraints.freeing(axis, [index])
            yield Correction(f"{notice} It is no longer kept.", vars(freed))


def _kept_and_excluded(keeping: Constraints, excluding: Constraints, axis: int) -> list[int]:
    """The indices that the first constraints keep, and the second rule out."""
    kept = set(keeping.kept(axis).tolist())
    excluded = set(excluding.excluded(axis).tolist())
    return sorted(kept & excluded)


def _versus_suits(settings: Settings, shape: tuple[int, ...], noun: str) -> bool:
    """Whether the result to compare with, if there is one, can be made as it was."""
    versus = settings.of_versus()
    if versus is None:
        return True
    # An operator's method may have been edited since, so its result is known by its picks too.
    needs_picks = versus.has_hand_picks or versus.method in own_methods()
    if needs_picks and not versus.is_by_hand:
        return False
    alone = replace(versus, versus=None, row=None, key_row=None, shift=None)
    _, notices = corrected(alone, shape, noun, with_picks=True)
    return not notices


def _empty_hand_picks(settings: Settings) -> Iterator[Correction]:
    """Hand picks start from what is kept."""
    if settings.rows == () and settings.keep_rows:
        yield Correction("", {"rows": settings.keep_rows})
    if settings.cols == () and settings.keep_cols:
        yield Correction("", {"cols": settings.keep_cols})


def lifted(settings: Settings, nouns: Nouns) -> Iterator[Correction]:
    """Hand picks overrule the constraints that they break."""
    for axis, name in enumerate(_PICKS):
        picks = getattr(settings, name)
        if picks is None:
            continue

        excluded = getattr(settings, f"exclude_{name}")
        picked_anyway = [index for index in excluded if index in picks]
        if picked_anyway:
            still_excluded = tuple(index for index in excluded if index not in picks)
            notice = _no_longer("ruled out", picked_anyway, nouns[axis])
            yield Correction(notice, {f"exclude_{name}": still_excluded})

        kept = getattr(settings, f"keep_{name}")
        not_picked = [index for index in kept if index not in picks]
        if not_picked:
            still_kept = tuple(index for index in kept if index in picks)
            notice = _no_longer("kept", not_picked, nouns[axis])
            yield Correction(notice, {f"keep_{name}": still_kept})


def _ranks_out_of_range(settings: Settings, sizes: Sizes, with_picks: bool) -> Iterator[Correction]:
    constraints = settings.by_method(1, 1).constraints if with_picks else UNCONSTRAINED
    for axis, name in enumerate(_RANKS):
        least, most = constraints.rank_range(axis, sizes[axis])
        wanted = getattr(settings, name) or least
        if wanted > most:
            why = "all that the data has" if most == sizes[axis] else "all that is not ruled out"
            yield Correction(f"{name} was lowered from {wanted} to {most}, {why}.", {name: most})
        elif wanted < least:
            notice = f"{name} was raised from {wanted} to {least}, as many as you keep."
            yield Correction(notice, {name: least})


def overruled(old: Constraints, new: Constraints, nouns: Nouns) -> Iterator[str]:
    """Notices of what was kept and is now ruled out, or the reverse."""
    for axis, noun in enumerate(nouns):
        if now_excluded := _kept_and_excluded(old, new, axis):
            yield _no_longer("kept", now_excluded, noun)
        if now_kept := _kept_and_excluded(new, old, axis):
            yield _no_longer("ruled out", now_kept, noun)


def _no_longer(state: str, indices: list[int], noun: str) -> str:
    what = named(indices, noun, LONGEST_LIST).capitalize()
    verb = "is" if len(indices) == 1 else "are"
    return f"{what} {verb} no longer {state}."
