"""Find a catalogue file on this machine, or download it into the cache and verify its hash.

pooch would replace only the loop that writes and hashes. The mirrors, the retries, the bounds on
size and time and the messages would stay, and it cannot tell a cancelling callback from a failure.
"""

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
from tcore.runtime.progress import Progress, silent

READ_TIMEOUT_SECONDS = 15.0
TOTAL_SECONDS = 1800.0
PAUSES = (0.0, 1.0, 3.0)  # seconds before each try of the addresses

# One for each file. Processes need none, since each renames a checked copy into place, and filelock
# would leave its files in the user's cache.
_locks: dict[str, threading.Lock] = {}


@dataclass(frozen=True)
class Remote:
    """A file to download, identified by its hash. It is cached under the first of ``names``."""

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
    return next((path for path in _local_copies(remote) if _hash(path) == remote.sha256), None)


def fetch(remote: Remote, progress: Progress = silent) -> Path:
    """The path of a checked copy, downloaded only if there is none."""
    lock = _locks.setdefault(remote.sha256, threading.Lock())
    while not lock.acquire(timeout=0.2):
        progress(0.0, f"Waiting for another download of {remote.names[0]}")
    try:
        return find(remote) or _download(remote, progress)
    finally:
        lock.release()


def _local_copies(remote: Remote) -> Iterator[Path]:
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
    """``version`` is only part of the cache key, so that a changed file is hashed again."""
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


class _DownloadError(Exception):
    """One URL did not deliver the file."""


class _TemporaryError(_DownloadError):
    """The failure may be temporary, so the URL is worth another try."""


def _urls_to_try(
    remote: Remote, failures: dict[str, _DownloadError], progress: Progress
) -> Iterator[str]:
    """Yield every URL, and then, after each pause, those whose failure was temporary."""
    urls = list(remote.urls)
    for pause in PAUSES:
        if urls and pause:
            progress(0.0, f"Trying again for {remote.names[0]}")
            time.sleep(pause)
        yield from urls
        urls = [url for url in urls if isinstance(failures[url], _TemporaryError)]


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
    failures: dict[str, _DownloadError] = {}
    with scratch:
        partial = Path(scratch.name, target.name)
        for url in _urls_to_try(remote, failures, progress):
            try:
                with partial.open("wb", buffering=0) as stream:
                    _copy(url, stream, remote, progress)
                return partial.replace(target)
            except _DownloadError as failure:
                failures[url] = failure
    places = " or ".join(f"{url} ({failure})" for url, failure in failures.items())
    message = (
        f"Could not download {target.name}. Get it from {places} and put it in "
        f"{target.parent}, or in a folder named by the environment variable TCORE_DATA."
    )
    for path in _local_copies(remote):
        if _hash(path):
            message += f" {path} is not the published file; to use it anyway, load it by its path."
    raise InputError(message)


def _copy(url: str, stream: IO[bytes], remote: Remote, progress: Progress) -> None:
    hasher = hashlib.sha256()
    message = f"Downloading {remote.names[0]}"
    progress(0.0, message)
    for chunk, fraction in _chunks(url, remote.size):
        try:
            rest = memoryview(chunk)
            while rest:  # a disk that fills up takes a part of a chunk, and only then fails
                rest = rest[stream.write(rest) :]
        except OSError as error:
            raise _DownloadError(f"could not be saved: {error.strerror}") from error
        hasher.update(chunk)
        progress(fraction, message)
    if hasher.hexdigest() != remote.sha256:
        raise _DownloadError("sent a file with the wrong checksum")


def _chunks(url: str, expected: int | None) -> Iterator[tuple[bytes, float]]:
    import requests

    deadline = time.monotonic() + TOTAL_SECONDS
    try:
        with requests.get(url, stream=True, timeout=READ_TIMEOUT_SECONDS) as response:
            if not response.ok:
                is_temporary = response.status_code in (408, 429) or response.status_code >= 500
                kind = _TemporaryError if is_temporary else _DownloadError
                raise kind(f"answered with status {response.status_code}")
            declared = response.headers.get("Content-Length", "")
            total = int(declared) if declared.isdecimal() else expected
            received = 0
            for chunk in response.iter_content(1 << 16):
                received += len(chunk)
                if received > limits.MAX_UPLOAD_BYTES:
                    raise _DownloadError("sent far too much")
                if time.monotonic() > deadline:
                    raise _DownloadError("was too slow")
                yield chunk, min(received / total, 1.0) if total else 0.0
    except requests.Timeout as error:
        raise _TemporaryError("did not answer in time") from error
    except requests.RequestException as error:
        if "CERTIFICATE_VERIFY_FAILED" in str(error):
            raise _DownloadError(
                "its certificate could not be verified: check this machine's clock, or, behind a "
                "proxy, set REQUESTS_CA_BUNDLE to the proxy's certificate"
            ) from error
        raise _TemporaryError("could not be reached, or broke off") from error
    except OSError as error:  # requests raises no type of its own for this
        raise _DownloadError(
            f"{error}: correct REQUESTS_CA_BUNDLE or CURL_CA_BUNDLE, or unset it"
        ) from error
