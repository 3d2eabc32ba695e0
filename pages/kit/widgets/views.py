"""Put one of the views of tcore/views/ on a page."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any
from uuid import uuid4

from pages.kit.compute import cache
from pages.kit.session import state
from pages.kit.widgets.components import component
from tcore.views.parts import bundle


def with_id(scene: Mapping[str, Any]) -> dict[str, Any]:
    """The browser unpacks a scene again only when its id changes."""
    return {"id": uuid4().hex, "scene": scene}


def mount(view: str, data: object, key: str = "", **handlers: Callable[[Any], object]) -> None:
    """Give ``data`` to the main.js of the folder ``view``. Handlers get whatever it sends."""
    component(bundle.root_class(view), bundle.main_module(view), data, key, **handlers)


def show(
    view: str,
    scene_key: Hashable,
    make_scene: Callable[[], Mapping[str, Any]],
    setting: str | None = None,
    key: str = "",
) -> None:
    """Mount a view that is made by ``withScenes``. Its scene is cached under ``scene_key``.

    The link holds the view's place, such as its step, in this ``setting``. Without one, only the
    browser does.
    """

    def store(place: object) -> None:
        if setting:
            state.change(**{setting: place})

    data = cache.remember(f"{view} scene", scene_key, lambda: with_id(make_scene()), cache.DRAWN)
    place = getattr(state.current(), setting) if setting else None
    mount(view, data | {"at": place, "setting": setting}, key, at=store)
