"""Inputs of the kinds that are easy to misread, made from any groups of pictures.

Each maker takes the encoder, the pictures as (n, height, width) and the group of each. It returns
the files, and what differs from the usual case: no hints, all the pictures, labelled by group.
"""

import io
import zipfile

import h5py
import numpy as np
import openpyxl
import pyarrow as pa
import tifffile
from PIL import Image

from tcore.data.load import load_uploads

PEOPLE = ["Ada Lind", "Bo", "Chen Wei", "Dara", "Eyo Umoh", "Fay", "Gil Roy"]
WORDS = ["heron", "ibis", "kite", "lark", "merlin", "owl", "pipit"]
NO_LABELS = {"labels": None}
BY_ROWS = {"hints": {"order": "C"}}  # the mean of a few faces may not be symmetric enough to tell


def named(name, **expected):
    """Image files, whose names come from the group, the place in it, and the place in the set."""

    def make(encode, pictures, groups):
        places = np.arange(len(groups)) - np.searchsorted(groups, groups)
        names = map(name, groups.tolist(), places.tolist(), range(len(groups)))
        return list(zip(names, map(encode.image, pictures), strict=True)), expected

    return make


def flat(pictures):
    return pictures.reshape(len(pictures), -1)


def thirds(pictures, groups):
    """Three shards of unlike lengths, which do not follow the groups."""
    cuts = [len(groups) // 4, 2 * len(groups) // 3]
    return enumerate(zip(np.split(pictures, cuts), np.split(groups, cuts), strict=True))


def shards(name, write):
    def make(encode, pictures, groups):
        return [
            (name.format(at), write(encode, *part)) for at, part in thirds(pictures, groups)
        ], {}

    return make


def single(name, write, **expected):
    return lambda encode, pictures, groups: ([(name, write(encode, pictures, groups))], expected)


def table(pictures, groups):
    header = ["class", *(f"px{at}" for at in range(pictures[0].size))]
    return [header, *np.c_[groups, flat(pictures)].tolist()]


def workbook(**sheets):
    stream, book = io.BytesIO(), openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def hdf5(encode, datasets):
    return encode.hdf5(lambda root: root.update(datasets))


def with_user_block(encode, pictures, groups):
    stream = io.BytesIO()
    with h5py.File(stream, "w", userblock_size=4096) as root:
        root.update(frames=pictures, target=groups)
    return b"Recorded by a microscope.".ljust(4096) + stream.getvalue()[4096:]


def pyramid(pictures, **options):
    stream = io.BytesIO()
    with tifffile.TiffWriter(stream, **options) as tiff:
        for picture in pictures:
            tiff.write(picture, compression="lzw")
            for step in (2, 4):
                tiff.write(picture[::step, ::step], subfiletype=1)
    return stream.getvalue()


def twice(first, second, kind):
    def make(encode, pictures, groups):
        files = []
        for at, (picture, group) in enumerate(zip(pictures, groups, strict=True)):
            stem = f"{WORDS[group]}_{at}"
            files += [(first.format(stem), encode.image(picture))]
            files += [(second.format(stem), encode.image(picture, kind, quality=90))]
        return files, {}

    return make


def in_code_page(encoding, words):
    """A zip as Windows writes it, with names in the machine's own encoding."""

    def make(encode, pictures, groups):
        stored = [f"{words[group]}/{at}.png".encode(encoding) for at, group in enumerate(groups)]
        stand_ins = [f"{at:03}".ljust(len(name), "Q") for at, name in enumerate(stored)]
        content = encode.zip(
            zip(stand_ins, map(encode.image, pictures), strict=True), zipfile.ZIP_STORED
        )
        for stand_in, name in zip(stand_ins, stored, strict=True):
            content = content.replace(stand_in.encode(), name)
        return [("set.zip", content)], {"hints": {"encoding": encoding}, "names": words}

    return make


def marked(mark, dtype, write, **hints):
    def make(encode, pictures, groups):
        values, right = pictures.astype(dtype), pictures.copy()
        values[::2, -3:, :4], right[::2, -3:, :4] = mark, 0
        return [("map", write(encode, values))], {"pictures": right, "labels": None, "hints": hints}

    return make


def one_colour_picture(write):
    def make(encode, pictures, groups):
        height, width = pictures.shape[1:]
        large = np.asarray(Image.fromarray(pictures[0]).resize((2 * width, 2 * height)))
        colour = np.uint8(large[..., None] * np.array([1.0, 0.8, 0.6]) + [0, 10, 40])
        grey = np.rint(colour @ [0.299, 0.587, 0.114])[None]
        return [("one", write(encode, colour))], {"pictures": grey, "labels": None}

    return make


def odd_exif(encode, pictures, groups):
    exif = Image.Exif()
    exif.update({274: 8, 271: "Maker"})
    content = encode.image(np.rot90(pictures[0], -1), "JPEG", exif=exif, quality=100)
    # The maker's text is now given as the vertical resolution, which should be a fraction.
    content = content.replace(b"\x01\x0f\x00\x02", b"\x01\x1b\x00\x02", 1)
    return [("a.jpg", content)], {"pictures": pictures[:1], "labels": None}


def first_picture(name, write):
    def make(encode, pictures, groups):
        return [(name, write(encode, pictures[0]))], {"pictures": pictures[:1], "labels": None}

    return make


def frames_as_colour(encode, pictures, groups):
    content = encode.tiff(pictures[:3], photometric="rgb", planarconfig="separate")
    expected = {"pictures": pictures[:3], "labels": None, "hints": {"channels": "grey"}}
    return [("z.tif", content)], expected


def transparent_16_bits(encode, pictures, groups):
    alpha, right = np.full_like(pictures, 255), pictures.copy()
    alpha[:, :4], right[:, :4] = 0, 255
    content = encode.tiff(np.uint16(np.stack([pictures, alpha], -1)) * 257, extrasamples=[2])
    return [("a.tif", content)], {"pictures": right, "labels": None}


def boolean_pixels(encode, pictures, groups):
    is_bright = pictures > np.median(pictures)
    content = encode.parquet(mask=[mask.tolist() for mask in is_bright], is_first=groups == 0)
    return [("a.parquet", content)], {"pictures": 255 * is_bright, "labels": groups == 0}


def numbered_arrays(encode, pictures, groups):
    files = [
        (f"{name}_{at}.npy", encode.npy(array))
        for at, part in thirds(pictures, groups)
        for name, array in zip(("faces", "labels"), part, strict=True)
    ]
    return files, {}


def beside_columns(columns, **expected):
    """A table with no header, whose columns come from the group, the place in it and the pixels."""

    def write(encode, pictures, groups):
        places = np.arange(len(groups)) - np.searchsorted(groups, groups)
        return encode.csv(np.column_stack(columns(groups, places, flat(pictures))).tolist())

    return single("a.csv", write, **BY_ROWS | expected)


def one_below_another(write, order="C"):
    def make(encode, pictures, groups):
        lines = np.concatenate(pictures if order == "C" else pictures.swapaxes(1, 2))
        return [("a", write(encode, lines))], {
            "hints": {"image_shape": pictures.shape[1:]},
            "labels": None,
        }

    return make


def three_counting_axes(is_flattened):
    def make(encode, pictures, groups):
        some = np.concatenate([pictures[groups == group][:6] for group in range(3)])
        grid = some.reshape(3, 2, 3, *([-1] if is_flattened else some.shape[1:]))
        expected = {"pictures": some, "labels": np.repeat(range(3), 6)}
        return [("a.mat", encode.mat(grid=grid))], expected | BY_ROWS

    return make


def to_a_pipe(encode, pictures, groups):
    content = encode.video(pictures)
    return content[:4] + b"\xff" * 4 + content[8:]


KINDS = {
    "two groups share a word": named(
        lambda g, k, i: f"{['Old Mill', 'Old Farm', 'Quay', 'Weir', 'Ford'][g]}_{k}.png"
    ),
    "group, then a title": named(
        lambda g, k, i: f"{WORDS[g]}_{'a' * (i + 1)} {'x' * (i + 1)}{' and son' * (k == 0)}.png"
    ),
    "a lamp's position": named(lambda g, k, i: f"vase_{g / 4 - 0.5}_{k / 2 - 2}.png", **NO_LABELS),
    "name, then a position": named(lambda g, k, i: f"{WORDS[g]}_{k % 3 - 1.5}_{k / 4}.png"),
    "a copy without a suffix": twice("{}", "{}.bmp", "BMP"),
    "group and shot first": beside_columns(lambda g, k, x: [g, k, x]),
    "shot and group last": beside_columns(lambda g, k, x: [x, k, g]),
    "an id, an angle and a group": beside_columns(
        lambda g, k, x: [1000 + 17 * k + 300 * g, k * 1.5 + g / 7, x, g]
    ),
    "a table of lines": one_below_another(lambda e, x: e.csv(x.tolist())),
    "an array of transposed lines": one_below_another(lambda e, x: e.npy(x), "F"),
    "three counting axes": three_counting_axes(is_flattened=False),
    "three counting axes, flattened": three_counting_axes(is_flattened=True),
    "a name in Latin-1": single(
        "a.h5", lambda e, x, g: hdf5(e, {b"donn\xe9es": x, b"\xe9l\xe8ve": g})
    ),
    "written to a pipe": single("a.avi", to_a_pipe, **NO_LABELS),
    "name, session, shot": named(lambda g, k, i: f"{PEOPLE[g]} {k % 3 + 1}-{i + 40}.png"),
    "name and two counters": named(lambda g, k, i: f"{WORDS[g]}{7 * k % 50}_{i + 900}.png"),
    "initials, roll, frame": named(lambda g, k, i: f"{WORDS[g][:2].upper()}{k % 3}_{k:02}.png"),
    "gender, number, shot": named(lambda g, k, i: f"{'mw'[g % 2]}-{g:03}-{k:02}.png"),
    "counter, then name": named(lambda g, k, i: f"{i:04}_{WORDS[g]}.png"),
    "number inside": named(lambda g, k, i: f"item{i}_{g}_{k}.png"),
    "name, then date": named(lambda g, k, i: f"{WORDS[g]}_2023-04-{k + 1:02}_1.png"),
    "copies in brackets": named(lambda g, k, i: f"{PEOPLE[g]} ({k}).png"),
    "person, day": named(lambda g, k, i: f"study/{PEOPLE[g]}/day {k % 3}/{k}.png"),
    "day, person": named(lambda g, k, i: f"day {k % 2}/{PEOPLE[g]}/{k}.png"),
    "site, person, light": named(
        lambda g, k, i: f"{'AB'[k % 2]}/{WORDS[g]}/{'LMR'[k % 3]}/{i}.png"
    ),
    "rolls of named files": named(lambda g, k, i: f"roll{k % 2}/{WORDS[g]}_{i}.png"),
    "two cameras": named(lambda g, k, i: f"{['DSC0', 'IMG_'][g % 2]}{4100 + i}.png", **NO_LABELS),
    "phone and messenger": named(
        lambda g, k, i: (
            f"PXL_2023110{g + 1}_1015{i:02}123.png"
            if g % 2
            else f"WhatsApp Image 2023-11-0{g + 1} at 9.15.{i:02}.png"
        ),
        **NO_LABELS,
    ),
    "screenshots": named(lambda g, k, i: f"Screenshot 2022-03-1{g} 1201{i:02}.png", **NO_LABELS),
    "two edited copies": named(
        lambda g, k, i: f"shot{i - 1} edited.png" if i in (3, 9) else f"shot{i}.png", **NO_LABELS
    ),
    "a cover": named(lambda g, k, i: f"page_{i}.png" if i else "cover.png", **NO_LABELS),
    "a folder for each": named(lambda g, k, i: f"case{i}/image.png", **NO_LABELS),
    "PNG and JPEG": twice("{}.png", "{}.jpeg", "JPEG"),
    "a folder for each format": twice("png/{}.png", "bmp/{}.bmp", "BMP"),
    "a JPEG 2000 called text": first_picture("a.tsv", lambda e, x: e.image(x, "JPEG2000")),
    "a text PGM called CSV": first_picture(
        "a.csv", lambda e, x: b"P2\n%d %d\n255\n" % x.shape[::-1] + e.csv(x, " ")
    ),
    "a GIF with bytes after it": first_picture("a.gif", lambda e, x: e.image(x, "GIF") + b"<ad>"),
    "a GIF with no trailer": first_picture("a.gif", lambda e, x: e.image(x, "GIF")[:-1]),
    "odd EXIF": odd_exif,
    "Japanese names": in_code_page("shift_jis", ["春", "夏", "秋", "冬", "表", "雪", "雨"]),
    "Russian names": in_code_page("cp866", ["Аня", "Боря", "Вера", "Гена", "Дима", "Ева", "Женя"]),
    "frames tagged as colour": frames_as_colour,
    "16-bit transparency": transparent_16_bits,
    "−32768": marked(-32768, "i2", lambda e, x: e.npy(x)),
    "−999, shifted": marked(
        -999, "f8", lambda e, x: e.mat(z=x.transpose(1, 2, 0)), negatives="shift"
    ),
    "−5000, clipped": marked(-5000, "f4", lambda e, x: e.npy(x), negatives="clip"),
    "1e20": marked(1e20, "f4", lambda e, x: hdf5(e, {"sst": x})),
    "the least float": marked(np.finfo("f4").min, "f4", lambda e, x: e.tiff(x)),
    "NaN in a TIFF": marked(np.nan, "f4", lambda e, x: e.tiff(x)),
    "one colour picture": one_colour_picture(lambda e, x: e.npy(x)),
    "one with alpha": one_colour_picture(
        lambda e, x: e.mat(im=np.dstack([x, np.full(x.shape[:2], 255, "u1")]))
    ),
    "a pyramid": single("a.tif", lambda e, x, g: pyramid(x), **NO_LABELS),
    "a big-endian pyramid": single(
        "a.tif", lambda e, x, g: pyramid(x, bigtiff=True, byteorder=">"), **NO_LABELS
    ),
    "one directory": single("a.tif", lambda e, x, g: e.tiff(x, truncate=True), **NO_LABELS),
    "LERC": single("a.tif", lambda e, x, g: e.tiff(x, compression="lerc"), **NO_LABELS),
    "JPEG 2000 pages": single(
        "a.tif", lambda e, x, g: e.tiff(x, compression="jpeg2000"), **NO_LABELS
    ),
    "Parquet shards": shards(
        "train-0000{}-of-00003.parquet", lambda e, x, g: e.parquet(y=g, x=flat(x).tolist())
    ),
    "CSV shards": shards("export ({}).csv", lambda e, x, g: e.csv(table(x, g))),
    "CSV shards with no header": shards("chunk{}.csv", lambda e, x, g: e.csv(table(x, g)[1:])),
    "npz batches": shards("batch_{}.npz", lambda e, x, g: e.npz(images=x, labels=g)),
    "MATLAB batches": shards("b{}.mat", lambda e, x, g: e.mat(I=x.transpose(1, 2, 0), gnd=g)),
    "HDF5 shards": shards("run{}.h5", lambda e, x, g: hdf5(e, {"d/x": x, "d/label": g})),
    "shards with no labels": lambda e, x, g: (
        [(f"part-{at}.npy", e.npy(some)) for at, (some, _) in thirds(x, g)],
        NO_LABELS,
    ),
    "numbered images and labels": numbered_arrays,
    "a sheet for each shard": single(
        "a.xlsx", lambda e, x, g: workbook(**{f"S{at}": table(*part) for at, part in thirds(x, g)})
    ),
    "a sheet for each image": single(
        "a.xlsx",
        lambda e, x, g: workbook(**{f"Sheet{at}": image.tolist() for at, image in enumerate(x)}),
        **NO_LABELS,
    ),
    "a summary first": single(
        "a.xlsx",
        lambda e, x, g: workbook(
            Totals=[["n", "a", "b"], [1, 2, 3], [4, 5], [6, 7, 8]], Data=table(x, g)
        ),
        **BY_ROWS,
    ),
    "a summary file": lambda e, x, g: (
        [("all.csv", e.csv(table(x, g))), ("about.csv", b"key,value\nauthor,nobody\n")],
        BY_ROWS,
    ),
    "a dataset for each": single(
        "a.h5",
        lambda e, x, g: hdf5(e, {f"img{at}": image for at, image in enumerate(x)}),
        **NO_LABELS,
    ),
    "a group for each person": single(
        "a.h5",
        lambda e, x, g: hdf5(e, {f"{WORDS[g[at]]}/{at}.png": image for at, image in enumerate(x)}),
    ),
    "a group for each image": single(
        "a.h5",
        lambda e, x, g: hdf5(
            e,
            {
                f"s{at}/{key}": array[at]
                for at in range(len(x))
                for key, array in (("pic", x), ("label", g))
            },
        ),
    ),
    "named variables": single(
        "a.mat",
        lambda e, x, g: e.mat(**{f"{WORDS[g[at]]}_{at}": image for at, image in enumerate(x)}),
    ),
    "a stack for each person": single(
        "a.npz", lambda e, x, g: e.npz(**{WORDS[group]: x[g == group] for group in set(g)})
    ),
    "a user block": single("a.dat", with_user_block),
    "a permuted tensor column": single(
        "a.parquet",
        lambda e, x, g: e.parquet(
            label=pa.array([WORDS[group] for group in g], pa.string_view()),
            image=pa.FixedShapeTensorArray.from_numpy_ndarray(
                x.swapaxes(1, 2).copy().swapaxes(1, 2)
            ),
        ),
    ),
    "a binary id first": single(
        "a.parquet",
        lambda e, x, g: e.parquet(
            id=[bytes([at]) * 16 for at in range(len(x))],
            file=pa.array(map(e.image, x), pa.binary_view()),
            label=g,
        ),
    ),
    "boolean pixels": boolean_pixels,
}


def assert_read_rightly(kind, encode, pictures, groups):
    """The right pictures up to one factor of brightness, in any order, and in the right groups."""
    files, expected = KINDS[kind](encode, pictures, groups)
    data = load_uploads(files, **expected.get("hints", {}))
    right, found = flat(expected.get("pictures", pictures)), data.tensor.transpose(1, 0, 2)
    assert found.shape == expected.get("pictures", pictures).shape
    assert found.max() > 0.25
    found = flat(found) * right.mean() / found.mean()
    order = [np.abs(found - picture).sum(axis=1).argmin() for picture in right]
    assert np.abs(found[order] - right).mean() < 1
    labels = expected.get("labels", groups)
    if labels is None:
        assert data.labels is None
    else:
        pairs = set(zip(labels.tolist(), data.labels[order].tolist(), strict=True))
        assert len(pairs) == len(set(labels.tolist())) == len(set(data.labels.tolist()))
        assert all(
            expected["names"][group] == label for group, label in pairs if "names" in expected
        )
