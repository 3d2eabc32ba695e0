import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import streamlit as st

import tcore
from pages.explore_page import rank_curves
from pages.kit.compute import results, sweeps
from pages.kit.compute.scheduler import SCHEDULER
from pages.kit.session.remembered import Stream, session
from pages.kit.session.settings import Settings
from pages.kit.session.study import Study
from pages.kit.session.upload import Upload
from tcore.data.catalogue import CATALOGUE
from tcore.experiments.trials import Trial
from tcore.model.spec import ByHand
from tcore.selection.baselines import even
from tcore.selection.greedy import greedy
from tcore.selection.methods import METHODS
from tests.pages.visitor import (
    held,
    markup,
    numbers_in,
    said,
    sent_to,
    session_of,
    shown_shape,
    standings,
    unpacked,
)
from tests.tiers import thinned

VIEWS = [
    ("Explore", ""),
    *(("Inspect", view) for view in ("", "face", "clusters", "slices", "replay", "fit")),
    ("Apply", "new"),
    ("Apply", "rows"),
    ("Compare", ""),
    ("Data", ""),
]
EXTREMES = {
    "one pixel": {"size": "1x1", "limit": 3},
    "one image": {"size": "6x5", "limit": 1},
    "everything": {"size": "4x3", "limit": 5, "r1": 4, "r2": 5, "pin": 0},
    "pixels": {"size": "6x5", "limit": 9, "method": "spa+", "r1": 30},
    "a matrix": {"data": "synthetic", "shape": "7x9x1", "planted": "2,2", "noise": 0},
    "misaligned": {"data": "lamps", "size": "6x5", "limit": 9, "jitter": 40},
    "some lamps": {"data": "lamps", "size": "6x5", "limit": 2, "crop": "0,50,3,60"},
    "one pick in question": {"size": "6x5", "limit": 9, "rows": "2", "cols": "1", "rep": 1},
    "no hand picks": {"size": "6x5", "limit": 9, "rows": "none", "cols": "1"},
}


@pytest.mark.parametrize(
    ("page", "view", "extreme"), thinned([(*view, one) for view in VIEWS for one in EXTREMES], 4)
)
def test_every_view_copes_with_extremes(visit, page, view, extreme):
    app = visit(page, view=view, repeats=1, **EXTREMES[extreme])
    assert app.title
    if (page, extreme) == ("Apply", "one image"):
        assert app.error and not sent_to(app, "equation")
        return
    assert not app.error
    assert not app.warning


def test_explore_shows_what_the_library_gives(visit):
    app = visit(size="12x12", r1=3, r2=4, method="tcur-leverage", seed=5)
    result = tcore.factorize(tcore.load("sample", (12, 12)).tensor, 3, 4, "tcur-leverage", 5)
    assert scene_of(app)["score"] == result.score
    assert f"Key rows {', '.join(map(str, result.rows))} " in markup(app)


def test_a_rank_past_the_data_is_lowered_with_a_notice(visit):
    app = visit(size="6x5", limit=9, r1=99, face=500)
    assert numbers_in(said(app.warning)) == [8, 99, 6]  # the last face, and r1 before and after
    assert session_of(app).settings.face is None
    assert app.sidebar.slider[0].value == 6


@pytest.mark.parametrize(
    "link", [{"data": "upload"}, {"crop": "0,99,0,9"}, {"per_label": 2}, {"size": "900x900"}]
)
def test_data_that_cannot_be_had_gives_way_to_the_sample(visit, link):
    app = visit("Data", **link)
    assert app.warning
    assert shown_shape(app) == (25, 100, 25)


def test_a_choice_that_was_never_offered_is_ignored(visit, faces, tmp_path):
    np.save(tmp_path / "private.npy", faces[:, :7])
    app = visit("Data", data="sample")
    box = app.sidebar.selectbox[0]
    states = app._tree.get_widget_states()
    next(one for one in states.widgets if one.id == box.id).string_value = str(
        tmp_path / "private.npy"
    )
    app._run(states, timeout=60)
    assert session_of(app).settings.data == "sample"
    assert shown_shape(app) == (25, 100, 25)


