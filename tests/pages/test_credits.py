"""A credit ends in one full stop, whatever its own last letter is."""

import pytest

from pages.kit.layout import sidebar
from tcore.inputs.dataset import Dataset
from tcore.views.parts.page import credit


@pytest.mark.parametrize("owner", ["Smith and Jones", "Smith et al."])
def test_in_a_saved_page(faces, owner):
    words = credit(Dataset(faces, credit=owner))
    assert f"{owner.removesuffix('.')}. " in words
    assert ".." not in words


def test_under_the_papers_small_copy(visit, monkeypatch):
    monkeypatch.setattr(sidebar, "paper_copy", lambda _: True)
    app = visit(data="sample", r1=3, r2=3)
    [words] = (one.value for one in app.caption if one.value.startswith("Pictures"))
    assert words.endswith(".")
    assert ".." not in words
