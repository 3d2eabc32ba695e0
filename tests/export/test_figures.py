import csv
import io
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import matplotlib
import numpy as np
import pandas
import pytest
from matplotlib.text import Text

import tcore
from tcore.experiments.trials import Trial
from tcore.export.tables import csv_bytes, latex_table
from tcore.model.spec import ByMethod
from tcore.views.equation.figure import figure, pictures_of_sum
from tcore.views.parts.display import Display
from tcore.views.parts.paper_figures import FORMATS, figure_bytes


@pytest.fixture(scope="module")
def records():
    data, ranks = tcore.load("sample", (9, 8), limit=16), [(3, 2), (3, 5), (6, 2), (6, 5)]
    return list(tcore.sweep(data, ["peel", "random"], ranks, range(3)))


def lines_of(figure):
    return {line.get_label(): line for line in figure.axes[0].lines}


@pytest.mark.parametrize(("x", "other"), [("r2", "r1"), ("r1", "r2"), ("bytes", "r1")])
def test_a_line_is_the_mean_over_seeds_at_one_value_of_the_other_rank(records, x, other):
    plot = tcore.plot_errors(records, x)
    lines, value = lines_of(plot), records[-1][other]
    runs = [run for run in records if run["method"] == "random" and run[other] == value]
    along = "r2" if x == "bytes" else x
    points = [
        [run for run in runs if run[along] == rank] for rank in sorted({run[along] for run in runs})
    ]
    expected = [
        [np.mean([run[name] for run in point]) for name in (x, "error")] for point in points
    ]
    np.testing.assert_allclose(lines[f"Random, {other} = {value}"].get_xydata(), expected)
    highest = max(band.get_datalim(plot.axes[0].transData).y1 for band in plot.axes[0].collections)
    assert highest == pytest.approx(
        max(run["error"] for run in records if run["method"] == "random")
    )
    assert len({(line.get_marker(), line.get_linestyle()) for line in lines.values()}) == 4
    assert plot.get_figwidth() <= 3.5 and "Sample faces" in plot.axes[0].get_title()
    assert "seeds 0-2" in plot.axes[0].get_title()


def test_noise_comes_from_sweeps_of_synthetic_tensors_or_from_their_file():
    tensors = (tcore.synthesize((9, 12, 2), (2, 2), noise) for noise in (0, 1e-4, 1e-1))
    runs = [run for data in tensors for run in tcore.sweep(data, ["peel"], [(2, 2)])]
    for given in (runs, csv.DictReader(csv_bytes(runs).decode().splitlines())):
        [line] = lines_of(tcore.plot_errors(given, "noise")).values()
        assert line.get_xydata().tolist() == [[run["noise"], run["error"]] for run in runs]


def test_runs_that_differ_by_more_than_their_seed_are_not_averaged(faces):
    task = faces[:9, :9], [lambda *_: ([0], [0]), lambda *_: ([1], [1])], [(1, 1)]
    runs = [run for limit in (None, 0) for run in tcore.sweep(*task, max_shift=limit)]
    lines = lines_of(tcore.plot_errors(runs))
    assert [line.get_ydata()[0] for line in lines.values()] == [run["error"] for run in runs]
    assert list(lines)[1::2] == ["<lambda> 2", "<lambda> 2, largest shift 0"]
    cross = tcore.sweep(faces[:9, :9], ["even"], [(2, 2), (2, 3), (4, 2)])
    assert list(lines_of(tcore.plot_errors(cross))) == ["Evenly spaced, r1 = 2"]


@pytest.mark.parametrize("kind", FORMATS)
def test_a_users_words_stay_words_and_a_file_is_the_same_each_time(records, kind):
    named = [run | {"method": "_mine $x^$", "data": r"5$ \frac $ Ж"} for run in records[:2]]
    first, second = (figure_bytes(tcore.plot_errors(named), kind) for _ in range(2))
    assert first == second
    assert kind != "svg" or (b"_mine $x^$" in first and r"5$ \frac $ Ж".encode() in first)


@pytest.mark.parametrize(
    ("given", "x", "words"),
    [
        ([], "r2", "no records"),
        ([{}], "r2", "has no"),
        (None, "noise", "synthetic"),
        (None, "r3", "Choose from"),
        ([1], "r2", "dictionaries"),
    ],
)
def test_what_cannot_be_plotted_is_refused(records, given, x, words):
    with pytest.raises(tcore.InputError, match=words):
        tcore.plot_errors(records if given is None else given, x)


