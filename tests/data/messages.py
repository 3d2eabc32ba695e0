"""Find the facts in notes and errors, however they are worded."""

import re


def numbers_in(message):
    """The whole numbers that stand by themselves, and so not those in a name such as 7.png."""
    found = re.findall(r"(?<![\w.,/])\d+(?:,\d{3})*(?!\w|[./]\w)", str(message))
    return [int(number.replace(",", "")) for number in found]


def notes_naming(data, *names):
    """The data set's notes that hold all of these."""
    return [note for note in data.notes if all(name in note for name in names)]
