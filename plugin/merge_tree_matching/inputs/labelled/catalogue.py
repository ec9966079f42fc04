"""The variables of a dataset, and which of them describe which. One in a group is `group/name`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from .roles import base, is_coordinate, words

#: The attributes that name variables which describe others.
_NAMING = "bounds", "climatology", "coordinates", "cell_measures", "ancillary_variables"


class Catalogue(dict[str, Any]):
    """xarray's variables by name."""

    def __init__(self, dataset: Any) -> None:
        super().__init__((str(name), one) for name, one in dataset.variables.items())
        self.attrs, self.encoding = dataset.attrs, dataset.encoding
        #: The variables that are known not to be fields.
        self.describing = set(map(str, dataset.coords))
        self._along: dict[frozenset[str], list[str]] = defaultdict(list)
        for name in self:
            for attribute in _NAMING:
                self.describing.update(self.named_by(name, attribute))
        for name, variable in self.items():
            if name in self.describing or is_coordinate(name, variable):
                self._along[frozenset(variable.dims)].append(name)

    def beside(self, name: str, other: str) -> str | None:
        """The variable that `other` means in the group of `name`, or in a group around that."""
        groups = name.split("/")[:-1]
        paths = ("/".join([*groups[:depth], other]) for depth in range(len(groups), -1, -1))
        return next(
            (path for path in map(lambda one: one.lstrip("/"), paths) if path in self), None
        )

    def named_by(self, name: str, attribute: str) -> list[str]:
        found = (self.beside(name, one) for one in words(self[name], attribute).split())
        return [one for one in found if one is not None]

    def coordinates(self, name: str, dims: Sequence[str], also: Sequence[str] = ()) -> list[str]:
        """The variables that may place a variable along just these axes, the likeliest first.

        They may vary along the axes `also`, as those of a moving grid do in time.
        """
        own = self.beside(name, base(dims[0])) if len(dims) == 1 else None
        found = [own] if own is not None and self[own].dims == tuple(dims) else []
        found += [one for key in _extended(dims, also) for one in self._along.get(key, ())]
        listed = self.named_by(name, "coordinates")
        near = [one for one in found if one != name and self._is_near(one, name, dims)]
        return sorted(dict.fromkeys(near), key=lambda one: (one != own, one not in listed))

    def single_coordinates(self, name: str) -> list[str]:
        """Those without an axis, in the group of a variable or around it."""
        own = {base(one) for one in self._along.get(frozenset(), ())}
        found = (self.beside(name, one) for one in sorted(own))
        return [one for one in found if one is not None and not self[one].dims]

    def _is_near(self, other: str, name: str, dims: Sequence[str]) -> bool:
        """Of the like variables of several groups, the nearest."""
        return other in dims or self.beside(name, base(other)) in (other, None)


def _extended(dims: Sequence[str], also: Sequence[str]) -> Iterator[frozenset[str]]:
    for count in range(min(len(also), 2) + 1):
        yield from (frozenset([*dims, *more]) for more in combinations(also, count))
