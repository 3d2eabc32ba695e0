"""Compare methods over data sets, ranks and seeds, and print the means and differences as CSV."""

import argparse
import re
from pathlib import Path
from typing import NamedTuple

from tcore.cli.fitting import add_fitting, fitting_of
from tcore.cli.methods import method_argument, methods_from
from tcore.cli.reading import add_source, read_with_notes, source_of
from tcore.cli.running import add_scheduler, print_csv, report_failures, run_and_keep
from tcore.cli.terminal import count
from tcore.cli.writing import checked_outputs, write_outputs
from tcore.common.arrays import Record
from tcore.errors import MethodError
from tcore.experiments.sweeps import Variant, sweep_trials, variant_name
from tcore.export.experiment import FILES, Experiment
from tcore.inputs.dataset import Dataset

_DEFAULT_METHODS = ("greedy", "hybrid", "tcur-uniform", "even")


def _ranks(text: str) -> tuple[int, int]:
    if not (found := re.fullmatch(r"([0-9]+)[,x]([0-9]+)", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is no pair of ranks. Write r1,r2, such as 8,12")
    return int(found[1]), int(found[2])


class _Asked(NamedTuple):
    method: str  # a name, or a file's address
    options: dict[str, float]


def _number(text: str) -> float:
    return int(text) if text.lstrip("-").isdecimal() else float(text)


def _method(text: str) -> _Asked:
    """Options follow a colon: in ``mine.py:name:k=2``, the second."""
    method, _, listed = text.rpartition(":")
    if not method or method.endswith(".py"):
        return _Asked(method_argument(text), {})
    try:
        options = {
            key: _number(value) for key, value in (pair.split("=") for pair in listed.split(","))
        }
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"the options in {text!r} cannot be read. Write them as in cos-ntf:kappa=1,rounds=8"
        ) from None
    return _Asked(method_argument(method), options)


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
        help="names, or your own as mine.py:name; perhaps with options, as in greedy:effort=2 "
        f"(default: {' '.join(_DEFAULT_METHODS)})",
    )
    parser.add_argument(
        "--against",
        type=_method,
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
        data = read_with_notes(source_of(options, [name]), f"Reading {Path(name).name}")
        sets[f"{data.title} ({place})" if data.title in sets else data.title] = data
    return sets


def _variants(asked: list[_Asked], unusable: list[MethodError] | None = None) -> list[Variant]:
    """In their order, and each once. A file that cannot be run goes to ``unusable``."""
    variants: dict[str, Variant] = {}
    for text, options in asked:
        for method in methods_from([text], unusable):
            variants.setdefault(variant_name((method, options)), (method, options))
    return list(variants.values())


def run(options: argparse.Namespace) -> int:
    asked = [*(options.methods or map(_method, _DEFAULT_METHODS)), options.against]
    unusable: list[MethodError] = []
    [against], variants = _variants([options.against]), _variants(asked, unusable)
    sources = [[name] for name in options.source]
    outputs = checked_outputs(options, FILES, FILES, sources, [method for method, _ in asked])
    report_failures(unusable)  # at once, since the runs may take long
    sets = _data_sets(options)
    ranks = list(dict.fromkeys(options.ranks))
    trials = sweep_trials(sets, variants, ranks, range(options.seeds), fitting_of(options))

    def keep(records: list[Record]) -> None:
        experiment = Experiment(records, len(trials), against, options.x)
        files = {path: experiment.render(name) for path, name in outputs.items()}
        write_outputs(options, files, "sweep")
        print_csv(experiment.summary)

    has_worked = run_and_keep(trials, options.scheduler, keep)
    return 0 if has_worked and not unusable else 2
