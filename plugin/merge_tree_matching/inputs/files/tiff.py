"""TIFF, with what OME, ImageJ and GeoTIFF say of its axes and positions."""

from __future__ import annotations

import logging
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from ...errors import library
from ...pulse import pulse
from ..fields.choice import UNNAMED
from ..fields.settings import FieldSettings
from ..labelled import lazy
from .entry import unreadable
from .numpy_formats import Mapped

_AXES = {"T": "time", "Z": "z", "Y": "y", "X": "x", "C": "channel", "I": "page", "Q": "page"}
_GREY, _RGB, _PALETTE, _JPEG_COLOURS = 1, 2, 3, 6
_SCALE, _TIE_POINT, _TRANSFORMATION, _NO_DATA = 33550, 33922, 34264, 42113
_METRES = {"m": 1, "cm": 1e-2, "mm": 1e-3, "µm": 1e-6, "um": 1e-6, "nm": 1e-9, "Å": 1e-10}
#: tifffile says this and goes on, without the pages that it could not find.
_DAMAGE = re.compile(r"(?i)invalid (page|offset)|corrupt|failed to (read|reshape)|missing|circular")


def open_tiff(path: Path, settings: FieldSettings) -> Any:
    manager = lazy.managed(_opened, path)
    with _strictly():
        file = manager.acquire()
        if file.is_ome or len(file.series) == 1:
            images = [_of_series(manager, at, path) for at in range(len(file.series))]
        else:
            images = _of_pages(manager, path, settings)
    variables = {}
    for at, (image, page) in enumerate(images):
        group = f"image_{at}/" * (len(images) > 1)
        image = _coloured(image, page, path)
        for name, one in {UNNAMED: image, **_described(image, page, at)}.items():
            one.dims = tuple(group + dim for dim in one.dims)
            variables[group + name] = one
    return lazy.dataset(variables, manager)


def _opened(path: str) -> Any:
    """A file that is one of several in an OME set is read as the pages that it has itself."""
    opener = library("tifffile", "Reading TIFF").TiffFile
    file = opener(path)
    if len(set(re.findall(r'FileName="([^"]*)"', file.ome_metadata or ""))) > 1:
        file.close()
        return opener(path, is_ome=False, is_mmstack=False)
    return file


@contextmanager
def _strictly() -> Iterator[None]:
    logger, heard = logging.getLogger("tifffile"), BufferingHandler(10**6)
    logger.addHandler(heard)
    propagates, logger.propagate = logger.propagate, False
    try:
        yield
    finally:
        logger.removeHandler(heard)
        logger.propagate = propagates
    for said in (record.getMessage() for record in heard.buffer):
        if _DAMAGE.search(said):
            raise ValueError(said.rpartition("> ")[2])


def _of_series(manager: Any, number: int, path: Path) -> tuple[Any, Any]:
    series = manager.acquire().series[number]
    page, names = series.keyframe, library("tifffile", "Reading TIFF").TIFF.AXES_NAMES
    shape, axes = series.shape, series.axes
    outer = next(at for at in range(len(shape), -1, -1) if math.prod(shape[at:]) == page.size)
    if shape[-page.ndim :] == page.shape and "Q" in axes[-page.ndim :]:
        axes = axes[: -page.ndim] + page.axes
    dims = [_AXES.get(axis, names.get(axis, axis)) for axis in axes]
    read: Any = partial(_pages, manager, number, shape, outer)
    if series.dataoffset is not None:
        kind = np.dtype(series.parent.byteorder + series.dtype.char)
        if series.dataoffset + series.nbytes > path.stat().st_size:
            raise ValueError("it is cut short")
        read = Mapped(path.absolute(), series.dataoffset, shape, kind).__getitem__
    chunks = None if series.dataoffset is not None else (1,) * outer + shape[outer:]
    return lazy.variable(read, shape, series.dtype, dims, chunks=chunks), page


def _of_pages(manager: Any, path: Path, settings: FieldSettings) -> list[tuple[Any, Any]]:
    """Pages that were written one by one. Smaller copies and masks are left out."""
    pages = [page.aspage() for page in manager.acquire().pages]
    pages = [page for page in pages if not page.is_reduced and not page.is_mask]
    is_even = len({page.shape for page in pages}) == 1
    if not is_even and not settings.stack:
        raise unreadable(path, "its pages differ in size", "If each is a member, use --stack.")
    images = []
    for group in [pages] if is_even else [[page] for page in pages]:
        shape, kind = (len(group), *group[0].shape), np.result_type(*{one.dtype for one in group})
        read = partial(_pages, manager, [page.index for page in group], shape, 1)
        dims = ["page", *(_AXES.get(axis, "sample") for axis in group[0].axes)]
        images.append((lazy.variable(read, shape, kind, dims, chunks=(1, *shape[1:])), group[0]))
    return images


