"""The fill values of a NetCDF file, which ParaView's reader unpacks like data and passes on."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from ..hdf_libraries import hdf_library
from .fill import DECLARING, is_fill


def fills_behind(data: Any, file: str) -> dict[str, float]:
    """For each array of a dataset that comes from a file, the declared fill value that it holds."""
    from ...datasets.arrays import numbers

    found = {}
    with suppress(OSError):
        for name, fill in _declared(file, os.stat(file).st_mtime_ns):
            for values in numbers(data.GetPointData(), name), numbers(data.GetCellData(), name):
                if values is not None and is_fill(values, [fill]).any():
                    found[name] = fill
    return found


@lru_cache(4)
def _declared(file: str, time: int) -> list[tuple[str, float]]:
    """scipy reads the classic formats. The others stay unknown unless netCDF4 is installed."""
    from scipy.io import netcdf_file

    with open(file, "rb") as opened:
        start = opened.read(4)
    if start not in (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"):
        return []
    with suppress(ImportError, ValueError, TypeError, LookupError):
        is_classic = start in (b"CDF\x01", b"CDF\x02")
        opener = netcdf_file if is_classic else hdf_library("netCDF4", "NetCDF-4").Dataset
        with opener(file) as root:
            return [
                pair for name in root.variables for pair in _unpacked(name, root.variables[name])
            ]
    return []


def _unpacked(name: str, variable: Any) -> list[tuple[str, float]]:
    def number(attribute: str, default: float) -> float:
        return float(np.ravel(getattr(variable, attribute, default))[0])

    fills = (number(attribute, np.nan) for attribute in DECLARING)
    scale, offset = number("scale_factor", 1), number("add_offset", 0)
    return [(name, fill * scale + offset) for fill in fills if not np.isnan(fill)]
