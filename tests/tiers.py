"""`make test` leaves out further cases of what it already tests. `make test-all` runs them too."""

import pytest


def tiered(usual, further):
    """Cases for `parametrize`. A tuple is one case with several arguments."""
    as_arguments = (case if isinstance(case, tuple) else (case,) for case in further)
    return [*usual, *(pytest.param(*case, marks=pytest.mark.further) for case in as_arguments)]
