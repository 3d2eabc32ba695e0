"""A visitor without a browser, who reads only the screen, the address and what they download."""

import base64
import csv
import html
import json
import re
import zlib
from functools import partial
from itertools import count
from pathlib import Path
from unittest.mock import patch

import streamlit as st
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.runtime.state.query_params import QueryParams
from streamlit.testing.v1 import AppTest, local_script_runner

import tcore
from pages.kit.compute import sweeps
from pages.kit.layout.frame import PAGES
from pages.kit.session.changes import work_named
from pages.kit.session.remembered import KEY, session
from pages.kit.session.upload import UploadedFiles
from pages.kit.sources.examples import EXAMPLES
from tcore.common.wording import as_ranges

APP = Path(__file__).parents[2] / "app.py"
_STAMPS = count()


def session_of(app):
    return app.session_state[KEY]


def held(app, kind):
    """The last value of this kind that the session has computed or used."""
    return session_of(app).computed.held[kind][1]


def sent_to(app, component):
    protos = (one.proto for one in app.get("bidi_component"))
    return [json.loads(one.json) for one in protos if one.component_name == component]


def markup(app):
    clickable = sent_to(app, "clickable") + [
        one["html"] for one in sent_to(app, "clickable-rule-out")
    ]
    return " ".join([*(one.proto.body for one in app.get("html")), *clickable])


def findings(page):
    """The verdicts in a page's markup, as text."""
    found = re.findall(r'<p class="finding">(.*?)</p>', page)
    return [html.unescape(re.sub("<.*?>", "", text)) for text in found]


def standings(app):
    """Compare's figures as they are printed, by the name of each line and of each column."""
    found = {}
    for table in (one for one in sent_to(app, "clickable") if "standings" in one):
        head, *lines = (
            [
                re.sub("<b .*?</b>|<.*?>", "", cell).strip()
                for cell in re.findall("<t[hd].*?</t[hd]>", line)
            ]
            for line in table.split("<tr>")[1:]
        )
        found |= {name: dict(zip(head[1:], cells, strict=True)) for name, *cells in lines}
    return found


def unpacked(app, component, which=0):
    return facts_of(sent_to(app, component)[which]["scene"])


def facts_of(scene):
    return json.loads(zlib.decompress(base64.b64decode(scene["facts"])))


def said(alerts):
    """The text of these elements, as it shows."""
    return " ".join(alert.value for alert in alerts).replace("\\", "")


