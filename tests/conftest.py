import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def public_data():
    """The folder of public face sets, which the project may not redistribute."""
    folder = os.environ.get("TCORE_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("TCORE_TEST_DATA does not name a folder of public face sets")
    return Path(folder)
