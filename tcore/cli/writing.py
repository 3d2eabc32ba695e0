"""Check the paths that a command will write, before it does the work."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from tcore.data.catalogue import CATALOGUE
from tcore.data.load import input_paths
from tcore.errors import InputError


def out_path(text: str) -> Path:
    """A shell does not expand the tilde in ``--out=~/results``."""
    try:
        return Path(text).expanduser()
    except RuntimeError:
        raise InputError(f"The home folder in {text} is unknown. Write the path in full.") from None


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
