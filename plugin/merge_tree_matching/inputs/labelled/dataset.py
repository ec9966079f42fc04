"""From a labelled dataset to its members, and to the field of each."""

from __future__ import annotations

import math
import re
from itertools import product
from typing import Any, NamedTuple

from ...datasets.blocks import Place
from ...errors import InputError, require_vtk
from ...limits import check_member_count
from ...tree.merge_tree import FieldValue
from ..fields.choice import UNNAMED
from ..fields.fill import ends_of
from ..fields.notes import Note, notice
from ..fields.plain_arrays import field_of
from ..fields.settings import FieldSettings
from . import roles
from .accounts import Account, account_of, remarks_on
from .catalogue import Catalogue
from .labels import labels_of, selected
from .layout import MESH, Axis, Layout, axes_of, layout_of
from .meshes import AROUND_THE_GLOBE, Mesh, mesh_of
from .positions import circles_the_globe, curved_by, heights, jumps, placed, with_longitude_last
from .topology import NEIGHBOURS, SOLID, Topology, meshes_in
from .values import Values
from .variables import chosen_variables, step_names

#: The field data that holds the time of a step, as in ParaView's own files.
TIME = "TimeValue"
#: Of a calendar or a forecast. Other times that are mere numbers give no names.
_NAMING_TIMES = re.compile("(?i)year|month|day|lead|forecast|step$")
#: Values that are read at a time to see whether a step has any.
_PROBED = 1 << 16


class Step(NamedTuple):
    """One member."""

    variable: str
    #: Along each axis that counts members.
    layer: tuple[int, ...]
    place: Place
    columns: dict[str, FieldValue]


class Series(NamedTuple):
    """The members that one array gives."""

    steps: list[Step]
    #: Those of the steps, if these differ in time alone.
    times: list[Any]
    account: Account


