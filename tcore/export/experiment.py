"""The files of a sweep: its records, its means and differences, its LaTeX table and its figure."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from tcore.common.arrays import Record
from tcore.common.wording import joined
from tcore.experiments.differences import BETTER, WORSE, rounded_difference, standings
from tcore.experiments.sweeps import of_runs
from tcore.export.tables import csv_bytes, latex_table
from tcore.inputs.checks import without
from tcore.inputs.fitting import Fitting
from tcore.selection.methods import METHODS, OPTIONS
from tcore.views.parts.paper_figures import figure_bytes
from tcore.views.sweep.figure import error_figure
from tcore.views.sweep.grouping import chart_of

RECORDS = "records.csv"
# tcore/data/files/own_output.py must recognise each, or the command would read its output as data.
FILES = (RECORDS, "summary.csv", "table.tex", "errors.pdf", "errors.png", "errors.svg")
_MARKS = {BETTER: " ↑", WORSE: " ↓"}


def _label(line: Record) -> str:
    name = line["method"].partition(", ")[0]
    if name not in METHODS:
        return str(line["method"])
    options = (f"{option} {line[option]:g}" for option in OPTIONS if option in line)
    return joined(METHODS[name].label, *options)


def _cell(line: Record) -> str:
    spread = f" ± {line['spread']:.2f}" if line["runs"] > 1 else ""
    return f"{line['score']:.2f}{spread}{_MARKS.get(line.get('verdict', ''), '')}"


@dataclass(frozen=True, eq=False)
class Experiment:
    """The finished ones of the ``planned`` runs. ``x`` is the figure's axis, if one was chosen."""

    records: Sequence[Record]
    planned: int
    against: str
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
        for line in self._standings:
            cells[line["data"], f"({line['r1']}, {line['r2']})"][_label(line)] = _cell(line)
        methods = list(dict.fromkeys(map(_label, self._standings)))
        body = [[*task, *(line.get(name, "") for name in methods)] for task, line in cells.items()]
        runs = joined(
            *Fitting.of_record(self.records[0]).phrases(), of_runs(self.records, self.planned)
        )
        foot = (
            f"Mean score ± standard deviation; {runs}. ↑ is better and ↓ worse than "
            f"{_label({'method': self.against})}, where the 95% paired t interval excludes 0."
        )
        return latex_table([["Data", "Ranks", *methods], *body], foot)

    def _figure(self, kind: str) -> bytes:
        varying = [x for x in ("r2", "r1") if len({record[x] for record in self.records}) > 1]
        x = self.x or next(iter(varying), "data")
        chart = chart_of(self.records, x)
        lacking = f"partial: {len(self.records)} of {self.planned} runs"
        subject = joined(chart.subject, lacking if len(self.records) < self.planned else "")
        return figure_bytes(error_figure(chart.lines, x, subject, chart.sets), kind)

    def render(self, name: str) -> bytes:
        """The content of the file that has this name in a folder."""
        if name == RECORDS:
            return csv_bytes(self.records)
        if name == "summary.csv":
            return csv_bytes(self.summary)
        if name == "table.tex":
            return self._table().encode()
        return self._figure(Path(name).suffix[1:])
