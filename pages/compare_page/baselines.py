"""The lines of the table besides the methods': the visitor's own results, and simple baselines."""

from dataclasses import dataclass

from pages.kit.compute import cache, results
from pages.kit.session.study import Study
from tcore.common.arrays import Record
from tcore.experiments.trials import record_of
from tcore.factors.result import NUMBER_BYTES
from tcore.inputs.constraints import ON_PICKS
from tcore.model.spec import Spec
from tcore.views.parts.captions import full_name

BY_HAND, VERSUS, NO_SHIFTS = "hand", "versus", "no-shifts"  # their names in a link


@dataclass(frozen=True)
class Line:
    """A result that has a line of its own, though it is none of the sweep's runs."""

    spec: Spec
    record: Record


def _line(study: Study, name: str, spec: Spec, label: str) -> Line:
    def compute() -> Record:
        result = results.result_of(study.data, spec)
        constraints = {name: list(getattr(result.constraints, name)) for name in ON_PICKS}
        record = record_of(study.data, result, detailed=True)
        record |= {name: indices for name, indices in constraints.items() if indices}
        return record | {"picked_by": result.method or "hand"}

    key = results.key_of(study.data, spec), study.data.labels_key
    return Line(
        spec, cache.remember(f"{name} record", key, compute) | {"method": name, "label": label}
    )


def own_lines(study: Study) -> dict[str, Line]:
    """The hand picks, and the result that is kept for comparison."""
    data, lines = study.data, {}
    if study.settings.is_by_hand:
        spec = results.hand_spec(data)
        label = "Your picks" if spec.ranks == study.spec.ranks else f"Your picks, at {spec.ranks}"
        lines[BY_HAND] = _line(study, BY_HAND, spec, label)
    if versus := results.versus_spec(data):
        name = full_name(results.versus_result(data, versus), study.display.noun)
        name = ", ".join([name, *versus.fitting.lifted_from(study.spec.fitting)])
        lines[VERSUS] = _line(study, VERSUS, versus, f"Kept: {name}")
    return lines


def without_shifts(study: Study) -> Line:
    return _line(study, NO_SHIFTS, study.by_method.shifting_by(0), "Greedy without shifts")


def records(study: Study, budget: float) -> list[Record]:
    """Those that are no results. The SVD's ranks lie on both sides of ``budget`` bytes."""
    data, (m, _, p), others = study.data, study.data.tensor.shape, results.baselines(study.data)
    lines: list[Record] = [
        {
            "label": f"A plain SVD of rank {svd['rank']}",
            "score": svd["score"],
            "bytes": svd["bytes"],
        }
        for svd in others.svd_around(budget)
    ]
    mean = {"score": others.mean_score, "bytes": NUMBER_BYTES * m * p}
    lines.append({"label": "The mean of the set", **mean})
    if data.has_several_labels:
        figures = others.k_means(study.by_method.r2, study.by_method.seed)
        lines.append({"label": "k-means, for its clusters", **figures})
    return lines