class Labelled:
    """An xarray dataset, decoded or not, as the settings have it read. Its values stay unread."""

    def __init__(self, dataset: Any, settings: FieldSettings, label: str) -> None:
        self._catalogue, self._settings, self._label = Catalogue(dataset), settings, label
        self._topologies = meshes_in(self._catalogue)
        self._layouts: dict[str, tuple[Layout, list[str]]] = {}
        self._meshes: dict[str, Mesh] = {}

    def members(self, place: Place) -> list[Series]:
        chosen = chosen_variables(self._catalogue, self._topologies, self._settings, self._label)
        found = []
        for at, (array, variables) in enumerate(chosen.items()):
            is_named = self._settings.arrays_are_members and array != UNNAMED
            own, steps = place.array(at, array) if is_named else place, []
            for number, (name, word) in enumerate(zip(variables, step_names(variables))):
                steps += self._steps(name, own.step((number,), word) if word else own, bool(word))
                check_member_count(len(steps))
            times = [step.columns.get(TIME, math.nan) for step in steps]
            is_series = len(steps[0].place.path) == len(own.path) + 1
            is_series &= all(isinstance(one, (int, float)) and math.isfinite(one) for one in times)
            found.append(Series(steps, times * is_series, self._account(array, variables)))
        return found

    def field(self, step: Step, notes: list[Note]) -> Any:
        """An `ArrayField`; or on a mesh, a VTK dataset."""
        name, label, settings = step.variable, step.place.label, self._settings
        (layout, curved), variable = self._layout(name), self._catalogue[name]
        axes, values = layout.of_field, self._values(step)
        if layout.space[-1].role == MESH:
            return self._on_mesh(values, step, layout.space)
        last_axis = "x" if axes[-1].role != roles.ANONYMOUS or curved else settings.last_axis
        if layout.components is not None:
            last_axis = layout.components.role
        notes += remarks_on(variable, layout, label)
        field = field_of(values, label, last_axis, notes, name)
        field = field._replace(field_data=step.columns)
        space = axes[:-1] if field.last_axis != "x" else axes
        points, longitudes = placed(self._catalogue, name, space, curved, layout.at(step.layer))
        is_global = longitudes is not None and circles_the_globe(longitudes)
        if is_global and "x" not in settings.periodic:
            said = "it circles the globe. To join its ends, use --periodic x (periodic='x')."
            notes.append(notice(label, said))
        wraps = (is_global and "x" in settings.periodic) or (
            longitudes is not None and jumps(longitudes)
        )
        return field._replace(points=points, periods=AROUND_THE_GLOBE if wraps else None)

    def is_empty(self, step: Step) -> bool:
        """It reads as far as the first value that is there."""
        values = self._values(step)
        rows = max(_PROBED // math.prod(values.shape[1:]), 1)
        slabs = (values[start : start + rows] for start in range(0, values.shape[0], rows))
        return all(ends_of(slab) is None for slab in slabs)

    def _values(self, step: Step) -> Values:
        layout = self._layout(step.variable)[0]
        axes = layout.of_field
        parts = {axis.dim: list(axis.kept) for axis in axes if not isinstance(axis.kept, range)}
        variable = self._catalogue[step.variable].isel({**layout.at(step.layer), **parts})
        return Values(variable, [axis.dim for axis in axes], self._settings, step.place.label)

    def _layout(self, name: str) -> tuple[Layout, list[str]]:
        if name not in self._layouts:
            catalogue = self._catalogue
            axes = axes_of(catalogue, name, self._topologies)
            layout = layout_of(catalogue, name, axes, self._settings, self._label)
            curved = [] if layout.space[-1].role == MESH else curved_by(catalogue, name, layout)
            self._layouts[name] = with_longitude_last(catalogue, layout, curved), curved
        return self._layouts[name]

    def _steps(self, name: str, place: Place, is_in_group: bool) -> list[Step]:
        layout, sizes = self._layout(name)[0], self._catalogue[name].sizes
        check_member_count(math.prod(len(axis.kept) for axis in layout.members))
        fixed = [axis for axis in layout.fixed if axis.role in (roles.TIME, roles.MEMBER)]
        axes = [*layout.members, *fixed]
        labels = [axis.labels(self._catalogue, sizes[axis.dim]) for axis in axes]
        timed = next((one for one in axes if one.role == roles.TIME and one.coordinate), None)
        shared, steps = self._single_labels(name, is_in_group), []
        for index in product(*(axis.kept for axis in axes)):
            columns, words = dict(shared), []
            for axis, along, at in zip(axes, labels, index):
                is_time = axis is timed and not isinstance(along.values[at], str)
                if axis.coordinate is not None:
                    told = along.values[at] if is_time or not along.texts else along.texts[at]
                    columns[TIME if is_time else axis.name] = told
                is_counted = axis.coordinate is None or (
                    is_time and not along.texts and not _NAMING_TIMES.match(axis.name)
                )
                said = along.said(at) if along.texts else f"{axis.name}={along.said(at)}"
                words.append("" if is_counted else said)
            own = index[: len(layout.members)]
            word = "/".join(one or str(at) for one, at in zip(words, own))
            inner = place.step(own, word if any(words[: len(own)]) else "") if own else place
            steps.append(Step(name, own, inner, columns))
        return steps

    def _single_labels(self, name: str, is_in_group: bool) -> dict[str, FieldValue]:
        """A coordinate without an axis may be a time, and must be what is selected."""
        columns = dict(self._catalogue.encoding.get("columns", {}))
        wanted = {axis.lower(): labels for axis, labels in self._settings.select}
        for one in self._catalogue.single_coordinates(name):
            variable, own = self._catalogue[one], roles.base(one)
            if own.lower() in wanted:
                selected(labels_of(variable), wanted[own.lower()], own, self._label)
            is_time = roles.role_of(one, variable) == roles.TIME and variable.dtype.kind not in "SU"
            if is_time and (is_in_group or one in self._catalogue.describing):
                columns.setdefault(TIME, labels_of(variable).values[0])
        return columns

    def _topology(self, name: str, axis: Axis) -> Topology:
        size = self._catalogue[name].sizes[axis.dim]
        return next(one for one in self._topologies if one.lists(axis.dim, size))

    def _on_mesh(self, values: Values, step: Step, space: list[Axis]) -> Any:
        (*layers, listing), name, label = space, step.variable, step.place.label
        topology = self._topology(name, listing)
        if not isinstance(listing.kept, range):
            raise InputError(f"{label}: '{listing.name}' lists a mesh. Select along other axes.")
        if layers and topology.kind in (NEIGHBOURS, SOLID):
            raise InputError(
                f"{label}: the layers of '{name}' need the corners of a surface's cells. Add them, "
                f"or choose one layer with --select {layers[0].name}=VALUE."
            )
        require_vtk()
        from .unstructured import layered, to_vtk

        if topology.table not in self._meshes:
            self._meshes[topology.table] = mesh_of(self._catalogue, topology, self._label)
        mesh = self._meshes[topology.table]
        on_cells = topology.kind != NEIGHBOURS and topology.on_cells(listing.dim, len(listing.kept))
        if layers:
            mesh = layered(mesh, heights(self._catalogue, layers[0]), bool(on_cells))
        if self._settings.arrays_are_members or self._settings.arrays not in ((), (name,)):
            name = UNNAMED  # so that it is not chosen a second time
        return to_vtk(mesh, name, values[:], bool(on_cells), step.columns)

    def _account(self, array: str, variables: list[str]) -> Account:
        layout, placing = self._layout(variables[0])
        if layout.space[-1].role == MESH:
            placing = [self._topology(variables[0], layout.space[-1]).table]
        return account_of(self._catalogue, array, variables, layout, placing)
