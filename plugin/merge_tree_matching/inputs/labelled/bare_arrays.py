"""Files of arrays that have names while their axes have none, as HDF5, MATLAB's and numpy's do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from ..fields.fill import DECLARING
from . import lazy
from .roles import MEMBER, TIME, X, Y, Z, base, is_coordinate, role_of

#: From the last axis to the first, where lengths do not tell.
_USUAL = X, Y, Z, TIME, MEMBER


def dataset_of(variables: dict[str, Any], manager: Any = None, **encoding: Any) -> Any:
    """A vector such as `x` or `time` names the axis of its length in the arrays near it."""
    vectors: dict[str, dict[str, str]] = defaultdict(dict)
    for name, one in variables.items():
        role = role_of(name)
        is_axis = is_coordinate(name) or role == MEMBER
        if one.ndim == 1 and _is_unnamed(one) and role in _USUAL and is_axis:
            vectors[name.rpartition("/")[0]].setdefault(role, name)
    used = set()
    for name, one in variables.items():
        if one.ndim > 1 and _is_unnamed(one):
            near = _near(name, vectors)
            _rename(one, _matched(one, {near[role]: variables[near[role]].size for role in near}))
            used.update(one.dims)
    for name in used.intersection(variables):
        _rename(variables[name], [name])
    return lazy.dataset(variables, manager, **encoding)


def with_singles(variables: dict[str, Any], manager: Any = None) -> Any:
    """Single numbers and words become columns, and one may declare the fill value."""
    singles = {name: one for name, one in variables.items() if not one.dims}
    columns = {
        name: one.values.item() for name, one in singles.items() if one.dtype.kind in "biufU"
    }
    for one in variables.values():
        one.attrs.update(
            {key: columns[key] for key in (*DECLARING, "fill_value") if key in columns}
        )
    return dataset_of(variables, manager, columns=columns)


def _is_unnamed(variable: Any) -> bool:
    return all(base(dim).startswith("phony") for dim in variable.dims)


def _near(name: str, vectors: Mapping[str, dict[str, str]]) -> dict[str, str]:
    """Those of its group and the groups around it; or of the one group that has any, as `grid`."""
    found = dict(next(iter(vectors.values()))) if len(vectors) == 1 else {}
    groups = name.split("/")[:-1]
    for depth in range(len(groups) + 1):
        found.update(vectors.get("/".join(groups[:depth]), {}))
    return {role: found[role] for role in _USUAL if role in found}


def _matched(variable: Any, lengths: Mapping[str, int]) -> list[str]:
    dims, free = list(variable.dims), list(range(variable.ndim))
    for name, length in lengths.items():
        fitting = [at for at in free if variable.shape[at] == length]
        counts_members = role_of(name) in (TIME, MEMBER)
        # Beside a mere plane, a vector of times belongs to something else.
        if fitting and not (counts_members and variable.ndim == 2 and len(free) == 2):
            free.remove(at := fitting[0 if counts_members else -1])
            dims[at] = name
    return dims


def _rename(variable: Any, dims: list[str]) -> None:
    chunks = variable.encoding.get("preferred_chunks", {})
    variable.encoding["preferred_chunks"] = dict(zip(dims, chunks.values()))
    variable.dims = tuple(dims)
