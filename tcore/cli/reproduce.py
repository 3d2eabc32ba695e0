"""Run the paper's Table 5.1 or its noise experiment, and print the means as CSV."""

import argparse
import pkgutil
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tcore import __version__
from tcore.cli.methods import method_argument, method_paths, methods_from
from tcore.cli.terminal import count, progress_bar
from tcore.cli.writing import check_inputs_stay, out_path
from tcore.common.arrays import Record
from tcore.data.catalogue import is_paper_tensor_at_hand, load_paper_tensor
from tcore.errors import InputError, MethodError
from tcore.experiments import paper
from tcore.experiments.trials import Trial, run_trials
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
        "--absolute", action="store_true", help="use the paper's penalty of 0.25, not our schedule"
    )
    noise = experiments.add_parser("noise", help="planted tensors under noise from 1e-7 to 1e-1")
    noise.add_argument("--tensors", type=count, default=10, help="per noise level (default: 10)")
    noise.add_argument("--absolute", action="store_true", help="add the paper's penalty of 0.25")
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
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _check_cluster(client: Any, address: str) -> None:
    """Asked through the standard library, which is all that the other side is sure to have."""
    question = pkgutil.resolve_name, "tcore:__version__"
    remedy = f"Install {__version__} on its scheduler and workers, from a clone or our wheel."
    try:
        versions = {client.run_on_scheduler(*question), *client.run(*question).values()}
    except (ImportError, AttributeError) as error:
        raise InputError(f"The Dask cluster at {address} lacks tcore. {remedy}") from error
    if others := sorted(versions - {__version__}):
        raise InputError(f"The Dask cluster at {address} has tcore {others[0]}. {remedy}")


@contextmanager
def _executor(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError("--scheduler needs Dask: pip install distributed") from error
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address}. Check the address, such as tcp://host:8786."
        ) from error
    with client:
        _check_cluster(client, address)
        yield client.get_executor(pure=False)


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


def _report(failures: list[MethodError]) -> None:
    for message in dict.fromkeys(map(str, failures)):
        print(f"tcore: {message}", file=sys.stderr)


def run(options: argparse.Namespace) -> int:
    unusable: list[MethodError] = []
    methods = methods_from(options.methods or options.default_methods, unusable)
    out = out_path(str(options.out)) if options.out else None
    if out:
        for name in paper.PRINTED_SCORES:
            check_inputs_stay([out], [name], *method_paths(options.methods or ()))
        check_writable(out)
    _report(unusable)  # at once, since the runs may take long
    if not methods:
        return 2
    if options.experiment == "table":
        trials, summarize = _table_trials(options, methods), paper.table_summary
    else:
        trials = paper.noise_trials(paper.noise_tensors(options.tensors), methods, options.absolute)
        summarize = paper.noise_summary
    records: list[Record] = []
    failures: list[MethodError] = []
    try:
        with _executor(options.scheduler) as executor, progress_bar("Running") as progress:
            records.extend(run_trials(trials, executor, progress, failures))
    finally:  # an interrupted run keeps what it has
        if out and records:
            write_atomically(out, csv_bytes(records))
    if records:
        sys.stdout.write(csv_bytes(summarize(records)).decode("utf-8-sig").replace("\r\n", "\n"))
    _report(failures)
    return 2 if unusable or failures else 0
