"""Pictures, through VTK's readers, so that they lie as they do in ParaView."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from typing import Any

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkJPEGReader, vtkPNGReader, vtkTIFFReader

from ...datasets.arrays import text
from ...datasets.messages import vtk_messages
from ..fields.notes import Note, notice
from ..fields.plain_arrays import dataset_of
from ..fields.settings import FieldSettings
from .entry import Entry, Format, unreadable

#: By the first bytes, since pictures are often misnamed.
_READERS = {
    b"\x89P": vtkPNGReader,
    b"\xff\xd8": vtkJPEGReader,
    b"II": vtkTIFFReader,
    b"MM": vtkTIFFReader,
}
_FAILED = re.compile(r"(?mi)^ERROR|premature end|corrupt")


def _read(entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    with entry.path.open("rb") as file:
        kind = _READERS.get(file.read(2))
    if kind is None:
        raise unreadable(entry.path, "it is no PNG, JPEG or TIFF")
    reader = kind()
    reader.SetFileName(os.fsencode(entry.path))
    with vtk_messages() as messages:
        reader.Update()
    image = reader.GetOutput()
    scalars = image.GetPointData().GetScalars()
    if _FAILED.search(text(messages.GetOutput())) or not image.GetNumberOfPoints() or not scalars:
        problem = "it is damaged, or of a kind that VTK does not read"
        raise unreadable(entry.path, problem, "Save it again, or as .npy.")
    pages, channels = image.GetDimensions()[2], scalars.GetNumberOfComponents()
    values = vtk_to_numpy(scalars).reshape(*image.GetDimensions()[::-1], channels)
    if pages > 1 and not settings.stack:
        said = "its pages are taken as one volume. If each is a member, use --stack (stack=True)."
        notes.append(notice(entry.label, said))
    if channels == 1:
        return dataset_of(values[..., 0], entry.label, replace(settings, last_axis="x"), notes)
    if settings.last_axis != "vector" and channels <= 4:
        notes.append(notice(entry.label, "it is a colour image, and its luminance is used."))
        return dataset_of(values, entry.label, replace(settings, last_axis="colour"), notes)
    notes.append(notice(entry.label, f"the magnitude of its {channels} channels is used."))
    return dataset_of(values, entry.label, replace(settings, last_axis="vector"), notes)


TIFF = dict.fromkeys([".tif", ".tiff"], Format(_read))
PHOTOS = dict.fromkeys([".png", ".jpg", ".jpeg"], Format(_read))