def test_terms_are_shown_before_any_download(visit):
    app = visit(data="umist")
    assert CATALOGUE["umist"].terms in said(app.caption).replace("\u2060", "")
    assert app.button(key="fetch-umist")


def test_a_synthetic_tensor_has_slices_not_faces(visit):
    app = visit(data="synthetic", shape="12x14x3", planted="3,2")
    words = " ".join(one.value for one in [*app.markdown, *app.caption, *app.subheader])
    assert "Representative slices: 2 of 14" in markup(app)
    assert not re.search(r"\bfaces?\b", words)


def test_compare_keeps_finished_runs(visit, run, monkeypatch):
    app = visit("Compare", size="7x7", limit=12, methods="cur")
    ran, original = [], Trial.run
    monkeypatch.setattr(
        Trial, "run", lambda trial, *more: ran.append(trial.method) or original(trial, *more)
    )
    app.pills[0].set_value(["cur", "tcur-size"])
    run(app)
    assert set(ran) == {"tcur-size"}
    assert list(standings(app))[:3] == [
        "t-CUR-DEIM, slice size",
        "CUR (matrix), 14 pixels",
        "Random",
    ]


def test_a_slow_method_is_held_back_by_its_own_pace(visit, run, monkeypatch):
    clock = [0]

    def crawl(request, **options):
        clock[0] += 10
        request.progress(0.001, "")
        return even(request)

    monkeypatch.setitem(METHODS, "cos-ntf", replace(METHODS["cos-ntf"], run=crawl))
    monkeypatch.setattr(SCHEDULER, "clock", lambda: clock[0])
    app = visit("Compare", size="5x4", limit=6, methods="cos-ntf", repeats=1, seed=77)
    [notice] = [text.value for text in app.markdown if "hourglass" in text.value]
    assert "CoS-NTF" in notice and 10 / 0.01 in numbers_in(notice)
    assert "Use hybrid instead" in [button.label for button in app.button]
    assert "CoS-NTF" not in list(standings(app))
    app.button(key="allow-cos-ntf").click()
    assert "CoS-NTF" in list(standings(run(app)))


def test_compare_opens_with_the_papers_method_and_the_baselines(visit):
    app = visit("Compare", size="8x7", limit=14, r1=3, r2=4, repeats=1, face=2)
    tensor = tcore.load("sample", (8, 7), limit=14).tensor
    table, convex = standings(app), tcore.factorize(tensor, 3, 4, "cos-ntf")
    assert table["CoS-NTF"]["Score"] == f"{convex.score:.2f}"
    first, below, above = (
        int(line["Bytes"].replace(",", ""))
        for name, line in table.items()
        if "SVD" in name or "swaps" in name
    )
    assert 0 <= first - below < 4 * (56 + 14) == above - below
    copy = tcore.factorize(tensor, 3, 4, "tcur-uniform").reconstruct()[:, 2]
    error = np.linalg.norm(copy - tensor[:, 2]) / np.linalg.norm(tensor[:, 2])
    a, b = unpacked(app, "pair")["sides"]
    assert (a["name"], a["cols"]) == ("CoS-NTF (3, 4)", convex.cols.tolist())
    assert b["imageErrors"][2] == pytest.approx(error) and sent_to(app, "pair")[0]["at"] == 2


def test_suggested_ranks_move_the_sliders_once_taken(visit, run):
    app = visit("Inspect", data="synthetic", kind="copies", r1=2, r2=2)
    app.button(key="suggest-sidebar").click()
    assert [one.value for one in run(app).sidebar.slider[:2]] == [2, 2]
    app.button(key="suggested").click()
    assert [one.value for one in run(app).sidebar.slider[:2]] == [6, 4]


@pytest.mark.further
def test_the_face_shown_first_is_no_pick(visit):
    app = visit("Explore", data="lamps", r1=19, r2=14)
    (data,) = sent_to(app, "equation")
    assert data["face"] not in data["scene"]["representatives"]


