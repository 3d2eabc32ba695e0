"""One typed session holds what the dashboard remembers, and forgets it at the right times."""

import ast
import re
from pathlib import Path

from pages.kit.session.remembered import KEY
from pages.kit.session.upload import UploadedFiles, Uploads
from tests.pages.visitor import session_of

ROOT = Path(__file__).parents[2]


def touches_streamlits_state(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Attribute) and node.attr == "session_state":
            return True
        if isinstance(node, ast.alias) and node.name == "session_state":
            return True
    return False


def test_at_most_five_files_touch_streamlits_state():
    paths = [ROOT / "app.py", *(ROOT / "pages").rglob("*.py")]
    touching = [path.name for path in paths if touches_streamlits_state(path)]
    assert "remembered.py" in touching
    assert len(touching) <= 5, touching


def test_streamlits_state_holds_the_session_and_else_only_widgets(visitor):
    me = visitor("Explore", data="sample", limit=8, size="6x5").set("Key ", 3).go("Data")
    state = me.app.session_state._state._state
    stored = state._new_session_state.keys() | state._old_state.keys()
    widgets = {name for name in stored if re.match(r"\$\$|control-", name)}
    assert stored - widgets == {KEY}


def test_another_page_draws_new_controls_for_the_same_settings(visitor):
    me = visitor("Explore", data="sample", limit=8, size="6x5").set("Key ", 3)
    before = set(session_of(me.app).page.control_keys.values())
    after = set(session_of(me.go("Inspect").app).page.control_keys.values())
    assert before and after and not before & after
    assert me.ranks[0] == 3


def test_a_second_tab_gets_its_own_copy_of_only_what_it_lacks():
    first = Uploads(accepted_files=UploadedFiles([("a", b"")]), dropped_files=UploadedFiles([]))
    own = UploadedFiles([("b", b"")])
    second = Uploads(dropped_files=own)
    second.fill_from(first)
    second.accepted_files.read_with({"limit": 3})
    assert second.dropped_files is own
    assert second.accepted_files.files == [("a", b"")]
    assert first.accepted_files.hints == {}


def test_an_upload_counts_as_lost_once_it_is_replaced_or_gone():
    files = UploadedFiles([])
    earlier = Uploads(accepted_files=files)
    with_more = Uploads(accepted_files=files, dropped_files=UploadedFiles([]))
    assert not with_more.has_lost_any_of(earlier)
    assert Uploads(accepted_files=UploadedFiles([])).has_lost_any_of(earlier)
    assert Uploads().has_lost_any_of(earlier)
    assert Uploads().is_empty and not earlier.is_empty
