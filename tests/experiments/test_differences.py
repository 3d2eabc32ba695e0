import csv
import io

import numpy as np
import pytest
from scipy.stats import ttest_rel

import tcore
from tcore.export.tables import csv_bytes


def runs(method, scores, **more):
    return [
        {"data": "a", "method": method, "r1": 2, "r2": 3, "seed": seed, "score": score} | more
        for seed, score in enumerate(scores)
    ]


@pytest.mark.parametrize("seed", range(12))
def test_the_interval_is_scipys_whatever_the_order_of_the_records(seed):
    rng = np.random.default_rng(seed)
    theirs = 80 + rng.normal(size=rng.integers(2, 9))
    ours = theirs + rng.normal(rng.normal(), 0.5, len(theirs))
    [found] = tcore.differences(rng.permutation(runs("mine", ours) + runs("random", theirs)))
    test = ttest_rel(ours, theirs)
    assert [found["low"], found["high"]] == pytest.approx(test.confidence_interval(0.95))
    assert found["difference"] == pytest.approx(np.mean(ours - theirs))
    clear = "better" if test.statistic > 0 else "worse"
    assert found["verdict"] == (clear if test.pvalue < 0.05 else "unclear")
    assert [found[name] for name in ("data", "method", "r1", "r2")] == ["a", "mine", 2, 3]


def test_a_method_that_draws_nothing_counts_for_every_seed():
    records = runs("peel", [85]) + runs("random", [80, 81, 83])
    [found], [reverse] = tcore.differences(records), tcore.differences(records, "peel")
    expected = ttest_rel([85] * 3, [80, 81, 83]).confidence_interval()
    assert [found["low"], found["high"]] == pytest.approx(expected)
    assert [-reverse["high"], -reverse["low"]] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("records", "against", "reason"),
    [
        (runs("peel", [85]) + runs("even", [84]), "even", "no spread"),
        (runs("greedy", [85, 85]) + runs("even", [84]), "even", "no spread"),
        (runs("greedy", [85.1, 86.3]) + runs("random", [84.1, 85.3]), "random", "no spread"),
        (runs("medoids", [85]) + runs("random", [84, 80, 81]), "random", "one seed"),
    ],
)
def test_without_a_spread_there_is_no_interval_and_no_praise(records, against, reason):
    [found] = tcore.differences(records, against)
    assert found["difference"] == pytest.approx(1)
    assert (found["low"], found["high"]) == (None, None)
    assert found["verdict"] == f"no interval: {reason}"


def test_data_ranks_options_and_models_are_kept_apart_also_in_a_csv_file(faces):
    sets = {"first": faces[:, :20], "second": faces[:, 20:40], "first again": faces[:, :20]}
    methods = ["peel", ("greedy", {"effort": 0}), "greedy", "random"]
    records = list(tcore.sweep(sets, methods, [(3, 2), (3, 4)], range(3)))
    records += tcore.sweep({"first": sets["first"]}, methods, [(3, 2)], range(3), max_shift=0)
    found = tcore.differences(records)
    assert len(found) == 3 * (3 * 2 + 1)
    for line in found:
        tensor, ranks = sets[line["data"]], (line["r1"], line["r2"])
        name, shift = line["method"].split(",")[0], line.get("max_shift")
        options = {"effort": 0} if line["method"] == "greedy, effort 0" else {}
        ours = tcore.factorize(tensor, *ranks, name, max_shift=shift, **options).score
        theirs = [tcore.factorize(tensor, *ranks, "random", s, max_shift=shift) for s in range(3)]
        assert line["difference"] == pytest.approx(ours - np.mean([r.score for r in theirs]))
    assert tcore.differences(csv.DictReader(io.StringIO(csv_bytes(records).decode()))) == found


def test_two_arrays_without_names_are_not_mixed(faces):
    records = [
        record
        for tensor in (faces[:, :20], faces[:, 20:40])
        for record in tcore.sweep(tensor, ["even", "random"], [(3, 2)], range(2))
    ]
    assert len({line["data"] for line in tcore.differences(records)}) == 2


@pytest.mark.parametrize(
    ("records", "words"),
    [
        (runs("peel", [85]) + runs("even", [84]), "no run of 'random'.*'peel', 'even'"),
        (runs("random", [80]) + runs("peel", [85], r2=9), r"no run of 'random'.*\(2, 9\)"),
        (runs("random", [80]) + runs("medoids", [85], seed=4), "share no seed"),
        (runs("random", [80]) + runs("random", [70]), "two scores"),
        ([], "no records"),
        ([{"method": "peel"}], "no 'score'"),
        ([1, 2], "not records"),
        (runs("random", [80], runs=5), "not records"),
    ],
)
def test_bad_records_name_their_cause(records, words):
    with pytest.raises(tcore.InputError, match=words):
        tcore.differences(records)