def test_compare_shows_a_face_that_neither_picked(visit):
    app = visit("Compare", size="8x7", limit=14, r1=4, r2=4, repeats=1, methods="greedy,medoids")
    facts = unpacked(app, "pair")
    assert [side["name"][:6] for side in facts["sides"]] == ["Greedy", "k-medo"]
    assert not any(facts["face"] in side["cols"] for side in facts["sides"])


def test_every_control_has_a_tooltip(visit):
    for page, view in [*VIEWS, ("Synthetic", ""), ("Learn", "")]:
        small = {"size": "6x5", "limit": 9, "shape": "9x9x2", "planted": "2,2", "repeats": 1}
        app = visit(page, view=view, **small)
        for control in [*app.slider, *app.selectbox, *app.number_input, *app.toggle, *app.button]:
            assert control.help, (page, control.label)


def scene_of(app):
    (data,) = sent_to(app, "equation")
    return data["scene"]


@pytest.mark.parametrize(
    ("link", "data", "ranks"),
    [({}, "lamps", (24, 9)), ({"seed": 0}, "sample", (8, 12)), ({"r2": 5}, "sample", (8, 5))],
)
def test_only_the_bare_address_opens_on_lamps(visit, link, data, ranks):
    app = visit(**link)
    assert session_of(app).settings.data == data
    assert (len(scene_of(app)["rows"]), len(scene_of(app)["cols"])) == ranks


