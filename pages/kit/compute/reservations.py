"""Who may take how much of the server's memory now, and who is next.

A thread never waits for memory in the middle of its work. It gives up all that it has, and starts
again in its turn. So whoever waits holds no slot, shared result or memory that another needs.
"""

import threading
from collections.abc import Callable

from pages.kit.compute.scheduler import POLL_SECONDS


class NoRoom(BaseException):
    """The work must start again once it has ``n_bytes``. No handler of errors may catch this."""

    def __init__(self, n_bytes: float) -> None:
        super().__init__(n_bytes)
        self.n_bytes = n_bytes


class Reservations:
    """Every method acts on the calling thread's reservation, which ends with it at the latest.

    ``room`` is what all may take together. One reservation alone may be of any size.
    """

    def __init__(self) -> None:
        self._reserved: dict[threading.Thread, float] = {}
        self._queue: list[threading.Thread] = []
        self._changed = threading.Condition()

    @property
    def own(self) -> float:
        return self._reserved.get(threading.current_thread(), 0.0)

    @property
    def total(self) -> float:
        return self.own + sum(self._of_others())

    @property
    def has_queue(self) -> bool:
        return bool(self._queue)

    def _of_others(self) -> list[float]:
        with self._changed:
            for thread in [thread for thread in self._reserved if not thread.is_alive()]:
                del self._reserved[thread]
            caller = threading.current_thread()
            return [size for thread, size in self._reserved.items() if thread is not caller]

    def _take_if_room(self, n_bytes: float, room: float) -> bool:
        others = self._of_others()
        if others and sum(others) + n_bytes > room:
            return False
        self._reserved[threading.current_thread()] = n_bytes
        return True

    def take(self, n_bytes: float, room: float) -> None:
        """Raise the reservation to this at once, or raise `NoRoom`. A new one jumps no queue."""
        with self._changed:
            if (self._queue and not self.own) or not self._take_if_room(n_bytes, room):
                raise NoRoom(n_bytes)

    def wait(
        self, n_bytes: float, room: Callable[[], float], show: Callable[[int], object]
    ) -> None:
        """Give up the reservation, and queue for a new one.

        ``show`` is told again and again how many are ahead, and may raise to leave the queue.
        """
        caller = threading.current_thread()
        with self._changed:
            self._queue.append(caller)
            self.release()
        try:
            while True:
                with self._changed:
                    if self._queue[0] is caller and self._take_if_room(n_bytes, room()):
                        return
                    ahead = len(self._of_others()) + self._queue.index(caller)
                    self._changed.wait(POLL_SECONDS)
                show(ahead)
        finally:
            with self._changed:
                self._queue.remove(caller)
                self._changed.notify_all()

    def release(self) -> None:
        with self._changed:
            if self._reserved.pop(threading.current_thread(), None):
                self._changed.notify_all()


RESERVATIONS = Reservations()
