"""`MethodFile`: a user's method, named as ``mine.py:name``. It must stay quick to import."""

import inspect
import re
import sys
import traceback
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

from tcore.errors import InputError, MethodError

VARIABLE = "TCORE_METHODS"  # the dashboard's methods: addresses, with commas between them
_ADDRESS = re.compile(r"\s*(.+?\.py):(\w+)\s*(?:,|$)")


@dataclass(frozen=True)
class MethodFile:
    """The function ``name`` in a file, as the file was when it was read.

    It holds the source, so an edited file is another cache key, and a Dask worker needs no file.
    ``source`` is None if the file could not be read.
    """

    path: Path
    name: str
    source: bytes | None = field(repr=False)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        function = self.function()
        with self._reporting():
            returned = function(*arguments, **options)
        return self._steps(returned) if inspect.isgenerator(returned) else returned

    def _steps(self, steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        with self._reporting():
            return (yield from steps)

    def function(self) -> Callable[..., Any]:
        """Get the function from the file, which is run once for each version of it."""
        if self.source is None:
            raise MethodError(f"{self.path.name} cannot be read. Check its path: {self.path}")
        with self._reporting():
            module = _module(self.path, self.source)
            found: Callable[..., Any] | None = getattr(module, self.name, None)
        if not callable(found):
            raise MethodError(
                f"{self.path.name} has no function {self.name}. Write it, or correct the name."
            )
        return found

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        """Turn the file's exceptions into errors that say where to look."""
        try:
            yield
        except (Exception, SystemExit) as error:
            raise MethodError(self._describe(error)) from error

    def _describe(self, error: BaseException) -> str:
        """Where in the file the error arose, what it is, and what to do."""
        if isinstance(error, SyntaxError) and error.filename == str(self.path):
            lines, message = [error.lineno], error.msg
        else:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == str(self.path)]
            message = str(error)
        place = self.path.name
        if lines:
            place += f", line {lines[-1]}"
        cause = type(error).__name__
        if message.rstrip("."):
            cause += f": {message.rstrip('.')}"
        if isinstance(error, TypeError) and not lines:  # the call itself failed
            remedy = "A method takes (tensor, r1, r2, rng)."
        else:
            remedy = "Correct the file, and run it again."
        return f"{self.name} failed in {place}. {cause}. {remedy}"


@lru_cache(16)
def _module(path: Path, source: bytes) -> ModuleType:
    module = ModuleType(f"tcore_method_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses look their module up
    if str(path.parent) not in sys.path:  # so that it can import its neighbours, as a script can
        sys.path.append(str(path.parent))
    exec(compile(source, path, "exec"), vars(module))
    return module


def read_method_files(addresses: str) -> list[MethodFile]:
    """Read the files, and run none of them."""
    if _ADDRESS.sub("", addresses).strip():
        raise InputError(f"{addresses!r} names no function. Write it as mine.py:name.")
    found: dict[str, MethodFile] = {}
    for text, name in _ADDRESS.findall(addresses):
        path = Path(text).expanduser().absolute()
        try:
            source = path.read_bytes()
        except OSError:
            source = None
        if name not in found:
            found[name] = MethodFile(path, name, source)
        elif found[name].path != path:
            raise InputError(f"Two files have a method called {name}. Rename one of them.")
    return list(found.values())
