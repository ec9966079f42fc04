"""A checked distance matrix from any source, with what is known of its members."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...ensemble.result import DistanceMatrix
from ...errors import InputError
from ...limits import MAX_MAGNITUDE, check_tree_count
from ...tree.branches import Floats, Ints

Column = Union[NDArray[Any], list[str]]

#: The share of the largest distance that may be rounding: ParaView's CSV writer keeps 5 digits.
_ROUNDING = 1e-4


@dataclass(frozen=True, eq=False)
class DistanceTable:
    values: Floats
    #: The members' indices, if they came without names.
    names: list[str]
    #: For each member, how many of its distances are not exact. None if that was not recorded.
    inexact_pairs: Ints | None
    #: Whatever else is known, with a value for each member.
    columns: Mapping[str, Column]
    #: Empty if it was not recorded.
    metric: str
    #: Which distances are exact, if some are not and the source tells which.
    exact: NDArray[np.bool_] | None = None

    @classmethod
    def checked(
        cls,
        values: ArrayLike,
        names: Iterable[object] | None = None,
        *,
        label: str = "The matrix",
        inexact_pairs: Ints | None = None,
        columns: Mapping[str, Column] | None = None,
        metric: str = "",
        exact: NDArray[np.bool_] | None = None,
    ) -> DistanceTable:
        square = _square(values, label)
        known = [str(name) for name in (range(len(square)) if names is None else names)]
        if isinstance(names, str) or len(known) != len(square):
            raise InputError(
                f"{label} has {len(square)} rows, and its names are no list of as many. "
                "Give one name for each member."
            )
        known = [name or str(index) for index, name in enumerate(known)]
        if exact is not None:
            inexact_pairs = len(square) - np.count_nonzero(exact, axis=1)
            exact = exact if inexact_pairs.any() else None
        distances = _distances(square, known, label)
        return cls(distances, known, inexact_pairs, columns or {}, metric, exact)

    @classmethod
    def of_matrix(
        cls, matrix: DistanceMatrix, columns: Mapping[str, Column] | None = None
    ) -> DistanceTable:
        return cls.checked(
            matrix.values, matrix.names, columns=columns, metric=matrix.metric, exact=matrix.exact
        )

    def doubtful(self) -> NDArray[np.bool_]:
        """Where a value is, or by the members' counts may be, only an upper bound."""
        if self.exact is not None:
            return ~self.exact
        counts = np.zeros(len(self.names)) if self.inexact_pairs is None else self.inexact_pairs
        pairs: NDArray[np.bool_] = np.outer(counts > 0, counts > 0)
        np.fill_diagonal(pairs, False)
        return pairs


def _square(values: Any, label: str) -> Floats:
    remedy = "Give a square matrix of distances, with a row and a column for each member."
    try:
        given = np.asanyarray(values)
        if given.dtype.kind not in "iufbO":
            raise TypeError
        check_tree_count(len(given))
        square: Floats = np.asarray(np.ma.filled(given.astype(np.float64, copy=False), np.nan))
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(f"{label} is no array of real numbers. {remedy}") from None
    if square.ndim != 2 or square.shape[0] != square.shape[1]:
        raise InputError(f"{label} has the shape {square.shape}, which is not square. {remedy}")
    if len(square) < 2:
        raise InputError(f"{label} has fewer than two members. Give the distances of two or more.")
    return square


def _distances(square: Floats, names: list[str], label: str) -> Floats:
    """A copy that is symmetric to the bit, and 0 on its diagonal."""

    def refuse(wrong: NDArray[np.bool_], rule: str, both_ways: bool = False) -> None:
        if wrong.any():
            row, column = np.unravel_index(wrong.argmax(), wrong.shape)
            back = f", and {square[column, row]:g} the other way" * both_ways
            raise InputError(
                f"{label} is no distance matrix: from {names[row]!r} to {names[column]!r} it has "
                f"{square[row, column]:g}{back}. Give distances that are {rule}."
            )

    refuse(~np.isfinite(square), "finite, with none missing")
    refuse(square < 0, "not negative")
    refuse(square > 2 * MAX_MAGNITUDE, f"at most {MAX_MAGNITUDE:g}")
    slack = _ROUNDING * square.max()
    refuse(np.diag(square.diagonal() > slack), "0 from a member to itself")
    refuse(square - square.T > slack, "the same both ways", both_ways=True)
    values: Floats = np.maximum(square, square.T, order="C")
    values += 0.0  # -0.0 has other bits than 0.0
    np.fill_diagonal(values, 0)
    return values
