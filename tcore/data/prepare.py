"""Prepare images as a tensor: sub-sample, crop, rotate, resize and shift them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tcore.common.arrays import Indices
from tcore.common.wording import by, counted
from tcore.data import limits
from tcore.data.images import pixels
from tcore.data.images.crop import turned_shape
from tcore.data.images.faces import crop_to_faces
from tcore.data.images.negatives import NEGATIVE_NOTE, remove_negatives
from tcore.data.images.originals import OriginalsBuffer, adds_detail, prepare_original, to_uint8
from tcore.data.images.pixels import Array, Shape, in_proportion, value_range
from tcore.data.images.stack import Stack
from tcore.data.images.subsample import are_dropped, split_dropped, subsample
from tcore.data.images.suspects import find_suspects, is_about_suspects, outweighing_pixel_notes
from tcore.data.images.windows import between, jittered, prepare_window, windows_on, with_original
from tcore.data.options import Preparation
from tcore.errors import InputError
from tcore.inputs.alignment import Reference, Window
from tcore.inputs.checks import is_rounding
from tcore.inputs.dataset import Dataset
from tcore.inputs.scale import Scale
from tcore.runtime import memory
from tcore.runtime.progress import Progress, part, silent

_ALL_BLACK = "Every image is all black. Check that the files hold the pictures that you meant."
_ALL_WHITE = "Every image is all white. Check the files: what is transparent becomes white."
_REFERENCE_LOST = (
    "The images were cropped, turned or shifted after they were aligned, so new ones will not be "
    "aligned to them. To have that, align in the same call."
)
_VISIBLE_STRETCH = 0.15


def prepare(
    data: Dataset,
    *,
    size: tuple[int, int] | None = None,
    crop: tuple[int, int, int, int] | None = None,
    per_label: int | None = None,
    limit: int | None = None,
    rotate: int = 0,
    negatives: str | None = None,
    seed: int = 0,
    only: Sequence[str | int] | None = None,
    jitter: int = 0,
    originals: bool = False,
    resize: str = "stretch",
    drop: Sequence[int | str] | None = None,
    align: bool | Reference = False,
) -> Dataset:
    """A new data set, made by these steps in this order. ``data`` is left as it is.

    1. Keep ``only`` these labels, then ``per_label`` images of each, then ``limit`` in all,
       drawn by ``seed``. Of those, ``drop`` the ones with these names or indices in ``data``.
    2. ``crop=(top, bottom, left, right)`` keeps ``image[top:bottom, left:right]``.
    3. ``rotate`` anticlockwise by 90, 180 or 270 degrees.
    4. Resize to ``size=(height, width)``. If that has other proportions, ``resize`` says whether
       to ``"stretch"`` the images, ``"crop"`` them to their middle, or ``"pad"`` them with black.
    5. Move each image sideways, wrapping round, by up to ``jitter`` pixels, drawn by ``seed``.
    6. ``align`` the images to each other, or to the ``reference`` of another set or of a result.
       This is done together with the resizing, so that each image is resampled once.
    7. ``negatives``: ``"shift"`` the least value up to zero, or ``"clip"`` at zero.

    ``originals=True`` also keeps the images in their own resolution and colour, for showing.
    """
    steps = Preparation(
        size,
        crop,
        per_label,
        limit,
        rotate,
        negatives,
        seed,
        only,
        jitter,
        originals,
        resize=resize,
        drop=drop,
        align=align,
    )
    return apply_steps(data, steps)


def apply_steps(data: Dataset, steps: Preparation, progress: Progress = silent) -> Dataset:
    """`prepare`, with its steps already checked."""
    if not isinstance(data, Dataset) or np.ndim(data.tensor) != 3 or data.tensor.size == 0:
        raise InputError("prepare needs a Dataset with an (m, n, p) tensor, such as load returns.")
    if steps == Preparation(seed=steps.seed, originals=steps.originals, resize=steps.resize):
        return data
    is_reframed = _reframes(data, steps)
    if steps.align == data.reference and not is_reframed:
        return apply_steps(data, replace(steps, align=False), progress)
    if steps.drop and data.has_own_reference and not (steps.align or is_reframed):
        steps = replace(steps, align=True)  # again, so that the dropped play no part in it
    count = data.tensor.shape[1]
    names = data.names or [str(index) for index in range(count)]
    renewed = NEGATIVE_NOTE, _ALL_BLACK, _ALL_WHITE
    notes = [note for note in data.notes if not (note in renewed or is_about_suspects(note))]
    images = data.tensor.transpose(1, 0, 2)
    stack = Stack(images, 1.0, names, data.labels, notes, data.title, data.credit, data.is_images)
    stack = replace(stack, originals=data.originals, indices=data.indices)
    # Once the images have moved, a part of one is no longer the same part of its window.
    has_moved = data.reference and not steps.align
    if not (steps.faces or (is_reframed and has_moved)):
        stack.windows = data.windows
    preparing, aligning = _shares_of(progress, steps)
    result = _unaligned(stack, steps, preparing, data.scales if len(data.scales) == count else ())
    result = replace(
        result,
        uncropped=result.uncropped or data.uncropped,
        dropped=[*data.dropped, *result.dropped],
    )
    if steps.align or not is_reframed:
        result = replace(result, reference=data.reference, has_own_reference=data.has_own_reference)
    elif data.reference:
        result.notes.append(_REFERENCE_LOST)
    if steps.align:
        return _aligned(result, steps.align, aligning)
    same_rows = result.tensor.shape[::2] == data.tensor.shape[::2]
    same_rows &= not (steps.rotate or steps.faces) and (steps.crop is None or steps.size is None)
    if data.planted is None or not same_rows:
        return result
    if result.tensor.shape[1] == count:
        return replace(result, planted=data.planted)
    newly_dropped = len(result.dropped) - len(data.dropped)
    if result.tensor.shape[1] + newly_dropped == count:  # and none was left out by a draw
        kept = np.flatnonzero(~are_dropped(steps.drop or (), range(count), names))
        return replace(result, planted=data.planted.among(kept))
    return result


def _reframes(data: Dataset, steps: Preparation) -> bool:
    """Whether the images will show another part of their pictures, or show it moved or turned."""
    is_cut = steps.resize != "stretch" and steps.size not in (None, data.tensor.shape[::2])
    return bool(steps.crop or steps.rotate or steps.faces or steps.jitter or is_cut)


def assemble(stack: Stack, steps: Preparation, progress: Progress = silent) -> Dataset:
    """The data set that these steps make of the images that were read."""
    preparing, aligning = _shares_of(progress, steps)
    data = _unaligned(stack, steps, preparing)
    return _aligned(data, steps.align, aligning) if steps.align else data


def _shares_of(progress: Progress, steps: Preparation) -> tuple[Progress, Progress]:
    middle = 0.3 if steps.align else 1.0
    return part(progress, 0.0, middle), part(progress, middle, 1.0)


def _aligned(data: Dataset, align: bool | Reference, progress: Progress) -> Dataset:
    from tcore.align.dataset import aligned  # here, so that other loading does not wait for Numba

    data = aligned(data, align if isinstance(align, Reference) else None, progress)
    progress(1.0, "Ready")
    return data


def _unaligned(
    stack: Stack, steps: Preparation, progress: Progress, scales: Sequence[Scale] | None = None
) -> Dataset:
    """Write a stack's images, prepared one at a time, into the one float64 tensor.

    Sizes, shifts and levels are decided on all the drawn images, so dropping one changes no other.
    Images that come from a data set bring their ``scales``.
    """
    if steps.faces:
        stack = crop_to_faces(stack, steps, part(progress, 0.0, 0.8))
        progress = part(progress, 0.8, 1.0)
    notes = list(stack.notes)
    drawn = subsample(stack, steps, notes)
    stays, dropped = split_dropped(stack, drawn, steps.drop or (), notes)
    kept = drawn[stays]
    whites = np.broadcast_to(stack.white, len(stack.images))
    common = _common_shape([stack.images[index] for index in drawn], steps, notes)
    height, width = _final_shape(common, steps, notes)
    limits.check_images(len(kept), height * width)
    memory.reserve_for_data((height, len(kept), width))

    low, high = _brightness_range(stack, drawn)
    # Bicubic resizing overshoots at edges; it must not make negative values of its own.
    bounds = min(low, 0.0), max(high, 1.0)

    def prepared(index: int) -> Array:
        image = in_proportion(stack.images[index], common, steps.resize)
        values = _resize_clipped(np.divide(image, whites[index], dtype=np.float64), common, bounds)
        if steps.crop is not None:
            top, bottom, left, right = steps.crop
            values = values[top:bottom, left:right]
        values = in_proportion(np.rot90(values, steps.rotate // 90), (height, width), steps.resize)
        return _resize_clipped(values, (height, width), bounds)

    shifts = _shifts(len(drawn), width, steps, notes)[stays]
    tensor = np.empty((height, len(kept), width))
    for position, index in enumerate(kept):
        if position % 256 == 0:
            progress(position / len(kept), "Preparing the images")
        values = prepared(index)
        tensor[:, position] = np.roll(values, shifts[position], 1) if steps.jitter else values
    black, white = 0.0, 1.0
    if low < 0:
        others = map(prepared, drawn[~stays])
        black, white = remove_negatives(tensor, others, steps.negatives, stack.is_images, notes)
    elif low == 0:
        np.maximum(tensor, 0.0, out=tensor)  # what rounding had left below zero

    images = [stack.images[index] for index in kept]
    names = [stack.names[index] for index in kept]
    suspects: list[int] = []
    if stack.is_images:
        if low == high == 0:
            notes.append(_ALL_BLACK)
        elif low >= 1:
            notes.append(_ALL_WHITE)
        else:
            suspects, remarks = find_suspects(images, names)
            notes += remarks + outweighing_pixel_notes(tensor, names)
    buffer = OriginalsBuffer()
    if steps.originals and stack.is_images:
        for index, shift in zip(kept, shifts / width, strict=True):
            if stack.originals is None:
                original = to_uint8(stack.images[index], *np.multiply(bounds, whites[index]))
            else:
                original = stack.originals[index]
            buffer.add(prepare_original(original, common, (height, width), steps, shift))
    has_mixed_shapes = stack.has_mixed_shapes or pixels.are_mixed(image.shape for image in images)
    has_originals = adds_detail(buffer.images, (height, width))
    windows: list[Window] = []
    if stack.is_images and (steps.keeps_windows or stack.windows):
        found = windows_on(stack, kept, steps, may_share=scales is not None)
        for window, index, shift in zip(found, kept, shifts / width, strict=True):
            if has_originals:
                window = with_original(window, stack, index, bounds)
            window = prepare_window(window, common, (height, width), steps)
            if steps.jitter:
                window = jittered(window, shift)
            windows.append(between(window, black, white))
    scales = stack.scales if scales is None else scales
    moved = {scale: scale.between(black, white) for scale in set(scales)}
    progress(1.0, "Preparing the images" if steps.align else "Ready")
    return Dataset(
        tensor,
        labels=None if stack.labels is None else np.asarray(stack.labels)[kept],
        names=names,
        notes=notes,
        title=stack.title,
        credit=stack.credit,
        is_images=stack.is_images,
        originals=buffer.images if has_originals else None,
        uncropped=None if steps.crop is None else (common[0], common[1]),
        readings=stack.readings,
        labellings=stack.labellings,
        has_mixed_shapes=has_mixed_shapes,
        indices=stack.indices_of(kept),
        suspects=suspects,
        label_hints=stack.label_hints,
        dropped=dropped,
        scales=[moved[scales[index]] for index in kept] if scales else (),
    ).with_windows(windows)


def _brightness_range(stack: Stack, drawn: Indices) -> tuple[float, float]:
    whites = np.broadcast_to(stack.white, len(stack.images))[drawn]
    ranges = [value_range(stack.title or "The data", [stack.images[index]]) for index in drawn]
    brightnesses = np.array(ranges) / whites[:, None]
    low, high = float(brightnesses.min()), float(brightnesses.max())
    return 0.0 if is_rounding(low, high, stack.images[0].dtype) else low, high


def _resize_clipped(image: Array, shape: Shape, bounds: tuple[float, float]) -> Array:
    if image.shape == shape:
        return image
    peak = np.abs(image).max() or 1.0  # Pillow works in float32, whose range is narrower
    resized = pixels.resize(image / peak, shape)
    return np.clip(np.multiply(resized, peak, dtype=np.float64), *bounds)


def _shifts(count: int, width: int, steps: Preparation, notes: list[str]) -> Indices:
    if not steps.jitter:
        return np.zeros(count, np.int64)
    most = min(steps.jitter, width // 2)  # a larger shift would only wrap round
    notes.append(
        f"Moved each image sideways by up to {counted(most, 'pixel')}, wrapping round, at random "
        f"(seed {steps.seed})."
    )
    # A separate random stream keeps the shifts independent of the sub-sampling.
    return np.random.default_rng(steps.seed).spawn(1)[0].integers(-most, most + 1, count)


def _common_shape(images: list[Array], steps: Preparation, notes: list[str]) -> Shape:
    shapes = Counter(image.shape for image in images)
    if len(shapes) == 1:
        return images[0].shape
    common = steps.reading_size or shapes.most_common(1)[0][0]
    others = counted(len(images) - shapes[common], "image")
    notes.append(
        f"The images have {len(shapes)} different sizes: resized {others} to {by(common)}."
    )
    stretches = np.array([len(image) / image.shape[1] for image in images]) * common[1] / common[0]
    stretches = np.maximum(stretches, 1 / stretches) - 1
    count = int((stretches > _VISIBLE_STRETCH).sum())
    if count and steps.resize == "stretch":
        notes.append(
            f"That stretched {counted(count, 'image')}, by up to {stretches.max():.0%}. To keep "
            'their proportions, give resize="crop" or resize="pad".'
        )
    elif count:
        verb = "Cropped" if steps.resize == "crop" else "Padded"
        notes.append(f"{verb} {counted(count, 'image')} of other proportions first.")
    return common


def _final_shape(shape: Shape, steps: Preparation, notes: list[str]) -> Shape:
    if steps.crop is not None:
        top, bottom, left, right = steps.crop
        if not (top < bottom <= shape[0] and left < right <= shape[1]):
            raise InputError(
                f"The crop {steps.crop} does not fit images of {by(shape)}. It is (top, bottom, "
                f"left, right), with top < bottom ≤ {shape[0]} and left < right ≤ {shape[1]}."
            )
        if (bottom - top, right - left) != shape:
            notes.append(f"Cropped to rows {top} to {bottom - 1}, columns {left} to {right - 1}.")
        shape = bottom - top, right - left
    if steps.rotate:
        notes.append(f"Rotated by {steps.rotate} degrees anticlockwise.")
        shape = turned_shape(shape, steps.rotate)
    if steps.size is not None and steps.size != shape:
        notes.append(f"Resized from {by(shape)} to {by(steps.size)}.")
    return steps.size or shape
