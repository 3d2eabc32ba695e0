"""Take each click on a gallery once, and in its turn, even if the run that it asked for is lost.

Streamlit drops a trigger when the next request overtakes it, and a new session has no callbacks
yet. So the browser numbers its clicks, and sends all that are unconfirmed with every request. They
wait here until their gallery's callback takes them, or else until the gallery is next drawn.
"""

import re
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from uuid import uuid4

import streamlit as st

from pages.kit.session.streamlit_internals import all_or_nothing

CHANNEL = "click-channel"


@dataclass(eq=False)
class _Inbox:
    # What is addressed to an earlier session may have been taken there, so it is not taken here.
    session: str = field(default_factory=lambda: uuid4().hex)
    received: int = 0
    waiting: list[tuple[str, int]] = field(default_factory=list)
    # A run that has been overtaken may still be at a click when the next one starts.
    lock: threading.Lock = field(default_factory=threading.Lock)

    def receive(self, outbox: object) -> None:
        """Whatever else a browser sends is ignored."""
        match outbox:
            case {"session": self.session, "clicks": list(clicks)}:
                for click in clicks:
                    self._add(click)

    def _add(self, click: object) -> None:
        match click:
            case {"number": int(number), "gallery": str(gallery), "pick": int(pick)} if (
                number > self.received
            ):
                self.received = number
                self.waiting.append((gallery, pick))


def _filled_inbox() -> _Inbox:
    inbox: _Inbox = st.session_state.setdefault("click_inbox", _Inbox())
    outbox = st.session_state.get(CHANNEL, {}).get("outbox")
    with inbox.lock:
        inbox.receive(outbox)
    return inbox


def receipt() -> dict[str, object]:
    """What the browser needs in order to address its clicks, and to forget those that are here."""
    inbox = _filled_inbox()
    return {"session": inbox.session, "received": inbox.received}


def deliver(key: str, on_pick: Callable[[int], object]) -> bool:
    """Hand a gallery its waiting clicks, and say whether there were any."""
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
    with st.session_state["click_inbox"].lock:
        st.session_state["click_inbox"].waiting.clear()  # an overtaken run stops at this look-up
