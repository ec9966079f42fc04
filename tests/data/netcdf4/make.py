"""Writes the files beside it."""

from pathlib import Path

import h5py
import netCDF4
import numpy as np

HERE = Path(__file__).parent
steps = np.random.default_rng(0).integers(0, 1000, (3, 6, 8))
np.save(HERE / "steps.npy", steps)
for name, kind in ("packed.nc", "NETCDF4"), ("packed_cdf5.nc", "NETCDF3_64BIT_DATA"):
    with netCDF4.Dataset(HERE / name, "w", format=kind) as file:
        for axis, values in ("time", [12, 0, 6]), ("lat", np.arange(6)), ("lon", np.arange(8)):
            file.createDimension(axis, None if axis == "time" else len(values))
            file.createVariable(axis, "f8", axis)[:] = values
        group = file.createGroup("surface") if kind == "NETCDF4" else file
        field = group.createVariable("t2m", "i2", ("time", "lat", "lon"), zlib=True, fill_value=-1)
        field.scale_factor, field.add_offset = 0.25, 200.0
        field[:] = np.ma.masked_greater(steps, 950) * 0.25 + 200
with h5py.File(HERE / "plain.h5", "w") as file:
    file["run/steps"] = steps.astype(">f4")
    file["run/x"] = np.arange(8)
    file["title"] = "a run"