def test_matplotlib_loads_only_to_draw_and_pyplot_never():
    code = """
import sys, tcore, tcore.export.writers, tcore.cli.factorize
records = list(tcore.sweep([[[1.0]]], ["even"], [(1, 1)]))
plot = tcore.plot_errors
assert "matplotlib" not in sys.modules
plot(records)
assert "matplotlib" in sys.modules and "matplotlib.pyplot" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_colour_sets_sum_is_in_colour_and_ruled_out_rows_are_hatched(faces):
    tinted = [np.uint8(faces[:, index, :, None] * [255, 120, 60]) for index in range(8)]
    data = tcore.load(tinted, originals=True)
    result = tcore.factorize(data, 5, 2, exclude_rows=range(4))
    for plate in pictures_of_sum(result, Display(data), 7):
        red, _, blue = np.asarray(plate.picture).mean(axis=(0, 1))
        assert red > 2 * blue
    [band] = (
        patch for patch in figure(result, Display(data), 7).axes[0].patches if patch.get_hatch()
    )
    assert band.get_height() / band.get_width() == pytest.approx(4 / 25)
    assert Display(replace(data, credit="A photographer")).noun == "image"


@pytest.mark.parametrize("most", [3, None])
def test_the_printed_sum_has_a_tile_for_each_representative_and_adds_up(faces, most):
    result = tcore.fit(faces, range(0, 25, 2), range(12), max_terms=most)
    image = 12 + np.count_nonzero(result.right[:, 12:], axis=(0, 2)).argmax()
    _, *tiles, rebuilt = pictures_of_sum(result, Display(tcore.Dataset(faces)), int(image))
    used = np.flatnonzero(result.right[:, image].any(axis=1))
    assert len(tiles) == min(len(used), 5)
    named = [tile for tile in tiles if tile.tube]
    assert len(named) == (len(used) if len(used) <= 5 else 4)
    for tile in named:
        tube = result.right[int(re.search(r"\d+", tile.below)[0]), image]
        assert {shift % 25: weight for shift, weight in tile.tube.items()} == {
            shift: tube[shift] for shift in np.flatnonzero(tube)
        }
    total = sum(float(tile.above.split()[0]) * np.asarray(tile.picture, float) for tile in tiles)
    assert np.abs(total - np.asarray(rebuilt.picture)).mean() < 3


@pytest.mark.further
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on the PATH")
def test_a_table_compiles_whatever_its_words(tmp_path):
    cells = [
        "[a] 50% & $_#{}",
        r"*\x ~^ <|> ± × − λ κ",
        "Café ß 顔 Ж ð \x00",
        "".join(map(chr, range(32, 384))),
    ]
    table = latex_table([["Method", "Score"], *([cell, cell] for cell in cells)], cells[2])
    text = rf"\documentclass{{article}}\begin{{document}}{table}\end{{document}}"
    (tmp_path / "table.tex").write_text(text, "utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "table"],
        cwd=tmp_path,
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    assert done.returncode == 0, done.stdout[-600:]


def errors_by_line(records, x="r2"):
    return [list(line.get_ydata()) for line in lines_of(tcore.plot_errors(records, x)).values()]


@pytest.mark.parametrize("through_csv", [False, True])
@pytest.mark.parametrize("make", [np.asarray, lambda part: tcore.load(part, image_axis=1)])
def test_data_is_told_apart_by_its_content(faces, make, through_csv):
    ranks = [(3, 2), (3, 4)]
    parts = faces[:9, :9], faces[:9, 9:18]
    sweeps = [list(tcore.sweep(make(part), ["even"], ranks)) for part in parts]
    joined = [*sweeps[0], *sweeps[1]]
    if through_csv:
        joined = list(csv.DictReader(csv_bytes(joined).decode().splitlines()))
    assert errors_by_line(joined) == [[run["error"] for run in sweep] for sweep in sweeps]


def test_the_same_data_under_two_titles_is_one_line():
    data, ranks = tcore.load("sample", (9, 8), limit=16), [(3, 2), (3, 4)]
    runs = [
        *tcore.sweep(data, ["random"], ranks, [0]),
        *tcore.sweep(replace(data, title="A copy"), ["random"], ranks, [1]),
    ]
    means = np.mean(np.reshape([run["error"] for run in runs], (2, 2)), axis=0)
    np.testing.assert_allclose(errors_by_line(runs), [means])


def test_along_noise_only_tensors_of_one_kind_and_shape_share_a_line():
    families = [("paper", (9, 12, 2)), ("paper", (9, 14, 2)), ("pairs", (9, 12, 2))]
    runs = [
        run
        for kind, shape in families
        for noise in (1e-3, 1e-1)
        for seed in (0, 1)
        for run in tcore.sweep(
            tcore.synthesize(shape, (2, 2), noise, seed=seed, kind=kind), ["even"], [(2, 2)]
        )
    ]
    means = np.reshape([run["error"] for run in runs], (3, 2, 2)).mean(axis=2)
    np.testing.assert_allclose(errors_by_line(runs, "noise"), means)
    assert len(errors_by_line(runs)) == len(runs)


def test_functions_of_one_name_in_two_sweeps_are_not_averaged(faces):
    methods = [lambda *_: ([0], [0]), lambda *_: ([1], [1])]
    runs = [run for method in methods for run in tcore.sweep(faces[:9, :9], [method], [(1, 1)])]
    assert errors_by_line(runs) == [[run["error"]] for run in runs]


def test_runs_with_other_options_are_not_averaged(faces):
    data = tcore.Dataset(faces[:9, :9])
    runs = [
        Trial(data, ByMethod("tcur-size", 3, 3, seed, options)).run()
        for seed, options in enumerate([{}, {"oversampling": 3.0}])
    ]
    assert errors_by_line(runs) == [[run["error"]] for run in runs]


@pytest.mark.parametrize("title", ["Faces", "Лица"])
def test_the_users_own_savefig_embeds_truetype(records, tmp_path, title):
    with matplotlib.rc_context({"pdf.fonttype": 3}):
        tcore.plot_errors([run | {"data": title} for run in records]).savefig(tmp_path / "a.pdf")
        assert matplotlib.rcParams["pdf.fonttype"] == 3
    content = (tmp_path / "a.pdf").read_bytes()
    assert b"/FontFile2" in content and b"/Type3" not in content


def test_the_users_settings_do_not_change_our_figures(records):
    data = tcore.load("sample", (9, 8), limit=16)
    result = tcore.factorize(data, 3, 2)

    def saved():
        figures = tcore.plot_errors(records), figure(result, Display(data), 0)
        return [figure_bytes(drawn, "png") for drawn in figures]

    theirs = {"font.size": 30, "axes.facecolor": "k", "xtick.color": "r", "savefig.bbox": "tight"}
    usual = saved()
    with matplotlib.rc_context(theirs):
        assert saved() == usual


@pytest.mark.parametrize("words", ["WIDE MEMBERS OF A WOMBAT SHOW " * 4, "W" * 150])
def test_long_words_are_not_cut(records, words):
    data = replace(tcore.load("sample", (9, 8), limit=16), title=words)
    runs = [run | {"data": words, "method": words + run["method"]} for run in records]
    for drawn in tcore.plot_errors(runs), figure(tcore.factorize(data, 3, 2), Display(data), 0):
        drawn.canvas.draw()
        boxes = [text.get_window_extent() for text in drawn.findobj(Text) if "W" in text.get_text()]
        assert boxes and all(box.x0 >= 0 and box.x1 <= drawn.bbox.x1 for box in boxes)


def test_records_that_went_through_a_data_frame_join_the_fresh_ones(faces):
    fresh = [
        run
        for part in (faces[:9, :9], faces[:9, :12])
        for limit in (None, 0)
        for run in tcore.sweep(part, ["even"], [(3, 2), (3, 4)], max_shift=limit)
    ]
    saved = pandas.read_csv(io.StringIO(pandas.DataFrame(fresh).to_csv()))
    joined = lines_of(tcore.plot_errors([*saved.to_dict("records"), *fresh]))
    assert list(joined) == list(lines_of(tcore.plot_errors(fresh))) and len(joined) == 4


@pytest.mark.parametrize("align", [False, True])
def test_a_figure_and_a_page_say_if_the_images_were_aligned(align):
    data = tcore.load("sample", limit=12, align=align)
    result = tcore.fit(data, [5, 12], [0, 1])
    words = " ".join(text.get_text() for text in figure(result, Display(data), 7).axes[0].texts)
    assert ("aligned" in words) == align == ("aligned faces" in tcore.view(result, data).html)
