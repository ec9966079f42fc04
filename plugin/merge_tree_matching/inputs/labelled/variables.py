"""Which variables of a dataset are its fields, and which of them are the steps of one."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from ..fields.choice import UNNAMED, Array, chosen, is_bookkeeping
from ..fields.settings import FieldSettings
from .catalogue import Catalogue
from .layout import MESH, axes_of
from .roles import MEMBER, POINTS, TIME, base, is_coordinate
from .topology import Topology, describing
from .values import decoded

_OF_THE_GRID = re.compile(
    r"(?i).*_(bnds|bounds)|(bounds|vertices|mask)_.*|mask|(cell_)?area(cell.?)?"
)
_NUMBER = re.compile(r"\d+(\.\d+)?(e[-+]?\d+)?")
#: Numbered groups of these kinds are parts or copies of one step.
_NO_STEP = re.compile(r"(?i)lev|block|rank|proc|part|tile|patch|domain|zone|grid|chan|scale|band")
_STEP = re.compile(
    r"(?i)((time)?_?step|time|frame|iter(ation)?|snap(shot)?|cycle|t(?=\W|_))?[\W_]*\d[\d._-]*"
)


def chosen_variables(
    catalogue: Catalogue, meshes: list[Topology], settings: FieldSettings, label: str
) -> dict[str, list[str]]:
    """For each array that is asked for, its variable, or those of its steps."""
    numeric = [name for name, one in catalogue.items() if one.dtype.kind in "biuf"]
    fields = _fields(catalogue, numeric, meshes)
    offered = {name: [name] for name in fields}
    if not settings.all_arrays:
        offered = _series(catalogue, fields)
    known = {**_by_own_name(fields), **{name: [name] for name in numeric}, **offered}
    arrays = [Array(name) for name in offered]
    arrays += [Array(name, is_bookkeeping=True) for name in known if name not in offered]
    return {choice.name: known[choice.name] for choice in chosen(arrays, settings, label)}


def step_names(variables: Sequence[str]) -> list[str]:
    """The parts of their paths in which they differ."""
    paths = [name.split("/") for name in variables]
    differs = [len(set(parts)) > 1 for parts in zip(*paths)]
    return ["/".join(part for part, kept in zip(path, differs) if kept) for path in paths]


def _fields(catalogue: Catalogue, numeric: list[str], meshes: list[Topology]) -> list[str]:
    """Beside a field, what has fewer axes of space or says where things are is none."""
    excluded = catalogue.describing | describing(catalogue, meshes)
    ranks = {}
    for name in numeric:
        variable = catalogue[name]
        if variable.dims and name not in excluded:
            if is_bookkeeping(base(name), partial(decoded, variable)):
                continue
            roles = [axis.role for axis in axes_of(catalogue, name, meshes)]
            rank = sum(role not in (TIME, MEMBER) for role in roles) + (POINTS in roles)
            ranks[name] = 3 if MESH in roles else min(max(rank, 1), 2)
    most = max(ranks.values(), default=0)
    fields = [name for name in ranks if ranks[name] == most]
    others = [name for name in fields if not _OF_THE_GRID.fullmatch(base(name))]
    # Beside x and y alone, z is a height; and z is ECMWF's geopotential.
    plain = [name for name in others if not is_coordinate(name, catalogue[name])]
    heights = [name for name in others if base(name).lower() in ("z", "depth")]
    named = [name for name in others if name in plain or _is_quantity(catalogue, name)]
    return named or heights or others or fields


def _is_quantity(catalogue: Catalogue, name: str) -> bool:
    """ECMWF's t and z are a temperature and a geopotential."""
    is_plain = any(base(dim).startswith("phony") for dim in catalogue[name].dims)
    return base(name).lower() == "t" or (base(name) == "z" and not is_plain)


def _series(catalogue: Catalogue, fields: list[str]) -> dict[str, list[str]]:
    """Variables of one shape whose paths differ only in numbers, under what the paths share."""
    families = defaultdict(list)
    for name in fields:
        *groups, own = name.split("/")
        path = [one if _NO_STEP.search(one) else _NUMBER.sub("*", one) for one in groups]
        path.append("*" if _STEP.fullmatch(own) else own)
        families[tuple(path)].append(name)
    series: dict[str, list[str]] = {}
    for form, names in families.items():
        shared = "/".join(part for part in form if "*" not in part) or UNNAMED
        is_even = len({catalogue[name].shape for name in names}) == 1 or shared == UNNAMED
        is_series = len(names) > 1 and is_even
        if is_series and shared not in series and (shared != UNNAMED or len(families) == 1):
            series["/".join(form) if shared in catalogue else shared] = names
        else:
            series.update({name: [name] for name in names})
    return series


def _by_own_name(fields: list[str]) -> dict[str, list[str]]:
    """A name without its groups means that variable in each of them."""
    found = defaultdict(list)
    for name in fields:
        if not _NO_STEP.search(name.rpartition("/")[0]):
            found[base(name)].append(name)
    return found
