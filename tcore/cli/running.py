"""Run the trials of `sweep` and of `reproduce`: here or on a cluster, and keep what finishes."""

import argparse
import pkgutil
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from tcore import __version__
from tcore.cli.terminal import progress_bar
from tcore.common.arrays import Record
from tcore.common.wording import counted
from tcore.errors import InputError, MethodError
from tcore.experiments.trials import Trial, trials_as_finished
from tcore.export.tables import csv_bytes
from tcore.runtime.atomic import uninterrupted


def add_scheduler(parser: argparse.ArgumentParser) -> None:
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


def report_failures(failures: Sequence[MethodError]) -> None:
    for message in dict.fromkeys(map(str, failures)):
        print(f"tcore: {message}", file=sys.stderr)


def print_csv(lines: Sequence[Record]) -> None:
    sys.stdout.write(csv_bytes(lines).decode("utf-8-sig").replace("\r\n", "\n"))


def run_and_keep(
    trials: Sequence[Trial], scheduler: str | None, keep: Callable[[list[Record]], object]
) -> bool:
    """Returns whether every method worked. ``keep`` gets the finished runs, however they end."""
    finished: dict[Trial, Record] = {}
    failures: list[MethodError] = []
    try:
        with _executor(scheduler) as executor, progress_bar("Running") as progress:
            finished.update(trials_as_finished(trials, executor, progress, failures))
            progress(1, "")
    except KeyboardInterrupt:
        runs = f"{len(finished)} of {counted(len(trials), 'run')}"
        print(f"Stopped after {runs}. Those that finished are kept.", file=sys.stderr)
        raise
    finally:
        if finished:
            with uninterrupted():  # or a second Ctrl-C would lose them
                keep([finished[trial] for trial in trials if trial in finished])
        report_failures(failures)
    return not failures
