"""What a prompt and a notebook show of a data set, a selection and a result."""

import re
from dataclasses import replace
from html import unescape

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tcore
from tcore import Dataset, Selection
from tests.views.saved import pictures


def test_each_repr_is_one_short_line(faces):
    assert repr(tcore.load("sample")) == "Dataset(shape=(25, 100, 25), title='Sample faces')"
    assert len(repr(Dataset(faces, title="long\n" * 99))) < 70
    result = tcore.factorize(faces, 3, 2, "spa+")
    assert repr(result) == (
        f"Factorization(shape=(25, 100, 25), ranks=(3, 2), score={result.score:.2f}, "
        "method='spa+', pixels=True)"
    )
    assert repr(Selection(np.array([4, 1]), np.arange(999))) == (
        "Selection(ranks=(2, 999), rows=[4, 1], "
        "cols=[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, ...])"
    )


def test_a_data_set_shows_images_from_its_first_to_its_last(faces):
    data = replace(tcore.load("sample"), notes=["A note."])
    html = data._repr_html_()
    shown = pictures(html)
    assert len(shown) == 24
    assert_allclose([shown[0], shown[-1]], 255 * faces[:, ::99].transpose(1, 0, 2), atol=0.51)
    assert all(text in html for text in (data.title, data.credit, "(25, 100, 25)", "A note."))


def test_colour_originals_are_shown_in_colour(faces):
    red = 255 * faces[:, :2].transpose(1, 0, 2)[..., None] * [1, 0, 0]
    first, _ = pictures(tcore.load(list(red.astype("u1")), originals=True)._repr_html_())
    assert first[..., 0].any()
    assert not first[..., 1:].any()


@pytest.mark.parametrize("pixels", [False, True])
def test_a_result_shows_its_rebuilt_representatives_and_its_key_rows(faces, pixels):
    result = tcore.fit(faces[:, :9, :20], [3, 12, 20], [7, 2], pixels=pixels)
    html, rebuilt = result._repr_html_(), result.reconstruct()[:, [7, 2]].transpose(1, 0, 2)
    assert_allclose(pictures(html)[1:], 255 * rebuilt / rebuilt.max(), atol=0.51)
    assert re.findall(r'class="band key" data-row="(\d+)"', html) == ["3", "12", "20"]
    assert all(text in html for text in (f"{result.score:.2f}", "(3, 2)", "(25, 9, 20)"))


@pytest.mark.parametrize("pixels", [False, True])
def test_many_picks_are_painted_into_the_picture(rng, pixels):
    rows = np.arange(0, 140, 2)
    result = tcore.fit(rng.random((140, 2, 3)), rows, [0], pixels=pixels)
    marked = pictures(result._repr_html_())[0]
    is_orange = marked[..., 0] > marked[..., 2]
    if pixels:
        assert list(np.flatnonzero(is_orange)) == list(rows)
    else:
        assert not is_orange[:, 6:-6].any()
        for edge in (is_orange[:, :6], is_orange[:, -6:]):
            assert list(np.flatnonzero(edge.all(axis=1))) == list(rows)


def test_text_is_escaped_and_cut(faces):
    text = "\"'><script>" * 9999
    data = Dataset(faces[:, :3], np.array([text] * 3), [text] * 3, [text] * 99, text, text)
    result = replace(tcore.fit(data, [0], [0]), method=text)
    for html in (data._repr_html_(), result._repr_html_()):
        assert text[:30] in unescape(html)
        assert "<script" not in html
        assert len(html) < 30_000


@pytest.mark.parametrize("shape", [(1, 1, 1), (40, 5000, 40), (600, 30, 500), (9000, 3, 1)])
def test_the_output_is_small_even_for_noise(rng, shape):
    tensor = rng.random(shape)
    result = tcore.fit(tensor[:, :30, :50], [0], range(min(shape[1], 3)))
    for shown in (Dataset(tensor), Dataset(tensor - 9, is_images=False), result):
        html = shown._repr_html_()
        assert pictures(html)
        assert len(html) < 90_000


@pytest.mark.parametrize(
    "tensor", [np.ones((3, 3)), np.ones((0, 2, 2)), np.full((2, 2, 2), np.nan)]
)
def test_a_data_set_that_cannot_be_drawn_leaves_the_notebook_its_plain_repr(tensor):
    assert Dataset(tensor)._repr_html_() is None
