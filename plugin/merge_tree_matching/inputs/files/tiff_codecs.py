"""The lossless compressions of TIFF. Each raises ValueError for damaged data."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_CLEAR, _END = 256, 257
#: The width in bits of each code of LZW after a clear code, and where it starts.
_WIDTHS = np.repeat([9, 10, 11, 12], [254, 512, 1024, 2400])
_STARTS = np.cumsum(_WIDTHS) - _WIDTHS
_BYTES = [bytes([byte]) for byte in range(256)] + [b"", b""]


def _inflated(data: bytes) -> bytes:
    try:
        return zlib.decompress(data)
    except zlib.error:
        raise ValueError("it is damaged") from None


def _unpacked(data: bytes) -> bytes:
    parts, at = [], 0
    while at < len(data):
        count, at = data[at], at + 1
        if count < 128:
            parts.append(data[at : (at := at + count + 1)])
        elif count > 128:
            parts.append(data[at : (at := at + 1)] * (257 - count))
    return b"".join(parts)


def _codes(padded: NDArray[Any], bit: int) -> tuple[list[int], int]:
    """The codes from a bit on, up to the next clear code, and the bit after that, or 0."""
    starts = bit + _STARTS
    starts = starts[starts + _WIDTHS <= 8 * (len(padded) - 2)]
    widths = _WIDTHS[: len(starts)]
    windows = padded[(starts >> 3)[:, None] + np.arange(3)] @ np.array([1 << 16, 1 << 8, 1])
    codes = windows >> (24 - widths - (starts & 7)) & ((1 << widths) - 1)
    for stop in np.flatnonzero((codes == _CLEAR) | (codes == _END))[:1]:
        return codes[:stop].tolist(), int(starts[stop] + widths[stop]) * (codes[stop] == _CLEAR)
    return codes.tolist(), 0


def _lzw(data: bytes) -> bytes:
    padded, parts, bit = np.frombuffer(data + b"\0\0", np.uint8), [], 9
    if data[:1] != b"\x80":  # no clear code: the variant of before 1992, or damage
        raise ValueError("it is damaged")
    while bit:
        codes, bit = _codes(padded, bit)
        words = _BYTES.copy()
        if (np.array(codes) > _END + np.arange(len(codes))).any():
            raise ValueError("it is damaged")
        for before, code in zip(codes, codes[1:]):
            word = words[before]
            words.append(word + (words[code] if code < len(words) else word)[:1])
        parts.append(b"".join([words[code] for code in codes]))
    return b"".join(parts)


#: By their numbers in the file.
DECODERS: dict[int, Callable[[bytes], bytes]] = {
    1: bytes,
    5: _lzw,
    8: _inflated,
    32773: _unpacked,
    32946: _inflated,
}


def unpredicted(
    rows: NDArray[Any], kind: np.dtype[Any], samples: int, predictor: int
) -> NDArray[Any]:
    """Rows of bytes as rows of pixels. A predictor stores each as its difference from the last."""
    shape = len(rows), -1, samples
    if predictor == 1:
        return rows.view(kind).reshape(shape)
    if predictor == 2:
        whole = np.dtype(f"u{kind.itemsize}")
        steps = rows.view(whole.newbyteorder(kind.byteorder)).reshape(shape)
        return np.cumsum(steps, axis=1, dtype=whole).view(kind.newbyteorder("="))
    if predictor == 3:  # a row holds the highest byte of every number, then the next
        planes = np.cumsum(rows.reshape(shape), axis=1, dtype=np.uint8)
        numbers = planes.reshape(len(rows), kind.itemsize, -1).transpose(0, 2, 1)
        return np.ascontiguousarray(numbers).view(kind.newbyteorder(">")).reshape(shape)
    raise ValueError(f"its predictor, of number {predictor}, is not supported")
