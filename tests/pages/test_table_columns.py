"""Pointing at a table's columns on the Data page."""

import io
import re

import numpy as np
import pytest

from tests.pages.visitor import markup, session_of

PEOPLE = [3, 1, 2] * 4


@pytest.fixture
def images(faces):
    return np.uint8(255 * faces[:, :12, 2:22]).transpose(1, 0, 2)


def csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def point(me, name):
    (pick,) = re.findall(rf'data-pick="(\d+)"[^>]*(?:aria-label="{name}"|>{name}<)', markup(me.app))
    protos = (component.proto for component in me.app.get("bidi_component"))
    key = next(found[0] for proto in protos if (found := re.search(r"columns-\w+$", proto.id)))
    return me.send(key, "pick", int(pick))


def taken(me):
    return re.findall(r'aria-pressed="true" aria-label="([^"]*: (?:Skip|Label))"', markup(me.app))


def read(me):
    data = session_of(me.app).uploads.data_set.data
    labels = None if data.labels is None else data.labels.tolist()
    return np.rint(255 * data.tensor.transpose(1, 0, 2)).tolist(), labels


def test_a_table_that_fails_is_mended_saved_and_opened_again(visitor, images):
    rows = [
        [at, "" if at == 7 else 60, at % 2, 5, PEOPLE[at], *image.ravel(), 9]
        for at, image in enumerate(images)
    ]
    me = visitor("Data").upload("mine.csv", csv(rows))
    assert me.app.error
    for name in ("column 505: Skip", "column 2: Skip", "column 4: Label"):
        point(me, name)
    assert not me.app.error
    assert read(me) == (images.tolist(), PEOPLE)

    result = me.go("Explore").download("result.npz")
    other = visitor("Data").upload("mine.csv", csv(rows)).open_result(result)
    assert read(other) == (images.tolist(), PEOPLE)


def test_a_guess_is_shown_overruled_and_taken_up_again(visitor, images):
    rows = [[PEOPLE[at], at // 6, *image.ravel()] for at, image in enumerate(images)]
    me = visitor("Data").upload("mine.csv", csv(rows))
    guess, roles = read(me), taken(me)
    label, other = (0, 1) if guess[1] == PEOPLE else (1, 0)
    assert set(roles) == {f"column {label}: Label", f"column {other}: Skip"}

    point(me, f"column {other}: Label")
    assert read(me) == (images.tolist(), [row[other] for row in rows])
    point(me, f"column {other}: Skip")
    assert read(me) == (images.tolist(), None)
    point(me, "Guess them again")
    assert (read(me), taken(me)) == (guess, roles)


def test_a_clicked_reading_of_other_columns_does_not_stand_in_the_way(visitor, images, rng):
    table = np.hstack([rng.integers(256, size=(12, 20)), images.reshape(12, -1)])
    me = visitor("Data").upload("mine.csv", csv(table)).send("readings", "pick", 1)
    for index in (*range(2, 20, 2), 19):
        point(me, f"column {index}: Skip")
    assert read(me)[0] == images.tolist()


def test_a_matrix_has_columns_too(visitor, images):
    stream = io.BytesIO()
    np.save(stream, np.column_stack([images.reshape(12, -1), PEOPLE, np.arange(12) // 6]))
    me = visitor("Data").upload("mine.npy", stream.getvalue())
    assert read(point(me, "column 500: Label")) == (images.tolist(), PEOPLE)
