"""`Guest`: an image from outside the set, whose sum is shown in place of one of the set's own."""

from dataclasses import dataclass
from typing import Any

from tcore.apply.transform import Transformed
from tcore.inputs.dataset import Dataset
from tcore.views.equation.scene import SceneBuilder
from tcore.views.parts.display import Display


@dataclass(frozen=True, eq=False)
class Guest:
    """``data`` holds the one image, and ``weights`` rebuild it."""

    name: str
    data: Dataset
    weights: Transformed

    def scene(self, of_set: Display) -> dict[str, Any]:
        new = self.weights
        builder = SceneBuilder(Display(self.data), new.result, new.right, new.errors, [0], of_set)
        scene = builder.scene(0)
        scene["name"] = self.name
        scene["images"][0] |= {"title": self.data.names[0], "note": "not in the set"}
        return scene
