"""Fields behind ParaView's own readers of Exodus and NetCDF."""

import inside
import numpy as np
import pytest
from scipy.io import netcdf_file

from support import DATA

HEAT = 4.117810249328613


def behind_readers(exodus, netcdf):
    pv = inside.pv

    def matrix(source, **settings):
        trees = pv.MergeTreeFromField(Input=source, **settings)
        return inside.matrix(pv.MergeTreeMatchingDistance(Input=trees))

    found = []
    for reader in pv.OpenDataFile(exodus), pv.ExodusIIReader(FileName=[exodus]):
        found += [matrix(reader), matrix(reader, Blocks="Pieces")]
        for settings in {}, {"Blocks": "Pieces"}:
            trees = pv.MergeTreeFromField(Input=pv.GroupTimeSteps(Input=reader), **settings)
            found.append(inside.matrix(pv.MergeTreeMatchingDistance(Input=trees)))
    ranges = []
    reader = pv.NetCDFReader(FileName=[netcdf])
    for settings in {}, {"GuessFillValue": 0}:
        trees = pv.MergeTreeFromField(Input=reader, **settings)
        trees.UpdatePipeline()
        ranges.append(trees.PointData["Scalar"].GetRange())
    return found, ranges


def test_exodus_is_one_domain_and_a_packed_fill_value_is_left_out(paraview, tmp_path):
    """As in ERA5, the fill value lies one step under the least value, where no guess finds it."""
    stored = np.random.default_rng(0).integers(-32766, 32767, (6, 9), dtype="i2")
    stored[0, :3] = -32767, -32767, -32766
    with netcdf_file(tmp_path / "a.nc", "w") as file:
        for axis, size in zip("yx", stored.shape):
            file.createDimension(axis, size)
        sst = file.createVariable("sst", "i2", ("y", "x"))
        sst[:], sst._FillValue = stored, np.int16(-32767)
        sst.scale_factor, sst.add_offset = np.float32(0.001), np.float64(290)
    (matrices, ranges), _ = paraview(
        behind_readers, DATA / "labelled/exodus/heat.e", tmp_path / "a.nc"
    )
    assert matrices == [[[0, pytest.approx(HEAT)], [pytest.approx(HEAT), 0]]] * 8
    assert [low for low, _ in ranges] == pytest.approx([257.234, 257.233], abs=1e-4)
