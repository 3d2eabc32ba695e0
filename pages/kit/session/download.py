"""`Download`: a file that a visitor has asked for."""

import threading
import time
from dataclasses import dataclass, field

BROWSER_SECONDS = 175  # Streamlit's page gives up waiting for a file after 180


@dataclass(eq=False)
class Download:
    """It is kept while it is made, and afterwards only if the browser did not get it."""

    name: str
    saved_as: str
    start: float = field(default_factory=time.monotonic)
    done: threading.Event = field(default_factory=threading.Event)
    content: bytes | str = b""
    failure: str = ""

    @property
    def is_late(self) -> bool:
        return time.monotonic() - self.start > BROWSER_SECONDS
