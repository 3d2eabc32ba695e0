"""The files of a sweep: its records, its means and differences, its LaTeX table and its figure."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from tcore.common.arrays import Record
from tcore.common.wording import joined
from tcore.experiments.differences import (
    BETTER,
    NO_SPREAD,
    ONE_SEED,
    WORSE,
    rounded_difference,
    standings,
)
from tcore.experiments.sweeps import Variant, of_runs, partial_in_words, variant_name
from tcore.experiments.trials import options_in_words
from tcore.export.tables import csv_bytes, latex_table
from tcore.inputs.checks import without
from tcore.inputs.fitting import Fitting
from tcore.selection.methods import METHODS
from tcore.views.parts.paper_figures import figure_bytes
from tcore.views.sweep.figure import panels_figure
from tcore.views.sweep.grouping import chart_of

# tcore/data/files/own_output.py must recognise each, or the command would read its output as data.
FILES = ("records.csv", "summary.csv", "table.tex", "errors.pdf", "errors.png", "errors.svg")
_MARKS = {BETTER: " ↑", WORSE: " ↓", ONE_SEED: " †", NO_SPREAD: " †"}


def _label(method: str, options: str = "") -> str:
    """``method`` may have its options in it already."""
    name, _, said = method.partition(", ")
    return joined(METHODS[name].label if name in METHODS else name, said or options)


def _cell(line: Record) -> str:
    spread = f" ± {line['spread']:.2f}" if line["runs"] > 1 else ""
    return f"{line['score']:.2f}{spread}{_MARKS.get(line.get('verdict', ''), '')}"


@dataclass(frozen=True, eq=False)
class Experiment:
    """The finished ones of the ``planned`` runs. ``x`` is the figure's axis, if one was chosen."""

    records: Sequence[Record]
    planned: int
    against: Variant
    x: str | None = None

    @cached_property
    def _standings(self) -> list[Record]:
        return standings(self.records, self.against)

    @property
    def summary(self) -> list[Record]:
        """A line for each data set, ranks and method."""
        lines = []
        for line in self._standings:
            names = {name: line[name] for name in ("data", "method", "r1", "r2", "runs")}
            scores = {name: round(line[name], 4) for name in ("score", "spread")}
            figures = names | scores | rounded_difference(line)
            lines.append(figures | without(line, [*figures, "seeds"]))
        return lines

    def _table(self) -> str:
        """As the paper's: a line for each data set and ranks, and a column for each method."""
        cells: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        labels = [_label(line["method"], options_in_words(line)) for line in self._standings]
        for line, label in zip(self._standings, labels, strict=True):
            cells[line["data"], f"({line['r1']}, {line['r2']})"][label] = _cell(line)
        methods = list(dict.fromkeys(labels))
        body = [[*task, *(line.get(name, "") for name in methods)] for task, line in cells.items()]
        return latex_table([["Data", "Ranks", *methods], *body], self._foot())

    def _foot(self) -> str:
        fitting = Fitting.of_record(self.records[0])
        runs = joined(*fitting.phrases(), of_runs(self.records, self.planned))
        foot = (
            f"Mean score ± standard deviation; {runs}. ↑ is better and ↓ worse than "
            f"{_label(variant_name(self.against))}, where the 95% paired t interval excludes 0."
        )
        if any(line.get("verdict") in (ONE_SEED, NO_SPREAD) for line in self._standings):
            foot += " † has no interval, since its difference does not vary over the seeds."
        if any(METHODS[run["method"]].pixels for run in self.records if run["method"] in METHODS):
            foot += " A matrix method keeps r1 single pixels, not rows."
        return foot

    def _figure(self, kind: str) -> bytes:
        """Curves get a panel for each data set."""
        varying = [x for x in ("r2", "r1") if len({record[x] for record in self.records}) > 1]
        x = self.x or next(iter(varying), "data")
        panels = defaultdict(list)
        for record in self.records:
            panels[None if x == "data" else record["data"]].append(record)
        lacking = partial_in_words(len(self.records), self.planned)
        charts = [chart_of(records, x) for records in panels.values()]
        titled = [chart._replace(subject=joined(chart.subject, lacking)) for chart in charts]
        return figure_bytes(panels_figure(titled, x), kind)

    def render(self, name: str) -> bytes:
        """The content of the file that has this name in a folder."""
        if name == "records.csv":
            return csv_bytes(self.records)
        if name == "summary.csv":
            return csv_bytes(self.summary)
        if name == "table.tex":
            return self._table().encode()
        return self._figure(Path(name).suffix[1:])
