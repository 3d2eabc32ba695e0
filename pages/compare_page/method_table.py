"""The table of figures at the present ranks, in which a click chooses a result to look at."""

from collections.abc import Callable, Sequence

from pages.kit.widgets.galleries import clickable
from tcore.analysis.pair import LETTERS
from tcore.common.arrays import Record
from tcore.common.wording import counted, joined, signed
from tcore.experiments.differences import interval_of, paired
from tcore.experiments.sweeps import summarize
from tcore.inputs.checks import without
from tcore.inputs.fitting import Fitting
from tcore.pictures import markup
from tcore.pictures.templates import template
from tcore.selection.methods import METHODS

INTERVALS = (
    "A line is called better or worse than random picks only where the 95% paired t interval of "
    "its difference in score, over the seeds, excludes 0."
)
_COLUMNS = {
    "score": ("Score", "{:.2f}", "100 × (1 − relative error), the mean over seeds."),
    "score_spread": ("±", "{:.2f}", "The score's standard deviation over seeds."),
    "seeds": ("Seeds so far", "{:d}", "How many of its runs have finished."),
    "lead": ("Over random", "{}", "The mean difference in score from random picks, seed by seed."),
    "interval": (
        "95% interval",
        "{}",
        f"{INTERVALS} More seeds make it narrower.",
    ),
    "ssim": ("SSIM", "{:.3f}", "Structural similarity of original and reconstruction; 1 is equal."),
    "bytes": ("Bytes", "{:,.0f}", "The core, the nonzero weights and their positions, at 4 each."),
    "seconds": ("Time", "{:.2f} s", "To pick and to fit."),
    "covered": (
        "Labels covered",
        "{:.1f}",
        "How many people, or other labels, have a representative.",
    ),
    "accuracy": (
        "Cluster accuracy",
        "{:.2f}",
        "Of clustering by the heaviest representative, with clusters best matched to labels.",
    ),
    "ceiling": (
        "Its ceiling",
        "{:.2f}",
        "The highest accuracy there can be, since there are fewer clusters than labels.",
    ),
    "nmi": (
        "NMI",
        "{:.2f}",
        "Normalized mutual information of clusters and labels; 1 is full agreement.",
    ),
    "found": ("Planted found", "{:.0%}", "The share of the planted indices that were picked."),
}


def runs_of_line(line: Record, records: Sequence[Record]) -> list[Record]:
    """A method's runs. A result of the visitor's own is one, which holds for every seed."""
    runs = [record for record in records if record["method"] == line["method"]]
    return runs or [without(line, ["seed"])]


def _against_random(line: Record, records: Sequence[Record]) -> Record:
    """Nothing for a line at other ranks than the random picks, or fitted in another way."""

    def task(run: Record) -> object:
        return run["r1"], run["r2"], Fitting.of_record(run)

    runs = runs_of_line(line, records)
    random = [run for run in records if run["method"] == "random" and task(run) == task(runs[0])]
    if line["method"] == "random" or not (random and (found := paired(runs, random))):
        return {}
    if found["low"] is None:
        return {"lead": signed(found["difference"]), "interval": found["verdict"]}
    lead = f"{signed(found['difference'])}, {found['verdict']}"
    return {"lead": lead, "interval": interval_of(found)}


def _label(line: Record) -> str:
    pixels = counted(round(line["pixels"]), "pixel") if "pixels" in line else ""
    return joined(METHODS[line["method"]].label, pixels)


def lines_of(records: Sequence[Record], own: Sequence[Record], is_partial: bool) -> list[Record]:
    """For each method, the means over its seeds; then the visitor's ``own`` results.

    A partial table also has the number of seeds.
    """
    means = [
        line
        | {"label": _label(line), "seeds": line["runs"] if is_partial else None}
        | ({"score_spread": None} if line["runs"] == 1 else {})
        for line in summarize(records, ["method"])
    ]
    return [line | _against_random(line, records) for line in (*means, *own)]


def as_text(lines: Sequence[Record]) -> list[list[str]]:
    """With a head, and only the columns that hold something."""
    names = [name for name in _COLUMNS if any(line.get(name) is not None for line in lines)]

    def cell(line: Record, name: str) -> str:
        return "" if line.get(name) is None else _COLUMNS[name][1].format(line[name])

    head = ["Method", *(_COLUMNS[name][0] for name in names)]
    return [head, *([line["label"], *(cell(line, name) for name in names)] for line in lines)]


def _name(line: Record, place: int, chosen: Sequence[str]) -> str:
    if "method" not in line:
        return str(line["label"])
    letter = LETTERS[chosen.index(line["method"])] if line["method"] in chosen else ""
    return template(__file__).choice(place, line["label"], letter)


def show(
    key: str, lines: Sequence[Record], chosen: Sequence[str], choose: Callable[[str], object]
) -> None:
    """A line that has a ``method`` can be chosen. The ``chosen`` two are A and B."""
    head, *body = as_text(lines)
    notes = {label: note for label, _, note in _COLUMNS.values()}
    titles = [markup.Cell(title, title=notes[title]) for title in head[1:]]
    for place, line in enumerate(lines):
        body[place][0] = _name(line, place, chosen)

    def on_pick(place: int) -> None:
        if place < len(lines) and "method" in lines[place]:
            choose(lines[place]["method"])

    table = markup.table([["Click two lines", *titles], *body], "scores standings")
    clickable(key, markup.box("scrolling", table, data_answered_in_place=""), on_pick)
