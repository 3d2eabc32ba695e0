import re

import numpy as np
import pytest

import tcore
from tcore.analysis import simple_picks
from tcore.analysis.result import Analysis
from tcore.analysis.verdict import SimpleScores, Verdict
from tcore.cli import main


def verdict_of(tensor, result):
    return Analysis(tcore.Dataset(tensor), result).verdict()


@pytest.mark.parametrize(
    ("method", "model"),
    [
        ("greedy", {}),
        ("tcur-uniform", {"max_shift": 1, "max_terms": 2, "pin_core": False}),
        ("peel", {"exclude_rows": range(6), "exclude_cols": range(3, 20)}),
        ("spa+", {}),
    ],
)
def test_each_baseline_is_a_fit_that_changes_one_axis(faces, method, model):
    tensor = faces[:, :40]
    result = tcore.factorize(tensor, 5, 4, method, **model)
    flat = tensor.transpose(0, 2, 1).reshape(-1, 40, 1) if result.pixels else tensor
    excluded = {name: value for name, value in model.items() if name.startswith("exclude")}
    even = tcore.select(flat, 5, 4, "even", **excluded)
    draws = [tcore.select(flat, 5, 4, "random", seed, **excluded) for seed in range(3)]

    def score(rows, cols):
        return tcore.fit(tensor, rows, cols, pixels=result.pixels, **model).score

    mean = np.linalg.norm(tensor - tensor.mean(axis=1, keepdims=True)) / np.linalg.norm(tensor)
    expected = [
        100 * (1 - mean),
        score(even.rows, result.cols),
        np.mean([score(draw.rows, result.cols) for draw in draws]),
        score(result.rows, even.cols),
        np.mean([score(result.rows, draw.cols) for draw in draws]),
    ]
    analysis = Analysis(tcore.Dataset(tensor), result)
    assert list(analysis.verdict().baselines("face").values()) == pytest.approx(expected, abs=1e-6)
    on_curves = [
        100 * (1 - line[rank])
        for rank, curves in zip((5, 4), analysis.simple_curves(), strict=True)
        for line in curves
    ]
    assert on_curves == pytest.approx(expected[1:], abs=1e-6)


def test_the_curve_of_even_picks_is_that_of_fresh_fits(faces):
    result = tcore.factorize(faces, 8, 6)
    for rank, error in Analysis(tcore.Dataset(faces), result).simple_curves()[0].even.items():
        rows = tcore.select(faces, rank, 6, "even").rows
        assert error == pytest.approx(tcore.fit(faces, rows, result.cols).relative_error, abs=2e-3)


def test_simple_picks_keep_what_the_result_keeps(faces):
    result = tcore.factorize(faces, 4, 3, keep_rows=[0, 1], keep_cols=[7, 8, 9])
    verdict = verdict_of(faces, result)
    assert verdict.by_axis[0].even == pytest.approx(
        tcore.fit(faces, [0, 1, 7, 19], [7, 8, 9]).score
    )
    assert verdict.by_axis[1] is None
    assert min(Analysis(tcore.Dataset(faces), result).simple_curves()[0].even) == 2


def test_an_axis_on_which_all_is_picked_gets_no_praise(faces):
    verdict = verdict_of(faces, tcore.factorize(faces, 25, 3))
    assert verdict.by_axis[0] is None
    assert not any("rows" in name for name in verdict.baselines("face"))
    assert verdict.text("face").count("evenly") == 1


@pytest.mark.parametrize(
    ("score", "even", "draws", "doubts", "figures"),
    [
        (90, 88, (85, 86, 87), 0, ["2.00 ahead", "4.00 ahead"]),
        (88.58, 88.6, (85, 86, 87), 1, ["no better", "−0.02"]),
        (88.65, 88.6, (85, 86, 87), 1, ["no better", "+0.05"]),
        (86.59, 87.25, (85, 86, 87), 2, ["0.66 behind", "not clearly ahead", "+0.59"]),
        (87.5, 80, (85, 86, 87), 1, ["not clearly ahead", "+1.50"]),
        (100, 99.95, (99.9, 99.9, 99.9), 0, ["0.05 ahead", "0.10 ahead"]),
        (100, 100, (100, 100, 100), 2, ["no better"]),
        (69, 60, (50, 51, 52), 1, ["1.00 points behind the mean"]),
    ],
)
def test_a_lead_is_claimed_only_where_there_is_one(score, even, draws, doubts, figures):
    verdict = Verdict(score, 70, (SimpleScores(even, draws), None), False, False)
    assert [phrase.mark for phrase in verdict.phrases("face")].count("doubt") == doubts
    assert all(figure in verdict.text("face") for figure in figures)
    assert len(re.findall(r"\.( |$)", verdict.text("face"))) == 2


def test_an_estimate_from_a_sample_is_near_the_exact_scores_and_says_so(faces, rng, monkeypatch):
    mixed = np.einsum("ijk,jl->ilk", faces[::2, :, ::2], rng.dirichlet(np.full(100, 0.02), 900).T)
    result = tcore.factorize(mixed, 5, 6)
    exact = verdict_of(mixed, result)
    monkeypatch.setattr(simple_picks, "_MOST_EXACT_WORK", 0)
    estimate = verdict_of(mixed, result)
    assert estimate.baselines("") != exact.baselines("")
    assert estimate.baselines("") == pytest.approx(exact.baselines(""), abs=0.3)
    assert "sample" in estimate.text("face") and "sample" not in exact.text("face")


def test_the_command_and_the_report_give_the_verdict_of_view(capsys, tmp_path):
    report = tmp_path / "report.html"
    assert main(["factorize", "sample", "--r1=8", "--r2=6", f"--out={report}"]) == 0
    data, printed = tcore.load("sample"), capsys.readouterr().out
    result = tcore.factorize(data, 8, 6)
    verdict = tcore.view(result, data).verdict
    assert printed.splitlines()[-1] == verdict
    assert verdict in re.sub("</?b[^>]*>", "", report.read_text("utf-8"))
    scores = verdict_of(data.tensor, result).baselines("face").values()
    assert re.findall(r"^versus (\S+)", printed, re.M) == [f"{score:.2f}" for score in scores]


def test_the_command_says_that_the_mean_beats_it_on_a_video(public_data, capsys):
    assert main(["factorize", str(public_data / "files/demo.avi"), "--r1=auto", "--r2=auto"]) == 0
    printed = capsys.readouterr().out
    assert "88.67" in printed and "behind the mean image" in printed
