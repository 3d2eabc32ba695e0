"""Stacks whose axes were moved with ``reshape``, where ``transpose`` was needed."""

import numpy as np
import pytest
from skimage.data import astronaut, lfw_subset

import tcore
from tcore.data.load import load_uploads
from tcore.errors import HintError


def stack(count, width):
    return np.uint8(255 * lfw_subset()[20 : 20 + count, :, :width])


@pytest.mark.parametrize(("count", "width"), [(16, 25), (40, 21), (9, 18)])
def test_a_reshape_of_the_counting_axis_is_undone(encode, assert_holds, count, width):
    images = stack(count, width)
    last = images.transpose(1, 2, 0).copy()
    files = {
        "to the end.npz": encode.npz(image=images.reshape(25, width, count)),
        "to the front.npy": encode.npy(last.reshape(count, 25, width)),
        "in MATLAB.mat": encode.mat(X=last.reshape((count, 25, width), order="F")),
    }
    for file in files.items():
        data = load_uploads([file])
        assert_holds(data, images)
        assert_holds(load_uploads([file], **data.readings[0].hints), images)


def test_planes_that_were_reshaped_to_interleaved_colour_are_restored():
    cuts = (
        astronaut()[:256:2, :512:2].reshape(4, 32, 8, 32, 3).swapaxes(1, 2).reshape(-1, 32, 32, 3)
    )
    scrambled = cuts.transpose(0, 3, 1, 2).copy().reshape(cuts.shape)
    np.testing.assert_array_equal(tcore.load(scrambled).tensor, tcore.load(cuts).tensor)


@pytest.mark.parametrize("axis", [0, 1, 2])
def test_a_hint_of_the_axis_takes_the_array_as_it_stands(assert_holds, axis):
    array = stack(16, 22).reshape(25, 22, 16)
    assert_holds(tcore.load(array, image_axis=axis), np.moveaxis(array, axis, 0))


def test_a_sound_stack_is_never_reshaped_to_suit_a_wrong_hint():
    with pytest.raises(HintError):
        tcore.load(stack(16, 22), image_axis=2, image_shape=(25, 22))
