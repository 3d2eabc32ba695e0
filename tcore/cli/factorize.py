"""Factorize one data set."""

import argparse
import os
import sys
from pathlib import Path

from tcore.algebra.products import flatten
from tcore.analysis.result import Analysis
from tcore.cli.dropping import check_drop, say_how_to_drop
from tcore.cli.flags import with_flags
from tcore.cli.methods import method_argument, method_paths, methods_from
from tcore.cli.reading import add_source, source_of
from tcore.cli.terminal import indices, progress_bar
from tcore.cli.writing import check_inputs_stay, incomplete_marker, out_path
from tcore.data.terms import sharing_notice
from tcore.experiments.trials import Trial
from tcore.export.writers import Export, Writer, targets
from tcore.inputs.checks import given
from tcore.inputs.constraints import ON_PICKS, Constraints
from tcore.inputs.dataset import Dataset
from tcore.inputs.fitting import LIMITS, Fitting
from tcore.model.spec import ByMethod
from tcore.runtime.atomic import check_writable, write_together
from tcore.selection.methods import METHODS, OPTIONS, method_named
from tcore.selection.ranks import suggest_ranks
from tcore.views.parts.display import Display

_AUTO = "auto"


def _rank(text: str) -> int | str:
    try:
        return text if text == _AUTO else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is neither a whole number nor 'auto'") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("--r1", type=_rank, required=True, help="how many key rows, or 'auto'")
    parser.add_argument(
        "--r2", type=_rank, required=True, help="how many representative images, or 'auto'"
    )
    parser.add_argument(
        "--method",
        type=method_argument,
        default="greedy",
        metavar="METHOD",
        help=f"{', '.join(METHODS)}, or your own as mine.py:name (default: greedy)",
    )
    parser.add_argument("--seed", type=int, default=0, help="the method's seed (default: 0)")
    parser.add_argument("--free-core", action="store_true", help="do not pin the core")
    parser.add_argument(
        "--out",
        action="append",
        default=[],
        metavar="PATH",
        help="a .npz, .mat, .csv, .pdf, .png, .svg, .html, .py or .zip, or a folder; repeatable",
    )
    limits = parser.add_argument_group("constraints; indices count from 0, as in 0-20,31")
    limits.add_argument(
        "--max-shift", type=int, metavar="K", help="shift by at most K pixels (default: any)"
    )
    limits.add_argument(
        "--max-terms", type=int, metavar="K", help="at most K terms an image (default: any)"
    )
    for flag, meaning in (
        ("--exclude-rows", "rows that may not be picked"),
        ("--keep-rows", "rows that must be picked"),
        ("--exclude-cols", "images that may not be picked"),
        ("--keep-cols", "images that must be picked"),
    ):
        limits.add_argument(flag, type=indices, default=(), metavar="LIST", help=meaning)
    tuning = parser.add_argument_group("the methods' own options")
    for option in OPTIONS.values():
        tuning.add_argument(
            f"--{option.name}", type=int if option.whole else float, help=option.help
        )


def _outputs(options: argparse.Namespace) -> dict[Path, Writer]:
    """Checked before the work, so that none is wasted."""
    outputs: dict[Path, Writer] = {}
    for text in options.out:
        outputs |= targets(out_path(text), is_folder=text.endswith(("/", os.sep)))
    check_inputs_stay(outputs, options.source, *method_paths([options.method]))
    for path in outputs:
        check_writable(path, make_folder=path not in map(out_path, options.out))
    return outputs


def _ranks(
    options: argparse.Namespace, data: Dataset, pixels: bool, constraints: Constraints
) -> tuple[int, int]:
    """A suggested rank is the nearest that the constraints allow. Only the run gives an error."""
    if _AUTO not in (options.r1, options.r2):
        return options.r1, options.r2
    tensor = flatten(data.tensor) if pixels else data.tensor
    constraints = Constraints.checked(tensor.shape, **vars(constraints))
    with progress_bar("Suggesting ranks") as progress:
        found = suggest_ranks(tensor, progress=progress)
    print(f"Suggested r1 = {found.r1}, r2 = {found.r2}. {found.finding}", file=sys.stderr)
    r1, r2 = constraints.nearest_ranks(tensor.shape, (found.r1, found.r2))
    if (r1, r2) != (found.r1, found.r2):
        print(f"The nearest that the constraints allow are r1 = {r1}, r2 = {r2}.", file=sys.stderr)
    if options.r1 != _AUTO:
        r1 = options.r1
    if options.r2 != _AUTO:
        r2 = options.r2
    return r1, r2


def run(options: argparse.Namespace) -> int:
    method = methods_from([options.method])[0]
    outputs = _outputs(options)
    values = vars(options)
    entry = method_named(method)
    tuning = entry.settle(given(**{name: values[name] for name in OPTIONS}))
    source = source_of(options)
    with progress_bar("Reading") as progress:
        data = source.read(progress)
    check_drop(source, data)
    for note in data.notes:
        print(with_flags(note), file=sys.stderr)
    fitting = Fitting.checked(not options.free_core, **{name: values[name] for name in LIMITS})
    constraints = Constraints(**{name: values[name] for name in ON_PICKS})
    r1, r2 = _ranks(options, data, entry.pixels, constraints)
    spec = ByMethod(method, r1, r2, options.seed, tuning, fitting=fitting, constraints=constraints)
    with progress_bar("Factorizing") as progress:
        result, seconds = Trial(data, spec).factorize(progress)
    print("shape ", *result.shape)
    print("pixels" if result.pixels else "rows  ", *result.rows)
    print("cols  ", *result.cols)
    print(f"score  {result.score:.2f} (relative error {result.relative_error:.4g})")
    print(f"stored {result.storage.total} of {result.storage.data} numbers")
    print(f"bytes  {result.storage.bytes} of {result.storage.data_bytes}, positions included")
    print(f"time   {seconds:.2f} s")
    say_how_to_drop(data, result.cols.tolist())
    if any(writer.has_pictures for writer in outputs.values()):
        print(sharing_notice(data), file=sys.stderr)
    if outputs:
        with progress_bar("Saving") as progress:
            export = Export(Analysis(data, result), Display(data), source, progress=progress)
            files = {path: writer.render(export) for path, writer in outputs.items()}
            folders = set(map(out_path, options.out)) - set(files)
            markers = [incomplete_marker(folder, "factorize") for folder in folders]
            write_together(files, markers)
            progress(1, "")
    return 0
