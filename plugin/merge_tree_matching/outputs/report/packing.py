"""Data as text that is small, and that no content can break out of. `page/data.js` reads it."""

from __future__ import annotations

import base64
import json
import math
import zlib
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Context
from typing import Any

import numpy as np
from numpy.typing import NDArray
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
    powers = np.floor(np.log10(np.where(distances > 0, distances, 1))).clip(-300) - (DIGITS - 1)
    digits = (distances / 10**powers).round(9)  # without the error of the division
    codes = np.concatenate([np.where(bounds, -np.ceil(digits), digits.round()), powers])
    return _packed(codes.astype("<i2").tobytes())


def written(value: float, rounding: str = ROUND_HALF_EVEN) -> str:
    digits = Context(DIGITS, rounding).create_decimal(repr(float(value)))
    return f"{float(digits):.{DIGITS + 2}g}"


def written_distance(value: float, is_bound: bool) -> str:
    return f"≤ {written(value, ROUND_CEILING)}" if is_bound else written(value)


def short(values: Floats, span: float) -> Any:
    """Coordinates as lists, with no more digits than a drawing of that `span` can show."""
    places = min(4 - math.floor(math.log10(span or 1)), 300)
    return np.round(values, places).tolist()


def data_address(kind: str, content: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _packed(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content, _EFFORT)).decode()
