"""One measured factorization, and how many of them are run."""

import time
from collections import defaultdict
from collections.abc import Generator, Hashable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import closing, contextmanager
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

from tcore.analysis.quality import label_figures, planted_share, similarity
from tcore.common.arrays import Record
from tcore.errors import MethodError
from tcore.factors.result import Factorization
from tcore.inputs.checks import TensorLike, as_nonnegative_tensor, given
from tcore.inputs.dataset import Dataset
from tcore.model.api import warm_up
from tcore.model.spec import ByMethod, Spec
from tcore.runtime.memo import Memo
from tcore.runtime.progress import Progress, part, substep
from tcore.selection.methods import OPTIONS


@dataclass(frozen=True, eq=False)
class Trial:
    """``tags`` are copied into the record. ``detailed`` adds SSIM and the figures from labels."""

    data: Dataset
    spec: ByMethod
    tags: Mapping[str, Any] = field(default_factory=dict)
    detailed: bool = False

    @property
    def record_key(self) -> Hashable:
        """Equal for trials that give the same record, but for its seed and its tags' values."""
        return result_key(self.data, self.spec), self.data.labels_key, tuple(self.tags)

    @property
    def method(self) -> str:
        return self.spec.name

    def factorize(
        self, progress: Progress | None = None, memo: Memo | None = None
    ) -> tuple[Factorization, float]:
        """The result, and the seconds that it took."""
        warm_up()
        start = time.perf_counter()
        result = self.spec.run(self.data.tensor, progress, memo)
        return result, time.perf_counter() - start

    def as_own(self, record: Record) -> Record:
        """The record of a trial with the same `record_key`, with this one's seed and tags."""
        return {**deepcopy(record), **self.tags, "seed": self.spec.seed}

    def run(self, progress: Progress | None = None, memo: Memo | None = None) -> Record:
        """With a ``memo`` the record has no time, since part of the work may have been reused."""
        result, seconds = self.factorize(progress, memo)
        return {
            **self.tags,
            **record_of(self.data, result, self.detailed, None if memo else seconds),
        }


def checked_dataset(data: TensorLike) -> Dataset:
    """A public function's data, with a nonnegative tensor. An array becomes a bare data set."""
    tensor = as_nonnegative_tensor(data)
    return replace(data, tensor=tensor) if isinstance(data, Dataset) else Dataset(tensor)


def result_key(data: Dataset, spec: Spec) -> Hashable:
    """Equal for runs that give the same picks and weights, even if their seeds differ."""
    return data.digest, spec.canonical(data.tensor.shape)


def unusual_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the method's options that were not left at their defaults."""
    return {
        name: value
        for name, value in given(**options).items()
        if name not in OPTIONS or value != OPTIONS[name].default
    }


def options_in_words(values: Mapping[str, Any]) -> str:
    """Those of the values that are options of our methods, such as "kappa 1, rounds 8"."""
    return ", ".join(f"{name} {values[name]:g}" for name in OPTIONS if name in values)


def record_of(
    data: Dataset, result: Factorization, detailed: bool, seconds: float | None = None
) -> Record:
    record: Record = {
        "method": result.method,
        "r1": len(result.rows),
        "r2": len(result.cols),
        "seed": result.seed,
        **result.fitting.as_record(),
        **unusual_options(result.options),
        "error": result.relative_error,
        "score": result.score,
        "stored": result.storage.total,
        "bytes": result.storage.bytes,
        **given(seconds=seconds),
        "rows": result.rows.tolist(),
        "cols": result.cols.tolist(),
        "shape": list(result.shape),
        "digest": result.digest,
    }
    if data.planted is not None:
        record["found"] = planted_share(data.planted, result)
    if detailed:
        record["ssim"] = similarity(data, result)
        record |= label_figures(data, result)
    return record


@contextmanager
def _collecting(failures: list[MethodError] | None) -> Iterator[None]:
    try:
        yield
    except MethodError as error:
        if failures is None:
            raise
        failures.append(error)


def trials_as_finished(
    trials: Sequence[Trial],
    executor: Executor | None = None,
    progress: Progress | None = None,
    failures: list[MethodError] | None = None,
) -> Generator[tuple[Trial, Record], None, None]:
    """Yield each trial with its record. Closing the iterator cancels what has not started.

    Trials that differ only by a seed which cannot matter share one run. If there is a list of
    ``failures``, those of a user's own method go there, and the other trials carry on.
    """
    report = part(progress, 0, 1)
    alike = defaultdict(list)
    for trial in trials:
        alike[trial.record_key, trial.detailed].append(trial)
    if executor is None:
        records: dict[Hashable, Record] = {}
        for trial in trials:
            key = trial.record_key, trial.detailed
            with _collecting(failures):
                if key not in records:
                    step = substep(report, len(records), len(alike), trial.method)
                    records[key] = trial.run(step)
                yield trial, trial.as_own(records[key])
        return
    futures = {executor.submit(Trial.run, group[0]): group for group in alike.values()}
    try:
        for done, future in enumerate(as_completed(futures), 1):
            with _collecting(failures):
                record = future.result()
                report(done / len(futures), record["method"])
                yield from ((trial, trial.as_own(record)) for trial in futures[future])
    finally:
        for future in futures:
            future.cancel()


def run_trials(
    trials: Sequence[Trial], executor: Executor | None = None, progress: Progress | None = None
) -> Iterator[Record]:
    """The records alone of `trials_as_finished`."""
    with closing(trials_as_finished(trials, executor, progress)) as finished:
        for _, record in finished:
            yield record
