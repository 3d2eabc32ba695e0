"""The clicks on galleries that have come from the browser, and wait to be taken."""

import threading
from dataclasses import dataclass, field
from uuid import uuid4


@dataclass(eq=False)
class ClickInbox:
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
