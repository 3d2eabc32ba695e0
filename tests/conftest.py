import os
from pathlib import Path

import numpy as np
import pytest

import tcore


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


@pytest.fixture
def rng():
    return np.random.default_rng(0)
