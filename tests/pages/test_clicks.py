import pytest
from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx

from pages.kit.session import state
from pages.kit.sources.dropping import Undropped
from tests.pages.visitor import session_of


@pytest.mark.parametrize("is_written", [False, True])
def test_a_click_counts_once_though_the_next_request_stops_its_run(
    visitor, monkeypatch, is_written
):
    toggle, calls = Undropped.toggle, []

    def overtaken(images, place):
        calls.append(place)
        if is_written:
            toggle(images, place)
        if len(calls) == 1:
            context = get_script_run_ctx()
            request = RerunData(context.query_string, page_script_hash=context.page_script_hash)
            context.script_requests.request_rerun(request)
        state.current()
        if not is_written:
            toggle(images, place)

    monkeypatch.setattr(Undropped, "toggle", overtaken)
    me = visitor("Data", data="sample", limit=8).send("sheet", "pick", 3)
    assert len(session_of(me.app).settings.drop) == 1
