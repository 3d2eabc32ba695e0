"""Join the parts of one set: the shards of a table, or a variable for each image."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeAlias

from natsort import natsorted, ns

from tcore.common.wording import counted, listed
from tcore.data.labelling.labels import SPLIT_WORDS, label_vectors
from tcore.data.limits import ALL_FILES
from tcore.data.readers.contents import Contents
from tcore.data.readers.tables.rows import TableError
from tcore.errors import InputError

_COUNTER = re.compile(r"(?<![a-z])[0-9a-f]{8,}(?![a-z])|\d+")  # a number, or a hash
_GROUP_SEPARATOR = re.compile(r"\.(?!(png|jpe?g|pgm|bmp|tiff?)$)", re.IGNORECASE)
_FEWEST_UNRELATED = 3  # two arrays with unrelated names may well be images and their masks

Sources: TypeAlias = list[tuple[str, Contents]]  # the name of each file or sheet, and what it holds


def read_and_merge(
    readers: Iterable[tuple[str, Callable[[], Contents]]], wanted: str | None = None
) -> Contents:
    """Read several files or sheets, and merge them. A faulty table beside a wider one is skipped.

    Their variables are called ``file/variable``, unless they are joined. The one that is ``wanted``
    under such a name is not joined.
    """
    sources: Sources = []
    failures: dict[str, TableError] = {}
    for source, read in readers:
        try:
            sources.append((source, read()))
        except TableError as error:
            failures[source] = error
    widest = max((_width(contents) for _, contents in sources), default=0)
    widest_failure = max(failures.values(), key=lambda failure: failure.width, default=None)
    if widest_failure is not None and 2 * widest_failure.width >= widest:
        raise widest_failure
    whole = sources[0][1] if len(sources) == 1 else _merged(sources, wanted)
    if failures:
        whole.notes.append(
            f"Skipped {counted(len(failures), 'table')} with no images: {listed(list(failures))}."
        )
    return whole


def _width(contents: Contents) -> float:
    if contents.encoded_images:
        return float("inf")
    firsts = [variable.parts[0] for variable in contents.variables.values()]
    return max((part[0].size for part in firsts if part.ndim), default=0)


def _merged(sources: Sources, wanted: str | None) -> Contents:
    with_images = [(source, contents) for source, contents in sources if contents.encoded_images]
    if with_images:
        return _merged_image_tables(with_images)
    whole = _without_variables(sources)
    singles, others = [], []
    for source, contents in sources:
        is_single = len(contents.variables) == 1 and not contents.left_out
        if is_single:
            singles.append(source)
        else:
            others.append((source, contents))
        for name, variable in contents.variables.items():
            key = source if is_single else f"{source}/{name}"
            if key in whole.variables:
                raise InputError(f"Two files are called {source}. Rename one of them.")
            whole.variables[key] = variable
    if wanted not in whole.variables:
        _join_shards(whole, others)
        _join_single_arrays(whole, singles)
    return whole


def _merged_image_tables(sources: Sources) -> Contents:
    """Tables whose cells hold image files are parts of one table, so their columns continue."""
    whole = _without_variables(sources)
    for source, contents in sources:
        for file in contents.encoded_images:
            whole.encoded_images.append(replace(file, name=f"{source}/{file.name}"))
        for name, variable in contents.variables.items():
            whole.add(name, variable.parts[0])
    return whole


def _without_variables(sources: Sources) -> Contents:
    """Merge the sources' notes, the names of what was not read, and the hints that apply."""
    whole = Contents()
    for source, contents in sources:
        whole.notes += [note for note in contents.notes if note not in whole.notes]
        whole.unread += contents.unread
        whole.left_out += [f"{source}/{name}" for name in contents.left_out]
        whole.text_hints |= contents.text_hints
    return whole


def _join_shards(whole: Contents, sources: Sources) -> None:
    """Join the files that have the same variables. Training and test files stay apart."""
    groups: dict[object, Sources] = defaultdict(list)
    for source, contents in sources:
        groups[_split_of(source), *contents.variables].append((source, contents))
    joinable = [group for group in groups.values() if len(group) > 1]
    for group in joinable:
        shards = [source for source, _ in group]
        variables = group[0][1].variables
        keys = {name: [f"{shard}/{name}" for shard in shards] for name in variables}
        largest = max(variables, key=lambda name: variables[name].size, default=None)
        if largest is None or not _can_be_joined(whole, keys[largest]):
            continue
        prefix = "" if len(joinable) == 1 else f"{_pattern(shards[0])}/"
        for name in variables:
            _join(whole, prefix + name, keys[name], shards)
        whole.notes.append(f"Joined {len(shards):,} parts of one set: {listed(shards, 3)}.")