def numbers_in(text):
    """Those that stand alone, in their order. The digit of a name such as r1 is none."""
    found = re.findall(r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?", text.replace("\\", ""))
    return [float(number.replace(",", "")) for number in found]


def shown_shape(app):
    """Of the tensor on screen."""
    return held(app, "data").data.tensor.shape


def indices_in(text):
    ranges = [[int(end) for end in part.split("-")] for part in re.findall(r"[\d-]+", text)]
    return {index for ends in ranges for index in range(ends[0], ends[-1] + 1)}


class Visitor:
    """``history`` has the page and the link of each step that the browser's Back would visit."""

    def __init__(self, run, folder, page="Explore", **link):
        self.app, self._run, self._folder = AppTest.from_file(str(APP)), run, folder
        self.history, self.files = [], {}
        self._go(page, link)

    def run(self, states=None, is_back=False):
        """Each address that the page writes is a step, unless it corrects one that Back led to."""
        write, button = QueryParams.from_dict, st.download_button

        def written(params, link):
            write(params, link)
            if is_back or link == self.link:
                self.history.pop()
            self.history.append((session().page.name, dict(link)))

        def offered(label, data, name, *more, **keywords):
            self.files.pop(name, None)
            self.files[name] = data
            return button(label, data, name, *more, **keywords)

        rerun = partial(local_script_runner.RerunData, is_history_navigation=is_back)
        with (
            patch.object(QueryParams, "from_dict", written),
            patch.object(st, "download_button", offered),
            patch.object(local_script_runner, "RerunData", rerun),
        ):
            self._run(self.app, states)
        self.history[-1] = session_of(self.app).page.name, self.link
        return self

    def _go(self, page, link, is_back=False):
        self.history.append((page, {name: str(value) for name, value in link.items()}))
        self.app.switch_page(PAGES[page][0])
        self.app.query_params = dict(self.link)
        return self.run(is_back=is_back)

    def go(self, page, view=None):
        """By a link in the page, which carries the settings."""
        link = {name: value for name, value in self.link.items() if name != "view"}
        return self._go(page, link | ({"view": view} if view else {}))

    def follow(self, page, link):
        """A link that was pasted into this tab."""
        return self._go(page, link, is_back=True)

    def back(self):
        self.history.pop()
        return self._go(*self.history.pop(), is_back=True)

    def control(self, label):
        kinds = "slider select_slider selectbox toggle text_input number_input segmented_control"
        controls = (one for kind in [*kinds.split(), "button"] for one in getattr(self.app, kind))
        return next((one for one in controls if one.label.startswith(label)), None)

    def set(self, label, value=True):
        self.control(label).set_value(value)
        return self.run()

    def send(self, key, event, value):
        """What a browser component reports of a click or a drag."""
        protos = (one.proto for one in self.app.get("bidi_component"))
        component = next(one for one in protos if one.id.endswith(f"-{key}"))
        states = self.app._tree.get_widget_states()
        if event == "pick":
            self._post(states, key, value)
        state = states.widgets.add(id=_make_trigger_id(component.id, "events"))
        state.json_trigger_value = json.dumps([{"event": event, "value": value}])
        return self.run(states)

    def _post(self, states, gallery, pick):
        """As outbox.js does."""
        protos = (one.proto for one in self.app.get("bidi_component"))
        channel = next(proto for proto in protos if proto.component_name == "click-channel")
        receipt = json.loads(channel.json)
        click = {"number": receipt["received"] + 1, "gallery": gallery, "pick": pick}
        outbox = {"session": receipt["session"], "clicks": [click]}
        states.widgets.add(id=channel.id, json_value=json.dumps({"outbox": outbox}))

    def parcel(self, name):
        """A part of what the workbench is sent, or None."""
        parcels = sent_to(self.app, "parcel")
        return next((one["content"] for one in parcels if one["name"] == name), None)

    def move(self, **changes):
        """Change the workbench's place, and report it as workbench.js does."""
        values = self.place | changes
        values["selected"] = as_ranges(sorted(values["selected"]), ",") or None
        if self.parcel("result")["pixels"]:
            width = self.parcel("set")["shape"][2]
            values |= {"row": values["row"] * width + values["column"], "column": None}
        link = {name: str(value) for name, value in values.items() if value is not None}
        return self.report_place({"numbering": self.parcel("state")["numbering"], "link": link})

    def report_place(self, message):
        protos = (one.proto for one in self.app.get("bidi_component"))
        workbench = next(proto for proto in protos if proto.component_name == "workbench")
        states = self.app._tree.get_widget_states()
        stamped = message | {"stamp": next(_STAMPS)}
        states.widgets.add(id=workbench.id, json_value=json.dumps({"place": stamped}))
        return self.run(states)

    def toggle(self, axis, index, numbering=None):
        """Take or release a row or an image in the workbench."""
        made_in = self.parcel("state")["numbering"] if numbering is None else numbering
        return self.send("workbench", "pick", (2 * index + axis) * 2**20 + made_in)

    def narrow(self, selected, keeps=True):
        """Factorize only these images, or else drop them."""
        message = {
            "numbering": self.parcel("state")["numbering"],
            "selected": selected,
            "keeps": keeps,
        }
        return self.send("workbench", "narrow", message)

    @property
    def place(self):
        return self.parcel("state")["place"]

    def open_data(self, title):
        titles = [example.title for example in EXAMPLES]
        return self.send("showcase", "pick", titles.index(title))

    def question(self, axis, index):
        """Returns the pick's stand-ins, each with the score that it promises."""
        self.send(("picked-rows", "picked-faces")[axis], "pick", index)
        return self.stand_ins

    def upload(self, name, content):
        (self._folder / name).write_bytes(content)
        session_of(self.go("Data").app).uploads.dropped_files = UploadedFiles([(name, content)])
        return self.run()

    def open_result(self, content):
        session_of(self.go("Data", "saved").app).saved_file = "result.npz", content
        return self.run()

    def stopping(self, runs, act):
        """Act, and click Stop once so many runs of a sweep have ended, if it has more."""
        real, begun = sweeps.substep, count()

        def before_each_run(*arguments):
            if next(begun) == runs:
                st.stop()
            return real(*arguments)

        with patch.object(sweeps, "substep", before_each_run):
            act()
        stop = next((button for button in self.app.button if button.label == "Stop"), None)
        return self.set("Stop") if stop else self

    def table(self, name):
        """The lines of a downloaded CSV file."""
        return list(csv.DictReader(self.download(name).decode("utf-8-sig").splitlines()))

    def figure_words(self, name):
        return " ".join(re.findall(r">([^<]+)</text>", self.download(name).decode()))

    @property
    def latex(self):
        return next(one["text"] for one in sent_to(self.app, "copy") if "LaTeX" in one["label"])

    def download(self, name):
        """A file's name begins with what it is about."""
        self.file_name = [one for one in self.files if one.endswith(f"-{name}")][-1]
        return self.files[self.file_name]()

    def saved_result(self):
        (self._folder / "result.npz").write_bytes(self.download("result.npz"))
        return tcore.load_result(self._folder / "result.npz")

    @property
    def link(self):
        return self.history[-1][1]

    @property
    def scene(self):
        return sent_to(self.app, "equation")[0]["scene"]

    @property
    def face(self):
        return sent_to(self.app, "equation")[0]["face"]

    @property
    def path(self):
        return sent_to(self.app, "rank-curves")[0]["scene"]

    @property
    def picks(self):
        return [self.scene["rows"], self.scene["representatives"]]

    @property
    def score(self):
        return self.scene["score"]

    @property
    def ranks(self):
        return [self.control(label).value for label in ("Key ", "Representative ")]

    @property
    def stand_ins(self):
        found = re.findall(r'data-pick="(\d+)" title="Swap in.*?score ([\d.-]+)<', markup(self.app))
        return {int(index): score for index, score in found}

    @property
    def notices(self):
        return said(self.app.warning)

    @property
    def named_work(self):
        """The settings whose work the notices name."""
        names = (
            "crop",
            "rows",
            "cols",
            "keep_rows",
            "keep_cols",
            "exclude_rows",
            "exclude_cols",
            "selected",
            "versus",
        )
        return {name for name in names if work_named(name, ("row", "face")) in self.notices}

    @property
    def words(self):
        return " ".join(one.value for one in [*self.app.markdown, *self.app.caption])

    def listed(self, state):
        """The rows and the images that the sidebar lists as "ruled out", or as "kept"."""
        boxes = (one for one in self.app.sidebar.text_input if one.label.endswith(state))
        return [indices_in(box.value) for box in boxes]

    def chart(self, key):
        """The points of a chart's first line."""
        chart = next(one for one in self.app.get("plotly_chart") if key in one.proto.id)
        line = json.loads(chart.proto.spec)["data"][0]
        return dict(zip(line["x"], line["y"], strict=True))
