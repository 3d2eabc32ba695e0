import gzip
import itertools

import h5py
import numpy as np
import pytest
import scipy.sparse

from tcore.data.load import load, load_uploads
from tcore.errors import HintError, InputError
from tests.data.messages import numbers_in

LABELS = np.repeat([0, 1, 2], 4)
TEXT = ["Ann", "Zoë", "Bo"]


def read(content, name="data", **hints):
    return load_uploads([(name, content)], **hints)


def cell(items):
    array = np.empty((1, len(items)), dtype=object)
    for index, item in enumerate(items):
        array[0, index] = item
    return array


def flat(images, order="C"):
    return np.stack([image.ravel(order) for image in images])


@pytest.mark.parametrize("axis", [0, 1, 2])
@pytest.mark.parametrize("kind", ["npy", "mat"])
def test_stack_in_any_axis_order(faces, encode, assert_holds, axis, kind):
    stack = np.moveaxis(faces, 0, axis)
    data = read(encode.npy(stack) if kind == "npy" else encode.mat(X=stack))
    assert_holds(data, faces)
    assert data.readings[0].hints["image_axis"] == axis
    assert numbers_in(data.notes[0]) == [axis, *stack.shape, *faces.shape]


def test_a_slow_video_is_not_mistaken_for_an_image_axis(faces, encode):
    blend = np.linspace(0, 1, 22)[:, None, None]
    clip = (1 - blend) * faces[0] + blend * faces[1]
    assert read(encode.npy(clip)).tensor.shape == (25, 22, 20)


@pytest.mark.parametrize(("order", "as_columns"), list(itertools.product("CF", [False, True])))
def test_flattened_mirror_images_come_out_upright(faces, encode, assert_holds, order, as_columns):
    images = np.maximum(faces, faces[:, :, ::-1])
    matrix = flat(images, order).T if as_columns else flat(images, order)
    assert_holds(read(encode.npy(matrix)), images)
    assert_holds(read(encode.mat(fea=matrix)), images)


def test_hints_overrule_guesses(faces, encode, assert_holds):
    content = encode.npz(big=np.ones((30, 30, 30)), small=flat(faces), a=LABELS, b=LABELS + 5)
    data = read(content, variable="small", image_shape=(10, 50), order="F", labels="b")
    assert_holds(data, [row.reshape((10, 50), order="F") for row in flat(faces)])
    assert list(data.labels) == list(LABELS + 5)
    assert read(encode.npy(faces), image_axis=-1).tensor.shape == (12, 20, 25)
    assert read(content, variable="small", labels=False).labels is None

    told = []
    load_uploads([("a.npz", content)], on_choices=told.append)
    load_uploads([("a.npy", encode.npy(flat(faces)))], on_choices=told.append)
    of_npz, of_npy = told
    assert of_npz.variables == {"big": (30, 30, 30), "small": (12, 500)}
    assert of_npz.labels == ["a", "b"]
    assert (25, 20) in of_npy.image_shapes


@pytest.mark.parametrize(
    ("hints", "facts"),
    [
        ({"variable": "Y"}, "'Y'.* X"),
        ({"labels": "Y"}, "'Y'.* 12 "),
        ({"image_shape": (7, 7)}, " 49 .*image_shape"),
        ({"image_axis": 2}, "image_axis.* 0 .* 1"),
        ({"plain": True}, "plain.* X "),
    ],
)
def test_hints_that_do_not_fit(faces, encode, hints, facts):
    with pytest.raises(HintError, match=facts):
        read(encode.npz(X=flat(faces)), **hints)


def test_no_shape_is_invented_for_noise(encode):
    with pytest.raises(InputError, match="image_shape"):
        read(encode.npy(np.random.default_rng(0).random((40, 600))))


def test_a_matrix_can_be_one_image(faces, encode, assert_holds):
    assert_holds(read(encode.npy(faces[0])), faces[:1])


@pytest.mark.parametrize("plain", [False, True])
def test_plain_tensor_is_taken_as_it_is(encode, plain):
    tensor = np.random.default_rng(0).random((30, 40, 5)) * 900
    data = read(encode.npy(tensor), plain=plain)
    np.testing.assert_array_equal(data.tensor, tensor)
    assert not data.is_images


