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
