"""Figures for the paper's two examples, whose images are three pixels high and two wide.

pixel_sums.js multiplies and adds the very numbers that it prints.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from tcore.algebra.cur import check_tcur
from tcore.data.generated.examples import second_example
from tcore.model.api import fit
from tcore.pictures import markup
from tcore.runtime.progress import Progress
from tcore.views.course.experiments import examples
from tcore.views.course.experiments.examples import KEY, Term
from tcore.views.course.figures.figure import Figure, choice, tiny

SCALES, START = range(1, 6), (25, 50)


def _sum(title: str, noun: str, wanted: int, *ends: Sequence[Term]) -> dict[str, Any]:
    """With two ``ends``, a slider mixes their weights."""
    terms = []
    for versions in zip(*ends, strict=True):
        weights = [term.weight for term in versions]
        terms.append({"index": versions[0].index, "shift": versions[0].shift, "weights": weights})
    return {"title": title, "noun": noun, "wanted": wanted, "terms": terms}


def _written(terms: Sequence[Term]) -> str:
    """The sum for the first pixel. A line may break between two products, but not within one."""
    products = []
    for term in terms:
        if term.weight:
            weight = f"(−{-term.weight:g})" if term.weight < 0 else f"{term.weight:g}"
            products.append(f"{weight}&nbsp;×&nbsp;{term.picture[0, 0]:g}")
    total = sum(term.weight * term.picture[0, 0] for term in terms)
    return f"{' + '.join(products)} =&nbsp;{total:g}"


def many_factors(progress: Progress) -> Figure:
    cases = []
    for scale in SCALES:
        tensor, image_at_0, row_at_0 = examples.first_sums(0, 0, scale)
        _, image_at_1, row_at_1 = examples.first_sums(1, 1, scale)
        sums = [
            _sum("Image 2, from the representatives", "image", 2, image_at_0, image_at_1),
            _sum("Row 2, from the key rows: a line for each image", "row", 2, row_at_0, row_at_1),
        ]
        cases.append({"tensor": tensor.tolist(), "rows": KEY, "cols": KEY, "sums": sums})
    a, b = (share / 100 for share in START)
    numbers = {
        "b": f"{b:g}",
        "worked": _written(examples.first_sums(a, b, 1)[1]),
        "at_zero": _written(examples.first_sums(a, 0, 1)[1]),
    }
    return Figure("pixel-sums", {"cases": cases, "mix": START}, numbers)


def _pair(cols: tuple[int, ...]) -> Figure:
    tensor = second_example()
    (image,) = {0, 1, 2} - set(cols)
    signed = examples.signed_terms(tensor, cols, image)
    nonnegative = examples.nonnegative_terms(tensor, cols, image)
    sums = [
        _sum(f"Image {image}, by the t-CUR's weights", "image", image, signed),
        _sum(f"Image {image}, by nonnegative weights", "image", image, nonnegative),
    ]
    check = check_tcur(tensor, KEY, cols)
    error = fit(tensor, KEY, cols).relative_error
    lowest = f"{round(check.lowest_weight, 3) + 0.0:g}".replace("-", "−")
    answers = (
        ("Is the t-CUR exact?", check.exact, f"Its error is {tiny(check.relative_error)}."),
        ("Are its weights nonnegative?", check.nonnegative, f"The lowest is {lowest}."),
        ("Is the core coseparable?", error < 1e-10, f"The whole tensor's error is {tiny(error)}."),
    )
    cards = markup.cards(*((asked, "yes" if yes else "no", why) for asked, yes, why in answers))
    case = {"tensor": tensor.tolist(), "rows": KEY, "cols": cols, "sums": sums, "cards": cards}
    is_core = all(yes for _, yes, _ in answers)
    return Figure("pixel-sums", {"cases": [case]}, {"worked": _written(signed), "core": is_core})


def negative_weight(progress: Progress) -> Figure:
    pairs = {f"{i}{j}": (f"{i} and {j}", _pair((i, j))) for i, j in combinations(range(3), 2)}
    [(core, figure)] = [(label, pair) for label, pair in pairs.values() if pair.numbers["core"]]
    start, shown = pairs["02"]
    return choice(
        "pair",
        "Picked images",
        pairs,
        "02",
        first=start,
        worked=shown.numbers["worked"],
        core=core,
        core_worked=figure.numbers["worked"],
    )