@pytest.mark.parametrize("axes", [(0, 1, 2, 3), (1, 2, 3, 0), (0, 3, 1, 2)])
def test_colour_axis(faces, encode, assert_holds, axes):
    colour = np.stack([faces] * 3, axis=-1).transpose(axes)
    assert_holds(read(encode.npy(colour)), faces)


@pytest.mark.parametrize(
    ("stored", "expected"),
    [
        (LABELS[:, None].astype(float), LABELS),
        (np.eye(3)[LABELS], LABELS),
        (np.eye(3)[LABELS].T, LABELS),
        (np.take(TEXT, LABELS), np.take(TEXT, LABELS)),
        (cell([TEXT[label] for label in LABELS]), np.take(TEXT, LABELS)),
    ],
)
def test_label_forms(faces, encode, stored, expected):
    data = read(encode.mat(fea=flat(faces, "F"), gnd=stored))
    assert data.labels.tolist() == expected.tolist()


@pytest.mark.parametrize("compress", [False, True])
def test_cells_structs_and_sparse(faces, encode, assert_holds, compress):
    groups = [faces[:7], faces[7:11], faces[11:]]
    records = np.array(
        list(zip(faces, LABELS, strict=True)), dtype=[("image", object), ("label", object)]
    )
    by_group = [0] * 7 + [1] * 4 + [2]
    layouts = [
        (cell(list(faces)), None),
        (cell([np.moveaxis(group, 0, 2).squeeze() for group in groups]), by_group),
        (cell([flat(faces[:7], "F"), flat(faces[7:], "F")]), [0] * 7 + [1] * 5),
        (records, list(LABELS)),
        ({"X": flat(faces, "F"), "y": LABELS}, list(LABELS)),
        (scipy.sparse.csc_array(flat(faces, "F").astype(float)), None),
    ]
    for stored, labels in layouts:
        data = read(encode.mat(compress, data=stored))
        assert_holds(data, faces)
        assert (data.labels if labels is None else data.labels.tolist()) == labels


def test_matlab_73_cells_and_text(faces, encode, assert_holds):
    def fill(root):
        images = root.create_dataset("images", (12, 1), h5py.ref_dtype)
        labels = root.create_dataset("labels", (12, 1), h5py.ref_dtype)
        for index, face in enumerate(faces):
            images[index, 0] = root.create_dataset(f"#refs#/i{index}", data=face.T).ref
            codes = np.array([[ord(letter)] for letter in TEXT[LABELS[index]]], np.uint16)
            text = root.create_dataset(f"#refs#/t{index}", data=codes)
            text.attrs["MATLAB_class"] = np.bytes_("char")
            labels[index, 0] = text.ref

    data = read(encode.mat73(fill))
    assert_holds(data, faces)
    assert list(data.labels) == list(np.take(TEXT, LABELS))


def test_several_files(faces, encode, assert_holds):
    pair = load_uploads([("y.npy", encode.npy(LABELS)), ("X.npy", encode.npy(faces))])
    singles = load_uploads([(f"{LABELS[i]}/{i}.npy", encode.npy(faces[i])) for i in range(12)])
    for data in (pair, singles):
        assert_holds(data, faces)
        assert list(data.labels) == list(LABELS)


def test_idx_finds_its_labels(faces, encode, assert_holds, tmp_path):
    files = [
        ("a-images-idx3-ubyte.gz", gzip.compress(encode.idx(faces))),
        ("a-labels-idx1-ubyte", encode.idx(LABELS.astype(np.uint8))),
    ]
    for name, content in files:
        (tmp_path / name).write_bytes(content)
    for data in (load(tmp_path / files[0][0]), load_uploads(files)):
        assert_holds(data, faces)
        assert list(data.labels) == list(LABELS)
    assert load_uploads([(str(tmp_path / files[0][0]), files[0][1])]).labels is None


@pytest.mark.parametrize(
    ("array", "message"),
    [(np.full((4, 5, 6), np.nan), "NaN"), (np.ones((4, 5, 6), complex), "complex")],
)
def test_unusable_numbers(encode, array, message):
    with pytest.raises(InputError, match=message):
        read(encode.npy(array))
