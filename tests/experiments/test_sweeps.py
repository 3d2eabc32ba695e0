import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import tcore
from tcore.analysis.baselines import Baselines, k_means_figures, truncated_tsvd
from tcore.analysis.rank_paths import rank_grid
from tcore.cli import main
from tcore.data.catalogue import load_paper_tensor
from tcore.experiments import paper
from tcore.experiments.sweeps import summarize
from tcore.experiments.trials import Trial, run_trials
from tcore.inputs.dataset import Dataset
from tcore.selection.methods import METHODS
from tests.tiers import tiered


def untimed(records):
    return sorted(json.dumps(record | {"seconds": 0}) for record in records)


def small_sweep(executor=None):
    data = tcore.load("sample", size=(10, 8), limit=30)
    return tcore.sweep(
        data, ["greedy", "tcur-size", "spa+"], [(3, 6), (7, 5)], range(2), executor=executor
    )


def test_records_are_those_of_single_runs():
    records = list(small_sweep())
    assert len(records) == 2 * (2 + 2 + 1)
    tensor = tcore.load("sample", size=(10, 8), limit=30).tensor
    for record in records:
        result = tcore.factorize(
            tensor, record["r1"], record["r2"], record["method"], record["seed"]
        )
        assert (record["error"], record["cols"]) == (result.relative_error, result.cols.tolist())


def test_threads_give_the_serial_records():
    with ThreadPoolExecutor(3) as pool:
        assert untimed(small_sweep(pool)) == untimed(small_sweep())


@pytest.mark.further
def test_a_dask_cluster_gives_the_serial_records(capsys, tmp_path, faces):
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(host="127.0.0.1", **settings) as cluster:
        with distributed.Client(cluster) as client:
            assert untimed(small_sweep(client.get_executor())) == untimed(small_sweep())
            task = faces, [lambda tensor, r1, r2, rng: (rng.permutation(r1), [7])], [(5, 1)]
            on_dask = tcore.sweep(*task, executor=client.get_executor())
            assert untimed(on_dask) == untimed(tcore.sweep(*task))
        (tmp_path / "mine.py").write_text("def first(t, r1, r2, rng): return range(r1), range(r2)")
        methods = "tcur-size", f"{tmp_path}/mine.py:first"
        command = ["reproduce", "noise", "--tensors", "1", "--methods", *methods]
        assert main([*command, "--scheduler", cluster.scheduler_address]) == 0
        sweep = ["sweep", "sample", "--limit=20", "--ranks=3,2", "--seeds=2", "--methods", *methods]
        assert main([*sweep, "--scheduler", cluster.scheduler_address]) == 0
    on_cluster = capsys.readouterr().out
    assert main(command) == main(sweep) == 0
    assert on_cluster == capsys.readouterr().out


def test_summary_has_mean_range_and_deviation():
    records = [
        {"method": "a", "seed": seed, "score": score} for seed, score in enumerate([1, 2, 6])
    ]
    assert summarize(records, ["method"]) == [
        {"method": "a", "runs": 3, "score": 3, "score_low": 1, "score_high": 6}
        | {"score_spread": pytest.approx(7**0.5)}
    ]


@pytest.mark.parametrize("most", [1, 2, 5, 100])
def test_rank_grids_hold_the_present_rank_and_stay_in_range(most):
    for present in range(1, most + 1):
        grid = rank_grid(present, most, 6)
        assert present in grid
        assert 1 == grid[0] <= grid[-1] <= most


def test_bounds_are_the_truncated_decompositions(faces):
    w, s, v = tcore.tsvd(faces, 4)
    missed = np.linalg.norm(faces - tcore.tprod(w, s, tcore.ttranspose(v)))
    assert truncated_tsvd(faces)[3]["error"] == pytest.approx(missed / np.linalg.norm(faces))
    values = np.linalg.svd(tcore.unfold(faces), compute_uv=False)
    expected = np.linalg.norm(values[4:]) / np.linalg.norm(values)
    assert Baselines(tcore.Dataset(faces)).truncations(flattened=True)[3] == {
        "rank": 4,
        "error": pytest.approx(expected),
        "score": pytest.approx(100 * (1 - expected)),
        "bytes": 4 * 2900,
    }


