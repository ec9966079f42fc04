"""Photographs, medical scans and ESRI's grids: one array in each file."""

from __future__ import annotations

import io
import re
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import library
from ...pulse import pulse
from ..fields.choice import UNNAMED
from ..fields.settings import FieldSettings
from ..labelled import lazy
from .text_tables import decoded

#: What NRRD calls the axes that hold no space.
_COLOURS, _VECTORS = re.compile(r"(?i).*rgb.*|\d-color"), re.compile(r".*(vector|normal|gradient)")


def open_photo(path: Path, settings: FieldSettings) -> Any:
    """As in ParaView, its last row lies at y = 0."""
    with path.open("rb") as file:
        picture = _photo(file)
        kind = np.uint16 if ";16" in str(picture.tile) else np.uint8
    is_grey = picture.mode in ("1", "L") or picture.mode[0] == "I" or "LA" in str(picture.tile)
    shape = (*picture.size[::-1], 3)[: 3 - is_grey]
    manager = lazy.managed(_open_photo, path)
    image = lazy.variable(
        partial(lazy.sliced, manager, ""), shape, kind, ["y", "x", "band"][: len(shape)]
    )
    image.encoding.update(components=("band", "colour"), stack="")
    return lazy.dataset({UNNAMED: image}, manager)


def _photo(file: Any) -> Any:
    """Pillow's `open` would refuse a large one."""
    kind = "Png" if file.read(2) == b"\x89P" else "Jpeg"
    file.seek(0)
    return getattr(
        library(f"PIL.{kind}ImagePlugin", "Reading pictures", "pillow"), f"{kind}ImageFile"
    )(file)


def _open_photo(path: str) -> lazy.Whole:
    return lazy.Whole(_pixels, path)


def _pixels(path: str, _: str) -> NDArray[Any]:
    content = Path(path).read_bytes()
    picture = _photo(io.BytesIO(content))
    if picture.format == "JPEG":
        return np.asarray(picture if picture.mode == "L" else picture.convert("RGB"))[::-1]
    picture.verify()
    # Pillow would keep 8 of 16 bits of a colour.
    pixels = np.atleast_3d(library("imagecodecs", "Reading PNG").png_decode(content))[::-1]
    return np.asarray(pixels[..., :3] if pixels.shape[-1] > 2 else pixels[..., 0])


def open_nifti(path: Path, settings: FieldSettings) -> Any:
    scan = _nibabel().load(path)
    manager, stored = lazy.managed(_nibabel().openers.ImageOpener, path), scan.dataobj
    while path.suffix.lower() == ".gz" and manager.acquire().read(1 << 24):
        pulse()  # only at its end does gzip notice damage
    layout = stored.shape, stored.dtype, stored.offset, stored.slope, stored.inter
    read = partial(_of_scan, manager, layout)
    dims = ["x", "y", "z", "time", "component", "sixth", "seventh"][: len(scan.shape)]
    kind = read((slice(1),) * len(dims)).dtype  # with its scale applied
    image = lazy.variable(read, scan.shape[::-1], kind, dims[::-1])
    lazy.on_lattice(image, scan.affine[:3, 3], dict(zip("xyz", scan.affine[:3].T)))
    return lazy.dataset({UNNAMED: image}, manager)


def _nibabel() -> Any:
    return library("nibabel", "Reading NIfTI")


def _of_scan(manager: Any, layout: tuple[Any, ...], key: lazy.Key) -> NDArray[Any]:
    stored = _nibabel().arrayproxy.ArrayProxy(manager.acquire().fobj, layout, mmap=False)
    return np.asarray(stored[key[::-1]]).T


def open_nrrd(path: Path, settings: FieldSettings) -> Any:
    values, header = library("nrrd", "Reading NRRD", "pynrrd").read(str(path), index_order="C")
    count, dims, steps = values.ndim, [], {}
    directions, spacings = header.get("space directions"), header.get("spacings", [1] * count)
    space, components = iter(["x", "y", "z", "time", "fifth"]), ("", "")
    for at, kind in enumerate(header.get("kinds", ["domain"] * count)):
        step = None if directions is None else np.array(directions[at], float).ravel()
        if kind in ("domain", "space", "???", "none") and (step is None or np.isfinite(step).all()):
            dims.append(dim := next(space))
            along = np.nan_to_num(spacings[at], nan=1) * (np.array(list("xyz")) == dim)
            steps[dim] = along if step is None else np.append(step, [0, 0])[:3]
        elif _COLOURS.fullmatch(kind) or _VECTORS.fullmatch(kind):
            dims.append("component")
            components = "component", "colour" if _COLOURS.fullmatch(kind) else "vector"
        else:
            dims.append("time" if kind == "time" else "list")
    image = lazy.xarray().Variable(dims[::-1], values, encoding={"components": components})
    origin = np.append(header.get("space origin", []), [0, 0, 0])[:3]
    return lazy.dataset({UNNAMED: lazy.on_lattice(image, origin, steps)})


def open_esri(path: Path, settings: FieldSettings) -> Any:
    """Its first row is the northernmost."""
    words = decoded(path).replace(",", ".").lower().split()
    header: dict[str, float] = {}
    while re.fullmatch(r"n(cols|rows)|[xy]llc\w+|cellsize|d[xy]|nodata\w*", words[2 * len(header)]):
        header[words[2 * len(header)]] = float(words[2 * len(header) + 1])
    values = np.array(words[2 * len(header) :], float)
    rows, columns = int(header["nrows"]), int(header["ncols"])
    attrs = {"_FillValue": [header[key] for key in header if key.startswith("nodata")]}
    image = lazy.xarray().Variable(["y", "x"], values.reshape(rows, columns), attrs)
    across, up = (header.get(f"d{axis}", header.get("cellsize", 1)) for axis in "xy")
    x = header.get("xllcenter", header.get("xllcorner", 0) + across / 2)
    y = header.get("yllcenter", header.get("yllcorner", 0) + up / 2) + (rows - 1) * up
    lazy.on_lattice(image, [x, y, 0], {"x": [across, 0, 0], "y": [0, -up, 0]})
    return lazy.dataset({UNNAMED: image})
