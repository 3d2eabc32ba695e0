"""What the methods are compared with, besides each other: simple baselines, and hand picks."""

from functools import partial

from pages.kit.compute import results
from pages.kit.compute.cache import remember
from pages.kit.session.study import Study
from tcore.arrays import Record
from tcore.experiments.trials import record_of
from tcore.factors.result import NUMBER_BYTES
from tcore.selection.methods import METHODS

BY_HAND = "by hand"


def hand_records(study: Study) -> list[Record]:
    """The hand picks' record, if any. It has a ``label``, and says if its rows are pixels."""
    if not study.settings.is_by_hand:
        return []
    data, spec = study.data, results.hand_spec(study.data)
    analysis = results.analysis_of(data, spec)
    label = "Your picks" if spec.ranks == study.spec.ranks else f"Your picks, at {spec.ranks}"
    compute = partial(record_of, data, analysis.result, detailed=True)
    record = remember("hand record", (analysis.key, data.labels_key), compute)
    return [record | {"method": BY_HAND, "label": label, "pixels": spec.pixels}]


def label_of(record: Record) -> str:
    return str(record.get("label") or METHODS[record["method"]].label)


def has_pixels(record: Record) -> bool:
    return bool(
        record["pixels"] if record["method"] == BY_HAND else METHODS[record["method"]].pixels
    )


def records(study: Study, first_line: Record) -> list[Record]:
    """Lines for the table. The SVD's ranks lie on both sides of the ``first_line``'s bytes."""
    data, greedy, (m, _, p) = study.data, study.by_method, study.data.tensor.shape
    (plain, _), others = results.computed(data, greedy.with_max_shift(0)), results.baselines(data)
    scores_and_bytes = {"Greedy without shifts": (plain.score, plain.storage.bytes)}
    for one in others.svd_around(first_line["bytes"]):
        scores_and_bytes[f"A plain SVD of rank {one['rank']}"] = one["score"], one["bytes"]
    scores_and_bytes["The mean of the set"] = others.mean_score, NUMBER_BYTES * m * p
    lines: list[Record] = [
        {"Method": name, "score": score, "bytes": size}
        for name, (score, size) in scores_and_bytes.items()
    ]
    if data.has_several_labels:
        lines.append(
            {"Method": "k-means, for its clusters", **others.k_means(greedy.r2, greedy.seed)}
        )
    return lines