@pytest.mark.parametrize("method", METHODS)
def test_no_method_beats_the_lower_bound(faces, method):
    result = tcore.factorize(faces[:, :40], 6, 4, method, pin_core=False)
    assert result.relative_error >= truncated_tsvd(faces[:, :40])[3]["error"]


@pytest.mark.further
def test_noise_experiment_follows_the_noise():
    trials = paper.noise_trials(
        paper.noise_tensors(1, paper.NOISE_LEVELS[::3]), ["greedy", "cos-ntf"]
    )
    trials += paper.noise_trials(paper.noise_tensors(1, [1e-5]), [], absolute=True)
    summary = paper.noise_summary(run_trials(trials))
    for cell in summary:
        if cell["variant"] != paper.ABSOLUTE:
            assert cell["found"] == 1
            assert cell["error"] <= 1.5 * cell["noise"]
    assert np.mean([cell["found"] for cell in summary if cell["variant"] == paper.ABSOLUTE]) < 0.9


@pytest.mark.parametrize("seeds", tiered([1], [2]))
def test_table_on_orl_comes_within_a_point_of_the_paper(public_data, monkeypatch, seeds):
    monkeypatch.setenv("TCORE_DATA", str(public_data))
    sets = {"orl": load_paper_tensor("orl")}
    trials = paper.table_trials(sets, range(seeds), list(paper.PRINTED_SCORES["orl"]))
    cells = paper.table_summary(list(run_trials(trials)))
    assert len(cells) == 5
    assert all(cell["score"] >= cell["paper"] - 1 for cell in cells)


def test_a_summary_leaves_out_what_only_some_runs_measured():
    records = [{"r2": 3, "error": 0.25, "ssim": 0.9}, {"r2": 3, "error": 0.75}]
    (summary,) = summarize(records, ["r2"])
    assert summary["error"] == 0.5
    assert "ssim" not in summary


def test_the_table_runs_with_either_penalty():
    sets = {"orl": tcore.load("sample")}
    for absolute, expected in ((False, set()), (True, {"hybrid", "cos-nmf"})):
        trials = paper.table_trials(sets, [0], absolute=absolute)
        assert {
            trial.method for trial in trials if trial.spec.options.get("penalty") == 0.25
        } == expected


def test_k_means_finds_planted_clusters(faces, rng):
    labels = np.repeat(np.arange(4), 10)
    tensor = faces[:, labels] + 0.02 * rng.random((25, 40, 25))
    assert k_means_figures(Dataset(tensor, labels), 4) == pytest.approx({"accuracy": 1, "nmi": 1})
    assert k_means_figures(Dataset(faces[:, labels], labels), 9)["accuracy"] == 1


@pytest.mark.parametrize("workers", [0, 2])
def test_seeds_that_cannot_matter_share_a_run_but_keep_their_records(monkeypatch, workers):
    data, ran, run = tcore.load("sample", (8, 7), limit=14), [], Trial.run
    monkeypatch.setattr(
        Trial, "run", lambda trial, *more: ran.append(trial.method) or run(trial, *more)
    )
    with ThreadPoolExecutor(2) as pool:
        executor = pool if workers else None
        records = list(
            tcore.sweep(data, ["greedy", "random"], [(3, 4)], range(3), executor=executor)
        )
    assert sorted(ran) == ["greedy", "random", "random", "random"]
    assert len({(record["method"], record["seed"]) for record in records}) == 6
    for record in records:
        assert (
            record["score"]
            == tcore.factorize(data.tensor, 3, 4, record["method"], record["seed"]).score
        )


