"""A visitor takes random steps on Explore. After each, all that they can see must agree.

The oracle is the library, called with what the controls show. The test reads no state of the
server, so it can also be run against an earlier release.
"""

import html
import io
import os
import re
from contextlib import redirect_stdout
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import tcore
from pages.kit.layout.frame import PAGES
from tcore.export.result_file import result_bytes
from tcore.selection.methods import METHODS
from tcore.views.inspector.place import TENSORS
from tests.pages.exports import check_compare
from tests.pages.visitor import (
    findings,
    markup,
    sent_to,
    session_of,
    unpacked,
)
from tests.tiers import tiered
from tests.views.saved import embedded

WALKS = int(os.environ.get("TCORE_WALKS", "5"))
STEPS = int(os.environ.get("TCORE_WALK_STEPS", "12"))
SMALL = {
    "data": "sample",
    "size": "12x12",
    "limit": 14,
    "shape": "9x12x3",
    "planted": "3,2",
    "repeats": 1,
}
STARTS = [
    {"r1": 3, "r2": 4, "exclude_rows": "0-3", "exclude_cols": 2, "max_shift": 1, "jitter": 1},
    {"r1": 2, "r2": 3, "method": "tcur-size", "exclude_rows": "5-8", "jitter": 2},
    {"r1": 3, "r2": 3, "keep_cols": 5, "jitter": 1, "max_terms": 2},
    {"r1": 3, "r2": 3, "rows": "2,7,9", "cols": "1,6,8", "exclude_cols": "9-13"},
]
CHOSEN_METHODS = ("greedy", "peel", "tcur-uniform", "spa+")
# Downloads need the network, and the rest take minutes.
AVOIDED = ("fetch-", "noise-", "table-", "allow-")
AXES, PLACES = st.sampled_from([0, 1]), st.integers(0, 99)


def one_of(items, place):
    items = list(items)
    return items[place % len(items)]


def an_upload():
    stream = io.BytesIO()
    np.save(
        stream, np.uint8(255 * tcore.load("sample", (16, 16), limit=12).tensor.transpose(1, 0, 2))
    )
    return "own.npy", stream.getvalue()


def ends(control):
    """Of the control's range, short of where the walk would only be computing."""
    low, high = control.proto.min, control.proto.max
    if control.proto.data_type != control.proto.INT:
        return [low, high]
    most = low + 2 if control.label in ("Effort", "Seeds per method", "Most alternations") else 30
    return [int(low), int(max(low, min(high, most)))]


def moves(app):
    for slider in app.slider:
        is_span = isinstance(slider.value, tuple)
        yield from ((slider, [end, slider.value[1]] if is_span else end) for end in ends(slider))
    for number in app.number_input:
        yield from ((number, end) for end in ends(number))
    for toggle in app.toggle:
        yield toggle, not toggle.value
    for button in app.button:
        if not (button.key or "").startswith(AVOIDED):
            yield button, True
    for choice in [*app.selectbox, *app.radio, *app.segmented_control]:
        yield from ((choice, option) for option in choice.options)
    for several in [*app.pills, *app.multiselect]:
        yield from ((several, several.options[:count]) for count in (0, 2))


