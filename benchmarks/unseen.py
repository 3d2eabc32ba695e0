"""What a core is good for, on held-out images: means and deviations over five splits."""

from collections.abc import Iterator

import tcore
from benchmarks.measure import Line
from tcore.common.arrays import Record
from tcore.data.download import in_data_folders
from tcore.experiments.held_out import ScannedRows, UnseenImages
from tcore.experiments.recognition import Recognition
from tcore.experiments.split import Split
from tcore.experiments.sweeps import summarize
from tcore.model.spec import ByMethod

_SPLITS = range(5)


def _cells(records: list[Record], names: tuple[str, ...], as_scores: bool) -> Iterator[str]:
    (summary,) = summarize(records, [])
    for name in names:
        mean = 1 - summary[name] if as_scores else summary[name]
        yield f"{100 * mean:.1f} ± {100 * summary[f'{name}_spread']:.1f}"


def lines() -> Iterator[Line]:
    data = tcore.load("orl", (56, 46))
    splits = [Split(data, 0.25, by_label=True, seed=seed) for seed in _SPLITS]
    ways: dict[type[UnseenImages | ScannedRows], tuple[str, ...]] = {
        UnseenImages: ("seen", "unseen", "random", "svd"),
        ScannedRows: ("key", "interpolated", "even", "random"),
    }
    for job, names in ways.items():
        yield "ORL, ranks", *names
        for ranks in ((14, 40), (8, 12)):
            records = [job(ByMethod("greedy", *ranks), split).run() for split in splits]
            yield str(ranks), *_cells(records, names, as_scores=True)

    classifiers = "cone", "random", "flat", "neighbour", "subspace"
    yield "Recognition", *classifiers
    for name, per_class in (("YaleB_32x32.mat", 9), ("ORL_32x32.mat", 3)):
        if (path := next(in_data_folders(name), None)) is None:
            continue
        for jitter in (0, 2):
            data = tcore.load(path, jitter=jitter)
            records = [
                Recognition(Split(data, 0.5, seed=seed), per_class).run() for seed in _SPLITS
            ]
            yield (
                f"{name}, {per_class} a person, jitter {jitter}",
                *_cells(records, classifiers, False),
            )
