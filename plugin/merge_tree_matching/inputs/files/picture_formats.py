"""Pictures, which lie as they do in ParaView: a TIFF's first row at y = 0, and the others' last."""

from __future__ import annotations

import os
import re
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkJPEGReader, vtkPNGReader, vtkTIFFReader

from ...datasets.arrays import add_arrays
from ...datasets.messages import vtk_messages
from ...datasets.text import text
from ...limits import check_tree_count
from ..fields.notes import Note, notice
from ..fields.plain_arrays import image_of
from ..fields.settings import FieldSettings
from . import tiff
from .entry import Entry, Format, unreadable

#: A picture is known by its first bytes, since many are misnamed.
_PNG, _JPEG, _TIFF = b"\x89P", b"\xff\xd8", (b"II", b"MM")
_FAILED = re.compile(r"(?mi)^ERROR|premature end|corrupt")
#: ImageJ's account of what the pages are.
_AXES = re.compile(r"(?m)^(images|channels|slices|frames)=(\d+)$")


@contextmanager
def _opened(path: Path) -> Iterator[tuple[BinaryIO, bytes]]:
    with path.open("rb") as file:
        try:
            yield file, file.read(2)
        except ValueError as error:
            raise unreadable(path, error, "Save it again, or as .npy.") from None


def _by_vtk(reader: Any, path: Path) -> NDArray[Any]:
    """By page, row, column and channel."""
    reader.SetFileName(os.fsencode(path))
    with vtk_messages() as messages:
        reader.Update()
    image = reader.GetOutput()
    scalars = image.GetPointData().GetScalars()
    if _FAILED.search(text(messages.GetOutput())) or not image.GetNumberOfPoints() or not scalars:
        raise ValueError("it is damaged, or of a kind that VTK does not read")
    return np.array(vtk_to_numpy(scalars)).reshape(*image.GetDimensions()[::-1], -1)


def _check_png(content: bytes) -> None:
    """VTK's reader crashes on a damaged file."""
    at, name = 8, b""
    while name != b"IEND":
        end = at + 8 + int.from_bytes(content[at : at + 4], "big")
        if content[end : end + 4] != struct.pack(">I", zlib.crc32(content[at + 4 : end])):
            raise ValueError("it is damaged or cut short")
        at, name = end + 4, content[at + 4 : at + 8]


def _check_jpeg(content: bytes) -> None:
    """The last scan must be followed by the mark that ends a picture."""
    if not 0 < content.find(b"\xff\xda") < content.rfind(b"\xff\xd9"):
        raise ValueError("it is cut short")


def _per_member(pages: list[tiff.Page], settings: FieldSettings) -> int:
    """How many pages make one field."""
    axes = {axis: int(size) for axis, size in _AXES.findall(pages[0].words("description"))}
    if axes.get("images", len(pages)) != len(pages):
        raise ValueError(f"it lists {len(pages):,} of its {axes['images']:,} pages")
    if axes.get("channels", 1) > 1:
        raise ValueError("its pages are different channels, which must be split first")
    if axes.get("frames", 1) > 1:
        return axes.get("slices", 1)
    return 1 if settings.stack else len(pages)


def _members(entry: Entry, settings: FieldSettings) -> list[Entry]:
    with _opened(entry.path) as (file, start):
        pages = tiff.pages_of(file) if start in _TIFF else []
        count = len(pages) // _per_member(pages, settings) if pages else 1
    if settings.stack and len(pages) == 1 and settings.last_axis in ("auto", "x"):
        count = pages[0].shape[2]
    check_tree_count(count)
    return [entry.step((at,)) for at in range(count)] if count > 1 else [entry]


def _of_tiff(
    file: BinaryIO, entry: Entry, settings: FieldSettings
) -> tuple[NDArray[Any], tiff.Page]:
    pages = tiff.pages_of(file)
    if entry.layer and len(pages) == 1:  # its bands are the members
        return tiff.values_of(file, pages[0])[None, ..., entry.layer], pages[0]
    size, (member,) = _per_member(pages, settings), entry.layer or (0,)
    chosen = slice(member * size, (member + 1) * size)
    first = pages[chosen.start]
    if first.number("compression") == tiff.JPEG and "tile width" not in first.tags:
        for page in pages:
            tiff.chunks_of(file, page)
        if len({page.shape for page in pages}) == 1:
            return _by_vtk(vtkTIFFReader(), entry.path)[chosen], first
    if len({page.shape for page in pages[chosen]}) > 1:
        raise ValueError("its pages differ in size, so they are no volume unless --stack is given")
    values = np.stack([tiff.values_of(file, page) for page in pages[chosen]])
    if first.number("colours") == tiff.PALETTE and first.fill_value is None:
        palette = first.tags.get("palette", np.empty(0, int)).reshape(3, -1).T
        if len(palette) <= values.max():
            raise ValueError("its palette is damaged")
        # With more than a byte, the palette only tints measured values.
        values = (palette >> 8)[values[..., 0]] if values.itemsize == 1 else values
    return values, first


def _read(entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    fill, is_colour = None, True
    with _opened(entry.path) as (file, start):
        if start in _TIFF:
            values, page = _of_tiff(file, entry, settings)
            fill, is_colour = page.fill_value, page.number("colours") > 1 or page.shape[2] == 2
        elif start in (_PNG, _JPEG):
            (_check_png if start == _PNG else _check_jpeg)(start + file.read())
            values = _by_vtk(vtkPNGReader() if start == _PNG else vtkJPEGReader(), entry.path)
        else:
            raise ValueError("it is no PNG, JPEG or TIFF")
    if len(values) > 1 and not entry.layer:
        said = "its pages are taken as one volume. If each is a member, use --stack (stack=True)."
        notes.append(notice(entry.label, said))
    channels, last_axis = values.shape[-1], settings.last_axis
    if channels == 1:
        values, last_axis = values[..., 0], "x"
    elif last_axis == "colour" or (last_axis != "vector" and is_colour and channels <= 4):
        notes.append(notice(entry.label, "it is a colour image, and its luminance is used."))
        last_axis = "colour"
    else:
        said = f"the magnitude of its {channels} bands is used. If each is a member, use --stack."
        notes.append(Note(entry.label, said))
        last_axis = "vector"
    image = image_of(values, entry.label, last_axis, notes)
    if fill is not None:
        add_arrays(image.GetFieldData(), {"_FillValue": np.array([fill])})
    return image


TIFF = dict.fromkeys([".tif", ".tiff"], Format(_read, _members))
PHOTOS = dict.fromkeys([".png", ".jpg", ".jpeg"], Format(_read, _members))
