"""The properties of `xml/parts/fields.xml`, as the settings of a sweep."""

from __future__ import annotations

import warnings
from contextlib import suppress

from vtkmodules.vtkCommonDataModel import vtkDataObject

from ..datasets.text import text
from ..ensemble.settings import picked
from ..errors import InputError
from ..inputs.fields.settings import FieldSettings
from ..inputs.fields.sweeper import Sweeper
from .algorithm import Filter

#: The entry of Scalar Field that leaves the choice to the filter.
_AUTOMATIC = "(active or only array)"


class ReadsFields(Filter):
    """A filter with the properties that say how a field becomes a tree."""

    def GetInputHasFields(self) -> int:
        """Whether the panel shows these properties."""
        return 1

    def GetDefaultArray(self) -> list[str]:
        """The association and the name of the array that all fields on this rank would give."""
        choices = set()
        with suppress(InputError), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if self.GetInputHasFields():
                outcomes = Sweeper(FieldSettings()).sweep(self.sources(), only=-1)
                choices = {(one.member.choice.on_cells, one.member.choice.name) for one in outcomes}
        on_cells, name = choices.pop() if len(choices) == 1 else (False, _AUTOMATIC)
        return [str(int(on_cells)), name]

    def AddMemberArray(self, name: str) -> None:
        self.change("members", (*self.named.get("members", ()), name))

    def ClearMemberArrays(self) -> None:
        self.change("members", ())

    def AddFillValue(self, value: float) -> None:
        self.change("fill_values", (*self.named.get("fill_values", ()), value))

    def ClearFillValues(self) -> None:
        self.change("fill_values", ())

    def field_settings(self) -> FieldSettings:
        named, selection = dict(self.named), self.GetInputArrayInformation(0)
        name = text(selection.Get(vtkDataObject.FIELD_NAME()) or "")
        if not named.get("all_arrays"):
            named["array"] = self._member_arrays() or (None if name == _AUTOMATIC else name)
        association = selection.Get(vtkDataObject.FIELD_ASSOCIATION())
        if association == vtkDataObject.FIELD_ASSOCIATION_CELLS:
            named["association"] = "cells"
        guess = "auto" if named.get("guess_fill", True) else "none"
        if named.get("tree_type") == "auto":
            del named["tree_type"]
        named["fill_value"] = named.get("fill_values") or guess
        return picked(FieldSettings.checked, named)

    def _member_arrays(self) -> list[str]:
        return [text(name) for name in self.named.get("members", ()) if name]
