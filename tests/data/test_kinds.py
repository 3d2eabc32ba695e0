"""Inputs that are easy to misread: their labels, their parts, and what in them is no data."""

import io

import numpy as np
import pytest
from PIL import Image
from skimage.data import astronaut, lfw_subset

import tcore
from tcore.data.files import DamagedError
from tcore.data.load import load_uploads
from tcore.data.prepare import prepare
from tcore.errors import HintError, InputError
from tests.data.kinds import KINDS, assert_read_rightly, hdf5, table, workbook
from tests.data.messages import notes_naming
from tests.tiers import tiered


def groups_of_pictures(seed):
    """A few faces, each in several slightly different framings."""
    rng = np.random.default_rng(seed)
    height, sizes = int(rng.integers(24, 36)), rng.permutation([6, 7, 8, 9, 9])[: 3 + seed % 3]
    faces = np.uint8(255 * lfw_subset()[rng.choice(100, len(sizes), replace=False)])
    groups = np.repeat(np.arange(len(sizes)), sizes)
    pictures = [
        Image.fromarray(faces[group]).resize((height - 4, height), box=(x, y, x + 22, y + 22))
        for group, (x, y) in zip(groups, 3 * rng.random((len(groups), 2)), strict=True)
    ]
    return np.array(pictures), groups


@pytest.fixture(scope="module")
def grouped():
    return groups_of_pictures(0)


@pytest.mark.parametrize("seed", tiered([0], [1, 2]))
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_read_rightly(encode, kind, seed):
    assert_read_rightly(kind, encode, *groups_of_pictures(seed))


PUBLIC = {
    "depth/colour-16-bit-to-1023": (12, 0, {}),
    "depth/colour-16-bit-to-255": (12, 0, {}),
    "depth/palette-to-255.tif": (12, 0, {}),
    "files/mask-among-lamps": (12, 0, {"drop": ["jug.mask.png"]}),
    "files/copy-without-suffix": (12, 0, {}),
    "labels/signed-decimals": (25, 0, {}),
    "labels/shared-first-word": (48, 6, {}),
    "labels/group-then-title": (96, 4, {}),
    "tables/two-leading-columns.csv": (60, 6, {}),
    "tables/one-below-another.csv": (40, 0, {"image_shape": (30, 24)}),
    "arrays/three-counting-axes.mat": (150, 6, {}),
    "formats/latin-1-name.h5": (12, 0, {}),
    "formats/written-to-a-pipe.avi": (12, 0, {}),
    "labels/two-counters": (24, 3, {}),
    "labels/roll-and-frame": (24, 3, {}),
    "labels/two-cameras": (24, 0, {}),
    "labels/one-edited-copy": (24, 0, {}),
    "labels/person-then-visit": (24, 3, {}),
    "labels/visit-then-person": (24, 3, {}),
    "files/each-in-two-formats": (24, 0, {}),
    "files/picture.csv": (1, 0, {}),
    "hints/gbk-names.zip": (24, 3, {"encoding": "gbk"}),
    "hints/three-frames.tif": (3, 0, {"channels": "grey"}),
    "values/no-data.npy": (24, 0, {"negatives": "clip"}),
    "formats/overviews": (24, 0, {}),
    "formats/big-endian.tif": (24, 0, {}),
    "formats/odd-exif.jpg": (1, 0, {}),
    "formats/shards": (24, 2, {}),
    "formats/tensor-column.parquet": (24, 3, {}),
    "formats/with-summary.xlsx": (24, 3, {}),
    "formats/a-dataset-an-image.h5": (24, 0, {}),
}


@pytest.mark.parametrize("name", PUBLIC)
def test_inputs_that_were_made_by_others(public_data, name):
    if not (path := public_data / "misread" / name).exists():
        pytest.skip("the public data lacks this input")
    count, n_labels, hints = PUBLIC[name]
    data = tcore.load(path, **hints)
    assert data.tensor.shape == (30, count, 24)
    assert data.tensor.max() > 0.7
    assert (0 if data.labels is None else len(set(data.labels))) == n_labels


