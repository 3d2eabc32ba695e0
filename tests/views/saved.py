"""Read back what a saved page holds."""

import json
import re


def embedded(html):
    """The data of each view, by its name."""
    found = re.findall(r'data-view="(\w+)">(.*?)</script>', html)
    return {name: json.loads(text) for name, text in found}
