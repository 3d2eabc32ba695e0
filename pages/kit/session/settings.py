"""`Settings`: everything that a link restores, and how it is written in the link."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any
from urllib.parse import parse_qsl, unquote, urlencode

from tcore.common.wording import as_ranges, parse_ranges
from tcore.data.catalogue import CATALOGUE
from tcore.data.generated import lamps
from tcore.data.options import parse_drop
from tcore.data.synthetic import KINDS
from tcore.inputs.checks import as_integer, as_number, given
from tcore.inputs.constraints import ON_PICKS, Constraints
from tcore.inputs.fitting import LIMITS, Fitting
from tcore.model.spec import ByHand, ByMethod, Spec
from tcore.selection.methods import METHODS, OPTIONS
from tcore.views.inspector.place import COLOURINGS, ORDERS, TENSORS, WIPED

SYNTHETIC, UPLOAD = "synthetic", "upload"
MAX_SEED = 2**32 - 1
MAX_WHOLE = 10**6
MAX_SIDE = 512  # images may be enlarged up to this
MAX_SHAPE = (300, 500, 64)
MAX_REPEATS = 10
HOLDOUT_RANGE = (10, 90)  # per cent
LESSONS = 12

Parser = Callable[[str], Any]


def _one_of(choices: Collection[Any]) -> Parser:
    return lambda text: {_written(choice): choice for choice in choices}[text]


def _whole(low: int, high: int = MAX_WHOLE) -> Parser:
    return lambda text: as_integer(int(text), "", low, high)


def _joined(separator: str, *parts: Parser) -> Parser:
    return lambda text: tuple(
        parse(part) for parse, part in zip(parts, text.split(separator), strict=True)
    )


def _several(parse: Parser) -> Parser:
    return lambda text: () if text == "none" else tuple(dict.fromkeys(map(parse, text.split(","))))


def _labels(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(unquote, text.split(","))))


def _indices_and_names(text: str) -> tuple[int | str, ...]:
    images = parse_drop(text.split(","))
    indices = sorted(image for image in images if isinstance(image, int))  # as they are written
    return (*indices, *(unquote(image) for image in images if isinstance(image, str)))


def _written_images(value: Any) -> str:
    """A name's first digit is escaped, or the name might pass for an index."""
    images = value if isinstance(value, tuple) else (value,)
    indices = sorted(image for image in images if type(image) is int)
    names = [_written((image,)) for image in images if type(image) is not int]
    escaped = [re.sub("^([0-9])", r"%3\1", name) for name in names]
    return ",".join(filter(None, [as_ranges(indices, ","), *escaped]))


def _tenths(text: str) -> tuple[int, ...]:
    return tuple(map(_whole(0, 10), text.split(",")))


def _lamp_place(text: str) -> tuple[float, ...]:
    place = [float(degrees) for degrees in text.split(",")]
    if not lamps.is_place(place):
        raise ValueError(text)
    return tuple(place)


def _result_link(text: str) -> str:
    settings, notices = Settings.from_link(
        dict(parse_qsl(text, strict_parsing=True, separator=";"))
    )
    if notices:
        raise ValueError(text)
    return settings.result_link()


def _written(value: Any, separator: str = ",") -> str:
    if isinstance(value, tuple):
        # A label may hold a comma.
        parts = [str(part).replace("%", "%25").replace(",", "%2C") for part in value]
        return separator.join(parts) if parts else "none"
    return str(int(value) if isinstance(value, bool) else value)


def _index_list(default: tuple[int, ...] | None = ()) -> Any:
    """Runs are written as ranges, since a drag can rule out thousands of pixels."""
    write = partial(as_ranges, separator=",")
    return field(default=default, metadata={"parse": parse_ranges, "write": write})


def _setting(default: Any, parse: Parser, separator: str = ",") -> Any:
    write = partial(_written, separator=separator)
    return field(default=default, metadata={"parse": parse, "write": write})


_FLAG = _one_of((False, True))


