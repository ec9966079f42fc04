"""Data as text that is small, and that no content can break out of. `page/data.js` reads it."""

from __future__ import annotations

import base64
import json
import math
import zlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.distance import squareform

from ...tree.branches import Floats

#: Significant digits of a distance on the page.
DIGITS = 4
#: zlib's higher levels take three times as long, to gain a twentieth.
_EFFORT = 4


def packed_json(data: object) -> str:
    return _packed(json.dumps(data, separators=(",", ":"), allow_nan=False).encode())


def packed_matrix(values: Floats, is_bound: NDArray[np.bool_]) -> str:
    """For the pairs above the diagonal, their digits and then their powers of ten, as int16.

    The digits of an upper bound are rounded up, so that it stays one, and are negative.
    """
    distances, bounds = squareform(values, checks=False), squareform(is_bound, checks=False)
    digits, powers = _in_digits(distances)
    codes = np.concatenate([np.where(bounds, -np.ceil(digits), digits.round()), powers])
    return _packed(codes.astype("<i2").tobytes())


def written(value: float, rounding: Any = round) -> str:
    """A bound stays one if it is rounded with `math.ceil` or `math.floor`."""
    digits, power = _in_digits(np.float64(value))
    return f"{float(f'{rounding(float(digits))}e{int(power)}'):.{DIGITS + 2}g}"


def short(values: ArrayLike, span: float) -> Any:
    """Coordinates as lists, with no more digits than a drawing of that `span` can show."""
    places = min(4 - math.floor(math.log10(span or 1)), 300)
    return np.round(values, places).tolist()


def data_address(kind: str, content: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _in_digits(values: Any) -> tuple[Any, Any]:
    powers = np.floor(np.log10(np.where(values > 0, values, 1))).clip(-300) - (DIGITS - 1)
    return (values / 10**powers).round(9), powers  # without the error of the division


def _packed(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content, _EFFORT)).decode()
