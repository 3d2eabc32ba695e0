"""The face and the settings at which a set opens."""

import numpy as np
import pytest

import tcore
from pages.kit.sources.download_prompt import is_missing
from pages.kit.sources.examples import EXAMPLES
from tcore.analysis.result import Analysis
from tcore.inputs.dataset import Dataset
from tests.pages.visitor import numbers_in, sent_to

SMALL = {"data": "sample", "size": "8x8", "r1": 3, "r2": 4}


def errors_of(tensor, result):
    missed = np.linalg.norm(tensor - result.reconstruct(), axis=(0, 2))
    return missed / np.linalg.norm(tensor, axis=(0, 2))


@pytest.mark.parametrize(("name", "size"), [("sample", (12, 12)), ("lamps", (24, 20))])
@pytest.mark.parametrize("method", ["greedy", "even", "spa+"])
def test_the_opening_face_has_about_the_median_error(visitor, name, size, method):
    me = visitor(data=name, size="{}x{}".format(*size), r1=5, r2=6, method=method)
    tensor = tcore.load(name, size).tensor
    result = tcore.factorize(tensor, 5, 6, method)
    errors = errors_of(tensor, result)
    others = np.delete(errors, result.cols)
    assert 0.43 < (others < errors[me.face]).mean() < 0.57
    examples = sent_to(me.app, "equation")[0]["examples"]
    assert examples["typical"] == me.face
    assert (errors[examples["best"]], errors[examples["worst"]]) == (others.min(), others.max())


def test_a_blank_image_is_not_the_best(faces):
    tensor = faces[:, :12].copy()
    tensor[:, 7] = 0
    examples = Analysis(Dataset(tensor), tcore.fit(tensor, [3, 9], [0, 1])).examples
    assert not {0, 1, 7} & set(examples.values())


@pytest.mark.parametrize(
    "act",
    [
        lambda me: me.set("Who picks", "tcur-uniform"),
        lambda me: me.set("Representative", 9),
        lambda me: me.set("Most terms", 1),
        lambda me: me.set("Faces ruled out", "0-60"),
    ],
)
def test_the_face_stays_under_another_result_and_is_the_same_in_another_tab(visitor, act):
    me = visitor(**SMALL)
    first = me.face
    act(me)
    assert sent_to(me.app, "equation")[0]["examples"]["typical"] != first
    assert me.face == first == visitor(**me.link).face


@pytest.mark.further
@pytest.mark.parametrize("folder", ["files", "paper"])
def test_each_real_set_opens_with_a_whole_sum_and_says_how(
    visitor, public_data, monkeypatch, folder
):
    monkeypatch.setenv("TCORE_DATA", str(public_data / folder))
    me, opened = visitor(**SMALL), []
    for example in EXAMPLES[2:-2]:
        if is_missing(example.data):
            continue
        assert not me.open_data(example.title).notices and not me.app.error, example.title
        result = me.saved_result()
        assert np.count_nonzero(result.right, axis=(0, 2)).max() <= 4
        (said,) = (caption.value for caption in me.app.caption if "at most" in caption.value)
        m, n, p = result.shape
        assert {m, n, p, 4} <= set(numbers_in(said))
        assert ("aligned" in said) == ("align" in me.link)
        opened.append(example.title)
    assert {"Sample faces", "ORL", "Frey"} <= set(opened)


def test_the_papers_preset_and_an_old_link_have_no_limit_and_no_alignment(
    visitor, public_data, monkeypatch
):
    monkeypatch.setenv("TCORE_DATA", str(public_data / "files"))
    me = visitor("Data", data="sample", view="catalogue").open_data("ORL")
    assert {"align", "max_terms"} <= me.link.keys()
    me.control("Use as in the paper").click()
    assert not {"align", "max_terms", "only"} & me.run().link.keys() and me.link["pin"] == "0"
    result = visitor(data="orl", limit=20).saved_result()
    assert result.digest == tcore.load("orl", (23, 19), limit=20).digest and not result.max_terms


def test_a_face_that_was_only_held_does_not_decide_what_other_pages_show(visitor):
    def with_face(me):
        links = (link.proto for link in me.app.get("page_link"))
        return {link.label for link in links if "face=" in link.query_string}

    me = visitor(**SMALL).set("Representative", 9)
    assert "Inspect" in with_face(me) and not {"Apply", "Compare"} & with_face(me)
    assert {"Apply", "Compare"} <= with_face(me.send("equation", "face", me.face + 1))