@dataclass(frozen=True)
class Settings:
    """None stands for whatever suits the data. The field names are the link's, so they stay."""

    data: str = _setting("sample", _one_of([*CATALOGUE, SYNTHETIC, UPLOAD]))
    # It counts a visitor's uploads, so that Back can tell them apart.
    upload: int = _setting(1, _whole(1))
    size: tuple[int, int] | None = _setting(None, _joined("x", *[_whole(1)] * 2), "x")
    crop: tuple[int, int, int, int] | None = _setting(None, _joined(",", *[_whole(0)] * 4))
    rotate: int = _setting(0, _one_of((0, 90, 180, 270)))
    only: tuple[str, ...] | None = _setting(None, _labels)
    per_label: int | None = _setting(None, _whole(1))
    limit: int | None = _setting(None, _whole(1))
    drop: tuple[int | str, ...] | None = field(
        default=None, metadata={"parse": _indices_and_names, "write": _written_images}
    )
    align: bool = _setting(False, _FLAG)
    jitter: int | None = _setting(None, _whole(0, MAX_SIDE))
    paper: bool = _setting(False, _FLAG)
    negatives: str | None = _setting(None, _one_of(("shift", "clip")))

    kind: str = _setting("paper", _one_of(KINDS))
    shape: tuple[int, int, int] | None = _setting(
        None, _joined("x", *(_whole(1, most) for most in MAX_SHAPE)), "x"
    )
    planted: tuple[int, int] | None = _setting(None, _joined(",", _whole(1), _whole(1)))
    noise: float = _setting(1e-3, lambda text: as_number(float(text), "", 0, 1))
    draw: int = _setting(0, _whole(0, MAX_SEED))
    absolute: bool = _setting(False, _FLAG)

    r1: int | None = _setting(None, _whole(1))
    r2: int | None = _setting(None, _whole(1))
    method: str = _setting("greedy", _one_of(METHODS))
    seed: int = _setting(0, _whole(0, MAX_SEED))
    pin: bool = _setting(True, _FLAG)
    options: Mapping[str, float] = field(default_factory=dict)
    rows: tuple[int, ...] | None = _setting(None, _several(_whole(0)))
    cols: tuple[int, ...] | None = _setting(None, _several(_whole(0)))
    max_shift: int | None = _setting(None, _whole(0))
    max_terms: int | None = _setting(None, _whole(1))
    exclude_rows: tuple[int, ...] = _index_list()
    exclude_cols: tuple[int, ...] = _index_list()
    keep_rows: tuple[int, ...] = _index_list()
    keep_cols: tuple[int, ...] = _index_list()
    versus: str | None = _setting(None, _result_link)  # the result that is kept for comparison

    view: str = _setting("", str)
    working: bool = _setting(False, _FLAG)
    backdrop: int | None = _setting(None, _whole(0))
    face: int | None = _setting(None, _whole(0))
    row: int | None = _setting(None, _whole(0))
    column: int | None = _setting(None, _whole(0))
    rep: int | None = _setting(None, _whole(0))
    key_row: int | None = _setting(None, _whole(0))
    shift: int | None = _setting(None, _whole(0))
    sort: str = _setting("index", _one_of(ORDERS))
    colour: str | None = _setting(None, _one_of(COLOURINGS))
    selected: tuple[int, ...] | None = _index_list(None)
    label: str | None = _setting(None, str)
    tensor: str = _setting("A", _one_of(TENSORS))
    wipe: str | None = _setting(None, _one_of(WIPED))
    direction: int = _setting(1, _whole(0, 2))
    slice: int = _setting(0, _whole(0))
    lamp: tuple[float, float] | None = _setting(None, _lamp_place)
    step: int | None = _setting(None, _whole(1))
    stability: bool = _setting(False, _FLAG)
    methods: tuple[str, ...] | None = _setting(None, _several(_one_of(METHODS)))
    noise_methods: tuple[str, ...] | None = _setting(None, _several(_one_of(METHODS)))
    table_methods: tuple[str, ...] | None = _setting(None, _several(_one_of(METHODS)))
    lines: tuple[str, str] | None = _setting(None, _joined(",", str, str))
    r1s: tuple[int, ...] = _index_list()
    r2s: tuple[int, ...] = _index_list()
    baselines: bool = _setting(False, _FLAG)
    repeats: int = _setting(3, _whole(1, MAX_REPEATS))
    bands: bool = _setting(False, _FLAG)
    holdout: int = _setting(50, _whole(*HOLDOUT_RANGE))
    by: str = _setting("image", _one_of(("image", "person")))
    split: int = _setting(0, _whole(0, MAX_SEED))
    per_class: int | None = _setting(None, _whole(1))
    own_images: bool = _setting(False, _FLAG)  # which do not travel, so the link must say so

    lesson: int = _setting(1, _whole(1, LESSONS))
    at: int | None = _setting(None, _whole(0))
    pixel_row: int | None = _setting(None, _whole(0))
    term: int | None = _setting(None, _whole(0))
    turns: int | None = _setting(None, _whole(0))
    added: int | None = _setting(None, _whole(0))
    why: tuple[int, int] | None = _setting(None, _joined(",", _whole(0, 1), _whole(0)))
    cut: int = _setting(1, _whole(0, 2))
    tube: tuple[int, ...] | None = _setting(None, _tenths)
    point: tuple[int, int] | None = _setting(None, _joined(",", _whole(-90, 90), _whole(0, 200)))
    mix: tuple[int, int] = _setting((25, 50), _joined(",", *[_whole(0, 100)] * 2))
    scale: int = _setting(1, _whole(1, 5))
    pair: str = _setting("02", _one_of(("01", "02", "12")))
    charge: str = _setting("fitting", _one_of(("tiny", "fitting", "huge")))
    picker: str = _setting("peel", _one_of(("peel", "greedy")))
    my_faces: tuple[int, ...] | None = _setting(None, _several(_whole(0)))
    my_rows: tuple[int, ...] | None = _setting(None, _several(_whole(0)))

    @property
    def fitting(self) -> Fitting:
        return Fitting(pin_core=self.pin, **values_of(self, LIMITS))

    @property
    def constraints(self) -> Constraints:
        return Constraints(**values_of(self, ON_PICKS))

    @property
    def has_hand_picks(self) -> bool:
        """On one axis or both. They may be unfinished, with no pick on some axis."""
        return (self.rows, self.cols) != (None, None)

    @property
    def is_by_hand(self) -> bool:
        """Whether hand picks take the place of the method's."""
        return self.has_hand_picks and () not in (self.rows, self.cols)

    @property
    def pixels(self) -> bool:
        return METHODS[self.method].pixels

    def by_method(self, r1: int, r2: int) -> ByMethod:
        """What the method is asked for. It gets only the options and constraints that it takes."""
        method, constraints = METHODS[self.method], self.constraints
        options = given(**{option.name: self.options.get(option.name) for option in method.options})
        if not method.takes_constraints:
            constraints = replace(constraints, keep_rows=(), keep_cols=())
        return ByMethod(
            self.method, r1, r2, self.seed, options, fitting=self.fitting, constraints=constraints
        )

    def showing(self, spec: Spec) -> "Settings":
        """With a result's specification in place of the present one, checked as a link is."""
        values = spec.keywords | {"r1": spec.ranks[0], "r2": spec.ranks[1]}
        values["pin"] = spec.fitting.pin_core
        if isinstance(spec, ByHand):  # a link tells pixels from rows by its method
            other = "spa+" if spec.pixels else "greedy"
            values["method"] = self.method if self.pixels == spec.pixels else other
        else:
            values["method"] = spec.name
        return replace(self, **checked(values, OF_THE_RESULT))

    def changed(self, **values: Any) -> "Settings":
        """With these values, and without those that they make meaningless."""
        moved = {name for name, value in values.items() if value != getattr(self, name)}
        stale: set[str] = set()
        if self.data == SYNTHETIC and moved & {"kind", "shape", "planted"}:
            stale |= {*OF_THE_DATA, "r1", "r2"}
        if "data" in moved:
            stale |= {*RESET_WITH_DATA, "per_class", "lamp", "r1s", "r2s"}
        if "face" in values:  # the sum shows either a face or the picture under the lamp
            stale.add("lamp")
        if "lesson" in moved:
            stale |= {"view", *OF_A_LESSON}
        if "view" in moved:
            stale.add("at")
        if moved & {"view", "data", *OF_A_SYNTHETIC, *PREPARATION, "jitter", *OF_THE_RESULT}:
            stale |= {"step", "stability"}
        if "kind" in moved:
            stale |= {"shape", "planted"}
        if "paper" in moved:
            stale |= {"size", "drop"}
        if moved & {"crop", "rotate"}:
            stale |= {*OF_ROWS, *OF_COLUMNS}
        if moved & {"paper", "only", "per_label", "limit", "drop"}:
            stale |= set(OF_IMAGES)
        if self.data == SYNTHETIC and "draw" in moved:
            stale |= {*OF_ROWS, *OF_IMAGES, "drop"}
        if moved & {"data", "upload", *PREPARATION, "jitter", "negatives"} or (
            self.data == SYNTHETIC and moved & {*OF_A_SYNTHETIC}
        ):
            stale.add("versus")
        if "method" in values:
            stale |= {"rows", "cols"}
        return replace(self, **defaults(stale) | values)

    def to_link(self) -> dict[str, str]:
        """The data, and whatever else differs from the defaults."""
        link = {"data": self.data}
        for setting in fields(self):
            value = getattr(self, setting.name)
            if setting.metadata and value != setting.default:
                link[setting.name] = setting.metadata["write"](value)
        return link | {name: str(value) for name, value in self.options.items()}

    def result_link(self) -> str:
        """The part of the link that says how the result is made, as one value."""
        link = Settings(**values_of(self, OF_THE_RESULT)).to_link()
        del link["data"]
        return urlencode({"method": self.method} | link, safe=",").replace("&", ";")

    def of_versus(self) -> "Settings | None":
        """With the result that is kept for comparison in place of the present one."""
        if self.versus is None:
            return None
        versus, _ = Settings.from_link(dict(parse_qsl(self.versus, separator=";")))
        return replace(self, **values_of(versus, OF_THE_RESULT))

    @classmethod
    def from_link(cls, link: Mapping[str, str]) -> tuple["Settings", list[str]]:
        """The settings, and a notice for each value that could not be used."""
        parsers = {
            setting.name: setting.metadata["parse"] for setting in fields(cls) if setting.metadata
        }
        values, options, notices = {}, {}, []
        for name, text in link.items():
            try:
                if name in parsers:
                    values[name] = parsers[name](text)
                elif option := OPTIONS.get(name):
                    options[name] = option.check(int(text) if option.whole else float(text))
            except (KeyError, ValueError):
                notices.append(f"The link's {name}={text[:40]} cannot be used, and was left out.")
        return cls(**values, options=given(**options)), notices


