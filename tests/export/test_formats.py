import csv
import io
import re
import runpy
import zipfile
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_array_equal
from PIL import Image

import tcore
from tcore.analysis.result import Analysis
from tcore.data.source import Source
from tcore.export.picks_text import picks_texts
from tcore.export.tables import latex_table
from tcore.export.writers import DOWNLOADS, WRITERS, Export
from tcore.selection.methods import METHODS
from tcore.views.equation.figure import key_rows_figure, representatives_figure
from tcore.views.parts.display import Display
from tcore.views.parts.page import PAPER
from tests.views.saved import embedded

HOSTILE = ['=HYPERLINK("x")', "<script>alert(1)</script>", '"><img src=http://x>', "@a", "é,\n'"]


def export_of(source, method="greedy", **options):
    data = source.read()
    result = tcore.factorize(data.tensor, 4, 5, method, 3, **options)
    return Export(Analysis(data, result), Display(data), source)


def with_result(export, **fields):
    return replace(export, analysis=Analysis(export.display.data, replace(export.result, **fields)))


def render(name, export):
    return DOWNLOADS[name].render(export)


@pytest.fixture
def hostile():
    export = export_of(Source("sample", {"limit": 5}))
    data = replace(
        export.display.data,
        names=HOSTILE,
        labels=np.array(HOSTILE),
        title=HOSTILE[1],
        notes=HOSTILE,
    )
    return Export(Analysis(data, export.result), Display(data), Source(HOSTILE))


@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_matlab_indices_start_at_one(method):
    export = export_of(Source("sample", {"size": (9, 7)}), method)
    saved, tensor = (
        scipy.io.loadmat(io.BytesIO(render("result.mat", export))),
        export.display.data.tensor,
    )
    if saved["pixels"]:
        tensor = tensor.transpose(2, 0, 1).reshape(-1, 100, 1, order="F")
    rows, cols = (saved[name][0].astype(int) - 1 for name in "IJ")
    assert_array_equal(saved["core"], tensor[np.ix_(rows, cols)])
    assert_array_equal(saved["P2"], export.result.right)


def test_csv_holds_the_picks_and_no_formula(hostile):
    lines = list(csv.DictReader(io.StringIO(render("picks.csv", hostile).decode("utf-8-sig"))))
    assert [int(line["index"]) for line in lines] == [*hostile.result.rows, *hostile.result.cols]
    for line in lines[4:]:
        assert line["name"][0] not in "=+-@"
        assert line["name"].removeprefix("'") == HOSTILE[int(line["index"])]


def test_the_report_is_self_contained_and_names_stay_text(hostile):
    tags, texts = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed(render("report.html", hostile).decode())
    scripts = [attributes.get("data-view") for tag, attributes in tags if tag == "script"]
    assert scripts == ["equation", "rank_curves", None]
    addresses = [
        attributes[name] for _, attributes in tags for name in ("src", "href") if name in attributes
    ]
    assert [address for address in addresses if not address.startswith("data:")] == [PAPER]
    images = [attributes for tag, attributes in tags if tag == "img"]
    assert len(images) > 10
    assert all(image["src"].startswith("data:image/png") and image["alt"] for image in images)
    assert HOSTILE[1] in texts


def test_file_names_stay_strings_in_the_script(hostile, monkeypatch):
    asked = []
    monkeypatch.setattr(tcore, "load", lambda origin: asked.append(origin) or hostile.display.data)
    exec(hostile.script, {})
    assert asked == [HOSTILE]


@pytest.mark.parametrize(
    ("source", "method", "options"),
    [
        (
            Source("sample", {"size": (12, 10)}, {"rotate": 90, "limit": 30}),
            "greedy",
            {"effort": 0},
        ),
        (Source(None, {"shape": (20, 30, 4), "ranks": (4, 5), "seed": 2}), "tcur-size", {}),
        (Source("sample"), "cur", {"pin_core": False}),
    ],
)
@pytest.mark.parametrize("by_hand", [False, True])
def test_the_script_gives_the_same_result(tmp_path, capsys, source, method, options, by_hand):
    export = export_of(source, method, **options)
    if by_hand:
        export = with_result(export, method=None)
    (tmp_path / "reproduce.py").write_bytes(render("reproduce.py", export))
    again = runpy.run_path(str(tmp_path / "reproduce.py"))["result"]
    for name in ("rows", "cols", "right"):
        assert_array_equal(getattr(again, name), getattr(export.result, name))
    assert "not the picks" not in capsys.readouterr().out


