"""netCDF4 and h5py, in a process that may hold other builds of their C libraries."""

from __future__ import annotations

import ctypes
import os
import sys
from typing import Any

from ..errors import library


def hdf_library(module: str, purpose: str) -> Any:
    """Debian's ParaView exports its own HDF5 and NetCDF. A wheel that binds to those crashes."""
    own_first = getattr(os, "RTLD_DEEPBIND", 0)
    if module in sys.modules or not own_first or not hasattr(ctypes.CDLL(None), "H5open"):
        return library(module, purpose)
    flags = sys.getdlopenflags()
    sys.setdlopenflags(flags | own_first)
    try:
        return library(module, purpose)
    finally:
        sys.setdlopenflags(flags)
