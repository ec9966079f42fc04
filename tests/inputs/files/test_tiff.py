"""Each layout of TIFF gives the stored values, or is refused."""

import numpy as np
import pytest
from PIL import Image

from field_support import hearing, noise, pairs_of, plain_pairs
from merge_tree_matching import InputError, read_field_trees
from support import DATA

TIFF = DATA / "tiff"
STEPS = np.load(TIFF / "steps.npy").astype(float)


def assert_holds(path, fields, **options):
    with hearing() as said:
        trees = read_field_trees(path, **options)
    assert len(trees) == len(fields)
    for tree, field in zip(trees, fields):
        assert np.array(pairs_of(tree)) == pytest.approx(np.array(plain_pairs(field)))
    return " ".join(said)


@pytest.mark.parametrize("path", sorted(TIFF.glob("flat_*.tif")), ids=lambda path: path.stem)
def test_one_page(path):
    assert not assert_holds(path, STEPS[:1])


def test_a_declared_fill_value():
    assert_holds(TIFF / "no_data.tif", np.where(STEPS > 950, np.nan, STEPS)[:1])


@pytest.mark.parametrize("name", ["pages", "planes", "bands"])
def test_pages_and_bands_can_be_members(name):
    assert_holds(TIFF / f"{name}.tif", STEPS, stack=True)
    whole = STEPS if name == "pages" else np.linalg.norm(STEPS, axis=0)
    assert "--stack" in assert_holds(TIFF / f"{name}.tif", [whole])


def test_the_frames_of_a_hyperstack_are_members():
    assert_holds(TIFF / "frames.tif", [STEPS[:2], STEPS[2:]])


def test_colours_of_sixteen_bits():
    assert_holds(TIFF / "deep_colour.tif", [np.tensordot([299, 587, 114], STEPS[:3], 1) / 1000])


@pytest.mark.parametrize("compression", ["tiff_lzw", "packbits", "tiff_adobe_deflate"])
def test_a_picture_long_enough_to_fill_the_table_of_codes(tmp_path, compression):
    values = (noise(130, 140) * 256).astype("u1")
    values[20:60] = 7
    Image.fromarray(values).save(tmp_path / "a.tif", compression=compression)
    assert_holds(tmp_path / "a.tif", [values.astype(float)])


def test_one_bit(tmp_path):
    Image.fromarray(values := noise(9, 13) > 0.8).save(tmp_path / "a.tif")
    assert_holds(tmp_path / "a.tif", [values.astype(float)])


def test_zstandard():
    assert_holds(TIFF / "zstd.tif", STEPS[:1])


def test_channels_need_a_choice():
    with pytest.raises(InputError, match=r"channels\.tif.*--select channel="):
        read_field_trees(TIFF / "channels.tif")
    assert_holds(TIFF / "channels.tif", [STEPS[1::2]], select={"channel": 1})
    assert_holds(TIFF / "channels.tif", [STEPS[::2], STEPS[1::2]], members="channel")