@pytest.mark.parametrize(
    ("kind", "counts"),
    [
        ("person, day", [0, 3, 3, 9]),
        ("group and shot first", [0, 3, 9]),
        ("npz batches", [0, 3, 3]),
        ("three counting axes", [0, 3]),
    ],
)
def test_each_labelling_on_offer_is_what_its_hint_gives(encode, grouped, kind, counts):
    files, _ = KINDS[kind](encode, *grouped)
    offered = load_uploads(files).labellings
    assert offered[0].count == 3
    assert sorted(labelling.count for labelling in offered) == counts
    for labelling in offered:
        labels = load_uploads(files, labels=labelling.hint).labels
        found = [] if labels is None else list(dict.fromkeys(map(str, labels)))
        assert (len(found), found[:4]) == (labelling.count, list(labelling.previews))


def test_a_tall_matrix_that_is_taken_for_one_image_names_the_hint():
    strips = np.hsplit(astronaut()[:, :368, 0], 4)
    tall, single = tcore.load(np.concatenate(strips)), tcore.load(astronaut()[:, :368, 0])
    assert tall.tensor.shape[1] == single.tensor.shape[1] == 1
    assert notes_naming(tall, "image_shape")
    assert not notes_naming(single, "image_shape")
    told = tcore.load(np.concatenate(strips), image_shape=strips[0].shape)
    np.testing.assert_allclose(255 * told.tensor.transpose(1, 0, 2), strips)


def test_a_close_rival_of_the_labels_is_named_and_a_distant_one_is_not(encode, grouped):
    pictures, groups = grouped
    merged, counter = np.minimum(groups, 1), np.arange(len(groups)) % 4
    close = load_uploads([("a", encode.npz(X=pictures, site=merged, room=groups))])
    rival = next(labelling for labelling in close.labellings if labelling.is_close)
    assert {close.labellings[0].hint, rival.hint} == {"site", "room"}
    assert f'give labels="{rival.hint}"' in close.notes[-1]
    distant = load_uploads([("a", encode.npz(X=pictures, shot=counter, room=groups))])
    assert distant.notes[-1] == "Took 3 labels from room."


def test_stacked_images_are_offered_beside_columns_of_the_same_length(faces, assert_holds):
    twenty = np.concatenate([faces, faces[:8, :, ::-1]])
    for matrix in (np.concatenate(twenty), twenty.reshape(20, -1).T):
        data = tcore.load(matrix, image_shape=(25, 20))
        assert_holds(data, twenty)
        assert_holds(tcore.load(matrix, **data.readings[0].hints), twenty)


def test_clipping_after_loading_gives_bright_images_too(faces):
    values = faces.astype(float)
    values[::2, :2, :2] = -5000
    later = prepare(tcore.load(values), negatives="clip").tensor
    np.testing.assert_allclose(later.transpose(1, 0, 2), np.maximum(values, 0) / values.max())


def test_a_hint_gives_even_a_cut_that_was_dropped(encode, grouped):
    files, _ = KINDS["two cameras"](encode, *grouped)
    assert set(load_uploads(files, labels="name-first-1").labels) == {"DSC", "IMG"}
    with pytest.raises(HintError, match="name-first-1"):
        load_uploads(files, labels="folder")


