"""Find the labels among a file's vectors and columns, and unify their spellings."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from tcore.common.wording import listed
from tcore.data import limits
from tcore.data.images.pixels import Array
from tcore.data.readers.contents import Contents, Variable
from tcore.errors import HintError

LABEL_WORDS = re.compile(
    r"(.*[-_./ ])?(labels?|gnd|targets?|class(es)?|category|subjects?|person|identity|digit)"
    r"([-_. ].*)?|(.*[./]|[a-z]+_)?y(_[a-z]+)?(\.npy)?",
    re.IGNORECASE,
)
SPLIT_WORDS = re.compile(
    r"([a-z]+[-_ ]|public|private)?(train(ing)?|test(ing)?|val(id|idation)?|dev|eval)"
    r"([-_ ]?(set|data|images|\d))?",
    re.IGNORECASE,
)
PARTS = "parts"  # the vector that numbers the cells, or the outer axis, that hold the images
_WHOLE = re.compile(r"[+-]?[0-9]{1,15}(\.0*)?")
_FRACTION = re.compile(r"[+-]?\d*[.,]\d*[1-9]\d*(e[+-]?\d+)?", re.IGNORECASE)
_MAX_LABEL_LENGTH = 200  # every entry of a text array takes the room of the longest


class _Evidence(NamedTuple):
    """What suggests that a vector holds labels, the weightiest first."""

    varies: bool
    is_named: bool
    repeats: bool


def as_labels(values: Sequence[str] | Array) -> Array:
    """Convert the values to integers if all are whole numbers, and otherwise to text."""
    texts = [str(value).strip()[:_MAX_LABEL_LENGTH] for value in values]
    if all(_WHOLE.fullmatch(text) for text in texts):
        numbers = [int(float(text)) for text in texts]
        if len(set(numbers)) == len(set(texts)):  # "01" and "1" are two labels
            return np.array(numbers, dtype=np.int64)
    return np.array(texts, dtype=str)


def is_one_hot(rows: Array) -> bool:
    if rows.shape[1] < 2 or np.count_nonzero(rows) != len(rows):
        return False
    return bool((rows.max(axis=1) == 1).all())


def label_vectors(contents: Contents) -> dict[str, Array]:
    """The variables that could hold labels, each as a vector."""
    vectors = {}
    for name, variable in contents.variables.items():
        vector = _vector(variable)
        if vector is not None and any(str(value) for value in vector):
            vectors[name] = vector
    return vectors


def _vector(variable: Variable) -> Array | None:
    parts = variable.parts
    if all(part.size == max(part.shape, default=1) for part in parts):
        if variable.size > limits.MAX_TO_SUBSAMPLE:
            return None
        return as_labels([value for part in parts for value in part.ravel().tolist()])
    table = parts[0]
    if len(parts) == 1 and table.ndim == 2 and table.dtype.kind != "U":
        for rows in (table, table.T):
            if len(rows) <= limits.MAX_TO_SUBSAMPLE and is_one_hot(rows):
                return rows.argmax(axis=1).astype(np.int64)
    return None


def given_labels(values: Sequence[str] | Array, count: int) -> Array:
    """The caller's own labels, whose spellings are left as they are."""
    if len(values) != count:
        raise HintError(
            f"There are {len(values):,} labels for {count:,} images. Give one for each image "
            "that is read, before any is left out."
        )
    return as_labels(values)


def likeliest_vectors(
    vectors: dict[str, Array], count: int, wanted: str | int | None, images: str, notes: list[str]
) -> list[str]:
    """Name the ``wanted`` vector, or else the best labels for the variable ``images``.

    Those that are as likely but for their names follow. Equals keep their order.
    """
    matching = {key: vector for key, vector in vectors.items() if len(vector) == count}
    if wanted is not None:
        key = wanted if isinstance(wanted, str) else f"column {wanted}"
        if key not in matching:
            remedy = f"Choose from {listed(list(matching))}." if matching else "Leave labels out."
            raise HintError(
                f"{key!r} does not hold one label for each of the {count:,} images. {remedy}"
            )
        return [key]

    plausible: dict[str, _Evidence] = {}
    for key, vector in matching.items():
        if _is_not_a_label(key, matching):
            continue
        kinds = len(np.unique(merge_spellings(vector, [])))
        is_named = LABEL_WORDS.fullmatch(key) is not None
        if is_named or 1 < kinds < count:
            plausible[key] = _Evidence(kinds > 1, is_named, kinds < count)
    if plausible:
        strongest = max(plausible.values())
        keys = [key for key, evidence in plausible.items() if evidence == strongest]
        return sorted(keys, key=lambda key: _name_likeness(images, key), reverse=True)
    for key, vector in vectors.items():
        if LABEL_WORDS.fullmatch(key) and key not in matching:
            notes.append(f"Left out {key}: it has {len(vector):,} entries for {count:,} images.")
    return []


def _name_likeness(images: str, key: str) -> float:
    """How alike the names of the images and of a vector are, which pairs X_test with y_test."""
    return -1.0 if key == PARTS else SequenceMatcher(None, images, key).ratio()


def _is_not_a_label(key: str, vectors: dict[str, Array]) -> bool:
    """Whether it is a measurement, a coordinate, or the split into training and test images."""
    texts = {str(value) for value in vectors[key]} - {""}
    if all(SPLIT_WORDS.fullmatch(text) for text in texts):
        return True
    partner = {"x": "y", "y": "x", "X": "Y", "Y": "X"}.get(key[-1:])
    if partner and key[:-1] + partner in vectors and len(key) > 1:
        return True
    fractions = sum(_FRACTION.fullmatch(text) is not None for text in texts)
    return fractions > 0 and len(texts) > len(vectors[key]) / 2


def merge_spellings(labels: Array, notes: list[str]) -> Array:
    """One label for names that differ only in letter case, spacing or Unicode form.

    Single letters keep their case, which is a class of its own in handwriting.
    """
    if labels.dtype.kind != "U":
        return labels
    counts = Counter(labels.tolist())
    tidy = {text: " ".join(unicodedata.normalize("NFC", text).split()) for text in counts}
    spellings: dict[str, list[str]] = defaultdict(list)
    for text, _ in counts.most_common():
        key = tidy[text]
        if len(key) != 1:
            key = unicodedata.normalize("NFKC", key).casefold()
        spellings[key].append(text)
    if merged := [tidy[texts[0]] for texts in spellings.values() if len(texts) > 1]:
        notes.append(
            f"Merged labels that differ only in case, spacing or Unicode form: {listed(merged)}."
        )
    if len({key.casefold() for key in spellings}) < len(spellings):
        notes.append("Some labels are letters that differ only in case. They were kept apart.")
    usual = {text: tidy[texts[0]] for texts in spellings.values() for text in texts}
    return np.array([usual[text] for text in labels.tolist()], dtype=str)
