import base64
import json
import re
import zlib

import numpy as np
import pytest

import tcore
from tests.views.saved import embedded


@pytest.fixture(scope="module")
def data():
    return tcore.load("sample", (12, 10), limit=20)


def unpacked(comparison):
    scene = embedded(comparison.html)["pair"]["scene"]
    facts, pixels = (zlib.decompress(base64.b64decode(scene[name])) for name in ("facts", "pixels"))
    return json.loads(facts), pixels


@pytest.mark.parametrize(
    "other",
    [
        {"method": "spa+"},
        {"max_shift": 0, "pin_core": False},
        {"exclude_cols": [0, 1]},
        {"method": "random", "seed": 4},
    ],
)
def test_the_errors_are_those_of_the_rebuilds_and_the_verdict_counts_them(data, other):
    results = tcore.factorize(data, 4, 3), tcore.factorize(data, 6, 2, **other)
    both, tensor = tcore.compare(*results, data.tensor), data.tensor
    for side, result in enumerate(results):
        missed = tensor - result.reconstruct()
        for errors, axes in ((both.image_errors, (0, 2)), (both.row_errors, (1, 2))):
            expected = np.linalg.norm(missed, axis=axes) / np.linalg.norm(tensor, axis=axes)
            np.testing.assert_allclose(errors[side], expected)
    assert (both.image_errors.shape, both.row_errors.shape) == ((2, 20), (2, 12))
    best = int(results[1].score > results[0].score)
    images, rows = (
        int((errors[best] < errors[1 - best]).sum())
        for errors in (both.image_errors, both.row_errors)
    )
    first, images, rows = (
        (best, images, rows) if images >= 10 else (1 - best, 20 - images, 12 - rows)
    )
    assert both.verdict.startswith(
        f"{'AB'[first]} is better on {images} of 20 images and {rows} of 12 rows, "
        f"and {'BA'[first]} on "
    )
    others = re.findall(r"\d+", both.verdict)[4:]
    assert others == ([] if (images, rows) == (20, 12) else [str(20 - images), str(12 - rows)])


def test_the_verdict_says_if_the_winner_loses_most_images():
    tensor = np.stack(
        [100 * np.eye(2), *(np.diag([1, level]) for level in (0, 0.01, 0.02))], axis=1
    )
    a, b = (tcore.fit(tensor, [0, 1], [pick]) for pick in (0, 1))
    verdict = tcore.compare(a, b, tensor).verdict
    assert verdict.startswith("B is better on 3 of 4 ")
    assert verdict.endswith("; but A has the lower error overall.")


def test_the_names_say_what_differs_and_ties_are_counted(data):
    a, b = (tcore.factorize(data, 12, 3, "even", max_shift=limit) for limit in (None, 1))
    assert "A: Evenly spaced (12, 3). B: Evenly spaced (12, 3), largest shift 1." in repr(
        tcore.compare(a, b, data)
    )
    assert re.search(r"they tie on \d+ faces", tcore.compare(a, b, data).verdict)
    assert "equally good" in tcore.compare(a, a, data).verdict


def test_the_page_holds_the_residuals(data, tmp_path):
    results = [tcore.factorize(data, 4, r2) for r2 in (2, 5)]
    both = tcore.compare(*results, data)
    facts, pixels = unpacked(both)
    roots = np.frombuffer(pixels, "i1")[data.tensor.size :].reshape(2, 20, 12, 10) / 127
    for result, sent in zip(results, roots * np.abs(roots) * facts["largest"], strict=True):
        missed = (data.tensor - result.reconstruct()).transpose(1, 0, 2)
        np.testing.assert_allclose(sent, missed, atol=facts["largest"] / 120)
    both.save(tmp_path / "both.html")
    assert (tmp_path / "both.html").read_text("utf-8") == both.html
    assert both._repr_html_().startswith("<div><iframe")


def test_a_large_set_is_shrunk_and_says_so(rng):
    tensor = rng.random((41, 700, 41))
    a, b = (tcore.fit(tensor, [0], [index], max_shift=0) for index in (0, 1))
    facts, pixels = unpacked(tcore.compare(a, b, tensor))
    assert facts["shown"] == [21, 21] and "21 × 21" in facts["note"]
    assert pixels[0] == round(255 * tensor[:2, 0, :2].mean())
    assert pixels[21 * 21 - 1] == round(255 * tensor[40, 0, 40])


def test_results_of_other_data_are_refused(data):
    own, other = (tcore.fit(tensor, [0], [0]) for tensor in (data.tensor, data.tensor[::-1]))
    for a, b, words in (
        (own, other, "b was fitted to other"),
        (other, own, "a was"),
        (data, own, "two results"),
    ):
        with pytest.raises(tcore.InputError, match=words):
            tcore.compare(a, b, data)
