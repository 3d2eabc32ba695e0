"""Run the paper's Table 5.1 or its noise experiment, and print the means as CSV."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from tcore.cli.methods import method_argument, method_paths, methods_from
from tcore.cli.running import add_scheduler, print_csv, report_failures, run_and_keep
from tcore.cli.terminal import count, progress_bar
from tcore.cli.writing import check_inputs_stay, out_path
from tcore.common.arrays import Record
from tcore.data.catalogue import is_paper_tensor_at_hand, load_paper_tensor
from tcore.errors import InputError, MethodError
from tcore.experiments import paper
from tcore.experiments.trials import Trial
from tcore.export.tables import csv_bytes
from tcore.runtime.atomic import check_writable, write_atomically
from tcore.selection.methods import MethodLike


def add_arguments(parser: argparse.ArgumentParser) -> None:
    experiments = parser.add_subparsers(required=True, dest="experiment")
    table = experiments.add_parser("table", help="Table 5.1, on the paper's face sets")
    table.add_argument(
        "--sets",
        nargs="+",
        choices=paper.PRINTED_SCORES,
        help="downloaded if need be (default: those at hand)",
    )
    table.add_argument("--seeds", type=count, default=5, help="runs per cell (default: 5)")
    table.add_argument(
        "--absolute", action="store_true", help="run Algorithm 4.1 as printed, with λ = 0.25"
    )
    noise = experiments.add_parser("noise", help="planted tensors under noise from 1e-7 to 1e-1")
    noise.add_argument("--tensors", type=count, default=10, help="per noise level (default: 10)")
    noise.add_argument("--absolute", action="store_true", help="add Algorithm 4.1 as printed")
    _add_shared_arguments(table, paper.TABLE_METHODS)
    _add_shared_arguments(noise, paper.NOISE_METHODS)


def _add_shared_arguments(parser: argparse.ArgumentParser, methods: Sequence[str]) -> None:
    parser.add_argument(
        "--methods",
        "--method",
        nargs="+",
        action="extend",
        type=method_argument,
        metavar="METHOD",
        help=f"names, or your own as mine.py:name (default: {' '.join(methods)})",
    )
    parser.set_defaults(default_methods=methods)
    parser.add_argument("--out", type=Path, help="a CSV file for the record of every run")
    add_scheduler(parser)


def _table_trials(options: argparse.Namespace, methods: list[MethodLike]) -> list[Trial]:
    names = options.sets or list(filter(is_paper_tensor_at_hand, paper.PRINTED_SCORES))
    if not names:
        raise InputError(
            "None of the paper's sets is at hand. Name one to download it, as in --sets orl, "
            "or set TCORE_DATA to a folder that has them."
        )
    sets = {}
    for name in names:
        with progress_bar(f"Reading {name}") as progress:
            sets[name] = load_paper_tensor(name, progress)
    return paper.table_trials(sets, range(options.seeds), methods, options.absolute)


def run(options: argparse.Namespace) -> int:
    unusable: list[MethodError] = []
    methods = methods_from(options.methods or options.default_methods, unusable)
    out = out_path(str(options.out)) if options.out else None
    if out:
        for name in paper.PRINTED_SCORES:
            check_inputs_stay([out], [name], *method_paths(options.methods or ()))
        check_writable(out)
    report_failures(unusable)  # at once, since the runs may take long
    if not methods:
        return 2
    if options.experiment == "table":
        trials, summarize = _table_trials(options, methods), paper.table_summary
    else:
        trials = paper.noise_trials(paper.noise_tensors(options.tensors), methods, options.absolute)
        summarize = paper.noise_summary

    def keep(records: list[Record]) -> None:
        if out:
            write_atomically(out, csv_bytes(records))
        print_csv(summarize(records))

    has_worked = run_and_keep(trials, options.scheduler, keep)
    return 0 if has_worked and not unusable else 2
