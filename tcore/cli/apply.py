"""Rebuild new images from the core of a saved result."""

import argparse
import sys
from functools import partial
from pathlib import Path

from tcore.apply.transform import transform
from tcore.cli.dropping import check_drop, say_how_to_drop
from tcore.cli.flags import with_flags
from tcore.cli.reading import add_source, source_of
from tcore.cli.terminal import progress_bar
from tcore.cli.writing import check_inputs_stay, incomplete_marker, out_path
from tcore.data.prepare_like import has_crop_of_unknown_size, prepared_like, reading_steps
from tcore.export.applied import NAMES, applied_files
from tcore.export.result_file import load_result
from tcore.runtime.atomic import check_writable, write_together

_FROM_THE_RESULT = ("size", "resize", "crop", "rotate", "align")
_UNKNOWN_SIZE = (
    "The result has a crop, but not the size of the images that it was cut from. "
    "Unless the new images have that size, the wrong region is read."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("result", metavar="RESULT", type=Path, help="a saved result.npz")
    add_source(parser, leave_out=_FROM_THE_RESULT)
    parser.add_argument(
        "--out",
        default="applied",
        metavar="FOLDER",
        help="for the weights, the errors and the rebuilt images (default: applied)",
    )


def _numbered_rebuilds(folder: Path) -> set[Path]:
    return {path for path in folder.glob("rebuilt/*.png") if path.stem.isdigit()}


def _checked_folder(options: argparse.Namespace) -> Path:
    folder = out_path(options.out)
    written = [*(folder / name for name in NAMES), *_numbered_rebuilds(folder)]
    check_inputs_stay(written, options.source, options.result.expanduser())
    for path in (*written, folder / "rebuilt/0.png"):
        check_writable(path, make_folder=True)
    return folder


def run(options: argparse.Namespace) -> int:
    result = load_result(options.result)
    vars(options).update(reading_steps(result.source))
    source = source_of(options)
    folder = _checked_folder(options)
    with progress_bar("Reading") as progress:
        data = source.read(progress)
    check_drop(source, data)
    if has_crop_of_unknown_size(result.source):
        print(_UNKNOWN_SIZE, file=sys.stderr)
    data = prepared_like(data, result.shape[::2], result.source, result.scales, result.reference)
    for note in data.notes:
        print(with_flags(note), file=sys.stderr)
    with progress_bar("Applying") as progress:
        new = transform(result, data.tensor, progress=progress)
    files = {folder / name: content for name, content in applied_files(new, data)}
    # Numbered rebuilds of an earlier run would pass for this one's, so they go.
    write_together(files, [incomplete_marker(folder, "apply")], partial(_numbered_rebuilds, folder))
    worst = int(new.errors.argmax())
    print("shape ", *data.tensor.shape)
    print(f"score  {new.score:.2f} (the result's own images: {result.score:.2f})")
    print(f"worst  image {worst}, relative error {new.errors[worst]:.4g}")
    say_how_to_drop(data, [worst])
    return 0
