import gc
import os
from pathlib import Path
from uuid import uuid4

import numpy as np
import pytest

import tcore
from tcore.runtime.memo import new_memo


def pytest_collection_finish():
    """The imported libraries hold many objects, which every garbage collection would visit."""
    gc.freeze()


@pytest.fixture(scope="session")
def public_data():
    """The folder of public face sets, which the project may not redistribute."""
    folder = os.environ.get("TCORE_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("TCORE_TEST_DATA does not name a folder of public face sets")
    return Path(folder)


@pytest.fixture(scope="session")
def faces():
    tensor = tcore.load("sample").tensor
    tensor.flags.writeable = False
    return tensor


@pytest.fixture(scope="session")
def course_memo():
    """The course's figures take some seconds, so the tests share them."""
    return new_memo()


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture(autouse=True)
def no_downloads(monkeypatch, tmp_path_factory):
    """No test sees the user's folders, or gets as far as asking another host."""
    import requests

    get = requests.get

    def loopback_only(url, **options):
        assert url.startswith(("http://127.0.0.1:", "https://127.0.0.1:"))
        return get(url, **options)

    monkeypatch.setattr(requests, "get", loopback_only)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("TCORE_CACHE", str(tmp_path_factory.getbasetemp() / uuid4().hex))
    monkeypatch.delenv("TCORE_DATA", raising=False)
