"""The pages of a TIFF file, as they are stored.

VTK's reader gives wrong values, with no error, for tiles, several bands, half precision and more.
So the file is laid out here, and VTK is left only what is compressed as a photograph.
"""

from __future__ import annotations

import contextlib
import struct
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...pulse import pulse
from .tiff_codecs import DECODERS, unpredicted

#: The numbers of the tags that are read.
_TAGS = {
    254: "role", 256: "width", 257: "height", 258: "bits", 259: "compression", 262: "colours",
    266: "bit order", 270: "description", 273: "offsets", 277: "samples", 278: "rows", 279: "sizes",
    284: "planar", 317: "predictor", 320: "palette", 322: "tile width", 323: "tile height",
    324: "offsets", 325: "sizes", 339: "format", 32997: "depth", 42113: "no data",
}  # fmt: skip
_TAG_TYPES = {1: "u1", 2: "u1", 3: "u2", 4: "u4", 16: "u8"}
_SAMPLE_TYPES = {1: "u", 2: "i", 3: "f", 4: "u"}
#: The bits of a role that mark a smaller copy of another page, or its transparency.
_NO_DATA = 0b101
JPEG, RGB, PALETTE = 7, 2, 3


class Page(NamedTuple):
    order: str
    tags: dict[str, NDArray[Any]]

    def number(self, tag: str, default: int = 1) -> int:
        return int(self.tags[tag][0]) if len(self.tags.get(tag, ())) else default

    def words(self, tag: str) -> str:
        return bytes(self.tags.get(tag, b"")).decode("latin-1").strip("\0 ")

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.number("height", 0), self.number("width", 0), self.number("samples")

    @property
    def fill_value(self) -> float | None:
        with contextlib.suppress(ValueError):
            return float(self.words("no data"))
        return None


def _exactly(file: BinaryIO, offset: int, size: int) -> bytes:
    if offset + size > file.seek(0, 2):
        raise ValueError("it is cut short")
    file.seek(offset)
    return file.read(size)


def pages_of(file: BinaryIO) -> list[Page]:
    """Raises ValueError for a damaged file."""
    head = _exactly(file, 0, 16)
    order = "<" if head[:2] == b"II" else ">"
    count, pointer = ("Q", "Q") if 43 in head[2:4] else ("H", "I")
    width, start = struct.calcsize(order + pointer), struct.calcsize(order + count)
    field = struct.Struct(f"{order}HH{pointer}{width}s")
    pages: dict[int, Page] = {}
    link = head[width : 2 * width]
    while (offset := struct.unpack(order + pointer, link)[0]) and offset not in pages:
        size = field.size * struct.unpack(order + count, _exactly(file, offset, start))[0]
        fields = _exactly(file, offset + start, size + width)
        page, link = pages.setdefault(offset, Page(order, {})), fields[size:]
        for tag, kind, length, value in field.iter_unpack(fields[:size]):
            if tag in _TAGS and kind in _TAG_TYPES:
                item = np.dtype(order + _TAG_TYPES[kind])
                if (size := length * item.itemsize) > width:
                    value = _exactly(file, struct.unpack(order + pointer, value)[0], size)
                page.tags[_TAGS[tag]] = np.frombuffer(value, item, length)
    found = [page for page in pages.values() if not page.number("role", 0) & _NO_DATA]
    if not found or not all(all(page.shape) and "offsets" in page.tags for page in found):
        raise ValueError("it holds no picture")
    return found


def chunks_of(file: BinaryIO, page: Page) -> list[bytes]:
    offsets = page.tags["offsets"].tolist()
    sizes = page.tags["sizes"].tolist() if "sizes" in page.tags else [file.seek(0, 2) - offsets[0]]
    return [_exactly(file, *chunk) for chunk in zip(offsets, sizes)]


def values_of(file: BinaryIO, page: Page) -> NDArray[Any]:
    """By row, column and sample. Raises ValueError for a page that is damaged or exotic."""
    height, width, samples = page.shape
    kind, bits = _sample_type(page), page.number("bits")
    compression = page.number("compression")
    if compression not in DECODERS:
        raise ValueError(f"its compression, of number {compression}, is not supported")
    rows = page.number("tile height", min(page.number("rows", height), height)) or height
    columns = page.number("tile width", width) or width
    together = samples if page.number("planar") == 1 else 1
    corners = range(0, samples, together), range(0, height, rows), range(0, width, columns)
    chunks = chunks_of(file, page)
    if len(chunks) != len(corners[0]) * len(corners[1]) * len(corners[2]):
        raise ValueError("it lacks a part of its picture")
    values = np.empty(page.shape, kind.newbyteorder("="))
    places = ((s, y, x) for s in corners[0] for y in corners[1] for x in corners[2])
    for chunk, (sample, row, column) in zip(chunks, places):
        pulse()
        target = values[row : row + rows, column : column + columns, sample : sample + together]
        if not chunk:  # a sparse file leaves out what holds no data
            target[:] = page.fill_value or 0
            continue
        size = (len(target), -(-columns * together * bits // 8))
        stored = np.frombuffer(DECODERS[compression](chunk), np.uint8)
        if len(stored) < size[0] * size[1]:
            raise ValueError("it is damaged")
        stored = stored[: size[0] * size[1]].reshape(size)
        if bits % 8:
            stored = _widened(stored, columns * together, bits, kind)
        part = unpredicted(stored, kind, together, page.number("predictor"))
        target[:] = part[:, : target.shape[1]]
    return values


def _sample_type(page: Page) -> np.dtype[Any]:
    bits, letter = page.number("bits"), _SAMPLE_TYPES.get(page.number("format"), "")
    is_whole = bits in (16, 32, 64) or (bits == 8 and letter != "f")
    is_packed = 0 < bits < 16 and letter == "u"
    is_even = all(len(set(page.tags.get(tag, ()))) <= 1 for tag in ("bits", "format"))
    is_plain = page.number("bit order") == page.number("depth") == 1
    if not (letter and (is_whole or is_packed) and is_even and is_plain):
        raise ValueError("its kind of sample is not supported")
    if page.number("colours") > PALETTE:
        raise ValueError("its colours are neither grey nor red, green and blue")
    return np.dtype(f"{page.order}{letter}{-(-bits // 8)}")


def _widened(rows: NDArray[Any], count: int, bits: int, kind: np.dtype[Any]) -> NDArray[Any]:
    """Rows of `count` samples of a few bits, with whole bytes for each."""
    digits = np.unpackbits(rows, axis=1)[:, : count * bits].reshape(len(rows), count, bits)
    samples: NDArray[Any] = (digits @ (1 << np.arange(bits)[::-1])).astype(kind)
    return samples.view(np.uint8)