@pytest.fixture
def small_copy(tmp_path, monkeypatch, faces):
    """Frey as the paper has it, on its side, and nothing of the published file."""
    upright = tcore.load("sample", (28, 20), limit=12).tensor
    np.savez(tmp_path / "frey.npz", tensor=upright.transpose(2, 1, 0), labels=np.arange(12) // 4)
    monkeypatch.setenv("TCORE_DATA", str(tmp_path))
    return upright


def test_a_set_at_hand_only_at_the_papers_size_opens_at_it(visit, small_copy):
    app = visit(data="frey", r1=3, r2=2, only="0,2")
    assert not app.warning
    kept = small_copy[:, [0, 1, 2, 3, 8, 9, 10, 11]]
    assert scene_of(app)["cols"] == tcore.select(kept, 3, 2).cols.tolist()
    enlarged = visit("Data", data="frey", size="56x40")
    assert numbers_in(said(enlarged.warning)) == [28, 20] and shown_shape(enlarged) == (28, 12, 20)


def test_labels_that_were_left_out_stay_on_offer(visit, run, small_copy):
    app = visit("Data", data="frey", only="1")
    assert "4 faces of 28 × 20, 1 label" in markup(app)
    app.multiselect[0].select("2")
    assert "8 faces of 28 × 20, 2 labels" in markup(run(app))
    assert session_of(app).settings.to_link()["only"] == "1,2"


def test_the_curves_stand_between_random_picks_and_the_bound(visit):
    tensor = tcore.load("sample", (12, 12), limit=30).tensor

    def error(copy):
        return np.linalg.norm(tensor - copy) / np.linalg.norm(tensor)

    def bound(rank):
        w, s, v = tcore.tsvd(tensor, rank)
        return error(tcore.tprod(w, s, tcore.ttranspose(v)))

    (data,) = sent_to(visit(size="12x12", limit=30, r1=3, r2=4), "rank-curves")
    result = tcore.factorize(tensor, 3, 4)
    path = tcore.rank_path(tensor, result)
    for axis, errors in zip(data["scene"]["axes"], (path.row_errors, path.col_errors), strict=True):
        assert [one for _, one in axis["curve"]] == errors.tolist()
        side = {"r1": "rows", "r2": "cols"}[axis["name"]]
        for rank, mean in axis["random"]:
            ranks, draws = {"r1": 3, "r2": 4, axis["name"]: rank}, []
            for seed in range(3):
                drawn = getattr(tcore.select(tensor, **ranks, method="random", seed=seed), side)
                picks = {"rows": result.rows, "cols": result.cols, side: drawn}
                draws.append(tcore.fit(tensor, **picks).relative_error)
            assert mean == pytest.approx(np.mean(draws), rel=0.01)
            assert dict(axis["bound"])[rank] == pytest.approx(bound(min(ranks.values())))


def test_on_large_data_the_curves_wait_for_a_click_and_say_how_long(visit, run, monkeypatch):
    monkeypatch.setattr(results, "_LONG_WORK", 1)
    monkeypatch.setattr(sweeps, "UNASKED_SECONDS", 1e-9)
    app = visit(size="7x6", limit=11)
    assert not sent_to(app, "rank-curves")
    assert re.search(r"about \d+ (second|minute)s", app.button(key="curves-run").label)
    app.button(key="curves-run").click()
    assert sent_to(run(app), "rank-curves")

    app = visit("Compare", size="7x6", limit=11, methods="even", r1=2, r2=3, repeats=1)
    assert list(standings(app))[:2] == ["Evenly spaced", "Random"]
    assert re.search(r"\(\d+ runs, about \d+ ", app.button(key="curves-False").label)


@pytest.mark.parametrize("page", ["Explore", "Compare"])
def test_greedy_runs_once_for_seeds_that_cannot_change_it(visit, run, monkeypatch, page):
    ran = []

    def counting(request, **options):
        ran.append((request.r1, request.r2, request.fitting, request.constraints))
        return greedy(request, **options)

    monkeypatch.setitem(METHODS, "greedy", replace(METHODS["greedy"], run=counting))
    link = {"size": "9x6", "limit": 15 + (page == "Compare"), "methods": "greedy"}
    visit(page, **link)
    app = visit(page, **link, seed=5)
    assert ("Seed" in [one.label for one in app.number_input]) == (page == "Compare")
    assert len(set(ran)) == len(ran) > 0


def test_hand_picks_are_a_line_in_compare(visit):
    app = visit(
        "Compare", size="8x7", limit=14, r1=2, r2=4, rows="1,5", cols="2,9,4", methods="even"
    )
    tensor = tcore.load("sample", (8, 7), limit=14).tensor
    score = tcore.fit(tensor, [1, 5], [2, 9, 4]).score
    assert standings(app)["Your picks, at (2, 3)"]["Score"] == f"{score:.2f}"


def test_a_link_to_the_replay_of_the_picks_opens_the_curves(visit):
    app = visit("Inspect", view="steps", size="6x5", limit=9, r2=3)
    assert sent_to(app, "rank-curves")[0]["scene"]["axes"][1]["present"] == 3
    assert not app.warning


def test_the_sample_loses_to_a_plain_svd_once_positions_count(visit):
    shown = markup(visit(data="sample"))
    stored = tcore.factorize(tcore.load("sample").tensor, 8, 12).storage
    assert f"{(stored.total + stored.left + stored.right) / stored.data:.1%} of the data" in shown
    values = np.linalg.svd(tcore.unfold(tcore.load("sample").tensor), compute_uv=False)
    rank = stored.bytes // (4 * (625 + 100))
    below, above = (
        100 - 100 * np.linalg.norm(values[at:]) / np.linalg.norm(values) for at in (rank, rank + 1)
    )
    assert f"{below:.2f} and {above:.2f}" in shown
    assert below > tcore.factorize(tcore.load("sample").tensor, 8, 12).score


def test_no_two_names_differ_by_case_alone():
    names = [path.stem.lower() for path in (Path(__file__).parents[2] / "pages").iterdir()]
    assert len(names) == len(set(names))


def test_apply_shows_the_held_out_images_worst_first(visit, small_copy):
    app = visit("Apply", data="frey", by="person", holdout=30, split=4, r1=3, r2=2, repeats=1)
    held = [image["index"] for image in scene_of(app)["images"]]
    assert len(held) == 4
    assert len({index // 4 for index in held}) == 1
    seen = np.delete(np.arange(12), held)
    result = tcore.factorize(small_copy[:, seen], 3, 2)
    assert scene_of(app)["cols"] == seen[result.cols].tolist()
    errors = tcore.transform(result, small_copy[:, held]).errors
    assert [image["error"] for image in scene_of(app)["images"]] == pytest.approx(errors)
    assert np.all(np.diff(errors) <= 0)


def test_who_is_it_explains_a_mistake_and_needs_labels(visit, small_copy):
    app = visit("Apply", data="frey", view="who", per_class=1, repeats=2)
    assert "Taken for" in markup(app)
    assert re.search(r"Signed subspace</th><td>[\d.]+ ± ", markup(app))
    unlabelled = visit("Apply", view="who")
    assert unlabelled.info and "Signed subspace" not in markup(unlabelled)


def test_apply_copes_with_one_image_a_person(visit, small_copy):
    assert not visit("Apply", data="frey", per_label=1, repeats=1).error
    app = visit("Apply", data="frey", per_label=1, view="who")
    assert app.info and not app.error and "Signed subspace" not in markup(app)
    assert "Signed subspace" in markup(visit("Apply", data="frey", per_label=2, view="who"))


@pytest.mark.parametrize("view", ["new", "rows"])
def test_apply_gives_spreads_and_says_which_settings_it_sets_aside(visit, view):
    app = visit("Apply", view=view, size="6x5", limit=10, r2=8, cols="1,2", repeats=2)
    assert re.search(r"r2\D*5\b", said(app.caption)) and "hand picks" in said(app.caption)
    assert len(held(app, "analysis").result.cols) == 5
    assert re.search(r"Error, per cent.*[\d.]+ ± ", markup(app))
    assert "Suggest" not in [button.label for button in app.button]


def test_the_data_page_offers_to_settle_negative_values(visit, run, tmp_path):
    app = visit("Data", data="sample")
    signed = tcore.load("sample", limit=5).tensor - 0.5
    np.save(tmp_path / "signed.npy", signed.transpose(1, 0, 2))
    session_of(app).uploads.data_set = Upload(
        tcore.load(tmp_path / "signed.npy"), ["signed.npy"], {}
    )
    session_of(app).settings = session_of(app).settings.changed(data="upload")
    next(one for one in run(app).button if one.label == "Clip at zero").click()
    assert not run(app).warning
    data = held(app, "data").data
    np.testing.assert_allclose(data.tensor, signed.clip(0), atol=1e-12)
    [note] = [note for note in data.notes if (signed < 0).sum() in numbers_in(note)]
    assert note in markup(app)


def test_an_upload_that_is_announced_again_after_it_was_freed_is_ignored(visit):
    app = visit("Data", data="sample")
    states, box = app._tree.get_widget_states(), app.get("file_uploader")[0].proto.id
    listed = next((one for one in states.widgets if one.id == box), None)
    state = listed or states.widgets.add(id=box)
    state.file_uploader_state_value.uploaded_file_info.add(file_id="freed", name="a.zip")
    app._run(states, timeout=60)
    assert not app.exception
    assert shown_shape(app) == (25, 100, 25)


def test_a_click_on_stop_or_start_holds_for_its_own_runs_alone(visit, run, monkeypatch):
    monkeypatch.setattr(sweeps, "UNASKED_SECONDS", 1e-9)
    app = visit("Compare", size="7x5", limit=13, methods="even", r1=2, r2=3, repeats=1)
    session_of(app).choices.streams["compare"] = Stream(clicked_for=0, goes=False)
    session_of(app).choices.streams["curves"] = Stream(clicked_for=0, goes=True)
    app.sidebar.slider[0].set_value(3)
    assert "Evenly spaced" in list(standings(run(app)))
    assert app.button(key="curves-False").label.startswith("Compute the curves")


def test_quick_clicks_on_both_curves_of_hand_picks_all_count(monkeypatch):
    settings, orders = Settings(rows=(1, 4), cols=(2, 7)), ([4, 1, 0, 5], [7, 2, 3, 8])
    study = Study(settings, None, None, None, ByHand(settings.rows, settings.cols), True)
    monkeypatch.setattr(st, "session_state", {})
    session().settings = settings
    for axis, rank, picks in [
        (0, 3, ((4, 1, 0), (2, 7))),
        (1, 1, ((4, 1, 0), (7,))),
        (0, 2, ((1, 4), (7,))),
    ]:
        rank_curves._choose(study, orders, {"axis": axis, "rank": rank})
        assert (session().settings.rows, session().settings.cols) == picks
