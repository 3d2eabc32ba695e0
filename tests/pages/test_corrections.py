"""Whatever a hint corrects in Python, the Data page corrects by its strips and its form."""

import re

import numpy as np
import pytest

from pages.kit.session.upload import UploadedFiles
from pages.kit.widgets.texts import CONTROLS
from tcore.data.load import load_uploads
from tcore.errors import InputError
from tests.data.conftest import Encode
from tests.data.kinds import KINDS, flat, workbook
from tests.data.test_hints import CONTRADICTIONS, QUICK, one_process_for_each_file  # noqa: F401
from tests.data.test_kinds import groups_of_pictures
from tests.pages.visitor import sent_to, session_of
from tests.tiers import tiered

PICTURES, GROUPS = groups_of_pictures(0)
TWELVE = np.ascontiguousarray(PICTURES[:12, :25, :20])


def kind(name):
    return lambda: KINDS[name](Encode, PICTURES, GROUPS)[0]


def one_file(name, write):
    return lambda: [(name, write())]


def with_commas():
    return [[f"{value},125" for value in row] for row in flat(TWELVE // 2 + 1)]


INPUTS = {name: lambda make=make: make(Encode, TWELVE) for name, make in QUICK.items()} | {
    **{
        name: kind(name)
        for name in (
            "group and shot first",
            "a table of lines",
            "person, day",
            "two cameras",
            "Russian names",
            "frames tagged as colour",
            "npz batches",
            "three counting axes",
        )
    },
    "ambiguous commas": one_file("a.xlsx", lambda: workbook(Text=with_commas())),
    "two columns of images": one_file(
        "a.parquet",
        lambda: Encode.parquet(
            a=list(map(Encode.image, TWELVE)), b=list(map(Encode.image, ~TWELVE))
        ),
    ),
}
FIRST = ["group and shot first", "a table of lines"]


def outcome(data):
    return data.digest, data.labels_key


def mending_hints(files):
    """One hint for each way in which Python can read the files other than unasked."""
    try:
        guessed = load_uploads(files)
    except InputError:
        guessed = None
    more = {
        "labels": [0, 1, -1, *(guessed.label_hints if guessed else ())],
        "image_shape": [PICTURES.shape[1:]],
        "encoding": ["cp866"],
        "variable": ["b", "batch_0.npz/images"],
    }
    seen = {guessed and outcome(guessed)}
    for name, values in CONTRADICTIONS.items():
        for value in [*values, *more.get(name, ())]:
            try:
                result = outcome(load_uploads(files, **{name: value}))
            except InputError:
                continue
            if result not in seen:
                seen.add(result)
                yield name, value, result


def uploading(visitor, files):
    me = visitor("Data", data="sample")
    session_of(me.app).uploads.accepted_files = UploadedFiles(files)
    return me.run()


def give(me, name, value):
    """Fill in one field of the form, and send it."""
    label, words = CONTROLS[name]
    fields = [*me.app.main.selectbox, *me.app.main.text_input, *me.app.main.checkbox]
    field = next(one for one in fields if one.label == label)
    if name == "image_shape":
        value = "x".join(map(str, value))
    elif field.type == "selectbox":
        described = session_of(me.app).uploads.data_set.data.label_hints if name == "labels" else {}
        texts = {"False": "no labels", "0": "the first column", "1": "the second column"}
        text = words.get(value) or described.get(value) or texts.get(str(value))
        value = f"axis {value}" if name == "image_axis" else text or str(value)
        value = next((one for one in field.options if one.split(" (")[0] == value), value)
        if field.proto.accept_new_options:
            field.options.append(value)  # as typing does
    field.set_value(value)
    return me.set("Read again")


@pytest.mark.parametrize("source", tiered(FIRST, [name for name in INPUTS if name not in FIRST]))
def test_each_hint_that_changes_the_reading_can_be_given_on_the_page(visitor, source):
    files = INPUTS[source]()
    hints = list(mending_hints(files))
    assert hints or source in ("gif", "tiff", "video")  # these state all that a hint could
    for name, value, expected in hints:
        me = give(uploading(visitor, files), name, value)
        assert outcome(session_of(me.app).uploads.data_set.data) == expected, (name, value)


def strips(me, name):
    """The words of each strip, and which is in use."""
    html = next(one for one in sent_to(me.app, "clickable") if f"guesses {name}" in one)
    found = re.findall(r'aria-pressed="(\w+)".*?<span>([^<]*) <b>', html)
    return [words for _, words in found], [is_taken for is_taken, _ in found].index("true")


def test_a_table_gets_strips_of_labels_and_all_strips_stay_after_any_correction(visitor):
    me = uploading(visitor, INPUTS["group and shot first"]())
    readings, labels = strips(me, "readings")[0], strips(me, "labellings")[0]
    assert labels == ["3 labels from column 0", "9 labels from column 1", "No labels"]
    for place, count in ((1, 9), (2, 0), (0, 3)):
        found = session_of(me.send("labellings", "pick", place).app).uploads.data_set.data.labels
        assert (0 if found is None else len(set(found))) == count
        assert strips(me, "labellings") == (labels, place)
    for place in (1, 0):
        assert strips(me.send("readings", "pick", place), "readings") == (readings, place)
    assert strips(give(me, "channels", "grey"), "readings") == (readings, 0)
    assert strips(give(me, "image_shape", (7, 7)), "readings") == (readings, 0)
    assert me.app.error
    assert strips(me, "labellings") == (labels, 0)


def test_a_reading_from_the_form_joins_the_strips(visitor):
    me = uploading(visitor, QUICK["npz"](Encode, TWELVE))
    readings = strips(me, "readings")[0]
    words, taken = strips(give(me, "image_shape", (5, 100)), "readings")
    assert words[: len(readings)] == readings and "5 × 100" in words[taken]
    assert strips(me.send("readings", "pick", 0), "readings") == (words, 0)
