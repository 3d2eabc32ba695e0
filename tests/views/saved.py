"""Read back what a saved page holds."""

import base64
import io
import json
import re

import numpy as np
from PIL import Image


def embedded(html):
    """The data of each view, by its name."""
    found = re.findall(r'data-view="(\w+)">(.*?)</script>', html)
    return {name: json.loads(text) for name, text in found}


def pictures(html):
    """Those of its ``<img>`` elements, as arrays."""
    found = re.findall(r'src="data:image/\w+;base64,([^"]*)"', html)
    return [np.asarray(Image.open(io.BytesIO(base64.b64decode(text)))) for text in found]


def _numbers(text, kind):
    return np.frombuffer(base64.b64decode(text), kind)


def decoded(coded):
    """The workbench's values, in one line."""
    kind = {1: "<u1", 2: "<u2", 4: "<f4"}[coded["size"]]
    return _numbers(coded["numbers"], kind).astype(float) * coded["step"]


def held_images(set_scene):
    """The images whose pixels the workbench has, as a tensor."""
    m, _, p = set_scene["shape"]
    return decoded(set_scene["images"]["values"]).reshape(-1, m, p).transpose(1, 0, 2)


def dense_weights(sparse, rank, tube):
    """By line, pick and shift."""
    starts = _numbers(sparse["starts"], "<u4")
    places = _numbers(sparse["places"], "<u4" if sparse["isWide"] else "<u2")
    roots = _numbers(sparse["roots"], f"<u{sparse['rootSize']}") / (256 ** sparse["rootSize"] - 1)
    weights = np.zeros((len(starts) - 1, rank * tube))
    lines = np.repeat(np.arange(len(weights)), np.diff(starts))
    weights[lines, places] = roots**2 * sparse["scale"]
    return weights.reshape(-1, rank, tube)