def _pages(
    manager: Any, which: int | list[int], shape: tuple[int, ...], outer: int, key: lazy.Key
) -> NDArray[Any]:
    """`which` is a series or a list of pages, and the `outer` axes count them."""
    numbers = np.arange(math.prod(shape[:outer])).reshape(shape[:outer])[key[:outer]]
    parts = []
    with _strictly():
        file = manager.acquire()
        for at in np.ravel(numbers).tolist():
            pulse()
            page = file.series[which][at] if isinstance(which, int) else file.pages[which[at]]
            ends = [math.inf] if page is None else np.add(page.dataoffsets, page.databytecounts)
            if max(ends) > file.filehandle.size:
                raise ValueError("it lacks a part of a page")
            parts.append(page.asarray(maxworkers=1).reshape(shape[outer:])[key[outer:]])
    return np.reshape(parts, np.shape(numbers) + np.shape(parts[0]))


def _coloured(image: Any, page: Any, path: Path) -> Any:
    """The samples of a pixel are colours, or bands whose first is number 1."""
    if page.photometric > _PALETTE and page.photometric != _JPEG_COLOURS:
        raise unreadable(path, "its colours are neither grey nor red, green and blue")
    with suppress(ValueError):
        image.attrs["_FillValue"] = float(page.tags.valueof(_NO_DATA, "").strip("\0 "))
    # A palette only tints measured values.
    is_measured = image.attrs or image.dtype.itemsize > 1 or page.is_imagej or page.is_ome
    if page.photometric == _PALETTE and not is_measured:
        colours = (page.colormap.T >> 8).astype(np.uint8)
        image = lazy.xarray().Variable((*image.dims, "sample"), colours[image.values.astype(int)])
    count = image.sizes.get("sample", 1)
    is_colour = (page.photometric > _GREY or count == 2) and count <= 4
    image.dims = tuple("band" if dim == "sample" else dim for dim in image.dims)
    image.encoding["components"] = "band", "colour" if is_colour else "vector"
    counting = [dim for dim, size in image.sizes.items() if dim not in "xy" and size > 1]
    image.encoding["stack"] = next(iter(counting), "")
    return image


def _described(image: Any, page: Any, number: int) -> dict[str, Any]:
    """Places the image, and gives the labels along its axes."""
    labels: dict[str, Any] = {"band": np.arange(image.sizes.get("band", 0)) + 1}
    file, sizes = page.parent, None
    if file.is_ome:
        pixels = ElementTree.fromstring(file.ome_metadata).findall(".//{*}Pixels")[number]
        units = [_METRES.get(pixels.get(f"PhysicalSize{axis}Unit", "µm"), 1e-6) for axis in "XYZ"]
        given = (float(pixels.get(f"PhysicalSize{axis}", 1)) for axis in "XYZ")
        sizes = [size * (unit / units[0]) for size, unit in zip(given, units)]
        names = [one.get("Name", "") for one in pixels.findall("{*}Channel")]
        labels["channel"] = np.array(names if all(names) else [], object)
    elif file.is_imagej and "unit" in file.imagej_metadata:
        ratios = (file.pages[0].tags.valueof(f"{axis}Resolution", (1, 1)) for axis in "XY")
        sizes = [unit / (pixels or unit) for pixels, unit in ratios]
        sizes.append(file.imagej_metadata.get("spacing", 1))
    if sizes:
        lazy.on_lattice(image, [0, 0, 0], dict(zip("xyz", np.diag(sizes))))
    elif (matrix := _georeference(page)) is not None:
        lazy.on_lattice(
            image, [*matrix[:, 2], 0], {"x": [*matrix[:, 0], 0], "y": [*matrix[:, 1], 0]}
        )
    return {
        dim: lazy.xarray().Variable(dim, along)
        for dim, along in labels.items()
        if len(along) == image.sizes.get(dim)
    }


def _georeference(page: Any) -> NDArray[Any] | None:
    """From (column, row, 1) of a pixel to the (x, y) of its centre."""
    scale, tie, matrix = map(page.tags.valueof, (_SCALE, _TIE_POINT, _TRANSFORMATION))
    if matrix is not None:
        matrix = np.reshape(matrix, (4, 4))[:2, [0, 1, 3]].astype(float)
    elif scale is not None and tie is not None:
        column, row, _, x, y = np.ravel(tie)[:5]
        matrix = np.array(
            [[scale[0], 0, x - column * scale[0]], [0, -scale[1], y + row * scale[1]]]
        )
    else:
        return None
    if (page.geotiff_tags or {}).get("GTRasterTypeGeoKey", 1) == 1:  # it refers to corners
        matrix[:, 2] += matrix[:, :2].sum(axis=1) / 2
    return np.asarray(matrix)
