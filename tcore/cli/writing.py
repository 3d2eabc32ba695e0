"""Check the paths that a command will write before it does the work, and write them after."""

import argparse
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

from tcore.cli.methods import method_paths
from tcore.data.catalogue import CATALOGUE
from tcore.data.load import input_paths
from tcore.errors import InputError
from tcore.runtime.atomic import check_writable, write_together


def out_path(text: str) -> Path:
    """A shell does not expand the tilde in ``--out=~/results``."""
    try:
        return Path(text).expanduser()
    except RuntimeError:
        raise InputError(f"The home folder in {text} is unknown. Write the path in full.") from None


def _files_at(text: str, in_folder: Collection[str], known: Collection[str]) -> dict[Path, str]:
    """The files that one ``--out`` asks for, each with its name among the ``known`` ones.

    A folder gets those ``in_folder``. A file gets the one of its name, or the first of its suffix.
    """
    path = out_path(text)
    if text.endswith(("/", os.sep)) or path.is_dir() or not path.suffix:
        return {path / name: name for name in in_folder}
    if path.name in known:
        return {path: path.name}
    of_suffix = [name for name in known if Path(name).suffix == path.suffix.lower()]
    if not of_suffix:
        suffixes = ", ".join(dict.fromkeys(Path(name).suffix for name in known))
        raise InputError(
            f"{path} has an unknown suffix. Use one of {suffixes}, or end a folder's name with /."
        )
    return {path: of_suffix[0]}


def checked_outputs(
    options: argparse.Namespace,
    in_folder: Collection[str],
    known: Collection[str],
    sets: Iterable[Sequence[str]],
    methods: Collection[str],
) -> dict[Path, str]:
    """`_files_at` for every ``--out``, checked before the work, so that none is wasted.

    ``sets`` has the sources of each data set that will be read.
    """
    outputs: dict[Path, str] = {}
    for text in options.out:
        outputs |= _files_at(text, in_folder, known)
    method_files = method_paths(methods)
    for sources in sets:
        check_inputs_stay(outputs, sources, *method_files)
    for path in outputs:
        check_writable(path, make_folder=path not in map(out_path, options.out))
    return outputs


def write_outputs(options: argparse.Namespace, files: Mapping[Path, bytes], command: str) -> None:
    folders = set(map(out_path, options.out)) - set(files)
    write_together(files, [incomplete_marker(folder, command) for folder in folders])


def check_inputs_stay(written: Iterable[Path], sources: Sequence[str], *others: Path) -> None:
    """Refuse to write over a file that is read from ``sources``, or over one of ``others``."""
    targets = {_identity(path): path for path in written}
    inputs = [*others, *(Path(name) for name in sources if name not in CATALOGUE)]
    if any(path.exists() for path in targets.values()):  # a new file cannot be among the others
        inputs += input_paths(sources)
    for path in inputs:
        if target := targets.get(_identity(path)):
            what = "a method's file" if path.suffix == ".py" else "the data"
            raise InputError(f"--out would overwrite {what}, {target}. Choose another name.")


def incomplete_marker(folder: Path, command: str) -> Path:
    """The file that a command leaves if it is killed while it replaces a folder's files."""
    return folder / f"INCOMPLETE-run-tcore-{command}-again"


def _identity(path: Path) -> object:
    """Names cannot tell: a file system may ignore case, and a file may have two."""
    try:
        status = path.stat()
    except OSError:
        return path.resolve()
    return status.st_dev, status.st_ino
