"""What every figure needs: a style that leaves the user's alone, fonts for any name, and a file."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

import matplotlib.style
from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.textpath import text_to_path
from PIL import Image

from ...writing import PathLike, replacing
from ..drawing.names import plain_first, spelled

#: It comes with matplotlib.
FONT = "DejaVu Sans"
DPI = 125
_STYLE = {
    "font.size": 10,
    "axes.edgecolor": "0.35",
    "axes.formatter.limits": (-3, 4),
    "text.parse_math": False,
}


@contextmanager
def styled(words: Iterable[str], style: Mapping[str, Any] | None = None) -> Iterator[None]:
    """Figures are made and saved within this. Its fonts have the letters of `words`."""
    found = map(_family_with, sorted(set("".join(words))))
    families = list(dict.fromkeys([FONT, *filter(None, found)]))
    with matplotlib.style.context(
        ["default", {**_STYLE, **(style or {}), "font.family": families}]
    ):
        yield


@contextmanager
def figure_for(words: Iterable[str], inches: tuple[float, float]) -> Iterator[Any]:
    """A figure that lays itself out, `styled` for `words`."""
    with styled(words):
        yield Figure(inches, dpi=DPI, layout="constrained")


def legible(words: str) -> str:
    return spelled(words, lambda letter: _family_with(letter) is not None)


def width_of(words: str, size: float) -> float:
    """In inches, at a size in points."""
    font = font_manager.FontProperties(size=size)
    return float(text_to_path.get_text_width_height_descent(words, font, False)[0]) / 72


def png_bytes(figure: Any, dpi: float | None = None) -> bytes:
    """Without transparency, which journals refuse."""
    figure.set_dpi(dpi := dpi or figure.dpi)
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()
    written = io.BytesIO()
    Image.frombytes("RGBA", size, pixels).convert("RGB").save(written, "png", dpi=(dpi, dpi))
    return written.getvalue()


def save_figure(figure: Any, path: PathLike) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(png_bytes(figure))


@cache
def _family_with(letter: str) -> str | None:
    if letter.isascii() or _has(font_manager.findfont(FONT), letter):
        return FONT
    for file in _system_fonts():
        with suppress(RuntimeError, OSError):  # FreeType cannot open or scale every font file
            if _has(file, letter):
                font_manager.fontManager.addfont(file)  # it may be newer than matplotlib's list
                return str(font_manager.get_font(file).family_name)
    return None


@cache
def _system_fonts() -> list[str]:
    return plain_first(font_manager.findSystemFonts())


def _has(file: str, letter: str) -> bool:
    return bool(font_manager.get_font(file).get_char_index(ord(letter)))
