"""Which axes of a variable are space, which count members, and which are selected from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...errors import InputError
from ..fields.choice import UNNAMED
from ..fields.settings import FieldSettings
from .catalogue import Catalogue
from .labels import Labels, labels_of, selected
from .roles import (
    ANONYMOUS,
    MEMBER,
    POINTS,
    SPACE,
    TIME,
    UNKNOWN,
    X,
    Y,
    Z,
    base,
    role_of,
    words,
)
from .topology import Topology

#: The roles of an axis that holds the colours, or the components of a vector, at each point.
_COMPONENTS = "colour", "vector"
#: The role of the axis along which a known mesh lists its points or cells.
MESH = "mesh"


class Axis(NamedTuple):
    dim: str
    role: str
    #: The variable that labels it.
    coordinate: str | None
    #: The indices that are read.
    kept: Sequence[int]

    @property
    def name(self) -> str:
        return base(self.dim)

    @property
    def names(self) -> list[str]:
        """Microscopists say C and T."""
        short = [self.name[0]] * (self.name in ("channel", "time"))
        return [self.name, base(self.coordinate or self.dim), *short]

    def labels(self, catalogue: Catalogue, size: int) -> Labels:
        if self.coordinate is None:
            return Labels(list(range(size)))
        return labels_of(catalogue[self.coordinate])

    def is_called(self, name: str) -> bool:
        return name.lower() in map(str.lower, self.names)


class Layout(NamedTuple):
    #: In the order z, y, x. On a mesh, any layers come first.
    space: list[Axis]
    members: list[Axis]
    #: Of each, one index is read.
    fixed: list[Axis]
    components: Axis | None

    @property
    def of_field(self) -> list[Axis]:
        return self.space if self.components is None else [*self.space, self.components]

    def at(self, member: Sequence[int]) -> dict[str, int]:
        """The index along each axis that a member's field lacks."""
        index = {axis.dim: axis.kept[0] for axis in self.fixed}
        return index | {axis.dim: at for axis, at in zip(self.members, member)}


def axes_of(catalogue: Catalogue, name: str, meshes: Sequence[Topology]) -> list[Axis]:
    """With the roles that the file gives them."""
    variable = catalogue[name]
    axes = []
    for dim, size in variable.sizes.items():
        along = catalogue.coordinates(name, [dim])
        own = along[0] if along and base(along[0]) == base(dim) else None
        role = role_of(dim, catalogue.get(own or ""))
        roles: dict[str, str] = {}
        for one in along:
            roles.setdefault(role_of(one, catalogue[one]), one)
        if role == UNKNOWN and dim == variable.dims[-1] and _is_unstructured(variable):
            role = POINTS
        if any(mesh.lists(dim, size) for mesh in meshes):
            role = MESH
        elif role in (UNKNOWN, ANONYMOUS, SPACE, POINTS):
            telling = [one for one in roles if one in (X, Y, Z, TIME, MEMBER)]
            if (X in roles and Y in roles) or (own and words(catalogue[own], "compress")):
                role = POINTS
            elif telling and role != ANONYMOUS and (role != POINTS or telling[0] in (X, Y)):
                role, own = telling[0], roles[telling[0]]
        coordinate = own or roles.get(role) or _words_along(catalogue, along)
        axes.append(Axis(dim, role, coordinate, range(size)))
    return axes


def layout_of(
    catalogue: Catalogue, name: str, axes: list[Axis], settings: FieldSettings, label: str
) -> Layout:
    variable = catalogue[name]
    if not axes or not variable.size:
        raise InputError(f"{label}: its variable '{name}' holds no field. Choose another.")
    axes = _as_asked(axes, variable, settings, label)
    fixed = []
    for asked, wanted in settings.select:
        for at, axis in enumerate(axes):
            if axis.is_called(asked):
                labels = axis.labels(catalogue, variable.sizes[axis.dim])
                axes[at] = axis._replace(kept=selected(labels, wanted, asked, label))
                fixed += [axis.dim] * (len(axes[at].kept) == 1)
    # An axis of length one needs no meaning. One of space stays, as in a VTK image.
    is_flat = sum(axis.role in (X, Y, Z, SPACE, ANONYMOUS) for axis in axes) <= 3
    is_flat &= all(axis.role != MESH for axis in axes)
    kinds = (X, Y, Z, SPACE, ANONYMOUS) * is_flat
    fixed += [axis.dim for axis in axes if len(axis.kept) == 1 and axis.role not in kinds]
    free = [axis for axis in axes if axis.dim not in fixed]
    if not free:
        raise InputError(f"{label}: '{name}' is a single number there. Choose another field.")
    components = next((axis for axis in free if axis.role in _COMPONENTS), None)
    free = _settled([axis for axis in free if axis != components], catalogue)
    # A mere series of numbers is one field.
    members = [axis for axis in free if axis.role in (TIME, MEMBER)][: len(free) - 1]
    _check_space(space := [axis for axis in free if axis not in members], catalogue, name, label)
    return Layout(
        _in_order(space), members, [axis for axis in axes if axis.dim in fixed], components
    )


