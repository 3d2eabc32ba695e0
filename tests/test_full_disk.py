"""A full disk ends no computation, and cuts no download short without a word."""

import errno
import hashlib
import io
import runpy

from numba.core.caching import FunctionCache, IndexDataCacheFile

from tcore.data import download
from tcore.runtime.compiled import kernel
from tcore.runtime.progress import silent


def test_a_kernel_runs_though_its_machine_code_cannot_be_saved(monkeypatch):
    attempts = []

    def refuse(*_):
        attempts.append(1)
        raise OSError(errno.ENOSPC, "No space left on device")

    def double(value):
        return 2 * value

    monkeypatch.setattr(FunctionCache, "save_overload", refuse)
    assert kernel(double)(21) == 42
    assert attempts


def test_a_failed_save_does_not_bring_back_older_machine_code(monkeypatch, tmp_path):
    path = tmp_path / "scaling.py"

    def scaled_one():
        return kernel(runpy.run_path(str(path), run_name=__name__)["scale"])(1)

    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path.write_text("def scale(value): return 2 * value")
    assert scaled_one() == 2
    path.write_text("def scale(value): return 300 * value")
    with monkeypatch.context() as full:
        full.setattr(IndexDataCacheFile, "_save_data", refuse)
        assert scaled_one() == 300
    assert scaled_one() == 300


def test_a_download_is_saved_whole_though_a_write_takes_only_a_part(monkeypatch):
    class Slow(io.BytesIO):
        def write(self, content):
            return super().write(content[:3])

    content, stream = b"more than three bytes", Slow()
    remote = download.Remote(("a",), (), hashlib.sha256(content).hexdigest())
    monkeypatch.setattr(download, "_chunks", lambda *_: [(content, 1.0)])
    download._copy("", stream, remote, silent)
    assert stream.getvalue() == content
