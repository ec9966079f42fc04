"""Text in any script as ink, for the ports whose words are geometry. It needs only VTK."""

from __future__ import annotations

import os
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkRenderingCore import vtkTextProperty
from vtkmodules.vtkRenderingFreeType import vtkFreeTypeStringToImage

from ...datasets.messages import vtk_messages
from ..drawing.names import plain_first, spelled

Pixels = NDArray[np.uint8]

_FONT_FOLDERS = (
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "~/.fonts",
    "~/.local/share/fonts",
    "/System/Library/Fonts",
    "/Library/Fonts",
    "$WINDIR/Fonts",
)
#: No font has this letter, so it shows what each draws for one that it lacks.
_NO_LETTER = "\ufdd0"
_BUILT_IN = ""


@lru_cache(maxsize=256)
def lettering(words: str, size: int = 14) -> Pixels:
    """How much ink one line of text puts on each pixel. Each letter takes a font that has it."""
    runs = [
        _ink("".join(letters), size, font or _BUILT_IN)
        for font, letters in groupby(legible(words) or " ", _font_with)
    ]
    if len(runs) == 1:
        return runs[0]
    height = max(map(len, runs))
    above = [(height - len(run)) // 2 for run in runs]
    return np.hstack(
        [np.pad(run, [(top, height - len(run) - top), (0, 0)]) for run, top in zip(runs, above)]
    )


def legible(words: str) -> str:
    return spelled(words, lambda letter: _font_with(letter) is not None)


def font_file_for(words: str) -> str | None:
    """A system font with all the letters of a text, if VTK's own font lacks some."""
    letters = sorted({one for one in words if one.isprintable() and _font_with(one) is not None})
    wanted = [font for font in map(_font_with, letters) if font]
    if not wanted:
        return None
    fonts = dict.fromkeys([*wanted, *_system_fonts()])
    return next((font for font in fonts if all(_has(font, one) for one in letters)), wanted[0])


@cache
def _font_with(letter: str) -> str | None:
    if letter.isascii() or _has(_BUILT_IN, letter):
        return _BUILT_IN
    return next((font for font in _system_fonts() if _has(font, letter)), None)


@lru_cache(maxsize=4096)
def _has(font: str, letter: str) -> bool:
    with vtk_messages():  # FreeType cannot scale every font file
        ink, missing = _ink(letter, 16, font), _ink(_NO_LETTER, 16, font)
    return letter == " " or (bool(ink.any()) and not np.array_equal(ink, missing))


@cache
def _system_fonts() -> list[str]:
    folders = (Path(os.path.expandvars(os.path.expanduser(one))) for one in _FONT_FOLDERS)
    return plain_first(str(one) for folder in folders for one in folder.rglob("*.[otOT][tT][fcFC]"))


def _ink(words: str, size: int, font: str) -> Pixels:
    style = vtkTextProperty()
    style.SetFontSize(size)
    if font:
        style.SetFontFamily(VTK_FONT_FILE)
        style.SetFontFile(font)
    image, extent = vtkImageData(), [0, 0]
    vtkFreeTypeStringToImage().RenderString(style, words, 72, image, extent)
    width, height, _ = image.GetDimensions()
    if image.GetPointData().GetScalars() is None or not width * height:
        return np.zeros((1, 1), dtype=np.uint8)
    ink: Pixels = vtk_to_numpy(image.GetPointData().GetScalars()).reshape(height, width, 4)
    return ink[: max(extent[1], 1), : max(extent[0], 1), 3][::-1].copy()