def _is_unstructured(variable: Any) -> bool:
    said = (words(variable, key) for key in ("CDI_grid_type", "grid_type", "location"))
    return bool({"unstructured", "node", "face", "edge"}.intersection(said))


def _words_along(catalogue: Catalogue, along: Sequence[str]) -> str | None:
    return next((one for one in along if catalogue[one].dtype.kind in "OSUT"), None)


def _as_asked(axes: list[Axis], variable: Any, settings: FieldSettings, label: str) -> list[Axis]:
    """An opener that knows of colours or vectors gives their axis and kind as `components`.

    It may name the axis that a `stack` has in place of the first.
    """
    roles = {axis.dim: axis.role for axis in axes}
    dims = {axis.name: axis.dim for axis in axes}
    name, kind = variable.encoding.get("components", (axes[-1].name, None))
    kind = settings.last_axis if settings.last_axis in _COMPONENTS else kind
    if name in dims and kind and len(axes) > 1:
        roles[dims[name]] = kind
    if settings.stack:
        if len(axes) < 2:
            raise InputError(f"{label} has one axis, so it is no stack. Leave out --stack.")
        first = dims.get(variable.encoding.get("stack", axes[0].name), "")
        is_said = roles.get(first) == settings.last_axis
        if first and roles[first] != TIME and not is_said:
            roles[first] = MEMBER
    for axis in axes:
        if any(map(axis.is_called, settings.members)) and axis.role != TIME:
            roles[axis.dim] = MEMBER
        if any(map(axis.is_called, settings.space)) and axis.role not in (X, Y, Z, MESH):
            roles[axis.dim] = SPACE
    return [axis._replace(role=roles[axis.dim]) for axis in axes]


def _settled(axes: list[Axis], catalogue: Catalogue) -> list[Axis]:
    """A field needs a plane, which unknown axes make up. Beyond it, a file grows by members."""
    roles = [axis.role for axis in axes]
    lacking = 2 - sum(role in (X, Y, SPACE, ANONYMOUS) for role in roles)
    unknown = [at for at, role in enumerate(roles) if role == UNKNOWN]
    is_named = {X, Y, MESH, POINTS}.intersection(roles)
    for at in unknown[::-1][: max(lacking, 0) * (not is_named)]:
        roles[at] = SPACE if axes[at].name != "channel" else UNKNOWN
    unlimited = catalogue.encoding.get("unlimited_dims", ())
    if roles[0] in (UNKNOWN, ANONYMOUS) and axes[0].dim in unlimited and len(axes) > 1:
        is_plane = len(axes) == 2 and roles[1] in (X, Y, ANONYMOUS)
        roles[0] = SPACE if is_plane else MEMBER
    if is_named:  # among named axes, only plain HDF5 has an excuse for one without a name
        roles = [
            UNKNOWN if role == ANONYMOUS and not axis.name.startswith("phony") else role
            for axis, role in zip(axes, roles)
        ]
    return [axis._replace(role=role) for axis, role in zip(axes, roles)]


def _check_space(space: list[Axis], catalogue: Catalogue, name: str, label: str) -> None:
    for axis in (one for one in space if one.role == POINTS):
        raise InputError(
            f"{label}: {spoken(name)} lies on the dimension '{axis.name}', a list of points or "
            "cells, and nothing says how they are connected. Add the variables of its mesh (UGRID, "
            "ICON, MPAS or FVCOM), or resample it to a grid. If they lie along a line, use --space "
            f"{axis.name}."
        )
    # The last of four unnamed axes may yet turn out to hold colours.
    most = 2 if any(one.role == MESH for one in space) else 3 + (space[-1].role == ANONYMOUS)
    doubtful = [axis for axis in space if axis.role == UNKNOWN]
    if not doubtful and len(space) <= most:
        return
    axis = (doubtful or [one for one in space if one.role != MESH])[0]
    labels = axis.labels(catalogue, catalogue[name].sizes[axis.dim]).listed()
    problem, remedy = "is one too many for space", ""
    if axis.name == "channel":
        problem = "holds different quantities"
    elif doubtful:
        problem, remedy = "is of unknown meaning", f" If it is space, use --space {axis.name}."
    raise InputError(
        f"{label}: the axis '{axis.name}' of {spoken(name)} {problem}. Choose among {labels} with "
        f"--select {axis.name}=VALUE, or make each a member with --members {axis.name}.{remedy}"
    )


def spoken(array: str) -> str:
    return "the field" if base(array) == UNNAMED else f"'{array}'"


def _in_order(space: list[Axis]) -> list[Axis]:
    on_mesh = [axis for axis in space if axis.role == MESH]
    if on_mesh:
        return [axis for axis in space if axis.role != MESH] + on_mesh
    named = {axis.role: axis for axis in space if axis.role in (X, Y, Z)}
    others = [axis for axis in space if axis not in named.values()]
    if len(space) > 3 or sum(axis.role in (X, Y, Z) for axis in space) > len(named):
        return space
    ordered = [named.get(role) or (others.pop() if others else None) for role in (X, Y, Z)]
    return [axis for axis in ordered[::-1] if axis is not None]