def _join_single_arrays(whole: Contents, sources: list[str]) -> None:
    """Join files that each hold one array: all of them if they fit, or else the numbered ones."""
    shapes = {part.shape for key in sources for part in whole.variables[key].parts}
    is_everything = len(sources) == len(whole.variables) > 1
    if is_everything and len(shapes) == 1 and _can_be_joined(whole, sources):
        _join(whole, ALL_FILES, sources, sources)
        return
    vectors = label_vectors(whole)
    images = [key for key in sources if key not in vectors and not _split_of(key)]
    if len(images) >= _FEWEST_UNRELATED and _can_be_joined(whole, images, as_images=True):
        _join(whole, ALL_FILES, images, images)
    for keys in _grouped([key for key in sources if key in whole.variables], _pattern):
        if len(keys) > 1 and _can_be_joined(whole, keys, as_images=True):
            _join(whole, _pattern(keys[0]), keys, keys)


def join_variables(contents: Contents, wanted: str | None) -> None:
    """Join the variables of a file that has one for each image, or for each group of images."""
    if wanted in contents.variables:
        return
    vectors = label_vectors(contents)
    arrays = [key for key, variable in contents.variables.items() if len(variable.parts) == 1]
    keys = natsorted([key for key in arrays if "/" not in key], alg=ns.IGNORECASE)
    groups = _grouped(keys, lambda key: (_split_of(key), _pattern(key.rpartition(".")[2])))
    matrices = [key for key in keys if key not in vectors and not _split_of(key)]
    if _are_named_parts(contents, matrices):
        groups = [matrices, *(group for group in groups if group[0] not in matrices)]
    label_counts = {len(vector) for vector in vectors.values() if len(vector) > 1}
    for members in groups:
        if len(members) < _FEWEST_UNRELATED or not _can_be_joined(
            contents, members, as_images=True
        ):
            continue
        if members[0] in vectors and len(vectors[members[0]]) > 1 and "." not in members[0]:
            continue
        if _are_views_of_one_set(contents, members, label_counts):
            continue
        paths = [_GROUP_SEPARATOR.sub("/", key) for key in members]
        _join(contents, _common_pattern(members), members, paths)


def _are_views_of_one_set(contents: Contents, keys: list[str], label_counts: set[int]) -> bool:
    """Whether there are labels for the rows of each variable, and none for each as a whole."""
    if len(keys) in label_counts:
        return False
    shapes = {contents.variables[key].parts[0].shape for key in keys}
    return any(all(count in shape for shape in shapes) for count in label_counts)


def _are_named_parts(contents: Contents, keys: list[str]) -> bool:
    """Whether variables such as anna, bob and cleo are one image each, or one stack each.

    Stacks of the same length may be images, masks and depths, and a short one may be their means.
    """
    if len({_pattern(key.rpartition(".")[2]) for key in keys}) < _FEWEST_UNRELATED:
        return False
    shapes = {contents.variables[key].parts[0].shape for key in keys}
    sizes = [contents.variables[key].size for key in keys]
    if all(len(shape) == 2 for shape in shapes):
        return len(shapes) == 1
    return len(shapes) > 1 and max(sizes) <= 3 * min(sizes) and _can_be_joined(contents, keys)


def _grouped(keys: list[str], by: Callable[[str], object]) -> list[list[str]]:
    groups: dict[object, list[str]] = defaultdict(list)
    for key in keys:
        groups[by(key)].append(key)
    return list(groups.values())


def _pattern(name: str) -> str:
    return _COUNTER.sub("*", name)


def _common_pattern(keys: list[str]) -> str:
    """Name a group of variables, with a star where their names differ."""
    patterns = {_pattern(key) for key in keys}
    if len(patterns) > 1:
        patterns = {f"{_split_of(key)}*.{_pattern(key.rpartition('.')[2])}" for key in keys}
    return patterns.pop() if len(patterns) == 1 else "*"


def _split_of(name: str) -> str:
    words = re.findall(r"[a-z]+", name.lower())
    return next(filter(SPLIT_WORDS.fullmatch, words), "")


def _can_be_joined(contents: Contents, keys: list[str], as_images: bool = False) -> bool:
    """Whether the arrays differ in at most one axis, or are single images of like sizes."""
    variables = [contents.variables[key] for key in keys]
    if any(len(variable.parts) > 1 for variable in variables):
        return False
    shapes = {variable.parts[0].shape for variable in variables}
    if len({len(shape) for shape in shapes}) > 1:
        return False
    sides = list(zip(*shapes, strict=True))
    varying = [axis for axis, lengths in enumerate(sides) if len(set(lengths)) > 1]
    if varying == [0] or (len(varying) <= 1 and not variables[0].is_table):
        return True
    are_alike = all(max(lengths) <= 2 * min(lengths) for lengths in sides)
    return not varying or (as_images and are_alike and len(keys) >= _FEWEST_UNRELATED)


def _join(contents: Contents, name: str, keys: list[str], part_names: list[str]) -> None:
    variables = [contents.variables.pop(key) for key in keys]
    parts = [part for variable in variables for part in variable.parts]
    contents.variables[name] = replace(variables[0], parts=parts, part_names=part_names)