# An address without parameters opens on this. One that only lacks `data` means the sample.
DEFAULT_SETTINGS = Settings(data="lamps")

if _taken := sorted(OPTIONS.keys() & {setting.name for setting in fields(Settings)}):
    raise TypeError(f"A link cannot hold the option {_taken[0]!r}: a setting has that name.")

PREPARATION = ("paper", "size", "crop", "rotate", "align", "only", "per_label", "limit", "drop")
OF_ROWS = ("rows", "exclude_rows", "keep_rows", "row", "key_row")
OF_COLUMNS = ("column", "shift")
OF_IMAGES = ("cols", "exclude_cols", "keep_cols", "backdrop", "face", "rep", "label", "selected")
OF_THE_DATA = (*PREPARATION, "jitter", "negatives", *OF_ROWS, *OF_COLUMNS, *OF_IMAGES)
_OF_THE_PICKS = ("method", "options", "seed", "r1", "r2", "rows", "cols")
OF_THE_RESULT = (*_OF_THE_PICKS, "pin", *LIMITS, *ON_PICKS)
OF_A_SYNTHETIC = ("kind", "shape", "planted", "noise", "draw")
OF_A_LESSON = (
    "at",
    "pixel_row",
    "term",
    "turns",
    "added",
    "why",
    "cut",
    "tube",
    "point",
    "mix",
    "scale",
    "pair",
    "charge",
    "picker",
)
OF_THE_COURSE = ("lesson", "view", *OF_A_LESSON, "my_faces", "my_rows")
# A paper preset would otherwise leave the core free unnoticed.
RESET_WITH_DATA = (*OF_THE_DATA, "upload", "r1", "r2", "pin", *LIMITS, "versus")


def values_of(settings: Settings, names: Collection[str]) -> dict[str, Any]:
    return {name: getattr(settings, name) for name in names}


def defaults(names: Collection[str]) -> dict[str, Any]:
    return values_of(Settings(), names)


def as_link(values: Mapping[str, Any]) -> dict[str, str]:
    """Loose values in link form, so that `Settings.from_link` can check them."""
    writers = {
        setting.name: setting.metadata["write"] for setting in fields(Settings) if setting.metadata
    }
    return {
        name: writers.get(name, _written)(tuple(value) if isinstance(value, list) else value)
        for name, value in given(**values).items()
    }


def checked(values: Mapping[str, Any], names: Collection[str]) -> dict[str, Any]:
    """The named settings, from a file's values. As in a link, what cannot be used is left out."""
    return values_of(Settings.from_link(as_link(values))[0], names)