def test_named_data_sets_have_their_own_ranks_and_methods_their_options(faces):
    sets = {"few": faces[:, :12], "more": tcore.load("sample", limit=30)}
    ranks = {"few": [(3, 2)], "more": [(4, 3), (4, 5)]}
    records = list(tcore.sweep(sets, ["even", ("cos-ntf", {"kappa": 0.3, "rounds": 1})], ranks))
    assert [record["data"] for record in records] == ["few"] * 2 + ["more"] * 4
    for record in records:
        options = {name: record[name] for name in ("kappa", "rounds") if name in record}
        assert len(options) == 2 * (record["method"] == "cos-ntf")
        task = sets[record["data"]], record["r1"], record["r2"], record["method"]
        assert record["score"] == tcore.factorize(*task, **options).score


def test_a_function_gets_its_options_and_is_named_by_them(faces):
    def run_of(tensor, r1, r2, rng, start=0):
        return range(r1), range(start, start + r2)

    methods = [run_of, (run_of, {"start": 4}), (run_of, {"start": 9})]
    records = list(tcore.sweep(faces, methods, [(2, 2)]))
    assert [record["cols"][0] for record in records] == [0, 4, 9]
    names = [line["method"] for line in tcore.differences(records, run_of)]
    assert names == ["run_of, start 4", "run_of, start 9"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"ranks": [(3, 50)]}, "few: r2"),
        ({"ranks": {"all": [(3, 2)]}}, "no entry for 'few'"),
        ({"methods": [("greedy", {"kappa": 1})]}, "no option 'kappa'"),
        ({"methods": [("greedy", "peel")]}, "nor one with its options"),
        ({"methods": ("greedy", {"effort": 0})}, "needs lists"),
        ({"seeds": 5}, "seeds is 5"),
        ({"data": {}}, "no data"),
        ({"data": {"a": "sample"}}, "tcore.load"),
        ({"data": [tcore.Dataset(np.ones((3, 3, 3)))] * 2}, "mapping"),
    ],
)
def test_a_bad_sweep_is_refused_before_any_run(faces, change, words):
    task = {"data": {"all": faces, "few": faces[:, :9]}, "methods": ["even"], "ranks": [(3, 2)]}
    with pytest.raises(tcore.InputError, match=words):
        tcore.sweep(**task | change)


def test_the_plot_sets_the_data_sets_side_by_side(faces):
    sets = {"$few$": faces[:, :12], "more": faces[:, :30]}
    ranks = {"$few$": [(3, 2)], "more": [(4, 5)]}
    records = list(tcore.sweep(sets, ["peel", "random"], ranks, range(2)))
    [axes] = tcore.plot_errors(records, x="data").axes
    labels = [label.get_text().replace("\n", " ") for label in axes.get_xticklabels()]
    assert labels == ["$few$ (3, 2)", "more (4, 5)"]
    for line, method in zip(axes.lines, ["peel", "random"], strict=True):
        errors = [
            np.mean([run["error"] for run in records if (run["data"], run["method"]) == key])
            for key in ((name, method) for name in sets)
        ]
        assert line.get_ydata() == pytest.approx(errors)
        assert np.rint(line.get_xdata()).tolist() == [0, 1]


def test_named_noise_levels_share_a_line():
    sets = {f"at {noise}": tcore.synthesize((9, 9, 2), (2, 2), noise) for noise in (0.01, 0.1)}
    [axes] = tcore.plot_errors(tcore.sweep(sets, ["peel"], [(2, 2)]), x="noise").axes
    assert [list(line.get_xdata()) for line in axes.lines] == [[0.01, 0.1]]


def test_the_papers_penalty_runs_the_algorithm_as_printed():
    table = paper.table_trials({"orl": tcore.load("sample")}, [0], ["hybrid"], absolute=True)
    noise = paper.noise_trials(paper.noise_tensors(1, [0.1]), [], absolute=True)
    for [trial], delta in ((table, 1e-2), (noise, 1e-6)):
        assert {"penalty": 0.25, "delta": delta, "rounds": 50}.items() <= trial.spec.options.items()
