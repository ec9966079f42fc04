"""What the user is told of how an array is understood."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...errors import InputError
from ..fields.notes import Note, notice
from ..fields.settings import FieldSettings
from .catalogue import Catalogue
from .layout import Axis, Layout, spoken
from .roles import ANONYMOUS, base


class Account(NamedTuple):
    array: str
    said: str
    #: The names that the settings may give to its axes.
    axes: frozenset[str]


def account_of(
    catalogue: Catalogue, array: str, variables: list[str], layout: Layout, placing: Sequence[str]
) -> Account:
    """`placing` are the variables that give its mesh or its curved coordinates."""
    sizes = catalogue[variables[0]].sizes
    said = f"{spoken(array)} is read on {_listed(layout.space, ' by ')}"
    if placing:
        said += f", placed by {' and '.join(map(repr, placing))}"
    for axis in (one for one in layout.fixed if sizes[one.dim] > 1):
        said += f", at {axis.name}={axis.labels(catalogue, sizes[axis.dim]).said(axis.kept[0])}"
    counted = [f"group ({len(variables):,})"] * (len(variables) > 1)
    counted += [_listed(layout.members, " and ")] * bool(layout.members)
    said += f", with a member for each {' and '.join(counted)}" * bool(counted)
    names = [
        one for axis in (*layout.of_field, *layout.members, *layout.fixed) for one in axis.names
    ]
    names += map(base, catalogue.single_coordinates(variables[0]))
    return Account(array, f"{said}.", frozenset(names))


def remarks_on(variable: Any, layout: Layout, label: str) -> Iterator[Note]:
    """What a picture's user may have meant otherwise."""
    if any(axis.name == "page" for axis in layout.space):
        said = "its pages are taken as one volume. If each is a member, use --stack (stack=True)."
        yield notice(label, said)
    if (axis := layout.components) is None or "components" not in variable.encoding:
        return
    if axis.role == "colour":
        yield notice(label, "it is a colour image, and its luminance is used.")
    else:
        yield Note(
            label,
            f"the magnitude of its {len(axis.kept)} {axis.name}s is used. If each is a member, use "
            f"--stack or --members {axis.name}; to take one, --select {axis.name}=VALUE.",
        )


def left_out(label: str) -> Note:
    return Note(label, "the step has no values, and is left out.")


def check_axes_are_known(accounts: Iterable[Account], settings: FieldSettings) -> None:
    """An input may lack an axis that others have; but an option that applies to none is a slip."""
    named: Mapping[str, Iterable[str]] = {
        "--select": dict(settings.select),
        "--members": settings.members,
        "--space": settings.space,
    }
    known = {axis for one in accounts for axis in one.axes}
    lowered = {one.lower() for one in known}
    for option, axes in named.items():
        for axis in (one for one in axes if one.lower() not in lowered):
            remedy = f"Use one of: {', '.join(sorted(known))}." if known else "Leave it out."
            raise InputError(f"No field has the axis '{axis}', which {option} names. {remedy}")


def _listed(axes: list[Axis], joint: str) -> str:
    if all(axis.role == ANONYMOUS for axis in axes):
        return f"unnamed axes of {joint.join(f'{len(axis.kept):,}' for axis in axes)}"
    names = ("an unnamed axis" if one.name.startswith("phony") else one.name for one in axes)
    return joint.join(f"{name} ({len(axis.kept):,})" for name, axis in zip(names, axes))
