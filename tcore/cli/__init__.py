"""The ``tcore`` command."""

import argparse
import codecs
import io
import sys
from collections.abc import Sequence
from importlib import import_module

from tcore import __version__
from tcore.cli.flags import with_flags
from tcore.errors import InputError, MethodError

_COMMANDS = ("app", "factorize", "apply", "sweep", "reproduce", "course")
_SPELLINGS = {"λ": "lambda", "κ": "kappa", "δ": "delta", "−": "-", "×": "x", "≤": "<=", "≥": ">="}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    return _SPELLINGS.get(letter, "?"), error.start + 1


def _survive_any_console() -> None:
    """Windows consoles and pipes often lack Greek letters, and those of file names."""
    codecs.register_error("tcore", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="tcore")


def main(arguments: Sequence[str] | None = None) -> int:
    _survive_any_console()
    arguments = sys.argv[1:] if arguments is None else arguments
    is_app = list(arguments[:1]) == ["app"]
    parser = argparse.ArgumentParser(
        "tcore", description="Find the key pixel rows and representative images of an image stack."
    )
    parser.add_argument("--version", action="version", version=f"tcore {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in ["app"] if is_app else _COMMANDS:  # the others take a second to import
        module = import_module(f"tcore.cli.{name}")
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    options, unknown = parser.parse_known_args(arguments)
    if unknown and not is_app:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    options.passed_on = unknown
    try:
        return int(options.run(options))
    except MethodError as error:  # it quotes the user's code, so no word of it is a keyword of ours
        print(f"tcore: {error}", file=sys.stderr)
    except InputError as error:
        print(f"tcore: {with_flags(str(error))}", file=sys.stderr)
    except MemoryError:
        print(
            "tcore: Out of memory. Use a smaller --size, fewer images or lower ranks.",
            file=sys.stderr,
        )
    except KeyboardInterrupt:
        return 130
    return 2
