"""A folder of results holds the files of one run, whatever ends a command."""

import errno
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import pytest

import tcore
from tcore.cli import main
from tcore.runtime import atomic
from tests.tiers import tiered

posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs locks and signals")
COMMANDS = tiered(["apply"], ["factorize"])


@pytest.fixture(autouse=True)
def folder(tmp_path, faces, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tcore.save_result(tcore.fit(faces[::4, :, ::4], [1, 4], [3, 8]), "saved.npz")


@pytest.fixture(autouse=True)
def interruptible():
    """A process that a shell starts in the background ignores Ctrl-C."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def arguments(command, images, out="out"):
    own = ["saved.npz", "sample"] if command == "apply" else ["sample", "--r1=2", "--r2=2"]
    return [command, *own, f"--limit={images}", f"--out={out}/"]


def contents(folder="out"):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def at_third_call(monkeypatch, name, act):
    calls, function = count(1), getattr(os, name)

    def watched(*given):
        if next(calls) == 3:
            act()
        return function(*given)

    monkeypatch.setattr(os, name, watched)


def ctrl_c():
    signal.raise_signal(signal.SIGINT)


def full_disk():
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(("mishap", "status"), [(ctrl_c, 130), (full_disk, 2)])
def test_a_mishap_while_writing_leaves_all_old_files(monkeypatch, capsys, command, mishap, status):
    assert main(arguments(command, 12)) == 0
    old = contents()
    at_third_call(monkeypatch, "fsync", mishap)
    assert main(arguments(command, 5)) == status
    assert contents() == old
    assert ("Free some space" in capsys.readouterr().err) == (mishap is full_disk)


def test_ctrl_c_while_renaming_leaves_all_new_files(monkeypatch):
    assert main(arguments("apply", 12)) == main(arguments("apply", 5, "alone")) == 0
    at_third_call(monkeypatch, "replace", ctrl_c)
    assert main(arguments("apply", 5)) == 130
    assert contents() == contents("alone")


@posix_only
@pytest.mark.further
@pytest.mark.parametrize("command", ["apply", "factorize"])
def test_a_kill_while_renaming_shows_and_the_next_run_clears_up(command):
    assert main(arguments(command, 5)) == 0
    names = set(contents())
    script = (
        "import os, sys; from tcore.cli import main; replace = os.replace\n"
        "def dying(old, new):\n"
        "    replace(old, new)\n"
        "    if str(old).endswith('.partial'): os.kill(os.getpid(), 9)\n"
        "os.replace = dying; main(sys.argv[1:])"
    )
    killed = subprocess.run([sys.executable, "-c", script, *arguments(command, 12)], check=False)
    assert killed.returncode == -signal.SIGKILL
    assert f"INCOMPLETE-run-tcore-{command}-again" in contents()
    assert main(arguments(command, 5)) == 0
    assert set(contents()) == names


@posix_only
def test_writers_at_once_leave_the_files_of_one():
    Path("out").mkdir()

    def write(run):
        files = {Path(f"out/{index}"): bytes([run]) for index in range(10 + run)}
        atomic.write_together(files, [Path("out/marker")], lambda: Path("out").glob("[0-9]*"))

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(write, range(6)))
    (run,) = contents()["0"]
    assert contents() == {str(index): bytes([run]) for index in range(10 + run)}


@posix_only
def test_a_folder_that_stays_locked_is_left_alone(monkeypatch):
    monkeypatch.setattr(atomic, "_LOCK_SECONDS", 0.01)
    Path("out").mkdir()

    def second_writer():
        with pytest.raises(tcore.InputError, match=r"locked.*out"):
            atomic.write_atomically("out/a", b"second")
        return []

    atomic.write_together({Path("out/a"): b"first"}, obsolete=second_writer)
    assert contents() == {"a": b"first"}


@posix_only
def test_a_file_past_the_size_limit_gets_a_remedy_for_that():
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10**7, hard))
    try:
        with pytest.raises(tcore.InputError, match=rf"{os.strerror(errno.EFBIG)}.*limit"):
            atomic.write_atomically("large", bytes(10**7 + 1))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, (soft, hard))
    assert set(contents(".")) == {"saved.npz"}
