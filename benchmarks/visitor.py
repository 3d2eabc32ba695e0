"""A visitor without a browser: a real connection that speaks Streamlit's protocol.

Thirty browsers would take the cores that are to be measured.
"""

import asyncio
import hashlib
import json
import time
from dataclasses import dataclass, field

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect


@dataclass
class Visitor:
    """``picture`` is a digest of the sum that was last drawn, and ``ranks`` are that result's."""

    socket: ClientConnection
    query: str
    page: str = ""
    picture: str = ""
    ranks: tuple[int, int] = (0, 0)
    is_finished: bool = False
    faults: list[str] = field(default_factory=list)
    has_waited_for_memory: bool = False
    _widgets: dict[str, str] = field(default_factory=dict)
    _cached: dict[str, ForwardMsg] = field(default_factory=dict)
    _news: asyncio.Condition = field(default_factory=asyncio.Condition)
    _listener: asyncio.Task[None] | None = None

    @classmethod
    async def open(cls, url: str, query: str, page: str = "") -> "Visitor":
        address = f"{url.replace('http', 'ws')}/_stcore/stream"
        socket = await connect(
            address,
            max_size=None,
            compression=None,
            proxy=None,
            open_timeout=60,
            ping_interval=None,
        )
        visitor = cls(socket, query, page)
        visitor._listener = asyncio.create_task(visitor._listen())
        await visitor._rerun()
        return visitor

    async def first_picture(self) -> None:
        async with self._news:
            await self._news.wait_for(lambda: self.picture or self.faults)

    async def finished(self) -> None:
        async with self._news:
            await self._news.wait_for(lambda: self.is_finished)

    async def slide(self, axis: int, rank: int) -> float:
        """Move the slider of r1 or r2. Returns the seconds until the new picture has come."""
        state = WidgetState(id=self._widgets[f"r{axis + 1}"])
        state.double_array_value.data.append(rank)
        start = time.perf_counter()
        await self._rerun(state)
        async with self._news:
            await self._news.wait_for(lambda: self.ranks[axis] == rank or self.faults)
        return time.perf_counter() - start

    async def ask_for_curves(self) -> None:
        """If Explore waits for a click before it computes them."""
        if button := self._widgets.pop("curves", None):
            await self._rerun(WidgetState(id=button, trigger_value=True))
            await self.finished()

    async def _rerun(self, *changed: WidgetState) -> None:
        self.is_finished = False
        message = BackMsg()
        message.rerun_script.query_string = self.query
        message.rerun_script.page_name = self.page
        message.rerun_script.context_info.locale = "en"  # by which the pages know a browser
        message.rerun_script.widget_states.widgets.extend(changed)
        message.rerun_script.cached_message_hashes.extend(self._cached)
        await self.socket.send(message.SerializeToString())

    async def _listen(self) -> None:
        async for data in self.socket:
            assert isinstance(data, bytes)
            message = ForwardMsg.FromString(data)
            if message.ref_hash:
                message = self._cached[message.ref_hash]
            elif message.metadata.cacheable:
                self._cached[message.hash] = message
            if message.HasField("page_info_changed"):
                self.query = message.page_info_changed.query_string
            elif message.HasField("script_finished"):
                self.is_finished = message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
                if self._widgets.pop("drawn", None):  # the run was only handed over
                    await self._rerun()
            elif message.delta.HasField("new_element"):
                self._see(message.delta.new_element)
            async with self._news:
                self._news.notify_all()

    def _see(self, element: Element) -> None:
        kind, component = element.WhichOneof("type"), element.bidi_component
        if kind == "exception" or (kind == "alert" and element.alert.format == element.alert.ERROR):
            self.faults.append(str(element))
        elif kind == "progress":
            self.has_waited_for_memory |= "for memory" in element.progress.text
        elif kind == "slider" and "-page" not in element.slider.id:
            self._widgets[element.slider.label[-2:]] = element.slider.id
        elif element.button.id.endswith("-curves-run"):
            self._widgets["curves"] = element.button.id
        elif component.component_name == "drawn":
            self._widgets[component.component_name] = component.id
        elif component.component_name == "equation":
            scene = json.loads(component.json)["scene"]
            self.ranks = len(scene["rows"]), len(scene["representatives"])
            self.picture = hashlib.sha256(json.dumps(scene).encode()).hexdigest()