class Walk(RuleBasedStateMachine):
    def __init__(self, visitor):
        super().__init__()
        self.visitor = visitor

    @initialize(start=st.sampled_from(STARTS))
    def arrive(self, start):
        self.me = self.visitor(**SMALL | start)

    @property
    def is_by_hand(self):
        return self.me.saved_result().method is None

    def work(self):
        hand = self.me.picks if self.is_by_hand else [[], []]
        return [*hand, *self.me.listed("ruled out"), *self.me.listed("kept")]

    def choose(self, label, value):
        self.keeping_work(lambda: self.me.set(label, value))

    def keeping_work(self, act):
        """Work may go only with a notice, and one step Back must then restore it."""
        me, work, picks, data = self.me, self.work(), self.me.picks, self.me.link["data"]
        act()
        if any(old and not new for old, new in zip(work, self.work(), strict=True)):
            assert me.notices or data == "upload", "Work went without a word"
            assert (me.back().picks, self.work()) == (picks, work), "Back did not undo a loss"
            act()

    @rule(axis=AXES, pick=PLACES, other=PLACES)
    def swap(self, axis, pick, other):
        if stand_ins := self.me.question(axis, one_of(self.me.picks[axis], pick)):
            assert not stand_ins.keys() & self.me.listed("ruled out")[axis], (
                "A stand-in is ruled out"
            )
            index, promised = one_of(stand_ins.items(), other)
            self.me.send("one-pick", "pick", index)
            assert f"{self.me.score:.2f}" == promised, "A swap did not give the promised score"

    @rule(axis=AXES, pick=PLACES, label=st.sampled_from(["Keep it", "Rule it out"]))
    def constrain_a_pick(self, axis, pick, label):
        self.me.question(axis, one_of(self.me.picks[axis], pick))
        if (button := self.me.control(label)) and not button.disabled:
            self.me.set(label)

    @rule(first=PLACES, count=st.sampled_from([1, 3, 99]))
    def drag_over_rows(self, first, count):
        height = self.me.scene["height"]
        first = 0 if count > height else first % height
        self.me.send("picked-rows", "rule_out", [first, min(first + count, height) - 1])

    @rule(box=PLACES, text=st.sampled_from(["", "1", "2-4, 7", "0-999"]))
    def type_a_list(self, box, text):
        box = one_of(self.me.app.sidebar.text_input, box)
        label, before = box.label, box.value
        self.me.set(label, text)
        if text == "0-999" and "ruled out" in label:
            assert self.me.control(label).value == before, "A refused list replaced the earlier one"

    @rule(axis=AXES, step=st.sampled_from([-2, -1, 1, 2]))
    def move_a_rank_slider(self, axis, step):
        slider = self.me.control(("Key ", "Representative ")[axis])
        rank = int(np.clip(slider.value + step, slider.min, slider.max))
        order, was_by_hand = self.me.path[("rows", "cols")[axis]], self.is_by_hand
        if not slider.disabled and rank != slider.value:
            self.me.set(slider.label, rank)
            assert len(self.me.picks[axis]) == rank, "A slider did not change the result"
            if was_by_hand and rank <= len(order):
                assert self.me.picks[axis] == order[:rank], "A slider did not follow the curve"

    @rule(axis=AXES, place=PLACES)
    def click_on_a_curve(self, axis, place):
        (rank, error), was_by_hand = (
            one_of(self.me.path["axes"][axis]["curve"], place),
            self.is_by_hand,
        )
        self.me.send("rank-curves", "rank", {"axis": axis, "rank": rank})
        assert len(self.me.picks[axis]) == rank, "A curve did not give its rank"
        if was_by_hand:
            promised = pytest.approx(100 * (1 - error), abs=1e-3)
            assert self.me.score == promised, "A curve did not give the promised score"

    @rule(name=st.sampled_from(CHOSEN_METHODS))
    def choose_a_method(self, name):
        if self.me.control("Method").value != name:
            self.choose("Method", name)
            assert self.me.saved_result().method == name, (
                "Choosing a method did not change the result"
            )

    @rule()
    def keep_for_comparison(self):
        kept = self.me.picks
        self.me.set("Keep for comparison")
        self.choose("Who picks", "tcur-uniform")
        if sent_to(self.me.app, "pair"):
            sides = [[one["rows"], one["cols"]] for one in unpacked(self.me.app, "pair")["sides"]]
            assert sides == [kept, self.me.picks], "The comparison shows other results"
        else:
            assert self.me.picks == kept, "The kept result is gone"

    @precondition(lambda self: self.me.control("Image size"))
    @rule(place=st.sampled_from([-1, -2]))
    def choose_a_size(self, place):
        faces, options = self.work()[1::2], self.me.control("Image size").options
        self.choose("Image size", one_of(options, place))
        assert self.work()[1::2] == faces, "Another size dropped work on faces"

    @rule(name=st.sampled_from(["Sample faces", "Synthetic tensor", "Your own"]))
    def choose_data(self, name):
        if name != "Your own" or session_of(self.me.app).uploads.data_set:
            self.keeping_work(lambda: self.me.open_data(name))
        else:
            self.me.upload(*an_upload()).set("Crop, top", (2, 14)).go("Explore")
            shown = self.me.picks, self.me.score
            self.me.open_data("Synthetic tensor").open_data("Your own")
            assert (self.me.picks, self.me.score) == shown, "An upload did not come back as it was"

    @rule(limit=st.sampled_from([0, 1]), pin=st.booleans())
    def change_the_model(self, limit, pin):
        if (slider := self.me.control("Largest shift")) and not slider.disabled:
            self.me.set("Largest shift", limit)
        self.me.set("Pin the core", pin)

    @rule(most=st.sampled_from([0, 1, 2]))
    def limit_the_terms(self, most):
        picks, face = self.me.picks, self.me.face
        self.me.send("equation", "terms", most)
        assert self.me.picks == picks, "A limit on the terms changed the picks"
        assert self.me.face == face or "versus" in self.me.link, "The face did not stay"

    @rule(
        clear=st.booleans(),
        clicks=st.lists(st.tuples(AXES, PLACES), max_size=2),
        finish=st.booleans(),
    )
    def pick_by_hand(self, clear, clicks, finish):
        me, sizes = self.me, (self.me.scene["height"], self.me.scene["count"])
        kept = me.listed("kept")
        me.go("Inspect")
        if clear and not me.control("Clear").disabled:
            next(one for one in me.app.main.button if one.label == "Clear").click()
            me.run()
        for axis, place in clicks:
            me.toggle(axis, place % sizes[axis])
        if finish and not me.control("Let greedy finish").disabled:
            me.set("Let greedy finish")
        assert clicks or me.listed("kept") == kept, "Clearing dropped what is kept"
        me.go("Explore")

    @rule(entry=st.tuples(PLACES, PLACES, PLACES), tensor=st.sampled_from(TENSORS))
    def move_the_crosshair(self, entry, tensor):
        me, picks = self.me, self.me.picks
        shape = me.go("Inspect").parcel("set")["shape"]
        row, face, column = (place % size for place, size in zip(entry, shape, strict=True))
        wanted = {"row": row, "face": face, "column": column, "tensor": tensor}
        assert wanted.items() <= me.move(**wanted).place.items(), "The crosshair is elsewhere"
        self.check_workbench()
        assert (me.go("Explore").picks, me.face) == (picks, face), "Explore did not follow"

    @rule(places=st.lists(PLACES, max_size=4))
    def select(self, places):
        me, picks = self.me, self.me.picks
        selected = sorted({place % me.scene["count"] for place in places})
        assert me.go("Inspect").move(selected=selected).place["selected"] == selected
        self.check_workbench()
        assert me.go("Explore").picks == picks, "A selection changed the result"

    @rule(first=PLACES, count=st.sampled_from([0, 1, 2, 7]), keeps=st.booleans())
    def narrow(self, first, count, keeps):
        me, work, shown = self.me, self.named_work(), (self.me.picks, self.me.score)
        names = me.go("Inspect").parcel("set")["names"]
        selected = sorted({(first + step) % len(names) for step in range(count)})
        staying = [name for index, name in enumerate(names) if (index in selected) == keeps]
        me.move(selected=selected).narrow(selected, keeps)
        assert me.notices, "Narrowing said nothing"
        if me.parcel("set")["names"] == names:
            is_possible = len(shown[0][1]) <= len(staying) < len(names) and selected
            assert not is_possible or set(staying) <= work[1], "A selection was refused"
            assert (me.go("Explore").picks, me.score) == shown, "A refusal changed the result"
            return
        assert me.parcel("set")["names"] == staying, "Other images stayed"
        assert me.back().parcel("set")["names"] == names, "Back did not undo it"
        me.narrow(selected, keeps)
        self.check_workbench()
        me.go("Explore")
        for before, after in zip(work, self.named_work(), strict=True):
            assert after == before & set(staying) or not before & set(staying), "Work moved"

    def check_workbench(self):
        me, saved = self.me, self.me.saved_result()
        picks = [saved.rows.tolist(), saved.cols.tolist()]
        assert me.parcel("result")["picks"] == picks, "The workbench shows another result"
        page = embedded(me.download("inspector.html").decode())["inspector"]["scene"]
        assert (page["place"], page["result"]["picks"]) == (me.place, picks), "Its file differs"
        if me.link["data"] != "upload":
            assert self.visitor("Inspect", **me.link).place == me.place, "Its link differs"

    def named_work(self):
        """The images that are picked by hand, ruled out, and kept."""
        names = self.me.saved_result().names
        return [{names[index] for index in indices} for indices in self.work()[1::2]]

    @precondition(lambda self: self.me.link["data"] != "synthetic")
    @rule(place=st.integers(0, 9))
    def drop_or_bring_back_an_image(self, place):
        before, names = self.named_work(), set(self.me.saved_result().names)
        self.me.go("Data").send("sheet", "pick", place)
        notices = self.me.notices
        gone = names - set(self.me.go("Explore").saved_result().names)
        assert notices or self.me.notices or self.named_work() == before, "Work left its images"
        assert len(gone) <= 1, "A click dropped other images"

    @precondition(lambda self: [page for page, _ in self.me.history[-2:]] == ["Explore"] * 2)
    @rule()
    def go_back(self):
        self.me.back()

    @precondition(lambda self: "stability" not in self.me.link)
    @rule()
    def ask_whether_the_picks_come_again(self):
        shown = self.me.picks, self.me.score
        self.me.set("Do the same picks come again?")
        assert (self.me.picks, self.me.score) == shown, "Asking changed the result"

    @rule()
    def save_and_open(self):
        self.me.open_result(self.me.download("result.npz"))

    @precondition(lambda self: "jitter" in self.me.link and self.me.link["data"] == "sample")
    @rule()
    def follow_another_visitor(self):
        """They open a file with other picks, as another version might give, at the next rank."""
        slider = self.me.control("Representative ")
        if self.is_by_hand or slider.value == slider.max:
            return
        saved, data = self.me.saved_result(), self.repeated()["data"]
        cols = saved.constraints.allowed(1, saved.shape[1])[: slider.value + 1]
        cols = list(dict.fromkeys([*saved.constraints.keep_cols, *cols]))[: len(cols)]
        other = tcore.fit(
            data, saved.rows, cols, saved.pin_core, pixels=saved.pixels, **saved.fitting.limits
        )
        fields = "method", "seed", "options", "constraints", "source"
        other = replace(other, **{name: getattr(saved, name) for name in fields})
        self.visitor("Data", **self.me.link).open_result(result_bytes(other))
        self.me.set(slider.label, len(cols))

    @rule(
        page=st.sampled_from(list(PAGES)),
        places=st.lists(st.integers(0, 999), min_size=1, max_size=3),
    )
    def touch_any_controls(self, page, places):
        self.me.go(page)
        assert self.me.history[-1][0] == page
        for place in places:
            if possible := [move for move in moves(self.me.app) if not move[0].disabled]:
                control, value = one_of(possible, place)
                control.set_value(value)
                self.me.run()
        self.me.go("Explore")

    @rule(runs=st.integers(0, 6), repeats=st.sampled_from([1, 3]))
    def stop_a_comparison(self, runs, repeats):
        link = self.me.link | {"repeats": repeats, "methods": "tcur-uniform"}
        self.me.stopping(runs, lambda: self.me.follow("Compare", link))
        check_compare(self.me)
        self.me.go("Explore")

    @rule(place=PLACES)
    def stop_playing_all(self, place):
        """The browser then sends the face that it has reached."""
        face = place % self.me.scene["count"]
        assert self.me.send("equation", "face", face).face == face

    def repeated(self):
        """What the script at the end of the downloaded page makes."""
        *_, script = re.findall("<pre>(.*?)</pre>", self.me.download("report.html").decode(), re.S)
        names = {}
        with redirect_stdout(io.StringIO()):
            exec(html.unescape(script), names)
        return names

    @invariant()
    def all_agrees(self):
        me, saved, script = self.me, self.me.saved_result(), self.repeated()
        shown = me.picks, pytest.approx(me.score, abs=1e-9)
        for name, result in (("saved file", saved), ("script", script["result"])):
            picks = [result.rows.tolist(), result.cols.tolist()]
            assert (picks, result.score) == shown, f"The {name} is not the result on screen"
        self.check_controls(script["data"], saved)
        self.check_constraints(saved)
        page = me.download("report.html").decode()
        assert embedded(page)["equation"]["face"] == me.face, "The saved page opens on another face"
        assert findings(page) == findings(markup(me.app)), "The saved page has another verdict"
        if "jitter" in me.link and me.link["data"] != "synthetic" and not saved.pixels:
            self.check_chart(script["data"], saved)
        if me.link["data"] != "upload":
            other = self.visitor(**me.link)
            assert (other.picks, other.score) == shown, "The link opens another result"
            assert other.face == me.face, "The link opens on another face"
            other = self.visitor("Data", data="sample").open_result(me.download("result.npz"))
            assert (other.picks, other.score) == shown, "The saved file opens another result"
            assert other.listed("ruled out") == me.listed("ruled out"), "The file lost a constraint"

    def check_controls(self, data, saved):
        me, shift = self.me, self.me.control("Largest shift")
        assert me.ranks == list(map(len, me.picks)), "The sliders are not the result's ranks"
        method = me.control("Method").value
        assert (method if method in METHODS else None) == saved.method, (
            "The method is not the result's"
        )
        limit = shift.value if shift and not shift.disabled else None
        limits = {"max_shift": limit, "max_terms": me.control("Most terms").value}
        pin_core = me.control("Pin the core").value
        fitted = tcore.fit(data, *me.picks, pin_core, pixels=saved.pixels, **limits)
        assert me.score == pytest.approx(fitted.score, abs=1e-9), (
            "The score is not that of the controls"
        )

    def check_constraints(self, saved):
        me = self.me
        ruled_out, kept = me.listed("ruled out"), me.listed("kept")
        for axis, name in enumerate(("rows", "cols")):
            assert not ruled_out[axis] & set(me.picks[axis]), "A pick is ruled out"
            assert not ruled_out[axis] & set(me.path[name]), "A curve offers what is ruled out"
            if me.control("Method").value == "by hand" or METHODS[saved.method].takes_constraints:
                assert kept[axis] <= set(me.picks[axis]), "What is kept is no pick"
                fewest = me.path["axes"][axis]["curve"][0][0]
                assert kept[axis] <= set(me.path[name][:fewest]), "A curve drops what is kept"
                assert kept[axis] == set(saved.constraints.kept(axis)), "The file lost what is kept"

    def check_chart(self, data, saved):
        options = saved.options if self.me.link.get("method", "greedy") == "greedy" else {}
        for limit, score in self.me.chart("misalignment").items() if saved.method else ():
            keywords = saved.constraints.keywords | options | {"max_shift": limit}
            alone = tcore.factorize(
                data, *self.me.ranks, "greedy", saved.seed, saved.pin_core, **keywords
            )
            assert score == pytest.approx(alone.score, abs=1e-9), "The chart is not greedy's score"


@pytest.mark.parametrize(("number", "walks", "steps"), tiered([(0, 3, 4)], [(1, WALKS, STEPS)]))
def test_every_step_of_a_walk_leaves_the_screen_true(visitor, number, walks, steps):
    # Shrinking a failure would take minutes, and its few steps are printed anyway.
    how = settings(
        max_examples=walks,
        stateful_step_count=steps,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(number)(lambda: Walk(visitor)), settings=how)