def test_the_script_says_if_the_picks_have_changed(capsys):
    export = export_of(Source("sample", {"size": (9, 7)}))
    names = {}
    exec(with_result(export, cols=np.arange(5)).script, names)
    *_, advice = lines = capsys.readouterr().out.splitlines()
    assert any("not the picks" in line and "[0, 1, 2, 3, 4]" in line for line in lines)
    assert eval(advice, names).cols.tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_everything_holds_every_export_and_the_rebuilds(method):
    export = replace(export_of(Source("sample", {"limit": 12}), method), face=7)
    with zipfile.ZipFile(io.BytesIO(render("everything.zip", export))) as archive:
        assert set(WRITERS) < set(archive.namelist())
        workbench = embedded(archive.read("inspector.html").decode())["inspector"]["scene"]
        assert workbench["result"]["picks"][1] == export.result.cols.tolist()
        pictures = [Image.open(archive.open(f"rebuilt/{index:02}.png")) for index in range(12)]
        expected = np.rint(255 * export.result.reconstruct().clip(0, 1))
        assert_array_equal(np.stack(pictures, axis=1), expected)
        figure = ElementTree.parse(archive.open("figure.svg"))
        assert Image.open(archive.open("figure.png")).width == 2100
    words = [text.text for text in figure.iterfind(".//{*}text")]
    assert {*map(str, export.result.cols), "face 7", "rebuilt"} <= set(words)


def test_the_figure_names_its_data_its_method_and_its_rows(hostile):
    data = replace(hostile.display.data, title="Café <b>\x00\udc80 顔 $x^$")
    export = replace(hostile, display=Display(data))
    texts = ElementTree.fromstring(render("figure.svg", export)).iterfind(".//{*}text")
    words = " ".join(text.text or "" for text in texts)
    facts = "Café <b>?? 顔 $x^$", "5 faces", "25 × 25", "Labeled Faces in the Wild", "seed 3"
    for fact in (*facts, METHODS["greedy"].label):
        assert fact in words
    assert f"Key rows: {str(sorted(export.result.rows.tolist()))[1:-1]}." in words
    assert Image.open(io.BytesIO(render("figure.png", export))).width == 2100


def test_the_picks_as_text_count_as_each_language_does():
    texts = picks_texts(tcore.fit(np.ones((12, 5, 2)), [11, 0], [3, 4, 1]))
    names = {}
    exec(texts["Python"], names)
    assert (names["rows"], names["cols"]) == ([11, 0], [3, 4, 1])
    assert re.findall(r"^[^%]*?(?= +%)", texts["MATLAB"], re.M) == [
        "I = [12, 1];",
        "J = [4, 5, 2];",
    ]
    assert re.findall(r"\$.*\$", texts["LaTeX"]) == [r"$I = \{12, 1\}$", r"$J = \{4, 5, 2\}$"]


def test_latex_escapes_what_it_must():
    table = latex_table([["a_b", "50% & more"], [r"\x{}", "1 ± 2"]]).splitlines()
    assert table[0] == r"\begin{tabular}{lr}"
    assert table[2] == r"a\_b & 50\% \& more \\"
    assert table[4] == r"\textbackslash{}x\{\} & 1 $\pm$ 2 \\"


def test_pictures_show_the_picks():
    export = export_of(Source("sample"))
    result, display = export.result, export.display
    pictures = representatives_figure(result, display).axes[0].images
    for picture, index in zip(pictures, result.cols, strict=True):
        assert_array_equal(
            picture.get_array()[..., 0], np.rint(255 * display.data.tensor[:, index])
        )
    left, right, bottom, top = key_rows_figure(result, display).axes[0].images[0].get_extent()
    picture = np.asarray(Image.open(io.BytesIO(render("key-rows.png", export))), int)
    middles = 300 / 72 * (top + (np.arange(25) + 0.5) / 25 * (bottom - top))
    for across, marked in ((left - 2, result.rows), (left + 9, []), (right + 2, result.rows)):
        red, _, blue, _ = picture[middles.astype(int), round(300 / 72 * across)].T
        assert_array_equal(np.flatnonzero(red > blue), np.sort(marked))
