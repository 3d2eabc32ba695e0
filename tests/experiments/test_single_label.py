import numpy as np
import pytest

import tcore
from tcore.experiments.trials import Trial
from tcore.model.spec import ByMethod


@pytest.mark.parametrize("count", [1, 2])
def test_clusters_are_held_against_labels_only_if_there_are_several(faces, count):
    data = tcore.Dataset(faces[:, :12], labels=np.arange(12) % count)
    record = Trial(data, ByMethod("greedy", 4, 3), detailed=True).run()
    assert {"accuracy", "nmi", "covered"}.isdisjoint(record) == (count == 1)
