"""What someone should know before passing on a file that holds a data set's pictures."""

from tcore.common.wording import by
from tcore.data.catalogue import CATALOGUE, Entry
from tcore.inputs.dataset import Dataset


def catalogue_entry(data: Dataset) -> Entry | None:
    """The set that the pictures came from. Preparation keeps the credit, so that identifies it."""
    if data.planted is not None and data.is_images:
        return CATALOGUE["sample"]
    return next((entry for entry in CATALOGUE.values() if entry.credit == data.credit), None)


def sharing_notice(data: Dataset, with_originals: bool = True) -> str:
    """Whose pictures a saved file holds, and how large. It may hold the data set's originals."""
    size = f"at {by(data.tensor.shape[::2])}"
    if with_originals and data.originals is not None:
        largest = max(data.originals, key=lambda picture: picture.shape[0] * picture.shape[1])
        colour = " and in colour" if any(picture.ndim == 3 for picture in data.originals) else ""
        size = f"at up to {by(largest.shape[:2])}{colour}"
    if entry := catalogue_entry(data):
        return f"What you save holds pictures from the set “{entry.title}”, {size}. {entry.terms}"
    if data.planted is not None:
        return "What you save holds pictures of a synthetic tensor, which is free of terms."
    return f"What you save holds your own pictures, {size}, and their names. Share it with care."


def image_noun(data: Dataset) -> str:
    """What one lateral slice is called."""
    if not data.is_images:
        return "slice"
    return "face" if catalogue_entry(data) else "image"