def test_classes_that_do_not_look_alike_are_still_labels(encode, rng):
    noise = rng.integers(256, size=(30, 9, 9), dtype=np.uint8)
    for name in ("{0}/{1}.png", "{0}_{1}.png"):
        files = [
            (name.format("xyz"[at % 3], at // 3), encode.image(image))
            for at, image in enumerate(noise)
        ]
        assert set(load_uploads(files).labels) == set("xyz")


def test_namesakes_with_other_pictures_are_all_kept(encode, faces):
    files = [("0.png", encode.image(faces[0])), ("0.jpg", encode.image(faces[1], "JPEG"))]
    assert load_uploads(files).tensor.shape[1] == 2


def test_what_is_no_part_of_the_set_is_not_joined(encode, faces):
    labels, rows = np.arange(12) % 3, faces.reshape(12, -1)
    splits = [
        (f"{name}.npz", encode.npz(x=some, y=labels[: len(some)]))
        for name, some in (("train", faces), ("test", faces[:5]))
    ]
    for files, names in (
        (splits, ["train.npz", "test.npz"]),
        (
            [("a.npz", encode.npz(images=faces, masks=faces // 128, depth=faces // 2))],
            ["masks", "depth"],
        ),
        (
            [("a.npz", encode.npz(X1=rows, X2=rows // 2, X3=rows // 3, y=labels))],
            ["X1", "X2", "X3"],
        ),
    ):
        data = load_uploads(files)
        assert data.tensor.shape == (25, 12, 20)
        assert notes_naming(data, *names)


def test_one_part_of_a_joined_set_can_still_be_asked_for(encode, grouped):
    files, _ = KINDS["npz batches"](encode, *grouped)
    assert (
        load_uploads(files, variable="batch_0.npz/images").tensor.shape[1] == len(grouped[1]) // 4
    )
    one = [("a.h5", hdf5(encode, {f"img{at}": image for at, image in enumerate(grouped[0])}))]
    np.testing.assert_allclose(255 * load_uploads(one, variable="img3").tensor[:, 0], grouped[0][3])


def test_a_fault_in_the_sheet_of_the_images_names_that_sheet(grouped):
    rows = table(*grouped)
    rows[5][40] = None
    content = workbook(Summary=[[1, 2, 3], [4, 5, 6]], Faces=rows)
    with pytest.raises(InputError, match=r" 6 .*a\.xlsx.*Faces"):
        load_uploads([("a.xlsx", content)])


@pytest.mark.parametrize("dtype", [float, int])
@pytest.mark.parametrize("shape", [(9, 9, 480), (7, 30, 100), (12, 8, 10)])
def test_a_variable_called_tensor_stands_as_it_is(encode, rng, shape, dtype):
    daily = 20 + 15 * np.sin(np.arange(shape[2]) * np.pi / 12)
    counts = rng.poisson(rng.random((*shape[:2], 1)) * daily).astype(dtype)
    for content in (encode.mat(tensor=counts), encode.npz(tensor=counts)):
        data = load_uploads([("a", content)])
        np.testing.assert_array_equal(data.tensor, counts)
        assert not data.is_images


def test_every_array_of_three_axes_offers_itself_as_it_stands(faces, rng):
    smooth = rng.random((60, 6, 11)).cumsum(1).cumsum(2)
    for array in (faces, smooth, rng.random((5, 6, 7)), astronaut()[:40, :50]):
        (reading,) = (
            reading
            for reading in tcore.load(array).readings
            if "as it stands" in reading.description
        )
        np.testing.assert_array_equal(tcore.load(array, **reading.hints).tensor, array)


@pytest.mark.parametrize("axis", [0, 2])
def test_three_different_pictures_are_not_one_in_colour(faces, assert_holds, axis):
    assert_holds(tcore.load(np.moveaxis(faces[:3], 0, axis)), faces[:3])


def test_the_white_of_a_mask_is_no_mark_of_missing_values(faces):
    mask = faces > 128
    np.testing.assert_array_equal(tcore.load(list(9999 * mask)).tensor.transpose(1, 0, 2), mask)


def test_a_video_that_was_cut_at_an_open_group_of_pictures_is_read():
    av = pytest.importorskip("av")
    if "libx264" not in av.codecs_available:
        pytest.skip("this PyAV cannot write H.264")
    pan = np.array([astronaut()[80:144, 100 + 2 * at : 164 + 2 * at, 1] for at in range(48)])
    whole, cut = io.BytesIO(), io.BytesIO()
    with av.open(whole, "w", format="matroska") as output:
        options = {"x264-params": "open-gop=1:keyint=12:bframes=3:b-adapt=0:scenecut=0:qp=10"}
        track = output.add_stream("libx264", rate=10, options=options, width=64, height=64)
        for frame in pan:
            output.mux(track.encode(av.VideoFrame.from_ndarray(frame, format="gray")))
        output.mux(track.encode())
    with av.open(io.BytesIO(whole.getvalue())) as source, av.open(cut, "w", "mp4") as output:
        track, keyframes = output.add_stream_from_template(source.streams.video[0]), 0
        for packet in source.demux():
            keyframes += packet.is_keyframe
            if packet.size and keyframes > 2:
                packet.stream = track
                output.mux(packet)
    frames = load_uploads([("cut.mp4", cut.getvalue())]).tensor.transpose(1, 0, 2)
    assert np.abs(255 * frames - pan[24:]).mean() < 3


def test_a_missing_codec_is_not_called_damage(encode, faces):
    entry = b"\x03\x01\x03\0\x01\0\0\0"  # the compression: none, and then JBIG
    jbig = encode.tiff(faces[0]).replace(entry + b"\x01\0", entry + (34661).to_bytes(2, "little"))
    for content in (jbig, encode.video(faces).replace(b"FFV1", b"ZZZ9")):
        with pytest.raises(InputError, match="codec") as failure:
            load_uploads([("a", content)])
        assert not isinstance(failure.value, DamagedError)
