"""Factorize one data set."""

import argparse
import sys

from tcore.algebra.products import flatten
from tcore.analysis.result import Analysis
from tcore.cli.dropping import say_how_to_drop
from tcore.cli.fitting import add_fitting, fitting_of
from tcore.cli.methods import method_argument, methods_from
from tcore.cli.reading import add_source, read_with_notes, source_of
from tcore.cli.terminal import indices, progress_bar
from tcore.cli.writing import checked_outputs, write_outputs
from tcore.data.terms import sharing_notice
from tcore.experiments.trials import Trial
from tcore.export.writers import DOWNLOADS, WRITERS, Export
from tcore.inputs.checks import given
from tcore.inputs.constraints import ON_PICKS, Constraints
from tcore.inputs.dataset import Dataset
from tcore.model.spec import ByMethod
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
    parser.add_argument(
        "--out",
        action="append",
        default=[],
        metavar="PATH",
        help="a .npz, .mat, .csv, .pdf, .png, .svg, .html, .py or .zip, or a folder; repeatable",
    )
    add_fitting(parser)
    limits = parser.add_argument_group("constraints; indices count from 0, as in 0-20,31")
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


def _print_verdict(analysis: Analysis, noun: str) -> None:
    sys.stdout.flush()
    with progress_bar("Comparing") as progress:
        verdict = analysis.verdict(progress)
        progress(1, "")
    for name, score in verdict.baselines(noun).items():
        print(f"versus {score:.2f} by {name}")
    print(verdict.text(noun))


def run(options: argparse.Namespace) -> int:
    method = methods_from([options.method])[0]
    names = checked_outputs(options, WRITERS, DOWNLOADS, [options.source], [options.method])
    outputs = {path: DOWNLOADS[name] for path, name in names.items()}
    values = vars(options)
    entry = method_named(method)
    tuning = entry.settle(given(**{name: values[name] for name in OPTIONS}))
    source = source_of(options)
    data = read_with_notes(source)
    fitting = fitting_of(options)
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
    analysis, display = Analysis(data, result), Display(data)
    if outputs:
        with progress_bar("Saving") as progress:
            export = Export(analysis, display, source, progress=progress)
            files = {path: writer.render(export) for path, writer in outputs.items()}
            write_outputs(options, files, "factorize")
            progress(1, "")
    _print_verdict(analysis, display.noun)  # last, so that Ctrl-C in its fits loses nothing
    return 0
