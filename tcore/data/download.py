"""Find a published file on this machine, or fetch it once."""

import hashlib
import os
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import IO

from tcore.data import limits
from tcore.errors import InputError
from tcore.progress import Progress, silent

SILENCE_SECONDS = 15.0
TOTAL_SECONDS = 1800.0
PAUSES = (0.0, 1.0, 3.0)  # seconds before each try of the addresses

_locks: dict[str, threading.Lock] = {}


@dataclass(frozen=True)
class Remote:
    """A file known by its hash. It is cached under the first of ``names``."""

    names: tuple[str, ...]
    urls: tuple[str, ...]
    sha256: str
    size: int | None = None


def cache_folder() -> Path:
    if folder := os.environ.get("TCORE_CACHE"):
        return Path(folder).expanduser()
    import platformdirs

    return platformdirs.user_cache_path("tcore", appauthor=False)


def in_data_folders(name: str) -> Iterator[Path]:
    """Files of this name in the folders of ``TCORE_DATA``, and up to two levels below them."""
    for folder in filter(None, os.environ.get("TCORE_DATA", "").split(os.pathsep)):
        for pattern in (name, f"*/{name}", f"*/*/{name}"):
            with suppress(OSError):
                yield from filter(Path.is_file, sorted(Path(folder).expanduser().glob(pattern)))


def find(remote: Remote) -> Path | None:
    """A copy with the right hash, if this machine has one."""
    return next((path for path in _namesakes(remote) if _hash(path) == remote.sha256), None)


def fetch(remote: Remote, progress: Progress = silent) -> Path:
    """The path of a checked copy, downloaded only if there is none."""
    lock = _locks.setdefault(remote.sha256, threading.Lock())
    while not lock.acquire(timeout=0.2):
        progress(0.0, f"Waiting for another download of {remote.names[0]}")
    try:
        return find(remote) or _download(remote, progress)
    finally:
        lock.release()


def _namesakes(remote: Remote) -> Iterator[Path]:
    for name in remote.names:
        yield from in_data_folders(name)
        yield cache_folder() / name


def _hash(path: Path) -> str | None:
    try:
        status = path.stat()
        return _hash_of_version(path, status.st_size, status.st_mtime_ns, status.st_ino)
    except OSError:
        return None


@lru_cache(maxsize=64)
def _hash_of_version(path: Path, *version: int) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


class _Failed(Exception):
    """One address did not give the file."""


class _FailedThisTime(_Failed):
    """It may well do so at another try."""


def _tries(remote: Remote, failures: dict[str, _Failed], progress: Progress) -> Iterator[str]:
    """Every address; and then again, after a pause, those whose failure may pass."""
    urls = list(remote.urls)
    for pause in PAUSES:
        if urls and pause:
            progress(0.0, f"Trying again for {remote.names[0]}")
            time.sleep(pause)
        yield from urls
        urls = [url for url in urls if isinstance(failures[url], _FailedThisTime)]


def _download(remote: Remote, progress: Progress) -> Path:
    target = cache_folder() / remote.names[0]
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix=".partial-", dir=target.parent)
    except OSError as error:
        raise InputError(
            f"Cannot write to {target.parent} ({error.strerror}). "
            "Set TCORE_CACHE to a folder that you can write to."
        ) from error
    failures: dict[str, _Failed] = {}
    with scratch:
        partial = Path(scratch.name, target.name)
        for url in _tries(remote, failures, progress):
            try:
                with partial.open("wb", buffering=0) as stream:
                    _copy(url, stream, remote, progress)
                return partial.replace(target)
            except _Failed as failure:
                failures[url] = failure
    places = " or ".join(f"{url} ({failure})" for url, failure in failures.items())
    message = (
        f"Could not download {target.name}. Get it from {places} and put it in "
        f"{target.parent}, or in a folder named by the environment variable TCORE_DATA."
    )
    for path in _namesakes(remote):
        if _hash(path):
            message += f" {path} is not the published file; to use it anyway, load it by its path."
    raise InputError(message)


def _copy(url: str, stream: IO[bytes], remote: Remote, progress: Progress) -> None:
    hasher = hashlib.sha256()
    message = f"Downloading {remote.names[0]}"
    progress(0.0, message)
    for chunk, fraction in _chunks(url, remote.size):
        try:
            stream.write(chunk)
        except OSError as error:
            raise _Failed(f"could not be saved: {error.strerror}") from error
        hasher.update(chunk)
        progress(fraction, message)
    if hasher.hexdigest() != remote.sha256:
        raise _Failed("sent a file with the wrong checksum")


def _chunks(url: str, expected: int | None) -> Iterator[tuple[bytes, float]]:
    import requests

    deadline = time.monotonic() + TOTAL_SECONDS
    try:
        with requests.get(url, stream=True, timeout=SILENCE_SECONDS) as response:
            if not response.ok:
                is_passing = response.status_code in (408, 429) or response.status_code >= 500
                kind = _FailedThisTime if is_passing else _Failed
                raise kind(f"answered with status {response.status_code}")
            declared = response.headers.get("Content-Length", "")
            total = int(declared) if declared.isdecimal() else expected
            received = 0
            for chunk in response.iter_content(1 << 16):
                received += len(chunk)
                if received > limits.MAX_UPLOAD_BYTES:
                    raise _Failed("sent far too much")
                if time.monotonic() > deadline:
                    raise _Failed("was too slow")
                yield chunk, min(received / total, 1.0) if total else 0.0
    except requests.Timeout as error:
        raise _FailedThisTime("did not answer in time") from error
    except requests.RequestException as error:
        if "CERTIFICATE_VERIFY_FAILED" in str(error):
            raise _Failed(
                "its certificate could not be verified: check this machine's clock, or, behind a "
                "proxy, set REQUESTS_CA_BUNDLE to the proxy's certificate"
            ) from error
        raise _FailedThisTime("could not be reached, or broke off") from error
