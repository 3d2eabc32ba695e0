"""Take each click on a gallery once, and in its turn, even if the run that it asked for is lost.

Streamlit drops a trigger when the next request overtakes it, and a new session has no callbacks
yet. So the browser numbers its clicks, and sends all that are unconfirmed with every request. They
wait here until their gallery's callback takes them, or else until the gallery is next drawn.
"""

import re
from collections.abc import Callable

import streamlit as st

from pages.kit.session.click_inbox import ClickInbox
from pages.kit.session.remembered import session
from pages.kit.session.streamlit_internals import all_or_nothing

CHANNEL = "click-channel"


def _filled_inbox() -> ClickInbox:
    inbox = session().tab.clicks
    outbox = st.session_state.get(CHANNEL, {}).get("outbox")
    with inbox.lock:
        inbox.receive(outbox)
    return inbox


def receipt() -> dict[str, object]:
    """What the browser needs in order to address its clicks, and to forget those that are here."""
    inbox = _filled_inbox()
    return {"session": inbox.session, "received": inbox.received}


def deliver(key: str, on_pick: Callable[[int], object]) -> bool:
    """Hand a gallery its waiting clicks, and say whether there were any.

    Until ``on_pick`` has changed the settings, a newer run can stop it and take the click again.
    """
    gallery, inbox = re.sub(r"[^a-zA-Z0-9_-]", "-", key), _filled_inbox()  # as in its CSS class
    with inbox.lock:
        picks = [pick for name, pick in inbox.waiting if name == gallery]
        for pick in picks:
            # A run that is overtaken leaves the click to the next, which may be writing already.
            with all_or_nothing():
                on_pick(pick)
            inbox.waiting.remove((gallery, pick))
    return bool(picks)


def forget_undelivered() -> None:
    """For the end of a run: their galleries have gone, and must not get them on coming back."""
    with session().tab.clicks.lock:
        session().tab.clicks.waiting.clear()  # an overtaken run stops at this look-up
