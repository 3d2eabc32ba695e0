from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx

from pages.data_page.dropping import Undropped


def test_a_click_is_carried_out_though_the_next_request_stops_its_run(visitor, monkeypatch):
    toggle = Undropped.toggle

    def overtaken(images, place):
        get_script_run_ctx().script_requests.request_rerun(RerunData())
        toggle(images, place)

    monkeypatch.setattr(Undropped, "toggle", overtaken)
    me = visitor("Data", data="sample", limit=8).send("sheet", "pick", 3)
    assert len(me.app.session_state["settings"].drop) == 1
