"""Work that finds no room in memory is unwound, waits for its turn, and starts again.

So a request must stay in the session until its work is done.
"""

import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import streamlit as st

from pages.kit.compute.paging import PAGER
from pages.kit.compute.progress import progress_bar, restart_first_run_if_long
from pages.kit.compute.reservations import RESERVATIONS, NoRoom
from pages.kit.compute.run_limits import make_room, memory_limit, room
from pages.kit.compute.scheduler import SCHEDULER
from pages.kit.session.remembered import session
from tcore.common.wording import counted

T = TypeVar("T")

_TURN_SECONDS = 30.0


def _wait(no_room: NoRoom, show: Callable[[int], object]) -> None:
    traceback.clear_frames(no_room.__traceback__)  # they hold the arrays of the unwound work
    with SCHEDULER.without_slot():
        RESERVATIONS.wait(no_room.n_bytes, room, show)
    make_room(is_starting=True)


def _wait_on_page(no_room: NoRoom) -> None:
    start = time.monotonic()
    with progress_bar() as progress:

        def show(ahead: int) -> None:
            progress(0, f"Waiting for memory, behind {counted(ahead, 'large run')}")
            restart_first_run_if_long(time.monotonic() - start, 0)

        _wait(no_room, show)


@contextmanager
def page_turn() -> Iterator[None]:
    """For a page's whole run, within its slot. A rerun in the same thread inherits its turn."""
    # What is made of an upload must never reach the disk.
    may_move, is_handed_on = session().uploads.is_empty, False
    try:
        try:
            with memory_limit():
                yield
        except NoRoom as no_room:
            PAGER.leave(may_move)
            _wait_on_page(no_room)
            is_handed_on = True
            st.rerun()
    finally:
        PAGER.leave(may_move and bool(RESERVATIONS.own))
        if not is_handed_on:
            RESERVATIONS.release()


def in_turn(work: Callable[[], T]) -> T:
    """For work outside any page's run, such as a download."""
    try:
        while True:
            try:
                with memory_limit():
                    return work()
            except NoRoom as no_room:
                _wait(no_room, lambda _ahead: None)
    finally:
        RESERVATIONS.release()


def give_way() -> None:
    """For a page whose work so far is kept. After a long turn, it goes behind those who wait."""
    if RESERVATIONS.own and RESERVATIONS.has_queue and SCHEDULER.clock() > _TURN_SECONDS:
        raise NoRoom(RESERVATIONS.own)
