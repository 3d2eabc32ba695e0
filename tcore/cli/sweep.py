"""Compare methods over data sets, ranks and seeds, and print the means and differences as CSV."""

import argparse
import re
import sys
from pathlib import Path

from tcore.cli.dropping import check_drop
from tcore.cli.fitting import add_fitting, fitting_of
from tcore.cli.flags import with_flags
from tcore.cli.methods import method_argument, methods_from
from tcore.cli.reading import add_source, source_of
from tcore.cli.running import add_scheduler, print_csv, report_failures, run_and_keep
from tcore.cli.terminal import count, progress_bar
from tcore.cli.writing import checked_outputs, write_outputs
from tcore.common.arrays import Record
from tcore.errors import MethodError
from tcore.experiments.sweeps import Variant, sweep_trials
from tcore.export.experiment import FILES, RECORDS, Experiment
from tcore.inputs.dataset import Dataset
from tcore.runtime.atomic import write_together
from tcore.selection.methods import METHODS, name_of

_DEFAULT_METHODS = ("greedy", "hybrid", "tcur-uniform", "even")


def _ranks(text: str) -> tuple[int, int]:
    if not (found := re.fullmatch(r"([0-9]+)[,x]([0-9]+)", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is no pair of ranks. Write r1,r2, such as 8,12")
    return int(found[1]), int(found[2])


def _method(text: str) -> tuple[str, dict[str, float]]:
    """A method's name or address, and the options that follow a name."""
    name, _, listed = text.partition(":")
    if name not in METHODS:
        return method_argument(text), {}
    try:
        pairs = (option.split("=") for option in listed.split(",") if listed)
        return name, {
            key: int(value) if value.isdecimal() else float(value) for key, value in pairs
        }
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"the options in {text!r} cannot be read. Write them as in cos-ntf:kappa=1,rounds=8"
        ) from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser, meaning="each is a data set of its own: a file")
    parser.add_argument(
        "--ranks",
        nargs="+",
        action="extend",
        type=_ranks,
        required=True,
        metavar="R1,R2",
        help="pairs of key rows and representatives, such as 8,6 8,12",
    )
    parser.add_argument(
        "--methods",
        "--method",
        nargs="+",
        action="extend",
        type=_method,
        metavar="METHOD",
        help="names, perhaps with options as in greedy:effort=2, or your own as mine.py:name "
        f"(default: {' '.join(_DEFAULT_METHODS)})",
    )
    parser.add_argument(
        "--against",
        type=method_argument,
        default="random",
        metavar="METHOD",
        help="the method to compare with, which is always run (default: random)",
    )
    parser.add_argument("--seeds", type=count, default=5, help="runs of each method (default: 5)")
    parser.add_argument(
        "--x",
        choices=("r2", "r1", "bytes", "data"),
        help="the figure's axis (default: what varies)",
    )
    parser.add_argument(
        "--out",
        action="append",
        default=[],
        metavar="PATH",
        help="a .csv of the records, a .tex, a .pdf, .png or .svg, or a folder for all; repeatable",
    )
    add_scheduler(parser)
    add_fitting(parser)


def _data_sets(options: argparse.Namespace) -> dict[str, Dataset]:
    """By their titles, which hold no path. Equal titles are numbered."""
    sets: dict[str, Dataset] = {}
    for place, name in enumerate(dict.fromkeys(options.source), 1):
        source = source_of(options, [name])
        with progress_bar(f"Reading {Path(name).name}") as progress:
            data = source.read(progress)
        check_drop(source, data)
        for note in data.notes:
            print(with_flags(note), file=sys.stderr)
        sets[f"{data.title} ({place})" if data.title in sets else data.title] = data
    return sets


def _variants(
    asked: list[tuple[str, dict[str, float]]], against: str, unusable: list[MethodError]
) -> list[Variant]:
    """Ours in their order, then the user's, and last the one to compare with."""
    others = [method for method in asked if method != (against, {})]
    ours: list[Variant] = []
    for name, options in others:
        if name in METHODS and (name, options) not in ours:
            ours.append((name, options))
    files = methods_from([name for name, _ in others if name not in METHODS], unusable)
    return [*ours, *files, *methods_from([against])]


def run(options: argparse.Namespace) -> int:
    asked = options.methods or [(name, {}) for name in _DEFAULT_METHODS]
    unusable: list[MethodError] = []
    variants = _variants(asked, options.against, unusable)
    [against] = methods_from([options.against])
    addresses = [options.against, *(name for name, _ in asked)]
    outputs = checked_outputs(options, FILES, FILES, addresses)
    report_failures(unusable)  # at once, since the runs may take long
    sets = _data_sets(options)
    ranks = list(dict.fromkeys(options.ranks))
    trials = sweep_trials(sets, variants, ranks, range(options.seeds), fitting_of(options))

    def keep(records: list[Record]) -> None:
        experiment = Experiment(records, len(trials), name_of(against), options.x)
        # The records go first, so that a second Ctrl-C during the drawing does not lose them.
        of_records = [path for path, name in outputs.items() if name == RECORDS]
        write_together({path: experiment.render(RECORDS) for path in of_records})
        print_csv(experiment.summary)
        files = {path: experiment.render(name) for path, name in outputs.items()}
        write_outputs(options, files, "sweep")

    has_worked = run_and_keep(trials, options.scheduler, keep)
    return 0 if has_worked and not unusable else 2
