"""What the filters share: settings, inputs, messages, and outputs that are never stale."""

from __future__ import annotations

import traceback
import warnings
from collections.abc import Sequence
from typing import Any

from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..datasets.blocks import Source, modification_times
from ..errors import InputError, MergeTreeNotice, MergeTreeWarning, WorkerError, warn
from ..pulse import Aborted, listening
from .connections import connections
from .messages import empty, signed
from .ranks import Ranks


class Filter(VTKPythonAlgorithmBase):
    """Settings are only stored when set, and checked on execution: states restore in any order."""

    label = ""

    def __init__(self, outputs: int, inputs: int = 1) -> None:
        super().__init__(nInputPorts=inputs, nOutputPorts=outputs, inputType="vtkDataObject")
        #: The value of each property, under the name in its `setting` attribute in the XML.
        self.named: dict[str, Any] = {}
        self._was_aborted, self._failure = False, ""
        self._computed: tuple[object, Sequence[Any]] = None, []

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        """A dataset for each output port, or none on a rank that has nothing to show."""
        raise NotImplementedError

    def change(self, setting: str, value: Any) -> None:
        if setting not in self.named or self.named[setting] != value:
            self.named[setting] = value
            self.Modified()

    def state(self, sources: list[Source]) -> object:
        """What the outputs depend on. They are computed again when it changes."""
        return self.GetMTime(), modification_times(sources)

    def report_progress(self, done: int, total: int) -> None:
        self._heed_abort(done / max(total, 1))

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        for port in range(self.GetNumberOfOutputPorts()):
            information = outputs.GetInformationObject(port)
            information.Remove(Pipeline.WHOLE_EXTENT())  # that of an input grid means nothing here
            information.Remove(vtkAlgorithm.CAN_PRODUCE_SUB_EXTENT())
        return 1

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        for port in range(self.GetNumberOfInputPorts()):
            for connection in connections(self, port):
                connection.ask_for_whole(with_ghosts=bool(self.named.get("segmentation")))
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        """Always reports success: after a failure, VTK would leave the filters downstream stale."""
        sources = self.sources()
        # VTK may run one MPI rank again by itself, which must then not wait for the others.
        if self._computed[0] != self.state(sources):
            self._computed = None, []
            if self._was_aborted:  # VTK leaves the flag set, and it would abort every later run
                self.SetAbortExecute(0)
            results = self._compute_and_report(sources)
            self._was_aborted = bool(self.GetAbortExecute())  # which counts as a change
            self._computed = self.state(sources), results
        for port in range(self.GetNumberOfOutputPorts()):
            vtkDataObject.GetData(outputs, port).Initialize()
            if self._failure:
                empty(vtkDataObject.GetData(outputs, port), self._failure)
        for port, data in enumerate(self._computed[1]):
            vtkDataObject.GetData(outputs, port).ShallowCopy(data)
        return 1

    def _compute_and_report(self, sources: list[Source]) -> Sequence[Any]:
        results: Sequence[Any] = []
        ranks = Ranks(self._heed_abort)

        def listener() -> None:
            self._heed_abort()
            ranks.hear_of_failures()

        error = self._failure = ""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", MergeTreeWarning)
            try:
                with ranks.failing_together(), listening(listener):
                    ranks.check_upstream(self)
                    computed = self.compute(sources, ranks)
                    self._heed_abort()
                results = computed
            except Aborted:
                caught.clear()
                self._failure = (
                    "Aborted, so the outputs are empty. Change a property to start again."
                )
                warn(self._failure)
            except (InputError, WorkerError) as refusal:
                error = str(refusal)
            except MemoryError:
                error = "The memory ran out. Use fewer or smaller trees."
            except Exception:
                error = (
                    f"This is a fault of the plugin. Please report it.\n{traceback.format_exc()}"
                )
        self._failure = self._failure or error.partition("\n")[0]
        if ranks.own == 0:
            window = vtkOutputWindow.GetInstance()
            for warning in caught:
                if issubclass(warning.category, MergeTreeNotice):
                    window.DisplayText(signed(warning.message, self.label))
                elif issubclass(warning.category, MergeTreeWarning):
                    window.DisplayWarningText("Warning: " + signed(warning.message, self.label))
            if error:
                window.DisplayErrorText("ERROR: " + signed(error, self.label))
        return results

    def _heed_abort(self, progress: float = 0) -> None:
        """ParaView looks at its Abort button only when it is told of progress, of 1% or more."""
        self.UpdateProgress(max(progress or self.GetProgress(), 0.011))
        if self.GetAbortExecute():
            raise Aborted

    def sources(self) -> list[Source]:
        return [one.source() for one in connections(self, 0)]
