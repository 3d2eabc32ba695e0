"""Whether the picks mean anything: the verdict, their stability, and differences with intervals."""

import io
import re

import numpy as np
import pytest

import tcore
from tcore.common.wording import signed
from tcore.errors import RunLimitError
from tcore.experiments.stability import Resample
from tests.pages.visitor import findings, markup, said, standings

SMALL = {"data": "sample", "limit": 30, "size": "12x10", "r1": 4, "r2": 3}
ASK = "Do the same picks come again?"


@pytest.fixture(scope="module")
def data():
    return tcore.load("sample", (12, 10), limit=30)


def meters(page):
    return [float(share) for share in re.findall(r"--share:([\d.]+)", page)]


@pytest.mark.parametrize(
    "more",
    [{}, {"rows": "1,5", "cols": "2,3,4"}, {"method": "cur"}, {"max_terms": 1, "keep_cols": 7}],
)
def test_the_verdict_is_that_of_python_and_of_the_saved_page(visitor, data, more):
    me = visitor(**SMALL | more)
    expected = tcore.view(me.saved_result(), data).verdict
    assert findings(markup(me.app)) == findings(me.download("report.html").decode()) == [expected]


@pytest.mark.parametrize(
    ("more", "keywords"),
    [
        ({}, {}),
        ({"method": "tcur-size", "seed": 3}, {"method": "tcur-size", "seed": 3}),
        ({"method": "spa+"}, {"method": "spa+"}),
        (
            {"effort": 0, "max_shift": 1, "keep_cols": 7, "exclude_rows": "0-2"},
            {"effort": 0, "max_shift": 1, "keep_cols": [7], "exclude_rows": range(3)},
        ),
    ],
)
def test_one_click_shows_the_stability_of_python(visitor, data, more, keywords):
    me = visitor(**SMALL | more)
    assert not meters(markup(me.app))
    expected = tcore.stability(data, 4, 3, **keywords)
    me.set(ASK)
    shares = [float(line["share"]) for line in me.table("stability.csv")]
    assert shares == [*expected.row_shares, *expected.col_shares]
    pages = markup(me.app), markup(visitor(**me.link).app), me.download("report.html").decode()
    for page in pages:
        assert meters(page) == pytest.approx(expected.col_shares[expected.cols], abs=1e-3)
        assert page.count('class="bar') >= 12
        assert expected.verdict.endswith(" ".join(findings(page)[-2:]))


def test_the_shares_go_with_their_result_and_back_brings_them_again(visitor):
    me = visitor(**SMALL).set(ASK)
    me.question(1, me.picks[1][0])
    shown = meters(markup(me.app))
    assert len(shown) == 3
    assert not meters(markup(me.set("Representative ", 4).app))
    assert meters(markup(me.back().app)) == shown
    assert not meters(markup(me.set("Hide").app))


def test_hand_picks_get_the_shares_of_the_method(visitor, data):
    me = visitor(**SMALL, rows="1,5", cols="2,3,4,9").set(ASK)
    expected = tcore.stability(data, 2, 4).col_shares[[2, 3, 4, 9]]
    assert meters(markup(me.app)) == pytest.approx(expected, abs=1e-3)
    for page in (markup(me.app), me.download("report.html").decode()):
        assert f"took your representatives {expected.mean():.0%}" in findings(page)[-1]


def test_an_upload_gets_its_verdict_and_its_shares(visitor, faces):
    stream = io.BytesIO()
    np.save(stream, faces[::2, :14, ::2].swapaxes(0, 1))
    me = visitor("Data", data="sample").upload("mine.npy", stream.getvalue()).go("Explore").set(ASK)
    assert len(findings(markup(me.app))) == 3 and len(meters(markup(me.app))) == me.ranks[1]


def test_runs_that_all_fail_show_their_error_and_stay_out_of_the_report(visitor, monkeypatch):
    def refuse(*_):
        raise RunLimitError("It is too large.")

    monkeypatch.setattr(Resample, "run", refuse)
    me = visitor(**SMALL, seed=77).set(ASK)
    assert "too large" in said(me.app.error)
    assert len(findings(markup(me.app))) == len(findings(me.download("report.html").decode())) == 1


def test_too_few_images_get_a_notice_and_the_page_stays(visitor):
    me = visitor(**SMALL | {"r2": 28}).set(ASK)
    assert "too few images" in said(me.app.info) and len(me.picks[1]) == 28


def test_compare_and_its_latex_judge_by_the_interval(visitor, data):
    methods = ["greedy", "tcur-uniform", "even"]
    me = visitor("Compare", **SMALL, methods=",".join(methods), repeats=4)
    lines, latex = list(standings(me.app).values()), me.latex.splitlines()[4:]
    expected = tcore.differences(tcore.sweep(data, [*methods, "random"], [(4, 3)], range(4)))
    assert len({line["verdict"] for line in expected}) > 1
    for shown, typeset, line in zip(lines, latex, expected, strict=False):
        lead = f"{signed(line['difference'])}, {line['verdict']}"
        interval = f"{signed(line['low'])} to {signed(line['high'])}"
        assert (shown["Over random"], shown["95% interval"]) == (lead, interval)
        assert f"{lead} & {interval}".replace("−", "$-$") in typeset


def test_one_seed_calls_no_line_better(visitor):
    me = visitor("Compare", **SMALL, methods="greedy", repeats=1, rows="1,5,7,9", cols="2,3,4")
    intervals = [line.get("95% interval") for line in standings(me.app).values()]
    assert intervals[:3] == ["no interval: one seed", "", "no interval: one seed"]


def test_a_matrix_method_on_compare_has_a_core_of_the_same_size(visitor, data):
    me = visitor("Compare", **SMALL, methods="spa+,cur", lines="spa+,cur")
    for run in (run for run in me.table("runs.csv") if run["method"] in ("spa+", "cur")):
        pixels = 10 * int(run["r1"])
        assert len(run["rows"].split()) == int(run["pixels"]) == pixels
        alone = tcore.factorize(data, pixels, int(run["r2"]), run["method"], int(run["seed"]))
        assert float(run["score"]) == alone.score


def test_table_5_1_and_its_latex_judge_by_the_interval(visitor):
    me = visitor("Compare", view="table")
    cells = [cell for cell in me.table("scores.csv") if cell["method"] != "random"]
    assert len(cells) == 35
    for cell in cells:
        signs = np.sign([float(cell["low"]), float(cell["high"])]).sum()
        assert cell["verdict"] == {2: "better", 0: "unclear", -2: "worse"}[signs]
    for word in ("better", "unclear", "worse"):
        count = [cell["verdict"] for cell in cells].count(word)
        for text in (markup(me.app), me.latex):
            assert len(re.findall(rf"{word} \w+ random(?! picks)", text)) == count > 0
